"""Running an exercise notebook's cells in this process, which is much quicker than a kernel."""

import nbformat

from tools.refresh import ROOT

NAMES = sorted(path.name for path in (ROOT / "solutions").glob("[0-9][0-9]_*"))


def read(folder, name):
    return nbformat.read(ROOT / folder / name / f"{name}.ipynb", as_version=4)


def code_cells(folder, name):
    """Return each code cell, compiled, by its id."""
    return {
        cell.id: compile(cell.source, f"{name}:{cell.id}", "exec")
        for cell in read(folder, name).cells
        if cell.cell_type == "code"
    }
