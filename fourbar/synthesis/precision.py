"""A linkage that is exact at chosen precision points."""

from typing import Any

import numpy as np

from fourbar.errors import InputError, number, numbers
from fourbar.solutions import Solutions
from fourbar.spacing import chebyshev_roots
from fourbar.synthesis.equation import fit
from fourbar.task import Task, checked


def precision_synthesis(
    task: Task,
    points: Any,
    *,
    input_start: float | None = None,
    output_start: float | None = None,
    start_offset: float | None = None,
) -> Solutions:
    """Return every linkage with no error at `points`: a list of x, or a count to space by
    Chebyshev's rule. `start_offset` fixes output_start − input_start."""
    checked(task)
    if np.isscalar(points):
        x = chebyshev_roots(task.x_range, points)  # type: ignore[arg-type]
    else:
        x = np.sort(task.inside(numbers(points, "points")))
    if len(set(x.tolist())) != 3 or len(x) != 3:
        raise InputError("Give three different precision points.")
    if [input_start, output_start, start_offset].count(None) != 1:
        raise InputError("Three points need two of input_start, output_start and start_offset.")
    if input_start is None:
        input_start = number(output_start, "output_start") - number(start_offset, "start_offset")
    theta = number(input_start, "input_start")
    if output_start is None:
        output_start = theta + number(start_offset, "start_offset")
    return fit(
        theta,
        number(output_start, "output_start"),
        task.input_turn(x),
        task.output_turn(x),
        "Change a start angle or a range by a few degrees.",
        task=task,
        points=tuple(x.tolist()),
        fixed=("input_start", "output_start"),
    )
