"""The pictures of lessons 14 and 15 show what geometry says."""

import numpy as np
import pytest

import fourbar as fb
from fourbar import display
from fourbar.display.figures.crank_rocker import Board
from fourbar.display.figures.slider_crank import slider_pin
from fourbar.display.figures.steering import Car
from tests import geometry

TURN = np.linspace(0, 360, 7201)


def caption(widget):
    return " ".join(widget.scene.caption)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("swing", "kappa"), [(50, 36), (20, 60), (120, 9)])
def test_the_usable_arc_ends_where_the_rocker_stops_reaching_both_limits(swing, kappa, side):
    last = Board(swing, kappa, side=side).last_zeta
    for zeta, usable in ((0.5, True), (last - 0.5, True), (last + 0.5, False)):
        board = Board(swing, kappa, zeta, side)
        pins = board.joints(TURN)[:, 2]
        misses = [np.linalg.norm(pins - limit, axis=1).min() for limit in board.limits]
        assert (max(misses) < 0.01) == usable
        assert np.linalg.norm(board.pivot - board.centre) == pytest.approx(board.radius)


@pytest.mark.parametrize("side", [1, -1])
def test_the_crank_pivot_follows_the_pointer_round_its_circle(side):
    widget = display.CrankPivotExplorer()
    widget.side.value = side
    for zeta in (3, 20, 50, 88):
        widget.drag("crank pivot", *Board(side=side).pivot_at(zeta))
        assert widget.zeta.value == zeta


@pytest.mark.parametrize(
    ("zeta", "words"),
    [(64, "Ground"), (65, "No linkage"), (79, "No linkage"), (80, "mirror images")],
)
def test_the_caption_names_each_part_of_the_circle(zeta, words):
    widget = display.CrankPivotExplorer()
    widget.zeta.value = zeta
    assert words in caption(widget)


@pytest.mark.parametrize("branch", [1, -1])
@pytest.mark.parametrize("lengths", [(100, 35, 85, 95), (100, 34, 50, 85)])
def test_the_share_of_time_moving_left_is_that_of_the_rocker_pin(lengths, branch):
    leftwards = np.mean(np.diff(geometry.pins(lengths, TURN, branch)[1].real) < 0)
    widget = display.QuickReturn(fb.Linkage(*lengths, branch))
    assert f"left for {leftwards:.0%}" in caption(widget)
    widget.way.value = -1
    assert f"left for {1 - leftwards:.0%}" in caption(widget)


@pytest.mark.parametrize("offset", [-60, 0, 40])
def test_the_slider_caption_gives_what_a_whole_turn_shows(offset):
    widget = display.SliderCrankExplorer()
    widget.offset.value = offset
    pin = slider_pin(50, 125, offset, TURN) @ [1, 1j]
    rod = pin - 50 * np.exp(1j * np.radians(TURN))
    strokes = np.sum(np.diff(pin.real) > 0), np.sum(np.diff(pin.real) < 0)
    assert abs(rod) == pytest.approx(125)
    assert f"Stroke {np.ptp(pin.real):.1f} mm" in caption(widget)
    assert f"largest pressure angle {abs(np.angle(rod, deg=True)).max():.1f}°" in caption(widget)
    ratio = float(caption(widget).split("time ratio ")[1][:5])
    assert ratio == pytest.approx(max(strokes) / min(strokes), abs=2e-3)


def test_the_ideal_wheels_share_a_centre_and_the_real_ones_keep_the_tie_rod():
    car, inner = Car(), np.array([5.0, 20, 35])
    centre = -car.wheelbase / np.tan(np.radians(inner)) - 1j * car.wheelbase
    assert car.ideal(inner) == pytest.approx(np.angle(car.track - centre, deg=True))
    gaps = geometry.coupler_gap(car.linkage.lengths, 290 + inner, 250 + car.outer(inner))
    assert gaps.max() < 1e-12 and car.outer(0) == pytest.approx(0)


@pytest.mark.parametrize("track", [800, 1525, 1800])
def test_the_track_is_set_by_its_argument_or_its_slider(track):
    given, moved = display.SteeringExplorer(track=track), display.SteeringExplorer()
    moved.track.value = track
    # With no arm angle both wheels turn through the lock, whatever the track.
    wanted = np.angle(track + 2600 / np.tan(np.radians(35)) + 2600j, deg=True)
    assert caption(given) == caption(moved)
    assert f"turns 35.00°, and should turn {wanted:.2f}°" in caption(given)
    moved.arm_angle.value = moved.arm_angle.max
    assert "largest error" in caption(moved) and "nan" not in caption(moved)


def test_bad_input_is_named():
    with pytest.raises(fb.InputError, match="from 800 to 1800 millimetres"):
        display.SteeringExplorer(track=1.3)
    with pytest.raises(fb.InputError, match="crank-rocker"):
        display.QuickReturn(fb.Linkage(4, 4, 4.5, 3))
    with pytest.raises(fb.InputError, match="one slider position for each"):
        display.slider_positions((50, 125, 0), [0, 90], [175])
