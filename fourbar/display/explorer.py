"""The base of every widget: controls above a live canvas, with a still picture as its twin."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import SimpleNamespace

import anywidget
import ipywidgets as widgets
import traitlets

from fourbar._text import printable
from fourbar.display._canvas import film, source, svg
from fourbar.display._canvas.film import Json
from fourbar.display._canvas.layout import layout
from fourbar.display._canvas.marks import WIDTH
from fourbar.display.charts import note_panel
from fourbar.display.controls import Slider
from fourbar.display.scene import Scene
from fourbar.errors import InputError, UnitsHint

Row = Sequence[widgets.Widget]


class Canvas(anywidget.AnyWidget):
    """Shows a frame of SVG or plays a film, and sends back the moves of its handles and bars."""

    _esm = source("drawing.js", "player.js", "handles.js", "canvas.js")
    _css = svg.palette_css() + source("canvas.css")
    frame = traitlets.Dict().tag(sync=True)


def leaves(widget: widgets.Widget) -> Iterator[widgets.Widget]:
    """Yield the controls inside a box, however deep."""
    if isinstance(widget, widgets.Box):
        for child in widget.children:
            yield from leaves(child)
    else:
        yield widget


def excuse(description: str, reason: str, height: int = Scene.height) -> Scene:
    """Return the scene that stands in for one that cannot be drawn."""
    note = note_panel("Nothing to draw: the reason is below.")
    return Scene([note], description, [reason], height)


def _collect(thing: object, found: set[widgets.Widget]) -> None:
    """Find every widget that `thing` is made of or holds, down to its layouts and styles."""
    if isinstance(thing, widgets.Widget) and thing not in found:
        found.add(thing)
        _collect(vars(thing), found)  # which holds the values of its traits too
    elif isinstance(thing, list | tuple | dict):
        for part in thing.values() if isinstance(thing, dict) else thing:
            if not isinstance(part, Explorer):
                _collect(part, found)


class Explorer(widgets.VBox):
    """A widget that redraws whenever a control changes or a handle is dragged.

    A subclass makes its controls, passes them to `__init__` in rows, and supplies `draw`. An
    InputError from `draw` is shown as a sentence. If its scene has handles it supplies `drag` too,
    or lists in `dragged` the sliders that follow its one handle's x and y.

    The sliders given as `play` and `steps` become bars above the drawing, which the browser moves
    by itself. Each must be an attribute of the widget, and the two must change different panels.
    Its `value` follows the bar whenever that comes to rest, and setting it moves the bar.
    """

    dragged: Sequence[Slider] = ()

    def __init__(self, *rows: Row, play: Slider | None = None, steps: Slider | None = None) -> None:
        wrapping = {"flex_flow": "row wrap", "max_width": f"{WIDTH}px"}
        boxes = [widgets.HBox(list(row), layout=wrapping) for row in rows]
        self.canvas = Canvas(layout={"max_width": f"{WIDTH}px"})
        self.scene = Scene([], "nothing yet")
        self._placed = layout(self.scene)
        self._holding = False
        self._play = play
        names = {id(value): name for name, value in vars(self).items() if name != "_play"}
        self._scrubbed = {names[id(each)]: each for each in (steps, play) if each is not None}
        self._version = 0  # counts the changes that make a film stale
        super().__init__([*boxes, self.canvas])
        self.controls = [control for box in boxes for control in leaves(box)]
        for control in self.controls:
            # A play button only drives its slider, and text on show is not an input.
            if control.has_trait("value") and not isinstance(control, widgets.Play | widgets.HTML):
                control.observe(self.redraw, "value")
        for slider in self._scrubbed.values():
            slider.observe(self._show, "value")
            self.controls.append(slider)
        self.canvas.on_msg(self._heard)
        self.redraw()

    def draw(self) -> Scene:
        """Return the scene for the controls as they stand."""
        raise NotImplementedError

    def drag(self, name: str, x: float, y: float) -> None:
        """Take note that the handle `name` is now at (x, y), in its panel's units."""
        for slider, value in zip(self.dragged, (x, y), strict=False):
            slider.snap(value)

    @contextmanager
    def _held(self) -> Iterator[None]:
        before, self._holding = self._holding, True
        try:
            yield
        finally:
            self._holding = before

    @contextmanager
    def together(self) -> Iterator[None]:
        """Make several changes, and redraw once after the last."""
        with self._held():
            yield
        self.redraw()

    def redraw(self, _: object = None) -> None:
        """Draw the scene again and send it to the canvas."""
        self._version += 1
        self._show()

    def _show(self, _: object = None, report: object = None) -> None:
        """Send a frame. `report` is the browser's report that it answers, if any."""
        if not self._holding:
            frame = self._frame()  # first, because drawing may change a bar's limits
            state = {"bars": self._bars(), "version": self._version, "report": report}
            self.canvas.frame = frame | state

    def _bars(self) -> list[Json]:
        return [film.bar(name, s, s is self._play) for name, s in self._scrubbed.items()]

    def _frame(self) -> Json:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", UnitsHint)  # a widget puts hints in its caption
                self.scene = self.draw()
        except InputError as error:  # as high as before, so that the page keeps still
            self.scene = excuse(self.scene.description, str(error), self._placed.height)
        self._placed = layout(self.scene)
        return {
            "svg": svg.render(self._placed),
            "width": WIDTH,
            "height": self._placed.height,
            "cells": [[round(float(edge), 1) for edge in cell] for cell in self._placed.cells],
            "description": self.scene.description,
            "caption": list(self.scene.caption),
            "handles": {n: at.round(2).tolist() for n, (at, _) in self._placed.handles.items()},
        }

    def _frame_at(self, values: dict[str, float]) -> Json:
        """Return the frame with the bars at other values.

        A stand-in draws it, so that the widget, its observers and a running cell see no change.
        """
        double = object.__new__(type(self))
        double.__dict__ = vars(self).copy()
        double._trait_values = self._trait_values | {"comm": None}  # so it has nothing to close
        for bar in self._bars():
            setattr(double, bar["name"], SimpleNamespace(**bar | {"value": values[bar["name"]]}))
        return double._frame()

    def film(self) -> Json:
        """Return the frame on show and every frame along the bars, for a page with no kernel."""
        return {"frame": self.canvas.frame} | film.splice(film.shoot(self._frame_at, self._bars()))

    def _heard(self, _: object, message: Json, _buffers: object) -> None:
        if "film" in message:
            film.stream(
                film.shoot(self._frame_at, self._bars()),
                send=lambda batch: self.canvas.send(message | batch),
                stale=lambda: self.comm is None or self._version != message["film"],
            )
        elif "rest" in message:
            with self._held():
                for name, value in message["rest"].items():
                    self._scrubbed[name].value = value
            self._show(report=message["report"])
        else:
            try:
                self.move_handle(message["name"], message["x"], message["y"])
            finally:
                self.canvas.send({})  # ready for the next move

    def move_handle(self, name: str, x: float, y: float) -> None:
        """Drag a handle to a pixel of the canvas, as the pointer does."""
        if name in self._placed.handles:
            with self.together():
                self.drag(name, *self._placed.handles[name][1].to_data(x, y))

    def close(self) -> None:
        """Take the widget off the page, and release the models of all its parts."""
        if self.comm is not None:
            parts: set[widgets.Widget] = set()
            _collect(self, parts)
            super().close()
            for part in parts:
                part.close()

    def __repr__(self) -> str:
        return printable(f"<Widget: {self.scene.description}>")

    def _repr_mimebundle_(self, **options: object) -> tuple[Json, Json]:
        still, metadata = self.scene._repr_mimebundle_()
        return super()._repr_mimebundle_(**options) | still | {"text/plain": repr(self)}, metadata
