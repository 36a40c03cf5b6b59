"""A student's design against the limits of its question, with each breach picked out."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from fourbar._checks import Array
from fourbar.design import Design
from fourbar.display import shapes
from fourbar.display.charts import band, chart, curve
from fourbar.display.scene import Dots, Item, Label, Line, Panel, Range, Scene
from fourbar.linkage import LINKS, Linkage
from fourbar.task import Task

_Limits = Mapping[str, Any]  # a question's numbers by name, among which are its limits
_CRANK_ANGLE = "crank angle θ (°)"
_SLACK = 1e-6  # as the checks allow: an optimum is on its limits, to rounding


def gauge(
    x: Array, y: Array, allowed: Range, x_label: str, y_label: str, joined: bool = True
) -> Panel:
    """Return a graph over the band that it should stay in, with its worst breach marked."""
    low, high = allowed
    excess = np.nan_to_num(np.maximum(low - y, y - high), nan=-np.inf)
    outside = np.where(excess > _SLACK, y, np.nan)
    items: list[Item] = [
        band([np.min(x), np.max(x)], low, high, "coupler", 0.15, "allowed"),
        Line(curve(x, y), "ink") if joined else Dots(curve(x, y)),
    ]
    title = "within the limit"
    if excess[worst := np.argmax(excess)] > _SLACK:
        breach = Line(curve(x, outside), "rocker", 3.5)
        items += [breach if joined else Dots(curve(x, outside), "rocker")]
        items += [Dots([(x[worst], y[worst])], "rocker", 6, hollow=True)]
        title = f"outside the limit: {y[worst]:.4g}".replace("-", "−")
    if np.isnan(y).any():
        title = "it locks on the way"
    return Panel(items, x_label=x_label, y_label=y_label, title=title)


def _transmission(linkage: Linkage, theta: Array, limits: _Limits) -> Panel:
    allowed = (limits.get("min_transmission", 0), 90)
    mu = linkage.transmission_angle(theta)
    return gauge(theta, mu, allowed, _CRANK_ANGLE, "transmission angle μ (°)")


def _lengths_marked(panel: Panel, linkage: Linkage, joints: Array, limits: _Limits) -> Panel:
    """Return a panel of a linkage, with a note on each link whose length breaks a limit."""
    lengths, notes = linkage.lengths, {}
    if linkage.link_ratio > limits.get("max_link_ratio", np.inf) + _SLACK:
        notes[int(np.argmin(lengths))] = "shortest"
        notes[int(np.argmax(lengths))] = f"{linkage.link_ratio:.2f} × shortest"
    for n in (1, 3):
        if (share := lengths[n] / linkage.ground) > limits.get("max_arm", np.inf) + _SLACK:
            notes[n] = f"{share:.2f} × ground"
    labels = [Label(shapes.middles(joints)[n], text, LINKS[n]) for n, text in notes.items()]
    if linkage.ground > (most := limits.get("max_ground", np.inf)) + _SLACK:
        labels.append(Label((linkage.ground / 2, 0), f"longer than {most}", "ground", -90))
    shown = [label for label in labels if np.isfinite(label.at).all()]
    return replace(panel, items=[*panel.items, *shown])


def against_limits(design: Design, limits: _Limits) -> Scene:
    """The linkage where it does worst, beside its error and its transmission angle."""
    from fourbar.display.figures.design import mechanism_panel  # a sheet need not load it

    task, most = design.task, limits.get("max_error", np.inf)
    if task is None:
        x, errors = np.transpose(design.positions)[0], design.position_errors
        at, x_label = design.input_start + x, "crank's turn p (°)"
    else:
        x = task.grid()
        at, x_label, errors = design.input_start + task.input_turn(x), "x", design.error(x)
    graphs = []
    if most < np.inf:
        graphs.append(gauge(x, errors, (-most, most), x_label, "structural error (°)", bool(task)))
    if "band" in limits:
        (low, high), tight = limits["band"], limits["max_error_in_band"]
        near = np.linspace(low, high, 101)
        graphs.append(gauge(near, design.error(near), (-tight, tight), "x", "error in band (°)"))
    theta = np.linspace(*design.travel, 181)
    graphs.append(_transmission(design.linkage, theta, limits))
    mu = design.linkage.transmission_angle(theta)
    now = theta[np.argmin(np.nan_to_num(mu, nan=90))]
    if design.can_travel and design.max_error > most:
        now = at[np.argmax(abs(errors))]
    panel = mechanism_panel(design, (now - theta[0]) / (theta[-1] - theta[0]), dials=False)
    joints = shapes.pose(design.linkage, now, design.output_angle(now))
    panel = replace(_lengths_marked(panel, design.linkage, joints, limits), title=_at(now))
    about = "your linkage, with graphs of where it breaks the specification"
    return Scene([panel, *graphs], about, height=260, columns=2 if len(graphs) > 2 else None)


def _at(theta: float) -> str:
    return f"your linkage at θ = {theta % 360:.0f}°"


def whole_turn(linkage: Linkage, limits: _Limits) -> Scene:
    """A would-be crank-rocker, beside its swing and its transmission angle over a whole turn."""
    theta = np.linspace(0, 360, 721)
    reached = np.linspace(*linkage.input_limits[0], 181)
    now = reached[np.nanargmin(linkage.transmission_angle(reached))]
    joints, paths = linkage.joints(now), linkage.joints(theta)
    items = [
        Line(paths[:, 1], "crank", 1, dashed=True),
        Line(paths[:, 2], "rocker", 1, dashed=True),
    ]
    panel = Panel([*items, *shapes.links(joints)], title=_at(now), **shapes.bounds(paths, joints))
    phi = linkage.output_angle(theta)
    least = np.nanmin(phi, initial=360)
    swing = chart(theta, {"": phi - least}, _CRANK_ANGLE, "rocker's turn (°)")
    wanted = Line(curve([0, 360], limits["swing"]), "coupler", 2, dashed=True, name="swing wanted")
    panels = [
        _lengths_marked(panel, linkage, joints, limits),
        replace(swing, items=[*swing.items, wanted], title="the swing"),
        _transmission(linkage, theta, limits),
    ]
    return Scene(panels, "your linkage, its swing and its transmission angle", height=260)


def over_tolerance(shares: Array, costs: Array, limits: _Limits) -> Scene:
    """A linkage's worst-case error over its travel, and what each tolerance adds and costs."""
    theta = limits["travel"][0] + np.arange(len(shares))
    total, most = shares.sum(axis=1), limits["max_mechanical_error"]
    now = theta[np.argmax(total)]
    joints = Linkage(*limits["lengths"]).joints(now)
    parts = np.column_stack([costs, shares[np.argmax(total)]])
    names = [Label(at, name) for at, name in zip(parts, (*LINKS, "input"), strict=True)]
    panels = [
        Panel(shapes.links(joints), title=_at(now), **shapes.bounds(joints)),
        gauge(theta, total, (0, most), _CRANK_ANGLE, "worst case (°)"),
        Panel(
            [Dots(parts), *names],
            (0, 1.25 * costs.max()),
            (0, 1.25 * parts[:, 1].max()),
            "cost",
            "share of the worst case (°)",
            f"cost {costs.sum():.1f}, budget {limits['budget']}",
        ),
    ]
    return Scene(panels, "the linkage, its worst-case error, and each tolerance's cost", height=260)


def misses_of_curve(task: Task, x: Array, readings: Array) -> Scene:
    """A fitted curve among its readings, and what it misses each of them by."""
    grid, labels = task.grid(), ("plate angle x (°)", "wind speed (km/h)")
    fit = chart(grid, {"your curve": task.y(grid)}, *labels, dots={"readings": (x, readings)})
    misses = {"": (x, readings - task.y(x))}
    left = chart(x, {}, labels[0], "reading − curve (km/h)", dots=misses, levels=[0])
    return Scene([fit, left], "your curve, and what it misses each reading by", height=260)


def over_budget(design: Design, errors: Array, accuracy: float) -> Scene:
    """A design, the lines of its error budget over x, and their total against the accuracy."""
    from fourbar.display.figures.design import mechanism_panel  # a sheet need not load it

    assert design.task is not None
    x, (structural, mechanical, total) = design.task.grid(), errors
    panels = [
        mechanism_panel(design, np.argmax(total) / (len(x) - 1), dials=False),
        chart(x, {"structural": structural, "mechanical": mechanical}, "x", "error (km/h)"),
        gauge(x, total, (0, accuracy), "x", "total error (km/h)"),
    ]
    return Scene(panels, "your linkage, and its total error against the brief", height=260)
