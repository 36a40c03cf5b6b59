"""The sheets of the workbook: live formulas from the start angles to the error chart.

The answer and the chart are at the top, with the working in tables below. In every table
columns B to E are x, y, θ and φ.
"""

from typing import NamedTuple

import numpy as np
from openpyxl import Workbook
from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.worksheet.formula import ArrayFormula

from fourbar._checks import Array
from fourbar.design import Design
from fourbar.files._excel import INPUT, TARGET, VARY, Live, Sheet, formula_for
from fourbar.files._saving import one_line
from fourbar.linkage import LINKS
from fourbar.task import Task

PRECISION, LEAST_SQUARES, EXTREME = "Precision points", "Least squares", "Extreme points"
_FIRST = 38  # the row of the first design point
_SAMPLES = 201
_ANGLE, _FIGURE, _SMALL = "0.0000", "0.000000", "0.000E+00"
_STARTS = ("Input start θ0 (°)", "input_start"), ("Output start φ0 (°)", "output_start")
_HOW = {
    PRECISION: "K comes from the first three points. Δ is how far the others miss the equation.",
    LEAST_SQUARES: "K makes the sum S of squared residuals least. Δ is what is left of its slope.",
    EXTREME: "K and L come from the first four points. Δ is how far the others miss ±L.",
}
#: Each heading's formula, in which @ stands for the row, and its number format.
Columns = dict[str, tuple[str, str]]


class Method(NamedTuple):
    """A sheet's title, its points, its first start angles, and which of those Solver varies."""

    title: str
    points: Array
    starts: list[float]
    varied: range

    def add_to(self, book: Workbook, task: Task) -> None:
        """Add the method's sheet."""
        sheet = Sheet(book, self.title)
        sheet.text(f"{self.title}: {one_line(task.title)}", 14)
        sheet.text(_HOW[self.title])
        _inputs(sheet, self)
        _task(sheet, task)
        _results(sheet, self)
        _points(sheet, task, self)
        _motion(sheet, task)


def add_design_sheet(book: Workbook, design: Design, task: Task) -> None:
    """Add a sheet that moves a finished design, whichever method found it."""
    sheet = Sheet(book, "Design")
    sheet.text(f"Design: {one_line(task.title)}", 14)
    sheet.text(" ".join(design.defects) or "Change a length or an angle, and watch the error.")
    sheet.text("Linkage", 12)
    for n, (link, length) in enumerate(zip(LINKS, design.linkage.lengths, strict=True), 1):
        sheet.value(f"{link.capitalize()} a{n}", link, length, _FIGURE, INPUT)
    sheet.value("Branch (1 or −1)", "side", design.linkage.branch, fill=INPUT)
    for label, name in _STARTS:
        sheet.value(label, name, getattr(design, name), _ANGLE, INPUT)
    _task(sheet, task)
    sheet.text("Coefficients", 12)
    third = "(ground^2+crank^2-coupler^2+rocker^2)/(2*crank*rocker)"
    for n, formula in enumerate(("ground/crank", "ground/rocker", third), 1):
        sheet.value(f"K{n}", f"K_{n}", Live(formula), _FIGURE)
    sheet.text("How good is it?", 12)
    _quality(sheet, first=_FIRST)
    sheet.row = _FIRST - 3
    branches = design.branch_at(np.linspace(*design.travel, _SAMPLES))
    swaps = np.flatnonzero(np.diff(branches))  # smooth motion changes branch at a change point
    _motion(sheet, task, "side" + "".join(f"*IF(A@>{step},-1,1)" for step in swaps))


def _rows(columns: str, first: int, count: int) -> str:
    return f"${columns[0]}${first}:${columns[-1]}${first + count - 1}"


def _inputs(sheet: Sheet, method: Method) -> None:
    sheet.text("Start angles", 12)
    for n, (label, name) in enumerate(_STARTS):
        varied = n in method.varied
        sheet.note("◄ Solver varies this" if varied else "your choice")
        sheet.value(label, name, method.starts[n], _ANGLE, VARY if varied else INPUT)
    if not method.varied:
        sheet.note("nothing to solve for")
        sheet.value("Δ", "mismatch", Live("0"), _SMALL)
        return
    # Excel's Solver keeps its settings under these names: minimise, by GRG, with no constraints.
    vary = ":".join(f"$B${sheet.row - 2 + n}" for n in method.varied)
    settings = {
        "adj": vary,
        "opt": f"$B${sheet.row}",
        "typ": "2",
        "eng": "1",
        "neg": "2",
        "num": "0",
    }
    for key, value in settings.items():
        sheet.name(f"solver_{key}", value, hidden=True)
    sheet.note("◄ Solver minimises this")
    sheet.value("Δ", "mismatch", Live(f"SQRT(SUMSQ({_mismatches(method)}))"), _SMALL, TARGET)


def _task(sheet: Sheet, task: Task) -> None:
    sheet.text("Task", 12)
    sheet.value("Input range Δθ (°)", "input_range", task.input_range, fill=INPUT)
    sheet.value("Output range Δφ (°)", "output_range", task.output_range, fill=INPUT)
    sheet.value("First x", "x_start", task.x_range[0])
    sheet.value("Span of x", "x_span", task.x_range[1] - task.x_range[0])
    sheet.value("First y", "y_start", task.y_start)
    sheet.value("Span of y", "y_span", task.y_range[1] - task.y_range[0])


def _mismatches(method: Method) -> str:
    """Return the cells or sums that must be zero: one for each start angle that is varied."""
    count, free = len(method.points), len(method.varied)
    if method.title == LEAST_SQUARES:  # half the slopes of S = Σδ² are Σ δ ∂δ/∂θ and Σ δ ∂δ/∂φ
        residuals, *slopes = (_rows(column, _FIRST, count) for column in "JLM")
        return ",".join(f"SUMPRODUCT({residuals},{slopes[n]})" for n in method.varied)
    return _rows("K" if method.title == EXTREME else "J", _FIRST + count - free, free)


def _results(sheet: Sheet, method: Method) -> None:
    count, extreme = len(method.points), method.title == EXTREME
    sheet.text("Coefficients", 12)
    top, unknowns = sheet.row, 3 + extreme
    for label, name in [("K1", "K_1"), ("K2", "K_2"), ("K3", "K_3"), ("L", "level")][:unknowns]:
        sheet.value(label, name, None, _SMALL if name == "level" else _FIGURE)
    used = count if method.title == LEAST_SQUARES else unknowns
    matrix, right = (_rows(c, _FIRST, used) for c in (("FI", "J") if extreme else ("FH", "I")))
    if method.title == LEAST_SQUARES:  # the normal equations, AᵀA K = Aᵀb
        matrix, right = (f"MMULT(TRANSPOSE({matrix}),{each})" for each in (matrix, right))
        sheet.value("S", "squares", Live(f"SUMSQ({_rows('J', _FIRST, count)})"), _SMALL)
    solved = f"=MMULT(MINVERSE({matrix}),{right})"
    sheet.cells[f"B{top}"] = ArrayFormula(f"B{top}:B{top + unknowns - 1}", solved)

    sheet.text("Lengths (a negative link is mounted half a turn round)", 12)
    sheet.value("Ground a1", "ground", 1, _FIGURE, INPUT)
    sheet.value("Crank a2", "crank", Live("ground/K_1"), _FIGURE)
    squared = "ground^2+crank^2+rocker^2-2*crank*rocker*K_3"
    sheet.value("Coupler a3", "coupler", Live(f"SQRT({squared})"), _FIGURE)
    sheet.value("Rocker a4", "rocker", Live("ground/K_2"), _FIGURE)

    sheet.text("How good is it?", 12)
    sides = _rows("L" if extreme else "K", _FIRST, count)
    most = f"IF(SUM({sides})=0,INDEX({sides},1),SIGN(SUM({sides})))"
    sheet.value("Side that most points are on", "side", Live(most))
    same = f'IF(MAX({sides})-MIN({sides})<2,"yes","no: a defect")'
    sheet.value("All points on one branch?", "one_branch", Live(same))
    _quality(sheet, first=_FIRST + count + 3)


def _quality(sheet: Sheet, first: int) -> None:
    """Add the worst figures of the motion table whose first row is `first`."""
    errors, angles = (_rows(column, first, _SAMPLES) for column in "JK")
    for label, name, formula in (
        ("Largest error ε (°)", "max_error", f"MAX(MAX({errors}),-MIN({errors}))"),
        ("Least transmission angle μ (°)", "min_transmission", f"MIN({angles})"),
    ):
        sheet.value(label, name, Live(f'IFERROR({formula},"it locks")'), _ANGLE)


def _table(
    sheet: Sheet, task: Task, x: Array, columns: Columns, movable: bool, first: int = 0
) -> None:
    """Add a row for each x, numbered from `first`: y, θ and φ, and then the `columns`."""
    f = formula_for(task.formula.expression)
    theta = "input_start+input_range*(B@-x_start)/x_span"
    phi = "output_start+output_range*(C@-y_start)/y_span"
    for n, value in enumerate(x.tolist(), first):
        sheet.put(1, n)
        sheet.put(2, value, fill=INPUT if f and movable else "")
        sheet.put(3, Live(f.format(x=f"B{sheet.row}")) if f else float(task.y(value)))
        for column, (formula, form) in enumerate(
            [(theta, _ANGLE), (phi, _ANGLE), *columns.values()], 4
        ):
            sheet.put(column, Live(formula.replace("@", str(sheet.row))), form)
        sheet.row += 1


def _points(sheet: Sheet, task: Task, method: Method) -> None:
    theta, phi, between = "RADIANS(D@)", "RADIANS(E@)", "RADIANS(E@-D@)"
    columns = {"cos φ": (f"COS({phi})", _FIGURE), "−cos θ": (f"-COS({theta})", _FIGURE)}
    columns["one"] = "1", "0"
    if method.title == EXTREME:
        columns["−(−1)^j"] = "-((-1)^A@)", "0"
        columns["cos(φ − θ)"] = f"COS({between})", _FIGURE
        columns["δ − (−1)^j L"] = "K_1*F@+K_2*G@+K_3+level*I@-J@", _SMALL
    else:
        columns["cos(φ − θ)"] = f"COS({between})", _FIGURE
        columns["residual δ"] = "K_1*F@+K_2*G@+K_3-I@", _SMALL
    columns["side"] = f"SIGN(K_1*SIN({phi})-SIN({between}))", "0"  # the sign of −∂δ/∂φ
    if method.title == LEAST_SQUARES:
        columns["∂δ/∂θ"] = f"K_2*SIN({theta})-SIN({between})", _FIGURE
        columns["∂δ/∂φ"] = f"SIN({between})-K_1*SIN({phi})", _FIGURE
    sheet.row = _FIRST - 3
    sheet.text("The points: K1 cos φ − K2 cos θ + K3 = cos(φ − θ) + δ", 12)
    sheet.headings(["j", "x", "y", "θ (°)", "φ (°)", *columns])
    _table(sheet, task, method.points, columns, movable=True, first=int(method.title != EXTREME))


def _motion(sheet: Sheet, task: Task, side: str = "side") -> None:
    """Add the table that moves the linkage on the branch `side`, and its chart."""
    cos = "COS(RADIANS(D@))"
    # φ = atan2(B, A) ± acos(C / √(A² + B²)), and μ is by the cosine rule, on both sides of the
    # diagonal. At a dead centre either cosine may come out a hair above 1, hence ROUND.
    made = f"DEGREES(ATAN2(F@,G@)+{side}*ACOS(ROUND(H@/SQRT(F@^2+G@^2),14)))"
    cos_mu = f"(coupler^2+rocker^2-ground^2-crank^2+2*ground*crank*{cos})/(2*coupler*rocker)"
    columns = {
        "A": (f"K_1-{cos}", _ANGLE),
        "B": ("-SIN(RADIANS(D@))", _ANGLE),
        "C": (f"K_2*{cos}-K_3", _ANGLE),
        "φ made (°)": (f"IFERROR(MOD({made},360),NA())", _ANGLE),
        "error ε (°)": ("MOD(I@-E@+180,360)-180", _ANGLE),
        "μ (°)": (f"IFERROR(DEGREES(ACOS(ROUND(ABS({cos_mu}),14))),NA())", _ANGLE),
    }
    sheet.text("Moving the linkage: A cos φ + B sin φ = C gives φ (#N/A where it locks)", 12)
    sheet.headings(["step", "x", "y", "θ (°)", "φ wanted (°)", *columns])
    first = sheet.row
    _table(sheet, task, task.grid(_SAMPLES), columns, movable=False)

    x_cells, errors = (Reference(sheet.cells, c, first, c, sheet.row - 1) for c in (2, 10))
    series = Series(errors, x_cells)
    series.marker.symbol, series.smooth = "none", False
    series.graphicalProperties.line = LineProperties(solidFill="A8478A", w=22000)
    chart = ScatterChart()
    chart.series.append(series)
    chart.legend, chart.width, chart.height = None, 17, 10
    chart.x_axis.scaling.min, chart.x_axis.scaling.max = task.x_range
    for axis, title in ((chart.x_axis, "x"), (chart.y_axis, "structural error ε (°)")):
        axis.title, axis.delete, axis.tickLblPos = title, False, "low"
        axis.title.overlay = False
    chart.x_axis.majorGridlines, chart.y_axis.number_format = None, "General"
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="DDDDDD"))
    sheet.cells.add_chart(chart, "F4")
