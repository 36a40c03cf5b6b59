"""Random tasks for the approximate methods, and their errors by independent geometry."""

import numpy as np

import fourbar as fb
from tests import geometry

FUNCTIONS = [
    ("log(x)", (1, 2)),
    ("exp(x)", (0, 1)),
    ("1/x", (1, 3)),  # falls
    ("x**2", (-0.4, 1)),  # falls, then rises
    ("sin(x)", (-1, 1)),  # symmetric
    ("x**1.5", (0, 1)),
]


def random_task(rng):
    ranges = rng.choice([-1, 1], 2) * rng.integers(30, 130, 2)
    return fb.Task(*FUNCTIONS[rng.integers(len(FUNCTIONS))], *ranges)


def random_starts(rng, count):
    names = rng.permutation(["input_start", "output_start"])[:count].tolist()
    return {name: float(rng.integers(360)) for name in names}


def numbers_of(design):
    return np.array([*design.linkage.lengths, design.input_start, design.output_start])


def errors(design, x, numbers=None):
    """Return the structural error by crossing circles, for the design's own numbers or others."""
    *lengths, theta, phi = numbers_of(design) if numbers is None else numbers
    p, q = design.task.input_turn(x), design.task.output_turn(x)
    generated = geometry.output_angle(lengths, theta + p, design.linkage.branch)
    return (generated - phi - q + 180) % 360 - 180


def residuals(design, x, numbers=None):
    """Return Freudenstein's residual from the distance between the pins."""
    a1, a2, a3, a4, theta, phi = numbers_of(design) if numbers is None else numbers
    crank_pin = a2 * np.exp(1j * np.radians(theta + design.task.input_turn(x)))
    rocker_pin = a1 + a4 * np.exp(1j * np.radians(phi + design.task.output_turn(x)))
    return (abs(rocker_pin - crank_pin) ** 2 - a3**2) / (2 * a2 * a4)


def neighbours(design, size, rng, count=40):
    """Return the numbers of linkages close by, with the same ground and fixed angles."""
    numbers = numbers_of(design)
    free = [name not in design.fixed for name in ("input_start", "output_start")]
    return numbers + size * rng.normal(size=(count, 6)) * [0, *numbers[1:4], *np.multiply(50, free)]


def keeps(design, starts):
    """Return whether the design has the given angles, once its flipped links are turned back."""
    theta, phi = numbers_of(design)[4:] - 180 * np.array(design.flipped)
    has = {"input_start": theta, "output_start": phi, "start_offset": phi - theta}
    return all(geometry.apart(has[name], angle) < 1e-9 for name, angle in starts.items())
