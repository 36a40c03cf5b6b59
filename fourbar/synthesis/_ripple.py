"""What `remez` and `respace` share: reading an error curve, and steps that change a design."""

import itertools
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from fourbar._checks import Array
from fourbar.design import Design, task_of
from fourbar.linkage import wrap
from fourbar.synthesis._optimise import model
from fourbar.synthesis.equation import NoLinkage, positions_at
from fourbar.synthesis.optimum import Optimum

EXACT = 1e-9  # degrees; a smaller error is rounding
LEVEL = 1e-5  # peaks are equal when they differ by less than this part of their height
_JAMMED = 1.0  # degrees of transmission angle
_GAIN = 1e-9  # a smaller part of the error is not worth a step


def starting(design: Design) -> Design:
    """Return the design to improve, checked, with any start angle that its task sets as fixed.

    A design that starts elsewhere was made with that angle "free", or with one of its own.
    """
    task, fixed = task_of(design), design.fixed
    for name in ("input_start", "output_start"):
        wanted = getattr(task, name)
        # Doubling the angle makes half a turn count as none: that is only a flipped link.
        if wanted is not None and abs(wrap(2 * (getattr(design, name) - wanted))) < 1e-9:
            fixed += (name,) * (name not in fixed)
    return design if fixed == design.fixed else replace(design, fixed=fixed)


def parameters(design: Design) -> int:
    """Return how many of a design's five numbers are free to change."""
    return len(model.freedom(design.fixed))


def alternating(peaks: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """Return the highest of each run of (x, error) peaks that have one sign."""
    runs = itertools.groupby(peaks, key=lambda peak: peak[1] > 0)
    return [max(run, key=lambda peak: abs(peak[1])) for _, run in runs]


def full_peaks(design: Design) -> list[tuple[float, float]]:
    """Return the alternating peaks that reach the largest error."""
    least = (1 - LEVEL) * design.max_error
    return alternating(peak for peak in design.error_peaks if abs(peak[1]) >= least)


def is_level(design: Design) -> bool:
    """Return whether the error has equal ripple: one full peak more than it has parameters."""
    return len(full_peaks(design)) > parameters(design)


def is_better(new: Design | None, old: Design) -> bool:
    """Return whether a step gives a design with a smaller error and no defect.

    A link that is already as good as endless is not made any longer.
    """
    if new is None or new.link_ratio > old.link_ratio > model.ENDLESS:
        return False
    return new.max_error < (1 - _GAIN) * old.max_error and not new.defects


def rebuilt(design: Design, trial: Array, x: Array, exact: bool = False) -> Design | None:
    """Return a trial as a design with the same task, ground and fixed angles, if it is one.

    `x` become its points; if they are `exact`, its positions too.
    """
    if not np.isfinite(trial).all():
        return None
    positions = positions_at(task_of(design), x) if exact else ()
    details = {"task": design.task, "points": x, "ground": design.linkage.ground}
    try:
        return model.to_design(trial, positions, design.fixed, **details)
    except NoLinkage:
        return None


def through(design: Design, x: Array) -> Design | None:
    """Return the linkage, near this one, whose error at x is zero; or ±L, given one x more.

    An error of ±L means that the linkage is exact for the wanted angle moved by ±L. So either
    way, Newton's method has only to make Freudenstein's residuals vanish.
    """
    p, q = model.turns(task_of(design), x)
    trial, free = model.from_design(design), model.freedom(design.fixed)
    exact = len(x) == len(free)
    signs, level = np.zeros(len(x)) if exact else (-1.0) ** np.arange(len(x)), 0.0
    for _ in range(25):
        residuals, jacobian = model.residual(trial, p, q + signs * level)
        settled = abs(residuals).max() < 1e-13 * (1 + abs(trial[:3]).max())
        # Solve δ(trial, q + sign·L) = 0. L moves the wanted angle as φ0 does, times the sign.
        matrix = np.vstack([model.restricted(jacobian, free), jacobian[model.PHI] * signs]).T
        step = np.linalg.lstsq(matrix, -residuals, rcond=1e-13)[0]
        step /= max(1, 2 * abs(step[3:]).max())  # no angle leaps more than half a radian
        trial, level = trial + step[:-1] @ free, level + step[-1]
        if settled:
            # The residual is blind to the branch, so take the one that the points are on.
            trial[model.SIDE] = model.nearer_side(trial, p, q + signs * level)
            return rebuilt(design, trial, x, exact)
    return None


def finished(steps: list[Design], name: str, stopped: str) -> Design:
    """Return the last of `steps`, with all of them as its history and a note on how it ended.

    `stopped` is the method's own reason, for when the design shows no plainer one.
    """
    if steps[0].defects and steps[-1].min_transmission < _JAMMED:
        steps = steps[:1]  # a hair's breadth from a dead centre is no cure for a defect
    last = steps[-1]
    if last.max_error < EXACT:
        note = "Its error is zero to within rounding, so there is nothing to level."
    elif is_level(last):
        note = f"Equal ripple: the error reaches its largest size {len(full_peaks(last))} times."
    else:
        if last.defects:
            stopped = "it finds no better linkage free of the defect. Start from a sound design."
        elif last.min_transmission < _JAMMED:
            stopped = "it has reached a dead centre. Try other start angles or ranges."
        elif last.link_ratio > model.ENDLESS:
            stopped = "a link is heading for zero or endless length. Try other start angles."
        note = f"{name} did not converge to equal ripple: {stopped}"
    kept = () if last.history else last.notes  # an unchanged design keeps its method's notes
    if isinstance(steps[0], Optimum) and last.linkage != steps[0].linkage:
        kept = (
            f"{name} lowers only the error on paper. It has not kept to the optimum's limits, nor "
            "to any Grashof class, size or tolerances that it was chosen for.",
        )
    result = replace(last, history=(), notes=(*kept, note))
    history = [replace(steps[0], history=()), *steps[1:]]
    if len(history) > 1:
        history[-1] = result
    return replace(result, history=tuple(history))
