"""The design studio: a formula or a table in, every method compared, and files out."""

import os
from functools import lru_cache, partial
from itertools import count
from pathlib import Path

import ipywidgets as widgets

from fourbar.design import Design
from fourbar.display import controls
from fourbar.display.charts import note_panel
from fourbar.display.explorer import Explorer, Row, excuse
from fourbar.display.figures.design import error_panel, mechanism_panel
from fourbar.display.figures.project import budget_panel, methods_panel
from fourbar.display.scene import Panel, Range, Scene
from fourbar.display.tables import degrees, verdict
from fourbar.display.widgets._shared import typed_task
from fourbar.errors import InputError
from fourbar.files.dxf import save_dxf
from fourbar.files.template import save_template
from fourbar.files.workbook import save_workbook
from fourbar.synthesis.contest import METHODS, Entry, Freedom, Limits, Workshop, contest
from fourbar.task import Task

_table_task = lru_cache(maxsize=2)(Task.from_table)
_DECIMALS = [("automatic", ""), ("point", "."), ("comma", ",")]
_TYPES = [("any", ""), ("crank-rocker", "crank-rocker"), ("double-crank", "double-crank")]
_STACKS = [("worst case", "worst_case"), ("root sum square", "rss")]
_FILES = {".pdf": "PDF template", ".svg": "SVG template", ".dxf": "DXF", ".xlsx": "workbook"}
_ROW_HEIGHTS = (240, 160)  # pixels: with the controls, they fit a window of 1366 × 768


def _column(text: str) -> str | int | None:
    """Return what a column's box holds: a number, a heading or nothing."""
    return int(text) if text.strip().isdecimal() else text.strip() or None


def _bounds(middle: float, leeway: float, name: str) -> Range | None:
    """Return the bounds on the size of a range that may change by `leeway` either way."""
    if not 0 <= leeway < abs(middle):
        raise InputError(
            f"The ± after the {name} must be at least 0, and less than {abs(middle):g}°."
        )
    return (abs(middle) - leeway, min(abs(middle) + leeway, 360)) if leeway else None


class DesignStudio(Explorer):
    """Find which method makes the best linkage for a function, once it is built.

    Type a formula or upload a table, and eight methods are ranked by their error once built.
    The attribute `design` is the design on show, in millimetres.

    Parameters
    ----------
    folder : str or Path, default "my_designs"
        Where the buttons save the design, each time under a new name. The first save makes it.

    Examples
    --------
    >>> from fourbar.display import DesignStudio
    >>> studio = DesignStudio()
    >>> round(max(studio.design.linkage.lengths))
    150
    """

    def __init__(self, folder: str | Path = "my_designs") -> None:
        if not isinstance(folder, str | os.PathLike):
            raise InputError(f"folder must be a folder's name, not {folder!r:.60}.")
        self.folder = Path(folder).expanduser()
        self._news = ""  # of the last save, for the next caption only
        self.design: Design | None = None
        self._table: tuple[str, bytes] | None = None
        self.method = controls.choice("show", METHODS, share=0.32)
        self.travel = controls.slider("travel (%)", 50, 0, 100)
        saving = [
            controls.button(f"Save {text}", partial(self._save, suffix))
            for suffix, text in _FILES.items()
        ]
        super().__init__(
            self._function_controls(),
            self._range_controls(),
            self._limit_controls(),
            self._workshop_controls(),
            [self.method, *saving],
            play=self.travel,
        )

    def _function_controls(self) -> Row:
        """Return the controls for a formula. Those for a table take their place when needed."""
        self.source = controls.choice("y from", ["a formula", "a table"], share=0.22)
        self.formula = controls.text_box("y =", "log10(x)", share=0.38)
        self.x_from = controls.number_box("x from", 1, step=0.1, share=0.2)
        self.x_to = controls.number_box("to", 2, step=0.1, share=0.2)
        self.upload = widgets.FileUpload(accept=".csv,.tsv,.txt,.dat,.xlsx", description="Upload")
        self.upload.layout.margin = "2px 10px 2px 0"
        self.upload.observe(self._uploaded, "value")
        self.x_column = controls.text_box("x column", "", share=0.28)
        self.y_column = controls.text_box("y column", "", share=0.28)
        self.smoothing = controls.tick_box("smooth measured data")
        self.sheet = controls.text_box("sheet", "", share=1 / 3)
        self.decimal = controls.choice("decimal mark", _DECIMALS)
        self.x_column.placeholder = self.y_column.placeholder = "name or number"
        self.sheet.placeholder = "if there are several"
        self._reading = [self.x_column, self.y_column, self.smoothing, self.sheet, self.decimal]
        for option in self._reading:
            option.observe(self.redraw, "value")
        return [self.source, self.formula, self.x_from, self.x_to]

    def _range_controls(self) -> Row:
        self.input_range = controls.number_box("input range (°)", 60, step=5)
        self.output_range = controls.number_box("output range (°)", 60, step=5, share=0.26)
        self.input_leeway = controls.number_box("±", 0, step=5, share=0.13)
        self.output_leeway = controls.number_box("±", 0, step=5, share=0.13)
        for box in (self.input_leeway, self.output_leeway):
            box.tooltip = "The search may change this range by so many degrees, either way."
        self.either_way = controls.tick_box("rocker either way", share=0.22)
        ranges = [self.input_range, self.input_leeway, self.output_range, self.output_leeway]
        return [*ranges, self.either_way]

    def _limit_controls(self) -> Row:
        self.min_transmission = controls.number_box("least μ (°)", 30, step=5, share=0.2)
        self.max_link_ratio = controls.number_box("largest link ratio", 6)
        self.grashof = controls.choice("type", _TYPES, share=0.24)
        self.stack = controls.choice("add errors as", _STACKS, share=0.31)
        return [self.min_transmission, self.max_link_ratio, self.grashof, self.stack]

    def _workshop_controls(self) -> Row:
        self.longest = controls.number_box("longest link (mm)", 150, step=10, share=1 / 3)
        self.tolerance = controls.number_box("tolerance (± mm)", 0.1, step=0.01, share=1 / 3)
        self.clearance = controls.number_box("pin clearance (mm)", 0, step=0.01, share=1 / 3)
        self.clearance.tooltip = "The radius of each hole minus the radius of its pin."
        return [self.longest, self.tolerance, self.clearance]

    def _uploaded(self, _: object) -> None:
        if self.upload.value:
            file = self.upload.value[0]
            with self.together():
                self._table, self.source.value = (file["name"], bytes(file["content"])), "a table"
                self.x_column.value = self.y_column.value = self.sheet.value = ""
                self.decimal.value = ""

    def _task(self) -> Task:
        """Return the task, and show just the controls that describe it."""
        ranges, top = (self.input_range.value, self.output_range.value), self.children[0]
        if self.source.value == "a formula":
            top.children = [self.source, self.formula, self.x_from, self.x_to]
            return typed_task(self.formula.value, (self.x_from.value, self.x_to.value), *ranges)
        top.children = [self.source, self.upload, *self._reading]
        if self._table is None:
            raise InputError("Press Upload, and choose a CSV, TSV or XLSX file with x and y in it.")
        try:
            return _table_task(
                self._table[1],
                *ranges,
                x=_column(self.x_column.value),
                y=_column(self.y_column.value),
                smoothing=self.smoothing.value,
                sheet=self.sheet.value or None,
                decimal=self.decimal.value or None,
            )
        except InputError as error:
            raise InputError(f"{self._table[0]}: {error}") from None

    def _contest(self) -> tuple[Task, tuple[Entry, ...]]:
        task = self._task()
        grashof = self.grashof.value or None  # a list whose value is None shows blank
        limits = Limits(self.min_transmission.value, self.max_link_ratio.value, grashof)
        workshop = Workshop(
            self.longest.value, self.tolerance.value, self.clearance.value, self.stack.value
        )
        freedom = Freedom(
            _bounds(task.input_range, self.input_leeway.value, "input range"),
            _bounds(task.output_range, self.output_leeway.value, "output range"),
            self.either_way.value,
        )
        return contest(task, limits, workshop, freedom)

    def draw(self) -> Scene:
        self.design, news, self._news = None, self._news, ""
        try:
            task, entries = self._contest()
        except InputError as error:  # a low scene, so that the whole reason is in view
            return excuse("an empty studio", f"{news} {error}".strip(), height=60)
        entry = next(each for each in entries if each.method == self.method.value)
        self.design, part = entry.design, self.travel.value / 100
        if entry.design is None:
            top = [note_panel("No linkage: the reason is below."), Panel([])]
        elif entry.band is None:
            top = [mechanism_panel(entry.design, part), error_panel(entry.design, part)]
        else:
            top = [mechanism_panel(entry.design, part), budget_panel(entry, part)]
        panels = [*top, methods_panel(entries, entry.method)]
        about = "a linkage and its errors, above a comparison of methods"
        caption = [*filter(None, [news]), *task.hints, *self._words(task, entry)]
        return Scene(panels, about, caption, columns=2, row_heights=_ROW_HEIGHTS)

    def _words(self, task: Task, entry: Entry) -> list[str]:
        """Return the caption, with what matters most first: a small window cuts off its end."""
        words = []
        if entry.total < 360:
            in_y = entry.total / abs(task.output_scale)
            words.append(
                f"Once built it can be wrong by {degrees(entry.total)}, or {in_y:.3g} in y. "
                "Lengths are in mm."
            )
        if entry.design is not None:
            words += verdict(entry.design)
        rows = f"{len(task.f.x)} rows read: " if self.source.value == "a table" else ""
        both = " Both directions of the rocker were tried." if self.either_way.value else ""
        asked = (
            f"{rows}{task.title}; ranges {task.input_range:.4g}° and {task.output_range:.4g}°; "
            f"μ at least {self.min_transmission.value:g}°; "
            f"link ratio at most {self.max_link_ratio.value:g}.{both}"
        )
        return [*words, *entry.remarks, asked]

    def _save(self, suffix: str) -> None:
        """Save for a button, which has only the caption to answer in."""
        try:
            self._news = f"Saved as {self.save(suffix)}."
        except (InputError, OSError) as error:
            self._news = f"Not saved. {error}"
        self.redraw()

    def save(self, suffix: str) -> Path:
        """Save the design on show as ".pdf", ".svg", ".dxf" or ".xlsx", and return the path."""
        design = self.design
        if design is None or design.task is None:
            raise InputError("There is no design on show.")
        if suffix not in _FILES:
            raise InputError(f"suffix must be one of {', '.join(_FILES)}, not {suffix!r:.60}.")
        self.folder.mkdir(parents=True, exist_ok=True)
        names = (self.folder / f"design_{n}{suffix}" for n in count(1))
        path = next(name for name in names if not os.path.lexists(name))
        if suffix == ".xlsx":
            return save_workbook(design, path, free=2 - len(design.fixed))
        export = save_dxf if suffix == ".dxf" else save_template
        # At the size on show, for which the errors were found, whichever method made it.
        return export(design, path, ground=design.linkage.ground)
