"""Read a table of text however a platform or a spreadsheet has saved it, and write a CSV."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from fourbar._writing import write_whole
from fourbar.errors import InputError
from fourbar.files._cells import Grid, readings

_FORMULA = r"\s*[=+\-@＝＋－＠]"


@dataclass(frozen=True)
class Table:
    """Cells just as the file has them. Each row has its number, and is as long as the header."""

    place: str  # the file, and in a workbook the worksheet
    header: list[str]
    rows: list[tuple[int, list[str]]]
    code_page: str = ""  # if one had to be guessed

    def column(self, index: int) -> list[str]:
        return [tidy(cells[index]) for _, cells in self.rows]


def tidy(cell: str) -> str:
    """Return a cell without its outer spaces, or the quote that kept it from being a formula."""
    return re.sub(f"^'(?={_FORMULA})", "", cell.strip(" \t\n\xa0\u200b\ufeff")).strip()


def as_number(cell: str) -> float | None:
    text = tidy(cell).replace(",", ".")
    return float(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else None


def as_text(cell: str) -> str:
    """Keep a spreadsheet from taking a cell of a CSV for a formula."""
    return "'" + cell if re.match(_FORMULA, cell) else cell


def write_csv(path: Path, rows: Iterable[Sequence[str]]) -> None:
    write_whole(path, csv_bytes(rows), overwrite=True)


def csv_bytes(rows: Iterable[Sequence[str]]) -> bytes:
    """Return a CSV that Excel reads as UTF-8, and in which no cell is taken for a formula."""
    text = io.StringIO()
    csv.writer(text).writerows(map(as_text, row) for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _table(place: str, grids: list[Grid], fit: Callable[[list[str]], int]) -> Table | None:
    starts = [(grid, n) for grid in grids for n in range(min(len(grid.rows), 50))]
    scores = [fit([tidy(str(cell)) for cell in grid.rows[n].cells]) for grid, n in starts]
    if not any(scores):
        return None
    grid, start = starts[scores.index(max(scores))]
    if grid.fault:
        raise InputError(f"{place}, {grid.fault}")
    (_, header), *body = ((row.number, [*map(str, row.cells)]) for row in grid.rows[start:])
    if grid.sheet:  # a worksheet stores no empty cells at the end of a row, its header included
        header += [""] * max((len(cells) - len(header) for _, cells in body), default=0)
    rows = []
    for number, cells in body:
        if any(map(tidy, cells[len(header) :])):
            raise InputError(
                f"{place}, row {number}, has more cells than there are headings. "
                "Put quotes round any text that has a comma in it."
            )
        filled = (cells + [""] * len(header))[: len(header)]
        if filled != header and any(map(tidy, filled)):
            rows.append((number, filled))
    return Table(place, header, rows, grid.code_page)


def read_tables(
    data: bytes, name: str, fit: Callable[[list[str]], int], needed: str
) -> list[Table]:
    """Return the table in a text file, or one for each worksheet that has one.

    `fit` says how well a row would serve as the header, from 0 for not at all. The best fit
    settles both where the table starts and what separates its cells.
    """
    places: dict[str, list[Grid]] = {}
    try:
        for grid in readings(data):
            place = f"{name}, worksheet {grid.sheet!r}" if grid.sheet else name
            places.setdefault(place, []).append(grid)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if found := [table for place, grids in places.items() if (table := _table(place, grids, fit))]:
        return found
    raise InputError(f"{name} needs a row of headings with {needed}")
