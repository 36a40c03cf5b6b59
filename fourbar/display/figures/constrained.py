"""Diagrams for constrained design: maps over the start angles, and the bound on the error."""

import numpy as np
from matplotlib import colormaps
from numpy.typing import ArrayLike

from fourbar._checks import Array, positive
from fourbar.design import Design, task_of
from fourbar.display import shapes
from fourbar.display._given import by_name, instance, plottable
from fourbar.display.charts import curve, error_curve, starts_panel
from fourbar.display.scene import Area, Dots, Item, Label, Line, Panel, Picture, Range, Scene
from fourbar.errors import InputError
from fourbar.linkage import rocker_angle, wrap
from fourbar.synthesis.sweep import Sweep
from fourbar.tolerance import mechanical_error

ERRORS = (0.1, 10.0)  # the errors, in degrees, at the two ends of the colour scale
_CELL = 4  # pixels to a cell, so that its edges stay sharp
_MOST_STEPS = 200  # across an uneven map: a screen shows no finer ones


def _colours(shade: Array) -> np.ndarray:
    """Return RGBA bytes, bright at 0 and dark at 1. NaN is clear."""
    return np.asarray(colormaps["viridis_r"](np.clip(shade, 0, 1), bytes=True))


def _axis(starts: Array) -> tuple[Range, np.ndarray]:
    """Return the two edges of a map along one axis, and the cell that each pixel between shows.

    That is the nearest cell, so the start angles may be unevenly spaced, and in any order.
    """
    angles, cells = np.unique(starts, return_index=True)
    step = min(np.diff(angles), default=2)
    edges = np.array([angles[0] - step / 2, angles[-1] + step / 2])
    if starts[-1] < starts[0]:  # the axis runs the way that the sweep did
        edges = edges[::-1]
    count = _CELL * min(round(np.ptp(edges) / step), max(len(angles), _MOST_STEPS))
    centres = np.linspace(edges[0], edges[1], 2 * count + 1)[1::2]
    nearest = np.interp(centres, angles, range(len(angles))).round().astype(int)
    return tuple(edges.tolist()), cells[nearest]


def map_picture(cells: Sweep, values: ArrayLike, scale: Range, strong: ArrayLike = True) -> Picture:
    """Return a value for each cell as a colour on a log scale, faint where it is not `strong`."""
    with np.errstate(divide="ignore", invalid="ignore"):
        shade = np.log(np.maximum(values, 1e-300) / scale[0]) / np.log(scale[1] / scale[0])
    pixels = _colours(np.where(np.isfinite(shade), shade, np.nan))
    pixels[..., 3] //= np.where(strong, 1, 4).astype(np.uint8)
    (across, columns), (up, rows) = _axis(cells.input_starts), _axis(cells.output_starts)
    return Picture(pixels.transpose(1, 0, 2).take(columns, 1).take(rows, 0), (*across, *up))


def map_panel(picture: Picture, marks: list[Item], title: str = "") -> Panel:
    """Return a map on its axes, under some marks."""
    return starts_panel([picture, *marks], title, picture.extent)


def key_panel(scale: Range, label: str, weight: float) -> Panel:
    """Return the colour scale, as a narrow panel to stand beside a map."""
    bar = Picture(_colours(np.linspace(0, 1, 64)[:, None].repeat(2, axis=1)), (0, 1, *scale))
    return Panel([bar], (0, 1), scale, y_label=label, y_log=True, weight=weight)


def cell_map(
    cells: Sweep,
    values: ArrayLike | None = None,
    label: str = "largest error (°)",
    scale: Range = ERRORS,
    marks: dict[str, tuple[float, float]] | None = None,
) -> Scene:
    """Draw a sweep as a map over the two start angles.

    Parameters
    ----------
    cells : Sweep
        What `fourbar.sweep` returned. Each place takes the colour of the nearest cell.
    values : ndarray, optional
        One number for each cell. By default it is the largest error, faint outside the limits.
    label : str, default "largest error (°)"
        The name on the colour scale.
    scale : (float, float), default (0.1, 10)
        The values at the two ends of the colour scale, which is logarithmic.
    marks : dict of str to (float, float), optional
        Named pairs of start angles to mark, in degrees.

    Returns
    -------
    Scene
        The figure.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import cell_map
    >>> task = fb.Task("log10(x)", (1, 2), 60, 60)
    >>> cell_map(fb.sweep(task, [0, 45, 90], [0, 45, 90]), marks={"mine": (45, 45)})
    <Figure: a map of largest error (°) over the two start angles>
    """
    shape = instance(cells, Sweep, "`fb.sweep(task)` returns one.").max_error.shape
    low, high = (positive(end, "Each end of scale") for end in plottable(scale, "scale", (2,)))
    if low == high:
        raise InputError(f"The two ends of scale must differ, but both are {low:g}.")
    if values is None:
        picture = map_picture(cells, cells.max_error, scale, cells.feasible)
    else:
        picture = map_picture(cells, plottable(values, "values", shape), scale)
    items: list[Item] = []
    for name, starts in by_name(marks, "(θ₀, φ₀)"):
        at = plottable(starts, f"The mark {name!r}", (2,))
        inwards = 315 if at[0] < cells.input_starts.mean() else 225
        items += shapes.tagged(Dots(at, radius=5, hollow=True), name, inwards)
    panels = [map_panel(picture, items), key_panel(scale, label, 0.14)]
    return Scene(panels, f"a map of {label} over the two start angles", height=340)


def error_bound(design: Design) -> Scene:
    """Draw a bound on a design's error, and why its lowest value lies on a corner.

    Parameters
    ----------
    design : Design
        A design for a task, which can travel its whole range.

    Returns
    -------
    Scene
        The figure.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import error_bound
    >>> task = fb.Task("log10(x)", (1, 2), 60, 60)
    >>> error_bound(fb.precision_synthesis(task, 3, input_start=90, output_start=15)[0])
    <Figure: an error between two bounds, and the region of feasible bounds>
    """
    task, linkage = task_of(design), design.linkage
    if not design.can_travel:
        raise InputError("error_bound needs a design that can travel the whole of a Task.")
    x, samples, bound = task.grid(), task.grid(5), 1.6 * max(design.max_error, 1e-6)
    along = error_curve(x, design.error(x))
    along.append(Dots(curve(samples, design.error(samples)), "error", name="the samples"))
    for way, text in ((1, "+ bound"), (-1, "− bound")):
        along.append(Line(curve(task.x_range, way * bound), "accent", 2))
        along.append(Label((samples[2], way * bound), text, "accent", 90 * way, 4, pinned=True))
        for at in samples[[1, 3]]:
            along.append(Line(curve(at, way * bound * np.array([1, 0.72])), "accent", arrow=True))

    # Only the coupler varies, so far that the error outgrows the bound on each side. A linkage
    # that then cannot be joined gives NaN, which leaves a gap.
    sensitivity = abs(mechanical_error(design, tolerance=0).sensitivities[:, 2]).max()
    change = np.fmin(1.3 * bound / sensitivity, 0.9 * linkage.coupler) or 0.01 * linkage.coupler
    couplers = linkage.coupler + change * np.linspace(-1, 1, 201)
    theta = design.input_start + task.input_turn(samples)
    lengths = linkage.ground, linkage.crank, couplers[:, None], linkage.rocker
    phi = rocker_angle(lengths, theta, design.branch_at(theta))
    errors = wrap(phi - design.output_start - task.output_turn(samples))
    largest, top = abs(errors).max(axis=1), 1.35 * bound
    lowest = couplers[np.nanargmin(largest)], np.nanmin(largest)
    floor = curve(couplers, largest)[~np.isnan(largest)]
    roof = curve(floor[[-1, 0], 0], max(top, np.nanmax(largest)))
    across: list[Item] = [
        Area([*floor, *roof], "accent", 0.2, "feasible"),
        *(Line(curve(couplers, each), "ground", 1) for each in [*errors.T, *-errors.T]),
        Line([], "ground", 1, name="±ε at one sample"),
        Line(curve(couplers, largest), "error", 2.5, name="largest"),
        *shapes.tagged(Dots((linkage.coupler, bound), "accent", 5), "as on the left"),
        *shapes.tagged(Dots(lowest, hollow=True), "lowest", gap=30, pinned=True),
    ]
    panels = [
        Panel(along, task.x_range, (-top, top), "x", "structural error ε (°)"),
        Panel(across, (couplers[0], couplers[-1]), (0, top), "coupler a₃", "bound (°)"),
    ]
    return Scene(panels, "an error between two bounds, and the region of feasible bounds")
