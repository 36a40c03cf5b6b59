"""A picture as plain data. `layout` turns it into pixels, which `svg` and `png` then draw."""

import base64
import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypedDict

import numpy as np

from fourbar._checks import Array
from fourbar._text import printable

Point = Array | Sequence[float]  # (x, y)
Points = Array | Sequence[Point | float]  # rows of (x, y), or just one (x, y)
Colour = str  # a name in COLOURS, which follows the theme, or "#rrggbb", which does not
Range = tuple[float, float]

#: Each colour's name, on a light page and on a dark one. The hues are safe for colour blindness.
COLOURS = {
    "ink": ("#222222", "#e6e6e6"),
    "paper": ("#ffffff", "#111111"),
    "grid": ("#e4e4e4", "#333333"),
    "ground": ("#6e6e6e", "#a6a6a6"),
    "crank": ("#0072b2", "#56b4e9"),
    "coupler": ("#008a64", "#2cc59b"),
    "rocker": ("#d55e00", "#ff8c42"),
    "error": ("#a8478a", "#e79cc8"),
    "accent": ("#b57d00", "#f0c442"),
    "sky": ("#3f9fd6", "#a5d8f5"),
}
SERIES = ("error", "crank", "accent", "coupler", "ink", "rocker", "sky")


@dataclass(frozen=True)
class Line:
    """A line through (x, y) points; NaN leaves a gap. `name` puts it in the legend.

    With an `anchor`, the points are pixels (y up) from that place, so the size never changes.
    """

    points: Points
    colour: Colour = "ink"
    width: float = 1.5
    dashed: bool = False
    opacity: float = 1.0
    name: str = ""
    arrow: bool = False
    anchor: Point | None = None


@dataclass(frozen=True)
class Area:
    """A filled polygon. `anchor` is as for Line."""

    points: Points
    colour: Colour = "ink"
    opacity: float = 0.15
    name: str = ""
    anchor: Point | None = None


@dataclass(frozen=True)
class Dots:
    """A dot at each point, of a radius in pixels."""

    points: Points
    colour: Colour = "ink"
    radius: float = 4
    hollow: bool = False
    opacity: float = 1.0
    name: str = ""


@dataclass(frozen=True)
class Label:
    """Text `gap` pixels from a point, in the direction `towards` (degrees; None centres it).

    Unless it is `pinned`, it moves round the point to keep clear of lines and other labels.
    """

    at: Point
    text: str
    colour: Colour = "ink"
    towards: float | None = 90
    gap: float = 8
    size: float = 13
    pinned: bool = False


@dataclass(frozen=True)
class Handle:
    """A point that can be dragged, or moved with the arrow keys. `name` is read out for it."""

    name: str
    at: Point
    colour: Colour = "accent"


@dataclass(frozen=True, eq=False)
class Picture:
    """RGB(A) bytes, first row at the bottom, stretched over (left, right, bottom, top).

    Keep the same Picture from one redraw to the next, and it is encoded only once.
    """

    pixels: np.ndarray
    extent: tuple[float, float, float, float]

    @cached_property
    def encoded(self) -> str:
        """The pixels as a PNG, in base 64."""
        from PIL import Image

        buffer = io.BytesIO()
        Image.fromarray(self.pixels[::-1]).save(buffer, "png")
        return base64.b64encode(buffer.getvalue()).decode()


Item = Line | Area | Dots | Label | Handle | Picture


class View(TypedDict):
    """The arguments of a Panel that say what it shows, for several panels or frames to share."""

    x_range: Range
    y_range: Range
    equal: bool
    padded: bool


@dataclass(frozen=True)
class Panel:
    """One set of axes. A range left out fits the items; axes show if they have a label.

    `equal` keeps circles round. `weight` is the panel's share of the width. A `padded` panel
    of equal axes keeps a few pixels clear round its ranges, for the labels and pivots at the edge;
    one that fits its items always does.
    """

    items: Sequence[Item]
    x_range: Range | None = None
    y_range: Range | None = None
    x_label: str = ""
    y_label: str = ""
    title: str = ""
    equal: bool = False
    x_log: bool = False
    y_log: bool = False
    weight: float = 1
    padded: bool = False


@dataclass(frozen=True, repr=False)
class Scene:
    """Panels side by side, `columns` to a row of `height` pixels, over a caption's sentences.

    `description` says what is shown, to a reader who cannot see it. In a notebook a scene
    shows as a PNG.
    """

    panels: Sequence[Panel]
    description: str
    caption: Sequence[str] = ()
    height: int = 320
    columns: int | None = None
    #: The height of each row, where they differ.
    row_heights: Sequence[int] = ()

    def __post_init__(self) -> None:
        if self.caption:
            object.__setattr__(self, "caption", [printable(text) for text in self.caption])

    def __repr__(self) -> str:
        return printable(f"<Figure: {self.description}>")

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, str], dict[str, dict[str, int]]]:
        from fourbar.display._canvas.png import render

        image, width = render(self)
        bundle = {"image/png": base64.b64encode(image).decode(), "text/plain": repr(self)}
        return bundle, {"image/png": {"width": width}}
