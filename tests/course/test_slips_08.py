"""Set 8, answered wrongly in natural ways and rightly in other ways."""

import numpy as np
import pytest

import fourbar as fb
from fourbar import course
from fourbar.course.dice import Dice
from fourbar.course.questions import draw
from fourbar.course.sets import set_08
from tests.course.test_checks import hint_after_editing

CHOSEN = 'q4.task, choices["P-PPP-P"]'


@pytest.mark.parametrize(
    ("question", "old", "new", "words"),
    [
        (1, "np.radians(", "(", "radians"),
        (1, "k_theta**2", "k_theta", "once more"),
        (2, "alpha_out - m1 * alpha_in", "alpha_out", "comes from the crank's"),
        (2, "omega_in**2", "omega_in", "In `m2`, a square seems to have been missed"),
        (2, "np.radians(theta), np.radians(phi)", "theta, phi", "radians"),
        (2, "-(m1 - 1) * sine", "(m1 - 1) * sine", "In `b`, a minus sign seems to have been lost"),
        (3, "/ np.log(h[1] / h[0])", "/ np.log(2)", "twice the first"),
        (4, CHOSEN, "q4.task, 5", "in the band"),
        (4, CHOSEN, "q4.task, [middle] * 5", "largest structural error"),
    ],
)
def test_a_slip_is_named(question, old, new, words):
    assert words in hint_after_editing("08_order_synthesis", question, old, new)


def test_the_check_agrees_with_the_packages_solver():
    dice = Dice("instants")
    for kind in set_08._INSTANTS:
        instant = draw(kind, dice)
        expected = fb.velocity_synthesis(*instant)[0].signed_lengths
        assert np.allclose(set_08._lengths(*instant).answer, expected)


def test_a_design_that_is_too_inaccurate_hears_nothing_of_the_residual():
    assert "residual" not in hint_after_editing(
        "08_order_synthesis", 4, CHOSEN, "q4.task, [0.4] * 5"
    )


def test_separate_points_in_the_band_pass_too():
    for student in "abcde":
        sheet = course.start(8, student)
        given = sheet.given(4)
        points = [0.05, *fb.chebyshev_roots(given.band, 3), 0.95]
        sheet.check(4, fb.precision_synthesis(given.task, points)[0])
