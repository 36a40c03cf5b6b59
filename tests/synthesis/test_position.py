import numpy as np
import pytest

import fourbar as fb
from tests import geometry
from tests.cases import cases, check_case


@pytest.mark.parametrize("case", cases("position_synthesis"))
def test_reference_case(case):
    check_case(case)


@pytest.mark.parametrize("seed", range(60))
def test_a_sampled_linkage_is_found_again(seed):
    rng = np.random.default_rng(seed)
    lengths, branch = geometry.random_lengths(rng), rng.choice([1, -1])
    low, high = fb.Linkage(*lengths).input_limits[0]
    theta = rng.uniform(low + 1, min(high - 1, low + 170), 3 + seed % 4)
    phi = geometry.output_angle(lengths, theta, branch)
    (design,) = fb.position_synthesis(theta, phi, ground=lengths[0])
    assert design.linkage.lengths == pytest.approx(lengths, rel=1e-6)
    assert (design.linkage.branch, design.defects) == (branch, ())
    assert design.max_error < 1e-6


def test_a_list_through_zero_is_one_short_move():
    lengths = (2, 1, 1.2, 1)  # the crank cannot pass 180°
    phi = geometry.output_angle(lengths, np.array([340, 10, 35]), 1)
    (design,) = fb.position_synthesis([340, 10, 35], phi, ground=2)
    assert (design.travel, design.defects) == ((340, 395), ())


def test_errors_of_a_least_squares_fit_are_taken_at_the_positions():
    theta, phi = np.array([45, 60, 75, 90, 105]), np.array([0, 18, 33, 46, 57])
    (design,) = fb.position_synthesis(theta, phi)
    p = design.input_start + theta - 45
    moved = geometry.output_angle(design.linkage.lengths, p, design.linkage.branch)
    assert design.max_error == pytest.approx(geometry.apart(moved, design.output_start + phi).max())
    assert design.max_error > 0.01


def test_a_repeated_pair_is_singular():
    assert "singular" in fb.position_synthesis([10, 10, 50], [20, 20, 70]).reason


@pytest.mark.parametrize(
    ("theta", "phi", "ground", "words"),
    [
        ([1, 2], [1, 2], 1, "at least three"),
        ([1, 2, 3], [1, 2], 1, "in pairs"),
        ([1, 2, np.inf], [1, 2, 3], 1, "infinity"),
        ([1, 2, "a"], [1, 2, 3], 1, "numbers only"),
        ([10, 20, 30], [10, 25, 30], 0, "ground"),
    ],
)
def test_bad_input(theta, phi, ground, words):
    with pytest.raises(fb.InputError, match=words):
        fb.position_synthesis(theta, phi, ground=ground)
