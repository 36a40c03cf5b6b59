"""A car seen from above, facing +y, with its left kingpin at the origin. Angles are in degrees."""

import numpy as np

from fourbar._steering import Steering
from fourbar.display import shapes
from fourbar.display.scene import Area, Dots, Item, Label, Line, Panel, Point, Scene


class Car(Steering):
    """A steering linkage, with the parts of its drawing."""

    @property
    def tyre(self) -> float:
        """The width of a wheel, which is a quarter of its diameter."""
        return 0.1 * self.track

    def wheel(self, pivot: Point, turn: float, side: int) -> list[Item]:
        """Return a wheel on its stub axle, to the left (−1) or the right (+1) of its pivot."""
        corners = np.array([0.5 - 2j, 0.5 + 2j, -0.5 + 2j, -0.5 - 2j]) + 1.1 * side
        corners *= self.tyre * np.exp(1j * np.radians(turn))
        outline = np.add(pivot, shapes.xy(corners))
        return [Line([pivot, outline.mean(axis=0)], "ground", 2), Area(outline, "ink", 0.4)]

    def front(self, inner: float, outer: float) -> list[Item]:
        """Return both front wheels."""
        return [*self.wheel((0, 0), inner, -1), *self.wheel((self.track, 0), outer, 1)]

    def body(self, inner: float, outer: float) -> list[Item]:
        """Return the axles and the four wheels, and the line of the rear axle."""
        w, back = self.track, -self.wheelbase
        return [
            Area([(0, 0.15 * w), (w, 0.15 * w), (w, back - 0.15 * w), (0, back - 0.15 * w)]),
            Line([(0, 0), (w, 0), (np.nan, np.nan), (0, back), (w, back)], "ground", 2),
            Line([(0, back), (-50 * w, back)], "ground", 1, dashed=True),
            *self.front(inner, outer),
            *self.wheel((0, back), 0, -1),
            *self.wheel((w, back), 0, 1),
        ]

    def axis(self, kingpin: float, turn: float, colour: str) -> list[Item]:
        """Return a front wheel's axis, as far as the line of the rear axle."""
        reach = self.wheelbase / max(np.sin(np.radians(turn)), 0.01)
        line = shapes.polar((kingpin, 0), [0, reach], 180 + turn)
        return [Line(line, colour, 1.3), Dots(line[1], colour)]

    def turning(self, inner: float, outer: float) -> list[Item]:
        """Return the body, and the front axes, which should meet on the rear axle's line."""
        axes = self.axis(0, inner, "crank") + self.axis(self.track, outer, "rocker")
        return self.body(inner, outer) + axes


def ackermann() -> Scene:
    """A car in a left bend, with the axes of all its wheels through one point.

    Returns
    -------
    Scene
        The picture.

    Examples
    --------
    >>> from fourbar.display import ackermann
    >>> ackermann()
    <Figure: a car turning about one point>
    """
    car, inner = Car(), 35
    outer, w, back = car.ideal(inner), car.track, -car.wheelbase
    centre = np.array([back / np.tan(np.radians(inner)), back])
    items: list[Item] = [
        *car.turning(inner, outer),
        Line([(0, 0), (0, 0.55 * w)], "ground", 1, dashed=True),
        Line([(w, 0), (w, 0.55 * w)], "ground", 1, dashed=True),
        Line(shapes.polar((0, 0), [0, 0.55 * w], 90 + inner), "crank", 1),
        Line(shapes.polar((w, 0), [0, 0.55 * w], 90 + outer), "rocker", 1),
        *shapes.angle_mark((0, 0), 90, 90 + inner, "p", "crank", 44),
        *shapes.angle_mark((w, 0), 90, 90 + outer, "q", "rocker", 44),
        *shapes.angle_mark(centre, 0, inner, "", "crank", 90),
        *shapes.angle_mark(centre, 0, outer, "q", "rocker", 140),
        Label(centre, "p", "crank", inner / 2 - 4, gap=94, pinned=True),
        Dots([centre]),
        Dots([(0, 0), (w, 0)], hollow=True),
        Label(centre, "turning centre I", towards=-90),
        Label((w / 2, 0), "track a₁", towards=90),
        Label((w, back / 2), "wheelbase ℓ", towards=0),
        *shapes.names([(0, back), (w, back)], ["O'", "Q'"], [50, 130]),
        Line([(0, 0), (0, back), (w, back), (w, 0)], "ink", 1),
        *shapes.names([(0, 0), (w, 0)], "OQ", [-50, -110]),
    ]
    view = shapes.bounds(centre - 0.25 * w, (1.8 * w, 0.6 * w), margin=0.02)
    return Scene([Panel(items, **view)], "a car turning about one point", height=390)


def trapezoid() -> Scene:
    """The steering linkage, straight ahead and in a left bend, with its arms drawn long.

    Returns
    -------
    Scene
        The picture.

    Examples
    --------
    >>> from fourbar.display import trapezoid
    >>> trapezoid()
    <Figure: the steering trapezoid, seen from above>
    """
    car = Car(arm=330, arm_angle=24)
    view = shapes.bounds(car.track * np.array([(-0.27, -0.45), (1.27, 0.25)]), margin=0)
    panels = []
    for turn, title in ((0, "straight ahead"), (30, "turning left")):
        o, a, b, q = joints = car.joints(turn)
        items: list[Item] = [*car.front(turn, car.outer(turn)), *shapes.links(joints)]
        items += shapes.names([o, q, a, b], "OQAB", [70, 70, -90, -90])
        if not turn:
            items += [
                Line([o, (0, -1.25 * car.arm)], "ground", 1, dashed=True),
                *shapes.angle_mark(o, 270, 270 + car.arm_angle, "", radius=38),
                Label(o, "ρ", towards=270 + car.arm_angle / 2 - 2, gap=42, pinned=True),
                Label((a + b) / 2, "tie rod", "coupler", -90),
                Label((q + b) / 2, "steering arm", "rocker", 180, gap=12, pinned=True),
                Label((o + q) / 2, "front axle", "ground"),
            ]
        panels.append(Panel(items, title=title, **view))
    return Scene(panels, "the steering trapezoid, seen from above", height=210)
