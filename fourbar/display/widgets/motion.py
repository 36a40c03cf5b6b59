"""Play or scrub a design through its travel."""

from fourbar._checks import number
from fourbar.design import Design, checked
from fourbar.display import controls
from fourbar.display.explorer import Explorer
from fourbar.display.figures.design import design_scene
from fourbar.display.scene import Scene
from fourbar.display.widgets._shared import logarithm_task
from fourbar.synthesis.precision import precision_synthesis


def logarithm_design() -> Design:
    """Return the course's first linkage: log10(x) from 1 to 2, through three points."""
    return precision_synthesis(logarithm_task(), 3, input_start=90, output_start=15)[0]


class Motion(Explorer):
    """Move a design through its travel, beside the graph of its error.

    Parameters
    ----------
    design : Design, optional
        By default, the linkage of lesson 0 for log10(x).
    travel : float, default 0
        Where to open, in percent of the travel.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import Motion
    >>> design = fb.position_synthesis([45, 71, 97], [0, 29.4, 51.4])[0]
    >>> Motion(design, travel=50)
    <Widget: a linkage, beside a graph of how well it does its job>
    """

    def __init__(self, design: Design | None = None, travel: float = 0) -> None:
        self.design = logarithm_design() if design is None else checked(design)
        self.travel = controls.travel()
        self.travel.value = number(travel, "travel")  # or the nearer end of the slider
        super().__init__(play=self.travel)

    def draw(self) -> Scene:
        return design_scene(self.design, self.travel.value / 100)
