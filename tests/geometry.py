"""An independent judge: positions found by crossing two circles, with no use of the package."""

import json
from pathlib import Path

import numpy as np

DATA = Path(__file__).parent / "data"


def reference(name):
    """Return a file of figures that were computed apart from the package."""
    return json.loads((DATA / name).read_text(encoding="utf-8"))


def apart(one, other):
    """Return how far apart two directions are, in degrees."""
    return abs((np.asarray(one) - other + 180) % 360 - 180)


def pins(lengths, theta, branch):
    """Return the crank pin and the rocker pin as complex numbers; NaN if the circles miss."""
    ground, crank, coupler, rocker = lengths
    a = crank * np.exp(1j * np.radians(theta))
    gap = abs(ground - a)
    with np.errstate(invalid="ignore", divide="ignore"):
        along = (gap**2 + coupler**2 - rocker**2) / (2 * gap)
        b = a + (along + 1j * np.sqrt(coupler**2 - along**2)) * (ground - a) / gap
        twin = a + np.conj((b - a) / (ground - a)) * (ground - a)
    cross = (np.conj(b - a) * (b - ground)).imag
    return a, np.where(np.sign(cross) == branch, b, twin)


def output_angle(lengths, theta, branch):
    return np.angle(pins(lengths, theta, branch)[1] - lengths[0], deg=True)


def transmission(lengths, theta):
    a, b = pins(lengths, theta, 1)
    with np.errstate(invalid="ignore"):
        angle = abs(np.angle((b - a) / (b - lengths[0]), deg=True))
    return np.minimum(angle, 180 - angle)


def coupler_gap(lengths, theta, phi):
    """Return by how much the coupler misses, with crank and rocker at these angles."""
    a = lengths[1] * np.exp(1j * np.radians(theta))
    b = lengths[0] + lengths[3] * np.exp(1j * np.radians(phi))
    return abs(abs(b - a) - lengths[2]) / max(lengths)


def random_lengths(rng):
    """Return four lengths that can be joined."""
    while True:
        lengths = rng.uniform(0.3, 3, 4)
        if 2 * lengths.max() < 0.97 * lengths.sum():
            return tuple(lengths.tolist())
