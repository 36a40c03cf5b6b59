"""Mark the notebooks that need it, several at a time."""

import base64
import builtins
import json
import mimetypes
import tempfile
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import quote

from nbformat import NotebookNode
from nbgrader.api import Gradebook
from nbgrader.utils import determine_grade, is_solution, is_task

from fourbar import __version__
from fourbar._writing import write_whole
from fourbar.errors import InputError
from fourbar.marking.assignment import Assignment, as_cells, digest, grade_id, is_question, is_test
from fourbar.marking.folder import Folder, Record
from fourbar.marking.forms.gradebook import enter, figure
from fourbar.marking.intake.taking import submitted
from fourbar.marking.names import folder_name, plain, printable
from fourbar.marking.notebooks import PICTURES, parse
from fourbar.marking.running import doubts
from fourbar.marking.running.execution import execute, is_own
from fourbar.marking.running.kernel import Limits
from fourbar.marking.running.repair import rebuild

Scores = dict[str, float | None]


def fingerprint(record: Record, assignment: Assignment) -> str:
    """Sum up what a student's marks depend on. When it changes, they are marked again."""
    facts = f"{record.digest} {__version__} {record.typed_accepted}"
    return digest(assignment.files | {"/": facts.encode()})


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
            work[name] = {"cells": cells, "hint": hint, "answer": answer}
            work[name]["pictures"] = _pictures(cell, {}) if hint else []
            cells, above = [], cell
    return work


def _mark(
    record: Record, assignment: Assignment, folder: Folder, limits: Limits
) -> tuple[Record, Scores]:
    files = submitted(folder, record)
    cells = parse(files.pop(assignment.notebook))
    notebook, notes, suspect = rebuild(cells, assignment.release, assignment.earlier)
    place = kept = folder.fill("autograded", record.student, files | assignment.support)
    if record.typed_accepted:  # the folder's name gives the numbers; a wide space, those for no ID
        apart = Folder(Path(tempfile.mkdtemp(dir=limits.scratch)), assignment.name)
        name = folder_name(record.typed_id) if record.typed_id else "\u3000"
        place = apart.fill("autograded", name, files | assignment.support)
    events = execute(notebook, assignment, place, limits)
    stored = json.dumps(notebook, indent=1, default=str).encode()
    (kept / assignment.notebook).unlink(missing_ok=True)  # the student's code may have left a link
    write_whole(kept / assignment.notebook, stored, overwrite=True)

    scores = _scores(notebook)
    work = _work(notebook, scores, files)
    found = [*map(list, events), *(["check" if suspect else "", note] for note in notes)]
    reasons = [*doubts.other_version(cells, assignment), *doubts.unearned(cells, files, assignment)]
    reasons += [
        *doubts.lost(notebook, cells, assignment),
        *doubts.in_a_file(work, files, assignment),
    ]
    found += [["check", note] for note in reasons]
    return replace(
        record,
        marked=fingerprint(record, assignment),
        limits=[limits.seconds, limits.megabytes] if any(status for status, _ in events) else [],
        found=found,
        work=work,
    ), scores


def _try_solution(assignment: Assignment, limits: Limits) -> None:
    """If the model answer fails here, so would the whole class, through no fault of theirs."""
    notebook = rebuild(as_cells(assignment.solution), assignment.release)[0]
    place = Folder(limits.scratch, assignment.name).fill("autograded", "trial", assignment.support)
    advice = "so nobody was marked. Mend the set, or raise --timeout or --memory."
    try:
        execute(notebook, assignment, place, limits)
        scores = _scores(notebook)
    except (RuntimeError, ValueError) as error:
        raise InputError(f"The solution could not be run ({error}), {advice}") from None
    failed = [q.name for q in assignment.questions if not q.by_hand and not scores[q.name]]
    if failed:
        first = next(filter(None, map(_error, notebook.cells)), "none")
        raise InputError(
            f"The solution itself fails {', '.join(failed)}, {advice} The first error: {first}"
        )


def _finished(futures: set[Future]) -> set[Future]:
    """Wait in short spells, as Windows does not deliver Ctrl+C during a long one."""
    while not (done := wait(futures, timeout=0.2, return_when=FIRST_COMPLETED).done):
        pass
    return done


def mark_all(
    records: list[Record],
    assignment: Assignment,
    folder: Folder,
    book: Gradebook,
    limits: Limits,
    jobs: int,
) -> None:
    """Mark these students, saving each as they finish. Only this thread uses the gradebook."""
    automatic = [question for question in assignment.questions if not question.by_hand]
    pool = ThreadPoolExecutor(jobs)
    try:
        trial = pool.submit(_try_solution, assignment, replace(limits, lead=len(records) > jobs))
        waiting = {pool.submit(_mark, r, assignment, folder, limits): r for r in records}
        _finished({trial}).pop().result()
        while waiting:
            future = _finished(set(waiting)).pop()
            record = waiting.pop(future)
            try:
                record, scores = future.result()
            except Exception as error:  # one student's trouble must not stop the rest
                record.found = [["grader failed", f"{type(error).__name__}: {error}"]]
                result = "not marked"
            else:
                enter(book, assignment.name, record.student, scores)
                earned = sum(scores[question.name] or 0 for question in automatic)
                result = f"{figure(earned)} of {figure(sum(q.points for q in automatic))}"
            folder.save(record)
            statuses = dict.fromkeys(status for status, _ in record.found if status)
            line = f"{plain(record.student)}: {', '.join([result, *statuses])}"
            print(f"[{len(records) - len(waiting)}/{len(records)}] {printable(line)}")
    finally:
        limits.cancel.set()
        pool.shutdown(cancel_futures=True)
