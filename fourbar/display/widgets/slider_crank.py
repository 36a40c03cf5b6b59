"""Turn the crank of an offset slider-crank, and resize it."""

import numpy as np

from fourbar._slider_crank import pressure_angle, slider_pin, strokes
from fourbar.display import controls, shapes
from fourbar.display.charts import curve
from fourbar.display.explorer import Explorer
from fourbar.display.figures.slider_crank import O, guide, parts
from fourbar.display.scene import Dots, Handle, Item, Line, Panel, Scene


class SliderCrankExplorer(Explorer):
    """An offset slider-crank to turn and resize, with its lengths in millimetres.

    Examples
    --------
    >>> from fourbar.display import SliderCrankExplorer
    >>> SliderCrankExplorer()
    <Widget: an offset slider-crank, and its slider's position on both branches>
    """

    def __init__(self) -> None:
        self.crank = controls.slider("crank a₂", 50, 20, 70)
        self.rod = controls.slider("rod a₃", 125, 40, 140)
        self.offset = controls.slider("offset e", 0, -100, 100)
        self.branch = controls.choice("branch", [("+1", 1), ("−1", -1)], share=1 / 5)
        self.theta = controls.slider("θ (°)", 60, 0, 360, 2)
        rows = [self.crank, self.rod], [self.offset, self.branch]
        super().__init__(*rows, play=self.theta)

    def drag(self, name: str, x: float, y: float) -> None:
        if name == "crank pin":
            self.theta.snap(shapes.direction(O, (x, y)) % 360)
        else:
            self.offset.snap(y)

    def draw(self) -> Scene:
        sizes = crank, rod, offset = self.crank.value, self.rod.value, self.offset.value
        theta, branch = self.theta.value, self.branch.value
        a, b = shapes.polar(O, crank, theta), slider_pin(*sizes, theta, branch)
        turn = np.linspace(0, 360, 361)
        here, other = (slider_pin(*sizes, turn, way * branch)[:, 0] for way in (1, -1))
        left, right = sorted((-85 * branch, 230 * branch))
        machine: list[Item] = [
            guide(left, right, offset),
            Line(shapes.arc(O, crank), "grid", 1.5),
            Line(shapes.polar(O, crank, np.where(np.isnan(here), np.nan, turn)), "crank", 1),
            *parts(a, b),
            Handle("crank pin", a),
            Handle("slider's line", (215 * branch, offset)),
        ]
        if np.isnan(b[0]):
            machine.append(Line(shapes.arc(a, rod), "coupler", dashed=True))
            now = f"At θ = {theta:.0f}° the rod cannot reach the slider's line."
        else:
            pressure = pressure_angle(sizes, theta)
            now = f"At θ = {theta:.0f}°, s = {b[0]:z.1f} mm; the pressure angle is {pressure:.1f}°."
        graph: list[Item] = [
            Line(curve(turn, here), "rocker", 2, name="this branch"),
            Line(curve(turn, other), "ground", dashed=True, name="the other"),
            Line(curve(theta, [-220, 220]), "crank", 1),
            Dots([theta, b[0]], "rocker", 5),
        ]
        panels = [
            Panel(machine, (left, right), (-115, 115), equal=True, weight=4),
            Panel(graph, (0, 360), (-220, 220), "θ (°)", "slider position s (mm)", weight=3),
        ]
        about = "an offset slider-crank, and its slider's position on both branches"
        return Scene(panels, about, [now.replace("-", "−"), _whole_turn(*sizes)])


def _whole_turn(crank: float, rod: float, offset: float) -> str:
    if rod < crank + abs(offset):
        return "The crank cannot turn fully: the rod is shorter than a₂ + |e|."
    if rod == crank + abs(offset):
        return (
            "The rod equals a₂ + |e|. Once a turn or more, it stands at 90° to the slider's line."
        )
    stroke, time_ratio = strokes((crank, rod, offset))
    worst = pressure_angle((crank, rod, offset), [90, 270]).max()
    return (
        f"The crank turns fully. Stroke {stroke:.1f} mm; time ratio "
        f"{time_ratio:.3f}; largest pressure angle {worst:.1f}°."
    )
