"""The revision paper, judged by crossing circles."""

import numpy as np
import pytest

from fourbar import InputError
from fourbar.course import NotYet
from fourbar.course.paper import problem
from tests import geometry

PAPERS = range(1, 13)


@pytest.mark.parametrize("number", range(1, 9))
def test_each_paper_has_its_own_numbers_check_and_folded_working(number):
    problems = [problem(number, paper) for paper in PAPERS]
    assert len({repr(each.given) for each in problems}) > 10
    assert repr(problem(number)) == repr(problems[0])
    for each in problems:
        each.check([float(f"{part:.5g}") for part in np.ravel(each.working().answer)])
        shown, hidden = each._repr_markdown_().split("<details>")
        assert "The answer is" in hidden and "$" not in shown and "answer" not in repr(each)
    with pytest.raises(NotYet, match="sign"):
        each.check(-np.array(each.working().answer))


@pytest.mark.parametrize("paper", PAPERS)
def test_the_extreme_angles_are_those_of_a_whole_turn(paper):
    asked = problem(2, paper)
    lengths = asked.given.lengths
    _, a, b, q = np.moveaxis([joints(lengths, theta) for theta in range(360)], 1, 0)
    angles = abs(np.angle((a - b) / (q - b), deg=True))
    shortest, one, other, longest = sorted(lengths)
    asked.check([one + other - shortest - longest, angles.min(), angles.max()])


def test_an_obtuse_angle_that_was_made_acute_is_named():
    with pytest.raises(NotYet, match="not 180° minus it"):
        problem(2).check([25, 24.64, 180 - 98.94])


def joints(lengths, theta):
    return 0, *geometry.pins(lengths, theta, 1), lengths[0]


def miss(asked, theta, phi):
    """Return how far the pins of the answer are from being one coupler apart."""
    crank, coupler, rocker = asked.working().answer
    a, b = crank * np.exp(1j * np.radians(theta)), rocker * np.exp(1j * np.radians(phi))
    return abs(abs(asked.given.ground + b - a) - coupler).max()


@pytest.mark.parametrize("paper", PAPERS)
def test_the_designs_close_their_loops(paper):
    asked = problem(5, paper)
    assert miss(asked, asked.given.theta, asked.given.phi) < 1e-8

    g = (asked := problem(6, paper)).given
    part = (1 + np.array([-1, 0, 1]) * np.sqrt(3) / 2) / 2
    x = np.r_[g.x_range, 1 + part * np.ptp(g.x_range)]
    first, last, *y = eval(g.f.replace("^", "**"), vars(np) | {"x": x})
    theta = g.input_angles[0] + part * np.ptp(g.input_angles)
    phi = g.output_angles[0] + (y - first) / (last - first) * np.ptp(g.output_angles)
    assert miss(asked, theta, phi) < 1e-8

    g = (asked := problem(7, paper)).given
    t = np.array([-1e-4, 0, 1e-4])
    p, q = (np.degrees(w * t + a * t**2 / 2) for w, a in (g.input_rates, g.output_rates))
    assert miss(asked, g.theta + p, g.phi + q) < 1e-7  # a wrong acceleration gives about 1e-6


@pytest.mark.parametrize(("number", "paper"), [(0, 1), (9, 1), (1, 0), (1, 1.5), (1, "one")])
def test_a_mistaken_call_is_explained(number, paper):
    with pytest.raises(InputError, match="number"):
        problem(number, paper)
