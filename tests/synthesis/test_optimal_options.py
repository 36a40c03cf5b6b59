"""The optimum once built, with a full turn and with free ranges, judged by crossing circles."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

import fourbar as fb
from tests import geometry
from tests.benchmarks.long_search import long_search
from tests.random_tasks import judged, random_options, reference_problems

ROOT = fb.Task("sqrt(x)", (1, 3), 120, 60)
EVERYTHING = {"size": 150, "tolerance": 0.1, "clearance": 0.02, "stack": "rss"}
EVERYTHING |= {"grashof": "crank-rocker", "input_ranges": (60, 130), "output_ranges": (45, 90)}


def check(solutions, options):
    """Every design keeps the limits and is as good as it says, and they are in order."""
    shares = [design.built_error / abs(design.task.output_range) for design in solutions]
    assert shares == sorted(shares)
    for design, share in zip(solutions, shares, strict=True):
        assert judged(design, options) == pytest.approx(share, rel=2e-3, abs=1e-8)
        assert not design.defects
        assert max(design.linkage.lengths) == options.get("size", max(design.linkage.lengths))


@pytest.mark.parametrize(
    ("kind", "task", "options", "best_known"),
    [problem for problem in reference_problems() if problem[0] != "plain"],
)
def test_the_best_known_figures(kind, task, options, best_known):
    solutions = fb.optimal_synthesis(task, **options)
    check(solutions, options)
    assert judged(solutions[0], options) <= 1.01 * best_known


@pytest.mark.parametrize("seed", range(6))
def test_random_combinations(seed):
    task, options = random_options(seed)
    solutions = fb.optimal_synthesis(task, **options)
    check(solutions, options)
    found = judged(solutions[0], options) if solutions else np.inf
    assert found <= 1.01 * long_search(task, options, starts=4)[0] + 1e-8


def test_every_option_at_once_gives_the_same_answer_every_time_and_says_what_it_is():
    solutions = fb.optimal_synthesis(ROOT, either_way=True, **EVERYTHING)
    assert solutions == fb.optimal_synthesis(ROOT, either_way=True, **EVERYTHING)
    check(solutions, EVERYTHING)
    best = pickle.loads(pickle.dumps(solutions[0]))
    assert f"{best.max_error:.3g}° on paper and {best.built_error:.3g}° once built" in repr(best)
    assert "once built" in repr(solutions).splitlines()[0]
    assert best.task.input_range == 60 and best.binding == ("min_transmission", "input_ranges")
    assert "the input range (60°)" in repr(best) and "The ranges chosen" in repr(best)
    assert best.scaled(longest=300).built_error < best.built_error
    assert best.scaled(longest=0.1).built_error == np.inf


def test_each_way_of_stacking_wins_by_its_own_measure():
    made = {"tolerance": {"coupler": 0.1, "crank": 0.3}, "clearance": [0, 0.05, 0.05, 0]}
    stacks = ["worst_case", "rss"]
    designs = [fb.optimal_synthesis(ROOT, size=80, stack=stack, **made)[0] for stack in stacks]
    errors = [[fb.built_error(each, stack=stack, **made) for each in designs] for stack in stacks]
    assert np.argmin(errors, axis=1).tolist() == [0, 1]


def test_a_tasks_start_angles_hold_until_they_are_freed():
    task = fb.Task.from_angles("sqrt(x)", (1, 3), (32, 152), (100, 160))
    held = fb.optimal_synthesis(task, ground=40, input_ranges=(100, 130))[0]
    starts = np.subtract([held.input_start, held.output_start], np.multiply(180, held.flipped))
    assert geometry.apart(starts, [32, 100]).max() == 0 and held.linkage.ground == 40
    free = fb.optimal_synthesis(task, input_start="free", output_start="free", size=7)[0]
    assert free.max_error == pytest.approx(0.0583, abs=5e-5) == free.built_error
    assert (free.fixed, free.binding) == ((), ("min_transmission",))
    assert max(free.linkage.lengths) == 7


@pytest.mark.parametrize(
    "options",
    [
        {"grashof": "crank-rocker", "max_link_ratio": 3},
        {"grashof": "double-crank", "max_link_ratio": 2, "size": 90, "tolerance": 0.1},
        {"input_ranges": (100, 200), "max_link_ratio": 1.3},
    ],
)
def test_the_reason_names_the_angle_that_can_just_be_had(options):
    none = fb.optimal_synthesis(ROOT, min_transmission=89, **options)
    angle = float(none.reason.split("possible is ")[1].split("°")[0])
    assert options.get("grashof", "input_ranges") in none.reason
    solutions = fb.optimal_synthesis(ROOT, min_transmission=angle, **options)
    assert "min_transmission" in solutions[0].binding
    check(solutions, options | {"min_transmission": angle})
    assert long_search(ROOT, options | {"min_transmission": angle + 0.2}, starts=2)[1] is None


def test_a_size_too_small_for_its_tolerance_is_given_as_the_reason():
    none = fb.optimal_synthesis(ROOT, min_transmission=80, size=1, tolerance=0.4)
    assert "link ratio of at most 1.25" in none.reason and "raise size" in none.reason


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"tolerance": 0.1}, "needs size"),
        ({"clearance": 0.1, "ground": 100}, "needs size"),
        ({"size": 100, "ground": 100}, "only one"),
        ({"size": 0}, "size must be greater"),
        ({"size": 0.15, "tolerance": 0.1}, "same unit"),
        ({"size": 150, "tolerance": -0.1}, "negative"),
        ({"stack": "rms"}, "stack must be"),
        ({"grashof": ["crank-rocker"]}, "grashof must be"),
        ({"input_ranges": 90}, "input_ranges must be"),
        ({"input_ranges": (120, 60)}, "input_ranges must be"),
        ({"output_ranges": (-60, 60)}, "either_way"),
        ({"either_way": "no"}, "True or False"),
    ],
)
def test_bad_input_is_named(options, words):
    with pytest.raises(fb.InputError, match=words):
        fb.optimal_synthesis(ROOT, **options)


def test_tolerances_are_lengths_that_scaling_leaves_alone():
    best = fb.optimal_synthesis(ROOT, size=200, tolerance={"ground": 0.3}, clearance=0.02)[0]
    half = best.scaled(longest=100)
    assert (best.size, half.size) == pytest.approx((200, 100))
    assert (half.tolerance, half.clearance) == ((0.3, 0, 0, 0), (0.02,) * 4)
    # Half the size is the same as twice the tolerances, which may be given in any of their forms.
    loose = replace(best, tolerance={"ground": 0.6}, clearance=0.04)
    assert half.built_error == pytest.approx(loose.built_error)
    assert half.built_error > best.built_error > best.max_error
    assert f"{half.built_error:.3g}° once built" in half.remarks[0]
    assert replace(best, tolerance=0, clearance=[0] * 4).built_error == best.max_error
    assert best.scaled(ground=0.3).built_error == np.inf
    assert fb.remez(best).history[0].built_error == best.built_error
    with pytest.raises(fb.InputError, match="negative"):
        replace(best, tolerance=-1)


@pytest.mark.parametrize(
    "options", [{}, {"grashof": "crank-rocker"}, {"input_ranges": (60, 120), "either_way": True}]
)
def test_the_start_angles_of_the_task_are_kept(options):
    found = fb.optimal_synthesis(ROOT.with_starts(32, 28), **options)
    assert {(each.input_start % 180, each.output_start % 180) for each in found} == {(32, 28)}
