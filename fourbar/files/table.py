"""Find the x and y columns in a file or in arrays. No row of data is left out in silence."""

import os
import re
import warnings
from collections import Counter
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fourbar._checks import Array, numbers
from fourbar._text import printable
from fourbar.errors import InputError, UnitsHint
from fourbar.files import _cells
from fourbar.files._cells import Row
from fourbar.files._finding import check_heads, find
from fourbar.files._first_row import first_of_data, never_calculated
from fourbar.files._headings import Choice, choose, numeric_columns
from fourbar.files._numerals import NOT_CALCULATED, Cell, decimal_mark, is_number, value

_SUMMARY = re.compile(r"(grand |sub)?(totals?|sum|mean|average|avg)\W*", re.IGNORECASE)
_REAL = (int, float, np.integer, np.floating)


class Columns(NamedTuple):
    """Two columns in their given order, the number of each row, and their headings."""

    x: Array
    y: Array
    rows: NDArray[np.int_]
    names: tuple[str, str]


def read_table(
    source: Any,
    x: Choice = None,
    y: Choice = None,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Columns:
    """Return two columns of a path, an open file, a file's bytes, or arrays.

    `x` and `y` are headings, or column numbers from 1. They are needed only if there are more
    than two columns of numbers, and none headed x and y, or if the file holds other tables too.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f'decimal must be "." or ",", not {decimal!r:.60}.')
    if isinstance(source, str | os.PathLike) or hasattr(source, "read"):
        source = _cells.contents(source)
    if not isinstance(source, bytes | bytearray | memoryview):
        return _from_arrays(source, x, y)
    wanted = [name for name in (x, y) if isinstance(name, str)]
    grid, rows = find(_cells.grids(bytes(source), wanted, sheet), wanted)
    start, separator = first_of_data(rows, wanted), grid.separator
    body = rows[start:]
    headers = [row for row in rows[:start] if sum(cell != "" for cell in row.cells) > 1]
    if separator == " ":  # with no separator to count, only a full row can be matched up
        headers = [row for row in headers if len(row.cells) == len(body[0].cells)]
    headers = headers[-3:] or [row for row in rows[:start][-1:] if len(row.cells) > 1]
    check_heads(rows[:start], headers, body, wanted)
    # A cell that slipped, or the label of a total, may lie outside the table's own columns.
    extent = range(rows[start - 1].number + 1 if start else 0, body[-1].number + 2)
    whole = [row for row in grid.rows if row.number in extent]
    _check_widths(whole, headers, separator)
    numeric = numeric_columns(body)
    if separator == " " and headers and all(len(r.cells) != len(headers[-1].cells) for r in body):
        headers = _lined_up(headers[-1], numeric, len(body[0].cells), x is None and y is None)
    if len(body) < 3 <= len(numeric):
        raise InputError(
            f"The numbers stop at row {body[-1].number}, and a curve needs 3 or more rows. "
            "If x and y run across the page, turn them into two columns."
        )
    chosen, names = choose(headers, numeric, x, y)
    cells = [[row.cell(column) for row in body] for column in chosen]
    at = [row.number for row in body]
    mark = decimal or decimal_mark(cells, at, separator)
    found = np.array([[value(c, mark, bool(decimal)) for c in each] for each in cells], dtype=float)
    for n, which in np.argwhere(~np.isfinite(found.T))[:1]:
        raise _complaint(at[n], chosen[which], names[which], cells[which][n])
    _refuse_totals(whole, at, found)
    return Columns(found[0], found[1], np.array(at), names)


def _check_widths(body: list[Row], headers: list[Row], separator: str) -> None:
    """Refuse a row whose cells may have slipped into the wrong columns."""
    if not separator:  # a workbook's cells cannot slip, and may have sums beside them
        return
    width = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    if headers and separator != " ":
        width = max(len(row.cells) for row in headers)
    for row in body:
        spare = any(map(is_number, row.cells[width:]))
        if spare or separator == " " and 1 < len(row.cells) < width:
            causes = {",": "A comma inside a number", " ": "A gap, or a space in a cell"}
            cause = causes.get(separator, "Two rows run together, or a missing heading,")
            raise InputError(
                f"Row {row.number} has {len(row.cells)} cells where {width} were expected. "
                f"{cause} would do that. Correct the row, or save the table as .xlsx."
            )


def _lined_up(header: Row, numeric: list[int], width: int, guessing: bool) -> list[Row]:
    """Set spaced words over the columns of numbers, if they are as many; or else leave them out."""
    if len(header.cells) == len(numeric):
        words = dict(zip(numeric, header.cells, strict=True))
        if max(numeric) + 1 < width:  # the last word may head the remarks, and not the numbers
            message = (
                f"Row {header.number} has fewer headings than there are columns, so they are set "
                f"over the columns of numbers: {words[numeric[0]]!r:.40} over column "
                f"{numeric[0] + 1}. If that is wrong, choose by number, as in x=2, y=3."
            )
            warnings.warn(
                printable(message), UnitsHint, stacklevel=5
            )  # at Task.from_table's caller
        return [Row(header.number, [words.get(n, "") for n in range(max(numeric) + 1)])]
    if guessing and re.search(r"(?i)\by\b.*\bx\b", " ".join(map(str, header.cells))[:200]):
        raise InputError(
            f"Row {header.number} names y before x, but its words do not line up with the columns. "
            "Choose the columns by number, as in x=2, y=1."
        )
    return []


def _refuse_totals(rows: list[Row], at: list[int], found: Array) -> None:
    """Refuse a labelled row of sums or means at the foot, which would pass for a point."""
    usual = {str(cell).casefold() for cell in rows[0].cells}
    for n in range(max(len(at) - 3, 1), len(at)):
        row = next(row for row in reversed(rows) if row.number == at[n])
        labels = [c for c in row.cells if isinstance(c, str) and re.match(r"[^\W\d]", c)]
        adds_up = n > 3 and np.allclose(found[:, :n].sum(axis=1), found[:, n], rtol=1e-9, atol=0)
        for label in labels:
            if label.casefold() not in usual and (adds_up or _SUMMARY.fullmatch(label)):
                raise InputError(
                    f"Row {row.number} ({label:.40}) seems to sum up the rows above it, and "
                    "is no point of the curve. Delete the row, or its label if it is a point."
                )


def _complaint(row: int, column: int, name: str, cell: Cell) -> InputError:
    if cell == NOT_CALCULATED:
        return never_calculated(row)
    what = "is empty" if cell == "" else f"holds {cell!r:.60}, which is not a number"
    return InputError(
        f"Row {row}, column {column + 1} ({name:.40}) {what}. Correct it, or delete the row."
    )


def _from_arrays(source: Any, x: Choice, y: Choice) -> Columns:
    """Read a pair (x, y), rows of numbers, or named columns such as a dict or a DataFrame."""
    headings: list[str] = []
    try:
        if keys := getattr(getattr(source, "dtype", None), "names", None) or (
            list(source.keys()) if hasattr(source, "keys") else None
        ):
            headings, columns = [str(key) for key in keys], [source[key] for key in keys]
        else:
            if not hasattr(source, "__len__"):  # an iterator, which may never end
                source = list(islice(source, _cells.MOST_ROWS + 1))
            _cells.check_size(rows=len(source))
            columns = list(source if len(source) == 2 else zip(*source, strict=True))
        _cells.check_size(rows=max(map(len, columns)))
        numeric = [n for n, each in enumerate(columns) if not isinstance(next(iter(each)), str)]
    except InputError:
        raise
    except (TypeError, ValueError, StopIteration):
        raise InputError(
            "The table must be a file's name, a pair of lists (x, y), a list of (x, y) rows, "
            f"or named columns, but it is {source!r:.60}."
        ) from None
    chosen, names = choose([Row(0, headings)], [0, 1] if len(columns) == 2 else numeric, x, y)
    if max(chosen) >= len(columns):
        raise InputError(f"There is no column {max(chosen) + 1}: the last is {len(columns)}.")
    first, second = (_finite(columns[n], n, name) for n, name in zip(chosen, names, strict=True))
    if len(first) != len(second):
        raise InputError(f"x has {len(first)} values but y has {len(second)}. Give one y each.")
    return Columns(first, second, np.arange(1, len(first) + 1), names)


def _finite(values: Any, column: int, name: str) -> Array:
    try:
        if np.ma.is_masked(values):
            values = np.ma.filled(values.astype(float), np.nan)
        return numbers(values, name)
    except InputError:
        for row, cell in enumerate(values, 1):
            if not (isinstance(cell, _REAL) and np.isfinite(cell)):
                text = " Text must be turned into a number first." * isinstance(cell, str)
                raise InputError(f"{_complaint(row, column, name, str(cell))}{text}") from None
        raise
