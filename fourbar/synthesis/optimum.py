"""What `optimal_synthesis` returns: a design that knows its tolerances and its limits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fourbar.design import Design
from fourbar.tolerance import Stack, built_error, checked_stack, checked_tolerances

Four = tuple[float, float, float, float]


@dataclass(frozen=True, repr=False)
class Optimum(Design):
    """A design, with the tolerances that it was chosen for and the limits that hold it back.

    Tolerances and clearances are lengths that the workshop sets, so `scaled` leaves them as they
    are, and `size` and `built_error` change.
    """

    #: ± on ground, crank, coupler and rocker.
    tolerance: Four = (0, 0, 0, 0)
    #: The radial play in the pins O, A, B and Q.
    clearance: Four = (0, 0, 0, 0)
    #: How they add up.
    stack: Stack = "worst_case"
    #: The names of the arguments whose limits it is up against.
    binding: tuple[str, ...] = ()
    #: Whether its size was asked for, so that the exports keep it.
    sized: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        checked_stack(self.stack)
        links, pins = checked_tolerances(self.tolerance, self.clearance)
        vars(self).update(tolerance=tuple(links.tolist()), clearance=tuple(pins.tolist()))

    @property
    def size(self) -> float:
        """The length of the longest link: the size at which `built_error` holds."""
        return max(self.linkage.lengths)

    @property
    def has_tolerances(self) -> bool:
        """Whether it has any tolerance or clearance."""
        return any(self.tolerance + self.clearance)

    @cached_property
    def built_error(self) -> float:
        """The largest error once built, in degrees. `max_error` is the largest on paper."""
        if not self.has_tolerances:
            return self.max_error
        if (np.maximum(self.tolerance, max(self.clearance)) >= self.linkage.lengths).any():
            return np.inf  # a link has been scaled down to nothing
        return built_error(self, self.tolerance, clearance=self.clearance, stack=self.stack)

    @property
    def remarks(self) -> tuple[str, ...]:
        """What a designer should know about it that is not a defect."""
        if not self.has_tolerances:
            return super().remarks
        parts = [f"±{_listed(self.tolerance)} on the lengths"] if any(self.tolerance) else []
        parts += [f"{_listed(self.clearance)} of play in the pins"] if any(self.clearance) else []
        how = "root sum square" if self.stack == "rss" else "worst case"
        errors = (
            f"The error is {self.max_error:.3g}° on paper and {self.built_error:.3g}° once built "
            f"({how}, with {' and '.join(parts)})."
        )
        return (errors, *super().remarks)


def _listed(values: Four) -> str:
    return f"{values[0]:g}" if len(set(values)) == 1 else "/".join(f"{each:g}" for each in values)
