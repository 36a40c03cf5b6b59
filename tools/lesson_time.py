"""Estimate how long each lesson takes. docs/teaching.md states the rule.

`python -m tools.lesson_time` prints the minutes of each lesson's core path, and of what follows it.
With a notebook's name, it prints them for each cell.
"""

import re
import sys
from pathlib import Path
from typing import Any

import nbformat

ROOT = Path(__file__).resolve().parent.parent
FURTHER = "## Going further"
WORDS_A_MINUTE = 60
CODE_CELL = 2
#: The minutes of a task, by the bold word that opens it.
TASKS = {"Predict": 5, "Try": 5, "By hand": 10}


def minutes(cell: Any) -> float:
    """Return the time for one cell. Formulas and fold-outs count as words."""
    if cell.cell_type == "code":
        return CODE_CELL
    shown = re.sub(r"\]\([^)]*\)|</?\w+>", "", cell.source)  # without links' targets and tags
    words = sum(any(map(str.isalnum, word)) for word in shown.split())
    tasks = sum(time * shown.count(f"**{name}") for name, time in TASKS.items())
    return words / WORDS_A_MINUTE + tasks


def parts(path: Path) -> tuple[list[Any], list[Any]]:
    """Return the cells of a lesson's core path, and those that go further."""
    cells = nbformat.read(path, as_version=4).cells
    end = next((n for n, cell in enumerate(cells) if cell.source.startswith(FURTHER)), len(cells))
    return cells[:end], cells[end:]


def estimate(path: Path) -> tuple[int, int]:
    """Return the minutes of the core path and of the rest, each to the nearest five."""
    core, further = (5 * round(sum(map(minutes, cells)) / 5) for cells in parts(path))
    return core, further


def main(names: list[str]) -> None:
    for name in names:
        total = 0.0
        for number, cell in enumerate(nbformat.read(name, as_version=4).cells):
            total += minutes(cell)
            print(f"{number:3} {minutes(cell):5.1f} {total:6.1f}  {cell.source[:60]!a}")
    for path in [*map(Path, names)] or sorted(ROOT.glob("notebooks/[0-9][0-9]_*.ipynb")):
        print("{:32} core {:3}, further {:3}".format(path.stem, *estimate(path)))


if __name__ == "__main__":
    main(sys.argv[1:])
