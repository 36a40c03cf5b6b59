"""Slide precision points together, and watch the error curve flatten."""

import numpy as np

from fourbar.display import controls
from fourbar.display.charts import curve, error_curve
from fourbar.display.explorer import Explorer
from fourbar.display.scene import Dots, Item, Label, Line, Panel, Scene
from fourbar.display.tables import degrees, fixed
from fourbar.display.widgets._shared import first, logarithm_task
from fourbar.spacing import chebyshev_roots
from fourbar.synthesis.precision import precision_synthesis

_MIDDLE = 1.5
_DISTANCES = np.geomspace(0.01, 0.5, 100)
#: For each number of points: the start angles that are fixed, and the height of the graph.
_SETTINGS = {
    3: ({"input_start": 100, "output_start": 60}, 1.0),
    4: ({"input_start": 90}, 0.2),
    5: ({}, 0.05),
}


class MergingExplorer(Explorer):
    """Slide three, four or five precision points together, and watch the error curve flatten.

    The task is log10(x) from 1 to 2, with both ranges 60°.

    Examples
    --------
    >>> from fourbar.display import MergingExplorer
    >>> explorer = MergingExplorer()
    >>> explorer.spread.value = 0
    >>> explorer.scene.caption[0]
    'PPP at x = 1.500, 1.500, 1.500.'
    """

    def __init__(self) -> None:
        self.task = logarithm_task()
        self.count = controls.choice("points", list(_SETTINGS), share=0.25)
        self.spread = controls.slider("spread (%)", 100, 0, 100, 2, share=0.6)
        super().__init__([self.count, self.spread])

    def draw(self) -> Scene:
        count, x = self.count.value, self.task.grid(121)
        starts, height = _SETTINGS[count]
        offsets = chebyshev_roots(self.task.x_range, count) - _MIDDLE
        points = _MIDDLE + offsets * self.spread.value / 100
        design = first(precision_synthesis(self.task, points, **starts))
        error, outwards = np.split(design.error(np.append(x, _MIDDLE + _DISTANCES)), [len(x)])

        whole = [*error_curve(x, error), Dots(curve(points, 0))]
        # Where n points have merged the error grows as the nth power: a line of slope n, here.
        guide = 20 * _DISTANCES[[0, 50, -1]] ** count
        close: list[Item] = [
            Line(curve(_DISTANCES[[0, 50, -1]], guide), "ground", 1, dashed=True),
            Label((_DISTANCES[50], guide[1]), f"slope {count}", "ground", 135),
            Line(curve(_DISTANCES, np.maximum(abs(outwards), 1e-12)), "error", 2),
        ]
        labels = "x − 1.5", "size of the error (°)"
        panels = [
            Panel(whole, self.task.x_range, (-height, height), "x", "structural error (°)"),
            Panel(close, (0.01, 0.5), (1e-9, 10), *labels, x_log=True, y_log=True),
        ]
        pattern = ("-" if self.spread.value else "").join("P" * count)
        near = abs(error[abs(x - _MIDDLE) < 0.101]).max()
        caption = [
            f"{pattern} at x = {', '.join(fixed(point, 3) for point in points)}.",
            f"Largest error {degrees(near)} from x = 1.4 to 1.6, "
            f"and {degrees(design.max_error)} over the whole range.",
            *design.defects,
        ]
        return Scene(panels, "the error as points merge, on plain and on log axes", caption, 300)
