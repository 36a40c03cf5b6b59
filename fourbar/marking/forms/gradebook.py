"""nbgrader's gradebook."""

import os
import sysconfig
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import nbformat
from nbgrader import utils
from nbgrader.api import Comment, Gradebook, MissingEntry
from nbgrader.preprocessors import SaveCells
from sqlalchemy import URL

from fourbar.errors import InputError
from fourbar.marking.assignment import Assignment, grade_id
from fourbar.marking.folder import Folder, Record


@dataclass(frozen=True)
class Mark:
    score: float | None  # None while it waits for the instructor
    comment: str
    overruled: bool  # the instructor has replaced an automatic mark
    automatic: float | None = None


def figure(value: float | None) -> str:
    return "" if value is None else f"{value:g}"


def _open(path: Path) -> Gradebook:
    return Gradebook(URL.create("sqlite", database=str(path)), "fourbar")


def open_gradebook(folder: Folder) -> Gradebook:
    path, draft = folder.root / "gradebook.db", folder.root / "gradebook.db.draft"
    if not path.exists():
        draft.unlink(missing_ok=True)
        # To make a gradebook, nbgrader runs `alembic`, which it looks for only on PATH.
        before = os.environ.get("PATH", os.defpath)
        os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), before])
        try:
            _open(draft).close()
        finally:
            os.environ["PATH"] = before
        draft.replace(path)
    return _open(path)


def _follow(known: Any, assignment: Assignment, book: Gradebook) -> None:
    """Enter the cells that a set has gained or lost since marking began. nbgrader will not."""
    name, cells = assignment.name, assignment.master.cells
    if {q.name for q in assignment.questions} != {
        c.name for c in known.grade_cells + known.task_cells
    }:
        raise InputError(
            f"Questions have been added to {name} or taken from it since marking began, which "
            "nbgrader's gradebook cannot follow. Give --out a new folder."
        )
    kinds = (utils.is_grade, utils.is_solution, utils.is_locked, utils.is_task)
    sources = {grade_id(c): c for c in cells if any(is_kind(c) for is_kind in kinds)}
    answers = {grade_id(cell) for cell in cells if utils.is_solution(cell)}
    for cell in known.solution_cells:
        if cell.name not in answers:
            for row in (*cell.comments, cell):
                book.db.delete(row)
    for cell in known.source_cells:
        if cell.name not in sources:
            book.db.delete(cell)
    for new in sources.keys() - {cell.name for cell in known.source_cells}:
        book.add_source_cell(new, name, name, cell_type=sources[new].cell_type)
    for new in answers - {cell.name for cell in known.solution_cells}:
        cell = book.add_solution_cell(new, name, name)
        book.db.add_all([Comment(cell_id=cell.id, notebook_id=n.id) for n in known.submissions])
    book.db.commit()


def register(assignment: Assignment, folder: Folder, book: Gradebook) -> None:
    """Enter the set in the gradebook, and write source/ and release/."""
    name = assignment.name
    for known in book.update_or_create_assignment(name).notebooks:
        if known.submissions:
            _follow(known, assignment, book)
    where = {"notebook": name, "assignment": name, "db_url": book.engine.url}
    SaveCells().preprocess(assignment.master, {"nbgrader": where})
    book.db.expire_all()
    folder.fill("source", "", assignment.files)
    release = nbformat.writes(assignment.release).encode()
    folder.fill("release", "", assignment.support | {assignment.notebook: release})


def _rows(book: Gradebook, name: str, student: str) -> tuple[dict[str, Any], dict[str, Any]]:
    notebook = book.find_submission_notebook(name, name, student)
    return {g.name: g for g in notebook.grades}, {c.name: c for c in notebook.comments}


def has_marks(book: Gradebook, name: str) -> set[str]:
    return {submission.student_id for submission in book.assignment_submissions(name)}


def enter(book: Gradebook, name: str, student: str, scores: dict[str, float | None]) -> None:
    """Store the automatic marks. Marks given by hand are left alone."""
    try:
        book.find_submission(name, student)
    except MissingEntry:
        book.update_or_create_student(student)
        with book.db.no_autoflush:  # or SQLAlchemy warns of nbgrader's half-built rows
            book.add_submission(name, student)
    for question, grade in _rows(book, name, student)[0].items():
        grade.auto_score = scores[question]
        grade.needs_manual_grade = grade.auto_score is None and grade.manual_score is None
    book.db.commit()


def sync(
    book: Gradebook, assignment: Assignment, record: Record, rows: dict[str, dict[str, str]]
) -> dict[str, Mark]:
    """Bring a student's rows of the sheet, by question, and the gradebook into agreement.

    Whichever has changed since they last agreed is copied to the other; if both, the sheet.
    """
    grades, comments = _rows(book, assignment.name, record.student)
    marks = {}
    for question in assignment.questions:
        grade, row = grades[question.name], rows[question.name]
        comment = comments.get(question.answer_cell) or SimpleNamespace(manual_comment=None)
        key, mark, words = record.by_hand.get(question.name, (row["key"], "", ""))
        if (
            question.name not in record.by_hand
            and record.replaced
            and grade.manual_score is not None
        ):
            note = f"The mark set for {question.name} may have been meant for an earlier file."
            record.received.append(["check", note])  # the first release did not record which
        if key != row["key"]:  # they were given for work that has since been replaced
            grade.manual_score, comment.manual_comment, mark, words = None, None, "", ""
        if row["mark"] != mark:
            grade.manual_score = float(row["mark"]) if row["mark"] else None
        if row["comment"] != words or not question.answer_cell:
            comment.manual_comment = row["comment"] or None
        grade.needs_manual_grade = grade.auto_score is None and grade.manual_score is None

        row["mark"] = figure(grade.manual_score)
        row["comment"] = (comment.manual_comment or "").strip()
        record.by_hand[question.name] = [row["key"], row["mark"], row["comment"]]
        score = grade.auto_score if grade.manual_score is None else grade.manual_score
        if score is not None:
            score += grade.extra_credit or 0
        overruled = bool(row["mark"]) and not question.by_hand
        marks[question.name] = Mark(score, row["comment"], overruled, grade.auto_score)
    return marks
