"""The exact solver's rows for precision points that are apart, close together, or merged.

Close points give rows that are nearly the same, and rounding would hide what sets them apart.
Their divided differences say the same thing without that loss, and become the differentiated
equations as the points merge.
"""

import math
from collections.abc import Sequence

import numpy as np

from fourbar._checks import Array
from fourbar.errors import InputError
from fourbar.synthesis._derivatives import divided_differences, position_matrix
from fourbar.synthesis.exact import ROUNDING, position_rows, wave_rows
from fourbar.task import Task

_CLOSE = 0.02  # of the interval


def groups(task: Task, points: Sequence[float], within: float = _CLOSE) -> list[list[float]]:
    """Split rising points wherever a gap is more than `within` of the interval."""
    gap = within * (task.x_range[1] - task.x_range[0])
    found = [[points[0]]]
    for x in points[1:]:
        if x - found[-1][-1] > gap:
            found.append([])
        found[-1].append(x)
    return found


def rows_at(task: Task, points: Sequence[float], within: float = _CLOSE) -> tuple[Array, Array]:
    """Return a row for each of the rising points, and the relative error of each row."""
    parts = []
    for group in groups(task, points, within):
        try:
            parts.append(_group_rows(task, group))
        except InputError:
            if group[0] == group[-1]:
                raise
            parts.append(rows_at(task, group, 0))  # f is rough here, so take the points singly
    return np.vstack([rows for rows, _ in parts]), np.concatenate([error for _, error in parts])


def value_error(task: Task) -> float:
    """Return the relative error of a position's row: y loses digits if it is far from zero."""
    low, high = task.y_range
    lost = max(abs(low), abs(high)) * math.radians(abs(task.output_scale))
    return ROUNDING * max(1, lost / 4)


def _group_rows(task: Task, points: list[float]) -> tuple[Array, Array]:
    p, q = float(task.input_turn(points[0])), float(task.output_turn(points[0]))
    if len(points) == 1:
        return position_rows([p], [q]), np.array([value_error(task)])
    differences, doubts = divided_differences(task, points)
    at = (np.array(points) - points[0]) / (task.x_range[1] - task.x_range[0])
    # In Newton's form, the error of difference n is multiplied by up to the group's width to the n.
    if (doubts * at[-1] ** np.arange(1, len(at)) > 1e-12).any():
        raise InputError("A smooth curve would miss these points.")
    # Opitz's formula: the first row of g(matrix) holds the divided differences of g at the points.
    # So each sum, product or exponential of matrices carries all the differences along with it.
    matrix, unit = position_matrix(at), np.eye(len(at))
    rise, product = np.zeros_like(unit), unit
    for node, difference in zip(at, differences, strict=False):  # Newton's form of f − f(x1)
        product = product @ (matrix - node * unit)
        rise += difference * product
    crank, rocker = math.radians(task.input_range), math.radians(task.output_range)
    rows = moving_rows(p, q, crank * matrix, rocker * rise)
    # A row rests on all the differences up to its own, so it is as doubtful as the worst of them.
    spoilt = np.maximum.accumulate(abs(rocker) * doubts / np.linalg.norm(rows[1:], axis=1))
    return rows, value_error(task) + np.append(0, spoilt + ROUNDING)


def moving_rows(p: float, q: float, crank: Array, rocker: Array) -> Array:
    """Return the row for turns p and q, in degrees, and then the rows of its differences.

    `crank` and `rocker` are the further turns in radians, as functions of `position_matrix`.
    """
    turns = 1j * np.array([rocker, crank, rocker - crank])
    unit = np.eye(len(crank))[0]  # the differences of a constant; only first rows are needed
    waves = term = np.exp(1j * np.radians([q, p, q - p]))[:, None, None] * unit
    with np.errstate(all="ignore"):
        for n in range(1, 80):  # the series of the exponential; it ends at once for equal points
            term = term @ turns / n
            waves = waves + term
            if abs(term).max() < 1e-25:
                break
    if not abs(waves).max() < 1e100:
        raise InputError("The function is too steep at a repeated point. Move the point.")
    return wave_rows(waves[0, 0], waves[1, 0], waves[2, 0], unit)
