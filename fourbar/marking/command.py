"""`fourbar grade`, from start to finish."""

import os
from collections import Counter
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from threading import Event
from typing import Any

import psutil
from nbgrader.api import Gradebook

from fourbar.errors import InputError
from fourbar.marking.assignment import Assignment, find_set, is_named, load
from fourbar.marking.folder import Folder, Record
from fourbar.marking.forms import gradebook as marks
from fourbar.marking.forms.sheet import Sheet, read_sheet
from fourbar.marking.identity import for_class
from fourbar.marking.intake import archive, layouts
from fourbar.marking.intake.roster import Roster, read_roster
from fourbar.marking.intake.taking import take_in
from fourbar.marking.names import same
from fourbar.marking.running.doubts import OTHER_KEY
from fourbar.marking.running.kernel import Launcher, Limits
from fourbar.marking.running.run import fingerprint, mark_all
from fourbar.marking.running.sweep import guarded
from fourbar.marking.standing import Standing, decision, gather
from fourbar.marking.views import marks as report
from fourbar.marking.views import upload

_DEFAULTS = {"source": "", "roster": "", "id_column": "", "column": "", "no_roster": False}
_LIMITS = {"timeout": 30.0, "memory": 2000.0}


def _options(wanted: str, root: Path, given: dict[str, Any]) -> dict[str, Any]:
    """Fill in what was not given from the set's last run, and failing that from the defaults."""
    begun = [each for each in Folder(root, "").all_sets() if is_named(each.set_name, wanted)]
    last = begun[0].settings() if len(begun) == 1 else {}
    if "roster" in given:
        given = given | {"no_roster": not given["roster"]}
    known = _DEFAULTS | _LIMITS
    options = {name: given.get(name, last.get(name, value)) for name, value in known.items()}
    for name in ("source", "roster"):
        options[name] = options[name] and str(Path(options[name]).expanduser().resolve())
    return options


def _jobs(megabytes: float) -> int:
    """One for each core, but no more than would fit in memory if all reached the limit."""
    cores = os.cpu_count() or 1
    with suppress(AttributeError):  # macOS cannot say
        cores = len(psutil.Process().cpu_affinity())
    return max(1, min(cores, int(psutil.virtual_memory().total * 0.75 / 1e6 / megabytes)))


def _export(path: Path, root: Path, name: str, stack: ExitStack) -> list[layouts.Owner]:
    if root.is_relative_to(path) or path.is_relative_to(root):
        raise InputError(
            f"The submissions ({path}) and the work folder ({root}) must be apart, so that no "
            "submission can be changed. Give --out another folder."
        )
    owners, strays = layouts.owners(archive.entries(path, stack), name)
    if not owners:
        raise InputError(f"{path} holds no submissions. They should be .ipynb files.")
    if strays:
        print(f"Left out, as nobody's work: {', '.join(strays)}")
    return owners


def _roster(options: dict[str, Any], folder: Folder, owners: list[layouts.Owner]) -> Roster | None:
    """Read the set's roster. One that has none takes that of the nearest set before it."""
    others = [each for each in folder.all_sets() if each != folder]
    before = [each for each in others if each.set_name < folder.set_name]
    choices = [options, *(each.settings() for each in [*reversed(before), *others])]
    chosen = next((choice for choice in choices if choice.get("roster")), None)
    if not chosen or options["no_roster"]:
        return None
    arriving = [Record("", o.name, o.number, upload=o.uploads[0].entry.shown) for o in owners]
    typed = {layouts.typed_in(u.entry) for o in owners for u in o.uploads if u.entry.is_notebook}
    typed |= {same(record.typed_id) for each in (folder, *others) for record in each.records()}
    id_column = options["id_column"] or chosen.get("id_column", "")
    roster = read_roster(Path(chosen["roster"]), id_column, typed - {""})
    print(f"Roster: {chosen['roster']}, {len(roster.students)} IDs under {roster.column!r}")
    if options["column"]:
        upload.named_column(roster, options["column"])
    return for_class(roster, arriving or folder.records(), inherited=chosen is not options)


def _to_mark(
    assignment: Assignment,
    folder: Folder,
    book: Gradebook,
    sheet: Sheet,
    limits: list[float],
    force: bool,
) -> list[Record]:
    """Return the students whose marks are missing or out of date, and note them as unmarked."""
    records, entered = folder.records(), marks.has_marks(book, assignment.name)
    due = []
    for record in (record for record in records if record.digest):
        if record.student not in entered:
            record.marked, record.by_hand = "", {}
        differs = same(record.typed_id) != same(record.student)
        record.typed_accepted = differs and bool(decision(sheet, record, "id"))
        changed = record.marked != fingerprint(record, assignment)
        if force or changed or record.limits not in ([], limits):
            record.marked, record.found = "", []
            due.append(record)
        folder.save(record)
    return due


def _upload(
    assignment: Assignment,
    folder: Folder,
    roster: Roster | None,
    standings: list[Standing],
    options: dict[str, Any],
) -> str:
    """Write the file for the platform, or take away one that is out of date. Return what to say."""
    path, said = folder.sheet("upload"), ""
    if roster and (roster.platform or options["column"]):
        others = [each.sheet("upload") for each in folder.all_sets() if each != folder]
        exported = Path(options["roster"]).stat().st_mtime if options["roster"] else None
        stale = not exported or any(p.exists() and p.stat().st_mtime > exported for p in others)
        try:
            notes = upload.write_upload(
                path, assignment, roster, standings, options["column"], stale
            )
            return "\n          ".join([f"Upload:   {path}", *notes])
        except upload.NoUpload as reason:
            said = f"No file to upload: {reason}"
    if str(path) != options["roster"]:
        path.unlink(missing_ok=True)
    return said


def _summarise(standings: list[Standing], folder: Folder, upload: str) -> None:
    counts = Counter(status for standing in standings for status in standing.statuses)
    marked = [standing for standing in standings if standing.marks]
    print("\n" + ", ".join(f"{status}: {n}" for status, n in counts.most_common()))
    print(f"Marks:    {folder.sheet('marks')}, and term.csv beside it")
    print(f"Feedback: {folder.sheet('feedback', 'zip')}", *filter(None, [upload]), sep="\n")
    held = sum(standing.held for standing in marked)
    if counts["waiting"] or held:
        print(
            f"Waiting for a written mark: {counts['waiting']}. Held for your word: {held}. Fill in "
            f"{folder.sheet('written', 'xlsx')}, or the CSV beside it, and run again."
        )
    if 2 * counts["id differs"] > len(marked):
        print(
            "Most students typed an ID other than the one they are marked under, so their hand "
            "calculations fail. Before you use these marks, see that --roster has their IDs."
        )
    if 2 * sum(OTHER_KEY in str(standing.remarks) for standing in marked) > len(marked):
        print("Most notebooks have another key. Give --source the set that was handed out.")


def grade(
    wanted: str,
    submissions: Path | None,
    out: Path,
    given: dict[str, Any],
    jobs: int | None,
    force: bool,
) -> int:
    """Mark a set, and return the exit code: 1 if the grader failed on someone, or else 0."""
    root = out.expanduser().resolve()
    options = _options(wanted, root, given)
    source = find_set(wanted, options["source"])
    if source.is_relative_to(root) or root.is_relative_to(source):
        raise InputError(f"Keep the solutions ({source}) apart from the work folder ({root}).")
    assignment = load(source)
    folder = Folder(root, assignment.name)
    print(f"Set:    {source}")

    with ExitStack() as stack:
        owners = []
        if submissions:
            owners = _export(submissions.expanduser().resolve(), root, assignment.name, stack)
        elif not folder.records():
            raise InputError(f"Give the folder or zip of submissions: {root} has none for the set.")
        roster = _roster(options, folder, owners)
        stack.enter_context(folder.opened())
        book = stack.enter_context(marks.open_gradebook(folder))
        marks.register(assignment, folder, book)
        folder.remember(**options | {"source": str(source.parent)})
        if folder.records():  # marks from formgrader go on the sheet, to outlast a change of ID
            gather(book, assignment, folder, roster)
        sheet = read_sheet(folder, assignment)

        def told(record: Record) -> str:
            owner = decision(sheet, record, "owner")
            return (roster.listed(owner) or "") if roster else owner

        gone = take_in(owners, assignment, folder, roster, force, told)
        for student in gone & marks.has_marks(book, assignment.name):
            book.remove_submission(assignment.name, student)

        seconds, megabytes = options["timeout"], options["memory"]
        due = _to_mark(assignment, folder, book, sheet, [seconds, megabytes], force)
        print(f"{len(folder.records())} submissions, {len(due)} to mark.")
        try:
            if due:
                print("Their code runs with your rights: docs/marking.md says how to isolate it.")
                with guarded() as scratch, closing(Launcher(scratch)) as launcher:
                    limits = Limits(seconds, megabytes, scratch, Event(), launcher)
                    mark_all(due, assignment, folder, book, limits, jobs or _jobs(megabytes))
        finally:
            book.db.rollback()
            standings = gather(book, assignment, folder, roster)
            report.write_marks(assignment, folder, standings)
            report.write_pages(assignment, folder, standings)
            report.write_term(folder, roster)
            said = _upload(assignment, folder, roster, standings, options)
    _summarise(standings, folder, said)
    return int(any("grader failed" in standing.statuses for standing in standings))
