"""Freudenstein's equation, and the way from its coefficients back to a linkage.

    K1 cos φ − K2 cos θ + K3 = cos(φ − θ)

is linear in K1 = a1/a2, K2 = a1/a4 and K3 = (a1² + a2² − a3² + a4²) / (2 a2 a4), so each
wanted pair of angles is one row of a linear system.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array
from fourbar.design import Design, side, task_of
from fourbar.errors import InputError
from fourbar.linkage import Lengths, Linkage, bearing
from fourbar.solutions import Solutions
from fourbar.task import Task

_SINGULAR = 1e-13  # smallest over largest singular value, below which rounding decides K
_LONGEST = 1e7  # a link this many times longer than another is one of infinite length
_IN_LINE = ((1, 1), (1, -1), (-1, 1), (-1, -1))
ENDLESS_FAMILY = (
    "The system is singular: its equations repeat each other, so infinitely many "
    "linkages fit (any parallelogram copies an angle, for one)."
)


class NoLinkage(Exception):
    """The equations are in order, but no four-bar satisfies them. The message says why."""

    def explained(self, advice: str) -> Solutions:
        """Return the empty result that says so, and then what to try."""
        return Solutions(reason=f"{self} {advice}", endless=isinstance(self, Endless))


class Endless(NoLinkage):
    """Not none, but too many to list."""

    def __init__(self, message: str = ENDLESS_FAMILY) -> None:
        super().__init__(message)


def system(input_angles: ArrayLike, output_angles: ArrayLike) -> tuple[Array, Array]:
    """Return the matrix and right side that K must satisfy, with a row for each pair of angles."""
    theta, phi = np.radians(input_angles), np.radians(output_angles)
    right = np.cos(phi - theta)
    matrix = np.ones((*right.shape, 3))
    matrix[..., 0], matrix[..., 1] = np.cos(phi), -np.cos(theta)
    return matrix, right


def positions_at(task: Task, x: Array) -> tuple[tuple[float, float], ...]:
    """Return the wanted (input turn, output turn) at each x, in degrees."""
    return tuple(zip(task.input_turn(x).tolist(), task.output_turn(x).tolist(), strict=True))


def solve(matrix: Array, right: Array) -> Array:
    """Return K: exactly for three rows, and by least squares for more."""
    k, _, rank, sizes = np.linalg.lstsq(matrix, right, rcond=_SINGULAR)
    if rank < 3:
        if abs(matrix @ k - right).max() < 1e-9:
            raise Endless()
        raise NoLinkage("The system is singular: its equations contradict each other.")
    # K is in doubt by the condition number times the rounding. A K that is lost in that doubt is
    # zero, so that its link is reported as infinite, and not as merely very long.
    rounding = 1e-15 * float(sizes[0] / sizes[-1])
    values = [value if abs(value) > rounding else 0.0 for value in k.tolist()]
    if folds := folded_positions(values):
        return _folded(matrix, right, np.array(values), folds)
    return np.array(values)


def folded_positions(k: Iterable[float]) -> list[tuple[int, int]]:
    """Return (cos θ, cos φ) of each position with all four links in line that K nearly allows."""
    k1, k2, k3 = k
    # With all links in line, cos θ = a and cos φ = b are ±1, and cos(φ − θ) = a·b.
    near = 1e-6 * min(abs(k1), abs(k2), 1)
    return [(a, b) for a, b in _IN_LINE if abs(k1 * b - k2 * a + k3 - a * b) < near]


def _folded(matrix: Array, right: Array, k: Array, folds: list[tuple[int, int]]) -> Array:
    """Return the change-point linkage next to K if it fits just as well, and otherwise K.

    Rounding must not decide whether a linkage passes through its change point or turns back.
    """
    # Each fold is one more equation in K, weighted to hold more tightly than the others.
    rows = 100.0 * np.array([[b, -a, 1, a * b] for a, b in folds])
    both = np.vstack([np.column_stack([matrix, right]), rows])
    folded = k + np.linalg.lstsq(both[:, :3], both[:, 3] - both[:, :3] @ k)[0]
    return folded if abs(matrix @ (folded - k)).max() < 1e-14 * (1 + abs(k).max()) else k


def design_from(
    k: Iterable[float],
    input_start: float,
    output_start: float,
    positions: Iterable[tuple[float, float]],
    ground: float = 1.0,
    **details: Any,
) -> Design:
    """Return the design with coefficients K, on the branch that most of `positions` are on.

    `positions` are (input turn, output turn) from the start angles, and `details` are further
    fields of Design. A negative length becomes the same link, half a turn round.
    """
    k1, k2, k3 = map(float, k)
    for link, value in (("crank", k1), ("rocker", k2)):
        if not 1 / _LONGEST < abs(value) < _LONGEST:
            length = "infinite" if abs(value) < 1 else "zero"
            raise NoLinkage(f"The equations ask for a {link} of {length} length.")
    # With a ground of 1: a2 = 1/K1, a4 = 1/K2, and a3² = 1 + a2² + a4² − 2 a2 a4 K3.
    crank, rocker = 1 / k1, 1 / k2
    coupler_squared = 1 + crank**2 + rocker**2 - 2 * crank * rocker * k3
    if coupler_squared <= 1e-14 * (1 + crank**2 + rocker**2):
        raise NoLinkage("The equations ask for a coupler of zero or imaginary length.")
    coupler = math.sqrt(coupler_squared)
    lengths = Lengths(ground, ground * abs(crank), ground * coupler, ground * abs(rocker))
    theta = bearing(input_start + 180 * (crank < 0))
    phi = bearing(output_start + 180 * (rocker < 0))
    turns = tuple(positions)
    # The equation holds on both branches, so it is the positions that choose one.
    votes = [side(lengths, theta + p, phi + q) for p, q in turns]
    try:
        linkage = Linkage(*lengths, _majority(votes))
    except InputError:
        raise NoLinkage("The equations give links that cannot be joined and move.") from None
    flipped = crank < 0, rocker < 0
    design = Design(linkage, theta, phi, positions=turns, flipped=flipped, **details)
    if linkage.change_points:  # a position beyond one votes for the opposite branch at the start
        swaps = design.branch_at([theta + p for p, _ in turns]) * linkage.branch
        design = replace(design, linkage=Linkage(*lengths, _majority((votes * swaps).tolist())))
    return design


def on_slope(design: Design, x: float) -> Design:
    """Return the design on the branch that leaves its change point at x with the wanted slope."""
    if any(point != x for point in design.points):
        return design  # the other points have chosen the branch
    low, high = task_of(design).x_range
    # The branches cross at x with different slopes, so a short way inwards tells them apart.
    near = x + 1e-3 * (high - low) * (1 if x - low < high - x else -1)
    other = replace(design, linkage=Linkage(*design.linkage.lengths, -design.linkage.branch))
    return min(design, other, key=lambda each: abs(each.error(near)))


def _majority(votes: list[int]) -> int:
    """Return the branch with most votes. The first position that has one breaks a tie."""
    return 1 if (sum(votes) or next((vote for vote in votes if vote), 1)) > 0 else -1


def fit(
    input_start: float, output_start: float, p: Array, q: Array, advice: str, **details: Any
) -> Solutions:
    """Return the one design that fits turns p and q from known start angles, or the reason."""
    positions = list(zip(p.tolist(), q.tolist(), strict=True))
    details["given_starts"] = input_start, output_start
    try:
        quick = _by_elimination(input_start, output_start, positions)
        k = quick or solve(*system(input_start + p, output_start + q))
        return Solutions([design_from(k, input_start, output_start, positions, **details)])
    except NoLinkage as why:
        return why.explained(advice)


def _by_elimination(
    input_start: float, output_start: float, positions: list[tuple[float, float]]
) -> tuple[float, float, float] | None:
    """Return K for three ordinary positions, as in Freudenstein's Table 1, and None for any others.

    It is here for speed: with only three rows, NumPy's overhead is a third of a whole synthesis.
    """
    if len(positions) != 3:
        return None
    angles = [(math.radians(input_start + p), math.radians(output_start + q)) for p, q in positions]
    # Each row reads a·K1 + b·K2 + K3 = c. Take the first from the others, and K3 drops out.
    (a, b, c), *others = [(math.cos(phi), -math.cos(th), math.cos(phi - th)) for th, phi in angles]
    (a2, b2, c2), (a3, b3, c3) = [(row[0] - a, row[1] - b, row[2] - c) for row in others]
    if abs(determinant := a2 * b3 - a3 * b2) < 1e-4:
        return None
    k1, k2 = (c2 * b3 - c3 * b2) / determinant, (a2 * c3 - a3 * c2) / determinant
    k = k1, k2, c - a * k1 - b * k2
    # Near an endless link or a change point, as near a singular system, `solve` has to decide.
    return None if min(map(abs, k)) < 1e-6 or folded_positions(k) else k
