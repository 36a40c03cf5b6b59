"""Diagrams for synthesis with four or more conditions."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from matplotlib.colors import to_rgba

from fourbar._checks import Array, numbers, positive
from fourbar._hints import door
from fourbar.design import Design, Verdict, checked
from fourbar.display import shapes
from fourbar.display._given import designs_by_name, listed, some
from fourbar.display.charts import curve, starts_panel
from fourbar.display.figures.design import mechanism_panel
from fourbar.display.positions import built_pose, positions
from fourbar.display.scene import COLOURS, Area, Item, Label, Line, Panel, Picture, Scene
from fourbar.display.tables import degrees, fixed
from fourbar.errors import InputError
from fourbar.linkage import wrap

PATH = "#ff7a1a"  # shows on every shade of the landscape, in either theme
_HALF_TURN = np.arange(0.5, 180)
#: Each band of the map, by its name in the key: its least and greatest R, colour and opacity.
#: The map keeps its colours in the dark theme, so the key must too.
_BANDS = {
    "R < 0.0015": (0, 0.0015, COLOURS["error"][0], 1.0),
    "< 0.005": (0.0015, 0.005, COLOURS["sky"][0], 0.6),
    "< 0.02": (0.005, 0.02, COLOURS["sky"][0], 0.25),
    "> 0.2": (0.2, np.inf, COLOURS["ground"][0], 0.5),
}


def side_by_side(designs: Mapping[str, Design] | Sequence[Design], height: int = 250) -> Scene:
    """Draw named linkages, each in its middle position with its other positions faint.

    Parameters
    ----------
    designs : dict of str to Design, or Solutions
        The designs, by name. Those in a list are numbered. One with no positions is drawn at the
        start, middle and end of its travel, and the caption says so.
    height : int, default 250
        The height of the picture, in pixels.

    Returns
    -------
    Scene
        A picture, which a notebook shows.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import side_by_side
    >>> side_by_side({"mine": fb.position_synthesis([45, 71, 97], [0, 29.4, 51.4])[0]})
    <Figure: linkages side by side, each in its precision positions>
    """
    panels, caption = [], []
    for name, design in designs_by_name(designs).items():
        *_, poses, notes = positions(design)
        items = [item for pose in poses for item in shapes.links(pose, ghost=True)]
        items += shapes.links(poses[len(poses) // 2])
        outcome = f"error {degrees(design.max_error)}"
        if design.verdict in (Verdict.DEFECT, Verdict.JAMS):  # then its error is beside the point
            outcome = design.verdict
        view = shapes.bounds(*poses, margin=0.09)
        panels.append(Panel(items, title=f"{name}: {outcome}", **view))
        caption += [f"{name}: {' '.join(notes)}"] if notes else []
    where = "positions along its travel" if caption else "its precision positions"
    height = round(positive(height, "height"))
    return Scene(panels, f"linkages side by side, each in {where}", caption, height)


def heights(size: Callable[[Array, Array], Array]) -> Picture:
    """Return size(θ0, φ0) over a half turn of each, in the bands of `_BANDS`."""
    with np.errstate(divide="ignore", invalid="ignore"):
        sizes = np.nan_to_num(size(*np.meshgrid(_HALF_TURN, _HALF_TURN)), nan=np.inf)
    pixels = np.zeros((*sizes.shape, 4))
    for low, high, colour, opacity in _BANDS.values():
        pixels[(low <= sizes) & (sizes <= high)] = to_rgba(colour, opacity)
    return Picture((255 * pixels).astype(np.uint8), (0, 180, 0, 180))


def landscape_panel(picture: Picture, items: Iterable[Item] = ()) -> Panel:
    """Return the map of R and its key, with `items` on it."""
    key = [Area([(0, 0)] * 3, hue, alpha, name) for name, (*_, hue, alpha) in _BANDS.items()]
    return starts_panel([picture, *key, *items])


def landscape(height: Callable[[float, float], float]) -> Scene:
    """Draw a map of a function of both start angles, beside a cut through the map.

    Parameters
    ----------
    height : callable
        Takes the input start and the output start, in degrees, and returns a positive number.

    Returns
    -------
    Scene
        A picture, which a notebook shows.

    Examples
    --------
    >>> from fourbar.display import landscape
    >>> landscape(lambda theta0, phi0: abs(theta0 - phi0) / 180)
    <Figure: R over both start angles, and along one line>
    """
    if not callable(height):
        raise InputError(f"height must be a function of both start angles, not {height!r:.60}.")
    size, level = np.vectorize(height, otypes=[float]), 61
    cut = Line([(0, level), (180, level)], PATH, 1.5, dashed=True)
    along = np.linspace(0, 180, 721)
    profile = Line(curve(along, size(along, float(level))), "ink", 2)
    title = f"along the dashed line, φ₀ = {level}°"
    graph = Panel([profile], (0, 180), (1e-5, 10), "input start θ₀ (°)", "R", title, y_log=True)
    panels = [landscape_panel(heights(size), [cut]), graph]
    return Scene(panels, "R over both start angles, and along one line", height=360)


def start_vectors() -> Scene:
    """Draw a linkage at its start angles, beside the vectors u and v that stand for them.

    Returns
    -------
    Scene
        A picture, which a notebook shows.

    Examples
    --------
    >>> from fourbar.display import start_vectors
    >>> start_vectors()
    <Figure: a linkage at its start angles, and the vectors u and v>
    """
    theta0, phi0, crank, rocker = 20, 70, 0.75, 0.8
    o, q = (0.0, 0.0), (1.0, 0.0)
    a, b = shapes.polar(o, crank, theta0), shapes.polar(q, rocker, phi0)
    linkage: list[Item] = [
        Line([q, (1.35, 0)], "ground", 1, dashed=True),
        *shapes.links([o, a, b, q]),
        *shapes.angle_mark(o, 0, theta0, "θ₀", "crank", 60),
        *shapes.angle_mark(q, 0, phi0, "φ₀", "rocker", 34),
        Label(a / 2, "crank a₂", "crank", 115),
        Label((q + b) / 2, "rocker a₄", "rocker", 335),
    ]
    u, v = shapes.polar(o, 1 / crank, phi0), shapes.polar(o, 1 / rocker, theta0)
    vectors: list[Item] = [
        Line([o, (1.45, 0)], "ground", 1),
        Line([o, (0, 1.35)], "ground", 1),
        *shapes.angle_mark(o, theta0, phi0, "γ", radius=44),
    ]
    for tip, name, colour, k in ((u, "u", "rocker", "K₁"), (v, "v", "crank", "K₂")):
        vectors += [
            Line(tip * [(1, 0), (1, 1), (0, 1)], colour, 1, dashed=True, opacity=0.6),
            *shapes.tagged(Line([o, tip], colour, 3, arrow=True), f"{name}, of length {k}", 70),
            Label((tip[0], 0), name + "₁", colour, 270, pinned=True),
            Label((0, tip[1]), name + "₂", colour, 180, pinned=True),
        ]
    panels = [
        Panel(linkage, (-0.1, 1.5), (-0.15, 0.85), title="the linkage at its start", equal=True),
        Panel(vectors, (-0.2, 1.7), (-0.15, 1.45), title="the same two directions", equal=True),
    ]
    return Scene(panels, "a linkage at its start angles, and the vectors u and v", height=290)


def offset_test(parts: Sequence[Callable[[float], float]], offsets: Sequence[float]) -> Scene:
    """Draw the vectors u and v that each assumed offset gives, and the angle between them.

    Parameters
    ----------
    parts : sequence of four callables
        The components u1, u2, v1 and v2, each a function of the tangent of the offset.
    offsets : sequence of float
        The offsets to assume, in degrees.

    Returns
    -------
    Scene
        A picture, which a notebook shows.

    Examples
    --------
    >>> from fourbar.display import offset_test
    >>> offset_test([lambda tau: 1] * 3 + [lambda tau: 0], [20, 45])
    <Figure: assumed γ = 20.0°, found 45.0°; assumed γ = 45.0°, found 45.0°>
    """
    if np.size(np.array(parts := listed(parts), object)) != 4 or not all(map(callable, parts)):
        raise InputError("parts must be four functions of tan γ: u1, u2, v1 and v2.")
    origin, panels = np.zeros(2), []
    for offset in some(offsets, "offsets"):
        u, v = np.reshape([part(np.tan(np.radians(offset))) for part in parts], (2, 2))
        along_v = shapes.direction(origin, v)
        found = wrap(shapes.direction(origin, u) - along_v)
        assumed = shapes.polar(origin, max(np.hypot(*u), np.hypot(*v)), along_v + offset)
        items: list[Item] = [
            Line([origin, assumed], "ink", 1.2, dashed=True),
            *shapes.tagged(Line([origin, u], "rocker", 3, arrow=True), "u′", along_v + found + 90),
            *shapes.tagged(Line([origin, v], "crank", 3, arrow=True), "v′", along_v - 90),
            *shapes.angle_mark(origin, along_v, along_v + offset, "γ", radius=60),
        ]
        title = f"assumed γ = {fixed(offset, 1)}°, found {fixed(found, 1)}°"
        panels.append(Panel(items, title=title, equal=True))
    return Scene(panels, "; ".join(panel.title for panel in panels), height=240)


@door
def snapshots(design: Design, input_angles: Sequence[float]) -> Scene:
    """Draw a design at each of a few input angles, to one scale.

    The crank has a pale band round it, so that it still shows when other links lie on top of it.

    Parameters
    ----------
    design : Design
        It follows its smooth motion through any change point.
    input_angles : sequence of float
        The crank's angle in each panel, in degrees.

    Returns
    -------
    Scene
        A picture, which a notebook shows.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import snapshots
    >>> snapshots(fb.position_synthesis([45, 71, 97], [0, 29.4, 51.4])[0], [50, 90])
    <Figure: θ = 50°: branch +1; θ = 90°: branch +1>
    """
    linkage, thetas = checked(design).linkage, some(input_angles, "input_angles")
    poses = [shapes.pose(linkage, theta, design.output_angle(theta)) for theta in thetas]
    view, panels = shapes.bounds(*poses, margin=0.07), []
    for theta, joints in zip(thetas, poses, strict=True):
        items = [Line(joints[:2], "crank", 13, opacity=0.35), *shapes.links(joints)]
        items += shapes.names(joints, "OABQ", np.where(joints[:, 1] < -1e-6, 270, 90), 10)
        state = f"branch {design.branch_at(theta):+d}"
        if np.isnan(joints).any():
            state = "it cannot be joined"
        elif theta % 360 in linkage.change_points:
            state = "change point"
        panels.append(Panel(items, title=f"θ = {theta:g}°: {state}".replace("-", "−"), **view))
    return Scene(panels, "; ".join(panel.title for panel in panels), height=260)


def instant(design: Design, input_velocity: float, output_velocity: float) -> Scene:
    """Draw a linkage at its start angles, with the velocities of its pins to one scale.

    Parameters
    ----------
    design : Design
        A design, such as one from `velocity_synthesis`.
    input_velocity, output_velocity : float
        The angular velocities of crank and rocker, in rad/s, counter-clockwise. If the linkage
        cannot have both at once, the caption gives the ratio that it has.

    Returns
    -------
    Scene
        A picture, which a notebook shows.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import instant
    >>> instant(fb.velocity_synthesis(36, 65, (-3, 0), (8, 0))[0], -3, 8)
    <Figure: a linkage, with arrows for the velocities of its pins>
    """
    rates = numbers([input_velocity, output_velocity], "The pair of velocities")
    o, a, b, q = joints = built_pose(checked(design), design.input_start, design.output_start)
    if np.isnan(b).any():
        raise InputError("This design's links cannot be joined at its start, so nothing moves.")
    square = np.array([a - o, b - q])[:, ::-1] * [-1, 1]  # each arm, a quarter turn on
    velocities = rates[:, None] * square
    fastest = np.hypot(*velocities.T).max() or 1
    tips = joints[1:3] + velocities * 0.3 * design.linkage.ground / fastest
    # The coupler cannot stretch, so both pins must have the same speed along it.
    along, caption = square @ (b - a) / design.linkage.coupler, []
    if np.ptp(rates * along) > 0.01 * fastest:
        ratio = fixed(along[0] / along[1] if along[1] else np.inf)
        caption.append(f"It cannot move so: here the rocker's rate is {ratio} times the crank's.")
    items = shapes.links(joints)
    for pin, tip, link, rate in zip((a, b), tips, ("crank", "rocker"), rates, strict=True):
        text = f"{link}: {rate:g} rad/s".replace("-", "−")
        items.append(Line([pin, tip], "ink", 1.5, arrow=True))
        items.append(Label(tip, text, link, shapes.direction(pin, tip)))
    panel = Panel(items, **shapes.bounds(joints, tips, margin=0.04))
    return Scene([panel], "a linkage, with arrows for the velocities of its pins", caption, 280)


def halfway(design: Design, title: str) -> Panel:
    """Return the linkage half way along its travel, without dials."""
    return replace(mechanism_panel(design, 0.5, dials=False), title=title)
