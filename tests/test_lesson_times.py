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
