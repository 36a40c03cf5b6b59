"""Söylemez and Kiper's spreadsheet method, as an Excel workbook with live formulas."""

import io
from pathlib import Path

import openpyxl

from fourbar._checks import whole
from fourbar._functions.interpolation import Tabulated
from fourbar._hints import door
from fourbar.design import Design
from fourbar.design import checked as checked_design
from fourbar.errors import InputError
from fourbar.files._excel import INPUT, TARGET, VARY, Sheet
from fourbar.files._method_sheet import EXTREME, LEAST_SQUARES, PRECISION, Method, add_design_sheet
from fourbar.files._saving import destination, one_line, write
from fourbar.solutions import Solutions
from fourbar.spacing import chebyshev_extrema, chebyshev_roots
from fourbar.synthesis.extreme_point import extreme_point_synthesis
from fourbar.synthesis.least_squares import least_squares_synthesis
from fourbar.synthesis.precision import precision_synthesis
from fourbar.synthesis.starts import Start, starts_for
from fourbar.task import Task, checked

_ANY_START = 60.0, 45.0  # for a method that has no solution to start near
_GUIDE = """\
1. If the cells are empty, press Enable Editing: nothing is worked out until you do.
2. Go to a method's sheet. Type new start angles, and watch Δ and the error chart.
3. Open Solver (in Excel: Data, once the add-in is switched on; in LibreOffice: Tools).
4. Minimise the orange cell by changing the blue ones, with a non-linear method (GRG, in Excel).
5. Δ must end close to zero. Then check the branch, the largest error and the transmission angle.
6. Solver finds one solution near its first guess. Start elsewhere to find the others."""


@door
def save_workbook(
    task: Task | Design,
    path: str | Path,
    *,
    input_start: Start = None,
    output_start: Start = None,
    free: int = 2,
    points: int = 11,
    overwrite: bool = False,
) -> Path:
    """Write an Excel workbook that does three methods of synthesis with live formulas.

    It has a sheet each for precision points, least squares and extreme points, set up for Solver.

    Parameters
    ----------
    task : Task or Design
        What to generate. A design adds a sheet with its own lengths, start angles and error,
        and the workbook opens there.
    path : str or Path
        The file, ending in .xlsx.
    input_start, output_start : float or "free", optional
        Solver's first guesses, in degrees. By default they are the design's, or the task's. One
        that is "free", or that the task does not have, is that of each method's best solution,
        to the nearest 5°.
    free : {2, 1, 0}, default 2
        How many start angles Solver varies. With 1 it is the input's, unless the output's is
        "free" or the task states only the input's. With 0 the sheets solve for the angles as they
        stand. There are 3 + `free` precision points and 4 + `free` extreme points.
    points : int, default 11
        The number of points for least squares, from 6 to 1001.
    overwrite : bool, default False
        Whether to replace a file that is already there.

    Returns
    -------
    Path
        The file that was written.

    Examples
    --------
    >>> import tempfile, openpyxl, fourbar as fb
    >>> task = fb.Task("log10(x)", (1, 2), 60, 60)
    >>> design = fb.precision_synthesis(task, 3, input_start=90, output_start=15)[0]
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     openpyxl.load_workbook(fb.save_workbook(design, f"{folder}/log.xlsx")).sheetnames
    ['Read me', 'Design', 'Precision points', 'Least squares', 'Extreme points']
    """
    design = None
    if isinstance(task, Design | list):
        design = checked_design(task)
        if design.task is None:
            raise InputError(
                "A workbook needs a function of x, and this design has only positions."
            )
        task = design.task
        input_start = design.input_start if input_start is None else input_start
        output_start = design.output_start if output_start is None else output_start
    guessed = checked(task).with_starts(*starts_for(task, input_start, output_start)[:2])
    target = destination(path, ".xlsx")
    free, points = whole(free, "free", 0, 2), whole(points, "points", 6, 1001)
    input_stated = task.input_start is not None and input_start != "free"
    output_open = output_start == "free" or input_stated and task.output_start is None
    varied = range(1, 2) if free == 1 and output_open else range(free)
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    _guide(Sheet(book, "Read me"), task)
    if design is not None:
        add_design_sheet(book, design, task)
        book.active = 1
        book.worksheets[0].sheet_view.tabSelected = False
    for title, x in (
        (PRECISION, chebyshev_roots(task.x_range, 3 + free)),
        (LEAST_SQUARES, task.grid(points)),
        (EXTREME, chebyshev_extrema(task.x_range, 4 + free)),
    ):
        Method(title, x, _starts(guessed, title, points), varied).add_to(book, task)
    book.calculation.fullCalcOnLoad = True
    buffer = io.BytesIO()
    book.save(buffer)
    return write(target, buffer.getvalue(), overwrite)


def _starts(task: Task, title: str, points: int) -> list[float]:
    """Return the task's start angles, with any that it lacks taken from near a solution."""
    stated = task.input_start, task.output_start
    if None not in stated:
        found = Solutions()
    elif title == PRECISION:
        found = precision_synthesis(task, 3 + stated.count(None))
    elif title == LEAST_SQUARES:
        found = least_squares_synthesis(task, points)
    else:
        found = extreme_point_synthesis(task)
    near = (found[0].input_start, found[0].output_start) if found else _ANY_START
    return [5.0 * round(a / 5) if b is None else b for a, b in zip(near, stated, strict=True)]


def _guide(sheet: Sheet, task: Task) -> None:
    sheet.text("Four-bar function generation with Solver", 14)
    sheet.text(
        "The method: E. Söylemez and G. Kiper, Four-Bar Function Generation Using Excel Solver."
    )
    sheet.text("The task", 12)
    names = task.f.names if isinstance(task.f, Tabulated) else ("x", task.formula.name)
    for axis, name in zip("xy", names, strict=True):
        sheet.put(2, one_line(name))
        sheet.text(f"{axis} is")
    sheet.text(
        "Angles are in degrees, counter-clockwise from the line from crank pivot to rocker pivot."
    )
    sheet.text("For another function or interval, save a new workbook.")
    sheet.text("How to use it", 12)
    for line in _GUIDE.splitlines():
        sheet.text(line)
    sheet.text("Colours", 12)
    for fill, meaning in (
        (TARGET, "Solver minimises this"),
        (VARY, "Solver varies this"),
        (INPUT, "You may change this"),
    ):
        sheet.put(1, meaning, fill=fill)
        sheet.row += 1
