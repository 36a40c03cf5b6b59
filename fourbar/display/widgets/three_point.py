"""Type a function, and design a three-point linkage for it."""

from dataclasses import replace

from fourbar.display import controls
from fourbar.display.explorer import Explorer
from fourbar.display.figures.design import design_scene
from fourbar.display.scene import Scene
from fourbar.display.widgets._shared import typed_task
from fourbar.errors import InputError
from fourbar.synthesis.precision import precision_synthesis


class ThreePointDesigner(Explorer):
    """Design a three-point linkage from a typed function, two ranges and two start angles.

    Attributes
    ----------
    design : Design or None
        The design on show, or None if the settings give none.

    Examples
    --------
    >>> from fourbar.display import ThreePointDesigner
    >>> designer = ThreePointDesigner()
    >>> designer.output_start.value = 60
    >>> round(designer.design.max_error, 3)
    0.472
    """

    def __init__(self) -> None:
        self.formula = controls.text_box("y =", "log10(x)")
        self.x_from = controls.number_box("x from", 1, step=0.1)
        self.x_to = controls.number_box("to", 2, step=0.1)
        self.input_range = controls.slider("input range (°)", 60, -180, 180)
        self.output_range = controls.slider("output range (°)", 60, -180, 180)
        self.input_start = controls.slider("input start (°)", 90, 0, 360)
        self.output_start = controls.slider("output start (°)", 15, 0, 360)
        self.travel = controls.travel()
        super().__init__(
            [self.formula, self.x_from, self.x_to],
            [self.input_range, self.output_range],
            [self.input_start, self.output_start],
            play=self.travel,
        )

    def draw(self) -> Scene:
        self.design = None
        ranges = self.input_range.value, self.output_range.value
        task = typed_task(self.formula.value, (self.x_from.value, self.x_to.value), *ranges)
        theta, phi = self.input_start.value, self.output_start.value
        solutions = precision_synthesis(task, 3, input_start=theta, output_start=phi)
        if not solutions:
            raise InputError(" ".join(["No linkage.", solutions.reason, *task.hints]))
        self.design = solutions[0]
        scene = design_scene(solutions[0], self.travel.value / 100)
        return replace(scene, caption=[*task.hints, *scene.caption])
