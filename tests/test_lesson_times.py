"""Each lesson's core path fits a lab, and every time that is stated follows the one rule."""

import re

import nbformat
import pytest

from fourbar.course.guidance import guide
from tools import lesson_time

LESSONS = sorted(lesson_time.ROOT.glob("notebooks/[0-9][0-9]_*.ipynb"))


def prose(cells):
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def test_the_rule():
    words = "word " * 117 + "[a link](somewhere/else.md) | -- |\n**Predict.**"
    assert lesson_time.minutes(nbformat.v4.new_markdown_cell(words)) == 2 + 5
    assert lesson_time.minutes(nbformat.v4.new_code_cell(words)) == 2


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_says_how_long_it_takes(path):
    core, further = lesson_time.estimate(path)
    more = f", and {further} more for *Going further*" * bool(further)
    assert f"**Time:** about {core} minutes{more}." in lesson_time.parts(path)[0][0].source
    assert core <= 80


@pytest.mark.parametrize("path", LESSONS[1:], ids=lambda path: path.stem)
def test_a_core_path_leads_to_its_set_and_holds_what_the_hints_point_to(path):
    core, _ = lesson_time.parts(path)
    headings = re.findall(r"(?m)^#+ (.*)", prose(core))
    assert headings[-1] == "Summary" and f"../exercises/{path.stem}/" in core[-1].source
    assert {words["section"] for words in guide(int(path.name[:2])).values()} <= {*headings}


def rows(pattern):
    return re.findall(pattern, (lesson_time.ROOT / "docs/teaching.md").read_text(encoding="utf-8"))


def test_each_lab_of_the_plan_adds_up_to_two_hours():
    labs = [tuple(map(int, row)) for row in rows(r"(?m)^\| (\d+) \| (\d+) \| (\d+) \|")]
    cores = [lesson_time.estimate(path)[0] for path in LESSONS[1:]]
    assert labs == [(n, core, 120 - core) for n, core in enumerate(cores, 1)]


def test_a_short_course_leaves_out_nothing_that_its_lessons_need():
    courses = rows(r"(?m)^\| (\d+) \| (\d+(?:, \d+)+) \|")
    assert [labs for labs, _ in courses] == ["4", "8"]
    for labs, listed in courses:
        numbers = [int(number) for number in listed.split(", ")]
        assert len(numbers) == int(labs)
        for n, number in enumerate(numbers):
            needs = lesson_time.parts(LESSONS[number])[0][0].source.split("**You need**")[1]
            assert {*map(int, re.findall(r"\]\((\d\d)_", needs))} <= {0, *numbers[:n]}
