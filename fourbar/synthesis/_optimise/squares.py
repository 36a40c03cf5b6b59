"""Every local minimum of a sum of squares, by Newton's method with the exact Hessian.

Gauss–Newton would crawl where the residuals stay large, and could not tell a minimum from a saddle.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fourbar._checks import Array
from fourbar.synthesis._optimise import model
from fourbar.synthesis._optimise.descent import descend

_STEPS = 150
_STRIDE = 0.3  # radians: the most that a start angle moves in one step
_RUNAWAY = 1e4  # a K this large is on its way to a link of no length


@dataclass(frozen=True)
class Squares:
    """The sum of the squares of the model's `residual` or `error`, at turns p and q."""

    function: Callable[[Array, Array, Array], tuple[Array, Array]]
    hessian: Callable[[Array, Array, Array], Array]
    p: Array
    q: Array
    free: Array
    least_damping = 1e-13

    def total(self, trials: Array) -> Array:
        """Return the sum for each trial: NaN if it squares errors and cannot be joined."""
        return np.sum(self.function(trials, self.p, self.q)[0] ** 2, axis=-1)

    def minima(self, guesses: Array) -> Array:
        """Return the minimum that each guess leads to, leaving out those that lead to none."""
        with np.errstate(all="ignore"):
            found = descend(self, guesses[np.isfinite(self.total(guesses))], _STEPS)
            trials = found.rows[found.converged]
            for _ in range(2):  # the last steps gain too little to show in the sum
                local = self.evaluate(trials)
                after, _ = self.step(local, np.full(len(trials), 1e-11))
                harmless = self.total(after) <= local[1] * (1 + 1e-6)
                trials = np.where(harmless[:, None], after, local[0])
            least_eigenvalue = local[2][:, 0]
        # A negative eigenvalue marks a saddle.
        return trials[(least_eigenvalue > -1e-14) & (abs(trials[:, :3]) < _RUNAWAY).all(axis=1)]

    def evaluate(self, trials: Array) -> list[Array]:
        """Return trials, sums, the Hessian's eigenvalues and eigenvectors, and the gradient along
        those. The Ks are first fitted afresh, which puts a trial on the floor of its valley."""
        values, jacobian = self.function(trials, self.p, self.q)
        refitted = model.refitted(trials, np.nan_to_num(values), jacobian)
        gained = self.total(refitted) < np.sum(values**2, axis=1)
        trials = np.where(gained[:, None], refitted, trials)

        values, jacobian = self.function(trials, self.p, self.q)
        scale = np.linalg.norm(model.restricted(jacobian, self.free), axis=2).T + 1e-12
        axes = self.free / scale[..., None]  # so that the Hessian's diagonal is about 1
        jacobian = jacobian.swapaxes(0, 1)
        # For S = Σ r², half the Hessian is JᵀJ + Σ r ∇²r. Gauss–Newton leaves out the second term.
        second = np.einsum("tn,tnij->tij", values, self.hessian(trials, self.p, self.q))
        hessian = axes[..., :5] @ (jacobian @ jacobian.mT + second) @ axes[..., :5].mT
        eigenvalues, eigenvectors = np.linalg.eigh(np.nan_to_num(hessian, posinf=0, neginf=0))
        axes = eigenvectors.mT @ axes
        gradient = (axes[..., :5] @ jacobian @ values[..., None])[..., 0]
        return [trials, np.sum(values**2, axis=1), eigenvalues, axes, gradient]

    def step(self, local: list[Array], damping: Array) -> tuple[Array, np.ndarray]:
        """Take Newton's step with the signs of the eigenvalues dropped, so as to leave a saddle."""
        trials, totals, eigenvalues, axes, gradient = local
        lengths = -gradient / (abs(eigenvalues) + 1e-4 * damping[:, None])
        steps = (lengths[:, None] @ axes)[:, 0]
        steps /= np.maximum(abs(steps[:, model.THETA :]).max(axis=1, keepdims=True) / _STRIDE, 1)
        # Newton's step would lower the sum by Σ g²/λ. It is a minimum when that is only rounding.
        gain = np.sum(gradient**2 / (abs(eigenvalues) + 1e-16), axis=1)
        size = 1 + abs(trials[:, :3]).max(axis=1)
        rounding = 1e-14 * size * (np.sqrt(totals) + 1e-14 * size)
        return trials + steps, (gain <= 1e-12 * totals + rounding) | (size > 2 * _RUNAWAY)
