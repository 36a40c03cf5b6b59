"""One motion, watched from the ground and from the crank."""

import numpy as np

from fourbar._checks import Array, number
from fourbar._hints import door
from fourbar.display import controls, shapes
from fourbar.display.explorer import Explorer
from fourbar.display.scene import Dots, Item, Label, Line, Panel, Scene
from fourbar.linkage import Linkage

_LINKAGE, _START = Linkage(4, 2, 4.5, 3), 70


def _seen(turn: float | Array, on_crank: bool) -> Array:
    """Return O, A, B and Q. To ride on the crank is to turn them all back about O."""
    joints = _LINKAGE.joints(_START + turn) @ [1, 1j]
    return shapes.xy(joints * np.exp(-1j * np.radians(turn) * on_crank)[..., None])


@door
class TwoViews(Explorer):
    """Watch one motion from the ground and from the crank, to see what inversion does.

    Parameters
    ----------
    turn : float, default 60
        The crank's turn to open at, in degrees from 0 to 90.

    Examples
    --------
    >>> from fourbar.display import TwoViews
    >>> TwoViews(turn=30)
    <Widget: one motion, seen from the ground and from the crank>
    """

    def __init__(self, turn: float = 60) -> None:
        self.turn = controls.slider("crank's turn (°)", 0, 0, 90)
        self.turn.value = number(turn, "turn")  # or the nearer end of the slider
        super().__init__(play=self.turn)

    def draw(self) -> Scene:
        turn = self.turn.value
        view = shapes.bounds([(-2.6, -4.5), (6.6, 3.8)], margin=0)
        panels = [
            Panel(self._watch(False), title="seen from the ground", **view),
            Panel(self._watch(True), title="seen from the crank", **view),
        ]
        caption = [
            f"Left: the crank has turned {turn:.0f}° counter-clockwise, and B moves about Q.",
            f"Right: the ground has turned {turn:.0f}° clockwise, and B′ moves about A₁.",
        ]
        return Scene(panels, "one motion, seen from the ground and from the crank", caption, 360)

    def _watch(self, on_crank: bool) -> list[Item]:
        turn = self.turn.value
        first, now = _seen(0, on_crank), _seen(turn, on_crank)
        trail = _seen(np.linspace(0, turn, 30), on_crank)[:, 2]
        if on_crank:  # the circle that B keeps to
            circle = shapes.arc(first[1], _LINKAGE.coupler, -90, 25)
        else:
            circle = shapes.arc(first[3], _LINKAGE.rocker, 30, 170)
        items: list[Item] = [
            Line(circle, "ground", 0.8, dashed=True, opacity=0.6),
            Line(first[[0, 3]], "ground", 2, opacity=0.35),
            *shapes.links(first, ghost=True),
            Line(now[[0, 3]], "ground", 3),
            *shapes.pivot(now[0]),
            *shapes.pivot(now[1 if on_crank else 3]),
            *(Line(now[n : n + 2], c, 4) for n, c in enumerate(("crank", "coupler", "rocker"))),
            Line(trail, "error", 2.5),
            Dots(now, hollow=True),
        ]
        names = ("O", "A₁", "B′", "Q′") if on_crank else ("O", "A", "B", "Q")
        items += shapes.names(now, names, (180, 120, 30, 0), gap=12)
        if turn > 10:
            items.append(Label(first[2], "B₁", "ground", 45))
            start, end = (0, -turn) if on_crank else (_START, _START + turn)
            items += shapes.angle_mark(now[0], start, end, f"{turn:.0f}°", radius=36)
        return items
