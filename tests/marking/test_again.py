"""Marking is a series of runs: interrupted ones, late work, a roster, and marks given by hand."""

import json
import os
import signal
import time

import pytest
from nbgrader.api import Gradebook

from fourbar.cli import main
from fourbar.marking.running import run as marker
from tests.marking import classes
from tests.marking.classes import SET, fill_in, grade, handed_in, marks, page, write_folder


def test_a_second_run_does_nothing_new(home, capsys):
    before = marks(home)
    assert grade(home, home / "in") == 0
    assert "2 submissions, 0 to mark" in capsys.readouterr().out
    assert marks(home) == before


def test_marks_by_hand_reach_the_csv_and_page_and_outlast_marking_again(home):
    fill_in(home, "ann", ";", mark="2,5", comment="-Good <b>", second_marker="yes")
    assert grade(home, "--force") == 0
    row = marks(home)["ann"]
    assert (row["q4"], row["automatic"], row["total"], row["status"]) == (
        "2.5",
        "7",
        "9.5",
        "marked",
    )
    assert "9.5 of 10" in page(home, "ann") and "</b> -Good &lt;b&gt;" in page(home, "ann")
    assert marks(home)["bob"]["q4"] == "waiting"
    assert classes.table(home, "written")[0]["second_marker"] == "yes"
    fill_in(home, "ann", mark="")
    grade(home)
    assert marks(home)["ann"]["q4"] == "waiting"


def test_marks_entered_with_nbgraders_tools_count_too(home):
    fill_in(home, "ann", mark="1")
    grade(home)
    with Gradebook(f"sqlite:///{home}/out/gradebook.db") as book:
        book.find_grade("q4", SET, SET, "ann").manual_score = 3
        book.find_grade("q1", SET, SET, "bob").manual_score = 1
        book.db.commit()
    grade(home)
    assert (marks(home)["ann"]["q4"], classes.table(home, "written")[0]["mark"]) == ("3", "3")
    assert marks(home)["bob"]["q1"] == "1" and "has set the mark for q1" in page(home, "bob")


@pytest.mark.parametrize("mark", ["4", "-1", "good", "nan"])
def test_an_impossible_mark_stops_the_run_and_is_not_wiped(home, capsys, mark):
    fill_in(home, "bob", mark=mark)
    assert grade(home) == 2
    assert "row 3: the mark for q4 must be a number from 0 to 3" in capsys.readouterr().err
    assert classes.table(home, "written")[1]["mark"] == mark


def test_late_work_is_added_and_a_new_answer_waits_again(home, tiny, capsys):
    fill_in(home, "ann", mark="1")
    late = {"ann.ipynb": handed_in(tiny, "ann", q4="Better.", a3="area = 0"), "bob.ipynb": b"{"}
    grade(home, write_folder(home / "late", late))
    assert "1 to mark" in capsys.readouterr().out
    grade(home, home / "in")  # the first export does not bring the old notebook back
    assert (marks(home)["ann"]["q3"], marks(home)["ann"]["q4"]) == ("0", "waiting")
    assert marks(home)["bob"]["automatic"] == "6"
    old = classes.table(home, "written")[-1]
    assert old["mark"] == "1" and old["note"].startswith("Not counted")


def test_a_roster_given_later_changes_ids_and_keeps_marks_by_hand(home):
    assert marks(home)["bob"]["q1"] == "0"
    fill_in(home, "bob", mark="2")
    (home / "roster.csv").write_text("name,student_id\nBob,00123\nCy,00456\n")
    grade(home, "--roster", home / "roster.csv")
    assert main(["grade", "07", "--out", str(home / "out")]) == 0  # source and roster remembered
    rows = marks(home)
    assert {student: (row["status"], row["total"]) for student, row in rows.items()} == {
        "00123": ("marked", "9"),
        "00456": ("no submission", ""),
        "ann": ("not in roster; waiting", ""),
    }
    assert not list((home / "out").glob("*/bob"))
    with Gradebook(f"sqlite:///{home}/out/gradebook.db") as book:
        assert {each.student_id for each in book.assignment_submissions(SET)} == {"00123", "ann"}


def test_an_edited_csv_of_marks_is_set_aside(home):
    (home / f"out/{SET}_marks.csv").write_text("my own work")
    grade(home)
    assert (home / f"out/{SET}_marks_edited_1.csv").read_text() == "my own work"
    assert len(marks(home)) == 2


def test_a_broken_set_marks_nobody(home, capsys):
    classes.write_set(home / "source", q3="import a_missing_package")
    assert grade(home, "--jobs=1") == 2
    assert "a_missing_package" in capsys.readouterr().err
    assert marks(home)["ann"]["status"] == "not marked" and marks(home)["ann"]["q3"] == ""


def test_a_failure_of_the_grader_is_stated_and_tried_again(home, monkeypatch):
    real = marker.execute

    def execute(notebook, assignment, desk, limits):
        if desk.student == "ann":
            raise OSError("no space")
        return real(notebook, assignment, desk, limits)

    with monkeypatch.context() as patch:
        patch.setattr(marker, "execute", execute)
        assert grade(home, "--force") == 1
    assert marks(home)["ann"]["status"] == "grader failed; not marked"
    assert marks(home)["bob"]["automatic"] == "6"
    assert grade(home) == 0 and marks(home)["ann"]["automatic"] == "7"


@pytest.mark.parametrize("how", ["interrupt", "kill"] if os.name == "posix" else ["kill"])
def test_an_interrupted_run_leaves_no_process_and_carries_on(home, tiny, capsys, how):
    busy = home / "busy"
    # The sum holds Python's lock, so this kernel cannot notice that its parent has gone.
    hang = f"import os\nif not os.path.exists({str(busy)!r}):\n"
    hang += f"    open({str(busy)!r}, 'w').close(); sum(range(10**14))\narea = 12"
    files = {"cy.ipynb": handed_in(tiny, "cy"), "di.ipynb": handed_in(tiny, "di", a3=hang)}
    with classes.launch(
        home, write_folder(home / "in", files), "--timeout=200", "--no-confine"
    ) as process:
        try:
            assert any("] cy" in line for line in process.stdout)
            deadline = time.monotonic() + 60
            while not busy.exists() and time.monotonic() < deadline:
                time.sleep(0.05)
            assert len(classes.still_running(home)) >= 3  # the grader, its sweeper and a kernel
            assert grade(home) == 2 and "Another run" in capsys.readouterr().err
            if how == "interrupt":
                process.send_signal(signal.SIGTERM)
                assert process.wait(60) == 130 and not classes.still_running(home)
                assert marks(home)["di"]["status"] == "not marked"
        finally:
            process.kill()
    while classes.still_running(home) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not classes.still_running(home)

    assert grade(home, home / "in", "--no-confine") == 0
    assert "4 submissions, 1 to mark" in capsys.readouterr().out
    assert marks(home)["cy"]["automatic"] == marks(home)["di"]["automatic"] == "7"
    assert all((home / "in" / name).read_bytes() == data for name, data in files.items())


def test_a_folder_of_a_later_format_is_refused(home, capsys):
    path = home / "out/state" / SET / "settings.json"
    assert json.loads(path.read_text())["format"] == 2
    path.write_text('{"format": 3}')
    assert grade(home) == 2 and "later release" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("drop", "held"), [(["a2", "q2"], True), (["q4"], True), (["a2"], False), (["q2"], False)]
)
def test_a_question_that_the_student_never_had_is_no_silent_zero(home, tiny, drop, held):
    """As when it is added to a private set after that was handed out."""
    grade(home, write_folder(home / "b", {"cy.ipynb": handed_in(tiny, "cy", drop)}))
    row = marks(home)["cy"]
    assert ("check" in row["status"]) == ("added since" in row["notes"]) == held
