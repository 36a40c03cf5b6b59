"""A term's work folder, as version 0.2.0 wrote it, opens whole.

released/term_0.2.0.zip has two sets, a Canvas roster, a late resubmission and decisions.
Three things were typed after its last run: di's q4 became 1.5, gil's was cleared, and bob's q2 was
given 1 with 0.5 extra in the formgrader. `test_real_sets` has a folder of version 0.1.0.
"""

import csv
import json
import shutil
import zipfile
from pathlib import Path

import pytest

from fourbar.marking import migration
from tests.marking.classes import SET, grade, handed_in, marks, page, table, write_zip

TOTALS = {"ann": "9", "bob": "9.5", "cy": "0", "di": "8.5", "ed": "6", "flo": "10", "gil": ""}


@pytest.fixture
def term(tmp_path):
    shutil.unpack_archive(Path(__file__).with_name("released") / "term_0.2.0.zip", tmp_path)
    return tmp_path


def carry_on(term, *more):
    assert grade(term, *more, "--roster", term / "canvas.csv") == 0
    return {student: row["total"] for student, row in marks(term).items()}


def test_every_file_and_decision_is_kept_and_so_is_a_copy(term, capsys):
    out = term / "out"
    before = {p.relative_to(out).as_posix(): p.read_bytes() for p in out.rglob("*") if p.is_file()}
    old = marks(term)
    assert carry_on(term) == TOTALS
    for student, row in marks(term).items():
        status = "waiting" if student == "gil" else old[student]["status"]
        assert (row["status"], row["file"]) == (status, old[student]["file"])
    assert "Neat θ." in page(term, "di")
    spent = [row for row in table(term, "written") if "Not counted" in row["note"]]
    assert [(row["answer"], row["mark"]) for row in spent if row["out_of"]] == [("First.", "1")]
    assert "Changed: di, from 9.5 to 8.5" in capsys.readouterr().out
    with zipfile.ZipFile(out / "state/format-1.zip") as copy:
        assert {name: copy.read(name) for name in copy.namelist()} == before
    for name in (name for name in before if name.startswith("submitted")):
        assert (out / name).read_bytes() == before[name]
    with (out / "term.csv").open(encoding="utf-8-sig") as file:
        assert [*csv.reader(file)][1] == ["ann", "Lee, Ann", "9", "7", "16", "16", "20"]


def test_old_downloads_and_old_forms_then_undo_nothing(term):
    forms = {path: path.read_bytes() for path in term.glob(f"out/{SET}_written.*")}
    carry_on(term)
    for path, data in forms.items():
        path.write_bytes(data)
    assert carry_on(term, term / "first.zip") == TOTALS
    assert marks(term)["ann"]["status"] == "late"


def test_a_mark_changed_on_the_platform_since_the_old_upload_is_kept(term):
    roster = term / "canvas.csv"
    roster.write_text(roster.read_text().replace("ann,A,,", "ann,A,7.5,"))
    carry_on(term)
    assert table(term, "upload")[1]["Set 7 (12)"] == "7.5"


@pytest.mark.parametrize("step", ["_run", "_enrol", "load"])
def test_an_interrupted_migration_starts_again(term, monkeypatch, step):
    real, calls = getattr(migration, step), []

    def interrupted(*arguments):
        calls.append(real(*arguments))
        if len(calls) == 2:
            raise KeyboardInterrupt
        return calls[-1]

    with monkeypatch.context() as patch:
        patch.setattr(migration, step, interrupted)
        assert grade(term, "--roster", term / "canvas.csv") == 130
    assert carry_on(term) == TOTALS


def test_a_download_from_before_the_migration_replaces_nothing_in_silence(term, tiny):
    """Format 1 kept no dates, and neither Moodle nor a plain folder gives a time."""
    record = next(term.glob(f"out/state/{SET}/students/di*.json"))
    undated = {"name": "di", "number": "", "file": "di.ipynb"}
    record.write_text(json.dumps(json.loads(record.read_bytes()) | undated))
    older = {("di.ipynb", (2020, 1, 1, 9, 0, 0)): handed_in(tiny, "di", q4="An early try.")}
    assert carry_on(term, write_zip(term / "older.zip", older))["di"] == TOTALS["di"]
    assert "only its date says" in marks(term)["di"]["notes"]
