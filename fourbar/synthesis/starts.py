"""Which start angles a method holds fixed, and which it solves for.

One rule serves every method: an angle given in the call is held, "free" has it solved for, and
otherwise the task's is held if it has one.
"""

import math
from typing import Literal, NamedTuple

from fourbar._checks import number
from fourbar.errors import InputError
from fourbar.linkage import wrap
from fourbar.task import Task

#: A start angle as a method takes it: degrees, "free" to solve for it, or None for the task's.
Start = float | Literal["free"] | None


class Starts(NamedTuple):
    """The start angles that the designer has fixed, in degrees; None for one that is free."""

    input_start: float | None = None
    output_start: float | None = None
    start_offset: float | None = None

    @property
    def fixed(self) -> tuple[str, ...]:
        """The names of those that are given."""
        return tuple([name for n, name in enumerate(self._fields) if self[n] is not None])

    @property
    def unknowns(self) -> int:
        """How many numbers are left to choose: three length ratios, and the free angles."""
        return 3 + max(self.count(None) - 1, 0)

    def completed(self) -> "Starts":
        """Return these as checked numbers. Any two of them settle the third."""
        theta, phi, offset = map(_within_a_turn, self, self._fields)
        if theta is not None and phi is not None:
            if offset is not None and abs(wrap(phi - theta - offset)) > 1e-9:
                raise InputError(
                    f"start_offset is {offset:g}°, but output_start − input_start is "
                    f"{phi - theta:g}°. Leave one of the three out, or set a start angle "
                    'to "free".'
                )
            offset = phi - theta
        elif offset is not None and theta is not None:
            phi = theta + offset
        elif offset is not None and phi is not None:
            theta = phi - offset
        return Starts(theta, phi, offset)


def _within_a_turn(angle: float | None, name: str) -> float | None:
    return None if angle is None else math.fmod(number(angle, name), 360)


def starts_for(
    task: Task | None, input_start: Start, output_start: Start, start_offset: float | None = None
) -> Starts:
    """Return the start angles to hold fixed: those given, or else the task's, unless "free"."""
    return Starts(
        _chosen(input_start, task.input_start if task else None, "input_start"),
        _chosen(output_start, task.output_start if task else None, "output_start"),
        None if start_offset is None else number(start_offset, "start_offset"),
    )


def _chosen(given: Start, of_task: float | None, name: str) -> float | None:
    if not isinstance(given, str):
        return of_task if given is None else number(given, name)
    if given != "free":
        raise InputError(f'{name} must be a number of degrees or "free", not {given!r:.60}.')
    return None
