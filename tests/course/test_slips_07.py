"""Set 7, answered wrongly in natural ways and rightly in other ways."""

from functools import partial

import numpy as np
import pytest

import fourbar as fb
from fourbar import course
from fourbar.course.dice import Dice
from fourbar.course.questions import close, draw
from fourbar.course.sets import set_07
from fourbar.course.sets._angles import tidy
from tests.course.test_checks import hint_after_editing


@pytest.mark.parametrize(
    ("question", "old", "new", "words"),
    [
        (1, "np.cos(phi0 - theta0)", "1", "has to be undone"),
        (1, "cos_gamma * q1.K3", "q1.K3", "K3 was divided"),
        (
            1,
            "np.arctan2(q1.v2, q1.v1), np.arctan2(q1.u2, q1.u1)",
            "np.arctan([q1.v2 / q1.v1, q1.u2 / q1.u1])",
            "opposite way",
        ),
        (2, "np.sum(residuals**2)", "np.sum(residuals) ** 2", "squared the sum"),
        (2, "np.sqrt(np.sum(residuals**2))", "residuals @ residuals", "squared"),
        (3, ">= 1e-6", ">= 0", "no linkage"),
        (3, "min(np.hypot(u1(at), u2(at)), ", "min(1, ", "only one vector"),
        (3, "root.imag == 0", "True", "complex root"),
        (3, "np.degrees(np.arctan(at))", "at", "tangents"),
        (3, "return found", "return found[:1]", "there should be"),
        (4, "design = max(", "design = min(", "transmission angle"),
    ],
)
def test_a_slip_is_named(question, old, new, words):
    assert words in hint_after_editing("07_five_point_synthesis", question, old, new)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_check_and_the_packages_solver_find_the_same_offsets(count):
    dice = Dice("offsets", count)
    kind = partial(set_07._job, count=count, shape="rising")
    if count == 2:
        kind = partial(set_07._false_root, vector=0, way=1)
    for _ in range(10):
        p, q = draw(kind, dice)
        p, q = np.sign(p[-1]) * p, np.sign(p[-1]) * q
        xs, ys = np.append(-1, p), np.append(-1, q)
        curve = np.polynomial.Polynomial.fit(xs, ys, 5)
        task = fb.Task(
            curve, (p[0], p[-1]), p[-1] - p[0], np.ptp(curve(np.linspace(p[0], p[-1], 20001)))
        )
        found = [
            d.output_start - q[0] - d.input_start + p[0] for d in fb.precision_synthesis(task, p)
        ]
        assert close(tidy(found), tidy(set_07._offsets(p, q).answer), 1e-2)


def test_the_meter_is_judged_on_the_given_dial_with_the_students_own_swing():
    sheet = course.start(7, "a")
    given = sheet.given(4)

    def meter(input_range, output_range=given.output_range):
        return fb.precision_synthesis(fb.Task("x^0.5", given.x_range, input_range, output_range), 5)

    good = meter(58)[0]
    sheet.check(4, (good.linkage, good.input_start + 360, good.output_start, 58))
    wrong = {
        "from 40° to 120°": meter(35)[0],
        "largest structural error": meter(58, given.output_range - 5)[0],
        "one design": meter(58),
        "input_range": (good.linkage, good.input_start, good.output_start),
    }
    for words, answer in wrong.items():
        with pytest.raises(course.NotYet, match=words):
            sheet.check(4, answer)
