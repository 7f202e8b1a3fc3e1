from nbgrader import api
from sqlalchemy import text

from autograder.gradebook import open_gradebook


def test_a_new_gradebook_is_stamped_as_nbgrader_would():
    with open_gradebook("sqlite://", "course") as gradebook:
        stamps = gradebook.db.execute(text("SELECT * FROM alembic_version")).all()
    assert stamps == [(api.get_alembic_version(),)]
