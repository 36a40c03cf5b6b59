"""Ruler, compass and protractor, and the record of what was drawn with them.

While drawing, the point (x, y) is the complex number x + iy. Angles are in degrees.
"""

import cmath
import math
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from fourbar._checks import paired, positive
from fourbar._text import plain
from fourbar.design import Design
from fourbar.errors import InputError
from fourbar.linkage import LINKS, Linkage
from fourbar.synthesis.equation import NoLinkage, design_from

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_MOST_POSITIONS = 1000


@dataclass(frozen=True)
class Rule:
    """A straight line. `role` is "guide", "ray", "bisector" or the name of a link."""

    start: complex
    end: complex
    role: str = "guide"
    text: str = ""


@dataclass(frozen=True)
class Arc:
    """An arc between two directions. `role` is "guide", "compass", "swing", "angle" or a link."""

    centre: complex
    radius: float
    start: float = 0
    end: float = 360
    role: str = "guide"
    text: str = ""


@dataclass(frozen=True)
class Step:
    """What to do, and the points and strokes that it adds, on a `new_sheet` or the old one."""

    caption: str
    points: dict[str, complex] = field(default_factory=dict)
    strokes: tuple[Rule | Arc, ...] = ()
    new_sheet: bool = False


@dataclass(frozen=True, repr=False)
class Construction:
    """The steps of a drawing, and its design. If it has none, the last step says why."""

    steps: tuple[Step, ...]
    design: Design | None = None

    @property
    def points(self) -> dict[str, complex]:
        """Every labelled point, by its name."""
        return {name: at for step in self.steps for name, at in step.points.items()}

    @property
    def reason(self) -> str:
        """Why there is no design, and what to try. Empty if there is one."""
        return "" if self.design else self.steps[-1].caption

    def __repr__(self) -> str:
        lines = [f"{n}. {step.caption}" for n, step in enumerate(self.steps, 1)]
        return plain("\n".join([*lines, repr(self.design)] if self.design else lines))

    def _repr_mimebundle_(self, **_: Any) -> Any:
        from fourbar.display.figures.construction import storyboard

        bundle, metadata = storyboard(self)._repr_mimebundle_()
        return bundle | {"text/plain": repr(self)}, metadata


def _name(letter: str, position: int) -> str:
    """Return the name of a pin in a position that is counted from zero."""
    return letter + str(position + 1).translate(_LOWERED)


def _direction(line: complex) -> float:
    return math.degrees(cmath.phase(line))


def _rotate(point: complex, centre: complex, angle: float) -> complex:
    """Rotate a point counter-clockwise about a centre."""
    return centre + (point - centre) * cmath.rect(1, math.radians(angle))


def _bisector(one: complex, other: complex, opening: float) -> tuple[complex, complex]:
    """Return where equal arcs about two points cross: right, then left, of the way between."""
    half = (other - one) / 2
    sideways = 1j * half / abs(half) * math.sqrt(opening**2 - abs(half) ** 2)
    return one + half - sideways, one + half + sideways


def _meet(one: tuple[complex, complex], other: tuple[complex, complex]) -> complex | None:
    """Return where two lines cross, each given by two of its points; None if they are parallel."""
    u, v = one[1] - one[0], other[1] - other[0]
    across = (u.conjugate() * v).imag
    if abs(across) <= 1e-9 * abs(u) * abs(v):
        return None
    return one[0] + u * ((other[0] - one[0]).conjugate() * v).imag / across


def _length(value: Any, name: str) -> float:
    length = positive(value, name)
    if not 1e-9 <= length <= 1e9:
        raise InputError(f"{name} is {length:g}, which cannot be drawn. Choose another unit.")
    return length


def _turns(
    input_turns: ArrayLike, output_turns: ArrayLike, count: int | None = None
) -> tuple[list[float], list[float]]:
    """Return the checked turns of crank and rocker, measured from the first position."""
    p, q = paired(input_turns, output_turns, "turns")
    if not (len(p) == count if count else 2 <= len(p) <= _MOST_POSITIONS):
        raise InputError(
            f"This construction takes {count or f'2 to {_MOST_POSITIONS}'} positions, not "
            f"{len(p)}. Give a turn for each, starting with 0 for the first."
        )
    if max(abs(p).max(), abs(q).max()) > 720:
        raise InputError("A turn is more than 720°. Give turns in degrees, within one revolution.")
    return (p - p[0]).tolist(), (q - q[0]).tolist()


def _measure(lines: tuple[complex, ...], p: list[float], q: list[float], **details: Any) -> Design:
    """Return the design whose first position has the lines OQ, OA, AB and QB; or NoLinkage."""
    lengths = dict(zip(LINKS, lines, strict=True))
    longest = max(map(abs, lengths.values()))
    for link, line in lengths.items():
        if abs(line) <= 1e-6 * longest:
            raise NoLinkage(f"The {link} has no length to speak of, beside the longest link.")
    theta, phi = (_direction(lengths[link] / lengths["ground"]) for link in ("crank", "rocker"))
    a1, a2, a3, a4 = map(abs, lengths.values())
    try:
        k = Linkage(a1, a2, a3, a4).coefficients
        return design_from(k, theta, phi, zip(p, q, strict=True), a1, **details)  # picks the branch
    except (InputError, NoLinkage):
        raise NoLinkage("One link is as long as the other three, so they cannot move.") from None


def _linkage_step(opening: str, joints: tuple[complex, ...], design: Design) -> Step:
    """Return the step that joins up O, A, B and Q, and measures the links."""
    o, a, b, pivot = joints
    links = Rule(o, pivot, "ground"), Rule(o, a, "crank"), Rule(pivot, b, "rocker")
    return Step(
        f"{opening} The crank OA₁ is {design.linkage.crank:.4g} long and starts at "
        f"{design.input_start:z.1f}° from OQ. The coupler is {design.linkage.coupler:.4g} long.",
        strokes=(*links, Rule(a, b, "coupler")),
    )
