"""Lesson 12's map of start angles, in real JupyterLab."""

from playwright.sync_api import expect

expect.set_options(timeout=60_000)


def test_picking_cells_and_moving_the_limits(lab):
    lab.open("notebooks/12_constrained_design.ipynb")
    lab.run_all()
    canvas = lab.canvas()
    caption = canvas.locator(".caption")
    expect(caption).to_contain_text("Largest error 1.26°")
    with lab.redraws(canvas):
        lab.drag(canvas.locator('[data-name="cell"]'), 60, 10)
    expect(caption).to_contain_text("its transmission angle is too low")
    lab.widget(canvas).get_by_text("Go to the best cell").click()
    expect(caption).to_contain_text("Largest error 0.142°")
    with lab.redraws(canvas):
        lab.drag(lab.slider(canvas, "least μ"), 60, 0)
    expect(caption).to_contain_text("This cell is ruled out")
    with lab.redraws(canvas):
        lab.slider(canvas, "travel").press("End")
    assert lab.troubles() == []


def test_a_slider_moved_by_python_sends_nothing_back(lab):
    """A value sent back can arrive after a newer one has been set, and undo it."""
    sent = []
    lab.page.on("websocket", lambda socket: socket.on("framesent", lambda data: sent.append(data)))
    lab.open("notebooks/12_constrained_design.ipynb")
    lab.run_all()
    canvas = lab.canvas()
    knob = lab.slider(canvas, "input start")
    expect(knob).to_have_attribute("aria-valuenow", "32.0")

    def updates():
        return [data for data in sent if '"method":"update"' in str(data)]

    sent.clear()
    lab.drag(canvas.locator('[data-name="cell"]'), 60, 10)
    expect(knob).to_have_attribute("aria-valuenow", "70.0")  # 70.00000000000001 to the knob
    lab.widget(canvas).get_by_text("Go to the best cell").click()
    expect(canvas.locator(".caption")).to_contain_text("Largest error 0.142°")
    assert updates() == []
    with lab.redraws(canvas):
        knob.press("ArrowRight")
    assert updates()
