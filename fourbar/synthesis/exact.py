"""One solver for every exact method: all real solutions, with no first guess.

Write θ = θ0 + p and φ = φ0 + q, and let u = K1·e^{iφ0}, v = K2·e^{iθ0}, w = e^{i(φ0 − θ0)}.
Freudenstein's equation becomes

    Re(u·e^{iq}) − Re(v·e^{ip}) − Re(w·e^{i(q − p)}) + K3 = 0,

which is linear in the seven real unknowns z = (Re u, Im u, Re v, Im v, Re w, Im w, K3).
Each condition is one row of a matrix, and z lies in its null space. There, z is a linkage
wherever the three directions agree, Im(u·conj(v)·conj(w)) = 0: a cubic with both start angles
free, and a quadratic with one.
"""

import cmath
import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array, Floats
from fourbar.errors import InputError
from fourbar.solutions import Solutions
from fourbar.synthesis._null_space import candidates
from fourbar.synthesis._optimise.model import freedom, upright
from fourbar.synthesis.equation import NoLinkage, design_from, folded_positions
from fourbar.synthesis.starts import Starts

ROUNDING = 1e-15  # the error in a row of sines and cosines, as a part of its size


class Root(NamedTuple):
    """One solution: (K1, K2, K3), the start angles in degrees, and L (0 if it was not sought)."""

    k: tuple[float, float, float]
    input_start: float
    output_start: float
    level: float = 0.0


def wave_rows(rocker: Floats, crank: Floats, between: Floats, constant: Floats) -> Array:
    """Return rows from e^{iq}, e^{ip}, e^{i(q − p)} and 1, or from like derivatives of all four."""
    columns = [rocker.real, -rocker.imag, -crank.real, crank.imag, -between.real, between.imag]
    return np.array([*columns, constant]).T


def position_rows(input_turns: ArrayLike, output_turns: ArrayLike) -> Array:
    """Return a row of seven for each pair of turns p and q from the start angles, in degrees."""
    p, q = np.radians(input_turns), np.radians(output_turns)
    return wave_rows(np.exp(1j * q), np.exp(1j * p), np.exp(1j * (q - p)), np.ones_like(p))


def unknowns_of(k: Iterable[float], input_start: float, output_start: float) -> Array:
    """Return the z of a linkage: a row times z is the residual of that row's equation."""
    k1, k2, k3 = k
    u, v = k1 * _direction(output_start), k2 * _direction(input_start)
    return np.array([u, v, _direction(output_start - input_start), k3]).view(float)[:7]


def roots(
    rows: Array, starts: Starts, signs: Floats = None, accuracy: Floats = ROUNDING
) -> list[Root]:
    """Return every real solution once, or raise NoLinkage with the reason that there is none.

    There must be `starts.unknowns` rows, and each is made zero. With `signs`, such as
    (1, -1, 1, -1), there must be one row more, and the residual (left side minus right) of row j
    is made signs[j]·L for an unknown L. `accuracy` is the rows' relative error: one
    number, or one for each.

    A fixed angle comes back as given, so its link may be negative. Links with free angles are
    positive; with only the offset fixed, the rocker is.
    """
    starts = starts.completed()
    needed = starts.unknowns + (signs is not None)
    if len(rows) != needed:
        raise InputError(f"These start angles leave room for {needed} rows, not {len(rows)}.")
    if signs is not None:  # L is an eighth unknown: row·z − sign·L = 0
        rows = np.column_stack([rows, -np.asarray(signs, dtype=float)])
    rows = rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-300)
    least = float(np.min(accuracy))
    rows *= np.reshape(least / np.asarray(accuracy), (-1, 1))  # so that all are in equal doubt
    basis = _basis(starts, rows.shape[1])
    found = [_read(z, starts) for z in candidates(rows, basis, least)]
    # A root of the polynomial has fewer good digits than the rows, so polish it on them.
    refined = [_refined(root, rows, starts, least) for root in found]
    if kept := [root for root, miss in refined if miss <= 1e4 * least]:
        return kept
    raise NoLinkage("The system is so nearly singular that rounding hides any solution.")


def solutions(
    rows: Array,
    starts: Starts,
    positions: Iterable[tuple[float, float]],
    advice: str,
    signs: Floats = None,
    accuracy: Floats = ROUNDING,
    **details: Any,
) -> Solutions:
    """Return `roots` as ranked designs, or the reason that there is none, followed by `advice`.

    `positions` and `details` are as for `design_from`. `fixed` is filled in from `starts`.
    """
    turns, designs, reason = tuple(positions), [], ""
    details = {"fixed": starts.fixed} | details
    if starts.input_start is not None and starts.output_start is not None:
        details["given_starts"] = starts[:2]
    try:
        found = roots(rows, starts, signs, accuracy)
    except NoLinkage as why:
        return why.explained(advice)
    for root in found:
        try:
            designs.append(design_from(*root[:3], turns, **details))
        except NoLinkage as why:
            reason = str(why)
    return Solutions(designs, f"{reason} {advice}")


def _basis(starts: Starts, size: int) -> Array:
    """Return the directions in which z may move: a fixed angle holds u, v or w to one line."""
    basis, keep = np.eye(size), list(range(size))
    for at, angle in ((0, starts.output_start), (2, starts.input_start), (4, starts.start_offset)):
        if angle is not None:
            basis[at : at + 2, at] = math.cos(math.radians(angle)), math.sin(math.radians(angle))
            keep.remove(at + 1)
    return basis[:, keep]


def _direction(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def _read(z: Array, starts: Starts) -> Root:
    """Return the coefficients and start angles that z stands for."""
    u, v, w = (complex(z[at], z[at + 1]) for at in (0, 2, 4))
    theta, phi, offset = starts
    # Rounding blurs the direction of the smallest of the three, so take it from the other two.
    options = [(abs(v), theta, v), (abs(u), phi, u), (abs(w), offset, w)]
    angles = [math.degrees(cmath.phase(c)) if given is None else given for _, given, c in options]
    worst = min(range(3), key=lambda n: options[n][0] if options[n][1] is None else math.inf)
    if theta is None or phi is None:
        theta = angles[1] - angles[2] if worst == 0 else angles[0]
        phi = angles[0] + angles[2] if worst == 1 else angles[1]
    # z is known up to a factor, which w settles: it is e^{i(φ0 − θ0)}, of length 1.
    scale = (w / _direction(phi - theta)).real
    k1, k2 = (u / _direction(phi)).real / scale, (v / _direction(theta)).real / scale
    k3, level = float(z[6] / scale), float(z[7] / scale) if len(z) > 7 else 0.0
    k1, k2, k3, theta, phi, level = upright([k1, k2, k3, theta, phi, level], starts.fixed, 180)
    return Root((k1, k2, k3), theta, phi, level)


def _refined(root: Root, rows: Array, starts: Starts, accuracy: float) -> tuple[Root, float]:
    """Return the polished root, a change-point linkage if the rows allow one, and its miss."""
    root, miss = _newton(root, rows, starts, ())
    if folds := folded_positions(root.k):
        folded, folded_miss = _newton(root, rows, starts, folds)
        if folded_miss <= 4 * accuracy + miss:
            return folded, folded_miss
    return root, miss


def _newton(
    root: Root, rows: Array, starts: Starts, folds: Iterable[tuple[int, int]]
) -> tuple[Root, float]:
    """Return the best of a few Newton steps from `root`, and by how much it misses the rows.

    It must also pass through `folds`, the (cos θ, cos φ) of positions with all links in line.
    """
    moves = freedom(starts.fixed).T  # a column for each way that K1, K2, K3, θ0, φ0 and L may go
    if rows.shape[1] > 7:
        moves = np.column_stack([moves, np.eye(6)[5]])
    weight = 100  # a fold is to hold more tightly than any row
    # At a fold the equation reads K1·b − K2·a + K3 = a·b.
    in_line = weight * np.array([[b, -a, 1, 0, 0, 0, a * b] for a, b in folds]).reshape(-1, 7)
    now = np.array([*root.k, *root[1:]])
    best, least = root, math.inf
    for _ in range(5):
        k1, k2, k3, theta, phi, level = now.tolist()
        u, v, w = _direction(phi), _direction(theta), _direction(phi - theta)
        z = np.array([k1 * u, k2 * v, w, complex(k3, level)]).view(float)[: rows.shape[1]]
        residual = np.concatenate([rows @ z, in_line[:, :6] @ now - in_line[:, 6]])
        misses = abs(residual) / math.sqrt(z @ z)
        misses[len(rows) :] /= weight
        if (miss := float(misses.max())) < least:
            best, least = Root((k1, k2, k3), theta, phi, level), miss
        if least < ROUNDING:
            break
        # ∂(u, v, w, K3 + iL) by each of the six in turn. A degree multiplies a direction by iπ/180.
        turn = 1j * math.pi / 180
        slopes = [[u, 0, 0, 0], [0, v, 0, 0], [0, 0, 0, 1], [0, turn * k2 * v, -turn * w, 0]]
        slopes += [[turn * k1 * u, 0, turn * w, 0], [0, 0, 0, 1j]]
        jacobian = np.vstack([rows @ np.array(slopes).view(float).T[: len(z)], in_line[:, :6]])
        # J·step = −residual, by least squares: folds add rows, and at a double root J is singular.
        now -= moves @ np.linalg.lstsq(jacobian @ moves, residual, rcond=1e-13)[0]
    return best, least
