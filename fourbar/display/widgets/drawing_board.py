"""Step through a construction by inversion, and drag its free choices."""

from itertools import combinations
from typing import Any

import numpy as np

from fourbar._checks import whole
from fourbar.display import controls
from fourbar.display.explorer import Explorer
from fourbar.display.figures.construction import sheet, whole_view, xy
from fourbar.display.figures.design import mechanism_panel
from fourbar.display.scene import Handle, Item, Label, Line, Panel, Scene, View
from fourbar.display.tables import verdict
from fourbar.synthesis.construction import Construction, Rule
from fourbar.synthesis.inversion import four_positions, three_positions, two_positions

#: For each number of positions: the turns of crank and rocker, and the first choices.
_JOBS = {
    2: (([0, 40], [0, 60]), {"ground": 100, "rocker": 50, "output_start": 40, "along": -95}),
    3: (([0, 25, 45], [0, 45, 75]), {"ground": 100, "rocker": 50, "output_start": 250}),
    4: (([0, 40, 80, 120], [0, 15, 40, 70]), {"ground": 60}),
}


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
        self._turns, first = _JOBS[self.positions]
        limits = {
            "ground": ("ground OQ", 30, 130),
            "rocker": ("rocker QB", 10, 120),
            "output_start": ("rocker start (°)", 0, 360),
            "along": ("A₁ along the bisector", -200, 200),
        }
        self.choices = {
            name: controls.slider(limits[name][0], value, *limits[name][1:])
            for name, value in first.items()
        }
        if self.positions == 4:
            pairs = [(f"{i} and {j}", (i, j)) for i, j in combinations((1, 2, 3, 4), 2)]
            self.choices["pair"] = controls.choice("mirror positions", pairs)
        self.construction = self._construct()
        self._view: View | None = None  # it keeps still until it is asked to move
        self._pair = self._chosen_pair()
        count = len(self.construction.steps)
        self.step = controls.slider("step", step or count - 1, 1, count)
        self.travel = controls.travel()
        fit = controls.button("Fit view", self._fit_view)
        super().__init__([*self.choices.values(), fit], steps=self.step, play=self.travel)

    def _chosen_pair(self) -> Any:
        return self.choices["pair"].value if self.positions == 4 else None

    def _fit_view(self) -> None:
        self._view = None
        self.redraw()

    def _construct(self) -> Construction:
        given = {name: control.value for name, control in self.choices.items()}
        if self.positions == 4:
            return four_positions(*self._turns, **given)
        return (two_positions if self.positions == 2 else three_positions)(*self._turns, **given)

    def drag(self, name: str, x: float, y: float) -> None:
        at, points = complex(x, y), self.construction.points
        if name == "Q":
            self.choices["ground"].value = round(x)
        elif name == "B₁":
            self.choices["rocker"].value = round(abs(at - points["Q"]))
            self.choices["output_start"].value = round(np.angle(at - points["Q"], deg=True) % 360)
        else:
            strokes = (stroke for step in self.construction.steps for stroke in step.strokes)
            line = next(s for s in strokes if isinstance(s, Rule) and s.role == "bisector")
            way, middle = line.end - line.start, (line.start + line.end) / 2
            self.choices["along"].value = round(((at - middle) * way.conjugate()).real / abs(way))

    def draw(self) -> Scene:
        self.construction = built = self._construct()
        steps = built.steps[: int(self.step.value)]
        if self._view is None or self._pair != self._chosen_pair():  # another pair, another drawing
            self._view, self._pair = whole_view(built, margin=0.1), self._chosen_pair()
        view = self._view
        drawn = {name: at for step in steps for name, at in step.points.items()}
        free = {2: ("Q", "B₁", "A₁"), 3: ("Q", "B₁"), 4: ("Q",)}[self.positions]
        corner = np.array([view["x_range"][0], view["y_range"][0]]) + 3
        items: list[Item] = [
            *sheet(steps, view),
            *(Handle(name, xy(drawn[name])) for name in free if name in drawn),
            Line([corner, corner + (20, 0)], "ink", 2),
            Label(corner + (10, 0), "20 mm", size=11, gap=4, pinned=True),
        ]
        board = Panel(items, title=f"step {len(steps)} of {len(built.steps)}", weight=2, **view)
        caption = [f"Step {len(steps)}. {steps[-1].caption}"]
        if built.design:
            result = mechanism_panel(built.design, self.travel.value / 100)
            caption += verdict(built.design)[1:]
        else:
            note = Label((0, 0), "No linkage.", "ground", None)
            result = Panel([note])
            caption += [built.reason] * (len(steps) < len(built.steps))
        low, high = np.transpose([view["x_range"], view["y_range"]])
        if any(((xy(at) < low) | (xy(at) > high)).any() for at in drawn.values()):
            caption.append("If a point has left the board, press Fit view.")
        about = f"the construction for {self.positions} positions, and the linkage that it gives"
        return Scene([board, result], about, caption, height=420)
