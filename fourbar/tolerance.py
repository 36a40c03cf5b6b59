"""What tolerances do to the output angle, and the structural error that they are added to.

Only movement along the coupler can stretch it. With γ the direction from crank pin to rocker
pin, small errors in the five dimensions therefore obey the link-error equation

    a4 sin(γ − φ) dφ = −cos γ da1 + cos(γ − θ) da2 + da3 − cos(γ − φ) da4 + a2 sin(γ − θ) dθ

in which |sin(γ − φ)| is the sine of the transmission angle. Play lets a pin sit off the
centre of its hole by the radial clearance c, in any direction. Along the coupler that does what
da3 = ±c does, at each of the four pins alike.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array, Floats, array, number, whole
from fourbar._functions import curve
from fourbar._hints import door
from fourbar._text import printable
from fourbar.design import Design, task_of
from fourbar.errors import InputError
from fourbar.linkage import LINKS, Linkage, rocker_angle, turning_points, wrap

Stack = Literal["worst_case", "rss"]
Tolerance = ArrayLike | Mapping[str, float]

SOURCES = (*LINKS, "input")  # the order of the last axis of sensitivities and contributions
_DEAD = 1e-4  # degrees; rounding cannot tell a smaller transmission angle from zero
_NEAR = 0.4  # tolerances that take this part of the way to a dead centre bend the line by 10%
_MOST_ERRORS = 20_000_000  # builds × input angles, which is 160 MB


class StructuralError(NamedTuple):
    """Generated minus wanted output at `x`: in degrees, in y, and in percent of the range."""

    x: Floats
    degrees: Floats
    y: Floats
    percent: Floats


@dataclass(frozen=True, eq=False, repr=False)
class MechanicalError:
    """The linear estimate, in degrees: inf at a dead centre, and NaN out of reach."""

    input_angle: Floats
    #: Degrees of output for one unit of each length, and for one degree of input.
    sensitivities: Array
    #: Each sensitivity times its tolerance.
    contributions: Array
    #: Where and why the estimate cannot be trusted. Empty if it can.
    remarks: tuple[str, ...]
    #: The most that the play in each pin adds. The last axis is O, A, B, Q.
    play: Array = field(default_factory=lambda: np.zeros(4))

    @property
    def worst_case(self) -> Floats:
        """The error when every dimension and every pin is at the limit that hurts."""
        return abs(self.contributions).sum(axis=-1) + self.play.sum(axis=-1)

    @property
    def rss(self) -> Floats:
        """The root sum square of the contributions and the play."""
        return np.sqrt((self.contributions**2).sum(axis=-1) + (self.play**2).sum(axis=-1))

    def __repr__(self) -> str:
        worst, rss = np.ravel(self.worst_case), np.ravel(self.rss)
        if not np.isfinite(worst).all():
            return "\n".join(self.remarks)
        most = f", at most, over {worst.size} positions" * (worst.size > 1)
        figures = f"worst case {worst.max():.3g}°, root sum square {rss.max():.3g}°"
        return "\n".join([f"Mechanical error{most}: {figures}.", *self.remarks])


@dataclass(frozen=True, eq=False, repr=False)
class Builds:
    """A simulated batch of linkages, with a row in each array for each build."""

    input_angle: Floats
    lengths: Array
    #: Its output angle minus the perfect linkage's, in degrees; all NaN if the build failed.
    errors: Array

    @property
    def assembled(self) -> Floats:
        """Whether each build could be joined wherever it had to be."""
        return ~np.isnan(self.errors.reshape(len(self.errors), -1)[:, 0])

    @property
    def failures(self) -> int:
        """How many builds could not."""
        return int(np.sum(~self.assembled))

    def __repr__(self) -> str:
        count = f"{len(self.errors)} builds, of which {self.failures} fail to assemble."
        if not self.assembled.any():
            return count
        return f"{count} The largest mechanical error is {np.nanmax(abs(self.errors)):.3g}°."


def structural_error(design: Design, x: ArrayLike | None = None) -> StructuralError:
    """Return the error of the perfectly made linkage, in three units.

    Parameters
    ----------
    design : Design
        One made from a task.
    x : float or array, optional
        Where to take it. The default is 201 values across the task, at the positions that
        `mechanical_error` and `monte_carlo` use, so that their results can be added to it.

    Returns
    -------
    StructuralError
        `x`, and generated minus wanted output in `degrees`, in `y` and in `percent` of the range.

    Examples
    --------
    >>> import fourbar as fb
    >>> task = fb.Task("sqrt(x)", (1, 4), input_range=90, output_range=60)
    >>> design = fb.precision_synthesis(task, 3, input_start=40, output_start=120)[0]
    >>> [round(float(value), 4) for value in fb.structural_error(design, 4)]
    [4.0, 0.2655, 0.0044, 0.4425]
    """
    task = task_of(design)
    at = task.grid() if x is None else task.inside(x)[()]
    error = design.error(at)
    in_y = error / task.output_scale
    return StructuralError(at, error, in_y, 100 * error / abs(task.output_range))


@door
def mechanical_error(
    linkage: Linkage | Design,
    input_angle: ArrayLike | None = None,
    tolerance: Tolerance = 0.001,
    *,
    input_tolerance: float = 0,
    clearance: ArrayLike = 0,
) -> MechanicalError:
    """Return the linear estimate of what tolerances and play do to the output angle.

    Parameters
    ----------
    linkage : Linkage or Design
        The linkage as drawn.
    input_angle : float or array, optional
        Degrees. For a design, the default is 201 angles across its travel.
    tolerance : float, list or dict, default 0.001
        ± in the unit of the lengths: one for all, four (ground, crank, coupler, rocker), or a
        dict by link name, in which a link left out is exact.
    input_tolerance : float, default 0
        ± degrees on the crank's setting.
    clearance : float or list, default 0
        The radius of a hole less that of its pin, in the unit of the lengths: one for all, or
        four (O, A, B, Q).

    Returns
    -------
    MechanicalError
        `worst_case` and `rss` in degrees, in the shape of `input_angle`; the `sensitivities`,
        `contributions` and `play` behind them; and `remarks` where they cannot be trusted.

    References
    ----------
    .. [1] K.-L. Hsu, "Function Generation", lecture slides, National Taiwan University, undated:
           "Analysis of Mechanical Errors in Linkages", for the lengths.

    Examples
    --------
    >>> import fourbar as fb
    >>> linkage = fb.Linkage(1, 3.23, 0.84, 3.48)
    >>> fb.mechanical_error(linkage, 53, tolerance=0.001)
    Mechanical error: worst case 0.139°, root sum square 0.0699°.
    >>> fb.mechanical_error(linkage, 53, tolerance=0.001, clearance=0.0005)
    Mechanical error: worst case 0.216°, root sum square 0.0796°.
    """
    nominal, theta, branch = _positions(linkage, input_angle)
    limits, clearances = _limits(nominal, tolerance, input_tolerance, clearance)
    a1, a2, a3, a4 = nominal.lengths
    t, phi = np.radians(theta), np.radians(rocker_angle(nominal.lengths, theta, branch))
    gamma = np.angle(a1 + a4 * np.exp(1j * phi) - a2 * np.exp(1j * t))
    # The right side of the link-error equation, term by term; `lever` is the factor on its left.
    of_lengths = [-np.cos(gamma), np.cos(gamma - t), np.ones_like(t), -np.cos(gamma - phi)]
    stretch = np.stack([*np.degrees(of_lengths), a2 * np.sin(gamma - t)], axis=-1)
    dead = np.asarray(nominal.transmission_angle(theta) < _DEAD)
    # At a dead centre the lever is zero. It is set aside, so that an exact link adds 0 and not NaN.
    lever = np.where(dead, 1, a4 * np.sin(gamma - phi))
    slopes = stretch / lever[..., None]
    sensitivities = np.where(dead[..., None], np.inf, slopes)
    contributions = np.where(dead[..., None] & (limits > 0), np.inf, slopes * limits)
    as_coupler = abs(slopes[..., 2:3])
    play = np.where(dead[..., None] & (clearances > 0), np.inf, as_coupler * clearances)

    remarks = []
    if (apart := np.isnan(phi)).any():
        remarks.append(f"At θ = {theta[apart][0]:z.1f}° the links cannot be joined at all.")
    near = _near_dead_centre(nominal, t, limits, clearances.sum()) & ~apart
    where, word = (dead, "at") if dead.any() else (near, "within reach of")
    if where.any():
        remarks.append(
            f"The linear estimate fails at θ = {theta[where][0]:z.1f}°, where the linkage is "
            f"{word} a dead centre. Use monte_carlo, or keep the travel further from it."
        )
    said = tuple(map(printable, remarks))
    return MechanicalError(theta[()], sensitivities, contributions, said, play)


def built_error(
    design: Design, tolerance: Tolerance, *, clearance: ArrayLike = 0, stack: Stack = "worst_case"
) -> float:
    """Return the largest, over the travel, of |structural error| plus mechanical error.

    Parameters
    ----------
    design : Design
        One made from a task, at the size at which it is to be built.
    tolerance : float, list or dict
        ± on each length, as for `mechanical_error`.
    clearance : float or list, default 0
        The radial play in each pin, as for `mechanical_error`.
    stack : {"worst_case", "rss"}, default "worst_case"
        How the parts of the mechanical error add up: all at their worst, or as a root sum square.

    Returns
    -------
    float
        The error once built, in degrees; inf if the travel meets a dead centre.

    References
    ----------
    .. [1] Lesson 11 of this course, which adds the mechanical error to the structural.

    Examples
    --------
    >>> import fourbar as fb
    >>> task = fb.Task("log10(x)", (1, 2), input_range=60, output_range=60)
    >>> design = fb.precision_synthesis(task, 5)[0].scaled(longest=150)
    >>> round(design.max_error, 3), round(fb.built_error(design, 0.1), 3)
    (0.012, 0.191)
    """
    task, stack = task_of(design), checked_stack(stack)
    _limits(design.linkage, tolerance, 0, clearance)
    if design.min_transmission < _DEAD:
        return np.inf

    def total(x: Array) -> Array:
        theta = design.input_start + task.input_turn(x)
        estimate = mechanical_error(design, theta, tolerance, clearance=clearance)
        return abs(design.error(x)) + getattr(estimate, stack)

    return float(total(curve.peaks(total, *task.x_range, zooms=3)).max())


@door
def monte_carlo(
    linkage: Linkage | Design,
    input_angle: ArrayLike | None = None,
    tolerance: Tolerance = 0.001,
    *,
    input_tolerance: float = 0,
    clearance: ArrayLike = 0,
    builds: int = 10_000,
    distribution: Literal["uniform", "normal"] = "uniform",
    seed: int = 0,
) -> Builds:
    """Make many linkages with random errors, and move each one exactly.

    Parameters
    ----------
    linkage : Linkage or Design
        The linkage as drawn.
    input_angle : float or array, optional
        Degrees. For a design, the default is 201 angles across its travel.
    tolerance : float, list or dict, default 0.001
        ± in the unit of the lengths: one for all, four (ground, crank, coupler, rocker), or a
        dict by link name, in which a link left out is exact.
    input_tolerance : float, default 0
        ± degrees on the crank's setting.
    clearance : float or list, default 0
        The radius of a hole less that of its pin, in the unit of the lengths: one for all, or
        four (O, A, B, Q). In each build, every pin rests against its hole in a random direction.
    builds : int, default 10000
        How many to make.
    distribution : {"uniform", "normal"}, default "uniform"
        Errors lie evenly within the tolerance, or have it as three standard deviations.
    seed : int, default 0
        The same seed gives the same batch.

    Returns
    -------
    Builds
        `lengths` and `errors` (degrees), a row for each build; `assembled` and `failures`. A build
        fails if it cannot be joined at one of the angles, or anywhere on a design's travel.

    References
    ----------
    .. [1] Lesson 11 of this course, which tests the linear estimate against such a batch.

    Examples
    --------
    >>> import fourbar as fb
    >>> fb.monte_carlo(fb.Linkage(40, 40, 45, 30), 138.5, tolerance=0.1)
    10000 builds, of which 475 fail to assemble. The largest mechanical error is 4.94°.
    """
    nominal, theta, branch = _positions(linkage, input_angle)
    limits, clearances = _limits(nominal, tolerance, input_tolerance, clearance)
    count = whole(builds, "builds", most=max(_MOST_ERRORS // max(theta.size, 10), 1))
    rng = np.random.default_rng(whole(seed, "seed", 0, 2**53))
    if distribution == "uniform":
        slips = limits * rng.uniform(-1, 1, (count, 5))
    elif distribution == "normal":
        slips = limits * rng.normal(0, 1 / 3, (count, 5))
    else:
        raise InputError(f'distribution must be "uniform" or "normal", not {distribution!r:.60}.')
    lengths = nominal.lengths + slips[:, :4]
    # Each pin's offset is one more short vector in the loop, so together they just move Q.
    offsets = clearances * np.exp(2j * np.pi * rng.random((count, 4)))
    ground = lengths[:, 0] + offsets.sum(axis=1)
    made, tilt = abs(np.column_stack([ground, lengths[:, 1:]])), np.angle(ground, deg=True)

    inputs, sides = theta.ravel(), np.broadcast_to(branch, theta.shape).ravel()
    perfect = rocker_angle(nominal.lengths, inputs, sides)
    if np.isnan(perfect).any():
        raise InputError(
            f"Even the perfect linkage cannot be joined at θ = {inputs[np.isnan(perfect)][0]:z.1f}°"
            ", so there is nothing to compare with. Choose angles within its input_limits."
        )
    errors = np.empty((count, theta.size))
    rows = max(50_000 // theta.size, 1)  # a batch at a time keeps the working arrays small
    for batch in (slice(first, first + rows) for first in range(0, count, rows)):
        # Q has moved, so angles are taken from the tilted ground line, and then turned back.
        from_ground = inputs + slips[batch, 4:] - tilt[batch, None]
        phi = rocker_angle(made[batch].T[..., None], from_ground, sides) + tilt[batch, None]
        errors[batch] = wrap(phi - perfect)
    failed = np.isnan(errors).any(axis=1) | (lengths <= 0).any(axis=1)
    if isinstance(linkage, Design) and input_angle is None:
        # The diagonal may peak between two samples, with the crank along the ground.
        for flat in turning_points(*linkage.travel)[2:]:
            failed |= np.isnan(rocker_angle(made.T, flat, 1))
    errors[failed] = np.nan
    return Builds(theta[()], lengths, errors.reshape(count, *theta.shape))


def _positions(
    subject: Linkage | Design, input_angle: ArrayLike | None
) -> tuple[Linkage, Array, Floats]:
    """Return the linkage, the input angles, and the branch at each."""
    if not isinstance(subject, Linkage | Design):
        raise InputError(
            "The first argument must be a Linkage, or one design such as solutions[0], "
            f"not a {type(subject).__name__}."
        )
    if input_angle is None and isinstance(subject, Design):
        input_angle = np.linspace(*subject.travel, 201)
    if input_angle is None or (theta := array(input_angle, "input_angle")).size == 0:
        raise InputError("Give input_angle in degrees: one angle, or a list of them.")
    if isinstance(subject, Design):
        return subject.linkage, theta, subject.branch_at(theta)
    return subject, theta, subject.branch


def checked_stack(stack: Stack) -> Stack:
    """Return the name of a way to add tolerances up, after checking that it is one."""
    if not isinstance(stack, str) or stack not in ("worst_case", "rss"):
        raise InputError(f'stack must be "worst_case" or "rss", not {stack!r:.60}.')
    return stack


def checked_tolerances(tolerance: Tolerance, clearance: ArrayLike) -> tuple[Array, Array]:
    """Return the tolerance of each of the four links, and the clearance of each of the pins."""
    if isinstance(tolerance, Mapping):
        if unknown := [name for name in tolerance if name not in LINKS]:
            raise InputError(f"{unknown[0]!r:.60} is not a link. Use {', '.join(LINKS)}.")
        tolerance = [tolerance.get(link, 0) for link in LINKS]
    links, pins = array(tolerance, "tolerance"), array(clearance, "clearance")
    if links.shape not in ((), (4,)):
        raise InputError(
            f"tolerance must be one number, or four: {', '.join(LINKS)}. "
            "The input angle's is input_tolerance, in mechanical_error and monte_carlo."
        )
    if pins.shape not in ((), (4,)):
        raise InputError("clearance must be one number, or four: for the pins O, A, B and Q.")
    if (links < 0).any():
        raise InputError("A tolerance cannot be negative. For ±0.1, write 0.1.")
    if (pins < 0).any():
        raise InputError("clearance is the hole's radius less the pin's, and cannot be negative.")
    return np.broadcast_to(links, 4), np.broadcast_to(pins, 4)


def _limits(
    linkage: Linkage, tolerance: Tolerance, input_tolerance: float, clearance: ArrayLike
) -> tuple[Array, Array]:
    """Return the five tolerances, in the order of SOURCES, and the four clearances."""
    links, pins = checked_tolerances(tolerance, clearance)
    limits = np.append(links, number(input_tolerance, "input_tolerance"))
    for link, length, limit in zip(LINKS, linkage.lengths, links, strict=True):
        for name, value in (("tolerance", limit), ("clearance", pins.max())):
            if value >= length:
                raise InputError(
                    f"The {name} ({value:g}) is no smaller than the {link} itself ({length:g}). "
                    "Give it in the same unit as the lengths."
                )
    if not 0 <= limits[4] <= 180:
        raise InputError("input_tolerance is negative, or over half a turn. For ±0.1°, write 0.1.")
    return limits, pins


def _near_dead_centre(linkage: Linkage, theta: Array, limits: Array, play: float) -> Floats:
    """Return where the tolerances can take the diagonal much of the way to either of its limits."""
    a1, a2, a3, a4 = linkage.lengths
    diagonal = a2 * np.exp(1j * theta) - a1
    slack = np.minimum(a3 + a4 - abs(diagonal), abs(diagonal) - abs(a3 - a4))
    # Each dimension moves the diagonal, or its limit, by its own component along the diagonal.
    way = np.angle(diagonal)
    turn = np.radians(a2 * np.sin(way - theta))
    shifts: list[Floats] = [np.cos(way), np.cos(way - theta), 1, 1, turn]
    reach = sum(abs(shift) * limit for shift, limit in zip(shifts, limits, strict=True))
    return reach + play > _NEAR * slack
