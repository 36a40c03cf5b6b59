import numpy as np
import pytest

import fourbar as fb
from tests import geometry
from tests.geometry import apart


@pytest.fixture(params=range(40))
def linkage(request):
    rng = np.random.default_rng(request.param)
    return fb.Linkage(*geometry.random_lengths(rng), rng.choice([1, -1]))


def test_positions_agree_with_crossing_circles(linkage):
    theta = np.linspace(-400, 400, 801)
    phi = linkage.output_angle(theta)
    expected = geometry.output_angle(linkage.lengths, theta, linkage.branch)
    assert np.array_equal(np.isnan(phi), np.isnan(expected))
    assert np.nanmax(apart(phi, expected)) < 1e-7
    assert abs(np.diff(phi[~np.isnan(phi)])).max() <= 180
    mu = geometry.transmission(linkage.lengths, theta)
    np.testing.assert_allclose(linkage.transmission_angle(theta), mu, atol=1e-7)
    pin = geometry.pins(linkage.lengths, theta, linkage.branch)[1]
    np.testing.assert_allclose(linkage.joints(theta)[:, 2] @ [1, 1j], pin, atol=1e-8)


def test_limits_bound_the_reach_and_are_dead_centres(linkage):
    theta = np.arange(0.05, 360, 0.1)
    within = np.any([(theta - a) % 360 <= b - a for a, b in linkage.input_limits], axis=0)
    assert np.array_equal(within, ~np.isnan(geometry.output_angle(linkage.lengths, theta, 1)))
    assert (linkage.transmission_angle(linkage.dead_centres) < 1e-4).all()
    assert bool(linkage.dead_centres) != within.all()


def test_grashof_class_says_which_links_turn_fully(linkage):
    a1, a2, a3, a4 = linkage.lengths
    turns = tuple(
        not np.isnan(geometry.output_angle(lengths, np.arange(361), 1)).any()
        for lengths in ((a1, a2, a3, a4), (a1, a4, a3, a2), (a2, a3, a4, a1))
    )
    names = {(1, 1): "double-crank", (1, 0): "crank-rocker", (0, 1): "rocker-crank"}
    assert linkage.grashof == names.get(turns[:2], "double-rocker" if turns[2] else "triple-rocker")


def test_worst_transmission_and_velocity_ratio(linkage):
    low, high = linkage.input_limits[0]
    theta = np.linspace(low + 0.1 * (high - low), high - 0.2 * (high - low), 20001)
    worst = geometry.transmission(linkage.lengths, theta).min()
    assert linkage.min_transmission(theta[-1], theta[0]) == pytest.approx(worst, abs=1e-3)
    ahead, behind = (
        geometry.output_angle(linkage.lengths, theta + h, linkage.branch) for h in (1e-5, -1e-5)
    )
    slope = ((ahead - behind + 180) % 360 - 180) / 2e-5
    np.testing.assert_allclose(linkage.velocity_ratio(theta), slope, rtol=1e-4, atol=1e-5)


def test_shapes_of_results():
    linkage = fb.Linkage(4, 4, 4.5, 3)
    assert isinstance(linkage.output_angle(90), float)
    assert np.isnan(linkage.output_angle(0))
    assert linkage.output_angle(np.full((2, 3), 90)).shape == (2, 3)
    assert linkage.output_angle([]).shape == (0,)
    assert linkage.min_transmission(90, 270) == 0


def test_parallelogram_has_two_change_points():
    linkage = fb.Linkage(0.3, 0.1, 0.1 + 0.2, 0.1)
    assert (linkage.grashof, linkage.dead_centres) == ("change-point", (0, 180))
    assert linkage.input_limits == ((0, 360),)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((1, 1, 5, 1), "never be joined.*coupler"),
        ((3, 1, 1, 1), "never be joined.*ground"),
        ((1, -1, 1, 1), "crank.*greater than zero"),
        ((1, 1, 1, np.nan), "rocker.*finite"),
        ((1, "1", 1, 1), "must be a number"),
        ((1, 1, 1, 1, 0), "branch must be"),
    ],
)
def test_bad_linkage(arguments, words):
    with pytest.raises(fb.InputError, match=words):
        fb.Linkage(*arguments)


def test_the_least_and_greatest_transmission_angle_of_a_textbook():
    linkage = fb.Linkage(4, 1, 3, 3)
    assert linkage.transmission_range() == pytest.approx((60, 112.89), abs=0.005)
    assert linkage.min_transmission() == pytest.approx(60)


@pytest.mark.parametrize("seed", range(60))
def test_the_range_of_the_transmission_angle_against_geometry(seed):
    rng = np.random.default_rng(seed)
    lengths, move = geometry.random_lengths(rng), rng.uniform(-340, 340, 2) if seed % 3 else ()
    linkage = fb.Linkage(*lengths)
    theta = np.linspace(*(move if len(move) else (0, 360)), 100_001)
    # Next to a dead centre the angle changes as the root of a step, so look closer there.
    edges = np.flatnonzero(np.diff(np.isnan(geometry.transmission(lengths, theta))))
    theta = np.append(theta, np.linspace(theta[edges], theta[edges + 1], 10_001))
    a, b = geometry.pins(lengths, theta, 1)
    with np.errstate(invalid="ignore"):
        mu = abs(np.angle((b - a) / (b - lengths[0]), deg=True))
    found = linkage.transmission_range(*move)
    if np.isnan(mu).all():
        assert np.isnan(found).all()
        return
    assert found == pytest.approx((np.nanmin(mu), np.nanmax(mu)), abs=0.05 if edges.size else 1e-3)
    assert linkage.min_transmission(*move) == pytest.approx(min(found[0], 180 - found[1]))


def test_a_move_needs_both_ends():
    with pytest.raises(fb.InputError, match="end must be a number"):
        fb.Linkage(4, 1, 3, 3).transmission_range(30)


def test_a_speed_in_turns_a_minute():
    linkage = fb.Linkage(150, 40, 150, 80)
    rates = linkage.rates(60, rpm=-120)
    assert rates.rocker_acceleration == pytest.approx(56.88, abs=0.005)
    assert rates == pytest.approx(linkage.rates(60, -4 * np.pi)) and rates.rocker_velocity < 0
    with pytest.raises(fb.InputError, match="speed once"):
        linkage.rates(60, 1, rpm=120)


@pytest.mark.parametrize("word", ["open", "Crossed"])
def test_open_and_crossed_are_explained(word):
    with pytest.raises(fb.InputError, match="open linkage is branch=1.*crossed one is branch=-1"):
        fb.Linkage(4, 1, 3, 3, branch=word)


@pytest.mark.parametrize("seed", range(40))
def test_branch_one_is_open_above_the_ground_line(seed):
    """In an open linkage, the diagonal runs between the crank pivot and the rocker pin."""
    lengths, theta = geometry.random_lengths(np.random.default_rng(seed)), np.arange(1.0, 180)
    o, a, b, q = (fb.Linkage(*lengths, 1).joints(theta) @ [1, 1j]).T
    sides = (np.conj(q - a) * (o - a)).imag * (np.conj(q - a) * (b - a)).imag
    assert np.nanmax(sides) < 0
