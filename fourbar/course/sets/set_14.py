"""The crank-rocker."""

import math
from dataclasses import replace

import numpy as np

from fourbar.course import hints
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import SIGNS, Links
from fourbar.course.specification import beyond, hold_crank_rocker
from fourbar.course.trials import Arguments, each
from fourbar.display.figures.crank_rocker import feeder
from fourbar.linkage import Linkage
from fourbar.synthesis.pivot_circle import PivotCircle
from fourbar.working import Working

_SWING_WITHIN, _RATIO_WITHIN, _ROCKER_WITHIN = 0.2, 0.005, 0.1


def _kappa(time_ratio: float) -> float:
    """Return the imbalance angle: the time ratio is (180° + κ) / (180° − κ)."""
    return 180 * (time_ratio - 1) / (time_ratio + 1)


def _measured_numbers(dice: Dice) -> Given | None:
    a1, a2, a3, a4 = dice.several((80, 140), (25, 50), (60, 140), (60, 120), step=5)
    linkage = Linkage(a1, a2, a3, a4)
    usable = linkage.min_transmission(0, 360) > 15 and linkage.time_ratio > 1.1
    return Given(lengths=(a1, a2, a3, a4)) if usable else None


_AT_O = "arccos((a1**2 + OB**2 - a4**2) / (2 * a1 * OB))"
_AT_Q = "arccos((a1**2 + a4**2 - OB**2) / (2 * a1 * a4))"


def _triangles(lengths: Links, **given: float) -> Working:
    """Return the angles of the triangle OQB, in both limit positions."""
    a1, a2, a3, a4 = lengths
    names = "Here a1 to a4 are the four `lengths`. Each list is for extended, and then folded."
    w = Working(names, a1=a1, a2=a2, a3=a3, a4=a4, **given)
    why = "In a limit position, crank and coupler are in line: first extended, and then folded."
    w.step("OB", "[a3 + a2, a3 - a2]", why, "mm")
    w.step("at_O", _AT_O, "For each, the cosine rule in triangle OQB gives the angle at O.", "°")
    w.step("at_Q", _AT_Q, "It gives the two angles at Q too.", "°")
    return w


def _measures(given: Given) -> Working:
    w = _triangles(given.lengths)
    w.step("swing", "at_Q[1] - at_Q[2]", "The two angles at Q differ by the swing.", "°")
    why = "The two angles at O differ by the imbalance angle. Either may be the larger."
    w.step("kappa", "abs(at_O[2] - at_O[1])", why, "°")
    why = "The crank turns κ more than half a turn in the slow stroke, and κ less in the quick one."
    w.step("time_ratio", "(180 + kappa) / (180 - kappa)", why)
    return w.giving("[swing, time_ratio]")


def _along_the_ground(given: Given) -> tuple[float, float]:
    return float(np.ptp(Linkage(*given.lengths).output_angle([0, 180]))), 1


def _crank_rocker(dice: Dice, longest: int, branch: int) -> Arguments | None:
    lengths = _inputs.lengths(dice, longest)
    turns_fully = lengths[1] == min(lengths) and _inputs.clear(lengths, 0, 180)
    return (lengths, branch) if turns_fully else None


def _limits(lengths: Links, branch: int) -> Working:
    w = _triangles(lengths, branch=branch)
    why = "Extended, the crank points at B. Branch −1 is the mirror image, which changes each sign."
    w.step("theta1", "branch * at_O[1]", why, "°")
    w.step("phi1", "branch * (180 - at_Q[1])", "The angle φ is outside the triangle.", "°")
    w.step("theta2", "branch * (at_O[2] + 180)", "Folded, the crank points away from B.", "°")
    w.step("phi2", "branch * (180 - at_Q[2])", "Again, φ is outside the triangle.", "°")
    return w.giving("[theta1, phi1, theta2, phi2]")


_ACUTE_O, _ACUTE_Q = {"at_O": f"arcsin(sin({_AT_O}))"}, {"at_Q": f"arcsin(sin({_AT_Q}))"}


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


def _constructed(swing: float, ratio: float, ground: float, zeta: float, upper: bool) -> Working:
    names = "Here side is +1 if `upper` is True, and −1 if it is False."
    side = 1 if upper else -1
    w = Working(names, swing=swing, time_ratio=ratio, ground=ground, zeta=zeta, side=side)
    why = "The time ratio fixes the imbalance angle, B₁OB₂."
    w.step("kappa", "180 * (time_ratio - 1) / (time_ratio + 1)", why, "°")
    why = "Design with a rocker of 1 for now. Its two limit positions give the chord B₁B₂."
    w.step("chord", "2 * sin(swing / 2)", why)
    why = "Use the sine rule in triangle OB₁B₂, which has κ at O and ζ at B₁."
    w.step("OB1", "chord * sin(zeta + kappa) / sin(kappa)", why)
    w.step("OB2", "chord * sin(zeta) / sin(kappa)", "It gives the third side too.")
    why = (
        "For the angle OB₁Q, start from that between chord and rocker. Take ζ from it on the "
        "lower circle, and add ζ on the upper one."
    )
    w.step("at_B1", "90 - swing / 2 + side * zeta", why, "°")
    why = "The cosine rule in triangle OB₁Q gives the ground for that rocker."
    w.step("OQ", "sqrt(OB1**2 + 1 - 2 * OB1 * cos(at_B1))", why)
    why = "Scale the drawing to the given ground. The rocker was 1, so it is the scale."
    w.step("rocker", "ground / OQ", why, "mm")
    w.step("crank", "rocker * (OB1 - OB2) / 2", "OB₁ and OB₂ differ by two cranks.", "mm")
    w.step("coupler", "rocker * (OB1 + OB2) / 2", "They add up to two couplers.", "mm")
    return w.giving("[crank, coupler, rocker]")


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
            f"{given.max_ground} mm."
        )
    if (least := linkage.min_transmission(0, 360)) < given.min_transmission - 1e-6:
        theta = 180 * np.argmin(linkage.transmission_angle([0, 180]))
        return (
            f"The transmission angle falls to {beyond(least, given.min_transmission)}° at "
            f"θ = {theta}°, and the limit is {given.min_transmission}°."
        )
    return ""


DRAWINGS = {4: lambda _: replace(feeder(), caption=["A sketch: your lengths will be different."])}

QUESTIONS = {
    1: value(
        _measured_numbers,
        _measures,
        {
            "The swing is right. The time ratio is the longer time over the shorter one.": (
                {"time_ratio": "(180 - kappa) / (180 + kappa)"}
            ),
            "The swing is right. Divide by the crank's turn in the quick stroke, not by 180°.": (
                {"time_ratio": "(180 + kappa) / 180"}
            ),
            "The swing is right. The second number is κ: turn it into a time ratio.": (
                {"answer": "[swing, kappa]"}
            ),
            "The first number is κ, the angle at O. The swing is the angle at Q.": (
                {"answer": "[kappa, time_ratio]"}
            ),
            "The rocker does not turn back at θ = 0° and 180°. Put crank and coupler in line.": (
                _along_the_ground
            ),
        },
        [0.1, 0.005],
        also={
            "The swing is right. The time ratio comes from κ, at O, and not from the swing.": (
                {"kappa": "swing"}
            ),
        },
    ),
    2: function(
        _CRANK_ROCKERS,
        _limits,
        {
            "When it is folded, the crank points away from B.": {"theta2": "branch * at_O[2]"},
            "The angle at Q is inside the triangle, and φ is outside it.": (
                {"phi1": "branch * at_Q[1]", "phi2": "branch * at_Q[2]"}
            ),
            "It stays on branch +1. Branch −1 is the mirror image in the ground line.": (
                {"answer": "branch * [theta1, phi1, theta2, phi2]"}
            ),
            "The branches have changed places. On branch +1, B is above the ground line.": (
                {"answer": "-[theta1, phi1, theta2, phi2]"}
            ),
            "An angle of the triangle may be over 90°. arccos can give that, and arcsin cannot.": (
                [_ACUTE_O | _ACUTE_Q, _ACUTE_O, _ACUTE_Q]
            ),
            hints.RADIANS_OUT: {"answer": "radians(bearing([theta1, phi1, theta2, phi2]))"},
        },
        1e-4,
        angles=True,
    ),
    3: function(
        each(_job, swings=_SWINGS, part=[0.15, 0.5, 0.85], upper=[False, True]),
        _constructed,
        {
            "It uses the lower circle every time. On the upper one, the angle OB₁Q is larger.": (
                {"at_B1": "90 - swing / 2 - zeta"}
            ),
            "It uses the upper circle every time. On the lower one, the angle OB₁Q is smaller.": (
                {"at_B1": "90 - swing / 2 + zeta"}
            ),
            "The two circles have changed places. The lower one is on the side of Q.": (
                {"at_B1": "90 - swing / 2 - side * zeta"}
            ),
            "The given length is the ground's. Design with any rocker, and then scale.": (
                [{"rocker": "ground"}, {"rocker": "1"}]
            ),
            "Crank and coupler are twice too long. OB₁ − OB₂ is two cranks.": (
                {"crank": "rocker * (OB1 - OB2)", "coupler": "rocker * (OB1 + OB2)"}
            ),
        },
        1e-3,
        relative=0,
    ),
    4: Question(lambda answer, g, _: hold_crank_rocker(answer, g, _feeder_fault), _feeder_numbers),
}
