"""The sheet on which the instructor marks by hand. It is both a workbook and a CSV.

Each row has a key. A copy of all the rows, as last written, is kept under state/: what differs
from that copy, in either file, is the instructor's doing. So a spreadsheet may spoil the other
columns, and rows may be sorted or deleted, without harm.
"""

import io
import math
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill

from fourbar._writing import write_whole
from fourbar.errors import InputError
from fourbar.marking.assignment import Assignment
from fourbar.marking.folder import Folder
from fourbar.marking.forms.gradebook import figure
from fourbar.marking.names import plain
from fourbar.marking.tables import read_tables, tidy, write_csv

Row = dict[str, str]
WIDTHS = {"student": 16, "question": 9, "answer": 60, "mark": 9, "out_of": 7, "comment": 36}
WIDTHS |= {"rubric": 60, "note": 50, "key": 15}
TABS = WRITTEN, STUDENTS, AUTOMATIC = "written", "students", "automatic"
_NEEDED = {"key", "question", "mark", "comment"}
_OURS = WIDTHS.keys() - {"mark", "comment"}
_YES, _NO = ("yes", "y", "ok", "x", "1", "true"), ("no", "n", "0", "false")


@dataclass
class Sheet:
    rows: dict[str, Row] = field(default_factory=dict)  # by key
    added: dict[str, Row] = field(default_factory=dict)  # rows with no key yet, by their place

    def mark(self, key: str) -> str:
        return self.rows.get(key, {}).get("mark", "")


def is_filled(row: Row) -> bool:
    """Has the instructor written in this row, in any column?"""
    return any(text for name, text in row.items() if name not in _OURS)


def _files(folder: Folder) -> tuple[Path, Path, Path]:
    last = folder.of("state") / "written.csv"
    return folder.sheet("written"), folder.sheet("written", "xlsx"), last


def _read(path: Path) -> dict[str, Row]:
    """Return a file's rows by their place in it."""
    if not path.exists():
        return {}
    needed = ", ".join(sorted(_NEEDED)) + "."
    rows = {}
    for table in read_tables(path, lambda row: {*map(str.lower, row)} >= _NEEDED, needed):
        names = [tidy(name) or f"column {n}" for n, name in enumerate(table.header, 1)]
        names = [name.lower() if name.lower() in WIDTHS else name for name in names]
        if twice := {name for name in names if names.count(name) > 1}:
            raise InputError(f"{table.place} has two columns headed {min(twice)!r}. Rename one.")
        for number, cells in table.rows:
            row = dict(zip(names, map(tidy, cells), strict=True))
            rows[f"{table.place}, row {number}"] = row | {"key": row["key"].lower()}
    return rows


def _checked(mark: str, question: str, assignment: Assignment, place: str) -> str:
    """Return what was typed under `mark`, in its one spelling."""
    if not mark or question == "owner":
        return mark
    if question in ("check", "id"):
        if mark.lower() not in _YES + _NO:
            raise InputError(
                f"{place}: the mark for {question} must be yes or empty, not {mark!r}."
            )
        return "yes" if mark.lower() in _YES else ""
    points = {q.name: q.points for q in assignment.questions} | {"total": assignment.points}
    most = points.get(question, math.inf)
    with suppress(ValueError):
        if 0 <= (number := float(plain(mark).replace(",", "."))) <= most:
            return figure(number)
    raise InputError(
        f"{place}: the mark for {question} must be a number from 0 to {most:g}, not {mark!r}."
    )


def _is_edit(text: str, last: str) -> bool:
    """Saving as Windows-1252 turns a θ into a question mark, which is not an edit."""
    return text not in (last, last.encode("cp1252", "replace").decode("cp1252"))


def read_sheet(folder: Folder, assignment: Assignment) -> Sheet:
    """Return the rows as last written, with the instructor's changes. Every mark is checked."""
    *paths, copy = _files(folder)
    last = {row["key"]: row for row in _read(copy).values()}
    sheet = Sheet({key: dict(row) for key, row in last.items()})
    edited: dict[tuple[str, str], str] = {}
    for path in paths:
        seen = set()
        for place, row in _read(path).items():
            key, known = row["key"], last.get(row["key"], {})
            if not key and not (row["mark"] or row["comment"]):
                continue
            if key in seen or (not key and row.get("answer")):
                raise InputError(
                    f"{place}, has lost its key or repeats another row's. Mend it or delete it."
                )
            question = (known or row)["question"] if key else row["question"].lower()
            row["mark"] = _checked(row["mark"], question, assignment, place)
            if not key:
                sheet.added[place] = row | {"question": question}
                continue
            seen.add(key)
            merged = sheet.rows.setdefault(key, row)
            for name in (n for n in row if n not in _OURS and _is_edit(row[n], known.get(n, ""))):
                if (key, name) in edited and merged[name] != row[name]:
                    raise InputError(
                        f"{place} and {edited[key, name]} have both been changed, to different "
                        f"values of {name}. Make them agree."
                    )
                merged[name], edited[key, name] = row[name], place
    return sheet


def _workbook(path: Path, header: list[str], tabs: dict[str, list[Row]]) -> bytes:
    """Return the workbook, with any worksheets of the instructor's own left as they are."""
    if path.exists():
        book = openpyxl.load_workbook(path)
        places = "".join(_read(path))
        ours = [tab for tab in book.worksheets if f"worksheet {tab.title!r}, row" in places]
    else:
        book = openpyxl.Workbook()
        ours = book.worksheets
    for tab in {*ours, *(tab for tab in book.worksheets if tab.title in TABS)}:
        book.remove(tab)
    top, typed_in = (
        Alignment(wrap_text=True, vertical="top"),
        PatternFill("solid", fgColor="FFF6CC"),
    )
    for position, (title, rows) in enumerate(tabs.items()):
        tab = book.create_sheet(title, position)
        tab.append(header)
        tab.freeze_panes = "C2"
        for cell in tab[1]:
            cell.font = Font(bold=True)
            tab.column_dimensions[cell.column_letter].width = WIDTHS.get(cell.value, 16)
        for number, row in enumerate(rows, 2):
            for column, name in enumerate(header, 1):
                text = ILLEGAL_CHARACTERS_RE.sub("", row.get(name, ""))
                cell = tab.cell(number, column, text or None)
                cell.alignment = top
                if name in ("mark", "comment"):
                    cell.fill = typed_in
                if name in ("mark", "out_of") and row["out_of"]:
                    cell.value = float(text) if text else None
                elif text:  # it stays text, whatever it begins with
                    cell.data_type, cell.quotePrefix = "s", text.startswith(tuple("=+-@"))
                elif row["question"] == "owner":  # an ID typed here keeps its leading zeros
                    cell.number_format = "@"
        tab.auto_filter.ref = tab.dimensions
    book.active = 0
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def write_sheet(folder: Folder, tabs: dict[str, list[Row]], spent: list[Row]) -> None:
    """Write every row to the workbook. The CSV gets the written answers, and what is filled in.

    `spent` rows no longer count. They go last, so that nothing that was typed is lost.
    """
    text, workbook, copy = _files(folder)
    shown = tabs[WRITTEN] + [row for tab in TABS[1:] for row in tabs[tab] if is_filled(row)] + spent
    tabs = tabs | {WRITTEN: tabs[WRITTEN] + spent}
    every = [row for rows in tabs.values() for row in rows]
    header = list(dict.fromkeys([*WIDTHS, *(name for row in every for name in row if row[name])]))

    def grid(rows: list[Row]) -> list[list[str]]:
        return [header, *([tidy(row.get(name, "")) for name in header] for row in rows)]

    if grid([*_read(workbook).values()]) != grid(every):  # or else it may stay open in Excel
        write_whole(workbook, _workbook(workbook, header, tabs), overwrite=True)
    write_csv(text, grid(shown))
    write_csv(copy, grid(every))
