"""The crank-rocker with a given swing and time ratio that has the best transmission angle.

Between the rocker's limit positions the crank turns 180° + κ one way and 180° − κ back, so the
time ratio fixes κ. The crank's pivot sees the chord between the limits under that angle, and so
lies on one of two circles: we give κ a plus sign for the circle on the side of the rocker's
pivot, and a minus sign for the other. On each, one number is still free, the coupler's length.
With a crank of 1 and a swing of Δφ, the cosine rule gives the other two:

    (rocker sin Δφ/2)² = cos² κ/2       + (coupler sin κ/2)²
    (ground sin Δφ/2)² = cos² (Δφ − κ)/2 + (coupler sin (Δφ − κ)/2)²

The coupler runs from 1 to |cot κ/2 · cot (Δφ − κ)/2|. Both ends are change-point linkages, and the
least transmission angle has one peak between them. A time ratio of 1 needs no special case.
"""

import math

from fourbar._checks import number, positive
from fourbar._hints import door
from fourbar.design import GOOD_LINK_RATIO, Design
from fourbar.errors import InputError
from fourbar.linkage import Linkage
from fourbar.solutions import Solutions


@door
def crank_rocker_synthesis(
    swing: float,
    time_ratio: float,
    *,
    max_link_ratio: float = GOOD_LINK_RATIO,
    ground: float = 1,
) -> Solutions:
    """Return the crank-rockers with this swing and time ratio that transmit force best.

    Parameters
    ----------
    swing : float
        The angle between the rocker's two limit positions, in degrees.
    time_ratio : float
        The time of the slow stroke over that of the quick one, at a steady crank speed: 1 or more.
    max_link_ratio : float, default 12
        The most that the longest link may be, as a multiple of the crank.
    ground : float, default 1
        The length of the ground link, in any unit.

    Returns
    -------
    Solutions
        The best design on each circle of crank pivots, so at most two. The one whose least
        transmission angle over a whole turn is larger comes first. Each starts at the extended
        limit position, and its travel is one turn of the crank. If there is none, `reason`
        says why.

    Examples
    --------
    >>> import fourbar as fb
    >>> wiper = fb.crank_rocker_synthesis(80, 10 / 9, ground=120)[0]
    >>> [round(length, 1) for length in wiper.linkage.lengths]
    [120.0, 46.7, 116.2, 73.9]
    >>> round(wiper.min_transmission, 1)
    37.7
    """
    swing, ratio = positive(swing, "swing"), positive(time_ratio, "time_ratio")
    longest, ground = number(max_link_ratio, "max_link_ratio"), positive(ground, "ground")
    if ratio < 1:
        raise InputError(
            "time_ratio is the slow stroke's time over the quick stroke's, so it is 1 or more. "
            f"For {ratio:g}, give {1 / ratio:.6g}. The direction of the motor decides which "
            "stroke is the slow one."
        )
    if longest <= 1:
        raise InputError(f"max_link_ratio must be more than 1, but it is {longest:g}.")
    if reason := _why_impossible(swing, ratio, longest):
        return Solutions(reason=reason)
    kappa = 180 * (ratio - 1) / (ratio + 1)
    designs = [
        _design(_best_linkage(swing, signed, longest, ground), swing, signed)
        for signed in dict.fromkeys([kappa, -kappa])
        if abs(signed - swing / 2) < 90
    ]
    designs.sort(key=lambda design: -design.min_transmission)
    return Solutions(
        [design for design in designs if design.linkage.grashof == "crank-rocker"],
        "This is so near the limit of what is possible that only a change-point linkage does it. "
        "Ask for a smaller time ratio, or allow a larger link ratio.",
        ranked=True,
    )


def _why_impossible(swing: float, ratio: float, longest: float) -> str:
    """Return why no crank-rocker can do this, or nothing if one can."""
    if swing >= 180:
        return (
            f"A crank-rocker swings less than 180°, not {swing:g}°, because its rocker never "
            "crosses the ground line. Gear the rocker up, or let it drive a second linkage."
        )
    if ratio >= (most := (540 + swing) / (180 - swing)):
        return (
            f"With a swing of {swing:g}° the time ratio must be less than {most:.4g}, and the "
            "transmission angle is poor long before that. Ask for a smaller ratio, or use a "
            "six-bar quick-return mechanism."
        )
    if longest * (sine := math.sin(math.radians(swing / 2))) <= 1:
        return (
            f"A swing of {swing:g}° needs a rocker more than {1 / max(sine, 1e-300):.4g} times as "
            f"long as the crank, and max_link_ratio is {longest:g}. Raise it, or ask for a larger "
            "swing."
        )
    return ""


def _best_linkage(swing: float, kappa: float, longest: float, ground: float) -> Linkage:
    """Return the linkage on one circle whose least transmission angle is largest."""
    from scipy.optimize import minimize_scalar

    sine = math.sin(math.radians(swing / 2))
    halves = math.radians(swing - kappa) / 2, math.radians(kappa) / 2  # of ground, and of rocker

    def linkage(coupler: float) -> Linkage:
        a1, a4 = (math.hypot(math.cos(h), coupler * math.sin(h)) / sine for h in halves)
        return Linkage(ground, ground / a1, ground * coupler / a1, ground * a4 / a1)

    # The coupler may grow until a link is too long, or the linkage reaches a change point.
    longest = min(longest, 1e4 / sine)  # no angle gains beyond this, and rounding would take over
    limits = [longest]
    limits += [
        math.sqrt((longest * sine) ** 2 - math.cos(h) ** 2) / abs(math.sin(h)) for h in halves if h
    ]
    if tangents := abs(math.tan(halves[0]) * math.tan(halves[1])):
        limits.append(1 / tangents)
    best = minimize_scalar(
        lambda power: -linkage(min(limits) ** power).min_transmission(0, 360),
        bounds=(0, 1),
        options={"xatol": 1e-9},
    )
    return linkage(min(limits) ** best.x)


def _design(linkage: Linkage, swing: float, kappa: float) -> Design:
    """Return the linkage set to go from the extended limit to the folded one, and back."""
    a1, a2, a3, a4 = (length / linkage.ground for length in linkage.lengths)
    cosine = (a1**2 + (a2 + a3) ** 2 - a4**2) / (2 * a1 * (a2 + a3))
    start = math.degrees(math.acos(min(1, max(-1, cosine))))
    positions = (0.0, 0.0), (180 + kappa, swing), (360.0, 0.0)
    return Design(linkage, start, linkage.output_angle(start), positions=positions)
