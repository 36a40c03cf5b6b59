"""Graphical inversion. A point (x, y) is held here as the complex number x + iy."""

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import LINKS, SIGNS
from fourbar.course.specification import specification
from fourbar.course.trials import Arguments, each
from fourbar.display.figures import machines
from fourbar.linkage import rocker_angle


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


def _swung(g: Given, about_q: float, about_o: float) -> Array:
    """Return B₁ after one swing about Q and then another about O."""
    return _xy((g.ground + g.rocker * _way(g.output_start + about_q)) * _way(about_o))


def _pair_of_turns(dice: Dice, p: int, q: int, larger: int, most: int) -> Arguments | None:
    """Return turns with the signs p and q. `larger` is +1 if the crank's is, and −1 if not."""
    sizes = dice.between(most - 75, most), dice.between(5, most)
    if sizes[0] < sizes[1] + 5:
        return None
    p2, q2 = sizes[::larger]
    return dice.between(2, 120, 0.25), p * p2, q * q2


def _crossing(ground: float, at_o: float, at_q: float) -> Array:
    """Return where lines through O and Q cross, by the sine rule from their directions."""
    return _xy(ground * _way(at_q).imag / _way(at_q - at_o).imag * _way(at_o))


def _ahead_of_o(ground: float, p2: float, q2: float) -> Array:
    return _xy(np.hypot(*_crossing(ground, -p2 / 2, -q2 / 2)) * _way(-p2 / 2))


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


def _sides(ground: float, first: Array, turns: Array, rocker_pins: Array) -> Array:
    a, b = (first @ [1, 1j]) * _way(turns), rocker_pins @ [1, 1j]
    # The quotient's argument is the angle from the diagonal AQ to the coupler AB.
    return np.sign(((b - a) / (ground - a)).imag)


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

QUESTIONS = {
    1: value(
        _flue,
        lambda g: _swung(g, g.q2, -g.p2),
        {
            "That is B₂, as it is seen from the ground. Now ride on the crank.": (
                lambda g: _swung(g, g.q2, 0)
            ),
            "You swung it the way that the crank turns. Which way does the rider see things go?": (
                lambda g: _swung(g, g.q2, g.p2)
            ),
            "You swung it back about Q. Which pivot does the crank turn on?": (
                lambda g: _swung(g, g.q2 - g.p2, 0)
            ),
            "You swung it back by the rocker's turn. Whose turn has to be undone?": (
                lambda g: _swung(g, g.q2, -g.q2)
            ),
            "q2 is a turn from the rocker's first position, and not an angle from the ground.": (
                lambda g: _swung(g, g.q2 - g.output_start, -g.p2)
            ),
            "You swung B₁. The rocker has to move to its second position first.": (
                lambda g: _swung(g, 0, -g.p2)
            ),
        },
        1.5,
        otherwise="B₂′ must be as far from O as B₂ is. Is y negative below the ground line?",
    ),
    2: function(
        each(_pair_of_turns, p=SIGNS, q=SIGNS, larger=SIGNS, most=[90, 175] * 2),
        lambda ground, p2, q2: _crossing(ground, -p2 / 2, -q2 / 2),
        {
            hints.DEGREES: lambda ground, p2, q2: _crossing(ground, *np.degrees([p2, q2]) / -2),
            "That is B₂, the mirror image. Position 1 comes before the ground line is reached.": (
                lambda ground, p2, q2: _crossing(ground, p2 / 2, q2 / 2)
            ),
            "You set off the whole of each turn. What does the mirror do to them?": (
                lambda ground, p2, q2: _crossing(ground, -p2, -q2)
            ),
            "The turns have changed places. The crank's belongs at O, and the rocker's at Q.": (
                lambda ground, p2, q2: _crossing(ground, -q2 / 2, -p2 / 2)
            ),
            "The lines may cross behind O. An absolute value throws that information away.": (
                _ahead_of_o
            ),
        },
        otherwise="Swing your B₁ about O by p2, and about Q by q2. Both must give the same point.",
    ),
    3: function(
        each(_drawing, count=[1, 2, 3, 4, 9], longest=LINKS, way=SIGNS),
        _sides,
        {
            "Every B is being judged against one diagonal. Is it the same in every position?": (
                lambda ground, first, turns, pins: _sides(ground, first, 0 * turns, pins)
            ),
            "These pins are seen from the ground, so nothing here is swung backwards.": (
                lambda ground, first, turns, pins: _sides(ground, first, -turns, pins)
            ),
            hints.DEGREES: (
                lambda ground, first, turns, pins: _sides(ground, first, np.degrees(turns), pins)
            ),
            "Every sign is reversed. Looking from A towards Q, branch +1 has B on the left.": (
                lambda ground, first, turns, pins: -_sides(ground, first, turns, pins)
            ),
            "That is the side of the ground line. The branch is the side of the diagonal.": (
                lambda ground, first, turns, pins: np.sign(pins[:, 1])
            ),
        },
        otherwise="Sketch this case, with A, Q and B in each of the positions.",
    ),
    4: specification(_bin_lid),
}
