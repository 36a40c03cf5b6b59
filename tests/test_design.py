import numpy as np
import pytest

import fourbar as fb
from tests import geometry

FUNCTIONS = [np.log, np.exp, lambda x: 1 / x, lambda x: (x - 1.3) ** 2, lambda x: np.sin(2 * x)]


@pytest.mark.parametrize("seed", range(150))
def test_three_point_designs_against_geometry(seed):
    rng = np.random.default_rng(seed)
    f, ranges = FUNCTIONS[seed % 5], rng.uniform(30, 150, 2) * rng.choice([1, -1], 2)
    starts, points = rng.uniform(-360, 360, 2), np.sort(rng.uniform(1, 2, 3))
    (design,) = fb.precision_synthesis(
        fb.Task(f, (1, 2), *ranges), points, input_start=starts[0], output_start=starts[1]
    )
    x = np.concatenate([points, np.linspace(1, 2, 20001)])
    p, q = ranges[0] * (x - 1), ranges[1] * (f(x) - f(1)) / np.ptp(f(x))
    theta, phi, lengths = design.input_start + p, design.output_start + q, design.linkage.lengths
    assert geometry.coupler_gap(lengths, theta[:3], phi[:3]).max() < 1e-7
    assert geometry.coupler_gap(design.signed_lengths, starts[0] + p, starts[1] + q)[0] < 1e-7

    error = geometry.apart(geometry.output_angle(lengths, theta, design.linkage.branch), phi)
    travels, one_branch = not np.isnan(error).any(), error[:3].max() < 1e-4
    assert (not design.defects) == (travels and one_branch)
    assert ("Branch defect" in repr(design)) == (not one_branch)
    assert ("cannot travel" in repr(design)) == (not travels) == (design.max_error == np.inf)
    assert ("half a turn" in repr(design)) == (min(design.signed_lengths) < 0)
    if not design.defects:
        assert design.max_error == pytest.approx(error.max(), rel=1e-4)
        assert design.max_error_percent == pytest.approx(100 * design.max_error / abs(ranges[1]))
        worst = geometry.transmission(lengths, theta).min()
        assert design.min_transmission == pytest.approx(worst, abs=1e-3)


@pytest.mark.parametrize(("start", "sweep", "branch"), [(-40, 80, -1), (40, -80, 1), (150, 60, 1)])
def test_motion_stays_smooth_through_a_change_point(start, sweep, branch):
    task = fb.Task("x", (0, 1), sweep, sweep)
    design = fb.Design(fb.Linkage(3, 1, 3, 1, branch), start, start, task)
    assert design.max_error < 1e-5
    assert "change point" in design.defects[0]


def test_it_says_where_it_locks():
    design = fb.Design(fb.Linkage(4, 4, 4.5, 3), 90, 80, fb.Task("x", (0, 1), 90, 90))
    assert "dead centre at θ = 139.3°" in design.defects[0]


def test_solutions_rank_sound_designs_first_then_by_error():
    task = fb.Task("log(x)", (1, 2), 60, 60)
    best, worse = (
        fb.precision_synthesis(task, 3, input_start=90, output_start=start)[0] for start in (15, 60)
    )
    defective = fb.position_synthesis([0, 26, 52], [0, 29.4, 51.4])[0]
    solutions = fb.Solutions([defective, worse, best])
    assert list(solutions) == [best, worse, defective]
    with pytest.raises(IndexError, match="the last is number 2"):
        solutions[3]


@pytest.mark.parametrize("form", [list, np.array, lambda pairs: [list(pair) for pair in pairs]])
def test_positions_may_come_as_lists_or_an_array(form):
    linkage, pairs = fb.Linkage(4, 1, 3, 3), ((0, 0), (30, 5), (60, 14))
    design, plain = (fb.Design(linkage, 30, 110, positions=each) for each in (form(pairs), pairs))
    assert design == plain and hash(design) == hash(plain) and repr(design) == repr(plain)


@pytest.mark.parametrize("positions", [[0, 30], [(0, 0, 0)], [(0, 0), (1,)], [(0, np.nan)], "0,0"])
def test_positions_that_are_not_pairs_of_numbers_are_refused(positions):
    with pytest.raises(fb.InputError, match="positions"):
        fb.Design(fb.Linkage(4, 1, 3, 3), 30, 110, positions=positions)


def test_one_note_may_come_as_text():
    design = fb.Design(fb.Linkage(4, 1, 3, 3), 30, 110, positions=[(0, 0)], notes="By hand.")
    assert design.remarks == ("By hand.",)


def test_a_design_that_locks_still_prints_where_its_rocker_really_starts():
    design = fb.Design(fb.Linkage(4, 3, 2, 2.5), 60, 20, fb.Task("x", (0, 1), 60, 60))
    real = geometry.output_angle(design.linkage.lengths, 60, 1)
    assert not design.can_travel and f"phi = {real:.2f}° (20.00° is wanted)" in repr(design)
