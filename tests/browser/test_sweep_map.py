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
