"""A SymPy expression as a NumPy function, and the parts of it that can make it fail."""

from collections.abc import Callable, Iterator
from functools import reduce

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike
from scipy.special import erf

from fourbar._checks import Array, Floats
from fourbar._functions.curve import Curve

X = sp.Symbol("x", real=True)

_OPERATIONS: dict[type, Callable[..., Floats]] = {
    sp.Add: lambda *terms: reduce(np.add, terms),
    sp.Mul: lambda *factors: reduce(np.multiply, factors),
    sp.Pow: np.power,
    sp.Abs: np.abs,
    sp.erf: erf,
    sp.cot: lambda u: 1 / np.tan(u),
    sp.sec: lambda u: 1 / np.cos(u),
    sp.csc: lambda u: 1 / np.sin(u),
    **{
        getattr(sp, name): getattr(np, name)
        for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log", "sign")
        + ("asin", "acos", "atan", "asinh", "acosh", "atanh")
    },
}
_CIRCULAR = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)


def real(values: ArrayLike, shape: tuple[int, ...]) -> Array:
    """Return `values` as floats of this shape, with NaN for any that is not real."""
    values = np.asarray(values)
    if values.dtype.kind not in "iuf":
        values = values.astype(complex)
        values = np.where(values.imag == 0, values.real, np.nan)
    return np.full(shape, values, dtype=float)


def _compile(node: sp.Expr) -> Callable[[Array], Floats]:
    if node == X:
        return lambda x: x
    if node.is_Atom:
        constant = real(complex(node), ())
        return lambda x: constant
    if node.func not in _OPERATIONS:  # only a SymPy object gets here; typed text cannot
        return sp.lambdify(X, node, ["scipy", "numpy"])
    operation, parts = _OPERATIONS[node.func], [_compile(part) for part in node.args]
    return lambda x: operation(*[part(x) for part in parts])


def evaluator(expression: sp.Expr) -> Curve:
    """Return the expression as a function of an array: NaN where undefined, and no warnings."""
    compiled = _compile(expression)

    def evaluate(x: Array) -> Array:
        with np.errstate(all="ignore"):
            return real(compiled(x), np.shape(x))

    return evaluate


def guards(expression: sp.Expr) -> Iterator[Curve]:
    """Yield each part whose zeros or peaks can break the whole: a denominator, for one."""
    parts = []
    for node in sp.preorder_traversal(expression):
        if node.is_Pow and not (node.exp.is_Integer and node.exp >= 0):
            parts.append(node.base)
        elif node.func in (sp.log, sp.asin, sp.acos, sp.acosh, sp.atanh):
            parts.append(node.args[0])
        elif node.func in (sp.tan, sp.sec):
            parts.append(sp.cos(node.args[0], evaluate=False))
        elif node.func in (sp.cot, sp.csc):
            parts.append(sp.sin(node.args[0], evaluate=False))
    return (evaluator(part) for part in dict.fromkeys(parts) if part.has(X))


def angles(expression: sp.Expr) -> Iterator[Curve]:
    """Yield the argument of each sine, cosine, tangent and the like."""
    nodes = sp.preorder_traversal(expression)
    return (evaluator(node.args[0]) for node in nodes if node.func in _CIRCULAR)
