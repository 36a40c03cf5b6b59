import io
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from PIL import Image

import fourbar as fb
from fourbar.display import Table, shapes
from fourbar.display._canvas import png, svg
from fourbar.display._canvas.layout import layout
from fourbar.display._canvas.marks import Text, text_width
from fourbar.display.figures.design import design_scene
from fourbar.display.scene import Area, Dots, Handle, Label, Line, Panel, Picture, Scene


def test_both_renderers_put_things_in_the_same_place():
    lower_is_black = np.array([[[0, 0, 0]], [[255, 255, 255]]], dtype=np.uint8)
    items = [Picture(lower_is_black, (0, 2, 0, 8)), Dots([7, 2], "crank", 6)]
    scene = Scene([Panel(items, (0, 10), (0, 8), "x", "y")], "a dot and a picture")
    circle = ElementTree.fromstring(f"<svg>{svg.render(layout(scene))}</svg>").find(".//circle")
    data, width = png.render(scene)
    image = Image.open(io.BytesIO(data)).convert("RGB")
    x, y = (int(float(circle.get(key)) * image.width / width) for key in ("cx", "cy"))
    assert image.getpixel((x, y)) == (0x00, 0x72, 0xB2)
    assert image.getpixel((140, y)) == (0, 0, 0)
    assert png.render(scene)[0] == data


def test_a_png_neither_follows_nor_changes_the_users_style():
    scene = Scene([Panel([Line([(0, 0), (1, 1)]), Area([]), Dots([])], x_label="x")], "a line")
    plain = png.render(scene)
    with matplotlib.rc_context({"font.family": "serif", "figure.facecolor": "red"}):
        before = matplotlib.rcParams.copy()
        assert png.render(scene) == plain
        assert dict.__eq__(matplotlib.rcParams, before)  # as stored: a look would pick a backend


@pytest.mark.parametrize("options", [{"equal": True}, {"x_log": True, "y_log": True}])
def test_a_handle_maps_back_to_its_data(options):
    panel = Panel([Line([(1, 1), (100, 30)]), Handle("h", (20, 5))], **options)
    at, view = layout(Scene([panel], "")).handles["h"]
    assert view.to_data(*at) == pytest.approx((20, 5))


def test_labels_of_one_point_keep_apart():
    panel = Panel([Label((0, 0), "first"), Label((0, 0), "second")])
    marks = [mark for _, layer in layout(Scene([panel], "")).layers for mark in layer]
    one, two = (mark for mark in marks if isinstance(mark, Text))
    room = (text_width("first", 13) + text_width("second", 13)) / 2
    assert abs(one.x - two.x) >= room or abs(one.y - two.y) >= 13


def test_text_stays_text():
    words = "<b>&$x^$"
    scene = Scene([Panel([Label((0, 0), words)], title=words)], words, [words])
    drawing = ElementTree.fromstring(f"<svg>{svg.render(layout(scene))}</svg>")
    assert [node.text for node in drawing.iter("text")] == [words, words]
    assert png.render(scene)[0]
    assert "<b>" not in Table({words: [words]})._repr_html_()


def test_tables_never_show_minus_zero():
    assert repr(Table({"a": [-1e-16, -1.0]}, 1)).split() == ["a", "0.0", "-1.0"]


@pytest.mark.parametrize("seed", range(30))
def test_any_design_can_be_drawn(seed):
    angles = np.random.default_rng(seed).uniform(0, 360, (2, 3))
    task = fb.Task("x^2", (-1, 2), 120, -90)
    starts = {"input_start": angles[0, 0], "output_start": angles[1, 0]}
    for design in (*fb.position_synthesis(*angles), *fb.precision_synthesis(task, 3, **starts)):
        drawing = svg.render(layout(design_scene(design, seed / 29)))
        assert "fb-crank" in drawing and "nan" not in drawing


@pytest.mark.parametrize("seed", range(10))
def test_a_drawing_fills_its_panel_whatever_its_shape(seed):
    rng = np.random.default_rng(seed)
    points = rng.normal(size=(4, 2)) * 10 ** rng.uniform(-3, 3, 2)
    for view in (shapes.bounds(points), {"equal": True}):
        panel = Panel([Line(points), Handle("h", points[0])], **view)
        _, frame = layout(Scene([panel], "")).handles["h"]
        box = np.ptp(np.reshape(frame.box, (2, 2)), axis=0)
        assert 0.85 < max(np.ptp(frame.to_pixels(points), axis=0) / box) < 0.95
