"""The widgets of lessons 6 to 8 against lesson 5's, from a key press to the next painted frame."""

from tests.benchmarks.bench_redraw import redraw_time
from tests.browser.lab import jupyterlab

WIDGETS = [
    ("three_point", "ThreePointDesigner", "input start"),
    ("determinant", "DeterminantExplorer", "input start"),
    ("determinant", "DeterminantExplorer", "output start"),
    ("landscape", "LandscapeExplorer", "guess for θ"),
    ("merging", "MergingExplorer", "spread"),
]


def main():
    with jupyterlab() as lab:
        for module, name, label in WIDGETS:
            code = f"from fourbar.display.widgets.{module} import {name}\nwidget = {name}()\n"
            if name == "MergingExplorer":  # its slowest case: five points, close together
                code += "widget.count.value, widget.spread.value = 5, 4\n"
            print(f"{name:20} {label:13} {redraw_time(lab, code + 'widget', label):4.0f} ms")
