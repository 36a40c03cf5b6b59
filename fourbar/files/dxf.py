"""The parts of a design as a DXF drawing, for a laser cutter or a CAD program."""

import io
from pathlib import Path

from fourbar.design import Design
from fourbar.files import _parts, _saving
from fourbar.files._drawing import Hole, Stroke

_LAYER_COLOURS = {"GROUND": 8, "CRANK": 5, "COUPLER": 3, "ROCKER": 30, "ENGRAVE": 7}


def save_dxf(
    design: Design,
    path: str | Path,
    *,
    ground: float | None = None,
    hole: float = 3,
    labels: tuple[str, str] | None = None,
    overwrite: bool = False,
) -> Path:
    """Write the template's parts as a .dxf in millimetres.

    Each part's outline and holes are on a layer with its name. Dials and lettering, which must
    not be cut, are on the layer ENGRAVE.

    Parameters
    ----------
    design : Design
        A design that can travel its whole range.
    path : str or Path
        The file, ending in .dxf.
    ground : float, optional
        The distance between the fixed pivots, in mm. By default a design that was optimised for
        a `size` keeps its lengths, as mm, if they can be cut. Any other is a shape, whose longest
        link is made about 150 mm: pass `design.linkage.ground` to keep its own size.
    hole : float, default 3
        The diameter of the holes, from 0.5 to 12 mm.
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
    ...     fb.save_dxf(design, f"{folder}/log.dxf", ground=60, hole=4).name
    'log.dxf'
    """
    from ezdxf import units, zoom
    from ezdxf.enums import TextEntityAlignment as Align
    from ezdxf.filemanagement import new

    target = _saving.destination(path, ".dxf")
    parts, far = _parts.stacked(_parts.kit(design, ground, hole, labels).parts)
    document = new("R2010", units=units.MM)
    for name, colour in _LAYER_COLOURS.items():
        document.layers.add(name, color=colour)
    space = document.modelspace()
    for each in parts:
        cut, engrave = {"layer": each.name.upper()}, {"layer": "ENGRAVE"}
        for mark in each.marks:
            if isinstance(mark, Hole):
                space.add_circle((mark.at.real, mark.at.imag), mark.diameter / 2, cut)
            elif isinstance(mark, Stroke):
                points = [(z.real, z.imag) for z in mark.at[: -1 if mark.cut else None]]
                space.add_lwpolyline(
                    points, close=mark.cut, dxfattribs=cut if mark.cut else engrave
                )
            else:
                plain = mark.text.replace("^", "^ ").replace("%%", "% %")  # DXF's escapes
                text = space.add_text(plain, height=0.72 * mark.size, rotation=mark.angle)
                align = Align.MIDDLE_CENTER if mark.centred else Align.MIDDLE_LEFT
                text.set_placement((mark.at.real, mark.at.imag), align=align).dxf.layer = "ENGRAVE"
    zoom.window(space, (0, 0), (far.real, far.imag))
    stream = io.StringIO()
    document.write(stream)
    return _saving.write(target, document.encode(stream.getvalue()), overwrite)
