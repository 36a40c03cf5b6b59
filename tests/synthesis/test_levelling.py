"""`remez` and `respace`, which make the same promises."""

from dataclasses import replace

import numpy as np
import pytest

import fourbar as fb
from fourbar.synthesis import exchange
from tests.synthesis import approximation as judge

LOG = fb.Task("log10(x)", (1, 10), 90, 60)
both = pytest.mark.parametrize("improve", [fb.remez, fb.respace], ids=["remez", "respace"])


def worst(design, numbers=None):
    return abs(judge.errors(design, design.task.grid(4001), numbers)).max()


def alternations(design):
    error = judge.errors(design, design.task.grid(4001))
    signs = np.sign(error[abs(error) > 0.999 * abs(error).max()])
    return 1 + np.count_nonzero(np.diff(signs))


@both
@pytest.mark.parametrize(
    ("task", "before", "after"),
    [
        (("x**2", (0, 1), 100, 100), 0.1007, 0.0927),
        (("log10(x)", (1, 10), 90, 60), 0.1532, 0.0486),
        (("exp(x)", (0, 1), 100, 100), 0.0612, 0.0376),
    ],
)
def test_reference_figures(improve, task, before, after):
    start = fb.extreme_point_synthesis(fb.Task(*task))[0]
    result = improve(start)
    assert worst(start) == pytest.approx(before, abs=5e-5)
    assert after - 1e-4 < worst(result) <= after
    assert alternations(result) == 6 and result.notes[0].startswith("Equal ripple")
    assert result.history[0] == start and result.history[-1] == result


@both
@pytest.mark.parametrize("seed", range(16))
def test_promises_on_random_designs(improve, seed):
    rng = np.random.default_rng(seed)
    task, starts = judge.random_task(rng), judge.random_starts(rng, seed % 3)
    if seed % 4 == 3:
        starts = {"start_offset": float(rng.integers(360))}
    count = 5 - len(starts)
    designs = [*fb.precision_synthesis(task, count, **starts)]
    if "start_offset" not in starts:
        designs += fb.least_squares_synthesis(task, **starts)
    for design in designs[:1] + designs[-1:]:
        result = improve(design)
        assert judge.keeps(result, starts) and result.fixed == design.fixed
        steps = [step.max_error for step in result.history]
        assert steps == sorted(steps, reverse=True) and steps[0] == design.max_error
        if result.defects:
            assert result.linkage == design.linkage and "did not converge" in result.notes[-1]
            continue
        assert worst(result) == pytest.approx(result.max_error, rel=1e-3)
        if "did not converge" not in result.notes[-1]:
            assert alternations(result) > count
        if improve is fb.respace and len(steps) > 1:
            assert judge.errors(result, result.points) == pytest.approx([0] * count, abs=1e-6)
        if improve is fb.remez and result.min_transmission > 1 and result.link_ratio < 1000:
            near = judge.neighbours(result, 1e-5, rng, count=15)
            if "start_offset" in starts:
                near[:, 5] = near[:, 4] + result.output_start - result.input_start
            assert min(worst(result, numbers) for numbers in near) > 0.9999 * worst(result)


@both
def test_flipped_links_and_the_ground_are_kept(improve):
    task = fb.Task("exp(x)", (0, 1), 120, 100)
    start = fb.least_squares_synthesis(task, input_start=60, output_start=45)[0]
    scaled = fb.Linkage(*np.multiply(80, start.linkage.lengths), start.linkage.branch)
    result = improve(replace(start, linkage=scaled))
    assert (result.input_start, result.output_start, result.flipped) == (240, 225, (True, True))
    assert result.linkage.ground == 80 and alternations(result) == 4


@both
@pytest.mark.parametrize("points", [[4, 4, 4], [2, 8, 8], [1, 5, 10], 3])
def test_any_first_points_lead_to_the_same_linkage(improve, points):
    result = improve(fb.precision_synthesis(LOG, points, input_start=45, output_start=110)[0])
    assert worst(result) == pytest.approx(0.0984, abs=5e-5)


@both
def test_a_second_call_changes_nothing(improve):
    once = improve(fb.extreme_point_synthesis(LOG)[0])
    twice = improve(once)
    assert twice == once and len(twice.history) == 1


def test_respace_names_the_points_of_a_levelled_design():
    level = fb.remez(fb.extreme_point_synthesis(LOG)[0])
    result = fb.respace(level)
    assert result.linkage == level.linkage
    assert judge.errors(result, result.points) == pytest.approx([0] * 5, abs=1e-9)


@both
def test_an_exact_design_is_left_alone(improve):
    parallelogram = fb.Design(fb.Linkage(2, 1, 2, 1), 40, 40, fb.Task("x", (0, 1), 60, 60))
    result = improve(parallelogram)
    assert result.linkage == parallelogram.linkage and "nothing to level" in result.notes[0]


@both
def test_a_design_that_cannot_be_mended_comes_back_with_its_defect(improve):
    locked = fb.least_squares_synthesis(fb.Task("cos(x)", (0, 2), -121, -64))[-1]
    result = improve(locked)
    assert result.defects == locked.defects != ()
    assert "Start from a sound design" in result.notes[-1]


@both
def test_a_defect_is_mended_only_by_a_linkage_that_works(improve):
    locked = fb.precision_synthesis(LOG, [4] * 5)[0]
    assert locked.defects and worst(improve(locked)) == pytest.approx(0.0485, abs=5e-5)
    task = fb.Task("log10(x)", (1, 2), 60, 60)
    two_branches = fb.precision_synthesis(task, 3, input_start=0, output_start=0)[0]
    assert improve(two_branches).defects == two_branches.defects != ()


def test_a_minimum_with_too_few_alternations_is_not_called_equal_ripple():
    task = fb.Task("exp(x)", (0, 1), -143, 40)
    start = fb.least_squares_synthesis(task, output_start=228)[0]
    result = fb.remez(start)
    assert worst(result) < 0.7 * worst(start) and alternations(result) == 4
    assert "did not converge" in result.notes[0]


def test_a_dead_centre_is_named():
    task = fb.Task("sqrt(x)", (0, 1), 90, 60)
    result = fb.remez(fb.precision_synthesis(task, 4, input_start=60)[0])
    assert worst(result) < 0.4 and not result.defects and "dead centre" in result.notes[0]


def test_running_out_of_steps_is_reported(monkeypatch):
    monkeypatch.setattr(exchange, "_STEPS", 1)
    assert "still gaining" in fb.remez(fb.extreme_point_synthesis(LOG)[0]).notes[0]


@both
def test_bad_input(improve):
    solutions = fb.position_synthesis([45, 71, 97], [0, 29.4, 51.4])
    with pytest.raises(fb.InputError, match=r"solutions\[0\]"):
        improve(solutions)
    with pytest.raises(fb.InputError, match="design it from a Task"):
        improve(solutions[0])


@both
@pytest.mark.parametrize("held", [(90, 15), (90, None), (None, 195)])
def test_a_hand_made_design_keeps_the_start_angles_of_its_task(improve, held):
    task = fb.Task("log10(x)", (1, 2), 60, 60)
    mine = fb.Design(fb.Linkage(1, 0.97, 2.25, 1.19), 90, 15, task.with_starts(*held))
    better = improve(mine)
    assert better.max_error < mine.max_error
    kept = [abs(better.input_start - 90) < 1e-9, abs(better.output_start - 15) < 1e-9]
    assert kept == [angle is not None for angle in held]


@both
def test_a_start_angle_that_was_freed_stays_free(improve):
    found = fb.precision_synthesis(
        LOG.with_starts(45, 135), 5, input_start="free", output_start="free"
    )
    better = improve(found[0])
    assert better.fixed == () and better.max_error == pytest.approx(0.0485, abs=5e-5)


@both
@pytest.mark.parametrize(
    "asked", [{}, {"size": 150, "tolerance": 0.25}, {"grashof": "crank-rocker"}], ids=str
)
def test_an_optimum_is_not_given_up_without_a_word(improve, asked):
    best = fb.optimal_synthesis(fb.Task("sqrt(x)", (1, 3), 120, 60), **asked)[0]
    result = improve(best)
    said = any("has not kept to the optimum's limits" in remark for remark in result.remarks)
    assert said == (result.linkage != best.linkage)
    assert said or result.built_error == best.built_error
