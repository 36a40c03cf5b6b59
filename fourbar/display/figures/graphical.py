"""Diagrams for synthesis by drawing."""

from collections.abc import Mapping

import numpy as np

from fourbar._checks import Array, number
from fourbar._hints import door
from fourbar.design import Design, checked
from fourbar.display import shapes
from fourbar.display._given import by_name, plottable
from fourbar.display.scene import Area, Dots, Item, Label, Line, Panel, Points, Scene
from fourbar.errors import InputError


def chair(design: Design | None = None) -> Scene:
    """Draw the reclining chair of lesson 2 in its three positions.

    Parameters
    ----------
    design : Design, optional
        A linkage to draw under the seat, scaled to fit it. The footrest then goes where the
        linkage takes it. By default there is none.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import chair
    >>> chair()
    <Figure: a reclining chair whose footrest rises as its back tilts>
    """
    design = None if design is None else checked(design).scaled(ground=100)
    o, q, drawings = np.zeros(2), np.array([100.0, 0]), {}
    held: list[Points] = [(-110, -105), (190, 130)]  # the chair; long links widen the view
    for title, back, foot in (("upright", 0, 0), ("reading", 25, 45), ("resting", 45, 75)):
        if design is not None:
            theta = design.input_start + back
            foot = (phi := design.output_angle(theta)) - design.output_start
            title += ": it cannot be joined" if np.isnan(foot) else ""
        items: list[Item] = [
            Line([o, q], "ground", 12, opacity=0.35),
            Line([(-45, -100), (145, -100)], "ground", 1),
        ]
        for at, length, start, turn, link, radius in (
            (o, 125, 100, back, "crank", 62),
            (q, 80, 275, foot, "rocker", 40),
        ):
            items.append(Line(shapes.polar(at, [0, length], start + turn), link, 12, opacity=0.35))
            if turn and design is None:
                items.append(Line(shapes.polar(at, [0, length], start), link, 1, dashed=True))
                items += shapes.angle_mark(at, start, start + turn, f"{turn}°", link, radius)
        if design is None:
            items += [Line([(x, -7), (x, -100)], "ground", 3, opacity=0.35) for x in (20, 80)]
            items += [Dots([o, q], hollow=True), Label(o, "O", towards=225), Label(q, "Q", gap=11)]
        else:
            held.append(joints := shapes.pose(design.linkage, theta, phi))
            items += shapes.links(joints)
        drawings[title] = items
    view = shapes.bounds(*held, margin=0)
    panels = [Panel(items, title=title, **view) for title, items in drawings.items()]
    return Scene(panels, "a reclining chair whose footrest rises as its back tilts", height=235)


@door
def mirror_positions(input_turn: float = 40, output_turn: float = 90) -> Scene:
    """Draw the two mirrored positions of point-position reduction, with their half angles.

    Parameters
    ----------
    input_turn : float, default 40
        The crank's turn from position 1 to position 2, in degrees.
    output_turn : float, default 90
        The rocker's turn, in degrees. It must differ from the crank's.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import mirror_positions
    >>> mirror_positions(40, 15)
    <Figure: two positions of the rocker pin that are mirror images in the ground line>
    """
    half_p, half_q = number(input_turn, "input_turn") / 2, number(output_turn, "output_turn") / 2
    sines = np.sin(np.radians([half_p, half_q, half_q - half_p]))
    if abs(sines).min() < 1e-9:
        raise InputError("The two turns must differ, and neither may be zero: try 40 and 90.")
    o, q = np.zeros(2), np.array([1.0, 0])
    pins = shapes.polar(o, sines[1] / sines[2], [-half_p, half_p])  # the sine rule gives OB
    across = np.array([0, 1, pins[0, 0]])
    items: list[Item] = [
        Line([(across.min() - 0.2, 0), (across.max() + 0.25, 0)], "ground", 1),
        Line([o, q], "ground", 3),
        Line(pins, "ink", 1, dashed=True),
    ]
    for pivot, half, name, link in ((o, half_p, "p₂", "crank"), (q, half_q, "q₂", "rocker")):
        first = shapes.direction(pivot, pins[0])
        radius = float(np.linalg.norm(pins[0] - pivot))
        items.append(Line([pins[0], pivot, pins[1]], link, 2.5, dashed=link == "crank"))
        text, way = f"{name}/2 = {abs(half):g}°", 0 if pins[0, 0] > pivot[0] else 180
        for start, part in ((first, 0.3), (first + half, 0.34)):
            middle = shapes.polar(pivot, 0.34 * radius, start + half / 2)
            items.append(Line(shapes.arc(pivot, part * radius, start, start + half), link, 1.2))
            items.append(Label(middle, text, link, way, 5, 12, pinned=True))
    side = 0 if pins[0, 0] > 0.5 else 180
    items.append(Dots([o, q, *pins], hollow=True))
    items += shapes.names([o, q, *pins], ("O", "Q", "B₁ = B₂′", "B₂"), (-90, -110, side, side))
    description = "two positions of the rocker pin that are mirror images in the ground line"
    height = np.clip(1200 * abs(pins[0, 1]) / (np.ptp(across) + 0.45) + 50, 200, 360)
    return Scene([Panel(items, equal=True)], description, height=int(height))


def shallow_crossing() -> Scene:
    """Draw two lines, each uncertain by half a millimetre, that cross at 60° and at 12°.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import shallow_crossing
    >>> shallow_crossing()
    <Figure: the patch in which two uncertain lines may cross>
    """
    panels = []
    for chi in (60, 12):
        ways = shapes.polar((0, 0), 1, [chi / 2, -chi / 2])
        items: list[Item] = []
        for way in ways:
            along, across = (6.3 if chi < 30 else 4.5) * way, 0.5 * np.array([-way[1], way[0]])
            strip = [along + across, along - across, -along - across, -along + across]
            items += [Area(strip, "error", 0.18), Line([-along, along], "error", 1)]
        # The strips overlap in a rhombus, whose side is a strip's width over sin χ.
        u, v = ways * 0.5 / np.sin(np.radians(chi))
        items.append(Area([u + v, u - v, -u - v, v - u], "ink", 0.55))
        items += [Line([(-0.5, -2.6), (0.5, -2.6)], width=2), Label((0, -2.6), "1 mm", towards=-90)]
        title = f"bisectors that cross at χ = {chi}°"
        panels.append(Panel(items, (-7, 7), (-3.8, 3), title=title, equal=True))
    return Scene(panels, "the patch in which two uncertain lines may cross", height=220)


def scatter(clouds: Mapping[str, Array]) -> Scene:
    """Draw where small errors of the pencil put A₁, with every panel to one scale.

    Parameters
    ----------
    clouds : mapping of str to ndarray
        For each panel's title, rows of (x, y): millimetres from the true place of A₁.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import scatter
    >>> import numpy as np
    >>> scatter({"a trial": np.array([[1.0, 2], [-1, 0]])})
    <Figure: the scatter of the crank pin under small errors>
    """
    clouds = {name: plottable(xy, "A cloud", (-1, 2)) for name, xy in by_name(clouds, "cloud")}
    if not clouds:
        raise InputError("clouds is empty, so there is nothing to draw.")
    reach = 1.1 * float(np.nanmax(abs(np.vstack([*clouds.values()])), initial=0)) or 1
    limits = (-reach, reach)
    panels = [
        Panel([Dots(cloud, "error", 2)], limits, limits, "x (mm)", "y (mm)", title, equal=True)
        for title, cloud in clouds.items()
    ]
    return Scene(panels, "the scatter of the crank pin under small errors", height=280)


def two_dials() -> Scene:
    """Draw a flow meter's dial, with the pointer on the sensor's shaft and through a linkage.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import two_dials
    >>> two_dials()
    <Figure: an uneven dial and an even one, both reading 6 L/s>
    """
    flow, panels = np.arange(4, 11), []
    for title, colour, part in (
        ("what the shaft gives", "crank", (flow**2 - 16) / 84),
        ("what we want", "rocker", (flow - 4) / 6),
    ):
        angles = 45 + 90 * part
        items: list[Item] = [Line(shapes.arc((0, 0), 1, 45, 135), "ink", 1)]
        for value, way in zip(flow, angles, strict=True):
            items += shapes.tagged(Line(shapes.polar((0, 0), [1, 1.06], way)), str(value), way, 5)
        items += [
            Line(shapes.polar((0, 0), [0, 0.96], angles[2]), colour, 3, arrow=True),
            Dots((0, 0), hollow=True),
            Label((-0.3, 0.5), "L/s", "ground", None),
        ]
        panels.append(Panel(items, (-1, 1), (-0.1, 1.3), title=title, equal=True))
    return Scene(panels, "an uneven dial and an even one, both reading 6 L/s", height=220)


def gap_and_error() -> Scene:
    """Draw, enlarged, how a gap in the overlay becomes a larger movement of the rocker pin.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import gap_and_error
    >>> gap_and_error()
    <Figure: the same gap at a good and at a poor transmission angle>
    """
    panels = []
    for mu in (75, 25):
        along = shapes.polar((0, 0), 1, 90 - mu)  # the coupler; the rocker points straight up
        real, foot = np.array([-1 / along[0], 0]), -along
        arc = shapes.polar(foot, [-3.2, 3.2], -mu)
        items: list[Item] = [
            Line([(-4, 0), (2.5, 0)], "rocker", 2),
            Label((1.9, 0), "rocker's circle", "rocker"),
            Line(arc, "coupler", 2),
            Label(shapes.polar(foot, 1.4, -mu), "arc", "coupler", 20),
            Line([real, real - 2.6 * along], "coupler", 1, dashed=True),
            Line([real, real - (0, 2.6)], "rocker", 1, dashed=True),
            *shapes.angle_mark(real, 270 - mu, 270, "μ", radius=44),
            *shapes.angle_mark(real, 180 - mu, 180, "μ", radius=22 if mu > 45 else 36),
            Label(real - 1.9 * along, "coupler", "coupler", 180 if mu < 45 else -75),
            Label(real - (0, 1.9), "rocker", "rocker", 0 if mu < 45 else 180),
            Line([foot, 0 * foot], "error", 3),
            Label(0.6 * foot, "gap", "error", -mu, 6),
            Dots([real, 0 * real], hollow=True),
            Label((0, 0), "wanted B", towards=-35, pinned=True),
            Label(real, "real B", towards=50, pinned=True),
        ]
        panels.append(Panel(items, (-4.7, 3.2), (-2.3, 1.1), title=f"μ = {mu}°", equal=True))
    return Scene(panels, "the same gap at a good and at a poor transmission angle", height=220)
