"""Sensitivities and simulated builds, judged by moving linkages with crossed circles."""

from itertools import product

import numpy as np
import pytest

import fourbar as fb
from fourbar.tolerance import mechanical_error, monte_carlo, structural_error
from tests import geometry

HSU = fb.Linkage(1, 3.23, 0.84, 3.48)
LIMITED = fb.Linkage(4, 4, 4.5, 3)


def moved(lengths, theta, branch, slips):
    """Return the change in φ when the four lengths and θ slip."""
    before = geometry.output_angle(lengths, theta, branch)
    after = geometry.output_angle(np.add(lengths, slips[:4]), theta + slips[4], branch)
    return (after - before + 180) % 360 - 180


def random_positions(count, least_transmission):
    rng = np.random.default_rng(6)
    while count:
        lengths, theta = geometry.random_lengths(rng), rng.uniform(-360, 360)
        if geometry.transmission(lengths, theta) > least_transmission:
            count -= 1
            yield lengths, theta, int(rng.choice([1, -1]))


def logarithm(f="log10(x)", output_range=60):
    task = fb.Task(f, (1, 2), 60, output_range)
    return fb.precision_synthesis(task, 3, input_start=90, output_start=15)[0]


def test_sensitivities_match_finite_differences():
    for lengths, theta, branch in random_positions(300, 3):
        steps = 1e-6 * np.eye(5)
        slopes = [
            moved(lengths, theta, branch, h) - moved(lengths, theta, branch, -h) for h in steps
        ]
        found = mechanical_error(fb.Linkage(*lengths, branch), theta).sensitivities
        assert found == pytest.approx(np.array(slopes) / 2e-6, rel=1e-4, abs=1e-5)


def test_worst_case_is_near_the_worst_corner_unless_it_says_otherwise():
    limits, trusted = np.array([0.01, 0.02, 0.005, 0.01, 0.3]), 0
    for lengths, theta, branch in random_positions(150, 0):
        linkage = fb.Linkage(*lengths, branch)
        found = mechanical_error(linkage, theta, limits[:4], input_tolerance=limits[4])
        if not found.remarks:
            corners = [
                moved(lengths, theta, branch, limits * s) for s in product((1, -1), repeat=5)
            ]
            assert found.worst_case == pytest.approx(np.abs(corners).max(), rel=0.15)
            trusted += 1
    assert 100 < trusted < 150


def with_play(lengths, theta, branch, o, a, b, q):
    """Return the change in φ with each pin off centre by these vectors, by crossing circles."""
    ground, crank, coupler, rocker = lengths
    coupler_end = o + crank * np.exp(1j * np.radians(theta)) + a
    line = ground + q + b - coupler_end  # to the centre of the circle that the other end is on
    opening = np.arccos((coupler**2 + abs(line) ** 2 - rocker**2) / (2 * coupler * abs(line)))
    other_end = coupler * line / abs(line) * np.exp(1j * branch * opening)
    phi = np.angle(other_end - line, deg=True)
    return (phi - geometry.output_angle(lengths, theta, branch) + 180) % 360 - 180


def test_play_is_the_worst_of_all_places_that_the_pins_can_take():
    clearances, directions = [1e-4, 3e-4, 0, 2e-4], np.exp(2j * np.pi * np.arange(24) / 24)
    places = np.meshgrid(*(c * directions for c in clearances), sparse=True)
    for lengths, theta, branch in random_positions(6, 20):
        found = mechanical_error(fb.Linkage(*lengths, branch), theta, 0, clearance=clearances)
        worst = abs(with_play(lengths, theta, branch, *places)).max()
        assert found.worst_case == pytest.approx(worst, rel=0.015)
        assert found.rss == pytest.approx(found.worst_case * 14**0.5 / 6)


def test_simulated_play_fills_the_worst_case_and_leaves_the_lengths_alone():
    loose = monte_carlo(HSU, 53, 0, clearance=1e-4, builds=40_000)
    found = mechanical_error(HSU, 53, 0, clearance=1e-4)
    assert 0.97 < abs(loose.errors).max() / found.worst_case < 1.001
    assert loose.errors.std() * 2**0.5 == pytest.approx(found.rss, rel=0.01)
    assert (monte_carlo(HSU, 53, clearance=1e-4).lengths == monte_carlo(HSU, 53).lengths).all()


def test_play_alone_can_reach_a_dead_centre():
    assert "fails" in repr(mechanical_error(LIMITED, 138.5, 0, clearance=0.01))
    assert mechanical_error(LIMITED, LIMITED.dead_centres[0], 0, clearance=0.01).rss == np.inf
    assert monte_carlo(LIMITED, 138.5, 0, clearance=0.01, builds=100).failures > 0


def test_the_error_once_built_is_that_of_the_worst_corner_at_the_worst_place():
    design = logarithm().scaled(longest=150)
    x = design.task.grid(401)
    theta, lengths = 30 + 60 * x, design.linkage.lengths
    corners = [moved(lengths, theta, 1, [*s, 0]) for s in product((0.01, -0.01), repeat=4)]
    worst = abs(design.error(x) + corners).max()
    assert fb.built_error(design, 0.01) == pytest.approx(worst, rel=1e-3)
    assert design.max_error < fb.built_error(design, 0.01, stack="rss") < worst
    assert fb.built_error(fb.Design(LIMITED, 100, 0, design.task), 0.01) == np.inf


def test_hsu_example_3():
    found = mechanical_error(HSU, 53)
    assert HSU.output_angle(53) == pytest.approx(62.30, abs=0.005)
    slopes = np.radians(found.sensitivities[:4])
    assert slopes == pytest.approx([0.533, -0.637, -0.664, 0.599], abs=5e-4)
    assert (found.worst_case, found.rss) == pytest.approx((0.1394, 0.0699), abs=5e-5)
    assert repr(found) == "Mechanical error: worst case 0.139°, root sum square 0.0699°."


def test_every_way_of_giving_tolerances_and_angles():
    by_name = mechanical_error(HSU, [[50, 53]], {"coupler": 0.002})
    assert by_name.worst_case.shape == (1, 2)
    assert by_name.rss[0, 1] == pytest.approx(mechanical_error(HSU, 53, [0, 0, 0.002, 0]).rss)
    design = logarithm()
    along = mechanical_error(design.linkage, np.linspace(90, 150, 201))
    assert mechanical_error(design).worst_case == pytest.approx(along.worst_case)


def test_dead_centres_are_named():
    for theta in LIMITED.dead_centres:
        found = mechanical_error(LIMITED, theta)
        assert found.worst_case == found.rss == np.inf
        assert "linear estimate fails" in repr(found)
    assert "linear estimate fails" in repr(mechanical_error(LIMITED, 139.2))
    assert "linear estimate fails" in repr(mechanical_error(fb.Linkage(2, 2, 3, 3), 0))
    found = mechanical_error(LIMITED, [90, 170])
    assert np.isnan(found.rss).tolist() == [False, True] and "170.0° the links" in repr(found)


def test_each_simulated_build_is_moved_exactly_and_failures_are_counted():
    theta = np.array([90, 139.2])
    batch = monte_carlo(LIMITED, theta, 0.01, builds=300)
    slips = np.column_stack([batch.lengths - LIMITED.lengths, np.zeros(300)])
    expected = np.array([moved(LIMITED.lengths, theta, 1, slip) for slip in slips])
    good = ~np.isnan(expected).any(axis=1)
    assert 50 < batch.failures == np.sum(~good) < 150
    assert batch.errors[good] == pytest.approx(expected[good], abs=1e-8)
    assert np.isnan(batch.errors[~good]).all()


@pytest.mark.parametrize(("distribution", "ratio"), [("uniform", 3**0.5), ("normal", 3)])
def test_the_spread_is_the_root_sum_square(distribution, ratio):
    options = {"tolerance": [0.001, 0.002, 0, 0.001], "input_tolerance": 0.05}
    batch = monte_carlo(HSU, 53, builds=60_000, distribution=distribution, **options)
    rss = mechanical_error(HSU, 53, **options).rss
    assert batch.errors.std() * ratio == pytest.approx(rss, rel=0.01)


def test_the_seed_decides_the_batch():
    one, same, other = (monte_carlo(HSU, 53, builds=9, seed=seed).errors for seed in (1, 1, 2))
    assert (one == same).all() and (one != other).all()


def test_a_jam_between_the_sampled_angles_is_a_failure():
    design = fb.Design(fb.Linkage(4, 3, 4, 3.000001), 100.4, 0, positions=((0, 0), (160, 0)))
    batch = monte_carlo(design, tolerance=1e-5, builds=500)
    assert batch.failures == np.sum(batch.lengths @ [1, 1, -1, -1] > 0) > 100


@pytest.mark.parametrize(("f", "output_range"), [("log10(x)", 60), ("-log10(x)", -60)])
def test_structural_error_in_three_units(f, output_range):
    design = logarithm(f, output_range)
    found, sign = structural_error(design), output_range / 60
    phi = geometry.output_angle(design.linkage.lengths, 30 + 60 * found.x, 1)
    missed = (phi - 15) / 60 * np.log10(2) - np.log10(found.x)
    assert found.y == pytest.approx(sign * missed, abs=1e-12)
    assert found.percent == pytest.approx(100 * missed / np.log10(2), abs=1e-9)
    assert structural_error(design, 2).degrees == pytest.approx(phi[-1] - 75)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: mechanical_error((1, 2, 2, 2), 53), "must be a Linkage"),
        (lambda: mechanical_error(HSU), "Give input_angle"),
        (lambda: mechanical_error(HSU, []), "Give input_angle"),
        (lambda: mechanical_error(HSU, 53, -1), "negative"),
        (lambda: mechanical_error(HSU, 53, [0.1] * 5), "input_tolerance"),
        (lambda: mechanical_error(HSU, 53, {"frame": 0.1}), "not a link"),
        (lambda: mechanical_error(HSU, 53, 0.9), "same unit"),
        (lambda: mechanical_error(HSU, 53, np.nan), "finite"),
        (lambda: monte_carlo(HSU, 53, builds=10**9), "whole number"),
        (lambda: monte_carlo(HSU, 53, distribution="flat"), "uniform"),
        (lambda: monte_carlo(LIMITED, 170), "perfect linkage"),
        (lambda: structural_error(HSU), "A Design is needed"),
        (lambda: fb.built_error(fb.Design(HSU, 53, 62, positions=[(0, 0)]), 0.1), "from a Task"),
        (lambda: fb.built_error(logarithm(), 0.001, stack="rms"), '"rss"'),
        (lambda: mechanical_error(HSU, 53, clearance=-1), "clearance .* negative"),
        (lambda: mechanical_error(HSU, 53, clearance=[1, 2]), "clearance must be one"),
        (lambda: monte_carlo(HSU, 53, clearance=0.9), "clearance .* same unit"),
    ],
)
def test_bad_input_is_explained(call, words):
    with pytest.raises(fb.InputError, match=words):
        call()
