"""What the graphical methods share: checks on what is to be drawn, and reading off the linkage."""

import cmath
import math

from numpy.typing import ArrayLike

from fourbar._checks import paired, positive
from fourbar.design import Design
from fourbar.errors import InputError
from fourbar.linkage import Lengths, Linkage
from fourbar.synthesis.construction import Rule, Step
from fourbar.synthesis.equation import NoLinkage, design_from

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_MOST_POSITIONS = 1000

#: The turns of the crank and of the rocker in each position, from the first.
Turns = tuple[list[float], list[float]]


def label(letter: str, position: int) -> str:
    """Return the name of a pin in a position that is counted from zero."""
    return letter + str(position + 1).translate(_LOWERED)


def direction(line: complex) -> float:
    """Return the angle of x + iy, in degrees."""
    return math.degrees(cmath.phase(line))


def drawable(value: float, name: str) -> float:
    """Return a length, checked."""
    length = positive(value, name)
    if not 1e-9 <= length <= 1e9:
        raise InputError(f"{name} is {length:g}, which cannot be drawn. Choose another unit.")
    return length


def checked_turns(input_turns: ArrayLike, output_turns: ArrayLike, count: int = 0) -> Turns:
    """Return the turns from the first position. There must be `count`, if that is given."""
    p, q = paired(input_turns, output_turns, "turns")
    if not (len(p) == count if count else 2 <= len(p) <= _MOST_POSITIONS):
        raise InputError(
            f"This construction takes {count or f'2 to {_MOST_POSITIONS}'} positions, not "
            f"{len(p)}. Give a turn for each, starting with 0 for the first."
        )
    if max(abs(p).max(), abs(q).max()) > 720:
        raise InputError("A turn is more than 720°. Give turns in degrees, within one revolution.")
    return (p - p[0]).tolist(), (q - q[0]).tolist()


def measure(joints: list[complex], coupler: float, turns: Turns, notes: list[str]) -> Design:
    """Return the design whose first position has the joints O, A, B and Q; or raise NoLinkage."""
    o, a, b, q = joints
    lengths = Lengths(abs(q - o), abs(a - o), coupler, abs(b - q))
    for link, length in lengths._asdict().items():
        if length <= 1e-6 * max(lengths):
            raise NoLinkage(f"The {link} has no length to speak of, beside the longest link.")
    # Dividing by OQ measures a direction from the ground line, however that lies on the sheet.
    theta, phi = direction((a - o) / (q - o)), direction((b - q) / (q - o))
    try:
        k = Linkage(*lengths).coefficients  # by way of K, so that the positions pick the branch
        return design_from(k, theta, phi, zip(*turns, strict=True), lengths.ground, notes=notes)
    except (InputError, NoLinkage):
        raise NoLinkage("One link is as long as the other three, so they cannot move.") from None


def join_up(joints: list[complex], design: Design, before: str, after: str = "") -> Step:
    """Return the step that joins up O, A, B and Q, with the links' lengths amid its caption."""
    o, a, b, q = joints
    links = Rule(o, q, "ground"), Rule(o, a, "crank"), Rule(q, b, "rocker"), Rule(a, b, "coupler")
    caption = (
        f"{before} The crank OA₁ is {design.linkage.crank:.4g} long and starts at "
        f"{design.input_start:z.1f}° from OQ. The coupler is {design.linkage.coupler:.4g} long."
    )
    return Step(caption + after, strokes=links)
