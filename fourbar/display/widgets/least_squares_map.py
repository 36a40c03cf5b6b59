"""Roam the sum of squared residuals over both start angles."""

from functools import cache

import numpy as np
from matplotlib.colors import to_rgb

from fourbar.display import controls
from fourbar.display.charts import starts_panel
from fourbar.display.explorer import Explorer
from fourbar.display.figures.design import error_panel
from fourbar.display.scene import COLOURS, Area, Handle, Item, Picture, Scene
from fourbar.display.tables import verdict
from fourbar.display.widgets._shared import first
from fourbar.synthesis.landscapes import least_sums, valley_floor
from fourbar.synthesis.least_squares import least_squares_synthesis
from fourbar.task import Task

_TASK = Task("exp(x)", (0, 1), input_range=120, output_range=100)
#: Each shade of the map, by its name in the key: the sum that it lies below, and its opacity.
_BANDS = {"S < 1e-3": (1e-3, 0.15), "2e-4": (2e-4, 0.35), "4e-5": (4e-5, 0.65), "8e-6": (8e-6, 1)}


@cache
def _valleys() -> list[Item]:
    """Return the map of the sum, and its key."""
    centres = (np.arange(300) + 0.5) * 0.6
    sums = least_sums(_TASK, *np.meshgrid(centres, centres))
    pixels = np.zeros((*sums.shape, 4))
    pixels[..., :3] = to_rgb(COLOURS["sky"][0])
    for level, opacity in _BANDS.values():
        pixels[sums < level, 3] = opacity
    key = [Area([(0, 0)] * 3, "sky", opacity, name) for name, (_, opacity) in _BANDS.items()]
    return [Picture((255 * pixels).astype(np.uint8), (0, 180, 0, 180)), *key]


class LeastSquaresMap(Explorer):
    """Move over a map of the sum of squared residuals, beside the error at each place.

    The task is exp(x) from 0 to 1 at eleven points, with ranges of 120° and 100°.

    Examples
    --------
    >>> from fourbar.display import LeastSquaresMap
    >>> explorer = LeastSquaresMap()
    >>> explorer.roll()
    >>> round(explorer.input_start.value, 1), round(explorer.output_start.value, 1)
    (29.3, 19.5)
    """

    def __init__(self) -> None:
        self.input_start = controls.slider("input start (°)", 60, 0, 180, step=0.01)
        self.output_start = controls.slider("output start (°)", 45, 0, 180, step=0.01)
        self.dragged = [self.input_start, self.output_start]
        super().__init__(self.dragged, [controls.button("Roll downhill", self.roll)])

    def roll(self) -> None:
        """Move the start angles to the bottom of the valley that they are in."""
        bottom = valley_floor(_TASK, np.array([self.input_start.value, self.output_start.value]))
        with self.together():
            self.drag("", *(bottom % 180).tolist())

    def draw(self) -> Scene:
        theta, phi = self.input_start.value, self.output_start.value
        design = first(least_squares_synthesis(_TASK, input_start=theta, output_start=phi))
        valley = starts_panel([*_valleys(), Handle("start angles", (theta, phi))])
        figures = verdict(design)[: 1 + design.can_travel]  # without the defects and remarks
        caption = [*design.notes, *figures, *design.defects]
        panels = [valley, error_panel(design)]
        about = "a map of the sum of squared residuals over both start angles"
        return Scene(panels, about + ", and one linkage's error", caption, height=360)
