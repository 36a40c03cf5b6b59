"""The crank-rocker that ruler and compass give, for one choice of the crank's pivot O.

The rocker's pin swings between B₁ and B₂. Crank and coupler are in line at both, so
OB₁ = coupler + crank and OB₂ = coupler − crank. Between them the crank turns 180° ± κ, so O sees
the chord B₁B₂ under the angle κ, and lies on a circle through B₁ and B₂.
"""

from dataclasses import dataclass

import numpy as np

from fourbar.linkage import Linkage


@dataclass(frozen=True)
class PivotCircle:
    """The construction for a swing and an imbalance angle κ, with O at the angle ζ from B₁B₂.

    `side` is +1 for the lower circle, on the same side of the chord as Q, and −1 for the upper.
    """

    swing: float = 50
    kappa: float = 36
    zeta: float = 30
    side: int = 1
    rocker: float = 100

    @property
    def radius(self) -> float:
        """By the sine rule: the chord over 2 sin κ."""
        return self.rocker * np.sin(np.radians(self.swing / 2)) / np.sin(np.radians(self.kappa))

    @property
    def last_zeta(self) -> float:
        """The ζ at which O reaches the line QB₁ or QB₂, and the usable arc ends."""
        return min(90 - self.swing / 2, 90 + self.side * self.swing / 2 - self.kappa)

    @property
    def usable(self) -> bool:
        """Whether O is on the usable arc, short of its end."""
        return self.zeta < self.last_zeta - 1e-6

    @property
    def mirrored(self) -> bool:
        """Whether O is on the mirror image of that arc, where ζ mirrors 180° − κ − ζ."""
        return 180 - self.kappa - self.zeta < self.last_zeta - 1e-6

    @property
    def linkage(self) -> Linkage:
        """The linkage, on the branch that puts the rocker's pin at B₁."""
        # The sine rule again, in the triangle OB₁B₂, whose angles are κ at O and ζ at B₁.
        far, near = 2 * self.radius * np.sin(np.radians([self.zeta + self.kappa, self.zeta]))
        at_b1 = 90 - self.swing / 2 - self.side * self.zeta  # the angle from B₁O to B₁Q
        ground = abs(far - self.rocker * np.exp(1j * np.radians(at_b1)))
        crank, coupler = sorted([abs(far - near) / 2, abs(far + near) / 2])
        return Linkage(ground, crank, coupler, self.rocker, 1 if at_b1 > 0 else -1)
