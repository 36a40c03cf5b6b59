"""The instructor's word: what stands in each row of the forms, now or at any earlier point."""

import json
import math
from collections import defaultdict
from collections.abc import Iterable

from fourbar.marking.assignment import Question
from fourbar.marking.ledger import Decided, HandedIn, sha
from fourbar.marking.names import same

#: Stands for the work of a student who has handed in nothing.
NOTHING = HandedIn("", remarks=[["no submission", ""]])


def key_of(work: HandedIn, question: str, *about: str) -> str:
    """Name a row by whose work it is and what it is about, so that it outlasts a change of ID."""
    text = json.dumps([same(work.name), work.number, question, *about])
    return "k" + sha(text.encode())[:12]


def question_key(work: HandedIn, question: Question, given: dict[str, str]) -> str:
    """A written mark is for those words and pictures, in any file; another is for the file."""
    if not question.by_hand:
        return key_of(work, question.name, work.digest)
    return key_of(work, question.name, given["answer"], *filter(None, [given["pictures"]]))


def is_same(found: str, decided: str) -> bool:
    """Saving as Windows-1252 turns a θ into a question mark, which is not an edit."""
    return found in (decided, decided.encode("cp1252", "replace").decode("cp1252"))


class Decisions:
    """The decisions so far, by the key of their row."""

    def __init__(self, facts: Iterable[Decided]) -> None:
        self.rows: dict[str, list[Decided]] = defaultdict(list)
        self.edition = 0  # the place in the ledger of the last of them
        for fact in facts:
            self.rows[fact.key].append(fact)
            self.edition = fact.n

    def cells(self, key: str, edition: float = math.inf) -> dict[str, str]:
        """Return a row's cells by column, as they stood at a place in the ledger."""
        return {fact.column: fact.value for fact in self.rows.get(key, ()) if fact.n <= edition}

    def mark(self, key: str) -> str:
        return self.cells(key).get("mark", "")

    def marking(self, key: str) -> Decided | None:
        """Return the decision that gave a row its mark, if it has one."""
        facts = [fact for fact in self.rows.get(key, ()) if fact.column == "mark"]
        return facts[-1] if facts and facts[-1].value else None

    def is_new(self, key: str, edition: int, column: str, value: str) -> bool:
        """Is this, found in a form of that edition, a decision that the ledger lacks?

        It is not if the form was written so, or if it has been taken from that form already. So an
        old copy of a form decides nothing, until something new is typed in it.
        """
        since = [f.value for f in self.rows.get(key, ()) if f.column == column and f.n > edition]
        known = [self.cells(key, edition).get(column, ""), *since]
        return not any(is_same(value, text) for text in known)
