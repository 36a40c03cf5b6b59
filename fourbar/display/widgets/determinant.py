"""Slide a start angle until four equations agree."""

from functools import lru_cache

import numpy as np

from fourbar._checks import Array
from fourbar.display import controls
from fourbar.display.charts import curve, error_curve, level
from fourbar.display.explorer import Explorer
from fourbar.display.scene import Dots, Handle, Item, Label, Line, Panel, Scene
from fourbar.display.tables import fixed, verdict
from fourbar.linkage import wrap
from fourbar.spacing import chebyshev_roots
from fourbar.synthesis.equation import system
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

    def _equations(self, input_start: Array, x: Array) -> tuple[Array, Array]:
        theta = input_start[..., None] + self.task.input_turn(x)
        return system(theta, self.output_start.value + self.task.output_turn(x))

    def draw(self) -> Scene:
        now, x = self.input_start.value, self.task.grid(91)
        angles = np.append(np.linspace(0, 180, 91), now)
        matrices, rights = self._equations(angles, self.points)
        # Four equations in three unknowns agree only if M, their matrix with its right side, is
        # singular. δ is by how much the K of the first three miss the equation at another x.
        determinants = 1000 * np.linalg.det(np.dstack([matrices, rights]))
        k = np.linalg.lstsq(matrices[-1, :3], rights[-1, :3])[0]
        matrix, right = self._equations(np.array(now), np.append(x, self.points[3]))
        residual = 1000 * (matrix @ k - right)

        left: list[Item] = [
            level([0, 180]),
            Line(curve(angles[:-1], determinants[:-1]), "crank", 2),
            Handle("input start", (now, determinants[-1])),
        ]
        fourth = (self.points[3], float(np.clip(residual[-1], -29, 29)))
        right_side: list[Item] = [
            *error_curve(x, residual[:-1]),
            Line([(fourth[0], 0), fourth], "ink", 1, dashed=True),
            Dots(curve(self.points[:3], 0)),
            Dots([fourth], hollow=True),
            Label(fourth, "point 4", towards=180),
        ]
        limits, about = (-4, 9), "the linkage through points 1, 2, 3"
        panels = [
            Panel(left, (0, 180), limits, "input start θ₀ (°)", "det M × 1000", "the determinant"),
            Panel(right_side, self.task.x_range, (-30, 30), "x", "residual δ × 1000", about),
        ]
        figures = (
            f"det M = {fixed(determinants[-1] / 1000, 6)}. "
            f"The fourth equation fails by δ = {fixed(residual[-1] / 1000, 5)}."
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
