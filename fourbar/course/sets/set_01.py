"""Position analysis."""

from typing import Any

import numpy as np

from fourbar.course import hints
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, close, draw, function, value
from fourbar.course.verdicts import NotYet
from fourbar.linkage import Linkage, rocker_angle, wrap


def _crank_rocker(dice: Dice) -> Linkage | None:
    limits = ((3.5, 6), (1.5, 2.5), (3, 6), (2.6, 5))
    a1, a2, a3, a4 = (dice.between(low, high, 0.1) for low, high in limits)
    linkage = Linkage(a1, a2, a3, a4, dice.pick([1, -1]))
    return linkage if linkage.min_transmission(0, 360) > 12 else None


def _position(dice: Dice) -> Given:
    linkage, theta = draw(_crank_rocker, dice), dice.between(30, 150, 5)
    return Given(lengths=tuple(linkage.lengths), theta=theta, branch=linkage.branch)


def _half_angle(k: Any, theta: float, branch: int) -> float:
    """Solve for φ as the lesson does, from K and from θ in radians."""
    d, e, f = np.sin(theta), np.cos(theta) - k[0], k[2] - k[1] * np.cos(theta)
    return float(np.degrees(2 * np.arctan2(d - branch * np.sqrt(d**2 + e**2 - f**2), e + f)))


def _swapped(lengths: Any, theta: float, branch: int) -> float:
    k1, k2, k3 = Linkage(*lengths).coefficients
    return _half_angle((k2, k1, k3), np.radians(theta), branch)


_SLIPS = {
    hints.DEGREES: lambda lengths, theta, branch: rocker_angle(lengths, np.degrees(theta), branch),
    hints.SWAPPED: _swapped,
    hints.OTHER_BRANCH: lambda lengths, theta, branch: rocker_angle(lengths, theta, -branch),
    hints.RADIANS_OUT: lambda *a: np.radians(wrap(rocker_angle(*a))),
    "That is half of the angle. What does t stand for?": lambda *a: wrap(rocker_angle(*a)) / 2,
}


def _position_inputs(dice: Dice) -> tuple[Any, ...]:
    given = _position(dice)
    return given.lengths, dice.between(0.5, 359.5), given.branch


def _travel_inputs(dice: Dice) -> tuple[Any, ...]:
    linkage = draw(_crank_rocker, dice)
    start = dice.pick([-70, -50, 30, 130, 150, 300, 315, 330])
    return tuple(linkage.lengths), start, start + dice.between(75, 110, 5)


def _mu(lengths: Any, *angles: float) -> float:
    return float(Linkage(*lengths).transmission_angle(angles).min())


def _swing_numbers(dice: Dice) -> Given:
    return Given(swing=dice.between(40, 75), min_transmission=40, max_link_ratio=6)


def _judge_wiper(answer: Any, given: Given, dice: Dice) -> None:
    if not isinstance(answer, Linkage):
        raise NotYet("Hand in a linkage, made with fb.Linkage(ground, crank, coupler, rocker).")
    if answer.grashof != "crank-rocker":
        raise NotYet(f"That is a {answer.grashof} linkage. Which link has to be the shortest?")
    swing = np.ptp(answer.output_angle(np.linspace(0, 360, 3601)))
    if not close(swing, given.swing, 1):
        raise NotYet(f"The rocker swings through {swing:.1f}°. The crank's length matters most.")
    if (worst := answer.min_transmission(0, 360)) < given.min_transmission:
        one_end = answer.transmission_angle([0, 180]).max() >= given.min_transmission
        hint = " Did you check θ = 0° and θ = 180°, or only one of them?" * bool(one_end)
        raise NotYet(f"The transmission angle falls to {worst:.1f}°.{hint}")
    if answer.link_ratio > given.max_link_ratio:
        raise NotYet(f"The longest link is {answer.link_ratio:.1f} times the shortest.")


QUESTIONS = {
    1: value(
        _position,
        lambda g: rocker_angle(g.lengths, g.theta, g.branch),
        {hint: lambda g, s=slip: s(g.lengths, g.theta, g.branch) for hint, slip in _SLIPS.items()},
        0.1,
        angles=True,
        otherwise="Put both pins where your angle says, and see whether the coupler fits.",
    ),
    2: function(
        _position_inputs,
        rocker_angle,
        _SLIPS
        | {
            "It stays on branch +1, whichever is asked for.": lambda *a: rocker_angle(
                a[0], a[1], 1
            ),
            "It stays on branch −1, whichever is asked for.": lambda *a: rocker_angle(
                a[0], a[1], -1
            ),
        },
        1e-4,
        angles=True,
        otherwise="Does it take and return degrees? Try it on the numbers of question 1.",
    ),
    3: function(
        _travel_inputs,
        lambda lengths, start, end: Linkage(*lengths).min_transmission(start, end),
        {
            hints.ONE_END: lambda lengths, start, end: _mu(lengths, start),
            hints.BOTH_ENDS: _mu,
            "The crank also lies along the ground at 360°, which is 0° again.": (
                lambda lengths, a, b: _mu(lengths, a, b, *(t for t in (0, 180) if a < t < b))
            ),
            "0° and 180° count only if the crank passes them on this travel.": (
                lambda lengths, a, b: _mu(lengths, a, b, 0, 180)
            ),
        },
        5e-3,  # loose enough for fifty samples along the travel
        otherwise="Plot the transmission angle over that travel, and see where it is least.",
    ),
    4: Question(_judge_wiper, _swing_numbers),
}
