"""`fourbar grade`, from start to finish."""

from collections import Counter
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from fourbar.errors import InputError
from fourbar.marking.assignment import Assignment, find_set, is_named, load
from fourbar.marking.folder import Folder
from fourbar.marking.forms import gradebook, rows, sheet
from fourbar.marking.forms.taking import read_forms, take_decisions
from fourbar.marking.intake import archive, layouts
from fourbar.marking.intake.taking import Listing, take_in
from fourbar.marking.ledger import Enrolled, HandedIn, Ledger, Told
from fourbar.marking.migration import migrate
from fourbar.marking.names import plain, printable, same
from fourbar.marking.running.doubts import OTHER_KEY
from fourbar.marking.running.recording import checks_of, run_all
from fourbar.marking.running.run import why_unconfined
from fourbar.marking.standing import Class, roster_of
from fourbar.marking.views import history, marks, pages, report, upload
from fourbar.marking.views.returning import enter_shown, return_marks

_DEFAULTS = {"source": "", "roster": "", "id_column": "", "column": "", "no_roster": False}
_DEFAULTS |= {"timeout": 30.0, "memory": 2000.0}
Options = dict[str, Any]


def grade(
    wanted: str,
    submissions: Path | None,
    out: Path,
    given: Options,
    *,
    jobs: int | None,
    force: bool,
    confine: bool,
) -> int:
    """Mark a set, and return the exit code: 1 if the grader failed on someone, or else 0."""
    if unconfined := why_unconfined() if confine else "You gave --no-confine.":
        print(f"Not confined: students' code runs with your rights. {unconfined}")
    root = out.expanduser().resolve()
    options = _options(wanted, root, given)
    assignment = _load(wanted, root, options)
    folder = Folder(root, assignment.name)
    with ExitStack() as stack:
        owners = _export(submissions, folder, stack)
        if folder.all_sets():
            with folder.opened():
                migrate(root)
        listing = _roster(options, folder, owners)  # so far, a mistaken command has written nothing
        stack.enter_context(folder.opened())
        # A kernel may read none of the files that have been given, in this run or an earlier one.
        inputs = [
            Path(path).expanduser().resolve() for path in (submissions, options["roster"]) if path
        ]
        private = sorted({*folder.settings().get("private", []), *map(str, [root, *inputs])})
        folder.remember(**options, private=private)
        ledger = stack.enter_context(folder.ledger())

        # Decisions come first, since they are about the work as the forms showed it.
        forms = read_forms(folder)
        _say(*take_decisions(forms, ledger, listing.roster if listing else None).notices)
        ledger.update(
            checks_of(assignment, [options["timeout"], options["memory"]], not unconfined)
        )
        if listing:
            listing.enter(ledger)
        elif ledger.last(Enrolled):
            ledger.update(Enrolled())
        _say(*take_in(owners, assignment, ledger, roster_of(ledger), force))

        group = Class(ledger)
        due = [each for each in group.students if each.work.digest and (force or not each.run)]
        print(f"{sum(bool(s.handed_in) for s in group.students)} submissions, {len(due)} to mark.")
        try:
            if due:
                run_all(due, group, assignment, ledger, not unconfined, jobs, [*map(Path, private)])
        finally:
            # The forms may have been typed in during the run, and are about to be written over.
            typed = take_decisions(read_forms(folder), ledger, group.roster, seen=forms)
            _say(*typed.notices)
            if typed.unplaced:
                raise InputError(typed.unplaced[0])
            enter_shown(folder, ledger, group.roster)
            group = _publish(folder, assignment, ledger)
    return int(any("grader failed" in each.statuses for each in group.students))


def explain(wanted: str, out: Path, student: str) -> int:
    """Print one student's history in a set. It marks nothing."""
    root = out.expanduser().resolve()
    if not (folder := _begun(wanted, root)):
        raise InputError(f"{root} has no marking of set {wanted}. Give its work folder as --out.")
    with folder.opened():
        migrate(root)
        with folder.ledger() as ledger:
            group = Class(ledger)
    if not group.find(student):
        raise InputError(f"No student has the ID {student!r}. See {folder.sheet('marks')}.")
    _say(*history.history(ledger, group, student))
    return 0


def _say(*lines: str) -> None:
    for line in lines:
        print(printable(" ".join(line.splitlines())))


def _begun(wanted: str, root: Path) -> Folder | None:
    begun = [each for each in Folder(root, "").all_sets() if is_named(each.set_name, wanted)]
    return begun[0] if len(begun) == 1 else None


def _options(wanted: str, root: Path, given: Options) -> Options:
    """Fill in what was not given from the set's last run, and failing that from the defaults."""
    last = folder.settings() if (folder := _begun(wanted, root)) else {}
    if "roster" in given:
        given = given | {"no_roster": not given["roster"]}
    options = {name: given.get(name, last.get(name, value)) for name, value in _DEFAULTS.items()}
    for name in ("source", "roster"):
        options[name] = options[name] and str(Path(options[name]).expanduser().resolve())
    return options


def _load(wanted: str, root: Path, options: Options) -> Assignment:
    source = find_set(wanted, options["source"])
    if source.is_relative_to(root) or root.is_relative_to(source):
        raise InputError(f"Keep the solutions ({source}) apart from the work folder ({root}).")
    print(f"Set:    {source}")
    options["source"] = str(source.parent)
    return load(source)


def _export(path: Path | None, folder: Folder, stack: ExitStack) -> list[layouts.Owner]:
    root = folder.root
    if not path:
        if not folder.settings():
            raise InputError(f"Give the folder or zip of submissions: {root} has none for the set.")
        return []
    path = path.expanduser().resolve()
    if root.is_relative_to(path) or path.is_relative_to(root):
        raise InputError(
            f"The submissions ({path}) and the work folder ({root}) must be apart, so that no "
            "submission can be changed. Give --out another folder."
        )
    owners, strays = layouts.owners(archive.entries(path, stack), folder.set_name)
    if not owners:
        raise InputError(f"{path} holds no submissions. They should be .ipynb files.")
    if strays:
        _say(f"Left out, as nobody's work: {', '.join(strays)}")
    return owners


def _roster(options: Options, folder: Folder, owners: list[layouts.Owner]) -> Listing | None:
    """Read the set's roster, and say how."""
    if not (chosen := folder.roster_settings(options)):
        return None
    typed = {layouts.typed_in(u.entry) for o in owners for u in o.uploads if u.entry.is_notebook}
    for each in folder.all_sets():
        with each.ledger() as ledger:
            typed |= {same(work.typed_id) for work in ledger.every(HandedIn)}
    path, column = Path(chosen["roster"]), options["id_column"] or chosen.get("id_column", "")
    roster = (listing := Listing(path, column, typed, inherited=chosen is not options)).roster
    _say(f"Roster: {path}, {len(roster.students)} IDs under {roster.column!r}", *roster.notices)
    if options["column"]:
        with suppress(upload.NoUpload):
            upload.find_column(roster, folder.set_name, 1, options["column"])
    return listing


def _publish(folder: Folder, assignment: Assignment, ledger: Ledger) -> Class:
    """Write every form and view from the ledger, and say how things stand."""
    group = Class(ledger)
    said = return_marks(folder, ledger, group)
    sheet.write(folder, rows.tabs(group))
    gradebook.write(folder, assignment, group)
    marks.write_marks(folder, group)
    marks.write_term(folder, group)
    pages.write_pages(folder, assignment, group, ledger)
    report.write_report(folder, assignment, group, ledger)
    _say(*history.changes(ledger, group), *history.uncounted(ledger, group))
    if (told := Told({each.student: each.final for each in group.students})) != ledger.facts[-1]:
        ledger.add(told)  # even if no mark has changed: what came before explains no later change
    _say(*(f"{plain(each.student)}: {each.warning}" for each in group.students if each.warning))
    _summarise(group, folder, said)
    return group


def _summarise(group: Class, folder: Folder, upload: list[str]) -> None:
    counts = Counter(status for each in group.students for status in each.statuses)
    marked = [each for each in group.students if each.marks]
    print("\n" + ", ".join(f"{status}: {n}" for status, n in counts.most_common()))
    print(f"Marks:    {folder.sheet('marks')}, and term.csv beside it")
    print(f"Report:   {folder.sheet('report', 'html')}")
    _say(f"Feedback: {folder.sheet('feedback', 'zip')}", *upload)
    held = sum(each.held for each in marked)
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
    if 2 * sum(OTHER_KEY in str(each.remarks) for each in marked) > len(marked):
        print("Most notebooks have another key. Give --source the set that was handed out.")
