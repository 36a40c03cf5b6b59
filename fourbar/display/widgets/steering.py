"""Steer a car, and change the angle of its steering arms."""

import numpy as np

from fourbar._checks import number
from fourbar.display import controls, shapes
from fourbar.display.charts import error_curve
from fourbar.display.explorer import Explorer
from fourbar.display.figures.steering import Car
from fourbar.display.scene import Dots, Item, Line, Panel, Scene
from fourbar.display.tables import fixed
from fourbar.errors import InputError

_TRACKS = 800, 1800


class _FullSize(Car):
    """A car whose wheels keep their size when its track changes."""

    tyre = 130


class SteeringExplorer(Explorer):
    """A steering linkage whose arm angle can be changed, and the car that it turns.

    The arms are 180 mm long and the lock is 35°, as in lesson 15. The track and the wheelbase
    have sliders.

    Parameters
    ----------
    track : float
        The distance between the kingpins when the widget opens, from 800 to 1800 mm.

    Examples
    --------
    >>> from fourbar.display import SteeringExplorer
    >>> SteeringExplorer()
    <Widget: a steering linkage, its error, and the car turning>
    >>> SteeringExplorer(track=1500).track.value
    1500.0
    """

    lock = 35

    def __init__(self, track: float = 1300) -> None:
        track, (least, most) = number(track, "track"), _TRACKS
        if not least <= track <= most:
            raise InputError(f"track must be from {least} to {most} millimetres, not {track:g}.")
        self.arm_angle = controls.slider("arm angle ρ (°)", 0, 0, 40, 0.1, share=1)
        self.track = controls.slider("track (mm)", track, least, most)
        self.wheelbase = controls.slider("wheelbase (mm)", 2600, 2000, 3200, 50)
        self.inner = controls.slider("inner wheel p (°)", self.lock, 0, self.lock)
        super().__init__([self.arm_angle], [self.track, self.wheelbase], play=self.inner)

    def draw(self) -> Scene:
        car = _FullSize(self.track.value, self.wheelbase.value, arm_angle=self.arm_angle.value)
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
        # The views have room for the widest car, so their scales stay as the track changes.
        across = car.track / 2 - 1230, car.track / 2 + 1230
        panels = [
            Panel(close, across, (-380, 330), title="the front axle", equal=True),
            Panel(graph, (0, self.lock), limits, "inner wheel p (°)", "error of outer wheel (°)"),
            Panel(whole, (-7000, 2200), (-car.wheelbase - 300, 350), equal=True),
        ]
        caption = [
            f"At p = {inner:.0f}° the outer wheel turns {fixed(outer, 2)}°, and should turn "
            f"{fixed(ideal, 2)}°. The largest error up to full lock is {abs(error).max():.2f}°."
        ]
        about = "a steering linkage, its error, and the car turning"
        return Scene(panels, about, caption, height=250, columns=2)
