"""Three-point synthesis."""

from functools import cache
from itertools import product

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import LINKS, SHAPES, SIGNS
from fourbar.course.sets._lengths import buildable, length_slips, signed_lengths
from fourbar.course.specification import round_up, specification
from fourbar.course.trials import Arguments, each, such_that
from fourbar.design import Design
from fourbar.linkage import Linkage, wrap
from fourbar.synthesis.equation import system
from fourbar.synthesis.precision import precision_synthesis
from fourbar.task import Task


def _k_numbers(dice: Dice) -> Given:
    return Given(
        K1=-dice.between(1.6, 2.8, 0.05),
        K2=dice.between(0.8, 1.4, 0.05),
        K3=dice.between(0.2, 0.9, 0.05),
        ground=dice.between(40, 120, 10),
        input_start=dice.between(20, 160, 5),
    )


def _mounting(g: Given, k1: float, k2: float, turn: float = 180) -> Floats:
    _, crank, coupler, rocker = signed_lengths((k1, k2, g.K3), g.ground)
    return abs(crank), coupler, abs(rocker), g.input_start + turn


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


def _coefficients(theta: Array, phi: Array) -> Array:
    return np.linalg.solve(*system(theta, phi))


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


def _errors(linkage: Linkage, theta: Array, phi: Array) -> Array:
    return wrap(linkage.output_angle(theta) - phi)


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


QUESTIONS = {
    1: value(
        _k_numbers,
        lambda g: _mounting(g, g.K1, g.K2),
        {
            hints.SWAPPED: lambda g: _mounting(g, g.K2, g.K1, turn=0),
            "K1 is the ground divided by the crank, and not the other way up.": (
                lambda g: _mounting(g, 1 / g.K1, 1 / g.K2)
            ),
            "Those lengths are for a ground of 1. The workshop needs millimetres.": (
                lambda g: np.divide(_mounting(g, g.K1, g.K2), [g.ground] * 3 + [1])
            ),
            hints.SIGN_DROPPED: lambda g: _mounting(g, g.K1, g.K2, turn=0),
            "The coupler's formula needs the crank's length with its sign.": (
                lambda g: _mounting(g, -g.K1, g.K2)
            ),
            "The sign was dropped too early: it changes both the coupler and the start angle.": (
                lambda g: _mounting(g, -g.K1, g.K2, turn=0)
            ),
            "A real link has a positive length. Say in the start angle how it is mounted.": (
                lambda g: np.multiply(_mounting(g, g.K1, g.K2, turn=0), [-1, 1, 1, 1])
            ),
        },
        0.1,
        tidy=_any_turn,
        otherwise="Is the order crank, coupler, rocker, angle? Put your lengths back into the Ks.",
    ),
    2: function(
        [*each(_pairs, crank=SIGNS, rocker=SIGNS, shape=SHAPES * 2), _near_pairs],
        lambda theta, phi: signed_lengths(_coefficients(theta, phi)),
        {
            hints.DEGREES: lambda *pairs: signed_lengths(_coefficients(*np.degrees(pairs))),
            **length_slips(_coefficients),
        },
        otherwise="Put your lengths back into the Ks, and those into the equation for each pair.",
    ),
    3: function(
        _TABLES,
        lambda *a: abs(_errors(*a)).max(),
        {
            hints.RESIDUAL: _residual,
            "Turning the residual into degrees does not make it the error. Move the linkage.": (
                lambda *a: np.degrees(_residual(*a))
            ),
            hints.NEGATIVE_ERROR: [lambda *a: _errors(*a).max(), lambda *a: -_errors(*a).min()],
            "Angles a whole turn apart are the same. Bring each error between −180° and 180°.": (
                lambda linkage, theta, phi: abs(linkage.output_angle(theta) - phi).max()
            ),
        },
        may_use=["linkage"],
        otherwise="Print where the rocker goes, where it should be, and each error that you find.",
    ),
    4: specification(
        lambda dice: _power(dice.pick([0.4, 0.5, 0.6]), *dice.several((70, 90), (50, 70), step=10))
    ),
}
