"""A smooth curve through, or among, the points of a table."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array, Floats, number
from fourbar.errors import InputError

if TYPE_CHECKING:
    from scipy.interpolate import BSpline, PPoly

#: The (degree, pieces) of the splines that smoothing chooses from, stiffest first.
_SHAPES = [(1, 1), (2, 1), *((3, n) for n in (1, 2, 3, 4, 5, 6, 8, 11, 16, 23, 32, 45, 64))]


@dataclass(frozen=True, eq=False, repr=False)
class Tabulated:
    """A function of x made from a table: `x` and `y` are its points, and `names` its headings."""

    x: Array
    y: Array
    names: tuple[str, str]
    _spline: "BSpline | PPoly"  # the name that a release's pickles hold
    __name__ = "table"

    def __call__(self, x: ArrayLike) -> Floats:
        return self._spline(x)[()]

    @property
    def spline(self) -> "BSpline | PPoly":
        """The curve, which also gives its derivatives."""
        return self._spline

    @property
    def x_range(self) -> tuple[float, float]:
        """The least and the greatest x in the table."""
        return float(self.x[0]), float(self.x[-1])

    def check_covers(self, low: float, high: float) -> None:
        """Raise InputError if an interval reaches beyond the table."""
        first, last = self.x_range
        if max(first - low, high - last) > 1e-9 * (last - first):
            raise InputError(
                f"The table has x from {first:g} to {last:g}, and says nothing about the rest of "
                f"the interval from {low:g} to {high:g}. Keep x_range inside it."
            )

    def __repr__(self) -> str:
        return f"<{self.names[1]} against {self.names[0]}, from {len(self.x)} rows>"


def tabulate(
    x: Array, y: Array, rows: ArrayLike, names: tuple[str, str], smoothing: object
) -> Tabulated:
    """Return the curve for points in any order. `rows` are their numbers, for messages.

    `smoothing` is False to pass through every point, True to let the data decide how closely to
    follow them, or the scatter to allow, in units of y.
    """
    smoothing = False if smoothing is None else smoothing
    automatic = smoothing is True or smoothing is np.True_
    scatter = float(smoothing) if isinstance(smoothing, bool) else number(smoothing, "smoothing")
    if scatter < 0:
        raise InputError("smoothing must be True, False or the scatter in y, which is positive.")
    order = np.argsort(x, kind="stable")
    x, y, row = x[order], y[order], np.asarray(rows)[order]
    if max(abs(x).max(), abs(y).max()) > 1e50 or 0 < np.ptp(x) < 1e-50:
        raise InputError("The table's numbers are too large or too small. Change their unit.")
    new = np.append(True, np.diff(x) > 1e-12 * np.ptp(x))
    if new.sum() < 3:
        raise InputError(f"A curve needs 3 or more different values of x, not {new.sum()}.")
    if np.ptp(y) == 0:
        raise InputError(f"y is {y[0]:g} in every row, so the rocker would never move.")
    if scatter:
        return Tabulated(x, y, names, _among(x, y, x[new], None if automatic else scatter))
    for n in np.flatnonzero(~new[1:] & (np.diff(y) != 0))[:1]:
        raise InputError(
            f"Rows {row[n]} and {row[n + 1]} both have x = {x[n]:g}, but y is {y[n]:g} in one "
            f"and {y[n + 1]:g} in the other. Correct one or, if they are repeated measurements, "
            "use smoothing=True."
        )
    return Tabulated(x, y, names, _through(x[new], y[new]))


def _through(x: Array, y: Array) -> "PPoly":
    """Return the cubic spline through the points. If they never turn back, neither does it."""
    from scipy.interpolate import CubicHermiteSpline, CubicSpline

    slopes, chords = CubicSpline(x, y)(x, 1), np.diff(y) / np.diff(x)
    way = np.sign(y[-1] - y[0])
    if way and (way * chords >= 0).all():
        # A cubic cannot overshoot if its end slopes are within three times that of its chord.
        gentler = np.minimum(np.append(abs(chords), np.inf), np.append(np.inf, abs(chords)))
        slopes = way * np.clip(way * slopes, 0, 3 * gentler)
    return CubicHermiteSpline(x, y, slopes)


def _fits(x: Array, y: Array, distinct: Array) -> Iterator[tuple["BSpline", int, float]]:
    """Yield ever more supple least-squares splines, with their unknowns and sums of squares."""
    from scipy.interpolate import BSpline

    for degree, pieces in _SHAPES:
        unknowns = degree + pieces
        if unknowns > min(len(distinct), max(2, 0.7 * len(x))):
            return
        inner = np.quantile(distinct, np.arange(1, pieces) / pieces)
        knots = np.concatenate([[x[0]] * (degree + 1), inner, [x[-1]] * (degree + 1)])
        basis = BSpline.design_matrix(x, knots, degree)
        weights = np.linalg.lstsq((basis.T @ basis).toarray(), basis.T @ y)[0]
        yield BSpline(knots, weights, degree), unknowns, float(np.sum((basis @ weights - y) ** 2))


def _among(x: Array, y: Array, distinct: Array, scatter: float | None) -> "BSpline":
    """Return the stiffest spline within `scatter` of the points; with None, the best predictor."""
    if len(x) < 6:
        raise InputError(f"Smoothing needs 6 or more rows, not {len(x)}. Leave smoothing out.")
    scored, least = [], np.inf
    for spline, unknowns, squares in _fits(x, y, distinct):
        left = np.sqrt(squares / (len(x) - unknowns))
        if scatter is not None and left <= scatter:
            return spline
        least = min(least, left)
        # Generalised cross-validation, with each unknown counted 1.4 times against overfitting.
        scored.append((squares / (len(x) - 1.4 * unknowns) ** 2, spline))
    if scatter is not None:
        raise InputError(
            f"The points scatter by {least:.3g} about even a supple curve, which is more than "
            f"smoothing={scatter:g} allows. Give a larger value, or smoothing=True."
        )
    return min(scored, key=lambda pair: pair[0])[1]
