"""One student's copy of an exercise set."""

import copy
import importlib
import os
import sys
import textwrap
import unicodedata
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Any

from fourbar._checks import whole
from fourbar._text import printable
from fourbar.course.by_hand import ByHand
from fourbar.course.dice import Dice, draw
from fourbar.course.guidance import AIDS, Hint, hints_for, way_on
from fourbar.course.own_steps import first_wrong
from fourbar.course.practice import Twin, other_numbers
from fourbar.course.questions import Given, Question
from fourbar.course.student_code import Arguments, show
from fourbar.course.trials import Trials
from fourbar.course.verdicts import Blank, NotYet, unanswered
from fourbar.errors import InputError

SETS = len(list(Path(__file__).parent.glob("sets/set_*.py")))


class _Status(StrEnum):
    """How a question stands, in the summary's words."""

    NOT_RUN = "open: its check has not been run"
    BLANK = "open: not answered"
    WRONG = "open: not right yet"
    PASSED = "passed"


def _tidy(student_id: object) -> str:
    text = "" if student_id is None else str(student_id)
    return unicodedata.normalize("NFKC", text).casefold().strip()


def _being_marked() -> bool:
    return os.environ.get("NBGRADER_EXECUTION") == "autograde"


class Sheet:
    """The numbers that a student ID gets in one set, and the checks of answers to them."""

    def __init__(self, number: int, student_id: str, key: str = "") -> None:
        self.number = whole(number, "The set's number", 1, SETS)
        self.student_id = _tidy(student_id)
        self._key = key
        module = importlib.import_module(f"fourbar.course.sets.set_{self.number:02}")
        self._questions: dict[int, Question] = module.QUESTIONS
        self._drawings = getattr(module, "DRAWINGS", {})
        self._numbers: dict[int, Given] = {}
        self._standing = dict.fromkeys(self._questions, _Status.NOT_RUN)
        self._hinted: dict[int, int] = {}
        self._failing: dict[int, Arguments | None] = {}

    def __repr__(self) -> str:
        whose = f"the numbers for {self.student_id}"
        if not self.student_id:
            whose = "practice numbers. To hand it in, first fill in STUDENT_ID and run this again"
        return printable(f"Exercise set {self.number}, with {whose}.\n{AIDS}")

    def given(self, question: int) -> Given:
        """Return this student's numbers for a question. Changing them changes only the copy."""
        asked = self._question(question)
        if asked.numbers is None:
            raise InputError(f"Question {question} has no numbers of its own.")
        if question not in self._numbers:
            dice = self._dice(asked.dice_of or question, "numbers")
            self._numbers[question] = draw(asked.numbers, dice)
        values = vars(self._numbers[question]).items()
        return Given(**{name: v if name == "task" else copy.deepcopy(v) for name, v in values})

    def drawing(self, question: int) -> Any:
        """Return a drawing of the machine that a question is about."""
        if question not in self._drawings:
            raise InputError(f"Question {question} has no drawing.")
        return None if _being_marked() else self._drawings[question](self.given(question))

    def check(self, question: int, answer: Any, hidden: bool = False) -> None:
        """Say that an answer is right, or raise NotYet with a hint. `hidden` tries other inputs."""
        asked = self._question(question)
        self._standing[question] = _Status.WRONG
        try:
            if unanswered(answer):
                raise Blank(
                    f"Question {question} is waiting for your answer. "
                    "Fill in the cell above and run it, then run this one again."
                )
            given = self.given(question) if asked.numbers else None
            asked.judge(answer, given, self._dice(question, "hidden" if hidden else "shown"))
        except NotYet as verdict:
            if isinstance(verdict, Blank):
                self._standing[question] = _Status.BLANK
            elif hidden:
                raise NotYet(f"It fails on the marker's own inputs. {verdict.args[0]}") from None
            if verdict.picture and (shell := _notebook()):
                shell.display_pub.publish(*verdict.picture()._repr_mimebundle_())
            told = NotYet(*verdict.args).showing(verdict.example, verdict.picture)
            told.of_form = verdict.of_form
            if not (hidden or _being_marked()):
                self._failing[question] = verdict.arguments
                told.way_on = way_on(self.number, int(question), asked, verdict, answer)
            raise told from None
        self._standing[question] = _Status.PASSED
        if not hidden:
            print(f"Question {question}: correct.")

    def hint(self, question: int, which: int | None = None) -> Hint:
        """Return the next hint for a question, or number `which` of them. It costs no marks."""
        asked = self._question(question)
        found = hints_for(self.number, int(question), asked, self._case(question))
        if which is None:
            which = min(self._hinted.get(question, 0) + 1, len(found))
        self._hinted[question] = whole(which, "The hint's number", 1, len(found))
        return found[self._hinted[question] - 1]

    def check_steps(self, question: int, *unnamed: Any, **steps: Any) -> None:
        """Print which of your own intermediate numbers, named as in the hints, first goes wrong."""
        judge, case = self._question(question).judge, self._case(question)
        if case is None or not isinstance(judge, ByHand | Trials):
            raise InputError(
                f"Question {question} has many right answers, and so no fixed steps. "
                f"Try sheet.hint({question})."
            )
        said = first_wrong(judge, case, {} if unnamed else steps)
        about = "" if isinstance(judge, ByHand) else f"For the arguments {show(case)}:\n"
        print(printable(about + textwrap.fill(said, 96)))

    def practice(self, question: int, variant: int = 1) -> Twin:
        """Return a by-hand question with other numbers, its own check and its working."""
        asked = self._question(question)
        if not (isinstance(asked.judge, ByHand) and asked.numbers):
            raise InputError(
                f"Question {question} is not worked by hand, so it has no practice version. "
                f"Try sheet.hint({question})."
            )
        variant = whole(variant, "variant", 1, 10**15)
        dice = partial(self._dice, question)
        given = other_numbers(asked.judge, asked.numbers, self.given(question), variant, dice)
        return Twin(int(question), variant, asked.judge, given)

    def summary(self, student_id: str | int | None = None) -> None:
        """Print what is passed, what is open, and what to hand in.

        `student_id` is the ID as it is typed now, which may have changed since the sheet was made.
        """
        passed = list(self._standing.values()).count(_Status.PASSED)
        lines = [f"Exercise set {self.number}: {passed} of {len(self._standing)} checks passed."]
        lines += [f"  Question {n}: {standing}." for n, standing in self._standing.items()]
        lines.append("  The written question has no check. Make sure that you have answered it.")
        if student_id is not None and _tidy(student_id) != self.student_id and not _being_marked():
            about_id = "STUDENT_ID has changed, and your numbers change with it. Run every cell."
        elif self.student_id:
            about_id = f"Your ID is {self.student_id}. Is that exactly the one on the class list?"
        else:
            about_id = (
                "STUDENT_ID is not filled in, so these are practice numbers. Fill it in at the "
                "top before you work for marks: your numbers change with it."
            )
        hand_in = (
            "To hand in: restart the kernel and run all cells, read this summary again, and save. "
            "Then send this one notebook, as its .ipynb file. An open question costs only its "
            "own points."
        )
        print(*lines, textwrap.fill(printable(about_id), 96), textwrap.fill(hand_in, 96), sep="\n")

    def _question(self, number: int) -> Question:
        if whole(number, "The question's number", least=0) not in self._questions:
            known = ", ".join(map(str, self._questions))
            raise InputError(f"Set {self.number} has checks for questions {known}, not {number}.")
        return self._questions[number]

    def _case(self, question: int) -> Arguments | None:
        """Return what a question's working starts from: for a function, an input that failed."""
        judge = self._question(question).judge
        if isinstance(judge, Trials):
            return self._failing.get(question) or judge.hardest(self._dice(question, "shown"))
        return (self.given(question),) if isinstance(judge, ByHand) else None

    def _dice(self, question: int, purpose: str) -> Dice:
        return Dice(self._key, self.student_id, self.number, int(question), purpose)


def _notebook() -> Any:
    """Return the shell of the notebook that this runs in, if it runs in one."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return shell if hasattr(shell, "kernel") else None


def start(number: int, student_id: str | int | None = "", key: str = "") -> Sheet:
    """Return a student's sheet for a set. An instructor's `key` gives everyone new numbers.

    While nbgrader is marking, the ID is that of the submission, whatever was typed.
    """
    return Sheet(number, _tidy(Path.cwd().parent.name if _being_marked() else student_id), key)
