"""nbgrader's gradebook, as a form: the formgrader types into it.

A table of our own in the same file gives each grade the key of its row, and is written in the same
transaction as the marks. So an old copy of the gradebook is no more than an old copy of the sheet.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

from alembic.script import ScriptDirectory
from nbgrader.api import Gradebook
from nbgrader.dbutil import ALEMBIC_DIR
from nbgrader.preprocessors import SaveCells
from sqlalchemy import URL, text

from fourbar.errors import InputError
from fourbar.marking.assignment import Assignment, grade_id
from fourbar.marking.folder import Folder
from fourbar.marking.forms.rows import Row, row_for
from fourbar.marking.names import figure
from fourbar.marking.standing import Class

_KEYS = "CREATE TABLE IF NOT EXISTS fourbar_keys (set_name, student, question, key, grade, comment)"
_TYPED = """
SELECT student, question, key, manual_score, extra_credit, comment.id, manual_comment
FROM fourbar_keys JOIN grade ON grade.id = fourbar_keys.grade
LEFT JOIN comment ON comment.id = fourbar_keys.comment WHERE set_name = ?
"""


def _connect(path: Path) -> Gradebook:
    return Gradebook(URL.create("sqlite", database=str(path)), "fourbar")


def opened(folder: Folder) -> Gradebook:
    path, draft = folder.root / "gradebook.db", folder.root / "gradebook.db.draft"
    if not path.exists():
        draft.unlink(missing_ok=True)
        # In an empty file nbgrader would ask the `alembic` command for this, which takes seconds.
        version = ScriptDirectory(ALEMBIC_DIR).get_current_head()
        with closing(sqlite3.connect(draft)) as db, db:
            db.execute("CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL)")
            db.execute("INSERT INTO alembic_version VALUES (?)", [version])
        _connect(draft).close()
        draft.replace(path)
    return _connect(path)


def read(folder: Folder) -> dict[str, Row]:
    """Return what stands in the formgrader, as rows by their place."""
    if not (path := folder.root / "gradebook.db").exists():
        return {}
    try:
        with closing(sqlite3.connect(path)) as db:
            db.execute(_KEYS)
            found = db.execute(_TYPED, [folder.set_name]).fetchall()
    except sqlite3.DatabaseError as error:
        raise InputError(
            f"{path} cannot be read ({error}). Move it away to get a new one."
        ) from None
    rows = {}
    for student, question, key, mark, extra, has_comment, comment in found:
        row = {"student": student, "question": question, "key": key, "mark": figure(mark)}
        row["extra_credit"] = figure(extra or None)
        row |= {"comment": comment or ""} if has_comment else {}
        rows[f"The formgrader, {student}, {question}"] = row
    return rows


def _register(book: Gradebook, assignment: Assignment) -> None:
    """Enter the set. nbgrader cannot follow a change of cells, so then the set starts afresh."""
    name, cells = assignment.name, {grade_id(cell) for cell in assignment.master.cells} - {""}
    graded = {question.name for question in assignment.questions}
    for known in book.update_or_create_assignment(name).notebooks:
        kinds = known.source_cells, known.grade_cells + known.task_cells
        if [{cell.name for cell in kind} for kind in kinds] != [cells, graded]:
            book.remove_assignment(name)
    book.update_or_create_assignment(name)
    where = {"notebook": name, "assignment": name, "db_url": book.engine.url}
    SaveCells().preprocess(assignment.master, {"nbgrader": where})
    book.db.expire_all()


def write(folder: Folder, assignment: Assignment, group: Class) -> None:
    """Make the gradebook show the standing."""
    name, marked = assignment.name, {each.student: each for each in group.students if each.run}
    with opened(folder) as book:
        _register(book, assignment)
        entered = {submission.student_id for submission in book.assignment_submissions(name)}
        for student in entered - marked.keys():
            book.remove_submission(name, student)
        for student in marked.keys() - entered:
            book.update_or_create_student(student)
            with book.db.no_autoflush:  # or SQLAlchemy warns of nbgrader's half-built rows
                book.add_submission(name, student)

        book.db.execute(text(_KEYS))
        book.db.execute(text("DELETE FROM fourbar_keys WHERE set_name = :name"), {"name": name})
        insert = text("INSERT INTO fourbar_keys VALUES (:0, :1, :2, :3, :4, :5)")
        for student, each in marked.items():
            assert each.run
            notebook = book.find_submission_notebook(name, name, student)
            grades = {grade.name: grade for grade in notebook.grades}
            comments = {comment.name: comment for comment in notebook.comments}
            for question in group.questions:
                row, grade = row_for(group, each.keys[question.name]), grades[question.name]
                grade.auto_score = each.run.scores[question.name]
                grade.manual_score = float(row["mark"]) if row["mark"] else None
                grade.extra_credit = float(row.get("extra_credit") or 0) or None
                grade.needs_manual_grade = each.marks[question.name].score is None
                if comment := comments.get(question.answer_cell):
                    comment.manual_comment = row["comment"] or None
                keys = name, student, question.name, row["key"], grade.id, comment and comment.id
                book.db.execute(insert, {str(n): value for n, value in enumerate(keys)})
        book.db.commit()
