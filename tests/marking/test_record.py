"""What follows from keeping one record: changes are explained, and none is made in silence."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from bs4 import BeautifulSoup

from fourbar.marking.running import recording
from tests.marking import classes
from tests.marking.classes import SET, fill_in, grade, handed_in, marks, table, write_zip
from tests.marking.pretend import pretend

CANVAS = """Student,ID,SIS User ID,Section,Set 7 (12)
    Points Possible,,,,{most}
"Lee, Ann",4101,ann,A,{shown}
"""


@pytest.fixture
def quick(home, monkeypatch):
    pretend(monkeypatch)
    return home


def export(home, shown="", most=10):
    (home / "canvas.csv").write_text(CANVAS.format(shown=shown, most=most))
    assert grade(home, "--roster", home / "canvas.csv") == 0
    return table(home, "upload")[1]["Set 7 (12)"]


def test_a_fact_cannot_be_changed_or_removed(home):
    with closing(sqlite3.connect(home / "out/state" / SET / "ledger.db")) as db:
        for statement in ("UPDATE facts SET body = ''", "DELETE FROM facts"):
            with pytest.raises(sqlite3.IntegrityError, match="never"):
                db.execute(statement)


def test_every_other_file_is_made_again_from_the_ledger(home):
    fill_in(home, "ann", mark="2", comment="Good.", second_marker="agreed")
    grade(home)
    out = home / "out"
    views = {p: p.read_bytes() for p in [*out.glob("*.csv"), *out.glob("*/ann/*/*")]}
    for path in (path for path in out.iterdir() if path.name != "state"):
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    assert grade(home) == 0 and {path: path.read_bytes() for path in views} == views
    assert len(views) > 5 and (out / "gradebook.db").exists()


def test_a_change_of_a_final_mark_is_told_once_and_explained(quick, tiny, capsys):
    fill_in(quick, "ann", mark="2")
    grade(quick)
    assert "Changed" not in capsys.readouterr().out
    grade(quick, write_zip(quick / "b.zip", {"ann.ipynb": handed_in(tiny, "ann", a3="area = 0")}))
    assert "Changed: ann, from 9 to 5, because ann.ipynb was taken in" in capsys.readouterr().out
    grade(quick)
    assert "Changed" not in capsys.readouterr().out
    assert grade(quick, "--explain", "ANN") == 0
    told = capsys.readouterr().out
    steps = ["q3 4, q4 waiting", "set the mark for q4 to '2'", "q3 0", "total 5 of 10. It is final"]
    assert sorted(steps, key=told.index) == steps and "bob" not in told
    assert grade(quick, "--explain", "eve") == 2 and "No student" in capsys.readouterr().err


def test_a_changed_check_marks_everyone_again(quick, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(recording, "_PACKAGE", tmp_path / "package")
    for code, due in ((b"a", 2), (b"a", 0), (b"b", 2)):
        classes.write_folder(tmp_path / "package", {"course/sets/set_05.py": code})
        grade(quick)
        assert f"2 submissions, {due} to mark" in capsys.readouterr().out


def test_marks_that_differ_between_runs_are_held(home):
    with pytest.MonkeyPatch.context() as patch:
        real = recording.mark_all

        def unlucky(*arguments, **keywords):
            for job, result in real(*arguments, **keywords):
                result.scores["q3"] = 0.0
                yield job, result

        patch.setattr(recording, "mark_all", unlucky)
        grade(home, "--force")
    row = marks(home)["ann"]
    assert "check" in row["status"] and "q3 got 4 and 0 in different runs" in row["notes"]


@pytest.mark.parametrize(
    ("days", "counts", "held"),
    [((1, 2, 3), "One.", True), ((1, 2, 1), "Two.", False), ((2, 1, 2), "One.", True)],
)
def test_with_no_platform_the_files_dates_decide(quick, tiny, days, counts, held):
    """Version one, then two, then one again; a date seen before is the same download again."""
    for day, text in zip(days, ("One.", "Two.", "One."), strict=True):
        file = ("cy.ipynb", (2025, 10, day, 9, 0, 0))
        grade(quick, write_zip(quick / "b.zip", {file: handed_in(tiny, "cy", q4=text)}))
    assert table(quick, "written")[-1]["answer"] == counts
    assert ("check" in marks(quick)["cy"]["status"]) == held


def test_force_goes_back_to_an_earlier_download_but_not_in_silence(quick, tiny, capsys):
    one, two = (
        write_zip(
            quick / f"{n}.zip", {f"cy_4103_9000{n}_w.ipynb": handed_in(tiny, "cy", q4=str(n))}
        )
        for n in (1, 2)
    )
    grade(quick, two), grade(quick, one)
    assert "90002" in marks(quick)["cy"]["file"] and "--force goes back" in capsys.readouterr().out
    grade(quick, one, "--force")
    assert "90001" in marks(quick)["cy"]["file"] and "check" in marks(quick)["cy"]["status"]


def test_a_changed_surname_keeps_the_id_and_the_mark(quick, tiny):
    for name in ("daycy_4103_90001_w.ipynb", "foxcy_4103_90002_w.ipynb"):
        grade(quick, write_zip(quick / "b.zip", {name: handed_in(tiny, "daycy")}))
        if "day" in name:
            fill_in(quick, "daycy", mark="1")
    assert list(marks(quick)) == ["ann", "bob", "daycy"] and marks(quick)["daycy"]["total"] == "8"


@pytest.mark.parametrize(
    ("question", "word", "upload", "total"),
    [("total", "7.5", "15", "7.5"), ("check", "yes", "18", "9")],
)
def test_a_mark_changed_on_the_platform_stays_until_decided(quick, question, word, upload, total):
    fill_in(quick, "ann", mark="2")
    assert export(quick, most=20) == export(quick, "18.00", 20) == "18"
    assert export(quick, "15", 20) == "15" and marks(quick)["ann"]["status"] == "check"
    assert export(quick, "", 20) == "15"  # an earlier export again
    fill_in(quick, "ann", question=question, mark=word)
    assert export(quick, "15", 20) == upload
    assert (marks(quick)["ann"]["status"], marks(quick)["ann"]["total"]) == ("marked", total)


def test_our_own_earlier_upload_is_no_change_but_an_earlier_total_does_not_answer_one(quick):
    for mark in ("2", "1"):
        fill_in(quick, "ann", mark=mark)
        export(quick)
    assert export(quick, "9") == "8"
    fill_in(quick, "ann", question="total", mark="6")
    assert export(quick, "8") == "6"
    assert export(quick, "7.5") == "7.5" and marks(quick)["ann"]["status"] == "check"


def test_the_report(quick, tiny):
    words = "The <b>same</b> long sentence, word for word, in both."
    files = {f"{s}.ipynb": handed_in(tiny, s, a3="area = 0", q4=words) for s in ("cy", "<i>di")}
    grade(quick, write_zip(quick / "b.zip", files))
    page = BeautifulSoup((quick / f"out/{SET}_report.html").read_text("utf-8"), "html.parser")
    rows = [" ".join(row.get_text(" ").split()) for row in page.select("tr")]
    assert "3. Area (q3) 50% (2 of 4) 2 of 4 2 × Use the <width>." in rows
    assert any(row.startswith("bob id differs") for row in rows)
    bars = {
        bar.contents[-1]: bar.contents[0] for bar in page.select(".chart > div") if len(bar) > 2
    }
    assert bars == {"3": "2", "6": "1", "7": "1"}
    assert [item.text for item in page.select("li")] == ["<i>di, cy: q4"]
    assert not page.select("script, i") and "check" not in marks(quick)["cy"]["status"]
