"""A panel's frame: the map between its data and pixels, and its ticks, grid and titles."""

from dataclasses import dataclass

import numpy as np
from matplotlib.ticker import MaxNLocator

from fourbar._checks import Array
from fourbar.display._canvas.marks import Box, Mark, Path, Text, text_width
from fourbar.display.scene import Dots, Handle, Item, Label, Panel, Picture, Points

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PADDING = (56, 44)  # pixels across and up, both sides together: a short label, or a pivot


def pairs(points: Points) -> Array:
    """Return points as an array with a row for each."""
    return np.asarray(points, dtype=float).reshape(-1, 2)


def _logged(points: Points, panel: Panel) -> Array:
    result = pairs(points)
    if panel.x_log or panel.y_log:
        with np.errstate(divide="ignore", invalid="ignore"):
            result = np.where([panel.x_log, panel.y_log], np.log10(result), result)
    return result


@dataclass(frozen=True)
class Frame:
    """The box that a panel's data fills, and the data (logged, on a log axis) at its corners."""

    panel: Panel
    box: Box
    low: Array
    high: Array

    def to_pixels(self, points: Points) -> Array:
        """Return where points are on the canvas; NaN for one that has no place on the axes."""
        left, top, right, bottom = self.box
        part = (_logged(points, self.panel) - self.low) / (self.high - self.low)
        with np.errstate(invalid="ignore"):
            pixels = [left, bottom] + part * [right - left, top - bottom]
        return np.where(np.isfinite(pixels), np.clip(pixels, -1e7, 1e7), np.nan)

    def to_data(self, x: float, y: float) -> tuple[float, float]:
        """Return the data under a pixel, or at the nearest edge if it is outside the box."""
        left, top, right, bottom = self.box
        part = np.clip([(x - left) / (right - left), (y - bottom) / (top - bottom)], 0, 1)
        u, v = (self.low + part * (self.high - self.low)).tolist()
        return 10**u if self.panel.x_log else u, 10**v if self.panel.y_log else v


def places(item: Item) -> Array:
    """Return the points of the data that an item stands on. A picture's are two corners."""
    if isinstance(item, Label | Handle):
        return pairs(item.at)
    if isinstance(item, Picture):
        return pairs(item.extent).T
    return pairs(item.points if isinstance(item, Dots) or item.anchor is None else item.anchor)


def _extent(panel: Panel) -> tuple[Array, Array]:
    """Return the corners of the view: the given ranges, or else the items with a margin."""
    points = _logged(np.concatenate([pairs([]), *map(places, panel.items)]), panel)
    ends = []
    axes = (panel.x_range, panel.x_log), (panel.y_range, panel.y_log)
    for values, (given, log) in zip(points.T, axes, strict=True):
        if given is not None and (given[0] != given[1] or panel.padded):
            ends.append(np.log10(given) if log else given)
            continue
        values = values[np.isfinite(values)]
        low, high = (values.min(), values.max()) if len(values) else (0, 1)
        margin = 0.06 * (high - low) or 0.1 * abs(high) or 1
        fitted = panel.equal and high > low  # its margin is in pixels
        ends.append((low, high) if fitted else (low - margin, high + margin))
    low, high = np.array(ends, dtype=float).T
    return low, high


def frame(panel: Panel, cell: Box, legend_height: float) -> Frame:
    """Fit a panel into its cell of the scene."""
    left, top, right, bottom = cell
    left += 62 if panel.y_label else 6
    top += (24 if panel.title else 8) + legend_height
    right -= 14 if panel.x_label else 6
    bottom -= 42 if panel.x_label else 6
    low, high = _extent(panel)
    if panel.equal:
        size = np.array([right - left, bottom - top])
        room = np.minimum(_PADDING, size / 2) if panel.padded or not panel.x_range else 0
        # One scale for both axes, in data to a pixel: that of the axis with less room.
        half = size * (np.max((high - low) / (size - room)) or 1) / 2
        low, high = (low + high) / 2 - half, (low + high) / 2 + half
    return Frame(panel, (left, top, right, bottom), low, high)


def _ticks(low: float, high: float, most: int, log: bool, degrees: bool) -> list[tuple[float, str]]:
    """Return round values between low and high, each with its text."""
    low, high = sorted((low, high))
    if log and high - low < 2.2:  # too few powers of ten, so 2 and 5 are marked too
        round_ones = np.outer(10.0 ** np.arange(np.floor(low), high + 1), [1, 2, 5]).ravel()
        return [(at, f"{v:g}") for v in round_ones if low <= (at := np.log10(v)) <= high]
    # A wide range of degrees is marked in steps such as 15°, 30° and 90°.
    steps = [1, 1.5, 3, 6, 9, 10] if degrees and high - low >= 90 else [1, 2, 5, 10]
    values = MaxNLocator(max(most, 2), steps=steps, integer=log).tick_values(low, high)
    slack = 1e-9 * (high - low)
    values = [0 if abs(v) < slack else v for v in values if low - slack <= v <= high + slack]
    if log:
        return [(v, "10" + f"{v:.0f}".translate(_RAISED)) for v in values]
    return [(v, f"{v:.7g}".replace("e-0", "e-").replace("-", "−")) for v in values]


def furniture(view: Frame) -> list[Mark]:
    """Return the grid, the numbers along the axes, and the axes' labels."""
    panel, (left, top, right, bottom) = view.panel, view.box
    (x0, y0), (x1, y1) = view.low, view.high
    marks: list[Mark] = []
    if panel.x_label:
        most = int((right - left) / 52)
        for value, text in _ticks(x0, x1, most, panel.x_log, "°" in panel.x_label):
            x = left + (value - x0) / (x1 - x0) * (right - left)
            marks += [Path(pairs([x, top, x, bottom]), "grid"), Text(x, bottom + 16, text, size=11)]
        marks.append(Text((left + right) / 2, bottom + 34, panel.x_label))
    if panel.y_label:
        ticks = _ticks(y0, y1, int((bottom - top) / 32), panel.y_log, "°" in panel.y_label)
        for value, text in ticks:
            y = bottom + (value - y0) / (y1 - y0) * (top - bottom)
            size = min(11, 11 * 42 / text_width(text, 11))
            marks.append(Path(pairs([left, y, right, y]), "grid"))
            marks.append(Text(left - 5, y + 4, text, size=size, align="end"))
        marks.append(Text(left - 50, (top + bottom) / 2, panel.y_label, upright=True))
    if panel.x_label or panel.y_label:
        marks.append(Path(pairs([left, top, left, bottom, right, bottom]), "ground"))
    return marks
