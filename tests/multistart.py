"""Precision point synthesis by searching from many guesses, with no use of the package."""

import numpy as np
from scipy.optimize import least_squares


def equations(p, q):
    """Return the residuals at turns p and q, and their Jacobian, in (K1, K2, K3, θ0, φ0)."""

    def misses(unknowns):
        k1, k2, k3, theta, phi = unknowns
        return k1 * np.cos(phi + q) - k2 * np.cos(theta + p) + k3 - np.cos(phi + q - theta - p)

    def jacobian(unknowns):
        k1, k2, _, theta, phi = unknowns
        theta, phi = theta + p, phi + q
        between = np.sin(phi - theta)
        by_angle = [k2 * np.sin(theta) - between, between - k1 * np.sin(phi)]
        return np.array([np.cos(phi), -np.cos(theta), np.ones(len(p)), *by_angle]).T

    return misses, jacobian


def search(p, q, starts, input_start=None):
    """Return (crank, rocker) of each different root that is found. Angles are in radians."""
    misses, jacobian = equations(p, q)
    free = [0, 1, 2, 4] if input_start is not None else [0, 1, 2, 3, 4]

    def whole(some):
        return some if input_start is None else np.insert(some, 3, input_start)

    found = []
    for angles in np.random.default_rng(0).uniform(0, np.pi, (starts, 2)):
        guess = whole(np.array([0, 0, 0, *angles])[free])
        guess[:3] = np.linalg.lstsq(jacobian(guess)[:, :3], -misses(guess))[0]
        result = least_squares(
            lambda some: misses(whole(some)),
            guess[free],
            lambda some: jacobian(whole(some))[:, free],
            method="lm",
        )
        sizes = abs(result.x[:2])
        is_linkage = abs(result.fun).max() < 1e-12 and sizes.min() > 1e-3 and sizes.max() < 1e3
        if is_linkage and not any(np.allclose(1 / sizes, known, rtol=1e-4) for known in found):
            found.append(1 / sizes)
    return found
