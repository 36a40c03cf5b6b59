"""Four-point synthesis."""

from functools import partial

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.answers import Slip
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._angles import CLOSE, between_samples, of_tangents, spacing, tidy
from fourbar.course.sets._inputs import SHAPES
from fourbar.course.specification import specification
from fourbar.course.trials import Arguments, each
from fourbar.display.figures import machines
from fourbar.synthesis.equation import system


def _three_values(dice: Dice) -> Given | None:
    """End values of opposite signs put one zero on each side of 90°."""
    sign = dice.pick([1, -1])
    d0, d45, d90 = (dice.between(2, 6, 0.1) for _ in range(3))
    if abs(d0 - d90) < 0.55:
        return None
    return Given(D0=sign * d0, D45=dice.pick([1, -1]) * d45, D90=-sign * d90)


def _zeros(c2: float, c1: float, c0: float) -> Array:
    roots = np.roots([c2, c1, c0])
    return tidy(of_tangents(roots[np.isreal(roots)]))


def _quadratic(d0: float, d45: float, d90: float) -> tuple[float, float, float]:
    """Return the coefficients of det M as a quadratic in the tangent of the free start angle.

    det M = c2 sin² + c1 sin cos + c0 cos², so its values at 0°, 45° and 90° fix all three.
    """
    return d90, 2 * d45 - d90 - d0, d0


def _starts(g: Given) -> Array:
    return _zeros(*_quadratic(g.D0, g.D45, g.D90))


def _determinant(theta: Array, phi: Array, between: Array | None = None) -> float:
    """Return det M, of Freudenstein's augmented matrix. A slip has other angles `between`."""
    matrix, right = system(theta, phi)
    last = right if between is None else np.cos(np.radians(between))
    return float(np.linalg.det([*matrix.T, last]))


def _at_offset(p: Array, q: Array, start: float, offset: float, last: Array | None = None) -> float:
    return _determinant(start + p, start + offset + q, last)


def _for_rocker(p: Array, q: Array, start: float, unit: Slip = np.asarray) -> Floats:
    """Return the quadratic whose roots are the tangents of the rocker's start angles."""
    return _quadratic(*(_determinant(unit(start + p), unit(free + q)) for free in (0, 45, 90)))


def _rocker_starts(p: Array, q: Array, start: float, unit: Slip = np.asarray) -> Array:
    return _zeros(*_for_rocker(p, q, start, unit))


def _offset_job(dice: Dice, shape: str, quadrant: int, sign: int) -> Arguments | None:
    """Return a job with its offset in a quadrant, and a determinant of a given sign."""
    p, q = _inputs.turns(dice, 4, shape)
    start, offset = _inputs.angle(dice), _inputs.angle(dice, quadrant)
    firm = sign * _at_offset(p, q, start, offset) > 1e-3
    return (p, q, start, offset) if firm else None


def _job(
    dice: Dice, shape: str | None = None, apart: float = 20, root: float = 0, span: int = 0
) -> Arguments | None:
    """Return a job whose two roots are `apart` degrees or more apart; if negative, complex.

    If that is CLOSE, they are no further apart either. One may be asked to lie near `root`.
    """
    p, q = _inputs.turns(dice, 4, shape, span)
    start: float | None = _inputs.angle(dice)

    def roots_apart(start: float) -> float:
        return spacing(np.roots(_for_rocker(p, q, start)))

    if root:  # crank and rocker may change places in det M, so work back from it
        start = next(iter(_rocker_starts(q, p, root).round(4).tolist()), None)
    elif abs(apart) == CLOSE:
        start = _inputs.tuned(lambda start: roots_apart(start) - apart, range(0, 181, 30))
    if start is None or np.linalg.norm(_for_rocker(p, q, start)) < (1e-9 if span else 1e-3):
        return None
    # Symmetric turns can put a root exactly on a round angle, where a search is ruled by noise.
    if (_rocker_starts(p, q, start).round(6) % 0.25 == 0).any():
        return None
    ratio = roots_apart(start) / apart
    return (p, q, start) if 0.97 < ratio < (1.03 if abs(apart) == CLOSE else np.inf) else None


def _unsampled(dice: Dice) -> Arguments | None:
    if (job := _job(dice, apart=CLOSE)) is None:
        return None
    return job[0], between_samples(job[1], _rocker_starts(*job)), job[2]


_JOBS = [
    _unsampled,
    *each(_job, shape=["rising"], apart=[20, -5], span=[12]),  # the determinant is tiny
    *each(_job, shape=SHAPES, apart=[20, -5]),
    *each(_job, apart=[CLOSE] * 5 + [-CLOSE] * 2),
    *each(_job, root=[0.02, 89.9, 179.98]),  # where a search starts or ends, or a tangent is huge
]


def _selector(dice: Dice) -> Given:
    step = dice.pick([28, 30, 32])
    second = dice.between(12, 14)
    return Given(
        input_turns=[0, step, 2 * step, 3 * step],
        output_turns=[0, second, second + 20, dice.between(58, 60)],
        max_error=0.01,
        min_transmission=60,
        max_link_ratio=3,
    )


DRAWINGS = {4: machines.notched_lever}

QUESTIONS = {
    1: value(
        _three_values,
        _starts,
        {
            "D45 is not the middle coefficient. Put 45° into the formula for det M.": (
                lambda g: _zeros(g.D90, g.D45, g.D0)
            ),
            "At 45°, each product of a sine and a cosine is a half, not 1.": (
                lambda g: _zeros(g.D90, g.D45 - g.D90 - g.D0, g.D0)
            ),
            "The first and last coefficients have changed places. Which one is left at 0°?": (
                lambda g: _zeros(*_quadratic(g.D90, g.D45, g.D0))
            ),
            "Those are the roots of the quadratic, which are tangents. Find their angles.": (
                lambda g: tidy(np.tan(np.radians(_starts(g))))
            ),
            hints.RADIANS_OUT: lambda g: tidy(np.arctan(np.tan(np.radians(_starts(g))))),
        },
        0.1,
        tidy=tidy,
        otherwise="Put each angle back into det M. A negative tangent is a solution too.",
    ),
    2: function(
        each(_offset_job, shape=SHAPES, quadrant=[-2, -1, 0, 1], sign=[1, -1]),
        _at_offset,
        {
            "It is still right only for an offset of zero. What is left of φ − θ?": (
                lambda p, q, start, offset: _at_offset(p, q, start, offset, q - p)
            ),
            "The offset is φ0 − θ0. In the last column it has the wrong sign.": (
                lambda p, q, start, offset: _at_offset(p, q, start, offset, q - p - offset)
            ),
            "The offset is φ0 − θ0, so the rocker starts that much further round.": (
                lambda p, q, start, offset: _at_offset(p, q, start, -offset)
            ),
        },
        1e-9,
        otherwise="Compare each column with the augmented matrix, and keep their order.",
    ),
    3: function(
        _JOBS,
        _rocker_starts,
        {
            hints.DEGREES: partial(_rocker_starts, unit=np.degrees),
            hints.RADIANS_OUT: lambda *job: np.arctan(np.tan(np.radians(_rocker_starts(*job)))),
            "You have freed the crank's start. Here that one is given, and the rocker's is free.": (
                lambda p, q, *rest: _rocker_starts(q, p, *rest)
            ),
            hints.COMPLEX_ROOT: lambda *job: of_tangents(np.roots(_for_rocker(*job))),
        },
        0.001,
        start_angles=True,
        otherwise="Is the determinant zero at each angle that you return?",
    ),
    4: specification(_selector),
}
