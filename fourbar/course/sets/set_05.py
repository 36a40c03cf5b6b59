"""Three-point synthesis."""

from functools import cache
from itertools import product

import numpy as np

from fourbar._checks import Array
from fourbar.course import hints
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import LINKS, SHAPES, SIGNS
from fourbar.course.sets._lengths import (
    ANGLES_SWAPPED,
    LENGTH_SLIPS,
    UNIT_GROUND,
    UPSIDE_DOWN,
    buildable,
    lengths_from_list,
)
from fourbar.course.specification import round_up, specification
from fourbar.course.trials import Arguments, each, such_that
from fourbar.design import Design
from fourbar.linkage import Linkage
from fourbar.synthesis.equation import system
from fourbar.synthesis.precision import precision_synthesis
from fourbar.task import Task
from fourbar.working import Working
from fourbar.working.lengths import lengths_from_k


def _k_numbers(dice: Dice) -> Given:
    return Given(
        K1=-dice.between(1.6, 2.8, 0.05),
        K2=dice.between(0.8, 1.4, 0.05),
        K3=dice.between(0.2, 0.9, 0.05),
        ground=dice.between(40, 120, 10),
        input_start=dice.between(20, 160, 5),
    )


def _mounting(g: Given) -> Working:
    names = "Here a1 is `ground`, and theta0 is `input_start`."
    w = Working(names, a1=g.ground, K1=g.K1, K2=g.K2, K3=g.K3, theta0=g.input_start)
    lengths_from_k(w, "mm")
    w.step("crank", "abs(a2)", "The crank's real length is the size of a2 = a1 / K1.", "mm")
    w.step("start", "theta0 + 180", "A negative crank is mounted half a turn round.", "°")
    return w.giving("[crank, a3, a4, start]")


def _pairs(dice: Dice, crank: int, rocker: int, shape: str) -> Arguments | None:
    """Return three pairs of angles, whose linkage has a crank and a rocker of these signs."""
    theta, phi = _inputs.pairs(dice, 3, shape)
    return (theta, phi) if buildable(*system(theta, phi), crank, rocker) else None


def _near_pairs(dice: Dice) -> Arguments | None:
    """Return pairs so close together that their determinant is small, and still not zero."""
    theta, phi = _inputs.pairs(dice, 3, "rising", span=8)
    matrix, right = system(theta, phi)
    small = abs(np.linalg.det(matrix)) < 1e-4 and buildable(matrix, right, 1, 1, least=1e-5)
    return (theta, phi) if small else None


def _solved(theta: Array, phi: Array) -> Working:
    w = Working("The ground, a1, is 1.", theta=theta, phi=phi, a1=1, transpose=np.transpose)
    w.step(
        "N", "columns(cos(phi), -cos(theta), 1)", "Each pair gives a row: what multiplies each K."
    )
    w.step("b", "cos(phi - theta)", "The right side of Freudenstein's equation holds no K.")
    w.step("solution", "solve(N, b)", "Solve the three linear equations, as np.linalg.solve does.")
    return lengths_from_list(w)


def _table(
    dice: Dice, worst: float, place: int, turns: int = 0, longest: int | None = None
) -> Arguments | None:
    """Return wanted angles whose worst error is about `worst`, and is at the index `place`.

    They are written from 0° to 360°, and then moved by some whole turns.
    """
    lengths = _inputs.lengths(dice, longest)
    step = dice.pick(SIGNS) * dice.between(10, 40, 5)
    theta = _inputs.angle(dice) + float(step) * np.arange(dice.between(3, 6))
    if not _inputs.clear(lengths, *theta):
        return None
    linkage = Linkage(*lengths, dice.pick(SIGNS))
    errors = np.array([worst * dice.uniform(-0.7, 0.7) for _ in theta])
    errors[place] = worst * dice.uniform(0.9, 1.1)
    return linkage, theta, ((linkage.output_angle(theta) - errors) % 360 + 360 * turns).round(2)


def _passes_zero(linkage: Linkage, theta: Array, phi: Array) -> bool:
    return bool(abs(np.diff(phi)).max() > 250)


_TABLES = [
    *each(_table, worst=[0.2, -0.2, 5, -5, 130, -130], place=[0, 1, -1]),
    *each(_table, worst=[2, -2], place=[1], turns=[-1, 1, 2]),
    *each(_table, worst=[2, -2], place=[-2], longest=LINKS),
    *such_that(_passes_zero, each(_table, worst=[2, -2], place=[0, -1])),
]


def _largest_error(linkage: Linkage, theta: Array, phi: Array) -> Working:
    w = Working(theta=theta, phi_wanted=phi, output_angle=linkage.output_angle)
    w.step("phi", "output_angle(theta)", "Move the linkage to each crank angle.", "°")
    why = "Subtract what is wanted. To wrap a difference d is to take (d + 180) % 360 − 180."
    w.step("errors", "wrap(phi - phi_wanted)", why, "°")
    w.step("largest", "max(abs(errors))", "An error is as bad on either side of zero.", "°")
    return w


def _residual(linkage: Linkage, theta: Array, phi: Array) -> float:
    matrix, right = system(theta, phi)
    return float(abs(matrix @ linkage.coefficients - right).max())


@cache
def _power(power: float, input_range: float, output_range: float) -> Given:
    """Allow a little more than the best error on a coarse grid of start angles."""
    task = Task(f"x^{power:g}", (1, 3), input_range, output_range)
    designs: list[Design] = []
    for theta, phi in product(range(0, 180, 20), repeat=2):
        designs += precision_synthesis(task, 3, input_start=theta, output_start=phi)
    fit = [d for d in designs if d.link_ratio <= 6 and d.min_transmission >= 30 and not d.defects]
    limit = round_up(1.25 * min(design.max_error for design in fit))
    return Given(task=task, max_error=limit, min_transmission=30, max_link_ratio=6)


def _any_turn(parts: Array) -> Array:
    """Return the answer with whole turns taken out of its start angle, the fourth number."""
    if parts.size == 4 and np.isfinite(parts[3]):
        parts[3] %= 360
    return parts


_ROCKER_UNSIGNED = {"answer": "[crank, a3, abs(a4), start]"}
_UNTURNED = {"start": "theta0"}
_UNSIGNED = {"a2": "abs(a1 / K1)"}

QUESTIONS = {
    1: value(
        _k_numbers,
        _mounting,
        {
            hints.SWAPPED: {"a2": "a1 / K2", "a4": "a1 / K1"} | _UNTURNED | _ROCKER_UNSIGNED,
            UPSIDE_DOWN: {"a2": "a1 * K1", "a4": "a1 * K2"},
            UNIT_GROUND: {"answer": "[crank / a1, a3 / a1, a4 / a1, start]"},
            "The negative crank has lost its sign. It is mounted half a turn round: add 180°.": (
                _UNTURNED
            ),
            "The coupler's formula needs the crank's length with its sign.": _UNSIGNED,
            "The sign was dropped too early: it changes both the coupler and the start angle.": (
                _UNSIGNED | _UNTURNED
            ),
            "A real link has a positive length. Say in the start angle how it is mounted.": (
                {"crank": "a2"} | _UNTURNED
            ),
        },
        0.1,
        tidy=_any_turn,
        also={
            "The start angle is right, and its half turn already stands for the minus sign. Give "
            "the crank a positive length.": {"crank": "a2"},
        },
    ),
    2: function(
        [*each(_pairs, crank=SIGNS, rocker=SIGNS, shape=SHAPES * 2), _near_pairs],
        _solved,
        {
            **LENGTH_SLIPS,
            **ANGLES_SWAPPED,
            "The matrix is on its side. Each pair of angles is a row: use np.column_stack.": (
                {"solution": "solve(transpose(N), b)"}
            ),
        },
    ),
    3: function(
        _TABLES,
        _largest_error,
        {
            hints.RESIDUAL: _residual,
            "Turning the residual into degrees does not make it the error. Move the linkage.": (
                lambda *a: np.degrees(_residual(*a))
            ),
            hints.NEGATIVE_ERROR: [
                {"largest": wrong}
                for wrong in ("max(errors)", "max(-errors)", "abs(max(errors))", "abs(min(errors))")
            ],
            "Angles a whole turn apart are the same. Bring each error between −180° and 180°.": [
                {"errors": wrong} for wrong in ("phi - phi_wanted", "bearing(phi - phi_wanted)")
            ],
        },
        may_use=["linkage"],
    ),
    4: specification(
        lambda dice: _power(dice.pick([0.4, 0.5, 0.6]), *dice.several((70, 90), (50, 70), step=10))
    ),
}
