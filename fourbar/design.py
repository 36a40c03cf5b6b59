"""A linkage set to a task: its structural error, found by moving it, and its defects."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array, Floats, array, number, positive
from fourbar._functions import curve
from fourbar._hints import door
from fourbar._text import printable
from fourbar.errors import InputError
from fourbar.linkage import Lengths, Linkage, bearing, rocker_angle, turning_points, wrap
from fourbar.task import Task

if TYPE_CHECKING:
    from fourbar.working import Working

GOOD_TRANSMISSION = 25.0  # degrees; below this a design gets a remark
GOOD_LINK_RATIO = 12.0
# Below this many degrees, less than a tenth of the coupler's force turns the rocker (sin 5° is
# 0.087). That is about what the friction of a plain pin takes.
_JAMMING = 5.0
_IN_LINE = 1e-7  # the sine of a transmission angle that rounding cannot tell from zero

_Item = TypeVar("_Item")


class Verdict(StrEnum):
    """A design in one word. Any but `DEFECT` can travel its whole range, on paper."""

    SOUND = "sound"
    MAY_JAM = "may jam"
    JAMS = "jams"
    DEFECT = "defect"


def side(lengths: Lengths, input_angle: float, output_angle: float) -> int:
    """Return the branch that a pair of angles is on or nearer to; 0 where the two meet."""
    a1, a2, a3, a4 = lengths
    theta, phi = math.radians(input_angle), math.radians(output_angle)
    # (crank pin → rocker pin) × (rocker pivot → rocker pin), over the two lengths.
    sine = (a1 * math.sin(phi) - a2 * math.sin(phi - theta)) / a3
    return 0 if abs(sine) < _IN_LINE else 1 if sine > 0 else -1


def _change_points_between(linkage: Linkage, start: float, end: float) -> list[float]:
    """Return the input angles of the change points that the crank passes on this move."""
    low, high = sorted((start, end))
    return [
        theta
        for point in linkage.change_points
        for turn in range(math.floor(low / 360), math.ceil(high / 360) + 1)
        if low + 1e-9 < (theta := point + 360 * turn) < high - 1e-9
    ]


@door
@dataclass(frozen=True, repr=False)
class Design:
    """A linkage, where its two dials start, and what it is meant to do.

    A method of synthesis makes one; make your own to judge any linkage. Errors are taken over the
    whole interval of `task` or, with no task, at `positions`, when they are first asked for.

    Parameters
    ----------
    linkage : Linkage
        As it is built, with positive lengths.
    input_start, output_start : float
        The angles of crank and rocker at the first x, in degrees.
    task : Task, optional
        What it is to generate.
    positions : tuple of (float, float), optional
        The (input turn, output turn) pairs that it was fitted to, in degrees from the starts.
    points : tuple of float, optional
        The x of each precision point or design point.
    flipped : (bool, bool), default (False, False)
        Whether the equation gave the crank, and the rocker, a negative length.
    fixed : tuple of str, optional
        Which of "input_start", "output_start" and "start_offset" the designer chose.
    notes : tuple of str, optional
        What the method has to say about this result.
    history : tuple of Design, optional
        For an improved design, the design after each step, from the one it began with.
    given_starts, given_rates : tuple of float, optional
        For `working`, and by keyword only: the two start angles if the problem gave both, and
        the velocity and acceleration that it gave for the crank and then for the rocker.

    Examples
    --------
    >>> import fourbar as fb
    >>> task = fb.Task("log10(x)", (1, 2), 60, 60)
    >>> design = fb.Design(fb.Linkage(1, 0.97, 2.25, 1.19), 90, 15, task)
    >>> round(design.max_error, 1), round(design.min_transmission), design.defects
    (0.1, 32, ())
    """

    linkage: Linkage
    input_start: float
    output_start: float
    task: Task | None = None
    positions: tuple[tuple[float, float], ...] = ()
    points: tuple[float, ...] = ()
    flipped: tuple[bool, bool] = (False, False)
    fixed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    history: tuple["Design", ...] = field(default=(), compare=False)
    given_starts: tuple[float, ...] = field(default=(), compare=False, kw_only=True)
    given_rates: tuple[float, ...] = field(default=(), compare=False, kw_only=True)

    def __post_init__(self) -> None:
        if not isinstance(self.linkage, Linkage):
            raise InputError(f"linkage must be a Linkage, not {self.linkage!r:.60}.")
        notes = [self.notes] if isinstance(self.notes, str) else self.notes  # and not its letters
        # Lists and arrays become tuples, so that every design compares, hashes and prints alike.
        vars(self).update(
            input_start=number(self.input_start, "input_start"),
            output_start=number(self.output_start, "output_start"),
            positions=_pairs(self.positions),
            points=tuple(number(x, "A point") for x in _items(self.points)),
            flipped=_items(self.flipped) or (False, False),
            fixed=_items(self.fixed),
            notes=tuple(printable(str(note)) for note in _items(notes)),
            history=_items(self.history),
            given_starts=tuple([number(at, "A start angle") for at in _items(self.given_starts)]),
            given_rates=tuple([number(rate, "A rate") for rate in _items(self.given_rates)]),
        )
        if not (isinstance(self.task, Task) or self.task is None and self.positions):
            raise InputError("A design needs a Task, or positions to be judged at.")

    @property
    def signed_lengths(self) -> Lengths:
        """The lengths as a textbook prints them: negative for a link mounted half a turn round."""
        a1, a2, a3, a4 = self.linkage.lengths
        return Lengths(a1, -a2 if self.flipped[0] else a2, a3, -a4 if self.flipped[1] else a4)

    @property
    def signed_coefficients(self) -> tuple[float, float, float]:
        """K1, K2 and K3 as a textbook prints them: those of `signed_lengths`."""
        k1, k2, k3 = self.linkage.coefficients
        crank, rocker = (-1 if flipped else 1 for flipped in self.flipped)
        return crank * k1, rocker * k2, crank * rocker * k3

    def scaled(
        self,
        *,
        ground: float | None = None,
        crank: float | None = None,
        coupler: float | None = None,
        rocker: float | None = None,
        shortest: float | None = None,
        longest: float | None = None,
    ) -> "Design":
        """Return the same design at another size, set by just one length.

        Parameters
        ----------
        ground, crank, coupler, rocker : float, optional
            The length that this link is to have, in any unit.
        shortest, longest : float, optional
            The same, for whichever link that is.

        Returns
        -------
        Design
            With the same angles and errors.

        Examples
        --------
        >>> import fourbar as fb
        >>> task = fb.Task.from_angles("log10(x)", (1, 10), (45, 105), (135, 225))
        >>> design = fb.precision_synthesis(task, 3)[0].scaled(shortest=5)
        >>> [round(length, 2) for length in design.signed_lengths]
        [10.01, 5.0, 22.05, -14.33]
        """
        asked = {"ground": ground, "crank": crank, "coupler": coupler, "rocker": rocker}
        asked |= {"shortest": shortest, "longest": longest}
        given = [name for name, length in asked.items() if length is not None]
        if len(given) != 1:
            raise InputError(
                f"One length sets the size, so give just one of {', '.join(asked)}, "
                f"not {' and '.join(given) or 'none'}."
            )
        lengths, name = self.linkage.lengths, given[0]
        now = (lengths._asdict() | {"shortest": min(lengths), "longest": max(lengths)})[name]
        wanted = positive(asked[name], name)
        if wanted == now:
            return self
        a1, a2, a3, a4 = (length / now * wanted for length in lengths)
        history = tuple(step.scaled(ground=a1) for step in self.history)
        linkage = Linkage(a1, a2, a3, a4, self.linkage.branch)
        return replace(self, linkage=linkage, history=history)

    def working(self) -> "Working":
        """Return the design's problem, worked step by step as it would be with a calculator.

        There is a hand method for three conditions, and for least squares, from two given start
        angles. Any other design says that it has none, and is checked by substitution.

        Returns
        -------
        Working
            A sequence of steps, which is typeset in Jupyter. `working["K1"]` is the value of a
            step, and `working.answer` is the four signed lengths.

        Examples
        --------
        >>> import fourbar as fb
        >>> task = fb.Task.from_angles("log10(x)", (1, 10), (45, 105), (135, 225))
        >>> working = fb.precision_synthesis(task, 3)[0].scaled(shortest=5).working()
        >>> round(working["K2"], 5), round(working["a4"], 2)
        (-0.69862, -14.33)
        """
        from fourbar.synthesis.by_hand import worked

        return worked(self)

    @property
    def link_ratio(self) -> float:
        """The longest link over the shortest."""
        return self.linkage.link_ratio

    @property
    def travel(self) -> tuple[float, float]:
        """The input angles between which the crank has to move."""
        if self.task is not None:
            return self.input_start, self.input_start + self.task.input_range
        first, last = self._ends
        return self.input_start + first[0], self.input_start + last[0]

    @property
    def output_travel(self) -> tuple[float, float]:
        """The output angles that are wanted at the two ends of `travel`."""
        first, last = self._ends
        return self.output_start + first[1], self.output_start + last[1]

    @cached_property
    def _ends(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The (input turn, output turn) at each end of the travel."""
        if self.task is not None:
            return (0, 0), self.task.end_turns
        low, high = min(self.positions), max(self.positions)
        return (low, high) if self.positions[-1][0] >= self.positions[0][0] else (high, low)

    @cached_property
    def can_travel(self) -> bool:
        """Whether the links stay joined over the whole travel."""
        return not np.isnan(self.output_angle(turning_points(*self.travel))).any()

    @cached_property
    def min_transmission(self) -> float:
        """The worst transmission angle over the whole travel."""
        return self.linkage.min_transmission(*self.travel)

    @door
    def branch_at(self, input_angle: ArrayLike) -> Floats:
        """Return the branch at θ.

        Parameters
        ----------
        input_angle : array_like
            The angle θ in degrees: a number or an array.

        Returns
        -------
        int or ndarray
            +1 or −1. Smooth motion through a change point swaps the sign.
        """
        theta = np.asarray(input_angle)
        branch = np.full(theta.shape, self.linkage.branch)
        start, end = self.travel
        for point in _change_points_between(self.linkage, start, end):
            branch = np.where((theta - point) * (end - start) > 0, -branch, branch)
        return branch[()]

    @door
    def output_angle(self, input_angle: ArrayLike) -> Floats:
        """Return φ at θ, as the linkage moves smoothly along its travel.

        Parameters
        ----------
        input_angle : array_like
            The angle θ in degrees: a number or an array.

        Returns
        -------
        float or ndarray
            Degrees, up to whole turns; NaN out of reach.
        """
        theta = array(input_angle, "input_angle")
        return rocker_angle(self.linkage.lengths, theta, self.branch_at(theta))

    def error(self, x: ArrayLike) -> Floats:
        """Return the structural error at x.

        Parameters
        ----------
        x : array_like
            A number or an array, within the interval.

        Returns
        -------
        float or ndarray
            Generated minus wanted output angle, in degrees; NaN out of reach.
        """
        task = task_of(self)
        return self._miss(task.input_turn(x), task.output_turn(x))

    def generated(self, x: ArrayLike) -> Floats:
        """Return what the output dial shows when the input dial is set to x.

        Parameters
        ----------
        x : array_like
            A number or an array, within the interval.

        Returns
        -------
        float or ndarray
            In units of y.
        """
        task = task_of(self)
        return task.y(x) + self.error(x) / task.output_scale

    def residual(self, x: ArrayLike) -> Floats:
        """Return by how much the wanted angles at x miss Freudenstein's equation.

        Parameters
        ----------
        x : array_like
            A number or an array, within the interval.

        Returns
        -------
        float or ndarray
            Its left side minus its right, a pure number.
        """
        task, (k1, k2, k3) = task_of(self), self.linkage.coefficients
        theta = np.radians(self.input_start + task.input_turn(x))
        phi = np.radians(self.output_start + task.output_turn(x))
        return k1 * np.cos(phi) - k2 * np.cos(theta) + k3 - np.cos(phi - theta)

    @property
    def position_errors(self) -> Array:
        """The structural error at each of `positions`."""
        return self._miss(*np.reshape(self.positions, (-1, 2)).T)

    @cached_property
    def error_peaks(self) -> tuple[tuple[float, float], ...]:
        """(x, error) at both ends and at each peak between; empty if it cannot travel."""
        if not self.can_travel:
            return ()
        x = curve.peaks(self.error, *task_of(self).x_range)
        return tuple(zip(x.tolist(), self.error(x).tolist(), strict=True))

    @cached_property
    def max_error(self) -> float:
        """The largest structural error, without its sign; inf if it cannot travel the range."""
        if not self.can_travel:
            return math.inf
        if self.task is None:
            return float(abs(self.position_errors).max())
        return max(abs(error) for _, error in self.error_peaks)

    @property
    def max_error_percent(self) -> float:
        """`max_error` as a percentage of the output range (of a full turn, for one position)."""
        if self.task is not None:
            return 100 * self.max_error / abs(self.task.output_range)
        return 100 * self.max_error / (float(np.ptp([q for _, q in self.positions])) or 360)

    @property
    def verdict(self) -> Verdict:
        """Whether it runs: "sound", "may jam" (transmission angle below 25°), "jams" (below 5°)."""
        if self._defects:
            return Verdict.DEFECT
        worst = self.min_transmission + 1e-6  # an optimum is on its limit, to rounding
        if worst < _JAMMING:
            return Verdict.JAMS
        return Verdict.MAY_JAM if worst < GOOD_TRANSMISSION else Verdict.SOUND

    @property
    def defects(self) -> tuple[str, ...]:
        """Why it cannot do the job even on paper, in words. Empty if it can."""
        return tuple(map(printable, self._defects))

    @cached_property
    def _defects(self) -> tuple[str, ...]:
        found = []
        if strays := self._strays():
            which = ", ".join(map(str, strays[:8])) + (", …" if len(strays) > 8 else "")
            or_else = "pushed through a dead centre, or " * bool(self.linkage.dead_centres)
            found.append(
                f"Branch defect: the points lie on different branches. To reach "
                f"point{'s' * (len(strays) > 1)} {which} it must be {or_else}"
                "taken apart and reassembled."
            )
        start, end = self.travel
        if not self.can_travel:
            found.append(f"It cannot travel the range: {self._obstacle()}.")
        elif passed := _change_points_between(self.linkage, start, end):
            found.append(
                f"It passes a change point at θ = {passed[0] % 360:.0f}°, a dead centre with all "
                "four links in line. It needs help there (a spring or a guide) to keep to the "
                "smooth motion, for which the errors are given."
            )
        elif self.min_transmission < 1e-4:
            found.append(
                "One end of its range is on a dead centre, where the crank cannot drive it."
            )
        return tuple(found)

    @property
    def remarks(self) -> tuple[str, ...]:
        """What a designer should know about it that is not a defect."""
        mounted = (("crank", self.input_start), ("rocker", self.output_start))
        found = [
            f"The {link} came out negative: it is mounted half a turn round, and starts at "
            f"{start:.2f}°. A book gives it as −{getattr(self.linkage, link):.4g} "
            f"at {bearing(start + 180):z.2f}°."
            for (link, start), flipped in zip(mounted, self.flipped, strict=True)
            if flipped
        ]
        if not self._defects and round(self.min_transmission, 1) < GOOD_TRANSMISSION:
            found.append(
                f"The transmission angle falls to {self.min_transmission:.1f}°; "
                f"below {GOOD_TRANSMISSION:g}° a linkage may jam."
            )
        if round(self.link_ratio, 1) > GOOD_LINK_RATIO:
            found.append(
                f"The longest link is {self.link_ratio:.1f} times the shortest; "
                f"more than {GOOD_LINK_RATIO:g} is awkward to build."
            )
        return tuple(map(printable, (*found, *self.notes)))

    def __repr__(self) -> str:
        from fourbar.display.tables import design_text

        return design_text(self)

    def _repr_mimebundle_(self, **_: object) -> object:
        from fourbar.display.figures.design import design_scene

        bundle, metadata = design_scene(self)._repr_mimebundle_()
        return bundle | {"text/plain": repr(self)}, metadata

    def _miss(self, input_turn: Floats, output_turn: Floats) -> Floats:
        generated = self.output_angle(self.input_start + input_turn)
        return wrap(generated - self.output_start - output_turn)

    def _strays(self) -> list[int]:
        """Return the numbers, from 1, of the positions that are on the other branch."""
        lengths, pairs = self.linkage.lengths, dict.fromkeys(self.positions)
        wanted = [(self.input_start + p, self.output_start + q) for p, q in pairs]
        branches = self.branch_at([theta for theta, _ in wanted])
        return [n + 1 for n, pair in enumerate(wanted) if side(lengths, *pair) == -branches[n]]

    def _obstacle(self) -> str:
        start, end = self.travel
        if math.isnan(self.output_angle(start)):
            return f"the links cannot be joined at θ = {start:.1f}°, a dead centre is in the way"
        way = 1 if end > start else -1
        stops = set(self.linkage.dead_centres) - set(self.linkage.change_points)
        distance = min(((way * (stop - start) + 1e-6) % 360 for stop in stops), default=0)
        return f"it locks at a dead centre at θ = {start + way * distance:.1f}°"


def _items(given: Iterable[_Item] | None) -> tuple[_Item, ...]:
    """Return an optional argument as a tuple."""
    return () if given is None else tuple(given)


def _pairs(positions: Iterable[Iterable[float]]) -> tuple[tuple[float, float], ...]:
    try:
        return tuple((number(p, "A turn"), number(q, "A turn")) for p, q in _items(positions))
    except (TypeError, ValueError):
        raise InputError(
            "positions must be pairs of numbers, (input turn, output turn), such as "
            f"[(0, 0), (30, 20)], but it is {positions!r:.60}."
        ) from None


def checked(design: object) -> Design:
    """Return `design`, after checking that it is one."""
    if isinstance(design, Design):
        return design
    if isinstance(design, list):  # as Solutions is
        raise InputError("One design is needed, not a list. Choose one, as in solutions[0].")
    raise InputError(
        f"A Design is needed, not this {type(design).__name__}. Take one from a method's "
        "solutions, or make one: fb.Design(linkage, input_start, output_start, task)."
    )


def task_of(design: object) -> Task:
    """Return a design's task, for what cannot be done without a function of x."""
    if (task := checked(design).task) is None:
        raise InputError(
            "This design was fitted to given positions, so it has no function of x. "
            "Use position_errors, or design it from a Task."
        )
    return task
