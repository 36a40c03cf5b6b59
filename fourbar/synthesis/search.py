"""The global search: many seeds, ever fewer and ever more exactly followed downhill."""

from dataclasses import replace

import numpy as np

from fourbar.errors import Array
from fourbar.synthesis import seeds
from fourbar.synthesis.descent import descend, score
from fourbar.synthesis.landscape import Landscape
from fourbar.synthesis.polish import polish, restore

_CLEAR = np.radians(2)  # the rough stages keep this far from a dead centre, where slopes are wild
EFFORT = 1


def search(land: Landscape, safe: Array, most: int) -> list[Array]:
    """Return up to `most` different local minima, best first.

    `land` is finely sampled, and `safe` are rows that keep its limits, however tight.
    """
    rough = replace(land, transmission=max(land.transmission, _CLEAR))
    k = min(EFFORT, 3)
    rows = np.vstack([safe, _seeds(_thinned(rough, 11), 400 * EFFORT)])
    rows, scores = descend(_thinned(rough, 13), rows, power=2, penalty=30, steps=10 * k)
    rows = _survivors(rows, scores, 130 * EFFORT)
    rows, scores = descend(_thinned(rough, 17), rows, power=8, penalty=300, steps=16 * k)
    rows = _survivors(rows, scores, 24 * EFFORT)
    rows, settled = polish(_thinned(land, 33), rows, steps=40 * k)
    settled[0] = True
    rows = _finished(land, rows[settled][: most * k])
    return list(rows if len(rows) else max(_finished(land, safe), safe[:1], key=len))[:most]


def _survivors(rows: Array, scores: Array, count: int) -> Array:
    """Return up to `count` rows. Half are the best, and half the best of wide regions, so that
    one long valley cannot take every place."""
    chosen = [seeds.best_in_each_cell(rows, scores, size, count // 2) for size in (0.25, 1.6)]
    return np.unique(np.vstack(chosen), axis=0)


def _finished(land: Landscape, rows: Array) -> Array:
    """Return the rows inside the limits and best first, after polishing on the samples at which
    their errors really peak."""
    chosen = set(_samples(land, 33))
    for _ in range(6):
        errors = abs(land.errors(rows))
        peaks = {int(n) for sizes in errors for n in _peaks(sizes)}
        chosen |= peaks
        index = sorted(chosen)
        rows, settled = polish(replace(land, p=land.p[index], q=land.q[index]), rows, steps=40)
        errors = abs(land.errors(rows))
        if settled[0] and (errors.max(axis=1) < 1.0003 * errors[:, index].max(axis=1) + 1e-9).all():
            break
    rows = np.array([restore(land, row) for row in rows])
    rows = rows[np.argsort(abs(land.errors(rows)).max(axis=1), kind="stable")]
    return rows[land.excess(rows).max(axis=1) < 1e-9]


def _peaks(sizes: Array) -> np.ndarray:
    """Return the indices of the highest peaks."""
    inner = sizes[1:-1]
    found = 1 + np.flatnonzero((inner > sizes[:-2]) & (inner >= sizes[2:]))
    found = found[sizes[found] > 0.8 * sizes.max()]
    return found[np.argsort(-sizes[found], kind="stable")[:12]]


def _seeds(land: Landscape, count: int) -> Array:
    chosen = []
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
