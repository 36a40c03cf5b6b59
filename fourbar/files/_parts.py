"""A design at a size in millimetres, as four parts to cut out."""

import math
import warnings
from typing import NamedTuple

import numpy as np

from fourbar._checks import positive
from fourbar.design import Design, checked
from fourbar.errors import InputError, UnitsHint
from fourbar.files import _dials, _drawing
from fourbar.files._dials import Dial, Labels
from fourbar.files._drawing import COLOURS, LETTER_WIDTH, Hole, Mark, Part, Stroke, Text, unit
from fourbar.linkage import LINKS
from fourbar.synthesis.optimum import Optimum

_USUAL, _LONGEST = 150, 1000  # mm, for the longest link


class Kit(NamedTuple):
    """The base and the three links, and what the instructions need to know about them."""

    parts: list[Part]
    #: At the size that is cut, in mm.
    design: Design
    dials: tuple[Dial, ...]
    #: The links' width and the holes' diameter, in mm.
    width: float
    hole: float


def kit(design: Design, ground: float | None, hole: float, labels: Labels) -> Kit:
    """Return what has to be drawn, for fixed pivots `ground` mm apart and pins of `hole` mm."""
    if not checked(design).can_travel:
        raise InputError(f"This design cannot be built to work. {design.defects[-1]}")
    hole = positive(hole, "hole")
    if not 0.5 <= hole <= 12:
        raise InputError(f"hole is the pins' diameter in mm, from 0.5 to 12, not {hole:g}.")
    design, width = _as_cut(design, ground, hole), max(12, hole + 8)
    a1, a2, a3, a4 = design.linkage.lengths
    x_dial, y_dial = dials = _dials.place(design, width, labels)
    parts = [
        _base(a1, dials, hole),
        _link("crank", "OA", a2, x_dial.reach, width, hole),
        _link("coupler", "AB", a3, 0, width, hole),
        _link("rocker", "QB", a4, y_dial.reach, width, hole),
    ]
    return Kit(parts, design, dials, width, hole)


def _as_cut(design: Design, ground: float | None, hole: float) -> Design:
    """Return the design at the size that is cut, in mm.

    A design is a shape, in no particular unit, and does as well at any size. Only an optimum that
    was given a size has one of its own, which it keeps if that can be cut.
    """
    lengths = np.divide(design.linkage.lengths, design.linkage.ground)
    least, most = (hole + 5) / lengths.min() - 1e-10, _LONGEST / lengths.max() + 1e-10
    low, high = math.ceil(least * 10) / 10, math.floor(most * 10) / 10  # as they are offered
    if low > high:
        raise InputError(
            f"With a link ratio of {design.link_ratio:.0f}, no size has room for two holes in the "
            f"shortest link and keeps the longest under {_LONGEST} mm. Choose another design."
        )
    own, optimum = design.linkage.ground, design if isinstance(design, Optimum) else None
    asked = ground is not None
    if ground is None:
        usual = min(max(math.floor(_USUAL / lengths.max()), math.ceil(low)), high)
        ground = own if optimum and optimum.sized and least <= own <= most else usual
    if not least <= (ground := positive(ground, "ground")) <= most:
        why = f"the {LINKS[lengths.argmin()]} has no room for its two holes"
        if ground > most:
            why = f"the {LINKS[lengths.argmax()]} is over {_LONGEST} mm long"
        raise InputError(
            f"With a ground link of {ground:g} mm, {why}. Make it from {low:g} to {high:g} mm, "
            "with ground=."
        )
    matters = optimum and (optimum.has_tolerances or optimum.sized and not asked)
    if matters and not math.isclose(ground, own, rel_tol=0.01):
        message = (
            f"This design was chosen with a ground link of {own:.4g}, and is cut at "
            f"ground={ground:g}. If both are in mm, any error once built does not hold there. "
            f"Optimise for the size that you cut, with a ground link from {low:g} to {high:g} mm."
        )
        warnings.warn(message, UnitsHint, stacklevel=4)  # the line that called the export
    return design.scaled(ground=ground)


def _link(name: str, ends: str, length: float, reach: float, width: float, hole: float) -> Part:
    """Return a bar with two holes, and a pointer whose tip is at `reach` unless that is 0."""
    half, colour = width / 2, COLOURS[name]
    right = length + half * unit(np.linspace(-90, 90, 37))
    left = half * unit(np.linspace(90, 270, 37))
    if reach > 0:
        right = np.array([reach - 12 - 1j * half, reach, reach - 12 + 1j * half])
    elif reach < 0:
        left = np.array([reach + 12 + 1j * half, reach, reach + 12 - 1j * half])
    marks: list[Mark] = [Stroke(np.concatenate([right, left, right[:1]]), colour, 0.3, cut=True)]
    if reach:
        marks.append(Stroke([reach, reach - 7 * np.sign(reach)], colour))
    spans = [(0, length), (length, reach - 8) if reach > 0 else (reach + 8, 0)][: 1 + bool(reach)]
    start, end = max(spans, key=lambda span: span[1] - span[0])
    label = f"{name} {length:.2f} mm"
    size = min(3, (end - start - hole - 4) / LETTER_WIDTH / len(label))
    marks.append(Text((start + end) / 2, label, size, colour))
    for at, letter in zip((0, length), ends, strict=True):
        marks += [Hole(at, hole, letter), Text(at + 1j * (hole / 2 + 2.4), letter, 2.6, colour)]
    return Part.outlined(name, marks)


def _base(ground: float, dials: tuple[Dial, ...], hole: float) -> Part:
    """Return the ground link: a plate that carries the fixed pivots and both dials."""
    colour = COLOURS["ground"]
    marks: list[Mark] = [mark for dial in dials for mark in _dials.marks(dial)]
    for at, letter in ((0, "O"), (ground, "Q")):
        marks += [Hole(at, hole, letter), Text(at - 1j * (hole / 2 + 3.5), letter, 3.5, colour)]
    points = [-8 - 8j, 8 + 8j, ground + 8]
    for mark in marks:
        if isinstance(mark, Text):
            half = LETTER_WIDTH * mark.size * len(mark.text) / 2 * unit(mark.angle)
            points += [mark.at - half, mark.at + half]
        elif isinstance(mark, Stroke):
            points += list(mark.at)
    low, high = _drawing.corners(points)
    low, high = low - (6 + 10j), complex(max(high.real + 6, low.real + 55), high.imag + 6)
    marks.append(Text(low + 4 + 4j, f"base: ground OQ {ground:.2f} mm", 3, colour, centred=False))
    outline = Stroke(_drawing.box(low, high), colour, 0.3, cut=True)
    return Part.outlined("ground", [outline, *marks])


def stacked(parts: list[Part]) -> tuple[list[Part], complex]:
    """Return the parts moved to lie one above another from 0, and the far corner of them all."""
    placed = parts[:1]
    for each in parts[1:]:
        placed.append(each.at(1j * (placed[-1].high.imag + 6)))
    return placed, _drawing.corners([each.high for each in placed])[1]
