"""Every lesson, run in real JupyterLab, with each of its widgets found alive."""

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.lab import ROOT

LESSONS = sorted(ROOT.glob("notebooks/[0-9][0-9]_*.ipynb"))


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_every_widget_answers(lab, path):
    cells = nbformat.read(path, as_version=4).cells
    shown = [o.get("data", {}).get("text/plain", "") for c in cells for o in c.get("outputs", [])]
    count = sum(text.startswith("<Widget") for text in shown)
    lab.open(f"notebooks/{path.name}")
    assert lab.troubles() == []
    lab.run_all()
    expect(lab.page.locator(".fourbar")).to_have_count(count, timeout=60_000)
    for number in range(count):
        canvas = lab.canvas(number)
        knob = lab.widget(canvas).locator(".noUi-handle").first
        with lab.redraws(canvas):
            if knob.count():
                at_top = knob.get_attribute("aria-valuenow") == knob.get_attribute("aria-valuemax")
                knob.press("ArrowLeft" if at_top else "ArrowRight")
            else:
                lab.drag(canvas.locator(".handle").first, 30, 20)
    assert lab.troubles() == []
