"""A linkage's working, judged by where it puts the pins."""

import cmath
import itertools
import math

import pytest

import fourbar as fb
from tests.test_working import recomputed

#: Whole lengths give kites, parallelograms, change points and positions in which E + F is zero.
LENGTHS = [each for each in itertools.product([1, 2, 3, 5], repeat=4) if 2 * max(each) < sum(each)]


@pytest.mark.parametrize("branch", [1, -1])
def test_the_loop_closes_on_its_branch_or_the_working_says_why_it_cannot(branch):
    for a1, a2, a3, a4 in LENGTHS:
        linkage = fb.Linkage(a1, a2, a3, a4, branch)
        for theta in (0, 60, 180, -90, 725, *linkage.input_limits[0]):
            working, a = linkage.working(theta), cmath.rect(a2, math.radians(theta))
            if not abs(a3 - a4) - 1e-9 < abs(a - a1) < a3 + a4 + 1e-9:
                assert math.isnan(working.answer) and working["discriminant"] < 0
                assert ("too long" if abs(a - a1) > a3 + a4 else "too short") in working.remarks[0]
                continue
            rocker = cmath.rect(a4, math.radians(working.answer))
            coupler = cmath.rect(a3, math.radians(working["beta"]))
            assert a + coupler == pytest.approx(a1 + rocker, abs=1e-5)
            sine = branch * (coupler.conjugate() * rocker).imag / (a3 * a4)
            assert math.sin(math.radians(working["mu"])) == pytest.approx(sine, abs=1e-4)
            assert any("dead centre" in step.reason for step in working) == (sine < 1e-5)


@pytest.mark.parametrize("lengths", [(4, 2, 4.5, 3), (4, 4, 4.5, 3), (0.5, 0.55, 0.55, 1.28)])
def test_the_numbers_shown_in_a_step_give_its_value_at_a_dead_centre_too(lengths):
    linkage = fb.Linkage(*lengths)
    for theta in (10, 100, *linkage.input_limits[0]):
        for step in linkage.working(theta):
            assert recomputed(step) == pytest.approx(step.value, rel=1e-3, abs=1e-3), step


def test_a_working_is_for_one_angle():
    with pytest.raises(fb.InputError, match="one position"):
        fb.Linkage(4, 2, 4.5, 3).working([0, 60])
