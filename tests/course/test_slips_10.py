"""Set 10, met as a student meets it."""

from itertools import groupby

import pytest

import fourbar as fb
from fourbar import course
from tests.course.test_checks import hint_after_editing


@pytest.mark.parametrize(
    ("question", "old", "new", "words"),
    [
        (1, "(x - q1.x_s)) / 2", "(x - q1.x_s))", "whole gap"),
        (2, "len(peaks) > count", "False", "every peak"),
        (2, "abs(error[peaks[0]]) < abs(error[peaks[-1]])", "False", "first few"),
        (2, "return x[peaks]", "return peaks", "values of x"),
        (3, "np.argsort(theta)", "np.arange(4)", "along the crank's travel"),
        (3, "phi[order]", "phi", "its own rocker angle"),
        (3, "(-1) ** np.arange(4)", "(-1) ** np.arange(1, 5)", "wrong sign"),
        (4, "min(usable", "max(usable", "largest structural error"),
    ],
)
def test_a_slip_is_named(question, old, new, words):
    assert words in hint_after_editing("10_extreme_point_synthesis", question, old, new)


def test_plain_python_finds_the_peaks_too(capsys):
    def by_grouping(x, error, count):
        pieces = groupby(zip(error, x, strict=True), key=lambda sample: sample[0] > 0)
        peaks = [max((abs(e), at) for e, at in piece) for _, piece in pieces]
        while len(peaks) > count:
            peaks.remove(min(peaks[0], peaks[-1]))
        return [at for _, at in peaks]

    course.start(10, "a").check(2, by_grouping)
    assert "correct" in capsys.readouterr().out


@pytest.mark.parametrize("student", "abcdef")
def test_the_free_minimax_design_breaks_the_contract(student):
    sheet = course.start(10, student)
    free = fb.remez(fb.extreme_point_synthesis(sheet.given(4).task)[0])
    with pytest.raises(course.NotYet, match="transmission angle falls"):
        sheet.check(4, free)
