"""Hints, steps and practice, for every question of every set."""

import re
from itertools import permutations

import numpy as np
import pytest

import fourbar as fb
from fourbar import course
from fourbar.course.by_hand import ByHand
from fourbar.course.questions import Given, value
from fourbar.course.trials import Trials
from fourbar.working import Working
from tests.course.running import NAMES, code_cells, read
from tests.test_working import recomputed

NAME = {int(name[:2]): name for name in NAMES}
JUDGES = {(s, n): q.judge for s in NAME for n, q in course.start(s)._questions.items()}
each_question = pytest.mark.parametrize(("number", "n"), JUDGES)
each_by_hand = pytest.mark.parametrize(
    ("number", "n"), [key for key, judge in JUDGES.items() if isinstance(judge, ByHand)]
)
each_function = pytest.mark.parametrize(
    ("number", "n"), [key for key, judge in JUDGES.items() if isinstance(judge, Trials)]
)
IDS = [f"h{n}" for n in range(5)]


def told(check, *arguments):
    with pytest.raises(course.NotYet) as verdict:
        check(*arguments)
    return verdict.value


def own_working(sheet, n):
    return JUDGES[sheet.number, n].right(sheet.given(n))


def solved(number, n, given):
    """Return what the solution's own code makes of some numbers."""
    found = []
    sheet = type("Sheet", (), {"check": lambda _, n, answer: found.append(answer)})()
    space, cells = (
        {"np": np, "fb": fb, f"q{n}": given, "sheet": sheet},
        code_cells("solutions", NAME[number]),
    )
    exec(cells[f"q{n}-answer"], space)
    exec(cells[f"q{n}"], space)
    return found[0]


@each_question
def test_each_hint_goes_further_and_a_failed_check_points_to_them(number, n):
    sheet = course.start(number, "a1")
    hints = [repr(sheet.hint(n)) for _ in range(6)]
    count = 4 if isinstance(JUDGES[number, n], Trials) else 3
    assert len(set(hints[:count])) == count and set(hints[count:]) == {hints[count - 1]}
    assert [repr(sheet.hint(n, 1)), repr(sheet.hint(n))] == hints[:2]
    assert f"sheet.hint({n})" in str(told(sheet.check, n, None))


@each_question
def test_the_first_three_hints_hold_nothing_of_the_students_own(number, n):
    sheets = [course.start(number, student) for student in IDS[:3]]
    assert len({"".join(repr(sheet.hint(n)) for _ in range(3)) for sheet in sheets}) == 1


@each_by_hand
def test_a_twin_is_worked_as_the_solution_would_and_is_no_use_for_ones_own(number, n, capsys):
    for student in IDS:
        sheet = course.start(number, student)
        twins = [sheet.practice(n, variant) for variant in (1, 2, 3, 4, 31, 10**9)]
        assert len({repr(twin.given) for twin in twins[:4]}) == 4
        assert repr(sheet.practice(n)) == repr(twins[0])
        for twin in twins:
            twin.check(twin.working().answer)
            twin.check(solved(number, n, twin.given))
            told(twin.check, own_working(sheet, n).answer)
        sheet.summary()
        assert f"Question {n}: open: its check has not been run" in capsys.readouterr().out
        for twin in twins:
            told(sheet.check, n, twin.working().answer)


@each_by_hand
def test_the_numbers_shown_in_a_step_give_its_value(number, n):
    for student in IDS:
        for step in course.start(number, student).practice(n).working():
            assert recomputed(step) == pytest.approx(step.value, rel=2e-3, abs=1e-6), step
            assert step.reason


@each_by_hand
def test_the_first_wrong_step_is_found_and_its_value_is_not_given_away(number, n, capsys):
    for student in IDS[:2]:
        sheet = course.start(number, student)
        steps = {step.name: np.array(step.value) for step in own_working(sheet, n)}
        assert all(f"`{name}`" in repr(sheet.hint(n, 2)) for name in steps)
        sheet.check_steps(n, **dict(reversed(steps.items())))
        assert capsys.readouterr().out.startswith("All right")
        for first, name in enumerate(steps):
            spoilt = {k: v + 0.37 * abs(v) + 7.3 for k, v in [*steps.items()][first:]}
            sheet.check_steps(n, **steps | spoilt)
            said = " ".join(capsys.readouterr().out.split())
            assert f"The first to go wrong is {name}." in said and not re.search(r"\d\.\d\d", said)


@each_by_hand
def test_slips_in_what_is_handed_in_are_named(number, n):
    for student in IDS:
        sheet, judge = course.start(number, student), JUDGES[number, n]
        right = np.ravel(own_working(sheet, n).answer)
        in_degrees = (step for step in own_working(sheet, n) if step.unit == "°")
        angles = {angle for step in in_degrees for angle in np.ravel(step.value)}
        wrong = [(order, "order|places") for order in [*permutations(right)][1:4]]
        for part in np.eye(right.size, dtype=bool):
            wrong.append((np.where(part, -right, right), "sign|way|minus|negative"))
            wrong.append((np.where(part, 1 / right, right), "upside|reciprocal|over|way up"))
            if not {*right[part]} & angles:  # nobody squares an angle
                wrong.append((np.where(part, right**2, right), "square|root"))
        for answer, words in wrong:
            if (judge.out_by(answer, right) > 4 * judge.allowed(right)).any():
                assert re.search(words, told(sheet.check, n, answer).args[0]), answer


@each_by_hand
def test_an_answer_that_no_slip_explains_is_seldom_blamed_on_one(number, n):
    rng, sheet = np.random.default_rng(number), course.start(number, "a1")
    right = np.ravel(own_working(sheet, n).answer)
    wild = right * rng.uniform(1.2, 1.9, (20, right.size)) + 3
    assert sum("No single common slip" in told(sheet.check, n, each).args[0] for each in wild) >= 18


@each_function
def test_the_last_hint_works_the_input_that_failed_and_never_a_hidden_one(number, n, capsys):
    sheet, seen = course.start(number, "a1"), []

    def wrong(*arguments):
        seen.append(arguments)
        return 12345.0

    call = told(sheet.check, n, wrong).example.splitlines()[1].strip().removeprefix("wrong")
    hint = repr(sheet.hint(n, 4))
    assert call in hint and "$" in sheet.hint(n, 4)._repr_markdown_()
    told(sheet.check, n, wrong, True)
    assert repr(sheet.hint(n, 4)) == hint
    working = JUDGES[number, n].right(*eval(call))
    sheet.check_steps(n, **{step.name: step.value for step in working})
    assert "All right" in capsys.readouterr().out


def test_a_last_step_that_the_check_would_pass_is_right(capsys):
    sheet = course.start(6, "a1")
    told(sheet.check, 3, lambda *_: [])
    last = JUDGES[6, 3].right(*sheet._case(3))[-1]
    sheet.check_steps(3, **{last.name: np.flip(last.value) + 180})
    assert last.value and "All right" in capsys.readouterr().out


def test_a_step_in_another_order_is_told_so(capsys):
    sheet = course.start(5, "a1")
    working = JUDGES[5, 2].right(*sheet._case(2))
    sheet.check_steps(2, solution=np.roll(working["solution"], 1))
    assert "in another order" in capsys.readouterr().out


@each_by_hand
def test_one_number_with_all_its_digits_is_not_blamed_on_a_slip_that_lands_near(number, n):
    twin = course.start(number, "a1").practice(n)
    wrong = np.ravel(twin.working().answer) + 0.0
    wrong[-1] = -wrong[-1] * (1 + np.pi / 1e4)
    assert "have the wrong sign" not in told(twin.check, wrong).args[0]
    assert "division by zero" in told(twin.check, np.full(wrong.size, np.inf)).args[0]


def test_an_answer_that_many_slips_give_is_not_said_to_have_none():
    def right(given):
        working = Working(a=2, b=3)
        for name, formula in zip("cdefgh", ["a * b", *"cdefg"], strict=True):
            working.step(name, formula)
        return working

    said = told(value(Given, right, {}, 0.01).judge, -6, None).args[0]
    assert "`h` seems to have the wrong sign" in said and "Others give it too" in said


def test_the_numbers_called_right_are_the_right_ones_as_typed():
    for student in IDS:
        sheet = course.start(6, student)
        first, second = own_working(sheet, 1).answer
        assert "number 2 in your list" in told(sheet.check, 1, [first + 11.1234567, second]).args[0]
    sheet = course.start(5, "a1")
    crank, _, _, start = own_working(sheet, 1).answer
    said = told(sheet.check, 1, [crank, np.nan, 1.234567, start]).args[0]
    assert "holds nan" in said and "number 1 and number 4" in said and "next at `a4`" in said


def test_a_slip_in_one_part_is_not_laid_on_a_part_that_does_not_show_it():
    def slacks(a2, a3, a4, theta, error, t):
        return t - max(error), 0.123, 0.456

    for student in IDS:
        said = told(course.start(12, student).check, 3, slacks).args[0]
        assert "for the error is wrong" in said and "angle_slack" not in said


def test_two_slips_that_give_one_number_are_both_named():
    sheet = course.start(5, "a1")
    g = sheet.given(1)
    a2, a4 = g.ground / g.K1, g.ground / g.K2
    a3 = np.sqrt(g.ground**2 + a2**2 + a4**2 + 2 * a2 * a4 * g.K3)
    said = told(sheet.check, 1, [-a2, a3, a4, g.input_start + 180]).args[0]
    assert "More than one" in said and "with its sign" in said and "`2 * a2 * a4 * K3`" in said
    parts = own_working(sheet, 1).answer
    said = told(sheet.check, 1, [a2, *parts[1:]]).args[0]
    assert "crank" in said and "sign" in said and "order" not in said


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"a2": -52.2}, "All right: a2. Next comes a4"),
        ({"a2": -50}, "first to go wrong is a2"),
        ({"a2": 52.17, "a3": 1}, "a2` seems to have lost its minus sign"),
        ({"a2": -52.174, "a4": 1 / 150}, "Right so far: a2. The first to go wrong is a4.*upside"),
        ({"a3": 7}, "It rests on a2 and a4"),
        ({"a3": [1, 2]}, "should be 1 number"),
        ({"a3": np.nan}, "first to go wrong is a3. It holds nan"),
        ({"a2": np.inf}, "division by zero"),
    ],
)
def test_steps_are_judged_as_a_calculator_gives_them(typed, words, capsys):
    course.start(5, "a1").check_steps(1, **typed)
    assert re.search(words, " ".join(capsys.readouterr().out.split()))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda sheet: sheet.check_steps(1, k9=1), "No step is called k9. The steps are a2, a4"),
        (lambda sheet: sheet.check_steps(1), "at least one step"),
        (lambda sheet: sheet.check_steps(1, a2="3 mm"), "without quotes or units"),
        (lambda sheet: sheet.check_steps(1, a2=None), "should be a number"),
        (lambda sheet: sheet.check_steps(1, -52.2, a4=150), "each by its name"),
        (lambda sheet: sheet.check_steps(question=1, K1=2), "K1 is given"),
        (lambda sheet: sheet.practice(1).check_steps(1, a2=3), "knows its question"),
        (lambda sheet: sheet.hint("one"), "must be a number"),
        (lambda sheet: sheet.check_steps(4, a2=1), "many right answers"),
        (lambda sheet: sheet.practice(2), "not worked by hand"),
        (lambda sheet: sheet.practice(1, 0), "whole number"),
        (lambda sheet: sheet.hint(5), "has checks for questions"),
        (lambda sheet: sheet.hint(1, 4), "from 1 to 3"),
    ],
)
def test_a_mistaken_call_is_explained(call, words):
    with pytest.raises(fb.InputError, match=words):
        call(course.start(5, "a1"))


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("np.degrees(np.arctan(np.roots([1, 0, 0, -1])))", "`.real`"),
        ("np.arctan(np.roots([1, 0, 0, -1])) % 180", "`.real`"),
        ("np.arctan2(1 / 2)", "two arguments"),
        ("1 / 0", "divisor is zero"),
        ("__import__('math').acos(2)", "outside its range"),
        ("__import__('math').cos(np.ones(2))", "take one number"),
        ("max(np.ones(2), 0)", "single numbers"),
        ("2.0 ^ 2", r"`\*\*`"),
        ("(1, 2) * 0.5", "no arithmetic"),
        ("range(3) + 0.5", "no arithmetic"),
        ("np.ones(2).max - 1", r"`\(\)` missing"),
        ("np.ones(2) > 0 & np.ones(2) > 0", "its own brackets"),
        ("np.ones(2) + np.ones(3)", "shapes"),
        ("np.linalg.solve(np.ones((2, 2)), [1, 2])", "repeated"),
        ("np.max([])", "nothing left"),
        ("k1", "spelling"),
        ("complex_roots", "spelling"),
        ("np.ones(2)[0, 1]", "counts from 0"),
        ("len(np.ones(2)[0])", "single number"),
        ("range(4 / 2)", "whole number"),
        ("__import__('math').arccos(1)", "acos and atan2"),
    ],
)
def test_pythons_own_errors_come_with_advice(code, words):
    assert re.search(words, told(course.start(5).check, 2, lambda *_: eval(code)).args[0])


@pytest.mark.parametrize("name", NAMES)
def test_each_notebook_says_where_help_is(name):
    text = next(cell.source for cell in read("exercises", name).cells if cell.id == "stuck")
    assert all(f"sheet.{aid}(1" in text for aid in ("hint", "check_steps", "practice"))
    assert "sheet.hint" in repr(course.start(int(name[:2])))
