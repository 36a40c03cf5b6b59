"""A linkage with given angular velocities and accelerations at one position."""

import math

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import number, numbers, positive
from fourbar._hints import door
from fourbar.errors import InputError
from fourbar.solutions import Solutions
from fourbar.synthesis import exact
from fourbar.synthesis._conditions import moving_rows


@door
def velocity_synthesis(
    input_angle: float,
    output_angle: float,
    input_rates: ArrayLike,
    output_rates: ArrayLike,
    *,
    ground: float = 1,
) -> Solutions:
    """Return the linkage whose crank and rocker have given rates at one pair of angles.

    Only this one instant is designed, and only it is checked.

    Parameters
    ----------
    input_angle, output_angle : float
        The crank's and the rocker's angle, in degrees.
    input_rates, output_rates : (float, float)
        The (velocity, acceleration) of each, in rad/s and rad/s², counter-clockwise positive.
        The crank's velocity must not be zero.
    ground : float, default 1
        The ground's length, which sets the size.

    Returns
    -------
    Solutions
        One design, or none.

    References
    ----------
    .. [1] K.-L. Hsu, "Function Generation", lecture slides, National Taiwan University, undated:
           "Angular Velocities and Accelerations".

    Examples
    --------
    >>> import fourbar as fb
    >>> design = fb.velocity_synthesis(60, 90, (3, -1), (2, 0))[0]
    >>> [round(k, 3) for k in design.signed_coefficients]
    [-0.738, -0.376, 0.678]
    """
    theta, phi = number(input_angle, "input_angle"), number(output_angle, "output_angle")
    crank_speed, crank_gain = _rates(input_rates, "input_rates")
    rocker_speed, rocker_gain = _rates(output_rates, "output_rates")
    size = positive(ground, "ground")
    if crank_speed == 0:
        raise InputError(
            "The crank's velocity is zero. The rocker must then be at rest too, which settles no "
            "lengths, or on a dead centre. Choose an instant at which the crank is turning."
        )
    # By the chain rule, ω4 = φ′·ω2 and α4 = φ″·ω2² + φ′·α2, where ′ is d/dθ.
    slope = rocker_speed / crank_speed
    bend = (rocker_gain - slope * crank_gain) / crank_speed / crank_speed
    if not (abs(slope) < 1e9 and abs(bend) < 1e18):
        raise InputError(
            "The crank's velocity is next to nothing beside the other rates, which takes a dead "
            "centre. Check that they are all in rad/s and rad/s²."
        )
    if all(abs(math.sin(math.radians(each % 180))) < 1e-9 for each in (theta, phi)):
        return Solutions(
            reason="All four links would lie in one line. That is a dead centre, where the "
            "velocity equation holds whatever the rates. Move either angle by a few degrees."
        )
    # The equation and its first two derivatives: three merged points on q = φ′·p + φ″·p²/2. The
    # matrix stands for p, in a series that is cut off after p².
    turn = np.eye(3, k=1)
    rows = moving_rows(0, 0, turn, slope * turn + bend / 2 * turn @ turn)
    advice = "Change an angle by a few degrees, or one of the rates."
    starts, rates = exact.Starts(theta, phi), (crank_speed, crank_gain, rocker_speed, rocker_gain)
    return exact.solutions(rows, starts, [(0, 0)], advice, ground=size, given_rates=rates)


def _rates(given: ArrayLike, name: str) -> list[float]:
    if np.isscalar(given) or len(rates := numbers(given, name)) != 2:
        raise InputError(
            f"{name} must be two numbers, (velocity, acceleration), but it is {given!r:.60}. "
            "For a steady speed of 3 rad/s, write (3, 0)."
        )
    return list(rates.tolist())
