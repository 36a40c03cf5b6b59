"""Every method tried on one task, and ranked by its error once built."""

from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from fourbar._checks import Array
from fourbar.design import Design, task_of
from fourbar.errors import InputError
from fourbar.solutions import Solutions
from fourbar.synthesis.exchange import remez
from fourbar.synthesis.extreme_point import extreme_point_synthesis
from fourbar.synthesis.least_squares import least_squares_synthesis
from fourbar.synthesis.optimal import optimal_synthesis
from fourbar.synthesis.precision import precision_synthesis
from fourbar.task import Task
from fourbar.tolerance import Stack, built_error, mechanical_error

METHODS = (
    "once-built optimum",
    "constrained optimum",
    "Remez",
    "extreme points",
    "least squares",
    "five points",
    "four points",
    "three points",
)
_ROUNDING = 1e-3  # a design this far outside a limit still keeps it
#: Where a method's design stands: within the limits, or else the first thing that is wrong.
Fault = Literal["no solution", "defect", "μ too small", "ratio too large"]
Standing = Fault | Literal["within limits", "not a crank-rocker", "not a double-crank"]
WITHIN_LIMITS: Standing = "within limits"


class Entry(NamedTuple):
    """One method's design, if it has one, with the mechanical error over its grid."""

    method: str
    design: Design | None
    verdict: Standing
    band: Array | None = None
    #: The largest sum of structural and mechanical error, in degrees.
    total: float = np.inf
    #: Why there is no design, or what to know about it.
    remarks: tuple[str, ...] = ()


class Limits(NamedTuple):
    """What a design must keep to. Here and below, the fields are optimal_synthesis's arguments."""

    min_transmission: float
    max_link_ratio: float
    grashof: str | None


class Workshop(NamedTuple):
    """How large and how well the linkage is made."""

    size: float
    tolerance: float
    clearance: float
    stack: Stack


class Freedom(NamedTuple):
    """What the search may change in the task."""

    input_ranges: tuple[float, float] | None
    output_ranges: tuple[float, float] | None
    either_way: bool


@lru_cache(maxsize=16)
def contest(
    task: Task, limits: Limits, workshop: Workshop, freedom: Freedom
) -> tuple[Task, tuple[Entry, ...]]:
    """Return the task with its ranges chosen, and each method's best design for that task.

    The task must leave both start angles free, as five points need them.
    Designs within the limits come first, and in each group the least error once built.
    """
    best = optimal_synthesis(task, **limits._asdict(), **workshop._asdict(), **freedom._asdict())
    task = task_of(best[0]) if best else task
    found = {"once-built optimum": best[:1] or best} | _on_paper(task, limits)
    entries = [_best_entry(method, found[method], limits, workshop) for method in METHODS]
    return task, tuple(sorted(entries, key=_rank))


def _rank(entry: Entry) -> tuple[bool, bool, float]:
    # Rounded, so that the order of equal designs is that of METHODS on every machine.
    return entry.verdict != WITHIN_LIMITS, entry.design is None, float(f"{entry.total:.4g}")


@lru_cache(maxsize=8)
def _unconstrained(task: Task) -> dict[str, Solutions]:
    """Return the solutions of the methods that need neither limits nor start angles."""
    extreme = extreme_point_synthesis(task)
    improved = [remez(design) for design in extreme if not design.defects]
    return {
        "Remez": Solutions(improved, "It needs an extreme point design with no defect."),
        "extreme points": extreme,
        "least squares": least_squares_synthesis(task),
        "five points": precision_synthesis(task, 5),
    }


@lru_cache(maxsize=8)
def _on_paper(task: Task, limits: Limits) -> dict[str, Solutions]:
    """Return the solutions of the methods that know nothing of the workshop."""
    optimum = optimal_synthesis(task, **limits._asdict())
    found = {"constrained optimum": optimum[:1] or optimum} | _unconstrained(task)
    # Three and four points need start angles. Take round ones near the best design so far.
    guide = next((solutions[0] for solutions in found.values() if solutions), None)
    near = (guide.input_start, guide.output_start) if guide else (60, 40)
    theta, phi = (10 * round(angle / 10) for angle in near)
    found["four points"] = precision_synthesis(task, 4, output_start=phi)
    found["three points"] = precision_synthesis(task, 3, input_start=theta, output_start=phi)
    return found


def _best_entry(method: str, solutions: Solutions, limits: Limits, workshop: Workshop) -> Entry:
    if not solutions:
        return Entry(method, None, "no solution", remarks=(solutions.reason,))
    return min((_entry(method, design, limits, workshop) for design in solutions), key=_rank)


def _entry(method: str, design: Design, limits: Limits, workshop: Workshop) -> Entry:
    """Return a design at the workshop's size, with its verdict and its error once built."""
    size, tolerance, clearance, stack = workshop
    design = design.scaled(longest=size)
    chosen = [f"Its {name.replace('_', ' ')} was chosen, not solved for." for name in design.fixed]
    entry = Entry(method, design, _verdict(design, limits), remarks=tuple(chosen))
    if not design.can_travel:
        return entry
    try:
        estimate = mechanical_error(design, tolerance=tolerance, clearance=clearance)
    except InputError as error:  # a tolerance as large as this design's shortest link
        return entry._replace(remarks=(*chosen, str(error)))
    return entry._replace(
        band=np.nan_to_num(getattr(estimate, stack), nan=np.inf, posinf=np.inf),
        total=built_error(design, tolerance, clearance=clearance, stack=stack),
        remarks=(*chosen, *estimate.remarks),
    )


def _verdict(design: Design, limits: Limits) -> Standing:
    if design.defects:
        return "defect"
    if limits.grashof not in (None, design.linkage.grashof):
        return "not a crank-rocker" if limits.grashof == "crank-rocker" else "not a double-crank"
    travel = (0, 360) if limits.grashof else design.travel
    if design.linkage.min_transmission(*travel) < limits.min_transmission - _ROUNDING:
        return "μ too small"
    if design.link_ratio > limits.max_link_ratio + _ROUNDING:
        return "ratio too large"
    return WITHIN_LIMITS
