"""Extreme point synthesis and the Remez exchange."""

from itertools import permutations

import numpy as np

from fourbar._checks import Array
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import SHAPES, SIGNS
from fourbar.course.sets._lengths import ks_from_list
from fourbar.course.specification import specification
from fourbar.course.trials import Arguments, each
from fourbar.synthesis.equation import system
from fourbar.task import Task
from fourbar.working import Working

#: For each (end of the interval, output range), a transmission angle that the free minimax
#: design misses, and that one with its crank held at 40° meets.
_LEAST_ANGLE = {
    (4.5, 55): 41, (4.5, 60): 38, (4.5, 65): 35,
    (5.0, 55): 37, (5.0, 60): 35, (5.0, 65): 32,
    (5.5, 55): 34, (5.5, 60): 32, (5.5, 65): 29,
    (6.0, 55): 32, (6.0, 60): 30, (6.0, 65): 27,
}  # fmt: skip


def _line_numbers(dice: Dice) -> Given:
    return Given(x_s=dice.between(1, 4), x_f=dice.between(30, 60, 2))


def _gap(x: str) -> str:
    """Return the formula for the height of the root above its chord."""
    return f"(sqrt({x}) - sqrt(x_s) - c1 * ({x} - x_s))"


def _one_exchange(g: Given) -> Working:
    w = Working("The line is c1 x + c0, and its error is the line less √x.", x_s=g.x_s, x_f=g.x_f)
    why = "The two ends have the same error, so the line is parallel to the chord, and L above it."
    w.step("c1", "(sqrt(x_f) - sqrt(x_s)) / (x_f - x_s)", why)
    w.step("middle", "(x_s + x_f) / 2", "The midpoint is the first guess at the peak.")
    why = "There the line is also L below the curve, so L is half the gap from chord to curve."
    w.step("L1", f"{_gap('middle')} / 2", why)
    w.step("peak", "1 / (2 * c1)**2", "The error peaks where its slope, c1 − 1 / (2√x), is zero.")
    why = "The ends have not moved, so c1 stays. Halve the gap at the new design point."
    w.step("L2", f"{_gap('peak')} / 2", why)
    return w.giving("[L1, peak, L2]")


def _wavy_error(dice: Dice, count: int, spare: int, sign: int) -> Arguments:
    """Return x, a curve of `count` + `spare` pieces that starts with a sign, and the count."""
    heights = dice.shuffled(range(1, 100))  # no two alike, so there are no ties
    unit, error = dice.pick([10, 1000, 10**9]), []
    for piece in range(count + spare):
        samples = dice.pick([1, 1, 2, 3, 4])
        error += [sign * (-1) ** piece * heights.pop() / unit for _ in range(samples)]
    x = dice.between(-6, 2) + np.cumsum([dice.pick([0.25, 0.5, 1]) for _ in error])
    return x, np.array(error), count


def _piece_numbers(error: Array) -> Array:
    return np.cumsum([1, *(error[:-1] * error[1:] < 0)])


def _at_largest(values: Array, sizes: Array, piece: Array) -> Array:
    """Return, for each piece, the value that goes with its largest size."""
    return np.array([values[piece == n][sizes[piece == n].argmax()] for n in np.unique(piece)])


def _drop_ends(values: Array, sizes: Array, count: int) -> Array:
    while len(values) > count:
        rest = slice(1, None) if sizes[0] < sizes[-1] else slice(-1)
        values, sizes = values[rest], sizes[rest]
    return values


def _kept(x: Array, error: Array, count: int) -> Working:
    own = {"piece_numbers": _piece_numbers, "at_largest": _at_largest, "drop_ends": _drop_ends}
    w = Working(x=x, error=error, count=count, **own)
    why = "Number the pieces from 1. A new one starts where two neighbours have a negative product."
    w.step("piece", "piece_numbers(error)", why)
    w.step("sizes", "abs(error)", "A peak may be on either side of zero.")
    why = "In each piece, take the error that has the largest size."
    w.step("peaks", "at_largest(error, sizes, piece)", why)
    w.step("x_peaks", "at_largest(x, sizes, piece)", "Take the x of the same samples.")
    why = "While there are too many, compare the two end peaks afresh, and drop the smaller."
    w.step("kept", "drop_ends(x_peaks, abs(peaks), count)", why)
    return w


def _highest(x: Array, error: Array, count: int) -> Array:
    found = _kept(x, error, count).values
    return np.sort(found["x_peaks"][np.argsort(-abs(found["peaks"]))[:count]])


def _design_points(
    dice: Dice, order: tuple[int, ...] = (), shape: str | None = None, about: int | None = None
) -> Arguments | None:
    """Return four pairs in a given order of θ, which may lie on both sides of an angle."""
    p, q = _inputs.turns(dice, 4, shape)
    start = _inputs.angle(dice) if about is None else about - p.sum() // 4
    rising = np.argsort(p)[list(order or dice.shuffled(range(4)))]
    theta, phi = float(start) + p[rising], float(_inputs.angle(dice)) + q[rising]
    matrix = np.column_stack([system(theta, phi)[0], (-1) ** np.argsort(np.argsort(theta))])
    if abs(np.linalg.det(matrix)) < 0.05 or abs(_levelled(theta, phi)["L"]) < 1e-3:
        return None
    return theta, phi


_DESIGN_POINTS = [
    *each(_design_points, order=permutations(range(4))),
    *each(_design_points, shape=SHAPES[:3], about=[None, 0, 180, 360]),
]


def _levelled(theta: Array, phi: Array) -> Working:
    w = Working(theta=theta, phi=phi, in_order_of=lambda key, values: values[np.argsort(key)])
    why = "The signs alternate along the travel, so sort by crank angle, as `np.argsort` does."
    w.step("theta_sorted", "in_order_of(theta, theta)", why, "°")
    why = "Each rocker angle stays with its own crank angle."
    w.step("phi_sorted", "in_order_of(theta, phi)", why, "°")
    w.step("signs", "[1, -1, 1, -1]", "These are the powers of −1. The residual starts at +L.")
    why = "L is a fourth unknown. Its column changes sign as it crosses to the left."
    w.step("M", "columns(cos(phi_sorted), -cos(theta_sorted), 1, -signs)", why)
    w.step("b", "cos(phi_sorted - theta_sorted)", "The right side holds no unknown.")
    w.step("solution", "solve(M, b)", "Solve the four linear equations, as np.linalg.solve does.")
    ks_from_list(w).step("L", "solution[4]", "It is number 4 of the solution.")
    return w.giving("[K1, K2, K3, L]")


def _contract(dice: Dice) -> Given:
    (x_f, output_range), least = dice.pick(list(_LEAST_ANGLE.items()))
    task = Task("log10(x)", (1, x_f), 90, output_range)
    return Given(task=task, max_error=0.13, min_transmission=least, max_link_ratio=4)


QUESTIONS = {
    1: value(
        _line_numbers,
        _one_exchange,
        {
            "That is the whole gap between chord and curve. The line shares it out, +L and −L.": (
                {"L1": _gap("middle"), "L2": _gap("peak")}
            ),
            "The sizes are right. The error is the line minus the root, and is +L at the ends.": (
                {"answer": "[-L1, peak, -L2]"}
            ),
            "The last figure is the size of the old line's error at the peak. Level it again, on "
            "the new points.": {"L2": f"{_gap('peak')} - L1"},
            "The middle point has not moved. The error peaks where its slope is zero.": (
                {"peak": "middle"}
            ),
        },
        [0.001, 0.05, 0.001],
    ),
    2: function(
        each(_wavy_error, count=[1, 2, 3, 4, 6], spare=[0, 1, 2, 3, 5], sign=SIGNS),
        _kept,
        {
            "That is every peak. When there are too many, some must go.": {"kept": "x_peaks"},
            "You drop one peak at most. Go on for as long as there are too many.": (
                {"kept": "drop_ends(x_peaks, abs(peaks), max(count, max(piece) - 1))"}
            ),
            "You keep the first few peaks, and so may drop the worst. Compare the two ends.": (
                {"kept": "drop_ends(x_peaks, -x_peaks, count)"}
            ),
            "You keep the last few peaks, and so may drop the worst. Compare the two ends.": (
                {"kept": "drop_ends(x_peaks, x_peaks, count)"}
            ),
            "You drop the larger of the two end peaks. It is the smaller that must go.": (
                {"kept": "drop_ends(x_peaks, -abs(peaks), count)"}
            ),
            "Dropping a peak from the middle leaves two neighbours of the same sign.": _highest,
            "In a piece below zero, the peak is the most negative sample.": {"sizes": "error"},
            "Compare the two end peaks by their size, without their signs.": (
                {"kept": "drop_ends(x_peaks, peaks, count)"}
            ),
            "Those are the peaks' places in the array. Return their values of x.": (
                lambda x, *rest: _kept(np.arange(len(x), dtype=float), *rest).answer
            ),
            "Those are the errors at the peaks. Return their values of x.": (
                {"kept": "drop_ends(peaks, abs(peaks), count)"}
            ),
        },
    ),
    3: function(
        _DESIGN_POINTS,
        _levelled,
        {
            "The signs alternate down the list. They must alternate along the crank's travel.": (
                {"theta_sorted": "theta", "phi_sorted": "phi"}
            ),
            "The Ks are right, but L has the wrong sign. The residual at the least θ is +L.": [
                {"signs": "[-1, 1, -1, 1]"},
                {"M": "columns(cos(phi_sorted), -cos(theta_sorted), 1, signs)"},
                {"L": "-solution[4]"},
                {"answer": "[K1, K2, K3, -L]"},
            ],
            "The crank angles are in order now, but each has to keep its own rocker angle.": [
                {"phi_sorted": "phi"},
                {"phi_sorted": "in_order_of(phi, phi)"},
            ],
            "It is the crank's angle that sets the order. The rocker may turn either way.": (
                {"theta_sorted": "in_order_of(phi, theta)", "phi_sorted": "in_order_of(phi, phi)"}
            ),
        },
    ),
    4: specification(_contract),
}
