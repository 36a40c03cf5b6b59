"""The kind of question that any linkage may answer, if it meets a specification."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Numbers, Question, as_numbers
from fourbar.course.verdicts import NotYet
from fourbar.design import Design
from fourbar.linkage import Linkage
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
    return Question(_judge, numbers)


def set_to_job(answer: Any, given: Given) -> Design:
    """Return the answer's linkage and start angles as a Design for the question's job."""
    if isinstance(answer, Solutions):
        raise NotYet("That is a list of solutions. Choose one of them, as in solutions[0].")
    if isinstance(answer, Design):
        answer = (answer.linkage, answer.input_start, answer.output_start)
    linkage, *rest = answer if isinstance(answer, list | tuple) and answer else [None]
    starts = as_numbers(rest)
    if not isinstance(linkage, Linkage) or starts is None or np.isfinite(starts).tolist() != [1, 1]:
        raise NotYet("Hand in a design, or (fb.Linkage(...), input_start, output_start).")
    task: Task | None = getattr(given, "task", None)
    positions = () if task else tuple(zip(given.input_turns, given.output_turns, strict=True))
    return Design(linkage, starts[0], starts[1], task, positions)


def _judge(answer: Any, given: Given, dice: Dice) -> None:
    design = set_to_job(answer, given)
    allowed = getattr(given, "max_error", math.inf)
    if design.max_error > allowed or not design.can_travel:
        raise NotYet(_why_it_misses(design, allowed, answer))
    if design.defects:
        raise NotYet(design.defects[0])
    least = getattr(given, "min_transmission", 0)
    if design.min_transmission < least - 1e-6:
        at_ends = design.linkage.transmission_angle(design.travel) >= least
        hint = ("", " It is fine at one end: did you check only there?")[bool(at_ends.any())]
        if at_ends.all():
            hint = " It is fine at both ends: look where the crank lies along the ground."
        raise NotYet(
            f"The transmission angle falls to {design.min_transmission:.2f}°, "
            f"and the limit is {least:g}°.{hint}"
        )
    most = getattr(given, "max_link_ratio", math.inf)
    if design.link_ratio > most + 1e-6:
        raise NotYet(f"The link ratio is {design.link_ratio:.2f}, and the limit is {most:g}.")


def _why_it_misses(design: Design, allowed: float, answer: Any) -> str:
    """Name the slip, if a simple one explains why the linkage does not follow its job."""
    linkage, near = design.linkage, max(3 * allowed, 1) if allowed < math.inf else 1
    other = replace(linkage, branch=-linkage.branch)
    if design.max_error > near:
        if replace(design, linkage=other).max_error <= near:
            return "These lengths follow the job on the other branch. Check which one you built."
        for turn_crank, turn_rocker in ((180, 0), (0, 180), (180, 180)):
            starts = design.input_start + turn_crank, design.output_start + turn_rocker
            for built in (linkage, other):
                if Design(built, *starts, design.task, design.positions).max_error <= near:
                    return (
                        "It looks as if a negative length lost its sign. Such a link is mounted "
                        "half a turn round, so its start angle has to change too."
                    )
        if isinstance(answer, Design) and answer.max_error <= near and not answer.defects:
            return "That design does well at a different job. Check your numbers against the given."
    if not design.can_travel or design.task is None and design.defects:
        return design.defects[0]
    text = (
        f"The largest structural error is {design.max_error:.4g}°, and the limit is {allowed:g}°."
    )
    if design.task is None:
        text += f" Position {np.argmax(abs(design.position_errors)) + 1} is the worst."
    elif abs(design.residual(design.task.grid())).max() <= allowed < design.max_error / 3:
        text += " If you judged it by the residual, move the linkage instead."
    return text
