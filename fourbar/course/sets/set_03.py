"""The overlay method."""

from typing import Any

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.answers import Slip, read
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import QUADRANTS
from fourbar.course.specification import hold_to, refusal
from fourbar.course.trials import Arguments, each
from fourbar.course.verdicts import NotYet
from fourbar.display.figures import machines
from fourbar.synthesis.overlay import Overlay


def _rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def _measured(dice: Dice) -> Given:
    """Return gaps of which the largest is not the one at the poorest transmission angle."""
    sizes = ((1.1, 1.5), (0.1, 0.4), (0.6, 1.0), (1.8, 2.2), (0.1, 0.4), (0.8, 1.2))
    way, first, rocker = dice.pick([1, -1]), dice.between(20, 26), dice.between(40, 60, 5)
    gaps = np.multiply(dice.several(*sizes, step=0.1), [1, -1, -1, -1, 1, 1]) * way
    mu = tuple(first + 12 * n for n in range(6))
    return Given(rocker=rocker, gaps=tuple(gaps.tolist()), mu=mu)


def _slides(g: Given) -> Array:
    """Return how far each pin slides along its circle to close its gap: gap / sin μ."""
    return np.abs(g.gaps) / np.sin(np.radians(g.mu))


def _report(g: Given, typical: float | None = None, largest: float | None = None) -> Array:
    """Return the misfit and the largest error, with either length replaced by a wrong one."""
    typical = _rms(g.gaps) if typical is None else typical
    return np.degrees([typical, _slides(g).max() if largest is None else largest]) / g.rocker


def _pins(dice: Dice, count: int, quadrant: int) -> Arguments:
    """Return the centres of the arcs and the marks, with O in a given quadrant."""
    p, q = (np.radians(turns - turns[0]) for turns in _inputs.turns(dice, count))
    at, alpha = np.radians([_inputs.angle(dice, quadrant), _inputs.angle(dice)])
    a = dice.between(30, 120) * np.exp(1j * at) + dice.between(20, 90) * np.exp(1j * (alpha + p))
    b = dice.between(20, 90, 0.25) * np.exp(1j * q)
    return np.column_stack([a.real, a.imag]).round(1), np.column_stack([b.real, b.imag]).round(5)


def _levelled(a: Array, b: Array, middle: Slip = np.mean, spread: Slip = _rms) -> Array:
    reaches = np.linalg.norm(b - a, axis=1)
    coupler = middle(reaches)
    return np.array([coupler, np.degrees(spread(reaches - coupler) / np.linalg.norm(b[0]))])


def _placing(dice: Dice, x: int, y: int, quadrant: int) -> Arguments:
    """Return a place with these signs of x and y, and a direction."""
    return x * dice.between(10, 90), y * dice.between(10, 90), _inputs.angle(dice, quadrant)


_PLACINGS = [
    *each(_placing, x=[1, -1], y=[1, 0, -1], quadrant=[-2, -1, 0, 1, 2, 3]),
    *each(_placing, x=[0], y=[1, -1], quadrant=[-1, 1]),
]


def _starts(x: float, y: float, alpha: float) -> Array:
    return np.array([alpha, 0]) - np.degrees(np.arctan2(-y, -x))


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
    if laid.misfit > 3 * g.max_error:
        worst = int(np.argmax(abs(laid.gaps)))
        hint = (
            f"That is not a fit yet: with these three links, the misfit is {laid.misfit:.2f}°, "
            f"and arc {worst + 1} misses its mark by {abs(laid.gaps[worst]):.1f} mm."
        )
        raise refusal(hint, laid.design, g)
    advice = f"The misfit is only {laid.misfit:.2f}°, but a gap is not an error."
    parts = laid.design.linkage, laid.design.input_start, laid.design.output_start
    hold_to(parts, g, advice if laid.misfit <= g.max_error else "")


_NO_CANCELLING = "Square the gaps before you take their mean, and take the root afterwards."
_MEAN = "The root mean square takes the mean of the squares, and not their sum."

DRAWINGS = {4: machines.throttle}

QUESTIONS = {
    1: value(
        _measured,
        _report,
        {
            hints.RADIANS_OUT: lambda g: np.radians(_report(g)),
            "In your misfit, gaps on opposite sides have cancelled. Square each one first.": (
                lambda g: _report(g, typical=abs(np.mean(g.gaps)))
            ),
            _NO_CANCELLING: lambda g: _report(g, typical=np.abs(g.gaps).mean()),
            _MEAN: lambda g: _report(g, typical=float(np.linalg.norm(g.gaps))),
            "The misfit is right. But a gap is not an error: the pin slides further than that.": (
                lambda g: _report(g, largest=np.abs(g.gaps).max())
            ),
            "The misfit is right. But need the largest error be where the largest gap is?": (
                lambda g: _report(g, largest=_slides(g)[np.argmax(np.abs(g.gaps))])
            ),
            "The misfit is right. But each gap goes with the μ of its own position.": (
                lambda g: _report(g, largest=np.abs(g.gaps).max() / np.sin(np.radians(min(g.mu))))
            ),
        },
        0.02,
        otherwise="Is the misfit first, and are both in degrees? The sine is of μ in degrees.",
    ),
    2: function(
        each(_pins, count=[2, 3, 4, 6, 9, 12], quadrant=QUADRANTS),
        _levelled,
        {
            "That coupler closes the first gap, at the cost of all the others.": (
                lambda a, b: _levelled(a, b, middle=lambda reaches: reaches[0])
            ),
            "That coupler makes the largest gap least. The misfit counts every gap.": (
                lambda a, b: _levelled(a, b, middle=lambda r: (r.min() + r.max()) / 2)
            ),
            "The median makes the sum of the gaps' sizes least. The misfit squares them.": (
                lambda a, b: _levelled(a, b, middle=np.median)
            ),
            "It is the gaps that are squared, and not the distances. Try the derivative again.": (
                lambda a, b: _levelled(a, b, middle=_rms)
            ),
            _MEAN: lambda a, b: _levelled(a, b, spread=np.linalg.norm),
            hints.RADIANS_OUT: lambda a, b: _levelled(a, b) * [1, np.pi / 180],
        },
        1e-5,
        otherwise="There may be any number of positions. The rocker is the distance from Q to a B.",
    ),
    3: function(
        _PLACINGS,
        _starts,
        {
            "It is right only while O is to the left of Q. What does y / x forget?": (
                lambda x, y, alpha: _starts(*((x, y) if x < 0 else (-x, -y)), alpha)
            ),
            "Both angles are half a turn out. The ground line runs from O towards Q.": (
                lambda x, y, alpha: _starts(-x, -y, alpha)
            ),
            "The tilt has the wrong sign. Sketch a ground line that climbs from O to Q.": (
                lambda x, y, alpha: _starts(x, -y, alpha)
            ),
        },
        1e-4,
        angles=True,
        otherwise="Both angles are measured from the direction of OQ, in degrees.",
    ),
    4: Question(_judge_placing, _throttle),
}
