"""One student's copy of an exercise set."""

import copy
import importlib
import os
import sys
import textwrap
import unicodedata
from enum import StrEnum
from pathlib import Path
from typing import Any

from fourbar._checks import whole
from fourbar._text import printable
from fourbar.course.dice import Dice, draw
from fourbar.course.questions import Given, Question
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

    def __repr__(self) -> str:
        whose = f"the numbers for {self.student_id}"
        if not self.student_id:
            whose = "practice numbers. To hand it in, first fill in STUDENT_ID and run this again"
        return printable(f"Exercise set {self.number}, with {whose}.")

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
        except Blank as verdict:
            self._standing[question] = _Status.BLANK
            raise NotYet(*verdict.args) from None
        except NotYet as verdict:
            if hidden:
                raise NotYet(f"It fails on the marker's own inputs. {verdict.args[0]}") from None
            if verdict.picture and (shell := _notebook()):
                shell.display_pub.publish(*verdict.picture()._repr_mimebundle_())
            raise NotYet(*verdict.args).showing(verdict.example, verdict.picture) from None
        self._standing[question] = _Status.PASSED
        if not hidden:
            print(f"Question {question}: correct.")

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
