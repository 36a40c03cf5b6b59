"""Drag the crank and resize the links."""

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array, number, numbers
from fourbar._hints import door
from fourbar.display import controls, shapes
from fourbar.display.charts import curve
from fourbar.display.explorer import Explorer
from fourbar.display.scene import Dots, Handle, Item, Label, Line, Panel, Scene
from fourbar.errors import InputError
from fourbar.linkage import LINKS, Linkage, wrap


def _output_curve(linkage: Linkage) -> Array:
    """Return (θ, φ) over a full turn, up to each dead centre, broken where φ passes 360°."""
    theta = np.union1d(np.arange(0, 361, 1.5), linkage.dead_centres)
    phi = linkage.output_angle(theta) % 360
    return np.insert(curve(theta, phi), 1 + np.flatnonzero(abs(np.diff(phi)) > 150), np.nan, axis=0)


@door
class LinkageExplorer(Explorer):
    """Drag the crank and change the lengths, to see where the rocker goes and the crank stops.

    Parameters
    ----------
    lengths : tuple of float, default (4, 2, 4.5, 3)
        Ground, crank, coupler and rocker, in any one unit. The sliders run from 0.5 to 5, or as far
        as it takes to hold them.
    input_angle : float, default 60
        The crank's first angle θ, in degrees.

    Examples
    --------
    >>> from fourbar.display import LinkageExplorer
    >>> LinkageExplorer((4, 3, 4.5, 3)).scene.caption[1]
    'A triple-rocker linkage. The crank can move from 18.6° to 341.4°.'
    """

    def __init__(self, lengths: ArrayLike = (4, 2, 4.5, 3), input_angle: float = 60) -> None:
        given, theta = numbers(lengths, "lengths"), number(input_angle, "input_angle")
        if len(given) != 4 or given.min() <= 0:
            raise InputError("Give four lengths above zero: ground, crank, coupler and rocker.")
        # The drawing is in this unit: a power of ten, which is 1 for a longest link of 0.4 to 40.
        self._unit = unit = 10.0 ** int(np.log10(given.max() / 4))
        limits = min(0.5 * unit, *given), max(5 * unit, *given), 0.1 * unit
        labels = (f"{link} a{n}" for link, n in zip(LINKS, "₁₂₃₄", strict=True))
        self.lengths = [controls.slider(*each, *limits) for each in zip(labels, given, strict=True)]
        self.theta = controls.slider("θ (°)", theta if theta == 360 else theta % 360, 0, 360, 2)
        self.branch = controls.choice("branch", [("+1", 1), ("−1", -1)], share=1 / 5)
        rows = self.lengths[:2], self.lengths[2:], [self.branch]
        self._reach = np.array([3.0, 7, 3])  # left, right and up; the view grows but never shrinks
        super().__init__(*rows, play=self.theta)

    def drag(self, name: str, x: float, y: float) -> None:
        if name == "crank pin":
            self.theta.snap(shapes.direction((0, 0), (x, y)) % 360)
        else:
            self.lengths[0].snap(x * self._unit)

    def draw(self) -> Scene:
        # Rounded, since a browser may report 4 as 4.000000000000001.
        a1, a2, a3, a4 = (round(slider.value / self._unit, 6) for slider in self.lengths)
        linkage, other = (Linkage(a1, a2, a3, a4, way * self.branch.value) for way in (1, -1))
        theta = self.theta.value
        graph: list[Item] = [
            Line(_output_curve(linkage), "rocker", 2, name="this branch"),
            Line(_output_curve(other), "ground", dashed=True, name="the other"),
            Line(curve(theta, [0, 360]), "crank", 1),
            Dots([theta, linkage.output_angle(theta)], "rocker", 5),
        ]
        self._reach = np.maximum(self._reach, [max(a2, a4 - a1), max(a2, a1 + a4), max(a2, a4)])
        left, right, up = self._reach
        view = shapes.bounds([(-left, -up), (right, up)])
        panels = [
            Panel(self._drawing(linkage, other), weight=3, **view),
            Panel(graph, (0, 360), (0, 360), "input θ (°)", "output φ (°)", weight=2),
        ]
        about = "a four-bar linkage with a crank to drag, and its output angle on both branches"
        return Scene(panels, about, [_now(linkage, theta), _whole_motion(linkage)], height=350)

    def _drawing(self, linkage: Linkage, other: Linkage) -> list[Item]:
        theta = self.theta.value
        _, crank_pin, rocker_pin, rocker_pivot = joints = linkage.joints(theta)
        items = shapes.crank_circle(linkage)
        items += [*shapes.links(other.joints(theta), True, dashed=True), *shapes.links(joints)]
        if np.isnan(rocker_pin).any():
            items.append(Line(shapes.arc(crank_pin, linkage.coupler), "coupler", dashed=True))
            items.append(Line(shapes.arc(rocker_pivot, linkage.rocker), "rocker", dashed=True))
        else:
            coupler = shapes.direction(rocker_pin, crank_pin)
            between = wrap(shapes.direction(rocker_pin, rocker_pivot) - coupler)
            if abs(between) > 90:  # the acute angle is the one beside the rocker's extension
                between = wrap(between + 180)
                beyond = shapes.polar((0, 0), [0, 32], coupler + between)
                items.append(Line(beyond, "ground", 1, anchor=rocker_pin))
            items += shapes.angle_mark(rocker_pin, coupler, coupler + between, "μ", radius=20)
        return [
            *items,
            Handle("rocker pivot", rocker_pivot),
            Handle("crank pin", crank_pin),
            Label(crank_pin, "A", towards=theta, gap=13),
            Label(rocker_pin, "B", towards=shapes.direction(rocker_pivot, rocker_pin)),
        ]


def _now(linkage: Linkage, theta: float) -> str:
    phi, mu = linkage.output_angle(theta), linkage.transmission_angle(theta)
    if np.isnan(phi):
        return f"At θ = {theta:.0f}° the two dashed circles do not meet: the loop cannot close."
    return f"At θ = {theta:.0f}°, φ = {phi:z.1f}° and the transmission angle μ is {mu:.1f}°."


def _whole_motion(linkage: Linkage) -> str:
    reach = " and ".join(f"from {a:.1f}° to {b:.1f}°" for a, b in linkage.input_limits)
    moves = "turns fully" if linkage.input_limits == ((0, 360),) else f"can move {reach}"
    return f"A {linkage.grashof} linkage. The crank {moves.replace('-', '−')}."
