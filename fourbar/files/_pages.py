"""Parts laid out on pages. One that is too large is printed in pieces that overlap."""

import math
from itertools import pairwise, product

import numpy as np

from fourbar.errors import InputError
from fourbar.files._drawing import FAINT, Hole, Mark, Part, Stroke, Text, box, cross, moved
from fourbar.files._instructions import instructions, scale_bar
from fourbar.files._parts import Kit

PAPERS = {"A4": 210 + 297j, "A3": 297 + 420j, "Letter": 215.9 + 279.4j}
_MARGIN, _FOOTER, _GAP, _OVERLAP, _BORDER = 10, 8, 5, 15, 5  # mm


def _count(length: float, room: float) -> int:
    """Return how many pieces a length takes: n of them cover n (room − overlap) + overlap."""
    return max(1, math.ceil((length - _OVERLAP) / (room - _OVERLAP)))


def _seams(length: float, room: float, holes: list[float]) -> list[float]:
    """Return where the pieces start, and the far end. Seams keep away from holes if they can."""
    count = _count(length, room)
    even = (length - _OVERLAP) / count
    slack = min(room - _OVERLAP - even, 20)
    choices = [even * np.arange(1, count) + slack * share for share in (0, -0.5, 0.5, -1, 1)]
    best = max(choices, key=lambda seams: abs(seams[:, None] - holes).min(initial=12))
    return [0, *best.tolist(), length]


def _pieces(whole: Part, room: complex) -> list[Part]:
    """Return a part upright or on its side, whichever takes fewer pieces."""

    def sheets(each: Part) -> int:
        if each.size.real + 1 <= room.real and each.size.imag + 1 <= room.imag:
            return 1
        size = each.size + 2 * _BORDER * (1 + 1j)
        return _count(size.real, room.real) * _count(size.imag, room.imag)

    turned = Part.outlined(whole.name, moved(whole.marks, turn=1j))
    whole = min((whole, turned) if whole.name == "ground" else (turned, whole), key=sheets)
    if sheets(whole) == 1:
        return [_padded(whole, 0.5)]
    marks, size = moved(whole.marks, _BORDER * (1 + 1j)), whole.size + 2 * _BORDER * (1 + 1j)
    holes = [mark.at for mark in marks if isinstance(mark, Hole)]
    across = _seams(size.real, room.real, [at.real for at in holes])
    up = _seams(size.imag, room.imag, [at.imag for at in holes])
    cells = list(product(pairwise(up), pairwise(across)))
    name, columns = whole.name.replace("ground", "base"), len(across) - 1
    pieces = []
    for n, ((bottom, top), (left, right)) in enumerate(cells, 1):
        low, high = complex(left, bottom), complex(right, top)
        flaps = complex(right < size.real, top < size.imag) * _OVERLAP
        extra: list[Mark] = [Stroke(box(low, high), FAINT, 0.2, dashed=True)]
        extra += [line for corner in box(low, high)[:4] for line in cross(corner, 4)]
        title, middle = f"{name}, piece {n} of {len(cells)}", (low + high) / 2
        extra.append(Text(low + 2.5 + 8j, title, 2.6, FAINT, 90, centred=False))
        if flaps.imag:
            extra.append(Text(complex(middle.real, top + 8), f"flap for piece {n + columns}", 2.6))
        if flaps.real:
            at = complex(right + 8, middle.imag)
            extra.append(Text(at, f"flap for piece {n + 1}", 2.6, angle=90))
        pieces.append(_padded(Part(name, marks + extra, low, high + flaps), 0.2))
    return pieces


def _padded(part: Part, by: float) -> Part:
    """Return a part with room round it, so that a line on its edge is printed whole."""
    return part._replace(low=part.low - by * (1 + 1j), high=part.high + by * (1 + 1j))


def paper_size(paper: str) -> complex:
    """Return the width and height of a named paper."""
    for name, size in PAPERS.items():
        if str(paper).lower() == name.lower():
            return size
    raise InputError(f"paper must be one of {', '.join(PAPERS)}, not {paper!r:.60}.")


def pages(kit: Kit, paper: complex) -> list[list[Part]]:
    """Return the pieces on each page: the instructions, the base, and then the links."""
    corner = complex(_MARGIN, _MARGIN + _FOOTER)
    far = paper - _MARGIN * (1 + 1j)
    pieces = {each.name: _pieces(each, far - corner - 0.5 - 0.5j) for each in kit.parts}
    card = instructions(kit, divided=[name for name in pieces if len(pieces[name]) > 1])

    sheets: list[list[Part]] = [[]]
    for group in [[_padded(card, 1)], *pieces.values()]:
        page = 0  # a part's pieces keep their order
        for piece in group:
            while (spot := _spot(piece, sheets[page], corner, far)) is None:
                assert sheets[page]  # every piece was cut to fit an empty page
                page += 1
                if page == len(sheets):
                    sheets.append([])
            sheets[page].append(piece.at(spot))
    for number, sheet in enumerate(sheets, 1):
        footer = [] if number == 1 else scale_bar(_MARGIN * (1 + 1j))
        label = f"page {number} of {len(sheets)}"
        footer.append(Text(complex(far.real - 12, _MARGIN + 1.2), label, 2.8))
        sheet.append(Part("footer", footer, 0, paper))
    return sheets


def _spot(piece: Part, sheet: list[Part], corner: complex, far: complex) -> complex | None:
    """Return the highest place, and then the furthest left, where a piece fits on a page."""
    lefts = sorted([corner.real, *(other.high.real + _GAP for other in sheet)])
    tops = sorted([far.imag, *(other.low.imag - _GAP for other in sheet)], reverse=True)
    for top, left in product(tops, lefts):
        bottom, right = top - piece.size.imag, left + piece.size.real
        beside = [each for each in sheet if bottom < each.high.imag and each.low.imag < top]
        clash = any(left < each.high.real and each.low.real < right for each in beside)
        if not clash and bottom >= corner.imag - 1e-6 and right <= far.real + 1e-6:
            return complex(left, bottom)
    return None
