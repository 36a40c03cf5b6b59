"""Fill in a set's column of a platform's gradebook export, in the form that it imports."""

import csv
import io
import re
from dataclasses import dataclass

from fourbar.errors import InputError
from fourbar.marking.intake.roster import MARKS_HEADING, Roster
from fourbar.marking.names import figure, letters, plain, same
from fourbar.marking.tables import as_number, as_text, tidy

# In a heading of Brightspace's, or at the end of one of Blackboard's.
_MAXIMUM = re.compile(r"(?i)(?:MaxPoints:|\[[^\[\]]*:\D*(?=[^\[]*\] ?\|\d+$))(\d+(?:[.,]\d+)?)")
_EXAMINATION = re.compile(r"(?i)\b(quiz|test|exam|midterm)(?![a-z])")
_BRIGHTSPACE_TAKES = re.compile(
    r"orgdefinedid|username|endoflineindicator|.*(pointsgrade|gradesymbol|textgrade).*"
    r"|adjustedfinalgrade(numerator|denominator)"
)


class NoUpload(Exception):
    """The file cannot be written without a guess. The message says what is needed."""


@dataclass(frozen=True)
class Column:
    """A set's column in the platform's gradebook."""

    heading: str
    scale: float  # the platform's maximum over the set's points
    shown: dict[str, str]  # by ID, each mark that it holds, on the platform's scale


def _named_column(roster: Roster, heading: str) -> int:
    """Return the column with this heading, whole or without what the platform adds to a title."""
    header = [tidy(name) for name in roster.table.header]
    titles = [match[1] if (match := MARKS_HEADING.fullmatch(name)) else name for name in header]
    for names in (header, titles):
        found = [n for n, name in enumerate(names) if same(name) == same(heading)]
        if len(found) == 1 and header[found[0]] != roster.column:
            return found[0]
    choices = ", ".join(repr(header[n]) for n in roster.mark_columns or range(len(header)))
    raise InputError(f"--column {heading!r} must name one column of marks, from: {choices}.")


def _column(roster: Roster, set_name: str) -> int:
    """Return the column of marks that is plainly this set's, if no other could be meant."""
    columns = found = roster.mark_columns
    if roster.platform != "Moodle":
        digits, words = re.findall(r"0*(\d*)_?(.*)", set_name)[0]
        number, name = f"0*{digits}" if digits else "(?!)", letters(words) or "(?!)"
        titles = {
            n: MARKS_HEADING.sub(r"\1", tidy(roster.table.header[n]), count=1) for n in columns
        }
        found = [
            n
            for n, title in titles.items()
            if re.search(rf"(?<![\d.]){number}(?!\d)", title) or re.search(name, letters(title))
            if not _EXAMINATION.search(title) or name in letters(title)
        ]
        # "Homework 5" need not be set 5, and any further word may make it another piece of work.
        plainly = rf"(problem|exercises?)?(set|exercises?){number}|(\D*{number})?{name}"
        if any(
            _EXAMINATION.search(titles[n]) or not re.fullmatch(plainly, letters(titles[n]))
            for n in found
        ):
            found = []
    if len(found) == 1:
        return found[0]
    if not columns:
        raise NoUpload("the roster has no column for marks in points.")
    choices = ", ".join(repr(tidy(roster.table.header[n])) for n in columns)
    raise NoUpload(f"name this set's column with --column, from: {choices}.")


def _maximum(roster: Roster, column: int) -> str:
    """Return what the platform marks a column out of, as it writes it; or ''."""
    table = roster.table
    if roster.platform == "Moodle":
        stated = column in roster.mark_columns
        return next(filter(as_number, table.column(column + 1))) if stated else ""
    if roster.platform == "Canvas":
        rows = (row for _, row in table.rows if "Points Possible" in row[0])
        return next((tidy(row[column]) for row in rows), "")
    return found[1] if (found := _MAXIMUM.search(tidy(table.header[column]))) else ""


def _bytes(roster: Roster, rows: list[list[str]], kept: list[int]) -> bytes:
    """Return UTF-8 with commas. Only Blackboard's own CSV has a byte-order mark and all quotes."""
    blackboard, text = roster.platform == "Blackboard", io.StringIO()
    # Moodle imports the last column as the instructor's comments, so that must not change.
    comments = len(rows[0]) - 1 if roster.platform == "Moodle" else None
    writer = csv.writer(text, quoting=csv.QUOTE_ALL if blackboard else csv.QUOTE_MINIMAL)
    for row in rows:
        harmless = [n == comments or re.fullmatch(r"[-+\d.,% ]*", row[n]) for n in kept]
        writer.writerow(
            row[n] if ok else as_text(row[n]) for n, ok in zip(kept, harmless, strict=True)
        )
    return text.getvalue().encode("utf-8-sig" if blackboard else "utf-8")


def find_column(roster: Roster, set_name: str, points: float, heading: str) -> Column:
    """Return the column that has this heading or, given none, the one that is surely the set's."""
    if roster.platform == "Moodle" and not any(s.number for s in roster.students.values()):
        raise NoUpload("the roster is another assignment's worksheet. Give this one's as --roster.")
    index = _named_column(roster, heading) if heading else _column(roster, set_name)
    cells = zip(roster.ids, map(as_number, roster.table.column(index)), strict=True)
    shown = {student: figure(mark) for student, mark in cells if student and mark is not None}
    scale = (as_number(_maximum(roster, index)) or points) / points
    return Column(tidy(roster.table.header[index]), scale, shown)


def upload_file(
    roster: Roster, column: Column, marks: dict[str, str], stale: bool
) -> tuple[bytes, list[str]]:
    """Return the export with these marks in it, and what the instructor should know.

    If the export is `stale`, its other columns of marks are left out: they would undo later ones.
    """
    header = roster.table.header
    index = [*map(tidy, header)].index(column.heading)
    maximum = _maximum(roster, index)
    point = "," if "," in maximum and roster.platform != "Canvas" else "."
    final = {roster.listed(student): mark for student, mark in marks.items()}
    rows, filled, stand = [header], set(), 0
    for student, (_, cells) in zip(roster.ids, roster.table.rows, strict=True):
        rows.append([*cells])
        if student in final and tidy(cells[index]).upper() != "EX":  # Canvas's "excused"
            rows[-1][index] = final[student].replace(".", point)
            filled.add(student)
        elif student and tidy(cells[index]) not in ("", "-"):
            stand += 1

    others = set(roster.mark_columns) - {index} if stale else set()
    kept = [n for n in range(len(header)) if n not in others]
    if roster.platform == "Brightspace":
        kept = [n for n in kept if n == index or _BRIGHTSPACE_TAKES.fullmatch(letters(header[n]))]

    notes = [f"{len(filled)} of {len(roster.students)} marks are under {column.heading!r}."]
    if not as_number(maximum):
        notes.append("The export does not say what that is out of, so they are not scaled.")
    if column.scale != 1:
        points = (as_number(maximum) or 0) / column.scale
        notes.append(f"They are scaled from {figure(points)} points to {maximum}.")
    if stand:
        notes.append(f"{stand} of the others keep what the export had in that column.")
    if others:
        notes.append("The export may be out of date, so its other columns of marks are left out.")
    if rowless := sorted(plain(student) for student in marks if not roster.listed(student)):
        notes.append(f"It has no row for {', '.join(rowless)}.")
    return _bytes(roster, rows, kept), notes
