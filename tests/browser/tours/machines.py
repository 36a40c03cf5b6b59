"""The widgets of the crank-rocker, the slider-crank and steering, in real JupyterLab."""

from playwright.sync_api import expect


def type_into(lab, canvas, label, text):
    readout = (
        lab.widget(canvas).locator(".widget-slider", has_text=label).locator(".widget-readout")
    )
    readout.fill(text)
    readout.press("Enter")


def reversing_the_motor_and_dragging_the_crank_pivot(lab):
    canvas = lab.canvas(1)
    lab.widget(canvas).locator("select").select_option(label="clockwise")
    expect(canvas.locator(".caption")).to_contain_text("moves left for 45%")
    canvas = lab.canvas(0)
    lab.drag(canvas.locator('[data-name="crank pivot"]'), 12, -58)
    expect(canvas.locator(".caption")).to_contain_text("Least transmission angle 31.")
    type_into(lab, canvas, "ζ", "68")
    expect(canvas.locator(".caption")).to_contain_text("No linkage")


def offsetting_the_slider_and_angling_the_steering_arms(lab):
    canvas = lab.canvas(1)
    lab.drag(canvas.locator('[data-name="slider\'s line"]'), 0, -120)
    expect(canvas.locator(".caption")).to_contain_text("cannot turn fully")
    type_into(lab, canvas, "offset", "40")
    expect(canvas.locator(".caption")).to_contain_text("Stroke 106.9 mm; time ratio 1.236")
    canvas = lab.canvas(0)
    type_into(lab, canvas, "arm angle", "19.7")
    expect(canvas.locator(".caption")).to_contain_text("full lock is 0.33°")
    type_into(lab, canvas, "track", "1600")
    type_into(lab, canvas, "arm angle", "23.9")
    expect(canvas.locator(".caption")).to_contain_text("full lock is 0.37°")
