"""Diagrams for the design project: the tank, a design's error budget, and methods compared."""

from collections.abc import Sequence

import numpy as np

from fourbar.design import Design, checked, task_of
from fourbar.display import shapes
from fourbar.display.charts import band, curve, error_curve, level
from fourbar.display.scene import Area, Dots, Item, Label, Line, Panel, Scene
from fourbar.display.tables import degrees
from fourbar.errors import InputError
from fourbar.synthesis.contest import WITHIN_LIMITS, Entry


def float_gauge() -> Scene:
    """Draw a round tank with a float on an arm, beside the dial that is wanted.

    Returns
    -------
    Scene
        The figure.

    Examples
    --------
    >>> from fourbar.display import float_gauge
    >>> float_gauge()
    <Figure: a float arm in a round tank, and an evenly divided dial>
    """
    pivot, height = np.array([1300.0, 260.0]), -25.0
    surface = np.degrees(np.arcsin(height / 300))
    fuel = shapes.arc((0, 0), 300, 180 - surface, 360 + surface)
    tank: list[Item] = [Area(fuel, "sky", 0.3), Line(shapes.arc((0, 0), 300), "ground", 2.5)]
    tank += [Line(fuel[[0, -1]], "sky"), Label((0, -170), "600 mm across", "ground", None)]
    length, side = 560, shapes.rectangle(450, 1450, -300, 300)
    now = 180 - np.degrees(np.arcsin((height - pivot[1]) / length))
    tank += [band([450, 1450], -300, height, "sky", 0.3), Line(side, "ground", 2.5)]
    tank += [Line(curve([450, 1450], height), "sky")]
    tank += [Label((680, -170), "1000 mm long", "ground", None)]
    for angle, text in ((245, "x = 0°"), (185, "x = 60°")):
        end = shapes.polar(pivot, length, angle)
        tank += shapes.tagged(Line([pivot, end], "crank", 1.2, dashed=True), text, 180)
    end = shapes.polar(pivot, length, now)
    tank += shapes.tagged(Line([pivot, end], "crank", 4), "float", 150, gap=14)
    tank += [Dots([end], "crank", 9), Dots([pivot], hollow=True)]
    litres = np.arange(50, 251, 50)
    angles, ends = (140 - (np.asarray(v) - 12) * 100 / 245 for v in (litres, (12, 257)))
    gauge = shapes.dial((0, 0), 1, angles, [str(v) for v in litres], "rocker", ends)
    gauge += [Line(shapes.polar((0, 0), [0, 0.95], 94), "rocker", 3, arrow=True)]
    gauge += [Dots([(0, 0)], hollow=True), Label((0, 0), "litres", "rocker", -90)]
    title = "the tank, from the end and the side"
    panels = [
        Panel(tank, (-330, 1480), (-330, 330), title=title, equal=True, weight=2.3),
        Panel(gauge, (-1, 1), (-0.3, 1.25), title="the dial that we want", equal=True),
    ]
    return Scene(panels, "a float arm in a round tank, and an evenly divided dial", height=230)


def shaft_layouts(design: Design) -> Scene:
    """Draw the area that a design's crank sweeps, and two ways to mount its shafts.

    Parameters
    ----------
    design : Design
        The design to show from the front. The two views from the edge are schematic.

    Returns
    -------
    Scene
        The figure.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import shaft_layouts
    >>> task = fb.Task("log10(x)", (1, 2), 60, 60)
    >>> shaft_layouts(fb.precision_synthesis(task, 3, input_start=90, output_start=15)[0])
    <Figure: the area that the crank sweeps, and two ways to mount the shafts>
    """
    linkage, (start, end) = checked(design).linkage, design.travel
    joints = linkage.joints(start)
    swept = [(0, 0), *shapes.arc((0, 0), linkage.crank, start, end)]
    front: list[Item] = [Area(swept, "crank", 0.15, "swept by the crank"), *shapes.links(joints)]
    front += shapes.names(joints, "OABQ", (140, 0, 120, 30))
    panels = [
        Panel(front, title="from the front", **shapes.bounds(joints, swept)),
        _edge_view("shafts through both plates", through=True),
        _edge_view("each shaft through one plate", through=False),
    ]
    about = "the area that the crank sweeps, and two ways to mount the shafts"
    return Scene(panels, about, design.defects)


def _edge_view(title: str, through: bool) -> Panel:
    """Return the three links in three planes between two plates, with the crank pointing at Q."""
    o, q, a, b = 0.0, 1.0, 1.9, 1.55
    items: list[Item] = []
    for height, name in ((0, "back plate"), (4, "front plate")):
        items.append(Line(curve([-0.35, 2.3], height), "ground", 7, opacity=0.5))
        items.append(Label((1.85, height), name, "ground", 90 if height else -90, pinned=True))
    items += [
        Line(curve(o, [-0.8, 4.2 if through else 1]), "ink", 4),
        Line(curve(q, [-0.2 if through else 3, 4.8]), "ink", 4),
        Line(curve(a, [1, 2]), "ink", 2.5),
        Line(curve(b, [2, 3]), "ink", 2.5),
        Label((o, -0.8), "O, from the float", towards=0, pinned=True),
        Label((q, 4.8), "Q, to the pointer", towards=90, pinned=True),
    ]
    for height, link, ends in ((1, "crank", (o, a)), (2, "coupler", (b, a)), (3, "rocker", (q, b))):
        items.append(Line(curve(np.add(ends, (-0.08, 0.08)), height), link, 6))
    if through:
        items.append(Line(shapes.arc((0, 0), 13), "error", 2.5, anchor=(q, 1)))
        items.append(Label((q, 1), "collision", "error", 135, 15, pinned=True))
    return Panel(items, (-0.45, 2.4), (-1.2, 5.5), title=title)


def budget_panel(entry: Entry, part: float) -> Panel:
    """Return the structural error inside the band that tolerances can add to it."""
    design, half = entry.design, entry.band
    if design is None or half is None:
        raise InputError(f"There is no band of error to draw for {entry.method}: {entry.verdict}.")
    task = task_of(design)
    x, now = task.grid(), task.x_at(part * task.input_range)
    error = design.error(x)
    limits = shapes.steady_range(abs(error) + half)
    low, high = np.clip([error - half, error + half], *limits)
    items: list[Item] = [
        band(x, low, high, "accent", 0.25, "once built"),
        *error_curve(x, error, "on paper"),
        Dots(curve(now, design.error(now)), "error", 5, hollow=True),
    ]
    return Panel(items, task.x_range, limits, "x", "error (°)")


def methods_panel(entries: Sequence[Entry], shown: str) -> Panel:
    """Return a row of figures for each method, with the one on show picked out."""
    rows = [["method", "once built", "on paper", "least μ", "link ratio", "verdict"]]
    items: list[Item] = [level([0, 100], -0.5)]
    for n, (method, design, verdict, _, total, _) in enumerate(entries, 1):
        figures = ["—"] * 4
        if design is not None and design.can_travel:
            angle, ratio = f"{design.min_transmission:.1f}°", f"{design.link_ratio:.1f}"
            figures = [degrees(total), degrees(design.max_error), angle, ratio]
        rows.append([method, *figures, verdict])
        if method == shown:
            items.append(band([0, 100], -n - 0.5, 0.5 - n, "accent", 0.2))
    for n, row in enumerate(rows):
        colour = "ink" if row[-1] in ("verdict", WITHIN_LIMITS) else "ground"
        places = zip((12, 34, 50, 62, 74, 90), row, strict=True)
        items += [Label((x, -n), text, colour, None, pinned=True) for x, text in places]
    return Panel(items, (0, 100), (0.4 - len(rows), 0.6))
