"""Marks that someone has changed on the platform since they were written for upload."""

from collections import defaultdict

from fourbar.marking.ledger import Fact, Shown, Uploaded
from fourbar.marking.names import same


def changes(facts: list[Fact], became: dict[str, str]) -> dict[str, tuple[str, Shown]]:
    """Return, by student, a mark of which the grader knows nothing, and the export that has it.

    `became` gives the present ID for each that is no longer in use.
    """

    def by_id(fact: Shown | Uploaded) -> list[tuple[str, str]]:
        return [(became.get(same(s), same(s)), mark) for s, mark in fact.marks.items()]

    sent: dict[str, list[str]] = defaultdict(list)  # each may be yet to reach the platform
    shown: dict[str, str] = {}
    changed: dict[str, tuple[str, Shown]] = {}
    newest = 0.0
    for fact in facts:
        if isinstance(fact, Uploaded):
            for student, mark in by_id(fact):
                sent[student].append(mark)
                if mark == shown.get(student):
                    changed.pop(student, None)
        elif isinstance(fact, Shown) and fact.dated >= newest:  # an older export is no news
            newest = fact.dated
            for student, mark in by_id(fact):
                if mark in sent[student]:
                    del sent[student][: sent[student].index(mark)]  # those have been overtaken
                    changed.pop(student, None)
                elif sent[student] and mark != shown.get(student):
                    changed[student] = mark, fact
                shown[student] = mark
    return changed
