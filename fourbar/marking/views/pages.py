"""nbgrader's folders for each student, with a feedback page in one, and a zip of the pages."""

import json
import tempfile
import zipfile
from pathlib import Path

import nbformat
from jinja2 import Environment, FileSystemLoader

from fourbar._writing import write_whole
from fourbar.marking.assignment import Assignment
from fourbar.marking.folder import Folder
from fourbar.marking.intake.layouts import reply_name
from fourbar.marking.ledger import Ledger, Told
from fourbar.marking.names import RECEIPTS, figure, plain
from fourbar.marking.standing import Class, Standing

# Their notes are for the instructor: they may name another student, or suspect this one.
_PRIVATE = ("check", "cleared", "note", "not in roster", "id from notebook")
TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.filters |= {"figure": figure, "plain": plain}


def _page(each: Standing, group: Class, name: str, ledger: Ledger) -> bytes:
    unmarked = [q for q in group.questions if each.marks and each.marks[q.name].score is None]
    text = TEMPLATES.get_template("feedback.html").render(
        name=name,
        questions=group.questions,
        student=plain(each.student),
        works=json.loads(ledger.file(each.run.work)) if each.run else {},
        marks=each.marks,
        notes=each.notes(_PRIVATE),
        held=each.held,
        total=each.total,
        so_far=sum(mark.score or 0 for mark in each.marks.values()),
        out_of=group.points,
        waiting=sum(question.points for question in unmarked),
    )
    return text.encode(errors="replace")


def write_pages(folder: Folder, assignment: Assignment, group: Class, ledger: Ledger) -> None:
    """Write the folders of everyone who handed something in, and clear those of former IDs."""
    folder.fill("source", "", assignment.files)
    release = nbformat.writes(assignment.release).encode()
    folder.fill("release", "", assignment.support | {assignment.notebook: release})
    present = {each.student: each for each in group.students if each.handed_in}
    for student in {name for told in ledger.every(Told) for name in told.finals} - present.keys():
        for step in ("submitted", "autograded", "feedback"):
            folder.fill(step, student, {})

    with tempfile.TemporaryFile() as packed:
        with zipfile.ZipFile(packed, "w") as archive:
            for student, each in present.items():
                files = ledger.files(each.work.digest) if each.work.digest else {}
                folder.fill("submitted", student, files)
                run = {assignment.notebook: ledger.file(each.run.notebook)} if each.run else {}
                folder.fill("autograded", student, run and files | assignment.support | run)

                page = _page(each, group, assignment.name, ledger)
                beside = {name: files[name] for name in RECEIPTS if name in files}
                folder.fill("feedback", student, beside | {f"{assignment.name}.html": page})
                name = reply_name(each.work.file or each.work.upload, "feedback.html")
                member = zipfile.ZipInfo(name or f"{student}_feedback.html")
                member.external_attr = 0o644 << 16
                archive.writestr(member, page, zipfile.ZIP_DEFLATED)
        packed.seek(0)
        write_whole(folder.sheet("feedback", "zip"), packed.read(), overwrite=True)
