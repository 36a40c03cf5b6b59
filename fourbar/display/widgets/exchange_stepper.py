"""Step through the Remez exchanges, or the respacings, that level an error curve."""

from functools import cache

import numpy as np

from fourbar.design import Design, task_of
from fourbar.display import controls
from fourbar.display.charts import curve, level
from fourbar.display.explorer import Explorer
from fourbar.display.scene import Dots, Item, Line, Panel, Scene
from fourbar.display.tables import degrees
from fourbar.synthesis.exchange import remez
from fourbar.synthesis.extreme_point import extreme_point_synthesis
from fourbar.synthesis.precision import precision_synthesis
from fourbar.synthesis.respacing import respace
from fourbar.task import Task

_TASKS = {
    "log x": ("log10(x)", (1, 10), 90, 60),
    "x²": ("x**2", (0, 1), 100, 100),
    "eˣ": ("exp(x)", (0, 1), 100, 100),
}
_EXCHANGE, _RESPACING = "Remez exchange", "respacing"


@cache
def _history(function: str, method: str) -> tuple[Design, ...]:
    task = Task(*_TASKS[function])
    if method == _EXCHANGE:
        return remez(extreme_point_synthesis(task)[0]).history
    return respace(precision_synthesis(task, 5)[0]).history


class ExchangeStepper(Explorer):
    """Step through Remez exchanges or respacings, and watch the error's peaks become equal.

    Examples
    --------
    >>> from fourbar.display import ExchangeStepper
    >>> ExchangeStepper().scene.caption[0]
    'Step 0 of ...: the peaks run from ... to 0.153° in size.'
    """

    def __init__(self) -> None:
        self.function = controls.choice("y =", list(_TASKS), share=0.2)
        self.method = controls.choice("method", [_EXCHANGE, _RESPACING])
        self.step = controls.slider("step", 0, 0, 1)
        super().__init__([self.function, self.method], steps=self.step)

    def draw(self) -> Scene:
        history = _history(self.function.value, self.method.value)
        self.step.max = last = len(history) - 1
        step = round(self.step.value)
        design, exchanging = history[step], self.method.value == _EXCHANGE
        heights = [abs(error) for _, error in design.error_peaks]
        if step == last:
            advice = "The peaks are level, so no small change can lower them all."
        elif exchanging:
            advice = "Next, the design points move to the rings, and the errors there become ±L."
        elif step < last - 1:
            advice = "Next, the gaps with high peaks narrow, and those with low peaks widen."
        else:
            advice = "The gains are small now, so the last step is a Remez exchange."
        peaks = f"the peaks run from {degrees(min(heights))} to {degrees(max(heights))} in size"
        panels = [_curve_panel(history, step, exchanging), _progress_panel(history, step)]
        about = "an error curve whose peaks are being levelled, and the peaks' heights at each step"
        return Scene(panels, about, [f"Step {step} of {last}: {peaks}.", advice])


def _curve_panel(history: tuple[Design, ...], step: int, exchanging: bool) -> Panel:
    design = history[step]
    x, top = task_of(design).grid(301), 1.15 * history[0].max_error
    items: list[Item] = [level(x), *(level(x, s * design.max_error, dashed=True) for s in (-1, 1))]
    if step:
        items.append(Line(curve(x, history[step - 1].error(x)), "error", 1.5, opacity=0.3))
    points = curve(design.points, design.error(design.points))
    items += [
        Line(curve(x, design.error(x)), "error", 2),
        Dots(design.error_peaks, "crank", 6, hollow=True, name="peaks"),
        Dots(points, radius=3.5, name="design points" if exchanging else "precision points"),
    ]
    pad = 0.03 * np.ptp(x)  # room for the rings at the two ends
    view = (x[0] - pad, x[-1] + pad), (-top, top)
    return Panel(items, *view, "x", "structural error (°)", weight=1.7)


def _progress_panel(history: tuple[Design, ...], step: int) -> Panel:
    items: list[Item] = [Line(curve(range(step + 1), [d.max_error for d in history[: step + 1]]))]
    for n, design in enumerate(history[: step + 1]):
        items.append(Dots(curve(n, np.abs(design.error_peaks)[:, 1]), "crank", 4, hollow=True))
    view = (-0.5, max(len(history) - 0.5, 4.5)), (0, 1.15 * history[0].max_error)
    return Panel(items, *view, "step", "size of each peak (°)")
