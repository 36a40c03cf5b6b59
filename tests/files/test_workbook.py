"""The workbook, recalculated by LibreOffice, against the package."""

import os
import shutil
import subprocess

import numpy as np
import openpyxl
import pytest

import fourbar as fb
from fourbar.files.workbook import save_workbook

EXP = fb.Task("exp(x)", (0, 1), 120, 100)
FALLING = fb.Task("-x^2/8 + 2^-x - log10(x) + cos(x°)/pi", (1, 2), -70, 50)
HEADING = '=HYPERLINK("a","b")'
TABLE = fb.Task.from_table({HEADING: [1, 2, 3, 4], "+1\x07": [1, 1.4, 1.7, 2]}, 90, 60)
METHODS = {
    "Precision points": lambda task, **starts: fb.precision_synthesis(
        task, 5 - len(starts), **starts
    ),
    "Least squares": fb.least_squares_synthesis,
    "Extreme points": fb.extreme_point_synthesis,
}
PARALLEL = fb.Design(fb.Linkage(4, 2, 4, 2), 120, 120, fb.Task("x", (0, 1), 120, 120))
STATED = {
    "both": fb.Task.from_angles("log10(x)", (1, 2), (90, 150), (15, 75)),
    "input": EXP.with_starts(60, None),
    "output": EXP.with_starts(None, 200),
    "table": TABLE.with_starts(60, 45),
    "callable": fb.Task(np.exp, (0, 1), 120, 100, input_start=60, output_start=45),
}


def cell(sheet, name):
    return sheet[sheet.defined_names[name].attr_text.partition("!")[2].replace("$", "")]


def typed(source, target, starts):
    """Copy a workbook, typing new start angles into each sheet as a student would."""
    book = openpyxl.load_workbook(source)
    for title in METHODS:
        for name, angle in starts(title).items():
            cell(book[title], name).value = angle
    book.save(target)


def solution(title, **given):
    design = METHODS[title](EXP, **given)[0]
    return {"input_start": design.input_start, "output_start": design.output_start} | given


def designs():
    """One that no method's sheet can find, and one with a negative crank on branch −1."""
    freudenstein = fb.Task("log10(x)", (1, 10), -60, -90)
    return {
        "remez": fb.remez(fb.precision_synthesis(EXP, 5)[0]).scaled(longest=150),
        "three": fb.precision_synthesis(freudenstein, 3, input_start=135, output_start=225)[0],
    }


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    if not (soffice := shutil.which("soffice")):
        message = "Recalculating the workbook needs LibreOffice (soffice) on PATH."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(message)
    here = tmp_path_factory.mktemp("books")
    paper = save_workbook(EXP, here / "paper.xlsx", input_start=60, output_start=45)
    typed(paper, here / "solved.xlsx", solution)
    one = save_workbook(EXP, here / "one.xlsx", free=1)
    typed(one, here / "one solved.xlsx", lambda title: solution(title, output_start=200))
    for name, task in (("exp", EXP), ("falling", FALLING), ("table", TABLE)):
        before = save_workbook(task, here / f"{name}.xlsx", input_start=60, output_start=45, free=0)
        typed(before, here / f"{name} changed.xlsx", lambda _: {"input_start": 205})
    for name, design in designs().items():
        save_workbook(design, here / f"{name}.xlsx")
    for name, task in STATED.items():
        save_workbook(task, here / f"stated {name}.xlsx", free=0)
    held = save_workbook(STATED["input"], here / "held.xlsx", free=1)
    typed(held, here / "held solved.xlsx", lambda title: solution(title, input_start=60))
    save_workbook(PARALLEL, here / "parallel.xlsx")
    command = [soffice, f"-env:UserInstallation={(here / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", here / "out", *here.glob("*.xlsx")]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return {p.stem: openpyxl.load_workbook(p, data_only=True) for p in here.glob("out/*.xlsx")}


def check(sheet, design):
    lengths = [cell(sheet, link).value for link in ("ground", "crank", "coupler", "rocker")]
    assert np.abs(lengths) == pytest.approx(design.linkage.lengths, rel=1e-6)
    if not design.can_travel:
        assert cell(sheet, "max_error").value == "it locks"
        return lengths
    x, error = np.array([[row[1], row[9]] for row in list(sheet.values)[-201:]]).T
    assert error == pytest.approx(design.error(x), abs=1e-5)
    assert cell(sheet, "max_error").value == pytest.approx(design.max_error, rel=2e-3)
    assert cell(sheet, "min_transmission").value == pytest.approx(design.min_transmission, abs=0.05)
    if sheet.title in METHODS:
        assert (cell(sheet, "one_branch").value == "yes") == (not design.defects)
    return lengths


@pytest.mark.parametrize("title", METHODS)
@pytest.mark.parametrize(("name", "task"), [("exp", EXP), ("falling", FALLING), ("table", TABLE)])
def test_before_and_after_changing_a_start_angle(books, title, name, task):
    for book, theta in ((name, 60), (f"{name} changed", 205)):
        design = METHODS[title](task, input_start=theta, output_start=45)[0]
        assert check(books[book][title], design) == pytest.approx(design.signed_lengths, rel=1e-6)


@pytest.mark.parametrize("title", METHODS)
def test_the_target_is_zero_just_where_the_package_finds_a_solution(books, title):
    for first, solved, given in (
        ("paper", "solved", {}),
        ("one", "one solved", {"output_start": 200}),
        ("held", "held solved", {"input_start": 60}),
    ):
        assert cell(books[first][title], "mismatch").value > 1e-7
        assert cell(books[solved][title], "mismatch").value < 1e-9
        check(books[solved][title], METHODS[title](EXP, **given)[0])


def test_first_step_of_the_papers_example_2(books):
    found = [cell(books["paper"]["Least squares"], n).value for n in ("K_1", "K_2", "K_3")]
    assert found == pytest.approx([-0.16229, -0.27223, 0.95160], abs=6e-6)
    assert cell(books["paper"]["Least squares"], "mismatch").value == pytest.approx(5.61e-4, 1e-3)


def test_a_design_has_a_sheet_of_its_own_and_the_workbook_opens_there(books):
    assert {design.linkage.branch for design in designs().values()} == {1, -1}
    for name, design in designs().items():
        assert books[name].active.title == "Design"
        check(books[name]["Design"], design)
        assert cell(books[name]["Least squares"], "input_start").value == pytest.approx(
            design.input_start
        )


def test_a_design_with_no_function_is_refused(tmp_path):
    with pytest.raises(fb.InputError, match="only positions"):
        save_workbook(fb.position_synthesis([40, 70, 100], [80, 95, 115])[0], tmp_path / "a.xlsx")


def test_headings_stay_text(books):
    assert {HEADING, "+1"} <= {value for row in books["table"]["Read me"].values for value in row}


def test_solver_cells_are_marked_and_the_chart_shows_the_error(tmp_path):
    book = openpyxl.load_workbook(save_workbook(EXP, tmp_path / "a.xlsx"))
    for title in METHODS:
        sheet = book[title]
        assert cell(sheet, "solver_opt") is cell(sheet, "mismatch")
        assert "minimises" in cell(sheet, "mismatch").offset(0, 1).value
        varied = [row[0] for row in cell(sheet, "solver_adj")]
        assert varied == [cell(sheet, "input_start"), cell(sheet, "output_start")]
        assert all("varies" in each.offset(0, 1).value for each in varied)
        plotted = sheet[sheet._charts[0].series[0].yVal.numRef.f.partition("!")[2].replace("$", "")]
        assert len(plotted) == 201 and plotted[0][0].offset(-1, 0).value == "error ε (°)"


@pytest.mark.parametrize("name", STATED)
def test_a_tasks_start_angles_are_the_sheets(books, name):
    task = STATED[name]
    for title, method in METHODS.items():
        sheet = books[f"stated {name}"][title]
        starts = {key: cell(sheet, key).value for key in ("input_start", "output_start")}
        assert all(getattr(task, key) in (None, angle) for key, angle in starts.items())
        check(sheet, method(task, **starts)[0])


@pytest.mark.parametrize(("name", "varied"), [("input", "output_start"), ("both", "input_start")])
def test_one_free_angle_is_not_the_only_one_stated(tmp_path, name, varied):
    book = openpyxl.load_workbook(save_workbook(STATED[name], tmp_path / "a.xlsx", free=1))
    assert all(cell(book[title], "solver_adj") is cell(book[title], varied) for title in METHODS)


def test_a_design_moves_smoothly_through_a_change_point(books):
    assert cell(books["parallel"]["Design"], "max_error").value == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize("stated", ["both", "input", "output"])
@pytest.mark.parametrize("angle", ["input_start", "output_start"])
def test_solver_varies_the_one_angle_that_is_called_free(stated, angle, tmp_path):
    path = save_workbook(STATED[stated], tmp_path / "a.xlsx", free=1, **{angle: "free"})
    book = openpyxl.load_workbook(path)
    for title in METHODS:
        assert cell(book[title], "solver_adj") is cell(book[title], angle)
