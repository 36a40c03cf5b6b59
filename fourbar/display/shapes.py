"""The parts that drawings of linkages are made of. Angles are in degrees."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array
from fourbar.display.scene import Area, Colour, Dots, Item, Label, Line, Point, Points, Range, View
from fourbar.linkage import Linkage


def xy(points: ArrayLike) -> Array:
    """Return points that are given as x + iy as (x, y)."""
    z = np.asarray(points)
    return np.stack([z.real, z.imag], axis=-1)


def polar(centre: Point, radius: ArrayLike, angle: ArrayLike) -> Array:
    """Return the point, or the points, at a distance and direction from a centre."""
    return np.asarray(centre) + xy(np.asarray(radius) * np.exp(1j * np.radians(angle)))


def direction(start: Point, end: Point) -> float:
    """Return the angle from +x of the line from one point to another."""
    x, y = np.subtract(end, start)
    return float(np.degrees(np.arctan2(y, x)))


def arc(centre: Point, radius: float, start: float = 0, end: float = 360) -> Array:
    """Return points along an arc, or a whole circle."""
    return polar(centre, radius, np.linspace(start, end, int(abs(end - start) / 4) + 6))


def rectangle(left: float, right: float, bottom: float, top: float) -> Array:
    """Return the corners of a rectangle, and the first again, so that a Line closes it."""
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)])


def names(
    points: Points, texts: Iterable[str], towards: Iterable[float], gap: float = 8
) -> list[Item]:
    """Return a label for each point, each in its own direction: `names(joints, "OABQ", ways)`."""
    named = zip(np.asarray(points), texts, towards, strict=True)
    return [Label(at, text, towards=way, gap=gap) for at, text, way in named]


def tagged(
    item: Line | Dots, text: str, towards: float = 90, gap: float = 8, pinned: bool = False
) -> list[Item]:
    """Return a line or a dot, with a label in its colour at its last point."""
    end = np.asarray(item.points).reshape(-1, 2)[-1]
    return [item, Label(end, text, item.colour, towards, gap, pinned=pinned)]


def turn_mark(
    centre: Point, radius: float, start: float, turn: float, text: str, colour: Colour
) -> list[Item]:
    """Return a labelled, curved arrow for a turn. Its radius is in the units of the drawing."""
    middle = start + turn / 2
    return [
        Line(arc(centre, radius, start, start + turn), colour, 1.3, arrow=True),
        Label(polar(centre, radius, middle), text, colour, middle),
    ]


def angle_mark(
    at: Point, start: float, end: float, text: str, colour: Colour = "ink", radius: float = 26
) -> list[Item]:
    """Return a labelled arc, `radius` pixels from a corner, from one direction to another."""
    if np.isnan(end - start):
        return []
    return [
        Line(arc((0, 0), radius, start, end), colour, 1.2, anchor=at),
        Label(at, text, colour, (start + end) / 2, gap=radius + 3, pinned=True),
    ]


def pivot(at: Point) -> list[Item]:
    """Return the symbol for a pivot fixed to the ground."""
    triangle = [(0, 0), (-9, -15), (9, -15), (0, 0)]
    hatching = [p for x in range(-10, 15, 6) for p in ((x, -15), (x - 5, -21), (np.nan, np.nan))]
    return [
        Area(triangle, "ground", 0.25, anchor=at),
        Line([*triangle, (np.nan, np.nan), (-14, -15), (14, -15)], "ground", 1.2, anchor=at),
        Line(hatching, "ground", 1, anchor=at),
    ]


def ground(crank_pivot: Point, rocker_pivot: Point, width: float = 2) -> list[Item]:
    """Return the ground link, with a fixed pivot at each end."""
    line = Line(np.array([crank_pivot, rocker_pivot]), "ground", width)
    return [line, *pivot(crank_pivot), *pivot(rocker_pivot)]


def pose(linkage: Linkage, input_angle: float, output_angle: float) -> Array:
    """Return the four joints with crank and rocker at given angles."""
    rocker_pivot = (linkage.ground, 0)
    crank_pin = polar((0, 0), linkage.crank, input_angle)
    rocker_pin = polar(rocker_pivot, linkage.rocker, output_angle)
    return np.array([(0, 0), crank_pin, rocker_pin, rocker_pivot])


def middles(joints: Array) -> Array:
    """Return the middle of the ground, the crank, the coupler and the rocker."""
    return (np.roll(joints, 1, axis=0) + joints) / 2


def links(joints: Points, ghost: bool = False, dashed: bool = False) -> list[Item]:
    """Return a linkage through four joints, in its colours. A ghost is faint and has no ground."""
    joints = np.asarray(joints)
    width, opacity = (2.5, 0.35) if ghost else (4.5, 1.0)
    bars: list[Item] = [
        Line(joints[n : n + 2], colour, width * (0.75 if n == 1 else 1), dashed, opacity)
        for n, colour in ((0, "crank"), (2, "rocker"), (1, "coupler"))  # on top, and thinner
    ]
    if ghost:
        return [*bars, Dots(joints[1:3], "ground", 3, hollow=True)]
    return [*ground(joints[0], joints[3]), *bars, Dots(joints, hollow=True)]


def crank_circle(linkage: Linkage) -> list[Item]:
    """Return the crank pin's circle, in the crank's colour wherever the links can be joined."""
    reached = (Line(arc((0, 0), linkage.crank, *ends), "crank", 1) for ends in linkage.input_limits)
    return [Line(arc((0, 0), linkage.crank), "grid"), *reached]


def dial(
    centre: Point,
    radius: float,
    angles: Iterable[float],
    texts: Sequence[str],
    colour: Colour,
    ends: Iterable[float] = (),
) -> list[Item]:
    """Return an arc with a numbered tick at each angle, reaching as far as `ends`."""
    reach = [*angles, *ends]
    items: list[Item] = [Line(arc(centre, radius, min(reach), max(reach)), colour, 1)]
    for angle, text in zip(angles, texts, strict=True):
        at = polar(centre, radius, angle)
        items.append(Line(polar((0, 0), [0, 6], angle), colour, 1, anchor=at))
        if text:
            items.append(Label(at, text, colour, angle, gap=9, size=11, pinned=True))
    return items


def bounds(*point_sets: Points, margin: float | None = None) -> View:
    """Return the arguments for a Panel, with equal axes, that the points just fill.

    Room is left for labels and pivots, or else a `margin`, as a part of the longer side.
    """
    points = np.concatenate([np.asarray(points).reshape(-1, 2) for points in point_sets])
    low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
    pad = (margin or 0) * np.max(high - low)
    x_range, y_range = zip((low - pad).tolist(), (high + pad).tolist(), strict=True)
    return {"x_range": x_range, "y_range": y_range, "equal": True, "padded": margin is None}


def steady_range(values: ArrayLike, least: float = 1e-6) -> Range:
    """Return limits about zero that hold the values, and change only in steps of 1, 3, 10."""
    sizes = abs(np.asarray(values, dtype=float))
    peak = 1.05 * np.max(sizes[np.isfinite(sizes)], initial=least)
    decade = 10.0 ** np.floor(np.log10(peak))
    limit = float(next(decade * step for step in (1, 3, 10) if decade * step >= peak))
    return -limit, limit
