"""Sliders, handles, keys and the play button, in real JupyterLab."""

from playwright.sync_api import expect

expect.set_options(timeout=60_000)


def test_position_analysis_from_still_pictures_to_a_dragged_crank(lab):
    lab.open("notebooks/01_position_analysis.ipynb")
    expect(lab.page.locator(".jp-OutputArea img").first).to_be_visible()
    assert lab.page.locator(".fourbar").count() == 0
    assert lab.troubles() == []

    lab.run_all()
    canvas = lab.canvas()
    caption, pin = canvas.locator(".caption"), canvas.locator('[data-name="crank pin"]')
    expect(caption).to_contain_text("θ = 60°, φ = 62.1°")
    width = canvas.bounding_box()["width"]
    with lab.redraws(canvas):
        lab.drag(pin, -60, 0)
    assert canvas.bounding_box()["width"] == width
    expect(caption).not_to_contain_text("θ = 60°")
    with lab.redraws(canvas):
        pin.press("Shift+ArrowDown")
    with lab.redraws(canvas):
        lab.drag(lab.slider(canvas, "crank"), 90, 0)
    expect(caption).to_contain_text("The crank can move from")
    with lab.redraws(canvas):
        lab.slider(canvas, "rocker").press("ArrowRight")
    with lab.redraws(canvas):
        lab.widget(canvas).locator(".widget-play button").first.click()
    lab.widget(canvas).locator(".widget-play button").first.click()
    assert lab.troubles() == []


def test_typing_a_function(lab):
    lab.open("notebooks/05_three_point_synthesis.ipynb")
    lab.run_all()
    canvas = lab.canvas()
    box = lab.widget(canvas).locator("input[type=text]")
    for text, words in (("foo(x)", "'foo' is unknown"), ("√x", "Largest error 0.0553°")):
        box.fill(text)
        box.press("Enter")
        expect(canvas.locator(".caption")).to_contain_text(words)
    assert lab.troubles() == []
