"""The two dials of a cut-out: where each can be seen, and its divisions."""

import math
from itertools import count, product
from typing import NamedTuple

import numpy as np

from fourbar._checks import Floats
from fourbar._functions.interpolation import Tabulated
from fourbar.design import Design
from fourbar.errors import InputError
from fourbar.files._drawing import COLOURS, LETTER_WIDTH, Mark, Points, Stroke, Text, corners, unit
from fourbar.files._layers import gap, stack, tip
from fourbar.files._saving import one_line
from fourbar.linkage import wrap

NOSE = 18  # mm from a pin to the tip of a pointer beyond it, so that the coupler cannot hide it
BAND = 13  # mm outside a dial's arc that its ticks, numbers and name take up

Labels = tuple[str, str] | None


class Dial(NamedTuple):
    """An even scale: the link is at `start` degrees for `first`, and turns `scale` per unit."""

    link: str
    name: str
    centre: complex
    ends: tuple[float, float]
    first: float
    start: float
    scale: float
    #: How far the pointer may run past either end, in the dial's unit.
    overrun: float = 0
    #: From the pivot to the pointer's tip: positive beyond the pin, negative for a tail.
    reach: float = 0

    def point(self, value: Floats, outside: Floats = 0) -> Floats:
        """Return where a value lies on the base, so many millimetres outside the arc."""
        way = np.sign(self.reach) * unit(self.start + self.scale * (np.asarray(value) - self.first))
        return self.centre + (abs(self.reach) + outside) * way


def joints(design: Design, theta: Floats) -> Points:
    """Return O, A, B and Q."""
    a1, a2, _, a4 = design.linkage.lengths
    pins = a2 * unit(theta), a1 + a4 * unit(design.output_angle(theta))
    return np.array(np.broadcast_arrays(0j, *pins, a1))


def _names(design: Design, labels: Labels) -> list[str]:
    """Return what each dial shows, with its unit where that is known."""
    if labels is None and design.task is not None:
        labels = design.task.f.names if isinstance(design.task.f, Tabulated) else ("x", "y")
    labels = ("θ (°)", "φ (°)") if labels is None else labels
    pair = isinstance(labels, tuple | list) and len(labels) == 2
    if not pair or not all(isinstance(label, str) for label in labels):
        raise InputError(
            'labels must be a name for each dial, as in ("angle (°)", "volume (L)"), '
            f"not {labels!r:.60}."
        )
    return [one_line(label, 28) for label in labels]


def _scales(design: Design, labels: Labels) -> tuple[Dial, Dial]:
    """Return dials for x and y or, with no task, for the two angles."""
    task, ground = design.task, design.linkage.ground
    theta, phi = design.input_start, design.output_start
    x_name, y_name = _names(design, labels)
    if task is not None:
        over = design.max_error / abs(task.output_scale)
        return (
            Dial("crank", x_name, 0, task.x_range, task.x_range[0], theta, task.input_scale),
            Dial(
                "rocker", y_name, ground, task.y_range, task.y_start, phi, task.output_scale, over
            ),
        )
    low, high = sorted(design.travel)
    swing = np.unwrap(design.output_angle(np.linspace(*design.travel, 181)), period=360)
    swing += phi + wrap(swing[0] - phi) - swing[0]
    return (
        Dial("crank", x_name, 0, (low - 5, high + 5), 0, 0, 1),
        Dial("rocker", y_name, ground, (swing.min() - 5, swing.max() + 5), 0, 0, 1),
    )


def place(design: Design, width: float, labels: Labels) -> tuple[Dial, ...]:
    """Return the dials, each with the pointer that keeps it clear of the rest and easy to read.

    A pointer can reach beyond its pin, or be a tail on the far side of its pivot. Every pair of
    lengths is tried, and the one with the least trouble wins.
    """
    o, a, b, q = motion = joints(design, np.linspace(*design.travel, 121))
    ends = {"crank": (o, a), "rocker": (q, b)}
    grow = max(1, max(design.linkage.lengths) / 300)
    radii = [grow * radius for radius in (35, 45, 60, 75, 90, 105, 125, 150)]
    options = []
    for dial in _scales(design, labels):
        beyond = getattr(design.linkage, dial.link) + NOSE
        reaches = {max(r, beyond) for r in radii} | {-r for r in radii}
        options.append([dial._replace(reach=r) for r in sorted(reaches)])

    def trouble(pair: tuple[Dial, ...]) -> float:
        total, bands = 0.0, []
        for dial, other in (pair, pair[::-1]):
            far, far_pin = ends[other.link]
            reading = [tip(*ends[dial.link], dial.reach + np.sign(dial.reach) * n) for n in (0, 6)]
            bars = (a, b), (far, far_pin), (far, tip(far, far_pin, other.reach))
            gaps = [gap(point, *bar) for point in reading for bar in bars]
            total += 30 * np.mean(np.min(gaps, axis=0) < width / 2 + 3)  # a link hides the reading
            values = np.linspace(dial.ends[0] - dial.overrun, dial.ends[1] + dial.overrun, 61)
            bands.append(dial.point(values, BAND / 2))
            total += 30 * (abs(bands[-1] - other.centre).min() < BAND)  # a pivot is on the dial
            total += 75 * grow / abs(dial.reach) + 0.25 * (dial.reach < 0)  # it is hard to read
            length = np.ptp([0, dial.reach, getattr(design.linkage, dial.link)])
            total += length > 245  # the link needs a join
        total += 100 * (abs(bands[0][:, None] - bands[1]).min() < BAND + 4)  # the dials overlap
        total += 200 * (not stack(motion, [dial.reach for dial in pair], width - 4)[1])
        low, high = corners([*bands[0], *bands[1], o[0], q[0]])
        short, long = sorted([(high - low).real + 30, (high - low).imag + 30])
        sheets = math.ceil(short / 188) * math.ceil(long / 266)  # of A4, for the base
        return float(total + 1.5 * sheets / grow**2)

    return min(product(*options), key=trouble)


def numeral(value: float, step: float) -> str:
    """Return a value with just the decimals that this step needs."""
    power = math.floor(math.log10(step) + 1e-9)
    if abs(power) > 6:
        return f"{round(value, -power):z.12g}".replace("-", "−")
    return f"{value:z.{max(0, -power)}f}".replace("-", "−")


def steps(dial: Dial) -> tuple[float, int]:
    """Return the step between numbers, and into how many divisions it is cut."""
    per_unit = abs(dial.reach * math.radians(dial.scale))
    step, times = next(
        (step, times)
        for power in count(math.floor(math.log10(10 / per_unit)))
        for times in (1, 2, 5)
        if (step := times * 10.0**power) * per_unit
        >= max(10, 4 + 3 * LETTER_WIDTH * max(len(numeral(end, step)) for end in dial.ends))
    )
    cuts = {1: (20, 10, 5), 2: (20, 10, 4), 5: (10, 5)}[times]
    return step, next(cut for cut in cuts if step * per_unit / cut >= 1.1)


def _along(dial: Dial, value: float, outside: float, text: str) -> Text:
    """Return text that follows the arc, and is the right way up in the middle of it."""
    at, middle = dial.point(value, outside), dial.point(np.mean(dial.ends))
    angle = np.angle(at - dial.centre, deg=True) + (90 if middle.imag < 0 else -90)
    return Text(at, text, 3, COLOURS[dial.link], angle)


def marks(dial: Dial) -> list[Mark]:
    """Return the arc, ticks, numbers and name. The arc is bold over the working range."""
    (step, cuts), (low, high), colour = steps(dial), dial.ends, COLOURS[dial.link]
    small = step / cuts
    first = math.floor((low - dial.overrun) / small + 1e-6)
    last = math.ceil((high + dial.overrun) / small - 1e-6)
    if last // cuts - -(-first // cuts) < 1:  # a scale needs two numbers
        first, last = first // cuts * cuts, -(-last // cuts) * cuts
    circle = 360 / abs(dial.scale * small)  # in divisions: past a full turn the ends would overlap
    last = min(last, first + math.ceil(circle - 0.5) - 1)
    found: list[Mark] = [
        Stroke(dial.point(np.linspace(first * small, last * small, 181)), colour, 0.15),
        Stroke(dial.point(np.linspace(low, high, 181)), colour, 0.45),
    ]
    for n in range(first, last + 1):
        length = 4.5 if n % cuts == 0 else 3.2 if 2 * n % cuts == 0 else 2
        found.append(Stroke(dial.point(n * small, np.array([0, length])), colour, 0.18))
        if n % cuts == 0 and n - first <= circle - cuts / 2:
            found.append(_along(dial, n * small, 7, numeral(n * small, step)))
    return [*found, _along(dial, (low + high) / 2, BAND - 1, dial.name)]
