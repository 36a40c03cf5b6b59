"""Hints for angles that may not be the degrees that were meant: radians, or a pasted 30° as 300.

They are given at the door, where a user's call comes in, and nowhere else. So the angles that the
package works out and hands on to itself never get one, and no solver has to think of them.
"""

import inspect
import math
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from fourbar._text import printable
from fourbar.errors import UnitsHint

FULL_TURN = 2 * math.pi + 0.01  # in radians, with room for 6.29
_LONGEST_TYPED = 12  # a longer list of angles was worked out, and not pasted from a page
# Multiples of 15° as they are typed in radians, such as 1.57. But 5.5 is as likely to be degrees.
_ROUNDED = {round(math.radians(n), digits) for n in range(15, 361, 15) for digits in range(2, 9)}
_ROUNDED -= {round(value, 1) for value in _ROUNDED}

# An argument's name says what it is, throughout the package. An angle may be an array of them; a
# motion is a list that one link moves through; and a pair is two angles that are judged together.
ANGLES = {"input_angle", "output_angle", "input_turn", "output_turn", "turn", "start", "end"}
ANGLES |= {"input_start", "output_start", "start_offset", "swing", "min_transmission", "angle"}
MOTIONS = {"input_angles", "output_angles", "input_turns", "output_turns"}
MOTIONS |= {"input_starts", "output_starts", "input_ranges", "output_ranges"}
RANGES = ("input_range", "output_range")
NAMES = {*ANGLES, *MOTIONS, *RANGES}
_PAIRS = (("start", "end"), ("input_angle", "output_angle"))

Arguments = Mapping[str, object]
Public = TypeVar("Public", bound=Callable[..., object])


def doubts(arguments: Arguments) -> Iterator[str]:
    """Yield a hint for each angle among a call's arguments that may have been mistyped."""
    given = _angles_among(arguments)
    if all(FULL_TURN < max(map(abs, values)) <= 360 for values in given.values()):
        return  # as nearly all are
    for pair in _PAIRS:
        both = [value for name in pair for value in given.get(name, [])]
        small = all(0 < abs(value) <= FULL_TURN for value in both)
        if len(both) == 2 and set(pair) <= given.keys() and (small or max(map(abs, both)) > 360):
            yield from _at_units(both, " or ".join(pair), doubtful=True)
            return
    # A motion of a few degrees is doubtful if it has many decimals, or if both links' are so small.
    moves = [given[name] for name in given if name.endswith(("_angles", "_turns"))]
    tiny = len(moves) == 2 and max(map(abs, moves[0] + moves[1])) <= FULL_TURN
    for name, values in given.items():
        if name in RANGES:
            yield from small_swing(values[0], name)
        elif name in MOTIONS:
            yield from _at_units(values, name, tiny or any(round(v, 2) != v for v in values))
        else:
            yield from _at_units(values, name)


def doubts_of_ends(arguments: Arguments) -> Iterator[str]:
    """Yield the hints for links that each go from one angle to another."""
    for name, ends in _angles_among(arguments).items():
        turn = ends[-1] - ends[0]
        if len(ends) != 2 or not 0 < abs(turn) <= 360:
            continue  # which is refused
        yield from _at_units(ends, name, doubtful=True)
        if (-360 < turn < -180 or 270 < turn < 360) and not pasted(ends):
            link = "crank" if name == "input_angles" else "rocker"
            way, other = ("clockwise", 360) if turn < 0 else ("counter-clockwise", -360)
            yield (
                f"{name} turns the {link} {abs(turn):g}° {way}. For the short way round, "
                f"write ({ends[0]:g}, {ends[1] + other:g})."
            )


def door(
    public: Public,
    before: Callable[[Arguments], Iterable[str]] = doubts,
    after: Callable[[Any], Iterable[str]] | None = None,
) -> Public:
    """Make a public function, method or class give hints, when a user calls it.

    `before` finds them in the arguments, and `after` in what the call has made.
    """
    is_class = isinstance(public, type)
    function = vars(public)["__init__"] if is_class else public
    names = list(inspect.signature(function).parameters)

    @wraps(function)
    def hinted(*args: object, **keywords: object) -> object:
        caller = str(sys._getframe(1).f_globals.get("__name__"))
        if caller.partition(".")[0] in ("fourbar", "dataclasses"):  # the second, for replace()
            return function(*args, **keywords)
        _warn(before(dict(zip(names, args, strict=False)) | keywords))
        made = function(*args, **keywords)
        if after:
            _warn(after(args[0] if is_class else made))
        return made

    if is_class:
        setattr(public, "__init__", hinted)  # noqa: B010 - a type checker refuses the plain form
        return public
    return cast(Public, hinted)


def small_swing(swing: float, name: str) -> Iterator[str]:
    """Yield a hint if a link's whole range is so small that it may be in radians."""
    if 0 < abs(swing) <= FULL_TURN:
        yield (
            f"{name} = {swing:g} is taken as degrees, which is a very small swing. "
            f"If you meant radians, write {math.degrees(swing):.4g}."
        )


def pasted(values: list[float]) -> str:
    """Return a question if angles beyond a turn are likelier to be ten times too large."""
    low, high = min(values), max(values)
    if not 360 < max(-low, high) <= 3600:
        return ""
    if any(value % 10 for value in values):  # then only some were pasted, and they stand far off
        beyond = [value for value in values if abs(value) > 360]
        apart = len(beyond) < len(values) and np.diff(sorted(values)).max() > 180
        return pasted(beyond) if apart else ""
    whole_turns = all(v % 360 == 0 for v in values) or high - low in (360, 720) and low == 0
    short_steps = len(values) > 1 and (high - low <= 180 or np.diff(sorted(values)).max() < 100)
    runs_on = short_steps and min(map(abs, values)) <= 360  # such as 330, 360, 390
    if runs_on or whole_turns or len(values) == 2 and high - low == 360:
        return ""
    meant = ", ".join(f"{value / 10:g}°" for value in values[:_LONGEST_TYPED])
    return f"Did you mean {meant}? A degree sign is often pasted as a zero."


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(printable(message), UnitsHint, stacklevel=3)  # the line that called the door


def _angles_among(arguments: Arguments) -> dict[str, list[float]]:
    """Return the finite numbers in each angle argument. The call itself refuses the rest."""
    found = {}
    for name in filter(NAMES.__contains__, arguments):
        try:
            given = np.asarray(arguments[name]).ravel()
            values = given.astype(float) if given.dtype.kind in "iufO" else np.empty(0)
        except (TypeError, ValueError, OverflowError):
            continue
        if name in ANGLES and values.size > _LONGEST_TYPED:  # worked out, so never pasted
            largest = np.fmax.reduce(abs(values))
            values = np.array([largest if largest <= FULL_TURN else np.nan])
        if finite := list(filter(math.isfinite, values.tolist())):
            found[name] = finite
    return found


def _at_units(values: list[float], name: str, doubtful: bool = False) -> Iterator[str]:
    """Hint at radians for small angles that are `doubtful` or round in radians, or at a paste."""
    largest = max(values, key=abs)
    if 0 < abs(largest) <= FULL_TURN and (doubtful or _round_in_radians(abs(largest))):
        yield (
            f"{name} is taken as degrees, but {largest:.4g} looks like radians. If it is, "
            f"convert with np.degrees: {largest:.4g} rad is {math.degrees(largest):.4g}°."
        )
    elif question := pasted(values):
        yield f"{name} has {largest:g}°, which is more than a full turn. {question}"


def _round_in_radians(value: float) -> bool:
    """Return whether this many radians is a round number of degrees."""
    degrees = math.degrees(value)
    return value in _ROUNDED or degrees > 0.5 and abs(degrees - round(degrees, 1)) < 1e-9
