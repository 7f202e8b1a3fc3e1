import os
from pathlib import Path

import pytest

import hmmcourse.notebook  # noqa: F401  (before nbformat, whose import it speeds up)

# No test downloads anything, and two workers on two cores leave none for BLAS threads.
os.environ["HMMCOURSE_OFFLINE"] = "1"
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    os.environ["HMMCOURSE_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def mirror():
    """The folder of real corpora."""
    if not os.environ.get("HMMCOURSE_DATA"):
        pytest.skip("needs the real corpora: set HMMCOURSE_DATA to their folder")
    return Path(os.environ["HMMCOURSE_DATA"])


@pytest.fixture(scope="session")
def darwin(mirror):
    """The tokens of TEXTEN1.txt, on which the published values were computed."""
    path = mirror / "TEXTEN1.txt"
    if not path.exists():
        pytest.skip("needs TEXTEN1.txt in HMMCOURSE_DATA")
    return path.read_text(encoding="latin-1").splitlines()


@pytest.fixture
def classroom(tmp_path):
    from tests.grading.classroom import Classroom

    return Classroom(tmp_path)
