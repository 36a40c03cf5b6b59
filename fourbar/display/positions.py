"""Which positions of a design to draw, and where its joints are in them."""

from typing import NamedTuple

import numpy as np

from fourbar._checks import Array
from fourbar.design import Design, checked
from fourbar.display.shapes import pose


class Positions(NamedTuple):
    """A row for each position: (θ, φ) and the four joints as wanted, and the joints as built."""

    angles: Array
    wanted: list[Array]
    built: list[Array]
    #: What a caption has to say about them. It is empty for precision positions.
    notes: list[str]


def wanted_angles(design: Design) -> Array:
    """Return (θ, φ) at each position that a design was fitted to. Merged ones count once."""
    turns = np.reshape(list(dict.fromkeys(design.positions)), (-1, 2))
    return turns + (design.input_start, design.output_start)


def built_pose(design: Design, input_angle: float, output_angle: float) -> Array:
    """Return the joints at these angles if the coupler fits there, on whichever branch.

    If it does not, the rocker is where the design's motion takes it, or NaN out of reach.
    """
    _, a, b, _ = joints = pose(design.linkage, input_angle, output_angle)
    if abs(np.linalg.norm(b - a) - design.linkage.coupler) < 1e-6 * min(design.linkage.lengths):
        return joints
    return pose(design.linkage, input_angle, design.output_angle(input_angle))


def positions(design: Design) -> Positions:
    """Return a design's own positions; if it has none, the start, middle and end of its travel."""
    angles, notes = wanted_angles(checked(design)), []
    if design.task and not design.positions:
        x = design.task.grid(3)
        turns = np.column_stack([design.task.input_turn(x), design.task.output_turn(x)])
        angles = turns + (design.input_start, design.output_start)
        notes.append("It has no precision points: these are the start, middle and end of travel.")
    wanted = [pose(design.linkage, *pair) for pair in angles]
    built = [built_pose(design, *pair) for pair in angles]
    if not np.array_equal(wanted, built):
        notes += ["It is drawn as it moves, which is not exactly as wanted.", *design.defects]
    return Positions(angles, wanted, built, notes)
