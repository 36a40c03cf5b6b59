"""A design's working is a textbook's, and never shows a method that does not give the design."""

import pickle
import re
from dataclasses import replace

import numpy as np
import pytest

import fourbar as fb
from tests import geometry
from tests.test_features_meet import KINDS, made
from tests.test_working import recomputed

EXAM = fb.Task.from_angles("log10(x)", (1, 10), (45, 105), (135, 225))
LOG = fb.Task("log10(x)", (1, 2), 60, 60)
STARTS = {"input_start": 90, "output_start": 15}
NONE = "There is no hand method"
METHODS = {
    "three points": "Three-point",
    "respaced": "Three-point",
    "positions": "Three-point",
    "branch defect": "Three-point",
    "third order": "Third-order",
    "least squares": "Least squares",
    "velocity": "Velocity",
}


def ks(working):
    return [working[k] for k in ("K1", "K2", "K3")]


def words(working):
    return " ".join(repr(working).split())


def check(design, method):
    """Return the working, after judging it by where the pins are."""
    w = design.working()
    assert w.title.startswith(method)
    assert w.answer == [w[a] for a in ("a1", "a2", "a3", "a4")]
    assert w.answer == pytest.approx(design.signed_lengths, rel=1e-6)
    assert ks(w) == pytest.approx(design.signed_coefficients, rel=1e-6, abs=1e-9)
    assert not any("solve" in step.formula for step in w)
    assert not re.search(r"\b(nan|inf)\b", repr(w) + w._repr_markdown_())

    a1, a2, a3, a4 = w.answer
    a = a2 * np.exp(1j * np.radians(w["theta"]))
    b = a1 + a4 * np.exp(1j * np.radians(w["phi"]))
    close = {"abs": 1e-9 * max(np.abs(w.answer)) ** 2}
    assert 2 * a2 * a4 * np.array(w["delta"]) == pytest.approx(abs(b - a) ** 2 - a3**2, **close)
    assert w["cross"] == pytest.approx((np.conj(b - a) * (b - a1)).imag, **close)
    if "d" in w:
        diagonal = abs(a1 - abs(a2) * np.exp(1j * np.radians(np.linspace(*design.travel, 20001))))
        ends = [min(w["d"]), max(w["d"])]
        assert ends == pytest.approx([diagonal.min(), diagonal.max()], abs=1e-3 * abs(a2))
    for name, length, pin in (("theta_mounted", a2, a), ("phi_mounted", a4, b - a1)):
        assert (name in w) == (length < 0)
        assert length > 0 or geometry.apart(w[name], np.angle(pin, deg=True)).max() < 1e-9
    assert all(defect in w.remarks for defect in design.defects)
    assert ("has no defect" in words(w)) == (not design.defects)
    return w


def test_the_exam_problem_of_lesson_5():
    w = check(fb.precision_synthesis(EXAM, 3)[0].scaled(shortest=5), "Three-point")
    printed = {
        "x": [1.60289, 5.5, 9.39711],
        "y": [0.20490, 0.74036, 0.97299],
        "U": [-0.03509, 0.15802],
        "V": [0.39699, 0.84628],  # the lesson subtracts rounded cosines, and so has 0.84629
        "W": [-0.34762, -0.27476],
        "determinant": -0.09243,
        "K1": 2.00276,
        "K2": -0.69862,
        "K3": 1.08420,
    }
    for name, value in printed.items():
        assert w[name] == pytest.approx(value, abs=5e-6)
    assert w.answer == pytest.approx([10.01, 5, 22.05, -14.33], abs=5e-3)
    assert "crank" in w.given and "a1" not in w.given
    assert min(w["d"]) < w["reach"][0] and "cannot travel" in words(w)


@pytest.mark.parametrize("kind", METHODS)
def test_the_printed_numbers_give_each_printed_value(kind):
    w = made("ranges" if ("ranges", kind) in KINDS else "", kind).working()
    for step in w:
        if not step.formula.startswith("f("):
            assert recomputed(step) == pytest.approx(step.value, rel=2e-3, abs=1e-4), step


def test_published_figures():
    decade = fb.Task("log10(x)", (1, 10), -60, -90)
    (design,) = fb.precision_synthesis(decade, [1, 3, 10], input_start=135, output_start=225)
    assert design.working().answer == pytest.approx([1, -0.7310, 2.6391, -1.9319], abs=5e-5)
    (design,) = fb.velocity_synthesis(36, 65, (-3, 0), (8, 0), ground=3.76)
    assert design.working().answer == pytest.approx([3.76, 1.6759, 2.6398, -0.6064], abs=5e-5)
    task = fb.Task("exp(x)", (0, 1), 120, 100)
    w = fb.least_squares_synthesis(task, input_start=60, output_start=45)[0].working()
    assert ks(w) == pytest.approx([-0.16229, -0.27223, 0.95160], abs=5e-6)
    assert w["S"] == pytest.approx(0.000209, abs=5e-7)


@pytest.mark.parametrize("case", geometry.reference("cases.json"), ids=lambda case: case["id"])
def test_every_reference_case(case):
    task = [fb.Task(**case["task"])] if "task" in case else []
    linear = not task or (STARTS.keys() <= case["args"].keys() and "extreme" not in case["call"])
    designs = getattr(fb, case["call"])(*task, **case["args"])
    for design, expected in zip(designs, case["solutions"], strict=True):
        w = check(design, "")
        assert w.title.startswith(NONE) != linear
        assert np.abs(w.answer) == pytest.approx(expected["lengths"], rel=1e-5)


@pytest.mark.parametrize(("task", "kind"), KINDS)
def test_every_kind_of_design_at_any_size_and_after_a_pickle(task, kind):
    design = made(task, kind)
    for each in (design, design.scaled(coupler=70), pickle.loads(pickle.dumps(design))):
        check(each, METHODS.get(kind, NONE))


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.filterwarnings("ignore::fourbar.UnitsHint")  # some turns are small
def test_angles_and_rates_of_a_moving_linkage_give_it_back(seed):
    rng = np.random.default_rng(seed)
    lengths, branch = geometry.random_lengths(rng), rng.choice([1, -1])
    low, high = fb.Linkage(*lengths).input_limits[0]
    theta = low + (high - low) * np.sort(rng.uniform(0.1, 0.9, 7))
    phi = np.unwrap(geometry.output_angle(lengths, theta, branch), period=360)
    rates = fb.Linkage(*lengths, branch).rates(theta[3], -2.5, 4)[1::2]
    crank, rocker = rng.choice([1, -1], 2)
    theta, phi = theta - 180 * (crank < 0), phi + 180 * (rocker < 0)
    signed, size = np.multiply(lengths, [1, crank, 1, rocker]), {"ground": lengths[0]}
    starts = {"input_start": theta[1], "output_start": phi[1]}
    turns = theta[::3] - theta[1], phi[::3] - phi[1]
    for method, found, at in (
        ("Three-point", fb.position_synthesis(theta[::3], phi[::3], **size), np.s_[::3]),
        ("Three-point", fb.turn_synthesis(*turns, **starts, **size), np.s_[::3]),
        ("Least squares", fb.position_synthesis(theta, phi, **size), np.s_[:]),
        ("Velocity", fb.velocity_synthesis(theta[3], phi[3], (-2.5, 4), rates, **size), 3),
    ):
        w = check(found[0], method)
        assert w.answer == pytest.approx(signed, rel=1e-6)
        assert w["theta"] == pytest.approx(theta[at]) and w["phi"] == pytest.approx(phi[at])


@pytest.mark.parametrize("seed", range(30))
def test_functions_between_stated_angles(seed):
    rng = np.random.default_rng(seed)
    text, f = [("x^2", np.square), ("1/x", np.reciprocal), (np.log, np.log)][seed % 3]
    starts, turns = rng.integers(-90, 270, 2), rng.integers(40, 120, 2) * rng.choice([1, -1], 2)
    task = fb.Task.from_angles(text, (1, 3), *np.transpose([starts, starts + turns]))
    one, other = rng.uniform(1, 3, 2)
    for method, found in (
        ("Three-point", fb.precision_synthesis(task, 3)),
        ("Mixed-order", fb.precision_synthesis(task, [one, one, other])),
        ("Third-order", fb.precision_synthesis(task, [one] * 3)),
        ("Least squares", fb.least_squares_synthesis(task, [1, 2, one, one, other, 3])),
    ):
        w = check(found[0], method)
        x = np.array(w["x"])
        assert w["theta"] == pytest.approx(starts[0] + turns[0] * (x - 1) / 2)
        assert w["phi"] == pytest.approx(starts[1] + turns[1] * (f(x) - f(1.0)) / (f(3.0) - f(1.0)))


def test_points_are_called_chebyshevs_only_if_they_are():
    three = fb.precision_synthesis(LOG, 3, **STARTS)[0]
    for design in (three, fb.precision_synthesis(LOG, 5)[0]):
        assert "Chebyshev" in words(design.working())
        assert design.working()["x"] == pytest.approx(design.points)
    for design in (fb.respace(three), *fb.precision_synthesis(LOG, [1.067, 1.5, 1.933], **STARTS)):
        assert "Chebyshev" not in words(check(design, "Three-point"))


@pytest.mark.parametrize("kind", ["three points", "third order", "least squares"])
@pytest.mark.parametrize(
    "change",
    [
        {"linkage": fb.Linkage(100, 97, 225, 119)},
        {"input_start": 91},
        {"task": fb.Task("abs(x - 1.5)", (1, 2), 60, 60)},
        {"task": fb.Task("x^2", (5, 6), 60, 60), "positions": ()},
        {"points": (1.2, 1.8)},
    ],
)
def test_a_changed_design_is_only_checked(kind, change):
    check(replace(made("ranges", kind), **change), NONE)


def test_a_fit_that_is_not_the_linear_one_is_only_checked():
    check(fb.least_squares_synthesis(LOG, objective="structural", **STARTS)[0], NONE)
    check(fb.least_squares_synthesis(LOG, input_start=90)[0], NONE)
    check(fb.position_synthesis([60, 120], [80, 110], ground=100, crank=40)[0], NONE)


@pytest.mark.parametrize(("task", "kind"), [("ranges", "three points"), ("", "velocity")])
def test_a_design_pickled_before_it_recorded_what_was_given(task, kind):
    design = made(task, kind)
    old = replace(design)
    del vars(old)["given_starts"], vars(old)["given_rates"]
    old = pickle.loads(pickle.dumps(old))
    assert old == design and hash(old) == hash(design)
    check(old, "Three-point" if task else NONE)


def test_many_points_stay_readable():
    few, many = (fb.least_squares_synthesis(LOG, n, **STARTS)[0] for n in (11, 2000))
    for design in (few, many):
        lines = repr(check(design, "Least squares")).splitlines()
        assert len(lines) < 220 and max(map(len, lines)) < 120


def test_a_tables_headings_stay_text():
    x = np.linspace(1, 2, 9)
    task = fb.Task.from_table({"<b>$a$": x, "`c` *d*": np.log(x)}, 60, 60)
    w = fb.precision_synthesis(task, 3, **STARTS)[0].working()
    assert "<b>$a$" in repr(w)
    assert not re.search(r"<b>|\$a\$|`|\*d\*", w._repr_markdown_())
