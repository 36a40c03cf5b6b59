"""The coupler point's widget, in real JupyterLab."""

from playwright.sync_api import expect


def dragging_the_coupler_point_onto_the_instant_centre(lab):
    canvas = lab.canvas(0)
    lab.drag(canvas.locator('[data-name="coupler point"]'), 96, 102)
    expect(canvas.locator(".caption")).to_contain_text("H moves at 0.00 cm/s")
