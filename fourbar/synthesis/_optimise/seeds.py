"""Where a global search sets out from.

Close fits lie in valleys too narrow to hit by chance, so one family of seeds comes from
Freudenstein's equation. Under tight limits the best design may be nowhere near such a fit, so a
second family is spread evenly over the linkages that keep the limits.
"""

import numpy as np

from fourbar._checks import Array
from fourbar.synthesis._optimise import model
from fourbar.synthesis._optimise.model import PHI, THETA
from fourbar.synthesis._optimise.problem import (
    BRANCH,
    COUPLER,
    CRANK,
    GROUND,
    INPUT_RANGE,
    OUTPUT_RANGE,
    ROCKER,
    Problem,
    from_trials,
    to_trials,
    wrapped,
)


def fitted(problem: Problem, count: int) -> Array:
    """Return least squares fits of the equation, for up to `count` start angles and ranges."""
    # Half a turn is enough for a start angle: negative lengths supply the other half.
    spans = {THETA: np.pi, PHI: np.pi}
    spans |= {INPUT_RANGE: problem.widening[0], OUTPUT_RANGE: problem.widening[1]}
    varied = [column for column in spans if column in problem.variables]
    if len(varied) < 2:
        count = count // 8 if varied else 1
    rows = np.zeros((count, 9))
    rows[:, [THETA, PHI]] = [start or 0 for start in problem.starts]
    rows[:, varied] = _evenly(count, len(varied)).T * [spans[column] for column in varied]
    trials, (p, q) = to_trials(rows), problem.turns(rows)
    # For given start angles the equation is linear in K, so one step is the whole fit.
    trials = model.refitted(trials, *model.residual(trials, p, q))
    trials[:, model.SIDE] = model.nearer_side(trials, p, q)
    fits = from_trials(trials)
    fits[:, INPUT_RANGE:BRANCH] = rows[:, INPUT_RANGE:BRANCH]
    return _at_full_size(problem, fits[(abs(fits[:, :3]) < problem.log_ratio + 3).all(axis=1)])


def scattered(problem: Problem, count: int) -> Array:
    """Return `count` linkages that keep the limits, or nearly, spread evenly over all that do."""
    crank, start, shape, size, way, *ranges = _evenly(count, 7 if any(problem.widening) else 5)
    log_ratio, fixed = problem.log_ratio, problem.starts[0]
    rows = np.zeros((count, 9))
    crank = problem.full_turn * crank if problem.full_turn else 2 * crank - 1
    rows[:, CRANK] = log_ratio * crank * abs(crank) ** min(log_ratio / 5, 1)  # denser near 0
    rows[:, THETA] = 2 * np.pi * start if fixed is None else fixed + np.pi * np.rint(start)
    rows[:, BRANCH] = np.where(way < 0.5, -1, 1)
    if ranges:
        rows[:, INPUT_RANGE:BRANCH] = np.transpose(ranges) * problem.widening

    # With r = log(a3/a4), the cosine rule is diagonal² = 2 a3 a4 (cosh r − cos μ). So the limit
    # on μ bounds r, and for each r it bounds the product 2 a3 a4 from both sides.
    near, far = _diagonals_squared(problem, rows)
    limit = np.cos(problem.transmission)
    widest = np.arccosh(np.maximum(limit * (far + near) / (far - near + 1e-12), 1))
    r = (2 * shape - 1) * np.minimum(widest, log_ratio)
    least, most = np.log([far / (np.cosh(r) + limit) / 2, near / (np.cosh(r) - limit) / 2]) / 2
    low, high = _room(problem, rows)
    least, most = np.clip([least, most], low + abs(r) / 2, high - abs(r) / 2)
    mean = least + size * (most - least)
    rows[:, COUPLER], rows[:, ROCKER] = mean + r / 2, mean - r / 2
    return _aimed(problem, rows)


def smoothest(problem: Problem) -> tuple[float, Array]:
    """Return the best least transmission angle within the other limits, and rows that have it.

    Whatever the crank and its travel, coupler and rocker do best when they are equal, and make
    μ swing evenly about 90°. That leaves a grid of two numbers, which closes in on its best.
    """
    spread, fixed, half = np.linspace(-1, 1, 17), problem.starts[0], problem.log_ratio / 2
    crank, start = half, np.pi / 2 - (problem.p.min() + problem.p.max()) / 2
    for zoom in 3.0 ** -np.arange(10):
        cranks = np.clip(crank + zoom * half * spread, 0, 2 * half)
        starts = start + zoom * np.pi / 2 * spread if fixed is None else [fixed, fixed + np.pi]
        grid = np.zeros((len(starts) * len(cranks), 9))
        grid[:, CRANK] = np.tile(cranks, len(starts))
        grid[:, THETA] = np.repeat(starts, len(cranks))
        near, far = _diagonals_squared(problem, grid)
        # With a3 = a4 = a, cos μ = 1 − diagonal²/2a². It swings evenly about 0 if 4a² = near + far.
        equal = np.clip(np.log((near + far) / 4) / 2, *_room(problem, grid))
        cosine = abs(1 - np.array([near, far]) / (2 * np.exp(2 * equal))).max(axis=0)
        n = np.argmin(cosine)
        crank, start = grid[n, CRANK], grid[n, THETA]
    # Swapping the lengths of crank and ground changes no diagonal, so it does just as well.
    shapes = {1: (crank, equal[n]), -1: (-crank, equal[n] - crank)}
    rows = [
        [a2, a3, a3, start, 0, 0, 0, 0, branch]
        for sign, (a2, a3) in shapes.items()
        if problem.full_turn in (0, sign)
        for branch in (1, -1)
    ]
    return float(np.arccos(min(cosine[n], 1))), _aimed(problem, np.array(rows))


def _evenly(count: int, dimensions: int) -> Array:
    """Return points that fill a unit cube more evenly than random ones: a Kronecker sequence."""
    golden = 2.0
    for _ in range(40):  # the root of x^(d + 1) = x + 1, which is the golden ratio for d = 1
        golden = (1 + golden) ** (1 / (dimensions + 1))
    points = 0.5 + np.outer(golden ** -np.arange(1.0, dimensions + 1), np.arange(1, count + 1))
    return points - np.floor(points)


def _room(problem: Problem, rows: Array) -> tuple[Array, Array]:
    """Return the logarithms of the shortest and longest link that can join ground and crank."""
    crank = rows[:, CRANK]
    return np.maximum(crank, 0) - problem.log_ratio, np.minimum(crank, 0) + problem.log_ratio


def _diagonals_squared(problem: Problem, rows: Array) -> Array:
    """Return the squares of the shortest and the longest diagonal over the travel."""
    crank, cosines = np.exp(rows[:, CRANK]), np.cos(problem.critical_inputs(rows)[:, ::3]).T
    return np.maximum(1 + crank**2 - 2 * crank * cosines, 1e-12)


def _at_full_size(problem: Problem, rows: Array) -> Array:
    if GROUND in problem.variables:
        # The longest link gets the size allowed, since a larger linkage always does better.
        rows[:, GROUND] = -np.maximum(rows[:, :3].max(axis=1), 0)
    return rows


def _aimed(problem: Problem, rows: Array) -> Array:
    """Return the rows at full size, with the allowed output start that best centres the errors."""
    p, q = (turn[..., :: len(problem.p) // 4 or 1] for turn in problem.turns(rows))
    errors = model.move(to_trials(rows), p, q).errors.T
    # Errors are taken about the middle one, so that a wrap at ±π cannot split them.
    about = wrapped(errors - errors[len(errors) // 2])
    rows[:, PHI] += errors[len(errors) // 2] + (about.max(axis=0) + about.min(axis=0)) / 2
    if (fixed := problem.starts[1]) is not None:
        rows[:, PHI] = fixed + np.pi * np.rint((rows[:, PHI] - fixed) / np.pi)
    return _at_full_size(problem, rows)
