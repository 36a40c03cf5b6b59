"""Why a residual is not an error."""

from dataclasses import replace

from fourbar.display import shapes
from fourbar.display.scene import Dots, Item, Line, Panel, Scene
from fourbar.linkage import Linkage


def same_gap() -> Scene:
    """Draw a linkage in two positions, with its coupler short of the wanted pin by one gap.

    Returns
    -------
    Scene
        A picture, which a notebook shows.

    Examples
    --------
    >>> from fourbar.display import same_gap
    >>> same_gap()
    <Figure: the same gap in the coupler gives a small error and a large one>
    """
    linkage, gap = Linkage(3, 1.5, 2.2, 2.8), 0.25
    reaching = replace(linkage, coupler=linkage.coupler + gap)
    poses = [(linkage.joints(theta), reaching.joints(theta)[2], theta) for theta in (95, 5)]
    view = shapes.bounds(*[[*joints, pin] for joints, pin, _ in poses], margin=0.08)
    panels = []
    for joints, wanted, theta in poses:
        _, a, b, q = joints
        aim = shapes.direction(a, wanted)
        short = shapes.polar(a, linkage.coupler, aim)
        phi, phi_wanted = shapes.direction(q, b), shapes.direction(q, wanted)
        items: list[Item] = [
            Line([q, wanted], "rocker", 1.5, dashed=True),
            Line([a, short], "coupler", 1.5, dashed=True),
            Line(shapes.arc(q, linkage.rocker, phi_wanted, phi), "ground", 1),
            *shapes.links(joints),
            Line([short, wanted], "error", 5, name="gap g"),
            Dots([wanted], radius=3),
            *shapes.names([a, b, wanted, q], ("A", "B", "B wanted", "Q"), (200, 150, 30, 20)),
        ]
        title = f"μ = {linkage.transmission_angle(theta):.0f}°: error {abs(phi - phi_wanted):.1f}°"
        panels.append(Panel(items, title=title, **view))
    return Scene(panels, "the same gap in the coupler gives a small error and a large one")
