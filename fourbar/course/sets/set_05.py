"""Three-point synthesis."""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from fourbar.course import hints
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, as_numbers, function, value
from fourbar.course.specification import round_up, specification
from fourbar.design import Design
from fourbar.linkage import Linkage
from fourbar.synthesis.position import position_synthesis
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


def _mounting(g: Given, k1: float, k2: float, turn: float = 180) -> Any:
    crank, rocker = g.ground / k1, g.ground / k2
    coupler = np.sqrt(g.ground**2 + crank**2 + rocker**2 - 2 * crank * rocker * g.K3)
    return abs(crank), coupler, abs(rocker), g.input_start + turn


def _pairs(dice: Dice) -> tuple[Any, ...] | None:
    theta = dice.between(20, 320, 5) + np.array([0, 30, 65.0])
    phi = dice.between(20, 320, 5) + np.array([0, dice.between(15, 40), 55.0])
    found = position_synthesis(theta, phi)
    return (theta, phi) if found and found[0].link_ratio < 30 else None


def _lengths(theta: Any, phi: Any) -> Any:
    return np.array(position_synthesis(theta, phi)[0].signed_lengths)


def _in_degrees(theta: Any, phi: Any) -> Any:
    return _lengths(np.degrees(theta) % 360, np.degrees(phi) % 360)


def _error_inputs(dice: Dice) -> tuple[Any, ...] | None:
    lengths = (4, dice.between(1.5, 2, 0.1), dice.between(4, 4.5, 0.1), dice.between(3, 3.5, 0.1))
    linkage = Linkage(*lengths, dice.pick([1, -1]))
    theta = dice.between(30, 90, 5) + np.linspace(0, 60, 5)
    errors = np.array([dice.uniform(-2, 2) for _ in theta])
    return (linkage, theta, linkage.output_angle(theta) - errors) if errors.max() > 0 else None


def _errors(linkage: Linkage, theta: Any, phi: Any) -> Any:
    return linkage.output_angle(theta) - phi


def _residual(linkage: Linkage, theta: Any, phi: Any) -> float:
    (k1, k2, k3), (t, f) = linkage.coefficients, np.radians([theta, phi])
    return float(abs(k1 * np.cos(f) - k2 * np.cos(t) + k3 - np.cos(f - t)).max())


@cache
def _brief(power: float, input_range: float, output_range: float) -> Given:
    """Allow a little more than the best error on a coarse grid of start angles."""
    task = Task(f"x^{power:g}", (1, 3), input_range, output_range)
    designs: list[Design] = []
    for theta in range(0, 180, 20):
        for phi in range(0, 180, 20):
            designs += precision_synthesis(task, 3, input_start=theta, output_start=phi)
    fit = [d for d in designs if d.link_ratio <= 6 and d.min_transmission >= 30 and not d.defects]
    limit = round_up(1.25 * min(design.max_error for design in fit))
    return Given(task=task, max_error=limit, min_transmission=30, max_link_ratio=6)


def _any_turn(question: Question) -> Question:
    """Return the question, with whole turns ignored in the last of its four numbers."""

    def judge(answer: Any, given: Given, dice: Dice) -> None:
        parts = as_numbers(answer)
        if parts is not None and parts.size == 4 and np.isfinite(parts[3]):
            answer = [*parts[:3], parts[3] % 360]
        question.judge(answer, given, dice)

    return replace(question, judge=judge)


_PARTS = value(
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
    otherwise="Is the order crank, coupler, rocker, angle? Put your lengths back into the Ks.",
)

QUESTIONS = {
    1: _any_turn(_PARTS),
    2: function(
        _pairs,
        _lengths,
        {
            hints.DEGREES: _in_degrees,
            hints.SWAPPED: lambda theta, phi: _lengths(theta, phi)[[0, 3, 2, 1]],
            hints.SIGN_DROPPED: lambda theta, phi: abs(_lengths(theta, phi)),
        },
        otherwise="Check the sign of each column of the matrix against the equation.",
    ),
    3: function(
        _error_inputs,
        lambda *a: abs(_errors(*a)).max(),
        {
            hints.RESIDUAL: _residual,
            "Turning the residual into degrees does not make it the error. Move the linkage.": (
                lambda *a: np.degrees(_residual(*a))
            ),
            "A large negative error is as bad as a large positive one.": (
                lambda *a: _errors(*a).max()
            ),
        },
        may_use=["linkage"],
        otherwise="Compare where the rocker goes with where it should be, in degrees.",
    ),
    4: specification(
        lambda dice: _brief(
            dice.pick([0.4, 0.5, 0.6]), dice.between(70, 90, 10), dice.between(50, 70, 10)
        )
    ),
}
