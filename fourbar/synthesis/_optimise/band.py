"""The mechanical error of `fourbar.tolerance` for many linkages at once, with its derivatives.

Tolerances and play stretch the coupler, and the rocker turns by that stretch over a4 sin μ. The
coupler and the pins count in full. The ground, the crank and the rocker count by the cosine of
their angle to the coupler, whose direction is γ = φ − branch·μ.
"""

import numpy as np

from fourbar._checks import Array
from fourbar.synthesis._optimise.model import Motion

_ROUNDED = 0.002  # |cos| is taken as √(cos² + this²), which has a derivative everywhere


class Band:
    """How far the rocker may stray to either side, at each sample.

    `tolerances` are those of the four links and then the four pins, in the unit of `a4`. `norm`
    adds them up: 1 for the worst case, 2 for the root sum square. μ runs from 0 to π.
    """

    def __init__(
        self, motion: Motion, cos_mu: Array, a4: Array, branch: Array, tolerances: Array, norm: int
    ) -> None:
        ground, crank, coupler, rocker, *pins = tolerances
        self.branch, self.cos_mu, self.sin_mu = branch, cos_mu, np.sqrt(1 - cos_mu**2)
        self.from_ground = motion.rocker * (cos_mu - 1j * branch * self.sin_mu)  # e^(iγ)
        self.from_crank = self.from_ground * motion.crank.conj()  # e^(i(γ − θ))
        self.cosines = np.array([self.from_ground.real, self.from_crank.real, cos_mu])
        self.sizes = np.sqrt(self.cosines**2 + _ROUNDED**2)
        self.terms = (np.reshape([ground, crank, rocker], (3, 1, 1)) * self.sizes) ** norm
        self.total = self.terms.sum(axis=0) + sum(each**norm for each in (coupler, *pins))
        self.width = self.total ** (1 / norm) / (a4 * self.sin_mu)

    def derivatives(self) -> tuple[Array, Array, Array]:
        """Return the partial derivatives of the width by θ, by φ and by cos μ."""
        # width = (Σ term)^(1/norm) / (a4 sin μ), so ∂width/∂size = width·term / (total·size).
        by_cosines = self.terms * self.cosines / self.sizes**2 * (self.width / self.total)
        by_theta = by_cosines[1] * self.from_crank.imag
        by_gamma = -by_cosines[0] * self.from_ground.imag - by_theta
        # γ = φ − branch·μ, so the derivative by φ is that by γ. And dμ = −d(cos μ) / sin μ.
        by_mu = -self.branch * by_gamma - self.width * self.cos_mu / self.sin_mu
        return by_theta, by_gamma, by_cosines[2] - by_mu / self.sin_mu
