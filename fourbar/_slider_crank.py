"""The offset slider-crank: where its slider is, and how steeply its rod pushes.

The crank turns about (0, 0), and the slider's pin moves along the line y = offset. Angles are in
degrees. Nothing is checked, and where the rod cannot reach the line the result is NaN.
"""

import numpy as np

from fourbar._checks import Array, Floats

Slider = tuple[float, float, float]  # crank, rod and offset


def slider_pin(crank: float, rod: float, offset: float, theta: Floats, branch: int = 1) -> Array:
    """Return where the rod's circle about the crank pin crosses the slider's line, or NaN."""
    pin = crank * np.exp(1j * np.radians(theta))
    # The rod is the hypotenuse: (s − a2 cos θ)² + (e − a2 sin θ)² = a3².
    with np.errstate(invalid="ignore"):
        along = pin.real + branch * np.sqrt(rod**2 - (offset - pin.imag) ** 2)
    return np.stack([along, np.full_like(along, offset)], axis=-1)


def rod_sine(lengths: Slider, theta: Floats) -> Floats:
    """Return sin ν, with a plus sign where the slider's line is above the crank pin."""
    crank, rod, offset = lengths
    return (offset - crank * np.sin(np.radians(theta))) / rod


def pressure_angle(lengths: Slider, theta: Floats) -> Floats:
    """Return the angle ν between the rod and the slider's line, from 0° to 90°."""
    with np.errstate(invalid="ignore"):
        return np.degrees(np.arcsin(abs(rod_sine(lengths, theta))))


def strokes(lengths: Slider) -> tuple[float, float]:
    """Return the slider's stroke and its time ratio, for a crank that turns fully."""
    crank, rod, offset = lengths
    # At each end of the stroke crank and rod are in line, as a hypotenuse over the offset.
    reach = np.array([rod + crank, rod - crank])
    # The crank points along OB at one end and against it at the other, so it turns 180° ± κ.
    kappa = np.ptp(np.degrees(np.arcsin(offset / reach)))
    return np.ptp(np.sqrt(reach**2 - offset**2)), (180 + kappa) / (180 - kappa)
