"""The function to be generated, whether it came as text, a SymPy expression or a callable."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import sympy as sp

from fourbar._checks import Array, Floats
from fourbar._functions.curve import Curve, check_continuous, finite, peaks
from fourbar._functions.expression import X, angles, evaluator, guards, real
from fourbar._functions.parsing import parse
from fourbar._functions.spelling import doubts, in_x
from fourbar.errors import InputError


@dataclass(frozen=True)
class Formula:
    """A function of x: its name, its values (NaN where undefined) and, if known, its expression."""

    name: str
    values: Curve
    expression: sp.Expr | None = None
    #: Hints about text that may not say what was meant.
    doubts: tuple[str, ...] = ()

    def y_range(self, x_range: tuple[float, float]) -> tuple[float, float]:
        """Return the least and greatest y, after checking that y is continuous and varies."""
        weak = () if self.expression is None else guards(self.expression)
        with np.errstate(all="ignore"):
            check_continuous(self.values, *x_range, self.name, weak)
            y = finite(self.values, peaks(self.values, *x_range, samples=2049, zooms=10), self.name)
        low, high = float(y.min()), float(y.max())
        if high - low <= 1e-12 * max(abs(low), abs(high), 1e-200):
            raise InputError(
                f"{self.name} is constant over the interval, so the rocker would never move. "
                "Give a function that changes with x."
            )
        if high - low > 1e300:
            raise InputError(f"{self.name} is too large to work with. Scale it down.")
        return low, high

    def hints(self, x_range: tuple[float, float]) -> tuple[str, ...]:
        """Return the doubts about how it was typed, and about the unit of x."""
        with np.errstate(all="ignore"):
            if self.expression is None:
                slope = np.sign(np.diff(self.values(np.linspace(*x_range, 721))))
                many_waves = np.ptp(x_range) >= 15 and np.sum(slope[1:] * slope[:-1] < 0) > 4
            else:
                x = np.linspace(*x_range, 201)
                many_waves = any(np.ptp(angle(x)) >= 14 for angle in angles(self.expression))
        waves = (
            "sin, cos and tan take radians, so this interval holds several whole waves. "
            "If x is in degrees, write sin(x°) or sin(radians(x)), or give x_range in radians."
        )
        return (*self.doubts, waves) if many_waves else self.doubts


def read(f: object) -> Formula:
    """Return the Formula for text, a SymPy expression in one symbol, or a callable."""
    if isinstance(f, str):
        expression = parse(f)
        name = " ".join(in_x(f).split())
        return Formula(name, evaluator(expression), expression, doubts(f))
    if isinstance(f, sp.Lambda | sp.FunctionClass) and 1 in f.nargs:
        f = f(X)
    if isinstance(f, sp.Poly):
        f = f.as_expr()
    if isinstance(f, sp.Expr):
        unknown = f.free_symbols | f.atoms(sp.core.function.AppliedUndef)
        if len(unknown) > 1:
            names = ", ".join(sorted(map(str, unknown)))
            raise InputError(f"f has several unknown names ({names}). Give all but one a value.")
        expression = f.xreplace(dict.fromkeys(f.free_symbols, X)).doit(deep=f.has(sp.Derivative))
        return Formula(str(expression), evaluator(expression), expression)
    if callable(f):
        name = getattr(f, "__name__", "")
        return Formula(f"{name if name.isidentifier() else 'f'}(x)", _for_arrays(f))
    raise InputError(
        f'f must be text such as "log(x)", a SymPy expression or a function, not {f!r:.60}.'
    )


def _for_arrays(f: Callable[..., Floats]) -> Curve:
    """Return a version of `f` for arrays, even if it takes only one number at a time."""

    def one(x: float) -> complex:
        try:
            result = f(x)
        except (ArithmeticError, ValueError):
            return np.nan
        except Exception as error:
            raise InputError(
                f"Calling f({x:g}) failed with {error!r}. f must take one number and return one."
            ) from error
        if np.size(result) != 1 or np.asarray(result).dtype.kind in "US" or result is None:
            raise InputError(f"f({x:g}) returned {result!r:.60}. It must return one number.")
        return complex(np.asarray(result).item())

    def values(x: Array) -> Array:
        flat = np.array(x, dtype=float).ravel()
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                result = np.asarray(f(flat.copy()))
            except Exception:  # `one` says what is wrong, if the array was not the trouble
                result = None
            if result is None or result.shape != flat.shape or result.dtype.kind not in "iufc":
                result = np.array([one(value) for value in flat.tolist()])
        return real(result, flat.shape).reshape(np.shape(x))

    return values
