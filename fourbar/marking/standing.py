"""Each student's marks and status, and the reasons for them: a pure function of the ledger."""

import math
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from fourbar.marking import latest, platform
from fourbar.marking.assignment import Question
from fourbar.marking.decisions import NOTHING, Decisions, key_of, question_key
from fourbar.marking.identity import Person, for_class, identify, person
from fourbar.marking.intake.roster import Roster, read_roster
from fourbar.marking.ledger import (
    Checks,
    Decided,
    Enrolled,
    HandedIn,
    Ledger,
    Ran,
    Remarks,
    Renamed,
    Shown,
    Told,
)
from fourbar.marking.names import figure, folder_name, plain, same

_HARMLESS = ("", "note", "late", "waiting")  # any other status needs the instructor's word


@dataclass(frozen=True)
class Mark:
    score: float | None  # None while it waits for the instructor
    comment: str


@dataclass
class Standing:
    student: str  # the ID, as the name of a folder
    name: str
    work: HandedIn
    handed_in: list[HandedIn]
    remarks: Remarks  # a status that has been cleared is "cleared"
    numbers: str = ""  # the ID whose numbers the work is marked with
    run: Ran | None = None
    keys: dict[str, str] = field(default_factory=dict)  # of its rows in the forms, by question
    marks: dict[str, Mark] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)  # the notes that its `check` row is about
    total: float | None = None  # None until every question has a mark
    on_platform: str = ""  # a mark that was changed there, and must not be overwritten
    warning: str = ""  # a note that holds nothing, and that each run prints

    @property
    def statuses(self) -> list[str]:
        found = (status for status, _ in self.remarks if status not in ("", "note", "cleared"))
        return list(dict.fromkeys(found)) or ["marked"]

    @property
    def held(self) -> bool:
        return any(status not in (*_HARMLESS, "marked") for status in self.statuses)

    @property
    def final(self) -> float | None:
        """The mark that may go to the platform."""
        return None if self.held else self.total

    def notes(self, left_out: tuple[str, ...] = ()) -> list[str]:
        return list(dict.fromkeys(n for status, n in self.remarks if n and status not in left_out))


def roster_of(ledger: Ledger) -> Roster | None:
    enrolled = ledger.last(Enrolled)
    if not (enrolled and enrolled.digest):
        return None
    roster = read_roster(ledger.file(enrolled.digest), enrolled.file, enrolled.id_column)
    return for_class(roster, ledger.every(HandedIn), enrolled.inherited)


def on_scale(total: float, scale: float) -> str:
    """Return a total as the platform gets it."""
    return figure(round(total * scale, 2))


class Class:
    """How everyone stands in one set. `students` is in the order of their IDs."""

    def __init__(self, ledger: Ledger) -> None:
        self.checks = ledger.last(Checks) or Checks("", [], [])
        self.questions = [Question(**each) for each in self.checks.questions]
        self.points = sum(question.points for question in self.questions)
        self.worth = {each.name: each.points for each in self.questions} | {"total": self.points}
        self.roster = roster_of(ledger)
        self.decisions = Decisions(ledger.every(Decided))
        self.renamed = (ledger.last(Renamed) or Renamed({})).keys
        self._runs: dict[tuple[str, str], list[Ran]] = defaultdict(list)
        self._scored: dict[str, list[Ran]] = defaultdict(list)  # each file's, with any checks
        self._ends = [told.n for told in ledger.every(Told)]  # of the command's runs
        for run in ledger.every(Ran):
            self._scored[run.digest] += [run] * bool(run.scores)
            if run.edition == self.checks.edition and run.limits in ([], self.checks.limits):
                self._runs[run.digest, run.numbers].append(run)
        self._people = self._gather(ledger.every(HandedIn))
        self.students = [self._people[student] for student in sorted(self._people)]
        became = {
            run.numbers: same(each.student)
            for each in self.students
            for work in each.handed_in
            for run in self._scored[work.digest]
            if not self.find(run.numbers)
        }
        changed = platform.changes(ledger.facts, became)
        for each in self.students:
            each.keys["total"] = key_of(each.work, "total", _file(each.work, each.student))
            if each.work.digest:
                self._mark(each)
            self._settle(each, changed.get(same(each.student)))

    def find(self, student: str) -> Standing | None:
        return self._people.get(same(student))

    def question(self, name: str) -> Question:
        return next(question for question in self.questions if question.name == name)

    def _gather(self, handed_in: list[HandedIn]) -> dict[str, Standing]:
        """Give each student all that they have handed in, under whatever names."""
        files: dict[Person, list[HandedIn]] = defaultdict(list)
        for each in handed_in:
            files[person(each)].append(each)
        ids = identify([latest.latest(each) for each in files.values()], self.roster, self._owner)
        theirs: dict[str, list[HandedIn]] = defaultdict(list)
        for each in handed_in:
            theirs[same(ids[person(each)][0])].append(each)

        listed = self.roster.students if self.roster else {}
        people = {
            same(student): Standing(
                folder_name(student), known.name, NOTHING, [], [*NOTHING.remarks]
            )
            for student, known in listed.items()
        }
        for key, own in theirs.items():
            work = latest.latest(own)
            student, remarks = ids[person(work)]
            remarks = remarks + [["check", note] for note in latest.doubts(work, own, student)]
            if self.roster and (known := self.roster.listed(student)):
                remarks += listed[known].remarks
            people[key] = Standing(student, work.name, work, own, work.remarks + remarks)
            if self._owner(work) or any(status not in _HARMLESS for status, _ in remarks):
                people[key].keys["owner"] = key_of(work, "owner", work.digest)
        for old in handed_in:
            owner, now = same(self._owner(old)), same(ids[person(old)][0])
            if owner and not self._owner(latest.latest(files[person(old)])) and owner != now:
                note = (
                    f"You gave {old.file or old.upload} to {self._owner(old)}. A later file under "
                    f"that name has replaced it, and is filed under {people[now].student}."
                )
                for key in {owner, now} & people.keys():
                    people[key].remarks.append(["check", note])
                work = people[now].work
                people[now].keys["owner"] = key_of(work, "owner", work.digest)
        return people

    def _owner(self, work: HandedIn) -> str:
        return self.decisions.mark(key_of(work, "owner", work.digest))

    def _mark(self, each: Standing) -> None:
        """Add the marks of the notebook's last run, and those given by hand."""
        work, each.numbers = each.work, plain(each.student)
        if differs := same(work.typed_id) != same(each.student):
            each.keys |= {name: key_of(work, name, work.digest) for name in ("id", "owner")}
            if self.decisions.mark(each.keys["id"]):
                each.numbers = work.typed_id
        runs = self._runs[work.digest, same(each.numbers)]
        each.remarks += runs[-1].remarks if runs else []
        if runs and runs[-1].scores:
            each.run = runs[-1]
            for question in self.questions:
                self._mark_question(each, each.run, question)
            each.remarks += _disagreement([run for run in runs if run.scores])
            if better := self._better(work, each.handed_in):
                each.warning = (
                    f"This replaces {better}, which scored more. If that was really the later, "
                    "give it again with --force."
                )
                each.remarks.append(["note", each.warning])
        else:
            each.remarks.append(["not marked", "This notebook has not been marked yet."])
        if differs:
            each.remarks.append(self._about_id(each))

    def _better(self, work: HandedIn, handed_in: list[HandedIn]) -> str:
        """Return a file that scored more, and was replaced on the word of a date alone."""
        doubted = (old for old in handed_in if not (work.forced or latest.is_settled(work, old)))
        earned = self._earned(work)
        return next((old.file for old in doubted if self._earned(old) > earned), "")

    def _earned(self, work: HandedIn) -> float:
        return sum(_sum(run.scores.values()) for run in self._scored[work.digest][-1:])

    def _score(self, key: str, automatic: float | None, edition: float = math.inf) -> float | None:
        """Return a question's mark, with the decisions up to a place in the ledger."""
        typed = self.decisions.cells(key, edition)
        score = float(typed["mark"]) if typed.get("mark") else automatic
        return None if score is None else score + float(typed.get("extra_credit") or 0)

    def _mark_question(self, each: Standing, run: Ran, question: Question) -> None:
        name = question.name
        key = each.keys[name] = question_key(each.work, question, run.answers[name])
        comment = self.decisions.cells(key).get("comment", "")
        each.marks[name] = Mark(self._score(key, run.scores[name]), comment)
        each.remarks += self._outdated(each, name)
        if self.decisions.mark(key) and not question.by_hand:
            each.remarks.append(["", f"The instructor has set the mark for {name}."])

    def _replaced(self, each: Standing, name: str, run: Ran, edition: float = math.inf) -> str:
        """Return the figure that a mark of the instructor's stands in place of."""
        if name != "total":
            return figure(run.scores.get(name))
        scores = run.scores.items()
        return figure(_sum(self._score(each.keys.get(q, ""), s, edition) for q, s in scores))

    def _outdated(self, each: Standing, name: str) -> Remarks:
        """Point out a mark that the instructor gave out of other points, or for another figure."""
        if not (given := self.decisions.marking(each.keys[name])):
            return []
        note, yours = "", f"Your {given.value} for {name}"
        runs = [run for run in self._scored[each.work.digest] if run.n < given.n]
        if runs and each.run:
            # Marks that one run took in with it may follow it in the ledger, but are not later.
            end = next((n for n in self._ends if n > given.n), math.inf)
            was = self._replaced(each, name, runs[-1], end)
            if (became := self._replaced(each, name, each.run)) not in (was, given.value):
                note = f"{yours} was in place of {was or 'none'}, which is now {became or 'none'}."
        now = self.worth[name]
        with suppress(ValueError):
            if figure(then := float(given.row["out_of"].replace(",", "."))) != figure(now):
                note = f"{yours} was out of {then:g}, and is now of {now:g}. {note}".strip()
        if float(given.value) > float(figure(now)):
            note = f"Your mark for {name} is more than it is now worth."
        return [["check", note]] if note else []

    def _about_id(self, each: Standing) -> list[str]:
        typed_id, student = each.work.typed_id, plain(each.student)
        typed = f"has the ID {typed_id}" if typed_id else "has no ID typed in it"
        if each.numbers != student:
            return ["", f"The notebook {typed}, and is marked with the numbers that it shows."]
        note = (
            f"The notebook {typed}, but was handed in by {student} and is marked with the numbers "
            "for that ID. An answer worked out from another ID's numbers does not pass."
        )
        automatic = [question for question in self.questions if not question.by_hand]
        full = each.run and all(each.run.scores[q.name] == q.points for q in automatic)
        # Other numbers cannot raise full marks, so only whose work it is could be in doubt.
        return ["" if full and not self.find(typed_id) else "id differs", note]

    def _overtaken(self, each: Standing) -> Remarks:
        """Point out a mark that the instructor set for other work, and has not set again."""
        others = [
            (NOTHING, each.student),
            *((old, _file(old, each.student)) for old in each.handed_in),
        ]
        others += [(old, digest) for old in each.handed_in for digest in old.replaced]
        remarks = []
        for name in [q.name for q in self.questions if each.run and not q.by_hand] + ["total"]:
            marks = [self.decisions.mark(key_of(old, name, about)) for old, about in others]
            if any(marks) and not self.decisions.mark(each.keys[name]):
                mark = [*filter(None, marks)][-1]
                remarks.append(
                    ["check", f"Your {mark} for {name} was for other work, and is dropped."]
                )
        return remarks

    def _check_key(self, each: Standing) -> str:
        """Return the key of the row that clears the doubts. A yes to more of them still counts."""
        about = _file(each.work, each.student)
        for key, (first, *_) in self.decisions.rows.items():
            if first.row["question"] == "check" and self.decisions.mark(key):
                cleared = first.row["answer"].split("\n")
                if {*each.doubts} <= {*cleared} and key == key_of(
                    each.work, "check", about, *cleared
                ):
                    return key
        return key_of(each.work, "check", about, *each.doubts)

    def _settle(self, each: Standing, change: tuple[str, Shown] | None) -> None:
        """Add up, and apply the instructor's word on the doubts and on the total."""
        given = self.decisions.marking(each.keys["total"])
        scores = [mark.score for mark in each.marks.values()]
        if given:
            each.total = float(given.value)
        elif scores and None not in scores:
            each.total = _sum(scores)
        outdated = self._outdated(each, "total")
        each.remarks += self._overtaken(each) + outdated
        # A total answers every doubt, but for a later file or a change, here or on the platform.
        others = [other.n for other in each.handed_in if other.digest != each.work.digest]
        answered = bool(given and given.n > max(others, default=0) and not outdated)
        if change and (not given or given.n < change[1].n):
            mark, shown = change
            if each.total is None or on_scale(each.total, shown.scale) != mark:
                note = (
                    f"The mark was changed to {mark} on the platform ({shown.file}, read on "
                    f"{shown.at}). Type {figure(float(mark) / shown.scale)} as the total to keep "
                    "it, or yes to overwrite it."
                )
                each.remarks.append(["check", note])
                each.on_platform, answered = mark, False

        each.doubts = sorted({n for status, n in each.remarks if n and status not in _HARMLESS})
        if each.doubts and (each.marks or given):
            each.keys["check"] = self._check_key(each)
            answered |= bool(self.decisions.mark(each.keys["check"]))
        if answered:
            each.remarks = [[s if s in _HARMLESS else "cleared", note] for s, note in each.remarks]
            if each.doubts:
                each.remarks.append(["", "The instructor has looked at this submission."])
        for name in ("check", "total"):
            if comment := self.decisions.cells(each.keys.get(name, "")).get("comment"):
                each.remarks.append(["", f"From the instructor: {comment}"])
        if given:
            each.remarks.append(["", "The instructor has set the total."])
        elif None in scores:
            each.remarks.append(["waiting", ""])


def _sum(scores: Iterable[float | None]) -> float:
    return sum(filter(None, scores), 0.0)


def _file(work: HandedIn, student: str) -> str:
    """Return what a decision on the whole submission is about."""
    return work.digest or work.upload or student


def _disagreement(runs: list[Ran]) -> Remarks:
    """Point out marks that differ between runs of one notebook against the same checks."""
    notes = []
    for name in runs[-1].scores:
        if len(scores := dict.fromkeys(figure(run.scores[name]) for run in runs)) > 1:
            notes.append(f"{name} got {' and '.join(scores)} in different runs. The last is shown.")
    return [["check", note] for note in notes]
