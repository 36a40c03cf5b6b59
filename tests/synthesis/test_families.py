import math

import numpy as np
import pytest

import fourbar as fb
from fourbar.synthesis.families import squaring_linkage, tangent_linkages
from tests import geometry


def moved_error(design, x):
    """Return the error by crossing circles, on whichever branch is nearer."""
    theta = design.input_start + design.task.input_turn(x)
    phi = design.output_start + design.task.output_turn(x)
    both = [geometry.output_angle(design.linkage.lengths, theta, side) for side in (1, -1)]
    return geometry.apart(both, phi).min(axis=0)


def order(design):
    """Return the power that the error grows by, from near the precision point."""
    steps = np.ptp(design.task.x_range) / 2 * 0.5 ** np.arange(0, 8, 0.5)
    x = design.points[0] + np.array([steps, -steps])
    errors = moved_error(design, x)
    assert abs(design.error(x)) == pytest.approx(errors, abs=1e-7, nan_ok=True)
    sizes = errors.mean(axis=0)
    last = np.argmax(sizes < 1e-6)  # any nearer, and rounding shows
    return 2 * math.log2(sizes[last - 1] / sizes[last])


def test_the_squaring_example():
    (design,) = squaring_linkage(1)
    assert design.linkage.lengths == pytest.approx((1, 1, 1.9838, 0.48702), abs=5e-5)
    assert (round(design.max_error, 2), design.defects) == (0.32, ())
    assert abs(design.error(0.5 + math.radians(35))) == pytest.approx(0.0696, abs=5e-5)


def test_the_squaring_example_with_its_lengths_as_printed():
    (exact,) = squaring_linkage(1)
    linkage = fb.Linkage(1, 1, 1.9838, 0.48702)
    design = fb.Design(linkage, exact.input_start, exact.output_start, exact.task)
    errors = abs(design.error(0.5 + np.radians([35, 45])))
    assert errors == pytest.approx([0.075, 0.325], abs=1e-3)
    assert (100 * errors / 47.3334).round(2).tolist() == [0.16, 0.69]


def test_the_tangent_example():
    _, design = tangent_linkages(-0.6)
    assert design.linkage.lengths == pytest.approx((1, 17 / 7, 25 / 42, 17 / 6), rel=1e-12)
    assert abs(design.error(np.radians([45, 42]))) == pytest.approx([0.297, 0.138], abs=1e-3)
    assert design.branch_at(170) == -design.branch_at(190)


@pytest.mark.parametrize("lam", [math.inf, -math.inf, 1e9])
def test_the_tanh_example(lam):
    (design,) = [d for d in tangent_linkages(lam) if d.link_ratio < 100]
    assert design.signed_lengths == pytest.approx((1, -3 / 11, 25 / 11, 3), rel=1e-7)
    assert design.max_error == pytest.approx(0.202, abs=5e-4)
    assert round(2 * design.max_error_percent, 2) == 0.44  # of the swing from x = 0 to 1
    assert design.task.f == "tanh(x)"


@pytest.mark.parametrize("m2", [-5, -1, -0.2, 0.05, 0.5, 2, 20])
def test_any_m2_is_of_sixth_order(m2):
    (design,) = squaring_linkage(m2)
    assert round(order(design)) == 6


@pytest.mark.parametrize("lam", [-30, -3, -1.2, -0.9, -0.6, -0.52, -0.05, 0.05, 1.7, 3, 50])
def test_any_real_lambda_is_of_seventh_order(lam):
    found = tangent_linkages(lam)
    assert len(found) == 2
    for design in found:
        assert round(order(design)) == 7
        assert design.defects and design.linkage.change_points


@pytest.mark.parametrize(("lam", "words"), [(1, "no real solution"), (0, "straight line")])
def test_no_linkage_has_a_reason(lam, words):
    assert words in tangent_linkages(lam).reason


@pytest.mark.parametrize(
    "call",
    [
        lambda: squaring_linkage(0),
        lambda: squaring_linkage(1, swing=-5),
        lambda: tangent_linkages(math.nan),
        lambda: tangent_linkages("a"),
        lambda: tangent_linkages(x_max=0),
    ],
)
def test_bad_input(call):
    with pytest.raises(fb.InputError):
        call()
