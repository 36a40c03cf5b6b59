"""Four-bar function generation: design a linkage whose output angle follows y = f(x)."""

from fourbar.design import Design
from fourbar.errors import InputError, UnitsHint
from fourbar.linkage import Linkage
from fourbar.solutions import Solutions
from fourbar.spacing import chebyshev_extrema, chebyshev_roots
from fourbar.synthesis.exchange import remez
from fourbar.synthesis.extreme_point import extreme_point_synthesis
from fourbar.synthesis.least_squares import least_squares_synthesis
from fourbar.synthesis.optimal import optimal_synthesis
from fourbar.synthesis.position import position_synthesis
from fourbar.synthesis.precision import precision_synthesis
from fourbar.synthesis.respacing import respace
from fourbar.synthesis.velocity import velocity_synthesis
from fourbar.task import Task
from fourbar.tolerance import mechanical_error

__all__ = [
    "Design",
    "InputError",
    "Linkage",
    "Solutions",
    "Task",
    "UnitsHint",
    "chebyshev_extrema",
    "chebyshev_roots",
    "extreme_point_synthesis",
    "least_squares_synthesis",
    "mechanical_error",
    "optimal_synthesis",
    "position_synthesis",
    "precision_synthesis",
    "remez",
    "respace",
    "velocity_synthesis",
]
