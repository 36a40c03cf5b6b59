"""Constrained design."""

from itertools import permutations
from typing import Any

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import LINKS, SIGNS
from fourbar.course.specification import beyond, hold_to, refusal, set_to_job
from fourbar.course.trials import Arguments, each, such_that
from fourbar.display.figures import machines
from fourbar.task import Task
from fourbar.working import Working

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


def _window(g: Given) -> Working:
    names = "Here a1 to a4 are `lengths`, and mu is `min_transmission`."
    a1, a2, a3, a4 = g.lengths
    w = Working(names, a1=a1, a2=a2, a3=a3, a4=a4, mu=g.min_transmission, input_range=g.input_range)
    why = "The angle ABQ opens as the crank turns. It is good until its supplement is the limit."
    w.step("widest", "180 - mu", why, "°")
    why = "The cosine rule in triangle ABQ gives the diagonal AQ at both limits of that angle."
    w.step("d", "sqrt(a3**2 + a4**2 - 2 * a3 * a4 * cos([mu, widest]))", why)
    why = "The cosine rule in triangle OAQ gives the crank angle for each of the two diagonals."
    w.step("theta", "arccos((a1**2 + a2**2 - d**2) / (2 * a1 * a2))", why, "°")
    w.step("earliest", "theta[1]", "The travel may start at the first good crank angle.", "°")
    why = "The travel must end by the last good crank angle, so it starts one range before that."
    w.step("latest", "theta[2] - input_range", why, "°")
    return w.giving("[earliest, latest]")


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


def _trade_off(
    error: Array, mu: Array, ratio: Array, angles: list[float], max_ratio: float
) -> Working:
    w = Working(
        "The three functions are not NumPy's. Each stands for a line that you are to write.",
        error=error,
        mu=mu,
        ratio=ratio,
        angles=angles,
        max_ratio=max_ratio,
        inf_for_nan=lambda cells: np.where(np.isnan(cells), np.inf, cells),
        inf_if_over=lambda cells, values, limit: np.where(values > limit, np.inf, cells),
        least_for_each=lambda cells, values, limits: np.array(
            [cells[values >= limit].min(initial=np.inf) for limit in limits]
        ),
    )
    why = "Give each cell with a defect an infinite error, by np.where, so that it never wins."
    w.step("sound", "inf_for_nan(error)", why)
    why = "Do the same for each cell whose link ratio is over the limit."
    w.step("usable", "inf_if_over(sound, ratio, max_ratio)", why)
    why = "For each angle in turn, take the least of the cells whose mu is at least that, or inf."
    w.step("least", "least_for_each(usable, mu, angles)", why)
    return w


def _nan_for_none(*maps: Any) -> Array:
    least = _trade_off(*maps).answer
    return np.where(np.isinf(least), np.nan, least)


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
    return bool(_slacks(*candidate)["angle_slack"] < 0)


_CANDIDATES = [
    *each(_out_of_proportion, size=[0.04, 15]),
    *such_that(_jams, each(_candidate, side=SIGNS, place=[0])),
    *each(_candidate, ends=permutations(LINKS, 2)),
    *each(_candidate, side=SIGNS, place=range(5), sign=SIGNS),
]


def _slacks(a2: Floats, a3: Floats, a4: Floats, theta: Floats, error: Floats, t: Floats) -> Working:
    w = Working("The ground is 1.", a2=a2, a3=a3, a4=a4, theta=theta, error=error, t=t)
    w.step("error_slack", "t - max(abs(error))", "The bound holds on both sides of zero.")
    w.step(
        "cosine",
        "(a3**2 + a4**2 - 1 - a2**2 + 2 * a2 * cos(theta)) / (2 * a3 * a4)",
        "This is the cosine of the angle ABQ, at each crank angle.",
    )
    why = "The worst may be at any of the crank angles, and may have either sign."
    w.step("angle_slack", "cos(25) - max(abs(cosine))", why)
    w.step("links", "[1, a2, a3, a4]", "The ground is a link too.")
    why = "The link ratio is the longest link over the shortest."
    w.step("ratio_slack", "12 - max(links) / min(links)", why)
    return w.giving("[error_slack, angle_slack, ratio_slack]")


def _housing(dice: Dice) -> Given:
    (power, input_range), most = dice.pick(list(_ALLOWED_ERROR.items()))
    task = Task(f"x^{power:g}", (1, 3), input_range, 60)
    return Given(task=task, max_error=most, min_transmission=40, max_link_ratio=5, max_arm=0.9)


def _judge_housing(answer: Any, given: Given, dice: Dice) -> None:
    design = set_to_job(answer, given)
    for name in ("crank", "rocker"):
        if (share := getattr(design.linkage, name) / design.linkage.ground) > given.max_arm + 1e-6:
            hint = (
                f"The {name} is {beyond(share, given.max_arm)} times as long as the ground, and "
                f"the housing allows {given.max_arm:g}. That limit has to be a part of your search."
            )
            raise refusal(hint, design, given)
    hold_to(answer, given)


_STRICT_ANGLE = {"least": "least_for_each(usable, mu, angles + 0.1)"}
_STRICT_RATIO = {"usable": "inf_if_over(sound, ratio, max_ratio - 0.1)"}

DRAWINGS = {4: machines.housing}

QUESTIONS = {
    1: value(
        _window_numbers,
        _window,
        {
            "Those are the crank angles between which μ is good enough. The whole travel has to "
            "fit between them, so how late can it start?": {"latest": "theta[2]"},
            "The earliest start is right. Later on, the limit is not 90°: the angle between "
            "coupler and rocker may open further, until its supplement is too small.": (
                {"widest": "90"}
            ),
            "The earliest start is right. But the crank may not run on to a dead centre: "
            "an angle of 170° is as bad as one of 10°.": {"widest": "180"},
        },
        0.1,
        apart=[{"answer": "radians([earliest, latest])"}],
    ),
    2: function(
        _MAPS,
        _trade_off,
        {
            "A cell with a defect spoils the whole minimum, since nan spreads. Leave it out.": (
                {"sound": "error"}
            ),
            "A cell with a defect is being counted as perfect.": (
                lambda error, *rest: _trade_off(np.nan_to_num(error), *rest).answer
            ),
            "The results have to be in the order of `angles`, which need not be rising.": (
                lambda *a: np.sort(_trade_off(*a).answer)  # the least error rises with the limit
            ),
            "Where no cell is feasible it gives nan, and np.inf is wanted.": _nan_for_none,
            "The limit on the link ratio is not being held.": {"usable": "sound"},
            "A cell that is exactly on a limit is feasible.": [
                _STRICT_ANGLE,
                _STRICT_RATIO,
                _STRICT_ANGLE | _STRICT_RATIO,
            ],
        },
    ),
    3: function(
        _CANDIDATES,
        _slacks,
        {
            hints.NEGATIVE_ERROR: {"error_slack": "t - max(error)"},
            hints.ONE_END: [{"angle_slack": f"cos(25) - abs(cosine[{end}])"} for end in (1, 5)],
            hints.BOTH_ENDS: {"angle_slack": "cos(25) - max(abs([cosine[1], cosine[5]]))"},
            "An angle of 170° is as bad as one of 10°.": {"angle_slack": "cos(25) - max(cosine)"},
            "A four-bar has four links.": {"links": "[a2, a3, a4]"},
        },
        parts=[f"The slack for the {of}" for of in ("error", "transmission angle", "link ratio")],
    ),
    4: Question(_judge_housing, _housing),
}
