"""Scales and Chebyshev spacing."""

from typing import Any

import numpy as np

from fourbar._checks import Array
from fourbar.course.answers import read
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, function, value
from fourbar.course.sets._inputs import SIGNS
from fourbar.course.specification import beyond, refusal, round_up
from fourbar.course.trials import Arguments, each
from fourbar.course.verdicts import NotYet
from fourbar.design import Design
from fourbar.errors import InputError
from fourbar.synthesis.precision import precision_synthesis
from fourbar.task import Task
from fourbar.working import Working


def _root_numbers(dice: Dice) -> Given:
    x_s = dice.between(1, 4, 0.5)
    return Given(
        x_s=x_s,
        x_f=x_s + dice.between(3, 8, 0.5),
        input_range=dice.between(70, 120, 10),
        output_range=dice.between(45, 65, 5),
    )


def _chebyshev(w: Working) -> Working:
    """Add Chebyshev's points `x` to a working that has x_s, x_f, n and j."""
    why = "The polygon has 2n corners, and the first is half a step from the diameter."
    w.step("eta", "(2 * j - 1) * 180 / (2 * n)", why, "°")
    w.step("middle", "(x_s + x_f) / 2", "The circle's centre is the middle of the interval.")
    w.step("radius", "(x_f - x_s) / 2", "The interval is its diameter.")
    why = "Project on to the diameter. Subtracting counts the points from the left."
    w.step("x", "middle - radius * cos(eta)", why)
    return w


def _first_point(g: Given) -> Working:
    names = "Here j is 1, for the leftmost of n = 3 points."
    w = _chebyshev(Working(names, **vars(g), n=3, j=1))
    why = "The crank turns in proportion to x, measured from the start of the interval."
    w.step("p", "input_range * (x - x_s) / (x_f - x_s)", why, "°")
    why = "The rocker turns in proportion to y, which is √x. Use x unrounded."
    w.step("q", "output_range * (sqrt(x) - sqrt(x_s)) / (sqrt(x_f) - sqrt(x_s))", why, "°")
    return w.giving("[x, p, q]")


def _interval(dice: Dice, n: int, place: float) -> Arguments:
    """Return an interval whose start is `place` times its width from zero."""
    width = dice.pick([0.4, 2, 6, 10, 90])
    return round(place * width, 2), round((place + 1) * width, 2), n


def _points(x_s: float, x_f: float, n: int) -> Working:
    w = Working(x_s=x_s, x_f=x_f, n=n, one_to=lambda last: np.arange(1, last + 1))
    w.step("j", "one_to(n)", "Number the points from 1 to n, as `np.arange(1, n + 1)` does.")
    return _chebyshev(w)


def _rocker_turns(y: Array, output_range: float) -> Working:
    w = Working("Here y_1 is the first value, `y[0]` in code.", y=y, output_range=output_range)
    why = "The output range belongs to the whole span of y, from its least to its greatest."
    w.step("span", "max(y) - min(y)", why)
    why = "The scale factor is the rocker's turn for one unit of y. It keeps the range's sign."
    w.step("k_phi", "output_range / span", why)
    w.step("q", "k_phi * (y - y[1])", "Each turn is measured from the first value.", "°")
    return w


def _values(dice: Dice, order: list[int], level: int, way: int) -> Arguments:
    """Return values of y in a given order of size, about a level, and an output range."""
    sizes = np.cumsum([dice.between(0.1, 1.2, 0.01) for _ in order])
    y = sizes[order] + (2 * level - 0.5) * sizes[-1]
    unit = dice.pick([1e-7, 0.1, 1, 1, 100])
    return np.array([float(f"{unit * value:.4g}") for value in y]), way * dice.between(40, 220, 10)


_ORDERS = [
    [0, 1],
    [0, 1, 2, 3],
    [3, 2, 1, 0],
    [0, 2, 3, 1],  # it rises, then falls
    [1, 3, 2, 0],
    [3, 1, 0, 2],  # it falls, then rises
    [2, 0, 1, 3],
    [0, 1, 2, 0],  # it ends where it began
    [2, 4, 3, 0, 1],  # neither end is the greatest or the least
    [2, 0, 5, 1, 6, 4, 3],
]


def _lopsided(g: Given, points: Array | int) -> Design:
    starts = {"input_start": g.input_start, "output_start": g.output_start}
    return precision_synthesis(g.task, points, **starts)[0]


def _respacing_numbers(dice: Dice) -> Given | None:
    x_s = dice.between(2, 5)
    x_f = round(x_s * dice.between(1.9, 2.1, 0.1), 1)
    task = Task("log10(x)", (x_s, x_f), 60, 60)
    given = Given(task=task, input_start=dice.between(38, 46), output_start=dice.between(-10, -2))
    first = _lopsided(given, 3)
    moved = _lopsided(given, x_s + (x_f - x_s) * np.array([0.04, 0.39, 0.9]))
    if first.defects or moved.defects or moved.max_error > 0.55 * first.max_error:
        return None
    given.max_error = round_up(1.1 * moved.max_error)
    return given


def _judge_points(answer: Any, given: Given, dice: Dice) -> None:
    form = "Hand in a list of three different values of x."
    if len(set(points := read(answer, 3, form))) != 3:
        raise NotYet(form)
    low, high = given.task.x_range
    if not ((low <= points) & (points <= high)).all():
        raise NotYet(f"Every point must lie in the interval, from {low:g} to {high:g}.")
    try:
        design = _lopsided(given, points)
    except (InputError, IndexError) as error:
        raise NotYet(str(error)) from None
    if design.defects:
        raise refusal(design.defects[0], design, given)
    if design.max_error > given.max_error:
        x, _ = max(design.error_peaks, key=lambda peak: abs(peak[1]))
        hint = (
            f"The error still reaches {beyond(design.max_error, given.max_error)}°, near "
            f"x = {x:.2f}. Which way must the neighbouring points move to pull that peak down?"
        )
        raise refusal(hint, design, given)


_PEAKS = "Those are where the Chebyshev polynomial peaks. Precision points go at its zeros."

QUESTIONS = {
    1: value(
        _root_numbers,
        _first_point,
        {
            "That is the start of the interval. Chebyshev's points do not reach the ends.": (
                {"x": "x_s"}
            ),
            "That is the last of the three points. The question asks for the leftmost.": (
                {"x": "middle + radius * cos(eta)"}
            ),
            "Your x is off. With n = 3 and j = 1, what is the angle in Chebyshev's formula?": (
                {"eta": "(2 * j - 1) * 180 / n"}
            ),
            "Your q is in proportion to x. The rocker's turn follows f(x).": (
                {"q": "output_range * (x - x_s) / (x_f - x_s)"}
            ),
        },
        [0.005, 0.05, 0.05],
        apart=[{"eta": "degrees(30)"}],
    ),
    2: function(
        each(_interval, n=[1, 2, 3, 4, 5, 8, 13], place=[-2.5, -1, -0.5, -0.3, 0, 1.5]),
        _points,
        {
            _PEAKS: {"eta": "(j - 1) * 180 / max(n - 1, 1)"},
            "Those are evenly spaced. Think of shadows of points on a circle.": np.linspace,
            "The points are right, but run from right to left.": (
                [{"x": "middle + radius * cos(eta)"}, {"answer": "reversed(x)"}]
            ),
            "Counting starts at j = 1 in the formula, and at 0 in range and np.arange.": (
                {"j": "one_to(n) - 1"}
            ),
            "The circle is twice too large: the interval is its diameter, not its radius.": (
                {"radius": "x_f - x_s"}
            ),
        },
    ),
    3: function(
        each(_values, order=_ORDERS, level=[-1, 0, 1], way=SIGNS),
        _rocker_turns,
        {
            "The last value less the first is the span of y only if f rises all the way.": (
                {"span": "reversed(y)[1] - y[1]"}
            ),
            "That mends a falling function. What about one that rises and then falls?": (
                {"span": "abs(reversed(y)[1] - y[1])"}
            ),
            "The output range has a sign, which says which way the rocker turns. Keep it.": (
                {"k_phi": "abs(output_range / span)"}
            ),
            "The span is right. But turns are measured from the first y, not from the least.": (
                {"q": "k_phi * (y - min(y))"}
            ),
        },
    ),
    4: Question(_judge_points, _respacing_numbers),
}
