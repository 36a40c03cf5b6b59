"""The Remez exchange: level the peaks of the true structural error."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from fourbar.design import Design
from fourbar.errors import Array
from fourbar.spacing import chebyshev_extrema
from fourbar.synthesis import _ripple, _trial

_STEPS = 40
_SAMPLES = 61


def remez(design: Design) -> Design:
    """Return a design near this one whose largest structural error is as small as can be.

    Start angles in `design.fixed` stay. The result is never worse, and a sound design stays
    sound. Its `history` runs from the given design to the last, and its `notes` say whether it
    reached equal ripple. The transmission angle and link ratio are not held to any limit.
    """
    _ripple.task_of(design, "remez")
    steps = [design]
    for _ in range(_STEPS):
        last = steps[-1]
        better = next((new for new in _next(last) if _ripple.is_better(new, last)), None)
        if better is None:
            return _ripple.finished(steps, "remez", "no small change makes the error less.")
        steps.append(better)
    stopped = f"it was still gaining after {_STEPS} steps. Call remez again to go on."
    return _ripple.finished(steps, "remez", stopped)


def _next(design: Design) -> Iterator[Design | None]:
    """Yield designs to try: an exchange if the peaks allow one, then more cautious steps."""
    assert design.task is not None
    if design.max_error < _ripple.EXACT:
        return
    count = _ripple.parameters(design) + 1
    level = _ripple.is_level(design)
    if level and _is_least(design):
        return
    if not level:
        peaks = _reference(design, count)
        if len(peaks) == count:
            yield _ripple.through(design, peaks)
        if len(peaks) < count or design.defects:
            yield _ripple.through(design, chebyshev_extrema(design.task.x_range, count))
    if design.can_travel:
        for reach in (0.5, 0.05, 0.005):
            new = _downhill(design, reach)
            if new is not None and new.max_error < (1 - _ripple.LEVEL / 10) * design.max_error:
                yield new


def _reference(design: Design, count: int) -> Array:
    """Return the x of up to `count` alternating peaks, the highest among them."""
    peaks = _ripple.alternating(design.error_peaks)
    while len(peaks) > count:  # dropping an inner peak merges its neighbours, so costs two
        choices = peaks if len(peaks) > count + 1 else [peaks[0], peaks[-1]]
        peaks.remove(min(choices, key=lambda peak: abs(peak[1])))
        peaks = _ripple.alternating(peaks)
    return np.array([x for x, _ in peaks])


def _is_least(design: Design) -> bool:
    """Return whether every small change to a levelled design must raise one of its peaks.

    That is so if the peaks' slopes cancel in a sum with positive weights. For a polynomial they
    always do, but a linkage can have equal ripple and still be improved.
    """
    assert design.task is not None
    x, error = np.transpose(_ripple.full_peaks(design))
    slopes = _trial.error(_trial.from_design(design), *_trial.turns(design.task, x))[1]
    if not np.isfinite(slopes).all():
        return False
    weights = np.linalg.svd(slopes @ _trial.freedom(design.fixed))[0][:, -1] * np.sign(error)
    return bool((weights > 0).all() or (weights < 0).all())


def _downhill(design: Design, reach: float) -> Design | None:
    """Return the design of least largest error at many x, with its numbers within `reach`.

    This needs no alternation. It minimises a bound L, subject to −L ≤ ε ≤ L at every x.
    """
    from scipy.optimize import minimize

    assert design.task is not None
    peaks = np.array([x for x, _ in design.error_peaks])
    nearby = peaks[:, None] + np.ptp(peaks) * np.array([-3e-3, -5e-4, 0, 5e-4, 3e-3])
    x = np.union1d(chebyshev_extrema(design.task.x_range, _SAMPLES), nearby.clip(*peaks[[0, -1]]))
    p, q = _trial.turns(design.task, x)
    start, free = _trial.from_design(design), _trial.freedom(design.fixed)
    unit = np.radians(design.max_error)
    slopes = _trial.error(start, p, q)[1] @ free
    if not np.isfinite(slopes).all():
        return None

    # Step along axes on which one unit changes the error by about its own size.
    room = reach * np.concatenate([np.full(3, 1 + abs(start[:3]).max()), np.ones(2)])
    _, sizes, axes = np.linalg.svd(slopes / np.sqrt(len(x)), full_matrices=False)
    axes = free @ axes.T / np.maximum(sizes / unit, 1 / room.max())
    limits = 1 / abs(axes / room[:, None]).max(axis=0)

    def trial(step: Array) -> Array:
        return _trial.moved(start, axes @ step[:-1])

    def slack(step: Array) -> Array:
        error = np.nan_to_num(_trial.error(trial(step), p, q)[0] / unit, nan=1e3)
        return step[-1] + np.concatenate([-error, error])

    def slack_slopes(step: Array) -> Array:
        slopes = np.nan_to_num(_trial.error(trial(step), p, q)[1], posinf=0, neginf=0) @ axes / unit
        return np.column_stack([np.vstack([-slopes, slopes]), np.ones(2 * len(x))])

    only_bound = np.eye(len(limits) + 1)[-1]
    visited = [only_bound]
    options: dict[str, Any] = {
        "method": "SLSQP",
        "bounds": [*zip(-limits, limits, strict=True), (0, None)],
        "constraints": {"type": "ineq", "fun": slack, "jac": slack_slopes},
        "callback": lambda step: visited.append(step.copy()),
        "options": {"maxiter": 60, "ftol": 1e-10},
    }
    with np.errstate(all="ignore"):
        end = minimize(lambda step: step[-1], only_bound, jac=lambda _: only_bound, **options).x
        best = min([*visited, end], key=lambda step: step[-1] - slack(step).min())
    new = _ripple.rebuilt(design, trial(best), peaks)
    if new is None:
        return None
    return replace(new, points=tuple(x for x, _ in _ripple.alternating(new.error_peaks)))
