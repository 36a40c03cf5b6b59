"""Diagrams of the four-bar itself: its notation, mobility, branches, limits and classes."""

from dataclasses import replace

import numpy as np

from fourbar._checks import Array, number
from fourbar._hints import door
from fourbar.design import Design
from fourbar.display import shapes
from fourbar.display._given import linkage_of
from fourbar.display.scene import Area, Dots, Item, Label, Line, Panel, Scene
from fourbar.errors import InputError
from fourbar.linkage import LINKS, Linkage, diagonal, wrap

_EXAMPLE = Linkage(4, 2, 4.5, 3)


def _named(joints: Array) -> list[Item]:
    """Return a linkage, with the names of its joints."""
    return [*shapes.links(joints), *shapes.names(joints, "OABQ", (180, 130, 60, -25), 12)]


def notation() -> Scene:
    """Draw a four-bar with the names of its links, joints and angles.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import notation
    >>> notation()
    <Figure: a four-bar with its links, its joints, and the angles θ, φ, β and μ>
    """
    o, a, b, q = joints = _EXAMPLE.joints(60)
    items: list[Item] = [
        Line([q, q + (1.7, 0)], "ground", 1, arrow=True),
        Line([o, (0, 3)], "ground", 1, arrow=True),
        Line([a, a + (2.4, 0)], "ground", 1, dashed=True),
        *_named(joints),
        *shapes.angle_mark(a, 0, shapes.direction(a, b), "β", "coupler", 110),
        *shapes.angle_mark(o, 0, 60, "input θ", "crank", 34),
        *shapes.angle_mark(q, 0, shapes.direction(q, b), "output φ", "rocker", 34),
        *shapes.angle_mark(b, shapes.direction(b, a), shapes.direction(b, q), "μ", radius=30),
    ]
    texts = [f"{link} a{n}" for link, n in zip(LINKS, "₁₂₃₄", strict=True)]
    items += map(Label, shapes.middles(joints), texts, LINKS, (-90, -20, 105, -20))
    description = "a four-bar with its links, its joints, and the angles θ, φ, β and μ"
    return Scene([Panel(items, equal=True)], description, height=290)


def mobility() -> Scene:
    """Draw closed chains of three, four and five links, with the mobility of each.

    A faint second position shows how a chain can move. The five-bar moves with its crank held.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import mobility
    >>> mobility()
    <Figure: closed chains of three, four and five links>
    """
    o, q = np.zeros(2), np.array([4.0, 0])

    def five_bar(left: float, right: float) -> Array:
        a, c = shapes.polar(o, 2, left), shapes.polar(q, 2, right)
        rise = np.sqrt(2.6**2 - np.sum((c - a) ** 2) / 4)  # two equal links meet above AC's middle
        return np.array([o, a, shapes.polar((a + c) / 2, rise, shapes.direction(a, c) + 90), c, q])

    chains = {
        "3 links, 3 pins: mobility 0": [np.array([o, (1.5, 2.8), q])],
        "4 links, 4 pins: mobility 1": [_EXAMPLE.joints(75), _EXAMPLE.joints(115)],
        "5 links, 5 pins: mobility 2": [five_bar(75, 80), five_bar(75, 125)],
    }
    view, panels = shapes.bounds(*(pose for poses in chains.values() for pose in poses)), []
    for title, (joints, *moved) in chains.items():
        items: list[Item] = [
            *(Line(pose, "ground", 2.5, opacity=0.35) for pose in moved),
            *shapes.ground(o, q),
            Line(joints, "ink", 3),
            Line(joints[:2], "crank", 4.5),
            Dots(joints, hollow=True),
        ]
        panels.append(Panel(items, title=title, **view))
    return Scene(panels, "closed chains of three, four and five links", height=215)


@door
def branches(linkage: Linkage | Design = _EXAMPLE, input_angle: float = 60) -> Scene:
    """Draw the two circles that the rocker pin must lie on, and their two crossings.

    Parameters
    ----------
    linkage : Linkage or Design, optional
        By default the one with ground 4, crank 2, coupler 4.5 and rocker 3.
    input_angle : float, default 60
        The crank's angle θ, in degrees.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import branches
    >>> branches(fb.Linkage(4, 2, 4.5, 3), 100)
    <Figure: two circles that cross at the rocker pin's two possible places>
    """
    linkage, theta = linkage_of(linkage), number(input_angle, "input_angle")
    joints, other = (replace(linkage, branch=branch).joints(theta) for branch in (1, -1))
    o, a, b, q = joints
    items: list[Item] = [
        Line(shapes.arc(a, linkage.coupler), "coupler", 1, name="a₃ from A"),
        Line(shapes.arc(q, linkage.rocker), "rocker", 1, name="a₄ from Q"),
        Line([a, q], "ink", 1, dashed=True, name="the diagonal AQ"),
        *shapes.links(other, ghost=True),
        *shapes.links(joints),
        *shapes.names([o, a, q], "OAQ", (180, 130, -25), 12),
        Label(b, "B, branch +1", towards=30),
        Label(other[2], "B, branch −1", towards=-130),
    ]
    description = "two circles that cross at the rocker pin's two possible places"
    if np.isnan(b).any():
        description = f"two circles that do not cross: the links cannot be joined at θ = {theta:g}°"
    return Scene([Panel(items, equal=True)], description, height=400)


def cross_product() -> Scene:
    """Draw the angle from AB to QB, whose sense gives the sign of AB × QB and so the branch.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import cross_product
    >>> cross_product()
    <Figure: the angle from AB to QB on each branch>
    """
    panels = []
    for branch in (1, -1):
        _, a, b, q = joints = replace(_EXAMPLE, branch=branch).joints(60)
        first, second = shapes.direction(a, b), shapes.direction(q, b)
        between = wrap(second - first)
        middle, text = first + between / 2, f"{abs(between):.0f}°"
        items = _named(joints)
        for name, way, colour in (("AB", first, "coupler"), ("QB", second, "rocker")):
            arrow = Line(shapes.polar(b, [0, 1.9], way), colour, arrow=True)
            items += shapes.tagged(arrow, name, way)
        items.append(Line(shapes.arc(b, 1.2, first, first + between), "ink", 1.2, arrow=True))
        items.append(Label(shapes.polar(b, 1.2, middle), text, "ink", middle, 4, pinned=True))
        sense = "counter-clockwise: branch +1" if between > 0 else "clockwise: branch −1"
        panels.append(Panel(items, title=f"AB to QB is {sense}", equal=True))
    return Scene(panels, "the angle from AB to QB on each branch", height=320)


def dead_centres(linkage: Linkage | Design) -> Scene:
    """Draw a linkage at each dead centre in the upper half of the crank's circle.

    Parameters
    ----------
    linkage : Linkage or Design
        One that has a dead centre.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import dead_centres
    >>> [panel.title for panel in dead_centres(fb.Linkage(4, 4, 4.5, 3)).panels]
    ['folded at θ = 21.6°', 'extended at θ = 139.3°']
    """
    linkage = linkage_of(linkage)
    if not linkage.dead_centres:
        raise InputError("This linkage has no dead centre to draw: its crank turns fully.")
    circle, panels = shapes.crank_circle(linkage), []
    for theta in (theta for theta in linkage.dead_centres if theta <= 180):
        extended = diagonal(linkage.lengths, theta) > max(linkage.coupler, linkage.rocker)
        title = f"{'extended' if extended else 'folded'} at θ = {theta:.1f}°"
        joints = linkage.joints(theta)
        under = [] if extended else [Line(joints[2:], "rocker", 9)]  # shows beside the coupler
        panels.append(Panel([*circle, *under, *_named(joints)], title=title, equal=True))
    return Scene(panels, "a linkage with its coupler and rocker in one line", height=270)


def limit_positions(linkage: Linkage | Design = _EXAMPLE) -> Scene:
    """Draw a crank-rocker at both ends of its swing, where crank and coupler are in line.

    Parameters
    ----------
    linkage : Linkage or Design, optional
        A crank-rocker; by default ground 4, crank 2, coupler 4.5 and rocker 3.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import limit_positions
    >>> limit_positions(fb.Linkage(4, 2, 4.5, 3)).panels[0].title
    'extended: OB = a₃ + a₂, θ = 18.7°'
    """
    linkage = linkage_of(linkage)
    angles, ends = zip(*linkage.limit_positions, strict=True)
    poses = linkage.joints(angles)
    circle = shapes.arc((0, 0), linkage.crank)
    path = shapes.arc(poses[0, 3], linkage.rocker, *ends)
    view, panels = shapes.bounds(poses, circle, path), []
    for n, name in enumerate(("extended: OB = a₃ + a₂", "folded: OB = a₃ − a₂")):
        o, _, b, q = joints = poses[n]
        items: list[Item] = [
            Area([o, b, q], "ground", 0.12),
            Line(circle, "crank", 1),
            Line(path, "rocker", 1),
            Line(poses[1 - n, 2:], "rocker", 2.5, opacity=0.35),
            *[Line(joints[:2], "crank", 9)] * n,  # folded, it shows beside the coupler
            *_named(joints),
            *shapes.angle_mark(q, *ends, f"swing {linkage.swing:.1f}°" * n, "rocker", 46),
        ]
        panels.append(Panel(items, title=f"{name}, θ = {angles[n]:.1f}°", **view))
    return Scene(panels, "a crank-rocker at both ends of its swing", height=270)


def transmission() -> Scene:
    """Draw the coupler's force, split into the part that turns the rocker and the rest.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import transmission
    >>> transmission()
    <Figure: the coupler's force at a good and a poor transmission angle>
    """
    panels = []
    for theta in (100, 10):
        _, a, b, q = joints = _EXAMPLE.joints(theta)
        push = 2 * (b - a) / _EXAMPLE.coupler
        along = (b - q) * (push @ (b - q)) / _EXAMPLE.rocker**2  # its projection on the rocker
        items: list[Item] = [
            *shapes.links(joints),
            Area([b, b + along, b + push, b + push - along], "ground", 0.12),
            *shapes.tagged(Line([b, b + push], "coupler", 2, arrow=True), "P", 20),
            *shapes.tagged(Line([b, b + along], "ground", 2, arrow=True), "P cos μ", 130),
            *shapes.tagged(Line([b, b + push - along], "ink", 2, arrow=True), "P sin μ", -40),
            *shapes.angle_mark(b, shapes.direction(b, a), shapes.direction(b, q), "μ", radius=52),
        ]
        title = f"μ = {_EXAMPLE.transmission_angle(theta):.0f}°"
        panels.append(Panel(items, (-0.8, 8.6), (-0.8, 4.6), title=title, equal=True))
    return Scene(panels, "the coupler's force at a good and a poor transmission angle", height=260)


def grashof_classes() -> Scene:
    """Draw one set of four bars with the shortest in each place, and the paths of the pins.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import grashof_classes
    >>> grashof_classes().panels[0].title
    'crank is shortest: crank-rocker'
    """
    panels = []
    for turn in range(4):
        linkage = Linkage(*np.roll([4, 2, 4.5, 3], turn).tolist())
        low, high = linkage.input_limits[0]
        swept = linkage.joints(np.linspace(low, high, 361))
        back = replace(linkage, branch=-1).joints(np.linspace(low, high, 361))
        items: list[Item] = [
            Line(swept[:, 1], "crank", 1.2),
            Line(swept[:, 2], "rocker", 1.2),
            Line(back[:, 2] if high - low < 360 else [], "rocker", 1.2),
            *shapes.links(linkage.joints(75)),
            Dots(swept[[0, -1], 1] if high - low < 360 else [], "crank", 2.5),
        ]
        shortest = LINKS[int(np.argmin(linkage.lengths))]
        panels.append(Panel(items, title=f"{shortest} is shortest: {linkage.grashof}", equal=True))
    return Scene(panels, "the four Grashof classes", height=215, columns=2)
