"""Constrained design."""

from functools import partial
from itertools import permutations
from typing import Any

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.answers import Slip
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import LINKS, SIGNS
from fourbar.course.specification import beyond, hold_to, refusal, set_to_job
from fourbar.course.trials import Arguments, each, such_that
from fourbar.display.figures import machines
from fourbar.linkage import diagonal, opposite_angle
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
    # Coupler and rocker span the same diagonal at μ as ground and crank do at θ.
    return opposite_angle(a1, a2, diagonal((a3, a4), mu))


def _window(g: Given) -> Array:
    low, high = _crank_at(g, g.min_transmission), _crank_at(g, 180 - g.min_transmission)
    return np.array([low, high - g.input_range])


def _cells(dice: Dice, shape: tuple[int, int], defects: float, limits: int) -> Arguments:
    """Return maps of error, transmission angle and link ratio, and some limits in any order.

    `defects` is the chance that a cell has one. The steps are coarse, so many cells are on a limit.
    """

    def grid(*options: float) -> Array:
        return np.reshape([float(dice.pick(options)) for _ in range(shape[0] * shape[1])], shape)

    error = grid(0, *(dice.between(0.01, 2, 0.01) for _ in range(20)), 25, 170)
    error[grid(*range(10)) < 10 * defects] = np.nan
    mu, ratio = grid(10, 19.99999, 20, 30, 39.5, 40, 50), grid(2, 3.5, 6, 6, 6, 6.00001, 8, 8, 14)
    angles = dice.shuffled([10, 20, 20, 30, 40, 50, 65])[:limits]
    return error, mu, ratio, angles, dice.pick([6, 6, 8])


_GRIDS = [(1, 3), (2, 2), (3, 2), (3, 4)]
_MAPS = [
    *each(_cells, shape=_GRIDS, defects=[0, 0.3, 0.3], limits=[1, 3, 5] * 2),
    *each(_cells, shape=[(2, 2)], defects=[1], limits=[2]),
]


def _least(
    error: Array, mu: Array, ratio: Array, angles: list[float], most: float, *, nan: float = np.inf
) -> Array:
    error = np.where(np.isnan(error), nan, error)
    return np.array([error[(mu >= a) & (ratio <= most)].min(initial=np.inf) for a in angles])


def _candidate(
    dice: Dice, ends: tuple[int, int] | None = None, side: int = 0, place: int = 2, sign: int = 0
) -> Arguments | None:
    """Return a linkage, perhaps with a given shortest and longest link, and its travel.

    The worst error has a `sign`, and the worst cos μ a `side`. Both are at the index `place`.
    """
    lengths = _inputs.lengths(dice, ends[1] if ends else None)
    links = [round(length / lengths[0], 2) for length in lengths]
    if ends and links[ends[0]] != min(links):
        return None
    step = dice.pick(SIGNS) * dice.between(10, 35, 5)
    # The worst can be in mid-travel only where the crank lies along the ground.
    there = 90 - 90 * side + dice.between(-4, 4) if side and 0 < place < 4 else _inputs.angle(dice)
    theta = [float(there + step * (n - place)) for n in range(5)]
    cosines = [_inputs.cos_mu(links, angle) for angle in theta]
    worst = max(cosines, key=abs)
    if abs(worst) > 0.99 or side and (cosines.index(worst) != place or side * worst < 0):
        return None
    error = np.array([dice.between(-0.2, 0.2, 0.01) for _ in theta])
    error[place] = (sign or dice.pick(SIGNS)) * dice.between(0.3, 0.5, 0.01)
    return *links[1:], np.array(theta), error, dice.between(0.2, 0.6, 0.1)


def _out_of_proportion(dice: Dice, size: float) -> Arguments | None:
    """Return a candidate with a tiny crank, or with three huge links, and so a negative slack."""
    if (found := _candidate(dice)) is None:
        return None
    a2, a3, a4, theta, *rest = found
    links = (size, a3, a4) if size < 1 else (round(size + a2, 2), round(size + a3, 2), size)
    return (*links, theta, *rest) if _inputs.clear((1, *links), *theta) else None


def _jams(*candidate: Floats) -> bool:
    return bool(_slacks(*candidate)[1] < 0)


_CANDIDATES = [
    *each(_out_of_proportion, size=[0.04, 15]),
    *such_that(_jams, each(_candidate, side=SIGNS, place=[0])),
    *each(_candidate, ends=permutations(LINKS, 2)),
    *each(_candidate, side=SIGNS, place=range(5), sign=SIGNS),
]


def _slacks(
    *candidate: Floats, size: Slip = abs, at: list[int] | slice = slice(None), first: int = 0
) -> Floats:
    """Return the three slacks. A slip takes no `size`, looks `at` few angles, or skips a link."""
    *moving, theta, error, ceiling = candidate
    links = (1, *moving)
    cosines = np.array([_inputs.cos_mu(links, angle) for angle in theta[at]])
    ratio = max(links[first:]) / min(links[first:])
    return ceiling - size(error).max(), np.cos(np.radians(25)) - size(cosines).max(), 12 - ratio


def _one_sided(part: int, *candidate: Floats) -> list[float]:
    """Return the slacks, with the sign kept in only one of them."""
    found = list(_slacks(*candidate))
    found[part] = _slacks(*candidate, size=np.positive)[part]
    return found


def _housing(dice: Dice) -> Given:
    (power, input_range), most = dice.pick(list(_ALLOWED_ERROR.items()))
    task = Task(f"x^{power:g}", (1, 3), input_range, 60)
    return Given(task=task, max_error=most, min_transmission=40, max_link_ratio=5, max_arm=0.9)


_VALLEYS = (
    "Walk downhill from here. If your search has already stopped, this valley is not deep enough: "
    "start again from other cells of a sweep, to find another valley."
)


def _judge_housing(answer: Any, given: Given, dice: Dice) -> None:
    design = set_to_job(answer, given)
    for name in ("crank", "rocker"):
        if (share := getattr(design.linkage, name) / design.linkage.ground) > given.max_arm + 1e-6:
            hint = (
                f"The {name} is {beyond(share, given.max_arm)} times as long as the ground, and "
                f"the housing allows {given.max_arm:g}. That limit has to be a part of your search."
            )
            raise refusal(hint, design, given)
    hold_to(answer, given, _VALLEYS)


DRAWINGS = {4: machines.housing}

QUESTIONS = {
    1: value(
        _window_numbers,
        _window,
        {
            "Those are the crank angles between which μ is good enough. The whole travel has to "
            "fit between them, so how late can it start?": (
                lambda g: _window(g) + [0, g.input_range]
            ),
            hints.RADIANS_OUT: lambda g: np.radians(_window(g)),
            "The earliest start is right. Later on, the limit is not 90°: the angle between "
            "coupler and rocker may open further, until its supplement is too small.": (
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
        _MAPS,
        _least,
        {
            "A cell with a defect spoils the whole minimum, since nan spreads. Leave it out.": (
                lambda *a: _least(*a, nan=np.nan)
            ),
            "A cell with a defect is being counted as perfect.": lambda *a: _least(*a, nan=0),
            "The limit on the link ratio is not being held.": (
                lambda error, mu, ratio, *limits: _least(error, mu, 0 * ratio, *limits)
            ),
            "A cell that is exactly on a limit is feasible.": [
                lambda error, mu, ratio, *limits: _least(error, mu - 0.1, ratio + 0.1, *limits),
                lambda error, mu, ratio, *limits: _least(error, mu - 0.1, ratio, *limits),
                lambda error, mu, ratio, *limits: _least(error, mu, ratio + 0.1, *limits),
            ],
        },
        otherwise="Is a cell on a limit kept, one with nan left out, and inf given for none?",
    ),
    3: function(
        _CANDIDATES,
        _slacks,
        {
            hints.NEGATIVE_ERROR: partial(_one_sided, 0),
            hints.ONE_END: [partial(_slacks, at=[0]), partial(_slacks, at=[-1])],
            hints.BOTH_ENDS: partial(_slacks, at=[0, -1]),
            "An angle of 170° is as bad as one of 10°.": partial(_one_sided, 1),
            "A four-bar has four links.": partial(_slacks, first=1),
        },
        parts=[f"The slack for the {of}" for of in ("error", "transmission angle", "link ratio")],
        otherwise="Compare it with the question: it is the limit minus the worst case.",
    ),
    4: Question(_judge_housing, _housing),
}
