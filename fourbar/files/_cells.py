"""From the bytes of a CSV, TSV or XLSX file to numbered rows of cells.

Encodings, separators and sheets are settled here. What the cells mean is the caller's business.
"""

import codecs
import csv
import io
import os
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any, NamedTuple

from fourbar.errors import InputError
from fourbar.files._numerals import NOT_CALCULATED, NUMERIC, Cell, count_numbers

MOST_ROWS, MOST_CELLS, MOST_BYTES = 200_000, 4_000_000, 50_000_000

_CODE_PAGES = "cp1252 cp1250 cp1254 cp1251 cp1253 cp1257 mac-roman cp850 cp932 gbk cp949 cp950"
_SAVE_AS = "Open it in a spreadsheet program and save it as .xlsx or .csv."
# Between spaces, a cell is quoted text, a heading with its unit in brackets, or a single word.
_CELL = re.compile(r'"[^"]*"|[^\W\d]\S{0,80} [(\[][^()\[\]]{1,40}[)\]]|[^ \t]+')


class Row(NamedTuple):
    """A row that is not blank, with the number that an editor or a spreadsheet shows for it."""

    number: int
    cells: Sequence[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


class Grid(NamedTuple):
    """The rows of a text file, with what separated its cells; or of a sheet, with its name."""

    rows: list[Row]
    separator: str = ""
    sheet: str = ""
    code_page: str = ""  # if the text was not Unicode, so that one had to be guessed
    fault: str = ""  # why the rows stop short of the end


def check_size(rows: int = 0, cells: int = 0, size: int = 0) -> None:
    """Refuse a table that is past a limit."""
    if rows > MOST_ROWS or cells > MOST_CELLS or size > MOST_BYTES:
        raise InputError(
            f"The table is too large: the limits are {MOST_ROWS:,} rows, {MOST_CELLS:,} cells "
            f"and {MOST_BYTES // 10**6} MB (unpacked, for a workbook). Keep only the two columns "
            "that you need, and thin out the rows: a few hundred are plenty for a linkage."
        )


def contents(source: str | os.PathLike[str] | IO[str] | IO[bytes]) -> bytes:
    """Return what a named or an open file holds, up to one byte past the limit."""
    try:
        if isinstance(source, str | os.PathLike):
            with open(os.path.expanduser(source), "rb") as file:
                return contents(file)
        data = source.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            f"{str(source)[:200]!r} cannot be read: {getattr(error, 'strerror', None) or error}. "
            f"Give the name of a file. One without a full path is looked for in {Path.cwd()}."
        ) from None
    return data.encode() if isinstance(data, str) else data


def grids(data: bytes, names: Sequence[str] = (), sheet: str | None = None) -> list[Grid]:
    """Return the one grid of a text file, or one for each sheet of a workbook, or for `sheet`.

    `names` are headings that the file should hold. They reveal its code page.
    """
    if _is_workbook(data):
        return _workbook(data, sheet, _sheet_rows)
    if sheet is not None:
        raise InputError("This is a text file, which has no sheets. Leave sheet out.")
    text = _clean(_decode(data, names)[0])
    if "\0" in text:
        raise InputError(f"This file is neither text nor an .xlsx workbook. {_SAVE_AS}")
    check_size(rows=text.rstrip().count("\n") + 1)
    sample = text[:20_000] + text[20_000:][-20_000:]
    separator = _separator(sample.split("\n"))
    check_size(cells=text.count(separator) if separator != " " else 0)
    return [Grid(_collect(_text_rows(text.rstrip("\n ").split("\n"), separator)), separator)]


def readings(data: bytes) -> list[Grid]:
    """Return a table of words, with each cell as the text that a spreadsheet would show.

    A workbook gives a grid for each sheet. Words do not reveal what separates them, so a text
    file gives a grid for each separator, and the caller chooses by the headings.
    """
    if _is_workbook(data):
        return _workbook(data, None, _shown_rows)
    text, code_page = _decode(data, ())
    text = _clean(text)
    return [_reading(text, separator)._replace(code_page=code_page) for separator in ",;\t|"]


def _is_workbook(data: bytes) -> bool:
    check_size(size=len(data))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"This is an old .xls workbook, or one with a password. {_SAVE_AS}")
    return data.startswith(b"PK\x03\x04")


def _decode(data: bytes, names: Sequence[str]) -> tuple[str, str]:
    """Return the text and, unless it is in Unicode, the code page that it was taken to be in."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace"), ""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace"), ""
    # With no mark, UTF-16 shows by the zero in every other byte of its digits.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if abs(even - odd) > len(data[:2000]) / 4:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", "replace"), ""
    try:
        return data.decode("utf-8"), ""
    except UnicodeDecodeError:  # digits are the same in every code page: only headings differ
        for page in _CODE_PAGES.split():
            text = data.decode(page, "replace")
            if all(name.casefold() in text.casefold() for name in names):
                return text, page
        return data.decode("cp1252", "replace"), "cp1252"


def _clean(text: str) -> str:
    text = text.rstrip("\x1a\0").replace("\ufeff", "").replace("\u200b", "")
    return re.sub("\r(\r{0,9}\n)?", "\n", text)  # CR, CR LF, and the CR CR LF of a careless writer


def _separator(lines: list[str]) -> str:
    """Return the separator that gives most rows of numbers, and then fewest words in them."""
    scores = {}
    for separator in "\t;|, ":
        rows = [_split_line(line, separator) for line in lines[:150] + lines[-50:]]
        words = [len(cells) - numbers for cells in rows if (numbers := count_numbers(cells)) >= 2]
        scores[separator] = (len(words), -sum(words))
    most = max(count for count, _ in scores.values())
    if not most:
        return next((s for s in "\t;|," if any(s in line for line in lines)), " ")
    # A comma or a space may be part of a number, so the others win if they come near.
    plain = [s for s in "\t;|" if scores[s][0] > most / 2]
    return max(plain or scores, key=lambda separator: scores[separator])


def _split_line(line: str, separator: str) -> list[str]:
    if separator != " ":
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        return [cell.strip() for cell in cells]
    line = re.sub(r"^#\s*(?=[^\W\d])", "", line.strip())
    if not NUMERIC.match(line) and "  " in line:  # headings of several words, set well apart
        return re.split(r"\s{2,}", line)
    return [cell.strip('"') for cell in _CELL.findall(line)]


def _text_rows(lines: list[str], separator: str) -> Iterator[Row]:
    if separator == " ":
        yield from (Row(n, _split_line(line, " ")) for n, line in enumerate(lines, 1))
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            for line in lines[start : reader.line_num]:  # the later lines of a quoted cell
                if count_numbers(_split_line(line.replace('"', ""), separator)) > 1:
                    raise csv.Error
            yield Row(start, [cell.strip() for cell in cells])
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f'Row {start} has a quotation mark (") that is not closed, or a cell that never '
            "ends, and it swallows the rows below. Remove it."
        ) from None


def _reading(text: str, separator: str) -> Grid:
    lines, start = [line + "\n" for line in text.split("\n")], 0
    rows: list[Row] = []
    spaced = f'{separator} "' in text.replace('""', "")  # typed with a space after each comma
    style: dict[str, Any] = {"delimiter": separator, "skipinitialspace": spaced}
    reader, fault = csv.reader(lines, **style), ""
    try:
        for cells in reader:
            if any("\n" in cell for cell in cells):  # a stray quote would close on a later row's
                next(csv.reader(lines[start : reader.line_num], strict=True, **style))
            rows.append(Row(len(rows) + 1, cells))
            start = reader.line_num
    except csv.Error:
        fault = (
            f'row {len(rows) + 1}, has a quotation mark (") that is not closed, or a cell of '
            f"more than {csv.field_size_limit():,} characters."
        )
    return Grid(_collect(rows), separator, fault=fault)


def _collect(rows: Iterable[Row]) -> list[Row]:
    kept, cells = [], 0
    for row in rows:
        cells += len(row.cells)
        filled = row.cells.count("") < len(row.cells)
        check_size(rows=row.number if filled else 0, cells=cells)
        if filled:
            kept.append(row)
    return kept


def _workbook(data: bytes, sheet: str | None, rows: Callable[..., Iterator[Row]]) -> list[Grid]:
    import openpyxl

    try:
        # Only the formulas tell a cell that was never calculated from an empty one.
        views = [True, False] if _survey(data) else [True]
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not needed
            books = [
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=calculated)
                for calculated in views
            ]
            names = [each.title for each in books[0].worksheets]
            if sheet not in (None, *names):
                raise InputError(f"There is no sheet {sheet!r}. The sheets are {names}.")
            return [
                Grid(_collect(rows(*(book[name] for book in books))), sheet=name)
                for name in names
                if sheet in (None, name)
            ]
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere inside the library
        raise InputError(f"This file is damaged, or not an .xlsx workbook. {_SAVE_AS}") from error


def _survey(data: bytes) -> bool:
    """Check a workbook's size before the slow work of reading it. Return if it has formulas."""
    formulas = False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(size=sum(part.file_size for part in archive.infolist()))
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                xml = archive.read(name)
                check_size(rows=xml.count(b"</v></c></row>"))
                formulas |= re.search(rb"[<:]f[ >/]", xml) is not None
    return formulas


def _sheet_rows(*views: Any) -> Iterator[Row]:
    """Yield a sheet's rows, from openpyxl's views of its values and, if any, its formulas."""
    for view in views:
        view.reset_dimensions()  # some programs record the wrong size
    for number, rows in enumerate(zip(*(view.values for view in views), strict=True), 1):
        yield Row(number, [_cell(*pair) for pair in zip(rows[0], rows[-1], strict=True)])


def _cell(value: Any, typed: object) -> Cell:
    if value is None:
        return "" if typed is None or '""' in str(typed) else NOT_CALCULATED  # IF(…, "", …)
    return float(value) if type(value) in (int, float) else str(value).strip()


def _shown_rows(*views: Any) -> Iterator[Row]:
    """Yield a sheet's rows as text. Formats are slow to look up, so `_sheet_rows` does not."""
    for view in views:
        view.reset_dimensions()
    for number, rows in enumerate(zip(*(view.rows for view in views), strict=True), 1):
        yield Row(number, [_shown(*pair) for pair in zip(rows[0], rows[-1], strict=True)])


def _shown(cell: Any, typed: Any) -> str:
    """Return a cell's text, with any leading zeros; or its formula, if that has no value yet."""
    if cell.value is None:
        return str(typed.value) if _cell(None, typed.value) else ""
    if type(cell.value) not in (int, float):
        return str(cell.value)
    zeros = cell.number_format if re.fullmatch("0+", cell.number_format) else ""
    return f"{cell.value:.15g}".zfill(len(zeros))
