"""Four-bar function generation: design a linkage whose output angle follows y = f(x).

State the problem as a `Task`, and hand it to a method of synthesis. That returns `Solutions`,
a list with the best `Design` first. Pictures and widgets are in `fourbar.display`.

Angles are in degrees, counter-clockwise from the line that runs from the crank's pivot to the
rocker's. Lengths are in any one unit. Only inside f, and in angular rates, are there radians.

Examples
--------
>>> import fourbar as fb
>>> task = fb.Task.from_angles("log10(x)", (1, 10), (45, 105), (135, 225))
>>> design = fb.precision_synthesis(task, 3)[0].scaled(shortest=5)
>>> [round(length, 2) for length in design.signed_lengths]
[10.01, 5.0, 22.05, -14.33]
"""

from fourbar import _lazy
from fourbar.design import Design
from fourbar.errors import InputError, UnitsHint
from fourbar.linkage import Linkage, rocker_angle, wrap
from fourbar.solutions import Solutions
from fourbar.spacing import chebyshev_extrema, chebyshev_roots
from fourbar.synthesis.crank_rocker import crank_rocker_synthesis
from fourbar.synthesis.exchange import remez
from fourbar.synthesis.extreme_point import extreme_point_synthesis
from fourbar.synthesis.families import squaring_linkage, tangent_linkages
from fourbar.synthesis.inversion import four_positions, three_positions, two_positions
from fourbar.synthesis.least_squares import least_squares_synthesis
from fourbar.synthesis.optimal import optimal_synthesis
from fourbar.synthesis.overlay import Overlay, best_fit
from fourbar.synthesis.position import position_synthesis, turn_synthesis
from fourbar.synthesis.precision import precision_synthesis
from fourbar.synthesis.respacing import respace
from fourbar.synthesis.sweep import sweep
from fourbar.synthesis.velocity import velocity_synthesis
from fourbar.task import Task
from fourbar.tolerance import built_error, mechanical_error, monte_carlo, structural_error

__version__ = "0.2.0"

__all__ = [
    "Design",
    "InputError",
    "Linkage",
    "Overlay",
    "Solutions",
    "Task",
    "UnitsHint",
    "best_fit",
    "built_error",
    "chebyshev_extrema",
    "chebyshev_roots",
    "crank_rocker_synthesis",
    "extreme_point_synthesis",
    "four_positions",
    "least_squares_synthesis",
    "mechanical_error",
    "monte_carlo",
    "optimal_synthesis",
    "position_synthesis",
    "precision_synthesis",
    "remez",
    "respace",
    "rocker_angle",
    "squaring_linkage",
    "structural_error",
    "sweep",
    "tangent_linkages",
    "three_positions",
    "turn_synthesis",
    "two_positions",
    "velocity_synthesis",
    "wrap",
]

# The writers need plotting and spreadsheet libraries, which are slow to load.
_MODULES = {
    ".files.dxf": "save_dxf",
    ".files.template": "save_template",
    ".files.workbook": "save_workbook",
}
__getattr__, __dir__, _names = _lazy.attach(__name__, _MODULES)
__all__ += _names
