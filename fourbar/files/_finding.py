"""Which rows and columns of a file are the table, when it holds other things too.

Named headings mark the table's top. Its sides are the empty headings on either hand, and its foot
is a blank row under which something else begins. With no names, a table is a whole sheet.
"""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from fourbar.errors import InputError
from fourbar.files._cells import MOST_CELLS, Grid, Row
from fourbar.files._first_row import carries_on
from fourbar.files._headings import count_headings, headed, heading_key
from fourbar.files._numerals import NOT_CALCULATED, NUMERIC, Cell, count_numbers, is_number, is_word

_MISTYPED = re.compile(r"[^\W\d_][.,]\d+|[OolI]\d*[.,]?\d+")  # a letter for a digit, as in O.5
_ALL = range(MOST_CELLS)  # the span of a table whose sides are not known


class _Place(NamedTuple):
    """Where the headings are: the index of their row, their columns, and their table's columns."""

    grid: Grid
    top: int
    columns: tuple[int, ...]
    span: range
    #: How many points lie close below.
    points: int = 0

    def __str__(self) -> str:
        sheet = f" of sheet {self.grid.sheet!r}" if self.grid.sheet else ""
        return f"row {self.grid.rows[self.top].number}, column {min(self.columns) + 1}{sheet}"

    @property
    def headings(self) -> tuple[str, ...]:
        cells = self.own(self.grid.rows[self.top]).cells
        return self.grid.sheet, *(heading_key(cell, bare=True) for cell in cells if cell != "")

    def own(self, row: Row) -> Row:
        """Return a row with whatever stands beside the table wiped out."""
        if 0 in self.span and len(row.cells) <= self.span.stop:
            return row
        return Row(row.number, [c if n in self.span else "" for n, c in enumerate(row.cells)])

    def telling(self, row: Row) -> list[Cell]:
        """Return what a row holds where x and y could be, or could have slipped to."""
        watched = sorted([*self.columns, self.span[-1]])
        return [c for c in (map(row.cell, watched) if self.span != _ALL else row.cells) if c != ""]

    def is_point(self, row: Row) -> bool:
        return all(NUMERIC.match(str(row.cell(column))) for column in self.columns)


def find(grids: list[Grid], names: Sequence[str]) -> tuple[Grid, list[Row]]:
    """Return the grid that holds the table, and the table's rows with only its own cells."""
    places = [place for grid in grids for place in _places(grid, names)]
    # One or two rows are a note and no rival, unless they are a page of a longer table.
    if curves := {place.headings for place in places if place.points > 2}:
        places = [place for place in places if place.headings in curves]
    if len(places) > 1:
        raise InputError(
            f"Several tables have the headings {names}: see {places[-1]}, and {places[-2]}. "
            "Change or delete one row of headings, or choose a sheet with sheet=."
        )
    if places:
        return places[0].grid, _cut_out(places[0])
    tables = [grid for grid in grids if _holds_a_table(grid)] or grids[:1]
    if len(sheets := [grid.sheet for grid in tables]) > 1:
        raise InputError(
            f"Several sheets hold tables: {sheets}. Choose one, as in sheet={sheets[0]!r}."
        )
    return tables[0], tables[0].rows


def check_heads(top: list[Row], headers: list[Row], body: list[Row], names: Sequence[str]) -> None:
    """Refuse names that have no data of their own, but stand above another table.

    `top` is every row above the data, and `headers` are those of them that could be headings.
    """
    lowest = next((row for row in reversed(headers) if count_headings(row) > 1), None)
    if lowest is None:
        return
    first, step = top.index(lowest), _spacing(body[:50])
    while first and top[first].number - top[first - 1].number <= step:
        first -= 1
    for name in names:
        if headed(top[:first], name) and not headed(top[first:], name):
            raise InputError(
                f"The numbers stand under other headings in row {lowest.number}, which do not "
                f"include {name!r:.60}. If that row holds units, delete the blank row above it."
            )


def _spacing(rows: list[Row]) -> int:
    """Return how far apart rows are with no gap between them: 2 in a double-spaced file."""
    return min((lower.number - upper.number for upper, lower in pairwise(rows)), default=1)


def _holds_a_table(grid: Grid) -> bool:
    counts = (count_numbers(row.cells) + row.cells.count(NOT_CALCULATED) for row in grid.rows[:500])
    return sum(count > 1 for count in counts) > 2


def _places(grid: Grid, names: Sequence[str]) -> list[_Place]:
    """Return each place that has the headings over data of its own, the lowest first."""
    if all(map(is_number, names)):  # no names, or none that can be told from data
        return []
    found: list[_Place] = []
    for top in reversed(range(len(grid.rows))):
        for columns, span in _blocks(grid.rows[top], names):
            place = _Place(grid, top, columns, span)
            lower = [each.top for each in found[-9:] if any(c in each.span for c in columns)]
            if points := sum(map(place.is_point, grid.rows[top + 1 : min([top + 30, *lower])])):
                found.append(place._replace(points=points))
    return found


def _blocks(row: Row, names: Sequence[str]) -> list[tuple[tuple[int, ...], range]]:
    """Return the named columns, and the span, of each unbroken run of headings that has x and y.

    Failing any, it is the whole row, if that has the names at all.
    """
    enough = sum(map(is_word, row.cells)) + len(names) > 2  # one word may be a note, beside data
    if not enough or not all(matches := [headed([row], name) for name in names]):
        return []
    whole = [(tuple(match[0] for match in matches), _ALL)]
    edges = [-1, *(n for n, cell in enumerate(row.cells) if cell == ""), len(row.cells)]
    # One name cannot show a table's sides, nor can a heading that stands alone.
    if len(names) < 2 or any({match[0] - 1, match[0] + 1} <= {*edges} for match in matches):
        return whole
    blocks = []
    for left, right in pairwise(edges):
        inside = [headed([Row(0, row.cells[left + 1 : right])], name) for name in names]
        if all(inside):  # a span takes in the unheaded column on each side
            blocks.append((tuple(left + 1 + each[0] for each in inside), range(left, right + 1)))
    return blocks or whole


def _cut_out(place: _Place) -> list[Row]:
    """Return the table's rows, from its headings down to the last that has an x or a y."""
    rows = [row for row in map(place.own, place.grid.rows[place.top :]) if set(row.cells) != {""}]
    last, step = 0, _spacing(rows)
    for n, row in enumerate(rows):
        after_gap = row.number > rows[last].number + step and place.is_point(rows[last])
        if after_gap and _is_another(place, rows[max(last - 4, 1) : last + 1], rows[n : n + 50]):
            break
        if place.telling(row):
            last = n
    # The names asked for may be those of the second row of headings, such as the units.
    above = map(place.own, place.grid.rows[: place.top][-1:])
    return [row for row in above if not count_numbers(row.cells)] + rows[: last + 1]


def _is_another(place: _Place, above: list[Row], below: list[Row]) -> bool:
    """Return whether the rows below a gap are surely no part of the table above it.

    They must be notes that no data follow, or data under headings of their own. In any doubt
    they stay in the table, where their words are refused, so that no point is lost in silence.
    """

    def is_note(row: Row) -> bool:
        words = [is_word(c) and not _MISTYPED.fullmatch(str(c)) for c in place.telling(row)[:1]]
        return all(words) and not place.is_point(row)

    notes = list(takewhile(is_note, below))
    data = below[len(notes) :]
    if not data:  # one word beside one number may be a mistyped last point
        return len(notes) > 1 or not count_numbers(notes[0].cells)
    titles = [row for row in notes if not count_numbers(row.cells)]
    headings = max(map(count_headings, titles), default=0)
    width = max(len(row.cells) - row.cells.count("") for row in data[:5])
    # Numbers that stand under none of those words are a point that slipped, below a remark.
    numeric = [n for n, cell in enumerate(data[0].cells) if is_number(cell)]
    if not any(all(row.cell(n) != "" for n in numeric) for row in titles):
        return False
    points = [[row.cell(c) for c in place.columns] for row in [data[0], *reversed(above)]]
    return headings >= min(width, 2) and not (place.is_point(data[0]) and carries_on(points))
