"""What a question is, and the two kinds whose answer can be worked out: a value and a function."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any

import numpy as np

from fourbar.course import student_code
from fourbar.course.dice import Dice
from fourbar.course.verdicts import NotYet, unanswered
from fourbar.linkage import wrap


class Given(SimpleNamespace):
    """One student's numbers for one question, as attributes. It shows as a list."""

    def __repr__(self) -> str:
        return "\n".join(f"{name} = {value!r}" for name, value in vars(self).items())


#: A hint, and the function that makes the mistake that it names.
Mistakes = Mapping[str, Callable[..., Any]]
#: Draws one student's numbers, or returns None to have them drawn again.
Numbers = Callable[[Dice], Given | None]


@dataclass(frozen=True)
class Question:
    """`judge(answer, given, dice)` raises NotYet, with a hint, unless the answer is right."""

    judge: Callable[[Any, Any, Dice], None]
    numbers: Numbers | None = None
    mistakes: Mistakes = field(default_factory=dict)
    #: Another question whose dice it draws with, so that the two share their numbers.
    dice_of: int | None = None


def draw(numbers: Callable[[Dice], Any], dice: Dice) -> Any:
    """Return the first draw that is not turned down."""
    for _ in range(5000):
        if (found := numbers(dice)) is not None:
            return found
    raise RuntimeError("This question turns down every set of numbers that it draws.")


def as_numbers(answer: Any) -> np.ndarray | None:
    """Return an answer as a flat array, or None if it is not made of real numbers."""
    try:
        if isinstance(answer, list | tuple):
            parts = [as_numbers(part) for part in answer]
            return None if any(p is None for p in parts) else np.hstack([[], *parts])  # type: ignore[list-item]
        values = np.asarray(answer)
        return values.astype(float).ravel() if values.dtype.kind in "iufbO" else None
    except (TypeError, ValueError):
        return None


def close(one: Any, other: Any, tolerance: Any, relative: float = 0, angles: bool = False) -> bool:
    """Return whether two answers agree. NaN matches NaN, and angles match up to whole turns."""
    a, b = as_numbers(one), as_numbers(other)
    if a is None or b is None or a.shape != b.shape:
        return False
    with np.errstate(invalid="ignore"):
        gap = abs(wrap(a - b) if angles else a - b)
        near = (gap <= tolerance + relative * abs(b)) & np.isfinite(b)
    return bool((near | (a == b) | np.isnan(a) & np.isnan(b)).all())


def _quietly(work: Callable[..., Any], *arguments: Any) -> Any:
    """Return what a mistake leads to, or None if it leads to an error."""
    try:
        with np.errstate(all="ignore"):
            return work(*arguments)
    except (ValueError, ArithmeticError, IndexError):
        return None


def value(
    numbers: Numbers,
    right: Callable[[Any], Any],
    mistakes: Mistakes,
    tolerance: Any,
    *,
    relative: float = 0,
    angles: bool = False,
    otherwise: str,
) -> Question:
    """Return a question whose answer is `right(given)`: a number, or several in order.

    Numbers are drawn again until no mistake comes near the right answer or another mistake.
    `otherwise` is the hint for a wrong answer that matches none of them.
    """

    def clear_numbers(dice: Dice) -> Given | None:
        given = numbers(dice)
        if given is None:
            return None
        answers = [right(given), *(_quietly(slip, given) for slip in mistakes.values())]
        if any((v := as_numbers(a)) is None or not np.isfinite(v).all() for a in answers):
            return None
        wide = (3 * np.asarray(tolerance), 3 * relative, angles)
        muddled = any(close(a, b, *wide) for n, a in enumerate(answers) for b in answers[:n])
        return None if muddled else given

    def judge(answer: Any, given: Given, dice: Dice) -> None:
        expected = np.ravel(right(given))
        if close(answer, expected, tolerance, relative, angles):
            return
        for hint, slip in mistakes.items():
            if close(answer, _quietly(slip, given), tolerance, relative, angles):
                raise NotYet(hint)
        found = as_numbers(answer)
        if found is None or found.size != expected.size:
            wanted = "one number" if expected.size == 1 else f"a list of {expected.size} numbers"
            raise NotYet(f"The answer should be {wanted}, without quotes or units.")
        if np.isnan(found).any():
            raise NotYet("The answer holds nan. Look for a root or an arccos that is out of range.")
        if close(answer, expected, 8 * np.asarray(tolerance), 8 * relative, angles):
            raise NotYet("You are very close. Carry more digits, and round only at the end.")
        raise NotYet(otherwise)

    return Question(judge, clear_numbers, mistakes)


def function(
    inputs: Callable[[Dice], tuple[Any, ...] | None],
    right: Callable[..., Any],
    mistakes: Mistakes,
    tolerance: float = 1e-6,
    *,
    angles: bool = False,
    may_use: Collection[str] = (),
    otherwise: str,
) -> Question:
    """Return a question whose answer is a function that agrees with `right` on drawn inputs.

    It may call nothing in the package but the modules in `may_use`, such as "linkage".
    """
    within = (tolerance, 0 if angles else tolerance, angles)

    def judge(answer: Any, given: None, dice: Dice) -> None:
        if not callable(answer):
            raise NotYet("Hand in the function itself: its name, with no brackets after it.")
        trials = [draw(inputs, dice) for _ in range(16)]
        results = [student_code.call(answer, arguments, may_use) for arguments in trials]
        if all(map(unanswered, results)):
            raise NotYet("Your function returns nothing yet. When it does, run this cell again.")
        pairs = list(zip(trials, results, strict=True))
        wrong = [trial for trial, result in pairs if not close(result, right(*trial), *within)]
        if not wrong:
            return
        for hint, slip in mistakes.items():
            if all(close(result, _quietly(slip, *trial), *within) for trial, result in pairs):
                raise NotYet(hint)
        found, size = as_numbers(results[0]), np.size(as_numbers(right(*trials[0])))  # type: ignore[arg-type]
        if found is None or found.size != size:
            raise NotYet(f"For {student_code.show(trials[0])} it should return {size} number(s).")
        raise NotYet(
            f"It is wrong for {len(wrong)} of {len(trials)} inputs, such as "
            f"{student_code.show(wrong[0])}. {otherwise}"
        )

    return Question(judge, None, mistakes)
