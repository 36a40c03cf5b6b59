"""Least squares."""

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import LINKS, SHAPES, SIGNS
from fourbar.course.specification import specification
from fourbar.course.trials import Arguments, each, such_that
from fourbar.display.figures import machines
from fourbar.linkage import Linkage
from fourbar.synthesis.equation import system

_SCATTER = np.array([0, 0.1, -0.1, 0, 0.1, -0.1, 0.1, 0, -0.1])  # degrees, in the damper's table


def _trim_numbers(dice: Dice) -> Given:
    ranges = ((0.07, 0.09), (0.01, 0.03), (-0.02, -0.01), (0.02, 0.04), (0.01, 0.03))
    return Given(
        crank=dice.between(30, 45, 5),
        coupler=dice.between(90, 120, 10),
        rocker=dice.between(60, 80, 5),
        residuals=dice.several(*ranges, step=0.01),
    )


def _trimmed(g: Given, change: float | None = None, way: int = 1) -> Floats:
    """Return S, the coupler once K3 has changed (by default, for the best), and the new S."""
    delta = np.array(g.residuals)
    change = -delta.mean() if change is None else change
    coupler = np.sqrt(g.coupler**2 - way * 2 * g.crank * g.rocker * change)
    return np.sum(delta**2), coupler, np.sum((delta + change) ** 2)


def _weighted_points(dice: Dice, count: int, shape: str, span: int = 0) -> Arguments | None:
    theta, phi = _inputs.pairs(dice, count, shape, span)
    importance = np.array([dice.pick([1, 2, 3, 5, 8, 20]) for _ in theta])
    low, high = (200, 600) if span else (1, 100)  # a short travel is badly conditioned
    return (theta, phi, importance) if low < np.linalg.cond(system(theta, phi)[0]) < high else None


def _fit(theta: Array, phi: Array, rows: Array, right_side: float | None = None) -> Array:
    """Return K by least squares, with each row of the system multiplied by a number."""
    matrix, right = system(theta, phi)
    scaled = right * (rows if right_side is None else right_side)
    return np.linalg.lstsq(matrix * rows[:, None], scaled)[0]


def _residuals(dice: Dice, count: int, longest: int, branch: int) -> Arguments | None:
    lengths, step = _inputs.lengths(dice, longest), dice.pick(SIGNS) * dice.between(5, 30, 5)
    theta = _inputs.angle(dice) + float(step) * np.arange(count)
    if not _inputs.clear(lengths, *theta):
        return None
    delta = np.array([dice.pick(SIGNS) * dice.between(0.001, 0.03, 0.001) for _ in theta])
    return Linkage(*lengths, branch), theta, delta


def _estimates(linkage: Linkage, theta: Array, delta: Array, *, in_degrees: bool = False) -> Array:
    """Return the structural errors, in radians, that residuals stand for: δ a2 / (a3 sin μ)."""
    mu = linkage.transmission_angle(theta)
    return delta * linkage.crank / linkage.coupler / np.sin(mu if in_degrees else np.radians(mu))


def _lightly_weighted(linkage: Linkage, theta: Array, delta: Array) -> bool:
    return bool(abs(delta / _estimates(linkage, theta, delta)).min() < 0.1)


def _typical(errors: Array) -> float:
    """Return the root mean square, in degrees."""
    return float(np.degrees(np.sqrt(np.mean(errors**2))))


def _of_the_sum(errors: Array) -> float:
    return float(np.degrees(abs(errors.sum()) / np.sqrt(len(errors))))


def _damper(dice: Dice) -> Given:
    swing, bend = dice.between(50, 65, 5), dice.pick([1.0, 1.1, 1.2])
    u = np.linspace(0, 1, len(_SCATTER))
    blade = swing * np.expm1(bend * u) / np.expm1(bend) + _SCATTER
    return Given(
        input_turns=(88 * u).round().tolist(),
        output_turns=blade.round(1).tolist(),
        max_error=0.18,
        min_transmission=35,
        max_link_ratio=5,
    )


DRAWINGS = {1: machines.turnbuckle, 4: machines.motor_damper}

QUESTIONS = {
    1: value(
        _trim_numbers,
        _trimmed,
        {
            hints.SQUARE_OF_SUM: lambda g: (sum(g.residuals) ** 2, _trimmed(g)[1], 0),
            "That change in K3 adds to the residuals, where it should cancel their mean.": (
                lambda g: _trimmed(g, sum(g.residuals) / 5)
            ),
            "The change in K3 is right, but the coupler has gone the wrong way. "
            "With which sign does its square appear in K3?": lambda g: _trimmed(g, way=-1),
            "The change in K3 is added to all five residuals, so to their sum five times over.": (
                lambda g: _trimmed(g, -sum(g.residuals))
            ),
            "That balances the highest residual against the lowest. Least squares counts them "
            "all: set the slope of S to zero.": (
                lambda g: _trimmed(g, -(max(g.residuals) + min(g.residuals)) / 2)
            ),
        },
        [0.00005, 0.01, 0.00005],
        otherwise="Which normal equation belongs to K3, and what does it say of the residuals?",
    ),
    2: function(
        each(_weighted_points, count=[3, 4, 5, 6, 9, 14], shape=SHAPES)
        + each(_weighted_points, count=[4], shape=["rising"], span=[40]),
        lambda theta, phi, c: _fit(theta, phi, np.sqrt(c)),
        {
            hints.DEGREES: lambda theta, phi, c: _fit(np.degrees(theta), np.degrees(phi), c**0.5),
            hints.SWAPPED: lambda theta, phi, c: _fit(theta, phi, c**0.5)[[1, 0, 2]],
            "Every point still counts the same. Use `importance`.": (
                lambda theta, phi, c: _fit(theta, phi, np.ones_like(c))
            ),
            "The importance counts twice over: whatever multiplies a row gets squared in S.": _fit,
            "A row of the matrix and its right side are one equation. Scale them alike.": (
                lambda theta, phi, c: _fit(theta, phi, c**0.5, right_side=1)
            ),
            hints.K2_SIGN: lambda theta, phi, c: _fit(theta, phi, c**0.5) * [1, -1, 1],
        },
        otherwise="Set the slope of this S to zero for each K. Where does the importance end up?",
    ),
    3: function(
        each(_residuals, count=[1, 3, 5, 8], longest=LINKS, branch=SIGNS)
        + such_that(_lightly_weighted, each(_residuals, count=[1], longest=[1], branch=SIGNS)),
        lambda *a: _typical(_estimates(*a)),
        {
            hints.SQUARE_OF_SUM: lambda *a: _of_the_sum(_estimates(*a)),
            "Errors of opposite sign still cancel, and that is not the only fault.": (
                lambda *a: _of_the_sum(_estimates(*a, in_degrees=True))
            ),
            hints.DEGREES: lambda *a: _typical(_estimates(*a, in_degrees=True)),
            hints.RADIANS_OUT: lambda *a: np.radians(_typical(_estimates(*a))),
            hints.RESIDUAL: lambda *a: _typical(a[-1]),
        },
        may_use=["linkage"],
        otherwise="Divide each residual by its own weight, then square, average and take the root.",
    ),
    4: specification(_damper),
}
