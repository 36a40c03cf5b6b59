"""Seeded random problems for `optimal_synthesis`, and a judge that shares no code with it."""

import numpy as np

import fourbar as fb
from tests import geometry

FUNCTIONS = [
    ("log(x)", (1, 3)),
    ("log(x)", (1, 20)),
    ("exp(x)", (0, 2)),
    ("exp(-x)", (0, 3)),
    ("1/x", (1, 4)),
    ("1/x^2", (1, 2)),
    ("sqrt(x)", (0, 1)),
    ("x^1.2", (1, 5)),
    ("x^2", (-1, 1)),
    ("x^2", (-0.4, 1)),
    ("x^3", (-1, 1)),
    ("x^4", (0, 1)),
    ("x^3 - x", (-1.2, 1.2)),
    ("sin(x)", (0, 2.4)),
    ("sin(x)", (0, 6.283)),
    ("cos(x)", (0, 3.1416)),
    ("tan(x)", (-1, 1)),
    ("tanh(x)", (-0.5, 2)),
    ("atan(x)", (0, 3)),
    ("abs(x)", (-1, 2)),
    ("x + 0.04 sin(13x)", (0, 1)),
    ("x", (0, 1)),
]


def random_problem(seed):
    """Return a task, and keyword arguments with limits from very loose to very tight."""
    rng = np.random.default_rng(seed)
    f, x_range = FUNCTIONS[rng.integers(len(FUNCTIONS))]
    ranges = rng.integers(30, [300, 200] if rng.random() < 0.2 else 140, 2) * rng.choice([-1, 1], 2)
    options = {
        "min_transmission": int(rng.choice([0, 5, 15, 25, 25, 35, 45, 55, 70])),
        "max_link_ratio": float(rng.choice([1.5, 2, 3, 5, 8, 12, 12, 30, 100])),
    }
    for name in ("input_start", "output_start"):
        if rng.random() < 0.25:
            options[name] = int(rng.integers(360))
    return fb.Task(f, x_range, *ranges.tolist()), options


def measured(design, samples=4001):
    """Return the largest error, least transmission angle and link ratio, by crossing circles."""
    task, lengths = design.task, design.linkage.lengths
    x = np.linspace(*task.x_range, samples)
    theta = design.input_start + task.input_turn(x)
    phi = geometry.output_angle(lengths, theta, design.linkage.branch)
    error = geometry.apart(phi, design.output_start + task.output_turn(x))
    return error.max(), geometry.transmission(lengths, theta).min(), max(lengths) / min(lengths)
