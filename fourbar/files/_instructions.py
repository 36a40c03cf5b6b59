"""The template's first page: numbered steps, readings to check, and a sketch of the whole."""

import textwrap
from collections.abc import Sequence

import numpy as np

from fourbar.files import _dials
from fourbar.files._drawing import COLOURS, Mark, Part, Stroke, Text, corners, moved, unit
from fourbar.files._layers import stack, tip
from fourbar.files._parts import Kit
from fourbar.files._saving import one_line
from fourbar.linkage import wrap

_WIDTH, _LINE, _INDENT, _LETTERS = 180, 4.4, 5, 2.9  # mm
_CLASH = (
    "Warning: however they are stacked, a link comes up against a fastener before the end of its "
    "travel. Try a larger size, or another design."
)


def instructions(kit: Kit, divided: Sequence[str] = ()) -> Part:
    """Return the instructions. `divided` names the parts that are printed in several pieces."""
    design = kit.design
    motion = _dials.joints(design, np.linspace(*design.travel, 121))
    order, clear = stack(motion, [dial.reach for dial in kit.dials], kit.width - 4)
    readings = _readings(kit)
    notes = [
        f"Structural error at most {design.max_error:.3g}°. "
        f"Least transmission angle {design.min_transmission:.1f}°.",
        *([] if clear else [_CLASH]),
        *design.defects,
    ]

    title = one_line(design.task.title if design.task else "A linkage for given positions", 150)
    marks: list[Mark] = [Text(-3j, title, min(3.8, 310 / len(title)), centred=False)]
    y = -11.0  # the page is written downwards from 0, and moved up at the end
    for number, step in enumerate(_steps(kit, divided, order, readings), 1):
        marks.append(Text(1j * y, f"{number}.", _LETTERS, centred=False))
        for line in textwrap.wrap(step, 72):
            marks.append(Text(complex(_INDENT, y), line, _LETTERS, centred=False))
            y -= _LINE
        y -= 1
    for dial, values in zip(kit.dials, readings, strict=True):
        colour = COLOURS[dial.link]
        marks.append(Text(complex(_INDENT, y), dial.name, _LETTERS, colour, centred=False))
        marks += [Text(complex(65 + 25 * n, y), v, _LETTERS, colour) for n, v in enumerate(values)]
        y -= _LINE
    for line in textwrap.wrap(" ".join(notes), 110):
        y -= _LINE
        marks.append(Text(1j * y, line, _LETTERS, centred=False))
    marks += [*_sketch(kit, centre=152 - 40j), *scale_bar(1j * (y - 10))]
    return Part("instructions", marks, 1j * (y - 12), _WIDTH).at(0)


def scale_bar(at: complex) -> list[Mark]:
    """Return a bar of 100 mm, to be checked against a ruler."""
    ticks = [Stroke([at + n, at + n + (2j if n % 50 else 3.5j)]) for n in range(0, 101, 10)]
    label = Text(at + 103 + 1.2j, "must measure 100 mm", 2.8, centred=False)
    return [Stroke([at, at + 100], width=0.35), *ticks, label]


def _steps(
    kit: Kit, divided: Sequence[str], order: Sequence[str], readings: list[list[str]]
) -> list[str]:
    """Return what to do, in order."""
    x_middle, y_middle = (
        f"{values[2]} on the dial “{dial.name}”"
        for dial, values in zip(kit.dials, readings, strict=True)
    )
    steps = ["Print at 100% (actual size), and check the bar below with a ruler."]
    if divided:
        names = " and of the ".join(divided).replace("ground", "base")
        steps.append(
            f"Join the pieces of the {names}. Trim each piece along its left and bottom dashed "
            "lines. Glue it on the flap that has its number, with its corners on the crosses. "
            "Then measure between the part's holes, and compare with the length printed on it."
        )
    return [
        *steps,
        "Glue the parts to card, and cut along their solid outlines.",
        f"Make a {kit.hole:g} mm hole at each of the eight circles, centred on its cross.",
        f"Stack the parts in this order, from the bottom: base, {', '.join(order)}. Join each "
        "pair of holes with the same letter by a paper fastener. You need four. Press their legs "
        "flat, so that the links can pass over them.",
        f"Set the crank's pointer to {x_middle}. The linkage should look like the sketch, with "
        f"the rocker's pointer at {y_middle}. If not, take out fastener B, and swing coupler and "
        "rocker to the other place where their holes meet.",
        "Check your model. A perfect one gives these readings:",
    ]


def _readings(kit: Kit) -> list[list[str]]:
    """Return what each dial shows at five evenly spaced positions of the crank."""
    design, (x_dial, y_dial) = kit.design, kit.dials
    theta = np.linspace(*design.travel, 5)
    x = x_dial.first + (theta - x_dial.start) / x_dial.scale
    if design.task is None:
        middle = np.mean(y_dial.ends)
        y = middle + wrap(design.output_angle(theta) - middle)
    else:
        y = design.generated(x)
    return [
        [_dials.numeral(value, _dials.steps(dial)[0] / 100) for value in values]
        for dial, values in ((x_dial, x), (y_dial, y))
    ]


def _sketch(kit: Kit, centre: complex) -> list[Mark]:
    """Return the assembled linkage at the middle of its travel, shrunk to fit beside the steps."""
    o, a, b, q = joints = _dials.joints(kit.design, np.mean(kit.design.travel))
    bars = [Stroke([o, q], COLOURS["ground"], 0.4)]
    for dial, pivot, pin in zip(kit.dials, (o, q), (a, b), strict=True):
        colour = COLOURS[dial.link]
        bars.append(Stroke(dial.point(np.linspace(*dial.ends, 61)), colour, 0.2))
        bars.append(Stroke([pivot, tip(pivot, pin, dial.reach)], colour, 0.35))
        bars.append(Stroke([pivot, pin], colour, 1))
    bars.append(Stroke([a, b], COLOURS["coupler"], 1))
    low, high = corners(np.concatenate([bar.at for bar in bars]))
    shrink = min(46 / (high - low).real, 50 / (high - low).imag)
    shift = centre - shrink * (low + high) / 2
    marks = moved(bars, shift, shrink)
    for n, letter in enumerate("OABQ"):
        away = joints[n] - joints.mean()
        marks.append(Text(joints[n] * shrink + shift + 3.2 * unit(np.angle(away, True)), letter))
    return marks
