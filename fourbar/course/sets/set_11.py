"""Error analysis."""

import math
from functools import partial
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


def _data_sheet(dice: Dice) -> Given | None:
    a1, a2, a3, a4 = dice.several((75, 85), (35, 45), (85, 95), (55, 65), step=5)
    slopes = mechanical_error(Linkage(a1, a2, a3, a4), dice.between(60, 100, 5)).sensitivities
    given = Given(
        sensitivities=tuple(np.radians(slopes[:4]).round(4).tolist()),
        tolerances=tuple(dice.between(0.05, 0.25, 0.05) for _ in range(4)),
        velocity_ratio=round(float(slopes[4]), 2),
        input_tolerance=dice.between(0.2, 0.4, 0.05),
    )
    return given if _shares(given).sum() > 0.02 else None  # so that a signed sum has one hint


def _shares(g: Given) -> Array:
    of_lengths = np.degrees(np.multiply(g.sensitivities, g.tolerances))
    return np.append(of_lengths, g.velocity_ratio * g.input_tolerance)


def _totals(shares: Array) -> Array:
    return np.array([abs(shares).sum(), np.linalg.norm(shares)])


def _inspected(dice: Dice, **case: int) -> Arguments | None:
    if (found := position(dice, **case)) is None:
        return None
    lengths, theta, branch = (20 * np.array(found[0])).round(), *found[1:]
    phi = round(float(rocker_angle(lengths, theta, branch)) % 360 - dice.pick([0, 0, 360]), 8)
    *slips, d_theta = (dice.pick(SIGNS) * dice.between(0.02, 0.3, 0.01) for _ in range(5))
    return lengths, theta, phi, np.array(slips), d_theta


def _beta(lengths: Array, theta: float, phi: float) -> float:
    """Return the direction of the coupler from A to B, in radians."""
    t, f = np.radians([theta, phi])
    return np.angle(lengths[0] + lengths[3] * np.exp(1j * f) - lengths[1] * np.exp(1j * t))


def _pointing(dice: Dice, into: int, branch: int) -> Arguments | None:
    """Return an inspected linkage whose coupler points into a given quadrant."""
    found = _inspected(dice, branch=branch)
    return found if found and np.degrees(_beta(*found[:3])) % 360 // 90 == into else None


_INSPECTED = each(_inspected, longest=LINKS, quadrant=QUADRANTS, branch=SIGNS)
_INSPECTED += each(_pointing, into=QUADRANTS, branch=SIGNS)


def _change(
    lengths: Array, theta: float, phi: float, slips: Array, d_theta: float, blind: bool = False
) -> float:
    """Return dφ by the link-error equation, in degrees. A `blind` one finds β by a plain arctan."""
    _, a2, _, a4 = lengths
    t, f = np.radians([theta, phi])
    beta = _beta(lengths, theta, phi)
    beta = np.arctan(np.tan(beta)) if blind else beta
    # The loop's small changes, resolved along the coupler, where a turn of the coupler drops out.
    along = np.dot([-np.cos(beta), np.cos(beta - t), 1, -np.cos(beta - f)], slips)
    return float((np.degrees(along) + a2 * np.sin(beta - t) * d_theta) / (a4 * np.sin(beta - f)))


def _exact_change(lengths: Array, theta: float, phi: float, slips: Array, d_theta: float) -> float:
    branch = np.sign(np.sin(np.radians(phi) - _beta(lengths, theta, phi)))
    return float(wrap(rocker_angle(lengths + slips, theta + d_theta, branch) - phi))


def _travel_table(dice: Dice, rows: int, sign: int, place: float) -> Arguments | None:
    """Return a table whose worst row is a part of the way down, with an error of a given sign."""
    error = np.array([dice.between(-0.6, 0.6, 0.01) for _ in range(rows)])
    shares = np.array([[dice.between(-0.3, 0.3, 0.01) for _ in range(5)] for _ in error])
    worst = round(place * (rows - 1))
    error[worst] = sign * dice.between(0.1, 0.6, 0.01)
    found = np.argmax(abs(error) + _rss(shares)) == worst
    return (error, shares) if found else None


def _rss(shares: Array) -> Array:
    return np.linalg.norm(shares, axis=1)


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
            hint = " It is within the limit elsewhere, but must be so along the whole travel."
        elif _rss(shares).max() <= allowed:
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
_UNSIGNED = "A structural error below zero is as bad as one above it."

DRAWINGS = {1: machines.valve, 4: machines.working_range}

QUESTIONS = {
    1: value(
        _data_sheet,
        lambda g: _totals(_shares(g)),
        {
            hints.SQUARE_OF_SUM: lambda g: [abs(_shares(g)).sum(), abs(_shares(g).sum())],
            f"Your two totals are equal. {hints.SQUARE_OF_SUM}": (
                lambda g: [abs(_shares(g)).sum()] * 2
            ),
            _SIGNS: lambda g: [abs(_shares(g).sum()), np.linalg.norm(_shares(g))],
            f"{_SIGNS} {hints.SQUARE_OF_SUM}": lambda g: [abs(_shares(g).sum())] * 2,
            "The sum of the squares still needs its root.": lambda g: _totals(_shares(g)) ** [1, 2],
            "There are five shares. The setting of the crank has one too.": (
                lambda g: _totals(_shares(g)[:4])
            ),
            "You have added radians to degrees. Which unit is each share in?": (
                lambda g: _totals(np.append(np.radians(_shares(g)[:4]), _shares(g)[4]))
            ),
            hints.RADIANS_OUT: lambda g: np.radians(_totals(_shares(g))),
        },
        0.003,
        otherwise="Write out the five shares in degrees. Is the worst case first, and the larger?",
    ),
    2: function(
        _INSPECTED,
        _change,
        {
            hints.RADIANS_OUT: lambda *a: np.radians(_change(*a)),
            hints.DEGREES: lambda *a: _change(a[0], np.degrees(a[1]), np.degrees(a[2]), *a[3:]),
            "d_theta is in degrees, and the link-error equation wants it in radians.": (
                lambda *a: _change(a[0], a[1], a[2], a[3], np.degrees(a[4]))
            ),
            "The error in the crank's setting has been left out.": lambda *a: _change(
                a[0], a[1], a[2], a[3], 0
            ),
            "The sign is reversed. β is the direction from A to B, and the sine is of β − φ.": (
                lambda *a: -_change(*a)
            ),
            hints.QUADRANT: partial(_change, blind=True),
            "That is the exact change. The question asks for the linear estimate.": _exact_change,
            "These errors have been measured, so their signs are known. Keep the result's too.": (
                lambda *a: abs(_change(*a))
            ),
        },
        1e-5,
        otherwise="Try one error at a time, and compare with moving a slightly altered linkage.",
    ),
    3: function(
        each(_travel_table, rows=[1, 2, 3, 5, 8], sign=SIGNS, place=[0, 0.5, 1])
        + each(_travel_table, rows=[1, 2], sign=[0], place=[1]),  # the worst is a precision point
        lambda error, shares: (abs(error) + _rss(shares)).max(),
        {
            f"{hints.SQUARE_OF_SUM} There is a second slip, too.": (
                lambda error, shares: (error + abs(shares.sum(axis=1))).max()
            ),
            hints.SQUARE_OF_SUM: lambda error, shares: (abs(error) + abs(shares.sum(axis=1))).max(),
            f"The root sum square is right now. {_UNSIGNED}": (
                lambda error, shares: (error + _rss(shares)).max()
            ),
            "The mechanical error may go either way, so it cannot cancel the structural error.": (
                lambda error, shares: abs(error + _rss(shares)).max()
            ),
            "That is the worst case, and the root sum square is wanted.": (
                lambda error, shares: (abs(error) + abs(shares).sum(axis=1)).max()
            ),
            "The two errors peak in different places. Add them at each position first.": (
                lambda error, shares: abs(error).max() + _rss(shares).max()
            ),
        },
        otherwise="Work one row by hand, and compare it with what your function does.",
    ),
    4: Question(_judge_tolerances, _order),
}
