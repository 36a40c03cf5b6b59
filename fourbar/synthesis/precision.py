"""Every linkage that is exact at three, four or five precision points, apart or merged."""

import math
from functools import lru_cache, partial

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import numbers, positive, whole
from fourbar._hints import door
from fourbar.design import Design
from fourbar.errors import InputError
from fourbar.solutions import Solutions
from fourbar.spacing import chebyshev_roots
from fourbar.synthesis import exact
from fourbar.synthesis._conditions import groups, rows_at, value_error
from fourbar.synthesis.equation import fit, on_slope
from fourbar.synthesis.starts import Start, Starts, starts_for
from fourbar.task import Task, checked

_ADVICE = {
    3: "Change a start angle or a range by a few degrees.",
    4: "Fix the angle at another value, or change a range or the points.",
    5: "Change a range by a few degrees, move the points, or fix an angle and use four points.",
}
_IN_LINE = (
    "At x = {:g} all four links would lie in one line. That is a dead centre, where the "
    "differentiated equation holds whatever the slope, so it cannot set a derivative."
)
# Chebyshev's points as parts of the interval. To work them out takes a good share of a solve.
_chebyshev_parts = lru_cache(maxsize=3)(partial(chebyshev_roots, (0, 1)))


@door
def precision_synthesis(
    task: Task,
    points: ArrayLike,
    *,
    input_start: Start = None,
    output_start: Start = None,
    start_offset: float | None = None,
    ground: float = 1,
) -> Solutions:
    """Return every linkage that has no error at three, four or five precision points.

    Three points need two of the three angle arguments fixed, four need one, and five none.

    Parameters
    ----------
    task : Task
        What to generate.
    points : int or array_like
        A count, to be spaced by Chebyshev's rule, or a list of x. A repeated x asks for one more
        derivative there: [2, 2, 8] matches the value and slope at 2, and the value at 8.
    input_start, output_start : float or "free", optional
        Start angles in degrees; by default the task's. One that is "free", or that the task
        does not have, is solved for.
    start_offset : float, optional
        A fixed value of output_start − input_start, in degrees.
    ground : float, default 1
        The ground's length, which sets the size.

    Returns
    -------
    Solutions
        Up to one, two or three designs: those with no defect first, by error.

    References
    ----------
    .. [1] F. Freudenstein, "Approximate Synthesis of Four-Bar Linkages", Transactions of the ASME
           77, 1955, Tables 1 to 5.
    .. [2] E. Söylemez and G. Kiper, "Four-Bar Function Generation Using Excel Solver", undated,
           section 2, for mixed orders.

    Examples
    --------
    >>> import fourbar as fb
    >>> task = fb.Task.from_angles("4cos(x)", (0, 2), (225, 330), (60, 90))
    >>> [round(length, 4) for length in fb.precision_synthesis(task, 3)[0].signed_lengths]
    [1.0, -0.7295, 7.1441, 7.3281]
    >>> fb.precision_synthesis(task, 4, output_start="free")[0].fixed
    ('input_start',)
    """
    given = starts_for(checked(task), input_start, output_start, start_offset)
    starts = given.completed()
    if np.isscalar(points):
        low, high = task.x_range
        part = _chebyshev_parts(whole(points, "The number of points"))
        x = low * (1 - part) + high * part
    else:
        x = np.sort(task.inside(numbers(points, "points")))
    if len(x) != starts.unknowns:
        raise InputError(_mismatch(len(x), given, task))
    at, advice = x.tolist(), _ADVICE[len(x)]
    p, q = task.input_turn(x), task.output_turn(x)
    details = dict(task=task, points=at, fixed=given.fixed, ground=positive(ground, "ground"))
    theta, phi, _ = starts
    if len(groups(task, at)) < len(at):  # some points are close together, or the same
        rows, accuracy = rows_at(task, at)
    elif theta is not None and phi is not None and value_error(task) == exact.ROUNDING:
        return fit(theta, phi, p, q, advice, **details)  # plain and linear, so the quick way
    else:
        rows, accuracy = exact.position_rows(p, q), np.full(len(at), value_error(task))
    positions = zip(p.tolist(), q.tolist(), strict=True)
    found = exact.solutions(rows, starts, positions, advice, accuracy=accuracy, **details)
    return found if len(set(at)) == len(at) else _without_false_slopes(found, task, at, starts)


def _mismatch(count: int, given: Starts, task: Task) -> str:
    """Say what to fix or free, so that there are as many unknowns as conditions."""
    names = "input_start, output_start and start_offset"
    fixed = " and ".join(given.fixed)
    state = f"with {fixed} fixed" if fixed else "with both start angles free"
    if count < 3:
        cure = "Even with both start angles fixed it takes three."
    elif count > 5:
        cure = "No four-bar can be exact at more than five; least_squares_synthesis takes more."
    elif count > given.unknowns and (task.input_start, task.output_start) != (None, None):
        which, joint = ("both start angles", "and") if count == 5 else ("a start angle", "or")
        cure = f'To keep {count}, free {which}: add input_start="free" {joint} output_start="free".'
    elif count == 5:
        cure = f"To keep five, free both start angles: leave out {fixed}."
    elif count == 4 and given.fixed:
        cure = f"To keep four, free a start angle: give only one of {names}."
    else:
        cure = f"To keep {count}, fix {'one' if count == 4 else 'two'} of {names}."
    return (
        f"You gave {count} condition{'s' * (count != 1)} (each x counts once for each time it is "
        f"listed), but {state} there are {given.unknowns} unknowns. "
        f"Give {given.unknowns} points. {cure}"
    )


def _in_line(task: Task, points: list[float], theta: float, phi: float) -> list[float]:
    """Return the repeated points at which these start angles put all four links in one line."""
    return [
        x
        for x in sorted({x for x in points if points.count(x) > 1})
        if abs(math.sin(math.radians(theta + task.input_turn(x)))) < 1e-7
        and abs(math.sin(math.radians(phi + task.output_turn(x)))) < 1e-7
    ]


def _without_false_slopes(
    found: Solutions, task: Task, points: list[float], starts: Starts
) -> Solutions:
    """Drop the roots that meet a differentiated equation only by having a change point there.

    Where two branches cross, the equation is the product of both, and gains a zero for nothing.
    The motion has the derivatives asked for only if the next equation holds as well.
    """
    reason, kept = found.reason, []
    if starts.input_start is not None and starts.output_start is not None:
        for x in _in_line(task, points, starts.input_start, starts.output_start):
            return Solutions(reason=f"{_IN_LINE.format(x)} {_ADVICE[3]}")
    for design in found:
        folds = _in_line(task, points, design.input_start, design.output_start)
        false = [x for x in folds if not _next_holds(design, task, x)]
        if false:
            reason = f"{_IN_LINE.format(false[0])} {_ADVICE[len(points)]}"
        else:
            kept.append(on_slope(design, folds[0]) if folds else design)
    return Solutions(kept, reason, endless=found.endless)


def _next_holds(design: Design, task: Task, x: float) -> bool:
    """Return whether the equation holds when differentiated once more at x, as far as is known."""
    try:
        rows, accuracy = rows_at(task, [x] * (design.points.count(x) + 1))
    except InputError:
        return True  # nothing to tell by; its change point is a defect in any case
    z = exact.unknowns_of(design.linkage.coefficients, design.input_start, design.output_start)
    # The last row is the further derivative, and row·z is its residual.
    allowed = (1e-7 + 10 * accuracy[-1]) * np.linalg.norm(rows[-1]) * np.linalg.norm(z)
    return bool(abs(rows[-1] @ z) <= allowed)
