"""Set 9, met as a student meets it."""

import numpy as np
import pytest

from fourbar import course
from tests.course.test_checks import hint_after_editing


@pytest.mark.parametrize(
    ("question", "old", "new", "words"),
    [
        (1, "-delta.mean()", "delta.mean()", "cancel their mean"),
        (1, "-delta.mean()", "-delta.sum()", "five times over"),
        (1, "coupler**2 - 2", "coupler**2 + 2", "wrong way"),
        (2, "np.diag(importance)", "np.diag(importance**2)", "twice over"),
        (2, "np.diag(importance)", "np.eye(len(b))", "counts the same"),
        (2, "np.radians(theta), np.radians(phi)", "theta, phi", "radians"),
        (3, "np.sum(errors**2)", "np.sum(errors) ** 2", "squared the sum"),
        (3, "np.sin(mu)", "np.sin(np.degrees(mu))", "radians"),
        (4, "each.min_transmission >= q4.min_transmission", "each.min_transmission < 30", "limit"),
    ],
)
def test_a_slip_is_named(question, old, new, words):
    assert words in hint_after_editing("09_least_squares", question, old, new)


def test_repeating_each_point_is_a_right_way_to_weight_it(capsys):
    def by_repeating(theta, phi, importance):
        t, f = np.radians(np.repeat([theta, phi], importance.astype(int), axis=1))
        return np.linalg.lstsq(np.c_[np.cos(f), -np.cos(t), t * 0 + 1], np.cos(f - t))[0]

    course.start(9, "a").check(2, by_repeating)
    assert "correct" in capsys.readouterr().out
