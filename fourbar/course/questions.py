"""What a question is, and the two kinds whose answer can be worked out: a value and a function."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any

import numpy as np

from fourbar._checks import Array, Floats
from fourbar._text import printable
from fourbar.course.answers import Mistakes, Slip, as_numbers, close, quietly, slips
from fourbar.course.by_hand import ROUNDED, ByHand
from fourbar.course.dice import Dice, draw
from fourbar.course.slips import as_functions, worked
from fourbar.course.trials import Kind, Trials
from fourbar.task import Task
from fourbar.working import Working
from fourbar.working.steps import Change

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
    right: Callable[[Given], Working | Floats],
    mistakes: Mistakes,
    tolerance: Floats,
    *,
    relative: float = 0,
    angles: bool = False,
    otherwise: str = "",
    also: Mistakes | None = None,
    tidy: Callable[[Array], Array] | None = None,
    apart: Sequence[Slip | Change] = (),
    if_near: str = ROUNDED,
) -> Question:
    """Return a question whose answer is that of the working `right(given)`.

    Numbers are drawn again until none of `mistakes` and `apart` comes near the right answer or
    another of them, so to change those or the tolerance is to change students' numbers. `apart`
    holds slips that the general rules name, and `also` those that play no part in the draw.
    Where an answer has several right forms, `tidy` puts its numbers in one of them. `if_near` is
    the hint for one that is only just out, and `otherwise` for one that no slip explains.
    """
    working = worked(right)
    mistakes = as_functions(mistakes, working)
    kept_apart = [slip for _, slip in slips(mistakes | as_functions({"": apart}, working))]
    named = mistakes | as_functions(also or {}, working)
    judge = ByHand(working, named, tolerance, relative, angles, tidy, if_near, otherwise)

    def clear_numbers(dice: Dice) -> Given | None:
        given = numbers(dice)
        if given is None:
            return None
        found = [working(given).answer, *(quietly(slip, given) for slip in kept_apart)]
        if any((v := as_numbers(a)) is None or not np.isfinite(v).all() for a in found):
            return None
        answers = [judge.tidied(answer) for answer in found]
        wide = (3 * np.asarray(tolerance), 3 * relative, angles)
        muddled = any(close(a, b, *wide) for n, a in enumerate(answers) for b in answers[:n])
        return None if muddled else given

    return Question(judge, clear_numbers, named)


def function(
    inputs: Kind | Sequence[Kind],
    right: Callable[..., Any],
    mistakes: Mistakes,
    tolerance: float = 1e-6,
    *,
    angles: bool = False,
    may_use: Collection[str] = (),
    otherwise: str = "",
    relative: float | None = None,
    start_angles: bool = False,
    parts: Sequence[str] = (),
) -> Question:
    """Return a question whose answer is a function that agrees with the working `right`.

    It is tried once on each kind of input in `inputs`, or 16 times on a single kind. A result may
    be out by `tolerance`, plus `relative` times its size; by default the two are equal. `angles`
    match up to whole turns, and `start_angles` up to half turns and in any order. With names for
    the result's `parts`, a slip may explain just the first that is wrong. The function may call
    nothing in the package but the modules in `may_use`, such as "linkage". The working's steps and
    formulas are the same for every input.
    """
    period = 180 if start_angles else 360 if angles else None
    if relative is None:
        relative = 0 if period else tolerance
    kinds = [inputs] * 16 if callable(inputs) else inputs
    mistakes = as_functions(mistakes, right)
    trials = Trials(
        kinds, right, mistakes, otherwise, tolerance, relative, period, start_angles, parts, may_use
    )
    return Question(trials, None, mistakes)
