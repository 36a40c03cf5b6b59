"""The checks on input that every module shares."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fourbar.errors import InputError

Array = NDArray[np.floating[Any]]
#: A number where a number was given, and an array where an array was. A type checker cannot follow
#: that through arithmetic, so this name is for the reader. Where it is always one, say which.
Floats: TypeAlias = Any


def number(value: Any, name: str) -> float:
    """Return `value` as a finite float, or say what is wrong with the argument called `name`."""
    if type(value) is float and math.isfinite(value):  # as nearly all are
        return value
    try:
        if isinstance(value, (str, bytes, bool, complex)):
            raise TypeError
        result = float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a number, but it is {value!r:.60}.") from None
    if not math.isfinite(result):
        raise InputError(f"{name} must be a finite number, but it is {result}.")
    return result


def positive(value: object, name: str) -> float:
    """Return `value` as a finite float above zero."""
    result = number(value, name)
    if result <= 0:
        raise InputError(f"{name} must be greater than zero, but it is {result:g}.")
    return result


def whole(value: object, name: str, least: int = 1, most: int = 100_000) -> int:
    """Return `value` as a count from `least` to `most`."""
    result = number(value, name)
    if not result.is_integer() or not least <= result <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most}, not {result:g}.")
    return int(result)


def array(values: object, name: str) -> Array:
    """Return a number, or an array of any shape, as finite floats."""
    try:
        given = np.asarray(values)
        if given.dtype.kind not in "iufO" or values is None:
            raise TypeError
        result = given.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must hold numbers only, but it is {values!r:.60}.") from None
    if not np.isfinite(result).all():
        raise InputError(f"{name} holds NaN or infinity. Give finite numbers only.")
    return result


def numbers(values: object, name: str) -> Array:
    """Return a flat list of finite numbers as an array."""
    result = array(values, name)
    if result.ndim != 1:
        raise InputError(f"{name} must be a flat list of numbers, but it is {values!r:.60}.")
    return result


def paired(inputs: object, outputs: object, kind: str) -> tuple[Array, Array]:
    """Return the crank's and the rocker's list, of equal length. `kind` is "angles" or "turns"."""
    crank, rocker = numbers(inputs, f"input_{kind}"), numbers(outputs, f"output_{kind}")
    if len(crank) != len(rocker):
        raise InputError(
            f"There are {len(crank)} input {kind} but {len(rocker)} output {kind}. "
            "Give them in pairs."
        )
    return crank, rocker
