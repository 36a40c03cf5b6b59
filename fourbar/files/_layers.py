"""In which order to stack the links, so that none runs into a pin that passes its layer."""

from itertools import permutations

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.files._drawing import Points

#: Each pin, and the two parts that it joins.
_PINS = [("base", "crank"), ("crank", "coupler"), ("coupler", "rocker"), ("base", "rocker")]


def gap(points: Points, start: Points, end: Points) -> Array:
    """Return the distance from points to the bars between `start` and `end`."""
    along = np.clip(((points - start) / (end - start)).real, 0, 1)  # the foot of the perpendicular
    return np.abs(points - start - along * (end - start))


def tip(pivot: Floats, pin: Floats, reach: float) -> Floats:
    """Return where a pointer ends: `reach` from its pivot, towards its pin if positive."""
    return pivot + reach * (pin - pivot) / abs(pin - pivot)


def stack(joints: Points, reaches: list[float], room: float) -> tuple[tuple[str, ...], bool]:
    """Return the links from the base upwards, and whether they keep `room` from every pin.

    `joints` are O, A, B and Q over the travel, and `reaches` the lengths of the two pointers.
    """
    o, a, b, q = joints
    bars = {"coupler": (a, b)}
    for link, pivot, pin, reach in (("crank", o, a, reaches[0]), ("rocker", q, b, reaches[1])):
        bars[link] = (pivot if reach > 0 else pin, tip(pivot, pin, reach))
    gaps = {link: gap(joints, *bar).min(axis=1) for link, bar in bars.items()}

    def clearance(order: tuple[str, ...]) -> float:
        layers, found = ("base", *order), [room]
        for pin, joined in enumerate(_PINS):
            low, high = sorted(map(layers.index, joined))
            found += [gaps[link][pin] for link in layers[low + 1 : high]]
        return min(found)

    best = max(permutations(("crank", "rocker", "coupler")), key=clearance)
    return best, clearance(best) >= room
