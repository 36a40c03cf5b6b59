"""Scales and Chebyshev spacing."""

from typing import Any

import numpy as np

from fourbar._checks import Array, Floats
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

_FIRST = (1 - 3**0.5 / 2) / 2  # how far along its interval the first of three Chebyshev points is


def _root_numbers(dice: Dice) -> Given:
    x_s = dice.between(1, 4, 0.5)
    return Given(
        x_s=x_s,
        x_f=x_s + dice.between(3, 8, 0.5),
        input_range=dice.between(70, 120, 10),
        output_range=dice.between(45, 65, 5),
    )


def _first_point(g: Given, along: float = _FIRST, proportional: bool = False) -> Floats:
    x = g.x_s + along * (g.x_f - g.x_s)
    rise = along if proportional else (x**0.5 - g.x_s**0.5) / (g.x_f**0.5 - g.x_s**0.5)
    return x, g.input_range * along, g.output_range * rise


def _interval(dice: Dice, n: int, place: float) -> Arguments:
    """Return an interval whose start is `place` times its width from zero."""
    width = dice.pick([0.4, 2, 6, 10, 90])
    return round(place * width, 2), round((place + 1) * width, 2), n


def _shadows(x_s: float, x_f: float, corners: Array) -> Array:
    return (x_s + x_f) / 2 - (x_f - x_s) / 2 * np.cos(np.radians(corners))


def _chebyshev(x_s: float, x_f: float, n: int) -> Array:
    return _shadows(x_s, x_f, (np.arange(n) + 0.5) * 180 / n)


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
                lambda g: _first_point(g, 0)
            ),
            "That is the last of the three points. The question asks for the leftmost.": (
                lambda g: _first_point(g, 1 - _FIRST)
            ),
            "It looks as if 30 went into a cosine that takes radians.": (
                lambda g: _first_point(g, (1 - np.cos(30)) / 2)
            ),
            "Your x is off. With n = 3 and j = 1, what is the angle in Chebyshev's formula?": (
                lambda g: _first_point(g, 0.25)
            ),
            "Your q is in proportion to x. The rocker's turn follows f(x).": (
                lambda g: _first_point(g, proportional=True)
            ),
        },
        [0.005, 0.05, 0.05],
        also={
            "You are very close: do not round x before you work out the turns.": (
                lambda g: _first_point(g, (round(_first_point(g)[0], 2) - g.x_s) / (g.x_f - g.x_s))
            ),
        },
        otherwise="Each turn should be zero at x_s, and its whole range at x_f.",
    ),
    2: function(
        each(_interval, n=[1, 2, 3, 4, 5, 8, 13], place=[-2.5, -1, -0.5, -0.3, 0, 1.5]),
        _chebyshev,
        {
            _PEAKS: lambda x_s, x_f, n: _shadows(x_s, x_f, np.linspace(0, 180, n)),
            "Those are evenly spaced. Think of shadows of points on a circle.": np.linspace,
            "The points are right, but run from right to left.": lambda *a: _chebyshev(*a)[::-1],
            "Counting starts at j = 1 in the formula, and at 0 in range and np.arange.": (
                lambda *a: _chebyshev(*a)[[0, *range(a[2] - 1)]]
            ),
            "The circle is twice too large: the interval is its diameter, not its radius.": (
                lambda x_s, x_f, n: 2 * _chebyshev(x_s, x_f, n) - (x_s + x_f) / 2
            ),
        },
        otherwise="Sketch the half circle on this interval. Check its centre, its radius, and the "
        "angle of each corner.",
    ),
    3: function(
        each(_values, order=_ORDERS, level=[-1, 0, 1], way=SIGNS),
        lambda y, sweep: sweep * (y - y[0]) / np.ptp(y),
        {
            "The last value less the first is the span of y only if f rises all the way.": (
                lambda y, sweep: sweep * (y - y[0]) / (y[-1] - y[0])
            ),
            "That mends a falling function. What about one that rises and then falls?": (
                lambda y, sweep: sweep * (y - y[0]) / abs(y[-1] - y[0])
            ),
            "The output range has a sign, which says which way the rocker turns. Keep it.": (
                lambda y, sweep: abs(sweep) * (y - y[0]) / np.ptp(y)
            ),
            "The span is right. But turns are measured from the first y, not from the least.": (
                lambda y, sweep: sweep * (y - y.min()) / np.ptp(y)
            ),
        },
        otherwise="The first turn should be zero, and the turns should span the output range.",
    ),
    4: Question(_judge_points, _respacing_numbers),
}
