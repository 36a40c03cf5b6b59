"""Graphs in one line, so that a lesson's cells can be about the method."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np

from fourbar.display.scene import SERIES, Dots, Item, Line, Panel, Scene


def curve(x: Any, y: Any) -> np.ndarray:
    """Return x and y, either of which may be one number, as a list of points."""
    return np.column_stack(np.broadcast_arrays(x, y))


def chart(
    x: Any,
    curves: Mapping[str, Any],
    x_label: str,
    y_label: str,
    *,
    dots: Mapping[str, tuple[Any, Any]] | None = None,
    levels: Sequence[float] = (),
    **options: Any,
) -> Panel:
    """Return named curves over x as a Panel, with named (x, y) dots and level lines.

    Every second curve is dashed, so that they differ without colour. `options` go to Panel.
    """
    ends = [np.nanmin(x), np.nanmax(x)]
    items: list[Item] = [Line(curve(ends, level), "ground", 1) for level in levels]
    for n, (colour, (name, y)) in enumerate(zip(cycle(SERIES), curves.items())):
        items.append(Line(curve(x, y), colour, 2, dashed=n % 2 == 1, name=name))
    for n, (name, at) in enumerate((dots or {}).items()):
        items.append(Dots(curve(*at), hollow=n % 2 == 1, name=name))
    return Panel(items, x_label=x_label, y_label=y_label, **options)


def figure(*panels: Panel, height: int = 280) -> Scene:
    """Return charts side by side."""
    about = (panel.title or f"{panel.y_label} against {panel.x_label}" for panel in panels)
    return Scene(panels, "; ".join(about), height=height)


def plot(x: Any, curves: Mapping[str, Any], x_label: str, y_label: str, **options: Any) -> Scene:
    """Return one `chart` as a figure."""
    return figure(chart(x, curves, x_label, y_label, **options))
