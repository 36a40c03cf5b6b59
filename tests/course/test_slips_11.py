"""Set 11, met as a student meets it."""

import numpy as np
import pytest

import fourbar as fb
from fourbar import course
from tests.course.test_checks import hint_after_editing


@pytest.mark.parametrize(
    ("question", "old", "new", "words"),
    [
        (1, "(shares**2).sum()", "shares.sum() ** 2", "squared the sum"),
        (1, "(shares**2).sum()", "abs(shares).sum() ** 2", "squared the sum"),
        (1, "abs(shares).sum()", "abs(shares.sum())", "no share cancels"),
        (1, "abs(shares).sum()", "shares.sum()", "no share cancels"),
        (1, "np.degrees(", "(", "radians to degrees"),
        (1, "q1.velocity_ratio * ", "", "times the velocity ratio"),
        (1, "[abs(shares).sum(), ", "[abs(shares).mean(), ", "a mean"),
        (2, "* dt", "* d_theta", "wants it in radians"),
        (2, "np.radians([theta, phi, d_theta])", "theta, phi, np.radians(d_theta)", "degrees went"),
        (2, "np.radians([theta, phi, d_theta])", "theta, phi, d_theta", "for d_theta"),
        (2, "(a4 * np.sin(beta - f))", "a4 * np.sin(beta - f)", "needs brackets"),
        (2, "np.sin(beta - f)", "np.sin(f - beta)", "`beta - phi` seems to be the wrong way round"),
        (2, "np.arctan2(", "(lambda y, x: np.arctan(y / x))(", "cannot tell"),
        (3, "np.sum(shares**2, axis=1)", "np.sum(shares, axis=1) ** 2", "squared the sum"),
        (3, "np.sum(shares**2, axis=1)", "np.sum(abs(shares), axis=1) ** 2", "worst case"),
        (3, "+ rss", "+ abs(np.sign(structural)) * rss", "No single common slip"),
        (3, "shares**2, axis=1", "shares**2", "whole table"),
        (3, "abs(structural)", "structural", "below zero"),
        (4, "(S @ tolerances).max()", "(S @ tolerances)[-1]", "whole travel"),
        (4, "(S @ tolerances).max()", "np.sqrt(S**2 @ tolerances**2).max()", "not a bound"),
        (4, "shares / (prices / tolerances)", "shares", "budget"),
    ],
)
def test_a_slip_is_named(question, old, new, words):
    assert words in hint_after_editing("11_error_analysis", question, old, new)


@pytest.mark.parametrize("student", "abcdefgh")
def test_one_tolerance_for_everything_is_over_budget(student):
    sheet = course.start(11, student)
    g = sheet.given(4)
    theta = np.arange(g.travel[0], g.travel[1] + 1)
    worst = fb.mechanical_error(fb.Linkage(*g.lengths), theta, 1, input_tolerance=1).worst_case
    with pytest.raises(course.NotYet, match="accurate enough"):
        sheet.check(4, [g.max_mechanical_error / worst.max()] * 5)
