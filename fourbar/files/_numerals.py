"""Numbers as people and spreadsheets write them: 1.5, 1,5, −1 500,5, 15%, 1.5°."""

import math
import re
from collections.abc import Sequence

from fourbar.errors import InputError

_SIGNS = str.maketrans("−–‐\u00a0\u202f\u2009’．，－＋％", "---   '.,-+%")
_EASY = re.compile(r"-?\d+(\.(\d{1,2}|\d{4,}))?")
_FORMS = {
    mark: re.compile(
        rf"([-+]?)(\d*|[1-9]\d{{0,2}}(?:[{other} ']\d{{3}})+)(?:[{mark}](\d+)|{bare})"
        r"([eE][-+]?\d+)? ?([%°]?)"
    )
    for mark, other, bare in ((".", ",", r"\.?"), (",", ".", ""))
}
#: The start of a cell that was meant as a number, whether or not it can be read as one.
NUMERIC = re.compile(r"[-+−–(.,$€£<>~≈'= ]*\d")


def readings(cell: str | float) -> dict[str, float]:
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


def is_number(cell: str | float) -> bool:
    """Return whether a cell is a number with either decimal mark."""
    return bool(readings(cell))


def decimal_mark(
    columns: Sequence[Sequence[str | float]], rows: Sequence[int], separator: str
) -> str | None:
    """Return the mark that settles cells such as 1,250, or None if there are none.

    Other cells decide, if any can be read in only one way. Failing that the separator does,
    unless whole numbers in the hundreds suggest that the mark is for thousands.
    """
    shown: set[str] = set()
    doubt, hundreds = None, False
    for column in columns:
        first = None
        for row, cell in zip(rows, column, strict=True):
            found = readings(cell)
            if len(found) == 1:
                shown.update(found)
            elif found and found["."] != found[","]:
                first = first or (row, str(cell), found)
        if first:
            doubt = doubt or first
            hundreds |= any(re.fullmatch(r"-?\d{3}", str(cell)) for cell in column)
    if doubt is None:
        return None
    if len(shown) == 1:
        return shown.pop()
    row, cell, found = doubt
    usual = "," if separator == ";" else "."
    if not shown and usual in cell and (separator == "," or not hundreds):
        return usual
    raise InputError(
        f"Row {row}: {cell!r} could mean {found['.']:g} or {found[',']:g}. "
        'Say which is the decimal mark, with decimal="." or decimal=",".'
    )


def value(cell: str | float, mark: str | None, strict: bool) -> float | None:
    """Return a cell's finite value, or None. Unless `strict`, `mark` only settles a doubt."""
    found = readings(cell)
    result = found.get(mark or ".", None if strict else next(iter(found.values()), None))
    return result if result is not None and math.isfinite(result) else None
