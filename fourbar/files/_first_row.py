"""Where a table's titles and headings end and its data begin, with no row lost between."""

import re
from collections import Counter

import numpy as np

from fourbar.errors import InputError
from fourbar.files._cells import Row
from fourbar.files._headings import headed
from fourbar.files._numerals import (
    NOT_CALCULATED,
    NUMERIC,
    Cell,
    count_numbers,
    is_number,
    is_word,
    value,
)

_IN_SYMBOLS = re.compile(r"[-−]?([½⅓⅔¼¾]|√\d+|π|pi)(/\d+)?")
_WORDS_AND_NUMBER = re.compile(r"(.*?)([-−]?\d+(?:[.,]\d+)?)[°%]?", re.DOTALL)


def first_of_data(rows: list[Row], wanted: list[str]) -> int:
    """Return the index of the first row that is data, or was meant to be.

    `wanted` are the headings that were asked for.
    """
    sample = [row for row in rows[:300] + rows[300:][-300:] if count_numbers(row.cells) >= 2]
    counts = Counter(n for row in sample for n, cell in enumerate(row.cells) if is_number(cell))
    usual = [column for column, count in counts.items() if count > len(sample) / 2]
    usual = sorted(usual if len(usual) > 1 else counts)
    full = (n for n, row in enumerate(rows) if sum(is_number(row.cell(c)) for c in usual) > 1)
    if (first := next(full, None)) is None:
        raise _no_data(rows)

    def is_header(row: Row) -> bool:  # even one with a number for a heading
        return any(headed([row], name) for name in wanted if not is_number(name))

    start = first
    if is_header(rows[start]) and start + 1 < len(rows):
        start += 1
    else:
        while start and _meant_as_data(rows, start - 1, usual) and not is_header(rows[start - 1]):
            start -= 1
    below = rows[first + 1 : first + 6]
    for row in rows[max(start - 1, 0) : start + 1]:
        hidden = not is_header(row) and _inside_headings(row, rows[first : first + 5], usual)
        if hidden or _after_headings(row, below, usual):
            raise InputError(
                f"Row {row.number} seems to hold both headings and a row of numbers: "
                f"{row.cells!r:.120}. Start a new line after the headings, or reword them."
            )
    return start


def never_calculated(row: int) -> InputError:
    """Return the complaint about a formula that has no stored value."""
    return InputError(
        f"Row {row}: the workbook holds {NOT_CALCULATED}. "
        "Open it in a spreadsheet program, and save it again."
    )


def _no_data(rows: list[Row]) -> InputError:
    suspect = next((r for r in rows if any(NUMERIC.match(str(c)) for c in r.cells)), None)
    for row in rows:
        if NOT_CALCULATED in row.cells:
            return never_calculated(row.number)
    return InputError(
        "No row holds two numbers. Put x and y in two columns, with units in the headings only."
        + (f" Row {suspect.number} reads {suspect.cells!r:.80}." if suspect else "")
    )


def _meant_as_data(rows: list[Row], index: int, columns: list[int]) -> bool:
    """Return whether a row above the first good one is a spoilt point, and no heading."""
    row, under_headings = rows[index], index and all(rows[index - 1].cell(c) for c in columns)
    cells = [str(row.cell(column)) for column in columns if row.cell(column) != ""]
    if any(is_number(cell) or cell == NOT_CALCULATED for cell in cells):
        return True
    if under_headings and any(map(_IN_SYMBOLS.fullmatch, cells)):
        return True
    if is_number(row.cell(max(columns) + 1)) or all(is_number(c) for c in row.cells if c != ""):
        return True  # its numbers have slipped sideways
    if len(cells) == 1 and re.search(r"[^\W\d]{2}", cells[0]) and not under_headings:
        return False  # a title, such as "2nd run"
    return bool(cells) and not any(map(is_word, cells))


def _after_headings(row: Row, data: list[Row], columns: list[int]) -> bool:
    """Return whether a row of numbers follows the headings on their line, as in x,y0,1.5."""
    head = str(row.cell(columns[0]))
    if not head or NUMERIC.match(head) or any(len(r.cells) >= len(row.cells) for r in data):
        return False
    for shift in range(1, min(len(row.cells), 200)):
        first, *rest = (str(row.cell(column + shift)) for column in columns)
        if row.cell(shift) == "":
            return False  # what stands apart from the headings is a note
        if re.search(r"\d[°%]?$", first) and all(map(is_number, rest)):
            return True
    return False


def _inside_headings(row: Row, data: list[Row], columns: list[int]) -> bool:
    """Return whether each heading ends in a number that carries on its column, as in x 0,y 1.5."""
    matches = [_WORDS_AND_NUMBER.fullmatch(str(row.cell(column))[-200:]) for column in columns]
    parts = [match.groups() for match in matches if match and re.search(r"[^\W\d]", match[1])]
    if len(parts) < len(columns):
        return False
    words, numbers = zip(*parts, strict=True)
    points = [list(numbers), *([each.cell(column) for column in columns] for each in data)]
    if not all(number.isdigit() for number in numbers):
        return carries_on(points)
    if len(set(words)) == 1 or any(each[-1] not in " \n=:" for each in words):
        return False  # Sensor 1, Sensor 2; or x1, y1
    # Whole numbers may still be labels, as in Input 1, Output 1, unless x is just in step.
    x = [value(point[0]) for point in points]
    return carries_on(points) and bool(np.isclose(x[1] - x[0], x[2] - x[1]))


def carries_on(points: list[list[Cell]]) -> bool:
    """Return whether the first point goes on from the rest: the same way, by up to three steps."""
    steps = np.diff([list(map(value, point)) for point in points], axis=0)
    if len(steps) < 2 or steps[0, 0] * steps[1, 0] <= 0:
        return False
    return not (abs(steps[0]) > 3 * abs(steps[1:]).max(axis=0)).any()
