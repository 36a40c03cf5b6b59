"""Run notebooks again and store their outputs clean, so that only real changes make a diff."""

import sys
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from fourbar._writing import write_whole
from fourbar.errors import InputError
from tools.release import release, worked_on

ROOT = Path(__file__).resolve().parent.parent
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
KEPT_IN_CELLS = ("tags", "nbgrader", "deletable", "editable")


def clean(notebook: Any) -> None:
    """Drop what differs from run to run, and the widget views that die with their kernel."""
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        cell.metadata = {key: cell.metadata[key] for key in KEPT_IN_CELLS if key in cell.metadata}
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)


def store(notebook: Any, path: Path) -> bool:
    """Write a notebook if it differs from the file, and return whether it did."""
    return write_whole(path, (nbformat.writes(notebook) + "\n").encode(), overwrite=True)


def execute(notebook: Any, folder: Path) -> None:
    """Run a notebook in a fresh kernel, in the folder given."""
    NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=300,
        coalesce_streams=True,
        extra_arguments=["--log-level=ERROR"],
        resources={"metadata": {"path": str(folder)}},
    ).execute()


def refresh(path: Path) -> bool:
    """Run one notebook and store it. If a cell fails, the file is untouched."""
    notebook = nbformat.read(path, as_version=4)
    execute(notebook, path.parent)
    clean(notebook)
    return store(notebook, path)


def hand_out(solution: Path) -> bool:
    """Write the exercise for solutions/NAME/NAME.ipynb, unless it holds someone's work."""
    exercise = solution.parents[2] / "exercises" / solution.parent.name / solution.name
    if worked_on(exercise):
        raise FileExistsError(f"{exercise} has been written in. Move it away to get a new one.")
    return store(release(solution), exercise)


def main(names: list[str]) -> int:
    everything = (
        "notebooks/[0-9][0-9]_*.ipynb",
        "notebooks/revision.ipynb",
        "solutions/[0-9]*/*.ipynb",
    )
    paths = [Path(name).resolve() for name in names]
    failed = False
    for path in paths or [path for pattern in everything for path in sorted(ROOT.glob(pattern))]:
        name = f"{path.parent.name}/{path.name}"
        try:
            changed = refresh(path)
            if path.parent.parent.name == "solutions":
                changed |= hand_out(path)
            print(f"{name}: {'updated' if changed else 'unchanged'}", flush=True)
        except (CellExecutionError, InputError, OSError) as error:
            print(f"{name}: failed\n{error}", file=sys.stderr)
            failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
