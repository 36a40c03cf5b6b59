"""Patel and Shah's sweep: the three-point linkage for every pair of start angles on a grid.

All the cells are solved at once. Each is judged by its true structural error, and by its
transmission angle over the whole travel.
"""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array, numbers, positive
from fourbar._hints import door
from fourbar.design import Design
from fourbar.errors import InputError
from fourbar.solutions import Solutions, checked_limits
from fourbar.spacing import chebyshev_roots
from fourbar.synthesis._optimise import model
from fourbar.synthesis._optimise.problem import Problem, cos_transmission, from_trials
from fourbar.synthesis.equation import system
from fourbar.synthesis.precision import precision_synthesis
from fourbar.task import Task, checked

_HALF_TURN = range(0, 180, 2)
_SAMPLES = 101
_BATCH = 1000  # cells worked on together; this bounds the memory
_MOST_CELLS = 2_000_000


@door
@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """The maps that `sweep` makes. Each has a row for each input start, and a column for each
    output start. A cell whose equations give no linkage holds NaN."""

    task: Task
    input_starts: Array
    output_starts: Array
    #: The least transmission angle and the largest link ratio that are allowed.
    limits: tuple[float, float]
    #: The largest structural error at 101 values of x; inf for a linkage with a defect.
    max_error: Array
    min_transmission: Array
    link_ratio: Array
    ground: float = 1
    #: A sentence for each start angle of the task's that was swept all the same.
    remarks: tuple[str, ...] = ()

    @cached_property
    def feasible(self) -> np.ndarray:
        """Whether each cell's linkage has no defect and keeps both limits."""
        angle, ratio = self.limits
        kept = (self.min_transmission >= angle) & (self.link_ratio <= ratio)
        return kept & np.isfinite(self.max_error)

    @door
    def at(self, input_start: float, output_start: float) -> Solutions:
        """Return the three-point design for one pair of start angles."""
        return precision_synthesis(
            self.task, 3, input_start=input_start, output_start=output_start, ground=self.ground
        )

    def faults(self, design: Design) -> list[str]:
        """Return each reason why a cell's design is not feasible, in words."""
        angle, ratio = self.limits
        low = design.min_transmission < angle and not design.defects
        faults = {
            "it has a defect": design.defects,
            "its transmission angle is too low": low,
            "its link ratio is too high": design.link_ratio > ratio,
        }
        return [text for text, applies in faults.items() if applies]

    @cached_property
    def best_starts(self) -> tuple[float, float]:
        """The input and output start of the feasible cell with the least error."""
        if not self.feasible.any():
            raise InputError(
                "No cell of this sweep keeps both limits. Ease them, try other start angles, or "
                "use optimal_synthesis, which is not tied to three precision points."
            )
        errors = np.where(self.feasible, self.max_error, np.inf)
        row, column = np.unravel_index(errors.argmin(), errors.shape)
        return float(self.input_starts[row]), float(self.output_starts[column])

    @property
    def best(self) -> Design:
        """The design in that cell."""
        return self.at(*self.best_starts)[0]

    def __repr__(self) -> str:
        cells, kept = self.feasible.size, self.feasible.sum()
        text = f"Sweep of {cells} pair{'s' * (cells > 1)} of start angles, {kept} feasible"
        if kept:
            theta, phi = self.best_starts
            text += f"; the least error is {self.best.max_error:.3f}°, at {theta:g}° and {phi:g}°"
        return " ".join([f"{text}.", *self.remarks])


@partial(door, after=lambda cells: cells.remarks)
def sweep(
    task: Task,
    input_starts: ArrayLike | None = None,
    output_starts: ArrayLike | None = None,
    *,
    min_transmission: float = 25,
    max_link_ratio: float = 12,
    ground: float = 1,
) -> Sweep:
    """Return maps of the linkages through three Chebyshev points, over a grid of start angles.

    Parameters
    ----------
    task : Task
        What to generate.
    input_starts, output_starts : list of float, optional
        Degrees. The default is range(0, 180, 2): half a turn is enough, as 180° more only changes
        the sign of a length. It is swept even if the task states a start angle, with a hint.
    min_transmission : float, default 25
        The least transmission angle of a feasible cell, in degrees.
    max_link_ratio : float, default 12
        The largest link ratio of a feasible cell.
    ground : float, default 1
        The length of the ground in the designs that it gives.

    Returns
    -------
    Sweep
        The maps `max_error`, `min_transmission`, `link_ratio` and `feasible`, indexed [input start,
        output start]; the `best` design and its `best_starts`; and the design `at` any cell.

    References
    ----------
    .. [1] N. R. Patel and V. B. Shah, "Synthesis of 4-Bar Function Generator with Minimum
           Structural Error by Using Computational Approach", 2015.

    Examples
    --------
    >>> import fourbar as fb
    >>> task = fb.Task("sqrt(x)", (1, 3), input_range=120, output_range=60)
    >>> fb.sweep(task, range(0, 121, 2), range(0, 61, 2))
    Sweep of 1891 pairs of start angles, 565 feasible; the least error is 0.336°, at 120° and 60°.
    """
    checked(task)
    limits = checked_limits(min_transmission, max_link_ratio)
    given = {"input_start": input_starts, "output_start": output_starts}
    rows, columns = (numbers(_HALF_TURN if given[n] is None else given[n], f"{n}s") for n in given)
    remarks = tuple(
        f"The task states {name} = {stated:g}°, but a sweep tries every start angle. "
        f"To keep to the task's, pass {name}s=[{stated:g}]."
        for name in given
        if given[name] is None and (stated := getattr(task, name)) is not None
    )
    if not 0 < len(rows) * len(columns) <= _MOST_CELLS:
        raise InputError(
            f"A sweep needs from 1 to {_MOST_CELLS:,} pairs of start angles, not {len(rows)} × "
            f"{len(columns)}. Try range(0, 180, 2) for each."
        )
    ground = positive(ground, "ground")
    starts = np.reshape(np.meshgrid(rows % 360, columns % 360, indexing="ij"), (2, -1)).T
    with np.errstate(all="ignore"):  # a cell with no linkage is NaN from there on
        batches = [_judge(task, starts[n : n + _BATCH]) for n in range(0, len(starts), _BATCH)]
    error, angle, ratio = np.hstack(batches).reshape(3, len(rows), -1)
    return Sweep(task, rows, columns, limits, error, angle, ratio, ground, remarks)


def _judge(task: Task, starts: Array) -> Array:
    """Return the error, transmission angle and link ratio for each row of two start angles."""
    p, q = model.turns(task, chebyshev_roots(task.x_range, 3))
    # Three points are three linear equations in K, for every cell at once.
    matrix, right = system(starts[:, :1] + np.degrees(p), starts[:, 1:] + np.degrees(q))
    matrix[abs(np.linalg.det(matrix)) < 1e-14] = np.diag([np.inf] * 3)  # so that every K is zero
    k = np.linalg.solve(matrix, right[..., None])[..., 0]
    trials = np.column_stack([k, np.radians(starts), np.zeros(len(k))])
    sides = model.sides(trials, p, q)
    trials[:, model.SIDE] = sides[:, 0]
    rows = from_trials(trials)
    rows[~(abs(rows[:, :3]) < np.log(1e7)).all(axis=1)] = np.nan  # a link of zero or endless length

    problem = Problem(*model.turns(task, task.grid(_SAMPLES)), transmission=0, log_ratio=np.inf)
    error = np.degrees(abs(problem.errors(rows)).max(axis=1))
    # μ is worst where |cos μ| is largest; beyond 1, the links cannot be joined.
    cosines = cos_transmission(rows, np.cos(problem.critical_inputs(rows)))
    transmission = np.degrees(np.arccos(np.minimum(abs(cosines).max(axis=1), 1)))
    # A defect: the three points are not all on one side, or the travel meets a dead centre.
    error[((abs(sides.sum(axis=1)) < 3) | (transmission < 1e-4)) & ~np.isnan(error)] = np.inf
    # The rows hold logarithms of lengths, and the ground's is 0.
    spread = rows[:, :3].max(axis=1, initial=0) - rows[:, :3].min(axis=1, initial=0)
    return np.array([error, transmission, np.exp(spread)])
