"""The overlay's automatic fit, as a problem for the optimiser: least squares of the gaps."""

import numpy as np

from fourbar._checks import Array
from fourbar.synthesis._optimise import model
from fourbar.synthesis._optimise.descent import Penalised, descend
from fourbar.synthesis._optimise.minimax import projected
from fourbar.synthesis._optimise.model import ENDLESS, PHI, THETA
from fourbar.synthesis._optimise.problem import COUPLER, CRANK, ROCKER, Problem, to_trials
from fourbar.synthesis._optimise.search import cleared, repeats, starting_rows, survivors, thinned
from fourbar.synthesis._optimise.seeds import smoothest

_MARGIN = 1e-7  # the search keeps this far inside its limits, so that rounding cannot cross them


class _Gaps(Problem):
    """Its errors are the gaps: AB at the wanted angles less the coupler, over the rocker."""

    def errors(self, rows: Array) -> Array:
        return self.errors_and_jacobian(rows)[0]

    def errors_and_jacobian(self, rows: Array) -> tuple[Array, Array]:
        a2, a3, a4 = np.exp(rows[:, :3].T)[..., None]
        crank, rocker = model.directions(rows, self.p, self.q)
        span = 1 + a4 * rocker - a2 * crank
        gaps = (abs(span) - a3) / a4
        # d|AB| is the component along AB of B's movement less A's. A link's pin moves along the
        # link with the logarithm of its length, and at right angles to it with its angle.
        along = span.conj() / (abs(span) + 1e-300)  # turns AB onto the real axis
        crank, rocker = a2 / a4 * crank * along, rocker * along
        by_lengths = {CRANK: -crank.real, COUPLER: -a3 / a4, ROCKER: rocker.real - gaps}
        return gaps, self.jacobian(by_lengths | {THETA: crank.imag, PHI: -rocker.imag})


def placings(p: Array, q: Array, min_transmission: float, max_link_ratio: float) -> Array:
    """Return rows of four lengths, θ0 and φ0: the local minima found within the limits."""
    order = np.argsort(p, kind="stable")
    p, q = p[order], q[order]
    log_ratio = max(np.log(min(max_link_ratio, ENDLESS)) - _MARGIN, 0)
    limits = np.radians(max(min_transmission, 0.01)) + _MARGIN, log_ratio
    errors, gaps = thinned(Problem(p, q, *limits), 12), _Gaps(p, q, *limits)
    reachable, safe = smoothest(errors)
    if reachable < errors.transmission:
        return np.empty((0, 6))
    # A gap is blind to the branch. Starting from small true errors avoids a branch defect.
    clear = cleared(errors, 2)
    seeds = np.vstack([safe, starting_rows(clear, 300)])
    found = descend(Penalised(clear, 2, 30), seeds, 10)
    reserve = _on_one_branch(gaps, np.vstack([found.rows, seeds]))[:4]
    found = descend(Penalised(thinned(gaps, 12), 2, 300), survivors(found, 60), 30)
    rows = survivors(found, 16)
    # A penalty leaves a limit broken by about its inverse, so raise it by stages, and then project.
    for penalty in (1e4, 1e6, 1e8, 1e10):
        rows = descend(Penalised(gaps, 2, penalty), rows, 60, repeats).rows
    rows = np.array([projected(gaps, row) for row in (*rows, *reserve, *safe)])
    rows = rows[gaps.excess(rows).max(axis=1) < 1e-9]
    return np.column_stack([np.ones(len(rows)), np.exp(rows[:, :3]), rows[:, [THETA, PHI]]])


def _on_one_branch(gaps: _Gaps, rows: Array) -> Array:
    """Return the rows that have every position on one branch, least misfit first. They serve
    where each minimum of the misfit is on two."""
    rows = rows[np.ptp(model.sides(to_trials(rows), gaps.p, gaps.q), axis=1) == 0]
    costs, _ = Penalised(gaps, 2, 1e4).cost(gaps.errors(rows), gaps.excess(rows))
    return rows[np.argsort(costs, kind="stable")]
