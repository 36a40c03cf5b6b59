"""Turn a work folder of format 1, whose truth was in several files, into ledgers.

The whole folder is first copied to state/format-1.zip. A ledger gets its name only when it is
complete, so an interrupted migration simply starts again.
"""

import json
import shutil
import zipfile
from contextlib import closing, suppress
from dataclasses import asdict, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from nbgrader.api import MissingEntry

from fourbar.errors import InputError
from fourbar.marking.assignment import Assignment, load
from fourbar.marking.decisions import NOTHING, key_of, question_key
from fourbar.marking.folder import Folder, read_json
from fourbar.marking.forms import gradebook, rows, sheet
from fourbar.marking.forms.taking import take_decisions
from fourbar.marking.intake.archive import Entry
from fourbar.marking.intake.layouts import owners
from fourbar.marking.intake.taking import Listing
from fourbar.marking.ledger import Checks, Decided, HandedIn, Ledger, Ran, Renamed, Told, Uploaded
from fourbar.marking.names import figure, folder_name, plain, same
from fourbar.marking.running.recording import answers_in
from fourbar.marking.standing import Class
from fourbar.marking.tables import csv_bytes
from fourbar.marking.views.upload import NoUpload, find_column

Record = dict[str, Any]
_EDITION = "format 1"


def migrate(root: Path) -> None:
    """Bring every set of a work folder up to date, if any is not."""
    old = [each for each in Folder(root, "").all_sets() if each.settings()["format"] == 1]
    copy, draft = root / "state/format-1.zip", root / "state/draft"
    if old and not copy.exists():
        files = [path for path in root.rglob("*") if path.is_file() and path.parent != draft.parent]
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed:
            for path in files:
                packed.write(path, path.relative_to(root))
            packed.writestr("state/lock", b"")  # opening the real one would let it go
        draft.replace(copy)
        print(f"The work folder is of an earlier format. A copy of it is in {copy}.")
    for folder in old:
        state = folder.of("state")
        if not (state / "ledger.db").exists():
            draft.unlink(missing_ok=True)
            with closing(Ledger(draft)) as ledger:
                _fill(ledger, folder)
            draft.replace(state / "ledger.db")
        with folder.ledger() as ledger:
            sheet.write(folder, rows.tabs(group := Class(ledger)))
            gradebook.write(folder, load(folder.of("source")), group)
        folder.remember()
        shutil.rmtree(state / "students", ignore_errors=True)


def _fill(ledger: Ledger, folder: Folder) -> None:
    assignment, settings = load(folder.of("source")), folder.settings()
    records = [*map(read_json, sorted(folder.of("state").glob("students/*.json")))]
    limits = [settings.get("timeout", 30.0), settings.get("memory", 2000.0)]
    ledger.add(Checks(_EDITION, [*map(asdict, assignment.questions)], limits))
    _enrol(ledger, folder, assignment, records)
    renamed: dict[str, str] = {}  # the keys of rows whose naming has changed
    agreed = {row["key"]: row for row in sheet.read(folder.of("state") / "written.csv").values()}
    in_formgrader = []
    with gradebook.opened(folder) as book:
        for record in records:
            found = None
            with suppress(MissingEntry):
                found = book.find_submission_notebook(*[folder.set_name] * 2, record["student"])
            # The first release did not record which file an overruled mark was for.
            for grade in found.grades if found and record["replaced"] else ():
                if grade.manual_score is not None and grade.name not in record["by_hand"]:
                    note = f"The mark set for {grade.name} may have been meant for an earlier file."
                    record["received"].append(["check", note])
            work = _hand_in(ledger, folder, record)
            if found and record["marked"]:
                in_formgrader += _run(ledger, folder, assignment, record, work, found)
    present = {same(record["student"]) for record in records}
    for row in agreed.values():
        if same(row["student"]) not in present and row["note"] != rows.SPENT:
            renamed[row["key"]] = key_of(NOTHING, "total", folder_name(row["student"]))
    for old_key, then, now in in_formgrader:
        renamed[old_key] = now["key"]
        agreed[old_key] = agreed.get(old_key, {}) | now | then | {"key": old_key}

    # What the old files last agreed on is the first edition of each row. Edits since are read
    # against it, as they will be from now on.
    for row in agreed.values():
        shown = {name: row.get(name, "") for name in ("student", "question", "answer", "out_of")}
        key, typed = renamed.get(row["key"], row["key"]), row.keys() - rows.OURS
        ledger.add(*(Decided(key, name, row[name], shown) for name in typed if row[name]))
    ledger.add(Renamed({old: new for old, new in renamed.items() if old != new}))
    group, edition = Class(ledger), len(ledger.facts)
    ledger.add(Told({each.student: each.final for each in group.students}))

    formgrader = {f"The formgrader, {now['key']}": now for _, _, now in in_formgrader}
    forms = [formgrader, *map(sheet.read, sheet.files(folder))]
    for row in (row for form in forms for row in form.values() if row["key"]):
        row["key"] += f"-{edition}"
    for complaint in take_decisions(forms, ledger, None).unplaced:
        raise InputError(complaint)


def _enrol(ledger: Ledger, folder: Folder, assignment: Assignment, records: list[Record]) -> None:
    """Enter the roster, and what was last written for upload."""
    chosen = folder.roster_settings(folder.settings())
    if not chosen:
        return
    path, column = Path(chosen["roster"]), chosen.get("id_column", "")
    if lost := not path.is_file():  # the records still say who was who
        path, column = folder.of("state") / "roster.csv", "student_id"
        names = [[record["name"], plain(record["student"])] for record in records]
        path.write_bytes(csv_bytes([["name", column], *names]))
    typed = {same(record.get("typed_id", "")) for record in records}
    listing = Listing(path, column, typed, inherited=not folder.settings().get("roster"))
    listing.enter(ledger)
    if folder.sheet("upload").exists():
        with suppress(NoUpload, InputError):
            ids = chosen.get("id_column", "") if lost else listing.roster.column
            sent = Listing(folder.sheet("upload"), ids, typed, inherited=False).roster
            heading = folder.settings().get("column", "")
            ledger.add(
                Uploaded(find_column(sent, assignment.name, assignment.points, heading).shown)
            )


def _hand_in(ledger: Ledger, folder: Folder, record: Record) -> HandedIn:
    same_names = ("name", "number", "unnamed", "upload", "file", "digest", "typed_id", "replaced")
    work = HandedIn(**{name: record[name] for name in same_names if name in record})
    work = replace(work, remarks=record.get("received", []))
    if work.digest:
        # The platform's number and time are in the file's name, but were not always recorded.
        named = Entry(tuple(work.file.split("/")), work.file, datetime.min, None)
        upload = owners([named], folder.set_name)[0][0].uploads[0]
        work = replace(work, attempt=upload.attempt, time=str(upload.stamp or ""))
        base = folder.of("submitted", record["student"])
        paths = [path for path in base.rglob("*") if path.is_file()]
        if paths and not (work.time or work.attempt):  # it is no later than the copy made of it
            copied = datetime.fromtimestamp(max(path.stat().st_mtime for path in paths))
            work = replace(work, dated=str(copied))
        files = {path.relative_to(base).as_posix(): path.read_bytes() for path in paths}
        ledger.keep_files(files, work.digest)
    ledger.add(work)
    return work


def _run(
    ledger: Ledger,
    folder: Folder,
    assignment: Assignment,
    record: Record,
    work: HandedIn,
    notebook: Any,
) -> list[tuple[str, rows.Row, rows.Row]]:
    """Enter a run. Return each row's old key, its last agreed cells, and the gradebook's."""
    grades = {grade.name: grade for grade in notebook.grades}
    comments = {comment.name: comment.manual_comment for comment in notebook.comments}
    numbers = record["typed_id"] if record.get("typed_accepted") else record["student"]
    scores = {question.name: grades[question.name].auto_score for question in assignment.questions}
    answers = answers_in(record["work"], assignment.questions)
    as_run = folder.of("autograded", record["student"]) / assignment.notebook
    kept = json.dumps(record["work"]).encode(), as_run.read_bytes() if as_run.exists() else b"{}"
    about = work.digest, same(numbers), _EDITION, record["found"]
    ledger.add(Ran(*about, scores, [], answers, *map(ledger.keep, kept)))

    found = []
    for question in assignment.questions:
        name, grade = question.name, grades[question.name]
        key = question_key(work, question, answers[name])
        old_key, mark, comment = record["by_hand"].get(name, (key, "", ""))
        if old_key != key and not answers[name]["pictures"]:
            continue  # the gradebook's mark is for work that has been replaced
        now = {"student": plain(record["student"]), "question": name, "key": key}
        now |= {
            "mark": figure(grade.manual_score),
            "extra_credit": figure(grade.extra_credit or None),
        }
        now["comment"] = (
            (comments.get(question.answer_cell) or "") if question.answer_cell else comment
        )
        then = {"mark": mark, "comment": comment} if name in record["by_hand"] else {}
        found.append((old_key, then, now))
    return found
