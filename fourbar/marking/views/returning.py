"""Give the final marks back to the platform, and record both what it showed and what was sent."""

from pathlib import Path

from fourbar._writing import write_whole
from fourbar.marking.folder import Folder
from fourbar.marking.ledger import Enrolled, Ledger, Shown, Uploaded
from fourbar.marking.names import plain
from fourbar.marking.standing import Class, on_scale, roster_of
from fourbar.marking.views import upload


def return_marks(folder: Folder, ledger: Ledger, heading: str) -> list[str]:
    """Write the file for the platform, or take away one that is out of date. Return what to say."""
    path, roster, enrolled = folder.sheet("upload"), roster_of(ledger), ledger.last(Enrolled)
    try:
        if not (roster and enrolled and (roster.platform or heading)):
            raise upload.NoUpload()
        column = upload.find_column(roster, folder.set_name, Class(ledger).points, heading)
    except upload.NoUpload as reason:
        if str(path) != folder.settings()["roster"]:
            path.unlink(missing_ok=True)
        return [f"No file to upload: {reason}"] * bool(reason.args)
    exported = Path(folder.roster_settings(folder.settings())["roster"]).stat().st_mtime
    shown = Shown(enrolled.file, exported, column.scale, column.shown)
    ledger.add(shown, once=f"{enrolled.digest} {column.heading}")

    students, sent = Class(ledger).students, dict[str, str]()
    for fact in ledger.every(Uploaded):
        sent |= fact.marks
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
    data, notes = upload.upload_file(roster, column, finals | kept, stale)
    write_whole(path, data, overwrite=True)
    for student, mark in finals.items():
        if column.shown.get(student, mark) != mark:
            notes.append(f"{mark} replaces the {column.shown[student]} that {student} had there.")
    if outrun:
        notes.append(
            "Your last upload file came from this same export. If you uploaded it, export "
            "afresh, or a mark changed on the platform since then will be overwritten."
        )
    notes += [
        f"{student} keeps the {mark} given on the platform." for student, mark in kept.items()
    ]
    return [f"Upload:   {path}", *(f"          {note}" for note in notes)]
