"""Diagrams of the offset slider-crank. The slider's pin moves along the line y = offset."""

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import numbers
from fourbar._hints import door
from fourbar._slider_crank import slider_pin
from fourbar.display import shapes
from fourbar.display.charts import curve
from fourbar.display.scene import Area, Dots, Item, Label, Line, Panel, Point, Scene
from fourbar.errors import InputError

O = (0.0, 0.0)  # noqa: E741
_BLOCK = shapes.rectangle(-15, 15, -9, 9)  # in pixels


def guide(left: float, right: float, offset: float) -> Line:
    """Return the line that the slider's pin moves along."""
    return Line([(left, offset), (right, offset)], "ground", 1.5)


def parts(crank_pin: Point, pin: Point, ghost: bool = False) -> list[Item]:
    """Return crank, rod and slider in the colours of crank, coupler and rocker."""
    width, opacity = (2.5, 0.35) if ghost else (4.5, 1.0)
    slider: list[Item] = [
        Area(_BLOCK, "rocker", 0.3 * opacity, anchor=pin),
        Line(_BLOCK, "rocker", 1.5, opacity=opacity, anchor=pin),
    ]
    return [
        *([] if np.isnan(pin).any() else slider),
        *([] if ghost else shapes.pivot(O)),
        Line([O, crank_pin], "crank", width, opacity=opacity),
        Line([crank_pin, pin], "coupler", 0.75 * width, opacity=opacity),
        Dots([O, crank_pin, pin], "ground" if ghost else "ink", 3 if ghost else 4, hollow=True),
    ]


def slider_notation() -> Scene:
    """The links and their names, and the right-angled triangle under the rod.

    Returns
    -------
    Scene
        The picture.

    Examples
    --------
    >>> from fourbar.display import slider_notation
    >>> slider_notation()
    <Figure: an offset slider-crank and its symbols>
    """
    a, b = shapes.polar(O, 50, 40), slider_pin(50, 125, 85, 40)
    corner = np.array([a[0], b[1]])
    items: list[Item] = [
        Area([a, b, corner], "coupler", 0.1),
        guide(-30, 190, b[1]),
        Line([O, (190, 0)], "ground", 1, arrow=True),
        Line([a, corner], "ink", 1, dashed=True),
        Line([(-18, 0), (-18, b[1])], "ink", 1, arrow=True),
        Line([(-24, 0), O, (0, 112)], "ground", 1, dashed=True),
        Line([(0, 106), (b[0], 106)], "ink", 1, arrow=True),
        Line([(b[0], b[1]), (b[0], 112)], "ground", 1, dashed=True),
        *parts(a, b),
        *shapes.angle_mark(O, 0, 40, "θ", "crank", 38),
        *shapes.angle_mark(b, 180, shapes.direction(a, b) + 180, "ν", radius=62),
        Label((-18, b[1] / 2), "offset e", towards=180),
        Label((b[0] / 2, 106), "slider position s"),
        Label((corner + b) / 2, "s − a₂ cos θ", gap=4),
        Label((a + corner) / 2, "e − a₂ sin θ", towards=180, gap=4, pinned=True),
        Label(a / 2, "a₂", "crank", 130),
        Label((a + b) / 2, "connecting rod a₃", "coupler", -50),
        Label(O, "O", towards=215, gap=16),
        Label(a, "A", towards=-40),
        Label(b, "B", towards=-55, gap=18),
    ]
    view = shapes.bounds((-45, -8), (190, 116), margin=0.02)
    return Scene([Panel(items, **view)], "an offset slider-crank and its symbols", height=330)


def slider_branches() -> Scene:
    """The rod's circle, and its two crossings with the slider's line.

    Returns
    -------
    Scene
        The picture.

    Examples
    --------
    >>> from fourbar.display import slider_branches
    >>> slider_branches()
    <Figure: the slider's two possible places>
    """
    a = shapes.polar(O, 50, 40)
    right, left = (slider_pin(50, 125, 85, 40, branch) for branch in (1, -1))
    items: list[Item] = [
        guide(-125, 200, 85),
        Line(shapes.arc(a, 125, -5, 185), "coupler", 1, dashed=True),
        *parts(a, left, ghost=True),
        *parts(a, right),
        Label(a, "A", towards=-60),
        Label(right, "B, branch +1", towards=40, gap=18),
        Label(left, "B, branch −1", towards=140, gap=18),
    ]
    view = shapes.bounds((-125, -10), (200, 158), margin=0.02)
    return Scene([Panel(items, **view)], "the slider's two possible places", height=270)


@door
def slider_positions(lengths: ArrayLike, input_angles: ArrayLike, positions: ArrayLike) -> Scene:
    """A slider-crank in several numbered positions, with the first drawn in full.

    Parameters
    ----------
    lengths : sequence of float
        The crank, the rod and the offset, in any one unit.
    input_angles : sequence of float
        The crank's angle at each position, in degrees.
    positions : sequence of float
        The slider's position at each.

    Returns
    -------
    Scene
        The picture.

    Examples
    --------
    >>> from fourbar.display import slider_positions
    >>> slider_positions((50, 125, 0), [0, 180], [175, 75])
    <Figure: a slider-crank in its wanted positions>
    """
    sizes, s = numbers(lengths, "lengths"), numbers(positions, "positions")
    theta = numbers(input_angles, "input_angles")
    if len(sizes) != 3 or not len(theta) == len(s) > 0:
        raise InputError("Give (crank, rod, offset), and one slider position for each input angle.")
    crank, rod, offset = sizes
    cranks, pins = shapes.polar(O, crank, theta), curve(s, offset)
    line = guide(s.min() - rod / 3, s.max() + rod / 3, offset)
    items: list[Item] = [line, Line(shapes.arc(O, crank, theta.min(), theta.max()), "crank", 1)]
    for n in reversed(range(len(pins))):
        items += parts(cranks[n], pins[n], ghost=n > 0)
        items.append(Label(pins[n], str(n + 1), "rocker", gap=12, pinned=True))
    view = shapes.bounds(O, cranks, line.points)
    return Scene([Panel(items, **view)], "a slider-crank in its wanted positions", height=300)


def slider_limits() -> Scene:
    """Crank and rod in line, at each end of the slider's stroke.

    Returns
    -------
    Scene
        The picture.

    Examples
    --------
    >>> from fourbar.display import slider_limits
    >>> slider_limits()
    <Figure: a slider-crank at its two limit positions>
    """
    crank, rod, offset = 50, 125, 40
    panels = []
    for sign, n, title in ((1, "₁", "extended: OB₁ = a₃ + a₂"), (-1, "₂", "folded: OB₂ = a₃ − a₂")):
        reach = rod + sign * crank
        b = np.array([np.sqrt(reach**2 - offset**2), offset])
        items: list[Item] = [
            Area([O, (b[0], offset), (b[0], 0)], "coupler", 0.1),
            guide(-crank, rod + 1.4 * crank, offset),
            Line(shapes.arc(O, crank), "crank", 1),
            Line([O, (b[0], 0), (b[0], offset)], "ink", 1, dashed=True),
            *parts(sign * crank * b / reach, b),
            Label(b, "B" + n, gap=13),
            Label(O, "O", towards=120),
            Label((b[0], offset / 2 - 4), "e", towards=0),
        ]
        view = shapes.bounds((-crank, -crank), (rod + 1.4 * crank, crank), margin=0.03)
        panels.append(Panel(items, title=title, **view))
    return Scene(panels, "a slider-crank at its two limit positions", height=200)
