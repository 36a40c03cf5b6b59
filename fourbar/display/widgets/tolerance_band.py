"""Tolerances and size against the band in which a built linkage's error lies."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from fourbar.design import Design, task_of
from fourbar.display import controls, shapes
from fourbar.display._given import designs_by_name
from fourbar.display.charts import band, curve, level
from fourbar.display.explorer import Explorer, excuse
from fourbar.display.scene import Item, Line, Panel, Scene
from fourbar.display.tables import degrees
from fourbar.display.widgets._shared import millimetres
from fourbar.linkage import LINKS
from fourbar.synthesis.exchange import remez
from fourbar.synthesis.extreme_point import extreme_point_synthesis
from fourbar.synthesis.precision import precision_synthesis
from fourbar.task import Task
from fourbar.tolerance import SOURCES, mechanical_error, structural_error


@cache
def _square_roots() -> dict[str, Design]:
    task = Task("sqrt(x)", (1, 4), input_range=90, output_range=60)
    five = precision_synthesis(task, 5)[0]
    return {
        "three points": precision_synthesis(task, 3, input_start=40, output_start=120)[0],
        "five points": five,
        "extreme points": extreme_point_synthesis(task)[0],
        "Remez": remez(five),
    }


class ToleranceBand(Explorer):
    """Show the band of error of a built linkage, and each tolerance's contribution to it.

    Parameters
    ----------
    designs : dict of str to Design, or Solutions, optional
        Designs for a task, by name; those in a list are numbered. By default they are lesson 11's
        four square roots. The sliders set the size and the tolerances, whatever a design was
        optimised for.

    Examples
    --------
    >>> from fourbar.display import ToleranceBand
    >>> ToleranceBand()
    <Widget: the band of error of a built linkage, and its sources>
    """

    def __init__(self, designs: Mapping[str, Design] | Sequence[Design] | None = None) -> None:
        self.designs = designs_by_name(_square_roots() if designs is None else designs)
        for design in self.designs.values():
            task_of(design)
        self.design = controls.choice("design", [(str(name), name) for name in self.designs])
        self.size = controls.slider("longest link (mm)", 200, 50, 600, 10, share=2 / 3)
        self.links = [controls.slider(f"{link} ± mm", 0.1, 0, 0.5, 0.01) for link in LINKS]
        self.input = controls.slider("input ± °", 0, 0, 0.5, 0.01)
        self.clearance = controls.slider("pin clearance (mm)", 0, 0, 0.1, 0.005)
        others = [self.input, self.clearance]
        super().__init__([self.design, self.size], self.links[:2], self.links[2:], others)

    def draw(self) -> Scene:
        design = self.designs[self.design.value]
        about = "the band of error of a built linkage, and its sources"
        if not design.can_travel:
            return excuse(about, " ".join(design.defects))
        design = design.scaled(longest=self.size.value)
        slips = {"input_tolerance": self.input.value, "clearance": self.clearance.value}
        made = mechanical_error(design, tolerance=[link.value for link in self.links], **slips)
        if not np.isfinite(made.worst_case).all():
            return excuse(about, " ".join([*design.defects, *made.remarks]))
        x, error, *_ = structural_error(design)
        total = abs(error) + made.worst_case
        worst = int(np.argmax(total))

        errors: list[Item] = [
            level(x),
            band(x, error + made.worst_case, error - made.worst_case, "error", 0.22, "worst case"),
            band(x, error + made.rss, error - made.rss, "error", 0.3, "rss"),
            Line(curve(x, error), "error", 2, name="structural"),
        ]
        parts = np.column_stack([abs(made.contributions), made.play.sum(axis=1)])
        sources = zip((*SOURCES, "four pins"), (*LINKS, "ink", "accent"), parts.T, strict=True)
        shares = [
            Line(curve(x, part), colour, 2, dashed=name in ("crank", "rocker"), name=name)
            for name, colour, part in sources
        ]
        span, top = (x[0], x[-1]), shapes.steady_range(parts, least=0.05)[1]
        limits = (-0.5, 0.5) if total[worst] <= 0.5 else shapes.steady_range(total)
        panels = [
            Panel(errors, span, limits, "x", "error once built (°)"),
            Panel(shares, span, (0, top), "x", "share of the error (°)"),
        ]
        lengths = millimetres(design.linkage)
        caption = [
            f"{lengths}; least transmission angle {design.min_transmission:.1f}°.",
            f"Largest error on paper {degrees(design.max_error)}; once built, at worst, "
            f"{degrees(total[worst])}, at x = {x[worst]:.3g}.",
            *design.defects,
            *made.remarks,
        ]
        return Scene(panels, about, caption)
