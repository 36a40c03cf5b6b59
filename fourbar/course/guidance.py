"""The hints that a student asks for: the idea, then the plan, then the formulas.

The words for a set are in guides/NN.toml, under each question's number. Every question has the
`section` of its lesson and an `idea`. One with a working gets the rest from that. Any other has a
`plan`, which is a list, and says what to `vary`.
"""

import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from fourbar.course.by_hand import ByHand
from fourbar.course.questions import Question
from fourbar.course.student_code import Arguments, show
from fourbar.course.trials import Trials
from fourbar.course.verdicts import NotYet
from fourbar.working import Working
from fourbar.working.writing import Shown, numbered, prose

AIDS = "Stuck on question 1, say? Run sheet.hint(1) in a new cell. It costs no marks."
#: Gives some paragraphs, typeset or plain.
_Body = Callable[[bool], list[str]]


@dataclass(frozen=True, repr=False)
class Hint(Shown):
    """One hint. It shows itself."""

    opening: str
    body: _Body
    closing: str

    def paragraphs(self, typeset: bool) -> list[str]:
        return [prose(self.opening, typeset), *self.body(typeset), prose(self.closing, typeset)]


@cache
def guide(number: int) -> dict[str, Any]:
    """Return a set's words, by question."""
    path = Path(__file__).with_name("guides") / f"{number:02}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


def _words(*items: str, listed: bool = False) -> _Body:
    if listed:
        return lambda typeset: [numbered([[prose(item, typeset)] for item in items], typeset)]
    return lambda typeset: [prose(item, typeset) for item in items]


def _formulas(working: Working) -> _Body:
    def body(typeset: bool) -> list[str]:
        steps = [step.paragraphs(typeset, numbers=False) for step in working]
        return [prose(working.title, typeset), numbered(steps, typeset)]

    return body


def _by_hand(question: int, first: str) -> str:
    return (
        f"`sheet.check_steps({question}, {first}=…)` finds the first of your steps to go wrong, "
        f"and `sheet.practice({question})` is the same question with other numbers, worked in full."
    )


def hints_for(number: int, question: int, asked: Question, case: Arguments | None) -> list[Hint]:
    """Return all of a question's hints. `case` is what its working starts from, if it has one."""
    words = guide(number)[str(question)]
    where = f"Lesson {number} has it under “{words['section']}”."
    stages = [("the idea", _words(words["idea"], where))]
    last = "Each failed check says which limit to work on next."
    if case is not None and isinstance(asked.judge, ByHand | Trials):
        working = asked.judge.right(*case)
        plan = [f"Find `{step.name}`. {step.reason}" for step in working]
        stages.append(("the plan", _words(*plan, listed=True)))
        stages.append(("the formulas, in which sin, cos and tan take degrees", _formulas(working)))
        last = _by_hand(question, working[0].name)
        if isinstance(asked.judge, Trials):
            stages.append((f"the steps for the arguments `{show(case)}`", working.paragraphs))
            last = (
                "Print each of these in your function, and find the first that differs. In code, "
                "NumPy's angles are in radians and lists count from 0."
            )
    else:
        stages.append(("the plan", _words(*words["plan"], listed=True)))
        stages.append(("what to vary, and why", _words(words["vary"])))
    more = f"Run `sheet.hint({question})` again for the next."
    last += f" `sheet.hint({question}, 1)` goes back to the first hint."
    return [
        Hint(
            f"Hint {n} of {len(stages)} for question {question}: {title}.",
            body,
            more if n < len(stages) else last,
        )
        for n, (title, body) in enumerate(stages, 1)
    ]


def way_on(number: int, question: int, asked: Question, verdict: NotYet, answer: Any) -> str:
    """Return what a failed check ends with."""
    said = f"Stuck? Run sheet.hint({question}) in a new cell, as often as you like."
    if isinstance(asked.judge, ByHand | Trials) and "`" in str(verdict):
        said += f" sheet.hint({question}, 3) has the steps' names and formulas."
    if isinstance(asked.judge, ByHand):
        return (
            f"{said} sheet.check_steps({question}, …) finds your first wrong step, and "
            f"sheet.practice({question}) has a worked twin."
        )
    if verdict.picture and (vary := guide(number)[str(question)].get("vary")):
        said = f"What to try, if the design itself must change: {' '.join(vary.split())} {said}"
        if isinstance(answer, list | tuple):
            said = f"If you copied its numbers, keep every digit: rounding can spoil it. {said}"
    return said
