"""The real sets, with notebooks and a work folder that version 0.1.0 made.

released/exercises.zip holds that version's exercises, and its worked answers without their
comments. released/work_folder.zip is its marking of two students on set 5, with a roster.
"""

import json
import shutil
import zipfile
from pathlib import Path

import nbformat
import pytest
from nbgrader.api import Gradebook

from fourbar.cli import main
from fourbar.marking.assignment import as_cells, load
from fourbar.marking.notebooks import parse
from fourbar.marking.running import doubts
from fourbar.marking.running.repair import is_this_set, rebuild, work_in
from tests.marking import classes
from tests.marking.honest import ANSWERS

ROOT = Path(__file__).resolve().parents[2]
RELEASED = Path(__file__).with_name("released")
NAMES = sorted(path.parent.name for path in ROOT.glob("solutions/*/*.ipynb"))
FIVE = "05_three_point_synthesis"
with zipfile.ZipFile(RELEASED / "exercises.zip") as archive:
    OLD = {name.removesuffix(".ipynb"): archive.read(name) for name in archive.namelist()}
WORKED = json.loads(OLD.pop("answers.json"))


def filled(blank, typed, answers, drop=(), bare=False):
    notebook = json.loads(blank)
    notebook["cells"] = [cell for cell in notebook["cells"] if cell["id"] not in drop]
    for cell in notebook["cells"]:
        own = answers | {"student-id": f'STUDENT_ID = "{typed}"'}
        cell["source"] = own.get(cell["id"], cell["source"])
        if bare:
            cell["metadata"] = {}
            del cell["id"]
    return json.dumps(notebook).encode()


def current(name):
    return (ROOT / "exercises" / name / f"{name}.ipynb").read_bytes()


@pytest.fixture(scope="module")
def five():
    return load(ROOT / "solutions" / FIVE)


def test_worked_answers_earn_every_automatic_mark_and_a_blank_is_known(tmp_path):
    """The slow tests do this for every set."""
    mark_worked_and_blank(FIVE, tmp_path)


def mark_worked_and_blank(name, tmp_path):
    """A set of the first release is handed in as it was then. The grader tries today's solution."""
    solved = load(ROOT / "solutions" / name)
    answers = {c.id: c.source for c in solved.solution.cells if c.id.endswith("-answer")}
    done = filled(OLD.get(name) or current(name), "s42", WORKED.get(name, answers))
    export = classes.write_folder(tmp_path / "in", {"s42.ipynb": done})
    places = [f"--source={ROOT / 'solutions'}", f"--out={tmp_path / 'out'}"]
    assert main(["grade", name, str(export), *places, "--timeout=200"]) == 0

    rows = classes.marks(tmp_path, name)
    full = sum(question.points for question in solved.questions if not question.by_hand)
    assert float(rows["s42"]["automatic"]) == full > 0, rows["s42"]
    copied = "".join(doubts.unearned(parse(done), {}, solved))
    assert rows["s42"]["notes"] == copied and copied[:34] in "This looks like the model solution"
    assert not work_in(parse(current(name)), solved)
    assert all(question.rubric for question in solved.questions if question.by_hand)
    for bare in (False, True) if name in OLD else ():
        cells = parse(filled(OLD[name], "s1", {}, bare=bare))
        assert is_this_set(cells, solved.release) and not work_in(cells, solved)
        assert rebuild(cells, solved.release, solved.earlier)[1:] == ([], [])


def test_asking_for_help_costs_nothing_and_holds_nothing(tmp_path):
    aids = "sheet.hint(1), sheet.hint(2, 4), sheet.hint(4)\nsheet.check_steps(1, a2=1)"
    twin = "twin = sheet.practice(1)\nparts = twin.working().answer\ntwin.check(parts)"
    files = {}
    for student, blank, answers in (
        ("old", OLD[FIVE], ANSWERS),
        ("new", current(FIVE), ANSWERS),
        ("stuck", current(FIVE), ANSWERS | {"q1-answer": "parts = [1, 2, 3, 4]"}),
    ):
        data = filled(blank, student, answers)
        for place, code in (("q1-given", aids), ("q1-given", twin), ("q1", twin)):
            cell = nbformat.v4.new_code_cell(code, id=f"{place}-{len(code)}")
            data = classes.altered(data, place, below=cell)
        files[f"{student}.ipynb"] = data
    places = [f"--source={ROOT / 'solutions'}", f"--out={tmp_path / 'out'}", "--timeout=200"]
    assert main(["grade", "5", str(classes.write_folder(tmp_path / "in", files)), *places]) == 0
    rows = classes.marks(tmp_path, FIVE).items()
    assert {student: (row["automatic"], row["status"], row["notes"]) for student, row in rows} == {
        "new": ("9", "waiting", ""),
        "old": ("9", "waiting", ""),
        "stuck": ("7", "waiting", ""),
    }


def reworded(tmp_path):
    """Return a folder of solutions in which set 5 has other words, stubs and cells."""
    source = shutil.copytree(ROOT / "solutions" / FIVE, tmp_path / "solutions" / FIVE)
    notebook = nbformat.read(source / f"{FIVE}.ipynb", as_version=4)
    for cell in notebook.cells:
        if cell.id != "student-id":
            cell.source += "\n\nNew words." if cell.cell_type == "markdown" else "\nnew = 1"
    notebook.cells = [cell for cell in notebook.cells if cell.id != "q2-text"]
    notebook.cells.insert(3, classes.cell(nbformat.v4.new_code_cell, "new-picture", "sheet"))
    notebook.cells.insert(3, classes.answer("new-working", "pass"))
    notebook.cells.append(classes.cell(nbformat.v4.new_markdown_cell, "new-end", "## Hand it in"))
    nbformat.write(notebook, source / f"{FIVE}.ipynb")
    return source.parent


@pytest.mark.parametrize("blank", [OLD[FIVE], current(FIVE)], ids=["released", "today"])
def test_rewording_is_not_tampering_but_tampering_still_is(tmp_path, blank):
    now = load(reworded(tmp_path) / FIVE)

    def mended(answers, drop=()):
        return rebuild(parse(filled(blank, "s1", answers, drop)), now.release, now.earlier)

    notebook, notes, suspect = mended(ANSWERS)
    assert (notes, suspect) == ([], [])
    assert [c.source for c in as_cells(notebook) if c.grade_id == "q5"] == [ANSWERS["q5"]]
    assert not work_in(parse(filled(blank, "s1", {})), now)
    assert mended({"q1": "pass"}, drop=["q2"])[1] == [
        "The locked cell q1 was edited, and was put back.",
        "The locked cell q2 was missing, and was put back.",
    ]
    assert mended({"q1-answer": "sheet.check = print"})[2]


def test_a_work_folder_of_the_first_release_carries_on_under_a_changed_set(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.unpack_archive(RELEASED / "work_folder.zip")
    Path("marking").rename("out")
    reworded(tmp_path)
    before = classes.marks(tmp_path, FIVE)
    own = ANSWERS | {"q1-answer": "assert sheet.student_id == 'eng/24/7'\n" + ANSWERS["q1-answer"]}
    wrong = ANSWERS | {"q4-answer": "design = (fb.Linkage(4, 2, 4.5, 3), 40, 60)"}
    late = {
        f"Ed Fox_505_assignsubmission_file/{FIVE}.ipynb": filled(OLD[FIVE], "Ed Fox", wrong),
        f"Di Ott_504_assignsubmission_file/{FIVE}.ipynb": filled(current(FIVE), "eng/24/7", own),
    }
    with open("class.csv", "a") as roster:
        roster.write("Di Ott,ENG/24/7\n")
    classes.write_zip("late.zip", late)
    assert main(["grade", "5", "late.zip", "--out=out", "--timeout=200"]) == 0

    rows = classes.marks(tmp_path, FIVE)
    assert {student: rows[student] for student in before} == before
    assert [before[s]["total"] for s in ("s1", "s2", "s3")] == ["9.5", "9", ""]
    assert [rows["ENG/24/7"][key] for key in ("status", "automatic", "notes")] == [
        "waiting",
        "9",
        "",
    ]
    assert "Say how to tell." in classes.page(tmp_path, "s1", FIVE)
    assert "Right method." in classes.page(tmp_path, "s2", FIVE)
    assert "AssertionError" not in classes.page(tmp_path, "ENG／24／7", FIVE)
    assert "check's drawing" in classes.page(tmp_path, "Ed Fox", FIVE)
    assert not list(Path("out").glob("*edited*"))
    with Gradebook("sqlite:///out/gradebook.db") as book:
        assert book.find_submission(FIVE, "s2").score == 9
        assert book.find_comment("new-working", FIVE, FIVE, "s1").comment is None


def unearned(five, beside=None, **answers):
    cells = parse(filled(current(FIVE), "s1", ANSWERS | answers))
    return " ".join(doubts.unearned(cells, beside or {}, five))


def test_the_model_solution_is_known_by_its_markers_its_words_or_its_code(five):
    model = {cell.id: cell.source for cell in five.solution.cells}
    unmarked = {name: text.replace("### BEGIN SOLUTION", "") for name, text in model.items()}
    code = {n: "\n".join(doubts._code(text)) for n, text in model.items() if n.endswith("-answer")}
    for answers in ({"q3-answer": model["q3-answer"]}, {"q2-answer": unmarked["q2-answer"]}, code):
        assert "looks like the model solution" in unearned(five, **answers)
    assert "looks like the model solution" in unearned(five, q5=model["q5"])


def test_an_honest_answer_that_resembles_the_model_is_let_be(five):
    assert unearned(five) == ""
    for name in ("q1-answer", "q2-answer", "q3-answer"):
        assert unearned(five, **{name: WORKED[FIVE][name]}) == ""
    assert unearned(five, **{"q4-answer": "design = 1  # not fb.optimal_synthesis(task)"}) == ""


@pytest.mark.parametrize(
    "line",
    [
        "design = fb.optimal_synthesis(q4.task)[0]",
        "from fourbar import least_squares_synthesis as fit",
        "solve = getattr(fb, 'optimal_synthesis')",
        "from fourbar.course.sets import set_05",
        "from fourbar.course import sets",
        "key = importlib.import_module('fourbar.course.sets.set_05')",
        "key = c.sets.set_05",
        "judge = sheet._questions[1]",
        "judge = sheet.practice(1)._judge",
        "%run ../../solutions/05_three_point_synthesis/05_three_point_synthesis.ipynb",
    ],
)
def test_a_borrowed_answer_is_pointed_out_with_its_line(five, line):
    assert line in unearned(five, **{"q4-answer": line})
    assert line in unearned(five, {"helper.py": line.encode()})


@pytest.mark.parametrize(
    "names", ["(\n    start,  # to begin\n    sets,\n)", "start, \\\n    sets"]
)
def test_an_import_over_several_lines_is_read_whole(five, names):
    assert "reaches into" in unearned(five, **{"q4-answer": f"from fourbar.course import {names}"})


def test_an_answer_that_the_stub_below_it_replaces_is_pointed_out(five):
    cells = {cell.id: cell for cell in five.release.cells}
    stub, mine = cells["q1-answer"], nbformat.v4.new_code_cell("parts = [\n    1, 2, 3, 4,\n]")
    given = "".join(stub.source.split())
    assert "parts is replaced" in doubts._unseen([mine, stub], cells["q1"], [], given)
    assert doubts._unseen([stub, mine], cells["q1"], [], given) == ""


def test_the_optimiser_is_allowed_from_its_own_lesson_on():
    later = load(ROOT / "solutions" / "13_design_project")
    cells = parse(filled(OLD[later.name], "s1", {"q2-answer": "fb.optimal_synthesis(task)"}))
    assert not list(doubts.unearned(cells, {}, later))
