"""Put the lessons inside the wheel. An editable install reads them from the checkout instead."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class IncludeLessons(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        for folder, package in [("notebooks", "hmmcourse"), ("solutions", "autograder")]:
            lessons = Path(self.root, folder)
            for path in [*lessons.glob("[0-9]*/[0-9]*.ipynb"), *lessons.glob("*/reference.json")]:
                inside = f"{package}/{folder}/{path.parent.name}/{path.name}"
                build_data["force_include"][str(path)] = inside
        for name, package in [
            ("notebooks/README.md", "hmmcourse"),
            ("docs/student-guide.md", "autograder"),
        ]:
            build_data["force_include"][str(Path(self.root, name))] = f"{package}/{name}"
