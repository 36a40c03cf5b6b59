"""Two ways downhill: a rough one for hundreds of candidates at once, and an exact one for a few."""

from typing import Any

import numpy as np

from fourbar.errors import Array
from fourbar.synthesis.landscape import Landscape

_EXACT = 1e-11  # radians; an error this small is rounding, and there is no more to gain
_LONGEST_STEP = 1.0


def score(errors: Array, excess: Array, power: int, penalty: float) -> Array:
    """Return the logarithm of a smooth stand-in for the largest error, plus a fine for excess.

    The stand-in is the root of the mean `power` of the errors: 2 gives least squares, and
    higher powers come ever closer to the largest.
    """
    largest = abs(errors).max(axis=1) + _EXACT
    mean = (((errors / largest[:, None]) ** 2 + 1e-6) ** (power // 2)).mean(axis=1)
    fine = penalty / 2 * (np.maximum(excess, 0) ** 2).sum(axis=1)
    return np.asarray(np.log(largest) + np.log(mean) / power + fine)


def _model(land: Landscape, rows: Array, power: int, penalty: float) -> list[Array]:
    """Return the rows, their scores, and the Gauss–Newton gradient and curvature of each."""
    errors, slopes = land.errors_and_slopes(rows)
    excess, excess_slopes = land.excess_and_slopes(rows)
    largest = abs(errors).max(axis=1, keepdims=True) + _EXACT
    squares = (errors / largest) ** 2 + 1e-6
    weights = squares ** (power // 2 - 1)
    weights /= (weights * squares).sum(axis=1, keepdims=True) * largest**2
    weighted = slopes * weights[:, None]
    gradient = weighted @ errors[..., None]
    curvature = (power - 1) * (weighted @ slopes.mT) - (power - 2) * gradient * gradient.mT
    fined = excess_slopes * (penalty * (excess > 0))[:, None]
    gradient += fined @ excess[..., None]
    curvature += fined @ excess_slopes.mT
    return [rows, score(errors, excess, power, penalty), gradient, curvature]


def descend(
    land: Landscape, rows: Array, power: int, penalty: float, steps: int
) -> tuple[Array, Array]:
    """Return the rows after so many Levenberg–Marquardt steps on `score`, and their scores.

    A long step along a curved valley climbs its wall. So a step that fails gets a second chance:
    one short step, which drops it back to the floor. Only if that fails too is it taken back.
    """
    free = land.free
    best = now = _model(land, rows.copy(), power, penalty)
    damping, second_chance = np.full(len(rows), 3.0), np.zeros(len(rows), bool)
    for _ in range(steps):
        at, _, gradient, curvature = now
        curvature = curvature[:, free][:, :, free]
        held = damping * np.where(second_chance, 30, 1) + 1e-13 * np.einsum("nii->n", curvature)
        curvature += held[:, None, None] * np.eye(len(free))
        step = -np.linalg.solve(curvature, gradient[:, free])[..., 0]
        trial = at.copy()
        trial[:, free] += step / np.maximum(abs(step).max(axis=1) / _LONGEST_STEP, 1)[:, None]
        now = _model(land, trial, power, penalty)
        better = now[1] < best[1]
        failed = second_chance & ~better
        damping *= np.where(better, np.where(second_chance, 0.7, 0.25), np.where(failed, 8, 1))
        second_chance = ~better & ~failed
        for kept, new in zip(best, now, strict=True):
            kept[better], new[failed] = new[better], kept[failed]
    return best[0], best[1]


def polish(land: Landscape, row: Array, steps: int = 60) -> Array:
    """Return the nearby row whose largest error at the samples is least, within the limits.

    SciPy's SLSQP minimises a bound t subject to −t ≤ error ≤ t. It works in variables stretched
    so that a unit step changes the errors by about their own size, which makes a valley round.
    """
    from scipy.optimize import minimize

    free = land.free
    errors, slopes = land.errors_and_slopes(row[None])
    size = abs(errors).max()
    if size < 10 * _EXACT:
        return restore(land, row)
    directions, rates, _ = np.linalg.svd(slopes[0, free] / size, full_matrices=False)
    stretch = np.zeros((6, len(free)))
    stretch[free] = directions / np.sqrt(rates**2 / len(land.p) + 10)
    bound_slope = np.append(np.zeros(len(free)), 1)

    def moved(z: Array) -> Array:
        return np.asarray(row + np.clip(stretch @ z[:-1], -3, 3))[None]

    def slack(z: Array) -> Array:
        rows = moved(z)
        errors, excess = land.errors(rows)[0] / size, land.excess(rows)[0]
        return np.concatenate([z[-1] - errors, z[-1] + errors, -excess])

    def slack_slopes(z: Array) -> Array:
        rows = moved(z)
        errors = land.errors_and_slopes(rows)[1][0].T / size
        slopes = np.vstack([-errors, errors, -land.excess_and_slopes(rows)[1][0].T])
        return np.column_stack([slopes @ stretch[:5], np.arange(len(slopes)) < 2 * len(errors)])

    result: Any = minimize(
        lambda z: z[-1],
        bound_slope,
        jac=lambda z: bound_slope,
        constraints={"type": "ineq", "fun": slack, "jac": slack_slopes},
        method="SLSQP",
        options={"maxiter": steps, "ftol": 1e-7},
    )
    return restore(land, moved(result.x)[0] if np.isfinite(result.x).all() else row)


def restore(land: Landscape, row: Array) -> Array:
    """Return the row moved the shortest way onto any limits that it breaks."""
    row, free = row.copy(), land.free
    broken: Any = False
    for _ in range(8):
        excess, slopes = (part[0] for part in land.excess_and_slopes(row[None]))
        if excess.max() < 1e-11:
            break
        broken = broken | (excess > 0)
        step = np.linalg.lstsq(slopes[free].T[broken], excess[broken], rcond=1e-8)[0]
        row[free] -= np.clip(step, -0.5, 0.5)
    return row
