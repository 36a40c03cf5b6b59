"""From the arguments of `optimal_synthesis` to a problem, and back to designs and their notes."""

import math
from dataclasses import dataclass, replace

import numpy as np

from fourbar._checks import Array
from fourbar.design import task_of
from fourbar.linkage import Linkage, bearing
from fourbar.synthesis._optimise.problem import BRANCH, INPUT_RANGE, PHI, THETA, Problem
from fourbar.synthesis.optimum import Optimum
from fourbar.synthesis.starts import Starts
from fourbar.task import Task
from fourbar.tolerance import Stack

_MARGIN = 1e-8  # the search stays this far inside the limits, so that they hold after rounding
FULL_TURN = {None: 0, "crank-rocker": -1, "double-crank": 1}
_SAMPLES = 4097


@dataclass(frozen=True)
class Request:
    """The checked arguments."""

    task: Task
    angle: float
    ratio: float
    starts: Starts
    grashof: str | None
    ranges: tuple[tuple[float, float], tuple[float, float]]
    scale: dict[str, float]
    tolerances: Array  #: of the four links, then the four pins
    stack: Stack

    def task_with(self, sizes: Array, way: int) -> Task:
        """Return the task with ranges of these sizes; for a `way` of −1, the rocker reversed."""
        now = self.task.input_range, self.task.output_range
        ranges = np.copysign(sizes, now) * [1, way]
        return self.task if tuple(ranges) == now else self.task.with_ranges(*ranges.tolist())

    def problem(self, way: int) -> Problem:
        """Return it in radians, at samples that crowd towards the ends as error peaks do."""
        least, most = np.transpose(self.ranges)
        task, (x0, x1) = self.task_with(least, way), self.task.x_range
        x = x0 + (x1 - x0) * np.sin(np.linspace(0, np.pi / 2, _SAMPLES)) ** 2
        theta, phi = (None if at is None else math.radians(at % 360) for at in self.starts[:2])
        return Problem(
            p=np.radians(task.input_turn(x)),
            q=np.radians(task.output_turn(x)),
            transmission=math.radians(self.angle) + _MARGIN,
            log_ratio=max(math.log(self.ratio) - _MARGIN, 0),
            starts=(theta, phi),
            widening=tuple(np.log(most / least).tolist()),
            full_turn=FULL_TURN[self.grashof],
            tolerances=self.tolerances / self.scale["longest"] if self.tolerances.any() else None,
            stack=2 if self.stack == "rss" else 1,
        )

    def design(self, row: Array, way: int) -> Optimum:
        """Return the design for a row, with fixed start angles and bounds to the last digit."""
        least, most = np.transpose(self.ranges)
        sizes = np.clip((least * np.exp(row[INPUT_RANGE:BRANCH])).round(7), least, most)
        lengths = np.exp(row[:3]) if math.log(self.ratio) > _MARGIN else np.ones(3)
        # The search has only positive lengths, so a fixed angle may come back half a turn round.
        starts, flipped = [], []
        for fixed, found in zip(self.starts, np.degrees(row[[THETA, PHI]]).tolist(), strict=False):
            wanted = found if fixed is None else fixed % 360
            flipped.append(round((found - wanted) / 180) % 2 == 1)
            starts.append(bearing(wanted + 180 if flipped[-1] else wanted))
        crank, coupler, rocker = lengths.tolist()
        design = Optimum(
            Linkage(1, crank, coupler, rocker, int(row[BRANCH])),
            input_start=starts[0],
            output_start=starts[1],
            task=self.task_with(sizes, way),
            flipped=(flipped[0], flipped[1]),
            fixed=self.starts.fixed,
            tolerance=tuple(self.tolerances[:4]),
            clearance=tuple(self.tolerances[4:]),
            stack=self.stack,
            sized="longest" in self.scale,
        )
        return replace(design, linkage=design.scaled(**self.scale).linkage)

    def transmission(self, design: Optimum) -> float:
        """Return the least transmission angle over the turn in which the limit holds."""
        return design.linkage.min_transmission(0, 360) if self.grashof else design.min_transmission

    def allows(self, design: Optimum) -> bool:
        """Return whether the design keeps the limits, by its own account."""
        kept = self.transmission(design) >= self.angle and design.link_ratio <= self.ratio
        return kept and self.grashof in (None, design.linkage.grashof)

    def with_notes(self, design: Optimum) -> Optimum:
        """Return the design, saying which limits bind, what was chosen and where it errs most."""
        task, binding = task_of(design), {}
        if self.transmission(design) < self.angle + 1e-3:
            over = " over the whole turn" if self.grashof else ""
            binding["min_transmission"] = f"the transmission angle ({self.angle:g}°{over})"
        if design.link_ratio > self.ratio * (1 - 1e-5):
            binding["max_link_ratio"] = f"the link ratio ({self.ratio:g})"
        chosen = task.input_range, task.output_range
        for link, bounds, found in zip(("input", "output"), self.ranges, chosen, strict=True):
            if bounds[0] < bounds[1] and np.isclose(bounds, abs(found)).any():
                binding[f"{link}_ranges"] = f"the {link} range ({abs(found):.4g}°)"
        sentences = [_binding_sentence(list(binding.values()))]
        points: tuple[float, ...] = ()
        if chosen != (self.task.input_range, self.task.output_range):
            ranges = "The ranges chosen are {:.4g}° for the crank and {:.4g}° for the rocker."
            sentences.append(ranges.format(*chosen).replace("-", "−"))
        if design.max_error < 5e-7:
            sentences.append("It is exact on paper." if design.has_tolerances else "It is exact.")
        elif not design.has_tolerances:
            peaks = [peak for peak in design.error_peaks if abs(peak[1]) > 0.99 * design.max_error]
            sentences.append(f"The error peaks at x = {_places(peaks, task)}.")
            points = tuple(x for x, _ in peaks)
        return replace(design, notes=(" ".join(sentences),), points=points, binding=tuple(binding))

    def reason(self, reachable: float) -> str:
        """Return why no linkage keeps the limits. The function plays no part in it."""
        # Rounded down, so that the figure offered can be met.
        best = math.floor(reachable * 10 - 1e-4) / 10
        cures = [f"lower min_transmission to {best:g} or less"] if best > 0 else []
        loosest = self.tolerances.max()
        if loosest and math.isclose(self.ratio, self.scale["longest"] / (2 * loosest)):
            cures.append("raise size (no link may be shorter than twice the tolerance)")
        else:
            cures.append("raise max_link_ratio")
        least, most = self.ranges[0]
        if self.grashof:
            travel = "over a whole turn"
            cures.append("leave out grashof")
        else:
            travel = f"while its crank turns {least:g}°"
            cures.append("shorten input_range" if least == most else "lower input_ranges")
            if self.starts.input_start is not None:
                travel += " from that start"
                cures.append("free input_start")
        return (
            f"No {self.grashof or 'four-bar'} with a link ratio of at most {self.ratio:g} keeps "
            f"its transmission angle at {self.angle:g}° or more {travel}: the best possible is "
            f"{max(best, 0):g}°. {', '.join(cures[:-1]).capitalize()}, or {cures[-1]}."
        )


def _binding_sentence(limits: list[str]) -> str:
    if len(limits) < 2:
        return f"The limit on {limits[0]} binds." if limits else "Neither limit binds."
    every = "both" if len(limits) == 2 else "all"
    return f"The limits on {', '.join(limits[:-1])} and {limits[-1]} {every} bind."


def _places(peaks: list[tuple[float, float]], task: Task) -> str:
    """Return where the peaks are, each with its sign."""
    decimals = max(0, 2 - math.floor(math.log10(task.x_range[1] - task.x_range[0]) + 1e-9))
    places = dict.fromkeys(f"{x:z.{decimals}f} ({'+' if error > 0 else '-'})" for x, error in peaks)
    return ", ".join(list(places)[:8]).replace("-", "−") + (", …" if len(places) > 8 else "")
