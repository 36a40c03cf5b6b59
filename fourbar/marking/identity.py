"""Decide whose each submission is. Two people never share an ID on a guess.

In order of trust: the instructor's word, the roster, and last the ID typed in the notebook.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import product

from fourbar.marking.folder import Record
from fourbar.marking.intake.layouts import name_in, platform_of
from fourbar.marking.intake.roster import Roster
from fourbar.marking.names import folder_name, same

Person = tuple[str, str]
Remarks = list[list[str]]


def person(record: Record) -> Person:
    return same(record.name), record.number


def _platform(record: Record) -> str:
    return platform_of(record.file or record.upload)


def for_class(roster: Roster, records: list[Record], inherited: bool) -> Roster:
    """Return the roster without Moodle's numbers, if it is another assignment's worksheet."""
    ours = [record for record in records if _platform(record) == "Moodle"]
    fits = [r for r in ours if roster.numbered(r.name, r.number, r.typed_id)]
    if roster.platform != "Moodle" or not (inherited or 2 * len(fits) < len(ours)):
        return roster
    students = {student: replace(known, number="") for student, known in roster.students.items()}
    return replace(roster, students=students)


def tell_apart(new: list[Record], before: list[Record], set_name: str) -> None:
    """Number the new submissions whose names say nothing, so that none replaces another's.

    One that was taken in before, or a new version of it with the same ID typed, keeps its number.
    """
    free = {person(old): old for old in before if not _platform(old)}
    waiting = {n: record for n, record in enumerate(new) if record.unnamed}
    for shared in (lambda r: r.digest or r.upload, lambda r: same(r.typed_id)):
        for (n, record), (who, old) in product([*waiting.items()], [*free.items()]):
            alike = shared(record) and shared(record) in (shared(old), *old.replaced)
            if not (alike and n in waiting and who in free):
                continue
            if same(name_in(old.name, set_name)) == same(name_in(record.name, set_name)):
                record.name, record.number = old.name, old.number
                del waiting[n], free[who]
    taken = set(map(person, before))
    for record in waiting.values():
        while person(record) in taken:
            record.number = str(int(record.number or 1) + 1)
        taken.add(person(record))


def _by_roster(people: dict[Person, Record], roster: Roster) -> dict[Person, str]:
    claims: dict[tuple[str, str], list[Record]] = {}
    for record in people.values():
        platform, number = _platform(record), "" if record.unnamed else record.number
        if student := roster.find(record.name, number, platform, record.typed_id):
            claims.setdefault((student, platform if number else ""), []).append(record)
    found: dict[Person, str] = {}
    for (student, platform), records in claims.items():
        if platform and len(records) > 1:  # it tells them apart, so at most one is this student
            numbered = [r for r in records if roster.numbered(r.name, r.number) == student]
            records = numbered or [r for r in records if same(r.typed_id) == same(student)]
        if not platform or len(records) == 1:
            found |= dict.fromkeys(map(person, records), student)
    return found


def identify(
    records: list[Record], roster: Roster | None, told: Callable[[Record], str]
) -> dict[Person, tuple[str, Remarks]]:
    """Return everyone's ID, as the name of a folder, with any status that its choice calls for.

    Of two records for one person, the later counts. `told` gives the instructor's word, or ''.
    """
    people = {person(record): record for record in records}
    ids = _by_roster(people, roster) if roster else {}
    if not roster:
        ids = {who: record.name for who, record in people.items() if not record.unnamed}
        namesakes = Counter(who[0] for who in ids if who[1])
        ids = {who: name for who, name in ids.items() if not who[1] or namesakes[who[0]] == 1}
    ids |= {who: student for who, record in people.items() if (student := told(record))}

    remarks: dict[Person, Remarks] = {who: [] for who in people}
    taken = {same(student): who for who, student in ids.items()}
    names = Counter(name for name, _ in people)
    typed = Counter(same(record.typed_id) for record in people.values())
    for who, record in people.items():
        if who in ids:
            continue
        claim = roster.listed(record.typed_id) if roster else record.typed_id * record.unnamed
        if claim and typed[same(claim)] == 1 and same(claim) not in taken:
            ids[who] = claim
            note = f"Only the ID typed in it says that {record.file} is this student's."
            remarks[who].append(["id from notebook", note])
            continue
        clash = names[who[0]] > 1 or who[0] in taken
        ids[who] = f"{record.name} ({record.number or 1})" if clash else record.name
        if claim:
            remarks[who].append(["check", f"Another submission also claims the ID {claim}."])
            if rival := taken.get(same(claim)):
                remarks[rival].append(["check", f"{record.file} also has this ID typed in it."])
        if roster:
            alike = " or ".join(sorted(roster.resembling(record.name))[:3])
            note = "No one student in the class list surely fits this name."
            remarks[who].append(["not in roster", note + f" It may be {alike}." * bool(alike)])
        elif record.unnamed:
            remarks[who].append(["check", "The file's name does not say whose it is."])
    return {who: (folder_name(ids[who]), remarks[who]) for who in people}
