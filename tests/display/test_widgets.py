"""Every widget in fourbar.display.widgets is found, and has each control moved to its ends."""

import base64
import importlib
import inspect
import io
import pkgutil
from contextlib import redirect_stdout
from xml.etree import ElementTree

import ipywidgets
import pytest

from fourbar.display import widgets
from fourbar.display.explorer import Explorer
from fourbar.display.widgets.linkage_explorer import LinkageExplorer
from fourbar.display.widgets.spacing_explorer import SpacingExplorer
from fourbar.display.widgets.three_point import ThreePointDesigner

MODULES = [f"{widgets.__name__}.{found.name}" for found in pkgutil.iter_modules(widgets.__path__)]
WIDGETS = [
    kind
    for module in MODULES
    for name, kind in inspect.getmembers(importlib.import_module(module), inspect.isclass)
    if issubclass(kind, Explorer) and kind.__module__ == module and not name.startswith("_")
]
each_widget = pytest.mark.parametrize("kind", WIDGETS, ids=lambda kind: kind.__name__)


def ends(control):
    if isinstance(control, ipywidgets.Play):
        return []
    if isinstance(control, ipywidgets.IntSlider | ipywidgets.FloatSlider):
        return [control.min, control.max]
    if isinstance(control, ipywidgets.FloatLogSlider):
        return [control.base**control.min, control.base**control.max]
    if isinstance(control, ipywidgets.Dropdown | ipywidgets.ToggleButtons):
        return [option[1] if isinstance(option, tuple) else option for option in control.options]
    if isinstance(control, ipywidgets.Checkbox):
        return [not control.value]
    if isinstance(control, ipywidgets.FloatText):
        return [-1e9, 0, 1e9]
    return ["", "<b>x", "x"] if isinstance(control, ipywidgets.Text) else []


def shown(widget):
    """Return what is on the canvas, after checking that it is whole."""
    frame = widget.canvas.frame
    drawing = ElementTree.fromstring(f"<svg>{frame['svg']}</svg>")
    values = [value for node in drawing.iter() for key, value in node.items() if key != "href"]
    assert not any("nan" in value or "inf" in value for value in values)
    assert frame["caption"]
    assert not {"nan", "inf"} & set(" ".join(frame["caption"]).replace("°", " ").split())
    return frame["svg"], frame["caption"]


@each_widget
def test_every_control_goes_to_its_ends(kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    widget = kind()
    for control in widget.controls:
        if values := ends(control):
            start, seen = control.value, [shown(widget)]
            for control.value in values:
                seen.append(shown(widget))
            assert any(frame != seen[0] for frame in seen), f"{control.description} does nothing"
            control.value = start
    for end in (0, -1):  # and all of them together
        for control in widget.controls:
            if (values := ends(control)) and hasattr(control, "min"):
                control.value = values[end]
        shown(widget)


@each_widget
def test_every_button_can_be_pressed(kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    widget = kind()
    for button in (c for c in widget.controls if isinstance(c, ipywidgets.Button)):
        for action in button._click_handlers.callbacks * 2:  # click() would swallow an error
            action(button)
            shown(widget)


@each_widget
def test_every_handle_goes_to_the_corners(kind):
    for name in kind().canvas.frame["handles"]:
        widget = kind()
        seen = [shown(widget)]
        for x, y in ((-50, -50), (900, -50), (900, 900), (-50, 900), (300, 150)):
            widget.move_handle(name, x, y)
            seen.append(shown(widget))
        assert any(frame != seen[0] for frame in seen), f"{name} does nothing"


@each_widget
def test_a_widget_comes_with_a_still_picture(kind):
    bundle, _ = kind()._repr_mimebundle_()
    assert base64.b64decode(bundle["image/png"]).startswith(b"\x89PNG")
    assert bundle["text/plain"].startswith("<Widget: ")
    assert "application/vnd.jupyter.widget-view+json" in bundle


@each_widget
def test_a_widget_and_its_caption_print_on_a_windows_console(kind):
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), "cp1252")):  # which fails at θ
        widget = kind()
        print(widget, *widget.scene.caption, *widget.canvas.frame["caption"])


def test_a_bad_formula_is_a_sentence_and_leaves_no_stale_picture():
    widget = ThreePointDesigner()
    widget.formula.value = "foo(x)"
    drawing, caption = shown(widget)
    assert "'foo' is unknown" in caption[0] and "fb-crank" not in drawing and widget.design is None
    widget.formula.value = "sqrt(x)"
    assert "fb-crank" in shown(widget)[0]


def test_the_crank_follows_the_pointer():
    widget = LinkageExplorer()
    widget.drag("crank pin", -1, 0)
    assert widget.theta.value == 180


def test_points_keep_their_order():
    widget = SpacingExplorer()
    widget.drag("point 1", 5, 0)
    assert widget.points[0] < widget.points[1]
