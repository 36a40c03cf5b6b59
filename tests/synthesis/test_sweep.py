"""The sweep of start angles: the published grids, and every cell against a single design."""

import re
from dataclasses import replace

import numpy as np
import pytest

import fourbar as fb
from fourbar.display.widgets.sweep_map import SweepMap
from fourbar.synthesis.sweep import sweep
from tests.random_tasks import measured, random_problem

ROOT = fb.Task("sqrt(x)", (1, 3), 120, 60)
LOG = fb.Task("log10(x)", (1, 2), 90, 60)


@pytest.mark.parametrize(
    ("task", "theirs", "their_error", "best", "least"),
    [(ROOT, (32, 28), 1.260, (120, 60), 0.336), (LOG, (68, 54), 0.651, (90, 28), 0.116)],
)
def test_patel_and_shahs_grids_by_true_error(task, theirs, their_error, best, least):
    cells = sweep(task, np.arange(0, task.input_range + 1, 2), range(0, 61, 2), ground=50)
    cell = theirs[0] // 2, theirs[1] // 2
    assert cells.feasible[cell]
    assert cells.max_error[cell] == pytest.approx(their_error, abs=5e-4)
    assert cells.best_starts == best and cells.best.linkage.ground == 50
    error, angle, ratio = measured(cells.best)
    assert error == pytest.approx(least, abs=5e-4) and angle >= 25 and ratio <= 12


@pytest.mark.parametrize("seed", range(12))
def test_each_cell_is_the_three_point_design(seed):
    task, _ = random_problem(seed)
    cells = sweep(task, *np.random.default_rng(seed).uniform(-360, 360, (2, 6)))
    for row, column in np.ndindex(6, 6):
        solutions = cells.at(cells.input_starts[row], cells.output_starts[column])
        if not solutions:
            assert np.isnan(cells.max_error[row, column]) and not cells.feasible[row, column]
        elif solutions[0].defects:
            assert cells.max_error[row, column] == np.inf and not cells.feasible[row, column]
        else:
            error, angle, ratio = measured(solutions[0])
            assert cells.max_error[row, column] == pytest.approx(error, rel=0.03)
            assert cells.min_transmission[row, column] == pytest.approx(angle, abs=0.01)
            assert cells.link_ratio[row, column] == pytest.approx(ratio)
            assert cells.feasible[row, column] == (angle >= 25 and ratio <= 12)


def test_half_a_turn_more_is_the_same_linkage():
    starts = np.arange(5, 180, 20)
    assert sweep(ROOT, starts + 180, starts - 180).max_error == pytest.approx(
        sweep(ROOT, starts, starts).max_error
    )


def test_singular_cells_are_blank():
    cells = sweep(fb.Task("x", (0, 1), 60, 60), [20, 50], [20, 50])
    assert np.isnan(cells.max_error.diagonal()).all()


def test_a_sweep_with_nothing_feasible_says_so():
    cells = sweep(ROOT, [32], [28], min_transmission=60)
    assert "0 feasible" in repr(cells)
    with pytest.raises(fb.InputError, match="No cell"):
        _ = cells.best


@pytest.mark.parametrize("starts", [[], 30, ["a"], [np.nan], range(100_000)])
def test_bad_start_angles(starts):
    with pytest.raises(fb.InputError):
        sweep(ROOT, starts)


@pytest.mark.parametrize("name", ["input_start", "output_start"])
def test_a_start_angle_of_the_task_is_swept_too_but_not_in_silence(name):
    task, advice = replace(ROOT, **{name: 33}), f"pass {name}s=[33]."
    with pytest.warns(fb.UnitsHint, match=re.escape(advice)) as hints:
        cells = sweep(task)
    assert len(hints) == 1 and repr(cells).endswith(advice)
    assert np.array_equal(cells.max_error, sweep(ROOT).max_error, equal_nan=True)
    kept = sweep(task, **{f"{name}s": [33]})
    assert getattr(kept.best, name) % 180 == 33 and not kept.remarks


def test_the_map_shows_the_cell_that_is_picked():
    widget = SweepMap()
    widget.drag("cell", 119.3, 60.8)
    assert widget.design.max_error == pytest.approx(0.336, abs=5e-4)
    widget.min_transmission.value = 50
    assert "transmission angle is too low" in widget.scene.caption[1]
    widget.go_to_best()
    assert (widget.input_start.value, widget.output_start.value) == (148, 110)
    assert "keeps both limits" in widget.scene.caption[1]
