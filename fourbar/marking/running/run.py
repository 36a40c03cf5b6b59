"""Run a class's notebooks, several at a time and each in a scratch folder, and score them."""

import base64
import builtins
import json
import mimetypes
import re
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from threading import Event
from typing import Any
from urllib.parse import quote

from nbformat import NotebookNode
from nbgrader.utils import determine_grade, is_solution, is_task

from fourbar.errors import InputError
from fourbar.marking.assignment import Assignment, as_cells, grade_id, is_question, is_test
from fourbar.marking.notebooks import PICTURES, parse
from fourbar.marking.running import doubts
from fourbar.marking.running.confinement import why_unconfined as why_unconfined
from fourbar.marking.running.execution import execute, is_own
from fourbar.marking.running.kernel import Desk, Launcher, Limits
from fourbar.marking.running.repair import rebuild
from fourbar.marking.running.sweep import guarded

Scores = dict[str, float | None]


@dataclass(frozen=True)
class Job:
    numbers: str  # the ID whose numbers to use, as typed or listed; it may be empty
    files: Callable[[], dict[str, bytes]]  # the notebook and what is beside it, read when needed


@dataclass(frozen=True)
class Result:
    scores: Scores  # by question; None while a written answer waits
    # [status, note]. "" is a note that students see, "note" one for the instructor only,
    # and any other status holds the mark.
    remarks: list[list[str]]
    work: dict[str, Any]  # by question: cells, hint, mistake, answer, pictures
    notebook: bytes  # as it was run
    limited: bool  # a cell was stopped, so other limits might change the marks


def _mistake(hint: str) -> str:
    """Name a mistake by its hint, without what differs from one student to the next."""
    if error := re.match(r"\w+(Error|Exception)(?=:)", hint):
        return error[0]
    line = re.sub(
        r"^Right so far: [^.]*\. | Right so far: .*| at `.*`", "", hint.partition("\n")[0]
    )
    line = re.sub(r"^Question \d+ is waiting for your answer.*", "Not answered.", line)
    number = r"(?<![\w.])[-−+]?(\d+(\.\d+)?(e[-+]?\d+)?|(nan|inf)(?=°))"
    return re.sub(r"…(, …| and …)+", "…", re.sub(number, "…", line))


def _error(cell: NotebookNode) -> str:
    for output in cell.get("outputs", []):
        if output.output_type == "error":
            named = output.ename != "AssertionError" and hasattr(builtins, output.ename)
            text = f"{output.ename}: {output.evalue}" if named else output.evalue
            return text.rstrip(": ") or output.ename
    return ""


def _scores(notebook: NotebookNode) -> Scores:
    graded = [cell for cell in notebook.cells if is_question(cell)]
    return {grade_id(c): None if is_task(c) else determine_grade(c)[0] for c in graded}


def _pictures(cell: NotebookNode, files: dict[str, bytes]) -> list[str]:
    """Return, as data URIs, the pictures that a cell drew, or that its text holds or links to."""
    bundles = [*cell.get("attachments", {}).values()]
    bundles += [{"image/png": o.get("data", {}).get("image/png")} for o in cell.get("outputs", [])]
    found = [pair for forms in bundles for pair in forms.items() if isinstance(pair[1], str)]
    for name, data in files.items():
        if cell.cell_type != "code" and (name in cell.source or quote(name) in cell.source):
            found.append((mimetypes.guess_type(name)[0], base64.b64encode(data).decode()))
    return [f"data:{kind};base64,{data.strip()}" for kind, data in found if kind in PICTURES]


def _work(notebook: NotebookNode, scores: Scores, files: dict[str, bytes]) -> dict[str, Any]:
    """Gather, for each question, the student's cells and the check's hint."""
    work: dict[str, Any] = {}
    cells: list[dict[str, Any]] = []
    above = None  # the question just passed, until the next one begins
    for cell in notebook.cells:
        if grade_id(cell) or not is_own(cell):
            above = None
        if is_own(cell) and cell.source.strip():
            pictures = _pictures(cell, files)
            shown = {"source": cell.source, "error": _error(cell), "pictures": pictures}
            if above is None:
                cells.append(shown)
            elif is_task(above):  # the answer to an nbgrader task comes after it
                task = work[grade_id(above)]
                task["answer"] = f"{task['answer']}\n\n{cell.source}".strip()
                task["cells"].append(shown)
            elif is_test(above):
                work[grade_id(above)]["cells"].append(shown)
        if is_question(cell):
            name = grade_id(cell)
            answer = cell.source.strip() if is_solution(cell) and scores[name] is None else ""
            hint = _error(cell) if is_test(cell) else ""
            if is_solution(cell):  # it has taken in the text above it
                cells = [c for c in cells if c is cells[-1] or c["source"] not in cell.source]
            work[name] = {"cells": cells, "hint": hint, "mistake": _mistake(hint), "answer": answer}
            work[name]["pictures"] = _pictures(cell, {}) if hint else []
            cells, above = [], cell
    return work


def _mark(job: Job, assignment: Assignment, limits: Limits) -> Result:
    files = dict(job.files())
    cells = parse(files.pop(assignment.notebook))
    notebook, mended, meddling = rebuild(cells, assignment.release, assignment.earlier)
    desk = Desk(job.numbers, assignment.name, files | assignment.support)
    events = execute(notebook, assignment, desk, limits)
    scores = _scores(notebook)
    work = _work(notebook, scores, files)

    # A mark is held only if a decision could change it: there is one to give back, or to take away.
    short = {q.name for q in assignment.questions if not q.by_hand and scores[q.name] != q.points}
    zero = {name for name, score in scores.items() if score == 0}
    earned = len(zero) < len(scores)
    remarks = [["", note] for note in mended]
    for event in events:
        holds = event.cell is None or doubts.may_have_cost(event.cell, short, notebook, assignment)
        remarks.append([event.status if holds else "", event.note])
    for holds, notes in (
        (earned, meddling),
        (earned, doubts.unearned(cells, files, assignment)),
        (bool(short), doubts.other_key(cells, assignment)),
        (True, doubts.other_questions(cells, zero, assignment)),
        (True, doubts.lost(notebook, cells, assignment)),
        (True, doubts.in_a_file(work, files, assignment)),
    ):
        remarks += [["check" if holds else "note", note] for note in notes]
    stored = json.dumps(notebook, indent=1, default=str).encode()
    limited = any(event.status not in ("", "check") for event in events)
    return Result(scores, remarks, work, stored, limited)


def _try_set(assignment: Assignment, limits: Limits, solved: bool) -> None:
    """Refuse a set whose solution loses a mark, or whose blank exercise earns one."""
    what, source = (
        ("solution", assignment.solution) if solved else ("blank exercise", assignment.release)
    )
    notebook = rebuild(as_cells(source), assignment.release)[0]
    advice = "so nobody was marked. Mend the set, or try --timeout, --memory or --no-confine."
    try:
        execute(notebook, assignment, Desk("trial", assignment.name, assignment.support), limits)
        scores = _scores(notebook)
    except (RuntimeError, ValueError) as error:
        raise InputError(f"The {what} could not be run ({error}), {advice}") from None
    automatic = [question for question in assignment.questions if not question.by_hand]
    wrong = ", ".join(q.name for q in automatic if scores[q.name] != (q.points if solved else 0))
    if wrong and solved:
        first = next(filter(None, map(_error, notebook.cells)), "none")
        raise InputError(f"The solution itself fails {wrong}, {advice} The first error: {first}")
    if wrong:
        raise InputError(
            f"The blank exercise earns marks for {wrong}, so nobody was marked. "
            "Mend the set: each test must fail until its question is answered."
        )


def _finished(futures: set[Future]) -> set[Future]:
    """Wait in short spells, as Windows does not deliver Ctrl+C during a long one."""
    while not (done := wait(futures, timeout=0.2, return_when=FIRST_COMPLETED).done):
        pass
    return done


def mark_all(
    jobs: Sequence[Job],
    assignment: Assignment,
    *,
    seconds: float,
    megabytes: float,
    confined: bool,
    workers: int,
    private: Sequence[Path] = (),
) -> Generator[tuple[Job, Result | Exception], None, None]:
    """Yield each job as it finishes, with its result or with what went wrong in the grader.

    The set itself is tried first, and InputError is raised if it is unsound. Closing the
    generator ends every process. No confined kernel can read the solutions or the `private`
    paths, even if they lie among the installed packages.
    """
    closed = [assignment.folder, assignment.folder.parent, *private] if confined else None
    with guarded() as scratch, closing(Launcher(scratch, closed)) as launcher:
        limits = Limits(seconds, megabytes, Event(), launcher)
        pool = ThreadPoolExecutor(workers)
        try:
            lead = replace(limits, lead=len(jobs) > 1)
            trials = [pool.submit(_try_set, assignment, lead, True)]
            trials.append(pool.submit(_try_set, assignment, limits, False))
            for trial in trials:
                _finished({trial}).pop().result()
            waiting = iter(jobs)
            running: dict[Future, Job] = {}
            while True:  # few are begun ahead, so that results cannot pile up in memory
                for job in islice(waiting, 2 * workers - len(running)):
                    running[pool.submit(_mark, job, assignment, limits)] = job
                if not running:
                    return
                future = _finished(set(running)).pop()
                error = future.exception()  # one student's trouble must not stop the rest
                yield (
                    running.pop(future),
                    error if isinstance(error, Exception) else future.result(),
                )
        finally:
            limits.cancel.set()
            pool.shutdown(cancel_futures=True)
