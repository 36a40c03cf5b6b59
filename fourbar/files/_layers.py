"""In which order to stack the links, so that none runs into a pin that passes its layer."""

from itertools import permutations
from typing import Any

import numpy as np

#: Each pin, and the two parts that it joins.
_PINS = [("base", "crank"), ("crank", "coupler"), ("coupler", "rocker"), ("base", "rocker")]


def gap(points: Any, start: Any, end: Any) -> Any:
    """Return the distance from points to the bars between `start` and `end`."""
    along = np.clip(((points - start) / (end - start)).real, 0, 1)
    return abs(points - start - along * (end - start))


def stack(joints: Any, reaches: tuple[float, float], room: float) -> tuple[tuple[str, ...], bool]:
    """Return the links from the base upwards, and whether they keep `room` from every pin.

    `joints` are O, A, B and Q over the travel, and `reaches` the lengths of the two pointers.
    """
    o, a, b, q = joints
    bars = {"coupler": (a, b)}
    for link, pivot, pin, reach in (("crank", o, a, reaches[0]), ("rocker", q, b, reaches[1])):
        tip = pivot + reach * (pin - pivot) / abs(pin - pivot)
        bars[link] = (pivot if reach > 0 else pin, tip)
    gaps = {link: gap(joints, *bar).min(axis=1) for link, bar in bars.items()}

    def clearance(order: tuple[str, ...]) -> float:
        layers, found = ("base", *order), [room]
        for pin, joined in enumerate(_PINS):
            low, high = sorted(map(layers.index, joined))
            found += [gaps[link][pin] for link in layers[low + 1 : high]]
        return min(found)

    best = max(permutations(("crank", "rocker", "coupler")), key=clearance)
    return best, clearance(best) >= room
