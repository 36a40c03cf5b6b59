"""The CSV of marks, a feedback page for each student, and the term's table."""

import hashlib
import io
import zipfile
from itertools import count
from pathlib import Path

from jinja2 import Environment

from fourbar._writing import write_whole
from fourbar.marking.assignment import Assignment
from fourbar.marking.folder import RECEIPTS, Folder
from fourbar.marking.forms.gradebook import figure
from fourbar.marking.intake.layouts import reply_name
from fourbar.marking.intake.roster import Roster
from fourbar.marking.names import plain, same
from fourbar.marking.standing import Standing
from fourbar.marking.tables import csv_bytes, read_tables, tidy, write_csv

# Their notes are for the instructor: they may name another student, or suspect this one.
_PRIVATE = ("check", "cleared", "not in roster", "id from notebook")


def _notes(standing: Standing, left_out: tuple[str, ...] = ()) -> list[str]:
    return list(dict.fromkeys(n for status, n in standing.remarks if n and status not in left_out))


def _is_ours(folder: Folder, data: bytes) -> bool:
    return hashlib.sha256(data).hexdigest() == folder.settings().get("marks_digest")


def write_marks(assignment: Assignment, folder: Folder, standings: list[Standing]) -> None:
    """Write the CSV of marks. A copy that someone has edited is set aside, not overwritten."""
    questions = assignment.questions
    table = [["student", "name", "status", *(question.name for question in questions)]]
    table[0] += ["automatic", "total", "out_of", "typed_id", "file", "notes"]
    for standing in standings:
        record, marks = standing.record, standing.marks
        scores = [""] * (len(questions) + 1)
        if marks:
            scores = [figure(marks[question.name].score) or "waiting" for question in questions]
            scores += [figure(sum(marks[q.name].score or 0 for q in questions if not q.by_hand))]
        row = [plain(record.student), record.name, "; ".join(standing.statuses), *scores]
        row += [figure(standing.total), figure(assignment.points), record.typed_id, record.file]
        table.append([*row, " ".join(_notes(standing))])

    path, data = folder.sheet("marks"), csv_bytes(table)
    if path.exists() and (edited := path.read_bytes()) != data and not _is_ours(folder, edited):
        names = (folder.sheet(f"marks_edited_{n}") for n in count(1))
        kept = next(name for name in names if not name.exists() or name.read_bytes() == edited)
        write_whole(kept, edited, overwrite=False)
        print(f"{path.name} had been edited. Edits there are not read; yours are in {kept.name}.")
    for each in (path, folder.of("state") / "marks.csv"):
        write_whole(each, data, overwrite=True)
    folder.remember(marks_digest=hashlib.sha256(data).hexdigest())


def write_pages(assignment: Assignment, folder: Folder, standings: list[Standing]) -> None:
    """Write a page for everyone who handed something in, and a zip of them all."""
    template = Path(__file__).with_name("feedback.html").read_text(encoding="utf-8")
    environment = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["figure"] = figure
    page, packed = environment.from_string(template), io.BytesIO()
    handed_in = {record.student for record in folder.records()}
    with zipfile.ZipFile(packed, "w") as archive:
        for standing in (each for each in standings if each.record.student in handed_in):
            record, marks = standing.record, standing.marks
            unmarked = [q for q in assignment.questions if marks and marks[q.name].score is None]
            text = page.render(
                assignment=assignment,
                student=plain(record.student),
                record=record,
                marks=marks,
                notes=_notes(standing, _PRIVATE),
                held=standing.held,
                total=standing.total,
                so_far=sum(mark.score or 0 for mark in marks.values()),
                out_of=assignment.points,
                waiting=sum(question.points for question in unmarked),
            ).encode(errors="replace")
            write_whole(folder.page(record.student), text, overwrite=True)
            for receipt in RECEIPTS:
                if (path := folder.of("submitted", record.student) / receipt).is_file():
                    beside = folder.of("feedback", record.student) / receipt
                    write_whole(beside, path.read_bytes(), overwrite=True)
            name = reply_name(record.file or record.upload, "feedback.html")
            member = zipfile.ZipInfo(name or f"{record.student}_feedback.html")
            member.external_attr = 0o644 << 16
            archive.writestr(member, text, zipfile.ZIP_DEFLATED)
    write_whole(folder.sheet("feedback", "zip"), packed.getvalue(), overwrite=True)


def _last_marks(folder: Folder) -> list[dict[str, str]] | None:
    """Return a set's marks as last written. The first release kept no copy under state/."""
    path = folder.of("state") / "marks.csv"
    if not path.exists():
        path = folder.sheet("marks")
        if not (path.exists() and _is_ours(folder, path.read_bytes())):
            return None
    (table,) = read_tables(path, lambda row: "out_of" in row, "out_of.")
    return [dict(zip(table.header, map(tidy, row), strict=True)) for _, row in table.rows]


def write_term(folder: Folder, roster: Roster | None) -> None:
    """Write students by sets. A cell has a final mark, or else the word for why not."""
    names = {same(s): (s, name) for s, name in (roster.names.items() if roster else ())}
    sets = {each.set_name: _last_marks(each) for each in folder.all_sets()}
    cells: dict[tuple[str, str], tuple[str, str]] = {}
    for set_name, rows in sets.items():
        for row in rows or ():
            student, statuses = row["student"], set(row["status"].split("; ")) - {"marked", "late"}
            if statuses == {"no submission"}:
                continue
            if roster and "not in roster" not in statuses:  # it may have been marked without one
                listed = roster.find(student, "", typed=row["typed_id"])
                student = listed if listed and (same(listed), set_name) not in cells else student
            elif roster and (claimed := roster.listed(row["typed_id"])):  # so perhaps not absent
                cells.setdefault((same(claimed), set_name), ("check", ""))
            names.setdefault(same(student), (student, row["name"]))
            word = "check" if statuses - {"waiting", "not marked"} else "waiting"
            cells[same(student), set_name] = (
                (word, "") if statuses else (row["total"], row["out_of"])
            )

    table = [["student", "name", *sets, "total", "so_far", "so_far_out_of"]]
    for key, (student, name) in sorted(names.items()):
        missing = {s: ("run again" if rows is None else "absent", "") for s, rows in sets.items()}
        own = [cells.get((key, set_name), missing[set_name]) for set_name in sets]
        final = [(float(mark), float(most)) for mark, most in own if most]
        sums = [figure(sum(column)) for column in zip(*final, strict=True)] or ["", ""]
        total = sums[0] if len(final) == len(sets) else ""
        table.append([student, name, *(text for text, _ in own), total, *sums])
    write_csv(folder.root / "term.csv", table)
