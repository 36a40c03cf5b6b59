"""Four-bar function generation: design a linkage whose output angle follows y = f(x)."""

from fourbar.design import Design
from fourbar.errors import InputError, UnitsHint
from fourbar.linkage import Linkage
from fourbar.solutions import Solutions
from fourbar.spacing import chebyshev_extrema, chebyshev_roots
from fourbar.synthesis.position import position_synthesis
from fourbar.synthesis.precision import precision_synthesis
from fourbar.task import Task

__all__ = [
    "Design",
    "InputError",
    "Linkage",
    "Solutions",
    "Task",
    "UnitsHint",
    "chebyshev_extrema",
    "chebyshev_roots",
    "position_synthesis",
    "precision_synthesis",
]
