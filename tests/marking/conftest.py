import shutil

import pytest

from autograder.course import Folder, init


@pytest.fixture(scope="session")
def sample_course(tmp_path_factory):
    from tests.marking.sample import LESSON, make

    root = tmp_path_factory.mktemp("marking")
    init(root)
    for other in root.glob("*/[0-9]*"):
        if other.name != LESSON:
            shutil.rmtree(other)
    make(Folder.find(root))
    return root


@pytest.fixture
def folder(sample_course, tmp_path):
    return Folder.find(shutil.copytree(sample_course, tmp_path / "course [1], é"))
