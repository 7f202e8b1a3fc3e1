"""What is said of a wrong result, with no known mistake and no repair, is true and readable."""

import numpy as np
from scipy.sparse import csr_array

from hmmcourse.checking import Case
from hmmcourse.checking.attempt import Outcome
from hmmcourse.checking.diagnose import diagnose, show


def test_a_size_is_blamed_only_where_one_result_is_right():
    only, several = Case(expect=[[1, 2]]), Case(expect=[[1, 2]], accept=lambda got: False)
    longer = Outcome([[1, 2], [3, 4]])
    assert diagnose(only, longer).mistake == "the result has shape (2, 2), not (1, 2)"
    assert diagnose(several, longer).mistake == ""
    assert "shape (2,)" in diagnose(several, Outcome([1, 2])).mistake


def test_a_sparse_array_is_shown_by_its_entries():
    assert show((csr_array(np.eye(2)), 3)) == "([[1.0, 0.0], [0.0, 1.0]], 3)"
    assert show(csr_array((10**5, 10**5))).count("...") > 1
