import math

import numpy as np
import pytest
import sympy as sp
from scipy import interpolate

import fourbar as fb
from fourbar.synthesis._derivatives import divided_differences

X = sp.Symbol("x")
KNOTS = np.linspace(1, 2, 21)


def derivatives(f, x_range, x, count):
    """Return the first `count` derivatives of f at x, in plain units."""
    task = fb.Task(f, x_range, 60, 60)
    found, _ = divided_differences(task, [float(x)] * (count + 1))
    scales = [math.factorial(n) / np.ptp(x_range) ** n for n in range(1, count + 1)]
    return found * np.ptp(task.y_range) * scales


@pytest.mark.parametrize("x", [0.2, 0.55, 0.9])
@pytest.mark.parametrize(
    "text",
    ["log(x)", "x**x", "tan(x)/sqrt(x)", "erf(x)*asin(x)", "exp(-1/x)", "atanh(x)+sec(x)*cosh(x)"],
)
def test_formulas_and_callables_agree_with_sympy(text, x):
    expression = sp.sympify(text)
    wanted = [float(expression.diff(X, n).subs(X, x)) for n in range(1, 5)]
    assert derivatives(text, (0.2, 0.9), x, 4) == pytest.approx(wanted, rel=1e-13)
    as_callable = sp.lambdify(X, expression, "math")
    assert derivatives(as_callable, (0.2, 0.9), x, 3) == pytest.approx(wanted[:3], rel=1e-6)


@pytest.mark.parametrize(
    ("f", "x_range", "x", "wanted"),
    [
        ("x^1.5", (0, 1), 0, [0]),
        ("x*sqrt(x)", (0, 1), 0, [0]),
        ("(0.1 - x)^2.5", (0, 0.1), 0.1, [0, 0]),
        ("cos(sqrt(x))", (0, 1), 0, [-1 / 2, 1 / 12, -1 / 120]),
        ("abs(x)", (0, 1), 0, [1, 0]),
        ("x*abs(x)", (-1, 1), 0, [0]),
        (sp.gamma(X), (1, 3), 1, [-np.euler_gamma]),
        (lambda x: x + 1e-3 * np.exp(-(((x - 0.3) / 1e-4) ** 2)), (0, 1), 0.3001, [1 - 20 / np.e]),
    ],
)
def test_derivatives_that_only_just_exist(f, x_range, x, wanted):
    assert derivatives(f, x_range, x, len(wanted)) == pytest.approx(wanted, abs=1e-9)


@pytest.mark.parametrize(
    ("f", "x_range", "x", "count"),
    [
        ("sqrt(x)", (0, 1), 0, 1),
        (math.sqrt, (0, 1), 0, 1),
        ("x^1.5", (0, 1), 0, 2),
        (lambda x: x**1.5, (0, 1), 0, 2),
        ("abs(3x - 1)", (0, 1), 1 / 3, 1),
        (lambda x: x + 1e-4 * abs(x), (-1, 1), 0, 1),
        ("x*abs(x)", (-1, 1), 0, 2),
        ("cbrt(x)", (-1, 1), 0, 1),
        ("sqrt(cos(x))", (0, math.pi / 2), math.pi / 2, 1),
        (sp.Piecewise((X, X < 1), (X**2, True)), (0, 2), 1, 1),
        (lambda x: np.round(np.exp(x), 6), (0, 1), 0.3, 1),
        (interpolate.CubicSpline(KNOTS, np.log(KNOTS)), (1, 2), 1.52, 3),
        (interpolate.PchipInterpolator(KNOTS, np.log(KNOTS)), (1, 2), 1.52, 2),
        (interpolate.make_interp_spline(KNOTS, np.log(KNOTS), 1), (1, 2), 1.52, 1),
    ],
)
def test_a_derivative_that_is_missing_or_doubtful_is_refused(f, x_range, x, count):
    with pytest.raises(fb.InputError, match=["first", "second", "third"][count - 1]):
        derivatives(f, x_range, x, count)


@pytest.mark.parametrize("x", [1.5, 1.52])
@pytest.mark.parametrize(
    "kind",
    [
        interpolate.CubicSpline,
        interpolate.make_interp_spline,
        interpolate.InterpolatedUnivariateSpline,
    ],
)
def test_a_cubic_spline_has_two_derivatives(kind, x):
    found = derivatives(kind(KNOTS, np.log(KNOTS)), (1, 2), x, 2)
    assert found == pytest.approx([1 / x, -1 / x**2], rel=1e-3)


def test_a_table_can_set_slopes_but_no_third_derivative():
    table = fb.Task.from_table((KNOTS, np.log(KNOTS)), 60, 60)
    points = [1.2, 1.2, 1.5, 1.8, 1.8]
    (wanted,) = fb.precision_synthesis(fb.Task("log(x)", (1, 2), 60, 60), points)
    (design,) = fb.precision_synthesis(table, points)
    assert design.linkage.lengths == pytest.approx(wanted.linkage.lengths, rel=0.02)
    with pytest.raises(fb.InputError, match="spline"):
        fb.precision_synthesis(table, [1.52] * 5)


def test_deeply_nested_text_is_no_harder_than_its_length():
    value, slope = 0.5, 1.0
    for _ in range(18):
        value, slope = math.sin(value), slope * math.cos(value)
    assert derivatives("sin(" * 18 + "x" + ")" * 18, (0, 1), 0.5, 4)[0] == pytest.approx(slope)


@pytest.mark.parametrize("f", ["abs(x) + 3x", lambda x: abs(x) + 3 * x])
def test_close_points_may_straddle_a_corner(f):
    task, points = fb.Task(f, (-1, 1), 60, 60), [-0.01, 0.01, 0.8]
    (design,) = fb.precision_synthesis(task, points, input_start=90, output_start=60)
    assert abs(design.residual(points)).max() < 1e-12
