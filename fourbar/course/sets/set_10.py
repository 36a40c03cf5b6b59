"""Extreme point synthesis and the Remez exchange."""

from itertools import permutations

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.answers import Slip
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import SHAPES, SIGNS
from fourbar.course.specification import specification
from fourbar.course.trials import Arguments, each
from fourbar.synthesis.equation import system
from fourbar.task import Task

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


def _level(g: Given, middle: float) -> float:
    """Return L for the line whose error is +L, −L, +L at the two ends and `middle`."""
    chord = np.interp(middle, [g.x_s, g.x_f], np.sqrt([g.x_s, g.x_f]))
    return float(np.sqrt(middle) - chord) / 2


def _one_exchange(g: Given) -> Array:
    peak = ((np.sqrt(g.x_s) + np.sqrt(g.x_f)) / 2) ** 2
    return np.array([_level(g, (g.x_s + g.x_f) / 2), peak, _level(g, peak)])


def _wavy_error(dice: Dice, count: int, spare: int, sign: int) -> Arguments:
    """Return x, a curve of `count` + `spare` pieces that starts with a sign, and the count."""
    heights = dice.shuffled(range(1, 100))  # no two alike, so there are no ties
    unit, error = dice.pick([10, 1000, 10**9]), []
    for piece in range(count + spare):
        samples = dice.pick([1, 1, 2, 3, 4])
        error += [sign * (-1) ** piece * heights.pop() / unit for _ in range(samples)]
    x = dice.between(-6, 2) + np.cumsum([dice.pick([0.25, 0.5, 1]) for _ in error])
    return x, np.array(error), count


def _peaks(error: Array, size: Slip = abs) -> list[int]:
    """Return the index of the highest sample in each run of one sign."""
    cuts = np.flatnonzero(error[:-1] * error[1:] < 0) + 1
    return [run[np.argmax(size(error[run]))] for run in np.split(np.arange(len(error)), cuts)]


def _kept(x: Array, error: Array, count: int, *, find: Slip = abs, compare: Slip = abs) -> Array:
    peaks = _peaks(error, find)
    while len(peaks) > count:
        peaks.pop(0 if compare(error[peaks[0]]) < compare(error[peaks[-1]]) else -1)
    return x[peaks]


def _leftmost(x: Array, error: Array, count: int) -> Array:
    return x[_peaks(error)][:count]


def _highest(x: Array, error: Array, count: int) -> Array:
    return x[sorted(sorted(_peaks(error), key=lambda n: -abs(error[n]))[:count])]


def _design_points(
    dice: Dice, order: tuple[int, ...] = (), shape: str | None = None, about: int | None = None
) -> Arguments | None:
    """Return four pairs in a given order of θ, which may lie on both sides of an angle."""
    p, q = _inputs.turns(dice, 4, shape)
    start = _inputs.angle(dice) if about is None else about - p.sum() // 4
    rising = np.argsort(p)[list(order or dice.shuffled(range(4)))]
    theta, phi = float(start) + p[rising], float(_inputs.angle(dice)) + q[rising]
    matrix = np.column_stack([system(theta, phi)[0], (-1) ** np.argsort(np.argsort(theta))])
    if abs(np.linalg.det(matrix)) < 0.05 or abs(_levelled(theta, phi)[3]) < 1e-3:
        return None
    return theta, phi


_DESIGN_POINTS = [
    *each(_design_points, order=permutations(range(4))),
    *each(_design_points, shape=SHAPES[:3], about=[None, 0, 180, 360]),
]


def _levelled(theta: Array, phi: Array, order: Floats | None = None) -> Array:
    """Return K1, K2, K3 and L, with residuals of +L, −L, +L, −L at the points in this order."""
    order = np.argsort(theta) if order is None else order
    matrix, right = system(theta[order], phi[order])
    return np.linalg.solve(np.column_stack([matrix, [-1, 1, -1, 1]]), right)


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
                lambda g: _one_exchange(g) * [2, 1, 2]
            ),
            "The sizes are right. The error is the line minus the root, and is +L at the ends.": (
                lambda g: _one_exchange(g) * [-1, 1, -1]
            ),
            "The last figure is the old line's error at the peak. Level it again, on the new "
            "points.": lambda g: _one_exchange(g) @ [[1, 0, -1], [0, 1, 0], [0, 0, 2]],
            "The middle point has not moved. The error peaks where its slope is zero.": (
                lambda g: (_one_exchange(g)[0], (g.x_s + g.x_f) / 2, _one_exchange(g)[0])
            ),
        },
        [0.001, 0.05, 0.001],
        otherwise="Take the first equation from the last: what does it say of the line's slope?",
    ),
    2: function(
        each(_wavy_error, count=[1, 2, 3, 4, 6], spare=[0, 1, 2, 3, 5], sign=SIGNS),
        _kept,
        {
            "That is every peak. When there are too many, some must go.": (
                lambda x, error, *_: x[_peaks(error)]
            ),
            "You keep the first few peaks, and so may drop the worst. Compare the two ends.": (
                _leftmost
            ),
            "Dropping a peak from the middle leaves two neighbours of the same sign.": _highest,
            "In a piece below zero, the peak is the most negative sample.": (
                lambda *a: _kept(*a, find=np.positive)
            ),
            "Compare the two end peaks by their size, without their signs.": (
                lambda *a: _kept(*a, compare=np.positive)
            ),
            "Those are the peaks' places in the array. Return their values of x.": (
                lambda x, *rest: _kept(np.arange(len(x), dtype=float), *rest)
            ),
        },
        otherwise="Apply the rule to this input by hand. Print your peaks after step 1, and after "
        "each one that you drop.",
    ),
    3: function(
        _DESIGN_POINTS,
        _levelled,
        {
            "The signs alternate down the list. Do they alternate along the crank's travel?": (
                lambda theta, phi: _levelled(theta, phi, np.arange(4))
            ),
            "The Ks are right, but L has the wrong sign. The residual at the least θ is +L.": (
                lambda theta, phi: _levelled(theta, phi) * [1, 1, 1, -1]
            ),
            "The crank angles are in order now, but each has to keep its own rocker angle.": [
                lambda theta, phi: _levelled(np.sort(theta), phi),
                lambda theta, phi: _levelled(np.sort(theta), np.sort(phi)),
            ],
            "It is the crank's angle that sets the order. The rocker may turn either way.": (
                lambda theta, phi: _levelled(theta, phi, np.argsort(phi))
            ),
            hints.DEGREES: lambda theta, phi: _levelled(np.degrees(theta), np.degrees(phi)),
        },
        otherwise="Print `signs`, and see which point gets each one.",
    ),
    4: specification(_contract),
}
