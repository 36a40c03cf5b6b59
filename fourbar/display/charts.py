"""Graphs in one line, so that a lesson's cells can be about the method."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array, number, positive
from fourbar.display._given import by_name, instance, plottable, words
from fourbar.display.scene import SERIES, Area, Colour, Dots, Item, Label, Line, Panel, Scene
from fourbar.errors import InputError


def curve(x: ArrayLike, y: ArrayLike) -> Array:
    """Return x and y, either of which may be one number, as a list of points."""
    return np.column_stack(np.broadcast_arrays(x, y))


def level(x: ArrayLike, height: float = 0, dashed: bool = False) -> Line:
    """Return a thin horizontal line, from the least x to the greatest."""
    # Unlike nanmin and nanmax, these also take an x that is empty or all NaN.
    ends = [end.reduce(x, axis=None, dtype=float, initial=np.nan) for end in (np.fmin, np.fmax)]
    return Line(curve(ends, height), "ground", 1, dashed)


def error_curve(x: ArrayLike, error: ArrayLike, name: str = "") -> list[Item]:
    """Return the line of zero, and an error over it."""
    return [level(x), Line(curve(x, error), "error", 2, name=name)]


def band(
    x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: Colour, opacity: float, name: str = ""
) -> Area:
    """Return the area between two curves, either of which may be one number."""
    return Area(np.vstack([curve(x, low), curve(x, high)[::-1]]), colour, opacity, name)


def note_panel(text: str) -> Panel:
    """Return a panel that holds only a few words, in place of what cannot be drawn."""
    return Panel([Label((0, 0), text, "ground", None)])


def starts_panel(
    items: Sequence[Item], title: str = "", extent: Sequence[float] = (0, 180, 0, 180)
) -> Panel:
    """Return a map over both start angles, by default over half a turn of each."""
    left, right, bottom, top = extent
    labels = "input start θ₀ (°)", "output start φ₀ (°)"
    return Panel(items, (left, right), (bottom, top), *labels, title)


def chart(
    x: ArrayLike,
    curves: Mapping[str, ArrayLike],
    x_label: str,
    y_label: str,
    *,
    dots: Mapping[str, tuple[ArrayLike, ArrayLike]] | None = None,
    levels: Sequence[float] = (),
    **options: Any,
) -> Panel:
    """Make one graph of named curves, to be shown with others by `figure`.

    Every second curve is dashed, so that they differ without colour. NaN leaves a gap.

    Parameters
    ----------
    x : array_like
        The values along the horizontal axis.
    curves : mapping of str to array_like
        Each curve's name in the legend, and its value at every x. An empty name is not listed.
    x_label, y_label : str
        The names of the axes, with their units.
    dots : mapping of str to (x, y), optional
        Named sets of points to mark.
    levels : sequence of float, optional
        The heights of horizontal lines.
    **options
        Any of `title`, `x_range`, `y_range`, `x_log`, `y_log`, and `equal` for equal scales.

    Returns
    -------
    Panel
        The graph.

    Examples
    --------
    >>> from fourbar.display import chart, figure
    >>> figure(chart([0, 1, 2], {"": [0, 1, 4]}, "x", "y", levels=[2], title="a square"))
    <Figure: a square>
    """
    x = plottable(x, "x")
    items: list[Item] = [level(x, height) for height in plottable(levels, "levels")]
    for n, (name, y) in enumerate(by_name(curves, "curve")):
        points = _points(x, y, f"the curve {name!r}")
        items.append(Line(points, SERIES[n % len(SERIES)], 2, dashed=n % 2 == 1, name=name))
    for n, (name, at) in enumerate(by_name(dots, "(x, y)")):
        if not np.iterable(at) or len(pair := list(at)) != 2:
            raise InputError(f"The dots {name!r} must be a pair: their x, and their y.")
        points = _points(pair[0], pair[1], f"the dots {name!r}")
        items.append(Dots(points, hollow=n % 2 == 1, name=name))
    for axis in "xy":
        if (ends := options.get(name := f"{axis}_range")) is not None:
            check = positive if options.get(f"{axis}_log") else number
            options[name] = tuple(check(end, name) for end in plottable(ends, name, (2,)))
    x_label, y_label, title = map(words, (x_label, y_label, options.pop("title", None)))
    return Panel(items, x_label=x_label, y_label=y_label, title=title, **options)


def _points(x: ArrayLike, y: ArrayLike, what: str) -> Array:
    """Return `curve(x, y)` for a caller's own x and y."""
    x, y = plottable(x, f"The x of {what}"), plottable(y, f"The y of {what}")
    if len(x) != len(y) and 1 not in (len(x), len(y)):
        raise InputError(f"There are {len(x)} values of x but {len(y)} of y for {what}.")
    return curve(x, y)


def figure(*panels: Panel, height: int = 280) -> Scene:
    """Show graphs side by side.

    Parameters
    ----------
    *panels : Panel
        The graphs, each from `chart`.
    height : int, default 280
        In pixels.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import chart, figure
    >>> figure(chart([0, 1], {"": [0, 1]}, "x", "y"), chart([0, 1], {"": [1, 1]}, "x", "slope"))
    <Figure: y against x; slope against x>
    """
    for panel in panels:
        instance(panel, Panel, "Give graphs from `chart` one by one, or a list as figure(*graphs).")
    about = (panel.title or f"{panel.y_label} against {panel.x_label}" for panel in panels)
    return Scene(panels, "; ".join(about), height=round(positive(height, "height")))


def plot(
    x: ArrayLike, curves: Mapping[str, ArrayLike], x_label: str, y_label: str, **options: Any
) -> Scene:
    """Show one graph of named curves.

    Parameters
    ----------
    x : array_like
        The values along the horizontal axis.
    curves : mapping of str to array_like
        Each curve's name in the legend, and its value at every x. An empty name is not listed.
    x_label, y_label : str
        The names of the axes, with their units.
    **options
        As for `chart`: `dots`, `levels`, `title`, `y_range` and so on.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import plot
    >>> plot([0, 1, 2], {"square": [0, 1, 4], "double": [0, 2, 4]}, "x", "y")
    <Figure: y against x>
    """
    return figure(chart(x, curves, x_label, y_label, **options))
