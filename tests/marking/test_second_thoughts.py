"""Decisions and files that come again, or that meet a set or a platform which has changed."""

import nbformat
import pytest

from fourbar.cli import main
from fourbar.marking import command
from tests.marking.classes import (
    NOTEBOOK,
    SET,
    arguments,
    fill_in,
    grade,
    handed_in,
    marks,
    table,
    write_set,
    write_zip,
)
from tests.marking.pretend import pretend
from tests.marking.test_record import CANVAS, export

SHEET = f"out/{SET}_written.csv"


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    pretend(monkeypatch)


def retype(home, old, new):
    text = (home / SHEET).read_text("utf-8-sig")
    assert old in text
    (home / SHEET).write_text(text.replace(old, new), "utf-8")


def test_a_row_that_was_taken_back_can_be_added_again(home):
    for _ in range(2):
        fill_in(home, "ann", question="total", mark="5")
        grade(home)
        assert marks(home)["ann"]["total"] == "5"
        retype(home, "ann,total,,5,", "ann,total,,,")
        grade(home)
        assert marks(home)["ann"]["total"] == ""


def test_a_row_added_to_a_form_left_open_is_not_applied_to_later_work(home, tiny, capsys):
    fill_in(home, "ann", question="total", mark="5")
    left_open = (home / SHEET).read_bytes()
    grade(home, write_zip(home / "b.zip", {"ann.ipynb": handed_in(tiny, "ann", q4="Better.")}))
    (home / SHEET).write_bytes(left_open)
    fill_in(home, "bob", mark="1")
    grade(home)
    assert (marks(home)["ann"]["total"], marks(home)["bob"]["q4"]) == ("", "1")
    assert "old copy" in capsys.readouterr().out


def test_a_sort_that_leaves_the_keys_behind_is_refused(home, capsys):
    ann, bob = (row["key"] for row in table(home, "written"))
    fill_in(home, "ann", mark="3", key=bob)
    fill_in(home, "bob", mark="0", key=ann)
    assert grade(home) == 2 and "key" in capsys.readouterr().err
    assert marks(home)["bob"]["q4"] == "waiting"


@pytest.mark.parametrize("typed", [{"mark": "3"}, {"question": "total", "mark": "10"}])
def test_a_mark_given_out_of_other_points_is_held(home, typed):
    fill_in(home, "ann", **typed)
    grade(home)
    notebook = nbformat.read(home / "source" / SET / NOTEBOOK, 4)
    notebook.cells[-1].metadata.nbgrader.points = 6
    nbformat.write(notebook, home / "source" / SET / NOTEBOOK)
    grade(home)
    assert marks(home)["ann"]["status"] == "check" and "out of" in marks(home)["ann"]["notes"]
    fill_in(home, "ann", question="check", mark="yes")
    grade(home)
    assert (marks(home)["ann"]["status"], marks(home)["ann"]["total"]) == ("marked", "10")


@pytest.mark.parametrize("days", [(None, 1), (2, None, 1), (1, None)])
def test_a_platforms_file_and_a_loose_one_are_in_no_sure_order(home, tiny, days):
    for day in days:
        name = f"Set 7_cy_attempt_2025-02-0{day}-08-00-00_w.ipynb" if day else "cy.ipynb"
        grade(home, write_zip(home / "b.zip", {name: handed_in(tiny, "cy", q4=str(day))}))
    assert "check" in marks(home)["cy"]["status"]


def test_the_total_that_keeps_a_platforms_mark_is_given_in_the_sets_points(home):
    fill_in(home, "ann", mark="2")
    export(home, most=20), export(home, "8", 20)
    assert "Type 4 as the total" in marks(home)["ann"]["notes"]


def test_no_mark_in_the_export_is_replaced_in_silence(home, capsys):
    """The last export is the same, byte for byte, as one that has been read before."""
    for mark, shown in (("2", "9"), ("1", "8")):
        fill_in(home, "ann", mark=mark)
        export(home), export(home, shown)
    assert "written for upload" not in capsys.readouterr().out  # which is never a reason
    export(home, "9")
    assert "8 replaces the 9 that ann" in capsys.readouterr().out


def test_an_earlier_download_does_not_lift_the_hold_of_a_later_attempt(home, tiny):
    first = {"Set 7_cy_attempt_2025-02-01-08-00-00_w.ipynb": handed_in(tiny, "cy")}
    for files in (first | {"Set 7_cy_attempt_2025-02-02-08-00-00_w.pdf": b"%PDF"}, first):
        grade(home, write_zip(home / "b.zip", files))
        assert "check" in marks(home)["cy"]["status"]


def test_an_earlier_download_does_not_undo_a_file_added_late(home, tiny):
    work = handed_in(tiny, "cy")
    late = {"cy_LATE_4103_90001_w.ipynb": work, "cy_LATE_4103_90005_data.csv": b"1"}
    for files in (late, {"cy_4103_90001_w.ipynb": work}):
        grade(home, write_zip(home / "b.zip", files))
    assert "late" in marks(home)["cy"]["status"]
    assert (home / "out/submitted/cy" / SET / "data.csv").exists()


def test_a_later_file_does_not_undo_an_owner_in_silence(home, tiny):
    for typed in ("ann", "cy"):  # Cy hands in Ann's work for her, and then his own
        grade(home, write_zip(home / "b.zip", {"cy.ipynb": handed_in(tiny, typed, q4=typed)}))
        if typed == "ann":
            fill_in(home, "cy", question="owner", mark="ann")
    for student in ("ann", "cy"):
        row = marks(home)[student]
        assert "check" in row["status"] and "You gave cy.ipynb to ann" in row["notes"]


def test_the_term_holds_a_set_that_was_marked_before_two_ids_were_swapped(home, tiny, capsys):
    roster = home / "class.csv"
    roster.write_text("name,id\nAnn Lee,ann\nBob Ox,bob\n")
    fill_in(home, "ann", mark="2")
    grade(home, "--roster", roster)
    roster.write_text("name,id\nAnn Lee,bob\nBob Ox,ann\n")
    other = write_set(home / "source", name="08_next")
    files = write_zip(home / "b.zip", {"ann.ipynb": handed_in(other, "ann")})
    assert main(["grade", "8", *arguments(home, files)[2:]]) == 0
    assert "ann,Bob Ox,check," in (home / "out/term.csv").read_text("utf-8-sig")
    assert f"Mark {SET} again" in capsys.readouterr().out


def test_a_history_is_whole_however_the_id_is_typed(home, capsys):
    fill_in(home, "ann", mark="2")
    export(home)
    grade(home, "--explain", "ANN")
    assert "9 was written for upload" in capsys.readouterr().out


def test_a_total_does_not_answer_for_a_file_that_comes_after_it(home):
    fill_in(home, "ann", question="total", mark="5")
    grade(home, write_zip(home / "b.zip", {("ann.ipynb", (2099, 1, 1, 0, 0, 0)): b"{"}))
    assert marks(home)["ann"]["status"] == "check"
    fill_in(home, "ann", question="check", mark="yes")
    grade(home)
    assert (marks(home)["ann"]["status"], marks(home)["ann"]["total"]) == ("marked", "5")


def test_a_comment_typed_back_in_a_form_left_open_is_not_dropped_in_silence(home, capsys):
    left_open = (home / SHEET).read_bytes()
    for comment in ("Good.", "Poor.", "Good."):
        (home / SHEET).write_bytes(left_open)
        fill_in(home, "ann", comment=comment)
        capsys.readouterr()
        grade(home)
    assert "ann q4 comment 'Poor.'" in capsys.readouterr().out


def test_the_reasons_for_a_change_are_those_since_the_last_run(home, capsys):
    fill_in(home, "ann", mark="2")
    export(home), export(home, "9")
    fill_in(home, "ann", mark="1")
    grade(home)
    assert "from 9 to 8, because you set the mark for q4 to '1'.\n" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("names", "warned"),
    [
        (["cy.ipynb", "cy.ipynb"], True),
        (["cy_4103_90001_w.ipynb", "cy_4103_90002_w.ipynb"], False),
    ],
)
def test_worse_work_replaces_better_in_silence_only_on_the_platforms_word(
    home, tiny, names, warned, capsys
):
    for name, area in zip(names, ["area = 12", "area = 0"], strict=True):
        grade(home, write_zip(home / "b.zip", {name: handed_in(tiny, "cy", a3=area)}))
    assert (marks(home)["cy"]["q3"], marks(home)["cy"]["status"]) == ("0", "waiting")
    for said in (capsys.readouterr().out, marks(home)["cy"]["notes"]):
        assert ("which scored more" in said) == warned


def test_an_export_that_has_been_used_for_an_upload_is_pointed_out(home, capsys):
    fill_in(home, "ann", mark="2")
    for shown, reminded in (("", False), ("", True), ("9", False)):
        export(home, shown)
        assert ("export afresh" in capsys.readouterr().out) == reminded


def test_the_term_does_not_show_a_mark_that_another_sets_sheet_has_changed(home, capsys):
    fill_in(home, "ann", mark="2")
    grade(home)
    fill_in(home, "ann", mark="3")
    second = write_set(home / "source", name="08_next")
    eight = write_zip(home / "eight.zip", {"ann.ipynb": handed_in(second, "ann")})
    assert main(["grade", "8", *arguments(home, eight)[2:]]) == 0
    assert "Run that set again" in capsys.readouterr().out
    assert "ann,ann,waiting," in (home / "out/term.csv").read_text()
    grade(home)
    assert "ann,ann,10," in (home / "out/term.csv").read_text()


def test_an_old_copy_that_is_saved_during_a_run_is_pointed_out(home, monkeypatch, capsys):
    fill_in(home, "ann", mark="2")
    left_open = (home / SHEET).read_bytes()
    grade(home)
    fill_in(home, "ann", mark="3")
    monkeypatch.setattr(command, "run_all", lambda *_: (home / SHEET).write_bytes(left_open))
    grade(home, "--force")
    assert marks(home)["ann"]["q4"] == "3" and "old copy" in capsys.readouterr().out


def test_a_files_date_does_not_stand_in_for_a_platforms_that_cannot_be_read(home, tiny):
    files = {
        (f"701-88 - cy - {day}. lokakuuta 2025 0905/w.ipynb", (2025, 11, copied, 0, 0, 0)): (
            handed_in(tiny, "cy", q4=f"Written on day {day}.")
        )
        for day, copied in ((9, 2), (10, 1))
    }
    grade(home, write_zip(home / "b.zip", files))
    assert (
        "check" in marks(home)["cy"]["status"] and "may be the later" in marks(home)["cy"]["notes"]
    )


def test_a_form_is_not_called_old_for_lacking_what_was_just_typed_in_another(home, capsys):
    fill_in(home, "ann", mark="2")
    grade(home)
    assert "old copy" not in capsys.readouterr().out


def test_a_row_whose_question_is_typed_over_is_refused(home, capsys):
    retype(home, "ann,q4,Because it is.,,", "ann,total,Because it is.,2,")
    assert grade(home) == 2 and "key" in capsys.readouterr().err


def test_a_mark_that_stops_counting_in_the_run_that_takes_it_is_pointed_out(home, capsys):
    for student in ("cy", "cyd"):
        (home / "class.csv").write_text(f"name,id\nAnn Lee,ann\nBob Ox,bob\nCy Day,{student}\n")
        grade(home, "--roster", home / "class.csv")
        if student == "cy":
            fill_in(home, "cy", question="total", mark="6")
    assert "Not counted: your 6 for cy's total" in capsys.readouterr().out


def test_a_total_is_held_when_a_mark_under_it_is_changed(home):
    fill_in(home, "ann", question="total", mark="8")
    fill_in(home, "ann", mark="3")
    grade(home)
    assert marks(home)["ann"]["status"] == "marked"
    fill_in(home, "ann", mark="0")
    grade(home)
    assert marks(home)["ann"]["status"] == "check"
    assert "in place of 10, which is now 7" in marks(home)["ann"]["notes"]
    fill_in(home, "ann", question="check", mark="yes")
    grade(home)
    assert (marks(home)["ann"]["status"], marks(home)["ann"]["total"]) == ("marked", "8")


@pytest.mark.parametrize("question", ["q1", "total"])
def test_an_overruled_mark_is_held_when_the_checks_give_another(home, question):
    """Bob has lost question 1, and the stand-in for the kernels gives it to him."""
    fill_in(home, "bob", question=question, mark="0.5")
    grade(home)
    assert "in place of" not in marks(home)["bob"]["notes"]
    (home / "source" / SET / "course.py").write_text("# mended")
    grade(home)
    assert "check" in marks(home)["bob"]["status"] and "in place of" in marks(home)["bob"]["notes"]


def next_set(home, *more):
    second = write_set(home / "source", name="08_next")
    eight = write_zip(home / "eight.zip", {"bob.ipynb": handed_in(second, "bob")})
    assert main(["grade", "8", *arguments(home, eight, *more)[2:]]) == 0
    return (home / "out/term.csv").read_text("utf-8-sig")


@pytest.mark.parametrize(
    ("now", "row"),
    [("Ann Lee,a1", "a1,Ann Lee,9,"), ("Ann Lee,a1\nAnn Lee,a2", "a1,Ann Lee,check,")],
)
def test_a_student_whose_id_changes_is_not_absent_from_earlier_sets(home, now, row):
    fill_in(home, "ann", mark="2")
    (home / "old.csv").write_text("name,id\nAnn Lee,ann\nBob Ox,bob\n")
    (home / "new.csv").write_text(f"name,id\n{now}\nBob Ox,bob\n")
    grade(home, "--roster", home / "old.csv")
    assert row in next_set(home, "--roster", home / "new.csv")


def test_a_mark_changed_on_the_platform_is_seen_in_another_sets_export(home, capsys):
    fill_in(home, "ann", mark="2")
    export(home)
    (home / "later.csv").write_text(CANVAS.format(shown="7.5", most=10))
    assert 'ann,"Lee, Ann",check,' in next_set(home, "--roster", home / "later.csv")
    assert "changed on the platform" in capsys.readouterr().out
    grade(home)
    assert table(home, "upload")[1]["Set 7 (12)"] == "7.5"


def test_a_mark_that_only_the_platform_has_is_named(home, capsys):
    export(home, "6")
    assert "ann keeps the 6" in capsys.readouterr().out


def test_a_sets_old_export_undoes_nothing_that_a_later_one_showed(home, capsys):
    export(home)
    (home / "later.csv").write_text(CANVAS.format(shown="6", most=10))
    next_set(home, "--roster", home / "later.csv")
    grade(home)
    assert table(home, "upload")[1]["Set 7 (12)"] == "6"
    fill_in(home, "ann", mark="2")
    grade(home)
    assert "9 replaces the 6" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["cy_4103_9000{}_w.ipynb", "cy_503_assignsubmission_file/w.ipynb"])
def test_after_force_a_file_that_is_not_the_latest_is_held(home, tiny, name):
    for n, *more in ([3], [1, "--force"], [2]):
        file = (name.format(n), (2025, 10, n, 9, 0, 0))
        grade(home, write_zip(home / "b.zip", {file: handed_in(tiny, "cy", q4=str(n))}), *more)
    assert "may be the later" in marks(home)["cy"]["notes"]


def test_a_student_who_has_left_is_not_absent_from_a_set_that_they_handed_in(home, tiny):
    (home / "old.csv").write_text("name,id\nAnn Lee,ann\nRob Ox,bob\nCy Day,c3\n")
    (home / "new.csv").write_text("name,id\nAnn Lee,ann\nRob Ox,bob\n")
    second = write_set(home / "source", name="08_next")
    eight = write_zip(home / "eight.zip", {"Cy Day.ipynb": handed_in(second, "c3")})
    main(["grade", "8", *arguments(home, eight, "--roster", home / "old.csv")[2:]])
    seven = write_zip(home / "b.zip", {"Cy Day.ipynb": handed_in(tiny, "c3")})
    grade(home, seven, "--roster", home / "new.csv")
    assert "c3,Cy Day,check,waiting" in (home / "out/term.csv").read_text("utf-8-sig")


@pytest.mark.parametrize("seen", [True, False])
def test_a_mark_changed_on_the_platform_outlasts_a_change_of_id(home, tiny, seen):
    grade(home, write_zip(home / "b.zip", {"leeann_4101_90001_w.ipynb": handed_in(tiny, "a1")}))
    for student, shown in [("a0", ""), ("a0", ""), ("a0", "7.5" * seen), ("a1", "7.5")]:
        text = CANVAS.format(shown=shown, most=10).replace(",ann,A", f",{student},B")
        (home / "canvas.csv").write_text(text + '"Other, One",4102,ann,B,\n')
        grade(home, "--roster", home / "canvas.csv")
        if student == "a0":
            fill_in(home, student, mark="2")
    assert table(home, "upload")[1]["Set 7 (12)"] == "7.5"
