"""What is to be generated: a function, an interval, and the scales from x and y to angles."""

from dataclasses import KW_ONLY, dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array, Floats, array, number, numbers
from fourbar._functions import curve
from fourbar._functions.interpolation import Tabulated, tabulate
from fourbar._hints import door, doubts_of_ends, pasted, small_swing
from fourbar._text import plain, printable
from fourbar.errors import InputError
from fourbar.spacing import Ends, interval, two_ends

if TYPE_CHECKING:
    from fourbar.formula import Formula


# Whether a formula is in doubt is known only once the task has read it.
_door_to_formula = partial(door, after=lambda task: task._doubts)


@_door_to_formula
@dataclass(frozen=True, repr=False)
class Task:
    """What is to be generated: y = f(x), and the angles that stand for x and y.

    If a problem says that a link goes "from … to …", use `Task.from_angles`.

    Parameters
    ----------
    f : str, SymPy expression or callable
        The function, such as "2x^2 - 1". In text, `log` is the natural logarithm, and `sin`
        takes radians unless it is written sin(x°).
    x_range : (float, float)
        The ends of the interval, rising. An end may be text, such as "pi/2".
    input_range : float
        The crank's turn from the first x to the last, in degrees; negative for clockwise.
    output_range : float
        The rocker's turn from the *lowest y to the highest*, in degrees. So with a positive
        range and a falling function, the rocker turns clockwise.
    input_start, output_start : float, optional
        The links' angles at the first x, in degrees. Every method keeps to them, unless it is
        given another angle or "free". One that is left out is the method's to choose.

    Examples
    --------
    >>> import fourbar as fb
    >>> task = fb.Task("1/x", (1, 2), input_range=90, output_range=60)
    >>> task.end_turns
    (90.0, -60.0)
    >>> float(task.input_turn(1.5)), float(task.output_turn(1.5).round(6))
    (45.0, -40.0)
    """

    f: Any
    x_range: tuple[float, float]
    input_range: float
    output_range: float
    _: KW_ONLY
    input_start: float | None = None
    output_start: float | None = None
    formula: "Formula" = field(init=False, compare=False)
    y_start: float = field(init=False, compare=False)
    y_range: tuple[float, float] = field(init=False, compare=False)
    _doubts: tuple[str, ...] = field(init=False, compare=False)

    def __post_init__(self) -> None:
        # Imported here, so that `import fourbar` does not load SymPy.
        from fourbar.formula import read

        keep = self.__dict__.update  # the task is frozen from here on
        keep(x_range=interval(self.x_range), formula=read(self.f))
        keep(input_range=_link_range(self.input_range, "input_range"))
        keep(output_range=_link_range(self.output_range, "output_range"))
        keep(input_start=_start(self.input_start, "input_start"))
        keep(output_start=_start(self.output_start, "output_start"))
        if isinstance(self.f, Tabulated):
            self.f.check_covers(*self.x_range)
        keep(_doubts=() if isinstance(self.f, Tabulated) else self.formula.hints(self.x_range))
        try:
            keep(y_range=self.formula.y_range(self.x_range))
            keep(y_start=float(self.y(self.x_range[0])))
        except InputError as error:
            raise InputError(" ".join([str(error), *self.hints])) from error.__cause__

    @classmethod
    @partial(_door_to_formula, before=doubts_of_ends)
    def from_angles(
        cls, f: object, x_range: Ends, input_angles: ArrayLike, output_angles: ArrayLike
    ) -> "Task":
        """Return the task whose crank and rocker each go from one given angle to another.

        Parameters
        ----------
        f : str, SymPy expression or callable
            The function, as for `Task`. It must differ at the two ends of the interval.
        x_range : (float, float)
            The first x and the last. If x falls, all three pairs are turned round: the task is
            the same, but starts at the lowest x.
        input_angles, output_angles : (float, float)
            The crank's and the rocker's angle at the first x and at the last, in degrees. They are
            taken as written: a move through 0° is (330, 390) or (-30, 30).

        Returns
        -------
        Task
            With its start angles set.

        Examples
        --------
        >>> import fourbar as fb
        >>> fb.Task.from_angles("4cos(x)", (0, 2), input_angles=(225, 330), output_angles=(60, 90))
        y = 4cos(x) for x from 0 to 2; crank from 225° to 330°, rocker from 60° to 90°
        """
        x0, x1 = two_ends(x_range)
        way = -1 if x0 > x1 else 1
        theta0, theta1 = _link_ends(input_angles, "input_angles", "crank")[::way]
        shape = cls(f, (min(x0, x1), max(x0, x1)), theta1 - theta0, 90)
        rise = float(shape.output_turn(shape.x_range[1])) / 90  # as a part of the whole span of y
        if abs(rise) < 1e-9:
            raise InputError(
                f"y = {shape.formula.name} is the same at both ends, so the rocker ends where it "
                "starts, and output_angles cannot set its scale. Give its whole swing, from the "
                "lowest y to the highest, as output_range: Task(f, x_range, input_range="
                f"{theta1 - theta0:g}, output_range=60, input_start={theta0:g}, output_start=...)."
            )
        phi0, phi1 = _link_ends(output_angles, "output_angles", "rocker")[::way]
        swing = (phi1 - phi0) / (round(rise) if 1 - abs(rise) < 1e-12 else rise)
        if abs(swing) > 360:
            raise InputError(
                f"y goes far beyond its two end values: the rocker would swing {abs(swing):.4g}° "
                "on its way between output_angles. Give its whole swing, from the lowest y to the "
                "highest, to Task as output_range, with input_start and output_start."
            )
        return shape.with_ranges(theta1 - theta0, swing).with_starts(theta0, phi0)

    @classmethod
    @_door_to_formula
    def from_table(
        cls,
        source: object,
        input_range: float,
        output_range: float,
        *,
        x: str | int | None = None,
        y: str | int | None = None,
        smoothing: bool | float = False,
        x_range: tuple[float, float] | None = None,
        sheet: str | None = None,
        decimal: str | None = None,
        input_start: float | None = None,
        output_start: float | None = None,
    ) -> "Task":
        """Return the task for a table of x and y.

        Parameters
        ----------
        source : path, file, bytes or arrays
            A CSV, TSV, text or XLSX file; a pair (x, y); rows of numbers; or named columns, such
            as a dict or a DataFrame.
        input_range, output_range : float
            In degrees, as for `Task`.
        x, y : str or int, optional
            A heading, or a column's number from 1. Case is ignored, and "volume" matches
            "Volume (L)". By default, the columns headed x and y, or else the only two of numbers.
        smoothing : bool or float, default False
            With False the curve passes through every point. With True it passes among them, as
            closely as the data warrant. A number is the scatter to allow, in units of y.
        x_range : (float, float), optional
            A part of the table; by default the whole. There is no extrapolation.
        sheet : str, optional
            The sheet's name, if several hold tables.
        decimal : {".", ","}, optional
            The decimal mark, if the file leaves it in doubt.
        input_start, output_start : float, optional
            In degrees, as for `Task`.

        Returns
        -------
        Task
            Its `f.x` and `f.y` hold the points that were read.

        Examples
        --------
        >>> import fourbar as fb
        >>> task = fb.Task.from_table(([0, 10, 20, 30], [0, 1, 4, 9]), 90, 60)
        >>> print(f"{task.y(15):.2f}")
        2.25
        """
        from fourbar.files.table import read_table

        f = tabulate(*read_table(source, x, y, sheet=sheet, decimal=decimal), smoothing)
        starts = {"input_start": input_start, "output_start": output_start}
        return cls(
            f, f.x_range if x_range is None else x_range, input_range, output_range, **starts
        )

    def __repr__(self) -> str:
        crank, rocker = self.end_turns
        ranges = f"input range {self.input_range:g}°, output range {self.output_range:g}°; "
        return plain(
            f"{self.title}; {ranges if None in (self.input_start, self.output_start) else ''}"
            f"crank {_from_to(self.input_start, crank)}, "
            f"rocker {_from_to(self.output_start, rocker)}"
        )

    def __reduce__(self) -> tuple[object, ...]:
        make = partial(Task, input_start=self.input_start, output_start=self.output_start)
        return make, (self.f, self.x_range, self.input_range, self.output_range)

    @property
    def hints(self) -> tuple[str, ...]:
        """What may have been misread, as in the warnings that making the task gave."""
        crank = small_swing(self.input_range, "input_range")
        rocker = small_swing(self.output_range, "output_range")
        return tuple(map(printable, (*crank, *rocker, *self._doubts)))

    @property
    def title(self) -> str:
        """The function and its interval, in words."""
        (x0, x1), what = self.x_range, f"y = {self.formula.name}"
        if isinstance(self.f, Tabulated) and self.f.names != ("x", "y"):
            what = f"y = {self.f.names[1]} against x = {self.f.names[0]},"
        return f"{what} for x from {x0:g} to {x1:g}"

    @property
    def end_turns(self) -> tuple[float, float]:
        """The degrees that crank and rocker have turned from their starts, at the last x."""
        return self.input_range, float(self.output_turn(self.x_range[1]))

    @property
    def input_scale(self) -> float:
        """Degrees of crank for one unit of x."""
        return self.input_range / (self.x_range[1] - self.x_range[0])

    @property
    def output_scale(self) -> float:
        """Degrees of rocker for one unit of y."""
        return self.output_range / (self.y_range[1] - self.y_range[0])

    @door
    def with_ranges(self, input_range: float, output_range: float) -> "Task":
        """Return the same task with other ranges.

        Parameters
        ----------
        input_range, output_range : float
            In degrees.

        Returns
        -------
        Task
            With the same start angles. The function is not read or checked again.
        """
        return self._changed(
            input_range=_link_range(input_range, "input_range"),
            output_range=_link_range(output_range, "output_range"),
        )

    @door
    def with_starts(self, input_start: float | None, output_start: float | None) -> "Task":
        """Return the same task with other start angles.

        Parameters
        ----------
        input_start, output_start : float or None
            In degrees; None leaves one free.

        Returns
        -------
        Task
            With the same ranges.
        """
        return self._changed(
            input_start=_start(input_start, "input_start"),
            output_start=_start(output_start, "output_start"),
        )

    def grid(self, count: int = 201) -> Array:
        """Return evenly spaced values of x.

        Parameters
        ----------
        count : int, default 201
            How many.

        Returns
        -------
        ndarray
            Rising, with both ends.
        """
        return np.linspace(*self.x_range, count)

    def inside(self, x: ArrayLike, name: str = "x") -> Array:
        """Check that x lies in the interval.

        Parameters
        ----------
        x : array_like
            A number or an array.
        name : str, default "x"
            What to call it in an error.

        Returns
        -------
        ndarray
            The same x, with any that rounding put just outside moved to the end.
        """
        values, (x0, x1) = array(x, name), self.x_range
        kept = np.minimum(np.maximum(values, x0), x1)
        outside = abs(values - kept) > 1e-9 * (x1 - x0)
        if outside.any():
            raise InputError(
                f"x = {values[outside][0]:.10g} lies outside the interval from {x0:.10g} to "
                f"{x1:.10g}. Move the point inside, or widen x_range."
            )
        return np.asarray(kept)

    def y(self, x: ArrayLike) -> Floats:
        """Return f(x).

        Parameters
        ----------
        x : array_like
            A number or an array, within the interval.

        Returns
        -------
        float or ndarray
            The wanted y.
        """
        return curve.finite(self.formula.values, self.inside(x), self.formula.name)[()]

    def input_turn(self, x: ArrayLike) -> Floats:
        """Return how far the crank has turned at x.

        Parameters
        ----------
        x : array_like
            A number or an array.

        Returns
        -------
        float or ndarray
            Degrees from its start angle.
        """
        return self.input_scale * (array(x, "x") - self.x_range[0])

    def output_turn(self, x: ArrayLike) -> Floats:
        """Return how far the rocker should have turned at x.

        Parameters
        ----------
        x : array_like
            A number or an array, within the interval.

        Returns
        -------
        float or ndarray
            Degrees from its start angle.
        """
        return self.output_scale * (self.y(x) - self.y_start)

    @door
    def x_at(self, input_turn: ArrayLike) -> Floats:
        """Read the input dial.

        Parameters
        ----------
        input_turn : array_like
            Degrees from the crank's start angle.

        Returns
        -------
        float or ndarray
            The x that it shows.
        """
        return self.x_range[0] + np.asarray(input_turn) / self.input_scale

    @door
    def y_at(self, output_turn: ArrayLike) -> Floats:
        """Read the output dial.

        Parameters
        ----------
        output_turn : array_like
            Degrees from the rocker's start angle.

        Returns
        -------
        float or ndarray
            The y that it shows.
        """
        return self.y_start + np.asarray(output_turn) / self.output_scale

    def _changed(self, **values: float | None) -> "Task":
        task = object.__new__(Task)
        task.__dict__.update(self.__dict__, **values)
        return task


def _start(value: object, name: str) -> float | None:
    return None if value is None else number(value, name)


def _link_range(value: object, name: str) -> float:
    """Return the signed size of a link's swing, in degrees."""
    if isinstance(value, tuple | list | np.ndarray) and np.size(np.array(value, object)) == 2:
        raise InputError(
            f"{name} is one number, the size of the swing. For a link that goes from one angle to "
            "another, use Task.from_angles(f, x_range, input_angles=(from, to), "
            "output_angles=(from, to))."
        )
    swing = number(value, name)
    if abs(swing) < 1e-6:
        raise InputError(f"{name} is zero, so the link would not move. Try 60 to 120 degrees.")
    if abs(swing) > 360:
        cure = pasted([swing]) or "Try 60 to 120 degrees."
        raise InputError(f"{name} is {swing:g}°, more than a full turn. {cure}")
    return swing


def _link_ends(given: object, name: str, link: str) -> tuple[float, float]:
    """Return the angles at which a link starts and ends."""
    if np.isscalar(given) or len(ends := numbers(given, name).tolist()) != 2:
        raise InputError(
            f"{name} must be two angles, (from, to), but it is {given!r:.60}. If you know only "
            f"the size of the swing, give it to Task as {name.replace('angles', 'range')}."
        )
    turn = abs(ends[1] - ends[0])
    if not 1e-6 <= turn <= 360:
        cure = pasted(ends) or "Give two different angles, at most a full turn apart."
        raise InputError(f"{name} would turn the {link} through {turn:g}°. {cure}")
    return ends[0], ends[1]


def _from_to(start: float | None, turn: float) -> str:
    turn = round(turn, 6)
    if start is not None:
        return f"from {start:zg}° to {start + turn:zg}°"
    if turn == 0:
        return "ends where it starts"
    return f"ends {abs(turn):.4g}° {'counter-' * (turn > 0)}clockwise of its start"


def checked(task: object) -> Task:
    """Return `task`, after checking that it is one."""
    if not isinstance(task, Task):
        raise InputError(
            f"The first argument must be a Task, not this {type(task).__name__}. Make one: "
            'fb.Task(f="log10(x)", x_range=(1, 2), input_range=60, output_range=60).'
        )
    return task
