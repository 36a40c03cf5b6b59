"""Slide a tracing over a base sheet, then run the linkage that it gives."""

from functools import cache

import numpy as np

from fourbar.display import controls, shapes
from fourbar.display.charts import level, note_panel
from fourbar.display.explorer import Explorer
from fourbar.display.figures.design import mechanism_panel
from fourbar.display.scene import Dots, Handle, Item, Label, Line, Panel, Scene
from fourbar.display.tables import degrees, verdict
from fourbar.linkage import wrap
from fourbar.synthesis.overlay import Overlay, best_fit

_INPUT_TURNS = (0, 9.6, 21.4, 35.4, 51.4, 69.6, 90)  # the flow meter of lesson 3
_OUTPUT_TURNS = (0, 15, 30, 45, 60, 75, 90)
_CRANK = 50
_GRIP = 1.4  # the handle that turns the tracing is this many cranks from O
_POSITIONS = (0.4, 7.6)  # the graphs' horizontal range, which holds positions 1 to 7
_ENDS = ((0, "A₁", -45), (-1, "A₇", 135))  # the pins that are labelled, and on which side


@cache
def _automatic() -> Overlay:
    return best_fit(_INPUT_TURNS, _OUTPUT_TURNS, crank=_CRANK)


class TracingTable(Explorer):
    """Fit a tracing over a base sheet by hand, for the flow meter of lesson 3.

    Attributes
    ----------
    overlay : Overlay
        The tracing as you left it. Lengths are in millimetres, and its misfit in degrees.

    Examples
    --------
    >>> from fourbar.display import TracingTable
    >>> round(TracingTable().overlay.misfit, 2)
    15.17
    """

    def __init__(self) -> None:
        _automatic()  # searched for now, so that no control has to wait for it
        self.at = (-85.0, -10.0)
        self.turn = controls.slider("turn the tracing (°)", 65, -180, 180, 0.5)
        self.coupler = controls.slider("coupler (mm)", 120, 30, 160, 0.5)
        self.rocker = controls.slider("rocker (mm)", 60, 20, 90, 0.5)
        views = ["my tracing", "my linkage", "automatic tracing", "automatic linkage"]
        self.show = controls.choice("show", views)
        self.travel = controls.travel()
        super().__init__([self.coupler, self.rocker], [self.turn, self.show], play=self.travel)

    @property
    def overlay(self) -> Overlay:
        lengths = _CRANK, self.coupler.value, self.rocker.value
        return Overlay(_INPUT_TURNS, _OUTPUT_TURNS, *lengths, self.at, self.turn.value)

    def drag(self, name: str, x: float, y: float) -> None:
        if name == "slide the tracing":
            self.at = (round(x, 1), round(y, 1))
        else:
            self.turn.snap(wrap(shapes.direction(self.at, (x, y)) - 45))

    def draw(self) -> Scene:
        whose, what = self.show.value.split()
        mine = self.overlay
        overlay = mine if whose == "my" else _automatic()
        place = "({:z.1f}, {:z.1f})".format(*overlay.at).replace("-", "−")
        caption = [
            f"{whose.capitalize()} fit: misfit {overlay.misfit:.2f}°, largest gap "
            f"{abs(overlay.gaps).max():.1f} mm, with O at {place}."
        ]
        design = overlay.design
        caption += verdict(design) if design else [overlay.construction.reason]
        if what == "tracing":
            panels = [self._sheets(overlay, whose == "my"), _gaps_panel(overlay)]
        else:
            part = self.travel.value / 100
            running = mechanism_panel(design, part) if design else note_panel("No linkage.")
            panels = [running, _errors_panel(mine)]
            errors = (o.design.max_error if o.design else np.inf for o in (mine, _automatic()))
            caption.append("Largest error: mine {}, automatic {}.".format(*map(degrees, errors)))
        return Scene(panels, "a tracing over a base sheet, and how well they fit", caption, 380)

    def _sheets(self, overlay: Overlay, movable: bool) -> Panel:
        """Return the base sheet's arcs and rays about Q, under the tracing's crank and arcs."""
        a, b, o = shapes.xy(overlay.crank_pins), shapes.xy(overlay.rocker_pins), overlay.at
        items: list[Item] = [
            Line(shapes.arc((0, 0), radius, -8, 98), "ground", 0.7, opacity=0.5)
            for radius in range(20, 91, 10)
        ]
        items.append(Line(shapes.arc((0, 0), overlay.rocker, -8, 98), "rocker", 2))
        for n, angle in enumerate(_OUTPUT_TURNS):
            ray = shapes.polar((0, 0), [0, 96], angle)
            items += [Line(ray, "rocker", 0.8), Label(ray[1], str(n + 1), "rocker", angle, 4)]
        for n, (pin, target) in enumerate(zip(a, b, strict=True)):
            way = shapes.direction(pin, target)
            arc = shapes.arc(pin, overlay.coupler, way - 11, way + 11)
            items += [
                Line([o, pin], "crank", 1.2),
                Line(arc, "coupler", 1.5),
                Line([shapes.polar(pin, overlay.coupler, way), target], "error", 3),
                Label(arc[0], str(n + 1), "coupler", way - 90, 2, 11),
            ]
        # The position that the travel is nearest to has its crank and coupler drawn in.
        turn = _INPUT_TURNS[-1] * self.travel.value / 100
        now = int(np.argmin(abs(np.subtract(_INPUT_TURNS, turn))))
        tip = shapes.polar(a[now], overlay.coupler, shapes.direction(a[now], b[now]))
        items += [
            Line([o, a[now]], "crank", 3),
            Line([a[now], tip], "coupler", 1.5, dashed=True),
            Dots(a, "crank", 2.5),
            Dots(b, "rocker", 3),
            Dots([(0, 0), o], hollow=True),
            Label((0, 0), "Q", towards=-120),
            Label(o, "O", towards=overlay.turn - 135, gap=13),
            *(Label(a[n], name, "crank", overlay.turn + way) for n, name, way in _ENDS),
        ]
        if movable:
            grip = shapes.polar(o, _GRIP * _CRANK, overlay.turn + 45)
            items.append(Line([o, grip], "accent", 1, dashed=True))
            items += [Handle("slide the tracing", o), Handle("turn the tracing", grip)]
        return Panel(items, (-135, 108), (-55, 110), equal=True, weight=2.1)


def _gaps_panel(overlay: Overlay) -> Panel:
    bars = [Line([(n, 0), (n, gap)], "error", 9) for n, gap in enumerate(overlay.gaps, 1)]
    limits, title = shapes.steady_range(overlay.gaps, least=2), f"misfit {overlay.misfit:.2f}°"
    return Panel([level(_POSITIONS), *bars], _POSITIONS, limits, "position", "gap (mm)", title)


def _errors_panel(mine: Overlay) -> Panel:
    items: list[Item] = [level(_POSITIONS)]
    seen = []
    for name, overlay, colour in (("mine", mine, "error"), ("automatic", _automatic(), "ink")):
        if overlay.design:
            seen.append(overlay.design.position_errors)
            points = list(enumerate(seen[-1], 1))
            items += [Line(points, colour, 1), Dots(points, colour, 4, name != "mine", name=name)]
    return Panel(items, _POSITIONS, shapes.steady_range(seen), "position", "rocker's error (°)")
