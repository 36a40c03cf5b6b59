"""Arguments for trials, from the whole of a domain. An option left out is drawn too.

Every number is short, so that a trial which is shown to a student can be pasted exactly.
"""

import math
from collections.abc import Callable, Iterable
from itertools import combinations_with_replacement, pairwise

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course.dice import Dice
from fourbar.course.trials import Arguments, Kind, each

Links = tuple[float, float, float, float]  # ground, crank, coupler and rocker
LINKS = QUADRANTS = range(4)
SIGNS = (1, -1)
SHAPES = ("rising", "falling", "turning", "unordered")


def lengths(dice: Dice, longest: int | None = None) -> Links:
    """Return four different lengths, which need not close into a loop."""
    *others, most = sorted(n / 10 for n in dice.shuffled(range(8, 61, 2))[:4])
    others = dice.shuffled(others)
    others.insert(dice.pick(LINKS) if longest is None else longest, most)
    a1, a2, a3, a4 = others
    return a1, a2, a3, a4


def cos_mu(links: Floats, theta: float) -> float:
    """Return the cosine of the angle between coupler and rocker. Beyond ±1 they cannot meet."""
    # The cosine rule in OAQ, then in ABQ. Draws are turned down by this thousands of times, before
    # there is a Linkage to ask, and `math` is much quicker than NumPy on single numbers.
    a1, a2, a3, a4 = links
    squared = a1**2 + a2**2 - 2 * a1 * a2 * math.cos(math.radians(theta))
    return float((a3**2 + a4**2 - squared) / (2 * a3 * a4))


def clear(links: Floats, *angles: float) -> bool:
    """Return whether the transmission angle is above 10° at these crank angles."""
    return all(abs(cos_mu(links, theta)) < 0.984 for theta in angles)


def passed(start: float, end: float, angles: Iterable[float]) -> list[float]:
    """Return the ends of a travel, and those of the angles that the crank passes between them."""
    return [start, end, *(theta for theta in angles if start < theta < end)]


def travels(travel: Callable[..., Arguments | None], last: int) -> list[Kind]:
    """Return the kinds of move over which a worst angle is to be found.

    The angle peaks every half turn of the crank, on alternate sides. A move starts and ends in
    half turns that are numbered from −1 to `last`, and is worst on one `side`. On a `sharp` one
    the peak is so narrow that coarse samples miss it.
    """
    halves = range(-1, last + 1)
    anywhere = list(combinations_with_replacement(halves, 2))
    over_one = list(pairwise(halves))
    over_both = [*((half, half + 2) for half in halves[:-2]), (-1, last)]
    return [
        *each(travel, halves=anywhere * 2, side=SIGNS),
        *each(travel, halves=over_both * 3, side=SIGNS, sharp=[True]),
        *each(travel, halves=over_one[::2], side=[1], sharp=[True]),
        *each(travel, halves=over_one[1::2], side=[-1], sharp=[True]),
    ]


def angle(dice: Dice, quadrant: int | None = None) -> float:
    """Return a whole number of degrees inside a quadrant, which may be below 0 or above 3."""
    return 90 * (dice.pick(range(-2, 6)) if quadrant is None else quadrant) + dice.between(2, 88)


def position(
    dice: Dice, longest: int | None = None, quadrant: int | None = None, branch: int | None = None
) -> Arguments | None:
    """Return lengths, a crank angle that they can reach, and a branch."""
    links, theta = lengths(dice, longest), angle(dice, quadrant) + dice.pick([0, 0.5])
    return (links, theta, branch or dice.pick(SIGNS)) if clear(links, theta) else None


def turns(dice: Dice, count: int, shape: str | None = None, span: int = 0) -> tuple[Array, Array]:
    """Return whole turns of crank and rocker, short or long. The crank may turn either way.

    `shape` is that of the rocker's turn against the crank's. The first turns may not be zero.
    `span` is the most that each travel should be, roughly.
    """
    shape = shape or dice.pick(SHAPES)

    def one_way() -> Array:
        step = (span or dice.pick([90, 140, 280])) // max(count - 1, 2)
        steps = (dice.between(step // 2, step + step // 4) for _ in range(count - 1))
        return np.cumsum([dice.pick([0, dice.between(1, 15)]), *steps])

    p, q = one_way(), one_way()
    if shape == "turning":
        q = q[-1] // 2 - abs(q - q[count // 2])
        q = dice.pick(SIGNS) * (q - q[0])
    elif shape != "rising":
        q = q * (-1 if shape == "falling" else dice.pick(SIGNS))
    order = dice.shuffled(range(count)) if shape == "unordered" else list(range(count))
    way = dice.pick([1, 1, -1])
    return way * p[order], way * q[order]


def pairs(dice: Dice, count: int, shape: str, span: int = 0) -> tuple[Array, Array]:
    """Return angles θ and φ: `turns` from any start angles."""
    p, q = turns(dice, count, shape, span)
    return float(angle(dice)) + p, float(angle(dice)) + q


def tuned(miss: Callable[[float], float], values: Iterable[float]) -> float | None:
    """Return a value, to five decimals, at which `miss` crosses zero between two of `values`."""
    from scipy.optimize import brentq  # slow to load, and few trials need it

    for (low, at_low), (high, at_high) in pairwise((value, miss(value)) for value in values):
        if at_low * at_high < 0:
            return round(float(brentq(miss, low, high, xtol=1e-6)), 5)
    return None
