"""Sets 5 to 10, for a student who is stuck: the hints are true, and the plans work."""

from itertools import product

import numpy as np
import pytest

import fourbar as fb
from fourbar import course
from tests.course.running import NAMES
from tests.course.test_checks import hint_after_editing

NAME = {int(name[:2]): name for name in NAMES}
SWAP = "np.cos(phi), -np.cos(theta)", "np.cos(theta), -np.cos(phi)"


def told(sheet, question, answer):
    with pytest.raises(course.NotYet) as verdict:
        sheet.check(question, answer)
    return verdict.value


@pytest.mark.parametrize(
    ("number", "question", "old", "new", "words"),
    [
        (5, 1, "- 2 * a2", "+ 2 * a2", "`2 * a2 * a4 * K3` seems to have the wrong sign"),
        (5, 1, "[-a2,", "[a2,", "Give the crank a positive length"),
        (5, 2, *SWAP, "θ and φ seem to have changed places"),
        (5, 2, "1 / K1, 1 / K2", "K1, K2", "other way up"),
        (5, 2, "column_stack", "array", "on its side"),
        (5, 3, "(difference + 180) % 360 - 180", "difference % 360", "between −180° and 180°"),
        (5, 3, "- 180).max()", "- 180).mean()", "No single common slip"),
        (6, 1, "/ (2 * c2)", "/ 2 * c2", "the whole of 2 c2"),
        (
            6,
            2,
            "np.cos(phi - theta)",
            "np.cos(offset + np.radians(q - p))",
            "offset seems to be in",
        ),
        (6, 2, SWAP[0], "-np.cos(theta), np.cos(phi)", "two have changed places"),
        (6, 3, "2 * det(45) - c2 - c0", "det(45)", "not the middle coefficient"),
        (6, 3, "< 0:", "< -np.inf:", "`.real`"),
        (7, 1, "q1.ground, q1.ground / K1, q1.ground / K2", "1, 1 / K1, 1 / K2", "ground of 1"),
        (7, 3, ">= 1e-6", ">= 1e-3", "still a linkage"),
        (8, 1, "(q1.x_f**3 - q1.x_s**3)", "(q1.x_f - q1.x_s) ** 3", "two cubes"),
        (8, 3, "np.log(errors[1] / errors[0])", "np.diff(np.log(errors))", "no logarithm"),
        (9, 1, "np.sum(", "np.mean(", "a mean seems to have been taken for the sum"),
        (9, 1, 'print(f"K3', 'trim.reverse(); print(f"K3', "in another order"),
        (9, 2, "N.T @ W @ b", "N.T @ b", "Scale them alike"),
        (9, 2, *SWAP, "θ and φ seem to have changed places"),
        (9, 3, " / len(errors))\n\n\n### END", ")\n### END", "mean of the squares"),
        (10, 2, "while len", "if len", "one peak at most"),
    ],
)
def test_a_slip_is_named(number, question, old, new, words):
    assert words in hint_after_editing(NAME[number], question, old, new)


def test_a_squared_sum_is_named_when_it_leaves_an_exact_zero():
    sheet = course.start(9, "a1")
    g = sheet.given(1)
    coupler = np.sqrt(g.coupler**2 + 2 * g.crank * g.rocker * np.mean(g.residuals))
    assert "squared the sum" in told(sheet, 1, [sum(g.residuals) ** 2, coupler, 0]).args[0]


@pytest.mark.parametrize(("in_degrees", "cancels"), [(True, True), (True, False), (False, True)])
def test_the_example_of_a_wrong_estimate_shows_the_faults_that_are_named(in_degrees, cancels):
    def estimate(linkage, theta, delta, in_degrees=in_degrees, cancels=cancels):
        mu = linkage.transmission_angle(theta)
        w = linkage.coupler / linkage.crank * np.sin(mu if in_degrees else np.radians(mu))
        errors = np.degrees(delta / w)
        return np.sqrt((np.sum(errors) ** 2 if cancels else np.sum(errors**2)) / len(errors))

    for student in ("a1", "b2", "c3"):
        verdict = told(course.start(9, student), 3, estimate)
        assert ("radians" in verdict.args[0], "squared" in verdict.args[0]) == (in_degrees, cancels)
        example = eval(verdict.example.splitlines()[1].strip().removeprefix("estimate"))
        shown = pytest.approx(estimate(*example))
        assert (estimate(*example, in_degrees=False) != shown) == in_degrees
        assert (estimate(*example, cancels=False) != shown) == cancels


def test_a_damper_that_misses_is_told_what_to_vary():
    sheet = course.start(9, "a1")
    p, q = np.array([sheet.given(4).input_turns, sheet.given(4).output_turns])
    said = str(told(sheet, 4, fb.position_synthesis(60 + p, 45 + q)[0]))
    assert "largest structural error" in said and "Vary the two start angles" in said


def most_accurate(found, q4):
    usable = fb.Solutions(found).usable(q4.min_transmission, q4.max_link_ratio)
    return min(usable, key=lambda design: design.max_error)


def best_transmission(found, q4):
    usable = fb.Solutions(found).usable(0, q4.max_link_ratio)
    accurate = [design for design in usable if design.max_error <= q4.max_error]
    return max(accurate, key=lambda design: design.min_transmission)


def plan_5(q4):
    found = []
    for theta, phi in product(range(0, 181, 10), repeat=2):
        found += fb.precision_synthesis(q4.task, 3, input_start=theta, output_start=phi)
    return most_accurate(found, q4)


def plan_6(q4):
    found = []
    for theta in range(0, 181, 5):
        found += fb.turn_synthesis(q4.input_turns, q4.output_turns, input_start=theta)
    return best_transmission(found, q4)


def plan_7(q4):
    found = []
    for swing in range(40, 121, 5):
        found += fb.precision_synthesis(fb.Task("sqrt(x)", q4.x_range, swing, q4.output_range), 5)
    return best_transmission(found, q4)


def plan_8(q4):
    return fb.precision_synthesis(q4.task, [0.05, *[np.mean(q4.band)] * 3, 0.95])[0]


def plan_9(q4):
    p, q = np.array(q4.input_turns), np.array(q4.output_turns)
    found = []
    for theta, phi in product(range(0, 181, 10), repeat=2):
        found += fb.position_synthesis(theta + p, phi + q)
    return most_accurate(found, q4)


def plan_10(q4):
    free = fb.remez(fb.extreme_point_synthesis(q4.task)[0]).input_start
    found = []
    for theta in free + np.arange(-20, 21, 2):
        starts = fb.extreme_point_synthesis(q4.task, input_start=theta)
        found += [fb.remez(each) for each in starts if not each.defects and each.max_error < 1]
    return most_accurate(found, q4)


PLANS = dict(enumerate([plan_5, plan_6, plan_7, plan_8, plan_9, plan_10], 5))


@pytest.mark.parametrize("number", PLANS)
def test_the_plan_in_the_hints_meets_the_limits(number):
    sheet = course.start(number, "a1")
    sheet.check(4, PLANS[number](sheet.given(4)))
