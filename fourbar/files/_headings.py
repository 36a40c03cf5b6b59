"""Which two columns of a table are x and y."""

import re
import unicodedata
from collections import Counter

import numpy as np

from fourbar.errors import InputError
from fourbar.files._cells import Row
from fourbar.files._numerals import MISSING, Cell, count_numbers, is_number, is_word

#: A heading, or a column's number from 1; or None for the default.
Choice = str | int | None

_DATE_OR_TIME = re.compile(r"\d+[-/.]\d+[-/.]\d|\d+:\d\d")


def heading_key(heading: Cell, bare: bool = False) -> str:
    """Return a heading without its case and spacing; if `bare`, without a unit in brackets too."""
    text = f"{heading:g}" if isinstance(heading, float) else heading
    key = " ".join(unicodedata.normalize("NFKC", text).lstrip("#").casefold().split())
    return re.sub(r" ?[(\[].*", "", key) if bare else key


def headed(headers: list[Row], name: str) -> list[int]:
    """Return the columns with this heading, in the lowest row that has it. There, exact wins."""
    wanted = heading_key(name)
    rows = (
        [heading_key(c, bare) for c in r.cells] for r in headers[::-1] for bare in (False, True)
    )
    keys = next((keys for keys in rows if wanted in keys), [])
    return [n for n, key in enumerate(keys) if key == wanted]


def count_headings(row: Row) -> int:
    """Return how many different headings a row could hold. A unit in brackets is none."""
    return len({heading_key(cell, bare=True) for cell in row.cells if is_word(cell)} - {""})


def numeric_columns(body: list[Row]) -> list[int]:
    """Return the columns in which over a third of the cells are meant as numbers."""
    votes: Counter[int] = Counter()
    for row in body[:1000] + body[1000:][-1000:]:
        for column, cell in enumerate(row.cells):
            if is_word(cell) or _DATE_OR_TIME.match(str(cell)) and not is_number(cell):
                votes[column] -= 1
            elif cell != "" and not MISSING.fullmatch(str(cell)):
                votes[column] += 2
    return sorted(column for column, vote in votes.items() if vote > 0)


def choose(
    headers: list[Row], numeric: list[int], x: Choice, y: Choice
) -> tuple[list[int], tuple[str, str]]:
    """Return the x and y columns, from 0, and their headings."""
    # A row with both names beats a lower one with either, as t, s, v does its units s, m, m/s.
    names = [name for name in (x, y) if isinstance(name, str)]
    naming = [row for row in headers if names and all(headed([row], name) for name in names)]
    complete = [row for row in headers if all(row.cell(column) != "" for column in numeric)]
    above_units = [row for row in complete if row.number >= headers[-1].number - 1]
    lowest = headers[-1] if headers else Row(0, [])
    likeliest = next((row for row in above_units if not count_numbers(row.cells)), lowest)
    header = naming[-1] if naming else likeliest
    listing = ", ".join(
        f"{n + 1} {str(header.cell(n))!r:.40}".removesuffix(" ''") for n in numeric[:12]
    )

    def find(given: Choice, axis: str) -> int | None:
        if given is None:
            found = [n for n in headed(headers, axis) if n in numeric]
            return found[0] if len(found) == 1 else None
        if isinstance(given, int | np.integer) and not isinstance(given, bool) and given >= 1:
            return int(given) - 1
        found = headed(naming or headers, given) if isinstance(given, str) else []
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
