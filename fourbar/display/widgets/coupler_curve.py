"""Drag a point of the coupler, and watch its curve, its velocity and the instant centre."""

import numpy as np

from fourbar.display import controls, shapes
from fourbar.display.charts import curve
from fourbar.display.explorer import Explorer
from fourbar.display.scene import Area, Dots, Handle, Item, Label, Line, Panel, Scene
from fourbar.linkage import Linkage, wrap

_LINKAGE = Linkage(4, 2, 4, 4)
_TURN = np.linspace(0, 360, 181)
_VIEW = shapes.bounds([(-4, -3), (6, 6)])
_NEAR = 0.25  # a point that is dropped this near the instant centre lands on it


class CouplerCurve(Explorer):
    """Drag a point of a crank-rocker's coupler, to see its curve and its velocity.

    The links are 4, 2, 4 and 4 cm, and the crank turns at 1 rad/s.

    Examples
    --------
    >>> from fourbar.display import CouplerCurve
    >>> CouplerCurve().scene.caption[0]
    'At θ = 20°, H moves at 3.21 cm/s.'
    """

    def __init__(self) -> None:
        self.distance = controls.slider("distance (cm)", 3.5, 0, 4, 0.01)
        self.angle = controls.slider("angle (°)", 40, -180, 180, 0.1)
        self.theta = controls.slider("θ (°)", 20, 0, 360, 2)
        super().__init__([self.distance, self.angle], play=self.theta)

    def drag(self, name: str, x: float, y: float) -> None:
        _, a, b, _ = _LINKAGE.joints(self.theta.value)
        point, (centre, _) = np.array([x, y]), _LINKAGE.instant_centres(self.theta.value)
        was = _LINKAGE.coupler_point(self.theta.value, self.distance.value, self.angle.value)
        # Only a move towards the centre is caught, so that the arrow keys can leave it again.
        if np.hypot(*(point - centre)) < min(_NEAR, np.hypot(*(was.position - centre))):
            point = centre
        self.distance.snap(np.hypot(*(point - a)))
        self.angle.snap(wrap(shapes.direction(a, point) - shapes.direction(a, b)))

    def draw(self) -> Scene:
        theta, place = self.theta.value, (self.distance.value, self.angle.value)
        _, a, b, q = joints = _LINKAGE.joints(theta)
        h, velocity, _ = _LINKAGE.coupler_point(theta, *place)
        path, velocities, _ = _LINKAGE.coupler_point(_TURN, *place)
        speed, centre = np.hypot(*velocity), _LINKAGE.instant_centres(theta).coupler_on_ground
        omega, radius = _LINKAGE.rates(theta).coupler_velocity, np.hypot(*(h - centre))
        items: list[Item] = [Line(path, "error"), Area([a, b, h], "coupler"), *shapes.links(joints)]
        caption = [f"At θ = {theta:.0f}°, H moves at {speed:.2f} cm/s."]
        if radius < 1000:
            items += [Line([at, centre], "ground", 1, dashed=True) for at in (a, q, h)]
            items += shapes.tagged(Dots(centre, "ink", 5), "I₁₃", 0, 12)
            caption += [f"It is {radius:.2f} cm from I₁₃, and ω₃ is {omega:z.3f} rad/s."]
        else:
            caption += ["Crank and rocker are all but parallel, so I₁₃ is very far away."]
        if speed > 0.1:
            items.append(Line([h, h + velocity / 2], "ink", 2, arrow=True))
        items += [Handle("coupler point", h), Label(h, "H", towards=135, gap=13)]
        items += shapes.names([a, b], "AB", (theta, shapes.direction(q, b)))
        speeds = Line(curve(_TURN, np.hypot(*velocities.T)), "error", 2)
        graph: list[Item] = [speeds, Dots([theta, speed])]
        panels = [
            Panel(items, weight=3, **_VIEW),
            Panel(graph, (0, 360), (0, 7), "input θ (°)", "speed of H (cm/s)", weight=2),
        ]
        about = "a coupler point to drag, with its curve, its velocity and the instant centre"
        return Scene(panels, about, [line.replace("-", "−") for line in caption], height=400)
