"""A construction as pictures: the newest strokes in colour, and the earlier ones faint."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fourbar._checks import Array, array, whole
from fourbar.display import shapes
from fourbar.display._given import instance, listed
from fourbar.display.scene import Dots, Item, Label, Line, Panel, Scene, View
from fourbar.display.shapes import xy
from fourbar.display.tables import verdict
from fourbar.synthesis.construction import Arc, Construction, Rule, Step

#: The colour and width of each kind of stroke, and whether it is dashed.
_PENS = {
    "guide": ("ground", 0.8, False),
    "ray": ("ink", 1.0, True),
    "compass": ("error", 1.5, False),
    "bisector": ("error", 1.8, False),
    "swing": ("crank", 1.8, False),
    "angle": ("ink", 1.0, False),
    "gap": ("error", 4.0, False),
    "ground": ("ground", 2.0, False),
    "crank": ("crank", 2.5, False),
    "coupler": ("coupler", 2.5, False),
    "rocker": ("rocker", 2.5, False),
}
#: A drawing whose height is less than this part of its width gets a row to itself.
_WIDE = 0.65


def _path(stroke: Rule | Arc) -> Array:
    if isinstance(stroke, Rule):
        return xy([stroke.start, stroke.end])
    return shapes.arc(xy(stroke.centre), stroke.radius, stroke.start, stroke.end)


def _inked(stroke: Rule | Arc, newest: bool, reach: float) -> list[Item]:
    colour, width, dashed = _PENS[stroke.role]
    path = _path(stroke)
    if stroke.role == "bisector":  # ruled right across the sheet
        way = (path[1] - path[0]) / np.linalg.norm(path[1] - path[0])
        path = path.mean(axis=0) + np.outer([-reach, reach], way)
    line = Line(path, colour, width, dashed, arrow=newest and stroke.role == "swing")
    if not newest and stroke.role != "bisector":  # the crank pin is read from the bisectors
        line = replace(line, width=min(width, 1.3), opacity=0.6)
    items: list[Item] = [line]
    if not stroke.text:
        return items
    if isinstance(stroke, Rule):
        items.append(Label(path[1], stroke.text, colour, shapes.direction(*path), 4, 12))
    elif newest and stroke.role == "coupler":
        items.append(Label(path[0], stroke.text, colour, stroke.start - 90, 3, 12))
    elif newest:
        middle = (stroke.start + stroke.end) / 2
        at = shapes.polar(xy(stroke.centre), stroke.radius, middle)
        items.append(Label(at, stroke.text, colour, middle, 5, 12))
    return items


def _on_top(steps: Sequence[Step]) -> Sequence[Step]:
    """Return the steps that were drawn on the last sheet."""
    return steps[max((n for n, step in enumerate(steps) if step.new_sheet), default=0) :]


def sheet(steps: Sequence[Step], view: View) -> list[Item]:
    """Return the sheet that is on the board after the last of these steps."""
    steps = _on_top(steps)
    size = float(np.ptp(view["x_range"]) + np.ptp(view["y_range"]))
    items: list[Item] = []
    for step in steps:
        for stroke in step.strokes:
            bare_ray = stroke.role == "ray" and not stroke.text
            rubbed_out = bare_ray or stroke.role in ("angle", "gap")
            if step is steps[-1] or not rubbed_out:
                items += _inked(stroke, step is steps[-1], 2 * size)
    points = {name: at for step in steps for name, at in step.points.items()}
    spots: dict[complex, list[str]] = {}  # points that coincide share one label
    for name, at in points.items():
        spots.setdefault(next((s for s in spots if abs(s - at) < 1e-9 * size), at), []).append(name)
    for at, names in spots.items():
        if "A₁" in points:  # an inverted twin has done its work, and the links need the room
            names = [name for name in names if name == names[0] or "′" not in name]
        name = names[-1]
        pivot = points.get("O" if name[0] == "A" or "′" in name else "Q", 0)
        away = -90 if name in "OQ" else float(np.angle(at - pivot, deg=True))
        if shared := len(names) > 1:  # a long label goes inwards, clear of the inverted points
            away = 180 - away + 25 * np.sign(away)
        items.append(Dots(xy(at), radius=3.5, hollow=name not in steps[-1].points))
        items.append(Label(xy(at), " = ".join(names), towards=away, gap=11, size=14, pinned=shared))
    return items


def whole_view(construction: Construction, margin: float = 0.08) -> View:
    """Return a view that holds every step."""
    paths = [_path(stroke) for step in construction.steps for stroke in step.strokes]
    return shapes.bounds(xy(list(construction.points.values())), *paths, margin=margin)


def storyboard(construction: Construction, only: Sequence[int] | None = None) -> Scene:
    """Draw the steps of a construction, over their captions.

    Parameters
    ----------
    construction : Construction
        What `three_positions` and its kin return, or an `Overlay`'s `construction`.
    only : sequence of int, optional
        The steps to draw, counted from 1. By default, all.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import storyboard
    >>> drawing = fb.three_positions([0, 25, 45], [0, 45, 75], rocker=0.5, output_start=250)
    >>> [caption[:17] for caption in storyboard(drawing, only=[1, 7]).caption]
    ['1. Mark the pivot', '7. The bisectors ']
    """
    cure = "`fb.three_positions` and its kin return one, and an Overlay has its `construction`."
    steps = instance(construction, Construction, cure).steps
    chosen = [] if only is None else array(listed(only), "only").ravel().tolist()
    shown = [whole(n, "A step", 1, len(steps)) for n in chosen] or range(1, len(steps) + 1)
    visible = tuple(step for n in shown for step in _on_top(steps[:n]))
    view = whole_view(Construction(visible))
    shape = np.ptp(view["y_range"]) / np.ptp(view["x_range"])
    across = 1 if shape < _WIDE or len(shown) == 1 else 2
    panels = []
    for place, n in enumerate(shown):
        gutter = [Panel([], weight=0.06)] * (place % across)
        panels += [*gutter, Panel(sheet(steps[:n], view), title=f"step {n}", **view)]
    caption = [f"{n}. {steps[n - 1].caption}" for n in shown]
    if construction.design and not chosen:
        caption += verdict(construction.design)
    height = int(np.clip(736 / across * shape + 30, 220, 400))
    return Scene(panels, "a construction, step by step", caption, height, columns=2 * across - 1)
