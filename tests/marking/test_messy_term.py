"""Whatever the order of downloads, edits, rosters and kills, the marks are a small model's."""

import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from nbgrader.api import Gradebook
from sqlalchemy.orm import Session

from fourbar.marking.ledger import Ledger
from tests.marking import classes
from tests.marking.classes import SET, grade, handed_in, marks, write_zip
from tests.marking.pretend import pretend

PEOPLE = {4101: "ann", 4102: "bob", 4103: "cy"}
FORMS = {"workbook": f"{SET}_written.xlsx", "csv": f"{SET}_written.csv", "book": "gradebook.db"}
people, forms = st.sampled_from(sorted(PEOPLE)), st.sampled_from(sorted(FORMS))
# A version of someone's work: whether q3 is right, the written answer, and whether it is late.
versions = st.tuples(st.booleans(), st.sampled_from(["One.", "Two."]), st.booleans())
kills = st.none() | st.integers(0, 45)  # after how many writes


class Killed(BaseException):
    """From here on nothing can be written, not even by code that is tidying up."""


class Term(RuleBasedStateMachine):
    def __init__(self, template):
        super().__init__()
        self.home = shutil.copytree(template, Path(tempfile.mkdtemp()) / "home")
        self.tiny = classes.load(self.home / "source" / SET)
        self.copies, self.prefix, self.count = [], "", 0
        # The model: all that is on the platform, the latest that has been downloaded, and marks.
        self.platform, self.latest, self.written = [], {}, {}

    def teardown(self):
        shutil.rmtree(self.home.parent)

    def run(self, *more, kill=None):
        rows = [f'"X, {name}",{n},{self.prefix}{name},A' for n, name in PEOPLE.items()]
        (self.home / "class.csv").write_text("\n".join(["Student,ID,SIS User ID,Section", *rows]))
        more = (*more, "--roster", self.home / "class.csv", "--id-column=SIS User ID")
        if kill is not None:
            with pytest.MonkeyPatch.context() as patch, suppress(Killed):
                left = iter(range(kill))
                writes = (
                    (Ledger, "add"),
                    (Path, "replace"),
                    (Path, "write_bytes"),
                    (Session, "commit"),
                )
                for owner, name in writes:
                    patch.setattr(owner, name, mortal(getattr(owner, name), left))
                grade(self.home, *more)
        assert grade(self.home, *more) == 0

    @initialize(early=st.lists(versions, min_size=2, max_size=3, unique=True))
    def begin(self, early):
        """Start with versions that only an older download will bring."""
        self.platform = [(4101, version) for version in early]
        self.download(0, None)

    @rule(who=people, version=versions)
    def hand_in(self, who, version):
        self.platform.append((who, version))

    @rule(back=st.integers(0, 3), kill=kills)
    def download(self, back, kill):
        """Give the export as it is now, or as it was some submissions ago."""
        then = self.platform[: max(len(self.platform) - back, 1)]
        export = {who: (90_000 + n, version) for n, (who, version) in enumerate(then)}
        files = {}
        for who, (number, (right, text, late)) in export.items():
            changes = {"a3": "area = 12" if right else "area = 0", "q4": text}
            name = f"x{PEOPLE[who]}_{'LATE_' * late}{who}_{number}_w.ipynb"
            files[name] = handed_in(self.tiny, PEOPLE[who], **changes)
            self.latest[who] = max(self.latest.get(who, ()), export[who])
        self.run(write_zip(self.home / "export.zip", files), kill=kill)

    @rule(form=forms)
    def keep_a_copy(self, form):
        shown = {who: (self.prefix, version[1]) for who, (_, version) in self.latest.items()}
        self.copies.append((form, (self.home / "out" / FORMS[form]).read_bytes(), shown))

    @rule(who=people, form=forms, clear=st.booleans(), kill=kills)
    def mark(self, who, form, clear, kill):
        if who in self.latest:
            self.type_in(form, who, self.prefix, self.latest[who][1][1], clear)
            self.run(kill=kill)

    @precondition(lambda self: self.copies)
    @rule(which=st.integers(0, 9), who=st.none() | people, kill=kills)
    def put_back_a_copy_and_perhaps_type_in_it(self, which, who, kill):
        form, data, shown = self.copies[which % len(self.copies)]
        (self.home / "out" / FORMS[form]).write_bytes(data)
        if who in shown:
            self.type_in(form, who, *shown[who], clear=False)
        self.run(kill=kill)

    @rule(form=forms)
    def lose_a_form(self, form):
        (self.home / "out" / FORMS[form]).unlink()
        self.run()

    @rule(prefix=st.sampled_from(["", "s", "t"]), kill=kills)
    def change_the_roster(self, prefix, kill):
        self.prefix = prefix
        self.run(kill=kill)

    def type_in(self, form, who, prefix, text, clear):
        """Give the written answer that a form shows a mark that has not been used before."""
        self.count += 1
        mark = self.written[who, text] = None if clear else self.count / 100
        student, path = prefix + PEOPLE[who], self.home / "out" / FORMS[form]
        if form == "book":
            with Gradebook(f"sqlite:///{path}") as book:
                book.find_grade("q4", SET, SET, student).manual_score = mark
                book.db.commit()
        elif form == "csv":
            classes.fill_in(self.home, student, only=text, mark=mark or "")
        else:
            book = openpyxl.load_workbook(path)
            rows = book["written"].iter_rows()
            next(r for r in rows if (r[0].value, r[2].value) == (student, text))[3].value = mark
            book.save(path)

    @invariant()
    def marks_are_the_models(self):
        found = marks(self.home)
        assert set(found) == {self.prefix + name for name in PEOPLE.values()}
        for who, (number, (right, text, late)) in self.latest.items():
            row, mark = found[self.prefix + PEOPLE[who]], self.written.get((who, text))
            assert f"_{number}_" in row["file"] and ("late" in row["status"]) == late
            assert row["total"] == ("" if mark is None else f"{3 + 4 * right + mark:g}")
            assert "check" not in row["status"]


def mortal(write, left):
    def call(*arguments, **keywords):
        if next(left, None) is None:
            raise Killed
        return write(*arguments, **keywords)

    return call


def test_a_messy_term(marked, tmp_path, monkeypatch):
    template = shutil.copytree(marked / "source", tmp_path / "home/source").parent
    (template / "out/state").mkdir(parents=True)
    for name in ("gradebook.db", "state/lock"):
        shutil.copy(marked / "out" / name, template / "out" / name)
    with Gradebook(f"sqlite:///{template}/out/gradebook.db") as book:
        book.remove_assignment(SET)
    pretend(monkeypatch)
    seeded = settings(
        max_examples=10,
        stateful_step_count=25,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(lambda: Term(template), settings=seeded)
