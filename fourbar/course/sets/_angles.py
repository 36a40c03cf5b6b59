"""Start angles, which come as the roots of a polynomial in their tangent."""

from itertools import combinations

import numpy as np

from fourbar._checks import Array, Floats

CLOSE = 0.21  # degrees between the two nearest roots that a trial has


def tidy(angles: Array) -> Array:
    """Return angles in rising order, from 0° to 180°, if all are finite."""
    return np.sort(np.mod(angles, 180)) if np.isfinite(angles).all() else angles


def of_tangents(tangents: Floats) -> Array:
    """Return the angles, from −90° to 90°, of the real parts of some roots."""
    return np.degrees(np.arctan(tangents.real))


def real_roots(coefficients: Array) -> Array:
    """Return a polynomial's real roots, in rising order. The highest power comes first."""
    roots = np.roots(coefficients)
    return np.sort(roots[np.isreal(roots)].real)


def slid_to(q: Array, root: float, place: float) -> Array:
    """Return the rocker's turns, all changed alike so as to move a root to a given place."""
    return (q + round((root - place + 90) % 180 - 90, 3)).round(5)


def between_samples(q: Array, roots: Array) -> Array:
    """Return turns whose two close roots lie between whole degrees and the next quarter."""
    first = min(roots, key=lambda root: np.sort((roots - root) % 180)[1])
    return slid_to(q, first, round(first) + 0.02)


def spacing(tangents: Floats) -> float:
    """Return about how many degrees apart the two nearest roots are; negative if complex."""
    with np.errstate(all="ignore"):
        angles = np.arctan(np.asarray(tangents, dtype=complex))
        squares = [(np.sin(one - other) ** 2).real for one, other in combinations(angles, 2)]
    least = min(squares, default=0)
    return float(np.degrees(np.sign(least) * np.sqrt(abs(least))))
