"""Signed lengths from K, and the ways in which that last step goes wrong."""

import numpy as np

from fourbar._checks import Array
from fourbar.course import hints
from fourbar.course.answers import Mistakes
from fourbar.working import Working
from fourbar.working.lengths import lengths_from_k


def buildable(matrix: Array, right: Array, crank: int, rocker: int, least: float = 0.02) -> bool:
    """Return whether three equations firmly fix a linkage whose arms have these signs."""
    if abs(np.linalg.det(matrix)) < least:
        return False
    k = np.linalg.solve(matrix, right)
    if not (0.1 < crank * k[0] < 10 and 0.1 < rocker * k[1] < 10):
        return False
    return bool(lengths_from_k(Working(a1=1, K1=k[0], K2=k[1], K3=k[2]))["a3"] > 0.1)


def ks_from_list(working: Working) -> Working:
    """Add K1, K2 and K3 to a working that has them as `solution`."""
    for n in (1, 2, 3):
        working.step(f"K{n}", f"solution[{n}]", f"It is number {n} of the solution.")
    return working


def lengths_from_list(working: Working) -> Working:
    """Add the signed lengths to a working that has a1, and the Ks as `solution`."""
    return lengths_from_k(ks_from_list(working))


UPSIDE_DOWN = "K1 is the ground divided by the crank, and not the other way up."
UNIT_GROUND = "Those lengths are for a ground of 1. The workshop needs millimetres."
#: A slip in the first two columns, for a working that has `ks_from_list`.
ANGLES_SWAPPED: Mistakes = {
    "θ and φ seem to have changed places. K1 multiplies cos φ, and K2 multiplies −cos θ.": (
        {"K1": "-solution[2]", "K2": "-solution[1]"}
    ),
}
#: The question's own words for slips in `lengths_from_list`.
LENGTH_SLIPS: Mistakes = {
    hints.SWAPPED: {"a2": "a1 / K2", "a4": "a1 / K1"},
    UPSIDE_DOWN: {"a2": "K1 / a1", "a4": "K2 / a1"},
    hints.SIGN_DROPPED: [
        {"answer": "[a1, abs(a2), a3, abs(a4)]"},
        {"answer": "[a1, abs(a2), a3, a4]"},
        {"answer": "[a1, a2, a3, abs(a4)]"},
        {"a2": "abs(a1 / K1)", "a4": "abs(a1 / K2)"},
        {"a2": "abs(a1 / K1)"},
        {"a4": "abs(a1 / K2)"},
    ],
    hints.K2_SIGN: {"K2": "-solution[2]"},
    "The arms are right, but not the coupler. Its formula needs their lengths with signs.": (
        {"a3": "sqrt(a1**2 + a2**2 + a4**2 - 2 * abs(a2) * abs(a4) * K3)"}
    ),
}
