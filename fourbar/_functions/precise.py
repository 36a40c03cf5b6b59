"""Derivatives of a formula that are right to the last digit of a float.

A derivative is the limit of a difference quotient. With hundreds of digits in hand, the step can
be so small that the quotient and its limit round to the same float. The work grows only with the
length of the formula, where differentiating it symbol by symbol can make it grow without bound.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache

import mpmath
import numpy as np
import sympy as sp

from fourbar._checks import Array
from fourbar._functions.expression import X, evaluator

_OPERATIONS: dict[type, Callable[..., mpmath.mpf]] = {
    sp.Add: lambda *terms: mpmath.fsum(terms),
    sp.Mul: lambda *factors: mpmath.fprod(factors),
    sp.Pow: lambda base, power: base**power if base or power >= 0 else mpmath.inf,
    sp.Abs: abs,
    **{
        getattr(sp, name): getattr(mpmath, name)
        for name in ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "exp")
        + ("log", "sign", "erf", "asin", "acos", "atan", "asinh", "acosh", "atanh")
    },
}
_STEPS = (90, 600)  # a step is 2 to the minus this, of the interval; the second is for hard cases


@lru_cache(maxsize=512)
def _compile(node: sp.Expr) -> Callable[[mpmath.mpf], mpmath.mpf]:
    if node == X:
        return lambda x: x
    if not node.has(X):  # the float that the plain evaluator uses, so that x − 0.1 is 0 at 0.1
        constant = mpmath.mpf(float(evaluator(node)(np.zeros(()))))
        return lambda x: constant
    if node.func not in _OPERATIONS:  # only a SymPy object gets here; typed text cannot
        return sp.lambdify(X, node, "mpmath")
    operation, parts = _OPERATIONS[node.func], [_compile(part) for part in node.args]

    def evaluate(x: mpmath.mpf) -> mpmath.mpf:
        value = operation(*[part(x) for part in parts])
        return value * mpmath.inf if abs(value) > 1e308 else value  # overflow as floats do

    return evaluate


def differences(
    expression: sp.Expr, points: Sequence[float], width: float, step: int = 90, way: int = 1
) -> Array:
    """Return f[x1], f[x1, x2], f[x1, x2, x3], ...: the divided differences, with x in `width`s.

    A repeated point is moved on by a tiny step, to the right or (`way` −1) the left, so n equal
    points give the Taylor coefficients. They are NaN where the formula has no real value.
    """
    gaps = [gap for gap in np.diff(points).tolist() if gap]
    spare = sum(max(math.log2(width) - math.log2(gap), 0) for gap in gaps)
    with mpmath.workprec(step * len(points) + int(spare) + 200):
        tiny = way * mpmath.ldexp(min([width, *gaps]), -step)
        at = [mpmath.mpf(x) + tiny * points[:n].count(x) for n, x in enumerate(points)]
        try:
            table = [mpmath.mpmathify(_compile(expression)(x)) for x in at]
        except (ArithmeticError, ValueError):
            return np.full(len(points), np.nan)
        # Newton's table, in place: f[xi … xj] = (f[xi+1 … xj] − f[xi … xj−1]) / (xj − xi).
        for order in range(1, len(at)):
            for n in range(len(at) - 1, order - 1, -1):
                table[n] = (table[n] - table[n - 1]) * width / (at[n] - at[n - order])
        return np.array([math.nan if value.imag else float(value.real) for value in table])


def taylor(
    expression: sp.Expr, x: float, count: int, x_range: tuple[float, float], size: float
) -> Array:
    """Return `count` Taylor coefficients at x, with NaN for any that does not exist.

    One exists if it settles as the step shrinks, and is the same just either side of x. At an
    end of `x_range` only the inner side counts. `size` is how much f changes over the range.
    """
    low, high = x_range
    inward = 1 if x - low < high - x else -1
    beside = max(4 * math.ulp(x), 1e-150 * (high - low))
    for step in _STEPS:
        found = differences(expression, [x] * count, high - low, step, inward)
        checks = [(x, step - 30, inward, 1e-14)]
        checks += [(x + way * beside, step, way, 1e-5) for way in (1, -1)]
        exists = np.isfinite(found)
        for at, other_step, way, tolerance in checks:
            if low <= at <= high:
                other = differences(expression, [at] * count, high - low, other_step, way)
                with np.errstate(all="ignore"):
                    exists &= abs(other - found) <= tolerance * (abs(found) + size)
        if exists[1:].all():
            break
    return np.where(exists, found, np.nan)
