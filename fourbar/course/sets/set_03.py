"""The overlay method."""

from typing import Any

import numpy as np

from fourbar._checks import Array
from fourbar.course.answers import read
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import QUADRANTS
from fourbar.course.specification import hold_to, refusal
from fourbar.course.trials import Arguments, each
from fourbar.course.verdicts import NotYet
from fourbar.display.figures import machines
from fourbar.synthesis.overlay import Overlay
from fourbar.working import Working


def _measured(dice: Dice) -> Given:
    """Return gaps of which the largest is not the one at the poorest transmission angle."""
    sizes = ((1.1, 1.5), (0.1, 0.4), (0.6, 1.0), (1.8, 2.2), (0.1, 0.4), (0.8, 1.2))
    way, first, rocker = dice.pick([1, -1]), dice.between(20, 26), dice.between(40, 60, 5)
    gaps = np.multiply(dice.several(*sizes, step=0.1), [1, -1, -1, -1, 1, 1]) * way
    mu = tuple(first + 12 * n for n in range(6))
    return Given(rocker=rocker, gaps=tuple(gaps.tolist()), mu=mu)


def _report(g: Given) -> Working:
    w = Working("Here a4 is `rocker`.", a4=g.rocker, gaps=g.gaps, mu=g.mu)
    why = "Square the gaps so that they cannot cancel, take the mean, and take the root."
    w.step("rms", "sqrt(mean(gaps**2))", why, "mm")
    why = "The root mean square gap, over the rocker, is in radians. Turn it into degrees."
    w.step("misfit", "degrees(rms / a4)", why, "°")
    why = "To close a gap, the pin slides 1 / sin μ times as far. Do every position, with no signs."
    w.step("errors", "degrees(abs(gaps) / (a4 * sin(mu)))", why, "°")
    w.step("largest", "max(errors)", "Pick the largest of the errors at the six positions.", "°")
    return w.giving("[misfit, largest]")


def _at_largest_gap(g: Given) -> list[float]:
    w = _report(g)
    return [w["misfit"], w["errors"][np.argmax(np.abs(g.gaps))]]


def _pins(dice: Dice, count: int, quadrant: int) -> Arguments:
    """Return the centres of the arcs and the marks, with O in a given quadrant."""
    p, q = (np.radians(turns - turns[0]) for turns in _inputs.turns(dice, count))
    at, alpha = np.radians([_inputs.angle(dice, quadrant), _inputs.angle(dice)])
    a = dice.between(30, 120) * np.exp(1j * at) + dice.between(20, 90) * np.exp(1j * (alpha + p))
    b = dice.between(20, 90, 0.25) * np.exp(1j * q)
    return np.column_stack([a.real, a.imag]).round(1), np.column_stack([b.real, b.imag]).round(5)


def _best_coupler(a: Array, b: Array) -> Working:
    names = "Here x_A and y_A are the columns of `A`, and x_B and y_B are those of `B`."
    w = Working(names, x_A=a[:, 0], y_A=a[:, 1], x_B=b[:, 0], y_B=b[:, 1], median=np.median)
    why = "Measure from the centre of each arc to its mark."
    w.step("distances", "sqrt((x_B - x_A)**2 + (y_B - y_A)**2)", why, "mm")
    why = "The derivative of the sum of squares is zero where the gaps add up to zero."
    w.step("coupler", "mean(distances)", why, "mm")
    w.step("gaps", "distances - coupler", "A gap is what the coupler fails to span.", "mm")
    why = "Q is the origin, so the rocker is the distance from there to any mark."
    w.step("rocker", "sqrt(x_B[1]**2 + y_B[1]**2)", why, "mm")
    why = "The root mean square gap, over the rocker, is in radians. Turn it into degrees."
    w.step("misfit", "degrees(sqrt(mean(gaps**2)) / rocker)", why, "°")
    return w.giving("[coupler, misfit]")


def _placing(dice: Dice, x: int, y: int, quadrant: int) -> Arguments:
    """Return a place with these signs of x and y, and a direction."""
    return x * dice.between(10, 90), y * dice.between(10, 90), _inputs.angle(dice, quadrant)


_PLACINGS = [
    *each(_placing, x=[1, -1], y=[1, 0, -1], quadrant=[-2, -1, 0, 1, 2, 3]),
    *each(_placing, x=[0], y=[1, -1], quadrant=[-1, 1]),
]


def _starts(x: float, y: float, alpha: float) -> Working:
    w = Working(x=x, y=y, alpha=alpha)
    w.step("across", "-x", "The ground line runs from O to Q, which is the origin.", "mm")
    w.step("up", "-y", "This is how far it climbs on the way.", "mm")
    w.step("tilt", "arctan2(up, across)", "Its direction may be in any of the four quadrants.", "°")
    w.step("theta0", "alpha - tilt", "Measure the first crank line from the ground line.", "°")
    w.step("phi0", "-tilt", "Do the same for ray 1, which is at 0° on the sheet.", "°")
    return w.giving("[theta0, phi0]")


def _throttle(dice: Dice) -> Given:
    swing, bow, part = dice.between(55, 64, 3), dice.pick([30, 35, 40]), range(6)
    # Whole numbers until the last step, so that every machine rounds alike.
    tenths = (swing * n * (500 - 5 * bow + bow * n) // 250 for n in part)
    return Given(
        input_turns=tuple(14 * n for n in part),
        output_turns=tuple(turn / 10 for turn in tenths),
        crank=50,
        coupler=100,
        rocker=50,
        max_error=0.6,
        min_transmission=35,
    )


def _judge_placing(answer: Any, g: Given, dice: Dice) -> None:
    form = "Hand in three numbers: the x and y of O in millimetres, and α in degrees."
    x, y, alpha = read(answer, 3, form, below=1e6)
    laid = Overlay(g.input_turns, g.output_turns, g.crank, g.coupler, g.rocker, (x, y), alpha)
    if laid.design is None:
        raise NotYet("That is not a fit yet: with O there, these three links make no linkage.")
    defects = " ".join(laid.design.defects)
    if laid.misfit > 3 * g.max_error:
        worst = int(np.argmax(abs(laid.gaps)))
        hint = (
            f"That is not a fit yet: with these three links, the misfit is {laid.misfit:.2f}°, "
            f"and arc {worst + 1} misses its mark by {abs(laid.gaps[worst]):.1f} mm."
        )
        raise refusal(f"{hint} {defects}".rstrip(), laid.design, g)
    if defects:
        raise refusal(defects, laid.design, g)
    advice = f"The misfit is only {laid.misfit:.2f}°, but a gap is not an error."
    parts = laid.design.linkage, laid.design.input_start, laid.design.output_start
    hold_to(parts, g, advice if laid.misfit <= g.max_error else "")


DRAWINGS = {4: machines.throttle}

QUESTIONS = {
    1: value(
        _measured,
        _report,
        {
            "In your misfit, gaps on opposite sides have cancelled. Square each one first.": (
                {"rms": "sqrt(mean(gaps)**2)"}
            ),
            "Square the gaps before you take their mean, and take the root afterwards.": (
                {"rms": "mean(abs(gaps))"}
            ),
            "The misfit is right. But a gap is not an error: the pin slides further than that.": (
                {"errors": "degrees(abs(gaps) / a4)"}
            ),
            "The second number is the error where the largest gap is. Another is larger.": (
                _at_largest_gap
            ),
            "The misfit is right. But each gap goes with the μ of its own position.": (
                {"errors": "degrees(abs(gaps) / (a4 * sin(min(mu))))"}
            ),
        },
        0.02,
        apart=[{"answer": "radians([misfit, largest])"}, {"rms": "sqrt(sum(gaps**2))"}],
    ),
    2: function(
        each(_pins, count=[2, 3, 4, 6, 9, 12], quadrant=QUADRANTS),
        _best_coupler,
        {
            "That coupler closes the first gap, at the cost of all the others.": (
                {"coupler": "distances[1]"}
            ),
            "That coupler makes the largest gap least. The misfit counts every gap.": (
                {"coupler": "(min(distances) + max(distances)) / 2"}
            ),
            "The median makes the sum of the gaps' sizes least. The misfit squares them.": (
                {"coupler": "median(distances)"}
            ),
            "It is the gaps that are squared, and not the distances. Try the derivative again.": (
                {"coupler": "sqrt(mean(distances**2))"}
            ),
        },
        1e-5,
    ),
    3: function(
        _PLACINGS,
        _starts,
        {
            "It is right only while O is to the left of Q. What does y / x forget?": (
                {"tilt": "arctan(up / across)"}
            ),
            "Both angles are half a turn out. The ground line runs from O towards Q.": (
                {"across": "x", "up": "y"}
            ),
            "The tilt has the wrong sign. Sketch a ground line that climbs from O to Q.": (
                {"up": "y"}
            ),
        },
        1e-4,
        angles=True,
    ),
    4: Question(_judge_placing, _throttle),
}
