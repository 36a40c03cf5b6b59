"""A design as a picture: the linkage with its dials, beside its error."""

from dataclasses import replace

import numpy as np

from fourbar._checks import Array
from fourbar.design import Design, checked, task_of
from fourbar.display import shapes
from fourbar.display.charts import curve, error_curve
from fourbar.display.positions import wanted_angles
from fourbar.display.scene import Dots, Item, Label, Line, Panel, Points, Range, Scene
from fourbar.display.tables import fixed, verdict
from fourbar.linkage import wrap
from fourbar.task import Task


def input_angle_at(design: Design, part: float | Array) -> Array:
    """Return θ a part (0 to 1) of the way along the travel."""
    start, end = design.travel
    return np.asarray(start + part * (end - start))


def _dials(design: Design, task: Task, size: float, now: Range) -> tuple[list[Item], Array]:
    """Return the x and y dials with pointers at the angles `now`, and points along their rims.

    A small dial has few numbers, and the y dial moves outwards until it clears the x dial.
    """
    from matplotlib.ticker import MaxNLocator

    linkage, items, rims = design.linkage, [], np.empty((0, 2))
    for n, link, ends, start, first, scale in (
        (0, "crank", task.x_range, design.input_start, task.x_range[0], task.input_scale),
        (1, "rocker", task.y_range, design.output_start, task.y_start, task.output_scale),
    ):
        centre, length = (n * linkage.ground, 0), getattr(linkage, link)
        reach = start + scale * (np.array(ends) - first)
        # If no radius is clear, the last one goes back to the nearest.
        for radius in length + size * np.array([0.05, 0.15, 0.25, 0.35, 0.45, 0.55, 0.05]):
            rim = shapes.polar(centre, radius, np.linspace(reach[0], reach[1], 25))
            if (np.linalg.norm(rim[:, None] - rims, axis=2) > 0.13 * size).all():
                break
        rims = np.vstack([rims, rim])
        room = radius / size * np.radians(np.ptp(reach))
        ticks = MaxNLocator(int(np.clip(room * 12, 2, 6)), steps=[1, 2, 5, 10]).tick_values(*ends)
        values = np.array([v for v in ticks if abs(v - np.clip(v, *ends)) <= 1e-9 * np.ptp(ends)])
        texts = [f"{v:z.6g}".replace("-", "−") if room > 0.2 else "" for v in values.round(12)]
        items += shapes.dial(centre, radius, start + scale * (values - first), texts, link, reach)
        items.append(Line(shapes.polar(centre, [length, radius], now[n]), link, 1.5))
    return items, rims


def mechanism_panel(design: Design, part: float = 0.0, dials: bool = True) -> Panel:
    """Return the linkage a part of the way along its travel, in a view that holds all of it.

    Without a task, or with a defect, the wanted positions show faintly behind it.
    """
    linkage, task = checked(design).linkage, design.task
    theta = input_angle_at(design, np.linspace(0, 1, 41))
    ghosts = [shapes.pose(linkage, *pair) for pair in wanted_angles(design)]
    reach: list[Points] = [
        [(0, 0), (linkage.ground, 0)],
        shapes.polar((0, 0), linkage.crank, theta),
        shapes.polar((linkage.ground, 0), linkage.rocker, design.output_angle(theta)),
        *ghosts,
    ]
    view = shapes.bounds(*reach)
    now = float(input_angle_at(design, part))
    phi = float(design.output_angle(now))
    items: list[Item] = []
    if task is not None and dials:
        size = max(np.ptp(view["x_range"]), np.ptp(view["y_range"]))
        items, rims = _dials(design, task, size, (now, phi))
        view = shapes.bounds(*reach, rims)
    if (task is None or design.defects) and len(ghosts) <= 8:
        for n, joints in enumerate(ghosts, 1):
            outwards = shapes.direction(joints[3], joints[2])
            items += [*shapes.links(joints, ghost=True), Label(joints[2], str(n), "ink", outwards)]
    items += shapes.links(shapes.pose(linkage, now, phi))
    if np.isnan(phi):
        title = f"θ = {fixed(now, 1)}°: the links cannot be joined"
    elif task is None:
        title = f"θ = {fixed(now, 1)}°, φ = {fixed(phi % 360, 1)}°"
    else:
        x = task.x_at(now - design.input_start)
        decimals = int(np.clip(3 - np.floor(np.log10(np.ptp(task.y_range))), 0, 9))
        title = f"x = {x:z.4g} gives y = {fixed(design.generated(x), decimals)}"
        title = title.replace("= -", "= −")
    return Panel(items, title=title, **view)


def error_panel(design: Design, part: float | None = None, limits: Range | None = None) -> Panel:
    """Return the structural error over x, with the design's points and where the crank is now."""
    task = task_of(design)
    x = task.grid()
    error = design.error(x)
    error[1:][abs(np.diff(error)) > 180] = np.nan  # where ±180° meet, there is no line to draw
    items = error_curve(x, error)
    points = [at for at in design.points if x[0] <= at <= x[-1]]
    if 0 < len(points) <= 30:
        items.append(Dots(curve(points, design.error(points))))
    if part is not None:
        now = task.x_at(part * task.input_range)
        items.append(Dots(curve(now, design.error(now)), "error", 5, hollow=True))
    limits = limits or shapes.steady_range(error)
    return Panel(items, task.x_range, limits, "x", "structural error (°)")


def _positions_panel(design: Design, part: float) -> Panel:
    """Return the rocker's turn against the crank's, with the wanted positions."""
    theta = input_angle_at(design, np.append(np.linspace(0, 1, 121), part))
    wanted = np.array(sorted(wanted_angles(design).tolist()))
    near = np.interp(theta, wanted[:, 0], wanted[:, 1])
    phi = near + wrap(design.output_angle(theta) - near)  # in the same turn as the wanted ones
    items: list[Item] = [
        Line(curve(theta[:-1], phi[:-1]), "rocker", 2, name="generated"),
        Dots(wanted, name="wanted"),
        Dots(curve(theta[-1], phi[-1]), "rocker", 5, hollow=True),
    ]
    return Panel(items, x_label="input angle θ (°)", y_label="output angle φ (°)")


def design_scene(design: Design, part: float = 0.0) -> Scene:
    """Return the linkage, how well it does its job, and the verdict in words."""
    graph = error_panel(design, part) if checked(design).task else _positions_panel(design, part)
    panels = [replace(mechanism_panel(design, part), weight=1.45), graph]
    about = "a linkage, beside a graph of how well it does its job"
    return Scene(panels, about, verdict(design), height=340)
