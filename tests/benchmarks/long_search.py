"""A slow search to hold `optimal_synthesis` against, with none of its code or its seeds.

Each start is the best of a batch of random linkages. SLSQP takes it downhill on finite
differences of the errors found by crossing circles.
"""

from itertools import permutations

import numpy as np
from scipy.optimize import minimize

import fourbar as fb
from tests import geometry
from tests.random_tasks import measured

PAIRS = np.array(list(permutations(range(4), 2))).T


def analyse(z, branch, p, q, angle, ratio):
    """For rows (log crank, log coupler, log rocker, θ0, φ0): errors, and slack in the limits."""
    logs = np.column_stack([np.zeros(len(z)), np.clip(z[:, :3], -12, 12)])
    lengths = np.exp(logs).T[..., None]
    theta = np.degrees(z[:, 3:4]) + p
    phi = geometry.output_angle(lengths, theta, branch)
    errors = np.nan_to_num((phi - np.degrees(z[:, 4:5]) - q + 180) % 360 - 180, nan=180)
    low, high = theta.min(axis=1, keepdims=True), theta.max(axis=1, keepdims=True)
    flat = np.minimum(180 * (np.ceil(low / 180) + [0, 1]), high)
    diagonal = abs(lengths[1] * np.exp(1j * np.radians(np.hstack([low, high, flat]))) - 1)
    cosine = (lengths[2] ** 2 + lengths[3] ** 2 - diagonal**2) / (2 * lengths[2] * lengths[3])
    limit = np.cos(np.radians(angle))
    spread = logs[:, PAIRS[0]] - logs[:, PAIRS[1]]
    return errors, np.hstack([limit - cosine, limit + cosine, np.log(ratio) - spread])


def downhill(z, free, *problem):
    size = abs(analyse(z[None], *problem)[0]).max() + 1e-9

    def slack(v):
        rows = np.tile(z, (len(v), 1))
        rows[:, free] = v[:, :-1]
        errors, limits = analyse(rows, *problem)
        return np.hstack([v[:, -1:] - errors / size, v[:, -1:] + errors / size, limits - 1e-7])

    def slopes(v):
        values = slack(v + 1e-7 * np.vstack([np.eye(len(v)), -np.eye(len(v))]))
        return (values[: len(v)] - values[len(v) :]).T / 2e-7

    last = np.eye(len(free) + 1)[-1]
    result = minimize(
        lambda v: v[-1],
        np.append(z[free], 1),
        jac=lambda v: last,
        constraints={"type": "ineq", "fun": lambda v: slack(v[None])[0], "jac": slopes},
        method="SLSQP",
        options={"maxiter": 100, "ftol": 1e-9},
    )
    z = z.copy()
    z[free] = np.nan_to_num(result.x[:-1])
    errors, limits = analyse(z[None], *problem)
    return abs(errors).max() if limits.min() > -1e-5 else np.inf, z


def long_search(task, min_transmission, max_link_ratio, starts=150, **fixed):
    """Return the least error found inside the limits (inf if none), and that design."""
    rng = np.random.default_rng(1)
    angles = {3: fixed.get("input_start"), 4: fixed.get("output_start")}
    free = [0, 1, 2, *(n for n, start in angles.items() if start is None)]

    def problem(branch, samples):
        x = np.interp(-np.cos(np.linspace(0, np.pi, samples)), (-1, 1), task.x_range)
        limits = max(min_transmission, 0.1), max_link_ratio
        return branch, task.input_turn(x), task.output_turn(x), *limits

    found = []
    for n in range(starts):
        branch = (-1) ** n
        logs = rng.uniform(0, np.log(max_link_ratio) * rng.uniform(0.4, 1), (300, 4))
        z = np.column_stack([logs[:, 1:] - logs[:, :1], rng.uniform(0, 2 * np.pi, (300, 2))])
        z[:, 4] += np.radians(analyse(z, *problem(branch, 3))[0][:, 1])
        for column, start in angles.items():
            if start is not None:
                z[:, column] = np.radians(start + 180 * rng.integers(2, size=300))
        errors, limits = analyse(z, *problem(branch, 9))
        best = z[np.argmin(abs(errors).max(axis=1) - 100 * np.minimum(limits, 0).sum(axis=1))]
        found.append((*downhill(best, free, *problem(branch, 31)), branch))

    results = [(np.inf, None)]
    for _, z, branch in sorted(found, key=lambda item: item[0])[:6]:
        error, z = downhill(z, free, *problem(branch, 301))
        if np.isfinite(error):
            design = fb.Design(fb.Linkage(1, *np.exp(z[:3]), branch), *np.degrees(z[3:]), task)
            error, angle, ratio = measured(design)
            if angle >= min_transmission and ratio <= max_link_ratio:
                results.append((error, design))
    return min(results, key=lambda item: item[0])
