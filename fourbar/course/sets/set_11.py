"""Error analysis."""

import math
from typing import Any

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.answers import read
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, function, value
from fourbar.course.sets._inputs import LINKS, QUADRANTS, SIGNS, position
from fourbar.course.specification import beyond
from fourbar.course.trials import Arguments, each
from fourbar.course.verdicts import NotYet
from fourbar.display.figures import machines
from fourbar.display.figures.limits import over_tolerance
from fourbar.linkage import Linkage, rocker_angle, wrap
from fourbar.tolerance import mechanical_error
from fourbar.working import Working


def _data_sheet(dice: Dice) -> Given | None:
    a1, a2, a3, a4 = dice.several((75, 85), (35, 45), (85, 95), (55, 65), step=5)
    slopes = mechanical_error(Linkage(a1, a2, a3, a4), dice.between(60, 100, 5)).sensitivities
    given = Given(
        sensitivities=tuple(np.radians(slopes[:4]).round(4).tolist()),
        tolerances=tuple(dice.between(0.05, 0.25, 0.05) for _ in range(4)),
        velocity_ratio=round(float(slopes[4]), 2),
        input_tolerance=dice.between(0.2, 0.4, 0.05),
    )
    # A signed sum is above zero, so that it has one hint.
    return given if sum(_totals(given)["shares"]) > 0.02 else None


def _totals(g: Given) -> Working:
    w = Working(
        "Here S is `sensitivities`, and the other names are the question's.",
        S=g.sensitivities,
        tolerances=g.tolerances,
        velocity_ratio=g.velocity_ratio,
        input_tolerance=g.input_tolerance,
    )
    why = "A length's share is its sensitivity times its tolerance. Turn it into degrees."
    w.step("of_lengths", "degrees(S * tolerances)", why, "°")
    why = "The input's share is in degrees already, since the velocity ratio has no unit."
    w.step("of_input", "velocity_ratio * input_tolerance", why, "°")
    w.step("shares", "[of_lengths, of_input]", "List all five, in the same unit.", "°")
    why = "Each part may be off either way, so add the shares without their signs."
    w.step("worst_case", "sum(abs(shares))", why, "°")
    w.step("rss", "sqrt(sum(shares**2))", "Square each share, add, and take the root.", "°")
    return w.giving("[worst_case, rss]")


def _inspected(dice: Dice, **case: int) -> Arguments | None:
    if (found := position(dice, **case)) is None:
        return None
    lengths, theta, branch = (20 * np.array(found[0])).round(), *found[1:]
    phi = round(float(rocker_angle(lengths, theta, branch)) % 360 - dice.pick([0, 0, 360]), 8)
    *slips, d_theta = (dice.pick(SIGNS) * dice.between(0.02, 0.3, 0.01) for _ in range(5))
    return lengths, theta, phi, np.array(slips), d_theta


def _pointing(dice: Dice, into: int, branch: int) -> Arguments | None:
    """Return an inspected linkage whose coupler points into a given quadrant."""
    found = _inspected(dice, branch=branch)
    return found if found and _change(*found)["beta"] % 360 // 90 == into else None


_INSPECTED = each(_inspected, longest=LINKS, quadrant=QUADRANTS, branch=SIGNS)
_INSPECTED += each(_pointing, into=QUADRANTS, branch=SIGNS)


def _change(lengths: Array, theta: float, phi: float, d_lengths: Array, d_theta: float) -> Working:
    w = Working(
        "Here a1 to a4 are `lengths`, and da1 to da4 are `d_lengths`.",
        **{f"a{i}": length for i, length in enumerate(lengths, 1)},
        theta=theta,
        phi=phi,
        **{f"da{i}": error for i, error in enumerate(d_lengths, 1)},
        d_theta=d_theta,
    )
    w.step("x", "a1 + a4 * cos(phi) - a2 * cos(theta)", "This is how far B is to the right of A.")
    w.step("y", "a4 * sin(phi) - a2 * sin(theta)", "This is how far B is above A.")
    w.step("beta", "arctan2(y, x)", "The coupler points from A to B, into any quadrant.", "°")
    w.step(
        "of_lengths",
        "-cos(beta) * da1 + cos(beta - theta) * da2 + da3 - cos(beta - phi) * da4",
        "Of each length's error, only the part along the coupler counts.",
    )
    why = "A turn of the crank moves A sideways, by a2 times the turn in radians."
    w.step("of_input", "a2 * sin(beta - theta) * radians(d_theta)", why)
    why = "This is how far B moves along the coupler for each radian of the rocker."
    w.step("denominator", "a4 * sin(beta - phi)", why)
    why = "The link-error equation gives radians, and degrees are wanted."
    w.step("d_phi", "degrees((of_lengths + of_input) / denominator)", why, "°")
    return w


def _exact_change(lengths: Array, theta: float, phi: float, slips: Array, d_theta: float) -> float:
    branch = -np.sign(_change(lengths, theta, phi, slips, d_theta)["denominator"])
    return float(wrap(rocker_angle(lengths + slips, theta + d_theta, branch) - phi))


def _in_degrees(lengths: Array, theta: float, phi: float, slips: Array, d_theta: float) -> Working:
    """Return the working of someone who gives θ and φ to NumPy just as they are."""
    return _change(lengths, math.degrees(theta), math.degrees(phi), slips, d_theta)


def _travel_table(dice: Dice, rows: int, sign: int, place: float) -> Arguments | None:
    """Return a table whose worst row is a part of the way down, with an error of a given sign."""
    error = np.array([dice.between(-0.6, 0.6, 0.01) for _ in range(rows)])
    shares = np.array([[dice.between(-0.3, 0.3, 0.01) for _ in range(5)] for _ in error])
    worst = round(place * (rows - 1))
    error[worst] = sign * dice.between(0.1, 0.6, 0.01)
    found = np.argmax(_promise(error, shares)["total"]) == worst
    return (error, shares) if found else None


def _promise(structural: Array, shares: Array) -> Working:
    w = Working("A sum runs along each row.", structural=structural, shares=shares)
    why = "At each position, square the five shares, add, and take the root."
    w.step("rss", "sqrt(sum(shares**2))", why, "°")
    why = "The mechanical error may go either way, so it adds to the structural error's size."
    w.step("total", "abs(structural) + rss", why, "°")
    w.step("largest", "max(total)", "The promise has to hold at the worst position.", "°")
    return w


def _over_travel(g: Given, tolerances: Floats) -> Array:
    """Return the size of each share, with a row for each degree of the travel."""
    theta = np.arange(g.travel[0], g.travel[1] + 1)
    return abs(mechanical_error(Linkage(*g.lengths), theta).sensitivities) * tolerances


def _order(dice: Dice) -> Given:
    """Allow a tenth more than it costs with each tolerance in proportion to √(price / S)."""
    crank, start = dice.between(35, 45, 5), dice.between(40, 60, 10)
    limit = dice.pick([0.5, 0.6, 0.8])
    g = Given(lengths=(80, crank, 90, 60), travel=(start, start + 90), max_mechanical_error=limit)
    g.prices = (6, 1, 0.5, 1, 8)
    slopes = _over_travel(g, 1)
    tolerances = np.sqrt(g.prices / slopes[np.argmax(slopes.sum(axis=1))])
    tolerances *= limit / (slopes @ tolerances).max()
    g.budget = math.ceil(1.1 * (g.prices / tolerances).sum())
    return g


def _tolerance_fault(tolerances: Array, g: Given) -> str:
    shares, allowed = _over_travel(g, tolerances), g.max_mechanical_error + 1e-6
    worst = shares.sum(axis=1)
    if worst.max() > allowed:
        hint = ""
        if worst.min() <= allowed:
            hint = " It is within the limit in places, but must be so along the whole travel."
        elif np.linalg.norm(shares, axis=1).max() <= allowed:
            hint = " The root sum square is within the limit, but that is not a bound."
        return (
            f"The worst case reaches {beyond(worst.max(), g.max_mechanical_error)}° at θ = "
            f"{g.travel[0] + np.argmax(worst)}°, and the limit is {g.max_mechanical_error:g}°."
            + hint
        )
    if (cost := (g.prices / tolerances).sum()) > g.budget + 1e-6:
        return (
            f"It is accurate enough, but it costs {beyond(cost, g.budget)}, and the budget is "
            f"{g.budget}. Loosen a tolerance that costs much and has a small share, and tighten "
            "a cheap one."
        )
    return ""


def _judge_tolerances(answer: Any, g: Given, dice: Dice) -> None:
    form = "Hand in five tolerances: ground, crank, coupler, rocker and input angle."
    tolerances = read(answer, 5, form)
    if not ((tolerances > 1e-9) & (tolerances < 1e3)).all():
        raise NotYet("Each tolerance is a small number above zero. For ±0.1, write 0.1.")
    if fault := _tolerance_fault(tolerances, g):
        shares, costs = _over_travel(g, tolerances), g.prices / tolerances
        raise NotYet(fault).showing(picture=lambda: over_tolerance(shares, costs, vars(g)))


_SIGNS = "In the worst case, no share cancels another. Each part may be off either way."
_SIGNED_SUM = {"worst_case": "sum(shares)"}
_SUM_SQUARED = {"rss": "sqrt(sum(shares) ** 2)"}
_RAW_TURN = {"of_input": "a2 * sin(beta - theta) * d_theta"}
_RAW_RESULT = {"d_phi": "(of_lengths + of_input) / denominator"}
_SIGNED_ERROR = {"total": "structural + rss"}

DRAWINGS = {1: machines.valve, 4: machines.working_range}

QUESTIONS = {
    1: value(
        _data_sheet,
        _totals,
        {
            f"Your two totals are equal. {hints.SQUARE_OF_SUM}": (
                {"rss": "sqrt(sum(abs(shares)) ** 2)"}
            ),
            _SIGNS: _SIGNED_SUM,
            f"{_SIGNS} {hints.SQUARE_OF_SUM}": _SIGNED_SUM | _SUM_SQUARED,
            "There are five shares. The setting of the crank has one too.": {"of_input": "0"},
            "You have added radians to degrees. Which unit is each share in?": (
                {"of_lengths": "S * tolerances"}
            ),
        },
        0.003,
        apart=[_SUM_SQUARED, {"rss": "sum(shares**2)"}, {"answer": "radians([worst_case, rss])"}],
        also={
            "The input's share is its tolerance times the velocity ratio.": (
                {"of_input": "input_tolerance"}
            ),
            "Both totals are twice too large. A tolerance of ±0.1 counts as 0.1, and not 0.2.": (
                {"answer": "2 * [worst_case, rss]"}
            ),
        },
    ),
    2: function(
        _INSPECTED,
        _change,
        {
            hints.DEGREES: lambda *a: _in_degrees(*a).answer,
            f"{hints.DEGREES} So does the link-error equation, for d_theta.": [
                lambda *a: _in_degrees(*a).but(_RAW_TURN).answer,
                lambda *a: _in_degrees(*a).but(_RAW_TURN | _RAW_RESULT).answer,
            ],
            "d_theta is in degrees, and the link-error equation wants it in radians.": _RAW_TURN,
            "The input's part of the result is in degrees, but the lengths' part is in radians.": (
                _RAW_TURN | _RAW_RESULT
            ),
            "The whole denominator needs brackets: x / a * b divides by a, and multiplies by b.": (
                {"denominator": "a4 / sin(beta - phi)"}
            ),
            "The error in the crank's setting has been left out.": (
                {"d_phi": "degrees(of_lengths / denominator)"}
            ),
            hints.QUADRANT: {"beta": "arctan(y / x)"},
            "That is the exact change. The question asks for the linear estimate.": _exact_change,
            "These errors have been measured, so their signs are known. Keep the result's too.": (
                {"answer": "abs(d_phi)"}
            ),
        },
        1e-5,
    ),
    3: function(
        each(_travel_table, rows=[1, 2, 3, 5, 8], sign=SIGNS, place=[0, 0.5, 1])
        + each(_travel_table, rows=[1, 2], sign=[0], place=[1]),  # the worst is a precision point
        _promise,
        {
            f"{hints.SQUARE_OF_SUM} There is a second slip, too.": _SUM_SQUARED | _SIGNED_ERROR,
            "The root sum square is right now. A structural error below zero is as bad as one "
            "above it.": _SIGNED_ERROR,
            "The mechanical error may go either way, so it cannot cancel the structural error.": (
                {"total": "abs(structural + rss)"}
            ),
            "That is the worst case, and the root sum square is wanted.": (
                {"rss": "sum(abs(shares))"}
            ),
            "The sum runs over the whole table. Each position has its own: keep `axis=1`.": (
                {"rss": "sqrt(sum(sum(shares**2)))"}
            ),
            "The two errors peak in different places. Add them at each position first.": (
                {"largest": "max(abs(structural)) + max(rss)"}
            ),
        },
    ),
    4: Question(_judge_tolerances, _order),
}
