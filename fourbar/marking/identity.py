"""Decide whose each submission is. Two people never share an ID on a guess.

In order of trust: the instructor's word, the roster, and last the ID typed in the notebook.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace

from fourbar.marking.intake.layouts import name_in, platform_of
from fourbar.marking.intake.roster import Roster
from fourbar.marking.ledger import HandedIn, Remarks
from fourbar.marking.names import folder_name, same

Person = tuple[str, str]


def person(record: HandedIn) -> Person:
    return same(record.name), record.number


def _platform(record: HandedIn) -> str:
    return "" if record.unnamed else platform_of(record.file or record.upload)


def for_class(roster: Roster, records: list[HandedIn], inherited: bool) -> Roster:
    """Return the roster without Moodle's numbers, if it is another assignment's worksheet."""
    ours = [record for record in records if _platform(record) == "Moodle"]
    fits = [r for r in ours if roster.numbered(r.name, r.number, r.typed_id)]
    if roster.platform != "Moodle" or not (inherited or 2 * len(fits) < len(ours)):
        return roster
    students = {s: replace(known, number="", remarks=[]) for s, known in roster.students.items()}
    return replace(roster, students=students)


def recognise(new: list[HandedIn], before: list[HandedIn], set_name: str) -> list[HandedIn]:
    """Give each new submission the name and number under which its author is already known.

    A platform's number, with the same ID typed, outlasts a change of name. A name that says nothing
    gets a number, so that no such file replaces another's. A file seen before keeps its number, as
    does one with the same ID typed.
    """

    def account(each: HandedIn) -> tuple[str, ...]:
        lasting = each.number and _platform(each) in ("Canvas", "Brightspace")
        return (_platform(each), each.number, same(each.typed_id)) if lasting else ()

    names = {account(old): old.name for old in before if account(old)}
    found = {
        n: replace(each, name=names.get(account(each), each.name))
        for n, each in enumerate(new)
        if not each.unnamed
    }
    taken: set[Person] = set()
    for signs in (lambda r: [r.digest or r.upload, *r.replaced], lambda r: [same(r.typed_id)]):
        known = defaultdict(list)
        for old in (old for old in before if not _platform(old)):
            for sign in filter(None, signs(old)):
                known[sign, same(name_in(old.name, set_name))].append(old)
        for n, each in enumerate(new):
            for old in known[signs(each)[0], same(name_in(each.name, set_name))]:
                if n not in found and person(old) not in taken:
                    found[n] = replace(each, name=old.name, number=old.number)
                    taken.add(person(old))
    taken.update(map(person, before))
    for n, each in enumerate(new):
        while n not in found and person(each) in taken:
            each = replace(each, number=str(int(each.number or 1) + 1))
        taken.add(person(found.setdefault(n, each)))
    return [found[n] for n in range(len(new))]


def _by_roster(people: dict[Person, HandedIn], roster: Roster) -> dict[Person, str]:
    claims: dict[tuple[str, str], list[HandedIn]] = {}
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
    records: list[HandedIn], roster: Roster | None, told: Callable[[HandedIn], str]
) -> dict[Person, tuple[str, Remarks]]:
    """Return everyone's ID, as the name of a folder, with any status that its choice calls for.

    There is one record for each person. `told` gives the instructor's word, or ''.
    """
    people = {person(record): record for record in records}
    ids = _by_roster(people, roster) if roster else {}
    if not roster:
        ids = {who: record.name for who, record in people.items() if not record.unnamed}
        namesakes = Counter(who[0] for who in ids if who[1])
        ids = {who: name for who, name in ids.items() if not who[1] or namesakes[who[0]] == 1}
    remarks: dict[Person, Remarks] = {who: [] for who in people}
    for who, record in people.items():
        if student := told(record):
            ids[who] = (roster and roster.listed(student)) or student
            if roster and not roster.listed(student):
                remarks[who].append(
                    ["not in roster", f"You gave it to {student}, who has left it."]
                )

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
