"""Order synthesis."""

from typing import Any

import numpy as np

from fourbar._checks import Floats
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import SIGNS
from fourbar.course.sets._lengths import LENGTH_SLIPS, buildable, lengths_from_list
from fourbar.course.specification import beyond, hold_to, refusal
from fourbar.course.trials import Arguments, each
from fourbar.display.figures import machines
from fourbar.task import Task
from fourbar.working import Working


def _cube(dice: Dice) -> Given:
    return Given(
        x_s=1,
        x_f=dice.pick([3, 4]),
        x_m=dice.between(1.6, 2.6, 0.2),
        input_range=dice.between(60, 100, 10),
        output_range=-dice.between(60, 100, 10),
    )


def _derivatives(g: Given) -> Working:
    w = Working("The function is y = x³, and the precision point is at `x_m`.", **vars(g))
    why = "The input scale is the crank's turn, in radians, for a unit of x."
    w.step("k_theta", "radians(input_range) / (x_f - x_s)", why)
    why = "The output scale is the rocker's turn, in radians and with its sign, for a unit of y."
    w.step("k_phi", "radians(output_range) / (x_f**3 - x_s**3)", why)
    w.step("y1", "3 * x_m**2", "This is dy/dx at the precision point.")
    w.step("y2", "6 * x_m", "This is d²y/dx² there.")
    w.step("m1", "k_phi / k_theta * y1", "The scales turn dy into dφ, and dx into dθ.")
    why = "Each derivative with respect to θ divides by the input scale once more."
    w.step("m2", "k_phi / k_theta**2 * y2", why)
    return w.giving("[m1, m2]")


def _equations(theta: float, phi: float, crank: Floats, rocker: Floats) -> Working:
    """Return Freudenstein's equation and its first two derivatives, as three rows and b."""
    (omega_in, alpha_in), (omega_out, alpha_out) = np.array([crank, rocker])
    w = Working(
        "Each pair of rates is (omega, alpha). The ground, a1, is 1.",
        theta=theta,
        phi=phi,
        omega_in=omega_in,
        alpha_in=alpha_in,
        omega_out=omega_out,
        alpha_out=alpha_out,
        a1=1,
        rows=lambda *rows: np.array(rows),
    )
    w.step("m1", "omega_out / omega_in", "Remove time: dφ/dθ is the ratio of the velocities.")
    why = "For d²φ/dθ², first take out the acceleration that comes from the crank's."
    w.step("m2", "(alpha_out - m1 * alpha_in) / omega_in**2", why)
    w.step("row1", "[cos(phi), -cos(theta), 1]", "These multiply K1, K2 and K3 in equation (1).")
    w.step("row2", "[-m1 * sin(phi), sin(theta), 0]", "Its derivative, (2), holds no K3.")
    why = "The next derivative, (3), needs the product rule."
    w.step("row3", "[-m2 * sin(phi) - m1**2 * cos(phi), cos(theta), 0]", why)
    sine, cosine = "sin(phi - theta)", "cos(phi - theta)"
    right = f"[{cosine}, -(m1 - 1) * {sine}, -m2 * {sine} - (m1 - 1)**2 * {cosine}]"
    w.step("b", right, "The right sides are cos(φ − θ) and its two derivatives.")
    return w


def _lengths(theta: float, phi: float, crank: Floats, rocker: Floats) -> Working:
    w = _equations(theta, phi, crank, rocker)
    why = "Solve the three linear equations, as np.linalg.solve does."
    w.step("solution", "solve(rows(row1, row2, row3), b)", why)
    return lengths_from_list(w)


def _instant(
    dice: Dice, crank: int, rocker: int, ways: tuple[int, int], accelerating: int = 1
) -> Arguments | None:
    """Return an instant whose arms have these signs of length, and turn these ways."""
    of_crank = ways[0] * dice.between(0.5, 6, 0.5), accelerating * dice.between(-19.5, 19.5)
    of_rocker = ways[1] * dice.between(0.5, 6, 0.5), dice.between(-19.5, 19.5)
    instant = _inputs.angle(dice), _inputs.angle(dice), of_crank, of_rocker
    w = _equations(*instant)
    matrix = np.array([w["row1"], w["row2"], w["row3"]])
    firm = of_crank[0] != of_rocker[0] and buildable(matrix, w["b"], crank, rocker)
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


def _reach(h: Floats, errors: Floats, allowed: float) -> Working:
    w = Working(h=h, errors=errors, allowed=allowed)
    w.step("growth", "errors[2] / errors[1]", "In the ratio of the two errors, C cancels.")
    w.step("stretch", "h[2] / h[1]", "That ratio is this one to the power n.")
    why = "Logarithms bring the power down: it is the slope on log-log axes."
    w.step("n", "log(growth) / log(stretch)", why)
    why = "From the first reading, the error may grow by this factor."
    w.step("room", "allowed / abs(errors[1])", why)
    w.step("reach", "h[1] * room**(1 / n)", "The distance grows by the nth root of that.", "°")
    return w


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
            f"{beyond(worst, allowed)}°, and the limit is {allowed:g}°."
        )
        raise refusal(hint, design, given)


DRAWINGS = {4: machines.control}

QUESTIONS = {
    1: value(
        _cube,
        _derivatives,
        {
            "Both scales seem to be in degrees. That cancels in m1, but m2 needs radians.": {
                "k_theta": "input_range / (x_f - x_s)",
                "k_phi": "output_range / (x_f**3 - x_s**3)",
            },
            "Each derivative with respect to θ divides by the input scale once more.": (
                {"m2": "k_phi / k_theta * y2"}
            ),
            "Those are the derivatives of y with respect to x. Bring in the two scales.": (
                {"m1": "y1", "m2": "y2"}
            ),
            "The rocker turns clockwise, so its scale has a sign.": (
                {"k_phi": "radians(abs(output_range)) / (x_f**3 - x_s**3)"}
            ),
        },
        0.002,
        also={
            "The change in y is a difference of two cubes, not the cube of a difference.": (
                {"k_phi": "radians(output_range) / (x_f - x_s)**3"}
            ),
            "In m2, only the input scale is squared.": {"m2": "(k_phi / k_theta)**2 * y2"},
        },
    ),
    2: function(
        _INSTANTS,
        _lengths,
        {
            **LENGTH_SLIPS,
            "Part of the rocker's acceleration comes from the crank's. Take that out first.": (
                {"m2": "alpha_out / omega_in**2"}
            ),
        },
    ),
    3: function(
        each(_readings, order=[1, 2, 5, 7], sign=SIGNS, way=SIGNS, place=[-0.5, 0.5, 2]),
        _reach,
        {
            "The error grows as a power of h. How do you get an exponent from two ratios?": (
                {"n": "growth / stretch"}
            ),
            "That finds the order only if the second distance is twice the first.": (
                {"n": "log(growth) / log(2)"}
            ),
            "A negative error has no logarithm. Take that of its size, or of the ratio.": (
                {"n": "(log(errors[2]) - log(errors[1])) / log(stretch)"}
            ),
        },
        0,
        relative=0.01,
    ),
    4: Question(_judge_scale, _scale),
}
