"""The one solver, on sampled linkages, on random tasks, and at its hard places."""

import itertools

import numpy as np
import pytest

import fourbar as fb
from fourbar.synthesis import exact
from tests import geometry, multistart

LOG = fb.Task("log10(x)", (1, 10), 90, 60)
STARTS = ("input_start", "output_start", "start_offset")
#: Every way of merging three, four or five points, in every order.
PATTERNS = [
    counts
    for parts in range(1, 6)
    for counts in itertools.product(range(1, 6), repeat=parts)
    if 3 <= sum(counts) <= 5
]


def motion(lengths, branch, theta, span):
    """Return the task that a linkage performs exactly, as a callable, and its start angles."""
    path = geometry.output_angle(lengths, theta + np.linspace(0, span, 200), branch)
    path = np.unwrap(path, period=360)
    middle = (path.min() + path.max()) / 2

    def f(x):
        return (geometry.output_angle(lengths, theta + span * x, branch) - middle + 180) % 360

    low, high = fb.Task(f, (0, 1), span, 60).y_range
    phi = float(geometry.output_angle(lengths, theta, branch))
    starts = dict(zip(STARTS, (theta, phi, phi - theta), strict=True))
    return fb.Task(f, (0, 1), span, high - low), starts


def is_among(lengths, solutions, tolerance):
    wanted = np.divide(lengths, lengths[0])
    return [d for d in solutions if np.allclose(d.linkage.lengths, wanted, rtol=tolerance, atol=0)]


@pytest.mark.filterwarnings("ignore::fourbar.UnitsHint")
@pytest.mark.parametrize("seed", range(2 * len(PATTERNS)))
def test_a_sampled_linkage_is_found_again(seed):
    rng, counts = np.random.default_rng(seed), PATTERNS[seed % len(PATTERNS)]
    lengths, branch = geometry.random_lengths(rng), rng.choice([1, -1])
    low, high = fb.Linkage(*lengths).input_limits[0]
    span = min(0.7 * (high - low), 80)
    task, starts = motion(lengths, branch, rng.uniform(low + 2, high - span - 2), span)
    points = np.repeat((np.arange(len(counts)) + rng.uniform(0.2, 0.8)) / len(counts), counts)
    fixed = {name: starts[name] for name in rng.permutation(STARTS)[: 5 - len(points)].tolist()}
    (design,) = is_among(lengths, fb.precision_synthesis(task, points, **fixed), 1e-4)
    assert (design.linkage.branch, design.defects) == (branch, ())
    assert geometry.apart(design.input_start, starts["input_start"]) < 1e-2
    assert design.max_error < 1e-5
    assert set(design.fixed) == set(fixed)
    assert design.points == tuple(points) and len(design.positions) == len(points)


@pytest.mark.parametrize("seed", range(24))
def test_a_search_finds_nothing_that_the_solver_missed(seed):
    rng = np.random.default_rng(seed)
    f = ["x^1.5", "exp(x)", "log(1 + 4x)", "sin(1.4x)", "x^2", "1/(1 + x)"][seed % 6]
    task = fb.Task(f, (0, 1), *(rng.uniform(50, 130, 2) * [1, rng.choice([1, -1])]))
    theta = None if seed < 16 else rng.uniform(0, 180)
    x = fb.chebyshev_roots((0, 1), 5 if theta is None else 4)
    solutions = fb.precision_synthesis(task, x, input_start=theta)
    p, q = task.input_turn(x), task.output_turn(x)
    for d in solutions:
        gaps = geometry.coupler_gap(d.linkage.lengths, d.input_start + p, d.output_start + q)
        assert gaps.max() < 1e-11
    found = multistart.search(*np.radians([p, q]), 25, theta and np.radians(theta))
    assert found or not solutions
    for lengths in found:
        ours = [(d.linkage.crank, d.linkage.rocker) for d in solutions]
        assert sum(np.allclose(lengths, pair, rtol=1e-5) for pair in ours) == 1


@pytest.mark.parametrize("gap", [1e-3, 1e-5, 1e-8, 1e-11, 1e-14])
@pytest.mark.parametrize("merged", [[3, 3, 3, 3, 3], [2, 2, 7, 7, 7], [1.5, 5, 5, 9, 9]])
@pytest.mark.parametrize("f", ["log10(x)", np.log10])
def test_close_points_tend_to_merged_ones(f, merged, gap):
    task = fb.Task(f, (1, 10), 90, 60)
    (limit,) = fb.precision_synthesis(LOG, merged)
    (design,) = fb.precision_synthesis(task, merged + gap * np.array([0, 1, 2, 3, 3]))
    assert design.linkage.lengths == pytest.approx(limit.linkage.lengths, rel=gap + 1e-7)
    assert abs(design.error(design.points)).max() < 1e-9


def test_two_solutions_merge_into_one_and_vanish():
    def count(angle):
        return len(fb.precision_synthesis(LOG, 4, output_start=angle))

    none, two = 108.0, 110.0
    while (found := count(middle := (none + two) / 2)) != 1:
        assert none < middle < two, "there is no angle with just one solution"
        none, two = (middle, two) if found == 0 else (none, middle)
    assert (count(middle - 1e-8), count(middle + 1e-8)) == (0, 2)
    (design,) = fb.precision_synthesis(LOG, 4, output_start=middle)
    assert abs(design.error(design.points)).max() < 1e-9


@pytest.mark.parametrize("pair", list(itertools.combinations(range(4), 2)))
def test_very_long_links_are_real(pair):
    lengths = np.array([1.0, 0.7, 1.3, 0.9])
    lengths[list(pair)] += 300
    low, high = fb.Linkage(*lengths).input_limits[0]
    p = np.linspace(0.1, 0.9, 5) * min(high - low, 170)
    q = geometry.output_angle(lengths, low + p, 1)
    found = exact.solutions(exact.position_rows(p, q), exact.Starts(), zip(p, q, strict=True), "")
    assert len(is_among(lengths, found, 1e-4)) == 1


@pytest.mark.parametrize("count", [3, 4, 5])
@pytest.mark.parametrize("lengths", [(3, 1, 2.3, 1.7), (1, 2.1, 0.7, 2.4), (2.9, 1.3, 0.8, 3.4)])
def test_a_change_point_linkage_comes_back_as_one(lengths, count):
    p = np.linspace(-37, 44, count)
    q = np.where(p < 0, *(geometry.output_angle(lengths, 180 + p, side) for side in (1, -1)))
    starts = exact.Starts(*[180, 0][: 5 - count])
    found = exact.solutions(exact.position_rows(p, q), starts, zip(p, q, strict=True), "")
    (design,) = is_among(lengths, found, 1e-8)
    assert design.max_error < 1e-8
    assert len(design.defects) == 1 and "needs help" in design.defects[0]


@pytest.mark.parametrize("fixed", [{"input_start": 0}, {"start_offset": 0}, {"output_start": 180}])
def test_a_slope_is_not_met_by_lying_flat(fixed):
    task = fb.Task("exp(x)", (0, 1), -90, 120)
    (design,) = fb.precision_synthesis(task, [0, 0, 0.75, 0.75], **fixed)
    assert geometry.transmission(design.linkage.lengths, design.input_start) > 0.1


def test_fixed_angles_on_a_dead_centre_cannot_set_a_slope():
    found = fb.precision_synthesis(LOG, [1, 1, 5], input_start=0, output_start=180)
    assert not found and "dead centre" in found.reason


def test_an_odd_function_keeps_its_true_change_point_solution():
    task = fb.Task("tan(x)", (-0.7, 0.7), 160, 90)
    (design,) = [d for d in fb.precision_synthesis(task, [0] * 5) if d.linkage.change_points]
    assert "needs help" in design.defects[0]
    assert abs(design.error(0.2) / design.error(0.1)) == pytest.approx(2**5, rel=0.15)


@pytest.mark.parametrize("x_range", [(0, 1), (1000, 1001)])
@pytest.mark.parametrize(
    ("parts", "fixed"),
    [
        ([0, 0.3, 0.5, 0.8, 1], {}),
        ([0.5] * 5, {}),
        ([0, 0.3, 0.6, 1], {"input_start": 40}),
        ([0, 0, 1, 1], {"start_offset": 0}),
        ([0.1, 0.4, 0.9], {"input_start": 40, "output_start": 40}),
    ],
)
def test_copying_an_angle_is_an_endless_family(x_range, parts, fixed):
    task = fb.Task("1.1x", x_range, 60, 60)
    found = fb.precision_synthesis(task, np.add(x_range[0], parts), **fixed)
    assert not found and "infinitely many" in found.reason


@pytest.mark.parametrize(
    ("output_range", "count", "fixed"), [(-60, 5, {}), (120, 5, {}), (60, 4, {"start_offset": 30})]
)
def test_a_family_of_false_roots_is_no_solution(output_range, count, fixed):
    found = fb.precision_synthesis(fb.Task("x", (0, 1), 60, output_range), count, **fixed)
    assert not found and "no real solution" in found.reason


@pytest.mark.parametrize("starts", [exact.Starts(45, 110), exact.Starts(45), exact.Starts()])
def test_an_extra_row_levels_the_residual(starts):
    x = fb.chebyshev_extrema(LOG.x_range, starts.unknowns + 1)
    p, q, signs = LOG.input_turn(x), LOG.output_turn(x), (-1) ** np.arange(len(x))
    for (k1, k2, k3), theta, phi, level in exact.roots(exact.position_rows(p, q), starts, signs):
        theta, phi = np.radians(theta + p), np.radians(phi + q)
        residual = k1 * np.cos(phi) - k2 * np.cos(theta) + k3 - np.cos(phi - theta)
        assert residual == pytest.approx(signs * level, rel=1e-8) and level != 0


COPY = fb.Task("x", (0, 1), 60, 60)


@pytest.mark.parametrize(
    "method",
    [
        lambda: fb.precision_synthesis(COPY, 3, input_start=40, output_start=40),
        lambda: fb.precision_synthesis(COPY, 5),
        lambda: fb.precision_synthesis(COPY, [0.2, 0.2, 0.5, 0.8, 0.8]),
        lambda: fb.extreme_point_synthesis(COPY),
        lambda: fb.least_squares_synthesis(COPY),
        lambda: fb.least_squares_synthesis(COPY, input_start=40, output_start=40),
        lambda: fb.position_synthesis([10, 30, 50], [10, 30, 50], crank=2),
        lambda: fb.position_synthesis([30, 30], [80, 80], ground=3, coupler=2),
        lambda: fb.turn_synthesis([0, 20, 40, 60], [0, 20, 40, 60], input_start=30),
        lambda: fb.velocity_synthesis(60, 60, (3, 1), (3, 1)),
    ],
)
def test_every_method_tells_an_endless_family_from_no_solution(method):
    assert not method() and method().endless


def test_no_real_solution_is_not_endless():
    found = fb.precision_synthesis(fb.Task("log10(x)", (1, 10), 90, 60), 4, output_start=45)
    assert not found and not found.endless
