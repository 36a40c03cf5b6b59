"""The crank-rocker."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import SIGNS, Links
from fourbar.course.specification import beyond, hold_crank_rocker, refuse_a_list
from fourbar.course.trials import Arguments, each
from fourbar.display.figures.crank_rocker import feeder
from fourbar.linkage import Linkage
from fourbar.synthesis.pivot_circle import PivotCircle

_SWING_WITHIN, _RATIO_WITHIN, _ROCKER_WITHIN = 0.2, 0.005, 0.1


def _kappa(time_ratio: float) -> float:
    """Return the imbalance angle: the time ratio is (180° + κ) / (180° − κ)."""
    return 180 * (time_ratio - 1) / (time_ratio + 1)


def _measured_numbers(dice: Dice) -> Given | None:
    a1, a2, a3, a4 = dice.several((80, 140), (25, 50), (60, 140), (60, 120), step=5)
    linkage = Linkage(a1, a2, a3, a4)
    usable = linkage.min_transmission(0, 360) > 15 and linkage.time_ratio > 1.1
    return Given(lengths=(a1, a2, a3, a4)) if usable else None


def _measures(given: Given) -> tuple[float, float]:
    linkage = Linkage(*given.lengths)
    return linkage.swing, linkage.time_ratio


def _along_the_ground(given: Given) -> tuple[float, float]:
    return float(np.ptp(Linkage(*given.lengths).output_angle([0, 180]))), 1


def _crank_rocker(dice: Dice, longest: int, branch: int) -> Arguments | None:
    lengths = _inputs.lengths(dice, longest)
    turns_fully = lengths[1] == min(lengths) and _inputs.clear(lengths, 0, 180)
    return (lengths, branch) if turns_fully else None


def _limits(lengths: Links, branch: int) -> Array:
    return np.array(Linkage(*lengths, branch).limit_positions).ravel()


def _inside(lengths: Links) -> Array:
    """Return the angles of the triangle OQB at O and at Q, extended and then folded."""
    return abs(_limits(lengths, 1) - [0, 180, 180, 180])


def _acute(where: list[int], lengths: Links, branch: int) -> Array:
    """Return the limits as if some of the triangles' angles could not be obtuse."""
    inside = _inside(lengths)
    inside = np.where(where, np.minimum(inside, 180 - inside), inside)
    return branch * (inside * [1, -1, 1, -1] + [0, 180, 180, 180])


def _obtuse(dice: Dice, longest: int, branch: int) -> Arguments:
    """Return a crank-rocker with an obtuse angle opposite its longest link, at both limits."""
    others = [dice.between(3, 5, 0.1), dice.between(3, 5, 0.1)]
    others.insert(max(longest - 1, 0), round(1.12 * math.hypot(*others), 1))
    return (others[0], dice.between(0.2, 0.4, 0.05), *others[1:]), branch


_CRANK_ROCKERS = [
    *each(_crank_rocker, longest=[0, 2, 3] * 4, branch=SIGNS),
    *each(_obtuse, longest=[0, 2, 3], branch=SIGNS),
]


_SWINGS = [(10, 45), (46, 90), (91, 150)]


def _job(dice: Dice, swings: tuple[int, int], part: float, upper: bool) -> Arguments | None:
    """Return a job whose pivot is about a `part` of the way along its usable arc."""
    swing, ratio = dice.between(*swings), dice.between(1.05, 2.5, 0.05)
    last = PivotCircle(swing, _kappa(ratio), side=-1 if upper else 1).last_zeta
    zeta = round(last * (part + dice.uniform(-0.1, 0.1)))
    return (swing, ratio, dice.between(2, 300, 0.25), zeta, upper) if 1 <= zeta < last - 1 else None


def _constructed(swing: float, ratio: float, ground: float, zeta: float, upper: bool) -> Array:
    lengths = PivotCircle(swing, _kappa(ratio), zeta, -1 if upper else 1).linkage.lengths
    return np.array(lengths[1:]) * ground / lengths.ground


def _rocker_given(*job: Floats) -> Array:
    lengths = _constructed(*job)
    return lengths * job[2] / lengths[2]


def _feeder_numbers(dice: Dice) -> Given | None:
    """Leave room for some degrees of ζ, but not for the feeder with the best angle."""
    swing, ratio = dice.between(34, 50), dice.between(1.3, 1.55, 0.05)
    rocker = dice.between(80, 160, 10)
    family = [PivotCircle(swing, _kappa(ratio), zeta, 1, rocker).linkage for zeta in range(8, 36)]
    angles = [linkage.min_transmission(0, 360) for linkage in family]
    best = int(np.argmax(angles))
    max_ground, least = math.ceil(family[best + 6].ground), math.floor(angles[best + 10])
    if least < 25 or family[best].ground < 1.05 * max_ground:
        return None
    return Given(
        swing=swing, time_ratio=ratio, rocker=rocker, max_ground=max_ground, min_transmission=least
    )


def _feeder_fault(linkage: Linkage, given: Given) -> str:
    if linkage.grashof != "crank-rocker":
        return f"That is a {linkage.grashof} linkage, and the motor needs a crank-rocker."
    if abs(linkage.swing - given.swing) > _SWING_WITHIN + 1e-6:
        return f"The swing is {linkage.swing:.2f}°, and should be {given.swing}°."
    if abs(linkage.time_ratio - given.time_ratio) > _RATIO_WITHIN + 1e-6:
        return f"The time ratio is {linkage.time_ratio:.4f}, and should be {given.time_ratio}."
    if abs(linkage.rocker - given.rocker) > _ROCKER_WITHIN + 1e-6:
        return (
            f"The rocker is {linkage.rocker:.5g} mm long, and should be {given.rocker} mm. "
            "Multiplying all four lengths by the same factor changes no angle."
        )
    if linkage.ground > given.max_ground + 1e-6:
        return (
            f"The ground is {beyond(linkage.ground, given.max_ground)} mm long, and the limit is "
            f"{given.max_ground} mm. Move O along its circle, nearer to Q."
        )
    if (least := linkage.min_transmission(0, 360)) < given.min_transmission - 1e-6:
        theta = 180 * np.argmin(linkage.transmission_angle([0, 180]))
        return (
            f"The transmission angle falls to {beyond(least, given.min_transmission)}° at "
            f"θ = {theta}°, and the limit is {given.min_transmission}°."
        )
    return ""


def _judge_feeder(answer: Any, given: Given, dice: Dice) -> None:
    refuse_a_list(answer)
    hold_crank_rocker(answer, given, _feeder_fault)


DRAWINGS = {4: lambda _: replace(feeder(), caption=["A sketch: your lengths will be different."])}

QUESTIONS = {
    1: value(
        _measured_numbers,
        _measures,
        {
            "The swing is right. The time ratio is the longer time over the shorter one.": (
                lambda g: np.power(_measures(g), [1, -1])
            ),
            "The swing is right. Divide by the crank's turn in the quick stroke, not by 180°.": (
                lambda g: (_measures(g)[0], 1 + _kappa(_measures(g)[1]) / 180)
            ),
            "The swing is right. The second number is κ: turn it into a time ratio.": (
                lambda g: (_measures(g)[0], _kappa(_measures(g)[1]))
            ),
            "The first number is κ, the angle at O. The swing is the angle at Q.": (
                lambda g: (_kappa(_measures(g)[1]), _measures(g)[1])
            ),
            "The rocker does not turn back at θ = 0° and 180°. Put crank and coupler in line.": (
                _along_the_ground
            ),
        },
        [0.1, 0.005],
        otherwise="Draw the triangle OQB twice, with OB = coupler + crank and coupler − crank.",
        also={
            "The swing is in radians. Set your calculator to degrees.": (
                lambda g: (np.radians(_measures(g)[0]), _measures(g)[1])
            )
        },
    ),
    2: function(
        _CRANK_ROCKERS,
        _limits,
        {
            "When it is folded, the crank points away from B.": (
                lambda *a: _limits(*a) - [0, 0, 180, 0]
            ),
            "The angle at Q is inside the triangle, and φ is outside it.": (
                lambda *a: _limits(*a) * [1, -1, 1, -1] + [0, 180, 0, 180]
            ),
            "It stays on branch +1. Branch −1 is the mirror image in the ground line.": (
                lambda lengths, _: _limits(lengths, 1)
            ),
            "The branches have changed places. On branch +1, B is above the ground line.": (
                lambda lengths, branch: _limits(lengths, -branch)
            ),
            "The extended position should come first.": lambda *a: np.roll(_limits(*a), 2),
            "The order is θ and φ when extended, then θ and φ when folded.": (
                lambda *a: _limits(*a)[[0, 2, 1, 3]]
            ),
            "An angle of the triangle may be over 90°. arccos can give that, and arcsin cannot.": (
                [partial(_acute, where) for where in ([1, 1] * 2, [1, 0] * 2, [0, 1] * 2)]
            ),
            hints.RADIANS_OUT: lambda *a: np.radians(_limits(*a)),
        },
        1e-4,
        angles=True,
        otherwise="Sketch both limit positions for this input, and mark each angle on the sketch.",
    ),
    3: function(
        each(_job, swings=_SWINGS, part=[0.15, 0.5, 0.85], upper=[False, True]),
        _constructed,
        {
            "It uses the lower circle every time. On the upper one, the angle OB₁Q is larger.": (
                lambda *a: _constructed(a[0], a[1], a[2], a[3], False)
            ),
            "The two circles have changed places. The lower one is on the side of Q.": (
                lambda *a: _constructed(a[0], a[1], a[2], a[3], not a[4])
            ),
            "The given length is the ground's. Design with any rocker, and then scale.": (
                _rocker_given
            ),
            "Crank and coupler are twice too long. OB₁ − OB₂ is two cranks.": (
                lambda *a: _constructed(*a) * [2, 2, 1]
            ),
        },
        1e-3,
        relative=0,
        otherwise="Make a linkage from your lengths, and look at its swing and its time ratio.",
    ),
    4: Question(_judge_feeder, _feeder_numbers),
}
