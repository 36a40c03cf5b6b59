"""Where, in the null space of the exact solver's rows, the directions of u, v and w agree.

A plane in that space is z = t·z1 + z2. On it u, v and w are each linear in t, so their agreement
is a polynomial in t. Every doubt is settled against `noise`, the error that rounding leaves in z.
"""

import cmath
import math

import numpy as np

from fourbar.errors import Array
from fourbar.synthesis.equation import NoLinkage

_ENDLESS = (
    "The system is singular: its equations repeat each other, so an endless family of linkages "
    "fits (any parallelogram copies an angle, for one)."
)
_NOT_REAL = "There is no real solution: no four-bar meets all of these conditions."
_LOST = (  # what it means for u, v or w to be zero
    "The equations ask for a crank of endless length.",
    "The equations ask for a rocker of endless length.",
    "The equations ask for a crank and a rocker of zero length.",
)
_TRIALS = np.exp(1j * np.pi * np.arange(7) / 7)


class _Endless(NoLinkage):
    """Not none, but too many to list."""


def candidates(rows: Array, basis: Array, accuracy: float) -> list[Array]:
    """Return each z, made of the columns of `basis`, that is a linkage; else raise NoLinkage."""
    _, sizes, directions = np.linalg.svd(rows @ basis)
    rank = int(np.sum(sizes > 2 * accuracy))
    null = directions[rank:] @ basis.T
    noise = min(accuracy / sizes[max(rank - 1, 0)], 1e-5)
    for at, reason in enumerate(_LOST):
        if abs(null[:, 2 * at : 2 * at + 2]).max() <= noise:
            raise NoLinkage(reason)
    both_fixed = basis.shape[1] == len(rows) + 1
    if rank == len(rows):
        return [null[0]] if both_fixed else _on_plane(null, noise)
    if both_fixed:
        raise _Endless(_ENDLESS)
    # There is room to spare. One linkage on a plane cut at random means a whole curve of them.
    for mixture in np.random.default_rng(0).normal(size=(12, len(null), 2)):
        try:
            _on_plane(np.linalg.qr(mixture)[0].T @ null, noise)
        except _Endless:
            raise
        except NoLinkage:
            continue
        raise _Endless(_ENDLESS)
    raise NoLinkage(_NOT_REAL)


def _on_plane(plane: Array, noise: float) -> list[Array]:
    """Return the linkages among the mixtures of two orthonormal vectors."""
    u, v, w = (plane[:, 0:6:2] + 1j * plane[:, 1:6:2]).T.tolist()
    factors, constant, doubt, lost = [], 1 + 0j, 0.0, []
    for at, (a, b) in enumerate([u, np.conj(v).tolist(), np.conj(w).tolist()]):
        size = math.hypot(abs(a), abs(b))
        if size <= noise:
            raise NoLinkage(_LOST[at])
        if abs((a * b.conjugate()).imag) > noise * size:
            factors.append((a, b))
        else:  # It keeps one direction and passes through zero: divide that false root out.
            constant *= cmath.rect(1, cmath.phase(max(a, b, key=abs)))
            doubt += noise / size
            lost.append(at)
    found, reason = [], _LOST[lost[0]] if len(lost) == 3 else _NOT_REAL
    for mixture in _real_zeros(np.reshape(factors, (-1, 2)), constant, noise, doubt):
        z = mixture @ plane
        parts = np.hypot(z[0:6:2], z[1:6:2])
        if parts.min() > 4 * noise:
            found.append(z)
        else:
            reason = _LOST[int(parts.argmin())]
    if not found:
        raise NoLinkage(reason if reason == _NOT_REAL else f"There is no real solution. {reason}")
    return found


def _real_zeros(factors: np.ndarray, constant: complex, noise: float, doubt: float) -> list[Array]:
    """Return each unit (s, t) with Im(constant · ∏(a·s + b·t)) = 0; a double root comes once.

    Each (a, b) of `factors` is known to within `noise`, and the constant to within `doubt`.
    """
    pairs = factors.tolist()

    def clearance(at: complex) -> float:
        """Return the polynomial's size at (s, t) = (Re, Im), over what rounding could make it."""
        values = [a * at.real + b * at.imag for a, b in pairs]
        product = constant * math.prod(values)
        blur = doubt + sum(noise * abs(at) / max(abs(value), 1e-300) for value in values)
        return float(abs(product.imag) / max(blur * abs(product), 1e-300))

    # Put t = ∞ where the polynomial is furthest from zero, so that no root can hide there.
    far = max(_TRIALS.tolist(), key=clearance)
    if clearance(far) <= 1:
        raise _Endless(_ENDLESS)
    near = 1j * far
    polynomial = np.array([constant])
    for a, b in pairs:
        line = [a * far.real + b * far.imag, a * near.real + b * near.imag]
        polynomial = np.convolve(polynomial, line)
    groups: list[list[float]] = []
    for root in sorted(np.roots(polynomial.imag).tolist(), key=lambda root: root.real):
        t = root.real
        if root.imag and clearance(t * far + near) > 1:
            continue
        if groups and clearance((groups[-1][-1] + t) / 2 * far + near) <= 1:
            groups[-1].append(t)
        else:
            groups.append([t])
    zeros = [sum(group) / len(group) * far + near for group in groups]
    return [np.array([zero.real, zero.imag]) / abs(zero) for zero in zeros]
