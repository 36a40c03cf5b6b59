"""Set 3, met as a student meets it."""

import numpy as np
import pytest
from scipy.optimize import minimize

from fourbar import course
from fourbar.synthesis.overlay import Overlay
from tests.course.test_checks import hint_after_editing


@pytest.mark.parametrize(
    ("question", "old", "new", "words"),
    [
        (1, "np.mean(gaps**2)", "np.mean(gaps) ** 2", "cancelled"),
        (1, "np.mean(gaps**2)", "np.sum(gaps**2)", "taken for the mean"),
        (1, "errors.max()]", "errors[np.argmax(abs(gaps))]]", "where the largest gap is"),
        (1, " * np.sin(np.radians(q1.mu))", "", "gap is not an error"),
        (2, "distances.mean()", "np.median(distances)", "median"),
        (2, "coupler, np.degrees(", "coupler, (", "radians"),
        (3, "np.arctan2(-y, -x)", "np.arctan(y / x)", "left of Q"),
        (3, "np.arctan2(-y, -x)", "np.arctan2(y, x)", "half a turn"),
        (4, "best.turn]", "np.radians(best.turn)]", "not a fit yet"),
        (4, "[*best.at, best.turn]", "best", "three numbers"),
    ],
)
def test_a_slip_is_named(question, old, new, words):
    assert words in hint_after_editing("03_overlay_method", question, old, new)


def test_a_placing_is_judged_by_its_error_and_not_by_its_misfit():
    sheet = course.start(3, "a")
    g = sheet.given(4)

    def laid(x, y, alpha):
        return Overlay(g.input_turns, g.output_turns, 50, 100, 50, (x, y), alpha)

    starts = [(60, -100, -20), (30, -40, -60), (50, -50, -40)]
    fits = [minimize(lambda v: laid(*v).misfit, start, method="Nelder-Mead").x for start in starts]
    x, y, alpha = min(fits, key=lambda v: laid(*v).design.max_error)
    sheet.check(4, (x, y, alpha + 360))
    turns = alpha + np.arange(0, 3, 0.02)
    slipped = next(turn for turn in turns if laid(x, y, turn).design.max_error > g.max_error)
    with pytest.raises(course.NotYet, match="gap is not an error"):
        sheet.check(4, (x, y, slipped))
