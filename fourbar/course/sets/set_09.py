"""Least squares."""

import numpy as np

from fourbar._checks import Array
from fourbar.course import hints
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import LINKS, SHAPES, SIGNS
from fourbar.course.sets._lengths import ANGLES_SWAPPED, ks_from_list
from fourbar.course.specification import specification
from fourbar.course.trials import Arguments, each, such_that
from fourbar.display.figures import machines
from fourbar.linkage import Linkage
from fourbar.synthesis.equation import system
from fourbar.working import Working

_SCATTER = np.array([0, 0.1, -0.1, 0, 0.1, -0.1, 0.1, 0, -0.1])  # degrees, in the damper's table


def _trim_numbers(dice: Dice) -> Given:
    ranges = ((0.07, 0.09), (0.01, 0.03), (-0.02, -0.01), (0.02, 0.04), (0.01, 0.03))
    return Given(
        crank=dice.between(30, 45, 5),
        coupler=dice.between(90, 120, 10),
        rocker=dice.between(60, 80, 5),
        residuals=dice.several(*ranges, step=0.01),
    )


def _trimmed(g: Given) -> Working:
    names = "Here a2, a3 and a4 are `crank`, `coupler` and `rocker`, and delta is `residuals`."
    w = Working(names, a2=g.crank, a3=g.coupler, a4=g.rocker, delta=g.residuals)
    w.step("S_now", "sum(delta**2)", "Square each residual, and then add.")
    why = "A change in K3 is added to every residual. Its normal equation makes them sum to zero."
    w.step("change", "-mean(delta)", why)
    why = "K3 holds −a3² / (2 a2 a4), so a3² changes by −2 a2 a4 times as much as K3."
    w.step("a3_best", "sqrt(a3**2 - 2 * a2 * a4 * change)", why, "mm")
    w.step("delta_best", "delta + change", "Every residual moves by the change in K3.")
    w.step("S_best", "sum(delta_best**2)", "Square and add the new residuals.")
    return w.giving("[S_now, a3_best, S_best]")


def _weighted_points(dice: Dice, count: int, shape: str, span: int = 0) -> Arguments | None:
    theta, phi = _inputs.pairs(dice, count, shape, span)
    importance = np.array([dice.pick([1, 2, 3, 5, 8, 20]) for _ in theta])
    low, high = (200, 600) if span else (1, 100)  # a short travel is badly conditioned
    return (theta, phi, importance) if low < np.linalg.cond(system(theta, phi)[0]) < high else None


def _least_squares(matrix: Array, right: Array) -> Array:
    # LAPACK prints a complaint of its own if a slip hands it a nan.
    return np.linalg.lstsq(np.asarray_chkfinite(matrix), np.asarray_chkfinite(right))[0]


def _fit(theta: Array, phi: Array, importance: Array) -> Working:
    w = Working(theta=theta, phi=phi, importance=importance, least_squares=_least_squares)
    why = "The fit squares whatever multiplies an equation, so multiply each by this."
    w.step("scale", "sqrt(importance)", why)
    why = "Each point gives its usual row, times its scale."
    w.step("N", "columns(scale * cos(phi), -scale * cos(theta), scale)", why)
    w.step("b", "scale * cos(phi - theta)", "The right side is scaled with its row.")
    why = "Solve the normal equations NᵀN K = Nᵀb, or use `np.linalg.lstsq(N, b)[0]`."
    w.step("solution", "least_squares(N, b)", why)
    return ks_from_list(w).giving("[K1, K2, K3]")


def _residuals(dice: Dice, count: int, longest: int, branch: int) -> Arguments | None:
    lengths, step = _inputs.lengths(dice, longest), dice.pick(SIGNS) * dice.between(5, 30, 5)
    theta = _inputs.angle(dice) + float(step) * np.arange(count)
    if not _inputs.clear(lengths, *theta):
        return None
    delta = np.array([dice.pick(SIGNS) * dice.between(0.001, 0.03, 0.001) for _ in theta])
    return Linkage(*lengths, branch), theta, delta


def _estimate(linkage: Linkage, theta: Array, delta: Array) -> Working:
    w = Working(
        "Here a2 and a3 are the linkage's crank and coupler, and n is the number of angles.",
        a2=linkage.crank,
        a3=linkage.coupler,
        theta=theta,
        delta=delta,
        n=len(theta),
        transmission_angle=linkage.transmission_angle,
    )
    w.step("mu", "transmission_angle(theta)", "The linkage gives these in degrees.", "°")
    w.step("w", "a3 / a2 * sin(mu)", "Each point has its own weight. NumPy's sine takes radians.")
    w.step(
        "errors", "degrees(delta / w)", "A residual over its weight is an error in radians.", "°"
    )
    why = "Square each before adding, so that none cancels another."
    w.step("rms", "sqrt(sum(errors**2) / n)", why, "°")
    return w


def _lightly_weighted(linkage: Linkage, theta: Array, delta: Array) -> bool:
    return bool(min(_estimate(linkage, theta, delta)["w"]) < 0.1)


# Listed as mistakes so that the example for both together is one that neither explains alone.
_SUM_SQUARED = {"rms": "sqrt(sum(errors)**2 / n)"}
_SINE_OF_DEGREES = {"w": "a3 / a2 * sin(degrees(mu))"}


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
            hints.SQUARE_OF_SUM: {"S_now": "sum(delta)**2", "S_best": "sum(delta_best)**2"},
            "That change in K3 adds to the residuals, where it should cancel their mean.": (
                {"change": "mean(delta)"}
            ),
            "The change in K3 is right, but the coupler has gone the wrong way. "
            "With which sign does its square appear in K3?": (
                {"a3_best": "sqrt(a3**2 + 2 * a2 * a4 * change)"}
            ),
            "The change in K3 is added to all five residuals, so to their sum five times over.": (
                {"change": "-sum(delta)"}
            ),
            "That balances the highest residual against the lowest. Least squares counts them "
            "all: set the slope of S to zero.": {"change": "-(max(delta) + min(delta)) / 2"},
        },
        [0.00005, 0.01, 0.00005],
    ),
    2: function(
        each(_weighted_points, count=[3, 4, 5, 6, 9, 14], shape=SHAPES)
        + each(_weighted_points, count=[4], shape=["rising"], span=[40]),
        _fit,
        {
            "Every point still counts the same. Use `importance`.": {"scale": "1"},
            "The importance counts twice over: whatever multiplies a row gets squared in S.": (
                {"scale": "importance"}
            ),
            "A row of the matrix and its right side are one equation. Scale them alike.": [
                {"b": "cos(phi - theta)"},
                {"b": "cos(phi - theta) / scale"},
                {"scale": "1", "b": "importance * cos(phi - theta)"},
                {"scale": "1", "b": "sqrt(importance) * cos(phi - theta)"},
                {"scale": "importance", "b": "cos(phi - theta)"},
            ],
            **ANGLES_SWAPPED,
            hints.K2_SIGN: [
                {"K2": "-solution[2]"},
                {"N": "columns(scale * cos(phi), scale * cos(theta), scale)"},
                {"answer": "[K1, -K2, K3]"},
            ],
        },
    ),
    3: function(
        each(_residuals, count=[1, 3, 5, 8], longest=LINKS, branch=SIGNS)
        + such_that(_lightly_weighted, each(_residuals, count=[1], longest=[1], branch=SIGNS)),
        _estimate,
        {
            hints.SQUARE_OF_SUM: _SUM_SQUARED,
            hints.DEGREES: _SINE_OF_DEGREES,
            "Two faults together give this: degrees go into a sine that takes radians, and the "
            "errors are added before they are squared.": _SUM_SQUARED | _SINE_OF_DEGREES,
            "Square the errors, take the mean of the squares, and take the root last of all.": [
                {"rms": wrong}
                for wrong in (
                    "sqrt(sum(errors**2))",
                    "sqrt(sum(errors**2)) / n",
                    "mean(abs(errors))",
                )
            ],
            "The weight seems to have been left out. Divide each residual by its own.": {"w": "1"},
        },
        may_use=["linkage"],
    ),
    4: specification(_damper),
}
