"""The checks, met as a student meets them. The wrong answers here are written apart from them."""

import gc
import io
import sys
from dataclasses import replace

import numpy as np
import pytest

import fourbar as fb
from fourbar import course
from fourbar.course.answers import slips
from tests.course.running import code_cells, read

SET_1, SET_4, SET_5 = "01_position_analysis", "04_chebyshev_spacing", "05_three_point_synthesis"


def hint_after_editing(name, question, old, new):
    """Make one change to a worked answer, and return what the check says."""
    cells, space = code_cells("solutions", name), {}
    source = next(c.source for c in read("solutions", name).cells if c.id == f"q{question}-answer")
    assert old in source
    cells[f"q{question}-answer"] = source.replace(old, new)
    with np.errstate(all="ignore"), pytest.raises(course.NotYet) as verdict:
        for code in cells.values():
            exec(code, space)
    return str(verdict.value)


@pytest.mark.parametrize(
    ("name", "question", "old", "new", "words"),
    [
        (SET_1, 1, "np.radians(q1.theta)", "q1.theta", "radians"),
        (SET_1, 1, "a1 / a2, a1 / a4", "a1 / a4, a1 / a2", "changed places"),
        (SET_1, 1, "D - q1.branch", "D + q1.branch", "other branch"),
        (SET_1, 1, "% 360", "+ 0.3", "more digits"),
        (SET_1, 2, "np.radians(theta)", "theta", "radians"),
        (SET_1, 2, "- branch * at_q", "- at_q", "stays on branch +1"),
        (SET_1, 2, "np.hypot(x, y)", "np.hypot(x, z)", "NameError"),
        (SET_1, 3, "[start, end] + [", "[start] + 0 * [", "one end only"),
        (SET_1, 3, "(0, 180, 360)", "()", "along the ground"),
        (SET_1, 2, "- branch * at_q", "+ at_q", "stays on branch −1"),
        (SET_1, 3, " if start < flat < end", "", "only if the crank passes"),
        (SET_1, 3, "(0, 180, 360)", "(0, 180)", "0° again"),
        (SET_4, 1, "np.radians(30)", "np.radians(60)", "what is the angle"),
        (SET_4, 2, "np.arange(n) + 0.5", "np.arange(n) - 0.5", "Counting starts"),
        (SET_4, 4, "[0.04, 0.39, 0.9]", "[0.067, 0.5, 0.933]", "still reaches"),
        (SET_5, 1, "a1 / q1.K1, a1 / q1.K2", "a1 * q1.K1, a1 * q1.K2", "other way up"),
        (SET_5, 1, "a1 = q1.ground", "a1 = 1", "ground of 1"),
        (SET_5, 1, "q1.input_start + 180", "q1.input_start", "lost its sign"),
        (SET_5, 2, "np.radians(theta), np.radians(phi)", "theta, phi", "radians"),
        (SET_5, 2, "1 / K1, 1 / K2", "1 / K2, 1 / K1", "changed places"),
        (SET_5, 2, "return 1, crank", "return 1, abs(crank)", "lost its sign"),
        (SET_5, 2, "K3), rocker", "K3), abs(rocker)", "lost its sign"),
        (SET_5, 2, "1 / K1, 1 / K2", "1 / K1, 1 / abs(K2)", "lost its sign"),
        (SET_5, 2, "-np.cos(theta)", "np.cos(theta)", "K2 has the wrong sign"),
        (SET_5, 3, "(difference + 180) % 360 - 180", "difference", "a whole turn apart"),
        (SET_1, 2, "np.arctan2(y, x)", "np.arctan(y / x)", "cannot tell left from right"),
        (SET_5, 2, "return 1, crank", "return crank", "4 number"),
        (
            SET_5,
            3,
            "def largest_error(linkage, theta, phi_wanted):\n    d",
            "def f(_):\n    d",
            "residual",
        ),
    ],
)
def test_a_slip_is_named(name, question, old, new, words):
    assert words in hint_after_editing(name, question, old, new)


def test_a_start_angle_may_be_given_a_whole_turn_away():
    sheet = course.start(5, "a")
    g = sheet.given(1)
    crank, rocker = g.ground / g.K1, g.ground / g.K2
    coupler = np.sqrt(g.ground**2 + crank**2 + rocker**2 - 2 * crank * rocker * g.K3)
    sheet.check(1, [-crank, coupler, rocker, g.input_start - 180])
    with pytest.raises(course.NotYet, match="changed places"):
        sheet.check(1, [rocker, coupler, -crank, g.input_start])


def test_the_packages_solver_earns_nothing_under_any_name():
    solver = fb.position_synthesis

    def borrowed(theta, phi):
        return next(map(solver, [theta], [phi]))[0].signed_lengths

    with pytest.raises(course.NotYet, match="calls the package"):
        course.start(5, "a").check(2, borrowed)


def test_a_borrowed_class_shows_no_internal_name():
    def borrowed(lengths, theta, branch):
        return fb.Linkage(*lengths, branch).output_angle(theta)

    with pytest.raises(course.NotYet, match="calls the package at `return fb.Linkage") as verdict:
        course.start(1, "a").check(2, borrowed)
    assert "__" not in str(verdict.value)


def test_a_borrowed_function_of_an_angle_is_shown_by_its_line():
    def borrowed(lengths, theta, branch):
        return fb.rocker_angle(lengths, theta, branch)

    with pytest.raises(course.NotYet, match="calls the package at `return fb.rocker_angle"):
        course.start(1, "a").check(2, borrowed)
    with pytest.raises(course.NotYet, match=r"calls the package\. "):
        course.start(1, "a").check(2, fb.rocker_angle)


def test_a_linkages_own_methods_are_allowed_even_when_they_hint_at_units():
    def largest_error(linkage, theta, phi):
        linkage.output_angle(np.pi / 3)
        return abs((linkage.output_angle(theta) - phi + 180) % 360 - 180).max()

    course.start(5, "a").check(3, largest_error)


def test_the_packages_garbage_is_not_borrowed_work():
    """To collect a generator that was left half way is to run its code, whoever sets it off."""
    left = [slips({"one": abs, "two": abs})]
    next(left[0])

    def turns(y, sweep):
        cycle = [left.pop()] if left else []
        cycle.append(cycle)
        del cycle
        [[] for _ in range(5000)]  # enough new objects to start a collection
        return sweep * (y - y[0]) / np.ptp(y)

    course.start(4, "a").check(3, turns)
    assert gc.isenabled()


def test_a_design_from_pairs_of_angles_may_start_anywhere_on_its_task():
    sheet = course.start(5, "a")
    task = sheet.given(4).task
    best = fb.optimal_synthesis(task, min_transmission=35, max_link_ratio=5)[0]
    x = fb.chebyshev_roots(task.x_range, 3)
    theta, phi = best.input_start + task.input_turn(x), best.output_start + task.output_turn(x)
    sheet.check(4, replace(fb.position_synthesis(theta, phi)[0], linkage=best.linkage))


def test_the_summary_tells_each_question_apart_and_minds_the_id(capsys):
    def summary(typed):
        sheet.summary(typed)
        return " ".join(capsys.readouterr().out.split())

    sheet = course.start(4, "")
    sheet.check(3, lambda y, sweep: sweep * (y - y[0]) / np.ptp(y))
    for question, answer in ((1, None), (2, lambda *_: 1)):
        with pytest.raises(course.NotYet):
            sheet.check(question, answer)
    text = summary("")
    for words in ("1 of 4", "1: open: not answered", "2: open: not right", "3: passed", ".ipynb"):
        assert words in text
    assert "4: open: its check has not been run" in text and "not filled in" in text
    with pytest.raises(course.NotYet):
        sheet.check(2, lambda *_: None)
    assert "2: open: not answered" in summary("")
    assert "STUDENT_ID has changed" in summary("s1")
    sheet = course.start(4, "S1")
    assert "Your ID is s1" in summary(" s1")


def test_an_unanswered_question_says_so_without_a_traceback():
    with pytest.raises(course.NotYet) as verdict:
        course.start(5, "a").check(1, None)
    assert verdict.value._render_traceback_()[0].startswith("Not yet. Question 1 is waiting")


def test_any_linkage_that_meets_a_specification_passes_and_slips_are_named():
    sheet = course.start(5, "a")
    given = sheet.given(4)
    best = fb.optimal_synthesis(given.task, min_transmission=30, max_link_ratio=6)[0]
    sheet.check(4, best)
    sheet.check(4, (best.linkage, best.input_start - 360, best.output_start))
    mirrored = replace(best.linkage, branch=-best.linkage.branch)
    tight = fb.optimal_synthesis(given.task, min_transmission=5, max_link_ratio=6)[0]
    other_task = fb.optimal_synthesis(replace(given.task, input_range=-40))[0]
    assert tight.min_transmission < 30
    for answer, words in [
        (replace(best, linkage=mirrored), "other branch"),
        (replace(best, input_start=best.input_start + 180), "lost its sign"),
        (replace(best, output_start=best.output_start + 0.9), "structural error is"),
        (tight, "transmission angle falls"),
        (other_task, "different job"),
        (fb.Solutions([best]), "Choose one"),
    ]:
        with pytest.raises(course.NotYet, match=words):
            sheet.check(4, answer)


@pytest.mark.parametrize(("number", "question"), [(5, 4), (12, 4), (13, 3), (14, 4)])
def test_solutions_gathered_in_a_plain_list_are_still_too_many(number, question):
    mine = []
    mine += fb.precision_synthesis(fb.Task("x^1.5", (0, 1), 90, 90), 5)
    for answer in (mine, fb.Solutions(mine), fb.Solutions()):
        with pytest.raises(course.NotYet, match="Choose one"):
            course.start(number, "a").check(question, answer)


def test_a_questions_number_is_read_as_a_number():
    assert course.start(5, "a").given(1.0) == course.start(5, "a").given(1)
    for wrong in ([30, 60], "1"):  # as when the answer is put first
        with pytest.raises(fb.InputError, match="question's number must be a number"):
            course.start(5, "a").check(wrong, 1)


def test_all_that_a_sheet_says_prints_on_a_windows_console(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    sheet = course.start(1, "Łukasz")
    with pytest.raises(course.NotYet) as verdict:
        sheet.check(2, lambda lengths, theta, branch: "θ")
    print(verdict.value, *verdict.value._render_traceback_())
    with pytest.raises(course.NotYet) as verdict:
        course.start(3, "a").check(4, [1, 2])
    print(verdict.value, *verdict.value._render_traceback_())
    given = sheet.given(1)
    given.φ = 20
    print(sheet, given)
    sheet.summary()
    text = console.buffer.getvalue().decode("cp1252")
    assert text.count("It gives 'theta'") == text.count(" in degrees.") == 2
    assert text.count("\\u0142ukasz") == 2 and "phi = 20" in text
    assert console.errors == "strict"


def test_changing_the_given_numbers_does_not_change_the_question():
    sheet = course.start(5, "a")
    sheet.given(4).max_error = 99
    assert sheet.given(4).max_error < 99


def test_numbers_follow_the_id_and_the_key():
    def numbers(*who):
        return course.start(5, *who).given(1)

    assert numbers(" ZOË ") == numbers("zoe\u0308") != numbers("zoe")
    assert numbers(123) == numbers("123") != numbers("123", "spring")


def test_marking_uses_the_id_of_the_submission(tmp_path, monkeypatch):
    folder = tmp_path / "autograded" / "S42" / SET_5
    folder.mkdir(parents=True)
    monkeypatch.chdir(folder)
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert course.start(5, "a friend").student_id == "s42"
