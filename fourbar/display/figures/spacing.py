"""Diagrams of scales and of Chebyshev's construction."""

import numpy as np

from fourbar._checks import number
from fourbar.display import shapes
from fourbar.display.charts import curve
from fourbar.display.scene import Dots, Item, Label, Line, Panel, Scene
from fourbar.spacing import chebyshev_extrema, chebyshev_roots
from fourbar.task import Task, checked


def scales(task: Task, x: float) -> Scene:
    """Draw one point of a function, and the turns of crank and rocker that stand for it.

    Parameters
    ----------
    task : Task
        The function, its interval and the two ranges.
    x : float
        The point, inside the interval.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import scales
    >>> scales(fb.Task("log10(x)", (1, 2), 60, 60), 1.5).panels[2].title
    'the rocker shows y = 0.176'
    """
    grid, x = checked(task).grid(), number(x, "x")
    (x0, x1), y = task.x_range, task.y(x)
    graph: list[Item] = [
        Line(curve(grid, task.y(grid)), "ink", 2),
        Line([(x, task.y_range[0]), (x, y)], "crank", dashed=True),
        Line([(x0, y), (x, y)], "rocker", dashed=True),
        Dots([x, y]),
    ]
    panels = [Panel(graph, (x0, x1), task.y_range, "x", "y", f"y = {task.formula.name}")]
    for link, name, ends, start, value, scale in (
        ("crank", "x", task.x_range, x0, x, task.input_scale),
        ("rocker", "y", task.y_range, task.y_start, y, task.output_scale),
    ):
        marks, turn = np.linspace(*ends, 5), scale * (value - start)
        texts = [f"{mark:.3g}" for mark in marks]
        items: list[Item] = [
            *shapes.dial((0, 0), 1, 20 + scale * (marks - start), texts, link),
            *shapes.pivot((0, 0)),
            Line(shapes.polar((0, 0), [0, 1], 20), "ground", 1, dashed=True),
            Line(shapes.polar((0, 0), [0, 0.95], 20 + turn), link, 4.5),
            *shapes.angle_mark((0, 0), 20, 20 + turn, f"{turn:.1f}°", radius=70),
            Dots([0, 0], hollow=True),
        ]
        panels.append(Panel(items, title=f"the {link} shows {name} = {value:.3g}", equal=True))
    return Scene(panels, "a function's graph, and dials for its x and its y", height=250)


def polygon(x_range: tuple[float, float], count: int) -> Scene:
    """Draw Chebyshev's points as the projections of a regular polygon's corners.

    Parameters
    ----------
    x_range : (float, float)
        The interval, which is the circle's diameter.
    count : int
        The number of points. The polygon has twice as many sides.

    Returns
    -------
    Scene
        The picture, which shows when it ends a notebook cell.

    Examples
    --------
    >>> from fourbar.display import polygon
    >>> polygon((1, 2), 4)
    <Figure: a polygon of 8 sides in a circle, its corners projected on a diameter>
    """
    points = chebyshev_roots(x_range, count)
    (x0, x1), count = chebyshev_extrema(x_range, 2), len(points)  # both as they were read
    centre, radius = ((x0 + x1) / 2, 0), (x1 - x0) / 2
    first = 180 - 90 / count
    corners = shapes.polar(centre, radius, first - np.arange(2 * count + 1) * 180 / count)
    items: list[Item] = [
        Line(shapes.arc(centre, radius), "ground", 1),
        Line(corners, "crank", 2),
        Line([(x0, 0), (x1, 0)], "ink"),
        *[Line([centre, corner], "ground", 1) for corner in corners[:2]],
        *[Line([(x, y), (x, -y)], "error", 1.2, dashed=True) for x, y in corners[:count]],
        *shapes.angle_mark(centre, first, 180, f"{90 / count:g}°", radius=72),
        *shapes.angle_mark(centre, first - 180 / count, first, f"{180 / count:g}°", radius=56),
        Dots(corners, "crank", 3),
        Dots([(x, 0) for x in points], "error", 5),
        Label((x0, 0), f"{x0:g}", towards=180),
        Label((x1, 0), f"{x1:g}", towards=0),
    ]
    for x in points:
        items.append(Label((x, 0), f"{x:.3f}", "error", -40 if x < centre[0] else -140))
    description = f"a polygon of {2 * count} sides in a circle, its corners projected on a diameter"
    return Scene([Panel(items, equal=True)], description, height=380)
