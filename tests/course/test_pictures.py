"""A question's machine is drawn, and so is a design that fails."""

import contextlib
import sys

import numpy as np
import pytest

import fourbar as fb
from fourbar import course
from fourbar.display._canvas.layout import layout
from tests.course.running import NAMES, read

LINKAGES = [(4, 1, 4, 3), (1, 0.5, 0.6, 0.3), (1, 3, 3.5, 3), (9, 0.7, 9, 1.2), (2, 1, 2, 1)]


def failure(number, question, answer):
    with pytest.raises(course.NotYet) as verdict:
        course.start(number, "a").check(question, answer)
    return verdict.value.picture()


@pytest.mark.parametrize("name", NAMES)
def test_each_drawing_has_its_cell(name):
    sheet = course.start(int(name[:2]), "a")
    cells = {cell.source for cell in read("exercises", name).cells if "drawing(" in cell.source}
    assert cells == {f"sheet.drawing({question})" for question in sheet._drawings}
    assert all(layout(sheet.drawing(question)).layers for question in sheet._drawings)


@pytest.mark.parametrize("lengths", LINKAGES)
def test_any_failed_design_is_drawn_even_if_it_cannot_be_assembled(lengths):
    linkage = fb.Linkage(*lengths)
    scenes = [failure(number, 4, (linkage, 150, 40)) for number in (2, 5, 6, 8, 9, 10, 12)]
    scenes += [failure(7, 4, (linkage, 10, 40, -90)), failure(1, 4, linkage)]
    scenes += [failure(3, 4, 20 * np.array(lengths[:3])), failure(11, 4, [*lengths, 1])]
    assert all(len(scene.panels) >= 3 and layout(scene).layers for scene in scenes)


def test_the_picture_says_which_limit_is_broken():
    given = course.start(5, "a").given(4)
    tight = fb.optimal_synthesis(given.task, min_transmission=5, max_link_ratio=6)[0]
    _, error, transmission = failure(5, 4, tight).panels
    assert error.title == "within the limit"
    assert transmission.title == f"outside the limit: {tight.min_transmission:.4g}"


@pytest.mark.parametrize("name", NAMES)
def test_no_picture_code_runs_on_the_way_to_a_verdict(name):
    sheet, linkage, ran = course.start(int(name[:2]), "a"), fb.Linkage(4, 1, 4, 3), set()
    answers = [lambda *_: 0, linkage, (linkage, 150, 40), (linkage, 10, 40, -90)]
    answers += [20, [80, 20, 80], [50, 125, 10, 1, 30]]
    before = sys.getprofile()
    sys.setprofile(lambda frame, *_: ran.add(frame.f_globals.get("__name__", "")))
    try:
        for question in sheet._questions:
            for answer in answers:
                with contextlib.suppress(course.NotYet):
                    sheet.check(question, answer)
    finally:
        sys.setprofile(before)
    assert f"fourbar.course.sets.set_{name[:2]}" in ran
    assert not [module for module in ran if module.startswith("fourbar.display")]
