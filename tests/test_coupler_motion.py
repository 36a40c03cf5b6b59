"""Coupler points and instant centres, judged by crossing circles and by small steps in time."""

import numpy as np
import pytest

import fourbar as fb
from tests import geometry

LINKAGE = fb.Linkage(4, 2, 4.5, 3)
STEP = 1e-4


def z(points):
    return points @ [1, 1j]


def random_positions(seed):
    """Return lengths, a branch, and input angles that are well clear of a dead centre."""
    rng = np.random.default_rng(seed)
    while True:
        lengths, theta = geometry.random_lengths(rng), rng.uniform(0, 360, 30)
        if (clear := geometry.transmission(lengths, theta) > 20).any():
            return lengths, (-1) ** seed, theta[clear]


@pytest.mark.parametrize("seed", range(20))
def test_a_coupler_point_moves_with_the_pins(seed):
    lengths, branch, theta = random_positions(seed)
    distance, angle, speed, gain = 1.7, 37 * seed - 350, -1.3, 2.1

    def at(time):
        turn = np.degrees(speed * time + gain * time**2 / 2)
        a, b = geometry.pins(lengths, theta + turn, branch)
        return a + distance * np.exp(1j * (np.angle(b - a) + np.radians(angle)))

    before, now, after = at(-STEP), at(0), at(STEP)
    expected = now, (after - before) / (2 * STEP), (after - 2 * now + before) / STEP**2
    point = fb.Linkage(*lengths, branch).coupler_point(theta, distance, angle, speed, gain)
    for found, wanted in zip(point, expected, strict=True):
        assert z(found) == pytest.approx(wanted, rel=1e-4, abs=1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_two_links_have_one_velocity_at_their_centre(seed):
    lengths, branch, theta = random_positions(seed)
    coupler, relative = map(z, fb.Linkage(*lengths, branch).instant_centres(theta))
    a, b = geometry.pins(lengths, theta, branch)
    a_next, b_next = geometry.pins(lengths, theta + np.array([[-STEP], [STEP]]), branch)

    def velocity(point, now, moved):
        """Carry a point with the link through two joints."""
        before, after = moved[0] + (point - now[0]) * (moved[1] - moved[0]) / (now[1] - now[0])
        return (after - before) / np.radians(2 * STEP) / (1 + abs(point))

    q = lengths[0]
    assert velocity(coupler, (a, b), (a_next, b_next)) == pytest.approx(0, abs=1e-6)
    on_crank = velocity(relative, (0, a), (0, a_next))
    assert velocity(relative, (q, b), (q, b_next)) == pytest.approx(on_crank, abs=1e-6)


def test_the_pins_are_coupler_points():
    _, a, b, _ = LINKAGE.joints(60)
    assert LINKAGE.coupler_point(60, 0, 50).position == pytest.approx(a)
    assert LINKAGE.coupler_point(60, 4.5, 0).position == pytest.approx(b)


@pytest.mark.parametrize("shape", [(), (0,), (3,), (2, 3)])
def test_results_have_the_shape_of_the_angles(shape):
    theta = np.full(shape, 60)
    for result in (*LINKAGE.coupler_point(theta, 1, 30), *LINKAGE.instant_centres(theta)):
        assert result.shape == (*shape, 2)


@pytest.mark.parametrize("size", [1e-6, 1, 1e6])
def test_parallel_links_have_their_centre_at_infinity(size):
    parallelogram = fb.Linkage(*size * np.array([4.1, 1.3, 4.1, 1.3]))
    assert np.isposinf(parallelogram.instant_centres(range(1, 180))).all()
    coupler, relative = fb.Linkage(*size * np.array([4, 2, 5, 5])).instant_centres(90)
    assert np.isposinf(coupler).all() and relative / size == pytest.approx([-8 / 3, 0])


def test_at_a_limit_position_the_centres_are_pins():
    for theta, _ in LINKAGE.limit_positions:
        o, _, b, _ = LINKAGE.joints(theta)
        assert np.allclose(LINKAGE.instant_centres(theta), [b, o])


@pytest.mark.filterwarnings("error")
def test_dead_centres_change_points_and_angles_out_of_reach():
    limited = fb.Linkage(4, 4, 4.5, 3)
    for theta in limited.dead_centres:
        _, a, _, q = limited.joints(theta)
        assert np.allclose(limited.instant_centres(theta), [a, q], atol=1e-5)
        assert np.isfinite(limited.coupler_point(theta, 1, 30).position).all()
    assert np.isnan([*limited.coupler_point(180, 1, 30), *limited.instant_centres(180)]).all()
    for lengths in ((4.1, 1.3, 4.1, 1.3), (0.7, 0.1, 0.5, 0.3), (2, 2, 3, 3)):
        flat = fb.Linkage(*lengths)
        assert np.isnan(flat.instant_centres(flat.change_points)).all()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((60, -2, 30), "give distance=2 and add 180"),
        ((60, [1, 2], 30), "distance must be a number"),
        ((60, 1, "30"), "angle must be a number"),
        ((60, 1, 30, None), "velocity must be a number"),
        ((60, 1, 30, 1, np.nan), "acceleration must be a finite"),
        ((None, 1, 30), "input_angle must hold numbers"),
    ],
)
def test_bad_input_is_named(arguments, words):
    with pytest.raises(fb.InputError, match=words):
        LINKAGE.coupler_point(*arguments)


def test_radians_get_a_hint():
    with pytest.warns(fb.UnitsHint, match="^angle is taken as degrees"):
        LINKAGE.coupler_point(60, 1, np.pi / 6)
    with pytest.warns(fb.UnitsHint, match="^input_angle"):
        LINKAGE.instant_centres(np.pi / 3)
