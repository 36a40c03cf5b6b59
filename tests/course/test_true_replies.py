"""Answers that lie near some other fault, and must not be blamed on it."""

import numpy as np
import pytest

import fourbar as fb
from fourbar import course
from tests.course.test_aids import IDS, own_working, told


def steps_said(capsys, sheet, **steps):
    sheet.check_steps(1, **steps)
    return " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize("student", IDS)
def test_a_drawing_is_judged_as_one(student, capsys):
    sheet = course.start(2, student)
    working = own_working(sheet, 1)
    x, y = working.answer
    assert "digits" not in told(sheet.check, 1, [round(x + 2.5), round(y)]).args[0]
    assert "10 times too small" in told(sheet.check, 1, np.round([x, y], 1) / 10).args[0]
    measured = {name: round(2 * working[name]) / 2 for name in ("x", "y", "radius", "direction")}
    assert steps_said(capsys, sheet, **measured).startswith("All right")
    measured["direction"] += 30
    assert "first to go wrong is direction" in steps_said(capsys, sheet, **measured)


def test_a_cosine_left_out_is_named(capsys):
    sheet = course.start(7, "a1")
    assert "`cos(gamma)` seems to have been left out" in steps_said(
        capsys, sheet, K3=sheet.given(1).K3
    )


def test_rounding_that_is_carried_on_is_not_blamed_on_the_formula(capsys):
    steps = {"k_theta": 0.524, "k_phi": -0.047, "y1": 14.52, "y2": 13.2, "m2": -2.259}
    assert "more digits" in steps_said(capsys, course.start(8, "bo-4471"), **steps)


def test_a_function_that_always_gives_zero_is_blamed_on_no_general_slip():
    assert "`b`" not in told(course.start(7, "a1").check, 2, lambda *_: 1e-16).args[0]


@pytest.mark.parametrize("first", range(7))
def test_a_design_through_three_readings_is_judged_where_it_was_made_for(first):
    sheet = course.start(9, "bo-4471")
    given, some = sheet.given(4), slice(first, first + 3)
    theta, phi = 110 + np.array(given.input_turns), 210 + np.array(given.output_turns)
    design = fb.position_synthesis(theta[some], phi[some])[0]
    as_tuple = told(sheet.check, 4, (design.linkage, 110, 210)).args[0]
    assert told(sheet.check, 4, design).args[0][:60] == as_tuple[:60]


@pytest.mark.parametrize("row", [18, 20])
def test_deleting_the_wrong_reading_is_not_blamed_on_the_degree(row):
    sheet = course.start(13, "cleo-2718")
    given = sheet.given(2)
    table = np.delete(given.angle, row), np.delete(given.speed, row)
    said = told(sheet.check, 2, fb.Task.from_table(table, 50, 80, smoothing=True)).args[0]
    assert "One reading pulls" in said and "degree" not in said


def test_the_last_hint_works_a_case_that_the_handed_out_bug_gets_wrong():
    for student in ("kim77", *IDS):
        x, y, _ = course.start(3, student)._case(3)
        assert np.arctan2(-y, -x) != pytest.approx(np.arctan(y / x) if x else np.nan)


def test_a_design_that_was_typed_in_is_warned_of_rounding():
    sheet = course.start(8, "bea4417")
    typed = fb.Linkage(1, 3.1031, 1.0012, 2.8773, 1), 247.2636, 220.266
    assert "keep every digit" in str(told(sheet.check, 4, typed))
