"""Respacing: move the precision points until the peaks between them are equal."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fourbar._checks import Array
from fourbar.design import Design, task_of
from fourbar.spacing import chebyshev_roots
from fourbar.synthesis import _ripple
from fourbar.synthesis.equation import positions_at
from fourbar.synthesis.exchange import remez

_STEPS = 40


def respace(design: Design) -> Design:
    """Return a design that is exact at better precision points, one for each free parameter.

    Gaps that hold a high peak are narrowed, while that gains 1% a step. The last step puts the
    points at the zeros of the curve that `remez` levels. The promises of `remez` hold here too.

    Parameters
    ----------
    design : Design
        One made from a task. Its ground stays. So do the start angles in its `fixed`, and any that
        it shares with its task.

    Returns
    -------
    Design
        With the new `points`, a `history` of the steps, and `notes` on how it ended.

    References
    ----------
    .. [1] K.-L. Hsu, "Function Generation", lecture slides, National Taiwan University, undated:
           "Chebyshev Spacing", as the first guess.
    .. [2] Lesson 10 of this course, which goes on to respace it.

    Examples
    --------
    >>> import fourbar as fb
    >>> task = fb.Task("log10(x)", (1, 10), input_range=90, output_range=60)
    >>> spaced = fb.respace(fb.precision_synthesis(task, 5)[0])
    >>> round(spaced.max_error, 4), [round(x, 2) for x in spaced.points]
    (0.0485, [1.05, 1.56, 3.14, 6.33, 9.5])
    """
    steps = [_ripple.starting(design)]
    if design.max_error >= _ripple.EXACT:
        _stretch_while_gaining(steps, 0.01)
        if (last := _at_zeros(remez(steps[-1]))) is None:
            _stretch_while_gaining(steps, 1e-5)
        elif _ripple.is_better(last, steps[-1]) or _only_names_points(last, steps[-1]):
            steps.append(last)
    return _ripple.finished(steps, "respace", "moving the points gains no more. Try remez.")


def _stretch_while_gaining(steps: list[Design], gain: float) -> None:
    """Add to `steps` until no move of the points takes this part off the error."""
    for _ in range(_STEPS):
        last = steps[-1]
        for x in _moves(last):
            new = _ripple.through(last, x)
            if new and _ripple.is_better(new, last) and new.max_error < (1 - gain) * last.max_error:
                steps.append(new)
                break
        else:
            return


def _moves(design: Design) -> Iterator[Array]:
    """Yield sets of precision points to try, the boldest stretch first."""
    x_range, count = task_of(design).x_range, _ripple.parameters(design)
    points = np.array(design.points) if _is_exact(design) else _zeros(design)
    if len(points) == count and design.can_travel:
        edges = np.concatenate([x_range[:1], points, x_range[1:]])
        x, error = np.transpose(design.error_peaks)
        inside = (edges[:-1, None] <= x) & (x <= edges[1:, None])
        heights = np.where(inside, abs(error) / design.max_error, 0).max(axis=1).clip(0.01)
        gaps = np.maximum(np.diff(edges), 0.005 * np.ptp(edges))  # a point may leave an end
        # A peak grows as a power of its gap's width, so divide each gap by a root of its peak, and
        # scale them all to fill the interval again.
        for power in (0.3, 0.1, 0.03, 0.01):
            stretched = np.cumsum(gaps / heights**power)
            yield edges[0] + np.ptp(edges) * stretched[:-1] / stretched[-1]
    yield chebyshev_roots(x_range, count)


def _is_exact(design: Design) -> bool:
    """Return whether its points are separate precision points, one for each free parameter."""
    points = design.points
    if len(points) != _ripple.parameters(design) or list(points) != sorted(set(points)):
        return False
    return bool(abs(design.error(points)).max() < 1e-7)


def _only_names_points(new: Design, old: Design) -> bool:
    """Return whether `new` is `old`, which lacked precision points, with its zeros as those."""
    return new.linkage == old.linkage and not old.defects and not _is_exact(old)


def _zeros(design: Design) -> Array:
    """Return the x at which the error changes sign."""
    from scipy.optimize import brentq

    pairs = itertools.pairwise(_ripple.alternating(design.error_peaks))
    gaps = [(a, b) for (a, left), (b, right) in pairs if left * right < 0]
    x = np.array([brentq(design.error, a, b, xtol=1e-15 * (b - a), disp=False) for a, b in gaps])
    return x[abs(design.error(x)) < 1e-7] if gaps else x  # a leap across ±180° is no zero


def _at_zeros(design: Design) -> Design | None:
    """Return the same linkage with zeros of its error as precision points, if it has enough."""
    zeros, count = _zeros(design), _ripple.parameters(design)
    if len(zeros) < count:
        return None
    x = zeros[np.linspace(0, len(zeros) - 1, count).round().astype(int)]
    positions = positions_at(task_of(design), x)
    return replace(design, points=tuple(x), positions=positions, history=(), notes=())
