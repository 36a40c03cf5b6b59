"""The largest error itself, under hard limits, by sequential quadratic programming.

Each step treats the errors ε and the excesses g as linear in the step s, and solves

    minimise t² + damping·|s|²   subject to   |ε + J s| ≤ t·max|ε|   and   g + G s ≤ 0.

So t is a ceiling on the errors, as a share of the largest now. Near an optimum this is Newton's
method on the peaks and the limits that bind, with no need to guess which they are. The program
asks for the point of a polytope nearest to the origin, which non-negative least squares finds.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from fourbar._checks import Array
from fourbar.synthesis._optimise.descent import EXACT, Constrained, shortened

_PENALTY = 100  # for each unit of excess: more than breaking a limit can gain, so it is exact


@dataclass(frozen=True)
class Minimax:
    """The logarithm of the largest error, plus a penalty on the largest excess."""

    problem: Constrained
    tolerance: float = 1e-6  #: a step that promises a smaller share of the error is the last
    least_damping = 1e-4

    def evaluate(self, rows: Array) -> list[Array]:
        """Return rows, costs, largest excess, and a column (a, b, c) for each a·s + b ≤ c·t."""
        errors, d_errors = self.problem.errors_and_jacobian(rows)
        excess, d_excess = self.problem.excess_and_jacobian(rows)
        largest, worst = abs(errors).max(axis=1) + EXACT, np.maximum(excess.max(axis=1), 0)
        ceiling = np.concatenate([d_errors, errors[None]]) / largest[:, None]
        limits = np.concatenate([d_excess, excess[None]])
        # |ε + J s| ≤ t is two inequalities, one for each sign; a limit has no t in it.
        linear = np.concatenate([ceiling, -ceiling, limits], axis=2)
        columns = np.concatenate([linear, np.zeros_like(linear[:1])]).swapaxes(0, 1)
        columns[:, -1, : 2 * errors.shape[1]] = 1
        return [rows, np.log(largest) + _PENALTY * worst, worst, columns]

    def step(self, local: list[Array], damping: Array) -> tuple[Array, np.ndarray]:
        rows, cost, worst, columns = local
        root = np.sqrt(damping)[:, None]
        scaled = columns.copy()  # in terms of s·√damping, the objective is a plain distance
        scaled[:, :-2] /= root[..., None]
        scaled /= np.linalg.norm(scaled, axis=1, keepdims=True) + 1e-300
        # The dual problem: find the mixture of the columns that is nearest to the unit vector of
        # the b's. Its residual, over its own b component, is the nearest point of the polytope.
        residuals = _nnls_residuals(scaled, np.eye(scaled.shape[1])[-2])
        nearest = residuals / np.maximum(-residuals[:, -2:-1], 1e-12)
        steps, ceiling = -nearest[:, :-2] / root, nearest[:, -1]
        at_minimum = ((ceiling > 1 - self.tolerance) & (worst < 1e-7)) | (cost < np.log(10 * EXACT))
        return self.problem.moved(rows, shortened(steps)), at_minimum


def _nnls_residuals(matrices: Array, target: Array) -> Array:
    """Return A·u − target for each matrix A, at the u ≥ 0 that makes it shortest.

    When columns are nearly alike, as ours are, `nnls` can raise (SciPy 1.13) or stop short (1.15).
    So each answer is checked, and any that some column could improve is found again more slowly.
    """
    from scipy.optimize import lsq_linear, nnls

    residuals = np.tile(-target, (len(matrices), 1))
    for matrix, residual in zip(matrices, residuals, strict=True):
        with suppress(RuntimeError, np.linalg.LinAlgError):
            residual += matrix @ nnls(matrix, target)[0]
    gradients = (residuals[:, None] @ matrices)[:, 0]
    # At the answer no gradient is negative, and the residual is at right angles to A·u.
    faults = np.maximum(-gradients.min(axis=1), abs(np.vecdot(residuals, residuals + target)))
    for n in np.flatnonzero(faults > 1e-9):
        residuals[n] = lsq_linear(matrices[n], target, (0, np.inf), "bvls", tol=1e-13).fun
    return residuals


def projected(problem: Constrained, row: Array) -> Array:
    """Return the row moved the shortest way onto any limits that it breaks."""
    broken: np.ndarray | bool = False
    for _ in range(8):
        excess, jacobian = problem.excess_and_jacobian(row[None])
        if excess.max() < 1e-11:
            break
        # A limit once broken stays in the system, or mending the next could break it again.
        broken = broken | (excess[0] > 0)
        step = np.linalg.lstsq(jacobian[:, 0, broken].T, -excess[0, broken], rcond=1e-8)[0]
        row = problem.moved(row[None], shortened(step[None]))[0]
    return row
