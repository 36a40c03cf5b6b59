"""The machines that the exercises are about. Each takes its question's numbers.

A link that the student has yet to design is dashed, and gives nothing away: it is not to scale.
"""

from types import SimpleNamespace

import numpy as np

from fourbar._checks import Array
from fourbar.display import shapes
from fourbar.display.scene import Area, Dots, Item, Label, Line, Panel, Scene
from fourbar.display.shapes import arc, polar, turn_mark
from fourbar.linkage import LINKS, Linkage

_O, _Q = np.array([0.0, 0.0]), np.array([100.0, 0.0])
_SKETCH = "A sketch: the dashed coupler, the arms' lengths and their start angles are yours."


def _scene(items: list[Item], about: str, caption: str = _SKETCH) -> Scene:
    """Return a drawing that fills its panel, with room at each side for its labels."""
    # An item with an anchor is measured in pixels, and takes no room.
    placed = (item for item in items if isinstance(item, Line | Area) and item.anchor is None)
    view = shapes.bounds(*(item.points for item in placed), margin=0.07)
    left, right = view["x_range"]
    view["x_range"] = (left - 0.25 * (right - left), right + 0.25 * (right - left))
    return Scene([Panel(items, **view)], about, [caption] if caption else [], height=300)


def _sketch(crank: tuple[float, float], rocker: tuple[float, float]) -> list[Item]:
    """Return a linkage whose arms are each (length, angle), with its coupler left open."""
    a, b = polar(_O, *crank), polar(_Q, *rocker)
    return [
        *shapes.ground(_O, _Q, 1),
        Line([_O, a], "crank", 4.5),
        Line([_Q, b], "rocker", 4.5),
        Line([a, b], "coupler", 2.5, dashed=True),
        Dots([_O, a, b, _Q], hollow=True),
        Label(_O, "O", "ground", -90, gap=24, pinned=True),
        Label(_Q, "Q", "ground", -90, gap=24, pinned=True),
    ]


def _positions(centre: Array, radius: float, angles: Array, link: str) -> list[Item]:
    numbers = [str(n) for n in range(1, len(angles) + 1)]
    return shapes.dial(centre, radius, angles, numbers, link)


def _box(left: float, right: float, bottom: float, top: float, opacity: float = 0.1) -> list[Item]:
    corners = shapes.rectangle(left, right, bottom, top)
    return [Area(corners, "ground", opacity), Line(corners, "ground", 1.5)]


def _duct(centre: Array, blade: float, width: float, name: str, part: str) -> list[Item]:
    """Return an upright duct, with a blade across it that turns about a centre."""
    x, y = centre
    left, right, bottom, top = x - width / 2, x + width / 2, y - 1.1 * width, y + 1.1 * width
    ends = polar(centre, [-0.46 * width, 0.46 * width], blade)
    return [
        Area([(left, bottom), (right, bottom), (right, top), (left, top)], "sky", 0.15),
        *(Line([(wall, bottom), (wall, top)], "ground", 2.5) for wall in (left, right)),
        Line([(x + 0.3 * width, bottom), (x + 0.3 * width, y - 0.6 * width)], "sky", 2, arrow=True),
        Line(ends, "ink", 3),
        Label((right, bottom + 0.1 * width), name, "ground", 0),
        Label((right, y - 0.15 * width), part, "ink", 0),
    ]


def _motor() -> list[Item]:
    body = arc(_O, 13)
    return [Area(body, "crank", 0.2), Line(body, "crank"), Label((-13, 0), "motor", "crank", 180)]


def _even_dial(radius: float, marks: Array, arm: float, now: float) -> list[Item]:
    """Return unnumbered marks about Q, and a pointer on the end of the rocker."""
    pointer = Line(polar(_Q, [arm, radius - 3], now), "rocker", 2, arrow=True)
    return [*shapes.dial(_Q, radius, marks, [""] * len(marks), "rocker"), pointer]


def wiper(given: SimpleNamespace) -> Scene:
    """A motor's crank, and a wiper on the rocker's shaft."""
    low, high = 90 - given.swing / 2, 90 + given.swing / 2
    items: list[Item] = [Area([*arc(_Q, 70, low, high), *arc(_Q, 125, high, low)], "sky", 0.25)]
    items += [Line(polar(_Q, [0, 125], end), "rocker", 1, dashed=True) for end in (low, high)]
    items += [*_motor(), Line(arc(_O, 26, 100, 420), "crank", 1.3, arrow=True)]
    items += [Line(polar(_Q, [0, 125], 98), "ink", 2), Line(polar(_Q, [70, 125], 98), "ink", 5)]
    items += [Label(polar(_Q, 100, 98), "wiper", "ink", 0), *_sketch((26, 75), (50, 98))]
    items += turn_mark(_Q, 131, low, given.swing, f"swing, {given.swing}°", "rocker")
    caption = "A sketch: all four lengths are yours to choose."
    return _scene(items, "a motor that turns a crank, and a wiper on the rocker", caption)


def flue_damper(given: SimpleNamespace) -> Scene:
    """A handle, and the lever of a damper in its two positions."""
    pivot, start, reach = np.array([given.ground, 0.0]), given.output_start, given.rocker
    first, second = polar(pivot, reach, start), polar(pivot, reach, start + given.q2)
    items = _duct(pivot, 10, 30, "flue", "damper")
    items += shapes.ground(_O, pivot, 1)
    items += [Line(polar(_O, [0, 45], 100), "crank", 4.5), Dots([polar(_O, 45, 100)], "crank", 7)]
    items.append(Line(polar(_O, [0, 45], 100 + given.p2), "crank", 2.5, opacity=0.4))
    items.append(Line([pivot, first], "rocker", 4.5))
    items.append(Line([pivot, second], "rocker", 2.5, opacity=0.4))
    items.append(Dots([_O, pivot, first, second], hollow=True))
    items.append(Label(polar(_O, 25, 100), "handle", "crank", 0))
    items += [Label(first, "B₁", "rocker", 0), Label(second, "B₂", "rocker", 180)]
    items += [Label(_O, "O", "ground", -35, gap=20), Label(pivot, "Q", "ground", -145, gap=20)]
    items += turn_mark(_O, 54, 100, given.p2, "p2", "crank")
    items += turn_mark(pivot, reach + 8, start, given.q2, "q2", "rocker")
    caption = "Seen from the ground. Where the handle starts does not matter."
    return _scene(items, "a handle, and the lever of a damper in a flue", caption)


def pedal_bin(given: SimpleNamespace) -> Scene:
    """A pedal and a lid, each in its three positions."""
    hinge, pedal = np.array([38.0, 115.0]), 170 + np.array(given.input_turns)
    lid = 180 + np.array(given.output_turns)
    a, b = polar(_O, 22, -10), polar(hinge, 16, 180)
    items = _box(-38, 38, 16, 112)
    for centre, angles, link in ((_O, pedal, "crank"), (hinge, lid, "rocker")):
        items += [Line(polar(centre, [0, 78], angle), link, 2, opacity=0.4) for angle in angles]
        items += [*_positions(centre, 84, angles, link), *shapes.pivot(centre)]
    items += [
        Line([polar(_O, 78, pedal[0]), a], "crank", 4.5),
        Label(_O, "O", "ground", -45, gap=22),
        Line([polar(hinge, 78, lid[0]), hinge], "rocker", 4.5),
        Label(hinge, "Q", "ground", 60),
        Line([a, b], "coupler", 2.5, dashed=True),
        Dots([_O, a, b, hinge], hollow=True),
        Label(polar(_O, 105, 190), "pedal", "crank", 180),
        Label((-8, 65), "bin", "ground", None),
        Label(polar(hinge, 100, 150), "lid", "rocker", 180),
    ]
    caption = "A sketch. In your answer, angles are measured from the line OQ, as always."
    return _scene(items, "a bin whose pedal lifts its lid through a rod", caption)


def throttle(given: SimpleNamespace) -> Scene:
    """A hand lever and a throttle plate, each with its positions."""
    items = _duct(_Q, 8, 34, "air intake", "throttle plate") + _sketch((50, 80), (50, 60))
    items += _positions(_O, 58, 80 + np.array(given.input_turns), "crank")
    items += _positions(_Q, 58, 60 + np.array(given.output_turns), "rocker")
    items.append(Label(polar(_O, 25, 80), "hand lever", "crank", 0))
    caption = "A sketch: the three links are given, and the ground and start angles are yours."
    return _scene(items, "a lever that opens a throttle plate through a rod", caption)


def notched_lever(given: SimpleNamespace) -> Scene:
    """A lever with four notches, and the damper that it holds."""
    notches = 65 + np.array(given.input_turns)
    items = _duct(_Q, 8, 34, "duct", "damper") + _sketch((35, 65), (45, 70))
    items += [Line(polar(_O, [35, 62], 65), "crank", 3), *_positions(_O, 62, notches, "crank")]
    items.append(Dots(polar(_O, 62, notches), "crank"))
    items.append(Label(polar(_O, 66, 140), "notches", "crank", 180))
    items += _positions(_Q, 62, 70 + np.array(given.output_turns), "rocker")
    return _scene(items, "a lever in one of four notches, linked to a damper")


def flow_meter(given: SimpleNamespace) -> Scene:
    """An orifice, the capsule that feels its pressure drop, and an even dial."""
    items = [*_box(-55, 55, -74, -52), *_box(-16, 16, -14, 14)]
    items += [Line([(0, y), (0, y + 8)], "ink", 4) for y in (-74, -60)]
    items += [Line([(x, -52), (x, 0), (x / 2, 0)], "sky", 2.5) for x in (-32, 32)]
    items += [Line([(-50, -63), (-20, -63)], "sky", 2, arrow=True)]
    items += [Label((55, -63), "pipe, with an orifice", "ground", 0)]
    items += [Label((-32, -20), "pressure capsule", "ground", 180), *_sketch((35, 80), (40, 75))]
    items += turn_mark(_O, 44, 80, 70, "pressure drop x", "crank")
    items += _even_dial(66, 45 + np.linspace(0, given.output_range, 9), 40, 75)
    items.append(Label(polar(_Q, 72, 70), "flow, √x", "rocker", 45))
    return _scene(items, "a pressure capsule that turns a pointer through a linkage")


def control(given: SimpleNamespace) -> Scene:
    """A control's two dials, with the band in which it does most of its work."""
    task, x = given.task, np.linspace(0, 1, 6)
    items = _sketch((35, 110), (42, 85))
    dials = ((_O, 80, task.input_turn, "crank", "x"), (_Q, 60, task.output_turn, "rocker", "y"))
    for centre, start, turn, link, name in dials:
        low, high = start + turn(np.array(given.band))
        items.append(Area([centre, *arc(centre, 55, low, high)], "accent", 0.35))
        texts = [f"{name} = {at if name == 'x' else task.y(at):.3g}" for at in (0, 1)]
        items += shapes.dial(centre, 55, start + turn(x), [texts[0], *[""] * 4, texts[1]], link)
        items.append(Label(polar(centre, 55, (low + high) / 2), "band", "accent", (low + high) / 2))
    return _scene(items, "a control's two dials, with its working band shaded")


def _labelled(joints: Array, texts: list[str]) -> list[Item]:
    """Return a linkage, with a text outside each link from the ground round to the rocker."""
    middles = shapes.middles(joints)
    ways = (shapes.direction(joints.mean(axis=0), middle) for middle in middles)
    labels = zip(middles, texts, LINKS, ways, strict=True)
    return [*shapes.links(joints), *(Label(*label, gap=14) for label in labels)]


def turnbuckle(given: SimpleNamespace) -> Scene:
    """A linkage whose coupler can be made longer or shorter."""
    joints = Linkage(given.coupler, given.crank, given.coupler, given.rocker).joints(100)
    texts = ["ground", f"{given.crank} mm", f"{given.coupler} mm, adjustable", f"{given.rocker} mm"]
    along = np.outer([0.4, 0.6], joints[2] - joints[1]) + joints[1]
    items = [*_labelled(joints, texts), Line(along, "ink", 11), Line(along, "paper", 4)]
    items.append(Label(along.mean(axis=0), "turnbuckle", "ink", -70, gap=12))
    return _scene(items, "a linkage with a turnbuckle in its coupler", "")


def motor_damper(given: SimpleNamespace) -> Scene:
    """A motor, and the damper that it drives through nine readings."""
    items = _duct(_Q, 8, 34, "duct", "damper's blade") + _motor() + _sketch((32, 60), (45, 65))
    texts = ["1", *[""] * (len(given.input_turns) - 2), "9"]
    items += shapes.dial(_O, 56, 60 + np.array(given.input_turns), texts, "crank")
    items += shapes.dial(_Q, 56, 65 + np.array(given.output_turns), texts, "rocker")
    return _scene(items, "a motor that turns a damper through a linkage")


def valve(given: SimpleNamespace) -> Scene:
    """A valve's linkage, with its five tolerances."""
    joints = Linkage(100, 45, 105, 65).joints(80)
    items = _duct(_Q, 30, 26, "pipe", "valve")
    items += _labelled(joints, [f"± {tolerance:g} mm" for tolerance in given.tolerances])
    items += shapes.angle_mark(_O, 0, 80, f"θ ± {given.input_tolerance:g}°", "crank")
    return _scene(items, "a linkage that turns a valve, with its tolerances", "Not to scale.")


def working_range(given: SimpleNamespace) -> Scene:
    """A linkage at both ends of its travel."""
    start, end = given.travel
    first, last = Linkage(*given.lengths).joints([start, end])
    items = shapes.links(last, ghost=True) + _labelled(first, [f"{a} mm" for a in given.lengths])
    items += turn_mark(_O, given.lengths[1] + 6, start, end - start, f"{start}° to {end}°", "crank")
    return _scene(items, "a linkage at the two ends of its travel", "")


def housing(given: SimpleNamespace) -> Scene:
    """Two shafts, and how far an arm on either may reach."""
    reach = 100 * given.max_arm
    items = _box(-100, 200, -45, 100, 0.05)
    items.append(Line(arc(_O, reach, -25, 120), "crank", 1, dashed=True))
    items.append(Line(arc(_Q, reach, 60, 205), "rocker", 1, dashed=True))
    items += _sketch((45, 115), (55, 60))
    items += [Dots([_O, _Q], "ink", 6), Label((200, 90), "housing", "ground", 0)]
    caption = f"Neither arm may reach past its dashed arc, of {given.max_arm:g} times the ground."
    return _scene(items, "two shafts in a housing, and how far each arm may reach", caption)


def wind_gauge(given: SimpleNamespace) -> Scene:
    """A hanging plate in the wind, and the dial that it is to drive."""
    items: list[Item] = [Line([(0, 0), (0, -75)], "ground", 1, dashed=True)]
    items += [Line([(-70, y), (-25, y)], "sky", 2, arrow=True) for y in (-30, -45, -60)]
    items += [Label((-70, -45), "wind, y", "sky", 180), *_sketch((32, 125), (38, 100))]
    items += [Line(polar(_O, [0, 75], -55), "ink", 2), Line(polar(_O, [30, 75], -55), "ink", 7)]
    items += [
        Label(polar(_O, 60, -55), "plate", "ink", 20),
        *turn_mark(_O, 66, -90, 33, "x", "crank"),
    ]
    items += _even_dial(62, np.linspace(35, 145, 12), 38, 100)
    items.append(Label(polar(_Q, 68, 50), "an even dial, in km/h", "rocker", 30))
    return _scene(items, "a plate that the wind swings, linked to a pointer on a dial")
