"""Freudenstein's equation for many linkages at once: residual, error, Jacobians and Hessians.

A trial is a row of six numbers: K1, K2, K3, θ0, φ0, and a side of ±1 that picks one of the
equation's two roots for φ. A K passes smoothly through zero where its link would pass through
infinite length, which suits the methods that have no limits. p and q are the wanted turns of crank
and rocker at the samples. A direction is held as the complex number e^(i·angle).
"""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.design import Design
from fourbar.linkage import Linkage
from fourbar.synthesis.equation import design_from
from fourbar.task import Task

THETA, PHI, SIDE = 3, 4, -1
ENDLESS = 1000  # beyond this link ratio, a link is as good as endless, or of no length


class Motion(NamedTuple):
    """Where the linkages are at each sample."""

    errors: Array  #: ε, from −π to π
    crank: np.ndarray  #: e^(iθ)
    rocker: np.ndarray  #: e^(iφ), as generated
    lever: Array  #: −∂δ/∂φ; zero where the links cannot be joined


def turns(task: Task, x: Array) -> tuple[Array, Array]:
    """Return p and q at x."""
    return np.radians(task.input_turn(x)), np.radians(task.output_turn(x))


def directions(trials: Array, p: Array, q: Array) -> tuple[np.ndarray, np.ndarray]:
    """Return e^(iθ) and the wanted e^(iφ). As products, they cost few sines and cosines."""
    theta, phi = np.exp(1j * trials.T[[THETA, PHI], ..., None])
    return theta * np.exp(1j * p), phi * np.exp(1j * q)


def move(trials: Array, p: Array, q: Array) -> Motion:
    """Solve the equation for φ. Links that cannot be joined are laid along the diagonal."""
    k1, k2, k3, _, _, side = trials.T[..., None]
    crank, wanted = directions(trials, p, q)
    # With d = K1 − e^(iθ), the diagonal from A to Q, the equation is Re(e^(iφ)·conj d) = K2 cos θ
    # − K3. That is the rocker's component along d, and Pythagoras gives the one across it.
    diagonal, along = k1 - crank, k2 * crank.real - k3
    across = side * np.sqrt(np.maximum(diagonal.real**2 + diagonal.imag**2 - along**2, 0))
    rocker = diagonal * (along + 1j * across)
    rocker *= 1 / (abs(rocker) + 1e-300)
    return Motion(np.angle(rocker * wanted.conj()), crank, rocker, across)


def _residual_jacobian(trials: Array, crank: np.ndarray, rocker: np.ndarray) -> Array:
    k1, k2 = trials.T[:2, ..., None]
    between = rocker.imag * crank.real - rocker.real * crank.imag  # sin(φ − θ)
    # δ = K1 cos φ − K2 cos θ + K3 − cos(φ − θ), differentiated by each of the five.
    by_theta, by_phi = k2 * crank.imag - between, between - k1 * rocker.imag
    return np.array([rocker.real, -crank.real, np.ones_like(between), by_theta, by_phi])


def residual(trials: Array, p: Array, q: Array) -> tuple[Array, Array]:
    """Return δ and its Jacobian."""
    k1, k2, k3 = trials.T[:3, ..., None]
    crank, rocker = directions(trials, p, q)
    values = k1 * rocker.real - k2 * crank.real + k3 - (rocker * crank.conj()).real
    return values, _residual_jacobian(trials, crank, rocker)


def error_jacobian(trials: Array, motion: Motion) -> Array:
    """Return the Jacobian of ε. δ stays zero at the generated φ, so dφ = dδ / lever."""
    inverse = np.divide(1, motion.lever, out=np.zeros_like(motion.lever), where=motion.lever != 0)
    jacobian = _residual_jacobian(trials, motion.crank, motion.rocker) * inverse
    jacobian[PHI] = -1  # φ0 moves the wanted angle, and not the generated one
    return jacobian


def error(trials: Array, p: Array, q: Array) -> tuple[Array, Array]:
    """Return ε, which is NaN where the links cannot be joined, and its Jacobian."""
    motion = move(trials, p, q)
    return np.where(motion.lever == 0, np.nan, motion.errors), error_jacobian(trials, motion)


def discriminant(trials: Array, p: Array) -> tuple[Array, Array]:
    """Return the lever squared, negative where the links cannot be joined, and its Jacobian."""
    k1, k2, k3, theta = trials.T[:4, ..., None]
    cos, sin = np.cos(theta + p), np.sin(theta + p)
    along = k2 * cos - k3
    # It is |d|² − along², as in `move`.
    jacobian = 2 * np.array([k1 - cos, -along * cos, along, (k1 + k2 * along) * sin, 0 * along])
    return (k1 - cos) ** 2 + sin**2 - along**2, jacobian


def residual_hessian(trials: Array, p: Array, q: Array) -> Array:
    """Return the second derivatives of δ, indexed [candidate, sample, variable, variable]."""
    k1, k2 = trials.T[:2, ..., None]
    crank, rocker = directions(trials, p, q)
    # δ is linear in the Ks, so only the entries with an angle in them are not zero.
    hessian, between = np.zeros((*crank.shape, 5, 5)), (rocker * crank.conj()).real
    hessian[..., 0, PHI] = hessian[..., PHI, 0] = -rocker.imag
    hessian[..., 1, THETA] = hessian[..., THETA, 1] = crank.imag
    hessian[..., THETA, PHI] = hessian[..., PHI, THETA] = -between
    hessian[..., THETA, THETA] = between + k2 * crank.real
    hessian[..., PHI, PHI] = between - k1 * rocker.real
    return hessian


def error_hessian(trials: Array, p: Array, q: Array) -> Array:
    """Return the second derivatives of ε, from differentiating δ = 0 a second time."""
    motion = move(trials, p, q)
    chain = np.tile(np.eye(5), (*motion.errors.shape, 1, 1))  # of (K, θ, generated φ) by the trial
    chain[..., PHI, :] += np.moveaxis(error_jacobian(trials, motion), 0, -1)
    # 0 = Cᵀ·∇²δ·C + (∂δ/∂φ)·∇²ε, where C is that chain and ∂δ/∂φ is −lever.
    hessian = chain.mT @ residual_hessian(trials, p, q + motion.errors) @ chain
    return hessian / motion.lever[..., None, None]


def refitted(trials: Array, values: Array, jacobian: Array) -> Array:
    """Return the trials after a Gauss–Newton step in the Ks alone: for δ, the best fit."""
    columns = np.moveaxis(jacobian[:3], 0, 1)
    normal = columns @ columns.mT
    # The normal equations JᵀJ·step = −Jᵀδ, with a trace of damping to keep a singular one solvable.
    normal += (1e-15 * normal.max(axis=(1, 2), keepdims=True) + 1e-300) * np.eye(3)
    result = trials.copy()
    result[:, :3] -= np.linalg.solve(normal, columns @ values[..., None])[..., 0]
    return result


def sides(trials: Array, p: Array, q: Array) -> Array:
    """Return the side that each wanted position is nearer to."""
    return np.sign(-residual(trials, p, q)[1][PHI])


def nearer_side(trials: Array, p: Array, q: Array) -> Array:
    """Return the side that most of the wanted positions are nearer to."""
    return np.where(sides(trials, p, q).sum(axis=-1) < 0, -1.0, 1.0)


def freedom(fixed: Collection[str]) -> Array:
    """Return a row for each of the three to five ways in which a trial may change."""
    k1, k2, k3, theta, phi, _ = np.eye(6)
    if len(fixed) > 1:
        return np.array([k1, k2, k3])
    if "start_offset" in fixed:
        return np.array([k1, k2, k3, theta + phi])
    angles = {"input_start": theta, "output_start": phi}
    return np.array([k1, k2, k3, *(way for name, way in angles.items() if name not in fixed)])


def restricted(jacobian: Array, free: Array) -> Array:
    """Return the Jacobian with respect to the ways in `free`."""
    return np.tensordot(free[:, :SIDE], jacobian, 1)


def upright(trial: list[float], fixed: Collection[str], half_turn: float = np.pi) -> list[float]:
    """Return the same linkage with free start angles turned so as to make its links positive.

    With only the offset fixed, both turn or neither, and it is the rocker that is made positive.
    """
    k1, k2, k3, theta, phi, last = trial
    if len(fixed) > 1:
        return trial
    turn_rocker = k2 < 0 and "output_start" not in fixed
    turn_crank = turn_rocker if "start_offset" in fixed else k1 < 0 and "input_start" not in fixed
    # Half a turn of θ negates cos θ and cos(φ − θ). Negating K1 and K3 too negates the whole
    # residual, which leaves its zeros and swaps the side. The same holds for φ, with K2.
    if turn_crank:
        theta, k1, k3, last = theta + half_turn, -k1, -k3, -last
    if turn_rocker:
        phi, k2, k3, last = phi + half_turn, -k2, -k3, -last
    return [k1, k2, k3, theta, phi, last]


def from_design(design: Design) -> Array:
    """Return a design as a trial, with its flipped links negative again."""
    k1, k2, k3 = design.signed_coefficients
    starts = np.array([design.input_start, design.output_start]) - np.where(design.flipped, 180, 0)
    return np.array([k1, k2, k3, *np.radians(starts), design.linkage.branch * np.sign(k1 * k2)])


def to_design(trial: Array, positions: Floats, fixed: tuple[str, ...], **details: Any) -> Design:
    """Return a trial as a design on the trial's own side, or raise NoLinkage.

    `positions`, in degrees, and `details` are as for `design_from`.
    """
    k1, k2, k3, theta, phi, side = upright(trial.tolist(), fixed)
    starts = np.degrees([theta, phi]).round(12).tolist()  # a fixed angle comes back as given
    design = design_from((k1, k2, k3), starts[0], starts[1], positions, fixed=fixed, **details)
    # Each negative link turns the side over, against the branch of the linkage as built.
    branch = 1 if side * k1 * k2 > 0 else -1
    return replace(design, linkage=Linkage(*design.linkage.lengths, branch))
