"""Diagrams for error analysis."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fourbar._checks import Array, number
from fourbar.display import shapes
from fourbar.display._given import by_name, plottable
from fourbar.display.charts import curve
from fourbar.display.scene import Area, Dots, Item, Label, Line, Panel, Scene
from fourbar.errors import InputError
from fourbar.linkage import Linkage


def five_slips() -> Scene:
    """Draw which way each small error moves a pin, and the direction of the coupler.

    Returns
    -------
    Scene
        The figure.

    Examples
    --------
    >>> from fourbar.display import five_slips
    >>> five_slips()
    <Figure: how small errors move the two pins>
    """
    linkage, theta = Linkage(4, 2, 3.6, 3.2), 65
    o, a, b, q = joints = linkage.joints(theta)
    phi, beta = shapes.direction(q, b), shapes.direction(a, b)
    items: list[Item] = [
        Line([a, a + (1.5, 0)], "ground", 1, dashed=True),
        Line([q, q + (1, 0)], "ground", 1, dashed=True),
        *shapes.links(joints),
        *shapes.angle_mark(o, 0, theta, "θ", "crank"),
        *shapes.angle_mark(q, 0, phi, "φ", "rocker"),
        *shapes.angle_mark(a, 0, beta, "β", "coupler", 62),
        *shapes.angle_mark(b, beta + 180, phi + 180, "μ"),
    ]
    for at, way, text, colour in (
        (a, theta, "da₂", "crank"),
        (a, theta + 90, "a₂ dθ", "crank"),
        (b, 0, "da₁", "ground"),
        (b, phi, "da₄", "rocker"),
        (b, phi + 90, "a₄ dφ", "rocker"),
    ):
        arrow = shapes.polar(at, [0.08, 0.85], way)
        items += shapes.tagged(Line(arrow, colour, 1.6, arrow=True), text, way, 5)
    items += shapes.names(joints, "OABQ", (170, 200, -45, 160), 11)
    view = shapes.bounds([(-0.2, -0.1), (5.3, 4.1)])
    return Scene([Panel(items, **view)], "how small errors move the two pins", height=360)


def pin_play() -> Scene:
    """Draw one loose joint, beside the rocker's two extreme positions with four of them.

    Returns
    -------
    Scene
        The figure.

    Examples
    --------
    >>> from fourbar.display import pin_play
    >>> pin_play()
    <Figure: a pin in a larger hole, and what four of them do to the rocker>
    """
    linkage, theta, clearance = Linkage(4, 2, 3.6, 3.2), 65, 0.11
    _, a, b, q = joints = linkage.joints(theta)
    beta = shapes.direction(a, b)
    pin = shapes.polar((0, 0), 0.36, beta)
    joint: list[Item] = [
        Area([*shapes.arc((0, 0), 1.35), *shapes.arc((0, 0), 1)[::-1]], "coupler", 0.25),
        Line(shapes.arc((0, 0), 1), "coupler", 2),
        Area(shapes.arc(pin, 0.64), "rocker", 0.2),
        Line(shapes.arc(pin, 0.64), "rocker", 2),
        Line(shapes.arc((0, 0), 0.36), "ink", 1, dashed=True),
        Line(shapes.polar((0, 0), [0, 0.36], beta), "ink", 1.6),
        Dots([(0, 0)], "coupler", 3),
        Dots([pin], "rocker", 3),
        Label(pin / 2, "c", "ink", beta + 90, 3, pinned=True),
        Label((-0.68, -0.2), "hole", "coupler", None),
        Label(pin + (0.3, 0.2), "pin", "rocker", None),
    ]

    whole: list[Item] = []
    for way, text in ((1, "coupler pulled"), (-1, "coupler pushed")):
        end = replace(linkage, coupler=linkage.coupler + way * 4 * clearance).joints(theta)[2]
        whole += shapes.tagged(Line([q, end], "rocker", 2, True), text, 90 - 70 * way)
    whole += shapes.links(joints)
    for at in joints:
        whole += [Line(shapes.polar(at, [0.1, 0.55], beta + back), arrow=True) for back in (0, 180)]
    whole += shapes.names(joints, "OABQ", (140, 120, 90, 140), 11)
    title = "four joints, each loose by ±c along the coupler"
    panels = [
        Panel(joint, (-1.45, 1.45), (-1.45, 1.45), title="one joint, much enlarged", equal=True),
        Panel(whole, (-0.7, 6.4), (-0.5, 3.8), title=title, equal=True, weight=1.7),
    ]
    return Scene(panels, "a pin in a larger hole, and what four of them do to the rocker")


def histogram(errors: Array, marks: Mapping[str, float]) -> Scene:
    """Draw how often each error occurs in a batch.

    Parameters
    ----------
    errors : ndarray
        One error for each build, in degrees. NaN, for a build that failed, is left out.
    marks : dict of str to float
        Named levels in degrees, each drawn as a pair of lines at plus and minus that level.

    Returns
    -------
    Scene
        The figure.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import histogram
    >>> batch = fb.monte_carlo(fb.Linkage(40, 40, 45, 30), 90, tolerance=0.1)
    >>> histogram(batch.errors, {"allowed": 0.3})
    <Figure: a histogram of the mechanical error of many builds>
    """
    errors = plottable(errors, "errors")
    errors = errors[np.isfinite(errors)]
    if not len(errors):
        raise InputError("There is no error to count: the batch is empty, or every build failed.")
    marks = {name: number(level, name) for name, level in by_name(marks, "level")}
    reach = 1.08 * np.abs([*marks.values(), *errors]).max() or 1
    counts, edges = np.histogram(errors, 60, (-reach, reach))
    outline = curve(np.repeat(edges, 2), [0, *np.repeat(counts, 2), 0])
    top = 1.08 * counts.max()
    items: list[Item] = [Area(outline, "error", 0.5)]
    for n, (name, level) in enumerate(marks.items()):
        lines = curve([-level, -level, np.nan, level, level], [0, top, np.nan, 0, top])
        items.append(Line(lines, "ink", 1.5, dashed=n % 2 == 1, name=name))
    panel = Panel(items, (-reach, reach), (0, top), "mechanical error (°)", "builds")
    return Scene([panel], "a histogram of the mechanical error of many builds", height=260)
