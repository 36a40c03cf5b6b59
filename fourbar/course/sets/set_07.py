"""Five-point synthesis."""

from typing import Any

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.answers import head_and_rest, read
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._angles import (
    CLOSE,
    between_samples,
    of_tangents,
    real_roots,
    slid_to,
    spacing,
)
from fourbar.course.sets._inputs import QUADRANTS, SHAPES, SIGNS
from fourbar.course.sets._lengths import UNIT_GROUND, UPSIDE_DOWN
from fourbar.course.specification import hold_to
from fourbar.course.trials import Arguments, each
from fourbar.course.verdicts import NotYet
from fourbar.design import Design
from fourbar.display.figures import machines
from fourbar.linkage import Linkage
from fourbar.synthesis.equation import system
from fourbar.task import Task
from fourbar.working import Working
from fourbar.working.lengths import lengths_from_k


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


def _parts(g: Given) -> Working:
    names = "Here a1 is `ground`, and K3_prime is the given `K3`. The u and v are primed too."
    w = Working(names, u1=g.u1, u2=g.u2, v1=g.v1, v2=g.v2, K3_prime=g.K3, a1=g.ground)
    why = "v points along the crank. On a calculator, add 180° to arctan(v2 / v1) if v1 < 0."
    w.step("theta0", "arctan2(v2, v1)", why, "°")
    w.step("phi0", "arctan2(u2, u1)", "In the same way, u points along the rocker.", "°")
    w.step("gamma", "phi0 - theta0", "The offset is the angle from v to u.", "°")
    why = "K1 is the length of u, once the division by cos γ is undone."
    w.step("K1", "sqrt(u1**2 + u2**2) * cos(gamma)", why)
    w.step("K2", "sqrt(v1**2 + v2**2) * cos(gamma)", "In the same way, K2 is the length of v.")
    w.step("K3", "K3_prime * cos(gamma)", "K3 was divided by cos γ too.")
    return lengths_from_k(w, "mm").giving("[theta0, phi0, a2, a3, a4]")


_DIVIDED = {"K1": "sqrt(u1**2 + u2**2)", "K2": "sqrt(v1**2 + v2**2)", "K3": "K3_prime"}


def _guess(dice: Dice, shape: str, quadrant: int) -> Arguments | None:
    p, q = _inputs.turns(dice, 5, shape)
    theta, phi = _inputs.angle(dice, quadrant), _inputs.angle(dice)
    matrix, _ = system(theta + p, phi + q)
    return (p, q, theta, phi) if abs(np.linalg.det(matrix[::2])) > 0.02 else None


def _norm(p: Array, q: Array, theta: float, phi: float) -> Working:
    w = Working(p=p, q=q, theta0=theta, phi0=phi, odd_rows=lambda rows: rows[::2], matmul=np.matmul)
    w.step("theta", "theta0 + p", "The crank turns from its start.", "°")
    w.step("phi", "phi0 + q", "So does the rocker.", "°")
    why = "Each point gives a row: what multiplies each K."
    w.step("N", "columns(cos(phi), -cos(theta), 1)", why)
    w.step("b", "cos(phi - theta)", "The right side of Freudenstein's equation holds no K.")
    w.step("K", "solve(odd_rows(N), odd_rows(b))", "Meet points 1, 3 and 5 exactly.")
    why = "The residuals are `N @ K - b`, and three of them are zero."
    w.step("delta", "matmul(N, K) - b", why)
    w.step("R", "sqrt(sum(delta**2))", "Square each before adding, so that none cancels another.")
    return w


def _linear(p: Array, q: Array) -> Working:
    """Return the matrix of the five linear equations, in a working that `_cubic` goes on with."""
    w = Working(
        "A polynomial in τ = tan γ is listed by its coefficients, with the constant first, as the "
        "lesson's `Polynomial` takes them. With that class, `times` is just `*`.",
        p=p,
        q=q,
        times=np.convolve,
        real_roots=lambda cubic: real_roots(cubic[::-1]),
        real_parts=lambda cubic: np.roots(cubic[::-1]).real,
        length_at=lambda tau, *parts: np.hypot(*(a + b * tau for a, b in parts)),
        if_both_long=lambda tau, u, v: tau[np.minimum(u, v) >= 1e-6],
    )
    why = "Each point gives a row: what multiplies u1, u2, v1, v2 and K3, all primed."
    w.step("N", "columns(cos(q), -sin(q), -cos(p), sin(p), 1)", why)
    return w


def _cubic(p: Array, q: Array) -> Working:
    w = _linear(p, q)
    w.step("first", "solve(N, cos(q - p))", "Solve for the part of the right side that has no τ.")
    w.step("second", "solve(N, -sin(q - p))", "Solve for the part that τ multiplies.")
    for n, name in enumerate(["u1", "u2", "v1", "v2"], 1):
        why = f"It is number {n} of `first`, plus τ times number {n} of `second`."
        w.step(name, f"[first[{n}], second[{n}]]", why)
    why = "Multiply the polynomials, to get the dot product of v and u."
    w.step("dot", "times(u1, v1) + times(u2, v2)", why)
    w.step("cross", "times(v1, u2) - times(v2, u1)", "Do the same for v × u.")
    why = "The angle from v to u must be γ, so τ dot − cross = 0. A factor of τ raises each power."
    w.step("cubic", "[0, dot] - [cross, 0]", why)
    return w


def _offsets(p: Array, q: Array) -> Working:
    w = _cubic(p, q)
    w.step("tau", "real_roots(cubic)", "Keep the `.real` of each real root, in rising order.")
    for x in "uv":
        why = f"Put each of those roots into {x}1 and {x}2, and take √({x}1² + {x}2²)."
        w.step(f"length_{x}", f"length_at(tau, {x}1, {x}2)", why)
    why = "Leave out a root at which either is shorter than 0.000001: it means an infinite link."
    w.step("kept", "if_both_long(tau, length_u, length_v)", why)
    w.step("gamma", "arctan(kept)", "Each root that is left is the tangent of an offset.", "°")
    return w


def _roots(p: Array, q: Array) -> Floats:
    """Return the cubic's roots, complex ones too."""
    return np.roots(_cubic(p, q)["cubic"][::-1])


def _sizes(p: Array, q: Array) -> Array:
    """Return the lengths of u and v, in two rows, at the real part of every root."""
    w = _offsets(p, q).but(_ALL_ROOTS)
    return np.array([w["length_u"], w["length_v"]])


_ALL_ROOTS = {"tau": "real_parts(cubic)"}


def _firm(p: Array, q: Array) -> bool:
    return abs(np.linalg.det(_linear(p, q)["N"])) > 1e-4


def _if_clear(p: Array, q: Array, count: int, least: float = 0.01) -> Arguments | None:
    """Return the turns if they have so many linkages, and no root is in doubt."""
    if not _firm(p, q):
        return None
    tau = _roots(p, q)
    if len(tau) < 3 or abs(tau).max() > 56 or abs(spacing(tau)) < 0.97 * CLOSE:
        return None
    sizes = _sizes(p, q)
    clear = ((sizes > least) | (sizes < 1e-10)).all() and sizes.max() < 1000
    return (p, q) if clear and len(_offsets(p, q).answer) == count else None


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
    return None if found is None or _sizes(p, q)[vector].min() > 1e-4 else found


def _near_roots(dice: Dice, apart: float) -> Arguments | None:
    """Return turns with two real roots this close together; if negative, two complex ones."""
    p, q = _inputs.turns(dice, 5)

    def moved(middle: float) -> Array:
        return np.array([q[0], q[1], middle, q[3], q[4]], dtype=float)

    def miss(middle: float) -> float:
        return spacing(_roots(p, moved(middle))) - apart if _firm(p, moved(middle)) else np.nan

    try:
        middle = _inputs.tuned(miss, q[2] + np.arange(-15.5, 16, 10))
    except ValueError:  # the search met turns whose equations are singular
        return None
    if middle is None or not abs(miss(middle)) < 0.03 * CLOSE:
        return None
    return _if_clear(p, moved(middle), 3 if apart > 0 else 1)


def _unsampled(dice: Dice) -> Arguments | None:
    job = _near_roots(dice, CLOSE)
    return job and _if_clear(job[0], between_samples(job[1], of_tangents(_roots(*job))), 3)


def _steep(dice: Dice, offset: float) -> Arguments | None:
    """Return turns with an offset near ±90°, where τ and both vectors are large."""
    job = _job(dice, 3, "rising")
    job = job and _if_clear(job[0], slid_to(job[1], of_tangents(_roots(*job))[0], offset), 3)
    return job if job and _sizes(*job).max() > 100 else None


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
            "The whole equation was divided by cos γ. That has to be undone.": _DIVIDED,
            "K3 was divided by cos γ too, along with u and v.": {"K3": "K3_prime"},
            "To undo a division by cos γ, multiply by it.": (
                {name: f"{divided} / cos(gamma)" for name, divided in _DIVIDED.items()}
            ),
            hints.SWAPPED: {"a2": "a1 / K2", "a4": "a1 / K1"},
            "The start angles have changed places. Which angle does K1 go with in the equation?": (
                {"theta0": "arctan2(u2, u1)", "phi0": "arctan2(v2, v1)"}
            ),
            "Both links point the opposite way. A plain arctan cannot tell; sketch u and v.": (
                {"theta0": "arctan(v2 / v1)", "phi0": "arctan(u2 / u1)"}
            ),
        },
        0.1,
        angles=True,
        also={
            UPSIDE_DOWN: {"a2": "a1 * K1", "a4": "a1 * K2"},
            UNIT_GROUND: {"answer": "[theta0, phi0, a2 / a1, a3 / a1, a4 / a1]"},
        },
    ),
    2: function(
        each(_guess, shape=SHAPES * 2, quadrant=QUADRANTS),
        _norm,
        {
            "That is R squared. It has the right zeros, but R itself is wanted.": (
                {"R": "sum(delta**2)"}
            ),
            "Adding the sizes gives the right zeros, but it is not the R of the lesson.": (
                {"R": "sum(abs(delta))"}
            ),
        },
    ),
    3: function(
        _JOBS,
        _offsets,
        {
            "Those are the roots τ. The offsets are the angles that have those tangents.": (
                {"gamma": "kept"}
            ),
            "One of your roots is no linkage. How long are u and v there?": {"kept": "tau"},
            "You test the length of only one vector. Either u or v may have none.": [
                {"kept": f"if_both_long(tau, length_{x}, length_{x})"} for x in "uv"
            ],
            "You leave out a root whose vector is only short, which is still a linkage. Compare "
            "the length itself with 0.000001.": {
                "kept": "if_both_long(tau, length_u**2, length_v**2)"
            },
            hints.COMPLEX_ROOT: _ALL_ROOTS,
        },
        0.001,
        start_angles=True,
    ),
    4: Question(_judge_meter, _meter),
}
