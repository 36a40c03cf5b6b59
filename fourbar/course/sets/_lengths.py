"""Signed lengths from K, and the ways in which that last step goes wrong."""

from collections.abc import Callable
from functools import partial

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course import hints
from fourbar.course.answers import Mistakes
from fourbar.working import Working
from fourbar.working.lengths import lengths_from_k


def signed_lengths(k: Floats, ground: float = 1) -> Array:
    """Return ground, crank, coupler and rocker."""
    crank, rocker = ground / k[0], ground / k[1]
    # K3 = (a1² + a2² − a3² + a4²) / (2 a2 a4), solved for a3.
    coupler = np.sqrt(ground**2 + crank**2 + rocker**2 - 2 * crank * rocker * k[2])
    return np.array([ground, crank, coupler, rocker])


def buildable(matrix: Array, right: Array, crank: int, rocker: int, least: float = 0.02) -> bool:
    """Return whether three equations firmly fix a linkage whose arms have these signs."""
    if abs(np.linalg.det(matrix)) < least:
        return False
    k = np.linalg.solve(matrix, right)
    if not (0.1 < crank * k[0] < 10 and 0.1 < rocker * k[1] < 10):
        return False
    with np.errstate(invalid="ignore"):
        return bool(signed_lengths(k)[2] > 0.1)


def lengths_from_list(working: Working) -> Working:
    """Add the signed lengths to a working that has a1, and the Ks as `solution`."""
    for n in (1, 2, 3):
        working.step(f"K{n}", f"solution[{n}]", f"It is number {n} of the solution.")
    return lengths_from_k(working)


#: The question's own words for slips in `lengths_from_list`.
LENGTH_SLIPS: Mistakes = {
    hints.SWAPPED: {"a2": "a1 / K2", "a4": "a1 / K1"},
    hints.SIGN_DROPPED: [
        {"answer": "[a1, abs(a2), a3, abs(a4)]"},
        {"a2": "abs(a1 / K1)", "a4": "abs(a1 / K2)"},
    ],
    hints.K2_SIGN: {"K2": "-solution[2]"},
    "The arms are right, but not the coupler. Its formula needs their lengths with signs.": (
        {"a3": "sqrt(a1**2 + a2**2 + a4**2 - 2 * abs(a2) * abs(a4) * K3)"}
    ),
}


def _unsigned(numbers: Array, which: list[int]) -> Array:
    numbers[which] = abs(numbers[which])
    return numbers


def length_slips(coefficients: Callable[..., Array]) -> Mistakes:
    """Return the mistakes of someone who finds K as `coefficients` does, or nearly so."""

    def lengths(*arguments: Floats, signs: Floats = 1) -> Array:
        return signed_lengths(coefficients(*arguments) * signs)

    def unsigned_k(which: list[int], *arguments: Floats) -> Array:
        return signed_lengths(_unsigned(coefficients(*arguments), which))

    return {
        hints.SWAPPED: lambda *a: lengths(*a)[[0, 3, 2, 1]],
        hints.SIGN_DROPPED: [
            *(lambda *a, arms=arms: _unsigned(lengths(*a), arms) for arms in ([1], [3], [1, 3])),
            *(partial(unsigned_k, which) for which in ([0], [1], [0, 1])),
        ],
        hints.K2_SIGN: partial(lengths, signs=[1, -1, 1]),
        "The arms are right, but not the coupler. Look at the sign of its term in K3.": (
            partial(lengths, signs=[1, 1, -1])
        ),
        "The arms are right, but not the coupler. Its formula needs their lengths with signs.": (
            lambda *a: np.sign(lengths(*a)) * unsigned_k([0, 1], *a)
        ),
    }
