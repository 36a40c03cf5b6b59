"""Trying a student's function on every kind of input that its question promises."""

import inspect
import itertools
import math
import textwrap
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from fourbar._checks import Array
from fourbar.course import student_code
from fourbar.course.answers import (
    Mistakes,
    Slip,
    as_numbers,
    gaps,
    last_digit,
    quietly,
    size,
    slips,
)
from fourbar.course.dice import Dice, draw
from fourbar.course.slips import Changed, fitting, in_words, listed, outcome, worked
from fourbar.course.student_code import Arguments
from fourbar.course.verdicts import Blank, NotYet, unanswered
from fourbar.working import Working
from fourbar.working.writing import plain

#: Draws the arguments of one trial, or returns None to have them drawn again.
Kind = Callable[[Dice], Arguments | None]
#: Which numbers of a result are meant.
Part = int | slice
_ALL = slice(None)


def each(inputs: Callable[..., Arguments | None], **options: Iterable[object]) -> list[Kind]:
    """Return a kind of trial for each combination of the options, which go to `inputs` by name."""
    combinations = itertools.product(*options.values())
    return [partial(inputs, **dict(zip(options, values, strict=True))) for values in combinations]


def such_that(test: Callable[..., bool], kinds: Iterable[Kind]) -> list[Kind]:
    """Return the kinds, drawn again until their arguments pass a test."""

    def passing(kind: Kind, dice: Dice) -> Arguments | None:
        arguments = kind(dice)
        return arguments if arguments is not None and test(*arguments) else None

    return [partial(passing, kind) for kind in kinds]


class Trial(NamedTuple):
    """The arguments of one call, and what it should return."""

    arguments: Arguments
    wanted: Array


#: What a student's function returned in a trial, and in each of several.
_Result = tuple[Any, Trial]
_Results = list[_Result]


@dataclass(frozen=True)
class Trials:
    """The judge of a function. `questions.function` says what the fields mean."""

    kinds: Sequence[Kind]
    right: Callable[..., Working]
    mistakes: Mistakes
    otherwise: str
    tolerance: float
    relative: float
    period: float | None = None
    any_order: bool = False
    parts: Sequence[str] = ()
    may_use: Collection[str] = ()

    def __post_init__(self) -> None:
        vars(self).update(right=worked(self.right))

    def __call__(self, answer: Any, given: None, dice: Dice) -> None:
        if not callable(answer):
            raise NotYet("Hand in the function itself: its name, with no brackets after it.")
        trials = self.draw(dice)
        tried: _Results = []
        stops = []
        for trial in trials:
            try:
                tried.append((student_code.call(answer, trial.arguments, self.may_use), trial))
            except student_code.Stopped as stop:
                stops.append(stop.at(trial.arguments))
        wrong = [(result, trial) for result, trial in tried if not self.agree(result, trial.wanted)]
        # An error at a few odd inputs can wait until the ordinary ones come out right.
        if stops and (not wrong or len(stops) > len(trials) / 4):
            raise stops[0]
        if not wrong:
            return
        if all(unanswered(result) for result, _ in tried):
            raise Blank("Your function returns nothing yet. When it does, run this cell again.")
        hint, (result, (arguments, wanted)) = self._hint(answer, tried, wrong)
        aside = " Order and half turns do not matter." * self.any_order
        raise (
            NotYet(hint)
            .at(arguments)
            .showing(
                f"It is wrong for {len(wrong) + len(stops)} of {len(trials)} inputs.{aside} Try\n"
                f"{student_code.call_text(answer, arguments)}\n"
                f"It gives {self._text(result)}, and should give {self._text(wanted)}."
            )
        )

    def draw(self, dice: Dice) -> list[Trial]:
        """Return a trial of each kind. Those that are shortest to write come first."""
        drawn = [draw(kind, dice) for kind in self.kinds]
        drawn.sort(key=lambda arguments: len(student_code.show(arguments)))
        rights = (np.ravel(self.right(*arguments).answer) for arguments in drawn)
        wanted = (right % self.period if self.period else right for right in rights)
        return list(map(Trial, drawn, wanted))

    def hardest(self, dice: Dice) -> Arguments:
        """Return the arguments of the trial that most of the question's mistakes get wrong."""

        def caught(trial: Trial) -> int:
            results = (quietly(slip, *trial.arguments) for _, slip in slips(self.mistakes))
            return sum(not self.agree(result, trial.wanted) for result in results)

        return max(self.draw(dice), key=caught).arguments

    def agree(self, result: Any, wanted: Any, part: Part = _ALL) -> bool:
        """Return whether a result, or a part of it, is within the tolerance of another."""
        if (expected := as_numbers(wanted)) is None:
            return False
        out_by = self._gaps(result, expected)
        return out_by is not None and bool(np.all((out_by <= self._allowed(expected))[part]))

    def _allowed(self, wanted: Array) -> Array:
        return (self.tolerance + self.relative * size(wanted)) * (1 + 1e-9)

    def _gaps(self, result: Any, wanted: Array) -> Array | None:
        """Return how far each number is out, or None if there are too many or too few."""
        found = as_numbers(result)
        if found is None or found.shape != wanted.shape:
            return None
        orders = itertools.permutations(wanted) if self.any_order else [wanted]
        in_each = (gaps(found, order, self.period) for order in orders)
        return min(in_each, key=lambda out_by: out_by.max(initial=0))

    def _hint(
        self, answer: Callable[..., Any], tried: _Results, wrong: _Results
    ) -> tuple[str, _Result]:
        """Name each slip that explains every result, or else say what is plain; and an example."""
        hint = in_words(self._slips(tried, wrong))
        if misshapen := next((r for r in wrong if self._gaps(r[0], r[1].wanted) is None), None):
            return hint or self._plain(*misshapen), misshapen
        if hint:
            return hint, self._telling(wrong)
        if hint := self._nearly(answer, wrong):
            return hint, wrong[0]
        names = self.parts or self._names(wrong[0][1])
        bad = [
            [r for r in wrong if not self.agree(r[0], r[1].wanted, n)] for n in range(len(names))
        ]
        opening = ""
        if names and (self.parts or not all(bad)):
            part = next(n for n, results in enumerate(bad) if results)
            good = [name for name, results in zip(names, bad, strict=True) if not results]
            opening, wrong = f"{names[part]} is wrong. ", bad[part]
            if hint := in_words(self._slips(tried, wrong, part)):
                return opening + hint, self._telling(wrong, part)
            opening += f"Right every time: {listed(good).replace('The ', 'the ')}. " * bool(good)
        return opening + self._plain(*wrong[0]), wrong[0]

    def _names(self, trial: Trial) -> list[str]:
        """Return the steps that a result lists, if it is a list of single numbers in order."""
        result = self.right(*trial.arguments).result
        if result.op == "list" and len(result.parts) == trial.wanted.size:
            return [f"`{plain(part)}`" for part in result.parts if not self.any_order]
        return []

    def _slips(self, tried: _Results, wrong: _Results, part: Part = _ALL) -> list[str]:
        results = [wrong[0], *tried]
        working = cache(lambda n: self.right(*results[n][1].arguments))
        # Many slips end in nan or zero, so it takes another number to tell one from another.
        numbers = (found[part] for result, _ in wrong if (found := as_numbers(result)) is not None)
        telling = any((np.isfinite(found) & (abs(found) > 1e-9)).any() for found in numbers)

        def explains(slipped: Any, result: Any, trial: Trial, is_general: bool) -> bool:
            """A general slip has to explain any other part that it spoils, too."""
            others = range(trial.wanted.size if is_general and part != _ALL else 0)
            spoilt = (n for n in others if not self.agree(slipped, trial.wanted, n))
            return all(self.agree(result, slipped, n) for n in itertools.chain([part], spoilt))

        def fits(slip: Slip | Changed, is_general: bool) -> bool:
            return (telling or not is_general) and all(
                explains(outcome(slip, trial.arguments, working(n)), result, trial, is_general)
                for n, (result, trial) in enumerate(results)
            )

        return fitting(fits, self.mistakes, working(0))

    def _telling(self, wrong: _Results, part: Part = _ALL) -> _Result:
        """Return the first example that no other mistake, and no other wrong part, would muddle."""

        def muddle(example: _Result) -> tuple[int, int]:
            result, (arguments, wanted) = example
            rivals = (quietly(slip, *arguments) for _, slip in slips(self.mistakes))
            others = sum(not self.agree(result, wanted, n) for n in range(len(self.parts)))
            return others, sum(self.agree(result, rival, part) for rival in rivals)

        return min(wrong[:12], key=muddle)

    def _plain(self, result: Any, trial: Trial) -> str:
        """Say what can be seen from one result."""
        found, wanted = as_numbers(result), trial.wanted
        if found is None and quietly(np.iscomplexobj, result):
            if self.any_order:
                return "It returns complex numbers. Keep the real ones, and take their `.real`."
            return (
                f"It should return {wanted.size} real number(s), and nothing complex. The parts of "
                "a complex number are its `.real` and its `.imag`."
            )
        if self.any_order and (result is None or found is None):
            return "It should return a list of real numbers, even if that list is empty."
        if result is None:
            return "For some inputs it returns nothing. Does every path end in a return?"
        if found is not None and np.isnan(found).any():
            if self.any_order:
                return "It returns nan. A root that is not real should be left out."
            return "It returns nan. Print each step for this input, to see where the nan starts."
        if found is not None and found.size != wanted.size and self.any_order:
            return f"It lists {found.size} angle(s), and there should be {wanted.size}."
        if found is None or found.size != wanted.size:
            return f"It should return {wanted.size} number(s) here."
        return self.otherwise or "No single common slip explains all of its results."

    def _nearly(self, answer: Callable[..., Any], wrong: _Results) -> str:
        """Return a hint if the results are right but for their last digits."""
        found = np.concatenate([as_numbers(result) for result, _ in wrong])
        out_by = np.concatenate([self._gaps(result, trial.wanted) for result, trial in wrong])
        wanted = np.concatenate([trial.wanted for _, trial in wrong])
        out = out_by > self._allowed(wanted)
        scale = 90 if self.period else size(wanted)
        near = (out_by <= 0.01 * scale)[out]
        step = last_digit(found[np.isfinite(found)]).min(initial=1)
        cut_short = found.any() and (out_by[out] < 0.999 * step).all()
        if cut_short or near.mean() > 0.8 and _rounds(answer):
            return "You are very close: do not round. Keep every digit, on the way and at the end."
        if near.all():
            return (
                "It is always near, but not within the tolerance. Is something only approximate, "
                "such as a constant, or the step of a search?"
            )
        return ""

    def _text(self, result: Any) -> str:
        """Return a result with just enough digits to show any difference that counts."""
        found = as_numbers(result)
        if result is None or found is None:
            return textwrap.shorten(repr(result), 120, placeholder=" …")
        decimals = 1 - math.floor(math.log10(self.tolerance or self.relative))
        items = [f"{round(number, decimals):z.13g}" for number in found[:14].tolist()]
        text = ", ".join(items) + (", …" if found.size > 14 else "")
        return text if found.size == 1 and not self.any_order else f"[{text}]"


def _rounds(function: Callable[..., Any]) -> bool:
    """Return whether a function's own code calls `round`."""
    code = getattr(inspect.unwrap(function), "__code__", None)
    return code is not None and bool({"round", "around"} & set(code.co_names))
