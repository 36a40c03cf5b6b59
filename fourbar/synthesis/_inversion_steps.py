"""The steps that the constructions by inversion are made of, each drawn and put into words."""

from collections.abc import Sequence
from itertools import combinations

from fourbar._checks import number
from fourbar.linkage import wrap
from fourbar.synthesis.construction import (
    Arc,
    Construction,
    Rule,
    Step,
    _bisector,
    _direction,
    _length,
    _linkage_step,
    _measure,
    _meet,
    _name,
    _rotate,
)
from fourbar.synthesis.equation import NoLinkage

_SHALLOW = 15.0  # degrees; lines that cross at less than this get a remark


def _turn(angle: float) -> str:
    return f"{abs(angle):.4g}° {'clockwise' if angle < 0 else 'counter-clockwise'}"


def _seen(position: int) -> str:
    """Return the name of the rocker pin as it is seen from the crank."""
    return _name("B", position) + "′" * (position > 0)


class _Board:
    """A sheet with O at the origin and Q on the +x axis, and the steps drawn on it so far."""

    def __init__(self, p: list[float], q: list[float], ground: float) -> None:
        self.p, self.q, self.pivot = p, q, complex(_length(ground, "ground"))
        self.pins: list[complex] = []
        self.steps: list[Step] = []
        self.notes: list[str] = []

    def draw(self, caption: str, points: dict[str, complex], *strokes: Rule | Arc) -> None:
        self.steps.append(Step(caption, points, strokes))

    def stop(self, why: NoLinkage, advice: str) -> Construction:
        return Construction((*self.steps, Step(f"{why} {advice}")))

    def choose_rocker(self, rocker: float, output_start: float) -> None:
        length, start = _length(rocker, "rocker"), wrap(number(output_start, "output_start"))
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
        self.turn_rocker(pin, 0, range(1, len(self.p)))

    def mirror_rocker(self, i: int, j: int) -> None:
        """Find the rocker whose pins i and j subtend the crank's turn at O, and its own at Q."""
        at_o, at_q, pivot = (self.p[i] - self.p[j]) / 2, (self.q[i] - self.q[j]) / 2, self.pivot
        one, other, ground = _name("B", i), _name("B", j), Rule(0j, pivot, "ground")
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
            way = _direction(pin - corner)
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
        self.turn_rocker(pin, i, [n for n in range(4) if n != i])
        last = self.steps.pop()
        remark = f" {other} is the mirror image of {one} in the ground line."
        self.draw(last.caption + remark, last.points, *last.strokes)

    def turn_rocker(self, pin: complex, known: int, others: Sequence[int]) -> None:
        """Draw the rocker in every position, from the one that is known."""
        turns = [turn - self.q[known] for turn in self.q]
        self.pins = [_rotate(pin, self.pivot, turn) for turn in turns]
        way, length = _direction(pin - self.pivot), abs(pin - self.pivot)
        moves = ", ".join(f"{_turn(turns[n])} for {_name('B', n)}" for n in others)
        self.draw(
            f"Draw the circle about Q through {_name('B', known)}. From there, measure the "
            f"rocker's turns: {moves}.",
            {_name("B", n): self.pins[n] for n in others},
            Arc(self.pivot, length, way + min(turns) - 8, way + max(turns) + 8, "compass"),
            *(Rule(self.pivot, self.pins[n], "rocker") for n in others),
            *(
                Arc(
                    self.pivot, length * part, way, way + turns[n], "angle", f"{abs(turns[n]):.4g}°"
                )
                for n, part in zip(others, (0.76, 0.5, 0.24), strict=False)
            ),
        )

    def invert(self) -> list[complex]:
        """Rotate each position of B back about O, by as much as the crank has turned."""
        seen = [self.pins[0]]
        for n, (pin, turn) in enumerate(zip(self.pins[1:], self.p[1:], strict=True), 1):
            point, way = _rotate(pin, 0, -turn), _direction(pin)
            twins = [_seen(m) for m, at in enumerate(seen) if self.same(at, point)]
            self.draw(
                f"With the compass point on O, rotate {_name('B', n)} through {_turn(-turn)}, "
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
        right, left = _bisector(*ends, opening)
        ways = [(end, _direction(cross - end)) for end in ends for cross in (right, left)]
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
            between = abs(_direction((second[1] - second[0]) / (left - right)))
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
        way = _direction(seen[0] - pin)
        spread = [wrap(_direction(point - pin) - way) for point in seen]
        circle = Arc(
            pin, abs(seen[0] - pin), way + min(spread) - 12, way + max(spread) + 12, "compass"
        )
        self.draw(caption, {"A₁": pin}, circle)
        return pin

    def finish(self, used: list[int], advice: str, along: float | None = None) -> Construction:
        """Invert, find the crank pin, join up the linkage and check it in the other positions."""
        try:
            pin = self.centre(self.invert(), used, along)
            lines = (self.pivot, pin, self.pins[0] - pin, self.pins[0] - self.pivot)
            design = _measure(lines, self.p, self.q, notes=tuple(self.notes))
        except NoLinkage as why:
            return self.stop(why, advice)
        joints = (0j, pin, self.pins[0], self.pivot)
        self.steps.append(_linkage_step("Join O, A₁, B₁ and Q, and measure.", joints, design))
        pins, way = [_rotate(pin, 0, turn) for turn in self.p], _direction(pin)
        strokes = [Rule(0j, self.pivot, "ground")]
        for a, b in zip(pins, self.pins, strict=True):
            strokes += [Rule(0j, a, "crank"), Rule(self.pivot, b, "rocker"), Rule(a, b, "coupler")]
        points = {"O": 0j, "Q": self.pivot}
        for letter, places in (("A", pins), ("B", self.pins)):
            points |= {_name(letter, n): at for n, at in enumerate(places)}
        caption = (
            "Check on a clean sheet: rotate A₁ forwards about O by each of the crank's turns. "
            f"Every A must be {design.linkage.coupler:.4g} from its B."
        )
        path = Arc(0j, abs(pin), way + min(self.p), way + max(self.p))
        return Construction((*self.steps, Step(caption, points, (path, *strokes), True)), design)
