"""A scene as marks in pixels. Both renderers draw these, so they cannot disagree."""

from dataclasses import dataclass, field, replace

import numpy as np

from fourbar._checks import Array
from fourbar.display._canvas import labels
from fourbar.display._canvas.axes import Frame, frame, furniture, pairs, places
from fourbar.display._canvas.marks import WIDTH, Bitmap, Box, Discs, Mark, Path, Text, text_width
from fourbar.display.scene import Area, Dots, Handle, Item, Label, Line, Panel, Picture, Scene

_LEGEND_ROW = 17


@dataclass
class Layout:
    """Layers of marks, each cut off at a box, four to a panel; and where each handle is."""

    height: int
    layers: list[tuple[Box, list[Mark]]] = field(default_factory=list)
    handles: dict[str, tuple[Array, Frame]] = field(default_factory=dict)
    #: The box of each panel, with its axes and title.
    cells: list[Box] = field(default_factory=list)


def layout(scene: Scene) -> Layout:
    """Place everything in a scene."""
    columns = scene.columns or len(scene.panels) or 1
    rows = [scene.panels[n : n + columns] for n in range(0, len(scene.panels), columns)]
    heights = scene.row_heights or [scene.height] * max(len(rows), 1)
    result = Layout(sum(heights))
    for n, row in enumerate(rows):
        top = sum(heights[:n])
        edges = np.cumsum([0, *(panel.weight for panel in row)])
        edges = WIDTH * edges / edges[-1]
        for panel, left, right in zip(row, edges, edges[1:], strict=False):
            _add(result, panel, (left, top, right, top + heights[n]))
    return result


def _add(result: Layout, panel: Panel, cell: Box) -> None:
    legend, legend_height = _legend(panel, cell)
    view = frame(panel, cell, legend_height)
    left, top, right, bottom = view.box
    title = [Text((left + right) / 2, cell[1] + 15, panel.title, size=13)] if panel.title else []
    marks = [mark for item in panel.items for mark in _marks(item, view)]
    texts = labels.place([item for item in panel.items if isinstance(item, Label)], marks, view)
    page = (0, 0, WIDTH, result.height)
    lines: list[Mark] = []
    if panel.y_label:  # on a graph, lines stop at the frame, and dots on it are drawn whole
        lines = [mark for mark in marks if not isinstance(mark, Discs)]
        marks = [mark for mark in marks if isinstance(mark, Discs)]
    result.cells.append(cell)
    result.layers += [
        (page, [*furniture(view), *title, *legend]),
        ((left - 1, top - 1, right + 1, bottom + 1), lines),
        ((left - 5, top - 5, right + 5, bottom + 5), marks),
        (page, [*texts]),
    ]
    for item in panel.items:
        if isinstance(item, Handle) and np.isfinite(at := _handle_at(item, view)).all():
            result.handles[item.name] = at, view


def _handle_at(handle: Handle, view: Frame) -> Array:
    """A handle outside the view waits at its edge, where it can still be reached."""
    return np.clip(view.to_pixels(handle.at)[0], view.box[:2], view.box[2:])


def _marks(item: Item, view: Frame) -> list[Mark]:
    if isinstance(item, Label):
        return []
    if isinstance(item, Handle):
        at = _known(_handle_at(item, view)[None])
        return [Discs(at, item.colour, 11, opacity=0.3), Discs(at, item.colour, 5)]
    points = view.to_pixels(places(item))
    if isinstance(item, Picture):
        (left, bottom), (right, top) = points.tolist()
        return [Bitmap(item, (left, top, right, bottom))]
    if isinstance(item, Dots):
        return [Discs(_known(points), item.colour, item.radius, item.hollow, item.opacity)]
    if item.anchor is not None:
        points = points + pairs(item.points) * [1, -1]
    if isinstance(item, Area):
        return [Path(_known(points), item.colour, 0, opacity=item.opacity)]
    line = Path(points, item.colour, item.width, item.dashed, item.opacity)
    return [line, *_arrowhead(line)] if item.arrow else [line]


def _known(points: Array) -> Array:
    return points[~np.isnan(points).any(axis=1)]


def _arrowhead(line: Path) -> list[Mark]:
    """Return a triangle at a line's end, along its last five pixels; none if it is shorter."""
    z = _known(line.points) @ [1, 1j]
    behind = z[abs(z - z[-1:]) > 5]
    if not len(behind):
        return []
    back = (behind[-1] - z[-1]) / abs(behind[-1] - z[-1]) * (5 + 2 * line.width)
    head = z[-1] + back * np.array([-0.15, 1 + 0.42j, 1 - 0.42j])
    return [replace(line, points=np.column_stack([head.real, head.imag]), width=0)]


def _legend(panel: Panel, cell: Box) -> tuple[list[Mark], float]:
    """Return a key to the named items, in rows above the data, and the height it takes."""
    start = cell[0] + (62 if panel.y_label else 10)
    x, y, rows = start, cell[1] + (30 if panel.title else 12), 0
    marks: list[Mark] = []
    for item in panel.items:
        if not isinstance(item, Line | Area | Dots) or not item.name:
            continue
        width = 26 + text_width(item.name, 11)
        if rows and x + width > cell[2]:
            x, y, rows = start, y + _LEGEND_ROW, rows + 1
        rows = rows or 1
        stroke = pairs([x, y, x + 20, y])
        if isinstance(item, Dots):
            marks.append(Discs(pairs([x + 12, y]), item.colour, item.radius, item.hollow))
        elif isinstance(item, Line):
            marks.append(Path(stroke, item.colour, item.width, item.dashed, item.opacity))
        else:
            marks.append(Path(stroke, item.colour, 9, opacity=item.opacity))
        marks.append(Text(x + 26, y + 4, item.name, size=11, align="start"))
        x += width + 14
    return marks, rows * _LEGEND_ROW
