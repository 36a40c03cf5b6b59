"""Choose, from the files that an export has for one name, the notebook to mark."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cmp_to_key
from pathlib import PurePosixPath

from fourbar.marking.assignment import Assignment, digest
from fourbar.marking.intake.archive import LARGEST, Unreadable
from fourbar.marking.intake.layouts import Owner, Upload, name_in
from fourbar.marking.intake.roster import Roster
from fourbar.marking.latest import SAME_TIME
from fourbar.marking.ledger import HandedIn
from fourbar.marking.names import folder_name, letters, same
from fourbar.marking.notebooks import Cell, parse, squeezed, typed_id
from fourbar.marking.running.doubts import solution_mark
from fourbar.marking.running.repair import is_this_set, work_in

_MOST_FILES = 200
_PACKED = (".zip", ".rar", ".7z", ".tar", ".tar.gz", ".tgz")  # any of which may hold a notebook
_ANY_NAME = re.compile(
    r"((exercise|problem)?set|exercises?|homework|hw|assignment|lab|untitled|notebook|work)\d{0,2}"
)
Submission = tuple[HandedIn, dict[str, bytes]]


@dataclass(frozen=True)
class _Notebook:
    upload: Upload
    cells: list[Cell]
    work: list[Cell]

    @property
    def typed(self) -> str:
        return same(typed_id(self.cells))

    @property
    def worth(self) -> int:
        """Any notebook comes before the model solution, and one with answers before a blank."""
        if solution_mark(self.cells):
            return 2 if self.typed else 0
        return 3 if self.work else 1


def _copy_number(upload: Upload) -> int:
    copy = re.search(r"(?i)(?:\((\d+)\)|-(?:copy)?(\d))\.ipynb", upload.entry.parts[-1])
    return int(copy[1] or copy[2]) if copy else 0


def _by_time(one: Upload, other: Upload) -> int:
    """Return 1 if `one` is surely the later, -1 if `other` is, and otherwise 0."""
    if one.stamp and other.stamp and one.stamp != other.stamp:
        return 1 if one.stamp > other.stamp else -1
    if one.unread or other.unread:
        return 0
    gap = one.entry.time - other.entry.time
    order = (gap > SAME_TIME) - (gap < -SAME_TIME)
    # Copying changes a file's date, so that cannot outweigh Canvas's number.
    return 0 if order * (one.attempt - other.attempt) < 0 else order


def _compare(one: Upload, other: Upload) -> int:
    a, b = ((u.attempt, _copy_number(u), u.entry.time) for u in (one, other))
    return _by_time(one, other) or (a > b) - (a < b)


def _beside(uploads: list[Upload], chosen: Upload) -> dict[str, bytes]:
    """Return the student's other files, such as a table that the notebook reads."""
    base, files, room = chosen.path[:-1], dict[str, bytes](), LARGEST
    for upload in sorted(uploads, key=cmp_to_key(_compare), reverse=True):
        inner = upload.path[len(base) :]
        if upload.path[: len(base)] != base or not inner or not upload.entry.opener:
            continue
        name = PurePosixPath(*map(folder_name, inner))
        # A copy of the package would stand in for the real checks.
        unwanted = name.parts[0].split(".")[0].lower() in ("", "fourbar") or ".ipynb" in str(name)
        clash = any(name.is_relative_to(n) or PurePosixPath(n).is_relative_to(name) for n in files)
        if not (unwanted or clash) and len(files) < _MOST_FILES and room > 0:
            with suppress(Unreadable):
                files[str(name)] = upload.entry.read()
                room -= len(files[str(name)])
    return files


def _read(uploads: list[Upload], assignment: Assignment) -> tuple[list[_Notebook], list[list[str]]]:
    """Return the notebooks for this set, best first, and a status and note for each other."""
    usable, faults = [], []
    for upload in sorted(uploads, key=cmp_to_key(_compare), reverse=True):
        shown = upload.entry.shown
        if upload.entry.is_notebook:
            try:
                cells = parse(upload.entry.read())
            except Unreadable as error:
                faults.append(["unreadable", f"{shown} could not be read: {error}."])
                continue
            if is_this_set(cells, assignment.release):
                usable.append(_Notebook(upload, cells, work_in(cells, assignment)))
            elif len(faults) < 3:
                faults.append(["wrong notebook", f"{shown} is not the notebook for this set."])
        elif upload.entry.opener and shown.lower().endswith(_PACKED):
            faults.append(["unreadable", f"{shown} could not be unpacked."])
    return sorted(usable, key=lambda notebook: -notebook.worth), faults


def _doubt(chosen: _Notebook, other: _Notebook) -> str:
    """Say why the notebook that was passed over might be the one that the student meant."""
    if not other.worth:
        return "" if chosen.work else "is the model solution, and was passed over"
    if {squeezed(c.source) for c in other.work} <= {squeezed(c.source) for c in chosen.work}:
        return ""
    if other.typed and chosen.typed and other.typed != chosen.typed:
        return "has another ID: are they one student's?"
    if _by_time(chosen.upload, other.upload) <= 0:
        return "has other answers, and may be the later"
    if {c.grade_id for c in other.work} - {c.grade_id for c in chosen.work} - {""}:
        return "is older, but answers a question that the marked file leaves blank"
    return ""


def _timed(record: HandedIn, chosen: Upload, uploads: list[Upload]) -> HandedIn:
    """Add when the platform got the last of the files, which is what orders two downloads.

    A file's date changes with copying, so it is the last resort.
    """
    time, attempt = max(str(u.stamp or "") for u in uploads), max(u.attempt for u in uploads)
    dated = "" if time or attempt else str(chosen.entry.time)
    return replace(record, time=time, attempt=attempt, dated=dated)


def _submission(
    record: HandedIn, usable: list[_Notebook], uploads: list[Upload], assignment: Assignment
) -> Submission:
    chosen, *others = usable
    file, remarks = chosen.upload.entry.shown, [*record.remarks]
    if not chosen.work:
        remarks.append(["blank", "The notebook has no answers in it."])
    if others:
        remarks.append(["", f"Of {len(usable)} notebooks, {file} was marked."])
    for other in others:
        if doubt := _doubt(chosen, other):
            remarks.append(["check", f"{other.upload.entry.shown} {doubt}."])
    if stamps := [nb.upload.stamp for nb in usable if nb.upload.stamp]:
        for upload in [u for u in uploads if u.stamp and u.stamp > max(stamps)][-1:]:
            note = f"{upload.entry.shown} is from a later attempt, with no notebook to mark."
            remarks.append(["check", note])
    if chosen.upload.late:
        remarks.append(["late", "The platform says that this was handed in late."])
    files = _beside(uploads, chosen.upload) | {assignment.notebook: chosen.upload.entry.read()}
    record = replace(record, file=file, digest=digest(files), typed_id=typed_id(chosen.cells))
    return _timed(replace(record, remarks=remarks), chosen.upload, uploads), files


def submissions(
    owner: Owner, assignment: Assignment, roster: Roster | None
) -> Iterator[Submission]:
    """Yield an owner's submission; or several, if the name is no one's and the IDs differ."""
    usable, faults = _read(owner.uploads, assignment)
    upload = min((upload.entry.shown for upload in owner.uploads), key=lambda s: "." not in s)
    stem, typed = name_in(owner.name, assignment.name), {nb.typed for nb in usable if nb.worth > 1}
    nobody = not stem or bool(_ANY_NAME.fullmatch(letters(stem)))
    if owner.platform or same(owner.name) in typed:
        unnamed = False
    elif roster:
        unnamed = not (roster.listed(owner.name) or roster.resembling(owner.name))
    else:
        unnamed = nobody or len(typed - {""}) > 1

    def record(received: list[list[str]], shown: str = upload) -> HandedIn:
        last = max(owner.uploads, key=cmp_to_key(_compare))
        each = HandedIn(owner.name, owner.number, unnamed, shown, received)
        return _timed(each, last, owner.uploads)

    loose = all(len(u.path) == 1 and u.path[0] == u.entry.parts[-1] for u in owner.uploads)
    if unnamed and (len(typed) > 1 or (nobody and loose and len(owner.uploads) > 1)):
        for notebook in (notebook for notebook in reversed(usable) if notebook.worth):
            yield _submission(record([]), [notebook], owner.uploads, assignment)
        yield from ((record([fault], fault[1]), {}) for fault in faults if loose)
    elif usable:
        damaged = [["check", note] for status, note in faults if status == "unreadable"]
        yield _submission(record(damaged), usable, owner.uploads, assignment)
    else:
        names = [u.entry.parts[-1] for u in owner.uploads if u.entry.opener][:5]
        held = f"The submission holds {', '.join(names) or 'no files'}."
        yield record(faults or [["no notebook", held]]), {}
