"""The rows of the forms: made from the standing, and read back as decisions.

A row's key names the answer or file that it is about, and then its form's edition: the place in the
ledger of the last decision before it was written. Only what differs from that was typed since.
So a form may be sorted, spoilt, deleted or replaced by an old copy, and no decision is lost.
"""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from fourbar.errors import InputError
from fourbar.marking.decisions import is_same
from fourbar.marking.intake.roster import Roster
from fourbar.marking.ledger import Decided
from fourbar.marking.names import figure, plain, same
from fourbar.marking.standing import Class, Standing
from fourbar.marking.tables import tidy

Row = dict[str, str]
Form = dict[str, Row]  # by their place in it
TABS = WRITTEN, STUDENTS, AUTOMATIC = "written", "students", "automatic"
#: The columns that the grader fills in. Any other is the instructor's.
OURS = ("student", "question", "answer", "out_of", "rubric", "note", "key")
_KEY = re.compile(r"(k[0-9a-f]{12})(?:-(\d+))?")
_YES, _NO = ("yes", "y", "ok", "x", "1", "true"), ("no", "n", "0", "false")
_ASKS = {
    "check": "Type yes to let the marks stand.",
    "id": "Type yes to mark with the numbers for the typed ID.",
    "owner": "Type an ID from the roster to file the work under that student.",
    "total": "A mark here replaces the total, whatever the status.",
}
SPENT = "Not counted: this is not the work now being marked."


def is_filled(row: Row) -> bool:
    """Has the instructor written in this row, in any column?"""
    return any(text for name, text in row.items() if name not in OURS)


def row_for(group: Class, key: str, **shown: str) -> Row:
    """Return a row with all that has been decided in it, and a key that says up to when."""
    edition = group.decisions.edition
    blank = dict.fromkeys([*OURS, "mark", "comment"], "")
    return blank | group.decisions.cells(key) | shown | {"key": key + f"-{edition}" * (edition > 0)}


def _shown(group: Class, each: Standing, name: str) -> Row:
    """Return what a row tells the instructor."""
    if name in _ASKS:
        about = {"check": "\n".join(each.doubts), "id": each.work.typed_id}
        about["owner"] = each.work.file or each.work.upload
        out_of = figure(group.points) if name == "total" else ""
        return {"answer": about.get(name, ""), "out_of": out_of, "note": _ASKS[name]}
    assert each.run
    question, given = group.question(name), each.run.answers[name]
    note = "" if given["answer"] else "No answer: 0 unless you give a mark."
    if not question.by_hand:
        note = f"Automatic mark: {figure(each.run.scores[name])}. {given['hint']}"
    elif given["pictures"]:
        note = f"It has a picture: see its page, in feedback/{each.student}."
    answer, out_of = given["answer"][:30_000], figure(question.points)
    return {"answer": answer, "out_of": out_of, "rubric": question.rubric, "note": note}


def tabs(group: Class) -> dict[str, list[Row]]:
    """Return every row, by worksheet. Decisions that no longer count follow the written answers."""
    found: dict[str, list[Row]] = {tab: [] for tab in TABS}
    places = {q.name: WRITTEN if q.by_hand else AUTOMATIC for q in group.questions}
    for name, tab in (places | dict.fromkeys(_ASKS, STUDENTS)).items():
        for each in (each for each in group.students if name in each.keys):
            shown = _shown(group, each, name) | {"student": plain(each.student), "question": name}
            found[tab].append(row_for(group, each.keys[name], **shown))
    current = {key for each in group.students for key in each.keys.values()}
    for key, facts in group.decisions.rows.items():
        if key not in current and is_filled(
            row := row_for(group, key, **facts[-1].row, note=SPENT)
        ):
            found[WRITTEN].append(row)
    return found


def _checked(text: str, column: str, question: str, group: Class, roster: Roster | None) -> str:
    """Return what was typed, in its one spelling. Raise ValueError if it cannot stand."""
    text = tidy(ILLEGAL_CHARACTERS_RE.sub("", text).replace("\r\n", "\n"))
    if not text or column not in ("mark", "extra_credit"):
        return text
    if question == "owner":
        if roster and not roster.listed(text):
            raise ValueError(f"the owner {text!r} is not listed in the roster")
        return text
    if question in ("check", "id"):
        if text.lower() not in _YES + _NO:
            raise ValueError(f"the mark for {question} must be yes or empty, not {text!r}")
        return "yes" if text.lower() in _YES else ""
    most = group.worth.get(question, math.inf) if column == "mark" else math.inf
    with suppress(ValueError):
        number = float(plain(text).replace(",", "."))
        if math.isfinite(number) and (0 <= number <= most or column != "mark"):
            return figure(number)
    raise ValueError(
        f"the {column} for {question} must be a number from 0 to {most:g}, not {text!r}"
    )


class Reading:
    """The decisions in some forms that the ledger lacks."""

    def __init__(self, group: Class, roster: Roster | None, seen: Sequence[Form] = ()) -> None:
        self.group, self.roster, self.seen = group, roster, seen
        self.found: dict[tuple[str, str], tuple[Decided, str]] = {}  # with its place, by cell
        self.unplaced: list[str] = []  # the complaint about each added row that fits no one
        self.notices: list[str] = []
        self._about = {key: name for each in group.students for name, key in each.keys.items()}
        self._whose = {key: each for each in group.students for key in each.keys.values()}
        self._added = {fact.added for facts in group.decisions.rows.values() for fact in facts}

    def read(self, forms: list[Form]) -> list[Decided]:
        """Return the formgrader's decisions, and then the sheet's, which come last and so win."""
        facts: list[Decided] = []
        for must_agree in (forms[:1], forms[1:]):
            self.found = {}
            for form in must_agree:
                self._read(form)
            facts += [fact for fact, _ in self.found.values()]
        return facts

    def _read(self, rows: Form) -> None:
        seen, behind = set(), list[str]()
        keys = {place: _KEY.fullmatch(row["key"].lower()) for place, row in rows.items()}
        edition = max((int(match[2] or 0) for match in keys.values() if match), default=0)
        for place, row in rows.items():
            if not (row["key"] or row.get("answer")):
                behind += self._add(row, place, edition)
            elif not (match := keys[place]) or match[1] in seen:
                raise InputError(
                    f"{place}, has lost its key or repeats another row's. Mend it or delete it."
                )
            else:
                seen.add(match[1])
                key = self.group.renamed.get(match[1], match[1])
                behind += self._edit(row, place, key, int(match[2] or 0))
        if behind and rows not in self.seen:
            self.notices.append(
                f"{place.partition(',')[0]} was an old copy. These marks stand as you last gave "
                f"them: {'; '.join(behind)}. Open it afresh to change one."
            )

    def _edit(self, row: Row, place: str, key: str, edition: int) -> Iterator[str]:
        """Take what has been typed in a row. Yield each cell that it shows out of date."""
        decisions = self.group.decisions
        for column in sorted(row.keys() - OURS):
            # What the form was written with stands, even if it would now be refused.
            if decisions.is_new(key, edition, column, row[column]):
                row = self._fitted(key, row, place)
                row[column] = self._value(row, column, place)
            if decisions.is_new(key, edition, column, row[column]):
                self._take(key, row, column, place)
            elif not is_same(row[column], now := decisions.cells(key).get(column, "")):
                stands = (now or "empty") if column == "mark" else f"{column} {now!r:.40}"
                yield f"{row.get('student', '')} {row['question']} {stands}"

    def _fitted(self, key: str, row: Row, place: str) -> Row:
        """Return a row with its key's question. Refuse one with another question or student."""
        named, keyed = self.group.find(row.get("student", "")), self._whose.get(key)
        name = self._about.get(key, row["question"])
        other = row["question"] != name and row["question"] in self.group.worth | _ASKS
        if keyed and (other or (named and named is not keyed)):
            raise InputError(
                f"{place} names {row.get('student', '')} and {row['question']}, but its key is for "
                f"{plain(keyed.student)}'s {name}. If the rows were sorted without their keys, "
                "undo that. If the work has changed hands, correct the student. A row that you add "
                "needs no key."
            )
        return row | {"question": name}

    def _add(self, row: Row, place: str, edition: int) -> Iterator[str]:
        """Take a row that was added with just a student and a question, once for each edition."""
        if not (row["mark"] or row["comment"]):
            return
        student, wanted = row.get("student", ""), row["question"].lower()
        # A spreadsheet drops the leading zeros of an ID.
        padded = [s for s in self.group.students if same(s.student).lstrip("0") == same(student)]
        each = self.group.find(student) or (padded[0] if len(padded) == 1 else None)
        name = next((name for name in (each.keys if each else ()) if name.lower() == wanted), None)
        added = f"{edition} {student} {wanted} {row['mark']} {row['comment']}"
        if added in self._added:
            mark = self.group.decisions.mark(each.keys[name]) if each and name else ""
            if row["mark"] not in ("", mark):
                yield f"{student} {wanted} {mark or 'empty'}"
            return
        if not (each and name):
            self.unplaced.append(
                f"{place}: there is no {wanted!r} to mark for {student!r}. Give the student as in "
                "the CSV of marks, and a question, total, check, id or owner."
            )
            return
        row = row | _shown(self.group, each, name) | {"question": name}
        for column in (column for column in row.keys() - OURS if row[column]):
            row[column] = self._value(row, column, place)
            self._take(each.keys[name], row, column, place, added)

    def _value(self, row: Row, column: str, place: str) -> str:
        try:
            return _checked(row[column], column, row["question"], self.group, self.roster)
        except ValueError as error:
            raise InputError(f"{place}: {error}.") from None

    def _take(self, key: str, row: Row, column: str, place: str, added: str = "") -> None:
        shown = {name: row.get(name, "") for name in ("student", "question", "answer", "out_of")}
        if not shown["out_of"] and row["question"] in self.group.worth:  # as in the formgrader
            shown["out_of"] = figure(self.group.worth[row["question"]])
        fact = Decided(key, column, row[column], shown, added)
        first, there = self.found.setdefault((key, column), (fact, place))
        if first.value != fact.value:
            raise InputError(
                f"{place} and {there} have both been changed, to different values of {column}. "
                "Make them agree."
            )
