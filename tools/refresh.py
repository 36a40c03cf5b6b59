"""Run notebooks again and store their outputs clean, so that only real changes make a diff."""

import sys
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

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
    data = (nbformat.writes(notebook) + "\n").encode()
    if path.exists() and path.read_bytes() == data:
        return False
    draft = path.with_suffix(".draft")
    draft.write_bytes(data)
    draft.replace(path)
    return True


def refresh(path: Path) -> bool:
    """Run one notebook in a fresh kernel and store it. If a cell fails, the file is untouched."""
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=300,
        coalesce_streams=True,
        extra_arguments=["--log-level=ERROR"],
        resources={"metadata": {"path": str(path.parent)}},
    ).execute()
    clean(notebook)
    return store(notebook, path)


def main(names: list[str]) -> int:
    paths = [Path(name) for name in names] or sorted(ROOT.glob("notebooks/[0-9][0-9]_*.ipynb"))
    failed = False
    for path in paths:
        try:
            print(f"{path.name}: {'updated' if refresh(path) else 'unchanged'}", flush=True)
        except (CellExecutionError, OSError) as error:
            print(f"{path.name}: failed, and was left as it was\n{error}", file=sys.stderr)
            failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
