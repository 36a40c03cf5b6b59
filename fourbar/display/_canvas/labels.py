"""Finding each label a place where it covers no line and no other label."""

from collections.abc import Iterable, Sequence

import numpy as np

from fourbar._checks import Array
from fourbar.display._canvas.axes import Frame
from fourbar.display._canvas.marks import Discs, Mark, Path, Text, text_width
from fourbar.display.scene import Label

# Each place to try: a turn from the wanted direction, and a further distance in pixels.
_TURNS = np.tile([0, 30, -30, 60, -60, 90, -90, 120, -120, 150, -150, 180], 3)
_FURTHER = np.repeat([0, 7, 16], 12)


def _inked(marks: Iterable[Mark]) -> tuple[Array, Array]:
    """Return points every few pixels along the marks, and how much covering each one matters."""
    points, weights = [np.empty((0, 2))], [np.empty(0)]
    for mark in marks:
        if isinstance(mark, Discs):
            ring = mark.radius * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
            points.append((mark.points[:, None] + ring).reshape(-1, 2))
        elif isinstance(mark, Path) and mark.width and len(mark.points) > 1:
            steps = np.nan_to_num(np.hypot(*np.diff(mark.points, axis=0).T))
            along = np.concatenate([[0], np.cumsum(steps)])
            at = np.linspace(0, along[-1], int(min(along[-1] / 4, 600)) + 2)
            points.append(np.column_stack([np.interp(at, along, v) for v in mark.points.T]))
        else:
            continue
        weight = mark.opacity * (mark.width if isinstance(mark, Path) else 3)
        weights.append(np.full(len(points[-1]), weight))
    return np.concatenate(points), np.concatenate(weights)


def place(labels: Sequence[Label], marks: Sequence[Mark], view: Frame) -> list[Text]:
    """Return the text of each label whose point is in view. Pinned ones are placed first."""
    if not labels:
        return []
    ink, weight = _inked([] if all(label.pinned for label in labels) else marks)
    low, high = np.array(view.box[:2]), np.array(view.box[2:])
    taken = np.empty((0, 4))
    texts = []
    for label in sorted(labels, key=lambda label: not label.pinned):
        at = view.to_pixels(label.at)[0]
        if not ((at >= low - 1) & (at <= high + 1)).all():
            continue
        half = np.array([text_width(label.text, label.size) / 2, label.size / 2])
        centre = at
        if label.towards is not None:
            angle = np.radians(label.towards + _TURNS)
            way = np.column_stack([np.cos(angle), -np.sin(angle)])
            # The text's box is pushed out by up to half its size, so its near edge is at the gap.
            centres = at + way * (label.gap + _FURTHER)[:, None] + half * np.clip(1.5 * way, -1, 1)
            centre = centres[0]
            if not label.pinned:
                near = (abs(ink - at) < 2 * half + label.gap + 20).all(axis=1)
                covers = (abs(centres[:, None] - ink[near]) < half + 2).all(axis=2)
                hits = (abs(centres[:, None] - taken[:, :2]) < half + taken[:, 2:] + 1).all(axis=2)
                outside = ((centres - half < low) | (centres + half > high)).any(axis=1)
                # The cost is the ink that it covers, and much more for a label or the panel's edge.
                # Of equal places it takes the nearest to the one that was asked for.
                cost = covers @ weight[near] + 60 * hits.sum(axis=1) + 40 * outside
                centre = centres[np.argmin(cost + abs(_TURNS) / 150 + _FURTHER / 6)]
        taken = np.vstack([taken, [*centre, *half]])
        baseline = centre[1] + 0.35 * label.size
        texts.append(Text(centre[0], baseline, label.text, label.colour, label.size, halo=True))
    return texts
