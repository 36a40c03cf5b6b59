"""Add an export's submissions to the work folder, each under its student's ID."""

from collections.abc import Callable
from dataclasses import replace

from fourbar.marking.assignment import Assignment, digest
from fourbar.marking.folder import Folder, Record
from fourbar.marking.identity import identify, person, tell_apart
from fourbar.marking.intake.choice import submissions
from fourbar.marking.intake.layouts import Owner
from fourbar.marking.intake.roster import Roster
from fourbar.marking.names import same

_REPLACES = "This replaces"


def submitted(folder: Folder, record: Record) -> dict[str, bytes]:
    """Return the files of a student's copy in submitted/."""
    base = folder.of("submitted", record.student)
    paths = (path for path in base.rglob("*") if path.is_file())
    return {path.relative_to(base).as_posix(): path.read_bytes() for path in paths}


def _file(folder: Folder, old: Record | None, new: Record, files: dict[str, bytes]) -> Record:
    """Store a submission in place of the one that the student had, keeping marks if they stand."""
    intact = bool(old) and digest(submitted(folder, new)) == new.digest
    if old:
        new.replaced, new.by_hand = old.replaced, old.by_hand
        if old.digest == new.digest:
            new.marked, new.limits = old.marked, old.limits
            new.found, new.work = old.found, old.work
            new.received += [note for note in old.received if note[1].startswith(_REPLACES)]
        elif old.digest:
            new.replaced = [*old.replaced, old.digest]
    if files and not intact:
        folder.fill("submitted", new.student, files)
    folder.save(new)
    return new


def _replacing(old: Record, new: Record) -> list[list[str]]:
    """Return a status if a new submission may not be a later one from the same student."""
    if not old.digest or old.digest == new.digest:
        return []
    if person(old) != person(new):
        return [["check", f"{_REPLACES} {old.file}, which has the same ID."]]
    if new.time and new.time < old.time:
        return [["check", f"{_REPLACES} {old.file}, which was handed in later."]]
    if old.typed_id and same(new.student) != same(new.typed_id) != same(old.typed_id):
        return [["check", f"{_REPLACES} {old.file}, which has the ID {old.typed_id}."]]
    return []


def take_in(
    owners: list[Owner],
    assignment: Assignment,
    folder: Folder,
    roster: Roster | None,
    force: bool,
    told: Callable[[Record], str] = lambda record: "",
) -> set[str]:
    """Add an export to the students already in the folder, and bring every ID up to date.

    Return the IDs that students no longer have.
    """
    before = folder.records()
    # Each is read again when it is filed, as a whole class's files might not fit in memory.
    arrived = [record for owner in owners for record, _ in submissions(owner, assignment, roster)]
    tell_apart(arrived, before, assignment.name)
    earlier = {person(old): old for old in before if old.digest}

    def is_stale(new: Record) -> bool:
        old = earlier.get(person(new))
        return bool(old and (not new.digest or (new.digest in old.replaced and not force)))

    ids = identify([*before, *(new for new in arrived if not is_stale(new))], roster, told)
    records = {same(r.student): r for r in before if same(r.student) == same(ids[person(r)][0])}
    # These students' IDs have changed. They are read first, as two may have swapped.
    moved = [(r, submitted(folder, r)) for r in before if records.get(same(r.student)) is not r]
    for record, _ in moved:
        folder.forget(record)
    for record in records.values():
        record.identified = ids[person(record)][1]
        folder.save(record)

    def add(new: Record, files: dict[str, bytes]) -> None:
        student, new.identified = ids[person(new)]
        old = records.get(same(student))
        new.student = old.student if old else student
        if old and old.digest and not new.digest:
            notes = [["check", f"{note} The earlier file stands."] for _, note in new.received]
            old.received += [note for note in notes if note not in old.received]
            folder.save(old)
        elif force or not old or new.digest == old.digest or new.digest not in old.replaced:
            new.received += _replacing(old, new) if old else []
            records[same(student)] = _file(folder, old, new, files)
        else:
            print(f"{new.file} was replaced by a later file, which stands. --force goes back.")

    for record, files in moved:
        add(replace(record, marked="", found=[], work={}, by_hand={}), files)
    contents = (files for owner in owners for _, files in submissions(owner, assignment, roster))
    for record, files in zip(arrived, contents, strict=True):
        add(record, files)
    return {record.student for record, _ in moved}
