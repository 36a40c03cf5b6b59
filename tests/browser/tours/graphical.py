"""Dragging the tracing, and stepping through a construction, in real JupyterLab."""

import re

from playwright.sync_api import expect


def dragging_the_tracing_into_a_better_fit(lab):
    canvas = lab.canvas()
    caption = canvas.locator(".caption")
    slide, turn = (
        canvas.locator(f'[data-name="{verb} the tracing"]') for verb in ("slide", "turn")
    )
    expect(caption).to_contain_text("misfit 15.17°")

    start = slide.bounding_box()
    lab.drag(slide, 30, 0)  # towards Q, which closes every gap
    expect(caption).to_contain_text(re.compile(r"misfit [0-4]\.\d\d°"))
    assert slide.bounding_box()["x"] > start["x"] + 15
    with lab.redraws(canvas):
        lab.drag(turn, 40, 0)
    with lab.redraws(canvas):
        slide.press("Shift+ArrowUp")
    with lab.redraws(canvas):
        lab.slider(canvas, "coupler").press("ArrowLeft")

    lab.widget(canvas).locator("select").select_option(label="my linkage")
    expect(caption).to_contain_text("automatic 0.197°")
    with lab.redraws(canvas):
        lab.drag(lab.slider(canvas, "travel"), 100, 0)


def stepping_through_a_construction_and_dragging_its_rocker(lab):
    canvas = lab.canvas(2)
    caption, buttons = canvas.locator(".caption"), lab.widget(canvas).locator("button")
    expect(caption).to_contain_text("Step 8.")
    buttons.filter(has_text="Back").click()
    expect(caption).to_contain_text("The bisectors cross, at 31.8°")
    lab.drag(canvas.locator('[data-name="B₁"]'), -30, 0)
    expect(caption).not_to_contain_text("31.8°")
    buttons.filter(has_text="Next").click()
    expect(caption).to_contain_text("Step 8.")
