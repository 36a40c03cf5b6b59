"""Drawings to scale, as plain data. A point is x + iy in millimetres, with y up."""

import cmath
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fourbar._checks import Floats

Points = NDArray[np.complex128]

INK, FAINT = "#000000", "#8c8c8c"
COLOURS = {"ground": "#555555", "crank": "#0072b2", "coupler": "#008a64", "rocker": "#d55e00"}
LETTER_WIDTH = 0.64  # of a digit, as a part of the text's size


class Stroke(NamedTuple):
    """A line through the points `at`. `cut` marks the closed outline of a part."""

    at: Points | Sequence[complex]
    colour: str = INK
    width: float = 0.2
    dashed: bool = False
    cut: bool = False


class Hole(NamedTuple):
    """A pin's hole. `name` is its joint: O, A, B or Q."""

    at: complex
    diameter: float
    name: str


class Text(NamedTuple):
    """One line of text, centred on a point or starting from it, at an angle in degrees."""

    at: complex
    text: str
    size: float = 3
    colour: str = INK
    angle: float = 0
    centred: bool = True


Mark = Stroke | Hole | Text


class Part(NamedTuple):
    """Marks, of which those between the corners `low` and `high` are printed."""

    name: str
    marks: list[Mark]
    low: complex
    high: complex

    @classmethod
    def outlined(cls, name: str, marks: list[Mark]) -> "Part":
        """Return a piece to be cut out, whose first mark is its outline, moved to start at 0."""
        return cls(name, marks, *corners(marks[0].at)).at(0)

    @property
    def size(self) -> complex:
        return self.high - self.low

    def at(self, low: complex) -> "Part":
        """Return the part with its lower left corner moved to `low`."""
        by = low - self.low
        return Part(self.name, moved(self.marks, by), low, self.high + by)


def unit(angle: Floats) -> Floats:
    """Return the point at distance 1 in a direction given in degrees."""
    return np.exp(1j * np.radians(angle))


def moved(marks: Iterable[Mark], by: complex = 0, turn: complex = 1) -> list[Mark]:
    """Return marks multiplied by `turn` (a `unit` rotates them) and then shifted."""
    result = []
    for mark in marks:
        if isinstance(mark, Text):
            mark = mark._replace(angle=mark.angle + math.degrees(cmath.phase(turn)))
        at: Floats = np.asarray(mark.at, complex) * turn + by
        result.append(mark._replace(at=at))
    return result


def corners(points: Points | Sequence[complex] | complex) -> tuple[complex, complex]:
    """Return the lower left and the upper right corner of the box round some points."""
    z = np.asarray(points, dtype=complex)
    return complex(z.real.min(), z.imag.min()), complex(z.real.max(), z.imag.max())


def box(low: complex, high: complex) -> list[complex]:
    """Return the closed rectangle with these opposite corners."""
    return [low, complex(high.real, low.imag), high, complex(low.real, high.imag), low]


def cross(at: complex, arm: float) -> list[Mark]:
    """Return a fine cross."""
    return [Stroke([at - way, at + way], INK, 0.12) for way in (arm, 1j * arm)]
