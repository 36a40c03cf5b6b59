"""The ledger in words: one student's history, and why a final mark has changed."""

from collections.abc import Iterator

from fourbar.marking.ledger import (
    Checks,
    Decided,
    Enrolled,
    Fact,
    HandedIn,
    Ledger,
    Ran,
    Shown,
    Told,
    Uploaded,
)
from fourbar.marking.names import figure, plain, same
from fourbar.marking.standing import Class


def _in_words(fact: Fact, student: str, group: Class) -> str:
    """Say what a fact means for a student, or return '' if it is about others only."""
    each = group.find(student)
    student = each.student if each else student
    handed_in, keys = (each.handed_in, each.keys.values()) if each else ([], [])
    match fact:
        case Checks():
            return f"the set, its checks or its limits became edition {fact.edition[:8]}"
        case Enrolled():
            return f"the roster became {fact.file or 'none'}"
        case HandedIn() if any(fact is own for own in handed_in):
            how = (
                " again, by --force" if fact.forced else " (late)" * ("late" in dict(fact.remarks))
            )
            return f"{fact.file or fact.upload} was taken in{how}"
        case Ran() if file := next(
            (own.file for own in handed_in if own.digest == fact.digest), ""
        ):
            scores = [f"{name} {figure(score) or 'waiting'}" for name, score in fact.scores.items()]
            result = ", ".join(scores) or "the grader failed"
            return f"{file} was run with the numbers for {fact.numbers!r}: {result}"
        case Decided() if fact.key in keys or same(fact.row["student"]) == same(student):
            what = f"the {fact.column} for {fact.row['question']}"
            did = f"set {what} to {fact.value!r:.80}" if fact.value else f"cleared {what}"
            return f"you {did}" + " (for work that no longer counts)" * (fact.key not in keys)
        case Shown() if mark := fact.marks.get(plain(student)):
            return f"the platform's export {fact.file} showed {mark}"
        case Uploaded() if mark := fact.marks.get(plain(student)):
            return f"{mark} was written for upload"
    return ""


def history(ledger: Ledger, group: Class, student: str) -> Iterator[str]:
    """Yield all that has happened to a student's mark, and then how it stands."""
    for fact in ledger.facts:
        if words := _in_words(fact, student, group):
            yield f"{fact.at}  {words}"
    if each := group.find(student):
        marks = [f"{name} {figure(mark.score) or 'waiting'}" for name, mark in each.marks.items()]
        total = f"total {figure(each.total) or 'none'} of {figure(group.points)}"
        final = "final" if each.final is not None else "not final"
        yield f"Now: {', '.join([*marks, total])}. It is {final}: {'; '.join(each.statuses)}."
        yield from each.notes()


def changes(ledger: Ledger, group: Class) -> Iterator[str]:
    """Yield a line for each mark that was once final, and has changed since it was last told."""
    told = ledger.every(Told)
    was = {s: mark for each in told for s, mark in each.finals.items() if mark is not None}
    for student, mark in was.items():
        each, last = group.find(student), told[-1].finals.get(student)
        if (now := each.final if each else None) == last:
            continue
        before = figure(mark) + ", since held," * (last is None)
        after = figure(now) or f"none ({'; '.join(each.statuses) if each else 'no such ID now'})"
        causes = [fact for fact in ledger.facts[told[-1].n :] if not isinstance(fact, Uploaded)]
        why = "; ".join(filter(None, (_in_words(fact, student, group) for fact in causes)))
        why = why or "of a file or a decision under another ID"
        yield f"Changed: {plain(student)}, from {before} to {after}, because {why}."


def uncounted(ledger: Ledger, group: Class) -> Iterator[str]:
    """Yield a line for each mark given since the last run, for work or an ID that is gone."""
    told, current = ledger.last(Told), {k for each in group.students for k in each.keys.values()}
    for given in filter(None, map(group.decisions.marking, group.decisions.rows)):
        student, name = given.row["student"], given.row["question"]
        if told and given.n > told.n and given.key not in current and name != "check":
            yield (
                f"Not counted: your {given.value} for {student}'s {name}, since that work or that "
                "ID is not the one now being marked."
            )
