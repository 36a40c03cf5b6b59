"""A calculation that keeps its steps."""

import copy
import io
import math
import pickle
import sys

import numpy as np
import pytest

import fourbar as fb
from fourbar.working import Working

_CALCULATOR = {
    **{name: getattr(math, name) for name in ("sqrt", "log", "degrees", "radians")},
    **{f: lambda x, f=f: getattr(math, f)(math.radians(x)) for f in ("sin", "cos", "tan")},
    **{
        f"arc{f}": lambda *x, f=f: math.degrees(getattr(math, f"a{f}")(*x))
        for f in ("sin", "cos", "tan", "tan2")
    },
    "sign": np.sign,
    "wrap": lambda angle: math.remainder(angle, 360),
    "bearing": lambda angle: angle % 360,
}


def recomputed(step):
    """Type a step's line of numbers into a calculator that is not the package's."""
    return eval(step.substituted.replace("^", "**").replace("°", ""), dict(_CALCULATOR))


def one(formula, **given):
    working = Working(**given)
    working.step("y", formula, "Because.")
    return working[0]


def random_formula(rng, depth):
    if not depth:
        return rng.choice(["a", "b", "c", "2"])
    left, right = random_formula(rng, depth - 1), random_formula(rng, rng.integers(depth))
    forms = ["({}) + ({})", "({}) - ({})", "({}) * ({})", "({}) / ({})", "-({})", "({}) ** 2"]
    return rng.choice([*forms, "cos({})"]).format(left, right)


def test_the_brackets_that_are_written_keep_the_meaning():
    rng, given = np.random.default_rng(21), {"a": -1.5, "b": 2.25, "c": -0.125}
    for _ in range(300):
        formula = random_formula(rng, 4)
        try:
            wanted = eval(formula, _CALCULATOR | given)
        except ZeroDivisionError:
            continue
        step = one(formula, **given)
        assert step.value == pytest.approx(wanted) == recomputed(step)
        assert eval(step.formula.replace("^", "**"), _CALCULATOR | given) == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("formula", "substituted", "tex"),
    [
        ("sum(x**2)", "1^2 + (-2)^2", r"\sum {x}^{2}"),
        ("mean(x)", "(1 + (-2)) / 2", r"\frac{1 + \left(-2\right)}{2}"),
        ("theta0 + x", "[30 + 1, 30 + (-2)]", r"\theta_{0} + x"),
        ("cos(theta0 - x[2])", "cos(30° - (-2°))", r"{30}^\circ - \left(-{2}^\circ\right)"),
        ("(theta0 / 2)**2", "(30 / 2)^2", r"{\left(\frac{30}{2}\right)}^{2}"),
        ("N1[2] * x[2]", "4 * (-2)", r"N_{1,2}\,{x}_{2}$ $\displaystyle {}= 4 \times \left(-2"),
        ("tiny**2", "2e-07^2", r"{\left(2{\times}10^{-7}\right)}^{2}"),
    ],
)
def test_a_step_is_written_as_on_paper(formula, substituted, tex):
    step = one(formula, x=[1, -2], theta0=30, tiny=2e-7, N1=[3, 4])
    assert step.substituted == substituted and tex in step._repr_markdown_()


def test_a_long_list_is_cut_short():
    assert one("sum(x)", x=range(1, 101)).substituted == "1 + 2 + 3 + ... + 100"


@pytest.mark.parametrize("formula", ["x * cos(x - 30)", "sum(x**2 - x)"])
def test_a_long_line_is_folded_and_loses_nothing(formula):
    step = one(formula, x=np.linspace(-1, 2, 12))
    assert max(map(len, repr(step).splitlines())) <= 90
    assert step.substituted in " ".join(repr(step).split())


def test_a_working_is_a_sequence_with_its_values_by_name():
    working = Working(a=3, b=4)
    working.step("squared", "a**2 + b**2"), working.step("c", "sqrt(squared)")
    assert ([step.name for step in working], len(working), working[-1].value) == (
        ["squared", "c"],
        2,
        5,
    )
    assert (working["squared"], working.answer, "c" in working) == (25, 5, True)
    assert working.but({"squared": "a**2"}).answer == 3 and working.answer == 5
    for again in (copy.deepcopy(working), pickle.loads(pickle.dumps(working))):
        assert repr(again) == repr(working)
    with pytest.raises(fb.InputError, match="^No step is called 'd'. The steps are squared, c"):
        working["d"]


def test_a_users_words_stay_words_and_any_console_can_print_them(monkeypatch):
    working = Working("<b>θ</b> [x](y) *z*", a=1)
    assert not {"<", "[", "*"} & set(working._repr_markdown_())
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert "<b>theta</b>" in repr(working)
