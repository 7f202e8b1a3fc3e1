"""Open nbgrader's gradebook."""

import functools

from nbgrader import api, dbutil

from hmmcourse.rules.shell import replaced


@functools.cache
def schema_version() -> str:
    from alembic.script import ScriptDirectory  # slow to import, and only a new one needs it

    return str(ScriptDirectory(dbutil.ALEMBIC_DIR).get_current_head())


def open_gradebook(url: str, course: str) -> api.Gradebook:
    """To stamp a new one, nbgrader would start another Python, which takes seconds."""
    with replaced(api, get_alembic_version=schema_version):
        return api.Gradebook(url, course)
