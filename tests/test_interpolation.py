"""The curve through a table, and the curve among measured points."""

import numpy as np
import pytest

import fourbar as fb


def task(x, y, **options):
    return fb.Task.from_table((x, y), 60, 60, **options)


def test_a_cubic_is_reproduced_from_points_in_any_order():
    x = np.random.default_rng(1).uniform(-2, 2, 9)
    found = task(x, x**3 - x)
    assert found.y(found.grid()) == pytest.approx(found.grid() ** 3 - found.grid(), abs=1e-9)


@pytest.mark.parametrize("way", [1, -1])
def test_points_that_never_turn_back_give_a_curve_that_does_not(way):
    rng = np.random.default_rng(2)
    for _ in range(20):
        x, y = np.cumsum(rng.uniform(0.01, 1, 8)), way * np.cumsum(rng.uniform(0, 1, 8) ** 8)
        found = task(x, y)
        assert found.y(x) == pytest.approx(y)
        assert (way * np.diff(found.y(found.grid(2001))) > -1e-12).all()


@pytest.mark.parametrize("smoothing", [True, 0.013])
def test_smoothing_comes_nearer_to_the_truth_than_the_points_do(smoothing):
    x = np.linspace(0, 40, 200)
    for seed in range(5):
        y = np.sin(x / 15) + np.random.default_rng(seed).normal(0, 0.01, x.size)
        rough, smooth = (task(x, y, smoothing=s).y(x) - np.sin(x / 15) for s in (False, smoothing))
        assert np.std(smooth) < np.std(rough) / 2


def test_repeated_x():
    x = [0, 1, 2, 3, 0, 1, 2, 3]
    assert task(x, x).y(1.5) == pytest.approx(1.5)
    y = np.add(x, [0.1] * 4 + [-0.1] * 4)
    assert task(x, y, smoothing=True).y(1.5) == pytest.approx(1.5)
    with pytest.raises(fb.InputError, match="Rows 1 and 5 both have x = 0"):
        task(x, y)


@pytest.mark.parametrize(
    ("y", "options", "words"),
    [
        ([1, 2], {}, "3 or more"),
        ([1, 1, 1], {}, "never move"),
        ([1, 2, 4], {"x_range": (0, 3)}, "from 0 to 2"),
        ([1, 2, 4], {"smoothing": True}, "6 or more"),
        ([1, 2, 4], {"smoothing": -1}, "positive"),
        ([1, 3, 2, 5, 4, 7, 6], {"smoothing": 1e-6}, "scatter by"),
    ],
)
def test_bad_input(y, options, words):
    with pytest.raises(fb.InputError, match=words):
        task(range(len(y)), y, **options)
