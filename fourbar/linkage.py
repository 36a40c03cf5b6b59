"""A four-bar linkage: its positions, transmission angle, limits of motion and Grashof class.

The crank turns about (0, 0) and the rocker about (ground, 0). The input angle θ and the output
angle φ run counter-clockwise from +x, in degrees. The "diagonal" is the line from the rocker
pivot to the crank pin: with the coupler and the rocker it makes the triangle that fixes φ.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array, Floats, array, number, positive
from fourbar._hints import door
from fourbar.errors import InputError
from fourbar.working import Working
from fourbar.working.position import position

LINKS = ("ground", "crank", "coupler", "rocker")
_ROUNDING = 1e-12  # two sums of lengths this close, as a part of the perimeter, are equal


class Lengths(NamedTuple):
    """The lengths a1 to a4."""

    ground: float
    crank: float
    coupler: float
    rocker: float


class Rates(NamedTuple):
    """Angular velocities in rad/s and accelerations in rad/s², counter-clockwise positive."""

    coupler_velocity: Floats
    rocker_velocity: Floats
    coupler_acceleration: Floats
    rocker_acceleration: Floats


class CouplerPoint(NamedTuple):
    """A point's position, velocity and acceleration, each with (x, y) along its last axis."""

    position: Array
    velocity: Array
    acceleration: Array


class InstantCentres(NamedTuple):
    """The two instant centres that are not pins, each with (x, y) along its last axis."""

    coupler_on_ground: Array
    crank_on_rocker: Array


def wrap(angle: Floats) -> Floats:
    """Return the same direction as an angle from −180° to 180°.

    Parameters
    ----------
    angle : float or ndarray
        In degrees.

    Returns
    -------
    float or ndarray
        In degrees, at least −180 and below 180.

    Examples
    --------
    >>> import fourbar as fb
    >>> fb.wrap(350)
    -10
    """
    return (angle + 180) % 360 - 180


def bearing(angle: Floats) -> Floats:
    """Return the same direction as an angle from 0° to 360°, with a hair below 0° kept at 0°."""
    return angle - 360 * ((angle + 1e-4) // 360)


def opposite_angle(a: Floats, b: Floats, c: Floats) -> Floats:
    """Return the angle between sides a and b of a triangle, by the cosine rule, in degrees.

    Sides that cannot close give the nearest that they come: 0° or 180°.
    """
    cosine = (a**2 + b**2 - c**2) / (2 * a * b)
    return np.degrees(np.arccos(np.minimum(1, np.maximum(-1, cosine))))


def diagonal(lengths: Sequence[Floats] | Array, input_angle: Floats) -> Floats:
    """Return the distance from the rocker pivot to the crank pin, for θ in degrees."""
    return np.sqrt(_diagonal_squared(lengths[0], lengths[1], np.radians(input_angle)))


def _diagonal_squared(a1: Floats, a2: Floats, theta: Floats) -> Floats:
    # The cosine rule, with 1 − cos θ written as 2 sin²(θ/2), which loses no digits near θ = 0.
    return (a1 - a2) ** 2 + 4 * a1 * a2 * np.sin(theta / 2) ** 2


def _triangle(lengths: Sequence[Floats] | Array, theta: Floats) -> tuple[Floats, Floats]:
    """Return the diagonal squared, and four times the triangle's area (NaN if it cannot close).

    Each angle of the triangle has 4·area for its sine and the cosine rule for its cosine, both
    times the same factor. Their arctangent stays exact near a dead centre, and an arccos does not.
    """
    a1, a2, a3, a4 = lengths
    squared = _diagonal_squared(a1, a2, theta)
    across = np.sqrt(squared)
    slack = np.minimum(a3 + a4 - across, across - abs(a3 - a4))
    heron = np.maximum(((a3 + a4) ** 2 - squared) * (squared - (a3 - a4) ** 2), 0)
    return squared, np.where(slack >= -_ROUNDING * (a1 + a2 + a3 + a4), np.sqrt(heron), np.nan)


@door
def rocker_angle(lengths: Sequence[Floats] | Array, input_angle: Floats, branch: Floats) -> Floats:
    """Return the output angle of many linkages at once. Nothing is checked, and all broadcast.

    Parameters
    ----------
    lengths : sequence of four array_like
        Ground, crank, coupler and rocker, in any one unit.
    input_angle : array_like
        The angle θ in degrees: a number or an array.
    branch : array_like
        +1 or −1, as in `Linkage`.

    Returns
    -------
    float or ndarray
        The angle φ in degrees, up to whole turns; NaN where the links cannot be joined.

    Examples
    --------
    >>> import fourbar as fb
    >>> import numpy as np
    >>> (fb.rocker_angle((4, 4, np.array([4.5, 4.6]), 3), 90, 1) % 360).round(1).tolist()
    [82.7, 80.8]
    """
    a1, a2, a3, a4 = lengths
    theta = np.radians(input_angle)
    squared, area = _triangle(lengths, theta)
    # The rocker points along the diagonal, but for the triangle's angle at the rocker pivot.
    along_diagonal = np.arctan2(a2 * np.sin(theta), a2 * np.cos(theta) - a1)
    return np.degrees(along_diagonal - branch * np.arctan2(area, squared + a4**2 - a3**2))


def turning_points(start: float | None, end: float | None) -> list[float]:
    """Return the input angles on a move, by default a full turn, at which the diagonal may peak.

    It is longest and shortest at the ends or with the crank along the ground. So the transmission
    angle is too, and no other position needs a look.
    """
    if start is None and end is None:
        return [0.0, 180.0]
    low, high = sorted((number(start, "start"), number(end, "end")))
    first = 180.0 * math.ceil(low / 180)
    return [low, high, *(flat for flat in (first, first + 180) if flat < high)]


def _without_jumps(directions: Floats) -> Floats:
    """Start each row between 0° and 360°, and take the whole turns out of its steps."""
    result = np.array(bearing(directions))
    if result.ndim == 0:
        return float(result)
    for index in np.ndindex(result.shape[:-1]):
        row = result[index]
        reached = ~np.isnan(row)
        row[reached] = np.unwrap(row[reached], period=360)
    return result


def _cross(one: Floats, other: Floats) -> Floats:
    return (one.conjugate() * other).imag


def _xy(points: Floats) -> Array:
    return np.stack([points.real, points.imag], axis=-1)


def _crossing(start: Floats, along: Floats, other: Floats, other_along: Floats) -> Array:
    """Return where two lines cross: inf if they are parallel, and NaN if they are one line."""
    unit = other_along / abs(other_along)
    # The first line starts `gap` from the second, and each `along` takes it `closing` nearer.
    gap, closing = _cross(other - start, unit), _cross(along, unit)
    parallel = abs(closing) < 1e-9 * abs(along)
    # Where the links lie in one line, a square root has left only half of the digits.
    same = np.hypot(gap, closing) < 1e-6 * abs(along)
    point = start + along * (gap / np.where(parallel, 1, closing))
    return _xy(np.select([same, parallel], [np.nan * 1j, complex(np.inf, np.inf)], point))


def _length(value: object, link: str) -> float:
    name = f"The {link}'s length"
    length = number(value, name)
    if length < 0:
        cure = {
            "ground": ", and add 180° to every input and output angle",
            "crank": ", and add 180° to every input angle",
            "rocker": ", and add 180° to every output angle",
        }
        raise InputError(
            f"{name} must be greater than zero, but it is {length:g}. In a book, a negative {link} "
            f"is one that is mounted half a turn round: give {link}={-length:g}"
            f"{cure.get(link, '')}."
        )
    return positive(length, name)


@dataclass(frozen=True)
class Linkage:
    """Four lengths, and which of the two ways they are put together.

    The crank turns about (0, 0) and the rocker about (ground, 0). Angles are in degrees,
    counter-clockwise from +x. Where the crank cannot reach, a method gives NaN.

    Parameters
    ----------
    ground, crank, coupler, rocker : float
        Positive lengths, in any one unit.
    branch : {1, -1}, default 1
        The sign of (crank pin → rocker pin) × (rocker pivot → rocker pin). With the crank above
        the ground line, +1 is a textbook's open linkage and −1 its crossed one.

    Examples
    --------
    >>> import fourbar as fb
    >>> linkage = fb.Linkage(120, 46.7, 116, 73.9)
    >>> linkage.output_angle([0, 90]).round(1).tolist()
    [76.0, 95.6]
    >>> linkage.grashof, round(linkage.swing, 2), round(linkage.time_ratio, 3)
    ('crank-rocker', 79.99, 1.11)
    >>> print(f"{linkage.rates(90, velocity=10).rocker_velocity:.2f} rad/s")
    6.21 rad/s
    """

    ground: float
    crank: float
    coupler: float
    rocker: float
    branch: int = 1

    def __post_init__(self) -> None:
        lengths = [_length(getattr(self, name), name) for name in LINKS]
        if isinstance(self.branch, str) or number(self.branch, "branch") not in (1, -1):
            raise InputError(
                f"branch must be 1 or -1, not {self.branch!r}. With the crank above the ground "
                "line (input angles from 0° to 180°), a book's open linkage is branch=1, and its "
                "crossed one is branch=-1. Below the line their looks swap, though some books "
                "keep the names. To find which is meant, compare the book's figure or output "
                "angle with fourbar.display.branches(linkage, input_angle), which draws both."
            )
        vars(self).update(zip(LINKS, lengths, strict=True), branch=int(self.branch))
        *rest, longest = sorted(lengths)
        if longest >= (others := sum(rest)):
            name = LINKS[lengths.index(longest)]
            raise InputError(
                f"These links can never be joined into a loop that moves: the {name} "
                f"({longest:g}) is at least as long as the other three together ({others:g}). "
                "Shorten it, or lengthen another."
            )

    @property
    def lengths(self) -> Lengths:
        """Ground, crank, coupler and rocker."""
        return Lengths(self.ground, self.crank, self.coupler, self.rocker)

    @property
    def coefficients(self) -> tuple[float, float, float]:
        """K1, K2 and K3 of Freudenstein's equation, K1 cos φ − K2 cos θ + K3 = cos(φ − θ)."""
        a1, a2, a3, a4 = self.lengths
        return a1 / a2, a1 / a4, (a1**2 + a2**2 - a3**2 + a4**2) / (2 * a2 * a4)

    @property
    def link_ratio(self) -> float:
        """The longest link over the shortest."""
        return max(self.lengths) / min(self.lengths)

    @property
    def grashof(self) -> str:
        """The Grashof class, such as "crank-rocker" (the input turns fully, the output rocks)."""
        shortest, p, q, longest = sorted(self.lengths)
        if self._equal(shortest + longest, p + q):
            return "change-point"
        if shortest + longest > p + q:
            return "triple-rocker"
        classes = ("double-crank", "crank-rocker", "double-rocker", "rocker-crank")
        return classes[self.lengths.index(shortest)]

    @door
    def output_angle(self, input_angle: ArrayLike) -> Floats:
        """Return the rocker's angle φ.

        Parameters
        ----------
        input_angle : array_like
            The angle θ in degrees: a number or an array.

        Returns
        -------
        float or ndarray
            Degrees. It starts between 0° and 360°, and has no 360° jumps along an array.
        """
        theta = array(input_angle, "input_angle")
        return _without_jumps(rocker_angle(self.lengths, theta, self.branch))

    @door
    def working(self, input_angle: float) -> Working:
        """Return the analysis of one position, step by step, as it is done by hand.

        Parameters
        ----------
        input_angle : float
            The angle θ in degrees.

        Returns
        -------
        Working
            The half-angle solution of Freudenstein's equation for `phi`, which is its `answer`;
            then the transmission angle `mu`, the coupler's angle `beta`, and a check that the loop
            closes. Where the crank cannot reach, it says why, and its answer is NaN.

        Examples
        --------
        >>> import fourbar as fb
        >>> working = fb.Linkage(4, 2, 4.5, 3).working(60)
        >>> round(working["t"], 4), round(working.answer, 2), round(working["mu"], 2)
        (0.6017, 62.07, 50.29)
        """
        if array(input_angle, "input_angle").ndim:
            raise InputError(
                "A working is for one position, so input_angle must be one number. "
                "For several, call working once for each, or use output_angle."
            )
        theta = number(input_angle, "input_angle")
        found = float(self.output_angle(theta))
        return position(self.lengths, theta, self.branch, found, self.input_limits)

    @door
    def coupler_angle(self, input_angle: ArrayLike) -> Floats:
        """Return the direction from the crank pin to the rocker pin.

        Parameters
        ----------
        input_angle : array_like
            The angle θ in degrees: a number or an array.

        Returns
        -------
        float or ndarray
            Degrees from +x, starting between 0° and 360°, with no 360° jumps.
        """
        joints = self.joints(input_angle)
        along = joints[..., 2, :] - joints[..., 1, :]
        return _without_jumps(np.degrees(np.arctan2(along[..., 1], along[..., 0])))

    @door
    def joints(self, input_angle: ArrayLike) -> Array:
        """Return where the four joints are.

        Parameters
        ----------
        input_angle : array_like
            The angle θ in degrees: a number or an array.

        Returns
        -------
        ndarray, shape (..., 4, 2)
            The (x, y) of crank pivot, crank pin, rocker pin and rocker pivot.
        """
        given = array(input_angle, "input_angle")
        theta, phi = np.radians(given), np.radians(self.output_angle(given))
        crank_pin = self.crank * np.exp(1j * theta)
        rocker_pin = self.ground + self.rocker * np.exp(1j * phi)
        return _xy(np.stack(np.broadcast_arrays(0, crank_pin, rocker_pin, self.ground), axis=-1))

    @door
    def transmission_angle(self, input_angle: ArrayLike) -> Floats:
        """Return the angle μ between coupler and rocker.

        Parameters
        ----------
        input_angle : array_like
            The angle θ in degrees: a number or an array.

        Returns
        -------
        float or ndarray
            Degrees, folded into 0° to 90°. `transmission_range` does not fold it.
        """
        squared, area = _triangle(self.lengths, np.radians(array(input_angle, "input_angle")))
        return np.degrees(np.arctan2(area, abs(self.coupler**2 + self.rocker**2 - squared)))

    @door
    def velocity_ratio(self, input_angle: ArrayLike) -> Floats:
        """Return dφ/dθ.

        Parameters
        ----------
        input_angle : array_like
            The angle θ in degrees: a number or an array.

        Returns
        -------
        float or ndarray
            The rocker's angular velocity over the crank's. It is unbounded at a dead centre.
        """
        k1, k2, _ = self.coefficients
        given = array(input_angle, "input_angle")
        theta, phi = np.radians(given), np.radians(self.output_angle(given))
        # Freudenstein's equation, differentiated by θ and solved for dφ/dθ.
        between = np.sin(phi - theta)
        with np.errstate(divide="ignore", invalid="ignore"):
            return (k2 * np.sin(theta) - between) / (k1 * np.sin(phi) - between)

    @door
    def mechanical_advantage(self, input_angle: ArrayLike) -> Floats:
        """Return the torque on the rocker over that on the crank, with no friction.

        Parameters
        ----------
        input_angle : array_like
            The angle θ in degrees: a number or an array.

        Returns
        -------
        float or ndarray
            The size of dθ/dφ. For forces, multiply by the input's arm over the output's.
        """
        with np.errstate(divide="ignore"):
            return 1 / abs(self.velocity_ratio(input_angle))

    @door
    def rates(
        self,
        input_angle: ArrayLike,
        velocity: float | None = None,
        acceleration: float = 0,
        *,
        rpm: float | None = None,
    ) -> Rates:
        """Return the angular velocities and accelerations of coupler and rocker.

        Parameters
        ----------
        input_angle : array_like
            The angle θ in degrees: a number or an array.
        velocity : float, optional
            The crank's, in rad/s, counter-clockwise positive. It is 1 if no speed is given.
        acceleration : float, default 0
            The crank's, in rad/s².
        rpm : float, optional
            The crank's speed in turns a minute, in place of `velocity`; negative for clockwise.

        Returns
        -------
        Rates
            `coupler_velocity` and `rocker_velocity` in rad/s, then `coupler_acceleration` and
            `rocker_acceleration` in rad/s².
        """
        if rpm is not None:
            if velocity is not None:
                raise InputError("Give the crank's speed once: as velocity in rad/s, or as rpm.")
            velocity = number(rpm, "rpm") * math.pi / 30
        w2 = 1.0 if velocity is None else number(velocity, "velocity")
        alpha2 = number(acceleration, "acceleration")
        o, a, b, q = self._complex_joints(input_angle)
        crank, coupler, rocker = a - o, b - a, b - q

        # The loop is crank + coupler − rocker = ground. Differentiated once or twice it reads
        # known + x·coupler − y·rocker = 0, which is two real equations for the rates x and y.
        def solve(known: Floats) -> tuple[Floats, Floats]:
            between = _cross(coupler, rocker)
            return _cross(rocker, known) / between, _cross(coupler, known) / between

        with np.errstate(divide="ignore", invalid="ignore"):
            w3, w4 = solve(w2 * crank)
            inwards = w2**2 * crank + w3**2 * coupler - w4**2 * rocker
            return Rates(w3, w4, *solve(alpha2 * crank + 1j * inwards))

    @door
    def coupler_point(
        self,
        input_angle: ArrayLike,
        distance: float,
        angle: float,
        velocity: float = 1,
        acceleration: float = 0,
    ) -> CouplerPoint:
        """Return the motion of a point that is fixed to the coupler.

        Parameters
        ----------
        input_angle : array_like
            The angle θ in degrees: a number, or an array for the point's curve.
        distance : float
            From the crank pin to the point: zero or more, in the unit of the links.
        angle : float
            At the crank pin, from the coupler to the point, in degrees counter-clockwise.
        velocity, acceleration : float, default 1 and 0
            The crank's, in rad/s and rad/s², counter-clockwise positive.

        Returns
        -------
        CouplerPoint
            `position`, `velocity` and `acceleration`, each of shape (..., 2) for (x, y). The last
            two are unbounded at a dead centre.

        Examples
        --------
        >>> import fourbar as fb
        >>> point = fb.Linkage(3, 10, 6, 8).coupler_point(90, distance=10, angle=80, velocity=-15)
        >>> point.velocity.round(2).tolist()
        [215.35, -43.39]
        """
        reach, offset = number(distance, "distance"), number(angle, "angle")
        if reach < 0:
            raise InputError(
                f"distance must be zero or more, but it is {reach:g}. For a point on the other "
                f"side of the crank pin, give distance={-reach:g} and add 180° to angle."
            )
        w2, alpha2 = number(velocity, "velocity"), number(acceleration, "acceleration")
        w3, _, alpha3, _ = self.rates(input_angle, w2, alpha2)
        _, a, b, _ = self._complex_joints(input_angle)
        arm = (b - a) * (reach / self.coupler * np.exp(1j * math.radians(offset)))
        # A turning vector's first derivative is iω times itself, and its second iα − ω² times.
        with np.errstate(invalid="ignore"):
            first = 1j * (w2 * a + w3 * arm)
            second = (1j * alpha2 - w2**2) * a + (1j * alpha3 - w3**2) * arm
        return CouplerPoint(_xy(a + arm), _xy(first), _xy(second))

    @door
    def instant_centres(self, input_angle: ArrayLike) -> InstantCentres:
        """Return the two instant centres that are not pins.

        Parameters
        ----------
        input_angle : array_like
            The angle θ in degrees: a number or an array.

        Returns
        -------
        InstantCentres
            `coupler_on_ground`, where the lines of crank and rocker cross, then `crank_on_rocker`,
            where those of coupler and ground do. Each has shape (..., 2) for (x, y). Parallel
            lines give (inf, inf). At a change point the lines are one, and give NaN.

        Examples
        --------
        >>> import fourbar as fb
        >>> coupler, relative = fb.Linkage(4, 2, 4.5, 3).instant_centres(90)
        >>> round(float(coupler[1]), 2), round(float(relative[0]), 2)
        (-30.25, -9.02)
        """
        o, a, b, q = self._complex_joints(input_angle)
        with np.errstate(invalid="ignore"):
            return InstantCentres(_crossing(o, a - o, q, b - q), _crossing(o, q - o, a, b - a))

    @door
    def min_transmission(self, start: float | None = None, end: float | None = None) -> float:
        """Return the worst transmission angle over a move of the crank.

        Parameters
        ----------
        start, end : float, optional
            The angle θ at each end of the move, in degrees. By default, all that the crank reaches.

        Returns
        -------
        float
            Degrees, folded into 0° to 90°; 0 if the linkage locks on the way.
        """
        return float(np.nan_to_num(self.transmission_angle(turning_points(start, end))).min())

    @door
    def transmission_range(
        self, start: float | None = None, end: float | None = None
    ) -> tuple[float, float]:
        """Return the least and the greatest angle between coupler and rocker.

        Parameters
        ----------
        start, end : float, optional
            The angle θ at each end of a move, in degrees. By default, all that the crank reaches.

        Returns
        -------
        (float, float)
            Degrees, from 0° to 180°, as textbooks give them. A dead centre on the way gives 0° or
            180°, and a move that is all out of reach gives NaN.

        Examples
        --------
        >>> import fourbar as fb
        >>> [round(mu, 2) for mu in fb.Linkage(4, 1, 3, 3).transmission_range()]
        [60.0, 112.89]
        """
        squared, area = _triangle(self.lengths, np.radians(turning_points(start, end)))
        # Out of reach the triangle is taken as flat, as it was at the dead centre on the way there.
        mu = np.degrees(np.arctan2(np.nan_to_num(area), self.coupler**2 + self.rocker**2 - squared))
        if np.isnan(area).all() and np.ptp(mu) == 0:
            return math.nan, math.nan
        return float(mu.min()), float(mu.max())

    @property
    def input_limits(self) -> tuple[tuple[float, float], ...]:
        """The arcs of θ that the crank can travel, each (from, to). A full turn is (0, 360)."""
        a1, a2, a3, a4 = self.lengths
        low, high = (self._input_for(across) for across in (abs(a3 - a4), a3 + a4))
        if low == 0:
            return ((0.0, 360.0),) if high == 180 else ((-high, high),)
        return ((low, 360 - low),) if high == 180 else ((low, high), (360 - high, 360 - low))

    @property
    def change_points(self) -> tuple[float, ...]:
        """The values of θ at which all four links lie in one line, and the branches cross."""
        a1, a2, a3, a4 = self.lengths
        cases = ((0.0, abs(a1 - a2), abs(a3 - a4)), (180.0, a1 + a2, a3 + a4))
        return tuple(theta for theta, across, reach in cases if self._equal(across, reach))

    @property
    def dead_centres(self) -> tuple[float, ...]:
        """The values of θ, from 0° to 360°, at which coupler and rocker lie in one line."""
        ends = [end % 360 for arc in self.input_limits if arc != (0, 360) for end in arc]
        return tuple(sorted({*ends, *self.change_points}))

    @property
    def limit_positions(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """(θ, φ) at each end of a crank-rocker's swing: crank and coupler in line, then folded."""
        if self.grashof != "crank-rocker":
            raise InputError(
                "Only a crank-rocker has two limit positions, a swing and a time ratio, and this "
                f"linkage is a {self.grashof}. Its input_limits say how far the crank can turn."
            )
        a1, a2, a3, a4 = self.lengths

        def limit(reach: float, folded: bool) -> tuple[float, float]:
            theta = float(bearing(self.branch * opposite_angle(a1, reach, a4) + 180 * folded))
            return theta, self.output_angle(theta)

        return limit(a3 + a2, folded=False), limit(a3 - a2, folded=True)

    @property
    def swing(self) -> float:
        """The angle through which a crank-rocker's rocker swings, in degrees."""
        (_, stretched), (_, folded) = self.limit_positions
        return float(abs(folded - stretched))

    @property
    def time_ratio(self) -> float:
        """The time of a crank-rocker's slow stroke over that of its quick one; 1 or more."""
        (stretched, _), (folded, _) = self.limit_positions
        stroke = (folded - stretched) % 360
        return max(stroke, 360 - stroke) / min(stroke, 360 - stroke)

    def _complex_joints(self, input_angle: ArrayLike) -> Array:
        """Return O, A, B and Q as complex numbers, along the first axis."""
        return np.moveaxis(self.joints(input_angle) @ [1, 1j], -1, 0)

    def _equal(self, one: float, other: float) -> bool:
        return abs(one - other) <= _ROUNDING * (
            self.ground + self.crank + self.coupler + self.rocker
        )

    def _input_for(self, across: float) -> float:
        """Return the θ from 0° to 180° that brings the diagonal nearest to this length."""
        a1, a2 = self.ground, self.crank
        if self._equal(across, abs(a1 - a2)):
            return 0.0
        if self._equal(across, a1 + a2):
            return 180.0
        return float(opposite_angle(a1, a2, across))
