"""Numbers as people and spreadsheets write them: 1.5, 1,5, −1 500,5, 15%, 1.5°."""

import math
import re
from collections.abc import Sequence

from fourbar.errors import InputError

#: Text, or a number that a workbook stored as one. An empty cell is "".
Cell = str | float
NOT_CALCULATED = "a formula that was never calculated"

#: The start of a cell that was meant as a number, whether or not it can be read as one.
NUMERIC = re.compile(rf"[-+−–(.,$€£<>~≈'= ]*\d|{NOT_CALCULATED}")
#: A cell that says that there is no number.
MISSING = re.compile(r"#?n/?a|-?nan|-?inf|null|none|[-–—?]|#[A-Z/0]+[!?]|#+", re.IGNORECASE)

_SIGNS = str.maketrans("−–‐\u00a0\u202f\u2009’．，－＋％", "---   '.,-+%")
_EASY = re.compile(r"-?\d+(\.(\d{1,2}|\d{4,}))?")  # not three decimals, which may be thousands
_FORMS = {
    mark: re.compile(
        rf"([-+]?)(\d*|[1-9]\d{{0,2}}(?:[{other} ']\d{{3}})+)(?:[{mark}](\d+)|{bare})"
        r"([eE][-+]?\d+)? ?([%°]?)"
    )
    for mark, other, bare in ((".", ",", r"\.?"), (",", ".", ""))
}


def readings(cell: Cell) -> dict[str, float]:
    """Return a cell's value for each decimal mark with which it is a number."""
    if not isinstance(cell, str):
        return {".": cell, ",": cell}
    if easy := _EASY.fullmatch(cell):
        return dict.fromkeys("." if easy[1] else ".,", float(cell))
    found, text = {}, cell.translate(_SIGNS).removeprefix("'")
    for mark, form in _FORMS.items():
        if (match := form.fullmatch(text)) and (match[2] or match[3]):
            sign, whole, part, power, unit = match.groups("")
            value = float(sign + re.sub(r"\D", "", whole) + "." + part + power)
            found[mark] = value / 100 if unit == "%" else value
    return found


def is_number(cell: Cell) -> bool:
    """Return whether a cell is a number with either decimal mark."""
    return bool(readings(cell))


def count_numbers(cells: Sequence[Cell]) -> int:
    """Return how many of a row's first 200 cells are numbers."""
    return sum(map(is_number, cells[:200]))


def is_word(cell: Cell) -> bool:
    """Return whether a cell holds text that does not stand in for a number."""
    text = cell if isinstance(cell, str) else ""
    return bool(text) and not (NUMERIC.match(text) or MISSING.fullmatch(text) or is_number(text))


def decimal_mark(columns: Sequence[Sequence[Cell]], rows: Sequence[int], separator: str) -> str:
    """Return the mark that settles cells such as 1,250.

    Other cells decide, if any can be read in only one way. Failing that the separator does,
    unless whole numbers in the hundreds suggest that the mark is for thousands.
    """
    shown: set[str] = set()
    doubts: dict[int, tuple[int, str]] = {}  # the first of each column
    for n, column in enumerate(columns):
        for row, cell in zip(rows, column, strict=True):
            found = readings(cell)
            if len(found) == 1:
                shown.update(found)
            elif found and found["."] != found[","]:
                doubts.setdefault(n, (row, str(cell)))
    if not doubts or len(shown) == 1:
        return min(shown, default=".")
    row, text = doubts[min(doubts)]
    hundreds = any(re.fullmatch(r"-?\d{3}", str(cell)) for n in doubts for cell in columns[n])
    usual = "," if separator == ";" else "."
    if not shown and usual in text and (separator == "," or not hundreds):
        return usual
    raise InputError(
        f"Row {row}: {text!r} could mean {value(text, '.'):g} or {value(text, ','):g}. "
        'Say which is the decimal mark, with decimal="." or decimal=",".'
    )


def value(cell: Cell, mark: str = ".", strict: bool = False) -> float:
    """Return a cell's value, or NaN. Unless `strict`, `mark` only settles a doubt."""
    found = readings(cell)
    return found.get(mark, math.nan if strict else next(iter(found.values()), math.nan))
