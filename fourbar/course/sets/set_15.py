"""The slider-crank, and steering."""

import math
from dataclasses import replace
from functools import partial
from itertools import permutations
from typing import Any

import numpy as np

from fourbar._checks import Array
from fourbar._slider_crank import Slider, pressure_angle, rod_sine, slider_pin
from fourbar._steering import Steering
from fourbar.course import hints
from fourbar.course.answers import read
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, function, value
from fourbar.course.sets._inputs import SIGNS, passed, travels
from fourbar.course.specification import beyond, round_up
from fourbar.course.trials import Arguments
from fourbar.course.verdicts import NotYet
from fourbar.display.figures.slider_and_kart import failed_kart, failed_slider, kart, slider
from fourbar.spacing import chebyshev_roots
from fourbar.working import Working

_UPRIGHTS = range(-90, 540, 180)  # where the crank pin is furthest from the slider's line
_X = np.linspace(0, 1, 401)  # along the slider's job; every fourth will do for the kart
_OFFSET_SIGN = "The offset has the wrong sign. It is negative if the slider's line is below O."
_TURNED_TWICE = "A minus sign turns the crank half a turn, as 180° on its start angle does."
_ORDER = "The three lengths are crank, rod and offset."


def _through(g: Given) -> Working:
    equation = "Each position gives one equation: G1 s cos θ + G2 sin θ − G3 = s²."
    w = Working(equation, theta=g.theta, s=g.s)
    w.step("s_cos", "s * cos(theta)", "This multiplies G1, in each of the three equations.")
    w.step("sine", "sin(theta)", "This multiplies G2.")
    why = (
        "Subtract the second equation from the first, and from the third, to remove G3. "
        "That leaves two of the form U G1 + V G2 = W."
    )
    w.step("U", "[s_cos[1] - s_cos[2], s_cos[3] - s_cos[2]]", why)
    w.step("V", "[sine[1] - sine[2], sine[3] - sine[2]]", "Do the same to what multiplies G2.")
    w.step("W", "[s[1]**2 - s[2]**2, s[3]**2 - s[2]**2]", "Do the same to the right sides.")
    why = "Multiply each of the two by the other's V, and subtract, to remove G2."
    w.step("G1", "(W[1] * V[2] - W[2] * V[1]) / (U[1] * V[2] - U[2] * V[1])", why)
    w.step("G2", "(W[1] - U[1] * G1) / V[1]", "Put G1 into the first of the two.")
    why = "Put both into the second position's equation."
    w.step("G3", "G1 * s_cos[2] + G2 * sine[2] - s[2]**2", why)
    w.step("crank", "G1 / 2", "G1 is twice the crank.", "mm")
    w.step("offset", "G2 / G1", "G2 is twice the crank times the offset. Keep the sign.", "mm")
    why = "G3 is crank² + offset² − rod². Solve that for the rod."
    w.step("rod", "sqrt(crank**2 + offset**2 - G3)", why, "mm")
    return w.giving("[crank, rod, offset]")


def _three_positions(dice: Dice) -> Given | None:
    crank, rod = dice.between(35, 60), dice.between(100, 150)
    offset = dice.pick(SIGNS) * dice.between(20, 45)
    theta = dice.between(20, 45, 5), dice.between(70, 110, 5), dice.between(130, 160, 5)
    s = slider_pin(crank, rod, offset, theta)[:, 0].round()
    if np.isnan(s).any():
        return None
    given = Given(theta=theta, s=tuple(s.astype(int).tolist()))
    crank, rod, offset = _through(given).answer
    return given if 15 < abs(offset) < 0.9 * rod - crank else None


def _worst_pressure(lengths: Slider, start: float, end: float) -> Working:
    crank, rod, offset = lengths
    w = Working(
        "Here crank, rod and offset are `lengths`.",
        crank=crank,
        rod=rod,
        offset=offset,
        start=start,
        end=end,
        ends_and_uprights=partial(passed, angles=_UPRIGHTS),
        passed=passed,
    )
    why = (
        "The worst is at an end, or where the crank is upright. List both ends, and each of "
        "−90°, 90°, 270° and 450° that lies between them."
    )
    w.step("theta", "ends_and_uprights(start, end)", why, "°")
    why = "This is how far the slider's line is above A. It is negative if the line is below."
    w.step("height", "offset - crank * sin(theta)", why)
    why = "The rod leans just as much on either side of the line."
    w.step("nu", "arcsin(abs(height) / rod)", why, "°")
    w.step("largest", "max(nu)", "The largest pressure angle is the worst.", "°")
    return w


def _slider_travel(
    dice: Dice, halves: tuple[int, int], side: int, sharp: bool = False
) -> Arguments | None:
    """Return a move between two half turns, worst with the pin below the line (+1) or above it.

    The half turns run from one upright crank to the next.
    """
    start, end = sorted(180 * half - 90 + dice.between(12, 168) for half in halves)
    crank, rod, offset = dice.between(20, 90), dice.between(30, 160), dice.between(-70, 70)
    if sharp:
        offset = side * dice.between(2, 15)
        rod = round((crank + abs(offset)) / 0.995, 1)
    sines = side * rod_sine((crank, rod, offset), passed(start, end, _UPRIGHTS))
    in_domain = -180 <= start < end - 15 < 525
    worst_on_its_side = max(-sines.min(), 0) + 0.02 < sines.max() < 0.996
    return ((crank, rod, offset), start, end) if in_domain and worst_on_its_side else None


def _wanted(given: Given, x: Array) -> Array:
    return given.s_start - given.distance * x**given.power


def _moved(given: Given, lengths: Slider, branch: int, start: float) -> tuple[Array, Array, Array]:
    """Return θ, the error and the pressure angle along the travel; NaN where it is out of reach."""
    theta = start + given.input_range * _X
    error = slider_pin(*lengths, theta, branch)[:, 0] - _wanted(given, _X)
    return theta, error, pressure_angle(lengths, theta)


def _slider_numbers(dice: Dice) -> Given | None:
    """Set the error's limit a little above the least that three Chebyshev points reach."""
    given = Given(
        s_start=dice.between(100, 140, 10),
        distance=dice.between(50, 70, 10),
        power=dice.pick([1.5, 2]),
        input_range=dice.between(80, 100, 10),
    )
    points, most, errors = chebyshev_roots((0, 1), 3), 50, []
    for start in range(-90, 90, 5):
        theta = start + given.input_range * points
        lengths = _through(Given(theta=theta, s=_wanted(given, points))).answer
        _, error, nu = _moved(given, lengths, 1, start)
        if nu.max() < most - 0.5:
            errors.append(abs(error).max())
    if not errors or min(errors) > 0.05 * given.distance:
        return None
    return Given(**vars(given), max_error=round_up(1.15 * min(errors)), max_pressure_angle=most)


def _slider_fault(given: Given, lengths: Slider, branch: int, start: float) -> str:
    theta, error, nu = _moved(given, lengths, branch, start)
    largest = abs(error).max()
    if np.isnan(error).any():
        return f"The rod cannot reach the slider's line at θ = {theta[np.isnan(error)][0]:.1f}°."
    if largest > given.max_error + 1e-6:
        return (
            f"The largest structural error is {beyond(largest, given.max_error)} mm, "
            f"and the limit is {given.max_error:g} mm."
        )
    if nu.max() > given.max_pressure_angle + 1e-6:
        return (
            f"The pressure angle rises to {beyond(nu.max(), given.max_pressure_angle)}° at "
            f"θ = {theta[nu.argmax()]:.0f}°, and the limit is {given.max_pressure_angle}°."
        )
    return ""


def _slider_slip(given: Given, lengths: Slider, branch: int, start: float) -> str:
    """Name a change that cures a design, or else one that brings it far nearer to its job."""
    crank, rod, offset = lengths
    mounting = hints.SIGN_DROPPED if crank > 0 else _TURNED_TWICE
    changes = [
        ("on the other branch", "Check which one you built.", (lengths, -branch, start)),
        ("with the crank's sign reversed", mounting, ((-crank, rod, offset), branch, start)),
        ("with the offset's sign reversed", _OFFSET_SIGN, ((crank, rod, -offset), branch, start)),
        (
            "with half the crank",
            "G1 is twice the crank.",
            ((crank / 2, rod, offset), branch, start),
        ),
        (
            "with the start read as radians",
            "Give it in degrees.",
            (lengths, branch, np.degrees(start)),
        ),
    ]
    for a, b, c in permutations(lengths):
        changes += [("in another order", _ORDER, ((a, b, c), branch, start))] * (b > 0)

    for how, hint, slide in changes:
        if not _slider_fault(given, *slide):
            return f" It would pass {how}. {hint}"

    def error(*slide: Any) -> float:
        return float(abs(_moved(given, *slide)[1]).max())

    near = np.fmin(error(lengths, branch, start), given.distance) / 10
    for how, _, slide in changes:
        if error(*slide) < near:
            return f" It would be much nearer {how}, but would still break a limit."
    return ""


def _judge_slider(answer: Any, given: Given, dice: Dice) -> None:
    form = "Hand in five numbers, none nan or huge: crank, rod, offset, branch and start angle."
    crank, rod, offset, branch, start = read(answer, 5, form, below=1e6).tolist()
    lengths = crank, rod, offset
    if rod <= 0:
        raise NotYet("The second number is the rod, above zero.")
    if branch not in SIGNS:
        raise NotYet("The fourth is the branch, ±1, and the fifth is the start angle.")
    if fault := _slider_fault(given, lengths, branch, start):
        fault += _slider_slip(given, lengths, branch, start)
        moved = _moved(given, lengths, branch, start)
        raise NotYet(fault).showing(picture=lambda: failed_slider(lengths, branch, *moved, given))


def _kart(given: Given, arm_angle: float) -> Steering:
    return Steering(given.track, given.wheelbase, -given.arm, arm_angle)


def _best_arm_angle(car: Steering, lock: float) -> tuple[float, float]:
    """Return the arm angle whose largest error is least, and that error."""
    from scipy.optimize import minimize_scalar  # slow to load, and only this question needs it

    best = minimize_scalar(
        lambda angle: abs(replace(car, arm_angle=angle).error(lock * _X[::4])).max(),
        bounds=(5, 40),
        options={"xatol": 1e-3},
    )
    return best.x, best.fun


def _kart_numbers(dice: Dice) -> Given:
    given = Given(
        track=dice.between(600, 720, 40),
        wheelbase=dice.between(1300, 1500, 100),
        arm=dice.between(100, 120, 20),
        lock=dice.between(30, 36, 3),
    )
    _, least = _best_arm_angle(_kart(given, 0), given.lock)
    return Given(**vars(given), max_error=round_up(1.15 * least))


def _judge_kart(answer: Any, given: Given, dice: Dice) -> None:
    form = "Hand in one number: the arm angle in degrees, between 0° and 60°."
    car = _kart(given, read(answer, 1, form, below=60).item())
    error, most = car.error(given.lock * _X[::4]), given.max_error
    if (largest := np.nan_to_num(abs(error), nan=np.inf).max()) <= most + 1e-6:
        return
    text = f"The error reaches {beyond(largest, most)}°, and the limit is {most:g}°."
    if np.isinf(largest):
        text = "The tie rod cannot reach as far as full lock."
    behind, _ = _best_arm_angle(replace(car, arm=given.arm), given.lock)
    if car.arm_angle < 0:
        advice = "Here the arm angle is positive when the arms lean outwards."
    elif abs(math.degrees(car.arm_angle) - _best_arm_angle(car, given.lock)[0]) < 0.5:
        advice = hints.RADIANS_OUT
    elif abs(car.arm_angle - math.degrees(math.atan(given.track / 2 / given.wheelbase))) < 0.06:
        advice = "That is the rule of the rear axle. Search for a better angle."
    elif abs(car.arm_angle - behind) < 0.1:
        advice = "That is the best angle for arms behind the axle. These arms point forwards."
    else:
        way = "too far" if error[np.nanargmax(abs(error))] > 0 else "too little"
        advice = f"Where the error is largest, the outer wheel turns {way}."
    raise NotYet(f"{text} {advice}").showing(picture=lambda: failed_kart(car, error, given))


_ENDS = {"theta": "[start, end]"}
_ONE_SIDE = {"nu": "arcsin(height / rod)"}

DRAWINGS = {
    1: lambda g: slider(g.theta, g.s, ["1", "2", "3"]),
    3: lambda g: slider(
        [30, 30 + g.input_range], [g.s_start, g.s_start - g.distance], ["x = 0", "x = 1"]
    ),
    4: lambda _: kart(),
}

QUESTIONS = {
    1: value(
        _three_positions,
        _through,
        {
            "The crank is twice too long. Look at what G1 stands for.": {"crank": "G1"},
            _OFFSET_SIGN: {"offset": "-G2 / G1"},
        },
        0.3,
        apart=[{"answer": "[crank, offset, rod]"}],
        also={
            "The offset is twice too large. Look at what G2 stands for.": {"offset": "G2 / crank"},
            "Those are G1, G2 and G3. The lengths follow from them.": {"answer": "[G1, G2, G3]"},
        },
    ),
    2: function(
        travels(_slider_travel, last=3),
        _worst_pressure,
        {
            "Both ends are not enough. Where else can A be furthest from the slider's line?": _ENDS,
            "A is furthest from the slider's line with the crank at 90° to it, not along it.": [
                {"theta": f"passed(start, end, {flat})"} for flat in ([0, 180], [0, 180, 360])
            ],
            "−90° is 270° again, and 450° is 90° again. The crank may pass those too.": [
                {"theta": f"passed(start, end, {uprights})"}
                for uprights in ([90, 270], [-90, 90], [-90, 90, 270], [90, 270, 450])
            ],
            "The last degree of the travel is missed. `range` and `np.arange` stop short.": (
                lambda lengths, start, end: _worst_pressure(lengths, start, end - 1).answer
            ),
            "90° and 270° count only if the crank passes them on this travel.": (
                {"theta": "[start, end, 90, 270]"}
            ),
            "A may be above the slider's line or below it. Its distance counts, not its side.": (
                _ONE_SIDE
            ),
            "`abs` comes too late. Take the size of each angle, and only then the largest.": (
                _ONE_SIDE | {"largest": "abs(max(nu))"}
            ),
            "Both faults are still there. Sketch the linkage for the input below.": (
                _ENDS | _ONE_SIDE
            ),
            "That is the transmission angle. The pressure angle is 90° minus it.": (
                [{"answer": "90 - largest"}, {"nu": "arccos(abs(height) / rod)"}]
            ),
        },
        0.05,
        relative=0,
    ),
    3: Question(_judge_slider, _slider_numbers),
    4: Question(_judge_kart, _kart_numbers),
}
