"""Angles and formulas that may have been misread get a hint, and honest ones get none."""

import inspect

import numpy as np
import pytest

import fourbar as fb
from fourbar import display
from fourbar._hints import NAMES

pytestmark = pytest.mark.filterwarnings("error::fourbar.UnitsHint")

TASK = fb.Task("log10(x)", (1, 2), 60, 60)
DESIGN = fb.precision_synthesis(TASK, 3, input_start=90, output_start=15)[0]
LINKAGE = fb.Linkage(120, 46.7, 116, 73.9)
ANALYSES = "output_angle coupler_angle joints transmission_angle velocity_ratio rates"
# Each call passes its angles through u, which stands for the user's slip.
CALLS = {
    **{
        name: lambda u, name=name: getattr(LINKAGE, name)(u(60))
        for name in [*ANALYSES.split(), "mechanical_advantage"]
    },
    "an array": lambda u: LINKAGE.output_angle(u([30, 60, 90])),
    "min_transmission": lambda u: LINKAGE.min_transmission(u(30), u(120)),
    "rocker_angle": lambda u: fb.rocker_angle(LINKAGE.lengths, u(60), 1),
    "Design": lambda u: fb.Design(LINKAGE, u(90), 15, TASK),
    "Design.output_angle": lambda u: DESIGN.output_angle(u(120)),
    "branch_at": lambda u: DESIGN.branch_at(u(120)),
    "Task": lambda u: fb.Task("x^2", (0, 1), 60, 60, output_start=u(45)),
    "from_angles": lambda u: fb.Task.from_angles("x^2", (0, 1), (30, 90), u([60, 90])),
    "from_table": lambda u: fb.Task.from_table(([0, 1, 2], [0, 1, 4]), 60, 60, input_start=u(45)),
    "with_starts": lambda u: TASK.with_starts(u(45), None),
    "x_at": lambda u: TASK.x_at(u(45)),
    "y_at": lambda u: TASK.y_at(u(45)),
    "precision": lambda u: fb.precision_synthesis(TASK, 4, start_offset=u(-75)),
    "extreme point": lambda u: fb.extreme_point_synthesis(TASK, input_start=u(90)),
    "position": lambda u: fb.position_synthesis(u([30, 60, 90]), u([45, 60, 75])),
    "position, one list": lambda u: fb.position_synthesis([30, 60, 90], u([45, 60, 75])),
    "turn": lambda u: fb.turn_synthesis(u([0, 20, 40, 60, 80]), u([0, 9, 21, 35, 50])),
    "velocity": lambda u: fb.velocity_synthesis(u(60), u(90), (3, -1), (2, 0)),
    "velocity, one angle": lambda u: fb.velocity_synthesis(60, u(90), (3, -1), (2, 0)),
    "least squares": lambda u: fb.least_squares_synthesis(TASK, input_start=u(90), output_start=15),
    "optimal": lambda u: fb.optimal_synthesis(TASK, input_start=u(90), output_start=15),
    "sweep": lambda u: fb.sweep(TASK, u([80, 90]), [15, 20]),
    "best_fit": lambda u: fb.best_fit(u([0, 20, 45, 70]), [0, 15, 35, 60]),
    "Overlay": lambda u: fb.Overlay([0, 20, 45], [0, 15, 35], 50, 105, 60, (-80, 10), u(40)),
    "crank-rocker": lambda u: fb.crank_rocker_synthesis(u(45), 1.2),
    "mechanical_error": lambda u: fb.mechanical_error(LINKAGE, u(60)),
    "monte_carlo": lambda u: fb.monte_carlo(LINKAGE, u(60), builds=10),
    "branches": lambda u: display.branches(LINKAGE, u(60)),
    "snapshots": lambda u: display.snapshots(DESIGN, u([90, 120])),
    "mirror_positions": lambda u: display.mirror_positions(u(40)),
    "LinkageExplorer": lambda u: display.LinkageExplorer(input_angle=u(60)),
    "TwoViews": lambda u: display.TwoViews(u(60)),
    "squaring": lambda u: fb.squaring_linkage(swing=u(45)),
    "construction": lambda u: fb.four_positions(u([0, 20, 45, 70]), u([0, 15, 35, 60])),
    "its start": lambda u: fb.three_positions(
        [0, 25, 45], [0, 45, 75], rocker=1, output_start=u(70)
    ),
}


@pytest.mark.parametrize("name", CALLS)
def test_every_call_that_takes_angles_gives_the_hints(name):
    call = CALLS[name]
    call(np.array)
    with pytest.raises(fb.UnitsHint, match="radians"):
        call(np.radians)
    with pytest.raises((fb.UnitsHint, fb.InputError), match="pasted as a zero"):
        call(lambda angles: 10 * np.array(angles))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: LINKAGE.output_angle(1.57), "radians"),
        (lambda: LINKAGE.output_angle(np.linspace(0, 2 * np.pi, 100)), "radians"),
        (lambda: fb.optimal_synthesis(TASK, min_transmission=np.radians(30)), "radians"),
        (lambda: fb.optimal_synthesis(TASK, input_ranges=(1.05, 2.09)), "radians"),
        (lambda: fb.sweep(TASK, min_transmission=np.radians(30)), "radians"),
        (lambda: fb.save_workbook(TASK, "never.xlsx", input_start=np.pi / 2), "radians"),
        (lambda: TASK.with_ranges(1.047, 60), "radians"),
        (lambda: fb.position_synthesis([0.5, 1, 1.5], [1, 1.2, 1.5]), "radians"),
        (lambda: fb.velocity_synthesis(1, 1.5, (3, -1), (2, 0)), "radians"),
        (lambda: fb.Task.from_angles("x^2", (0, 1), (1, 2), (60, 90)), "radians"),
        (lambda: fb.Task.from_angles("sin x", (0, 90), (30, 120), (60, 70)), r"sin\(x°\)"),
        (lambda: fb.Task.from_angles("x^2", (0, 1), (330, 30), (60, 90)), r"\(330, 390\)"),
    ],
)
def test_other_slips(call, words):
    with pytest.raises(fb.UnitsHint, match=words):
        call()


@pytest.mark.parametrize(
    "f", ["y = ex", "xex", "e x", "et", "e(x)", "e-x", "3e-2x", "2e2x", "tan-1x"]
)
def test_a_flattened_power_gets_a_hint(f):
    with pytest.raises(fb.UnitsHint, match=r"e\^|inverse"):
        fb.Task(f, (0.1, 1), 60, 60)


@pytest.mark.parametrize("f", ["eˣ", "xe^x", "exp x", "e*x", "e - x", "x^e-x", "1e-3x", "sec x"])
def test_an_honest_formula_gets_none(f):
    assert fb.Task(f, (0.1, 1), 60, 60).hints == ()


def test_honest_angles_get_none():
    for theta in [*range(-360, 361), *np.arange(0.1, 7, 0.1).round(1), 365, 720]:
        LINKAGE.output_angle(theta)
    for sweep in ([330, 360, 390], range(0, 721, 90), range(0, 541, 60), np.linspace(0, 5, 50)):
        LINKAGE.output_angle(sweep)
    assert LINKAGE.min_transmission(330, 390) == LINKAGE.min_transmission(-30, 30)
    assert fb.position_synthesis([30, 60, 90], [0, 2.5, 5.83])
    assert fb.position_synthesis([340, 370, 400], [60, 70, 85])
    assert fb.velocity_synthesis(5, 90, (3, -1), (2, 0))
    assert fb.Task.from_angles("x^2", (0, 1), (300, 420), (0, 360)).hints == ()


def test_a_hint_points_at_the_line_that_the_user_wrote():
    with pytest.warns(fb.UnitsHint) as hints:
        LINKAGE.rates(np.pi / 3)
    assert [hint.filename for hint in hints] == [__file__]


@pytest.mark.parametrize(
    "text",
    [
        "x^1/2",
        "x**3/2",
        "x^-2/3",
        "e^x/2",
        "e^-x/2",
        "x½",
        "x^1·5",
        "sin x/2",
        "cos πx/4",
        "log 10 x",
        "2e+1x",
    ],
)
def test_a_formula_that_needs_brackets_gets_a_hint(text):
    with pytest.warns(fb.UnitsHint, match="in the formula"):
        fb.Task(text, (1, 2), 60, 60)


@pytest.mark.parametrize(
    "text",
    [
        "x^2/2",
        "x^3/3",
        "x^2/4",
        "x³/2",
        "x^(3/2)",
        "x^½",
        "sin(x)/2",
        "sin x/x",
        "log10 x",
        "log 10x",
        "x^2*3^x",
    ],
)
def test_a_formula_with_one_likely_reading_gets_none(text):
    assert fb.Task(text, (1, 2), 60, 60).hints == ()


def test_one_pasted_degree_sign_among_honest_angles():
    with pytest.warns(fb.UnitsHint, match="Did you mean 60°"):
        fb.position_synthesis([30, 60, 90], [45, 600, 75])
    assert LINKAGE.output_angle([5, 125, 245, 370]).shape == (4,)


def test_every_public_name_that_takes_an_angle_is_a_door():
    things = [getattr(front, name) for front in (fb, display) for name in front.__all__]
    kinds = [thing for thing in things if inspect.isclass(thing)]
    kinds += [type(fb.sweep(TASK, [90], [15]))]
    calls = [thing for thing in things if not inspect.isclass(thing)]
    for kind in kinds:
        calls += [
            getattr(kind, name) for name in vars(kind) if name[0] != "_" or name == "__init__"
        ]
    shut = [
        call.__qualname__
        for call in filter(callable, calls)
        if set(inspect.signature(call).parameters) & NAMES and not hasattr(call, "__wrapped__")
    ]
    # The first is given small differences of angles, and the second's start is a place in a list.
    assert shut == ["wrap", "Solutions.index"]


def test_the_package_gets_no_hint_for_its_own_angles():
    with pytest.warns(fb.UnitsHint) as hints:
        design = fb.Design(LINKAGE, np.pi / 2, 15, TASK)
        display.Motion(design), fb.mechanical_error(design), design.scaled(ground=1), repr(design)
    assert [hint.category for hint in hints].count(fb.UnitsHint) == 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("angle", ["1.57", np.array([1.57 + 1j])])
def test_what_is_no_angle_is_refused_with_no_hint(angle):
    with pytest.raises(fb.InputError, match="numbers only"):
        LINKAGE.output_angle(angle)
