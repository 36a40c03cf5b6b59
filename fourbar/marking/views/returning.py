"""Give the final marks back to the platform, and record both what it showed and what was sent."""

from contextlib import nullcontext, suppress
from pathlib import Path

from fourbar._writing import write_whole
from fourbar.errors import InputError
from fourbar.marking.folder import Folder
from fourbar.marking.intake.roster import Roster
from fourbar.marking.ledger import Checks, Enrolled, Ledger, Shown, Uploaded
from fourbar.marking.names import plain
from fourbar.marking.standing import Class, on_scale
from fourbar.marking.views import upload


def _column(folder: Folder, ledger: Ledger, roster: Roster) -> upload.Column:
    heading, checks = folder.settings().get("column", ""), ledger.last(Checks)
    if not (checks and (roster.platform or heading)):
        raise upload.NoUpload()
    points = sum(question["points"] for question in checks.questions)
    return upload.find_column(roster, folder.set_name, points, heading)


def _exported(folder: Folder) -> float:
    return Path(folder.roster_settings(folder.settings())["roster"]).stat().st_mtime


def enter_shown(folder: Folder, ledger: Ledger, roster: Roster | None) -> None:
    """Enter the marks that the roster shows. A whole gradebook shows the other sets' as well."""
    if not (roster and (enrolled := ledger.last(Enrolled))):
        return
    for one in folder.all_sets() if roster.platform not in ("", "Moodle") else [folder]:
        with (
            nullcontext(ledger) if one == folder else one.ledger() as theirs,
            suppress(upload.NoUpload, InputError),
        ):
            column = _column(one, theirs, roster)
            shown = Shown(enrolled.file, _exported(folder), column.scale, column.shown)
            theirs.add(shown, once=f"{enrolled.digest} {column.heading}")


def return_marks(folder: Folder, ledger: Ledger, group: Class) -> list[str]:
    """Write the file for the platform, or take away one that is out of date. Return what to say."""
    path, roster, enrolled = folder.sheet("upload"), group.roster, ledger.last(Enrolled)
    try:
        if not (roster and enrolled):
            raise upload.NoUpload()
        column = _column(folder, ledger, roster)
    except upload.NoUpload as reason:
        if str(path) != folder.settings()["roster"]:
            path.unlink(missing_ok=True)
        return [f"No file to upload: {reason}"] * bool(reason.args)

    students, exported = group.students, _exported(folder)
    sent = {s: mark for fact in ledger.every(Uploaded) for s, mark in fact.marks.items()}
    finals = {
        plain(s.student): on_scale(s.final, column.scale) for s in students if s.final is not None
    }
    kept = {plain(s.student): s.on_platform for s in students if s.on_platform and s.held}
    newest = max(ledger.every(Shown), key=lambda each: (each.dated, each.n))
    outrun = any(isinstance(fact, Uploaded) for fact in ledger.facts[newest.n :])
    if new := {student: mark for student, mark in finals.items() if sent.get(student) != mark}:
        ledger.add(Uploaded(new))
    others = [each.sheet("upload") for each in folder.all_sets() if each != folder]
    stale = enrolled.inherited or any(p.exists() and p.stat().st_mtime > exported for p in others)
    older = exported < newest.dated
    # What a later export showed is what the upload would replace.
    since = {s: mark for s, mark in newest.marks.items() if older and mark != column.shown.get(s)}
    data, notes = upload.upload_file(roster, column, since | finals | kept, stale or older)
    write_whole(path, data, overwrite=True)
    for student, mark in (column.shown | since | kept).items():
        if student not in finals:
            notes.append(
                f"{student} keeps the {mark} that is on the platform, and has no final mark."
            )
        elif finals[student] != mark:
            notes.append(f"{finals[student]} replaces the {mark} that {student} had there.")
    if older:
        notes.append(f"This export is older than {newest.file}. Give the latest as --roster.")
    if outrun:
        notes.append(
            "Your last upload file came from this same export. If you uploaded it, export "
            "afresh, or a mark changed on the platform since then will be overwritten."
        )
    return [f"Upload:   {path}", *(f"          {note}" for note in notes)]
