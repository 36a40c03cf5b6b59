"""A half-done exercise set, run from top to bottom in real JupyterLab."""

import nbformat
from playwright.sync_api import expect

SET = "exercises/05_three_point_synthesis/05_three_point_synthesis.ipynb"
TYPED = {
    "student-id": 'STUDENT_ID = "s42"',
    "q3-answer": "def largest_error(linkage, theta, phi):\n"
    "    return abs(fb.wrap(linkage.output_angle(theta) - phi)).max()",
    "q2-answer": "def three_point(theta, phi):\n    return 1, 2, 3, 4",
    "q4-answer": "design = fb.precision_synthesis(q4.task, 3, input_start=30, output_start=40)[0]",
}


def test_run_all_goes_past_open_questions_to_the_summary(lab):
    notebook = nbformat.read(lab.folder / SET, as_version=4)
    for cell in notebook.cells:
        cell.source = TYPED.get(cell.id, cell.source)
    nbformat.write(notebook, lab.folder / SET)
    lab.open(SET)
    lab.run_all()
    outputs = lab.page.locator(".jp-OutputArea")
    expect(outputs.last).to_contain_text("1 of 4 checks passed")
    expect(outputs.last).to_contain_text("Question 1: open: not answered")
    expect(outputs.filter(has_text="three_point(np.array([")).to_contain_text("should give")
    expect(outputs.filter(has_text="Not yet").last.locator("img")).to_be_visible()
    assert not any("Traceback" in text for text in lab.troubles())


EVERY_AID = """
import fourbar as fb
from fourbar import course
from fourbar.course.sheet import SETS

for sheet in (course.start(number, "s42") for number in range(1, SETS + 1)):
    display(sheet.practice(1).working(), *(sheet.hint(n) for n in (2, 3) for _ in range(4)))
task = fb.Task("log10(x)", (1, 2), 60, 60)
display(fb.precision_synthesis(task, 3, input_start=90, output_start=15)[0].working())
display(fb.Linkage(4, 2, 4.5, 3).working(60))
display(fb.working.Working("It costs $5 or $6, <b>boldly</b>."))
"""


def test_every_working_is_typeset_and_a_users_words_are_not(lab):
    notebook = nbformat.read(lab.folder / SET, as_version=4)
    notebook.cells = [nbformat.v4.new_code_cell(EVERY_AID)]
    nbformat.write(notebook, lab.folder / "aids.ipynb")
    lab.open("aids.ipynb")
    lab.run_all()
    outputs = lab.page.locator(".jp-OutputArea-output")
    expect(outputs.last).to_have_text("It costs $5 or $6, <b>boldly</b>.", timeout=120_000)
    expect(outputs.filter(has_text="displaystyle")).to_have_count(0, timeout=120_000)
    assert lab.page.locator("mjx-container").count() > 500
    assert not lab.page.locator("mjx-merror, mjx-mtext[style*=red]").count()
