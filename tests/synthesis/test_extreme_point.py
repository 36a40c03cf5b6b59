import numpy as np
import pytest

import fourbar as fb
from tests.cases import cases, check_case
from tests.synthesis import approximation as judge


@pytest.mark.parametrize("case", cases("extreme_point_synthesis"))
def test_reference(case):
    check_case(case)


@pytest.mark.parametrize("fixed", [0, 1, 2])
def test_residuals_are_equal_and_alternate(fixed):
    rng, count = np.random.default_rng(fixed), 0
    for _ in range(15):
        task, starts = judge.random_task(rng), judge.random_starts(rng, fixed)
        x0, x1 = task.x_range
        x = (x0 + x1) / 2 - (x1 - x0) / 2 * np.cos(np.linspace(0, np.pi, 6 - fixed))
        for design in fb.extreme_point_synthesis(task, **starts):
            delta = judge.residuals(design, x)
            assert delta[1:] == pytest.approx(-delta[:-1], abs=1e-9)
            assert design.points == pytest.approx(x) and judge.keeps(design, starts)
            count += 1
    assert count >= 15


def test_no_real_solution_has_a_reason():
    solutions = fb.extreme_point_synthesis(fb.Task("log10(x)", (1, 10), 90, 60), output_start=45)
    assert not solutions and "least_squares_synthesis" in solutions.reason


def test_bad_input():
    with pytest.raises(fb.InputError, match="must be a Task"):
        fb.extreme_point_synthesis("log(x)")
    with pytest.raises(fb.InputError, match="output_start must be a number"):
        fb.extreme_point_synthesis(fb.Task("log(x)", (1, 2), 60, 60), output_start="45")
