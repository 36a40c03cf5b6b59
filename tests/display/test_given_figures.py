"""A figure draws what it is given truly, or says in a sentence why it cannot."""

import io
import sys

import numpy as np
import pytest

import fourbar as fb
from fourbar import display
from fourbar.display._canvas import layout, svg
from fourbar.display.figures.design import design_scene, error_panel
from fourbar.display.figures.limits import against_limits
from fourbar.display.scene import Dots, Label, Line, Scene

TASK = fb.Task("log10(x)", (1, 2), 60, 60)
LINKAGE, LOCKING = fb.Linkage(4, 2, 4.5, 3), fb.Linkage(4, 4, 4.5, 3)
FOUND = fb.precision_synthesis(TASK, 3, input_start=90, output_start=15)
FAR_OFF = fb.Design(LINKAGE, 60, 10, TASK)
DESIGNS = {
    "exact": FOUND[0],
    "least squares": fb.least_squares_synthesis(TASK, input_start=90, output_start=15)[0],
    "hand-made": FAR_OFF,
    "one position": fb.Design(LINKAGE, 60, 70, positions=[[0, 0]]),
    "crank-rocker": fb.crank_rocker_synthesis(80, 10 / 9)[0],
    "locks": fb.Design(LOCKING, 100, 90, TASK),
}
OF_A_DESIGN = {
    "side_by_side": lambda design: display.side_by_side({"mine": design}),
    "three_positions": display.three_positions,
    "half_turn": display.half_turn,
    "both_branches": display.both_branches,
    "snapshots": lambda design: display.snapshots(design, 100),
    "instant": lambda design: display.instant(design, 0, 0),
    "chair": display.chair,
    "shaft_layouts": display.shaft_layouts,
}
CELLS = fb.sweep(TASK, [0, 45, 90], [0, 45])
DRAWING = fb.three_positions([0, 25, 45], [0, 45, 75], rocker=0.5, output_start=250)
X = [0, 1, 2]


def bars(scene, colour):
    """Return both ends of each link of one colour, as x + iy."""
    lines = [item for panel in scene.panels for item in panel.items if isinstance(item, Line)]
    links = [line for line in lines if line.colour == colour and 1.8 < line.width < 5]
    return np.array([line.points for line in links if not line.dashed]) @ [1, 1j]


def labels(scene):
    return {item.text: item.at for item in scene.panels[0].items if isinstance(item, Label)}


@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
@pytest.mark.parametrize("name", OF_A_DESIGN)
def test_no_figure_stretches_a_coupler(name, design):
    lengths = abs(np.diff(bars(OF_A_DESIGN[name](design), "coupler")))
    scale = 100 / design.linkage.ground if name == "chair" else 1
    drawn = lengths[~np.isnan(lengths)]
    assert drawn.size or not design.can_travel
    assert drawn == pytest.approx(design.linkage.coupler * scale)


@pytest.mark.parametrize("name", ["side_by_side", "three_positions", "both_branches"])
def test_a_design_without_positions_is_drawn_along_its_travel_and_says_so(name):
    scene = OF_A_DESIGN[name](FAR_OFF)
    angles = np.angle(bars(scene, "crank")[:, 1], deg=True)
    assert set(angles.round(6)) == {60, 90, 120}
    assert "start, middle and end" in scene.caption[0]
    assert "meets" not in scene.description and "precision" not in scene.description
    assert not OF_A_DESIGN[name](FOUND[0]).caption


def test_an_approximation_is_credited_to_the_branch_that_it_runs_on():
    linkage = fb.Linkage(4, 2, 4.5, 3, -1)
    design = fb.Design(linkage, 60, linkage.output_angle(60) + 1, fb.Task("x", (0, 1), 20, -10))
    assert display.both_branches(design).description == (
        "branch +1 is nearer to none; branch −1 is nearer to 1 and 2 and 3"
    )


def test_a_design_that_jams_is_not_shown_by_its_small_error():
    jams = fb.precision_synthesis(fb.Task("sqrt(x)", (1, 3), 90, 91), 5)[0]
    assert display.side_by_side({1: jams}).panels[0].title == "1: jams"


def test_what_cannot_be_joined_has_no_branch():
    assert "cannot be joined" in display.snapshots(DESIGNS["locks"], 180).description
    assert "do not cross" in display.branches(LOCKING, 180).description
    assert "opposite" not in display.half_turn(FAR_OFF).description


def test_the_footrest_turns_with_the_rocker():
    for panel in display.chair(FAR_OFF).panels:
        lines = [item for item in panel.items if getattr(item, "colour", "") == "rocker"]
        footrest, rocker = (np.diff(line.points @ [1, 1j])[0] for line in lines)
        between = np.angle(footrest / -rocker, deg=True)  # the rocker is drawn from B to Q
        assert between % 360 == pytest.approx(275 - FAR_OFF.output_start)


def test_long_links_stay_in_the_chairs_picture():
    scene = display.chair(fb.Design(fb.Linkage(1, 3.35, 0.85, 3.48, -1), 52, 78, TASK))
    assert 300 < bars(scene, "crank").imag.max() <= scene.panels[0].y_range[1]


def test_a_limit_that_the_check_passes_is_not_drawn_as_broken():
    limits = {"min_transmission": FOUND[0].min_transmission + 5e-7, "max_ground": 1 - 5e-7}
    scene = against_limits(FOUND[0], limits)
    assert scene.panels[1].title == "within the limit" and not labels(scene)


def test_velocities_that_a_linkage_cannot_have_are_pointed_out():
    b = LINKAGE.joints([59.999, 60.001])[:, 2] @ [1, 1j] - LINKAGE.ground
    ratio = np.angle(b[1] / b[0], deg=True) / 0.002
    assert f"{ratio:.3f} times" in display.instant(FAR_OFF, -3, 8).caption[0]
    assert not display.instant(FAR_OFF, 2, 2 * ratio).caption


@pytest.mark.parametrize("lengths", [(100, 35, 85, 95), (100, 20, 110, 40), (4, 2, 4.5, 3)])
@pytest.mark.parametrize("branch", [1, -1])
def test_the_longer_stroke_is_the_one_marked_with_a_plus(lengths, branch):
    at = {
        text: complex(*place)
        for text, place in labels(display.imbalance_angle(fb.Linkage(*lengths, branch))).items()
    }
    folded, plus, minus = (
        np.angle(at[text] / at["A₁"], deg=True) % 360 for text in ("A₂", "180° + κ", "180° − κ")
    )
    assert (plus < folded < minus) if folded > 180 else (minus < folded < plus)


@pytest.mark.parametrize("name", ["limit_positions", "crank_rocker_limits", "imbalance_angle"])
def test_a_figure_of_a_linkage_takes_that_of_a_design(name):
    design, draw = DESIGNS["crank-rocker"], getattr(display, name)
    assert np.array_equal(bars(draw(design), "rocker"), bars(draw(design.linkage), "rocker"))


def test_a_design_shows_although_a_point_of_its_own_is_outside_the_interval():
    graph = design_scene(fb.Design(LINKAGE, 60, 10, TASK, points=[0, 1.5])).panels[1]
    assert next(item for item in graph.items if isinstance(item, Dots)).points[:, 0] == [1.5]


def test_a_bound_is_drawn_for_a_design_that_is_far_off_or_perfect():
    perfect = fb.Design(fb.Linkage(2, 1, 2, 1), 60, 60, fb.Task("x", (0, 1), 60, 60))
    for design in (FAR_OFF, perfect):
        low, high = display.error_bound(design).panels[1].x_range
        assert 0 < low < design.linkage.coupler < high


def test_a_polygon_takes_an_end_as_text():
    assert labels(display.polygon((0, "pi/2"), 3))["1.5708"] == pytest.approx((np.pi / 2, 0))


def test_a_chart_takes_gaps_constants_and_numbers_for_names():
    panel = display.chart(X, {3: [1, np.nan, 2], 4: 5}, "x", "y", title=7)
    assert [line.name for line in panel.items] == ["3", "4"] and panel.title == "7"
    assert panel.items[1].points.tolist() == [[0, 5], [1, 5], [2, 5]]


def drawn(scene):
    return svg.render(layout.layout(scene))


@pytest.mark.parametrize("kind", [iter, set, lambda values: dict(enumerate(values)).values()])
@pytest.mark.parametrize(
    "draw",
    [
        lambda values: display.plot(X, {}, "x", "y", levels=values),
        lambda values: display.storyboard(DRAWING, only=values),
        lambda values: display.offset_test(iter([np.cos] * 4), values),
        lambda values: display.snapshots(FAR_OFF, values),
    ],
)
def test_any_iterable_is_drawn_as_its_list_is(draw, kind):
    assert drawn(draw(kind([1, 2]))) == drawn(draw([1, 2]))


def test_a_chart_takes_zipped_dots_no_dots_and_no_name():
    dots = {None: zip((0, 5), (1, 6), (2, 7), strict=True)}
    (marked,) = display.chart(X, {}, "x", "y", dots=dots).items
    assert marked.points.tolist() == [[0, 5], [1, 6], [2, 7]] and not marked.name
    assert not display.chart(X, {}, "x", "y", dots=[]).items


def test_a_cloud_may_come_in_stacks():
    cloud = np.arange(12).reshape(2, 3, 2)
    assert drawn(display.scatter({"": cloud})) == drawn(display.scatter({"": np.vstack(cloud)}))


def test_solutions_are_numbered_side_by_side():
    assert drawn(display.side_by_side(FOUND)) == drawn(display.side_by_side({"0": FOUND[0]}))


@pytest.mark.parametrize("starts", [[0, 10, 90], [90, 45, 0], [40, 0, 170, 43], [30], [5, 5, 60]])
def test_a_map_has_each_cells_colour_at_its_own_start_angle(starts):
    def colour_at(angle, swept):
        values = 0.1 + np.outer(swept, [1, 1]) / 20
        picture = display.cell_map(fb.sweep(TASK, swept, [0, 45]), values).panels[0].items[0]
        row = picture.pixels[0]
        left, right = picture.extent[:2]
        return row[int((angle - left) / (right - left) * len(row))].tolist()

    assert [colour_at(at, starts) for at in starts] == [colour_at(at, [at]) for at in starts]


def test_positions_that_one_motion_cannot_reach_are_not_passed_off_as_met():
    split = fb.position_synthesis([45, 90, 135], [120, 130, 190])[0]
    assert "Branch defect" in display.three_positions(split).caption[0]


def test_a_branch_that_meets_no_position_still_stands_on_the_ground():
    assert len(bars(display.both_branches(FOUND[0]), "ground")) == 3 + 1


@pytest.mark.parametrize("name", [*OF_A_DESIGN, "error_bound"])
@pytest.mark.parametrize(("given", "cure"), [(FOUND, r"solutions\[0\]"), (LINKAGE, "fb.Design")])
def test_what_is_no_design_is_refused(name, given, cure):
    with pytest.raises(fb.InputError, match=cure):
        (OF_A_DESIGN.get(name) or display.error_bound)(given)


REFUSED = {
    "no design to draw": lambda: display.side_by_side({}),
    "clouds is empty": lambda: display.scatter({}),
    "each curve": lambda: display.plot(X, X, "x", "y"),
    "3 values of x but 2": lambda: display.plot(X, {"": [1, 2]}, "x", "y"),
    "The y of the curve 'sine'": lambda: display.plot(X, {"sine": np.sin}, "x", "y"),
    "must be a pair": lambda: display.plot(X, {}, "x", "y", dots={"": X}),
    "y_range must be greater": lambda: display.plot(X, {}, "x", "y", y_range=(0, 1), y_log=True),
    "from `chart`": lambda: display.figure(display.plot(X, {}, "x", "y")),
    "A Linkage is needed": lambda: display.dead_centres((4, 4, 4.5, 3)),
    "A Construction is needed": lambda: display.storyboard(FOUND[0]),
    "A step must be": lambda: display.storyboard(DRAWING, only=[0]),
    "must be a Task": lambda: display.scales("log10(x)", 1.5),
    "input_angles is empty": lambda: display.snapshots(FOUND[0], []),
    "joined at its start": lambda: display.instant(fb.Design(LOCKING, 180, 0, TASK), 1, 1),
    "from a Task": lambda: error_panel(DESIGNS["crank-rocker"]),
    "A Sweep is needed": lambda: display.cell_map(TASK),
    "3 × 2 numbers": lambda: display.cell_map(CELLS, np.ones((2, 3))),
    "Each end of scale": lambda: display.cell_map(CELLS, scale=(0, 1)),
    "every build failed": lambda: display.histogram([np.nan], {}),
    "its shape is 5 × 3": lambda: display.histogram(np.ones((5, 3)), {}),
    "n × 2 numbers": lambda: display.scatter({"mine": X}),
    "four functions": lambda: display.offset_test([np.sin], [20]),
    "function of both": lambda: display.landscape(TASK.grid()),
}


@pytest.mark.parametrize("words", REFUSED)
def test_a_slip_gets_a_sentence(words):
    with pytest.raises(fb.InputError, match=words):
        REFUSED[words]()


def test_a_scene_prints_on_a_windows_console(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    scene = Scene([], "θ and φ", ["μ = −3°"])
    print(scene, *scene.caption, end="")
    assert console.buffer.getvalue().decode("cp1252") == "<Figure: theta and phi> mu = -3°"
