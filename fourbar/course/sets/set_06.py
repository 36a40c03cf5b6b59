"""Four-point synthesis."""

import numpy as np

from fourbar._checks import Array
from fourbar.course import hints
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Mistakes, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._angles import (
    CLOSE,
    between_samples,
    of_tangents,
    real_roots,
    spacing,
    tidy,
)
from fourbar.course.sets._inputs import SHAPES
from fourbar.course.specification import specification
from fourbar.course.trials import Arguments, each
from fourbar.display.figures import machines
from fourbar.working import Working


def _three_values(dice: Dice) -> Given | None:
    """End values of opposite signs put one zero on each side of 90°."""
    sign = dice.pick([1, -1])
    d0, d45, d90 = (dice.between(2, 6, 0.1) for _ in range(3))
    if abs(d0 - d90) < 0.55:
        return None
    return Given(D0=sign * d0, D45=dice.pick([1, -1]) * d45, D90=-sign * d90)


def _quadratic(w: Working) -> None:
    """Add the coefficients of det M, as a quadratic in a tangent, to its D0, D45 and D90."""
    w.step("c0", "D0", "det M = c2 sin² + c1 sin cos + c0 cos², and at 0° only c0 is left.")
    w.step("c2", "D90", "At 90°, only c2 is left.")
    w.step("c1", "2 * D45 - c2 - c0", "At 45°, det M is half the sum of all three coefficients.")


def _starts(g: Given) -> Working:
    title = "D0, D45 and D90 are used as given, since their factor of 1000 moves no zero."
    w = Working(title, D0=g.D0, D45=g.D45, D90=g.D90)
    _quadratic(w)
    why = "Divided by cos², det M = 0 is a quadratic in tan θ0, with this under its root."
    w.step("discriminant", "c1**2 - 4 * c2 * c0", why)
    w.step("tangent1", "(-c1 + sqrt(discriminant)) / (2 * c2)", "Take the plus sign for one root.")
    w.step("tangent2", "(-c1 - sqrt(discriminant)) / (2 * c2)", "Take the minus for the other.")
    w.step("start1", "arctan(tangent1)", "Each root is the tangent of an input start.", "°")
    w.step("start2", "arctan(tangent2)", "So is the other, whatever its sign.", "°")
    return w.giving("[start1, start2]")


def _at_offset(p: Array, q: Array, start: float, offset: float) -> Working:
    w = Working(p=p, q=q, theta0=start, offset=offset)
    w.step("theta", "theta0 + p", "The crank turns from its start.", "°")
    w.step("phi", "theta0 + offset + q", "The rocker starts further round, by the offset.", "°")
    w.step("between", "phi - theta", "Subtract the two angles, and do not simplify by hand.", "°")
    why = "Each point gives a row: what multiplies each K, and then the right side."
    w.step("M", "columns(cos(phi), -cos(theta), 1, cos(between))", why)
    w.step("determinant", "det(M)", "It is zero where the four equations agree.")
    return w


def _rocker_starts(p: Array, q: Array, start: float) -> Working:
    w = Working(p=p, q=q, theta0=start, real_roots=real_roots)
    w.step("theta", "theta0 + p", "The crank's angles are known.", "°")
    for free in (0, 45, 90):
        matrix = f"columns(cos({free} + q), -cos(theta), 1, cos({free} + q - theta))"
        w.step(f"D{free}", f"det({matrix})", f"This is det M with the rocker starting at {free}°.")
    _quadratic(w)
    why = "Of the `np.roots`, keep any that are real. Take their `.real`, and sort them."
    w.step("tangents", "real_roots([c2, c1, c0])", why)
    w.step("starts", "arctan(tangents)", "Each real root is the tangent of an output start.", "°")
    return w


def _for_rocker(p: Array, q: Array, start: float) -> list[float]:
    """Return the quadratic whose roots are the tangents of the rocker's start angles."""
    w = _rocker_starts(p, q, start)
    return [w["c2"], w["c1"], w["c0"]]


def _zeros(p: Array, q: Array, start: float) -> Array:
    return tidy(_rocker_starts(p, q, start).answer)


def _offset_job(dice: Dice, shape: str, quadrant: int, sign: int) -> Arguments | None:
    """Return a job with its offset in a quadrant, and a determinant of a given sign."""
    p, q = _inputs.turns(dice, 4, shape)
    start, offset = _inputs.angle(dice), _inputs.angle(dice, quadrant)
    firm = sign * _at_offset(p, q, start, offset).answer > 1e-3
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
        start = next(iter(_zeros(q, p, root).round(4).tolist()), None)
    elif abs(apart) == CLOSE:
        start = _inputs.tuned(lambda start: roots_apart(start) - apart, range(0, 181, 30))
    if start is None or np.linalg.norm(_for_rocker(p, q, start)) < (1e-9 if span else 1e-3):
        return None
    # Symmetric turns can put a root exactly on a round angle, where a search is ruled by noise.
    if (_zeros(p, q, start).round(6) % 0.25 == 0).any():
        return None
    ratio = roots_apart(start) / apart
    return (p, q, start) if 0.97 < ratio < (1.03 if abs(apart) == CLOSE else np.inf) else None


def _unsampled(dice: Dice) -> Arguments | None:
    if (job := _job(dice, apart=CLOSE)) is None:
        return None
    return job[0], between_samples(job[1], _zeros(*job)), job[2]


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


_QUADRATIC_SLIPS: Mistakes = {
    "det M at 45° is not the middle coefficient. Put 45° into the formula for det M.": {
        "c1": "D45"
    },
    "At 45°, each product of a sine and a cosine is a half, not 1.": {"c1": "D45 - c2 - c0"},
    "The first and last coefficients have changed places. c0 is det M at 0°, and c2 goes with the "
    "square.": {"c0": "D90", "c2": "D0"},
}
_TANGENTS = "Those are the roots of the quadratic, which are tangents. Find their angles."

DRAWINGS = {4: machines.notched_lever}

QUESTIONS = {
    1: value(
        _three_values,
        _starts,
        {**_QUADRATIC_SLIPS, _TANGENTS: {"start1": "tangent1", "start2": "tangent2"}},
        0.1,
        tidy=tidy,
        also={
            "The quadratic formula divides by the whole of 2 c2. Put that in brackets.": [
                {f"start{n}": f"arctan({factor} * tangent{n})" for n in (1, 2)}
                for factor in ("2", "c2**2")
            ],
        },
        apart=[{"answer": "radians([start1, start2])"}],
    ),
    2: function(
        each(_offset_job, shape=SHAPES, quadrant=[-2, -1, 0, 1], sign=[1, -1]),
        _at_offset,
        {
            "It is still right only for an offset of zero. What is left of φ − θ?": (
                {"between": "q - p"}
            ),
            "The offset is φ0 − θ0. In the last column it has the wrong sign.": (
                {"between": "q - p - offset"}
            ),
            "In the last column, the offset seems to be in degrees and the turns in radians.": (
                {"between": "degrees(offset) + q - p"}
            ),
            "The size is right, and the sign is not. Either a column has the wrong sign, or two "
            "have changed places.": {"determinant": "-det(M)"},
            "The offset is φ0 − θ0, so the rocker starts that much further round.": (
                {"phi": "theta0 - offset + q"}
            ),
        },
        1e-9,
    ),
    3: function(
        _JOBS,
        _rocker_starts,
        {
            "You have freed the crank's start. Here that one is given, and the rocker's is free.": (
                lambda p, q, start: _zeros(q, p, start)
            ),
            **_QUADRATIC_SLIPS,
            _TANGENTS: {"starts": "tangents"},
            hints.COMPLEX_ROOT: lambda *job: of_tangents(np.roots(_for_rocker(*job))),
        },
        0.001,
        start_angles=True,
    ),
    4: specification(_selector),
}
