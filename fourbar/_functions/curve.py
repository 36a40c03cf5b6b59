"""What happens to a curve between its samples: peaks, poles, jumps and holes."""

from collections.abc import Callable, Iterable

import numpy as np

from fourbar._checks import Array
from fourbar.errors import InputError

Curve = Callable[[Array], Array]

_SAMPLES = 2049
_WINDOW = np.linspace(-1, 1, 33)
_MOST = 32  # places followed at once; rounding noise alone can offer hundreds


def _summits(values: Array, size: Array) -> np.ndarray:
    """Return the indices of the local maxima of `values`, ends included, largest `size` first."""
    padded = np.concatenate([[-np.inf], values, [-np.inf]])
    found = np.flatnonzero((values > padded[:-2]) & (values >= padded[2:]))
    return found[np.argsort(-size[found], kind="stable")[:_MOST]]


def peaks(curve: Curve, low: float, high: float, samples: int = 513, zooms: int = 4) -> Array:
    """Return the x of a curve's local maxima and minima, rising, both ends included.

    Each zoom looks 16 times closer. The curve must accept an array of any shape.
    """
    x = np.linspace(low, high, samples)
    y = curve(x)
    tops, bottoms = _summits(y, y), _summits(-y, -y)
    sign = np.repeat([1.0, -1.0], [len(tops), len(bottoms)])[:, None]
    at, width = x[np.concatenate([tops, bottoms])], x[1] - x[0]
    for _ in range(zooms):
        window = np.clip(at[:, None] + width * _WINDOW, low, high)
        at = window[np.arange(len(at)), np.argmax(sign * curve(window), axis=1)]
        width /= 16
    return np.unique(np.concatenate([[low, high], at]))


def finite(curve: Curve, x: Array, name: str) -> Array:
    """Return the curve's values, or say where it has none."""
    y = curve(x)
    bad = ~np.isfinite(y)
    if bad.any():
        what = "is undefined" if np.isnan(y[bad][0]) else "is infinite (a pole, or an overflow)"
        raise InputError(
            f"{name} {what} at x = {x[bad][0]:.6g}. "
            "Choose an x_range in which it has a real, finite value everywhere."
        )
    return y


def check_continuous(
    curve: Curve, low: float, high: float, name: str, guards: Iterable[Curve] = ()
) -> None:
    """Raise InputError if the curve has a hole, a pole or a jump in the interval.

    A break shows as a sharp bend in the samples, and a rise across it that does not shrink
    however closely one looks. `guards` are parts of the formula (a denominator, what is under a
    root) whose zeros and peaks can hide a break too narrow to bend any sample.
    """
    x = np.linspace(low, high, _SAMPLES)
    y = finite(curve, x, name)
    scale = float(max(np.ptp(np.percentile(y, [5, 95])), 1e-9 * np.median(abs(y))))
    bend = abs(np.diff(y, 2))
    suspects = [[low, high], x[1 + _summits(bend, bend)]]
    for guard in guards:
        found = peaks(lambda x, g=guard: abs(g(x)), low, high, _SAMPLES, 12)  # type: ignore[misc]
        finite(curve, np.clip([*found, *np.round(found, 9)], low, high), name)
        _look_closely(curve, found, (high - low) * 1e-8, low, high, scale, name)
    _look_closely(curve, np.concatenate(suspects), 2 * (x[1] - x[0]), low, high, scale, name)


def _look_closely(
    curve: Curve, at: Array, width: float, low: float, high: float, scale: float, name: str
) -> None:
    """Follow the sharpest bend near each of `at` down to the last digits of x."""
    rises: list[Array] = []
    while len(rises) < 2 or width > 4e-15 * max(abs(low), abs(high)):
        window = np.clip(at, low + width, high - width)[:, None] + width * _WINDOW
        window = np.clip(window, low, high)
        y = finite(curve, window, name)
        rises.append(np.ptp(y, axis=1))
        if rises[-1].max() <= 1e-9 * scale:
            return
        at = window[np.arange(len(at)), 1 + np.argmax(abs(np.diff(y, 2)), axis=1)]
        width /= 8
    # Across a continuous place the rise shrinks with the window. Across a break it stays.
    earlier = np.min(rises[-7:-4] or rises[:1], axis=0)
    broken = (rises[-1] > 1e-4 * scale) & (rises[-1] > 0.5 * earlier) | (rises[-1] > 0.5 * scale)
    if broken.any():
        where = at[np.argmax(rises[-1] * broken)]
        where = 0.0 if abs(where) < 1e-12 * (high - low) else where
        raise InputError(
            f"{name} has a pole or a jump near x = {where:.6g}, which no linkage can follow. "
            "Choose an x_range that stays on one side of it."
        )
