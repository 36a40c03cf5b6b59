"""The design studio: a formula or a table in, every method compared, and files out."""

from collections.abc import Callable
from functools import lru_cache
from itertools import count
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from fourbar.design import Design
from fourbar.display import controls
from fourbar.display._contest import METHODS, contest
from fourbar.display.design_view import error_panel, mechanism_panel
from fourbar.display.explorer import Explorer
from fourbar.display.figures.project import Entry, budget_panel, methods_panel
from fourbar.display.scene import Label, Panel, Scene
from fourbar.display.tables import degrees, verdict
from fourbar.errors import InputError
from fourbar.files.dxf import save_dxf
from fourbar.files.template import save_template
from fourbar.files.workbook import save_workbook
from fourbar.task import Task

_formula_task = lru_cache(maxsize=8)(Task)
_table_task = lru_cache(maxsize=2)(Task.from_table)
_DECIMALS = [("work it out", ""), ("point", "."), ("comma", ",")]


def _column(text: str) -> str | int | None:
    return int(text) if text.strip().isdecimal() else text.strip() or None


class DesignStudio(Explorer):
    """Which method makes the best linkage for my function, once it is built?

    `design` is the one on show, in millimetres. The buttons save it in `folder`, each time under
    a new name.
    """

    def __init__(self, folder: str | Path = "my_designs") -> None:
        self.folder, self._saved = Path(folder), ""
        self.design: Design | None = None
        self._table: tuple[str, bytes] | None = None
        self.source = controls.choice("y from", ["a formula", "a table"], share=1 / 4)
        self.formula = controls.text_box("y =", "log10(x)", share=0.35)
        self.x_from = controls.number_box("x from", 1, step=0.1, share=0.2)
        self.x_to = controls.number_box("to", 2, step=0.1, share=0.2)
        self.upload = widgets.FileUpload(accept=".csv,.tsv,.txt,.dat,.xlsx", description="Upload")
        self.upload.observe(self._uploaded, "value")
        self.x_column = controls.text_box("x column", "")
        self.y_column = controls.text_box("y column", "")
        self.sheet = controls.text_box("sheet", "")
        self.decimal = controls.choice("decimal mark", _DECIMALS, share=1 / 2)
        self.smoothing = controls.tick_box("smooth measured data")
        self.input_range = controls.number_box("input range (°)", 60, step=5)
        self.output_range = controls.number_box("output range (°)", 60, step=5)
        self.min_transmission = controls.number_box("least μ (°)", 30, step=5)
        self.max_link_ratio = controls.number_box("most link ratio", 6)
        self.longest = controls.slider("longest link (mm)", 150, 50, 400, 5)
        self.tolerance = controls.slider("tolerance (± mm)", 0.1, 0, 0.5, 0.01)
        self.method = controls.choice("show", METHODS[::-1])
        self.travel = controls.slider("travel (%)", 50, 0, 100, share=0.48)
        for box in (self.x_column, self.y_column):
            box.placeholder = "heading or number, if there are several"
        self.sheet.placeholder = "if there are several"
        saves = {"PDF template": ".pdf", "SVG template": ".svg", "DXF": ".dxf", "workbook": ".xlsx"}
        self._table_options = [
            self.smoothing,
            self.x_column,
            self.y_column,
            self.sheet,
            self.decimal,
        ]
        for option in self._table_options:
            option.observe(self.redraw, "value")
        self.upload.layout.margin = "2px 30px 2px 0"
        super().__init__(
            [self.source, self.formula, self.x_from, self.x_to],
            [self.input_range, self.output_range, self.min_transmission, self.max_link_ratio],
            [self.longest, self.tolerance],
            [self.method, controls.player(self.travel)],
            [controls.button(f"Save {text}", self._saver(end)) for text, end in saves.items()],
        )

    def _uploaded(self, _: Any) -> None:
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
            return _formula_task(self.formula.value, (self.x_from.value, self.x_to.value), *ranges)
        top.children = [self.source, self.upload, *self._table_options]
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

    def draw(self) -> Scene:
        self.design, saved, self._saved = None, self._saved, ""
        limits = self.min_transmission.value, self.max_link_ratio.value
        try:
            task = self._task()
            entries = contest(task, *limits, self.longest.value, self.tolerance.value)
        except InputError as error:
            raise InputError(f"{saved} {error}".strip()) from None
        entry = next(each for each in entries if each.method == self.method.value)
        self.design, part = entry.design, self.travel.value / 100
        if entry.design is None:
            top = [
                Panel([Label((0, 0), "No linkage: the reason is below.", "ground", None)]),
                Panel([]),
            ]
        elif entry.band is None:
            top = [mechanism_panel(entry.design, part), error_panel(entry.design, part)]
        else:
            top = [mechanism_panel(entry.design, part), budget_panel(entry, part)]
        caption = [*filter(None, [saved]), *task.hints, *self._words(task, entry)]
        panels = [*top, methods_panel(entries, entry.method)]
        return Scene(
            panels, "a linkage and its errors, above a comparison of methods", caption, 240, 2
        )

    def _words(self, task: Task, entry: Entry) -> list[str]:
        limits = (
            f"Limits: μ at least {self.min_transmission.value:g}°, "
            f"link ratio at most {self.max_link_ratio.value:g}. Lengths are in mm."
        )
        rows = f"{len(task.f.x)} rows read: " if self.source.value == "a table" else ""
        words = [f"{rows}{task}. {limits}"]
        if entry.design is not None:
            words += verdict(entry.design)
        if entry.total < 360:
            in_y = entry.total / abs(task.output_scale)
            words.append(
                f"Once built it can be wrong by {degrees(entry.total)}, or {in_y:.3g} in y."
            )
        return [*words, *entry.remarks]

    def _saver(self, suffix: str) -> Callable[[], None]:
        def save() -> None:
            try:
                self._saved = f"Saved as {self.save(suffix)}."
            except (InputError, OSError) as error:
                self._saved = f"Not saved. {error}"
            self.redraw()

        return save

    def save(self, suffix: str) -> Path:
        """Save the design on show as ".pdf", ".svg", ".dxf" or ".xlsx", and return the path."""
        design = self.design
        if design is None or design.task is None:
            raise InputError("There is no design on show.")
        self.folder.mkdir(parents=True, exist_ok=True)
        names = (self.folder / f"design_{n}{suffix}" for n in count(1))
        path = next(name for name in names if not name.exists())
        if suffix == ".xlsx":
            return save_workbook(design.task, path)
        export = save_dxf if suffix == ".dxf" else save_template
        return export(design, path, ground=design.linkage.ground)
