"""A full-size template of a design, to be printed, cut from card and pinned together."""

import io
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from fourbar.design import Design
from fourbar.files import _pages, _parts, _saving
from fourbar.files._drawing import INK, Hole, Mark, Part, Stroke, Text, corners, cross, moved, unit
from fourbar.files._instructions import instructions

if TYPE_CHECKING:
    from IPython.display import Image
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

_POINTS = 72 / 25.4  # in a millimetre
_BASELINE = -0.36j  # from the middle of a line of text, as a part of its size


def save_template(
    design: Design,
    path: str | Path,
    *,
    ground: float | None = None,
    hole: float = 3,
    paper: str = "A4",
    labels: tuple[str, str] | None = None,
    overwrite: bool = False,
) -> Path:
    """Write a full-size template: the base with its dials, three links, and the steps to follow.

    Parameters
    ----------
    design : Design
        A design that can travel its whole range.
    path : str or Path
        A .pdf for pages to print, or an .svg for one sheet as large as it needs to be.
    ground : float, optional
        The distance between the fixed pivots, in mm. By default a design that was optimised for
        a `size` keeps its lengths, as mm, if they can be cut. Any other is a shape, whose longest
        link is made about 150 mm: pass `design.linkage.ground` to keep its own size.
    hole : float, default 3
        The diameter of the holes, from 0.5 to 12 mm.
    paper : {"A4", "A3", "Letter"}, default "A4"
        The size of the pages. A part that is larger is printed in pieces.
    labels : (str, str), optional
        The name and unit on each dial, such as ("angle (°)", "volume (L)"). By default they are
        the headings of the task's table, or x and y.
    overwrite : bool, default False
        Whether to replace a file that is already there.

    Returns
    -------
    Path
        The file that was written.

    Examples
    --------
    >>> import tempfile, fourbar as fb
    >>> task = fb.Task("log10(x)", (1, 2), 60, 60)
    >>> design = fb.precision_synthesis(task, 3, input_start=90, output_start=15)[0]
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     fb.save_template(design, f"{folder}/log.svg", ground=60).name
    'log.svg'
    """
    target = _saving.destination(path, ".pdf", ".svg")
    kit, size = _parts.kit(design, ground, hole, labels), _pages.paper_size(paper)
    data = _pdf(kit, size) if target.suffix.lower() == ".pdf" else _svg(kit)
    return _saving.write(target, data, overwrite)


def preview(
    design: Design,
    *,
    ground: float | None = None,
    hole: float = 3,
    paper: str = "A4",
    labels: tuple[str, str] | None = None,
) -> "Image":
    """Return a picture of the template's pages for a notebook, without writing a file.

    Parameters
    ----------
    design : Design
        A design that can travel its whole range.
    ground : float, optional
        The distance between the fixed pivots, in mm. By default a design that was optimised for
        a `size` keeps its lengths, as mm, if they can be cut. Any other is a shape, whose longest
        link is made about 150 mm: pass `design.linkage.ground` to keep its own size.
    hole : float, default 3
        The diameter of the holes, from 0.5 to 12 mm.
    paper : {"A4", "A3", "Letter"}, default "A4"
        The size of the pages. A part that is larger is printed in pieces.
    labels : (str, str), optional
        The name and unit on each dial, such as ("angle (°)", "volume (L)"). By default they are
        the headings of the task's table, or x and y.

    Returns
    -------
    IPython.display.Image
        The pages side by side, reduced.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import preview
    >>> task = fb.Task("log10(x)", (1, 2), 60, 60)
    >>> design = fb.precision_synthesis(task, 3, input_start=90, output_start=15)[0]
    >>> preview(design, ground=40, paper="A3").alt
    'The template, on one page'
    """
    from IPython.display import Image
    from matplotlib.figure import Figure

    size = _pages.paper_size(paper)
    pages = _pages.pages(_parts.kit(design, ground, hole, labels), size)
    columns = min(max(len(pages), 2), 4)
    rows, step = -(-len(pages) // columns), size + 6 + 6j
    whole = complex(columns * step.real, rows * step.imag) + 6 + 6j
    figure = Figure((whole.real / 25.4, whole.imag / 25.4), facecolor="#b4b4b4")
    for n, page in enumerate(pages):
        x, y = 6 + n % columns * step.real, 6 + (rows - 1 - n // columns) * step.imag
        place = (x / whole.real, y / whole.imag, size.real / whole.real, size.imag / whole.imag)
        _draw(figure.add_axes(place), page, size)
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure.savefig(buffer, dpi=1480 * 25.4 / whole.real, metadata={"Software": None})
    count = f"{len(pages)} pages" if len(pages) > 1 else "one page"
    return Image(buffer.getvalue(), width=740, alt=f"The template, on {count}")


def _baseline(text: Text) -> complex:
    return complex(text.at + _BASELINE * text.size * unit(text.angle))


def _inked(marks: list[Mark]) -> Iterator[Mark]:
    """Yield the marks as they are printed: a hole has a cross, to centre the punch on."""
    for mark in marks:
        yield mark
        if isinstance(mark, Hole):
            yield from cross(mark.at, mark.diameter / 2 + 0.8)


def _draw(axes: "Axes", page: list[Part], size: complex) -> None:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Circle
    from matplotlib.transforms import Bbox, TransformedBbox

    def bounds(low: complex, high: complex) -> Bbox:
        return Bbox([[low.real, low.imag], [high.real, high.imag]])

    axes.set(xlim=(0, size.real), ylim=(0, size.imag), xticks=[], yticks=[], facecolor="white")
    axes.spines[:].set_visible(False)
    for piece in page:
        window = bounds(piece.low, piece.high)
        for mark in _inked(piece.marks):
            if not window.overlaps(
                bounds(*corners(mark.at)).padded(30 if isinstance(mark, Text) else 6)
            ):
                continue
            artist: Artist
            if isinstance(mark, Stroke):
                artist = axes.add_line(
                    Line2D(np.real(mark.at), np.imag(mark.at), color=mark.colour)
                )
                artist.set(lw=mark.width * _POINTS, ls=(0, (8, 5)) if mark.dashed else "-")
                artist.set(solid_capstyle="butt", snap=False)
            elif isinstance(mark, Hole):
                artist = axes.add_patch(Circle((mark.at.real, mark.at.imag), mark.diameter / 2))
                artist.set(fill=False, color=INK, lw=0.2 * _POINTS)
            else:
                at = _baseline(mark)
                artist = axes.text(at.real, at.imag, mark.text, parse_math=False, usetex=False)
                artist.set(family="DejaVu Sans", size=mark.size * _POINTS, color=mark.colour)
                artist.set(ha="center" if mark.centred else "left", clip_on=True)
                artist.set(rotation=mark.angle, rotation_mode="anchor")
            artist.set_clip_box(TransformedBbox(window, axes.transData))


def _pdf(kit: _parts.Kit, size: complex) -> bytes:
    from matplotlib import style
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure

    buffer = io.BytesIO()
    exact = {"pdf.fonttype": 42, "path.simplify": False}  # whatever the user's own settings are
    with style.context(["default", exact]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a letter that the font lacks prints as a box
        with PdfPages(buffer, metadata={"CreationDate": None}) as document:
            for page in _pages.pages(kit, size):
                figure = Figure((size.real / 25.4, size.imag / 25.4))
                _draw(figure.add_axes((0, 0, 1, 1)), page, size)
                document.savefig(figure)
    return buffer.getvalue()


def _svg(kit: _parts.Kit) -> bytes:
    parts, far = _parts.stacked([*kit.parts, instructions(kit)])
    width, height = round(far.real + 20), round(far.imag + 20)
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {width} {height}")
    root.attrib |= {"width": f"{width}mm", "height": f"{height}mm", "fill": "none"}
    root.set("font-family", "DejaVu Sans, sans-serif")
    for each in parts:
        marks = moved(each.marks, complex(10, 10 - height))  # SVG's y runs down the page
        SubElement(root, "g", id=each.name).extend(map(_element, _inked(marks)))
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True))


def _element(mark: Mark) -> Element:
    if isinstance(mark, Stroke):
        points = " ".join(f"{z.real:.3f},{-z.imag:.3f}" for z in mark.at)
        look = {"stroke": mark.colour, "stroke-width": f"{mark.width:g}"}
        return Element("polygon" if mark.cut else "polyline", look, points=points)
    if isinstance(mark, Hole):
        centre = {"cx": f"{mark.at.real:.4f}", "cy": f"{-mark.at.imag:.4f}", "class": mark.name}
        look = {"stroke": INK, "stroke-width": "0.2"}
        return Element("circle", centre | look, r=f"{mark.diameter / 2:g}")
    at = _baseline(mark)
    look = {"font-size": f"{mark.size:.2f}", "text-anchor": "middle" if mark.centred else "start"}
    place = f"translate({at.real:.3f} {-at.imag:.3f}) rotate({-mark.angle:z.2f})"
    element = Element("text", look, fill=mark.colour, transform=place)
    element.text = mark.text
    return element
