"""Position analysis."""

from functools import partial

import numpy as np

from fourbar.course import hints
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Mistakes, Question, close, draw, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import LINKS, QUADRANTS, SIGNS, Links, cos_mu, passed, position
from fourbar.course.specification import beyond, hold_crank_rocker
from fourbar.course.trials import Arguments, each, such_that
from fourbar.display.figures import machines
from fourbar.linkage import Linkage, diagonal, rocker_angle
from fourbar.working import Working
from fourbar.working.position import half_angle, terms


def _crank_rocker(dice: Dice) -> Linkage | None:
    a1, a2, a3, a4 = dice.several((3.5, 6), (1.5, 2.5), (3, 6), (2.6, 5), step=0.1)
    linkage = Linkage(a1, a2, a3, a4, dice.pick(SIGNS))
    return linkage if linkage.min_transmission(0, 360) > 12 else None


def _position(dice: Dice) -> Given:
    linkage, theta = draw(_crank_rocker, dice), dice.between(30, 150, 5)
    return Given(lengths=tuple(linkage.lengths), theta=theta, branch=linkage.branch)


def _output_angle(lengths: Links, theta: float, branch: int) -> Working:
    return half_angle(terms("Here a1 to a4 are the four `lengths`.", lengths, theta, branch))


_SLIPS: Mistakes = {
    hints.SWAPPED: {"K1": "a1 / a4", "K2": "a1 / a2"},
    hints.OTHER_BRANCH: {"t": "(D + branch * root) / (E + F)"},
    "That is half of the angle. What does t stand for?": {"phi": "bearing(arctan(t))"},
}


#: The lesson's code halves φ with arctan2, which can differ from arctan by half a turn.
_HALF = "arctan2(D - branch * root, E + F)"
_SLIPS_IN_CODE: Mistakes = {
    "That is half of the angle. The arctan2 has to be doubled.": {"phi": _HALF},
    hints.RADIANS_OUT: {"phi": f"radians(2 * {_HALF})"},
}


def _right_of_q(lengths: Links, theta: float) -> float:
    """Return how far the crank pin is to the right of the rocker's pivot."""
    return lengths[1] * np.cos(np.radians(theta)) - lengths[0]


def _beyond_the_pivot(lengths: Links, theta: float, branch: int) -> bool:
    return _right_of_q(lengths, theta) > 0.2


def _obtuse_at_q(lengths: Links, theta: float, branch: int) -> bool:
    return lengths[2] > 1.05 * np.hypot(diagonal(lengths, theta), lengths[3])


def _quadrant_blind(side: int, lengths: Links, theta: float, branch: int) -> float:
    """Return φ as if the diagonal always pointed to the left (−1) or to the right (+1)."""
    wrong_side = side * _right_of_q(lengths, theta) < 0
    return float(rocker_angle(lengths, theta, branch) + 180 * wrong_side)


def _positions(dice: Dice, **case: int) -> Arguments | None:
    """Keep clear of φ = 180°, where the half-angle formula divides by zero."""
    if (found := position(dice, **case)) is None:
        return None
    both = rocker_angle(found[0], found[1], np.array(SIGNS))
    return None if abs(both % 360 - 180).min() < 0.1 else found


_POSITIONS = [
    *each(_positions, longest=LINKS, quadrant=QUADRANTS, branch=SIGNS),
    *each(_positions, quadrant=[-4, -3, -2, -1, 4, 5, 6, 7]),
    *such_that(_beyond_the_pivot, each(_positions, quadrant=[0, 3] * 2, branch=SIGNS)),
    *such_that(_obtuse_at_q, each(_positions, longest=[2], quadrant=QUADRANTS, branch=SIGNS)),
]


def _near_a_lock(dice: Dice, side: int) -> Links:
    """Return lengths whose μ is about 6° where the diagonal is shortest (+1) or longest (−1)."""
    a1, a2, _, a4 = _inputs.lengths(dice)
    along, across = side * a4 * np.cos(np.radians(6)), a4 * np.sin(np.radians(6))
    a3 = along + np.sqrt(abs((a1 - side * a2) ** 2 - across**2))
    return a1, a2, max(round(float(a3), 2), 0.1), a4


def _travel(
    dice: Dice, halves: tuple[int, int], side: int, sharp: bool = False, inset: bool = True
) -> Arguments | None:
    """Return a move between two half turns, worst where the diagonal is short (+1) or long (−1).

    The half turns start where the crank lies along the ground. A move not `inset` ends there too.
    """
    start, end = sorted(180 * half + inset * dice.between(12, 168) for half in halves)
    lengths = _near_a_lock(dice, side) if sharp else _inputs.lengths(dice)
    cosines = [cos_mu(lengths, t) for t in passed(start, end, (0, 180, 360))]
    worst = max(side * cosine for cosine in cosines)
    if end - start < 15 or not max(-side * cosine for cosine in cosines) + 0.02 < worst < 0.996:
        return None
    if sharp and lengths[0] * lengths[1] < 0.7 * lengths[2] * lengths[3]:
        return None
    return lengths, start, end


_TRAVELS = _inputs.travels(_travel, last=2)
_TRAVELS += each(_travel, halves=[(-1, 1), (0, 2), (1, 3)], side=SIGNS, inset=[False])


def _worst_transmission(lengths: Links, start: int, end: int) -> Working:
    a1, a2, a3, a4 = lengths
    w = Working(
        "Here a1 to a4 are the four `lengths`.",
        a1=a1,
        a2=a2,
        a3=a3,
        a4=a4,
        start=start,
        end=end,
        passed=lambda *flats: np.array(passed(start, end, flats)[2:], float),
    )
    why = (
        "The worst angle is where the diagonal is longest or shortest. List the start, the end, "
        "and then those of 0°, 180° and 360° that are passed on the way."
    )
    w.step("theta", "[start, end, passed(0, 180, 360)]", why, "°")
    why = "At each, the cosine rule in triangle OAQ gives the diagonal."
    w.step("d_squared", "a1**2 + a2**2 - 2 * a1 * a2 * cos(theta)", why)
    why = "The cosine rule in triangle ABQ gives μ. The absolute value selects the acute angle."
    w.step("mu", "arccos(abs(a3**2 + a4**2 - d_squared) / (2 * a3 * a4))", why, "°")
    w.step("worst", "min(mu)", "The worst is the least.", "°")
    return w


def _swing_numbers(dice: Dice) -> Given:
    return Given(swing=dice.between(40, 75), min_transmission=40, max_link_ratio=6)


def _wiper_fault(wiper: Linkage, given: Given) -> str:
    if wiper.grashof != "crank-rocker":
        advice = "Which link has to be the shortest?"
        if wiper.crank == min(wiper.lengths):
            advice = "The shortest and longest links together must be shorter than the other two."
        return f"That is a {wiper.grashof} linkage. {advice}"
    if not close(wiper.swing, given.swing, 1):
        return (
            f"The rocker swings through {wiper.swing:.2f}°, and should swing through "
            f"{given.swing}°. The longer the crank, the larger the swing."
        )
    if (worst := wiper.min_transmission(0, 360)) < given.min_transmission - 1e-6:
        theta = 180 * np.argmin(wiper.transmission_angle([0, 180]))
        angle = beyond(worst, given.min_transmission)
        limit = f"The limit is {given.min_transmission}°."
        return f"The transmission angle falls to {angle}°, at θ = {theta}°. {limit}"
    if wiper.link_ratio > given.max_link_ratio + 1e-6:
        ratio = beyond(wiper.link_ratio, given.max_link_ratio)
        return (
            f"The longest link is {ratio} times the shortest. The limit is {given.max_link_ratio}."
        )
    return ""


DRAWINGS = {4: machines.wiper}

QUESTIONS = {
    1: value(
        _position,
        lambda g: _output_angle(g.lengths, g.theta, g.branch),
        _SLIPS,
        0.1,
        angles=True,
        also=_SLIPS_IN_CODE,
        apart=[
            lambda g: rocker_angle(g.lengths, np.degrees(g.theta), g.branch),
            {"phi": "radians(2 * arctan(t))"},
        ],
    ),
    2: function(
        _POSITIONS,
        _output_angle,
        {
            **_SLIPS,
            **_SLIPS_IN_CODE,
            hints.QUADRANT: [partial(_quadrant_blind, side) for side in SIGNS],
            "It stays on branch +1, whichever is asked for.": {"t": "(D - root) / (E + F)"},
            "It stays on branch −1, whichever is asked for.": {"t": "(D + root) / (E + F)"},
        },
        1e-4,
        angles=True,
    ),
    3: function(
        _TRAVELS,
        _worst_transmission,
        {
            hints.ONE_END: [{"theta": "[start]"}, {"theta": "[end]"}],
            hints.BOTH_ENDS: {"theta": "[start, end]"},
            "An angle of 170° between coupler and rocker is as bad as one of 10°.": (
                {"mu": "arccos((a3**2 + a4**2 - d_squared) / (2 * a3 * a4))"}
            ),
            "The crank also lies along the ground at 360°, which is 0° again.": (
                {"theta": "[start, end, passed(0, 180)]"}
            ),
            "0° and 180° count only if the crank passes them on this travel.": (
                {"theta": "[start, end, 0, 180]"}
            ),
        },
        0.05,
        relative=0,
    ),
    4: Question(lambda answer, g, _: hold_crank_rocker(answer, g, _wiper_fault), _swing_numbers),
}
