"""Whatever a widget is given, it shows that very thing, or says what is missing."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import fourbar as fb
from fourbar import display
from tests import geometry
from tests.display.test_widgets import ends, shown


@cache
def tasks():
    x = np.linspace(1, 2, 12)
    return {
        "ranges": fb.Task("log10(x)", (1, 2), 60, 60),
        "angles": fb.Task.from_angles("log10(x)", (1, 2), (271, 331), (15, 75)),
        "one angle": fb.Task("1/x", (1, 2), -90, 60, output_start=-30),
        "table": fb.Task.from_table((x, x**2), 60, 60),
        "callable": fb.Task(lambda x: x**1.5, (0, 1), 90, 90),
    }


@cache
def designs():
    task = tasks()["ranges"]
    three = fb.precision_synthesis(task, 3, input_start=90, output_start=15)[0]
    return {
        "table": fb.least_squares_synthesis(tasks()["table"])[0],
        "callable": fb.precision_synthesis(tasks()["callable"], 5)[0],
        "jams": fb.precision_synthesis(fb.Task("sqrt(x)", (1, 3), 90, 91), 5)[0],
        "stated angles": fb.precision_synthesis(tasks()["angles"], 3)[0],
        "by hand": fb.Design(fb.Linkage(1, 0.97, 2.25, 1.19), 90, 15, task),
        "tiny": three.scaled(longest=1e-3),
        "wrong branch": replace(three, linkage=replace(three.linkage, branch=-1)),
        "locked": fb.Design(fb.Linkage(4, 3, 1, 1), 90, 15, task),
        "optimum": fb.optimal_synthesis(task, size=200, tolerance=0.1)[0],
        "positions": fb.position_synthesis([45, 71, 97], [0, 29.4, 51.4])[0],
        "crank-rocker": fb.crank_rocker_synthesis(80, 10 / 9, ground=120)[0],
    }


def caption(widget):
    return " ".join(shown(widget)[1])


def captions_at_the_ends(widget):
    yield caption(widget)
    for control in widget.controls:
        if values := ends(control):
            start = control.value
            for control.value in values:
                yield caption(widget)
            control.value = start


def test_any_design_moves_and_is_called_sound_only_if_it_is():
    for name, design in designs().items():
        for words in captions_at_the_ends(display.Motion(design)):
            assert ("Sound." in words) == (design.verdict == "sound"), name


def test_any_design_for_a_task_has_a_band_or_a_reason_and_never_hides_a_defect():
    assert designs()["wrong branch"].defects and designs()["wrong branch"].can_travel
    for name, design in designs().items():
        if design.task is None:
            with pytest.raises(fb.InputError, match="from a Task"):
                display.ToleranceBand({name: design})
            continue
        widget = display.ToleranceBand({(name, 1): design})  # a pair is not taken for two things
        assert all(defect in caption(widget) for defect in design.defects), name
        assert ("once built" in caption(widget)) == (name not in ("locked", "jams")), name
        assert all(captions_at_the_ends(widget))


def test_the_band_numbers_the_designs_in_a_list():
    widget = display.ToleranceBand(fb.Solutions([designs()["table"], designs()["callable"]]))
    assert widget.design.options == (("0", 0), ("1", 1))


@pytest.mark.parametrize("name", ["angles", "one angle", "table", "callable"])
def test_the_map_of_any_task_is_whole(name):
    widget = display.SweepMap(tasks()[name])
    assert "of 8100 cells" in caption(widget) and all(captions_at_the_ends(widget))
    widget.drag("cell", 41.2, 118.9)
    assert (widget.design.input_start % 180, widget.design.output_start % 180) == (42, 118)


def test_the_map_opens_beside_a_tasks_own_start_angles():
    widget = display.SweepMap(fb.Task("x^2", (1, 2), 60, 60, input_start=270.6, output_start=-30))
    assert (widget.input_start.value, widget.output_start.value) == (90, 150)
    assert "not only the task's" in caption(widget)


@pytest.mark.parametrize(
    "lengths", [(120, 46.7, 116, 73.9), (0.12, 0.0467, 0.116, 0.0739), (12, 0.3, 10, 6)]
)
def test_the_explorer_shows_the_lengths_and_the_angle_that_it_is_given(lengths):
    widget = display.LinkageExplorer(lengths, input_angle=-30)
    assert [slider.value for slider in widget.lengths] == list(lengths)
    phi = float(re.search(r"θ = 330°, φ = ([\d.]+)°", caption(widget))[1])
    assert geometry.apart(phi, geometry.output_angle(lengths, -30, 1)) < 0.051
    widget.move_handle("rocker pivot", *widget.canvas.frame["handles"]["rocker pivot"])
    assert widget.lengths[0].value == pytest.approx(lengths[0])
    assert all(captions_at_the_ends(widget))


@pytest.mark.parametrize("branch", [1, -1])
def test_the_quick_return_times_the_stroke_to_the_left_on_either_branch(branch):
    lengths, theta = (120, 46.7, 116, 73.9), np.linspace(0, 360, 3601)
    x = np.cos(np.radians(geometry.output_angle(lengths, theta, branch)))
    widget = display.QuickReturn(fb.Linkage(*lengths, branch))
    assert f"left for {100 * np.mean(np.diff(x) < 0):.0f}%" in caption(widget)


LINKAGE = fb.Linkage(4, 3, 4.5, 3)


@pytest.mark.parametrize(
    ("widget", "arguments", "words"),
    [
        ("Motion", [LINKAGE], "A Design is needed"),
        ("Motion", [fb.Solutions()], r"solutions\[0\]"),
        ("Motion", [None, "half"], "travel must be a number"),
        ("LinkageExplorer", [LINKAGE], "lengths must hold numbers"),
        ("LinkageExplorer", [(4, 2, 3)], "four lengths"),
        ("LinkageExplorer", [(4, -2, 4.5, 3)], "above zero"),
        ("QuickReturn", [LINKAGE], "not a triple-rocker"),
        ("QuickReturn", [fb.Solutions()], r"solutions\[0\]"),
        ("SweepMap", [fb.Solutions()], "must be a Task"),
        ("ToleranceBand", [fb.Solutions(reason="Try again.")], "no design to draw. Try again"),
        ("DesignStudio", [LINKAGE], "folder"),
    ],
)
def test_what_cannot_be_shown_is_refused(widget, arguments, words):
    with pytest.raises(fb.InputError, match=words):
        getattr(display, widget)(*arguments)
