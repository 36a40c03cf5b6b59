"""Constrained design."""

from functools import cache
from typing import Any

import numpy as np

from fourbar.course import hints, student_code
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, as_numbers, close, function, value
from fourbar.course.specification import set_to_job, specification
from fourbar.course.verdicts import NotYet
from fourbar.task import Task

#: For each (power of x, input range), a little more than the least error known in the housing.
_ALLOWED_ERROR = {
    (0.4, 80): 0.27, (0.4, 85): 0.32, (0.4, 90): 0.37, (0.4, 95): 0.44,
    (0.5, 80): 0.24, (0.5, 85): 0.30, (0.5, 90): 0.36, (0.5, 95): 0.42,
    (0.6, 80): 0.23, (0.6, 85): 0.29, (0.6, 90): 0.35, (0.6, 95): 0.42,
}  # fmt: skip


def _window_numbers(dice: Dice) -> Given:
    return Given(
        lengths=(100, dice.between(72, 84, 4), dice.between(85, 95, 5), dice.between(60, 70, 5)),
        input_range=dice.between(40, 55, 5),
        min_transmission=dice.between(35, 45, 5),
    )


def _crank_at(g: Given, mu: float) -> float:
    """Return the θ from 0° to 180° at which the unfolded transmission angle is mu."""
    a1, a2, a3, a4 = g.lengths
    squared = a3**2 + a4**2 - 2 * a3 * a4 * np.cos(np.radians(mu))
    return float(np.degrees(np.arccos((a1**2 + a2**2 - squared) / (2 * a1 * a2))))


def _window(g: Given) -> Any:
    low, high = _crank_at(g, g.min_transmission), _crank_at(g, 180 - g.min_transmission)
    return np.array([low, high - g.input_range])


def _cells(dice: Dice) -> tuple[Any, ...]:
    """Return small maps of error, transmission angle and link ratio, and the limits to apply."""

    def grid(low: float, high: float, step: float) -> Any:
        return np.array([[dice.between(low, high, step) for _ in range(4)] for _ in range(3)])

    error, mu, ratio = grid(0.05, 2, 0.01), grid(10, 60, 5), grid(2, 12, 1)
    error[dice.pick(range(3)), dice.pick(range(4))] = np.nan
    return error, mu, ratio, [15, 30, 45, dice.pick([55, 60, 70])], dice.between(6, 9)


def _least(error: Any, mu: Any, ratio: Any, angles: Any, most: float, *, nan: Any = np.inf) -> Any:
    error = np.where(np.isnan(error), nan, error)
    return np.array([error[(mu >= a) & (ratio <= most)].min(initial=np.inf) for a in angles])


def _trial(dice: Dice, n: int) -> tuple[Any, ...]:
    """Return the nth trial. They take turns, so that every way to break a limit comes up."""
    middling = dice.between(1.1, 1.3, 0.05), dice.between(0.9, 1.1, 0.05)
    links = [
        (dice.between(0.3, 0.5, 0.05), dice.between(0.7, 0.9, 0.05), 0.6),  # the ground is longest
        (dice.between(1.5, 2, 0.1), dice.between(2.5, 3, 0.1), 2),  # it is shortest
        (dice.between(0.6, 0.8, 0.05), *middling),
    ][n % 3]
    start, swing = [(20, 60), (100, -70), (60, 90), (150, 60)][n % 4]
    theta = start + dice.between(-10, 10, 5) + np.linspace(0, swing, 7)
    error = np.array([dice.between(-0.2, 0.2, 0.01) for _ in theta])
    error[n % 7] = (-1) ** n * dice.between(0.3, 0.5, 0.01)
    return *links, theta, error, dice.between(0.2, 0.6, 0.1)


def _slack_choices(a2: float, a3: float, a4: float, theta: Any, error: Any, t: float) -> Any:
    """For each slack: its right value, and the value that each slip gives, under its hint."""
    cosine = (a3**2 + a4**2 - 1 - a2**2 + 2 * a2 * np.cos(np.radians(theta))) / (2 * a3 * a4)
    limit, links = np.cos(np.radians(25)), (1, a2, a3, a4)
    on_error = {"A large negative error is as bad as a large positive one.": t - error.max()}
    on_angle = {
        hints.ONE_END: limit - abs(cosine[0]),
        hints.BOTH_ENDS: limit - abs(cosine[[0, -1]]).max(),
        "An angle of 170° is as bad as one of 10°.": limit - cosine.max(),
    }
    on_ratio = {"A four-bar has four links.": 12 - max(links[1:]) / min(links[1:])}
    return [
        (t - abs(error).max(), on_error),
        (limit - abs(cosine).max(), on_angle),
        (12 - max(links) / min(links), on_ratio),
    ]


def _judge_slacks(answer: Any, given: None, dice: Dice) -> None:
    """Judge the three slacks one by one, so that each fault is named whatever the others do."""
    if not callable(answer):
        raise NotYet("Hand in the function itself: its name, with no brackets after it.")
    trials = [_trial(dice, n) for n in range(12)]
    results = [as_numbers(student_code.call(answer, trial, ())) for trial in trials]
    rows = [row for row in results if row is not None and row.size == 3]
    if len(rows) < len(trials):
        raise NotYet("Your function should return three numbers, one for each limit.")
    choices = [_slack_choices(*trial) for trial in trials]
    for n, name in enumerate(("error", "transmission angle", "link ratio")):
        found = [row[n] for row in rows]
        right, slips = zip(*(each[n] for each in choices), strict=True)
        if close(found, right, 1e-6):
            continue
        named = (hint for hint in slips[0] if close(found, [each[hint] for each in slips], 1e-6))
        hint = next(named, "Compare it with the question: it is the limit less the worst case.")
        raise NotYet(f"The slack for the {name} is wrong. {hint}")


@cache
def _housing(power: float, input_range: int) -> Given:
    return Given(
        task=Task(f"x^{power:g}", (1, 3), input_range, 60),
        max_error=_ALLOWED_ERROR[power, input_range],
        min_transmission=40,
        max_link_ratio=5,
        max_arm=0.9,
    )


_USUAL_LIMITS = specification(lambda dice: _housing(*dice.pick(list(_ALLOWED_ERROR))))


def _judge_housing(answer: Any, given: Given, dice: Dice) -> None:
    linkage = set_to_job(answer, given).linkage
    for name, length in (("crank", linkage.crank), ("rocker", linkage.rocker)):
        if (share := length / linkage.ground) > given.max_arm + 1e-6:
            raise NotYet(
                f"The {name} is {share:.4g} times as long as the ground, and the housing allows "
                f"{given.max_arm:g}. That limit has to be a part of your search."
            )
    _USUAL_LIMITS.judge(answer, given, dice)


QUESTIONS = {
    1: value(
        _window_numbers,
        _window,
        {
            hints.ONE_END: lambda g: _window(g) + [0, g.input_range],
            hints.RADIANS_OUT: lambda g: np.radians(_window(g)),
            "The earliest start is right. Later on, the limit is not 90°: the angle between "
            "coupler and rocker may open further, until its folded value is too small.": (
                lambda g: (_window(g)[0], _crank_at(g, 90) - g.input_range)
            ),
            "The earliest start is right. But the crank may not run on to a dead centre: "
            "an angle of 170° is as bad as one of 10°.": (
                lambda g: (_window(g)[0], _crank_at(g, 180) - g.input_range)
            ),
        },
        0.1,
        otherwise="Find the diagonal at each limit from triangle ABQ, and then θ from OAQ.",
    ),
    2: function(
        _cells,
        _least,
        {
            "A cell with a defect spoils the whole minimum, since nan spreads. Leave it out.": (
                lambda *a: _least(*a, nan=np.nan)
            ),
            "A cell with a defect is being counted as perfect.": lambda *a: _least(*a, nan=0),
            "The limit on the link ratio is not being held.": (
                lambda error, mu, ratio, *limits: _least(error, mu, 0 * ratio, *limits)
            ),
            "A cell that is exactly on a limit is feasible.": (
                lambda error, mu, ratio, *limits: _least(error, mu - 0.1, ratio + 0.1, *limits)
            ),
        },
        otherwise="Is a cell on a limit kept, one with nan left out, and inf given for none?",
    ),
    3: Question(_judge_slacks),
    4: Question(_judge_housing, _USUAL_LIMITS.numbers),
}
