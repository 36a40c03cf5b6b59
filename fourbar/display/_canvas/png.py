"""A scene as a PNG, drawn by matplotlib: what a notebook shows before it is run."""

import io
import textwrap
from collections.abc import Sequence

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke

from fourbar.display._canvas.layout import layout
from fourbar.display._canvas.marks import WIDTH, Bitmap, Discs, Mark, Text
from fourbar.display.scene import COLOURS, Scene

_CAPTION_ROW = 18


def draw(scene: Scene, figure: Figure) -> None:
    """Draw a scene and its caption on an empty figure, with one point to a pixel."""
    placed = layout(scene)
    lines = [line for sentence in scene.caption for line in textwrap.wrap(sentence, 112)]
    height = placed.height + (_CAPTION_ROW * len(lines) + 8 if lines else 0)
    caption: list[Mark] = [
        Text(8, placed.height + _CAPTION_ROW * (n + 1) - 2, line, align="start")
        for n, line in enumerate(lines)
    ]
    figure.set_size_inches(WIDTH / 72, height / 72)
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    for (left, top, right, bottom), marks in [*placed.layers, ((0, 0, WIDTH, height), caption)]:
        box = Rectangle((left, top), right - left, bottom - top, transform=axes.transData)
        for mark in marks:
            for artist in _artists(axes, mark):
                artist.set(zorder=1, clip_path=box)  # equals are drawn in the order they came
    axes.set(xlim=(0, WIDTH), ylim=(height, 0), aspect="auto")


def render(scene: Scene) -> tuple[bytes, int]:
    """Return a PNG, the same bytes for the same scene, and the width to show it at."""
    buffer = io.BytesIO()
    # No pyplot, and the user's settings are put back: it neither follows their style nor spoils it.
    with matplotlib.style.context("default"):
        figure = Figure()
        draw(scene, figure)
        figure.savefig(buffer, format="png", dpi=108, metadata={"Software": None})
    return buffer.getvalue(), WIDTH


def _on_light_page(name: str) -> str:
    return COLOURS[name][0] if name in COLOURS else name


def _artists(axes: Axes, mark: Mark) -> Sequence[Artist]:
    if isinstance(mark, Bitmap):
        left, top, right, bottom = mark.box
        return [axes.imshow(mark.picture.pixels, origin="lower", extent=(left, right, bottom, top))]
    colour, paper = _on_light_page(mark.colour), _on_light_page("paper")
    if isinstance(mark, Text):
        text = axes.text(mark.x, mark.y, mark.text, size=mark.size, color=colour, parse_math=False)
        text.set(
            horizontalalignment={"start": "left", "middle": "center", "end": "right"}[mark.align],
            rotation=90 * mark.upright,
            rotation_mode="anchor",
            path_effects=[withStroke(linewidth=3, foreground=paper)] * mark.halo,
        )
        return [text]
    x, y = mark.points.T
    paint: dict = {"color": colour, "alpha": mark.opacity}
    if isinstance(mark, Discs):
        face, edge = (paper, 1.5) if mark.hollow else (colour, 0)
        return axes.plot(x, y, "o", ms=2 * mark.radius, mfc=face, mew=edge, **paint)
    if not mark.width:
        return axes.fill(x, y, linewidth=0, **paint)
    # As in the SVG, 6 pixels on and 4 off. Here they are counted in widths of the line.
    dashes = (0, (6 / mark.width, 4 / mark.width)) if mark.dashed else "-"
    return axes.plot(x, y, lw=mark.width, ls=dashes, solid_capstyle="round", **paint)
