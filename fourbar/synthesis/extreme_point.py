"""A linkage whose residual is +L and −L by turns, at the peaks of a Chebyshev polynomial."""

import numpy as np

from fourbar._checks import positive
from fourbar._hints import door
from fourbar.solutions import Solutions
from fourbar.spacing import chebyshev_extrema
from fourbar.synthesis.exact import position_rows, solutions
from fourbar.synthesis.starts import Start, starts_for
from fourbar.task import Task, checked

_ADVICE = "Change a start angle or a range by a few degrees, or try least_squares_synthesis."


@door
def extreme_point_synthesis(
    task: Task, *, input_start: Start = None, output_start: Start = None, ground: float = 1
) -> Solutions:
    """Return every linkage with residuals of one size and alternating sign at the design points.

    There are four design points with both start angles fixed, five with one, and six with
    neither. Equal residuals are not yet equal errors: `remez` goes on to those.

    Parameters
    ----------
    task : Task
        What to generate.
    input_start, output_start : float or "free", optional
        Start angles in degrees; by default the task's. One that is "free", or that the task
        does not have, is solved for.
    ground : float, default 1
        The ground's length, which sets the size.

    Returns
    -------
    Solutions
        Up to three designs: those with no defect first, by error.

    References
    ----------
    .. [1] E. Söylemez and G. Kiper, "Four-Bar Function Generation Using Excel Solver", undated,
           section 4.

    Examples
    --------
    >>> import fourbar as fb
    >>> task = fb.Task("log10(x)", (1, 2), 60, 60)
    >>> design = fb.extreme_point_synthesis(task, input_start=90, output_start=15)[0]
    >>> design.residual(design.points).round(5).tolist()
    [0.00055, -0.00055, 0.00055, -0.00055]
    """
    starts = starts_for(checked(task), input_start, output_start)
    # The level L is one more unknown, so it takes one more point than the linkage has parameters.
    x = chebyshev_extrema(task.x_range, starts.unknowns + 1)
    p, q = task.input_turn(x), task.output_turn(x)
    # K1 cos φj − K2 cos θj + K3 − cos(φj − θj) = (−1)^j·L
    rows, signs = position_rows(p, q), (-1.0) ** np.arange(len(x))
    details = {"ground": positive(ground, "ground"), "task": task, "points": x}
    return solutions(rows, starts, zip(p, q, strict=True), _ADVICE, signs, **details)
