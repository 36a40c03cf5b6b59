"""Slide a start angle until four equations agree."""

from functools import lru_cache

import numpy as np

from fourbar.display import controls, shapes
from fourbar.display.charts import curve, error_curve, level
from fourbar.display.explorer import Explorer
from fourbar.display.scene import Dots, Handle, Item, Line, Panel, Scene
from fourbar.display.tables import fixed, verdict
from fourbar.linkage import wrap
from fourbar.spacing import chebyshev_roots
from fourbar.synthesis.landscapes import four_point_determinants, three_point_residuals
from fourbar.synthesis.precision import precision_synthesis
from fourbar.task import Task

_NEAR = 1  # degrees from a zero that count as finding it: a pixel of dragging is most of one
_four_points = lru_cache(maxsize=256)(precision_synthesis)  # a drag asks for the same again


class DeterminantExplorer(Explorer):
    """Slide the input start until the determinant is zero, and four points fit one linkage.

    The task is log10(x) from 1 to 10, with ranges of 90° and 60°.

    Examples
    --------
    >>> from fourbar.display import DeterminantExplorer
    >>> DeterminantExplorer().scene.caption[0]
    'det M = 0.001809. The fourth equation fails by δ = 0.01194.'
    """

    def __init__(self) -> None:
        self.task = Task("log10(x)", (1, 10), input_range=90, output_range=60)
        self.points = chebyshev_roots(self.task.x_range, 4)
        self.input_start = controls.slider("input start θ₀ (°)", 15, 0, 180, 0.5)
        self.output_start = controls.slider("output start φ₀ (°)", 110, 104, 120, 0.5)
        self.dragged = [self.input_start]
        super().__init__([self.input_start, self.output_start])

    def draw(self) -> Scene:
        now, phi, x = self.input_start.value, self.output_start.value, self.task.grid(91)
        angles, places = np.append(np.linspace(0, 180, 91), now), np.append(self.points, x)
        p, q = self.task.input_turn(places), self.task.output_turn(places)  # the four points first
        determinants = 1000 * four_point_determinants(p[:4], q[:4], angles, phi)
        residuals = 1000 * three_point_residuals(now + p, phi + q)

        left: list[Item] = [
            level([0, 180]),
            Line(curve(angles[:-1], determinants[:-1]), "crank", 2),
            Handle("input start", (now, determinants[-1])),
        ]
        fourth = (self.points[3], float(np.clip(residuals[3], -29, 29)))
        right_side: list[Item] = [
            *error_curve(x, residuals[4:]),
            Line([(fourth[0], 0), fourth], "ink", 1, dashed=True),
            Dots(curve(self.points[:3], 0)),
            *shapes.tagged(Dots(fourth, hollow=True), "point 4", 180),
        ]
        limits, about = (-4, 9), "the linkage through points 1, 2, 3"
        panels = [
            Panel(left, (0, 180), limits, "input start θ₀ (°)", "det M × 1000", "the determinant"),
            Panel(right_side, self.task.x_range, (-30, 30), "x", "residual δ × 1000", about),
        ]
        figures = (
            f"det M = {fixed(determinants[-1] / 1000, 6)}. "
            f"The fourth equation fails by δ = {fixed(residuals[3] / 1000, 5)}."
        )
        description = "the determinant against the input start, and the residual against x"
        return Scene(panels, description, [figures, *self._finding()], height=300)

    def _finding(self) -> list[str]:
        solutions = _four_points(self.task, 4, output_start=self.output_start.value)
        if not solutions:
            return ["The curve never reaches zero: this output start has no four-point linkage."]
        found = "You are within a degree of a zero. Solved exactly, it is:"
        for design in solutions:
            # Doubled, since half a turn more is the same zero.
            if abs(wrap(2 * (design.input_start - self.input_start.value))) <= 2 * _NEAR:
                return [found, *verdict(design)]
        return ["Slide θ₀, or drag the yellow dot, until det M is zero."]
