"""Diagrams for three-point synthesis."""

from fourbar.design import Design
from fourbar.display import shapes
from fourbar.display.scene import Item, Label, Line, Panel, Scene


def three_positions(design: Design) -> Scene:
    """The wanted directions of crank and rocker, and a linkage that takes them up."""
    linkage = design.linkage
    starts = design.input_start, design.output_start
    poses = [shapes.pose(linkage, starts[0] + p, starts[1] + q) for p, q in design.positions]
    given: list[Item] = [*shapes.pivot(poses[0][0]), *shapes.pivot(poses[0][3])]
    found: list[Item] = []
    for number, (o, a, b, q) in zip("₁₂₃", poses, strict=False):
        for pivot, pin, link, angle, name in (
            (o, a, "crank", "θ", "A"),
            (q, b, "rocker", "φ", "B"),
        ):
            way = shapes.direction(pivot, pin)
            ray = shapes.polar(pivot, [0, linkage.ground], way)
            given += [Line(ray, link, dashed=True), Label(ray[1], angle + number, link, way)]
            found.append(Label(pin, name + number, link, way))
    found += [item for pose in poses[1:] for item in shapes.links(pose, ghost=True)]
    view = shapes.bounds(*poses, margin=0.12)
    panels = [
        Panel(given, title="given: three pairs of directions", **view),
        Panel([*found, *shapes.links(poses[0])], title="wanted: one coupler for all three", **view),
    ]
    return Scene(panels, "three pairs of angles, and the linkage that meets them", height=220)


def half_turn(design: Design) -> Scene:
    """A design with a negative length: the angles asked for, and where the links really point."""
    theta = design.input_start + design.positions[0][0]
    phi = design.output_start + design.positions[0][1]
    o, a, b, q = joints = shapes.pose(design.linkage, theta, phi)
    items: list[Item] = []
    mounts = (o, a, "crank", theta), (q, b, "rocker", phi)
    for (pivot, pin, link, angle), flipped in zip(mounts, design.flipped, strict=True):
        if flipped:
            tip = pivot - (pin - pivot)
            items.append(Line([pivot, tip], link, 2, dashed=True, arrow=True))
            items.append(Label(tip, f"asked for: {(angle + 180) % 360:.0f}°", link, angle + 180))
        items.append(Label(pin, f"{link}: {angle % 360:.0f}°", link, angle))
    panel = Panel([*items, *shapes.links(joints)], equal=True)
    return Scene([panel], "links that point opposite to the angles asked for", height=300)
