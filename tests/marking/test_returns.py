"""What goes back to the platform, and the term's table."""

# ruff: noqa: E501

import csv
import io
import re
import zipfile

import pytest

from fourbar.cli import main
from fourbar.errors import InputError
from fourbar.marking.intake.layouts import reply_name
from fourbar.marking.intake.roster import read_roster
from fourbar.marking.names import figure
from fourbar.marking.views.upload import NoUpload, find_column, upload_file
from tests.marking import classes
from tests.marking.classes import SET, fill_in, grade, handed_in

# Each export, with {} in the cell that should get the mark; and how that mark is written.
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz 7 (11),Set 7 (12),Set 17 (13),Final Score
,,,,,Manual Posting,,,
    Points Possible,,,,,5.00,10.00,10.00,(read only)
"Lee, Ann",4101,ann,al,A,-1.00,{},EX,80.00
"Li, Bo",4102,bob,bl,A,4.50,,,
"Day, Cy",4103,cy,cd,A,,7.00,,
"Student, Test",4104,,,A,,,,
"""
MOODLE = """ID,Vollständiger Name,Matrikelnummer,Status,Bewertung,Bestwertung,Änderbar,Geändert,Kommentar
Teilnehmer/in501,Ann Lee,ann,Abgegeben,{},"100,00",Ja,-,"- gut
so"
Teilnehmer/in502,Bo Li,bob,Abgegeben,,"100,00",Ja,-,
"""
BLACKBOARD = """Last Name,First Name,Username,Student ID,Total [Total Pts: up to 30 Score] |1,Tiny [Total Pts: 10 Score] |2
Lee,Ann,al,ann,12.00,{}
Li,Bo,bl,bob,,Needs Grading
"""
BRIGHTSPACE = """OrgDefinedId,Username,Lab Points Grade <Numeric MaxPoints:5>,Exercise set 07 Points Grade <Numeric MaxPoints:20 Weight:10>,End-of-Line Indicator
#ann,#al,3,{},#
#bob,#bl,,,#
"""


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def upload(text, heading="", stale=False, delimiter=",", encoding="utf-8"):
    """Return the rows of the upload file in which Ann has 9.125 of 10, and Bo no final mark."""
    export = io.StringIO()
    rows = csv.reader(text.replace("{}", "").splitlines(keepends=True))
    csv.writer(export, delimiter=delimiter).writerows(rows)
    roster = read_roster(export.getvalue().encode(encoding), "export", typed={"ann", "bob"})
    column = find_column(roster, SET, 10, heading)
    data, _ = upload_file(roster, column, {"ann": figure(round(9.125 * column.scale, 2))}, stale)
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize(
    ("delimiter", "encoding"), [(",", "utf-8-sig"), ("\t", "utf-16"), (";", "cp1252")]
)
@pytest.mark.parametrize(
    ("text", "mark"),
    [(CANVAS, "9.12"), (MOODLE, '"91,25"'), (BLACKBOARD, "9.12"), (BRIGHTSPACE, "18.25")],
    ids=["Canvas", "Moodle", "Blackboard", "Brightspace"],
)
def test_only_a_final_mark_changes_the_export(text, mark, delimiter, encoding):
    wanted = list(csv.reader(text.format(mark).splitlines(keepends=True)))
    assert upload(text, "", False, delimiter, encoding) == wanted


def test_a_column_in_doubt_is_asked_for():
    for text in (CANVAS.replace("Set 17", "Set 7 resit"), CANVAS.replace("Set 7", "Week 3")):
        with pytest.raises(NoUpload, match="--column, from: 'Quiz 7 .11.'"):
            upload(text)
    assert upload(text, "week 3")[3][6] == "9.12"
    with pytest.raises(InputError, match="must name one column"):
        upload(text, "Week 4")


def set_5_among(titles):
    header = "".join(f",{title} ({n})" for n, title in enumerate(titles, 11))
    roster = read_roster(f"Student,ID,SIS User ID{header}\nAnn Lee,1,s1".encode(), "export")
    return find_column(roster, "05_three_point_synthesis", 10, "").heading


@pytest.mark.parametrize(
    "titles",
    [
        ["Quiz: Three point synthesis", "Homework 5"],
        ["Quiz: Three point synthesis", "Linkages"],
        ["Quiz 5: Three point synthesis"],
        ["Three point synthesis", "HW05"],
        ["Three point synthesis (report)"],
        ["Homework 5"],
        ["Set 5", "Lab 5"],
        ["Set 5.1"],
        ["Set 0.5"],
        ["Set 15"],
    ],
)
def test_a_column_that_may_be_other_work_is_not_chosen(titles):
    with pytest.raises(NoUpload, match="--column"):
        set_5_among(titles)


@pytest.mark.parametrize(
    "title",
    [
        "Problem set #5",
        "Three-Point Synthesis",
        "05_three_point_synthesis",
        "HW 5: three point synthesis",
    ],
)
def test_a_column_that_is_plainly_the_sets_is_chosen(title):
    assert set_5_among([title, "Quiz 5", "Set 15", "Four point synthesis"]) == f"{title} (11)"


def test_what_the_platform_shows_is_read_on_its_own_scale():
    column = find_column(read_roster(CANVAS.format("-1.50").encode(), "export"), SET, 4, "")
    assert (column.scale, column.shown) == (2.5, {"ann": "-1.5", "cy": "7"})
    roster = read_roster(MOODLE.format('"7,50"').encode(), "export", "Matrikelnummer")
    assert find_column(roster, SET, 10, "").shown == {"ann": "7.5"}


def test_a_maximum_is_not_taken_from_a_categorys_name():
    text = BRIGHTSPACE.replace("Weight:10", "Category:Sets [best: 5]")
    assert upload(text)[1][3] == "18.25"


def test_a_column_with_no_maximum_is_mentioned():
    whole = CANVAS.format("")
    for text in (whole, re.sub(".*Points Possible.*\n", "", whole)):
        roster = read_roster(text.encode(), "export")
        _, notes = upload_file(roster, find_column(roster, SET, 10, ""), {"ann": "9"}, False)
        assert ("not scaled" in str(notes)) == (text != whole)


def test_a_student_with_no_id_has_a_row_and_one_listed_twice_has_two():
    text = CANVAS.format("").replace("4102,bob", "4102,") + '"Lee, Ann",4101,ann,al,B\n'
    roster = read_roster(text.encode(), "export")
    marks = {"ann": "9", roster.find("newnamebo", "4102", "Canvas"): "3"}
    data, _ = upload_file(roster, find_column(roster, SET, 10, ""), marks, False)
    rows = list(csv.reader(data.decode().splitlines()))[3:]
    assert [row[6] for row in rows] == ["9", "3", "7.00", "", "9"] and rows[1][2] == ""


def test_an_old_export_cannot_undo_other_marks_and_no_name_is_a_formula():
    rows = upload(CANVAS.replace("Lee, Ann", "=Lee()"), stale=True)
    assert rows[0][5:] == ["Set 7 (12)", "Final Score"] and rows[3][0] == "'=Lee()"


def test_brightspace_is_sent_no_names():
    text = BRIGHTSPACE.replace("Username", "Last Name")
    assert [row[:2] for row in upload(text)][1] == ["#ann", "3"]


def test_pages_are_named_as_canvas_and_moodle_read_them():
    """Canvas takes the first two numbers between underscores, and Moodle the next three parts."""
    for shown in ("a/o_neil_LATE_4102_90002_05_x.ipynb", "oneil_4102_90002_w.zip/w/a.ipynb"):
        assert re.findall(r"(?<=_)\d+(?=_)", reply_name(shown, "f.html")) == ["4102", "90002"]
    parts = reply_name("Ann Lee_501_assignsubmission_file_/a.ipynb", "f.html").split("_", 4)
    assert parts[1:] == ["501", "assignsubmission", "file", "f.html"]


def test_a_student_whom_unplaced_files_claim_is_not_absent_from_the_term(home):
    (home / "class.csv").write_text("name,student_id\nAnn,ann\nCy,cy\nDi,di\n")
    tiny = classes.write_set(home / "source")
    files = {"set7.ipynb": handed_in(tiny, "cy"), "set7(1).ipynb": handed_in(tiny, "cy", a3="")}
    grade(home, classes.write_zip(home / "more.zip", files), "--roster", home / "class.csv")
    term = {row[0]: row[2] for row in read(home / "out/term.csv")}
    assert (term["cy"], term["di"]) == ("check", "absent")


def test_a_term_of_two_sets_with_one_roster(home, capsys):
    (home / "canvas.csv").write_text(CANVAS.format("").replace("Set 17", "Set 8"))
    fill_in(home, "ann", mark="2")
    assert grade(home, "--roster", home / "canvas.csv") == 0
    assert [row[6] for row in read(home / f"out/{SET}_upload.csv")[3:6]] == ["9", "", "7.00"]

    second = classes.write_set(home / "source", name="08_next")
    files = {"leeann_4101_90001_a.ipynb": handed_in(second, "ann", q4="")}
    files["daycy_4103_90002_a.ipynb"] = handed_in(second, "cy")
    export = classes.write_zip(home / "eight.zip", files)
    assert main(["grade", "8", *classes.arguments(home, export)[2:]]) == 0
    assert read(home / "out/term.csv") == [
        ["student", "name", SET, "08_next", "total", "so_far", "so_far_out_of"],
        ["ann", "Lee, Ann", "9", "7", "16", "16", "20"],
        ["bob", "Li, Bo", "check", "absent", "", "", ""],
        ["cy", "Day, Cy", "absent", "waiting", "", "", ""],
    ]
    assert read(home / "out/08_next_upload.csv")[0][5:] == ["Set 8 (13)", "Final Score"]
    with zipfile.ZipFile(home / "out/08_next_feedback.zip") as pages:
        assert pages.namelist() == [name.replace("a.ipynb", "feedback.html") for name in files]
        assert "7 of 10" in pages.read(pages.namelist()[0]).decode()

    (home / "moodle.csv").write_text(MOODLE.format(""), encoding="utf-8")
    grade(home, "--roster", home / "moodle.csv", "--id-column=Matrikelnummer")
    main(["grade", "8", *classes.arguments(home)[2:]])
    assert "another assignment's worksheet" in capsys.readouterr().out
    assert not (home / "out/08_next_upload.csv").exists()
