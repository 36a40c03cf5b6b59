"""The steps that the constructions by inversion are made of, each drawn and put into words."""

import cmath
import math
from itertools import combinations

from fourbar._checks import number
from fourbar.linkage import wrap
from fourbar.synthesis._sheet import Turns, direction, drawable, join_up, label, measure
from fourbar.synthesis.construction import Arc, Construction, Rule, Step
from fourbar.synthesis.equation import NoLinkage

_SHALLOW = 15.0  # degrees; lines that cross at less than this get a remark


def _rotate(point: complex, centre: complex, angle: float) -> complex:
    """Rotate a point counter-clockwise about a centre."""
    return centre + (point - centre) * cmath.rect(1, math.radians(angle))


def _meet(one: tuple[complex, complex], other: tuple[complex, complex]) -> complex | None:
    """Return where two lines cross, each given by two of its points; None if they are parallel."""
    u, v = one[1] - one[0], other[1] - other[0]
    # The point one[0] + t·u is on the other line if its cross product with v is that of other[0].
    across = (u.conjugate() * v).imag
    if abs(across) <= 1e-9 * abs(u) * abs(v):
        return None
    return one[0] + u * ((other[0] - one[0]).conjugate() * v).imag / across


def _turn(angle: float) -> str:
    return f"{abs(angle):.4g}° {'clockwise' if angle < 0 else 'counter-clockwise'}"


def _seen(position: int) -> str:
    """Return the name of the rocker pin as it is seen from the crank."""
    return label("B", position) + "′" * (position > 0)


class Board:
    """A sheet with O at the origin and Q on the +x axis, and the steps drawn on it so far."""

    def __init__(self, turns: Turns, ground: float) -> None:
        (self.p, self.q), self.pivot = turns, complex(drawable(ground, "ground"))
        self.pins: list[complex] = []
        self.steps: list[Step] = []
        self.notes: list[str] = []

    def draw(self, caption: str, points: dict[str, complex], *strokes: Rule | Arc) -> None:
        self.steps.append(Step(caption, points, strokes))

    def stop(self, why: NoLinkage, advice: str) -> Construction:
        return Construction((*self.steps, Step(f"{why} {advice}")))

    def choose_rocker(self, rocker: float, output_start: float) -> None:
        length, start = drawable(rocker, "rocker"), wrap(number(output_start, "output_start"))
        pin = _rotate(self.pivot + length, self.pivot, start)
        self.draw(
            f"Mark the pivots O and Q, {abs(self.pivot):.4g} apart. Choose the rocker's first "
            f"position: QB₁ is {length:.4g} long, {_turn(start)} from the direction of OQ.",
            {"O": 0j, "Q": self.pivot, "B₁": pin},
            Rule(0j, self.pivot, "ground"),
            Rule(self.pivot, self.pivot + 0.4 * length),
            Rule(self.pivot, pin, "rocker"),
            Arc(self.pivot, 0.25 * length, 0, start, "angle", f"{abs(start):.4g}°"),
        )
        self.turn_rocker(pin, 0)

    def mirror_rocker(self, i: int, j: int) -> None:
        """Find the rocker whose pins i and j subtend the crank's turn at O, and its own at Q."""
        # Mirror images lie half of each turn to either side of the ground line.
        at_o, at_q, pivot = (self.p[i] - self.p[j]) / 2, (self.q[i] - self.q[j]) / 2, self.pivot
        one, other, ground = label("B", i), label("B", j), Rule(0j, pivot, "ground")
        caption = (
            f"Mark the pivots O and Q, {abs(pivot):.4g} apart, and draw the ground line through "
            "them, well beyond both."
        )
        self.draw(caption, {"O": 0j, "Q": pivot}, Rule(-0.6 * pivot, 1.2 * pivot), ground)
        pin = _meet((0j, _rotate(pivot, 0, at_o)), (pivot, _rotate(0, pivot, at_q)))
        if pin is None:
            raise NoLinkage(
                f"Crank and rocker turn equally from position {i + 1} to {j + 1}, so the lines "
                f"from O and Q that should cross at {one} are parallel."
            )
        if abs(pin - pivot) < 1e-9 * abs(pivot):
            raise NoLinkage(
                f"The crank is in the same place in positions {i + 1} and {j + 1}, so {one} "
                "falls on Q, and the rocker has no length."
            )
        marks = []
        for corner, turn in ((0j, at_o), (pivot, at_q)):
            way = direction(pin - corner)
            radius, start = 0.4 * abs(pin - corner), way - wrap(2 * turn) / 2
            marks.append(Arc(corner, radius, start, way, "angle", f"{abs(way - start):.4g}°"))
        self.draw(
            f"Halve the turns from position {i + 1} to {j + 1}, and measure them backwards from "
            f"the ground line: a line through O turned {_turn(at_o)}, and one through Q turned "
            f"{_turn(at_q)}. They cross at {one}, so the rocker is {abs(pin - pivot):.4g} long.",
            {one: pin},
            Rule(min(0, pin.real), max(pivot.real, pin.real)),
            Rule(0j, pin, "ray"),
            Rule(pivot, pin, "rocker"),
            *marks,
        )
        self.turn_rocker(pin, i, f" {other} is the mirror image of {one} in the ground line.")

    def turn_rocker(self, pin: complex, known: int, remark: str = "") -> None:
        """Draw the rocker in every position, from the one that is known."""
        turns = [turn - self.q[known] for turn in self.q]
        others = [n for n in range(len(turns)) if n != known]
        self.pins = [_rotate(pin, self.pivot, turn) for turn in turns]
        way, length = direction(pin - self.pivot), abs(pin - self.pivot)
        marks = [  # each on a radius of its own, so that none hides another
            Arc(self.pivot, length * part, way, way + turns[n], "angle", f"{abs(turns[n]):.4g}°")
            for n, part in zip(others, (0.76, 0.5, 0.24), strict=False)
        ]
        moves = ", ".join(f"{_turn(turns[n])} for {label('B', n)}" for n in others)
        self.draw(
            f"Draw the circle about Q through {label('B', known)}. From there, measure the "
            f"rocker's turns: {moves}.{remark}",
            {label("B", n): self.pins[n] for n in others},
            Arc(self.pivot, length, way + min(turns) - 8, way + max(turns) + 8, "compass"),
            *(Rule(self.pivot, self.pins[n], "rocker") for n in others),
            *marks,
        )

    def invert(self) -> list[complex]:
        """Rotate each position of B back about O, by as much as the crank has turned."""
        seen = [self.pins[0]]
        for n, (pin, turn) in enumerate(zip(self.pins[1:], self.p[1:], strict=True), 1):
            point, way = _rotate(pin, 0, -turn), direction(pin)
            twins = [_seen(m) for m, at in enumerate(seen) if self.same(at, point)]
            self.draw(
                f"With the compass point on O, rotate {label('B', n)} through {_turn(-turn)}, "
                f"undoing the crank's turn. This gives {_seen(n)}"
                + (f", on top of {twins[0]}." if twins else "."),
                {_seen(n): point},
                Rule(0j, pin, "ray"),
                Rule(0j, point, "ray"),
                Arc(0j, abs(pin), way, way - turn, "swing", f"{abs(turn):.4g}°"),
            )
            seen.append(point)
        return seen

    def same(self, one: complex, other: complex) -> bool:
        return abs(one - other) <= 1e-9 * (abs(self.pivot) + abs(self.pins[0] - self.pivot))

    def bisect(self, seen: list[complex], i: int, j: int) -> tuple[complex, complex]:
        """Draw the perpendicular bisector of two inverted points, and return two points on it."""
        ends = seen[i], seen[j]
        opening = max(0.75 * abs(seen[j] - seen[i]), 0.3 * abs(self.pivot))
        # Equal arcs about both ends cross beside the middle, at a distance that Pythagoras gives.
        half = (seen[j] - seen[i]) / 2
        sideways = 1j * half / abs(half) * math.sqrt(opening**2 - abs(half) ** 2)
        right, left = seen[i] + half - sideways, seen[i] + half + sideways
        ways = [(end, direction(cross - end)) for end in ends for cross in (right, left)]
        self.draw(
            f"Bisect {_seen(i)}{_seen(j)}: open the compass to about {float(f'{opening:.2g}'):g}, "
            "draw arcs about both points, and a line through the two crossings.",
            {},
            Rule(*ends, "ray"),
            *(Arc(end, opening, way - 14, way + 14, "compass") for end, way in ways),
            Rule(right, left, "bisector"),
        )
        return right, left

    def centre(self, seen: list[complex], used: list[int], along: float | None) -> complex:
        """Find A₁, the centre of a circle through the inverted points that are `used`."""
        for i, j in combinations(used, 2):
            if self.same(seen[i], seen[j]):
                raise NoLinkage(
                    f"{_seen(i)} and {_seen(j)} coincide, so they have no bisector: every point "
                    "is equally far from both, and the drawing does not fix A₁."
                )
        right, left = first = self.bisect(seen, *used[:2])
        if along is not None:
            pin = (right + left) / 2 + along * (left - right) / abs(left - right)
            caption = (
                "Every point of the bisector is equally far from B₁ and B₂′. Choose one for the "
                f"crank pin A₁: here, {abs(along):.4g} from the middle of B₁B₂′, on the "
                f"{'left' if along > 0 else 'right'} as you look from B₁ to B₂′."
            )
        else:
            second = self.bisect(seen, *used[1:])
            if (crossing := _meet(first, second)) is None:
                raise NoLinkage(
                    f"{', '.join(map(_seen, used))} lie in one straight line, so the bisectors "
                    "are parallel and never meet: the crank would be infinitely long."
                )
            between = abs(direction((second[1] - second[0]) / (left - right)))
            pin, angle = crossing, min(between, 180 - between)
            caption = (
                f"The bisectors cross, at {angle:.1f}°, in the crank pin A₁. Check it: one circle "
                f"about A₁ must pass through {', '.join(map(_seen, used))}."
            )
            if angle < _SHALLOW:
                self.notes.append(
                    f"The bisectors cross at only {angle:.1f}°, so a small drawing error "
                    "moves A₁ a long way."
                )
        way = direction(seen[0] - pin)
        spread = [wrap(direction(point - pin) - way) for point in seen]
        ends = way + min(spread) - 12, way + max(spread) + 12
        self.draw(caption, {"A₁": pin}, Arc(pin, abs(seen[0] - pin), *ends, "compass"))
        return pin

    def finish(self, used: list[int], advice: str, along: float | None = None) -> Construction:
        """Invert, find the crank pin, join up the linkage and check it in the other positions."""
        try:
            pin = self.centre(self.invert(), used, along)
            joints = [0j, pin, self.pins[0], self.pivot]
            design = measure(joints, abs(self.pins[0] - pin), (self.p, self.q), self.notes)
        except NoLinkage as why:
            return self.stop(why, advice)
        self.steps.append(join_up(joints, design, "Join O, A₁, B₁ and Q, and measure."))
        pins, way = [_rotate(pin, 0, turn) for turn in self.p], direction(pin)
        strokes = [Rule(0j, self.pivot, "ground")]
        for a, b in zip(pins, self.pins, strict=True):
            strokes += [Rule(0j, a, "crank"), Rule(self.pivot, b, "rocker"), Rule(a, b, "coupler")]
        points = {"O": 0j, "Q": self.pivot}
        for letter, places in (("A", pins), ("B", self.pins)):
            points |= {label(letter, n): at for n, at in enumerate(places)}
        caption = (
            "Check on a clean sheet: rotate A₁ forwards about O by each of the crank's turns. "
            f"Every A must be {design.linkage.coupler:.4g} from its B."
        )
        path = Arc(0j, abs(pin), way + min(self.p), way + max(self.p))
        return Construction((*self.steps, Step(caption, points, (path, *strokes), True)), design)
