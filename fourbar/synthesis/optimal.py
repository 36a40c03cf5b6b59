"""The linkage with the least largest error, on paper or once built, among all within limits."""

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import numbers, positive
from fourbar._hints import door
from fourbar.design import task_of
from fourbar.errors import InputError
from fourbar.solutions import Solutions, checked_limits
from fourbar.synthesis._optimise.search import search
from fourbar.synthesis._optimise.seeds import smoothest
from fourbar.synthesis._request import FULL_TURN, Request
from fourbar.synthesis.optimum import Optimum
from fourbar.synthesis.starts import Start, starts_for
from fourbar.task import Task, checked
from fourbar.tolerance import Stack, Tolerance, checked_stack, checked_tolerances

_LEAST_TRANSMISSION = 0.01  # degrees; a lower limit is raised to this, to keep off a dead centre
_LARGEST_RATIO = 1e4  # a higher limit is lowered to this, so that rounding cannot decide
_MOST = 6


@door
def optimal_synthesis(
    task: Task,
    *,
    min_transmission: float = 25,
    max_link_ratio: float = 12,
    input_start: Start = None,
    output_start: Start = None,
    ground: float | None = None,
    size: float | None = None,
    tolerance: Tolerance = 0,
    clearance: ArrayLike = 0,
    stack: Stack = "worst_case",
    grashof: str | None = None,
    input_ranges: tuple[float, float] | None = None,
    output_ranges: tuple[float, float] | None = None,
    either_way: bool = False,
) -> Solutions:
    """Return the linkage with the least largest error within the limits, then the runners-up.

    The search covers all lengths, both branches and any free start angle. It needs no guess, and
    gives the same answer every time. With a tolerance or a clearance, the error that it lowers is
    the error once built. With free ranges, it is the error as a share of the output range.

    Parameters
    ----------
    task : Task
        What to generate.
    min_transmission : float, default 25
        The least transmission angle allowed over the travel, from 0 to 90 degrees.
    max_link_ratio : float, default 12
        The most that the longest link may be over the shortest.
    input_start, output_start : float or "free", optional
        Degrees. The default is the task's, and free if it has none. A link whose start is fixed
        may come out negative, and is then mounted half a turn round.
    ground : float, optional
        The length of the ground: 1, unless `size` is given instead.
    size : float, optional
        The length of the longest link. A tolerance or a clearance needs it, in the same unit.
    tolerance : float, list or dict, default 0
        ± on each length, as for `mechanical_error`.
    clearance : float or list, default 0
        The radial play in each pin, as for `mechanical_error`.
    stack : {"worst_case", "rss"}, default "worst_case"
        How tolerances and play add up: all at their worst, or as a root sum square.
    grashof : {"crank-rocker", "double-crank"}, optional
        Asks for a crank that turns fully. `min_transmission` then holds over the whole turn.
    input_ranges, output_ranges : (float, float), optional
        The least and the most degrees that each range may be. Its direction stays the task's.
    either_way : bool, default False
        Whether to try the rocker turning the other way as well.

    Returns
    -------
    Solutions
        Up to six local minima, or none and a `reason`. Each is a `Design` that also has a
        `built_error` and the names of the limits that are `binding`. Its `task` has the ranges
        that were chosen.

    References
    ----------
    .. [1] N. R. Patel and V. B. Shah, "Synthesis of 4-Bar Function Generator with Minimum
           Structural Error by Using Computational Approach", 2015. It sets the two limits; its
           search is `sweep`, and not this one.
    .. [2] Lesson 12 of this course, which states the problem.

    Examples
    --------
    >>> import fourbar as fb
    >>> task = fb.Task("sqrt(x)", (1, 3), input_range=120, output_range=60)
    >>> best = fb.optimal_synthesis(task, size=150, tolerance=0.25)[0]
    >>> round(best.max_error, 2), round(best.built_error, 2), best.binding
    (0.14, 0.35, ())
    """
    starts = starts_for(checked(task), input_start, output_start)
    angle, ratio = checked_limits(min_transmission, max_link_ratio)
    links, pins = checked_tolerances(tolerance, clearance)
    if not isinstance(grashof, str | None) or grashof not in FULL_TURN:
        raise InputError(f'grashof must be "crank-rocker" or "double-crank", not {grashof!r:.60}.')
    if not isinstance(either_way, bool | np.bool_):
        raise InputError(f"either_way must be True or False, not {either_way!r:.60}.")
    loosest = float(max(*links, *pins))
    scale = _checked_scale(ground, size, loosest)
    if loosest:  # no link may be shorter than twice its tolerance
        ratio = min(ratio, scale["longest"] / (2 * loosest))
    angle, ratio = max(angle, _LEAST_TRANSMISSION), min(ratio, _LARGEST_RATIO)
    of_crank = _checked_bounds(input_ranges, "input_ranges", task.input_range)
    of_rocker = _checked_bounds(output_ranges, "output_ranges", task.output_range)
    ranges, tolerances, stack = (of_crank, of_rocker), np.append(links, pins), checked_stack(stack)
    request = Request(task, angle, ratio, starts, grashof, ranges, scale, tolerances, stack)

    designs = []
    for way in (1, -1) if either_way else (1,):
        problem = request.problem(way)
        # Whether any linkage keeps the limits does not depend on the function, so ask that first.
        reachable, safe = smoothest(problem)
        if reachable >= problem.transmission:
            designs += [request.design(row, way) for row in search(problem, safe, _MOST)]
    kept = sorted(filter(request.allows, designs), key=_share_of_error)[:_MOST]
    if not kept:
        return Solutions(reason=request.reason(float(np.degrees(reachable))))
    return Solutions(map(request.with_notes, kept), ranked=True)


def _checked_scale(ground: float | None, size: float | None, loosest: float) -> dict[str, float]:
    """Return the argument for `Design.scaled`. `loosest` is the largest tolerance or clearance."""
    if size is None:
        if loosest:
            raise InputError(
                "A tolerance or a clearance needs size, the length of the longest link in the "
                "same unit, since a larger linkage always does better. Try size=150."
            )
        return {"ground": 1 if ground is None else positive(ground, "ground")}
    if ground is not None:
        raise InputError("ground and size each set the scale, so give only one of them.")
    if 2 * loosest >= (longest := positive(size, "size")):
        raise InputError(
            f"A tolerance or a clearance of {loosest:g} is too large for a size of {longest:g}. "
            "Give them in the same unit."
        )
    return {"longest": longest}


def _checked_bounds(given: ArrayLike | None, name: str, of_task: float) -> tuple[float, float]:
    """Return the least and the most that the size of a range may be."""
    if given is None:
        return abs(of_task), abs(of_task)
    bounds = [] if np.isscalar(given) else numbers(given, name).tolist()
    if len(bounds) != 2 or not 1e-6 <= bounds[0] <= bounds[1] <= 360:
        raise InputError(
            f"{name} must be the least and the most degrees, above 0 and up to 360, such as "
            f"(60, 120), not {given!r:.60}. They bound the size of the range: the task gives its "
            "direction, and either_way=True also tries the rocker the other way."
        )
    return bounds[0], bounds[1]


def _share_of_error(design: Optimum) -> float:
    return design.built_error / abs(task_of(design).output_range)
