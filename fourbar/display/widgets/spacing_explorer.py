"""Drag the precision points and watch the error."""

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array, numbers
from fourbar.display import controls
from fourbar.display.charts import curve, level
from fourbar.display.explorer import Explorer
from fourbar.display.scene import Handle, Item, Line, Panel, Scene
from fourbar.display.tables import degrees
from fourbar.display.widgets._shared import first, logarithm_task
from fourbar.spacing import chebyshev_roots
from fourbar.synthesis.precision import precision_synthesis

_APART = 0.02  # the points keep their order, and this much room
#: The start angles on offer, each with the height of its graph of error.
_STARTS = {(100, 60): 0.8, (90, 15): 0.15, (41, -6): 1.0}


class SpacingExplorer(Explorer):
    """Drag three precision points, and watch their product and a real linkage's error.

    The task is log10(x) from 1 to 2, with both ranges 60°. A list offers three pairs of start
    angles, since the best points depend on them.

    Attributes
    ----------
    points : ndarray
        The three values of x, as you left them.

    Examples
    --------
    >>> from fourbar.display import SpacingExplorer
    >>> explorer = SpacingExplorer()
    >>> explorer.place([1.1, 1.5, 1.9])
    >>> explorer.scene.caption[0]
    'Points at x = 1.100, 1.500, 1.900.'
    """

    def __init__(self) -> None:
        self.task = logarithm_task()
        self.points: Array = np.linspace(1, 2, 3)
        self.chebyshev = chebyshev_roots(self.task.x_range, 3)
        names = (f"θ₀ = {theta}°, φ₀ = {phi}°".replace("-", "−") for theta, phi in _STARTS)
        self.starts = controls.choice("start angles", zip(names, _STARTS, strict=True), 0.4)
        even = controls.button("Even spacing", lambda: self.place(np.linspace(1, 2, 3)))
        chebyshev = controls.button("Chebyshev spacing", lambda: self.place(self.chebyshev))
        super().__init__([self.starts, even, chebyshev])

    def place(self, points: ArrayLike) -> None:
        """Put the three points at these x."""
        self.points = numbers(points, "points")
        self.redraw()

    def drag(self, name: str, x: float, y: float) -> None:
        n = int(name.split()[1]) - 1
        fences = [1 - _APART, *self.points, 2 + _APART]
        self.points[n] = np.clip(round(x, 3), fences[n] + _APART, fences[n + 2] - _APART)

    def _panel(self, y: Array, worst: float, limit: float, title: str, y_label: str) -> Panel:
        """Return a curve with the points' handles, between dashed lines at ± its worst."""
        items: list[Item] = [level([1, 2])]
        if worst < limit:
            items += [level([1, 2], at, dashed=True) for at in (-worst, worst)]
        items.append(Line(curve(self.task.grid(), y), "error", 2))
        items += [Handle(f"point {n} ({title})", (x, 0)) for n, x in enumerate(self.points, 1)]
        return Panel(items, (0.96, 2.04), (-limit, limit), "x", y_label, title)

    def draw(self) -> Scene:
        x = self.task.grid()
        design = first(precision_synthesis(self.task.with_starts(*self.starts.value), self.points))
        # The product is largest at an end, which x holds, or where its slope is zero.
        level_at = np.roots(np.polyder(np.poly(self.points))).real
        product = np.prod(np.append(x, level_at)[:, None] - self.points, axis=1)
        worst = abs(product).max()
        height = _STARTS[self.starts.value]
        panels = [
            self._panel(product[: len(x)], worst, 0.08, "the product", "(x − x₁)(x − x₂)(x − x₃)"),
            self._panel(design.error(x), design.max_error, height, "the linkage", "error (°)"),
        ]
        error = f"a largest error of {degrees(design.max_error)}"
        caption = [
            f"Points at x = {', '.join(f'{point:.3f}' for point in self.points)}.",
            f"The product reaches {worst:.5f}. The linkage that starts at {self.starts.label} "
            f"has {'a defect' if design.defects else error}.",
            *design.defects,
        ]
        about = "three points to drag, the product that they fix, and a linkage's structural error"
        return Scene(panels, about, caption, height=300)
