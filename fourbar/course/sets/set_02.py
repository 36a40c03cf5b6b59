"""Graphical inversion. A point (x, y) is held here as the complex number x + iy."""

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import LINKS, SIGNS
from fourbar.course.specification import specification
from fourbar.course.trials import Arguments, each
from fourbar.display.figures import machines
from fourbar.linkage import rocker_angle
from fourbar.working import Working


def _way(degrees: Floats) -> Floats:
    return np.exp(1j * np.radians(degrees))


def _xy(point: Floats) -> Array:
    return np.stack([np.real(point), np.imag(point)], axis=-1)


def _flue(dice: Dice) -> Given:
    return Given(
        ground=dice.between(80, 110, 10),
        rocker=dice.between(40, 60, 5),
        output_start=dice.between(30, 70, 5),
        p2=dice.between(30, 45, 5),
        q2=dice.between(50, 75, 5),
    )


def _seen(g: Given) -> Working:
    names = (
        "Here a1 is `ground`, a4 is `rocker`, and phi0 is `output_start`. Each formula gives what "
        "the drawing should measure."
    )
    w = Working(names, a1=g.ground, a4=g.rocker, phi0=g.output_start, p2=g.p2, q2=g.q2)
    w.step("phi", "phi0 + q2", "Turn the rocker on from its start, to its second position.", "°")
    w.step("x", "a1 + a4 * cos(phi)", "Mark B₂, one rocker from Q. This is its x.", "mm")
    w.step("y", "a4 * sin(phi)", "This is its y.", "mm")
    why = "Open the compass from O to B₂. Riding on the crank does not change this distance."
    w.step("radius", "sqrt(x**2 + y**2)", why, "mm")
    why = "To the rider, everything swings backwards about O. Turn the line OB₂ back by p2."
    w.step("direction", "arctan2(y, x) - p2", why, "°")
    why = "B₂′ is where the turned line cuts the compass's arc. Measure its x from O."
    w.step("x_seen", "radius * cos(direction)", why, "mm")
    why = "Measure the y of B₂′, which is negative if it is below the ground line."
    w.step("y_seen", "radius * sin(direction)", why, "mm")
    return w.giving("[x_seen, y_seen]")


def _pair_of_turns(dice: Dice, p: int, q: int, larger: int, most: int) -> Arguments | None:
    """Return turns with the signs p and q. `larger` is +1 if the crank's is, and −1 if not."""
    sizes = dice.between(most - 75, most), dice.between(5, most)
    if sizes[0] < sizes[1] + 5:
        return None
    p2, q2 = sizes[::larger]
    return dice.between(2, 120, 0.25), p * p2, q * q2


_SINE_RULE = "a1 * sin(at_q) / sin(at_q - at_o)"


def _mirrored_pin(ground: float, p2: float, q2: float) -> Working:
    w = Working("Here a1 is `ground`.", a1=ground, p2=p2, q2=q2)
    why = "The ground line halves the angle B₁OB₂, which gives the direction of a line through O."
    w.step("at_o", "-p2 / 2", why, "°")
    w.step("at_q", "-q2 / 2", "It halves the angle B₁QB₂ too, which gives a line through Q.", "°")
    why = "By the sine rule, the lines cross this far from O. It is negative if that is behind O."
    w.step("s", _SINE_RULE, why, "mm")
    w.step("x", "s * cos(at_o)", "Go that far along the line through O. This is the x of B₁.", "mm")
    w.step("y", "s * sin(at_o)", "This is its y.", "mm")
    return w.giving("[x, y]")


def _drawing(dice: Dice, count: int, longest: int, way: int) -> Arguments | None:
    """Return positions of a linkage, each on either branch."""
    size = 20 if count in (1, 3) else 0.5
    lengths = tuple(round(size * length, 1) for length in _inputs.lengths(dice, longest))
    turns = way * np.cumsum([0, *(dice.between(5, 300 // count, 5) for _ in range(count - 1))])
    theta = _inputs.angle(dice) + turns
    if not _inputs.clear(lengths, *theta):
        return None
    phi = rocker_angle(lengths, theta, np.array([dice.pick(SIGNS) for _ in turns]))
    first, places = _xy(lengths[1] * _way(theta[0])), _xy(lengths[0] + lengths[3] * _way(phi))
    return lengths[0], first.round(2), turns, places.round(2)


def _branches(ground: float, first: Array, turns: Array, rocker_pins: Array) -> Working:
    names = "Here a1 is `ground`, (x1, y1) is `A1`, and x_B and y_B are the columns of `B`."
    (x1, y1), (x_b, y_b) = first, np.transpose(rocker_pins)
    w = Working(names, a1=ground, x1=x1, y1=y1, p=turns, x_B=x_b, y_B=y_b)
    why = "Seen from the ground, the crank pin moves too. Rotate it about O through each turn."
    w.step("x_A", "x1 * cos(p) - y1 * sin(p)", why, "mm")
    w.step("y_A", "x1 * sin(p) + y1 * cos(p)", "This is its y in each position.", "mm")
    why = "Take the cross product AB × QB, with the A and the B of the same position."
    w.step("cross", "(x_B - x_A) * y_B - (y_B - y_A) * (x_B - a1)", why)
    w.step("signs", "sign(cross)", "The branch is its sign.")
    return w


def _bin_lid(dice: Dice) -> Given:
    step = dice.pick([18, 20])
    return Given(
        input_turns=(0, step, 2 * step),
        output_turns=(0, -dice.between(30, 40, 5), -dice.between(70, 80, 5)),
        max_error=1.5,
        min_transmission=40,
        max_link_ratio=5,
    )


DRAWINGS = {1: machines.flue_damper, 4: machines.pedal_bin}

_UNSWUNG = {"direction": "arctan2(y, x)"}

QUESTIONS = {
    1: value(
        _flue,
        _seen,
        {
            "That is B₂, as it is seen from the ground. Now ride on the crank.": _UNSWUNG,
            "You swung it the way that the crank turns. Which way does the rider see things go?": (
                {"direction": "arctan2(y, x) + p2"}
            ),
            "You swung it back about Q. Which pivot does the crank turn on?": (
                {"phi": "phi0 + q2 - p2"} | _UNSWUNG
            ),
            "You swung it back by the rocker's turn. Whose turn has to be undone?": (
                {"direction": "arctan2(y, x) - q2"}
            ),
            "q2 is a turn from the rocker's first position, and not an angle from the ground.": (
                {"phi": "q2"}
            ),
            "You swung B₁. The rocker has to move to its second position first.": {"phi": "phi0"},
        },
        1.5,
        if_near="You are very close, but over 1.5 mm out. Check each angle and compass opening.",
        also={
            "That x is measured from Q. The origin is at O.": {"answer": "[x_seen - a1, y_seen]"},
            "You took the turn off the rocker's angle. It comes off the direction of OB₂.": (
                {"direction": "phi - p2"}
            ),
        },
    ),
    2: function(
        each(_pair_of_turns, p=SIGNS, q=SIGNS, larger=SIGNS, most=[90, 175] * 2),
        _mirrored_pin,
        {
            "That is B₂, the mirror image. Position 1 comes before the ground line is reached.": (
                {"at_o": "p2 / 2", "at_q": "q2 / 2"}
            ),
            "You set off the whole of each turn. What does the mirror do to them?": (
                [{"at_o": "-p2", "at_q": "-q2"}, {"at_o": "p2", "at_q": "q2"}]
            ),
            "The turns have changed places. The crank's belongs at O, and the rocker's at Q.": (
                {"at_o": "-q2 / 2", "at_q": "-p2 / 2"}
            ),
            "The lines may cross behind O. An absolute value throws that information away.": (
                {"s": f"abs({_SINE_RULE})"}
            ),
        },
    ),
    3: function(
        each(_drawing, count=[1, 2, 3, 4, 9], longest=LINKS, way=SIGNS),
        _branches,
        {
            "Every B is being judged against one diagonal. Is it the same in every position?": (
                {"x_A": "x1", "y_A": "y1"}
            ),
            "The crank pin is swung backwards, as if by −p. From the ground, it turns with p.": (
                {"x_A": "x1 * cos(p) + y1 * sin(p)", "y_A": "-(x1 * sin(p)) + y1 * cos(p)"}
            ),
            "Every sign is reversed. Looking from A towards Q, branch +1 has B on the left.": (
                {"signs": "-sign(cross)"}
            ),
            "That is the side of the ground line. The branch is the side of the diagonal.": (
                {"cross": "y_B"}
            ),
        },
    ),
    4: specification(_bin_lid),
}
