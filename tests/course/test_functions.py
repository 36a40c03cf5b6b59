"""Every function question refuses each wrong variant of its worked answer, and no right answer."""

import ast
import copy
import importlib
import inspect
import itertools
import re
import warnings
from functools import cache, wraps

import numpy as np
import pytest

import fourbar as fb
from fourbar import course
from fourbar.course.trials import Trials
from tests.course import mutation
from tests.course.running import NAMES, read
from tools.refresh import ROOT

IDS = [f"u{4400 + 13 * n}" for n in range(20)]
NAME = {int(name[:2]): name for name in NAMES}
JUDGES = {
    (number, n): question.judge
    for number in NAME
    for n, question in course.start(number)._questions.items()
    if isinstance(question.judge, Trials)
}
each_question = pytest.mark.parametrize(("number", "n"), JUDGES)


def written_apart(number, n):
    return importlib.import_module(f"tests.course.functions.set_{number:02}").QUESTIONS[n]


@cache
def worked_source(number, n):
    """Return the last function in the answer's cell: any before it holds the planted bug."""
    cell = next(c for c in read("solutions", NAME[number]).cells if c.id == f"q{n}-answer")
    return ast.unparse([f for f in ast.parse(cell.source).body if type(f) is ast.FunctionDef][-1])


def defined(source, space=None):
    space = {"np": np, "fb": fb} | (space or {})
    exec(source, space)
    return space[re.match(r"def (\w+)", source)[1]]


@cache
def trials(number, n):
    """Return the trials that each ID is shown."""
    dice = (course.start(number, student)._dice(n, "shown") for student in IDS)
    return [JUDGES[number, n].draw(each) for each in dice]


@cache
def stated_domain(number, n):
    """Return 200 inputs that the question's words allow, each with the worked answer's result."""
    rng, domain = np.random.default_rng(number), written_apart(number, n)[0]
    drawn = filter(None, (domain(rng) for _ in itertools.count()))
    worked = defined(worked_source(number, n))
    return [(arguments, worked(*arguments)) for arguments in itertools.islice(drawn, 200)]


def passes(judge, function, tried):
    for arguments, wanted in tried:
        try:
            result = function(*copy.copy(arguments))
            result = list(result) if inspect.isgenerator(result) else result
        except Exception:
            return False
        if not judge.agree(result, wanted):
            return False
    return True


def mutants_of(number, n):
    """Yield the source and function of each mutant. Routes that sample are made coarser too."""
    for source in mutation.mutants(worked_source(number, n)):
        yield source, defined(source)
    for route in written_apart(number, n)[1:]:
        for source in mutation.mutants(inspect.getsource(route), mutation.coarser):
            yield source, defined(source, route.__globals__)


@pytest.fixture(autouse=True)
def no_warnings():
    with warnings.catch_warnings(action="ignore"):
        yield


@each_question
def test_each_mutant_that_differs_is_refused_for_every_id(number, n, record_property):
    judge, refused, same = JUDGES[number, n], 0, 0
    for source, mutant in mutants_of(number, n):
        if not passes(judge, mutant, stated_domain(number, n)):
            passed = [passes(judge, mutant, each) for each in trials(number, n)]
            assert not any(passed), f"{sum(passed)} of {len(IDS)} IDs accept:\n{source}"
            refused += 1
        else:
            # The trials may find a rare difference that the sample lacks, but then for every ID.
            verdicts = {passes(judge, mutant, each) for each in trials(number, n)}
            assert len(verdicts) == 1, f"Only some IDs accept:\n{source}"
            refused, same = refused + (False in verdicts), same + (True in verdicts)
    record_property("mutants refused, and equivalent", (refused, same))
    assert refused >= 15


@each_question
def test_right_answers_by_other_routes_pass(number, n):
    judge, (_, *routes) = JUDGES[number, n], written_apart(number, n)
    assert len(routes) >= 2
    for route in (defined(worked_source(number, n)), *routes):
        assert passes(judge, route, stated_domain(number, n)[:40]), route
        assert all(passes(judge, route, each) for each in trials(number, n)), route
        course.start(number, "another").check(n, route, hidden=True)


@each_question
def test_a_failure_shows_a_call_that_can_be_pasted_and_a_hidden_one_shows_none(number, n):
    judge, sheet = JUDGES[number, n], course.start(number, IDS[0])
    worked = defined(worked_source(number, n))
    wrong = (m for _, m in mutants_of(number, n) if not passes(judge, m, trials(number, n)[0]))
    for mutant in itertools.islice(wrong, 0, 24, 8):
        with pytest.raises(course.NotYet) as verdict:
            sheet.check(n, mutant)
        if not verdict.value.example:
            continue
        _, call, outcome = verdict.value.example.splitlines()
        assert call in verdict.value._render_traceback_()
        assert len(call) < 400
        arguments = eval(call, {"np": np, "fb": fb, mutant.__name__: lambda *a: a})
        assert not passes(judge, mutant, [(arguments, worked(*arguments))])
        if "should give" in outcome:
            wanted = eval(outcome.rpartition("should give ")[2][:-1], {"inf": np.inf})
            assert judge.agree(wanted, worked(*arguments))
        with pytest.raises(course.NotYet) as hidden:
            sheet.check(n, mutant, hidden=True)
        assert "\n" not in str(hidden.value) and mutant.__name__ + "(" not in str(hidden.value)


@each_question
def test_a_right_answer_that_rounds_is_told_so(number, n):
    judge, worked = JUDGES[number, n], defined(worked_source(number, n))
    for decimals in (1, 3):

        @wraps(worked)
        def rounding(*arguments, decimals=decimals):
            return np.round(worked(*arguments), decimals)

        if not passes(judge, rounding, trials(number, n)[0]):
            with pytest.raises(course.NotYet, match="very close: do not round"):
                course.start(number, IDS[0]).check(n, rounding)


@each_question
def test_the_question_states_its_tolerance(number, n):
    text = next(c.source for c in read("solutions", NAME[number]).cells if c.id == f"q{n}-text")
    assert re.search("to within|exactly", text)


def test_the_docs_say_how_many_inputs_a_function_is_tried_on():
    counts = [len(judge.kinds) for judge in JUDGES.values()]
    page = (ROOT / "docs/exercises.md").read_text(encoding="utf-8")
    assert f"on {min(counts)} to {max(counts)} inputs" in page
