"""A worksheet that is filled from the top down, and a function of x as a spreadsheet formula."""

from collections.abc import Sequence

import sympy as sp
from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.workbook.defined_name import DefinedName

from fourbar._functions.expression import X

INPUT, VARY, TARGET, _HEADING = "FFF6CC", "C6E6F7", "F9CFA8", "E8E8E8"
_SAME_NAME = "sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh exp sign Abs"
_FUNCTIONS = {name: name.upper() + "({})" for name in _SAME_NAME.split()}
_FUNCTIONS |= {"log": "LN({})", "cot": "(1/TAN({}))", "sec": "(1/COS({}))", "csc": "(1/SIN({}))"}
_OPERATORS = {"Add": "+", "Mul": "*", "Pow": "^"}


Value = str | float | None


class Live(str):
    """A formula that we wrote. Any other string is stored as text, whatever it begins with."""


def formula_for(expression: sp.Expr | None) -> str | None:
    """Return the expression with {x} in place of x, or None if a spreadsheet cannot work it out."""

    def write(node: sp.Expr) -> str:
        if node == X:
            return "{x}"
        if node.is_Atom:
            value = "PI()" if node == sp.pi else repr(float(node)).removesuffix(".0").upper()
            return f"({value})" if value.startswith("-") else value
        if node.is_Pow and node.base == sp.E:
            return f"EXP({write(node.exp)})"
        parts = [write(part) for part in node.args]
        if node.is_Pow and node.exp == -1:
            return f"(1/{parts[0]})"
        if (kind := node.func.__name__) in _OPERATORS:
            return f"({_OPERATORS[kind].join(parts)})"
        return _FUNCTIONS[kind].format(*parts)

    try:
        return None if expression is None else write(expression)
    except (KeyError, TypeError):
        return None


class Sheet:
    """Writes one row after another. `row` is the number of the next."""

    def __init__(self, book: Workbook, title: str) -> None:
        self.cells, self.row = book.create_sheet(title), 1
        self.cells.sheet_view.showGridLines = False
        self.cells.sheet_properties.pageSetUpPr.fitToPage = True
        self.cells.page_setup.orientation, self.cells.page_setup.fitToHeight = "landscape", 0
        for column in "ABCDEFGHIJKLM":
            self.cells.column_dimensions[column].width = 30 if column == "A" else 14

    def put(self, column: int, value: Value, form: str = "General", fill: str = "") -> Cell:
        """Set a cell of the present row, and return it."""
        live = isinstance(value, Live)
        cell = self.cells.cell(self.row, column, f"={value}" if live else value)
        if isinstance(value, str) and not live:
            cell.data_type, cell.quotePrefix = "s", value.startswith(("=", "+", "-", "@"))
        cell.number_format = form
        if fill:
            cell.fill, line = PatternFill("solid", fgColor=fill), Side("thin", color="999999")
            cell.border = Border(line, line, line, line)
        return cell

    def text(self, words: str, size: int = 0) -> None:
        """Add a line of text or, with a size, a heading."""
        self.row += bool(size and self.row > 1)
        self.put(1, words).font = Font(name="Calibri", size=size or 11, bold=bool(size))
        self.row += 1

    def name(self, name: str, cells: str, hidden: bool = False) -> None:
        """Give some cells, or a constant, a name for this sheet alone."""
        target = f"'{self.cells.title}'!{cells}" if cells.startswith("$") else cells
        self.cells.defined_names[name] = DefinedName(name, attr_text=target, hidden=hidden or None)

    def value(
        self, label: str, name: str, value: Value, form: str = "General", fill: str = ""
    ) -> None:
        """Add a labelled cell, which formulas can call by `name`."""
        self.put(1, label)
        self.put(2, value, form, fill).alignment = Alignment(horizontal="right")
        self.name(name, f"$B${self.row}")
        self.row += 1

    def note(self, words: str) -> None:
        """Set words beside the next value."""
        self.put(3, words).alignment = Alignment(horizontal="left", indent=1)

    def headings(self, titles: Sequence[str]) -> None:
        """Add the top row of a table."""
        for column, title in enumerate(titles, 1):
            cell = self.put(column, title, fill=_HEADING)
            cell.font = Font(name="Calibri", size=11, bold=True)
            cell.alignment = Alignment(horizontal="right")
        self.row += 1
