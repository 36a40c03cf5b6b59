"""Set 15: the slide and the kart are judged by moving them, and a failure is drawn."""

import numpy as np
import pytest

import fourbar as fb
from fourbar import course
from fourbar.display._canvas.layout import layout
from tests import geometry
from tests.course.functions import way

each_sheet = pytest.mark.parametrize(
    "sheet", [course.start(15, f"s{n}") for n in range(3)], ids=lambda sheet: sheet.student_id
)
X = np.linspace(0, 1, 401)


def refused(sheet, question, answer, words):
    with pytest.raises(course.NotYet, match=words) as verdict:
        sheet.check(question, answer)
    assert layout(verdict.value.picture()).height


def accepts(sheet, question, answer):
    try:
        sheet.check(question, answer)
    except course.NotYet:
        return False
    return True


def through(directions, s):
    """Return crank, rod and offset, with the rod's length measured and not solved for."""
    matrix = np.column_stack([s * directions.real, directions.imag, np.ones(3)])
    g1, g2, _ = np.linalg.solve(matrix, s**2)
    return [g1 / 2, abs(s[0] + 1j * g2 / g1 - g1 / 2 * directions[0]), g2 / g1]


def slides(given):
    """Yield a three-point design for each start angle, its error and its pressure angle."""
    points = fb.chebyshev_roots((0, 1), 3)
    s, wanted = (given.s_start - given.distance * x**given.power for x in (points, X))
    for start in range(-90, 90, 5):
        crank, rod, offset = through(way(start + given.input_range * points), s)
        pin = crank * way(start + given.input_range * X)
        with np.errstate(invalid="ignore"):
            nu = np.arcsin((offset - pin.imag) / rod)
        error = abs(pin.real + rod * np.cos(nu) - wanted).max()
        yield [crank, rod, offset, 1, start], error, np.degrees(abs(nu).max())


def test_five_decimals_in_the_sines_are_enough():
    for student in range(50):
        sheet = course.start(15, student)
        given = sheet.given(1)
        sheet.check(1, np.round(through(way(given.theta).round(5), np.array(given.s)), 1))


@each_sheet
def test_a_slide_passes_just_when_it_meets_both_limits(sheet):
    given = sheet.given(3)
    for slide, error, nu in slides(given):
        assert accepts(sheet, 3, slide) == (error <= given.max_error and nu <= 50)


@each_sheet
def test_each_fault_of_a_slide_is_named_and_drawn(sheet):
    given = sheet.given(3)
    accurate = [(nu, slide) for slide, error, nu in slides(given) if error <= given.max_error]
    crank, rod, offset, _, start = min(accurate)[1]
    sheet.check(3, [-crank, rod, offset, 1, start + 180])
    refused(sheet, 3, max(accurate)[1], "pressure angle rises")
    refused(sheet, 3, [crank, rod, offset, -1, start], "other branch")
    refused(sheet, 3, [crank, rod, offset, 1, start + 180], "lost its sign")
    refused(sheet, 3, [crank, rod, -offset, 1, start], "offset has the wrong sign")
    refused(sheet, 3, [crank, rod + 2 * given.max_error, offset, 1, start], "structural error")
    refused(sheet, 3, [-crank, rod, offset, 1, start], "as 180° on its start angle does")
    refused(sheet, 3, [rod, crank, offset, 1, start], "pass in another order")
    refused(sheet, 3, [2 * crank, rod, offset, 1, start], "half the crank")
    refused(sheet, 3, [-crank, rod, offset, 1, np.radians(start + 180)], "read as radians")
    refused(sheet, 3, [*max(accurate)[1][:3], -1, max(accurate)[1][4]], "other branch, but")
    refused(sheet, 3, [crank, 0.01, 900, 1, start], "cannot reach")


def steering_error(given, rho, forwards=1):
    """Return the largest angle between the outer wheel's axis and the turning centre."""
    inner, straight = given.lock * X[1:], 180 - 90 * forwards
    tie_rod = given.track + 2 * forwards * given.arm * way(rho).imag
    lengths = given.track, given.arm, tie_rod, given.arm
    outer = geometry.output_angle(lengths, straight + rho + inner, forwards) - straight + rho
    centre = -given.wheelbase * way(inner) / way(inner).imag
    return geometry.apart(outer, np.angle(given.track - centre, deg=True)).max()


@each_sheet
def test_an_arm_angle_passes_just_when_it_meets_the_limit(sheet):
    given, angles = sheet.given(4), np.arange(12, 34, 0.05)
    errors = np.array([steering_error(given, rho) for rho in angles])
    good = angles[errors <= given.max_error]
    assert len(good) >= 3
    assert accepts(sheet, 4, good[1]) and accepts(sheet, 4, good[-2])
    refused(sheet, 4, good[0] - 0.1, "turns too far")
    refused(sheet, 4, good[-1] + 0.1, "turns too little")
    refused(sheet, 4, np.radians(good[1]), "radians")
    refused(sheet, 4, -good[1], "positive when")
    refused(sheet, 4, np.degrees(np.arctan(given.track / 2 / given.wheelbase)), "rule")
    refused(sheet, 4, min(angles, key=lambda rho: steering_error(given, rho, -1)), "behind")


@pytest.mark.parametrize("student", ["z730", "z1529"])
def test_a_first_draw_whose_rod_falls_short_gives_no_warning(student):
    assert min(course.start(15, student).given(1).s) > 0
