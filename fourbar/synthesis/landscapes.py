"""How well each pair of start angles does, and the ways downhill, for lessons 6, 7 and 9."""

from collections.abc import Callable

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.synthesis.equation import system
from fourbar.task import Task

_LONGEST_STEP, _NUDGE = 10, 1e-4  # degrees
_PARTS = 0.5 ** np.arange(6)[:, None]


def four_point_determinants(p: Array, q: Array, theta: Array, phi: float) -> Array:
    """Return det M at each input start θ. M is the equations' matrix, with their right side.

    Four equations in three unknowns agree only where it is singular.
    """
    return np.linalg.det(np.dstack(system(theta[:, None] + p, phi + q)))


def three_point_residuals(theta: Array, phi: Array) -> Array:
    """Return δ at each pair of angles, for the K that fits the first three pairs."""
    matrix, right = system(theta, phi)
    return matrix @ np.linalg.lstsq(matrix[:3], right[:3])[0] - right


def five_point_misses(p: Array, q: Array, theta: Floats, phi: Floats) -> Floats:
    """Return δ2 + i·δ4 for the linkage through points 1, 3 and 5. The start angles broadcast."""
    theta, phi = np.radians(np.add.outer(p, theta)), np.radians(np.add.outer(q, phi))
    a, b, c = (v - v[0] for v in (np.cos(phi), -np.cos(theta), np.cos(phi - theta)))  # K3 drops out
    with np.errstate(divide="ignore", invalid="ignore"):
        # Cramer's rule for a·K1 + b·K2 = c at points 3 and 5, which may be singular in some cells.
        determinant = a[2] * b[4] - a[4] * b[2]
        k1, k2 = [c[2] * b[4] - c[4] * b[2], a[2] * c[4] - a[4] * c[2]] / determinant
        residuals = k1 * a + k2 * b - c
        return residuals[1] + 1j * residuals[3]


def newton_path(misses: Callable[[Floats, Floats], Floats], guess: Array) -> tuple[Array, float]:
    """Return the path of Newton's method, in short steps that all lower R, and the last R."""
    path = [guess]
    for _ in range(30):
        here, *nudged = misses(*(path[-1] + [(0, 0), (_NUDGE, 0), (0, _NUDGE)]).T).tolist()
        by_theta, by_phi = ((value - here) / _NUDGE for value in nudged)
        area = (by_theta.conjugate() * by_phi).imag
        if not (abs(here) > 1e-9 and abs(area) > 0):
            break
        # Solve by_theta·Δθ + by_phi·Δφ = −here: two real equations, by cross products.
        step = np.array([(here * by_phi.conjugate()).imag, -(here * by_theta.conjugate()).imag])
        step /= area
        trials = path[-1] + _PARTS * step * min(1, _LONGEST_STEP / np.hypot(*step))
        lower = np.flatnonzero(abs(misses(*trials.T)) < abs(here))
        if not len(lower):
            break
        path.append(trials[lower[0]])
    return np.array(path), abs(misses(*path[-1]))


def least_sums(task: Task, input_start: Array, output_start: Array) -> Array:
    """Return the least sum of squared residuals at eleven points, for each pair of start angles."""
    p, q = task.input_turn(task.grid(11)), task.output_turn(task.grid(11))
    matrix, right = system(input_start[..., None] + p, output_start[..., None] + q)
    # The normal equations, AᵀA·K = Aᵀb, for every pair at once.
    k = np.linalg.solve(matrix.mT @ matrix, matrix.mT @ right[..., None])
    return np.sum(((matrix @ k)[..., 0] - right) ** 2, axis=-1)


def valley_floor(task: Task, starts: Array) -> Array:
    """Return the start angles with the least sum, in the valley that `starts` is in."""
    from scipy.optimize import minimize

    def height(at: Array) -> float:
        return np.log(least_sums(task, at[:1], at[1:])[0])

    options = {"initial_simplex": starts + [[0, 0], [1, 0], [0, 1]], "maxfev": 1000}
    return minimize(height, starts, method="Nelder-Mead", options=options).x
