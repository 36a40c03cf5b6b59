"""Marks that someone has changed on the platform since they were written for upload."""

from collections import defaultdict

from fourbar.marking.ledger import Fact, Shown, Uploaded
from fourbar.marking.names import same


def _by_id(fact: Shown | Uploaded) -> list[tuple[str, str]]:
    return [(same(student), mark) for student, mark in fact.marks.items()]


def changes(facts: list[Fact]) -> dict[str, tuple[str, Shown]]:
    """Return, by student, a mark of which the grader knows nothing, and the export that has it."""
    sent: dict[str, list[str]] = defaultdict(list)  # each may be yet to reach the platform
    shown: dict[str, str] = {}
    changed: dict[str, tuple[str, Shown]] = {}
    newest = 0.0
    for fact in facts:
        if isinstance(fact, Uploaded):
            for student, mark in _by_id(fact):
                sent[student].append(mark)
                if mark == shown.get(student):
                    changed.pop(student, None)
        elif isinstance(fact, Shown) and fact.dated >= newest:  # an older export is no news
            newest = fact.dated
            for student, mark in _by_id(fact):
                if mark in sent[student]:
                    del sent[student][: sent[student].index(mark)]  # those have been overtaken
                    changed.pop(student, None)
                elif sent[student] and mark != shown.get(student):
                    changed[student] = mark, fact
                shown[student] = mark
    return changed
