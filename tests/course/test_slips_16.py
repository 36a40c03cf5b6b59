"""Set 16: slips with complex numbers are named, and the throttle is judged on each limit."""

import math
from itertools import product

import numpy as np
import pytest

import fourbar as fb
from fourbar import course
from fourbar.display._canvas.layout import layout
from tests.course.functions import way
from tests.course.running import code_cells
from tests.course.test_aids import told
from tests.course.test_functions import defined, worked_source
from tests.course.test_sets import IDS

SHEET = course.start(16, "a1")


def test_the_rounded_angles_and_the_true_motion_give_the_same_velocities():
    for sheet in (course.start(16, student) for student in IDS):
        g = sheet.given(1)
        linkage = fb.Linkage(*g.lengths)
        omega3, omega4, *_ = linkage.rates(g.theta, g.omega2)
        sheet.check(1, [omega3, omega4, linkage.mechanical_advantage(g.theta)])


@pytest.mark.parametrize(
    ("n", "right", "wrong", "words"),
    [
        (2, "alpha2 * Z2 + ", "", "steady speed"),
        (2, "+ 1j * normal", "- 1j * normal", "i², which is −1"),
        (2, "- omega4 ** 2", "+ omega4 ** 2", "`normal4` seems to have the wrong sign"),
        (2, "np.radians", "np.array", "degrees seem to have gone into"),
        (3, "beta + angle", "angle", "`beta` seems to have been left out"),
        (3, "beta + angle", "beta - angle", "`angle` seems to have the wrong sign"),
        (3, "1j * omega", "omega", "factor of i"),
        (3, "1j * omega3", "1j * omega2", "turns with the coupler"),
        (3, "(velocity.real, velocity.imag)", "velocity", "2 real number(s), and nothing complex"),
        (3, "1j * np.radians(theta)", "np.radians(1j * theta)", "multiply by 1j afterwards"),
        (3, "np.radians(theta)", "[theta]", "does no arithmetic"),
        (3, "1j * omega3", "(1j ^ 1) * omega3", "a power is written `**`"),
        (3, "np.exp", "math.exp", "`math` takes only real numbers"),
    ],
)
def test_a_slip_in_a_function_is_named(n, right, wrong, words):
    function = defined(worked_source(16, n).replace(right, wrong), {"math": math})
    assert words in told(SHEET.check, n, function).args[0]


def test_the_bug_that_is_handed_out_is_named_and_hides_on_the_line_of_the_pins():
    space = {"np": np}
    exec(code_cells("exercises", "16_complex_numbers")["q3-answer"], space)
    bugged, mended = space["point_velocity"], defined(worked_source(16, 3))
    assert told(SHEET.check, 3, bugged).args[0].startswith("`angle` stretches the arm")
    assert bugged(2, 60, 20, 10, -3, 4, 0) == pytest.approx(mended(2, 60, 20, 10, -3, 4, 0))


def test_the_package_may_not_do_the_work():
    linkage = fb.Linkage(4, 1, 4, 3)
    for n, method in ((2, linkage.rates), (3, linkage.coupler_point)):
        said = told(SHEET.check, n, lambda *_, method=method: method(60, 1, 0))
        assert "calls the package" in said.args[0]


def dyads(given, gamma2, gamma3):
    """Solve the three loops for one choice. Return the answer, and whether it has one branch."""
    turns = way([given.input_turns, (0, gamma2, gamma3), given.output_turns]).T
    z = np.linalg.solve(turns * [1, 1, -1], np.ones(3))
    branches = np.sign((z[2] * turns[:, 2] / (z[1] * turns[:, 1])).imag)
    answer = fb.Linkage(1, *abs(z), branches[0]), *np.angle(z[::2], deg=True)
    return answer, len({*branches}) == 1


def sorted_by_the_plan(given):
    """Return the grid's answers by the first limit that each breaks, and under "" the rest."""
    found = {"Branch defect": [], "transmission angle falls": [], "link ratio": [], "": []}
    for turns in filter(any, product(range(-45, 46, 5), repeat=2)):
        (linkage, theta, phi), one_branch = dyads(given, *turns)
        least = linkage.min_transmission(theta, theta + given.input_turns[2])
        breaches = [not one_branch, least < given.min_transmission]
        breaches += [linkage.link_ratio > given.max_link_ratio, True]
        found[[*found][breaches.index(True)]].append((linkage, theta, phi))
    return found


def test_all_that_the_plan_keeps_passes_and_a_guess_seldom_does():
    """The solution follows the same plan, and is run for 200 IDs."""
    for sheet in (course.start(16, student) for student in IDS[:3]):
        kept = sorted_by_the_plan(sheet.given(4))[""]
        assert 3 <= len(kept) < 0.1 * 19**2
        for answer in kept:
            sheet.check(4, answer)


def test_each_breach_and_slip_in_the_throttle_is_named_and_drawn():
    found = sorted_by_the_plan(SHEET.given(4))
    linkage, theta, phi = found.pop("")[0]
    wrong = {
        words: max(answers, key=lambda each: each[0].min_transmission(each[1], each[1] + 90))
        for words, answers in found.items()
    }
    wrong["other branch"] = fb.Linkage(*linkage.lengths, -linkage.branch), theta, phi
    wrong["in radians"] = linkage, *np.radians([theta, phi])
    wrong["rocker half a turn round"] = linkage, theta, phi + 180
    for words, answer in wrong.items():
        verdict = told(SHEET.check, 4, answer)
        assert words in verdict.args[0] and layout(verdict.picture()).height


def test_the_two_rates_never_pass_in_each_others_places():
    for student in ("s3", "s45", "s74", "s84", "s88", "bea-2041"):
        sheet = course.start(16, student)
        omega3, omega4, advantage = sheet._questions[1].judge.right(sheet.given(1)).answer
        with pytest.raises(course.NotYet):
            sheet.check(1, [omega4, omega3, advantage])
