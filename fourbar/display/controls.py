"""Controls in the course's one look. Widths are shares of a row, which wraps when narrow."""

from collections.abc import Callable, Iterable

import ipywidgets as widgets

_MARGIN = "2px 10px 2px 0"


def _look(label: str, share: float) -> dict[str, object]:
    return {
        "description": label,
        "style": {"description_width": "initial"},
        "layout": {"width": f"{740 * share - 10:.0f}px", "margin": _MARGIN},
    }


class Slider(widgets.FloatSlider):
    """A slider whose knob does not answer back when Python moves it.

    A continuous slider in the browser reports every move of its knob, even one made from here,
    and with rounding: 70 comes back as 70.00000000000001. Arriving late, that would undo a newer
    value. So the reports are off while a change is on its way.
    """

    continuous_update: bool

    def send_state(self, key: str | Iterable[str] | None = None) -> None:
        if key == "continuous_update" or not self.continuous_update:
            super().send_state(key)
            return
        self.continuous_update = False
        try:
            super().send_state(key)
        finally:
            self.continuous_update = True

    def snap(self, value: float) -> None:
        """Go to the step that is nearest to a value, as when a handle is dragged."""
        self.value = round(self.step * round(value / self.step), 9)


def slider(
    label: str, value: float, low: float, high: float, step: float = 1, share: float = 1 / 2
) -> Slider:
    """Return a slider that shows as many decimals as its step has."""
    decimals = len(f"{step:.6f}".rstrip("0").partition(".")[2])
    limits = {"min": low, "max": high, "step": step}
    return Slider(value, **limits, **_look(label, share), readout_format=f".{decimals}f")


def player(control: Slider, interval: int = 50) -> widgets.HBox:
    """Return a slider of whole numbers with play, pause and stop buttons in front of it.

    Each frame makes a trip to the kernel. In an Explorer, pass the slider as `play` instead.
    """
    limits = {name: int(getattr(control, name)) for name in ("value", "min", "max", "step")}
    play = widgets.Play(**limits, interval=interval, repeat=True, show_repeat=False)
    play.layout.margin = _MARGIN
    play.link = widgets.jslink((play, "value"), (control, "value"))  # kept, to be closed with it
    return widgets.HBox([play, control])


def travel() -> Slider:
    """Return the slider that moves a linkage from the start of its travel (0) to the end (100)."""
    return slider("travel (%)", 0, 0, 100)


def number_box(
    label: str, value: float, step: float = 1, share: float = 1 / 4
) -> widgets.FloatText:
    """Return a box for any number."""
    return widgets.FloatText(value, step=step, **_look(label, share))


def text_box(label: str, value: str, share: float = 1 / 2) -> widgets.Text:
    """Return a box for text, which is read when Enter is pressed or the box is left."""
    return widgets.Text(value, continuous_update=False, **_look(label, share))


def choice(label: str, options: Iterable[object], share: float = 1 / 3) -> widgets.Dropdown:
    """Return a drop-down list of values, or of (text, value) pairs, set to the first."""
    return widgets.Dropdown(options=list(options), **_look(label, share))


def tick_box(label: str, value: bool = False, share: float = 1 / 3) -> widgets.Checkbox:
    """Return a box to tick."""
    return widgets.Checkbox(value, indent=False, **_look(label, share))


def button(label: str, action: Callable[[], object]) -> widgets.Button:
    """Return a button that calls `action()`."""
    control = widgets.Button(description=label, layout={"width": "auto"})
    control.on_click(lambda _: action())
    return control
