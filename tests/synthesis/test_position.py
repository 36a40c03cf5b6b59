from itertools import combinations

import numpy as np
import pytest

import fourbar as fb
from fourbar.linkage import LINKS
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


def check_positions(design, theta, phi):
    """The book's lengths reach the book's angles, and the mounted ones the design's."""
    assert geometry.coupler_gap(design.signed_lengths, theta, phi).max() < 1e-9
    p, q = np.transpose(design.positions)
    mounted = design.input_start + p, design.output_start + q
    assert geometry.coupler_gap(design.linkage.lengths, *mounted).max() < 1e-9


def sampled(seed, count):
    rng = np.random.default_rng(seed)
    lengths = geometry.random_lengths(rng)
    low, high = fb.Linkage(*lengths).input_limits[0]
    steps = np.linspace(0.1, 0.9, count) + rng.uniform(-0.05, 0.05, count)
    theta = low + min(high - low, 170) * steps
    phi = geometry.output_angle(lengths, theta, rng.choice([1, -1]))
    return lengths, theta, np.unwrap(phi, period=360)


@pytest.mark.parametrize("links", list(combinations(range(4), 2)))
def test_two_positions_with_any_two_lengths_chosen(links):
    for seed in range(25):
        lengths, theta, phi = sampled(seed, 2)
        chosen = {LINKS[n]: lengths[n] for n in links}
        found = fb.position_synthesis(theta, phi, **chosen)
        assert sum(d.signed_lengths == pytest.approx(lengths, rel=1e-6) for d in found) == 1
        for design in found:
            check_positions(design, theta, phi)
            assert [design.signed_lengths[n] for n in links] == pytest.approx([*chosen.values()])


def test_two_positions_that_are_mirror_images_for_one_link():
    theta, phi = np.array([-30, 30]), np.array([80, 110])
    for link in ("ground", "crank", "rocker"):
        for design in fb.position_synthesis(theta, phi, coupler=100, **{link: 60}):
            check_positions(design, theta, phi)
    assert "singular" in fb.position_synthesis([30, 30], [80, 80], ground=3, coupler=2).reason


def test_one_length_sets_the_size_of_three_positions():
    lengths, theta, phi = sampled(1, 3)
    (design,) = fb.position_synthesis(theta, phi, rocker=lengths[3])
    assert design.signed_lengths == pytest.approx(lengths)
    with pytest.raises(fb.InputError, match="only one length"):
        fb.position_synthesis(theta, phi, ground=2, crank=1)


@pytest.mark.parametrize(
    "fixed",
    [[], ["input_start"], ["output_start"], ["start_offset"], ["input_start", "output_start"]],
)
def test_turns_lead_back_to_the_linkage_that_made_them(fixed):
    for seed in range(20):
        lengths, theta, phi = sampled(seed, 5 - len(fixed))
        known = {"input_start": theta[0], "output_start": phi[0], "start_offset": phi[0] - theta[0]}
        p, q = theta - theta[0], phi - phi[0]
        found = fb.turn_synthesis(p, q, ground=lengths[0], **{name: known[name] for name in fixed})
        assert any(d.signed_lengths == pytest.approx(lengths, rel=1e-5) for d in found)
        for d in found:
            gaps = geometry.coupler_gap(d.linkage.lengths, d.input_start + p, d.output_start + q)
            assert gaps.max() < 1e-9


def test_a_count_of_turns_that_does_not_fit_says_what_to_fix():
    with pytest.raises(fb.InputError, match="one for four.*as a turn of 0"):
        fb.turn_synthesis([20, 40, 60, 80], [9, 21, 35, 50])


def test_a_repeated_pair_is_singular():
    assert "singular" in fb.position_synthesis([10, 10, 50], [20, 20, 70]).reason


@pytest.mark.parametrize(
    ("theta", "phi", "ground", "words"),
    [
        ([10, 20], [10, 20], 1, "at least three"),
        ([1, 2, 3], [1, 2], 1, "in pairs"),
        ([1, 2, np.inf], [1, 2, 3], 1, "infinity"),
        ([1, 2, "a"], [1, 2, 3], 1, "numbers only"),
        ([10, 20, 30], [10, 25, 30], 0, "ground"),
    ],
)
def test_bad_input(theta, phi, ground, words):
    with pytest.raises(fb.InputError, match=words):
        fb.position_synthesis(theta, phi, ground=ground)


def test_elimination_gives_what_the_general_solver_does(monkeypatch):
    # Round angles, so that singular systems, endless links and change points all turn up.
    problems = 15 * np.random.default_rng(0).integers(1, 25, (1500, 2, 3))
    quick = [fb.position_synthesis(*angles) for angles in problems]
    monkeypatch.setattr("fourbar.synthesis.equation._by_elimination", lambda *_: None)
    for angles, found in zip(problems, quick, strict=True):
        general = fb.position_synthesis(*angles)
        assert found.reason == general.reason
        for one, other in zip(found, general, strict=True):
            assert one.signed_lengths == pytest.approx(other.signed_lengths, rel=1e-9)
            assert (one.linkage.branch, one.defects) == (other.linkage.branch, other.defects)
