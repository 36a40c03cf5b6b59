"""Every lesson, run in real JupyterLab, with each of its widgets found alive.

Running a lesson is the slow part, so each runs once: its tour comes first, then every widget.
"""

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.lab import ROOT
from tests.browser.tours import basics, exact, graphical, machines, studio, sweep_map, vectors

expect.set_options(timeout=60_000)

LESSONS = sorted(ROOT.glob("notebooks/[0-9][0-9]_*.ipynb"))
TOURS = {
    1: basics.dragging_the_crank_and_resizing_the_links,
    2: graphical.stepping_through_a_construction_and_dragging_its_rocker,
    3: graphical.dragging_the_tracing_into_a_better_fit,
    4: basics.choosing_start_angles_and_looking_up_a_term,
    5: basics.typing_a_function,
    6: exact.dragging_the_determinant_to_each_zero,
    7: exact.dragging_the_guess_to_each_linkage,
    8: exact.sliding_the_points_together,
    12: sweep_map.picking_cells_and_moving_the_limits,
    13: studio.from_an_uploaded_table_to_a_saved_template,
    14: machines.reversing_the_motor_and_dragging_the_crank_pivot,
    15: machines.offsetting_the_slider_and_angling_the_steering_arms,
    16: vectors.dragging_the_coupler_point_onto_the_instant_centre,
}


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_every_widget_answers(lab, path):
    cells = nbformat.read(path, as_version=4).cells
    shown = [o.get("data", {}).get("text/plain", "") for c in cells for o in c.get("outputs", [])]
    count = sum(text.startswith("<Widget") for text in shown)
    lab.open(f"notebooks/{path.name}")
    expect(lab.page.locator(".jp-OutputArea img").first).to_be_visible()
    assert lab.page.locator(".fourbar").count() == 0
    assert lab.troubles() == []
    files = set(lab.folder.glob("notebooks/[!.]*"))
    lab.run_all()
    expect(lab.page.locator(".fourbar")).to_have_count(count)
    assert set(lab.folder.glob("notebooks/[!.]*")) == files
    if tour := TOURS.get(int(path.name[:2])):
        tour(lab)
    for number in range(count):
        lab.nudge(lab.canvas(number))
    assert lab.troubles() == []
