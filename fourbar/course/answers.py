"""Reading an answer as numbers, and comparing it with another."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course.verdicts import NotYet
from fourbar.working.steps import Change

Slip = Callable[..., Any]
#: A hint, and a way to make the mistake that it names, or a list of ways. A way is a function of
#: the question's numbers, or a change to the question's working.
Mistakes = Mapping[str, Slip | Change | Sequence[Slip | Change]]


def as_numbers(answer: Any) -> Array | None:
    """Return an answer as a flat array, or None if it is not made of real numbers."""
    try:
        if isinstance(answer, list | tuple | set):
            parts = [found for part in answer if (found := as_numbers(part)) is not None]
            return np.hstack([[], *parts]) if len(parts) == len(answer) else None
        values = np.real_if_close(answer)
        return values.astype(float).ravel() if values.dtype.kind in "iufbO" else None
    except (TypeError, ValueError, OverflowError):
        return None


def read(answer: Any, count: int, hint: str, below: float | None = None) -> Array:
    """Return an answer as so many numbers, each perhaps `below` some size, or raise the hint."""
    found = as_numbers(answer)
    if found is None or found.size != count or below and not (abs(found) < below).all():
        verdict = NotYet(hint)
        verdict.of_form = True
        raise verdict
    return found


def head_and_rest(answer: Any) -> tuple[Any, list[Any]]:
    """Return the first part of an answer such as (linkage, 30, 60), and the other parts."""
    head, *rest = answer if isinstance(answer, list | tuple) and answer else [None]
    return head, rest


def gaps(found: Array, wanted: Floats, period: float | None) -> Array:
    """Return how far each number is out, up to whole periods. NaN is near only to NaN."""
    with np.errstate(invalid="ignore", over="ignore"):
        gap = found - wanted
        if period:
            gap = (gap + period / 2) % period - period / 2
    same = (found == wanted) | np.isnan(found) & np.isnan(wanted)
    return np.where(same, 0, np.where(np.isnan(gap), np.inf, abs(gap)))


def size(numbers: Array) -> Array:
    """Return the sizes that a relative tolerance is a part of: none, for infinity and NaN."""
    return np.where(np.isfinite(numbers), abs(numbers), 0)


def close(
    one: Any, other: Any, tolerance: Floats, relative: float = 0, angles: bool = False
) -> bool:
    """Return whether two answers agree. NaN matches NaN, and angles match up to whole turns."""
    a, b = as_numbers(one), as_numbers(other)
    if a is None or b is None or a.shape != b.shape:
        return False
    return bool((gaps(a, b, 360 if angles else None) <= tolerance + relative * size(b)).all())


def last_digit(numbers: Array) -> Array:
    """Return the worth of each number's last decimal, such as 0.01 for 3.14; 0 if it has many."""
    worth = np.zeros(numbers.shape)
    for decimals in range(9, -1, -1):
        with np.errstate(invalid="ignore", over="ignore"):
            worth[abs(numbers.round(decimals) - numbers) < 1e-12] = 10.0**-decimals
    return worth


def slips(mistakes: Mistakes) -> Iterator[tuple[str, Any]]:
    """Yield each mistake with its hint."""
    for hint, ways in mistakes.items():
        for slip in ways if isinstance(ways, Sequence) else [ways]:
            yield hint, slip


def quietly(slip: Slip, *arguments: Any) -> Any:
    """Return what a mistake leads to, or None if it leads to an error."""
    try:
        with np.errstate(all="ignore"):
            return slip(*arguments)
    except (ValueError, ArithmeticError, IndexError):
        return None
