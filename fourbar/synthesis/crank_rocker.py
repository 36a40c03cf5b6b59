"""Crank-rockers with a given swing and time ratio: the best, or all that have a given link.

Between the rocker's limit positions the crank turns 180° + κ one way and 180° − κ back, so the
time ratio fixes κ. The crank's pivot sees the chord between the limits under that angle, and so
lies on one of two circles: we give κ a plus sign for the circle on the side of the rocker's
pivot, and a minus sign for the other. On each, one number is still free, the coupler's length.
With a crank of 1 and a swing of Δφ, the cosine rule gives the other two:

    (rocker sin Δφ/2)² = cos² κ/2       + (coupler sin κ/2)²
    (ground sin Δφ/2)² = cos² (Δφ − κ)/2 + (coupler sin (Δφ − κ)/2)²

The coupler runs from 1 to |cot κ/2 · cot (Δφ − κ)/2|. Both ends are change-point linkages, and the
least transmission angle has one peak between them. A time ratio of 1 needs no special case.

So each link's square is A + B·coupler². A limit on the link ratio, or a given ratio of one link to
the ground, is then linear in coupler², and a circle has at most one linkage with a given link.
"""

import math

import numpy as np

from fourbar._checks import Array, positive
from fourbar._hints import door
from fourbar.design import GOOD_LINK_RATIO, Design
from fourbar.errors import InputError
from fourbar.linkage import LINKS, Linkage, opposite_angle
from fourbar.solutions import Solutions

_NO_LIMIT = 1e100  # a link ratio whose square is still a float


@door
def crank_rocker_synthesis(
    swing: float,
    time_ratio: float,
    *,
    max_link_ratio: float | None = None,
    ground: float = 1,
    crank: float | None = None,
    coupler: float | None = None,
    rocker: float | None = None,
) -> Solutions:
    """Return the crank-rockers with this swing and time ratio.

    These leave one length free. Give a moving link to get every linkage that has it, or none to
    get those that transmit force best.

    Parameters
    ----------
    swing : float
        The angle between the rocker's two limit positions, in degrees.
    time_ratio : float
        The time of the slow stroke over that of the quick one, at a steady crank speed: 1 or more.
    max_link_ratio : float, optional
        With no moving link given: the most that the longest link may be, as a multiple of the
        crank. The default is 12.
    ground : float, default 1
        The length of the ground link, in any unit.
    crank, coupler, rocker : float, optional
        The length of one of them, in the unit of `ground`.

    Returns
    -------
    Solutions
        At most two designs, one on each circle of crank pivots. The one whose least
        transmission angle over a whole turn is larger comes first. Each starts at the extended
        limit position, and its travel is one turn of the crank. If there is none, `reason`
        says why.

    References
    ----------
    .. [1] Lesson 14 of this course, which derives the circles of crank pivots.

    Examples
    --------
    >>> import fourbar as fb
    >>> wiper = fb.crank_rocker_synthesis(80, 10 / 9, ground=120)[0]
    >>> [round(length, 1) for length in wiper.linkage.lengths]
    [120.0, 46.7, 116.2, 73.9]
    >>> round(wiper.min_transmission, 1)
    37.7
    >>> for design in fb.crank_rocker_synthesis(80, 10 / 9, ground=120, crank=60):
    ...     print([round(length, 3) for length in design.linkage.lengths])
    [120.0, 60.0, 103.197, 93.965]
    [120.0, 60.0, 91.34, 93.762]
    """
    swing, ratio = positive(swing, "swing"), positive(time_ratio, "time_ratio")
    ground = positive(ground, "ground")
    free = {"crank": crank, "coupler": coupler, "rocker": rocker, "max_link_ratio": max_link_ratio}
    given = {name: positive(value, name) for name, value in free.items() if value is not None}
    if len(given) > 1:
        raise InputError(
            "The swing, the time ratio and the ground leave one length free, so give only one of "
            f"{' and '.join(given)}. To sift the solutions, call their usable()."
        )
    longest = given.pop("max_link_ratio", _NO_LIMIT if given else GOOD_LINK_RATIO)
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
    # With κ = 0 the two circles are one line. Rounding must not make two of one given linkage.
    signed = [kappa, -kappa] if kappa > (1e-9 if given else 0) else [0.0]
    circles = [_Circle(swing, each, ground) for each in signed if abs(each - swing / 2) < 90]
    if given and circles:
        return _with_link(circles, *given.popitem())
    reason = (
        "This is so near the limit of what is possible that only a change-point linkage does it. "
        "Ask for a smaller time ratio, or allow a larger link ratio."
    )
    return _ranked([circle.design(circle.best(longest)) for circle in circles], reason)


def _why_impossible(swing: float, ratio: float, longest: float) -> str:
    """Return why no crank-rocker can do this, or nothing if one can."""
    if swing >= 180:
        return (
            f"A crank-rocker swings less than 180°, not {swing:g}°, because its rocker never "
            "crosses the ground line. Gear the rocker up, or let it drive a second linkage."
        )
    # The usable arcs of both circles are gone once κ − Δφ/2 reaches 90°.
    if ratio >= (most := (540 + swing) / (180 - swing)):
        return (
            f"With a swing of {swing:g}° the time ratio must be less than {most:.4g}, and the "
            "transmission angle is poor long before that. Ask for a smaller ratio, or use a "
            "six-bar quick-return mechanism."
        )
    # The rocker is shortest with coupler and crank equal, at 1 / sin(Δφ/2) cranks.
    if longest * (sine := math.sin(math.radians(swing / 2))) <= 1:
        return (
            f"A swing of {swing:g}° needs a rocker more than {1 / max(sine, 1e-300):.4g} times as "
            f"long as the crank, and max_link_ratio is {longest:g}. Raise it, or ask for a larger "
            "swing."
        )
    return ""


class _Circle:
    """The crank-rockers whose crank pivots lie on one circle.

    Each is named by its `coupler`, in lengths of its crank.
    """

    def __init__(self, swing: float, kappa: float, ground: float) -> None:
        self.swing, self.kappa, self.ground = swing, kappa, ground
        halves, sine = np.radians([swing - kappa, kappa]) / 2, math.sin(math.radians(swing / 2))
        (a1, a4), (b1, b4) = (np.cos(halves) / sine) ** 2, (np.sin(halves) / sine) ** 2
        # The squares of ground, crank, coupler and rocker are A + B·coupler².
        self.a, self.b = np.array([a1, 1, 0, a4]), np.array([b1, 0, 1, b4])
        # The far end is a change point. With κ = 0 there is none, and rounding sets an end.
        self.most = 1 / max(abs(np.tan(halves).prod()), 1e-4 * sine)

    def lengths(self, coupler: float) -> Array:
        in_cranks = np.sqrt(self.a + self.b * coupler**2)
        return in_cranks / in_cranks[0] * self.ground

    def best(self, longest: float) -> float:
        """Return the coupler that gives the best transmission angle within a link ratio."""
        from scipy.optimize import minimize_scalar

        # No link may pass the limit: A + B·coupler² ≤ longest², wherever B is not zero.
        grows, longest = self.b > 0, min(longest, _NO_LIMIT)
        most = min(self.most, *np.sqrt((longest**2 - self.a[grows]) / self.b[grows]))

        def loss(power: float) -> float:  # in the logarithm, as `most` may be in the thousands
            return -Linkage(*self.lengths(most**power)).min_transmission()

        return most ** minimize_scalar(loss, bounds=(0, 1), options={"xatol": 1e-9}).x

    def design(self, coupler: float) -> Design:
        """Return the linkage set to go from the extended limit to the folded one, and back."""
        linkage = Linkage(*self.lengths(coupler))
        start = opposite_angle(linkage.ground, linkage.crank + linkage.coupler, linkage.rocker)
        positions = (0.0, 0.0), (180 + self.kappa, self.swing), (360.0, 0.0)
        return Design(linkage, start, linkage.output_angle(start), positions=positions)


def _with_link(circles: list[_Circle], link: str, length: float) -> Solutions:
    """Return the crank-rocker on each circle that has this link, or the lengths that it may be."""
    n, designs, spans = LINKS.index(link), [], []
    for circle in circles:
        # Over the ground, a link changes steadily from one end of the circle's arc to the other.
        low, high = sorted(circle.lengths(end)[n] for end in (1, circle.most))
        # It stays the same for the crank if κ = Δφ, and for the rocker if κ = Δφ/2.
        steady = math.isclose(low, high)
        spans.append(f"exactly {low:.6g}" if steady else f"between {low:.6g} and {high:.6g}")
        if steady and math.isclose(length, low):
            reason = f"Infinitely many crank-rockers have this {link}. Give another link, or none."
            return Solutions(reason=reason, endless=True)
        if low < length < high:
            # A + B·coupler² = r²·(A₁ + B₁·coupler²), where r is the link over the ground.
            a, b = (of[n] - (length / circle.ground) ** 2 * of[0] for of in (circle.a, circle.b))
            designs.append(circle.design(math.sqrt(-a / b)))
    reason = (
        f"No crank-rocker with this swing and time ratio has a {link} of {length:g}. With a ground "
        f"of {circles[0].ground:g}, the {link} must be {', or '.join(spans)}. If the "
        f"ground may be any length, leave {link} out, and call design.scaled({link}={length:g})."
    )
    return _ranked(designs, reason)


def _ranked(designs: list[Design], reason: str) -> Solutions:
    """Return the designs, best transmission angle first, less any that is on a change point."""
    kept = [design for design in designs if design.linkage.grashof == "crank-rocker"]
    return Solutions(sorted(kept, key=lambda design: -design.min_transmission), reason, ranked=True)
