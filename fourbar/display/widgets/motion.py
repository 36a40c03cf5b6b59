"""Play or scrub a design through its travel."""

from fourbar.design import Design
from fourbar.display import controls
from fourbar.display.design_view import design_scene
from fourbar.display.explorer import Explorer
from fourbar.display.scene import Scene
from fourbar.errors import InputError
from fourbar.synthesis.precision import precision_synthesis
from fourbar.task import Task


def logarithm_design() -> Design:
    """Return the course's first linkage: log10(x) from 1 to 2, through three points."""
    task = Task("log10(x)", (1, 2), input_range=60, output_range=60)
    return precision_synthesis(task, 3, input_start=90, output_start=15)[0]


class Motion(Explorer):
    """How does this design move, and what is its error as it goes? `travel` is in percent."""

    def __init__(self, design: Design | None = None, travel: float = 0) -> None:
        if not isinstance(design, Design | None):
            raise InputError("Motion shows one design. Pick one from the list, as in solutions[0].")
        self.design = design or logarithm_design()
        self.travel = controls.travel()
        self.travel.value = travel
        super().__init__([controls.player(self.travel)])

    def draw(self) -> Scene:
        return design_scene(self.design, self.travel.value / 100)
