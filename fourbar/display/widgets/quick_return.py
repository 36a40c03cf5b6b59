"""A crank-rocker driven by a motor, and its rocker's angle against time."""

import numpy as np

from fourbar.design import Design
from fourbar.display import controls, shapes
from fourbar.display._given import linkage_of
from fourbar.display.charts import band, curve
from fourbar.display.explorer import Explorer
from fourbar.display.scene import Dots, Item, Line, Panel, Scene
from fourbar.errors import InputError
from fourbar.linkage import Linkage

_EXAMPLE = Linkage(100, 35, 85, 95)


class QuickReturn(Explorer):
    """A crank-rocker at a steady speed, and the time that each of its strokes takes.

    Parameters
    ----------
    linkage : Linkage or Design, optional
        A crank-rocker. The default is lesson 14's first.

    Examples
    --------
    >>> from fourbar.display import QuickReturn
    >>> QuickReturn()
    <Widget: a crank-rocker driven at a steady speed, and its rocker's angle against time>
    """

    def __init__(self, linkage: Linkage | Design = _EXAMPLE) -> None:
        self.linkage = linkage_of(linkage)
        if (kind := self.linkage.grashof) != "crank-rocker":
            raise InputError(f"QuickReturn shows a Linkage that is a crank-rocker, not a {kind}.")
        self.time = controls.slider("time (% of a turn)", 20, 0, 100)
        self.way = controls.choice("motor", [("counter-clockwise", 1), ("clockwise", -1)], 0.3)
        super().__init__([self.way], play=self.time)

    def draw(self) -> Scene:
        linkage, way = self.linkage, self.way.value
        joints = linkage.joints(np.linspace(0, 360, 91))
        (start, _), (folded, _) = linkage.limit_positions  # the rocker starts furthest to the right
        leftwards = (way * (folded - start)) % 360 / 3.6  # 3.6° is 1% of a turn
        time = np.linspace(0, 100, 101)
        phi = linkage.output_angle(start + way * 3.6 * time)
        now = start + way * 3.6 * self.time.value
        low, high = phi.min() - 5, phi.max() + 5
        machine: list[Item] = [
            Line(joints[:, 1], "crank", 1),
            Line(joints[:, 2], "rocker", 1),
            Line(shapes.arc((0, 0), 1.2 * linkage.crank, now, now + way * 45), arrow=True),
            *shapes.links(linkage.joints(now)),
        ]
        graph: list[Item] = [
            band([0, leftwards], low, high, "ink", 0.15, "moving left"),
            Line(curve(time, phi), "rocker", 2),
            Dots([self.time.value, linkage.output_angle(now)], "rocker", 5),
        ]
        panels = [
            Panel(machine, **shapes.bounds(joints, margin=0.09)),
            Panel(graph, (0, 100), (low, high), "time (% of a turn)", "rocker angle φ (°)"),
        ]
        shares = f"left for {leftwards:.0f}% of each turn, and right for {100 - leftwards:.0f}%"
        about = "a crank-rocker driven at a steady speed, and its rocker's angle against time"
        return Scene(panels, about, [f"The rocker moves {shares}."], height=290)
