"""Which two columns of a table are x and y."""

import re
import unicodedata
from typing import Any

import numpy as np

from fourbar.errors import InputError
from fourbar.files._cells import Row


def heading_key(heading: Any) -> str:
    """Return a heading without the case and spacing that do not tell headings apart."""
    text = f"{heading:g}" if isinstance(heading, float) else str(heading)
    return " ".join(unicodedata.normalize("NFKC", text).lstrip("#").casefold().split())


def choose(
    headers: list[Row], numeric: list[int], x: Any, y: Any
) -> tuple[list[int], tuple[str, str]]:
    """Return the x and y columns, from 0, and their headings."""
    complete = [row for row in headers if all(row.cell(column) != "" for column in numeric)]
    above_units = [row for row in complete if row.number >= headers[-1].number - 1]
    header = next((r for r in above_units if not r.count_numbers()), [Row(0, []), *headers][-1])
    listing = ", ".join(
        f"{n + 1} {str(header.cell(n))!r:.40}".removesuffix(" ''") for n in numeric[:12]
    )

    def headed(name: str) -> list[int]:
        for bare in (False, True):  # "x" will do for "x (mm)"
            for row in reversed(headers):
                keys = [
                    re.sub(r" ?[(\[].*", "", k) if bare else k for k in map(heading_key, row.cells)
                ]
                if heading_key(name) in keys:
                    return [n for n, key in enumerate(keys) if key == heading_key(name)]
        return []

    def find(given: Any, axis: str) -> int | None:
        if given is None:
            found = [n for n in headed(axis) if n in numeric]
            return found[0] if len(found) == 1 else None
        if isinstance(given, int | np.integer) and not isinstance(given, bool) and given >= 1:
            return int(given) - 1
        found = headed(given) if isinstance(given, str) else []
        if len(found) != 1:
            raise InputError(
                f"{axis}={given!r:.60} matches {'several columns' if found else 'no column'}. Give "
                f"a heading, or a column's number from 1. The columns of numbers are: {listing}."
            )
        return found[0]

    first, second = find(x, "x"), find(y, "y")
    if first is not None and first == second:  # a column that was asked for beats a default
        first, second = (None if x is None else first), (None if y is None else second)
    rest = [column for column in numeric if column not in (first, second)]
    if len(rest) != [first, second].count(None) and None in (first, second):
        raise InputError(
            f"It is not clear which columns are x and y. The columns of numbers are: {listing}. "
            "Choose two by heading or by number, as in x=1, y=2."
        )
    chosen = [rest.pop(0) if column is None else column for column in (first, second)]
    if chosen[0] == chosen[1]:
        raise InputError(f"x and y are the same column. The columns of numbers are: {listing}.")
    x_name, y_name = (" ".join(str(header.cell(n)).lstrip("#").split()) for n in chosen)
    return chosen, (x_name or "x", y_name or "y")
