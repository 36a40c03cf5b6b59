"""Set 12, met as a student meets it."""

from dataclasses import replace

import numpy as np
import pytest

import fourbar as fb
from fourbar import course
from tests.course.running import code_cells
from tests.course.test_checks import hint_after_editing

NAME = "12_constrained_design"


@pytest.mark.parametrize(
    ("question", "old", "new", "words"),
    [
        (1, "high - q1.input_range", "high", "how late can it start"),
        (1, "180 - q1.min_transmission", "90", "not 90°"),
        (1, "[low, high - q1.input_range]", "[high - q1.input_range, low]", "another order"),
        (1, "- 2 * a3 * a4", "+ 2 * a3 * a4", "wrong sign"),
        (2, "in angles", "in sorted(angles)", "order of `angles`"),
        (3, "abs(error).max()", "abs(error.max())", "too late"),
        (2, "~np.isnan(error) & ", "", "nan spreads"),
        (2, "ratio <= max_ratio", "ratio > 0", "link ratio"),
        (2, "mu >= angle", "mu > angle", "on a limit"),
        (3, "abs(error).max()", "error.max()", "negative error"),
        (3, "abs(cosine).max()", "abs(cosine[0])", "one end only"),
        (3, "abs(cosine).max()", "abs(cosine[[0, -1]]).max()", "along the ground"),
        (3, "abs(cosine).max()", "cosine.max()", "170°"),
        (
            3,
            "12 - links.max() / links.min(),",
            "abs(12 - links.max() / links.min()),",
            "`ratio_slack` seems to have lost its minus sign",
        ),
        (3, "[1, a2, a3, a4]", "[a2, a3, a4]", "four links"),
        (4, "downhill(start) for", "start for", "another valley"),
    ],
)
def test_a_slip_is_named(question, old, new, words):
    assert words in hint_after_editing(NAME, question, old, new)


@pytest.mark.parametrize("student", "abcdef")
@pytest.mark.parametrize(
    ("part", "words"), [(0, "negative error"), (1, "one end only"), (2, "four links")]
)
def test_the_example_shows_the_fault_that_is_named(student, part, words):
    def slacks(a2, a3, a4, theta, error, t, mended=part):
        """The question's own function, with its first few slacks mended."""
        cosine = (a3**2 + a4**2 - 1 - a2**2 + 2 * a2 * np.cos(np.radians(theta))) / (2 * a3 * a4)
        links = [a2, a3, a4] + [1] * (mended > 2)
        return (
            t - max(abs(error) if mended else error),
            np.cos(np.radians(25)) - max(abs(cosine if mended > 1 else cosine[:1])),
            12 - max(links) / min(links),
        )

    with pytest.raises(course.NotYet, match=words) as verdict:
        course.start(12, student).check(3, slacks)
    arguments = eval(verdict.value.example.splitlines()[1].strip().removeprefix("slacks"))
    assert abs(slacks(*arguments)[part] - slacks(*arguments, mended=3)[part]) > 1e-4


def test_the_packages_optimum_does_not_fit_the_housing():
    sheet = course.start(12, "a")
    best = fb.optimal_synthesis(sheet.given(4).task, min_transmission=40, max_link_ratio=5)[0]
    with pytest.raises(course.NotYet, match="housing allows"):
        sheet.check(4, best)


def test_the_worked_design_has_four_equal_peaks_and_passes_at_any_size():
    space = {}
    for code in code_cells("solutions", NAME).values():
        exec(code, space)
    design = space["design"]
    assert sum(abs(error) > 0.99 * design.max_error for _, error in design.error_peaks) == 4
    larger = fb.Linkage(*np.multiply(80, design.linkage.lengths), design.linkage.branch)
    space["sheet"].check(4, replace(design, linkage=larger))
