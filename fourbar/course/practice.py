"""A by-hand question again, with other numbers and its working."""

import copy
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from fourbar._text import printable
from fourbar.course.by_hand import ByHand
from fourbar.course.dice import Dice, draw
from fourbar.course.own_steps import first_wrong
from fourbar.course.questions import Given, Numbers
from fourbar.course.verdicts import NotYet, unanswered
from fourbar.errors import InputError
from fourbar.working import Working

_RUN = 30  # variants in a row that all differ, if the question has so many


def other_numbers(
    judge: ByHand, numbers: Numbers, own: Given, variant: int, dice: Callable[[str], Dice]
) -> Given:
    """Return numbers for which no part of a right answer would be right for the student's own."""
    wanted = judge.tidied(judge.right(own).answer)

    def unlike(dice: Dice) -> Given | None:
        given = draw(numbers, dice)
        apart = judge.out_by(judge.right(given).answer, wanted) > 3 * judge.allowed(wanted)
        return given if apart.all() else None

    run, place = divmod(variant - 1, _RUN)
    rolling, found = dice(f"practice {run}"), dict[str, Given]()
    for _ in range(20 * _RUN):
        given = draw(unlike, rolling)
        found[repr(given)] = given
        if len(found) > place:
            break
    return [*found.values()][place % len(found)]


@dataclass(frozen=True, repr=False, eq=False)
class Twin:
    """A practice question. Nothing done with it touches the sheet or the marks."""

    question: int
    variant: int
    _judge: ByHand
    _given: Given

    @property
    def given(self) -> Given:
        """Its numbers, under the same names as the student's own."""
        return copy.deepcopy(self._given)

    def check(self, answer: Any) -> None:
        """Say that an answer is right for these numbers, or raise NotYet with a hint."""
        try:
            if unanswered(answer):
                raise NotYet("The practice question is waiting for your answer.")
            self._judge(answer, self.given)
        except NotYet as verdict:
            verdict.way_on = "Its .working() shows every step."
            raise verdict from None
        print(f"Practice for question {self.question}: correct.")

    def check_steps(self, *unnamed: Any, **steps: Any) -> None:
        """Print which of your own intermediate numbers is the first to go wrong."""
        if unnamed:
            raise InputError("A twin knows its question. Give only steps, each as name=value.")
        print(printable(first_wrong(self._judge, (self.given,), steps)))

    def working(self) -> Working:
        """Return its solution, step by step."""
        working = self._judge.right(self.given)
        working.title = f"Question {self.question}, worked with practice numbers. {working.title}"
        working.remarks.append(f"The answer is {working.answer_text}.")
        return working

    def __repr__(self) -> str:
        return (
            f"Question {self.question} again, for practice, with these numbers:\n{self._given!r}\n"
            "Its .check(answer) marks it, and its .working() shows every step. For others, use "
            f"sheet.practice({self.question}, variant={self.variant + 1})."
        )
