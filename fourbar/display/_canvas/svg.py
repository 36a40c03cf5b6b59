"""A laid-out scene as SVG, for the live canvas. Colours follow the notebook's theme."""

from html import escape

from fourbar._checks import Array
from fourbar.display._canvas.layout import Layout
from fourbar.display._canvas.marks import Discs, Mark, Path, Text
from fourbar.display.scene import COLOURS


def palette_css() -> str:
    """Return the style rules that give each colour's name its value in both themes."""
    dark = '[data-jp-theme-light="false"] .fourbar, .vscode-dark .fourbar'
    return "".join(
        selector + "{" + "".join(f"--fb-{name}:{v[n]};" for name, v in COLOURS.items()) + "}\n"
        for n, selector in enumerate((".fourbar", dark))
    )


def render(placed: Layout) -> str:
    """Return the contents of an <svg> element. An inner <svg> cuts each layer off at its box."""
    parts = []
    for (left, top, right, bottom), marks in placed.layers:
        x, y, w, h = (f"{v:.1f}" for v in (left, top, right - left, bottom - top))
        parts.append(f'<svg x="{x}" y="{y}" width="{w}" height="{h}" viewBox="{x} {y} {w} {h}">')
        parts += [*map(_element, marks), "</svg>"]
    return "".join(parts)


def _themed(name: str) -> str:
    return f"var(--fb-{name})" if name in COLOURS else escape(name)


def _outline(points: Array) -> str:
    steps, pen = [], "M"
    for x, y in points.tolist():
        if x != x or y != y:  # NaN, which lifts the pen
            pen = "M"
        else:
            steps.append(f"{pen}{x:.1f} {y:.1f}")
            pen = "L"
    return "".join(steps)


def _element(mark: Mark) -> str:
    if isinstance(mark, Path):
        colour = _themed(mark.colour)
        paint = f'fill="{colour}"'
        if mark.width:
            paint = f'fill="none" stroke="{colour}" stroke-width="{mark.width:g}"'
            paint += ' stroke-dasharray="6 4" stroke-linecap="butt"' * mark.dashed
        return f'<path d="{_outline(mark.points)}" {paint} opacity="{mark.opacity:g}"/>'
    if isinstance(mark, Discs):
        paint = f'fill="{_themed("paper" if mark.hollow else mark.colour)}"'
        paint += f' stroke="{_themed(mark.colour)}" stroke-width="1.5"' * mark.hollow
        discs = (f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{mark.radius:g}"/>' for x, y in mark.points)
        return f'<g {paint} opacity="{mark.opacity:g}">{"".join(discs)}</g>'
    if isinstance(mark, Text):
        turn, halo = " rotate(-90)" * mark.upright, ' class="halo"' * mark.halo
        return (
            f'<text transform="translate({mark.x:.1f} {mark.y:.1f}){turn}"{halo} '
            f'text-anchor="{mark.align}" font-size="{mark.size:g}" '
            f'fill="{_themed(mark.colour)}">{escape(mark.text)}</text>'
        )
    left, top, right, bottom = mark.box
    return (
        f'<image x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" '
        f'height="{bottom - top:.1f}" preserveAspectRatio="none" '
        f'href="data:image/png;base64,{mark.picture.encoded}"/>'
    )
