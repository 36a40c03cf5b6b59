"""Step through a construction by inversion, and drag its free choices."""

from collections.abc import Callable
from functools import partial
from itertools import combinations

import numpy as np

from fourbar._checks import number, whole
from fourbar.display import controls
from fourbar.display.charts import note_panel
from fourbar.display.explorer import Explorer
from fourbar.display.figures.construction import sheet, whole_view
from fourbar.display.figures.design import mechanism_panel
from fourbar.display.scene import Handle, Item, Label, Line, Panel, Scene, View
from fourbar.display.shapes import xy
from fourbar.display.tables import verdict
from fourbar.synthesis.construction import Construction, Rule
from fourbar.synthesis.inversion import four_positions, three_positions, two_positions

#: For each number of positions: the construction, with the turns of crank and rocker.
_JOBS: dict[int, Callable[..., Construction]] = {
    2: partial(two_positions, [0, 40], [0, 60]),
    3: partial(three_positions, [0, 25, 45], [0, 45, 75]),
    4: partial(four_positions, [0, 40, 80, 120], [0, 15, 40, 70]),
}
#: The points that are free to choose. With four positions, the mirror fixes B₁.
_FREE = {2: ("Q", "B₁", "A₁"), 3: ("Q", "B₁"), 4: ("Q",)}


class DrawingBoard(Explorer):
    """Step through a construction by inversion, and drag its free choices.

    Parameters
    ----------
    positions : {2, 3, 4}, default 3
        Which of lesson 2's problems to show: the vent, the chair or the valve.
    step : int, optional
        The step to open at, counted from 1. By default, the finished linkage.

    Attributes
    ----------
    construction : Construction
        The one on show. Lengths are in millimetres.

    Examples
    --------
    >>> from fourbar.display import DrawingBoard
    >>> round(DrawingBoard(3).construction.design.linkage.crank, 1)
    83.7
    """

    def __init__(self, positions: int = 3, step: int | None = None) -> None:
        self.positions = whole(positions, "positions", 2, 4)
        ground = 60 if positions == 4 else 100
        self.choices = {"ground": controls.slider("ground OQ", ground, 30, 130)}
        if positions == 4:
            pairs = [(f"{i} and {j}", (i, j)) for i, j in combinations((1, 2, 3, 4), 2)]
            self.choices["pair"] = controls.choice("mirror positions", pairs)
            self.choices["pair"].observe(self._fit_view, "value")  # another pair, another drawing
        else:
            start = 40 if positions == 2 else 250
            self.choices["rocker"] = controls.slider("rocker QB", 50, 10, 120)
            self.choices["output_start"] = controls.slider("rocker start (°)", start, 0, 360)
        if positions == 2:
            self.choices["along"] = controls.slider("A₁ along the bisector", -95, -200, 200)
        self.construction = self._construct()
        self._view: View | None = None  # it keeps still until it is asked to move
        count = len(self.construction.steps)
        self.step = controls.slider("step", number(step or count - 1, "step"), 1, count)
        self.travel = controls.travel()
        fit = controls.button("Fit view", self._fit_view)
        super().__init__([*self.choices.values(), fit], steps=self.step, play=self.travel)

    def _fit_view(self, _: object = None) -> None:
        self._view = None
        self.redraw()

    def _construct(self) -> Construction:
        return _JOBS[self.positions](**{name: each.value for name, each in self.choices.items()})

    def drag(self, name: str, x: float, y: float) -> None:
        at, points = complex(x, y), self.construction.points
        if name == "Q":
            self.choices["ground"].snap(x)
        elif name == "B₁":
            self.choices["rocker"].snap(abs(at - points["Q"]))
            self.choices["output_start"].snap(np.angle(at - points["Q"], deg=True) % 360)
        else:
            strokes = (stroke for step in self.construction.steps for stroke in step.strokes)
            line = next(s for s in strokes if isinstance(s, Rule) and s.role == "bisector")
            way, middle = line.end - line.start, (line.start + line.end) / 2
            # The dot product with the bisector's direction: how far along it the pointer is.
            self.choices["along"].snap(((at - middle) * way.conjugate()).real / abs(way))

    def draw(self) -> Scene:
        self.construction = built = self._construct()
        steps = built.steps[: int(self.step.value)]
        self._view = view = self._view or whole_view(built, margin=0.1)
        drawn = {name: at for step in steps for name, at in step.points.items()}
        low, high = np.transpose([view["x_range"], view["y_range"]])
        items: list[Item] = [
            *sheet(steps, view),
            *(Handle(name, xy(drawn[name])) for name in _FREE[self.positions] if name in drawn),
            Line(low + [(3, 3), (23, 3)], "ink", 2),
            Label(low + (13, 3), "20 mm", size=11, gap=4, pinned=True),
        ]
        board = Panel(items, title=f"step {len(steps)} of {len(built.steps)}", weight=2, **view)
        caption = [f"Step {len(steps)}. {steps[-1].caption}"]
        if built.design:
            result = mechanism_panel(built.design, self.travel.value / 100)
            caption += verdict(built.design)[1:]
        else:
            result = note_panel("No linkage.")
            caption += [built.reason] * (len(steps) < len(built.steps))  # the last step says it
        if any(((xy(at) < low) | (xy(at) > high)).any() for at in drawn.values()):
            caption.append("If a point has left the board, press Fit view.")
        about = f"the construction for {self.positions} positions, and the linkage that it gives"
        return Scene([board, result], about, caption, height=420)
