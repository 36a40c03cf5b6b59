"""From a key press on a slider to the next painted frame, in JupyterLab in Chromium.

The baseline is `interact` with matplotlib, drawing the same figure as the three-point designer.
"""

from statistics import median

import nbformat

from tests.browser.lab import jupyterlab

CANVAS = """
from fourbar.display.widgets.three_point import ThreePointDesigner
ThreePointDesigner()
"""
BASELINE = """
import matplotlib.pyplot as plt
from ipywidgets import interact
import fourbar as fb
from fourbar.display import png
from fourbar.display.design_view import design_scene
task = fb.Task("log10(x)", (1, 2), 60, 60)

@interact(start=(0, 180))
def show(start=90):
    design = fb.precision_synthesis(task, 3, input_start=start, output_start=15)[0]
    png.draw(design_scene(design), plt.figure(dpi=72))
    plt.show()
"""
PRESS = """async (knob, key) => {
    const area = knob.closest(".jp-OutputArea");
    const before = area.querySelector("img"), start = performance.now();
    const replaced = new Promise((done, fail) => {
        const watcher = new MutationObserver((changes) => {
            const image = area.querySelector("img");
            const drawn = changes.some((change) => change.target.closest?.(".drawing"));
            if (drawn || (image && image !== before)) { watcher.disconnect(); done(image); }
        });
        watcher.observe(area, { childList: true, attributes: true, subtree: true });
        setTimeout(() => fail(new Error("no redraw")), 30000);
    });
    knob.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    await (await replaced)?.decode();
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start;
}"""


def redraw_time(lab, code, label, presses=40):
    """Return the median milliseconds to redraw, for the slider with this label."""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, lab.folder / "bench.ipynb")
    lab.open("bench.ipynb")
    lab.run_all()
    lab.page.wait_for_selector(".fourbar .drawing, .jp-OutputArea img")
    knob = lab.page.locator(".widget-slider", has_text=label).locator(".noUi-handle").first
    times = []
    for n in range(presses + 4):
        lab.page.wait_for_timeout(150)
        times.append(knob.evaluate(PRESS, "ArrowLeft" if n % 2 else "ArrowRight"))
    return median(times[4:])


def main():
    with jupyterlab() as lab:
        slow = redraw_time(lab, BASELINE, "start")
        fast = redraw_time(lab, CANVAS, "input start")
    print(f"interact + matplotlib {slow:4.0f} ms")
    print(f"ThreePointDesigner    {fast:4.0f} ms  {slow / fast:.1f} times faster")
