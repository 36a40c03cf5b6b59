"""Problems typed as textbooks set them give the answers that textbooks print."""

import io
import pickle
from contextlib import redirect_stdout

import numpy as np
import pytest

import fourbar as fb
from tests import geometry

COSINE = fb.Task.from_angles("y = 4 cos x", (0, 2), input_angles=(225, 330), output_angles=(60, 90))
LOG = fb.Task.from_angles("log10 x", (1, 10), (45, 105), (135, 225))


def misses(design, f, x_range, thetas, phis):
    """Return the coupler's gaps at the precision points, with the scales worked out afresh."""
    x, (y0, y1) = np.array(design.points), f(np.array(x_range, dtype=float))
    theta = thetas[0] + np.diff(thetas) * (x - x_range[0]) / np.diff(x_range)
    phi = phis[0] + np.diff(phis) * (f(x) - y0) / (y1 - y0)
    return geometry.coupler_gap(design.signed_lengths, theta, phi)


def test_a_falling_function_on_a_rising_rocker():
    (design,) = fb.precision_synthesis(COSINE, 3)
    assert design.signed_lengths == pytest.approx((1, -0.7295, 7.1441, 7.3281), abs=5e-5)
    assert misses(design, np.cos, (0, 2), (225, 330), (60, 90)).max() < 1e-12
    assert "crank from 225° to 330°, rocker from 60° to 90°" in repr(COSINE)
    assert "phi = 60.00°" in repr(design) and "ends at theta = 150.00°, phi = 90.00°" in repr(
        design
    )


@pytest.mark.parametrize(
    ("text", "f"), [("x^2", np.square), ("1/x", np.reciprocal), ("sin x", np.sin)]
)
@pytest.mark.parametrize("thetas", [(30, 120), (150, 75), (-30, 45), (330, 400)])
@pytest.mark.parametrize("phis", [(70, 110), (200, 170)])
def test_each_link_goes_from_and_to_where_it_is_told(text, f, thetas, phis):
    task = fb.Task.from_angles(text, (1, 3), thetas, phis)
    (design,) = fb.precision_synthesis(task, [1, 2, 3])
    assert misses(design, f, (1, 3), thetas, phis).max() < 1e-12


STARTED = fb.Task.from_angles("log10 x", (1, 2), (90, 150), (15, 75))
METHODS = {
    "precision": lambda task, free, **given: fb.precision_synthesis(task, 3 + free, **given),
    "extreme point": lambda task, free, **given: fb.extreme_point_synthesis(task, **given),
    "least squares": lambda task, free, **given: fb.least_squares_synthesis(task, **given),
    "optimal": lambda task, free, **given: fb.optimal_synthesis(task, **given),
}


@pytest.mark.parametrize("name", METHODS)
def test_a_method_keeps_the_start_angles_unless_told_otherwise(name):
    design = METHODS[name](STARTED, 0, ground=80)[0]
    for each in (design, fb.remez(design)):
        assert (each.input_start, each.output_start) == pytest.approx((90, 15))
        assert each.linkage.ground == pytest.approx(80)
    freed = METHODS[name](STARTED, 1, output_start="free")[0]
    assert freed.input_start % 180 == pytest.approx(90) and freed.fixed == ("input_start",)
    assert freed.linkage == METHODS[name](STARTED.with_starts(90, None), 1)[0].linkage


@pytest.mark.parametrize("improve", [fb.remez, fb.respace])
def test_a_freed_start_angle_stays_free_while_a_design_is_improved(improve):
    ours, plain = (
        improve(fb.precision_synthesis(task, 4, output_start="free", ground=80)[0])
        for task in (STARTED, STARTED.with_starts(90, None))
    )
    assert ours.linkage == plain.linkage and ours.linkage.ground == pytest.approx(80)
    assert ours.max_error < ours.history[0].max_error


def test_a_task_keeps_its_start_angles():
    assert pickle.loads(pickle.dumps(LOG)) == LOG != LOG.with_starts(None, None)
    assert LOG.with_ranges(50, 70).output_start == 135


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fb.Task.from_angles("x^2", (-1, 1), (30, 120), (60, 90)), "output_range=60"),
        (lambda: fb.Task.from_angles("sin x", (0, 3.14), (30, 120), (60, 90)), "output_range"),
        (lambda: fb.Task.from_angles("x^2", (0, 1), 90, (60, 90)), "Task as input_range"),
        (lambda: fb.Task("x^2", (0, 1), (30, 120), (60, 90)), "Task.from_angles"),
        (lambda: fb.precision_synthesis(LOG, 5), 'input_start="free" and output_start="free"'),
        (lambda: fb.precision_synthesis(LOG, 3)[0].scaled(crank=1, rocker=2), "just one"),
        (lambda: fb.Linkage(10.01, 5, 22.05, -14.33), "rocker=14.33, and add 180° to every output"),
        (lambda: fb.Linkage(1, -0.73, 7.14, 7.33), "half a turn round: give crank=0.73"),
        (lambda: fb.Linkage(4, 4, 4.5, 3).swing, "this linkage is a rocker-crank"),
        (lambda: fb.Task("sin x", (0, "90°"), 60, 60), r"sin\(x°\)"),
        (lambda: fb.Task("sin x", (0, "2x"), 60, 60), "x_range holds '2x'"),
    ],
)
def test_what_cannot_be_taken_says_what_to_give(call, words):
    with pytest.raises(fb.InputError, match=words):
        call()


def test_the_ends_of_an_interval_may_be_typed():
    assert fb.Task("sin θ", ("-π/4", "pi/2"), 60, 60).x_range == (-np.pi / 4, np.pi / 2)


def test_any_length_sets_the_size():
    design = fb.precision_synthesis(LOG, 3)[0]
    scaled = design.scaled(shortest=5)
    assert scaled.signed_lengths == pytest.approx((10.01, 5, 22.05, -14.33), abs=5e-3)
    assert misses(scaled, np.log10, (1, 10), (45, 105), (135, 225)).max() < 1e-12
    for n, name in [*enumerate(["ground", "crank", "coupler", "rocker"]), (2, "longest")]:
        other = design.scaled(**{name: scaled.linkage.lengths[n]})
        assert other.signed_lengths == pytest.approx(scaled.signed_lengths)


def test_signed_coefficients_are_those_of_the_signed_lengths():
    (design,) = fb.velocity_synthesis(60, 90, (3, -1), (2, 0))
    assert design.signed_coefficients == pytest.approx((-0.738, -0.376, 0.678), abs=5e-4)
    for each in (design, *fb.precision_synthesis(LOG, 3), *fb.precision_synthesis(COSINE, 3)):
        a1, a2, a3, a4 = each.signed_lengths
        k3 = (a1**2 + a2**2 - a3**2 + a4**2) / (2 * a2 * a4)
        assert each.signed_coefficients == pytest.approx((a1 / a2, a1 / a4, k3))


@pytest.mark.parametrize("seed", range(20))
def test_angles_and_rates_agree_with_the_moving_pins(seed):
    rng = np.random.default_rng(seed)
    linkage = fb.Linkage(*geometry.random_lengths(rng), rng.choice([1, -1]))
    low, high = linkage.input_limits[0]
    theta, (speed, gain), step = low + (high - low) * rng.uniform(0.3, 0.7), (-2.5, 4), 2e-5
    t = np.array([-step, 0, step])
    moving = theta + np.degrees(speed * t + gain * t**2 / 2)
    a, b = geometry.pins(linkage.lengths, moving, linkage.branch)
    both = np.unwrap(np.angle([b - a, b - linkage.ground]))
    velocities, accelerations = (both[:, 2] - both[:, 0]) / (2 * step), np.diff(both, 2)[:, 0]
    assert geometry.apart(linkage.coupler_angle(theta), np.degrees(both[0, 1])) < 1e-9
    expected = (*velocities, *accelerations / step**2)
    assert linkage.rates(theta, speed, gain) == pytest.approx(expected, rel=1e-4, abs=1e-4)
    assert linkage.mechanical_advantage(theta) == pytest.approx(
        abs(speed / velocities[1]), rel=1e-5
    )


@pytest.mark.parametrize("branch", [1, -1])
@pytest.mark.parametrize("lengths", [(120, 46.7, 116, 73.9), (3, 1, 4, 5), (5, 2, 3, 4.5)])
def test_limit_positions_are_where_the_rocker_turns_back(lengths, branch):
    linkage, theta = fb.Linkage(*lengths, branch), np.arange(0, 360, 0.01)
    phi = geometry.output_angle(lengths, theta, branch) % 360
    ends = sorted((theta[n], phi[n]) for n in (phi.argmin(), phi.argmax()))
    np.testing.assert_allclose(sorted(linkage.limit_positions), ends, atol=0.01)
    rising = np.mean(np.diff(phi) > 0)
    assert linkage.time_ratio == pytest.approx(1 / min(rising, 1 - rising) - 1, abs=1e-3)
    assert linkage.swing == pytest.approx(np.ptp(phi))


def test_a_published_crank_rocker():
    linkage = fb.Linkage(120, 46.7, 116, 73.9)
    assert (round(linkage.swing, 2), round(linkage.time_ratio, 3)) == (79.99, 1.110)


def test_a_slice_of_solutions_is_solutions_in_the_same_order():
    found = fb.precision_synthesis(fb.Task("x^1.5", (0, 1), 90, 90), 5)
    assert isinstance(found[::-1], fb.Solutions) and found[::-1] == list(found)[::-1]
    assert "none of the 3" in found[3:].reason


def test_everything_prints_in_windows_1252():
    table = fb.Task.from_table({"угол": [0, 1, 2], "λ": [0, 1, 4]}, 60, 60)
    drawing = fb.three_positions([0, 25, 45], [0, 45, 75], rocker=0.5, output_start=250)
    found = fb.precision_synthesis(fb.Task("x^1.5", (0, 1), 90, 90), 5)
    things = [table, fb.Task("√x + eˣ − π", (0, 1), 60, 60), drawing, found, *found]
    things += [fb.precision_synthesis(COSINE, 3)[0], fb.tangent_linkages(1)]
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)) as pipe:
        print(*things, sep="\n")
    assert "A book gives it as -0.7295 at 225.00°" in pipe.buffer.getvalue().decode("cp1252")


@pytest.mark.parametrize(
    ("text", "f"), [("x^1.5", lambda x: x**1.5), ("1/x", lambda x: 1 / x), ("sin x", np.sin)]
)
def test_x_may_fall_from_one_angle_to_the_other(text, f):
    task = fb.Task.from_angles(text, ("4", 1), (30, 120), (100, 50))
    design = fb.precision_synthesis(task, 3)[0]
    assert abs(misses(design, f, (4, 1), (30, 120), (100, 50))).max() < 1e-9


def test_an_endless_family_is_not_called_no_solution():
    task = fb.Task.from_angles("x", (0, 1), (30, 90), (30, 90))
    for found in (fb.precision_synthesis(task, 3), fb.least_squares_synthesis(task)):
        assert repr(found).startswith("No single solution.")


def test_a_branch_defect_shows_the_angle_that_the_rocker_reaches():
    # The positions of a crank-rocker, with the last one mirrored to the other branch.
    one, other = fb.Linkage(4, 1, 4, 3), fb.Linkage(4, 1, 4, 3, branch=-1)
    reached, wanted = one.output_angle(180), other.output_angle(180) % 360
    design = fb.position_synthesis([60, 120, 180], [*one.output_angle([60, 120]), wanted])[0]
    assert f"phi = {reached:.2f}° ({wanted:.2f}° is wanted)" in repr(design)
