"""The steering trapezoid: how far it turns the outer wheel, and how far it should.

The car is seen from above, facing +y, with its left kingpin at the origin. It turns left, so the
left wheel is the inner one, and its arm is the crank. Angles are in degrees.
"""

from dataclasses import dataclass

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.linkage import Linkage


@dataclass(frozen=True)
class Steering:
    """The sizes that matter to steering, in millimetres.

    The arms point backwards and lean inwards. Negative arms point forwards and lean outwards.
    """

    track: float = 1300
    wheelbase: float = 2600
    arm: float = 180
    arm_angle: float = 20

    @property
    def linkage(self) -> Linkage:
        """The front axle, the left arm, the tie rod and the right arm."""
        tie_rod = self.track - 2 * self.arm * np.sin(np.radians(self.arm_angle))
        return Linkage(self.track, abs(self.arm), tie_rod, abs(self.arm), -np.sign(self.arm))

    @property
    def _straight(self) -> float:
        return 270 if self.arm > 0 else 90

    def outer(self, inner: Floats) -> Floats:
        """Return the right wheel's turn, for a turn of the left wheel."""
        phi = self.linkage.output_angle(self._straight + self.arm_angle + inner)
        return phi - (self._straight - self.arm_angle)

    def ideal(self, inner: Floats) -> Floats:
        """Return the right wheel's turn that the Ackermann condition asks for."""
        # cot q = cot p + track / wheelbase, times sin p so that it holds straight ahead too.
        sine, cosine = np.sin(np.radians(inner)), np.cos(np.radians(inner))
        return np.degrees(np.arctan2(sine, cosine + sine * self.track / self.wheelbase))

    def error(self, inner: Floats) -> Floats:
        """Return by how much the right wheel turns too far."""
        return self.outer(inner) - self.ideal(inner)

    def joints(self, inner: float) -> Array:
        """Return the linkage's four joints, for a turn of the left wheel."""
        return self.linkage.joints(self._straight + self.arm_angle + inner)
