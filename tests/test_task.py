import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

import fourbar as fb


def test_scales_of_a_falling_function_with_a_negative_range():
    task = fb.Task("1/x", (1, 2), input_range=-90, output_range=60)
    assert task.input_turn([1, 1.5, 2]) == pytest.approx([0, -45, -90])
    assert task.output_turn([1, 1.5, 2]) == pytest.approx([0, -40, -60])
    assert (task.x_at(-45), task.y_at(-40)) == pytest.approx((1.5, 2 / 3))


def test_output_range_spans_a_peak_between_samples():
    task = fb.Task("sin(x)", (0, 2.9), 90, 60)
    assert task.output_turn(math.pi / 2) == pytest.approx(60, abs=1e-11)


def test_a_task_can_be_copied_with_changes_and_pickled():
    task = fb.Task("x^2", (0, 1), 60, 60)
    assert replace(task, x_range=(0, 2)).y_range == (0, 4)
    assert pickle.loads(pickle.dumps(task)) == task


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"f": "3"}, "constant"),
        ({"f": "sin(x)^2 + cos(x)^2"}, "constant"),
        ({"f": lambda x: 1}, "constant"),
        ({"f": "tan(x)"}, "pole.*1.5708"),
        ({"f": "tan(x)", "x_range": (0, math.pi / 2)}, "pole"),
        ({"f": "log(x)", "x_range": (0, 1)}, "infinite.*x = 0"),
        ({"f": "sqrt(x - 1.5)^2"}, "undefined"),
        ({"f": lambda x: (x - 1.5) ** 0.5}, "undefined"),
        ({"f": lambda x: math.sqrt(x - 1.5)}, "undefined"),
        ({"f": lambda x: x + (x > 1.3)}, "jump"),
        ({"f": "exp(x)", "x_range": (0, 1000)}, "overflow"),
        ({"x_range": (1, 1)}, "empty"),
        ({"x_range": (2, 1)}, r"x_range=\(1, 2\)"),
        ({"x_range": (1, np.nan)}, "NaN"),
        ({"x_range": 2}, "x_range"),
        ({"input_range": 0}, "input_range is zero"),
        ({"output_range": np.nan}, "output_range must be a finite"),
        ({"output_range": 5000}, "full turn"),
        ({"f": "tan(x)", "x_range": (0, 45)}, "pole.*radians"),
    ],
)
def test_bad_task(change, words):
    good = {"f": "x^2", "x_range": (1, 2), "input_range": 60, "output_range": 60}
    with pytest.raises(fb.InputError, match=words):
        fb.Task(**good | change)


@pytest.mark.parametrize("seed", range(12))
def test_breaks_between_samples_are_found(seed):
    c = float(np.random.default_rng(seed).uniform(1.1, 3.9))
    for f in (
        f"1/(x^2 - {c})",
        f"x + 1e-14/(x^2 - {c})^2",
        f"log|x^2 - {c}|",
        f"sqrt((x^2 - {c})^2 - 1e-13)",
        f"asin(1 + 1e-12 - (x^2 - {c})^2/9)",
        lambda x: 1 / (x * x - c) ** 2,
        lambda x: math.log(abs(x * x - c)),
        lambda x: x + 1e-5 / (x * x - c),
    ):
        with pytest.raises(fb.InputError, match="pole|undefined"):
            fb.Task(f, (1, 2), 60, 60)


@pytest.mark.parametrize(
    "f",
    ["√x", "x^0.1", "√(1-x²)", "cbrt(x-.3)", "|x-.3|", "1/(x+1e-6)", "e^(50x)", "x+1e6", "x^x"]
    + ["tanh(1000(x-.3))", "1/(1e-6+(x-.3)^2)", "acos x", lambda x: np.float32(x) ** 2],
)
def test_steep_but_continuous_functions_are_accepted(f):
    task = fb.Task(f, (0, 1), 60, 60)
    assert np.ptp(task.output_turn(np.linspace(0, 1, 1001))) == pytest.approx(60, abs=0.01)


@pytest.mark.parametrize(
    "arguments",
    [("sin(x)", (0, 90), 90, 90), (math.sin, (0, 90), 90, 90), ("x^2", (0, 1), 1.047, 60)],
)
def test_hint_about_degrees_and_radians(arguments):
    with pytest.warns(fb.UnitsHint, match="radians"):
        assert "degrees" in fb.Task(*arguments).hints[0]


def test_no_hint_when_the_units_are_right():
    assert fb.Task("sin(x°)", (0, 90), 90, 90).hints == ()
