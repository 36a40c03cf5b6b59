"""Where, in the null space of the exact solver's rows, the directions of u, v and w agree.

A plane in that space is z = t·z1 + z2. On it u, v and w are each linear in t, so their agreement
is a polynomial in t. Is a number zero, or a root double? Each such question is settled against
`blur`, whose columns are the changes that rounding in the rows could make to z.
"""

import math
from collections.abc import Callable

import numpy as np

from fourbar._checks import Array
from fourbar.synthesis.equation import Endless, NoLinkage

_NOT_REAL = "There is no real solution: no four-bar meets all of these conditions."
_LOST = (  # what it means for u, v or w to be zero
    "There is no real solution: the equations ask for a crank of infinite length.",
    "There is no real solution: the equations ask for a rocker of infinite length.",
    "There is no real solution: the equations ask for a crank and a rocker of zero length.",
)
_TRIALS = np.exp(1j * np.pi * np.arange(7) / 7)


def candidates(rows: Array, basis: Array, accuracy: float) -> list[Array]:
    """Return each z, made of the columns of `basis`, that is a linkage; else raise NoLinkage."""
    _, sizes, directions = np.linalg.svd(rows @ basis)
    rank = int(np.sum(sizes > 2 * accuracy))
    directions = directions @ basis.T
    # An error ε in the rows moves z along each other singular direction by ε over its size.
    null, loose = directions[rank:], directions[:rank].T * (accuracy / sizes[:rank])
    blur = _factors(np.hstack([loose, 4e-16 * np.eye(len(basis))]))
    # If u, v or w is zero all over the null space, then no z in it is a linkage.
    parts = np.linalg.norm(_factors(null.T), axis=1)
    for at in np.flatnonzero(parts <= np.linalg.norm(blur, axis=1)):
        raise NoLinkage(_LOST[at])
    # With both start angles fixed the directions agree already, and z is a single line.
    both_fixed = basis.shape[1] == len(rows) + 1
    if rank == len(rows):
        return [null[0]] if both_fixed else _on_plane(null, blur)
    if both_fixed:
        raise Endless()
    # There is room to spare. One linkage on a plane cut at random means a whole curve of them.
    for mixture in np.random.default_rng(0).normal(size=(12, len(null), 2)):
        try:
            _on_plane(np.linalg.qr(mixture)[0].T @ null, blur)
        except Endless:
            pass
        except NoLinkage:
            continue
        raise Endless()
    raise NoLinkage(_NOT_REAL)


def _factors(z: Array) -> np.ndarray:
    """Return u, conj(v) and conj(w), a row each, for z's that are given as columns."""
    return np.asarray(z[0:6:2] + np.array([[1j], [-1j], [-1j]]) * z[1:6:2])


def _on_plane(plane: Array, blur: np.ndarray) -> list[Array]:
    """Return the linkages among the mixtures s·z1 + t·z2. A mixture is written as s + it."""
    a, b = _factors(plane.T).T
    # A factor with parallel a and b keeps one direction and passes through zero, where a link has
    # no length or no end. That root is false, and is divided out by holding the factor still.
    wobble = sum(np.linalg.norm((blur * c.conj()[:, None]).imag, axis=1) for c in (a, b))
    still = abs((a * b.conj()).imag) <= wobble
    held = np.asarray(np.where(abs(a) > abs(b), a, b))

    def factors(at: complex | np.ndarray) -> np.ndarray:
        return np.where(still, held, a * at.real + b * at.imag)

    def clearance(at: complex) -> float:
        """Return how far the directions are from agreeing, over how far rounding could put them."""
        values = factors(at / abs(at))
        # The angle of a product is the sum of its factors', and d(angle of c) = Im(dc / c).
        doubt = (blur / values[:, None]).imag.sum(axis=0)
        return abs(math.sin(np.angle(values.prod()))) / math.sqrt(doubt @ doubt)

    # Put t = ∞ where the polynomial is furthest from zero, so that no root can hide there.
    far = _TRIALS[abs(factors(_TRIALS[:, None]).prod(axis=1).imag).argmax()]
    if clearance(far) <= 1:
        raise Endless()
    # Along t·far + near each factor is linear in t, and the polynomial is Im of their product.
    near, polynomial = 1j * far, np.array([held[still].prod()])
    for one, other in zip(a[~still], b[~still], strict=True):
        line = [one * far.real + other * far.imag, one * near.real + other * near.imag]
        polynomial = np.convolve(polynomial, line)
    zeros = _real_roots(polynomial.imag, lambda t: clearance(t * far + near) <= 1)
    mixtures, reason = [(t * far + near) / math.hypot(t, 1) for t in zeros], _NOT_REAL
    for at in np.flatnonzero(still):  # the false root may have been a double one
        false = complex((b[at] / held[at]).real, -(a[at] / held[at]).real)
        if mixtures and clearance(false := false / abs(false)) <= 4:
            mixtures.remove(min(mixtures, key=lambda mixture: abs((mixture / false).imag)))
            reason = _LOST[at]
    if not mixtures:
        raise NoLinkage(reason)
    return [mixture.real * plane[0] + mixture.imag * plane[1] for mixture in mixtures]


def _real_roots(polynomial: Array, vanishes: Callable[[float], bool]) -> list[float]:
    """Return each real root once. Rounding splits a double root, into a real or a complex pair."""
    groups: list[list[float]] = []
    # Two roots are one if the polynomial cannot be told from zero halfway between them.
    for root in sorted(np.roots(polynomial).tolist(), key=lambda root: root.real):
        if root.imag and not vanishes(root.real):
            continue
        if groups and vanishes((groups[-1][-1] + root.real) / 2):
            groups[-1].append(root.real)
        else:
            groups.append([root.real])
    return [sum(group) / len(group) for group in groups]
