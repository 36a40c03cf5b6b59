"""Questions whose answer is a list of start angles: in any order, and up to half a turn."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from fourbar.course import student_code
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Mistakes, Question, as_numbers, close, draw
from fourbar.course.verdicts import NotYet, unanswered


def tidy(angles: Any) -> Any:
    """Return angles in rising order, from 0° to 180°. Anything else is handed back as it is."""
    found = as_numbers(angles)
    return angles if found is None or not np.isfinite(found).all() else np.sort(found % 180)


def in_any_order(question: Question) -> Question:
    """Return a value question that tidies the answer first. Its own answers must be tidy."""

    def judge(answer: Any, given: Given, dice: Dice) -> None:
        question.judge(tidy(answer), given, dice)

    return replace(question, judge=judge)


def all_solutions(
    kinds: list[Callable[[Dice], tuple[Any, ...] | None]],
    right: Callable[..., Any],
    mistakes: Mistakes,
    *,
    otherwise: str,
) -> Question:
    """Return a question whose answer is a function that lists start angles, to within 0.001°.

    It is tried on every kind of input, so that no number of solutions can be overlooked.
    """

    def agree(result: Any, expected: Any) -> bool:
        return close(tidy(result), tidy(expected), 1e-3)

    def judge(answer: Any, given: None, dice: Dice) -> None:
        if not callable(answer):
            raise NotYet("Hand in the function itself: its name, with no brackets after it.")
        trials = [draw(inputs, dice) for inputs in kinds * 4]
        pairs = [(trial, student_code.call(answer, trial, ())) for trial in trials]
        if all(unanswered(result) for _, result in pairs):
            raise NotYet("Your function returns nothing yet. When it does, run this cell again.")
        wrong = [(trial, result) for trial, result in pairs if not agree(result, right(*trial))]
        if not wrong:
            return
        for hint, slip in mistakes.items():
            if all(agree(result, slip(*trial)) for trial, result in pairs):
                raise NotYet(hint)
        trial, result = wrong[0]
        found, count = as_numbers(result), len(right(*trial))
        if result is None or found is None:
            advice = "It should return a list of real numbers, even if that list is empty."
        elif np.isnan(found).any():
            advice = "It returns nan. A root that is not real should be left out."
        elif found.size != count:
            advice = f"It lists {found.size} angle(s), and there should be {count}."
        else:
            advice = otherwise
        raise NotYet(
            f"It is wrong for {len(wrong)} of {len(trials)} inputs, such as "
            f"{student_code.show(trial)}. {advice}"
        )

    return Question(judge, None, mistakes)
