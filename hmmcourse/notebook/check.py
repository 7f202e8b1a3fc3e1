"""Run the visible checks on a saved notebook in a fresh kernel, without the experiments."""

from pathlib import Path

from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from hmmcourse.lesson import BLANK, FAILED, PASSED
from hmmcourse.notebook.cells import PLACEHOLDER, exercise_of, role
from hmmcourse.notebook.update import refreshed

CELL_SECONDS = 60
TIMED_OUT = {"ename": "Timeout", "evalue": "the cell ran too long", "traceback": []}


def verdict(cell: NotebookNode) -> str:
    """The check's own words, without whatever the answer printed before them."""
    text = "".join(output.get("text", "") for output in cell.outputs)
    start = max(text.rfind(f"{sign} {exercise_of(cell)}:") for sign in (PASSED, BLANK, FAILED))
    if start < 0:
        return (
            f"{FAILED} {exercise_of(cell)}: the check did not finish (an endless loop, or a crash)."
        )
    return text[start:].rstrip()


def check(path: Path) -> bool:
    """Print each verdict. True if all checks pass. The file is not changed."""
    notebook = refreshed(path)
    notebook.cells = [cell for cell in notebook.cells if role(cell) != "experiment"]
    client = NotebookClient(
        notebook,
        timeout=CELL_SECONDS,
        interrupt_on_timeout=True,
        error_on_timeout=TIMED_OUT,
        allow_errors=True,
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
        resources={"metadata": {"path": str(path.resolve().parent)}},
    )
    try:
        client.execute()
    except (DeadKernelError, CellTimeoutError):
        print("The kernel died or stopped answering; the checks after that point did not run.")
    verdicts = []
    for cell in notebook.cells:
        if role(cell) == "check":
            verdicts.append(verdict(cell))
            print(verdicts[-1])
        elif role(cell) == "written" and cell.source == PLACEHOLDER:
            print(f"{BLANK} A written question has no answer yet.")
        for output in cell.get("outputs", ()):
            if output.output_type == "error" and role(cell) != "check":
                first = cell.source.strip().partition("\n")[0][:60]
                print(f"! The cell that starts `{first}` fails: {output.ename}: {output.evalue}")
    passed = sum(text.startswith(PASSED) for text in verdicts)
    print(f"{passed} of {len(verdicts)} checks pass.")
    return passed == len(verdicts)
