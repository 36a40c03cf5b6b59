"""Five-point synthesis."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.answers import Slip, head_and_rest, read
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._angles import CLOSE, between_samples, of_tangents, slid_to, spacing
from fourbar.course.sets._inputs import QUADRANTS, SHAPES, SIGNS
from fourbar.course.sets._lengths import signed_lengths
from fourbar.course.specification import hold_to
from fourbar.course.trials import Arguments, each
from fourbar.course.verdicts import NotYet
from fourbar.design import Design
from fourbar.display.figures import machines
from fourbar.linkage import Linkage
from fourbar.synthesis.equation import system
from fourbar.task import Task


def _vectors(dice: Dice) -> Given:
    """The offset is acute, so that both lengths come out positive."""
    theta = dice.between(100, 130)
    ways = np.exp(1j * np.radians([theta + dice.between(25, 45), theta]))
    u, v = ways * dice.several((1.6, 2.2), (0.9, 1.3), step=0.05)
    parts = {"u1": u.real, "u2": u.imag, "v1": v.real, "v2": v.imag}
    return Given(
        **{name: round(float(part), 3) for name, part in parts.items()},
        K3=dice.between(0.4, 0.9, 0.05),
        ground=dice.between(40, 80, 10),
    )


def _parts(g: Given, on_vectors: int = 1, on_k3: int = 1) -> Array:
    """Read off a linkage. The last two are the powers of cos γ that are put back."""
    u, v = complex(g.u1, g.u2), complex(g.v1, g.v2)
    cosine = np.cos(np.angle(u / v))
    k = np.array([abs(u), abs(v), g.K3]) * cosine ** np.array([on_vectors, on_vectors, on_k3])
    return np.array([*np.angle([v, u], deg=True), *signed_lengths(k, g.ground)[1:]])


def _guess(dice: Dice, shape: str, quadrant: int) -> Arguments | None:
    p, q = _inputs.turns(dice, 5, shape)
    theta, phi = _inputs.angle(dice, quadrant), _inputs.angle(dice)
    matrix, _ = system(theta + p, phi + q)
    return (p, q, theta, phi) if abs(np.linalg.det(matrix[::2])) > 0.02 else None


def _misses(p: Array, q: Array, theta: float, phi: float) -> Array:
    matrix, right = system(theta + p, phi + q)
    return (matrix @ np.linalg.solve(matrix[::2], right[::2]) - right)[1::2]


def _matrix(p: Array, q: Array) -> Array:
    return np.column_stack([np.cos(q), -np.sin(q), -np.cos(p), np.sin(p), np.ones(5)])


def _roots(p: Array, q: Array, unit: Slip = np.radians) -> tuple[Floats, Array]:
    """Return the cubic's roots, and the lengths of u and v at each, in two rows."""
    p, q = unit(p), unit(q)
    solved = np.linalg.solve(_matrix(p, q), np.column_stack([-np.sin(q - p), np.cos(q - p)]))
    u, v = solved[0] + 1j * solved[1], solved[2] + 1j * solved[3]  # each is linear in τ
    product = np.convolve(u, v.conj())  # its real part is u · v, and its imaginary part v × u
    # τ is the tangent of the angle from v to u, so τ (u · v) − v × u = 0: a cubic in τ.
    tau = np.roots(np.append(product.real, 0) - np.append(0, product.imag))
    return tau, abs(np.array([np.polyval(u, tau.real), np.polyval(v, tau.real)]))


def _offsets(p: Array, q: Array, unit: Slip = np.radians, tested: Iterable[int] = (0, 1)) -> Array:
    """Return the offsets at the real roots where none of the `tested` vectors vanishes."""
    tau, sizes = _roots(p, q, unit)
    kept = np.isreal(tau) & (sizes[list(tested)] >= 1e-6).all(axis=0)
    return of_tangents(tau[kept])


def _with_complex_roots(p: Array, q: Array) -> Array:
    tau, sizes = _roots(p, q)
    return of_tangents(tau[sizes.min(axis=0) >= 1e-6])


def _firm(p: Array, q: Array) -> bool:
    return abs(np.linalg.det(_matrix(np.radians(p), np.radians(q)))) > 1e-4


def _if_clear(p: Array, q: Array, count: int, least: float = 0.01) -> Arguments | None:
    """Return the turns if they have so many linkages, and no root is in doubt."""
    if not _firm(p, q):
        return None
    tau, sizes = _roots(p, q)
    if len(tau) < 3 or abs(tau).max() > 56 or abs(spacing(tau)) < 0.97 * CLOSE:
        return None
    clear = ((sizes > least) | (sizes < 1e-10)).all() and sizes.max() < 1000
    return (p, q) if clear and len(_offsets(p, q)) == count else None


def _job(dice: Dice, count: int, shape: str) -> Arguments | None:
    return _if_clear(*_inputs.turns(dice, 5, shape), count)


def _false_root(dice: Dice, vector: int, way: int, nudge: float = 0) -> Arguments | None:
    """Return turns at which u (0) or v (1) vanishes at one root or, if nudged, is only short.

    It happens when one link's steps, and its lead over the other, are the same from either end.
    """
    near, far, lead = dice.between(12, 35), dice.between(10, 30), dice.between(-25, 25)
    even = np.cumsum([0.0, far, near, near, far])
    other = even - [0, lead, lead + dice.between(-9, 9), lead + nudge, 0]
    p, q = (way * even + 0, way * other.round(3) + 0)[:: 1 - 2 * vector]
    found = _if_clear(p, q, 3 if nudge else 2, least=1e-5 if nudge else 0.01)
    return None if found is None or _roots(p, q)[1][vector].min() > 1e-4 else found


def _near_roots(dice: Dice, apart: float) -> Arguments | None:
    """Return turns with two real roots this close together; if negative, two complex ones."""
    p, q = _inputs.turns(dice, 5)

    def moved(middle: float) -> Array:
        return np.array([q[0], q[1], middle, q[3], q[4]], dtype=float)

    def miss(middle: float) -> float:
        return spacing(_roots(p, moved(middle))[0]) - apart if _firm(p, moved(middle)) else np.nan

    try:
        middle = _inputs.tuned(miss, q[2] + np.arange(-15.5, 16, 10))
    except ValueError:  # the search met turns whose equations are singular
        return None
    if middle is None or not abs(miss(middle)) < 0.03 * CLOSE:
        return None
    return _if_clear(p, moved(middle), 3 if apart > 0 else 1)


def _unsampled(dice: Dice) -> Arguments | None:
    job = _near_roots(dice, CLOSE)
    return job and _if_clear(job[0], between_samples(job[1], _offsets(*job)), 3)


def _steep(dice: Dice, offset: float) -> Arguments | None:
    """Return turns with an offset near ±90°, where τ and both vectors are large."""
    job = _job(dice, 3, "rising")
    job = job and _if_clear(job[0], slid_to(job[1], _offsets(*job)[0], offset), 3)
    return job if job and _roots(*job)[1].max() > 100 else None


_JOBS = [
    _unsampled,
    *each(_steep, offset=[88.9, -88.9]),
    *each(_job, count=[1, 3], shape=SHAPES),
    *each(_false_root, vector=[0, 1], way=SIGNS),
    *each(_false_root, vector=[0, 1], way=[1], nudge=[0.002]),
    *each(_near_roots, apart=[CLOSE] * 5 + [-CLOSE] * 2),
]


def _meter(dice: Dice) -> Given:
    top, least = dice.pick([(2.5, 44), (3, 38), (3.5, 34)])
    return Given(
        x_range=(1, top),
        output_range=dice.between(88, 100, 3),
        max_error=0.02,
        min_transmission=least,
        max_link_ratio=2.5,
    )


_METER_FORM = (
    "Hand in one design, as in solutions[0], "
    "or (fb.Linkage(...), input_start, output_start, input_range)."
)


def _judge_meter(answer: Any, given: Given, dice: Dice) -> None:
    """The crank's swing is part of the answer. The rest of the job is the question's own."""
    if isinstance(answer, Design) and answer.task is not None:
        answer = answer.linkage, answer.input_start, answer.output_start, answer.task.input_range
    linkage, rest = head_and_rest(answer)
    if not isinstance(linkage, Linkage):
        raise NotYet(_METER_FORM)
    *starts, swing = read(rest, 3, _METER_FORM)
    if not 40 <= abs(swing) <= 120:
        raise NotYet(f"The crank swings {abs(swing):g}°, and it must be from 40° to 120°.")
    task = Task("sqrt(x)", given.x_range, swing, given.output_range)
    hold_to((linkage, *starts), Given(task=task, **vars(given)))


DRAWINGS = {4: machines.flow_meter}

QUESTIONS = {
    1: value(
        _vectors,
        _parts,
        {
            "The whole equation was divided by cos γ. That has to be undone.": (
                lambda g: _parts(g, 0, 0)
            ),
            "K3 was divided by cos γ too, along with u and v.": lambda g: _parts(g, 1, 0),
            "To undo a division by cos γ, multiply by it.": lambda g: _parts(g, -1, -1),
            hints.SWAPPED: lambda g: _parts(g)[[0, 1, 4, 3, 2]],
            "The start angles have changed places. Which angle does K1 go with in the equation?": (
                lambda g: _parts(g)[[1, 0, 2, 3, 4]]
            ),
            "Both links point the opposite way. A plain arctan cannot tell; sketch u and v.": (
                lambda g: _parts(g) - [180, 180, 0, 0, 0]
            ),
        },
        0.1,
        angles=True,
        otherwise="Is the order θ0, φ0, crank, coupler, rocker, in degrees and millimetres?",
    ),
    2: function(
        each(_guess, shape=SHAPES * 2, quadrant=QUADRANTS),
        lambda *guess: np.hypot(*_misses(*guess)),
        {
            hints.SQUARE_OF_SUM: lambda *guess: abs(_misses(*guess).sum()),
            "That is R squared. It has the right zeros, but R itself is wanted.": (
                lambda *guess: (_misses(*guess) ** 2).sum()
            ),
            "Adding the sizes gives the right zeros, but it is not the R of the lesson.": (
                lambda *guess: abs(_misses(*guess)).sum()
            ),
        },
        otherwise="Solve points 1, 3 and 5, and measure how far points 2 and 4 miss.",
    ),
    3: function(
        _JOBS,
        _offsets,
        {
            hints.DEGREES: lambda p, q: _offsets(p, q, np.asarray),
            hints.RADIANS_OUT: lambda p, q: np.radians(_offsets(p, q)),
            "Those are the roots τ. The offsets are the angles that have those tangents.": (
                lambda p, q: np.tan(np.radians(_offsets(p, q)))
            ),
            "One of your roots is no linkage. How long are u and v there?": (
                partial(_offsets, tested=[])
            ),
            "You test the length of only one vector. Either u or v may have none.": [
                partial(_offsets, tested=[vector]) for vector in (0, 1)
            ],
            hints.COMPLEX_ROOT: _with_complex_roots,
        },
        0.001,
        start_angles=True,
        otherwise="Check the sign of each column, and of the cross product.",
    ),
    4: Question(_judge_meter, _meter),
}
