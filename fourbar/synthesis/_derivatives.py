"""Derivatives of a task's function, and their kin for points that are close but not equal.

Both are divided differences: f[a] = f(a), f[a, b] = (f(b) − f(a)) / (b − a), and so on. For n + 1
equal points that is the nth derivative over n!. Here x is measured in widths of the interval, and
f in parts of its range, so that an ordinary function gives numbers near 1.
"""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.polynomial import chebyshev

from fourbar._checks import Array
from fourbar._functions.interpolation import Tabulated
from fourbar.errors import InputError
from fourbar.task import Task

if TYPE_CHECKING:
    from scipy.interpolate import BSpline, PPoly

_TRUSTED = 1e-6  # the largest doubt in a derivative that is found from values alone
_NODES = chebyshev.chebpts1(32)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, 31))
_ORDINALS = ("", "first", "second", "third", "fourth", "fifth")


def divided_differences(task: Task, points: Sequence[float]) -> tuple[Array, Array]:
    """Return f[x1, x2], f[x1, x2, x3], ... for rising points, and the doubt in each.

    Raise InputError if a repeated point asks for a derivative that is missing or not trustworthy.
    """
    points = list(points)
    repeats = {x: points.count(x) for x in points if points.count(x) > 1}
    size = task.y_range[1] - task.y_range[0]
    if task.formula.expression is not None:
        try:
            return _of_formula(task, points, repeats)[1:] / size, np.zeros(len(points) - 1)
        except (NameError, TypeError, NotImplementedError):
            pass  # a SymPy function that mpmath does not have: its values must do
    if (spline := _spline(task.f)) is not None:
        for x, count in repeats.items():
            _check_spline(task, spline, x, count)
        if points[0] == points[-1]:
            width, orders = np.ptp(task.x_range), range(1, len(points))
            found = [spline(points[0], n) * width**n / math.factorial(n) for n in orders]
            return np.array(found) / size, np.full(len(found), 1e-13)
    values, doubts = (part[1:] / size for part in _of_values(task, points))
    trusted = doubts <= _TRUSTED * (1 + abs(values))
    if not trusted.all():
        raise InputError(
            f"The {_ORDINALS[1 + int(trusted.argmin())]} derivative of {task.formula.name} at "
            f"x = {points[0]:.10g} cannot be trusted: the function has a corner or an infinite "
            "slope there, or its values are too rough. Move the point, repeat it fewer times, "
            "or give f as a formula."
        )
    return values, doubts


def position_matrix(points: Sequence[float] | Array) -> Array:
    """Return the matrix J for which the first row of any g(J) is g[x1], g[x1, x2], ... (Opitz)."""
    return np.diag(points) + np.eye(len(points), k=1)


def _of_formula(task: Task, points: list[float], repeats: dict[float, int]) -> Array:
    from fourbar._functions import precise

    expression, (low, high) = task.formula.expression, task.x_range
    for x, count in repeats.items():
        found = precise.taylor(expression, x, count, task.x_range, float(np.ptp(task.y_range)))
        if (missing := np.isnan(found[1:])).any():
            raise InputError(
                f"{task.formula.name} has no {_ORDINALS[1 + int(missing.argmax())]} derivative at "
                f"x = {x:.10g}: it would be infinite, or different on the two sides. "
                "Move the point, or repeat it fewer times."
            )
        if count == len(points):
            return found
    found = precise.differences(expression, points, high - low, way=-1 if high in repeats else 1)
    if not np.isfinite(found).all():
        raise InputError(f"{task.formula.name} is not smooth near x = {points[0]:.10g}.")
    return found


def _spline(f: object) -> "BSpline | PPoly | None":
    """Return the SciPy spline that f is or is made from, if any: it knows its own derivatives."""
    if isinstance(f, Tabulated):
        return f.spline
    if not any(kind.__module__.startswith("scipy.interpolate") for kind in type(f).__mro__):
        return None
    from scipy import interpolate

    if isinstance(f, interpolate.UnivariateSpline):
        knots, coefficients = f.get_knots(), f.get_coeffs()
        degree = len(coefficients) - len(knots) + 1
        return interpolate.BSpline(np.pad(knots, degree, "edge"), coefficients, degree)
    return f if isinstance(f, interpolate.PPoly | interpolate.BPoly | interpolate.BSpline) else None


def _check_spline(task: Task, spline: "BSpline | PPoly", x: float, count: int) -> None:
    """Refuse a derivative that jumps from piece to piece: it is the spline's, not the data's."""
    (low, high), knots = task.x_range, np.unique(spline.t if hasattr(spline, "t") else spline.x)
    knots = knots[(knots > low) & (knots < high)]
    for order in range(1, count):
        left, right = (spline(np.nextafter(knots, way), order) for way in (-np.inf, np.inf))
        usual = np.ptp(task.y_range) / (high - low) ** order + abs(left).max(initial=0)
        if (abs(right - left) > _TRUSTED * usual).any():
            raise InputError(
                f"The {_ORDINALS[order]} derivative at x = {x:.10g} cannot be trusted: f is a "
                "spline through a table, and that derivative jumps from one piece to the next. "
                f"Use each point at most {order} time{'s' * (order > 1)}, or give f as a formula."
            )


def _of_values(task: Task, points: list[float]) -> tuple[Array, Array]:
    """Return divided differences and their doubts, from polynomials fitted round the points.

    A wide window drowns rounding, and a narrow one follows the function better. So take the
    surest of the windows that no narrower one contradicts.
    """
    low, high = task.x_range
    width = high - low
    reach = width * 0.5 ** np.arange(48)
    reach = reach[reach > max(1e3 * math.ulp(points[-1]), (points[-1] - points[0]) / 4)]
    left, right = np.maximum(points[0] - reach, low), np.minimum(points[-1] + reach, high)
    middles, halves = (left + right) / 2, (right - left) / 2
    samples = task.y(middles[:, None] + halves[:, None] * _NODES)
    fits = []
    for middle, half, y in zip(middles, halves, samples, strict=True):
        if np.ptp(y) == 0 and half < 1e-3 * width:
            break  # one step of a rounded function, which says nothing of its slope
        # The last Chebyshev coefficients of a smooth function are noise, and say how much there is.
        coefficients = _TO_COEFFICIENTS @ (y - y[16])
        rounding = 1e-16 * (abs(y).max() + abs(middle) * np.ptp(y) / half)
        noise = max(abs(coefficients[-8:]).max(), rounding / 2)
        kept = 1 + np.flatnonzero(abs(coefficients) > 2 * noise).max(initial=0)
        terms = _chebyshev_differences((np.array(points) - middle) / half)
        terms *= (width / half) ** np.arange(len(points))
        doubt = 2 * noise * np.linalg.norm(terms[: max(kept + 2, len(points) + 1)], axis=0)
        fits.append((coefficients[:kept] @ terms[:kept], doubt))
    if not fits:
        return np.zeros(len(points)), np.full(len(points), np.inf)
    values, doubts = np.transpose(fits, (1, 0, 2))
    for n in range(len(fits)):
        clash = abs(values[n + 1 :] - values[n]) > 10 * (doubts[n + 1 :] + doubts[n])
        doubts[n, clash.any(axis=0)] = np.inf
    best, orders = doubts.argmin(axis=0), np.arange(len(points))
    return values[best, orders], doubts[best, orders]


def _chebyshev_differences(points: Array) -> Array:
    """Return the divided differences of T0, T1, ..., a row for each, by their recurrence."""
    matrix = position_matrix(points)
    rows = [np.eye(len(points))[0], matrix[0]]
    while len(rows) < len(_NODES):
        rows.append(2 * rows[-1] @ matrix - rows[-2])
    return np.array(rows)
