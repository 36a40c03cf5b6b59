"""Steer a car, and change the angle of its steering arms."""

import numpy as np

from fourbar.display import controls, shapes
from fourbar.display.charts import error_curve
from fourbar.display.explorer import Explorer
from fourbar.display.figures.steering import Car
from fourbar.display.scene import Dots, Item, Line, Panel, Scene
from fourbar.display.tables import fixed


class SteeringExplorer(Explorer):
    """A steering linkage whose arm angle can be changed, and the car that it turns.

    The car is lesson 15's: a track of 1300 mm, arms of 180 mm, and a lock of 35°.

    Examples
    --------
    >>> from fourbar.display import SteeringExplorer
    >>> SteeringExplorer()
    <Widget: a steering linkage, its error, and the car turning>
    """

    lock = 35

    def __init__(self) -> None:
        self.arm_angle = controls.slider("arm angle ρ (°)", 0, 0, 30, 0.1)
        self.wheelbase = controls.slider("wheelbase (mm)", 2600, 2000, 3200, 50)
        self.inner = controls.slider("inner wheel p (°)", self.lock, 0, self.lock)
        super().__init__([self.arm_angle, self.wheelbase], play=self.inner)

    def draw(self) -> Scene:
        car = Car(wheelbase=self.wheelbase.value, arm_angle=self.arm_angle.value)
        inner = self.inner.value
        outer, ideal = car.outer(inner), car.ideal(inner)
        turns = np.linspace(0, self.lock, 141)
        error = car.error(turns)
        o, a, b, q = joints = car.joints(inner)
        graph = [*error_curve(turns, error), Dots([inner, outer - ideal], "error", 5)]
        whole: list[Item] = [
            *car.turning(inner, outer),
            Line([o, a], "crank", 2),
            Line([a, b], "coupler", 2),
            Line([b, q], "rocker", 2),
        ]
        close = [*car.front(inner, outer), *shapes.links(joints)]
        limits = shapes.steady_range(error, 0.5)
        panels = [
            Panel(close, (-350, 1650), (-380, 330), title="the front axle", equal=True),
            Panel(graph, (0, self.lock), limits, "inner wheel p (°)", "error of outer wheel (°)"),
            Panel(whole, (-7000, 1800), (-car.wheelbase - 300, 350), equal=True),
        ]
        caption = [
            f"At p = {inner:.0f}° the outer wheel turns {fixed(outer, 2)}°, and should turn "
            f"{fixed(ideal, 2)}°. The largest error up to full lock is {abs(error).max():.2f}°."
        ]
        about = "a steering linkage, its error, and the car turning"
        return Scene(panels, about, caption, height=250, columns=2)
