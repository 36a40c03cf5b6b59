"""Every method tried on one task, and judged by the same limits and tolerance."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from fourbar.design import Design
from fourbar.display.figures.project import Entry
from fourbar.errors import InputError
from fourbar.solutions import Solutions
from fourbar.synthesis.exchange import remez
from fourbar.synthesis.extreme_point import extreme_point_synthesis
from fourbar.synthesis.least_squares import least_squares_synthesis
from fourbar.synthesis.optimal import optimal_synthesis
from fourbar.synthesis.precision import precision_synthesis
from fourbar.task import Task
from fourbar.tolerance import mechanical_error

METHODS = (
    "three points",
    "four points",
    "five points",
    "least squares",
    "extreme points",
    "Remez",
    "constrained optimum",
)


def _verdict(design: Design, least_angle: float, most_ratio: float) -> str:
    if design.defects:
        return "defect"
    if design.min_transmission < least_angle - 1e-3:
        return "μ too small"
    return "ratio too large" if design.link_ratio > most_ratio + 1e-3 else "within limits"


@lru_cache(maxsize=8)
def _free(task: Task) -> dict[str, Solutions]:
    """Return the solutions of the methods that need neither limits nor start angles."""
    extreme = extreme_point_synthesis(task)
    improved = [remez(design) for design in extreme if not design.defects]
    return {
        "five points": precision_synthesis(task, 5),
        "least squares": least_squares_synthesis(task),
        "extreme points": extreme,
        "Remez": Solutions(improved, "It needs a sound extreme point design to start from."),
    }


@lru_cache(maxsize=8)
def _designs(task: Task, least_angle: float, most_ratio: float) -> tuple[Entry, ...]:
    best = optimal_synthesis(task, min_transmission=least_angle, max_link_ratio=most_ratio)
    found = _free(task) | {"constrained optimum": best}
    guide = next((each[0] for each in reversed(found.values()) if each), None)
    near = (guide.input_start, guide.output_start) if guide else (60, 40)
    theta, phi = (10 * round(angle / 10) for angle in near)
    found["three points"] = precision_synthesis(task, 3, input_start=theta, output_start=phi)
    found["four points"] = precision_synthesis(task, 4, output_start=phi)
    chosen = {
        "three points": (f"Its start angles were chosen, not solved for: {theta}° and {phi}°.",),
        "four points": (f"Its output start was chosen, not solved for: {phi}°.",),
    }
    judge = partial(_verdict, least_angle=least_angle, most_ratio=most_ratio)
    entries = []
    for method in METHODS:
        if solutions := found[method]:
            design = min(solutions, key=lambda design: judge(design) != "within limits")
            entries.append(Entry(method, design, judge(design), remarks=chosen.get(method, ())))
        else:
            entries.append(Entry(method, None, "no solution", remarks=(solutions.reason,)))
    return tuple(entries)


@lru_cache(maxsize=8)
def contest(
    task: Task, least_angle: float, most_ratio: float, longest: float, tolerance: float
) -> tuple[Entry, ...]:
    """Return each method's best design, scaled so that its longest link is `longest`."""
    entries = []
    for entry in _designs(task, least_angle, most_ratio):
        if entry.design is not None:
            linkage = entry.design.linkage
            lengths = linkage.lengths._asdict()
            sized = {name: a * longest / max(linkage.lengths) for name, a in lengths.items()}
            design = replace(entry.design, linkage=replace(linkage, **sized))
            entry = entry._replace(design=design)
            if design.can_travel:
                entry = _built(entry, design, task, tolerance)
        entries.append(entry)
    return tuple(entries)


def _built(entry: Entry, design: Design, task: Task, tolerance: float) -> Entry:
    x = task.grid()
    try:
        estimate = mechanical_error(design, design.input_start + task.input_turn(x), tolerance)
    except InputError as error:  # a tolerance as large as this design's shortest link
        return entry._replace(remarks=(*entry.remarks, str(error)))
    band = np.nan_to_num(estimate.worst_case, nan=np.inf, posinf=np.inf)
    total = float(np.max(abs(design.error(x)) + band))
    return entry._replace(band=band, total=total, remarks=(*entry.remarks, *estimate.remarks))
