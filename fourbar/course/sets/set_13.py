"""The design project: a swinging-plate wind gauge, from its calibration to its size.

Questions 2 to 4 share their dice, so that a student has the same gauge in all three.
"""

from functools import partial
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from fourbar._checks import Array, Floats
from fourbar._functions.interpolation import Tabulated
from fourbar.course.answers import Mistakes, Slip, head_and_rest, last_digit, read
from fourbar.course.by_hand import ROUNDED, precision
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, close, value
from fourbar.course.slips import Changed, as_functions, fitting, in_words, listed, outcome
from fourbar.course.specification import beyond, hold_to, other_branch, refusal, refuse_a_list
from fourbar.course.verdicts import NotYet
from fourbar.design import Design
from fourbar.display.figures import machines
from fourbar.display.figures.limits import misses_of_curve, over_budget
from fourbar.task import Task
from fourbar.tolerance import MechanicalError, mechanical_error
from fourbar.working import Working

#: The gauges in use, which are about equally hard. All the rest follows from a gauge's number.
_GAUGES = (101, 102, 103, 104, 105, 106, 109, 114, 115, 117, 120, 121)
_SWING, _STEP = 50, 5  # degrees that the plate swings; millimetres between stock sizes
_CURVE = 0.5  # km/h by which a task may miss the truth
_TOO_STIFF = "Its degree is too low: it misses whole runs of readings on the same side."
_TOO_LOOSE = "Its degree is too high: it follows the scatter."
_LOOK = "Look at what it misses each reading by: only scatter should be left."
_SLACK = 0.005  # km/h by which two sound ways of working out a budget may differ
_FIGURES = ("structural", "mechanical", "total")


def _prototype(dice: Dice) -> Given:
    return Given(
        dial=dice.between(100, 130, 5),
        span=dice.between(50, 70, 5),
        accuracy=dice.between(1.0, 1.2, 0.1),
        data=dice.between(0.2, 0.3, 0.05),
        structural=dice.between(0.3, 0.5, 0.02),
        mechanical=dice.between(1.3, 1.9, 0.05),
    )


def _least_size(g: Given) -> Working:
    w = Working("The names are the question's.", **vars(g))
    why = "The brief is in km/h, so find what one degree of the pointer stands for."
    w.step("per_degree", "span / dial", why, "km/h")
    why = "Take off the two errors that size does not change. The rest is for the mechanical error."
    w.step("left_over", "accuracy - data - structural * per_degree", why, "km/h")
    why = "This is the mechanical error of the gauge as it is, in the brief's unit."
    w.step("as_built", "mechanical * per_degree", why, "km/h")
    why = "Twice the size has half the mechanical error. Scale up until it is what is left over."
    w.step("least_length", "100 * as_built / left_over", why, "mm")
    return w


def _true_speed(gauge: int, angle: Floats) -> Array:
    """The wind's push grows as the square of its speed, and holds the plate against its weight."""
    return (56 + gauge % 11) * np.sqrt(np.tan(np.radians(angle)))


def _readings(gauge: int) -> tuple[Floats, Array, int]:
    """Return angles, speeds with a scatter of 0.2 km/h, and the row that was written down wrong."""
    dice, angle = Dice("wind gauge", gauge), 10 + gauge % 2 + np.arange(0, _SWING + 1, 2)
    noise = [sum(dice.uniform(-0.2, 0.2) for _ in range(3)) for _ in angle]
    speed, slip = _true_speed(gauge, angle) + noise, dice.pick(range(4, 22))
    speed[slip] += dice.pick([-7, 7])
    return angle, speed.round(1), slip


def _table(dice: Dice) -> Given:
    gauge = dice.pick(_GAUGES)
    angle, speed, _ = _readings(gauge)
    return Given(gauge=gauge, angle=angle, speed=speed)


def _limits(gauge: int) -> Given:
    return Given(gauge=gauge, max_error=0.2, min_transmission=35, max_link_ratio=4)


def _workshop(dice: Dice) -> Given:
    gauge = dice.pick(_GAUGES)
    return Given(
        gauge=gauge, accuracy=1.0, data=0.3, tolerance=0.15, input_tolerance=0.05, max_length=150
    )


def _judge_task(task: Any, given: Given, dice: Dice) -> None:
    if not isinstance(task, Task):
        raise NotYet("Hand in a task, such as fb.Task.from_table makes.")
    angle, speed, _ = _readings(given.gauge)
    if not close(task.x_range, angle[[0, -1]], 1e-6):
        raise NotYet(
            f"Your x runs from {task.x_range[0]:g} to {task.x_range[1]:g}. It should be the "
            f"plate's angle in degrees, from {angle[0]} to {angle[-1]}."
        )
    if not close(task.input_range, _SWING, 1e-6):
        raise NotYet("The crank is fixed to the plate. How far does it turn, and which way?")
    misses, x = task.y(angle) - speed, task.grid()
    off = abs(task.y(x) - _true_speed(given.gauge, x)).max()
    if np.median(abs(misses)) < 0.02:
        hint = "Your curve passes through the readings, scatter and all. Are they exact?"
    elif not off <= _CURVE:
        hint = f"Your curve is up to {off:.3f} km/h from the truth. {_why_off(task, given.gauge)}"
    else:
        return
    raise NotYet(hint).showing(picture=lambda: misses_of_curve(task, angle, speed))


def _why_off(task: Task, gauge: int) -> str:
    """Blame the wrong reading only if a curve of the same kind would pass without it."""
    angle, speed, slip = _readings(gauge)
    x = task.grid()
    y, truth = task.y(x), _true_speed(gauge, x)
    pulled = "One reading pulls it aside. Which one does it miss by far the most?"
    for degree in range(13):
        if abs(Polynomial.fit(x, y, degree)(x) - y).max() < 1e-6:
            # With each reading left out, and then with none.
            rows = (np.arange(angle.size) != out for out in range(angle.size + 1))
            fits = [Polynomial.fit(angle[used], speed[used], degree)(x) for used in rows]
            cleaned = fits[slip]
            misses = [abs(fit - y).max() for fit in fits]
            faults = [pulled] if min(misses) < 0.01 and np.argmin(misses) != slip else []
            # A table's own smoothing picks its degree, and the wrong reading misleads it.
            picked = isinstance(task.f, Tabulated) and faults
            if abs(cleaned - truth).max() > _CURVE and not picked:
                faults.insert(0, _TOO_STIFF if degree < 4 else _TOO_LOOSE)
            return " ".join(faults) or _LOOK
    worst = np.argmax(abs(y - truth))
    towards = (y - truth)[worst] * (speed[slip] - _true_speed(gauge, angle[slip])) > 0
    kept = isinstance(task.f, Tabulated) and angle[slip] in task.f.x
    return pulled if kept and towards and abs(x[worst] - angle[slip]) < 5 else _LOOK


def _judge_design(design: Any, given: Given, dice: Dice) -> None:
    refuse_a_list(design)
    if not isinstance(design, Design) or (task := design.task) is None:
        raise NotYet("Hand in a design that was made for your task.")
    try:
        _judge_task(task, given, dice)
    except NotYet as fault:
        hint = f"The design's task would not pass question 2. {fault}"
        raise NotYet(hint).showing(picture=fault.picture) from None
    if not 80 <= abs(task.output_range) <= 140:
        raise NotYet(f"The dial spans {abs(task.output_range):g}°, and must span 80° to 140°.")
    job = Given(**vars(given) | {"task": task, "max_error": np.inf})  # its limit is in km/h
    hold_to(design, job)
    if (error := design.max_error / abs(task.output_scale)) > given.max_error:
        job.max_error = given.max_error * abs(task.output_scale)
        if other_branch(design).max_error <= job.max_error:
            hold_to(design, job)
        hint = (
            f"The structural error reaches {beyond(error, given.max_error)} km/h, and the limit is "
            f"{given.max_error:g} km/h, or {job.max_error:.3f}° on your dial. If this is the best "
            "linkage for that dial, try other output ranges."
        )
        raise refusal(hint, design, job)


def _budget(design: Design, task: Task, longest: float, g: Given) -> Working:
    """Return the budget for a size in mm. The guide's plan has the same names for its steps."""
    x = task.grid()
    theta = design.input_start + task.input_turn(x)

    def built(tolerance: float, play: float) -> MechanicalError:
        return mechanical_error(design, theta, tolerance, input_tolerance=play)

    w = Working(
        lengths=design.linkage.lengths,
        error=design.error(x),
        output_scale=task.output_scale,
        longest=longest,
        **vars(g),
        worst_case=lambda *tolerances: built(*tolerances).worst_case,
        rss=lambda *tolerances: built(*tolerances).rss,
    )
    w.step("scale", "abs(output_scale)")
    w.step("tol", "tolerance * max(lengths) / longest")
    w.step("built", "worst_case(tol, input_tolerance)", unit="°")
    w.step("structural", "abs(error) / scale")
    w.step("mechanical", "built / scale")
    w.step("total", "data + structural + mechanical")
    for name in _FIGURES:
        w.step(f"largest_{name}", f"max({name})")
    return w.giving("[largest_structural, largest_mechanical, largest_total]")


_BUDGET_SLIPS: Mistakes = {
    "The errors seem to be in degrees of the dial. The budget is in km/h.": [
        {"scale": "1"},
        {"answer": "[largest_structural, largest_mechanical, largest_total] * scale"},
    ],
    "The structural error seems to have been left in degrees. The budget is in km/h.": [
        {"structural": "abs(error)"},
        {"largest_structural": "max(abs(error))"},
    ],
    "The mechanical error seems to have been left in degrees. The budget is in km/h.": [
        {"mechanical": "built"},
        {"largest_mechanical": "max(built)"},
    ],
    "That is the root sum square. The brief asks for the worst case.": (
        {"built": "rss(tol, input_tolerance)"}
    ),
    "The plate's tolerance seems to have been left out.": {"built": "worst_case(tol, 0)"},
    "The plate's tolerance seems to be in radians. `input_tolerance` takes degrees.": (
        {"built": "worst_case(tol, radians(input_tolerance))"}
    ),
    "The plate's tolerance seems to have been turned into degrees, which it was in already.": (
        {"built": "worst_case(tol, degrees(input_tolerance))"}
    ),
    "The tolerance is in millimetres, and seems to have been put on lengths that had not been "
    "brought to your size.": {"tol": "tolerance"},
    "Your size seems to be the ground's length, not the longest link's.": (
        {"tol": "tolerance * lengths[1] / longest"}
    ),
    "The total has left out the allowance for the data.": {"total": "structural + mechanical"},
    "The errors peak in different places. Add them at each x, and only then take the largest.": (
        {"largest_total": "data + largest_structural + largest_mechanical"}
    ),
}


def _why_it_differs(figures: Array, budget: Working) -> str:
    """Name the slips that give all three figures, or else say which figures are right."""
    out_by = abs(figures - budget.answer)
    good = out_by <= _SLACK

    def fits(slip: Slip | Changed, is_general: bool, within: float) -> bool:
        slipped = outcome(slip, (), budget)
        # Of hundreds of general slips, one may land near by chance, so it has to land nearer.
        allowed = np.where(good | (not is_general), within, np.minimum(within, precision(figures)))
        # The total is near 1, and so are its square, root and reciprocal: that is no evidence.
        faint = 0.2 if is_general and within == _SLACK else 0
        tells = not close(slipped, budget.answer, _SLACK, faint)
        return tells and close(figures, slipped, allowed)

    # Figures with all their digits tell apart slips that rounded ones cannot.
    own = as_functions(_BUDGET_SLIPS, lambda: budget)
    fit = fitting(partial(fits, within=1e-7), own, budget)
    if not fit:
        fit = fitting(partial(fits, within=_SLACK), own, budget)
        fit += [ROUNDED] * bool((good | (out_by <= last_digit(figures) / 2 * (figures != 0))).all())
    right = [name for name, is_right in zip(_FIGURES, good, strict=True) if is_right]
    so_far = f"Right so far: the {listed(right)} error. " * bool(right)
    unexplained = (
        f"{so_far}The {_FIGURES[np.argmin(good)]} error is not this design's, at this size. "
        "No single common slip gives your three figures."
    )
    return f"{in_words(fit) or unexplained} sheet.hint(4, 2) has the budget's steps, by name."


def _judge_build(answer: Any, given: Given, dice: Dice) -> None:
    design, rest = head_and_rest(answer)
    form = "Hand in (design, longest, [structural, mechanical, total])."
    size, *figures = read(rest, 4, form, below=np.inf)
    _judge_design(design, _limits(given.gauge), dice)
    task = design.task
    if size % _STEP or not _STEP <= size <= given.max_length:
        raise NotYet(
            f"The longest link must be a multiple of {_STEP} mm, up to {given.max_length} mm. "
            "If your budget asks for more, check its units. If they are right, choose a less "
            "sensitive design."
        )
    budget = _budget(design, task, size, given)
    if not close(figures, budget.answer, _SLACK):
        raise NotYet(_why_it_differs(np.array(figures), budget))

    def total_at(size: float) -> float:
        return float(_budget(design, task, size, given)["largest_total"])

    if budget["largest_total"] > given.accuracy + _SLACK:
        errors = np.array([budget[name] for name in _FIGURES])
        cure = "Make the linkage larger."
        if total_at(given.max_length) > given.accuracy + _SLACK:
            cure = "No size that is allowed will do: choose a less sensitive linkage."
        raise NotYet(
            f"The budget is right, but its total is over {given.accuracy:g} km/h. {cure}"
        ).showing(picture=lambda: over_budget(design, errors, given.accuracy))
    if size > _STEP and total_at(size - _STEP) < given.accuracy - _SLACK:
        raise NotYet("The budget is right and the brief is met, but a smaller size meets it too.")


DRAWINGS = {2: machines.wind_gauge}

QUESTIONS = {
    1: value(
        _prototype,
        _least_size,
        {
            "Degrees of the dial and km/h have been added. Convert first.": {"per_degree": "1"},
            "The data take their share of the accuracy too.": (
                {"left_over": "accuracy - structural * per_degree"}
            ),
            "A larger linkage has a smaller mechanical error, so the proportion is inverse.": (
                {"least_length": "100 * left_over / as_built"}
            ),
            "Size does nothing for the data or the structural error. Only one part shrinks.": (
                {"least_length": "100 * (data + structural * per_degree + as_built) / accuracy"}
            ),
        },
        1,
        also={
            "The structural error seems to have been left in degrees. The brief is in km/h.": (
                {"left_over": "accuracy - data - structural"}
            ),
            "The mechanical error seems to have been left in degrees. The brief is in km/h.": (
                {"as_built": "mechanical"}
            ),
            "The data and the structural error take their shares of the accuracy too.": (
                {"left_over": "accuracy"}
            ),
            "The structural error is the same at any size. Only the mechanical one shrinks.": (
                {"least_length": "100 * (structural * per_degree + as_built) / (accuracy - data)"}
            ),
            "The structural error takes its share of the accuracy too.": (
                {"left_over": "accuracy - data"}
            ),
        },
    ),
    2: Question(_judge_task, _table),
    3: Question(_judge_design, lambda dice: _limits(dice.pick(_GAUGES)), dice_of=2),
    4: Question(_judge_build, _workshop, dice_of=2),
}
