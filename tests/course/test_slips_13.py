"""The design project, done by other routes than the worked answer's, and with natural slips."""

from dataclasses import replace

import numpy as np
import pytest

import fourbar as fb
from fourbar import course

Polynomial = np.polynomial.Polynomial
SHEET = course.start(13, "a")


def cleaned(given):
    """Drop the reading that lies furthest from the mean of its neighbours."""
    keep = np.arange(len(given.angle)) != 1 + np.argmax(abs(np.diff(given.speed, 2)))
    return given.angle[keep], given.speed[keep]


def task_for(given, dial=115, degree=4):
    angle, speed = cleaned(given)
    return fb.Task(Polynomial.fit(angle, speed, degree), (angle[0], angle[-1]), 50, dial)


def best(task, least_angle=35):
    return fb.optimal_synthesis(task, min_transmission=least_angle, max_link_ratio=4)[0]


def budget(design, longest, play=0.05, data=0.3, kind="worst_case"):
    """Work in millimetres, on a coarser grid than the check's."""
    lengths = np.array(design.linkage.lengths)
    linkage = fb.Linkage(*lengths * longest / lengths.max(), design.linkage.branch)
    x, scale = design.task.grid(101), abs(design.task.output_scale)
    theta = np.linspace(*design.travel, 101)
    built = getattr(fb.mechanical_error(linkage, theta, 0.15, input_tolerance=play), kind) / scale
    paper = abs(design.generated(x) - design.task.y(x))
    return np.round([paper.max(), built.max(), data + (paper + built).max()], 3)


@pytest.fixture(scope="module")
def design():
    return best(task_for(SHEET.given(2)))


def test_every_gauge_is_shared_by_its_questions_and_rewards_finding_the_wrong_reading():
    sheets = [course.start(13, student) for student in range(100)]
    assert all(s.given(2).gauge == s.given(3).gauge == s.given(4).gauge for s in sheets)
    for sheet in {each.given(2).gauge: each for each in sheets}.values():
        given = sheet.given(2)
        for degree in (3, 4, 5, 6):
            sheet.check(2, task_for(given, degree=degree))
        as_read = fb.Task.from_table((given.angle, given.speed), 50, 80, smoothing=True)
        for task, words in [
            (as_read, "One reading pulls"),
            (fb.Task.from_table(cleaned(given), 50, 80), "passes through the readings"),
            (fb.Task.from_table(cleaned(given)[::-1], 50, 80, smoothing=True), "plate's angle"),
            (replace(task_for(given), input_range=-50), "which way"),
            (task_for(given, degree=1), "degree is too low[^.]*.\n"),
            (task_for(given, degree=2), "degree is too low[^.]*.\n"),
        ]:
            with pytest.raises(course.NotYet, match=words):
                sheet.check(2, task)


@pytest.mark.parametrize("student", "abcdef")
def test_shrinking_the_structural_error_too_is_named_and_never_very_close(student):
    sheet = course.start(13, student)
    g = sheet.given(1)
    size = 100 * (g.structural + g.mechanical) * g.span / g.dial / (g.accuracy - g.data)
    with pytest.raises(course.NotYet, match="same at any size"):
        sheet.check(1, size)


@pytest.mark.parametrize("student", "abcdef")
def test_an_error_left_in_degrees_is_named(student):
    sheet = course.start(13, student)
    g = sheet.given(1)
    per_degree, left = g.span / g.dial, g.accuracy - g.data
    with pytest.raises(course.NotYet, match="mechanical error seems to have been left in degrees"):
        sheet.check(1, 100 * g.mechanical / (left - g.structural * per_degree))
    with pytest.raises(course.NotYet, match="structural error seems to have been left in degrees"):
        sheet.check(1, 100 * g.mechanical * per_degree / (left - g.structural))


def test_a_design_is_held_to_each_limit(design):
    SHEET.check(3, design)
    for answer, words in [
        (best(replace(design.task, output_range=80)), "other output ranges"),
        (best(design.task, least_angle=20), "transmission angle falls"),
        (replace(design, task=replace(design.task, output_range=60)), "must span"),
        (replace(design, task=task_for(SHEET.given(2), degree=2)), "question 2"),
        (replace(design, output_start=design.output_start + 1), "structural error reaches"),
    ]:
        with pytest.raises(course.NotYet, match=words):
            SHEET.check(3, answer)


def test_adding_the_peaks_is_named_where_they_lie_apart(design):
    designs = [replace(design, output_start=design.output_start + turn) for turn in (0.1, -0.1)]
    apart = max(designs, key=lambda each: budget(each, 70) @ [1, 1, -1])
    structural, mechanical, _ = budget(apart, 70)
    with pytest.raises(course.NotYet, match="at each x"):
        SHEET.check(4, (apart, 70, [structural, mechanical, 0.3 + structural + mechanical]))


def test_a_budget_is_judged_on_the_students_own_design(design):
    size = next(size for size in range(30, 155, 5) if budget(design, size)[2] <= 1)
    right, lengths = budget(design, size), design.linkage.lengths
    SHEET.check(4, (design, size, right))
    for longest, figures, words in [
        (size, right * design.task.output_scale, "in degrees"),
        (size, budget(design, size, kind="rss"), "root sum square"),
        (size, budget(design, size, play=0), "tolerance seems to have been left out"),
        (size, budget(design, size, data=0), "left out the allowance"),
        (size, budget(design, size * max(lengths) / lengths.ground), "ground's length"),
        (size, right + np.array([0, 0, 0.05]), "The total error is not"),
        (size, right[::-1], "another order"),
        (size, right * [1, design.task.output_scale, 1], "mechanical error .* left in degrees"),
        (size, budget(design, size, play=np.radians(0.05)), "tolerance seems to be in radians"),
        (size - 10, budget(design, size - 10), "total is over"),
        (150, budget(design, 150), "smaller size"),
        (size + 2, budget(design, size + 2), "multiple of 5"),
    ]:
        with pytest.raises(course.NotYet, match=words):
            SHEET.check(4, (design, longest, figures))
