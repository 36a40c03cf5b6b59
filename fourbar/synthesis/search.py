"""The global search: many seeds, ever fewer and ever more exactly followed downhill."""

from dataclasses import replace

import numpy as np

from fourbar.errors import Array
from fourbar.synthesis import seeds
from fourbar.synthesis.descent import descend, polish, restore, score
from fourbar.synthesis.landscape import BRANCH, INPUT, Landscape, wrapped

_CLEAR = np.radians(2)  # the rough stages keep this far from a dead centre, where slopes are wild

#: Each stage: how many candidates, samples, the power and the penalty of the score, and steps.
_STAGES = ((400, 13, 2, 30, 10), (120, 17, 4, 300, 16), (40, 33, 16, 3000, 20))
EFFORT = 1


def search(land: Landscape, most: int) -> list[Array]:
    """Return up to `most` different local optima, best first. `land` is finely sampled."""
    rough = replace(land, transmission=max(land.transmission, _CLEAR))
    rows = _seeds(_thinned(rough, 11), _STAGES[0][0] * EFFORT)
    scores = np.zeros(len(rows))
    for n, (count, samples, power, penalty, steps) in enumerate(_STAGES):
        if n:
            rows = seeds.best_in_each_cell(rows, scores, 0.15, count * EFFORT)
        rows, scores = descend(
            _thinned(rough, samples), rows, power, penalty, steps * min(EFFORT, 3)
        )
    finalists = _distinct(rows[np.argsort(scores, kind="stable")], 0.1)[: most * EFFORT]
    found = np.array([_finish(land, row) for row in finalists])
    found = found[land.excess(found).max(axis=1) < 1e-9]
    if not len(found):
        found = np.array([_finish(land, row) for row in seeds.smoothest(land)[1]])
    return _distinct(found[np.argsort(abs(land.errors(found)).max(axis=1), kind="stable")], 0.05)


def _seeds(land: Landscape, count: int) -> Array:
    chosen = [seeds.smoothest(land)[1]]
    families = (seeds.fitted(land, 4 * count), 0.3, 1), (seeds.scattered(land, 15 * count), 0.7, 30)
    for rows, share, penalty in families:
        if len(rows):
            scores = score(land.errors(rows), land.excess(rows), 2, penalty)
            size = 0.2 * len(land.free) - 0.3
            chosen.append(seeds.best_in_each_cell(rows, scores, size, round(share * count)))
    return np.vstack(chosen)


def _samples(land: Landscape, count: int) -> list[int]:
    """Return the indices of `count` samples that crowd towards the ends, and of more wherever
    straight lines between them would miss a bend of the function."""
    index = np.arange(len(land.p))
    chosen = np.linspace(0, index[-1], count).round().astype(int).tolist()
    for _ in range(count):
        missed = abs(land.q - np.interp(index, chosen, land.q[chosen]))
        if missed.max() < 0.4 / count * np.ptp(land.q):
            break
        chosen = sorted([*chosen, int(missed.argmax())])
    return list(chosen)


def _thinned(land: Landscape, count: int) -> Landscape:
    chosen = _samples(land, count)
    return replace(land, p=land.p[chosen], q=land.q[chosen])


def _finish(land: Landscape, row: Array) -> Array:
    """Polish on a few samples, add those where the error then peaks, and polish again."""
    chosen = _samples(land, 25)
    best, least = row, np.inf
    row_now = restore(land, row)
    if land.excess(row_now[None]).max() < 1e-9:
        best, least = row_now, abs(land.errors(row_now[None])).max()
    errors = abs(land.errors(row[None])[0])
    for _ in range(6):
        peaks = 1 + np.flatnonzero((errors[1:-1] > errors[:-2]) & (errors[1:-1] >= errors[2:]))
        chosen = sorted({*chosen, *peaks[np.argsort(-errors[peaks])[:12]].tolist()})
        row = polish(replace(land, p=land.p[chosen], q=land.q[chosen]), row)
        errors = abs(land.errors(row[None])[0])
        if errors.max() < least and land.excess(row[None]).max() < 1e-9:
            best, least = row, errors.max()
        if errors.max() <= (1 + 2e-4) * errors[chosen].max() + 1e-10:
            break
    return best


def _distinct(rows: Array, gap: float) -> list[Array]:
    """Return the rows, without any that is within `gap` of an earlier one in every column."""
    kept: list[int] = []
    apart = rows[:, None] - rows
    apart[..., INPUT:BRANCH] = wrapped(apart[..., INPUT:BRANCH])
    close = abs(apart).max(axis=2) < gap
    for n in range(len(rows)):
        if not close[n, kept].any():
            kept.append(n)
    return list(rows[kept])
