"""The machines of exercise set 15: as sketches, and as a student's design that fails."""

from collections.abc import Sequence
from types import SimpleNamespace

import numpy as np

from fourbar._checks import Array
from fourbar._slider_crank import Slider, slider_pin
from fourbar._steering import Steering
from fourbar.display import shapes
from fourbar.display.figures.limits import gauge
from fourbar.display.figures.slider_crank import O, guide, parts
from fourbar.display.figures.steering import Car
from fourbar.display.scene import Dots, Item, Label, Line, Panel, Scene


def slider(theta: Sequence[float], s: Sequence[float], names: Sequence[str]) -> Scene:
    """A slider-crank in named positions. Its crank, rod and offset are not to scale."""
    offset, reach = 0.45 * max(s), 1.15 * max(s)
    cranks = shapes.polar(O, 0.28 * max(s), theta)
    items: list[Item] = [
        guide(-0.3 * reach, reach, offset),
        Line([O, (reach, 0)], "ground", 1, arrow=True),
        Label((reach, 0), "s", "ground", 0),
    ]
    for n in reversed(range(len(s))):
        pin = (s[n], offset)
        items += [
            Line([pin, (s[n], 0)], "ground", 1, dashed=True),
            *parts(cranks[n], pin, ghost=n > 0),
            Label(pin, names[n], "rocker", gap=12, pinned=True),
            Label((s[n], 0), f"{s[n]:g}", towards=-90),
        ]
    view = shapes.bounds((-0.3 * reach, 0), (reach, 1.1 * offset))
    caption = (
        "A sketch: the crank, the rod and the offset are not to scale. The offset may be negative."
    )
    return Scene([Panel(items, **view)], "a slider-crank in its wanted positions", [caption], 230)


def failed_slider(
    lengths: Slider, branch: int, theta: Array, error: Array, nu: Array, limits: SimpleNamespace
) -> Scene:
    """A slider-crank where it does worst, beside its error and its pressure angle."""
    crank, rod, offset = lengths
    now = theta[np.argmax(nu if abs(error).max() <= limits.max_error else abs(error))]
    a, b = shapes.polar(O, crank, now), slider_pin(crank, rod, offset, now, branch)
    path = shapes.polar(O, crank, theta)
    line = guide(min(0, limits.s_start - limits.distance), limits.s_start, offset)
    items = [line, Line(path, "crank", 1), *parts(a, b)]
    if np.isnan(b[0]):
        items.append(Line(shapes.arc(a, rod), "coupler", dashed=True))
    view = shapes.bounds(O, path, b, line.points)
    most, x_label = limits.max_error, "crank angle θ (°)"
    panels = [
        Panel(items, title=f"your linkage at θ = {now:.0f}°", **view),
        gauge(theta, error, (-most, most), x_label, "structural error (mm)"),
        gauge(theta, nu, (0, limits.max_pressure_angle), x_label, "pressure angle ν (°)"),
    ]
    return Scene(panels, "your slider-crank, its error and its pressure angle", height=260)


def kart() -> Scene:
    """A steering linkage in front of its axle, with the wheels straight."""
    car = Car(track=700, arm=-230, arm_angle=16)
    o, a, b, q = joints = car.joints(0)
    ahead = np.array([0, 1.2 * abs(car.arm)])
    items: list[Item] = [
        *car.front(0, 0),
        *shapes.links(joints),
        *(Line([pivot, pivot + ahead], "ground", 1, dashed=True) for pivot in (o, q)),
        *shapes.angle_mark(o, 90, 90 + car.arm_angle, "ρ", radius=75),
        *shapes.angle_mark(q, 90 - car.arm_angle, 90, "ρ", radius=75),
        Line([(a + b) / 2 + ahead / 10, (a + b) / 2 + 0.6 * ahead], arrow=True),
        Label((a + b) / 2 + ahead / 3, "forwards", towards=0),
        Label((a + b) / 2, "tie rod", "coupler", -90),
        Label((o + q) / 2, "track", "ground", -90),
        *(Label(at, name) for at, name in ((a, "A"), (b, "B"))),
        *shapes.names([o, q], "OQ", [30, 150], gap=10),
    ]
    view = shapes.bounds((-0.2 * car.track, -0.2 * car.track), (1.2 * car.track, 0.58 * car.track))
    caption = "Seen from above. The arms and their angle ρ are not to scale."
    return Scene([Panel(items, **view)], "steering arms that point forwards", [caption], 320)


def failed_kart(car: Steering, error: Array, limits: SimpleNamespace) -> Scene:
    """A kart where it steers worst, beside the error of its outer wheel."""
    turns = np.linspace(0, limits.lock, len(error))
    inner = turns[np.nanargmax(abs(error))]
    outer, joints = car.outer(inner), car.joints(inner)
    items = Car(**vars(car)).turning(inner, outer)
    items += [Line(joints, "coupler", 2), Dots(joints, radius=2.5, hollow=True)]
    left = -car.wheelbase / np.tan(np.radians(max(inner, 15)))
    view = shapes.bounds((1.2 * left, -1.1 * car.wheelbase), (1.2 * car.track, 0.3 * car.track))
    most = limits.max_error
    panels = [
        Panel(items, title=f"your kart at p = {inner:.0f}°", weight=1.4, **view),
        gauge(turns, error, (-most, most), "inner wheel p (°)", "error of outer wheel (°)"),
    ]
    return Scene(panels, "your kart turning, and the error of its outer wheel", height=280)
