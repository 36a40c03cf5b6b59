"""The CSV of a set's marks, and the term's table."""

from itertools import count

from fourbar._writing import write_whole
from fourbar.marking.folder import Folder
from fourbar.marking.forms.taking import untaken
from fourbar.marking.intake.roster import Roster
from fourbar.marking.ledger import sha
from fourbar.marking.names import figure, plain, same
from fourbar.marking.standing import Class, Standing
from fourbar.marking.tables import csv_bytes, write_csv


def write_marks(folder: Folder, group: Class) -> None:
    """Write the CSV of marks. A copy that someone has edited is set aside, not overwritten."""
    questions = group.questions
    table = [["student", "name", "status", *(question.name for question in questions)]]
    table[0] += ["automatic", "total", "out_of", "typed_id", "file", "notes"]
    for each in group.students:
        scores = [""] * (len(questions) + 1)
        if marks := each.marks:
            scores = [figure(marks[question.name].score) or "waiting" for question in questions]
            scores += [figure(sum(marks[q.name].score or 0 for q in questions if not q.by_hand))]
        row = [plain(each.student), each.name, "; ".join(each.statuses), *scores]
        row += [figure(each.total), figure(group.points), each.work.typed_id, each.work.file]
        table.append([*row, " ".join(each.notes())])

    path, data = folder.sheet("marks"), csv_bytes(table)
    ours = sha(data), folder.settings().get("marks_digest")
    if path.exists() and sha(edited := path.read_bytes()) not in ours:
        names = (folder.sheet(f"marks_edited_{n}") for n in count(1))
        kept = next(name for name in names if not name.exists() or name.read_bytes() == edited)
        write_whole(kept, edited, overwrite=False)
        print(f"{path.name} had been edited. Edits there are not read; yours are in {kept.name}.")
    write_whole(path, data, overwrite=True)
    folder.remember(marks_digest=sha(data))


def _exchanged(then: Roster, now: Roster) -> set[str]:
    """Return the IDs that are in both rosters, but whose student now has another."""
    return {
        same(student)
        for student, name in then.names.items()
        if (listed := now.listed(student)) and now.resembling(name)
        if listed not in now.resembling(name)
    }


def _in_roster(each: Standing, group: Class, roster: Roster | None) -> tuple[str, set[str]]:
    """Return the ID that someone has in the term's roster or, failing that, those they may have."""
    student, typed, then = plain(each.student), each.work.typed_id, group.roster
    if not roster:
        return student, set()
    name, number = each.name, ""
    if then and (listed := then.listed(student)):
        name = then.names[listed]
        number = then.students[listed].number * (then.platform == roster.platform == "Canvas")
    found = roster.find(student, "", typed=typed) or roster.find(name, number, typed=typed)
    if found and "not in roster" not in each.statuses and group.find(found) in (None, each):
        return found, set()
    newcomers = {other for other in roster.resembling(name) if not group.find(other)}
    return student, newcomers | {roster.listed(typed) or typed}


def _other_set(folder: Folder) -> tuple[Class, set[str]]:
    """Return how a set that is not being run stands, and the IDs whose rows have been typed in."""
    with folder.ledger() as ledger:
        group = Class(ledger)
    if edited := untaken(folder, group):
        print(f"{folder.set_name} has edits that term.csv is waiting for. Run that set again.")
    if changed := [
        plain(each.student) for each in group.students if each.on_platform and each.held
    ]:
        print(
            f"{folder.set_name} has marks that were changed on the platform, so term.csv holds "
            f"them: {', '.join(changed)}. Run that set again."
        )
    return group, edited


def write_term(folder: Folder, running: Class) -> None:
    """Write students by sets. A cell has a final mark, or else the word for why not."""
    roster, sets = running.roster, folder.all_sets()
    names = {same(s): (s, name) for s, name in (roster.names.items() if roster else ())}
    cells: dict[tuple[str, Folder], tuple[str, float | None]] = {}  # each with what it is out of
    for one in sets:
        group, edited = (running, set()) if one == folder else _other_set(one)
        for each in group.students:
            if each.statuses == ["no submission"] and each.student not in edited:
                continue
            student, perhaps = _in_roster(each, group, roster)
            if group.roster and same(student) != same(each.student):
                print(f"term.csv has {plain(each.student)}'s {one.set_name} under {student}.")
            for other in perhaps:  # so not surely absent
                cells.setdefault((same(other), one), ("check", None))
            names.setdefault(same(student), (student, each.name))
            doubted = set(each.statuses) - {"late", "waiting", "not marked"}
            cells[same(student), one] = (figure(each.final), group.points)
            if each.student in edited:
                cells[same(student), one] = ("waiting", None)
            elif each.final is None:
                cells[same(student), one] = ("check" if doubted else "waiting", None)
        if group.roster and roster and (exchanged := _exchanged(group.roster, roster)):
            print(
                f"{one.set_name} was marked when {', '.join(sorted(exchanged))} stood for other "
                f"students, so term.csv holds them. Mark {one.set_name} again with this roster."
            )
            cells |= {(student, one): ("check", None) for student in exchanged}

    table = [["student", "name", *(one.set_name for one in sets)]]
    table[0] += ["total", "so_far", "so_far_out_of"]
    for key, (student, name) in sorted(names.items()):
        own = [cells.get((key, one), ("absent", None)) for one in sets]
        final = [(float(mark), most) for mark, most in own if most is not None]
        sums = [figure(sum(column)) for column in zip(*final, strict=True)] or ["", ""]
        total = sums[0] if len(final) == len(sets) else ""
        table.append([student, name, *(text for text, _ in own), total, *sums])
    write_csv(folder.root / "term.csv", table)
