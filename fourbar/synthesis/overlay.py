"""The overlay method: slide a tracing of the crank over a drawing of the rocker until they fit.

Places are on the base sheet, which has Q at the origin and the rocker's first ray along +x.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array, Floats, number, numbers
from fourbar._hints import door
from fourbar.design import GOOD_LINK_RATIO, GOOD_TRANSMISSION, Design
from fourbar.errors import InputError
from fourbar.linkage import LINKS, wrap
from fourbar.solutions import checked_limits
from fourbar.synthesis._overlay_fit import placings
from fourbar.synthesis._sheet import checked_turns, drawable, join_up, label, measure
from fourbar.synthesis.construction import Arc, Construction, Rule, Step
from fourbar.synthesis.equation import NoLinkage

_CIRCLES = (0.5, 0.75, 1, 1.25)  # the base sheet's circles, as multiples of the rocker


@door
@dataclass(frozen=True)
class Overlay:
    """A tracing of the crank, laid on a base sheet that shows the rocker.

    Parameters
    ----------
    input_turns, output_turns : list of float
        The degrees that crank and rocker have turned at each position.
    crank, coupler, rocker : float
        Their lengths, in any one unit.
    at : (float, float)
        Where the tracing's pivot O lies. The base sheet has Q at the origin.
    turn : float
        Degrees from the rocker's first ray, which lies along +x, to the crank's.

    References
    ----------
    .. [1] K.-L. Hsu, "Function Generation", lecture slides, National Taiwan University, undated:
           "Multiple Positions Synthesis".

    Examples
    --------
    >>> import fourbar as fb
    >>> overlay = fb.Overlay([0, 30, 60], [0, 20, 45], 50, 100, 60, at=(-40, 60), turn=15)
    >>> overlay.gaps.round(1).tolist()
    [-10.6, -3.4, -4.3]
    """

    input_turns: Floats
    output_turns: Floats
    crank: float
    coupler: float
    rocker: float
    at: tuple[float, float]
    turn: float

    def __post_init__(self) -> None:
        p, q = checked_turns(self.input_turns, self.output_turns)
        at = numbers(self.at, "at")
        if len(at) != 2 or abs(at).max() > 1e12:
            raise InputError("at must be the (x, y) of O on the base sheet, such as (-80, 20).")
        links = {link: drawable(getattr(self, link), link) for link in LINKS[1:]}
        vars(self).update(links, input_turns=tuple(p), output_turns=tuple(q))
        vars(self).update(at=tuple(at.tolist()), turn=number(self.turn, "turn"))

    @property
    def crank_pins(self) -> np.ndarray:
        """The centre of each arc of the tracing, as x + iy."""
        angles = np.radians(np.add(self.turn, self.input_turns))
        return complex(*self.at) + self.crank * np.exp(1j * angles)

    @property
    def rocker_pins(self) -> np.ndarray:
        """Where each ray of the base sheet cuts the rocker's circle, as x + iy."""
        return self.rocker * np.exp(1j * np.radians(self.output_turns))

    @property
    def gaps(self) -> Array:
        """How far each rocker pin lies outside its arc; negative if it is inside."""
        return np.asarray(abs(self.rocker_pins - self.crank_pins) - self.coupler)

    @property
    def misfit(self) -> float:
        """The root mean square of the gaps, as degrees of the rocker's circle."""
        return math.degrees(np.sqrt(np.mean(self.gaps**2)) / self.rocker)

    @property
    def design(self) -> Design | None:
        """The linkage that this placing gives, or None: `construction.reason` then says why."""
        return self.construction.design

    @cached_property
    def construction(self) -> Construction:
        """The steps that draw the two sheets, lay one on the other and read off the linkage."""
        o, a, b = complex(*self.at), self.crank_pins.tolist(), self.rocker_pins.tolist()
        cranks = tuple(Rule(o, pin, "crank") for pin in a)
        ways = np.angle(self.rocker_pins - a, deg=True)  # from each A towards its B
        arcs = tuple(
            Arc(a[n], self.coupler, way - 25, way + 25, "coupler", str(n + 1))
            for n, way in enumerate(ways)
        )
        short_arcs = (replace(arc, start=arc.start + 15, end=arc.end - 15) for arc in arcs)
        on_arcs = self.crank_pins + self.coupler * np.exp(1j * np.radians(ways))
        gaps = (Rule(mark, end, "gap") for mark, end in zip(b, on_arcs.tolist(), strict=True))
        low, high = min(self.output_turns) - 10, max(self.output_turns) + 10
        circles = (Arc(0j, self.rocker * part, low, high) for part in _CIRCLES)
        rays = (Rule(0j, 1.4 * pin, "ray", str(n)) for n, pin in enumerate(b, 1))
        named = range(len(a)) if len(a) <= 8 else (0, len(a) - 1)
        tracing = {"O": o} | {label("A", n): a[n] for n in named}
        place = "({:z.4g}, {:z.4g})".format(*self.at).replace("-", "−")
        radii = ", ".join(f"{self.rocker * part:.3g}" for part in _CIRCLES)
        steps = [
            Step(
                f"On tracing paper, draw the crank, {self.crank:.4g} long, in all {len(a)} "
                f"positions: at {_listed(self.input_turns)} from the first.",
                tracing,
                cranks,
            ),
            Step(
                f"Open the compass to the coupler's length, {self.coupler:.4g}. Draw an arc "
                "about each A, and number it.",
                strokes=arcs,
            ),
            Step(
                f"On a second sheet, draw numbered rays from Q at {_listed(self.output_turns)}, "
                f"and circles about Q (here, of radius {radii}): each is a possible rocker.",
                {"Q": 0j},
                (*circles, *rays),
                new_sheet=True,
            ),
            Step(
                "Slide and turn the tracing until every arc cuts its own ray on the same circle. "
                f"Here O is at {place}, with OA₁ at {self.turn:.4g}° "
                f"to ray 1. On the circle of radius {self.rocker:.4g}, the largest gap is "
                f"{abs(self.gaps).max():.2g}.",
                tracing | {"B₁": b[0]},
                (*cranks, Arc(0j, self.rocker, low, high, "rocker"), *short_arcs, *gaps),
            ),
        ]
        # The coupler keeps the length of the compass, so it may stop short of B₁ by the gap.
        joints = [o, a[0], b[0], 0j]
        try:
            design = measure(joints, self.coupler, (self.input_turns, self.output_turns), [])
        except NoLinkage as why:
            return Construction((*steps, Step(f"{why} Move the tracing, or change a length.")))
        opening = f"Mark O and A₁ on the base sheet with a pin. OQ = {abs(o):.4g} is the ground."
        rocker = f" The rocker is {self.rocker:.4g} long and starts at {design.output_start:z.1f}°."
        return Construction((*steps, join_up(joints, design, opening, rocker)), design)


def _listed(turns: tuple[float, ...]) -> str:
    return ", ".join(f"{turn:.4g}°" for turn in turns[:12]) + ", …" * (len(turns) > 12)


@door
def best_fit(
    input_turns: ArrayLike,
    output_turns: ArrayLike,
    *,
    crank: float | None = None,
    ground: float | None = None,
    min_transmission: float = GOOD_TRANSMISSION,
    max_link_ratio: float = GOOD_LINK_RATIO,
) -> Overlay:
    """Return the overlay of least misfit that a search finds within the limits.

    It works as a patient hand would: try the tracing all over the sheet, then nudge it from the
    best places. A linkage with a defect is returned only if none without one turns up.

    Parameters
    ----------
    input_turns, output_turns : list of float
        The degrees that crank and rocker have turned at each position.
    crank, ground : float, optional
        The length of one of them, which sets the size. The default is a crank of 1.
    min_transmission : float, default 25
        The least transmission angle allowed, in degrees.
    max_link_ratio : float, default 12
        The most that the longest link may be over the shortest. Above 1000, it is taken as 1000.

    Returns
    -------
    Overlay
        Its `design` is the linkage, and its `construction` the drawing.

    References
    ----------
    .. [1] K.-L. Hsu, "Function Generation", lecture slides, National Taiwan University, undated:
           "Multiple Positions Synthesis", where the fit is found by hand.

    Examples
    --------
    >>> import fourbar as fb
    >>> overlay = fb.best_fit([0, 9.6, 21.4, 35.4, 51.4, 69.6, 90], range(0, 91, 15), crank=50)
    >>> round(overlay.misfit, 2), round(overlay.design.min_transmission)
    (0.08, 25)
    """
    p, q = checked_turns(input_turns, output_turns)
    if crank is not None and ground is not None:
        raise InputError("crank and ground each set the size, so give only one of them.")
    name, given = ("ground", ground) if ground is not None else ("crank", crank)
    size = drawable(1 if given is None else given, name)
    mu, ratio = checked_limits(min_transmission, max_link_ratio)
    found = []
    for *lengths, theta, phi in placings(np.radians(p), np.radians(q), mu, ratio):
        a1, a2, a3, a4 = (size * (a / lengths[LINKS.index(name)]) for a in lengths)
        o = -a1 * np.exp(-1j * phi)  # the base sheet is turned so that the first rocker is along +x
        found.append(Overlay(p, q, a2, a3, a4, (o.real, o.imag), wrap(math.degrees(theta - phi))))
    if not found:
        raise InputError(
            f"No linkage was found that keeps a transmission angle of {mu:g}° over this travel "
            f"with a link ratio of {ratio:g}. Lower min_transmission, or raise max_link_ratio."
        )
    found.sort(key=lambda overlay: round(overlay.misfit, 7))  # rounding must not rank exact fits
    return next((each for each in found if each.design and not each.design.defects), found[0])
