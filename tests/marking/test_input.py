"""Exports, rosters, damaged notebooks and mistaken commands. No kernel is started here."""

import io
import json
import random
import unicodedata
from dataclasses import replace

import pytest

from fourbar import cli
from fourbar.marking import assignment
from fourbar.marking.folder import Folder
from fourbar.marking.intake import archive
from fourbar.marking.names import folder_name, plain
from fourbar.marking.notebooks import Cell, parse, typed_id
from fourbar.marking.running.execution import _hidden_part
from fourbar.marking.running.repair import rebuild
from tests.marking import classes
from tests.marking.classes import NOTEBOOK, SET, handed_in, received, write_folder, write_zip

# Each file, and the ID under which it should be marked. None is an earlier attempt, or junk.
LAYOUTS = {
    "canvas": {
        f"leeann_4101_90001_{NOTEBOOK}": None,
        f"leeann_4101_90007_{SET}-1.ipynb": "leeann",
        f"o_neilbo_LATE_4102_90002_{SET} (1).ipynb": "o_neilbo",
        "wuli_4103_90003_work.zip": "wuli (4103)",
        f"wuli_4104_90004_{NOTEBOOK}": "wuli (4104)",
    },
    "moodle": {
        f"Ann Lee_501_assignsubmission_file_/{NOTEBOOK}": "Ann Lee",
        "Ann Lee_501_assignsubmission_onlinetext_/onlinetext.html": None,
        "Zoë O'Neil_502_assignsubmission_file/work.zip": "Zoë O'Neil",
        f"李 明_503_assignsubmission_file_{NOTEBOOK}": "李 明",
    },
    "blackboard": {
        f"Set_7_alee_attempt_2025-01-30-09-00-00_{SET} (2).ipynb": None,
        f"Set_7_alee_attempt_2025-02-01-08-00-00_{NOTEBOOK}": "alee",
        "Set_7_b_li_attempt_2025-02-01-08-00-00.txt": None,
        f"Set_7_b_li_attempt_2025-02-01-08-00-00_{NOTEBOOK}": "b_li",
    },
    "brightspace": {
        f"701-88 - Ann Lee - Jan 5, 2025 1130 AM/{NOTEBOOK}": None,
        f"701-88 - Ann Lee - Jan 5, 2025 105 PM/{NOTEBOOK}": "Ann Lee",
        f"702-88 - Bo Li-Wu - 3 February 2025 09_15 - {NOTEBOOK}": "Bo Li-Wu",
        f"702-88 - Bo Li-Wu - 28 January 2025 23_15 - {NOTEBOOK}": None,
        "index.html": None,
    },
    "folders": {
        f"s1/{NOTEBOOK}": None,
        f"s1/{SET} (2).ipynb": "s1",
        f"s2/{SET}/{NOTEBOOK}": "s2",
        "s3/set_07_20250101_final.ipynb.txt": "s3",
        "s4.zip": "s4",
        "s4/.DS_Store": None,
    },
    "files": {
        "s1.ipynb": None,
        "s1 (1).ipynb": "s1",
        f"s2_{NOTEBOOK}": "s2",
        f"{SET} - s3.IPYNB": "s3",
        NOTEBOOK: SET,
        "class list.csv": None,
    },
    "one folder": {"s1/homework.ipynb": "s1"},
    "one file": {"s1.ipynb": "s1"},
}


@pytest.mark.parametrize("wrapper", ["", "ME_201_2025_spring/all/"])
@pytest.mark.parametrize("write", [write_zip, write_folder])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_layouts_of_exports(tiny, tmp_path, layout, write, wrapper):
    files = {"__MACOSX/._s9.ipynb": b"junk"}
    for name, student in LAYOUTS[layout].items():
        data = handed_in(tiny, student or "earlier")
        if name.endswith(".zip"):
            data = write_zip(io.BytesIO(), {f"work/{NOTEBOOK}": data}).getvalue()
        files[wrapper + name] = b"Name: Bo Li (b_li)\n" if name.endswith("00.txt") else data
    records = received(tiny, write(tmp_path / "export", files), tmp_path / "out")
    expected = {student: student for student in LAYOUTS[layout].values() if student}
    assert {student: record.work.typed_id for student, record in records.items()} == expected


def test_a_damaged_last_attempt_falls_back_and_asks_for_a_look(tiny, tmp_path):
    files = {"s1.ipynb": handed_in(tiny, "s1"), "s1 (1).ipynb": b"<html>", "s2/": b""}
    records = received(tiny, write_zip(tmp_path / "all.zip", files), tmp_path / "out")
    assert records["s1"].work.file == "s1.ipynb" and records["s1"].remarks[0][0] == "check"
    assert records["s2"].remarks == [["no notebook", "The submission holds no files."]]


def test_odd_entries_stay_in_the_students_own_folder(tiny, tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "LARGEST", 50_000)
    names = ["s1/../../up.txt", "s1\\..\\C:\\x.txt", "s1/a", "s1/a/b", "s1/fourbar/course.py"]
    files = dict.fromkeys(names, "x") | {"s2.ipynb": " " * 60_000}
    files[f"s1/{NOTEBOOK}"] = handed_in(tiny, "s1")
    records = received(tiny, write_zip(tmp_path / "all.zip", files), tmp_path / "out")
    with Folder(tmp_path / "out", SET).ledger() as ledger:
        copies = ledger.files(records["s1"].work.digest)
    assert set(copies) == {NOTEBOOK, "up.txt", "C：/x.txt", "a"}
    assert {path.name for path in tmp_path.iterdir()} == {"all.zip", "out"}
    assert "larger than" in records["s2"].remarks[0][1]


@pytest.mark.parametrize("student", ["ENG/24/7", "..", "con", "NUL.x", "a:b*?", "J. Jr.", "[é]"])
def test_any_id_can_name_a_folder_and_be_read_back(student):
    name = folder_name(student)
    assert unicodedata.normalize("NFKC", name) == student == plain(name)
    assert not set(name) & set('<>:"/\\|?*[') and not name.endswith(".")
    assert name.split(".")[0].lower() not in ("con", "nul")


def test_two_students_with_one_name_are_not_merged_by_a_roster(tiny, tmp_path):
    (tmp_path / "roster.csv").write_text("name,id\nWu Li,s1\n")
    files = {f"Wu Li_{n}_assignsubmission_file/a.ipynb": handed_in(tiny, "s1") for n in (1, 2)}
    export, roster = (
        write_zip(tmp_path / "all.zip", files),
        tmp_path / "roster.csv",
    )
    assert set(received(tiny, export, tmp_path / "out", roster)) == {"Wu Li (1)", "Wu Li (2)"}


@pytest.mark.parametrize(
    ("code", "typed"),
    [
        ("STUDENT_ID = ' s#1 '  # mine", "s#1"),
        ("STUDENT_ID=123 # mine", "123"),
        ('STUDENT_ID = "a"\nSTUDENT_ID = "b"', "b"),
        ('STUDENT_ID = ""', ""),
        ('STUDENT_ID = ""  # such as "s1"', ""),
        ('STUDENT_ID = "..."', ""),
    ],
)
def test_the_typed_id(code, typed):
    assert typed_id([Cell("code", code)]) == typed


def test_however_cells_are_shuffled_each_test_is_the_instructors_and_comes_once(tiny):
    chance = random.Random(7)
    tests = {cell.id: cell.source for cell in tiny.release.cells if cell.id in ("q1", "q2", "q3")}
    for _ in range(60):
        cells = chance.choices(parse(handed_in(tiny, "s1", q2="pass")), k=chance.randrange(20))
        changes = [{}, {}, {"grade_id": ""}, {"kind": "raw"}, {"grade_id": "q1"}, {"cell_id": ""}]
        notebook = rebuild([replace(c, **chance.choice(changes)) for c in cells], tiny.release)[0]
        graded = [c for c in notebook.cells if assignment.is_question(c)]
        assert sorted(map(assignment.grade_id, graded)) == ["q1", "q2", "q3", "q4"]
        assert {assignment.grade_id(c): c.source for c in graded if c.cell_type == "code"} == tests


def test_a_written_answer_in_a_new_cell_is_found(tiny):
    cells = parse(handed_in(tiny, "s1", q4="YOUR ANSWER HERE")) + [Cell("markdown", "Below.")]
    notebook = rebuild(cells, tiny.release)[0]
    assert [c.source for c in notebook.cells if assignment.grade_id(c) == "q4"] == ["Below."]


def test_code_that_replaces_the_check_is_pointed_out(tiny):
    warnings = rebuild(parse(handed_in(tiny, "s1", a1="sheet.check = 0")), tiny.release)[2]
    assert "sheet.check = 0" in warnings[0]
    assert rebuild(parse(handed_in(tiny, "s1")), tiny.release)[1:] == ([], [])


def test_hidden_tests_inside_a_block_run_with_the_block():
    visible, hidden = "for x in xs:\n    a(x)", "\n    # BEGIN\n    b(x)\n    # END"
    assert _hidden_part(visible + hidden, visible) == visible + hidden
    assert _hidden_part("a()\n# BEGIN\nif b:\n    c()", "a()") == "\n# BEGIN\nif b:\n    c()"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("8 in --source source", "Choose from: 07_tiny"),
        ("7 missing --source source", "no folder or zip"),
        ("7 notes/a.txt --source source", "not a zip"),
        ("7 notes --source source", "no submissions"),
        ("7 --source source", "Give the folder or zip"),
        ("7 in --source notes", "holds no sets"),
        ("7 in --source handout", "students' version"),
        ("7 in --source source --out in/out", "must be apart"),
        ("7 in --source source --out notes", "might be overwritten"),
        ("7 in --source source --roster missing.csv", "no roster"),
        ("7 in", "not in the installed package"),
    ],
)
def test_a_mistaken_command_says_why_and_writes_nothing(
    tiny, tmp_path, monkeypatch, capsys, words, message
):
    classes.write_set(tmp_path / "source")
    files = {"in/s1.ipynb": handed_in(tiny, "s1"), "notes/a.txt": b"notes"}
    write_folder(tmp_path, files | {f"handout/{SET}/{NOTEBOOK}": json.dumps(tiny.release).encode()})
    before = set(tmp_path.rglob("*"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(assignment, "_CHECKOUT", tmp_path)
    assert cli.main(["grade", *words.split()]) == 2
    assert message in capsys.readouterr().err
    assert set(tmp_path.rglob("*")) == before


def test_without_nbgrader_the_command_says_how_to_install_it(monkeypatch, capsys):
    monkeypatch.setattr(cli, "find_spec", lambda name: name != "nbgrader")
    assert cli.main(["grade", "5", "in"]) == 2
    assert 'pip install -e ".[instructor]"' in capsys.readouterr().err
