"""Which of a student's own intermediate numbers is the first to go wrong."""

from typing import Any

import numpy as np

from fourbar._checks import Array
from fourbar.course.answers import Slip, as_numbers, gaps, last_digit, quietly
from fourbar.course.by_hand import ByHand, not_finite, precision
from fourbar.course.slips import Changed, fitting, in_words, listed
from fourbar.course.student_code import Arguments
from fourbar.course.trials import Trials
from fourbar.course.verdicts import unanswered
from fourbar.errors import InputError
from fourbar.working import Step, Working
from fourbar.working.terms import evaluate, written_out


def _out_by(found: Array, step: Step, working: Working) -> Array:
    wanted = np.ravel(working[step.name])
    if found.size != wanted.size:
        return np.array([np.inf])
    return gaps(found, wanted, 360 if step.unit == "°" else None)


def _is_right(found: Array, step: Step, working: Working, judge: ByHand | Trials) -> bool:
    """Part of the answer is judged as the check would.

    Another step needs three or four figures, or to be near enough to lead to an answer that passes.
    """
    parts = working.answer_parts
    if isinstance(judge, ByHand) and any(part.op == step.name for part in parts):
        own = [found if p.op == step.name else working.value_of(p) for p in parts]
        return judge.passes(np.hstack(own), working)
    is_result = working.result.op == step.name
    if isinstance(judge, Trials) and is_result and judge.agree(found, step.value):
        return True  # though it may be half a turn away, or in another order
    if found.tolist() == [float(f"{value:.3g}") for value in np.ravel(step.value)]:
        return True
    size = np.nan_to_num(abs(np.ravel(step.value)), posinf=0)
    near = 1 if step.unit == "°" else 0.02 * size.max(initial=0)
    if isinstance(judge, ByHand) and (_out_by(found, step, working) <= near).all():
        carried = working.but({step.name: written_out(found.reshape(np.shape(step.value)))})
        if judge.passes(carried.answer, working):
            return True
    rounding = np.minimum(0.501 * last_digit(found), 0.005 * size.max(initial=0))
    allowed = np.minimum(1e-3 * size, 0.05 if step.unit == "°" else np.inf) + 1e-12
    return found.size == size.size and bool(
        (_out_by(found, step, working) <= allowed + rounding).all()
    )


def _why_not(step: Step, own: dict[str, Array], working: Working, judge: ByHand | Trials) -> str:
    """Name the slips that give a step's wrong value, and leave the earlier ones as they are."""
    found = own[step.name]
    if found.size != np.size(step.value):
        return f"It should be {np.size(step.value)} number(s)."
    if not np.isfinite(found).all():
        return f"It {not_finite(found)}"
    ranks = np.ravel(step.value).argsort().argsort()
    if _is_right(np.sort(found)[ranks], step, working, judge):
        return "Its numbers are right, but in another order."
    # What it would be with the student's own rounded numbers in its formula.
    rounded = {n: v.reshape(np.shape(working[n])) for n, v in own.items() if n != step.name}
    follows = quietly(evaluate, step.term, working.values | rounded)
    out_by = _out_by(found, step, working)
    rounding = np.minimum(0.501 * last_digit(found), 0.005 * abs(found))
    if (out_by <= 0.501 * last_digit(found)).all() and found.any():
        return "It is right as far as it goes, but has too few digits to go on with."
    slack = 0.1 * out_by + rounding
    if follows is not None and (gaps(found, np.ravel(follows), None) <= slack).all():
        return "It follows from your earlier numbers, but they need more digits."

    def fits(slip: Slip | Changed, _: bool) -> bool:
        slipped = None if callable(slip) else quietly(working.but, slip)
        if slipped is None:
            return False
        earlier = (s for s in working if s.name in rounded)
        return (
            not _is_right(np.ravel(slipped[step.name]), step, working, judge)
            and bool((_out_by(found, step, slipped) <= precision(found)).all())
            and all(_is_right(np.ravel(slipped[s.name]), s, working, judge) for s in earlier)
        )

    return in_words(fitting(fits, {}, working))


def _read(working: Working, steps: dict[str, Any]) -> dict[str, Array]:
    """Return a student's steps as numbers, in the working's order."""
    names = [step.name for step in working]
    if (unknown := sorted(steps.keys() - names)) or not steps:
        fault = "Give at least one step, and each by its name"
        if unknown:
            given = unknown[0] in working.given
            fault = f"{unknown[0]} is given" if given else f"No step is called {unknown[0]}"
        raise InputError(f"{fault}. The steps are {listed(names)}, as in {names[0]}=1.234.")
    own = {}
    for name in sorted(steps, key=names.index):
        if unanswered(steps[name]) or (found := as_numbers(steps[name])) is None:
            raise InputError(f"{name} should be a number or a list, without quotes or units.")
        own[name] = found
    return own


def first_wrong(judge: ByHand | Trials, arguments: Arguments, steps: dict[str, Any]) -> str:
    """Return what to tell a student about their steps. It holds none of the right values."""
    working = judge.right(*arguments)
    typed, own = _read(working, steps), dict[str, Array]()
    for step in (step for step in working if step.name in typed):
        so_far = f"Right so far: {listed([*own])}. " * bool(own)
        own[step.name] = typed[step.name]
        if not _is_right(own[step.name], step, working, judge):
            why = _why_not(step, own, working, judge)
            why = why or f"Its formula is {step.name} = {step.formula}."
            skipped = [name for name in working.needed_for(step.name) if name not in own]
            check = f" It rests on {listed(skipped)}, which you can check too." * bool(skipped)
            return f"{so_far}The first to go wrong is {step.name}. {why}{check}"
    rest = working[working.index(step) + 1 :]
    after = f"Next comes {rest[0].name}. {rest[0].reason}" if rest else "That was the last step."
    return f"All right: {listed([*own])}. {after}".strip()
