"""The coupler point's widget, and the figures of links as vectors, state what geometry says."""

import re

import numpy as np
import pytest

from fourbar import display
from fourbar.display.scene import Dots, Line
from tests import geometry

LENGTHS = (4, 2, 4, 4)


def numbers(widget):
    """Return θ, the speed, the distance from the instant centre, and ω3."""
    text = " ".join(widget.scene.caption).replace("−", "-")
    return [float(word) for word in re.findall(r"-?[0-9]+\.?[0-9]*", text)]


@pytest.mark.parametrize("theta", [0, 20, 200, 290])
def test_the_point_goes_where_it_is_dragged_and_turns_about_the_centre(theta):
    widget = display.CouplerCurve()
    widget.theta.value = theta
    widget.drag("coupler point", 1, 1)
    a, b = geometry.pins(LENGTHS, theta + np.array([-1e-4, 0, 1e-4]), 1)
    before, _, after = a + (1 + 1j - a[1]) * (b - a) / (b - a)[1]
    _, speed, radius, omega = numbers(widget)
    assert speed == pytest.approx(abs(after - before) / np.radians(2e-4), abs=0.02)
    assert speed == pytest.approx(radius * abs(omega), abs=0.02)


def test_the_centre_catches_the_point_and_lets_it_go():
    widget = display.CouplerCurve()
    widget.drag("coupler point", 3.9, 1.4)
    assert numbers(widget)[1] == 0
    widget.drag("coupler point", 4.1, 1.5)
    assert numbers(widget)[1] > 0


def test_a_centre_at_infinity_is_a_sentence():
    widget = display.CouplerCurve()
    widget.theta.value = np.degrees(np.arccos(-0.25))  # the rocker is parallel to the crank
    assert "very far away" in widget.scene.caption[1]


def test_the_velocity_polygon_closes_at_right_angles_to_the_links():
    items = display.velocity_polygon().panels[1].items
    arrows = [np.diff(i.points @ [1, 1j])[0] for i in items if isinstance(i, Line) and i.arrow]
    a, b = geometry.pins((3, 10, 6, 8), 90, 1)
    assert arrows[0] == pytest.approx(150) and arrows[0] + arrows[1] == pytest.approx(arrows[2])
    assert (np.array(arrows) / [a, b - a, b - 3]).real == pytest.approx(0, abs=1e-9)


def test_the_relative_pole_stays_put_as_seen_from_the_crank():
    *_, dot = (i for i in display.relative_pole().panels[0].items if isinstance(i, Dots))
    pole, (p, q) = complex(*dot.points), np.exp(1j * np.radians([25, 45]))
    assert (100 + (pole - 100) * q) / p == pytest.approx(pole)
