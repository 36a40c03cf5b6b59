"""Synthesis under limits: the errors to lower and the limits to keep, with their Jacobians.

Limits and tolerances are stated in lengths, so a candidate here is a row of nine numbers:

    CRANK, COUPLER, ROCKER      the logarithm of each length over the ground's
    THETA, PHI                  the start angles
    GROUND                      the logarithm of the ground's length over the size allowed
    INPUT_RANGE, OUTPUT_RANGE   the logarithm of each range over the least allowed
    BRANCH                      ±1

In logarithms no length can be negative, and every limit but the transmission angle is linear.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.synthesis._optimise import model
from fourbar.synthesis._optimise.band import Band

CRANK, COUPLER, ROCKER, THETA, PHI, GROUND, INPUT_RANGE, OUTPUT_RANGE, BRANCH = range(9)


def wrapped(angle: Array) -> Array:
    """Return the same direction as an angle from −π to π."""
    return angle - 2 * np.pi * np.rint(angle / (2 * np.pi))


def to_trials(rows: Array) -> Array:
    """Return candidates as the model's trials."""
    a2, a3, a4 = np.exp(rows[:, :3].T)
    k3 = (1 + a2**2 - a3**2 + a4**2) / (2 * a2 * a4)
    return np.array([1 / a2, 1 / a4, k3, rows[:, THETA], rows[:, PHI], rows[:, BRANCH]]).T


def from_trials(trials: Array) -> Array:
    """Return trials as candidates, with negative links turned round; NaN if there is no linkage."""
    k1, k2, k3, theta, phi, side = trials.T
    rows = np.zeros((len(trials), 9))
    with np.errstate(all="ignore"):
        a2, a4 = 1 / k1, 1 / k2
        # The logarithms of the squares, halved: a sign drops out, and an imaginary coupler is NaN.
        rows[:, :3] = np.log([a2**2, 1 + a2**2 + a4**2 - 2 * a2 * a4 * k3, a4**2]).T / 2
    rows[:, THETA] = np.where(k1 < 0, theta + np.pi, theta)
    rows[:, PHI] = np.where(k2 < 0, phi + np.pi, phi)
    rows[:, BRANCH] = side * np.sign(k1 * k2)
    return rows


def cos_transmission(rows: Array, crank: np.ndarray) -> Array:
    """Return cos μ, for μ from 0 to π, with the crank in the directions e^(iθ)."""
    a2, a3, a4 = np.exp(rows[:, :3].T)[..., None]
    # The cosine rule twice: a3² + a4² − 2 a3 a4 cos μ = diagonal² = 1 + a2² − 2 a2 cos θ.
    return np.asarray((a3**2 + a4**2 - 1 - a2**2 + 2 * a2 * crank.real) / (2 * a3 * a4))


@dataclass(frozen=True, eq=False)
class Problem:
    """A task at its samples, what may change, and the limits."""

    p: Array  #: the crank's turn at each sample, for the least input range
    q: Array  #: the rocker's wanted turn there, for the least output range
    transmission: float  #: the least transmission angle allowed
    log_ratio: float  #: the logarithm of the largest link ratio allowed
    starts: tuple[float | None, float | None] = (None, None)  #: None where one is free
    widening: tuple[float, float] = (0, 0)  #: the most that INPUT_RANGE and OUTPUT_RANGE may be
    full_turn: int = 0  #: −1 for a crank-rocker, +1 for a double-crank: the sign of CRANK
    tolerances: Array | None = None  #: of the four links, then the four pins, over the size
    stack: int = 1  #: the norm that adds them up: 1 for the worst case, 2 for root sum square

    @cached_property
    def variables(self) -> list[int]:
        """The columns of a candidate that may change."""
        optional = {
            THETA: self.starts[0] is None,
            PHI: self.starts[1] is None,
            GROUND: self.tolerances is not None,
            INPUT_RANGE: self.widening[0] > 0,
            OUTPUT_RANGE: self.widening[1] > 0,
        }
        return [CRANK, COUPLER, ROCKER, *(column for column, free in optional.items() if free)]

    def moved(self, rows: Array, steps: Array) -> Array:
        """Return the rows after a step in the variables, along a straight line in the lengths.

        Near a change point good linkages hug a plane such as a1 + a4 = a2 + a3. A straight line
        in the logarithms would leave it at once, and the descent would crawl.
        """
        change = np.zeros_like(rows)
        change[:, self.variables] = steps
        change[:, :3] = np.log1p(change[:, :3])
        change[:, GROUND] = -np.log1p(-change[:, GROUND])  # it is the size that changes linearly
        return rows + change

    def turns(self, rows: Array) -> tuple[Array, Array]:
        """Return p and q for each candidate's own ranges."""
        p = self.p * np.exp(rows[:, INPUT_RANGE, None]) if self.widening[0] else self.p
        q = self.q * np.exp(rows[:, OUTPUT_RANGE, None]) if self.widening[1] else self.q
        return p, q

    def errors(self, rows: Array) -> Array:
        """Return the errors whose largest size is the objective.

        On paper they are ε. Once built they are both edges of the band round it, side by side.
        They are scaled to the least output range, so that ranges compare by their share of error.
        """
        motion = model.move(to_trials(rows), *self.turns(rows))
        errors = motion.errors
        if self.tolerances is not None:
            errors = _edges(errors, self._band(rows, motion).width)
        return errors * np.exp(-rows[:, OUTPUT_RANGE, None])

    def errors_and_jacobian(self, rows: Array) -> tuple[Array, Array]:
        """Return the same errors, and their Jacobian."""
        trials, (p, q) = to_trials(rows), self.turns(rows)
        motion = model.move(trials, p, q)
        k1, k2, k3 = trials.T[:3, :, None]
        by_k1, by_k2, by_k3, by_theta, _ = model.error_jacobian(trials, motion)
        of_phi = {  # the chain rule, from the Ks to the logarithms of the lengths
            CRANK: (k2 / k1 - k3) * by_k3 - k1 * by_k1,
            COUPLER: -np.exp(2 * rows[:, COUPLER, None]) * k1 * k2 * by_k3,
            ROCKER: (k1 / k2 - k3) * by_k3 - k2 * by_k2,
            THETA: by_theta,
            INPUT_RANGE: by_theta * p,
        }
        errors, jacobian = motion.errors, self.jacobian(of_phi | {PHI: -1, OUTPUT_RANGE: -q})
        if self.tolerances is not None:
            band = self._band(rows, motion)
            # The width changes directly, through the generated φ, and through cos μ.
            by_theta, by_phi, by_cos_mu = band.derivatives()
            by_cos_mu[abs(band.cos_mu) >= self._largest_cosine] = 0
            width = band.width
            direct = {ROCKER: -width, GROUND: -width, THETA: by_theta, INPUT_RANGE: by_theta * p}
            of_band = self.jacobian(direct) + by_phi * self.jacobian(of_phi)
            of_band += by_cos_mu * self._cosine_jacobian(rows, motion.crank, band.cos_mu, p)
            errors, jacobian = _edges(errors, width), _edges(jacobian, of_band)
        if OUTPUT_RANGE in self.variables:
            # The errors are ε·e^(−r), where r is OUTPUT_RANGE, so ∂/∂r gains −ε·e^(−r).
            shrink = np.exp(-rows[:, OUTPUT_RANGE, None])
            jacobian[self.variables.index(OUTPUT_RANGE)] -= errors
            errors, jacobian = errors * shrink, jacobian * shrink
        return errors, jacobian

    def excess(self, rows: Array) -> Array:
        """Return by how much each limit is broken: negative if it is kept."""
        return self._excess(rows, cos_transmission(rows, np.cos(self.critical_inputs(rows))))

    def excess_and_jacobian(self, rows: Array) -> tuple[Array, Array]:
        """Return the same excess, and its Jacobian."""
        theta = self.critical_inputs(rows)
        crank = np.exp(1j * theta)
        cosine = cos_transmission(rows, crank)
        excess = self._excess(rows, cosine)
        of_cosine = self._cosine_jacobian(rows, crank, cosine, theta - rows[:, THETA, None])
        jacobian = np.empty((len(self.variables), *excess.shape))
        jacobian[..., :6] = self._weight * _acute_and_obtuse(of_cosine)
        jacobian[..., 6:] = self._linear_limits[0].T[self.variables, None]
        return excess, jacobian

    def critical_inputs(self, rows: Array) -> Array:
        """Return the θ at which μ can be worst: nearest to 0, the two ends, and nearest to π."""
        theta = np.zeros((len(rows), 4))
        if self.full_turn:
            theta[:, 1:] = np.pi / 2, np.pi / 2, np.pi
            return theta
        low, high = self.p.min(), self.p.max()
        stretch = np.exp(rows[:, INPUT_RANGE, None])
        middle, half = rows[:, THETA, None] + stretch * (low + high) / 2, stretch * (high - low) / 2
        # Four angles from the middle of the travel, each then clipped to the travel.
        theta[:, ::3] = wrapped([0, np.pi] - middle)
        theta[:, 1:3] = -np.inf, np.inf
        return middle + np.minimum(np.maximum(theta, -half), half)

    def jacobian(self, by_column: dict[int, Floats]) -> Array:
        """Return derivatives by the variables as one array. Those left out are zero."""
        jacobian = np.empty((len(self.variables), *by_column[ROCKER].shape))
        for n, column in enumerate(self.variables):
            jacobian[n] = by_column.get(column, 0)
        return jacobian

    @cached_property
    def _linear_limits(self) -> tuple[Array, Array]:
        """A and b of the limits A·row ≤ b."""
        unit = np.eye(9)
        links = [np.zeros(9), unit[CRANK], unit[COUPLER], unit[ROCKER]]
        # Each link over each other is at most the link ratio: a difference, in logarithms.
        limits = [(one - other, self.log_ratio) for one, other in permutations(links, 2)]
        if self.tolerances is not None:  # no link is longer than the size
            limits += [(unit[GROUND] + link, 0) for link in links]
        if self.full_turn:  # the shorter of crank and ground decides the Grashof class
            limits += [(-self.full_turn * unit[CRANK], 0)]
        for column, most in zip((INPUT_RANGE, OUTPUT_RANGE), self.widening, strict=True):
            if most:
                limits += [(-unit[column], 0), (unit[column], most)]
        matrix, bounds = zip(*limits, strict=True)
        return np.array(matrix), np.array(bounds)

    @cached_property
    def _weight(self) -> float:
        """A factor that makes an excess in cos μ a share of the room there is, like a logarithm."""
        limit = np.cos(self.transmission)
        return float(0.4 / (limit * max(1 - limit, 0.05 * np.sin(self.transmission))))

    def _excess(self, rows: Array, cosine: Array) -> Array:
        matrix, bounds = self._linear_limits
        angles = self._weight * (_acute_and_obtuse(cosine) - np.cos(self.transmission))
        return np.concatenate([angles, rows @ matrix.T - bounds], axis=1)

    def _cosine_jacobian(self, rows: Array, crank: np.ndarray, cosine: Array, turn: Array) -> Array:
        """Return the Jacobian of cos μ, where the crank has made this turn from its start."""
        a2, a3, a4 = np.exp(rows[:, :3].T)[..., None]
        by_crank, by_theta = a2 / (a3 * a4) * (crank.real - a2), -a2 / (a3 * a4) * crank.imag
        by_lengths = {CRANK: by_crank, COUPLER: a3 / a4 - cosine, ROCKER: a4 / a3 - cosine}
        return self.jacobian(by_lengths | {THETA: by_theta, INPUT_RANGE: by_theta * turn})

    @property
    def _largest_cosine(self) -> float:
        """Beyond this cos μ, far outside the limit, the band stops growing towards infinity."""
        return float(np.cos(self.transmission / 2))

    def _band(self, rows: Array, motion: model.Motion) -> Band:
        assert self.tolerances is not None
        most = self._largest_cosine
        cos_mu = np.clip(cos_transmission(rows, motion.crank), -most, most)
        a4 = np.exp(rows[:, GROUND, None] + rows[:, ROCKER, None])
        return Band(motion, cos_mu, a4, rows[:, BRANCH, None], self.tolerances, self.stack)


def _edges(middle: Array, width: Array) -> Array:
    return np.concatenate([middle + width, middle - width], axis=-1)


def _acute_and_obtuse(cosines: Array) -> Array:
    """Return cos μ at the critical inputs where μ can be least, and −cos μ where it can be most."""
    return np.concatenate([cosines[..., :3], -cosines[..., 1:]], axis=-1)
