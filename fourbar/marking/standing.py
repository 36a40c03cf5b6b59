"""Where each student stands: the grader's marks and doubts, and the instructor's say on them."""

import hashlib
import json
from dataclasses import dataclass

from nbgrader.api import Gradebook

from fourbar.errors import InputError
from fourbar.marking.assignment import Assignment, Question
from fourbar.marking.folder import Folder, Record
from fourbar.marking.forms.gradebook import Mark, figure, has_marks, sync
from fourbar.marking.forms.sheet import (
    AUTOMATIC,
    STUDENTS,
    TABS,
    WRITTEN,
    Row,
    Sheet,
    is_filled,
    read_sheet,
    write_sheet,
)
from fourbar.marking.intake.roster import Roster
from fourbar.marking.names import plain, same

_HARMLESS = ("", "late", "waiting")  # any other status needs the instructor's word
_ASKS = {
    "check": "Type yes to let the marks stand.",
    "id": "Type yes to mark with the numbers for the typed ID.",
    "owner": "Type an ID from the roster to file the work under that student.",
    "total": "A mark here replaces the total, whatever the status.",
}
_SPENT = "Not counted: this is not the work now being marked."


@dataclass(frozen=True)
class Standing:
    record: Record
    marks: dict[str, Mark]
    remarks: list[list[str]]  # [status, note]; a status that has been cleared is "cleared"
    total: float | None  # None until every question has a mark

    @property
    def statuses(self) -> list[str]:
        found = (status for status, _ in self.remarks if status not in ("", "cleared"))
        return list(dict.fromkeys(found)) or ["marked"]

    @property
    def held(self) -> bool:
        return any(status not in (*_HARMLESS, "marked") for status in self.statuses)

    @property
    def final(self) -> float | None:
        """The mark that may go to the platform."""
        return None if self.held else self.total


def _key(record: Record, *facts: str) -> str:
    """Name a row in a way that outlasts a spreadsheet, and a change of the student's ID."""
    text = json.dumps([same(record.name), record.number, *facts])
    return "k" + hashlib.sha256(text.encode()).hexdigest()[:12]


def decision(sheet: Sheet, record: Record, question: str) -> str:
    """Return what the instructor has typed for `id` or `owner`, about this very submission."""
    return sheet.mark(_key(record, question, record.digest))


class _Rows:
    """Makes the sheet's rows afresh, each with what the instructor has typed in it."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.tabs: dict[str, list[Row]] = {tab: [] for tab in TABS}

    def add(self, tab: str, record: Record, question: str, *facts: str, **own: str) -> Row:
        key, student = _key(record, question, *facts), plain(record.student)
        row = {"mark": "", "comment": ""} | self.sheet.rows.get(key, {})
        for place, added in [*self.sheet.added.items()]:
            # A spreadsheet drops the leading zeros of an ID.
            ours = same(added.get("student", "")) in (same(student), same(student).lstrip("0"))
            if ours and added["question"] == question.lower():
                row |= {name: text for name, text in self.sheet.added.pop(place).items() if text}
        row |= {"answer": "", "out_of": "", "rubric": "", "note": _ASKS.get(question, "")} | own
        self.tabs[tab].append(row | {"student": student, "question": question, "key": key})
        return self.tabs[tab][-1]

    def for_question(self, record: Record, question: Question, folder: Folder) -> Row:
        work = record.work[question.name]
        own = {"out_of": figure(question.points), "rubric": question.rubric}
        if not question.by_hand:
            own["answer"] = "\n\n".join(cell["source"] for cell in work["cells"])[:1000]
            return self.add(AUTOMATIC, record, question.name, record.digest, **own)
        own["answer"] = work["answer"][:30_000]
        pictures = [picture for cell in work["cells"] for picture in cell.get("pictures", ())]
        if pictures:
            page = folder.page(record.student).relative_to(folder.root)
            own["note"] = f"It has a picture: see {page}."
        elif not work["answer"]:
            own["note"] = "No answer: 0 unless you give a mark."
        facts = [work["answer"], *(pictures if record.replaced else ())]
        return self.add(WRITTEN, record, question.name, *facts, **own)

    def spent(self) -> list[Row]:
        keys = {row["key"] for rows in self.tabs.values() for row in rows}
        old = [row for key, row in self.sheet.rows.items() if key not in keys and is_filled(row)]
        return [{"out_of": ""} | row | {"note": _SPENT} for row in old]


def _remarks(record: Record, marks: dict[str, Mark]) -> list[list[str]]:
    """Return each status that the grader gives a student, with the sentence that explains it."""
    remarks, student = [*record.received, *record.found], plain(record.student)
    if record.digest and not marks:
        remarks.append(["not marked", "This notebook has not been marked yet."])
    if record.digest and same(record.typed_id) != same(student):
        typed = f"has the ID {record.typed_id}" if record.typed_id else "has no ID typed in it"
        note = (
            f"The notebook {typed}, but was handed in by {student} and is marked with the numbers "
            "for that ID. An answer worked out from another ID's numbers does not pass."
        )
        accepted = f"The notebook {typed}, and is marked with the numbers that it shows."
        remarks.append(["", accepted] if record.typed_accepted else ["id differs", note])
    return remarks + record.identified


def _overtaken(record: Record, rows: dict[str, Row], sheet: Sheet) -> list[list[str]]:
    """Point out a mark that the instructor set for an earlier file, and has not set again."""
    notes = []
    for old in sheet.rows.values():
        new = rows.get(old["question"])
        ours = same(old.get("student", "")) == same(record.student)
        if ours and new and old["mark"] and old["key"] != new["key"] and not new["mark"]:
            note = f"Your {old['mark']} for {old['question']} was for other work, and is dropped."
            notes.append(["check", note])
    return notes


def _stand(
    record: Record, marks: dict[str, Mark], own: dict[str, Row], rows: _Rows, assignment: Assignment
) -> Standing:
    """Add a student's rows for decisions, and apply those that have been made."""
    remarks = _remarks(record, marks)
    statuses = {status for status, _ in remarks}
    work = record.digest or record.upload or record.student
    if marks and same(record.typed_id) != same(record.student):
        rows.add(STUDENTS, record, "id", record.digest, answer=record.typed_id)
    if record.identified or "id differs" in statuses or decision(rows.sheet, record, "owner"):
        rows.add(STUDENTS, record, "owner", record.digest, answer=record.file or record.upload)
    given = rows.add(STUDENTS, record, "total", work, out_of=figure(assignment.points))
    automatic = {q.name: own[q.name] for q in assignment.questions if marks and not q.by_hand}
    remarks += _overtaken(record, automatic | {"total": given}, rows.sheet) if marks else []

    doubts = sorted({note for status, note in remarks if status not in _HARMLESS})
    check = (
        marks
        and doubts
        and rows.add(STUDENTS, record, "check", work, *doubts, answer="\n".join(doubts))
    )
    if given["mark"] or (check and check["mark"]):
        remarks = [[s if s in _HARMLESS else "cleared", note] for s, note in remarks]
        remarks += [["", "The instructor has looked at this submission."]] * bool(doubts)
    for name, row in automatic.items():
        row["note"] = (
            f"Automatic mark: {figure(marks[name].automatic)}. {record.work[name]['hint']}"
        )
        remarks += [["", f"The instructor has set the mark for {name}."]] * marks[name].overruled
    for row in (row for row in (check, given) if row and row["comment"]):
        remarks.append(["", f"From the instructor: {row['comment']}"])

    scores = [mark.score for mark in marks.values() if mark.score is not None]
    if given["mark"]:
        remarks.append(["", "The instructor has set the total."])
        return Standing(record, marks, remarks, float(given["mark"]))
    remarks += [["waiting", ""]] * (len(scores) < len(marks))
    return Standing(record, marks, remarks, sum(scores) if 0 < len(scores) == len(marks) else None)


def gather(
    book: Gradebook, assignment: Assignment, folder: Folder, roster: Roster | None
) -> list[Standing]:
    """Bring the sheet and the gradebook into agreement, and return how everyone stands."""
    records, entered = folder.records(), has_marks(book, assignment.name)
    present = {same(record.student) for record in records}
    absent = [
        Record(student, name, received=[["no submission", ""]])
        for student, name in (roster.names.items() if roster else ())
        if same(student) not in present
    ]
    rows, standings = _Rows(read_sheet(folder, assignment)), []
    for record in sorted(records + absent, key=lambda record: same(record.student)):
        own, marks = {}, {}
        if record.marked and record.student in entered:
            own = {q.name: rows.for_question(record, q, folder) for q in assignment.questions}
            marks = sync(book, assignment, record, own)
        standings.append(_stand(record, marks, own, rows, assignment))
    for place, row in rows.sheet.added.items():
        raise InputError(
            f"{place}: there is no {row['question']!r} to mark for {row.get('student', '')!r}. "
            "Give the student as in the CSV of marks, and a question, total, check, id or owner."
        )
    for row in rows.tabs[STUDENTS]:
        if row["question"] == "owner" and row["mark"] and roster and not roster.listed(row["mark"]):
            raise InputError(f"The owner {row['mark']!r} given for {row['student']} is not listed.")

    book.db.commit()
    order = [question.name for question in assignment.questions]
    rows.tabs[WRITTEN].sort(key=lambda row: order.index(row["question"]))
    rows.tabs[STUDENTS].sort(key=lambda row: list(_ASKS).index(row["question"]))
    if standings:
        write_sheet(folder, rows.tabs, rows.spent())
    for record in records:
        folder.save(record)
    return standings
