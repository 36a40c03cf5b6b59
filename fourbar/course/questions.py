"""What a question is, and the two kinds whose answer can be worked out: a value and a function."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any

import numpy as np

from fourbar._checks import Array, Floats
from fourbar._text import printable
from fourbar.course.answers import Mistakes, as_numbers, close, last_digit, quietly, read, slips
from fourbar.course.dice import Dice, draw
from fourbar.course.trials import Kind, Trials
from fourbar.course.verdicts import NotYet
from fourbar.task import Task

__all__ = ["Given", "Mistakes", "Question", "as_numbers", "close", "draw", "function", "value"]


class Given(SimpleNamespace):
    """One student's numbers for one question, as attributes. It shows as a list."""

    def __repr__(self) -> str:
        lines = (f"{name} = {_brief(value)}" for name, value in vars(self).items())
        return printable("\n".join(lines))


def _brief(value: object) -> str:
    if not isinstance(value, Task):
        return repr(value)
    ranges = f"input range {value.input_range:g}°, output range {value.output_range:g}°"
    return f"{value.title}; {ranges}"


#: Draws one student's numbers, or returns None to have them drawn again.
Numbers = Callable[[Dice], Given | None]


@dataclass(frozen=True)
class Question:
    """`judge(answer, given, dice)` raises NotYet, with a hint, unless the answer is right."""

    judge: Callable[[Any, Any, Dice], object]
    numbers: Numbers | None = None
    mistakes: Mistakes = field(default_factory=dict)
    #: Another question whose dice it draws with, so that the two share their numbers.
    dice_of: int | None = None


def value(
    numbers: Numbers,
    right: Callable[[Given], Floats],
    mistakes: Mistakes,
    tolerance: Floats,
    *,
    relative: float = 0,
    angles: bool = False,
    otherwise: str,
    also: Mistakes | None = None,
    tidy: Callable[[Array], Array] | None = None,
) -> Question:
    """Return a question whose answer is `right(given)`: a number, or several in order.

    Numbers are drawn again until no mistake comes near the right answer or another mistake, so
    to change `mistakes` or the tolerance is to change students' numbers. The mistakes in `also`
    play no part in the draw. `otherwise` is the hint for a wrong answer that matches none.
    Where an answer has several right forms, `tidy` puts its numbers in the form that `right` and
    the mistakes use.
    """

    def clear_numbers(dice: Dice) -> Given | None:
        given = numbers(dice)
        if given is None:
            return None
        answers = [right(given), *(quietly(slip, given) for _, slip in slips(mistakes))]
        if any((v := as_numbers(a)) is None or not np.isfinite(v).all() for a in answers):
            return None
        wide = (3 * np.asarray(tolerance), 3 * relative, angles)
        muddled = any(close(a, b, *wide) for n, a in enumerate(answers) for b in answers[:n])
        return None if muddled else given

    def judge(answer: Any, given: Given, dice: Dice) -> None:
        expected = np.ravel(right(given))
        within = np.broadcast_to(tolerance, expected.shape) + relative * abs(expected)
        if tidy and (found := as_numbers(answer)) is not None:
            answer = tidy(found)
        if close(answer, expected, within, 0, angles):
            return
        for hint, slip in (*slips(mistakes), *slips(also or {})):
            if close(answer, quietly(slip, given), tolerance, relative, angles):
                raise NotYet(hint)
        count = expected.size
        wanted = "one number" if count == 1 else f"a list of {count} numbers"
        found = read(answer, count, f"The answer should be {wanted}, without quotes or units.")
        if np.isnan(found).any():
            raise NotYet("The answer holds nan. Look for a root or an arccos that is out of range.")
        # A wrong idea can land near the answer too, so this covers only what rounding explains.
        rounding = np.minimum(4 * within, 0.01 * (90 if angles else abs(expected)))
        rounding = np.maximum(rounding, last_digit(found) / 2 * (found != 0))
        if close(found, expected, np.maximum(within, rounding), 0, angles):
            raise NotYet("You are very close: do not round on the way, and give more digits.")
        each = zip(found, expected, within, strict=True)
        good = [str(n) for n, numbers in enumerate(each, 1) if close(*numbers, 0, angles)]
        so_far = f"Right so far: number {' and number '.join(good)} of your {found.size}. "
        raise NotYet(so_far + otherwise if good else otherwise)

    return Question(judge, clear_numbers, mistakes)


def function(
    inputs: Kind | Sequence[Kind],
    right: Callable[..., Floats],
    mistakes: Mistakes,
    tolerance: float = 1e-6,
    *,
    angles: bool = False,
    may_use: Collection[str] = (),
    otherwise: str,
    relative: float | None = None,
    start_angles: bool = False,
    parts: Sequence[str] = (),
) -> Question:
    """Return a question whose answer is a function that agrees with `right`.

    It is tried once on each kind of input in `inputs`, or 16 times on a single kind. A result may
    be out by `tolerance`, plus `relative` times its size; by default the two are equal. `angles`
    match up to whole turns, and `start_angles` up to half turns and in any order. With names for
    the result's `parts`, the hint is about the first that is wrong. The function may call nothing
    in the package but the modules in `may_use`, such as "linkage".
    """
    period = 180 if start_angles else 360 if angles else None
    if relative is None:
        relative = 0 if period else tolerance
    kinds = [inputs] * 16 if callable(inputs) else inputs
    trials = Trials(
        kinds, right, mistakes, otherwise, tolerance, relative, period, start_angles, parts, may_use
    )
    return Question(trials, None, mistakes)
