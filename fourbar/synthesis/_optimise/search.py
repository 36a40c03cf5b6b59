"""The global search: many seeds, followed downhill ever fewer and ever more exactly."""

from dataclasses import replace

import numpy as np

from fourbar._checks import Array
from fourbar.synthesis._optimise import seeds
from fourbar.synthesis._optimise.descent import Penalised, Result, descend
from fourbar.synthesis._optimise.minimax import Minimax, projected
from fourbar.synthesis._optimise.problem import BRANCH, PHI, THETA, Problem, wrapped

_SAME = 0.05  # candidates that differ by less than this in every column count as one


def search(problem: Problem, safe: Array, most: int) -> Array:
    """Return up to `most` different local minima of the largest error, best first.

    `problem` is finely sampled, and `safe` are rows that keep its limits, however tight.
    """
    # Three stages: least squares, which is cheap and forgiving; eighth powers, which lean towards
    # the peaks; and the largest error itself. Each has more samples and fewer candidates.
    rough = cleared(problem, 2)
    rows = np.vstack([safe, starting_rows(thinned(rough, 9), 500)])
    found = descend(Penalised(thinned(rough, 11), power=2, penalty=30), rows, steps=8)
    rows = survivors(found, 180)
    found = descend(Penalised(thinned(rough, 17), power=8, penalty=300), rows, steps=14)
    found = descend(Minimax(thinned(rough, 25)), survivors(found, 32), 40, repeats)
    if rough.transmission > problem.transmission:
        for angle in (0.3, 0):  # come down to a very low limit by stages
            lower = thinned(cleared(problem, angle), 33)
            found = descend(Minimax(lower), found.rows[: 2 * most], 40, repeats)
    hopeful = found.converged | found.stalled
    hopeful[:3] = True  # the leaders go on even if they have further to go
    for rows in (found.rows[hopeful][:most], safe):
        if len(finished := _finished(problem, rows)):
            return finished[:most]
    return safe[:1]


def starting_rows(problem: Problem, count: int) -> Array:
    """Return about `count` seeds: the best of both families, but no two much alike."""
    cell = 0.7 - 0.2 * sum(start is not None for start in problem.starts)
    chosen = []
    # A close fit may break the limits and still lead somewhere, so its penalty is mild.
    for rows, share, penalty in (
        (seeds.fitted(problem, 4 * count), 0.3, 1),
        (seeds.scattered(problem, 10 * count), 0.7, 30),
    ):
        errors, excess = problem.errors(rows), problem.excess(rows)
        costs, _ = Penalised(problem, 2, penalty).cost(errors, excess)
        ranked = rows[np.argsort(costs, kind="stable")]
        chosen.append(ranked[_first_in_each_cell(ranked, cell)[: round(share * count)]])
    return np.vstack(chosen)


def survivors(found: Result, count: int) -> Array:
    """Return up to `count` rows. Half are the best, and half the best of wide regions, so that
    one long valley cannot take every place."""
    best, widespread = (_first_in_each_cell(found.rows, cell)[: count // 2] for cell in (0.25, 1.6))
    return found.rows[np.union1d(best, widespread)]


def repeats(rows: Array) -> np.ndarray:
    """Return which rows are much the same as an earlier one."""
    apart = rows[:, None] - rows
    apart[..., [THETA, PHI]] = wrapped(apart[..., [THETA, PHI]])
    return np.tril(abs(apart).max(axis=2) < _SAME, -1).any(axis=1)


def thinned(problem: Problem, count: int) -> Problem:
    """Return the problem with only about `count` of its samples."""
    return _sampled(problem, _samples(problem, count))


def _finished(problem: Problem, rows: Array) -> Array:
    """Return the rows inside the limits and best first, after a descent on the samples at which
    their errors really peak."""
    chosen, sizes = _samples(problem, 33), _sizes(problem, rows)
    for _ in range(6):
        chosen = np.union1d(chosen, np.concatenate([_peaks(each) for each in sizes]))
        found = descend(Minimax(_sampled(problem, chosen)), rows, 40, repeats)
        rows, settled = found.rows, found.converged | found.stalled
        sizes = _sizes(problem, rows)
        # Done when no sample that was left out errs noticeably more than those that were used.
        if settled[0] and (sizes.max(axis=1) < 1.0003 * sizes[:, chosen].max(axis=1) + 1e-9).all():
            break
    settled[0] = True  # a runner-up must be a minimum, but the best is kept in any case
    rows = rows[settled][np.argsort(sizes[settled].max(axis=1), kind="stable")]
    # A flat minimum leaves the lengths loose long after the error has settled.
    rows[:1] = descend(Minimax(_sampled(problem, chosen), tolerance=1e-10), rows[:1], 20).rows
    rows = np.array([projected(problem, row) for row in rows])
    return rows[problem.excess(rows).max(axis=1) < 1e-9]


def _sizes(problem: Problem, rows: Array) -> Array:
    """Return the size of the error at each sample: once built, that of the band's outer edge."""
    errors = problem.errors(rows)
    return abs(errors).reshape(len(rows), -1, len(problem.p)).max(axis=1)


def _peaks(sizes: Array) -> np.ndarray:
    """Return the indices of the highest peaks."""
    inner = sizes[1:-1]
    found = 1 + np.flatnonzero((inner > sizes[:-2]) & (inner >= sizes[2:]))
    found = found[sizes[found] > 0.8 * sizes.max()]
    return found[np.argsort(-sizes[found], kind="stable")[:12]]


def _first_in_each_cell(rows: Array, size: float) -> np.ndarray:
    """Return, in order, the index of the first row in each cell of a grid over the candidates."""
    place = rows[:, :BRANCH] + 0.01  # off the round numbers, at which fixed angles and limits sit
    place[:, [THETA, PHI]] %= 2 * np.pi
    digits = np.floor(place / size).astype(np.int64) % 128
    cells = 2 * digits @ 128 ** np.arange(BRANCH) + (rows[:, BRANCH] > 0)  # one number a cell
    return np.sort(np.unique(cells, return_index=True)[1])


def cleared(problem: Problem, angle: float) -> Problem:
    """Return the problem kept so many degrees clear of a dead centre, where Jacobians blow up."""
    return replace(problem, transmission=max(problem.transmission, np.radians(angle)))


def _samples(problem: Problem, count: int) -> np.ndarray:
    """Return the indices of `count` samples spread as all are, and of more wherever straight
    lines between them would cut a corner of the function."""
    q, index = problem.q, np.arange(len(problem.q))
    chosen = np.unique(np.linspace(0, index[-1], count).round().astype(int))
    for _ in range(count):
        missed = abs(q - np.interp(index, chosen, q[chosen]))
        if missed.max() <= 0.4 / count * np.ptp(q):
            break
        chosen = np.union1d(chosen, missed.argmax())
    return chosen


def _sampled(problem: Problem, chosen: np.ndarray) -> Problem:
    return replace(problem, p=problem.p[chosen], q=problem.q[chosen])
