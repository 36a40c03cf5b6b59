"""Diagrams for three-point synthesis."""

from dataclasses import replace

import numpy as np

from fourbar.design import Design, side
from fourbar.display import shapes
from fourbar.display.positions import positions
from fourbar.display.scene import Dots, Item, Label, Line, Panel, Scene
from fourbar.linkage import bearing

_COUNTED = {1: ("one pair", "it"), 2: ("two pairs", "both"), 3: ("three pairs", "all three")}


def three_positions(design: Design) -> Scene:
    """Draw three wanted pairs of directions, beside a linkage that meets them.

    Parameters
    ----------
    design : Design
        Of more than three positions, the first, the middle one and the last are drawn. A design
        with none is drawn at the start, middle and end of its travel.

    Returns
    -------
    Scene
        A picture, which a notebook shows.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import three_positions
    >>> three_positions(fb.position_synthesis([45, 71, 97], [0, 29.4, 51.4])[0])
    <Figure: three pairs of angles, and the linkage that meets them>
    """
    _, wanted, built, notes = positions(design)
    shown = sorted({0, len(built) // 2, len(built) - 1})
    given: list[Item] = [*shapes.pivot(built[0][0]), *shapes.pivot(built[0][3])]
    found: list[Item] = []
    for n in shown:
        number = "".join("₀₁₂₃₄₅₆₇₈₉"[int(digit)] for digit in str(n + 1))
        for ends, link, angle, name in (([0, 1], "crank", "θ", "A"), ([3, 2], "rocker", "φ", "B")):
            ray = wanted[n][ends]
            way = shapes.direction(*ray)
            given += shapes.tagged(Line(ray, link, dashed=True), angle + number, way)
            found.append(Label(built[n][ends[1]], name + number, link, way))
    found += [item for n in shown[1:] for item in shapes.links(built[n], ghost=True)]
    found += shapes.links(built[0])
    pairs, them = _COUNTED[len(shown)]
    view = shapes.bounds(*wanted, *built, margin=0.08)
    panels = [
        Panel(given, title=f"given: {pairs} of directions", **view),
        Panel(found, title=f"wanted: one coupler for {them}", **view),
    ]
    outcome = "a linkage for them" if notes else "the linkage that meets them"
    notes += [defect for defect in design.defects if defect not in notes]
    return Scene(panels, f"{pairs} of angles, and {outcome}", notes, height=220)


def half_turn(design: Design) -> Scene:
    """Draw the angles that were asked for, and where links of negative length really point.

    Parameters
    ----------
    design : Design
        It is drawn in its last position or, if it has none, at the end of its travel.

    Returns
    -------
    Scene
        A picture, which a notebook shows.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import half_turn
    >>> half_turn(fb.position_synthesis([225, 251, 277], [0, 29.4, 51.4])[0])
    <Figure: links that point opposite to the angles asked for>
    """
    angles, _, built, _ = positions(design)
    o, a, b, q = built[-1]
    items = shapes.links(built[-1])
    mounts = (o, a, "crank", 180), (q, b, "rocker", 0)
    for n, (pivot, pin, link, way) in enumerate(mounts):
        if design.flipped[n]:
            asked = (angles[-1, n] + 180) % 360
            arrow = shapes.polar(pivot, [0, 0.6 * design.linkage.ground], asked)
            line = Line(arrow, link, 2, dashed=True, arrow=True)
            items += shapes.tagged(line, f"asked for: {asked:.0f}°", way)
        points = bearing(shapes.direction(pivot, pin))
        items.append(Label(pin, f"{link}: {points:z.0f}°", link, points))
    description = "links that point opposite to the angles asked for"
    if not any(design.flipped):
        description = "a linkage with no link mounted half a turn round"
    return Scene([Panel(items, equal=True)], description, design.defects, height=320)


def both_branches(design: Design) -> Scene:
    """Draw a linkage on each branch, with its crank at each wanted position.

    Rings mark where the rocker pin is wanted. The linkage is faint where its ring is nearer to
    the other branch.

    Parameters
    ----------
    design : Design
        A design with no positions is drawn at the start, middle and end of its travel.

    Returns
    -------
    Scene
        A picture, which a notebook shows.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import both_branches
    >>> both_branches(fb.position_synthesis([45, 90, 135], [120, 130, 190])[0])
    <Figure: branch +1 meets 1 and 2; branch −1 meets 3>
    """
    angles, wanted, built, notes = positions(design)
    verb = "meets" if np.array_equal(wanted, built) else "is nearer to"
    few = len(wanted) <= 6  # more are counted, as their numbers would lie on top of one another
    poses = {way: replace(design.linkage, branch=way).joints(angles[:, 0]) for way in (1, -1)}
    view, panels = shapes.bounds(*poses.values(), *wanted, margin=0.08), []
    for branch, joints in poses.items():
        items: list[Item] = []
        met = []
        for n, (_, a, b, q) in enumerate(wanted):
            own = side(design.linkage.lengths, *angles[n]) != -branch  # both, at a dead centre
            if own and not np.isnan(joints[n]).any():
                met.append(str(n + 1))
            items += shapes.links(joints[n], ghost=not own)
            items.insert(0, Dots([b], "error", 9, hollow=True))
            if few:
                items.append(Label(a, str(n + 1), "crank", angles[n, 0]))
                items.append(Label(b, f"wanted {n + 1}", "error", shapes.direction(q, b), gap=12))
        if not met:  # a faint linkage has no ground of its own
            items[:0] = shapes.ground(wanted[0][0], wanted[0][3])
        which = " and ".join(met) if few else f"{len(met)} of {len(wanted)}"
        title = f"branch {branch:+d} {verb} {which or 'none'}".replace("-", "−")
        panels.append(Panel(items, title=title, **view))
    return Scene(panels, "; ".join(panel.title for panel in panels), notes, height=340)
