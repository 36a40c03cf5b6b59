"""Diagrams for the crank-rocker: limit positions, and the circle that holds the crank's pivot.

They are drawn as on a drawing board: Q at the origin, and the chord B₁B₂ level above it.
"""

import numpy as np

from fourbar._checks import Array
from fourbar.design import Design
from fourbar.display import shapes
from fourbar.display._given import linkage_of
from fourbar.display.scene import Area, Dots, Item, Label, Line, Panel, Scene
from fourbar.linkage import Linkage
from fourbar.synthesis.pivot_circle import PivotCircle

Q = np.zeros(2)


class Board(PivotCircle):
    """The construction's points, and the parts of its drawing."""

    @property
    def limits(self) -> Array:
        """B₁ and B₂."""
        return shapes.polar(Q, self.rocker, [90 - self.swing / 2, 90 + self.swing / 2])

    @property
    def centre(self) -> Array:
        """Z. It sees the chord under 2κ, so the radius at B₁ makes 90° − κ with the chord."""
        return shapes.polar(self.limits[0], self.radius, 180 + self.side * (90 - self.kappa))

    def pivot_at(self, zeta: float | Array) -> Array:
        """Return O for an angle ζ. By the sine rule in OB₁B₂, OB₁ = 2 R sin(ζ + κ)."""
        reach = 2 * self.radius * np.sin(np.radians(zeta + self.kappa))
        return shapes.polar(self.limits[0], reach, 180 + self.side * zeta)

    @property
    def pivot(self) -> Array:
        return self.pivot_at(self.zeta)

    def joints(self, turn: float | Array) -> Array:
        """Return the joints on the board, once the crank has turned on from pointing at B₁."""
        tilt = shapes.direction(self.pivot, Q)
        theta = shapes.direction(self.pivot, self.limits[0]) - tilt + turn
        turned = self.linkage.joints(theta) @ [1, 1j] * np.exp(1j * np.radians(tilt))
        return self.pivot + shapes.xy(turned)

    def wanted(self) -> list[Item]:
        """Return the rocker's two limit positions, and the chord between them."""
        b1, b2 = self.limits
        return [
            Line([b1, Q, b2], "rocker", 2, opacity=0.6),
            Line([b1, b2], "ground", 1),
            *shapes.pivot(Q),
            Dots([b1, b2, Q], hollow=True),
            *shapes.names([b1, b2], ("B₁", "B₂"), (30, 130)),
            Label(Q, "Q", towards=0, gap=13),
        ]

    def sight_lines(self, radius: float = 50) -> list[Item]:
        """Return the lines from O to B₁ and B₂, with κ marked between them."""
        b1, b2 = self.limits
        ways = [shapes.direction(self.pivot, b) for b in self.limits]
        return [
            Line([b1, self.pivot, b2], "ink", 1),
            *shapes.angle_mark(self.pivot, ways[0], ways[1], "κ", radius=radius),
        ]

    def circle(self) -> Line:
        return Line(shapes.arc(self.centre, self.radius), "accent", 1.5)


def feeder() -> Scene:
    """A rocker that pushes a box along a table, driven by a motor.

    Returns
    -------
    Scene
        The picture.

    Examples
    --------
    >>> from fourbar.display import feeder
    >>> feeder()
    <Figure: a feeder that is driven by a crank-rocker>
    """
    board = Board(zeta=15)
    joints, tips = board.joints(np.linspace(0, 360, 91)), 1.5 * board.limits
    o, _, b, _ = now = board.joints(265)
    tip, table = 1.5 * b, tips[0, 1] - 10
    box = shapes.rectangle(tip[0] + 3, tip[0] + 49, table, table + 34)
    items: list[Item] = [
        Line([(-75, table), (135, table)], "ground", 3),
        Area(box, "accent", 0.3),
        Line(box, "accent"),
        Line([tips[0], Q, tips[1]], "rocker", 1, dashed=True),
        Line(joints[:, 1], "crank", 1),
        Line(shapes.arc(o, 1.25 * board.linkage.crank, 215, 150), arrow=True),
        Line([b, tip], "rocker", 4.5),
        *shapes.links(now),
        Dots(tip, "rocker", 6),
        Line([(-60, table + 46), (60, table + 46)], arrow=True),
        Line([(60, table + 66), (-60, table + 66)], arrow=True),
        Label((62, table + 46), "slow: push the box", towards=0),
        Label((62, table + 66), "quick: go back", towards=0),
        *shapes.angle_mark(Q, 65, 115, "", "rocker", 60),
        Label(shapes.polar(Q, 40, 65), "swing", "rocker", 0),
        Label(o - (1.3 * board.linkage.crank, 0), "motor", "crank", 180),
    ]
    view = shapes.bounds(joints, (135, table + 66))
    return Scene([Panel(items, **view)], "a feeder that is driven by a crank-rocker", height=360)


def crank_rocker_limits(linkage: Linkage | Design) -> Scene:
    """The two positions in which crank and coupler are in line.

    Parameters
    ----------
    linkage : Linkage or Design
        A crank-rocker.

    Returns
    -------
    Scene
        The picture.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import crank_rocker_limits
    >>> crank_rocker_limits(fb.Linkage(100, 35, 85, 95))
    <Figure: a crank-rocker at its two limit positions>
    """
    linkage = linkage_of(linkage)
    poses = linkage.joints([theta for theta, _ in linkage.limit_positions])
    path = shapes.arc(Q, linkage.crank)
    view = shapes.bounds(poses, path)
    titles = "extended: OB₁ = a₃ + a₂", "folded: OB₂ = a₃ − a₂"
    panels = []
    for (o, a, b, q), other, n, title in zip(poses, poses[::-1], "₁₂", titles, strict=True):
        items: list[Item] = [
            Line(path, "crank", 1),
            Line([q, other[2]], "rocker", 1.5, dashed=True),
            *shapes.links([o, a, b, q]),
            Label(o, "O", towards=150, gap=10),
            *shapes.names([a, b], ("A" + n, "B" + n), (130, 90)),
            Label(q, "Q", towards=0, gap=13),
        ]
        panels.append(Panel(items, title=title, **view))
    return Scene(panels, "a crank-rocker at its two limit positions", height=260)


def imbalance_angle(linkage: Linkage | Design) -> Scene:
    """Both limit positions in one drawing, with the crank's turn in each stroke.

    Parameters
    ----------
    linkage : Linkage or Design
        A crank-rocker.

    Returns
    -------
    Scene
        The picture.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import imbalance_angle
    >>> imbalance_angle(fb.Linkage(100, 35, 85, 95))
    <Figure: the crank's turn in each of the two strokes>
    """
    linkage = linkage_of(linkage)
    (start, _), (end, _) = linkage.limit_positions
    end = start + (end - start) % 360  # counter-clockwise from the extended limit to the folded
    (o, a1, b1, q), (_, a2, b2, _) = poses = linkage.joints([start, end])
    first, second = "+−" if end - start >= 180 else "−+"
    out, back = start + 90, max(start + 270, end + 10)  # a place on each stroke, for its label
    items: list[Item] = [
        *shapes.ground(o, q),
        Line([a2, b2], "ink", 1),
        Line([o, b1], "ink", 1),
        Line([b1, q, b2], "rocker", 3),
        Line([a1, o, a2], "crank", 3),
        Line(shapes.arc(o, linkage.crank, start, end), "error", 2, arrow=True),
        Line(shapes.arc(o, linkage.crank, end, start + 360), "accent", 2, True, arrow=True),
        Dots([o, q, a1, a2, b1, b2], hollow=True),
        *shapes.angle_mark(o, start, end - 180, "κ", radius=40),
        *shapes.angle_mark(q, shapes.direction(q, b1), shapes.direction(q, b2), "Δφ", "rocker", 70),
        Label(shapes.polar(o, linkage.crank, out), f"180° {first} κ", "error", out),
        Label(shapes.polar(o, linkage.crank, back), f"180° {second} κ", "accent", back),
        Label(o, "O", towards=150, gap=10),
        Label(q, "Q", towards=0, gap=13),
        *shapes.names([a1, a2, b1, b2], ("A₁", "A₂", "B₁", "B₂"), (-10, 230, 90, 90)),
    ]
    view = shapes.bounds(poses, shapes.arc(o, linkage.crank), margin=0.06)
    return Scene([Panel(items, **view)], "the crank's turn in each of the two strokes", height=340)


def inscribed_angle() -> Scene:
    """One chord, seen under the same angle from three points of a circle.

    Returns
    -------
    Scene
        The picture.

    Examples
    --------
    >>> from fourbar.display import inscribed_angle
    >>> inscribed_angle()
    <Figure: the inscribed angle theorem>
    """
    board = Board(kappa=30)
    (b1, b2), centre = board.limits, board.centre
    middle = (b1 + b2) / 2
    both: list[Item] = [
        board.circle(),
        Line([b1, b2], "rocker", 2),
        Dots([b1, b2], hollow=True),
        *shapes.names([b1, b2], ("B₁", "B₂"), (50, 130)),
    ]
    seen = list(both)
    for zeta in (22, 62, 108):
        each = Board(kappa=board.kappa, zeta=zeta)
        outwards = shapes.direction(centre, each.pivot)
        seen += [*each.sight_lines(34), *shapes.tagged(Dots(each.pivot), "O", outwards)]
    halved: list[Item] = [
        Area([centre, middle, b1], "accent"),
        *both,
        Line([b2, centre, b1], "ink", 1),
        Line([centre, middle], "ink", 1, dashed=True),
        *shapes.angle_mark(centre, 90 - board.kappa, 90, "κ", radius=42),
        *shapes.angle_mark(centre, 90, 90 + board.kappa, "κ", radius=42),
        *shapes.tagged(Dots(centre), "Z", -90),
    ]
    view = shapes.bounds(shapes.arc(centre, board.radius), margin=0.08)
    panels = [
        Panel(seen, title="the same angle κ from every O on the arc", **view),
        Panel(halved, title="twice that angle at the centre", **view),
    ]
    return Scene(panels, "the inscribed angle theorem", height=330)


def crank_rocker_steps() -> Scene:
    """The four steps with ruler, protractor and compass, for the lesson's feeder.

    Returns
    -------
    Scene
        The picture.

    Examples
    --------
    >>> from fourbar.display import crank_rocker_steps
    >>> crank_rocker_steps()
    <Figure: four steps that construct a crank-rocker>
    """
    board = Board()
    (b1, b2), centre, o = board.limits, board.centre, board.pivot
    wanted, named = board.wanted(), Label(o, "O", towards=180, gap=12)
    steps: dict[str, list[Item]] = {
        "1. the limit positions, and the chord": [
            *wanted,
            *shapes.angle_mark(Q, 90 - board.swing / 2, 90 + board.swing / 2, "Δφ", "rocker", 45),
        ],
        "2. the centre Z, and the circle": [
            board.circle(),
            *wanted,
            Line([b1, centre, b2], "ink", 1),
            *shapes.angle_mark(b1, 180, 270 - board.kappa, "", radius=22),
            *shapes.angle_mark(b2, 0, board.kappa - 90, "", radius=22),
            Label((b1 + b2) / 2, "90° − κ", towards=-90, gap=14, size=12, pinned=True),
            *shapes.tagged(Dots(centre), "Z", gap=12),
        ],
        "3. choose O, and measure OB₁ and OB₂": [
            board.circle(),
            *wanted,
            *board.sight_lines(),
            *shapes.angle_mark(b1, 180, 180 + board.zeta, "ζ", radius=38),
            Dots(o),
            named,
        ],
        "4. the linkage": [
            board.circle(),
            Line(shapes.arc(o, board.linkage.crank), "crank", 1),
            *wanted,
            *shapes.links(board.joints(60)),
            named,
        ],
    }
    view = shapes.bounds(shapes.arc(o, board.linkage.crank), board.circle().points)
    panels = [Panel(items, title=title, **view) for title, items in steps.items()]
    return Scene(panels, "four steps that construct a crank-rocker", height=320, columns=2)


def wrong_arc() -> Scene:
    """A crank pivot between the lines QB₁ and QB₂, and where the rocker then really goes.

    Returns
    -------
    Scene
        The picture.

    Examples
    --------
    >>> from fourbar.display import wrong_arc
    >>> wrong_arc()
    <Figure: a crank-rocker that never reaches B₂>
    """
    board = Board(zeta=42, side=-1)
    o, limits = board.pivot, board.limits
    reached = board.joints(np.linspace(0, 360, 181))[:, 2]
    items: list[Item] = [
        Area([*(3 * limits), *(-limits[::-1])], "error", 0.12, name="O must not be here"),
        board.circle(),
        Line(reached, "rocker", 5, opacity=0.5, name="where B really goes"),
        *board.wanted(),
        *shapes.links(board.joints(-80)),
        Label(o, "O", towards=180, gap=14),
    ]
    view = shapes.bounds(reached, limits, Q, shapes.arc(o, board.linkage.crank))
    return Scene([Panel(items, **view)], "a crank-rocker that never reaches B₂", height=400)


def equal_strokes() -> Scene:
    """The construction for a time ratio of 1, with O on the line of the chord.

    Returns
    -------
    Scene
        The picture.

    Examples
    --------
    >>> from fourbar.display import equal_strokes
    >>> equal_strokes()
    <Figure: a crank-rocker with equal strokes>
    """
    board = Board(swing=90)
    b1, b2 = board.limits
    o = (b1 + b2) / 2 - (200, 0)
    crank = b1[0]
    items: list[Item] = [
        Line([o - (1.3 * crank, 0), b1], "accent", 1.5),
        Line(shapes.arc(o, crank), "crank", 1),
        *board.wanted(),
        *shapes.links([o, o + (crank, 0), b1, Q]),
        Label(o, "O", towards=120),
        Label(o + (crank / 2, 0), "crank", "crank"),
        Label((o + b1 + (crank, 0)) / 2, "coupler", "coupler"),
    ]
    view = shapes.bounds(shapes.arc(o, crank), b1, (0, -15), margin=0.04)
    return Scene([Panel(items, **view)], "a crank-rocker with equal strokes", height=260)
