"""Run a notebook so that a cell which hangs or crashes costs that cell and no more."""

import math
import re
from contextlib import closing, suppress
from dataclasses import dataclass

from nbformat import NotebookNode, v4
from nbgrader.utils import is_locked, is_task

from fourbar.marking.assignment import Assignment, grade_id, is_question, is_test
from fourbar.marking.notebooks import names_in
from fourbar.marking.running.confinement import MOST_WRITTEN
from fourbar.marking.running.kernel import (
    DIED,
    OUT_OF_MEMORY,
    OUT_OF_SPACE,
    TIMED_OUT,
    Desk,
    Kernel,
    Limits,
    Outcome,
    error_output,
)

_MOST_STOPS = 12
_LIBRARIES = ("fourbar", "numpy", "scipy", "sympy", "matplotlib", "PIL")
_GO_BACK = "__import__('os').chdir(__import__('os').environ['FOURBAR_FOLDER'])"
HIDDEN_FAILED = (
    "Your answer passed the check in the notebook, but not the further checks made in marking. "
    "It has to be right in general, not only for the cases that you can see."
)


@dataclass(frozen=True)
class Event:
    """Something that befell a notebook. If it can only have cost marks, `cell` says from where."""

    status: str
    note: str
    cell: int | None = None


class _Session:
    """A kernel that is replaced when it is lost, and brought back to where it was."""

    def __init__(self, desk: Desk, limits: Limits) -> None:
        self.desk, self.limits = desk, limits
        self.kernel: Kernel | None = None
        # A slip in the ID cell should not stop the set from starting.
        self.history = [f"STUDENT_ID = {desk.student!r}"]

    def run(self, code: str, remember: bool) -> Outcome:
        while not (self.kernel and self.kernel.alive):
            self._start()
        outcome = self.kernel.run(code)
        if remember and not outcome.stopped:
            self.history.append(code)
        return outcome

    def _start(self) -> None:
        try:
            self.kernel = Kernel(self.desk, self.limits)
        except RuntimeError:  # two kernels can choose the same port
            self.kernel = Kernel(self.desk, self.limits)
        for index, code in enumerate(self.history):
            stopped = self.kernel.run(code).stopped
            if not self.kernel.alive:
                if index == 0:
                    raise RuntimeError(f"an empty kernel could not run: {stopped}")
                del self.history[index]
                return

    def share_imports(self) -> None:
        """Have later kernels start with the large libraries that this one has loaded."""
        code = "with open('modules', 'w') as f: print(*__import__('sys').modules, file=f)"
        self.run(f"{_GO_BACK}\n{code}", remember=False)
        assert self.kernel
        with suppress(OSError):  # the kernel may have failed to write it
            names = (self.kernel.folder / "modules").read_text().split()
            self.limits.launcher.preload([n for n in names if n.split(".")[0] in _LIBRARIES])

    def close(self) -> None:
        if self.kernel:
            self.kernel.close()


def _hidden_part(whole: str, visible: str) -> str:
    """Return the code that runs a cell's hidden tests, once its visible part has run."""
    rest = whole.removeprefix(visible.rstrip())
    return whole if re.match(r"(\s*#.*\n)*\s*^[ \t]+\S", rest, re.MULTILINE) else rest


def has_code(source: str) -> bool:
    return bool(re.search(r"(?m)^\s*[^#\s]", source))


def _run_test(session: _Session, visible: str, whole: str) -> Outcome:
    """Run the hidden tests apart, so that nothing they print or raise is ever stored."""
    outcome = session.run(visible, remember=False)
    if outcome.error or outcome.stopped or whole == visible:
        return outcome
    hidden = session.run(_hidden_part(whole, visible), remember=False)
    outcome.stopped = hidden.stopped
    outcome.value = outcome.value if hidden.value is None else hidden.value
    outcome.refused = outcome.refused or hidden.refused
    message = HIDDEN_FAILED if has_code(visible) else "Your answer did not pass the hidden checks."
    outcome.error = hidden.error and error_output("AssertionError", message)
    return outcome


def is_own(cell: NotebookNode) -> bool:
    """Is this a cell of the student's: an answer, or one that they changed or added?"""
    return not (is_locked(cell) or is_task(cell) or "fourbar" in cell.metadata)


def _show(cell: NotebookNode, outcome: Outcome) -> None:
    """Store a cell's outputs, such that nbgrader reads from a test's the mark that it earned."""
    cell.outputs = outcome.outputs
    if is_test(cell):
        cell.outputs = [out for out in cell.outputs if out.output_type != "execute_result"]
    if outcome.error:
        cell.outputs.append(outcome.error)
    elif is_test(cell) and outcome.value is not None:
        cell.outputs.append(v4.new_output("execute_result", {"text/plain": str(outcome.value)}))


def _may_answer(cell: NotebookNode, test: NotebookNode) -> bool:
    """Could a cell hold the answer to a check above it? It is new, or names what is checked."""
    return not grade_id(cell) or bool(names_in(test.source) & names_in(cell.source))


class _Run:
    """One pass through a notebook."""

    def __init__(self, notebook: NotebookNode, assignment: Assignment, session: _Session) -> None:
        self.cells, self.session = notebook.cells, session
        self.whole = {grade_id(cell): cell.source for cell in assignment.master.cells}
        self.events: list[Event] = []
        self.stops = 0

    def cell(self, index: int) -> Outcome:
        cell, limits = self.cells[index], self.session.limits
        if self.stops >= _MOST_STOPS:
            return Outcome(error=error_output("NotRun", "Too many cells had to be stopped."))
        set_up = is_locked(cell) and not is_test(cell)
        if set_up:  # the working folder says whose numbers to use
            self.session.run(_GO_BACK, remember=True)
        if is_test(cell):
            outcome = _run_test(self.session, cell.source, self.whole[grade_id(cell)])
        else:
            outcome = self.session.run(cell.source, remember=True)

        if outcome.refused:
            self.events.append(Event("check", f"Its code was refused {outcome.refused[:200]}."))
        if outcome.stopped:
            reason = {
                TIMED_OUT: f"was stopped after {limits.seconds:g} seconds",
                OUT_OF_MEMORY: f"needed more than {limits.megabytes:g} MB of memory",
                OUT_OF_SPACE: f"wrote more than {MOST_WRITTEN / 1e6:g} MB of files",
                DIED: "crashed Python",
            }[outcome.stopped]
            outcome.error = error_output("Stopped", f"This cell {reason}.")
            later = [grade_id(c) for c in self.cells[index:] if is_question(c)]
            place = f"in {later[0]}" if later else "after the last question"
            self.events.append(Event(outcome.stopped, f"A cell {place} {reason}.", index))
            self.stops += 1
        elif outcome.error and set_up:
            self.events.append(Event("check", f"The locked cell {grade_id(cell)} failed.", index))
        elif is_test(cell) and not outcome.error and outcome.value is not None:
            # nbgrader takes a number at the very end of a test as its score.
            points = float(cell.metadata.nbgrader.points)
            if math.isclose(outcome.value, points):  # a sum of parts may be a rounding error out
                outcome.value = points
            elif not 0 <= outcome.value < points:
                note = f"{grade_id(cell)} gave {outcome.value:g}, not a score from 0 to {points:g}."
                outcome.error = error_output("AssertionError", note)
                self.events.append(Event("check", note, index))
        return outcome

    def check_again(self, index: int, answer: NotebookNode) -> bool:
        """Try a failed check after a later cell has run. Return whether it is still open."""
        test = self.cells[index]
        if not _may_answer(answer, test):
            return True
        outcome = self.cell(index)
        if not outcome.error:
            self.events.append(
                Event("", f"The answer to {grade_id(test)} was found below its check.")
            )
        if not (outcome.error and grade_id(answer)):  # another answer would give a wrong hint
            _show(test, outcome)
        return bool(outcome.error) and not outcome.stopped

    def all(self) -> None:
        failed: list[int] = []
        last = max(index for index, cell in enumerate(self.cells) if is_question(cell))
        for index, cell in enumerate(self.cells):
            trailing = index > last and not is_own(cell)  # no mark depends on it
            empty = not (cell.source.strip() or is_test(cell))  # a test may be all hidden
            if cell.cell_type != "code" or empty or trailing:
                continue
            outcome = self.cell(index)
            _show(cell, outcome)
            if is_own(cell):
                failed = [test for test in failed if self.check_again(test, cell)]
            elif is_test(cell) and outcome.error and not outcome.stopped:
                failed.append(index)


def execute(
    notebook: NotebookNode, assignment: Assignment, desk: Desk, limits: Limits
) -> list[Event]:
    """Fill in the notebook's outputs, and return what befell it."""
    with closing(_Session(desk, limits)) as session:
        run = _Run(notebook, assignment, session)
        run.all()
        if limits.lead:
            session.share_imports()
    return list(dict.fromkeys(run.events))
