"""What a renderer draws: four kinds of mark, placed in pixels with y running down the page."""

from dataclasses import dataclass
from typing import Literal

from fourbar._checks import Array
from fourbar.display.scene import Picture

WIDTH = 760
Box = tuple[float, float, float, float]  # left, top, right, bottom


@dataclass(frozen=True)
class Path:
    """A line, or with a width of zero a filled polygon."""

    points: Array
    colour: str
    width: float = 1
    dashed: bool = False
    opacity: float = 1


@dataclass(frozen=True)
class Discs:
    """A disc at each point."""

    points: Array
    colour: str
    radius: float
    hollow: bool = False
    opacity: float = 1


@dataclass(frozen=True)
class Text:
    """Text whose baseline starts at, is centred on or ends at (x, y); `upright` runs it upwards."""

    x: float
    y: float
    text: str
    colour: str = "ink"
    size: float = 12
    align: Literal["start", "middle", "end"] = "middle"
    upright: bool = False
    halo: bool = False


@dataclass(frozen=True)
class Bitmap:
    """A picture, stretched over a box."""

    picture: Picture
    box: Box


Mark = Path | Discs | Text | Bitmap


def text_width(text: str, size: float) -> float:
    """Return about how many pixels wide the text is."""
    narrow = sum(letter in " .,:;'′|!ijlft()₀₁₂₃₄₅₆₇₈₉°" for letter in text)
    return size * (0.63 * len(text) - 0.27 * narrow)
