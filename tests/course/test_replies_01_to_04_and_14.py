"""What a wrong answer is told in sets 1 to 4 and 14, and what a wrong design is told in any."""

from dataclasses import replace

import numpy as np
import pytest

import fourbar as fb
from fourbar import course
from tests.course.test_aids import NAME, own_working, told
from tests.course.test_checks import hint_after_editing

IDS = [f"a{n}" for n in range(1, 7)]


@pytest.mark.parametrize(
    ("number", "n", "old", "new", "words", "untrue"),
    [
        (1, 3, "return np.degrees(np", "return (np", "radians", "sample"),
        (1, 1, "np.degrees(2 *", "(2 *", "radians", "half"),
        (1, 1, "2 * np.arctan2", "np.arctan2", "half of the angle", "radians"),
        (2, 1, "np.cos(direction),", "np.cos(direction) - q1.ground,", "from Q", "swung"),
        (3, 3, "np.arctan2(-y, -x)", "np.arctan2(y / x)", "two arguments", "half a turn"),
        (3, 3, "np.arctan2(-y, -x)", "np.arctan(y / x) + np.pi * (x > 0)", "is zero", "half a"),
        (4, 3, "(y.max() - y.min())", "(y.min() - y.max())", "wrong sign", "zero"),
        (14, 1, "abs(at_O[1] - at_O[0])", "at_Q[0] - at_Q[1]", "not from the swing", "order"),
        (14, 3, " * ground / OQ", "", "then scale", "circle"),
    ],
)
def test_a_slip_is_named_and_nothing_untrue_is_said(number, n, old, new, words, untrue):
    said = hint_after_editing(NAME[number], n, old, new)
    assert words in said and untrue not in said


def test_errors_that_keep_their_signs_are_told_of_abs():
    negative = [s for s in (course.start(3, student) for student in IDS) if s.given(1).gaps[0] < 0]
    assert negative
    for sheet in negative:
        g = sheet.given(1)
        largest = np.degrees(g.gaps / (g.rocker * np.sin(np.radians(g.mu)))).max()
        assert "`abs`" in told(sheet.check, 1, [own_working(sheet, 1)["misfit"], largest]).args[0]


@pytest.mark.parametrize("student", IDS)
def test_swing_and_time_ratio_in_the_other_order_are_told_so(student):
    sheet = course.start(14, student)
    linkage = fb.Linkage(*sheet.given(1).lengths)
    assert "another order" in told(sheet.check, 1, [linkage.time_ratio, linkage.swing]).args[0]


def test_turns_from_a_rounded_x_are_told_not_to_round():
    sheet = course.start(4, "a1")
    working = own_working(sheet, 1)
    answer = working.but({"x": str(working["x"] + 0.0049)}).answer
    assert "do not round" in told(sheet.check, 1, answer).args[0]


def pedal_bin(sheet, start, way=1):
    g = sheet.given(4)
    turns = g.input_turns, way * np.array(g.output_turns)
    return fb.three_positions(*turns, ground=100, rocker=30, output_start=start).design


def has_branch_defect(design):
    return design is not None and "Branch defect" in " ".join(design.defects)


@pytest.mark.parametrize("student", IDS[:3])
def test_every_bin_with_a_branch_defect_is_told_of_it(student):
    sheet = course.start(2, student)
    designs = [*filter(has_branch_defect, (pedal_bin(sheet, s) for s in range(0, 360, 10)))]
    assert len(designs) > 5
    for design in designs:
        for answer in (design, (design.linkage, design.input_start, design.output_start)):
            assert told(sheet.check, 4, answer).args[0] == " ".join(design.defects)


@pytest.mark.parametrize(
    "placing", [(-56, -83.5, 357.5), (70, 71.5, 356.5), (98.5, 20.5, -6), (100, 20, 0)]
)
def test_a_placing_with_a_branch_defect_is_told_of_it(placing):
    sheet = course.start(3, "a1")
    g = sheet.given(4)
    laid = fb.Overlay(g.input_turns, g.output_turns, 50, 100, 50, placing[:2], placing[2])
    said = told(sheet.check, 4, placing).args[0]
    assert has_branch_defect(laid.design) and laid.design.defects[0] in said
    assert "other branch" not in said and "worst" not in said


@pytest.mark.parametrize("start", [120, 240, 270, 330])
def test_a_slip_in_setting_a_design_up_is_named_and_no_defect_is_made_up(start):
    sheet = course.start(2, "a1")
    design = pedal_bin(sheet, start)
    linkage, theta, phi = design.linkage, design.input_start, design.output_start
    for answer, words in [
        (pedal_bin(sheet, start, way=-1), "opposite way"),
        ((linkage, phi, theta), "changed places"),
        ((linkage, *np.radians([theta, phi])), "radians"),
        (replace(design, output_start=phi + 180), "the rocker half a turn round"),
    ]:
        said = told(sheet.check, 4, answer).args[0]
        assert words in said and "Branch defect" not in said


@pytest.mark.parametrize("angle", [1e10, 1e300, 1e308])
def test_a_huge_start_angle_is_refused_like_any_other(angle):
    told(course.start(2, "a1").check, 4, (fb.Linkage(4, 2, 4, 3), angle, angle))


def test_an_inaccurate_fit_is_told_what_to_vary():
    said = str(told(course.start(9, "a1").check, 4, (fb.Linkage(4, 2, 4, 3), 30, 60)))
    assert "largest structural error" in said and "must change: Vary" in said
