"""Read a table of text however a platform or a spreadsheet has saved it, and write a CSV."""

import codecs
import csv
import io
import re
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import openpyxl

from fourbar._writing import write_whole
from fourbar.errors import InputError

_FORMULA = r"\s*[=+\-@＝＋－＠]"
_END = "\0end"  # put after the last line, to see whether an open quotation mark swallows it
Grid = list[list[str]]


@dataclass(frozen=True)
class Table:
    """Cells just as the file has them. Each row has its number, and is as long as the header."""

    place: str  # the file, and in a workbook the worksheet
    header: list[str]
    rows: list[tuple[int, list[str]]]

    def column(self, index: int) -> list[str]:
        return [tidy(cells[index]) for _, cells in self.rows]


def tidy(cell: str) -> str:
    """Return a cell without its outer spaces, or the quote that kept it from being a formula."""
    return re.sub(f"^'(?={_FORMULA})", "", cell.strip(" \t\n\xa0\u200b\ufeff")).strip()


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


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _split(text: str, delimiter: str) -> Grid:
    csv.field_size_limit(2**30)
    lines = io.StringIO(text.replace("\r\r\n", "\n").rstrip("\x1a\0") + "\n" + _END, newline=None)
    typed = f'{delimiter} "' in text.replace('""', "")  # by hand, with a space after each comma
    return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=typed))


def _shown(cell: Any, typed: Any) -> str:
    """Return a workbook's cell as the spreadsheet shows it, or a formula that has no value yet."""
    value = cell.value
    if value is None:
        return "" if typed is None or '""' in str(typed) else str(typed)
    if type(value) not in (int, float):
        return str(value)
    zeros = cell.number_format if re.fullmatch("0+", cell.number_format) else ""
    return f"{value:.15g}".zfill(len(zeros))


@lru_cache(maxsize=2)  # a run looks at the instructor's workbook several times
def _worksheets(name: str, data: bytes) -> dict[str, Grid]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not needed
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), data_only=calculated)
                for calculated in (True, False)
            )
    except Exception:  # a damaged file can fail anywhere inside the library
        raise InputError(f"{name} is not a workbook that can be read. Save it as .xlsx.") from None
    return {
        f"{name}, worksheet {sheet.title!r}": [
            list(map(_shown, row, typed))
            for row, typed in zip(sheet.rows, formulas[sheet.title].values, strict=True)
        ]
        for sheet in values.worksheets
    }


def _table(place: str, readings: list[Grid], fit: Callable[[list[str]], int]) -> Table | None:
    starts = [(grid, n) for grid in readings for n in range(min(len(grid), 20))]
    scores = [fit([tidy(cell) for cell in grid[n]]) for grid, n in starts]
    if not any(scores):
        return None
    grid, start = starts[scores.index(max(scores))]
    header, rows = grid[start], []
    for number, cells in enumerate(grid[start + 1 :], start + 2):
        if cells == [_END] or cells == header or not any(map(tidy, cells)):
            continue
        if cells[-1].endswith(_END):
            raise InputError(f'{place}, row {number}, has a quotation mark (") that is not closed.')
        if any(map(tidy, cells[len(header) :])):
            raise InputError(
                f"{place}, row {number}, has more cells than there are headings. "
                "Put quotes round any text that has a comma in it."
            )
        rows.append((number, (cells + [""] * len(header))[: len(header)]))
    return Table(place, header, rows)


def read_tables(
    data: bytes, name: str, fit: Callable[[list[str]], int], needed: str
) -> list[Table]:
    """Return the table in a text file, or one for each worksheet that has one.

    `fit` says how well a row would serve as the header, from 0 for not at all. The best fit
    settles both where the table starts and what separates its cells.
    """
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an old workbook, or has a password. Save it as .xlsx or .csv.")
    if data.startswith(b"PK\x03\x04"):
        found = [_table(place, [grid], fit) for place, grid in _worksheets(name, data).items()]
    else:
        text = _decode(data)
        found = [_table(name, [_split(text, delimiter) for delimiter in ",;\t|"], fit)]
    if not any(found):
        raise InputError(f"{name} needs a row of headings with {needed}")
    return [table for table in found if table]
