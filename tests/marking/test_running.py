"""Scores, seeds and holds, from `mark_all` alone."""

import json

import nbformat
import pytest
from nbformat.v4 import new_code_cell

from fourbar.errors import InputError
from fourbar.marking.assignment import load
from fourbar.marking.running.run import Job, _mistake, mark_all, why_unconfined
from tests.marking.classes import SET, altered, handed_in, write_set

HIDDEN = "### BEGIN HIDDEN TESTS\n{}\n### END HIDDEN TESTS"


def results(assignment, notebooks, student=None, beside=None, **options):
    """Mark some notebooks, by name. Each has the numbers for its name, unless one is given."""

    def job(name):
        files = {assignment.notebook: notebooks[name], **(beside or {})}
        return Job(student or name, lambda: files)

    names = {job(name): name for name in notebooks}
    usual = {"seconds": 60, "megabytes": 2000, "confined": not why_unconfined(), "workers": 2}
    found = {names[j]: r for j, r in mark_all(list(names), assignment, **usual | options)}
    assert not [result for result in found.values() if isinstance(result, Exception)]
    return found


def holds(result):
    return [status for status, _ in result.remarks if status not in ("", "note")]


def with_tests(source, **tests):
    write_set(source)
    path = source / SET / f"{SET}.ipynb"
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        cell.source = tests.get(cell.id, cell.source)
    nbformat.write(notebook, path)
    return load(path.parent)


def test_a_test_that_is_all_hidden_is_run(tmp_path):
    private = with_tests(tmp_path, q3=HIDDEN.format("assert area == 12"))
    found = results(private, {a: handed_in(private, "ann", a3=f"area = {a}") for a in ("12", "13")})
    assert (found["12"].scores["q3"], found["13"].scores["q3"]) == (4, 0)
    assert not holds(found["13"]) and "passed" not in found["13"].work["q3"]["hint"]
    unlucky = handed_in(private, "ann", a3="import not_installed\narea = not_installed.area")
    assert holds(results(private, {"ann": unlucky})["ann"]) == ["check"]


SCORES = {
    "np.float64(0.0)": 0,
    "np.float32(1.5)": 1.5,
    "np.int64(3)": 3,
    "np.array([2.0])": 2,
    "Fraction(1, 2)": 0.5,
    "Decimal('2.5')": 2.5,
    "1e-05": 1e-5,
    "4 + 1e-15": 4,
    "np.False_": 0,
    "True": 4,
    "__import__('sympy').Eq(1, 2)": 0,
    "[True, False]": 0,
    "True, np.False_": 0,
    "True, True": 4,
    "np.array([True, False])": 0,
    "np.array([True, True])": 4,
    "1; get_ipython().ast_node_interactivity = 'none'": 1,
}
NO_SCORES = ["-1", "np.nan", "4.5", "np.inf", "1j", "10**400"]


@pytest.mark.parametrize(
    "test",
    ["area", HIDDEN.format("area"), "area\n" + HIDDEN.format("assert area is not None")],
    ids=["visible", "hidden", "before a hidden check"],
)
def test_a_partial_score_is_read_by_its_value(tmp_path, test):
    partial = with_tests(tmp_path, a3="### BEGIN SOLUTION\narea = 4\n### END SOLUTION", q3=test)
    start = "import numpy as np\nfrom fractions import Fraction\nfrom decimal import Decimal\n"
    answers = {a: handed_in(partial, "ann", a3=f"{start}area = {a}") for a in [*SCORES, *NO_SCORES]}
    found = results(partial, answers, "ann")
    assert {a: r.scores["q3"] for a, r in found.items()} == SCORES | dict.fromkeys(NO_SCORES, 0)
    assert {answer for answer, result in found.items() if holds(result)} == set(NO_SCORES)


@pytest.mark.parametrize(
    ("test", "error"),
    [("print('fine')", "blank exercise earns marks for q3"), ("area / 4", "itself fails q3")],
)
def test_an_unsound_set_marks_nobody(tmp_path, test, error):
    unsound = with_tests(tmp_path, q3=test)
    with pytest.raises(InputError, match=error):
        results(unsound, {"ann": handed_in(unsound, "ann")})


def test_shell_commands_run(tiny):
    code = (
        "import getpass\nwho = getpass.getuser()\n!echo 12 {who} > n\narea = int(open('n').read(2))"
    )
    result = results(tiny, {"ann": handed_in(tiny, "ann", a3=code)})["ann"]
    assert (result.scores["q3"], holds(result)) == (4, [])


def test_random_numbers_follow_from_the_id(tiny):
    draws = """import random, numpy as np
from numpy.random import default_rng
print(random.random(), np.random.rand(), default_rng().random(), default_rng().random(), hash('a'))
print(default_rng(0).random())"""

    def drawn(result):
        cell = next(c for c in json.loads(result.notebook)["cells"] if c["source"] == draws)
        return "".join(output["text"] for output in cell["outputs"]).split()

    notebook = handed_in(tiny, "ann", a3=draws)
    first = results(tiny, {"ann": notebook, "bob": notebook})
    ann, bob = drawn(first["ann"]), drawn(first["bob"])
    assert drawn(results(tiny, {"ANN": notebook})["ANN"]) == ann
    assert len({*ann[:4], *bob[:4]}) == 8
    assert ann[5] == bob[5] == "0.6369616873214543"


def test_trouble_holds_a_mark_only_if_it_may_have_cost_one(tiny):
    crash = "import os\nos._exit(1)"

    def crashed(after, code=crash, **answers):
        return altered(handed_in(tiny, "ann", **answers), after, new_code_cell(code))

    stub = next(cell.source for cell in tiny.release.cells if cell.id == "a3")
    key = {"set-up": "import course\ncourse.start(7, 'x', key='spring')"}
    notebooks = {
        "full marks": crashed("q1"),
        "wrong above": crashed("q3", a2="def double(x): return x"),
        "never tried": crashed("q1", a3=stub),
        "wrong below": crashed("q1", a3="area = 0"),
        "answer in it": crashed("q1", f"area = 12\n{crash}", a3=stub),
        "answer in it, below": crashed("q3", f"area = 12\n{crash}", a3=stub),
        "other key, full marks": handed_in(tiny, "ann", **key),
        "other key": handed_in(tiny, "ann", a1="letters, width = 0, 4", **key),
    }
    found = results(tiny, notebooks, "ann")
    held = {name for name, result in found.items() if holds(result)}
    assert held == {"wrong below", "answer in it", "answer in it, below", "other key"}
    assert found["full marks"].limited and "crashed Python" in str(found["full marks"].remarks)


@pytest.mark.parametrize(
    ("hint", "name"),
    [
        ("The error is 1.25e-3°, and the limit is 2°.", "The error is …°, and the limit is …°."),
        ("K1 is upside down.\nTry f(1, 2)", "K1 is upside down."),
        ("Right so far: the total error. Is the unit so?", "Is the unit so?"),
        ("No slip. Right so far: number 1 in your list. Look next at `a4`. Divide.", "No slip."),
        (
            "Your function stopped at `a = b[2]` with KeyError.",
            "Your function stopped with KeyError.",
        ),
        ("NameError: name 'mine' is not defined", "NameError"),
        ("Question 2 is waiting for your answer. Fill in the cell above.", "Not answered."),
        ("", ""),
    ],
)
def test_a_mistake_has_one_name_whoever_makes_it(hint, name):
    assert _mistake(hint) == name
