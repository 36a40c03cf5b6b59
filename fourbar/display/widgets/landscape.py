"""Drop a guess on the map of R, and see which five-point linkage it leads to."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from fourbar.display import controls
from fourbar.display.charts import note_panel
from fourbar.display.explorer import Explorer
from fourbar.display.figures.exact import PATH, halfway, heights, landscape_panel
from fourbar.display.scene import Dots, Handle, Item, Label, Line, Panel, Picture, Scene
from fourbar.display.tables import verdict
from fourbar.linkage import wrap
from fourbar.solutions import Solutions
from fourbar.spacing import chebyshev_roots
from fourbar.synthesis.landscapes import five_point_misses, newton_path
from fourbar.synthesis.precision import precision_synthesis
from fourbar.task import Task

_FUNCTIONS = [
    ("x^1.5, from 0 to 1", ("x^1.5", (0, 1), 90, 90)),
    ("log10(x), from 1 to 10", ("log10(x)", (1, 10), 90, 60)),
    ("x^2, from 0 to 1", ("x^2", (0, 1), 100, 100)),
]


@cache
def _prepared(arguments: tuple) -> tuple[Callable, Picture, Solutions, list[Panel]]:
    """Return a task's misses δ₂ + iδ₄, the map of their size R, and its linkages, drawn too."""
    task = Task(*arguments)
    x = chebyshev_roots(task.x_range, 5)
    misses = partial(five_point_misses, task.input_turn(x), task.output_turn(x))
    solutions = precision_synthesis(task, x)
    drawings = [halfway(design, f"linkage {n}") for n, design in enumerate(solutions)]
    return misses, heights(lambda theta, phi: abs(misses(theta, phi))), solutions, drawings


class LandscapeExplorer(Explorer):
    """Drag a guess for both start angles, and see which five-point linkage a solver finds.

    Attributes
    ----------
    reached : int or None
        The number of that solution, or None if the solver finds none.

    Examples
    --------
    >>> from fourbar.display import LandscapeExplorer
    >>> explorer = LandscapeExplorer()
    >>> explorer.input_guess.value, explorer.output_guess.value = 120, 80
    >>> explorer.reached
    0
    """

    def __init__(self) -> None:
        self.function = controls.choice("y =", _FUNCTIONS, share=0.4)
        self.reveal = controls.tick_box("mark every solution")
        self.input_guess = controls.slider("guess for θ₀ (°)", 60, 0, 180)
        self.output_guess = controls.slider("guess for φ₀ (°)", 30, 0, 180)
        self.dragged = [self.input_guess, self.output_guess]
        super().__init__([self.function, self.reveal], self.dragged)

    def draw(self) -> Scene:
        misses, picture, solutions, drawings = _prepared(self.function.value)
        guess = np.array([self.input_guess.value, self.output_guess.value])
        path, left_over = newton_path(misses, guess)
        starts = np.array([(design.input_start, design.output_start) for design in solutions])
        # Within 0.1° of a solution in both angles. Doubled, since half a turn more is the same.
        arrived = np.flatnonzero(abs(wrap(2 * (starts - path[-1]))).max(axis=1) < 0.2)
        self.reached = int(arrived[0]) if len(arrived) else None

        # The landscape repeats every half turn, so a path that leaves one edge enters at another.
        tiles = np.unique(path // 180, axis=0)
        items: list[Item] = [Line(path - 180 * tile, PATH, 2) for tile in tiles]
        items.append(Dots(path[1:] % 180, PATH, 2.5))
        for n in range(len(starts)) if self.reveal.value else arrived:
            items.append(Dots([starts[n] % 180], "ink", 3.5))
            items.append(Label(starts[n] % 180, f"linkage {n}", "ink", 135))
        items.append(Handle("the guess", guess))

        place = "θ₀ = {:.1f}°, φ₀ = {:.1f}°".format(*(path[-1] % 180))
        if self.reached is not None:
            drawing, design = drawings[self.reached], solutions[self.reached]
            caption = [f"R = 0 at {place}: linkage {self.reached}.", *verdict(design)]
        else:
            drawing = note_panel("no linkage from this guess")
            why = "but a link there is infinitely long" if left_over < 1e-6 else "which is not zero"
            caption = [f"The solver stops at {place}, with R = {left_over:.4f}, {why}."]
        description = "a solver's path over the map of R, and the linkage that it finds"
        return Scene([landscape_panel(picture, items), drawing], description, caption, height=370)
