"""The kind of question that any linkage may answer, if it meets a specification."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from fourbar.course.answers import head_and_rest, read
from fourbar.course.questions import Given, Numbers, Question
from fourbar.course.verdicts import NotYet
from fourbar.design import Design
from fourbar.display.figures.limits import against_limits, whole_turn
from fourbar.linkage import Linkage, wrap
from fourbar.solutions import Solutions
from fourbar.task import Task


def round_up(limit: float) -> float:
    """Return a limit rounded up to two figures."""
    decimals = 1 - math.floor(math.log10(limit))
    return round(math.ceil(limit * 10**decimals) / 10**decimals, decimals)


def specification(numbers: Numbers) -> Question:
    """Return a design question. The answer is a Design, or (linkage, input_start, output_start).

    The numbers hold a `task`, or `input_turns` and `output_turns` from the start angles, and any
    of `max_error`, `min_transmission` and `max_link_ratio`. Only the answer's lengths, branch and
    start angles are taken on trust: it is moved through the question's own job.
    """
    return Question(lambda answer, given, dice: hold_to(answer, given), numbers)


def hold_to(answer: Any, given: Given, if_inaccurate: str = "") -> Design:
    """Return an answer set to its job, or raise NotYet with a drawing of how it fails.

    `if_inaccurate` is advice for a sound linkage whose error is too large.
    """
    design = set_to_job(answer, given)
    if fault := _fault(design, given, answer, if_inaccurate):
        raise refusal(fault, design, given)
    return design


def hold_crank_rocker(answer: Any, given: Given, fault: Callable[[Linkage, Given], str]) -> None:
    """Raise NotYet, with a drawing of a whole turn, if the answer's linkage has a `fault`."""
    refuse_a_list(answer)
    linkage = getattr(answer, "linkage", answer)
    if not isinstance(linkage, Linkage):
        raise NotYet("Hand in a linkage, made with fb.Linkage(ground, crank, coupler, rocker).")
    if hint := fault(linkage, given):
        raise NotYet(hint).showing(picture=lambda: whole_turn(linkage, vars(given)))


def refuse_a_list(answer: Any) -> None:
    """Raise NotYet if the answer is what a synthesis returned, or a list gathered from several."""
    gathered = isinstance(answer, list) and answer and all(isinstance(d, Design) for d in answer)
    if gathered or isinstance(answer, Solutions):
        raise NotYet("That is a list of solutions. Choose one of them, as in solutions[0].")


def refusal(hint: str, design: Design, given: Given) -> NotYet:
    """Return a verdict that draws a design against the limits among the given numbers."""
    return NotYet(hint).showing(picture=lambda: against_limits(design, vars(given)))


def set_to_job(answer: Any, given: Given) -> Design:
    """Return the answer's linkage and start angles as a Design for the question's job."""
    refuse_a_list(answer)
    linkage, rest = head_and_rest(answer)
    if isinstance(answer, Design):
        linkage, rest = answer.linkage, [answer.input_start, answer.output_start]
    form = "Hand in a design, or (fb.Linkage(...), input_start, output_start)."
    if not isinstance(linkage, Linkage):
        raise NotYet(form)
    starts = read(rest, 2, form, below=math.inf)
    task: Task | None = getattr(given, "task", None)
    positions = () if task else tuple(zip(given.input_turns, given.output_turns, strict=True))
    turns = [(0.0, 0.0)]
    if isinstance(answer, Design) and answer.task is None:
        # A design fitted to pairs of angles starts at the first pair, wherever on the job that is.
        turns += [_place_on(task, answer)] if task else positions
    designs = [Design(linkage, starts[0] - p, starts[1] - q, task, positions) for p, q in turns]
    best = min(designs, key=lambda design: design.max_error)
    if task or best.max_error <= getattr(given, "max_error", math.inf):
        return best
    # Of placings that all fail, the one to speak of is the one that the lengths were made for.
    own = np.reshape(getattr(answer, "positions", ()), (-1, 1, 2))
    for turn, design in zip(turns, designs, strict=True):
        if (abs(wrap(own + turn - positions)) < 1e-6).all(axis=2).any(axis=1).all():
            return design
    return designs[0] if len(own) == len(positions) else min(designs, key=_either_way)


def _place_on(task: Task, design: Design) -> tuple[float, float]:
    """Return the task's turns at the x from which the design's own positions follow it best."""
    p, q = np.transpose(design.positions)
    low, high = sorted(task.x_range)
    x = task.grid()
    for _ in range(3):  # each pass looks a hundred times closer
        along = np.clip(x[:, None] + p / task.input_scale, low, high)
        misses = task.output_turn(along) - task.output_turn(x)[:, None] - q
        best, step = x[np.argmin(abs(misses).max(axis=1))], np.ptp(x) / 200
        x = np.clip(np.linspace(best - step, best + step, 201), low, high)
    return float(task.input_turn(best)), float(task.output_turn(best))


def _fault(design: Design, given: Given, answer: Any, if_inaccurate: str) -> str:
    allowed = getattr(given, "max_error", math.inf)
    if design.max_error > allowed or not design.can_travel:
        return _why_it_misses(design, allowed, answer, if_inaccurate)
    if design.defects:
        return design.defects[0]
    least = getattr(given, "min_transmission", 0)
    if design.min_transmission < least - 1e-6:
        where = "at an end of the travel"
        if (design.linkage.transmission_angle(design.travel) >= least).all():
            where = "between the ends, where the crank lies along the ground"
        angle = beyond(design.min_transmission, least)
        return f"The transmission angle falls to {angle}° {where}, and the limit is {least:g}°."
    most = getattr(given, "max_link_ratio", math.inf)
    if design.link_ratio > most + 1e-6:
        return f"The link ratio is {beyond(design.link_ratio, most)}, and the limit is {most:g}."
    return ""


def other_branch(design: Design) -> Design:
    """Return a design put together the other way."""
    return replace(design, linkage=replace(design.linkage, branch=-design.linkage.branch))


def _branch_defect(design: Design) -> str:
    return next((defect for defect in design.defects if defect.startswith("Branch")), "")


def _either_way(design: Design) -> float:
    """Return the largest error if each position could be reached on the branch that suits it."""
    if design.task:
        return design.max_error
    misses = np.minimum(abs(design.position_errors), abs(other_branch(design).position_errors))
    return float(np.nan_to_num(misses, nan=np.inf, posinf=np.inf).max())


def beyond(figure: float, limit: float) -> str:
    """Return a figure with enough digits to tell it from its limit."""
    texts = (f"{figure:.{digits}g}" for digits in range(4, 17))
    return next((text for text in texts if float(text) != limit), repr(figure))


def _why_it_misses(design: Design, allowed: float, answer: Any, advice: str) -> str:
    """Say why a linkage is far from its job. A cure is offered only once it has been tried."""
    near, other = max(3 * allowed, 1) if allowed < math.inf else 1, other_branch(design)
    if other.max_error <= min(allowed, near) and not other.defects:
        return "These lengths follow the job on the other branch. Check which one you built."
    is_split = _branch_defect(design) and _branch_defect(other)
    if is_split and _either_way(design) <= min(allowed, near):
        return " ".join(design.defects)
    text = _miss(design, allowed)
    if _either_way(design) > near and (slip := _simple_slip(design, near, answer)):
        return f"{text} {slip}"
    if is_split and _either_way(design) < design.max_error / 2:
        return f"{text} {_branch_defect(design)}"
    if isinstance(answer, Design) and (defect := _branch_defect(answer)):
        return f"{text} {defect}"
    nearer = max(near, design.max_error / 4) if design.can_travel else near
    if allowed < other.max_error <= nearer < design.max_error:
        return f"{text} The other branch is nearer, but is {other.max_error:.3g}° out too."
    return f"{text} {advice}".rstrip() if design.can_travel else text


def _miss(design: Design, allowed: float) -> str:
    if not design.can_travel:
        return design.defects[-1]
    error = beyond(design.max_error, allowed)
    text = f"The largest structural error is {error}°, and the limit is {allowed:g}°."
    if design.task is None:
        text += f" Position {np.argmax(abs(design.position_errors)) + 1} is the worst."
    return text


def _undone(design: Design) -> Iterator[tuple[str, Design]]:
    """Yield each simple slip, and the design as it would be without it."""
    theta, phi = design.input_start, design.output_start

    def starting(*starts: float) -> Design:
        return replace(design, input_start=starts[0], output_start=starts[1])

    for links, crank, rocker in (("the crank", 1, 0), ("the rocker", 0, 1), ("both links", 1, 1)):
        hint = (
            f"The lengths fit the job with {links} half a turn round. That happens when a "
            "negative length has lost its sign, or an angle is measured from the wrong end."
        )
        yield hint, starting(theta + 180 * crank, phi + 180 * rocker)
    yield "The start angles seem to have changed places.", starting(phi, theta)
    if max(abs(theta), abs(phi)) < 4 * math.pi:
        yield "The start angles seem to be in radians.", starting(*np.degrees([theta, phi]))
    if design.task is None:
        hint = "These lengths turn the rocker the opposite way. Counter-clockwise is positive."
        yield hint, replace(design, positions=tuple((p, -q) for p, q in design.positions))


def _simple_slip(design: Design, near: float, answer: Any) -> str:
    for hint, mended in _undone(design):
        if min(_either_way(mended), other_branch(mended).max_error) <= near:
            return hint
    # A design through a few positions is exact at them, whatever it does on the rest of the job.
    if isinstance(answer, Design) and answer.task and answer.max_error <= near:
        return "That design does well at a different job. Check your task against the given one."
    return ""
