"""One thing that can be said of a wrong answer."""

from typing import NamedTuple


class Finding(NamedTuple):
    """A sentence for the student, and the line of their code that it is about, if any."""

    text: str
    line: str = ""
    number: int = 0  # of that line in its cell
    label: str = "likely"  # or "where" after a cause, "or" for another place, "note" for a fact

    def row(self) -> tuple[str, str]:
        """The label and the text of a plain report."""
        return self.label, self.text + (f"\nline {self.number}: {self.line}" if self.line else "")
