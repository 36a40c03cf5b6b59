"""One damped descent, run on a whole batch of candidates at once.

An objective supplies a local model of its cost, and the step that minimises that model plus
damping·|step|². As in Levenberg–Marquardt, the damping falls after a step that gains and rises
after one that does not. Good linkages lie along narrow, curved valleys, where a long step climbs
the wall. So a step that loses is not taken back at once: one short step follows it, to regain the
floor, and the pair is judged together. This is the watchdog technique.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from fourbar._checks import Array

Mask = NDArray[np.bool_]  #: true or false for each candidate

EXACT = 1e-10  # an error this small is as good as none
_STALLED = 1e7  # a candidate that needs more damping than this can go no further


class Constrained(Protocol):
    """Errors to lower and limits to keep, as in `Problem`."""

    def moved(self, rows: Array, steps: Array) -> Array: ...
    def errors_and_jacobian(self, rows: Array) -> tuple[Array, Array]: ...
    def excess_and_jacobian(self, rows: Array) -> tuple[Array, Array]: ...


class Objective(Protocol):
    """What `descend` lowers."""

    @property
    def least_damping(self) -> float: ...

    def evaluate(self, rows: Array) -> list[Array]:
        """Return the local model: the rows, their costs, and then whatever `step` needs."""

    def step(self, local: list[Array], damping: Array) -> tuple[Array, Mask]:
        """Return the next rows, and which of the present ones are at a minimum."""


class Result(NamedTuple):
    """Where the candidates got to, the least cost first."""

    rows: Array
    costs: Array
    converged: Mask  #: at a minimum
    stalled: Mask  #: unable to gain by any step, however short


def descend(
    objective: Objective, rows: Array, steps: int, repeats: Callable[[Array], Mask] | None = None
) -> Result:
    """Take every row up to so many steps downhill.

    `repeats` tells which rows have met an earlier one. Of those, only the best is followed.
    """
    best = objective.evaluate(rows.copy())
    current = [part.copy() for part in best]
    damping = np.full(len(rows), 2.0)
    on_watch, converged, dropped = np.zeros((3, len(rows)), bool)

    def ranking() -> np.ndarray:
        order = np.argsort(best[1], kind="stable")
        order = order[~dropped[order]]
        if repeats:
            dropped[order] = repeats(best[0][order])
        return order[~dropped[order]]

    for count in range(1, steps + 1):
        active = np.flatnonzero(~converged & ~dropped & (damping < _STALLED))
        if not len(active):
            break
        watched, usual = on_watch[active], damping[active]
        local = [part[active] for part in current]
        # A candidate on watch has just lost, and takes its one short step back to the floor.
        trials, at_minimum = objective.step(local, np.where(watched, 30 * usual + 10, usual))
        new = objective.evaluate(trials)
        gained = new[1] < best[1][active]
        taken_back = ~gained & (watched | ~np.isfinite(new[1]))
        winners, losers = active[gained], active[taken_back]
        for best_part, current_part, new_part in zip(best, current, new, strict=True):
            best_part[winners] = new_part[gained]
            current_part[active] = new_part
            current_part[losers] = best_part[losers]
        # A gain cuts the damping, by less if it took two steps; a pair that lost raises it.
        factor = np.where(gained, np.where(watched, 0.6, 0.25), np.where(taken_back, 8, 1))
        damping[active] = np.maximum(usual * factor, objective.least_damping)
        on_watch[active] = ~gained & ~taken_back
        converged[active] = at_minimum & ~watched
        if repeats and count % 4 == 0:
            ranking()
    order = ranking()
    return Result(best[0][order], best[1][order], converged[order], damping[order] >= _STALLED)


def shortened(steps: Array) -> Array:
    """Return the steps, cut down so that no variable changes by more than 0.7."""
    return np.asarray(steps / np.maximum(abs(steps).max(axis=1, keepdims=True) / 0.7, 1))


@dataclass(frozen=True)
class Penalised:
    """The logarithm of a norm of the errors, plus a quadratic penalty on broken limits.

    A `power` of 2 is least squares, and higher ones come ever closer to the largest error.
    The step is Gauss–Newton's.
    """

    problem: Constrained
    power: int
    penalty: float
    least_damping = 1e-6

    def cost(self, errors: Array, excess: Array) -> tuple[Array, Array]:
        """Return the cost, and the weights w for which the norm's gradient is Σ w·ε·∇ε."""
        largest = abs(errors).max(axis=1, keepdims=True) + EXACT
        squares = (errors / largest) ** 2 + 1e-6  # scaled, so that no power can underflow
        weights = squares ** (self.power // 2 - 1)
        total = (weights * squares).sum(axis=1, keepdims=True)
        log_norm = (np.log(largest) + np.log(total) / self.power)[:, 0]
        penalty = self.penalty / 2 * (np.maximum(excess, 0) ** 2).sum(axis=1)
        return log_norm + penalty, weights / (total * largest**2)

    def evaluate(self, rows: Array) -> list[Array]:
        errors, d_errors = self.problem.errors_and_jacobian(rows)
        excess, d_excess = self.problem.excess_and_jacobian(rows)
        cost, weights = self.cost(errors, excess)
        # For c = log(Σ ε^p)/p: ∇c = Σ w ε ∇ε, and ∇²c ≈ (p − 1) Σ w ∇ε ∇εᵀ − p ∇c ∇cᵀ. The last
        # factor is made p − 2, which keeps the matrix positive semidefinite.
        gradient, hessian = _normal_equations(errors, d_errors, weights)
        hessian = (self.power - 1) * hessian - (self.power - 2) * gradient * gradient.mT
        of_penalty = _normal_equations(excess, d_excess, np.where(excess > 0, self.penalty, 0))
        return [rows, cost, gradient + of_penalty[0], hessian + of_penalty[1]]

    def step(self, local: list[Array], damping: Array) -> tuple[Array, Mask]:
        rows, _, gradient, hessian = local
        shift = damping + 1e-13 * np.einsum("nii->n", hessian)  # rounding must not make it singular
        damped = hessian + shift[:, None, None] * np.eye(hessian.shape[1])
        # (H + damping·I)·step = −∇c, and −step·∇c is then about the gain that it promises.
        steps = -np.linalg.solve(damped, gradient)
        gain = -(steps * gradient).sum(axis=(1, 2))
        return self.problem.moved(rows, shortened(steps[..., 0])), gain < 1e-12


def _normal_equations(values: Array, jacobian: Array, weights: Array) -> tuple[Array, Array]:
    """Return JᵀW·values and JᵀWJ for each candidate."""
    weighted = (jacobian * weights).swapaxes(0, 1)
    return weighted @ values[..., None], weighted @ jacobian.transpose(1, 2, 0)
