"""Links as vectors: the loop, its velocity polygon, instant centres, a dyad and relative poles."""

import numpy as np

from fourbar._checks import Array
from fourbar.display import shapes
from fourbar.display.scene import Area, Colour, Dots, Item, Label, Line, Panel, Point, Scene
from fourbar.linkage import Linkage
from fourbar.synthesis.inversion import three_positions

_DRAG_LINK, _THETA, _SPEED = Linkage(3, 10, 6, 8), 90, -15
_NAMES = (180, 150, 20, -20)  # where the names of O, A, B and Q go


def _vector(start: Point, end: Point, text: str, colour: Colour, side: int = 1) -> list[Item]:
    """Return an arrow, named at its middle: on its left, or on its right for a `side` of −1."""
    towards = shapes.direction(start, end) + 90 * side
    line = Line(np.array([start, end]), colour, 2.5, arrow=True)
    return [line, Label(np.add(start, end) / 2, text, colour, towards)]


def _loop(joints: Array, texts: tuple[str, str, str] = ("Z₂", "Z₃", "Z₄")) -> list[Item]:
    """Return the ground, and an arrow for each moving link."""
    o, a, b, q = joints
    return [
        *shapes.ground(o, q),
        *_vector(o, a, texts[0], "crank"),
        *_vector(a, b, texts[1], "coupler"),
        *_vector(q, b, texts[2], "rocker", -1),
    ]


def vector_loop() -> Scene:
    """Draw a drag link with a point on its coupler, and its links as the vectors Z₂, Z₃ and Z₄.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import vector_loop
    >>> vector_loop()
    <Figure: a linkage with a point H on its coupler, and its links as vectors>
    """
    o, a, b, q = joints = _DRAG_LINK.joints(_THETA)
    h, beta = _DRAG_LINK.coupler_point(_THETA, 10, 80).position, shapes.direction(a, b)
    machine: list[Item] = [
        Area([a, b, h], "coupler"),
        *shapes.links(joints),
        *shapes.names(joints, "OABQ", _NAMES, 12),
        *shapes.tagged(Dots(h, "error", 5), "H", 20),
        Label((a + h) / 2, "10", "coupler", 150),
        *shapes.angle_mark(a, beta, beta + 80, "80°", "coupler", 22),
        *shapes.turn_mark(o, 5, 125, -28, "15 rad/s", "crank"),
    ]
    vectors: list[Item] = [
        *(Line([at, at + (4, 0)], "ground", 1, dashed=True) for at in (a, q)),
        *_loop(joints, ("Z₂", "", "Z₄")),
        Label((a + b) / 2, "Z₃", "coupler", -115),
        *shapes.names(joints, "OABQ", (*_NAMES[:3], 140), 12),
        *shapes.angle_mark(o, 0, _THETA, "θ", "crank", 20),
        *shapes.angle_mark(a, beta, 0, "β", "coupler", 70),
        *shapes.angle_mark(q, 0, shapes.direction(q, b), "φ", "rocker", 22),
    ]
    panels = [Panel(machine, equal=True), Panel(vectors, equal=True)]
    about = "a linkage with a point H on its coupler, and its links as vectors"
    return Scene(panels, about, height=350)


def velocity_polygon() -> Scene:
    """Draw the velocities of a drag link's pins, on the linkage and from one origin.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import velocity_polygon
    >>> velocity_polygon()
    <Figure: the velocities of the two pins, and the triangle that they make>
    """
    _, a, b, _ = joints = _DRAG_LINK.joints(_THETA)
    of_a, of_b = (_DRAG_LINK.coupler_point(_THETA, at, 0, _SPEED).velocity for at in (0, 6))
    machine: list[Item] = [
        *shapes.links(joints),
        *shapes.names(joints, "OABQ", (180, 150, 60, -20), 12),
        *shapes.tagged(Line([a, a + of_a / 35], "crank", 2, arrow=True), "V(A)", 0),
        *shapes.tagged(Line([b, b + of_b / 35], "rocker", 2, arrow=True), "V(B)", -90),
    ]
    polygon: list[Item] = [
        Line([-0.1 * of_b, 1.25 * of_b], "rocker", 1, dashed=True),
        Line([of_a + 0.4 * (of_a - of_b), of_b + 0.5 * (of_b - of_a)], "coupler", 1, dashed=True),
        *_vector((0, 0), of_a, "V(A)", "crank"),
        *_vector(of_a, of_b, "V(B/A)", "coupler"),
        *_vector((0, 0), of_b, "V(B)", "rocker", -1),
    ]
    axes = "real part (cm/s)", "imaginary part (cm/s)"
    panels = [Panel(machine, equal=True), Panel(polygon, (-20, 190), (-80, 30), *axes, "", True)]
    return Scene(panels, "the velocities of the two pins, and the triangle that they make")


def centre_lines() -> Scene:
    """Draw the lines of a drag link's links, which cross at the instant centres I₁₃ and I₂₄.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import centre_lines
    >>> centre_lines()
    <Figure: the six instant centres of a four-bar>
    """
    o, _, b, q = joints = _DRAG_LINK.joints(_THETA)
    coupler, relative = _DRAG_LINK.instant_centres(_THETA)
    lines = (o, coupler, "crank"), (q, coupler, "rocker"), (b, relative, "coupler")
    items: list[Item] = [
        *(Line([start, end], colour, 1.2, dashed=True) for start, end, colour in lines),
        Line([q, relative], "ground", 1.2, dashed=True),
        *shapes.links(joints),
        *shapes.names(joints, ("O = I₁₂", "A = I₂₃", "B = I₃₄", "Q = I₁₄"), (170, 170, 40, 30), 14),
        *shapes.tagged(Dots(coupler, "ink", 5), "I₁₃: coupler on ground", 0),
        *shapes.tagged(Dots(relative, "ink", 5), "I₂₄: crank on rocker", -90),
    ]
    panel = Panel(items, (-5, 28), (-11, 12), "x (cm)", "y (cm)", equal=True)
    return Scene([panel], "the six instant centres of a four-bar", height=390)


def dyad() -> Scene:
    """Draw crank and coupler carrying the rocker pin from its first position to another.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import dyad
    >>> dyad()
    <Figure: a dyad in two positions, with the turns p, γ and q>
    """
    first, second = _DRAG_LINK.joints([55, 115])
    (o, a, b, q), (_, a_j, b_j, _) = first, second
    items: list[Item] = [
        *_loop(second, ("", "", "")),
        *_loop(first),
        Line([a_j, a_j + b - a], "coupler", 1, dashed=True),
        Line([b, b_j], "ink", 1.2, arrow=True, name="how far B must go"),
        *shapes.names([o, a, b, q], ("O", "A₁", "B₁", "Q"), (200, 90, 0, -20), 12),
        *shapes.names([a_j, b_j], ("Aⱼ", "Bⱼ"), (180, 80)),
    ]
    turns = (o, a, a_j, "pⱼ", "crank"), (a_j, a_j + b - a, b_j, "γⱼ", "coupler")
    for centre, start, end, text, colour in (*turns, (q, b, b_j, "qⱼ", "rocker")):
        before, after = shapes.direction(centre, start), shapes.direction(centre, end)
        items += shapes.turn_mark(centre, 2.2, before, after - before, text, colour)
    about = "a dyad in two positions, with the turns p, γ and q"
    return Scene([Panel(items, equal=True)], about, height=350)


def relative_pole() -> Scene:
    """Draw the relative pole of a chair's first two positions, and the line that it gives for A₁.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import relative_pole
    >>> relative_pole()
    <Figure: a relative pole, from which the coupler is seen under half the relative turn>
    """
    p, q = 25, 45
    design = three_positions([0, p, 45], [0, q, 75], ground=100, rocker=50, output_start=250).design
    assert design is not None
    o, a, b, pivot = joints = design.linkage.joints(design.input_start)
    pole = shapes.polar(o, 100 * np.sin(np.radians(q / 2)) / np.sin(np.radians(q - p) / 2), -p / 2)
    ways = shapes.direction(pole, b) % 360, shapes.direction(pole, a) % 360
    items: list[Item] = [
        Line([o, pole, pivot, pivot + (50, 0)], "ground", 1, dashed=True),
        Line([a, pole, b], "error", 1.2),
        *shapes.links(joints),
        *shapes.names(joints, ("O", "A₁", "B₁", "Q"), (160, -150, -90, 70), 12),
        *shapes.angle_mark(o, -p / 2, 0, "−p₂/2", "crank", 150),
        *shapes.angle_mark(pivot, -q / 2, 0, "−q₂/2", "rocker", 90),
        *shapes.angle_mark(pole, *ways, "(q₂ − p₂)/2", "error", 190),
        *shapes.tagged(Dots(pole, "ink", 5), "R₁₂", 0),
    ]
    about = "a relative pole, from which the coupler is seen under half the relative turn"
    return Scene([Panel(items, equal=True)], about)
