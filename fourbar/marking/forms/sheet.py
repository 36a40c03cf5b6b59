"""The sheet on which the instructor marks by hand. It is both a workbook and a CSV."""

import io
from pathlib import Path

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill

from fourbar._writing import write_whole
from fourbar.errors import InputError
from fourbar.marking.folder import Folder
from fourbar.marking.forms.rows import TABS, WRITTEN, Row, is_filled
from fourbar.marking.tables import read_tables, tidy, write_csv

WIDTHS = {"student": 16, "question": 9, "answer": 60, "mark": 9, "out_of": 7, "comment": 36}
WIDTHS |= {"rubric": 60, "note": 50, "key": 15}
_NEEDED = {"key", "question", "mark", "comment"}


def files(folder: Folder) -> tuple[Path, Path]:
    return folder.sheet("written"), folder.sheet("written", "xlsx")


def read(path: Path) -> dict[str, Row]:
    """Return a file's rows by their place in it."""
    if not path.exists():
        return {}

    def fit(row: list[str]) -> bool:
        return {*map(str.lower, row)} >= _NEEDED

    rows = {}
    for table in read_tables(path.read_bytes(), path.name, fit, ", ".join(sorted(_NEEDED)) + "."):
        names = [tidy(name) or f"column {n}" for n, name in enumerate(table.header, 1)]
        names = [name.lower() if name.lower() in WIDTHS else name for name in names]
        if twice := {name for name in names if names.count(name) > 1}:
            raise InputError(f"{table.place} has two columns headed {min(twice)!r}. Rename one.")
        for number, cells in table.rows:
            rows[f"{table.place}, row {number}"] = dict(zip(names, map(tidy, cells), strict=True))
    return rows


def _workbook(path: Path, header: list[str], tabs: dict[str, list[Row]]) -> bytes:
    """Return the workbook, with any worksheets of the instructor's own left as they are."""
    if path.exists():
        book = openpyxl.load_workbook(path)
        places = "".join(read(path))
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


def write(folder: Folder, tabs: dict[str, list[Row]]) -> None:
    """Write every row to the workbook. The CSV gets the written answers, and what is filled in."""
    text, workbook = files(folder)
    every = [row for rows in tabs.values() for row in rows]
    shown = tabs[WRITTEN] + [row for tab in TABS[1:] for row in tabs[tab] if is_filled(row)]
    header = list(dict.fromkeys([*WIDTHS, *(name for row in every for name in row if row[name])]))

    def grid(rows: list[Row]) -> list[list[str]]:
        return [header, *([tidy(row.get(name, "")) for name in header] for row in rows)]

    try:
        write_csv(text, grid(shown))
        if grid([*read(workbook).values()]) != grid(every):
            write_whole(workbook, _workbook(workbook, header, tabs), overwrite=True)
    except InputError as error:  # as when it is open in Excel
        print(f"{error} What you typed in it has been taken in.")
