"""A film: the frames along a widget's scrub bars, drawn in Python for the browser to play.

It is one whole frame, the still, and for each place on each bar a patch that says what differs
from the still. A patch gives a changed layer as a list of numbered SVG elements, each of which is
sent once. So a film is small, and the patches of two bars combine if they change different panels.
"""

import asyncio
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from fourbar.display.controls import Slider

Json = dict[str, Any]

_FRAMES = 180  # about so many to a pass: three seconds, with one for each refresh of the screen
_BATCH = 0.25  # seconds of drawing to a message


def bar(name: str, slider: Slider, plays: bool) -> Json:
    """Describe a slider's scrub bar. One that plays has frames between the slider's steps too."""
    steps = round((slider.max - slider.min) / slider.step)
    return {
        "name": name,
        **{key: getattr(slider, key) for key in ("description", "value", "min", "max", "step")},
        "plays": plays,
        "spacing": slider.step / (max(round(_FRAMES / max(steps, 1)), 1) if plays else 1),
    }


def _places(bar: Json) -> list[int]:
    """Return the numbers of a bar's frames, coarse to fine, so that half a film is of use."""
    last = round((bar["max"] - bar["min"]) / bar["spacing"])
    # n & -n is the largest power of two that divides n: so both ends, then 128, then 64, and so on.
    return sorted(range(last + 1), key=lambda n: -(n & -n) if 0 < n < last else -last)


def _layers(frame: Json) -> list[list[str]]:
    """Return each layer's elements. Text in SVG is escaped, so "><" is always between tags."""
    layers = frame["svg"].split("</svg>")[:-1]
    return [f"{layer}</svg>".replace("><", ">\0<").split("\0") for layer in layers]


def shoot(draw: Callable[[Json], Json], bars: list[Json]) -> Iterator[Json]:
    """Yield a film a frame at a time. `draw` returns the frame for a value of each bar."""
    start = {each["name"]: each["value"] for each in bars}
    still = draw(start)
    yield {"still": [still]}
    before = _layers(still)
    numbers: dict[str, int] = {}
    for each in bars:
        name = each["name"]
        for place in _places(each):
            value = min(round(each["min"] + place * each["spacing"], 9), each["max"])
            frame, known = draw(start | {name: value}), len(numbers)
            patch = {key: frame[key] for key in frame if key != "svg" and frame[key] != still[key]}
            patch["layers"] = {
                n: [numbers.setdefault(element, len(numbers)) for element in layer]
                for n, layer in enumerate(_layers(frame))
                if [layer] != before[n : n + 1]
            }
            yield {"elements": list(numbers)[known:], "patches": [[name, place, patch]]}


def splice(pieces: Iterable[Json]) -> Json:
    """Join pieces of a film into one."""
    joined: Json = {}
    for piece in pieces:
        for key, values in piece.items():
            joined.setdefault(key, []).extend(values)
    return joined


def stream(pieces: Iterator[Json], send: Callable[[Json], None], stale: Callable[[], bool]) -> None:
    """Send a film in batches until it is stale. The kernel is free to answer between frames."""
    try:
        loop = asyncio.get_running_loop()
    except RuntimeError:  # not in a kernel, so there is nothing to make way for
        send(splice(pieces))
        return
    batch: list[Json] = []

    def advance(due: float) -> None:
        if stale():
            return
        piece = next(pieces, None)
        batch.append(piece or {})
        if piece is None or loop.time() > due:
            send(splice(batch))
            batch.clear()
            due = loop.time() + _BATCH
        if piece is not None:
            loop.call_later(0.001, advance, due)

    advance(loop.time() + _BATCH / 2)
