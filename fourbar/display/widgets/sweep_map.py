"""Pick a cell of the map of start angles, and see its linkage move."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from fourbar.display import controls
from fourbar.display.charts import note_panel
from fourbar.display.explorer import Explorer
from fourbar.display.figures.constrained import ERRORS, key_panel, map_panel, map_picture
from fourbar.display.figures.design import mechanism_panel
from fourbar.display.scene import Dots, Handle, Item, Picture, Range, Scene
from fourbar.display.tables import degrees, verdict
from fourbar.synthesis.sweep import Sweep, sweep
from fourbar.task import Task, checked

_STEP, _LAST = 2, 178


@lru_cache(maxsize=4)
def _limited(cells: Sweep, limits: Range, scale: Range) -> tuple[Sweep, Picture]:
    """Return the sweep under other limits, and its map. The linkages stay the same."""
    cells = replace(cells, limits=limits)
    return cells, map_picture(cells, cells.max_error, scale, cells.feasible)


def _nearest(start: float | None, otherwise: float) -> float:
    """Return the start angle of the nearest cell. Half a turn further is the same linkage."""
    return otherwise if start is None else _STEP * round(start / _STEP) % 180


class SweepMap(Explorer):
    """Show the linkage behind each cell of a sweep, and the cells that the limits leave.

    The attribute `design` is the design on show.

    Parameters
    ----------
    task : Task, optional
        What to generate. By default it is lesson 12's square root. The map tries every pair of
        start angles: any that the task states only choose the cell to open at.

    Examples
    --------
    >>> from fourbar.display import SweepMap
    >>> widget = SweepMap()
    >>> widget.go_to_best()
    >>> round(widget.design.max_error, 3)
    0.142
    """

    def __init__(self, task: Task | None = None) -> None:
        task = checked(Task("sqrt(x)", (1, 3), 120, 60) if task is None else task)
        self._cells = sweep(task.with_starts(None, None))
        stated = (task.input_start, task.output_start) != (None, None)
        self._notes = ["The map tries every pair of start angles, not only the task's."] * stated
        # The colours span two powers of ten, from the one below the least error.
        least = float(self._cells.max_error[self._cells.feasible].min(initial=1))
        shift = 10 ** np.floor(np.log10(max(least, 1e-4) / ERRORS[0]))
        self._scale = (ERRORS[0] * shift, ERRORS[1] * shift)
        theta, phi = _nearest(task.input_start, 32), _nearest(task.output_start, 28)
        self.input_start = controls.slider("input start (°)", theta, 0, _LAST, _STEP)
        self.output_start = controls.slider("output start (°)", phi, 0, _LAST, _STEP)
        self.min_transmission = controls.slider("least μ allowed (°)", 25, 0, 80)
        self.max_link_ratio = controls.slider("link ratio allowed", 12, 1.5, 30, 0.5)
        self.travel = controls.travel()
        self.dragged = [self.input_start, self.output_start]
        limits = [self.min_transmission, self.max_link_ratio]
        best = controls.button("Go to the best cell", self.go_to_best)
        super().__init__(self.dragged, limits, [best], play=self.travel)

    def _map(self) -> tuple[Sweep, Picture]:
        limits = (self.min_transmission.value, self.max_link_ratio.value)
        return _limited(self._cells, limits, self._scale)

    def go_to_best(self) -> None:
        """Pick the feasible cell with the least error, if there is one."""
        cells = self._map()[0]
        if cells.feasible.any():
            with self.together():
                self.drag("cell", *cells.best_starts)

    def draw(self) -> Scene:
        cells, picture = self._map()
        starts = (self.input_start.value, self.output_start.value)
        marks: list[Item] = [Dots([starts], radius=7), Handle("cell", starts)]
        summary = "No cell keeps both limits."
        if cells.feasible.any():
            marks.insert(0, Dots([cells.best_starts], radius=4, hollow=True))
            summary = (
                f"{cells.feasible.sum()} of {cells.feasible.size} cells keep both limits. The best "
                f"of them (the ring) has an error of {degrees(cells.best.max_error)}."
            )
        solutions = cells.at(*starts)
        self.design = solutions[0] if solutions else None
        if self.design is None:
            linkage = note_panel("No linkage for this cell")
            words = [solutions.reason]
        else:
            linkage = mechanism_panel(self.design, self.travel.value / 100)
            faults = " and ".join(cells.faults(self.design))
            standing = f"is ruled out: {faults}" if faults else "keeps both limits"
            words = [f"This cell {standing}.", *verdict(self.design)]
        key = key_panel(self._scale, "largest error (°)", 0.29)
        panels = [replace(map_panel(picture, marks), weight=1.2), key, linkage]
        about = "a map of error over the start angles, beside the linkage of the chosen cell"
        return Scene(panels, about, [summary, *words, *self._notes])
