"""What must hold for every exercise set."""

import importlib
import re
import shutil

import nbformat
import pytest

from fourbar import course
from fourbar.course.answers import slips
from tests.course.running import NAMES, code_cells, read
from tests.geometry import reference
from tools import refresh
from tools.release import release

each_set = pytest.mark.parametrize("name", NAMES)
IDS = [f"s{2026000 + 7 * n}" for n in range(200)]


def questions(name):
    return importlib.import_module(f"fourbar.course.sets.set_{name[:2]}").QUESTIONS


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@each_set
def test_the_exercise_is_what_the_solution_gives(name):
    assert read("exercises", name) == release(refresh.ROOT / "solutions" / name / f"{name}.ipynb")
    assert not re.search("SOLUTION|hidden=True|Rubric", nbformat.writes(read("exercises", name)))


@each_set
def test_points_add_up_and_every_question_is_marked(name):
    cells = read("solutions", name).cells
    graded = [cell for cell in cells if cell.metadata.get("nbgrader", {}).get("grade")]
    points = [cell.metadata.nbgrader.points for cell in graded]
    text = "\n".join(cell.source for cell in cells)
    assert 3 <= len(graded) <= 5
    assert re.search(rf"\*\*{sum(points)} points, about \d+ minutes", text)
    assert [int(p) for p in re.findall(r"^## \d.*\((\d+) points?\)$", text, re.M)] == points
    assert [c.id for c in graded if c.cell_type == "code"] == [f"q{n}" for n in questions(name)]
    assert all("Rubric" in cell.source for cell in graded if cell.cell_type == "markdown")


@each_set
def test_a_blank_exercise_runs_and_earns_nothing(name, capsys):
    space = {}
    for label, code in code_cells("exercises", name).items():
        if re.fullmatch(r"q\d", label):
            with pytest.raises(course.NotYet):
                exec(code, space)
        else:
            exec(code, space)
    assert f"0 of {len(questions(name))} checks passed" in capsys.readouterr().out


@each_set
def test_the_solution_earns_full_marks_for_200_ids(name, capsys):
    """The first ID runs every cell. The rest run each question whose numbers are new."""
    cells, space = code_cells("solutions", name), {}
    for code in cells.values():
        exec(code, space)
    assert capsys.readouterr().out.count(": correct.") == len(questions(name))
    seen = {n: set() for n, question in questions(name).items() if question.numbers}
    for student in IDS:
        sheet = space["sheet"] = course.start(int(name[:2]), student)
        for n, variants in seen.items():
            if (numbers := repr(sheet.given(n))) not in variants:
                variants.add(numbers)
                for label in (f"q{n}-given", f"q{n}-answer", f"q{n}"):
                    exec(cells[label], space)
    assert all(len(variants) >= 12 for variants in seen.values())


@each_set
def test_each_listed_mistake_gets_its_own_hint(name, monkeypatch):
    # The listed mistakes live in the package, so the watch for borrowed work is lifted.
    monkeypatch.setattr("fourbar.course.student_code._module", lambda frame: None)
    for student in IDS[:3]:
        sheet = course.start(int(name[:2]), student)
        for n, question in questions(name).items():
            for hint, slip in slips(question.mistakes):
                with pytest.raises(course.NotYet) as verdict:
                    sheet.check(n, slip(sheet.given(n)) if question.numbers else slip)
                assert hint in verdict.value.args[0]


@each_set
def test_nonsense_gets_a_hint_and_never_a_crash(name):
    sheet = course.start(int(name[:2]), "someone")
    odd = ["12", 0, float("nan"), [], [1, [2, 3]], [1e9] * 3, {}, 1j, object(), lambda *a: "x", len]
    for n in questions(name):
        for answer in odd:
            with pytest.raises(course.NotYet):
                sheet.check(n, answer)


def test_refresh_never_overwrites_a_students_work(tmp_path):
    name = NAMES[0]
    shutil.copytree(refresh.ROOT / "solutions" / name, tmp_path / "solutions" / name)
    solution, exercise = (tmp_path / f / name / f"{name}.ipynb" for f in ("solutions", "exercises"))
    assert refresh.hand_out(solution)
    assert not refresh.hand_out(solution)
    work = exercise.read_text(encoding="utf-8").replace("= None", "= 42")
    exercise.write_text(work, encoding="utf-8")
    with pytest.raises(FileExistsError):
        refresh.hand_out(solution)
    assert exercise.read_text(encoding="utf-8") == work


@each_set
def test_an_id_keeps_the_numbers_that_it_was_given(name):
    """Work already handed in was done with these, so the file only ever gains entries."""
    released = reference("drawn_numbers.json")[name]
    assert released
    for entry in released:
        sheet = course.start(int(name[:2]), entry["student"], entry["key"])
        assert repr(sheet.given(entry["question"])).splitlines() == entry["numbers"]
