"""Order synthesis."""

from typing import Any

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.answers import Slip
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import SIGNS
from fourbar.course.sets._lengths import buildable, length_slips, signed_lengths
from fourbar.course.specification import beyond, hold_to, refusal
from fourbar.course.trials import Arguments, each
from fourbar.display.figures import machines
from fourbar.task import Task


def _cube(dice: Dice) -> Given:
    return Given(
        x_s=1,
        x_f=dice.pick([3, 4]),
        x_m=dice.between(1.6, 2.6, 0.2),
        input_range=dice.between(60, 100, 10),
        output_range=-dice.between(60, 100, 10),
    )


def _derivatives(g: Given, unit: Slip = np.radians, power: int = 2) -> Array:
    k_theta = unit(g.input_range) / (g.x_f - g.x_s)
    k_phi = unit(g.output_range) / (g.x_f**3 - g.x_s**3)
    return np.array([k_phi / k_theta * 3 * g.x_m**2, k_phi / k_theta**power * 6 * g.x_m])


def _system(
    theta: float, phi: float, crank: Floats, rocker: Floats, share: int = 1, power: int = 2
) -> tuple[Array, Array]:
    """Return the matrix and right side of Freudenstein's equation and its first two derivatives.

    `crank` and `rocker` are each (velocity, acceleration). The last two arguments are for slips.
    """
    # ω4 = m1 ω2 and α4 = m2 ω2² + m1 α2, where m1 = dφ/dθ and m2 = d²φ/dθ².
    m1 = rocker[0] / crank[0]
    m2 = (rocker[1] - share * m1 * crank[1]) / crank[0] ** power
    t, f = np.radians([theta, phi])
    matrix = [
        [np.cos(f), -np.cos(t), 1],
        [-m1 * np.sin(f), np.sin(t), 0],
        [-m2 * np.sin(f) - m1**2 * np.cos(f), np.cos(t), 0],
    ]
    sine, cosine = np.sin(f - t), np.cos(f - t)
    right = [cosine, (1 - m1) * sine, -m2 * sine - (1 - m1) ** 2 * cosine]
    return np.array(matrix), np.array(right)


def _coefficients(*instant: Floats, **slip: int) -> Array:
    return np.linalg.solve(*_system(*instant, **slip))


def _lengths(*instant: Floats, **slip: int) -> Array:
    return signed_lengths(_coefficients(*instant, **slip))


def _instant(
    dice: Dice, crank: int, rocker: int, ways: tuple[int, int], accelerating: int = 1
) -> Arguments | None:
    """Return an instant whose arms have these signs of length, and turn these ways."""
    of_crank = ways[0] * dice.between(0.5, 6, 0.5), accelerating * dice.between(-19.5, 19.5)
    of_rocker = ways[1] * dice.between(0.5, 6, 0.5), dice.between(-19.5, 19.5)
    instant = _inputs.angle(dice), _inputs.angle(dice), of_crank, of_rocker
    firm = of_crank[0] != of_rocker[0] and buildable(*_system(*instant), crank, rocker)
    return instant if firm else None


_INSTANTS = [
    *each(_instant, crank=SIGNS, rocker=SIGNS, ways=[(1, 1), (1, -1), (-1, 1), (-1, -1)] * 2),
    *each(_instant, crank=SIGNS, rocker=[1], ways=[(1, 1), (-1, 0)], accelerating=[0]),
]


def _readings(dice: Dice, order: int, sign: int, way: int, place: float) -> Arguments:
    """Return two readings, the nearer first if `way` is +1, and an error reached about `place`.

    That is 0 at the nearer reading, and 1 at the further.
    """
    near = dice.between(3, 6, 0.5)
    far, error = near + dice.between(2, 7), float(f"{dice.between(1, 9)}e-{2 + 3 * order // 2}")
    further, allowed = (error * (far / near) ** (order * part) for part in (1, place))
    errors = sign * error, sign * float(f"{further:.5g}")
    return (near, far)[::way], errors[::way], float(f"{allowed:.2g}")


def _reach(h: Floats, errors: Floats, allowed: float, order: float | None = None) -> float:
    """Return the distance at which an error that grows as h ** order reaches its limit."""
    order = order or np.log(errors[1] / errors[0]) / np.log(h[1] / h[0])
    return h[0] * (allowed / abs(errors[0])) ** (1 / order)


def _scale(dice: Dice) -> Given:
    swing, middle = dice.between(76, 84, 2), dice.between(0.35, 0.45, 0.05)
    return Given(
        task=Task("exp(x)", (0, 1), swing + 4, swing),
        band=(round(middle - 0.05, 2), round(middle + 0.05, 2)),
        max_error_in_band=0.0005,
        max_error=0.25,
        min_transmission=30,
        max_link_ratio=5,
    )


def _judge_scale(answer: Any, given: Given, dice: Dice) -> None:
    design, (low, high) = hold_to(answer, given), given.band
    worst, allowed = abs(design.error(np.linspace(low, high, 201))).max(), given.max_error_in_band
    if worst > allowed:
        hint = (
            "It does well over the whole range, but in the band the error reaches "
            f"{beyond(worst, allowed)}°, and the limit is {allowed:g}°. Where are your conditions?"
        )
        raise refusal(hint, design, given)


DRAWINGS = {4: machines.control}

QUESTIONS = {
    1: value(
        _cube,
        _derivatives,
        {
            "m1 is right, but m2 is not. Are your scales in radians?": (
                lambda g: _derivatives(g, unit=float)
            ),
            "Each derivative with respect to θ divides by the input scale once more.": (
                lambda g: _derivatives(g, power=1)
            ),
            "Those are the derivatives of y with respect to x. Bring in the two scales.": (
                lambda g: (3 * g.x_m**2, 6 * g.x_m)
            ),
            "The rocker turns clockwise, so its scale has a sign.": lambda g: -_derivatives(g),
        },
        0.002,
        otherwise="Each scale is a range in radians over the whole change in x, or in y.",
    ),
    2: function(
        _INSTANTS,
        _lengths,
        {
            hints.DEGREES: lambda theta, phi, *rates: _lengths(*np.degrees([theta, phi]), *rates),
            **length_slips(_coefficients),
            "Part of the rocker's acceleration comes from the crank's. Take that out first.": (
                lambda *instant: _lengths(*instant, share=0)
            ),
            "Look again at the power of the crank's velocity that goes with m2.": (
                lambda *instant: _lengths(*instant, power=1)
            ),
        },
        otherwise="Check each row against the lesson. A term with no K changes sign as it crosses.",
    ),
    3: function(
        each(_readings, order=[1, 2, 5, 7], sign=SIGNS, way=SIGNS, place=[-0.5, 0.5, 2]),
        _reach,
        {
            "The error grows as a power of h. How do you get an exponent from two ratios?": (
                lambda h, e, allowed: _reach(h, e, allowed, (e[1] / e[0]) / (h[1] / h[0]))
            ),
            "That finds the order only if the second distance is twice the first.": (
                lambda h, e, allowed: _reach(h, e, allowed, np.log2(e[1] / e[0]))
            ),
        },
        0,
        relative=0.01,
        otherwise="On log-log axes, the two readings and the answer lie on one straight line.",
    ),
    4: Question(_judge_scale, _scale),
}
