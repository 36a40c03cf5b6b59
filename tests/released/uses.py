"""Everyday uses of the package. Run under a release, this prints the results that it gives.

A use that a release did not offer fails there, and is left out of its results.
"""

import copy
import json
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np

import fourbar as fb
from fourbar import course

LOG = fb.Task("log10(x)", (1, 2), 60, 60)
POWER = fb.Task("x^1.5", (0, 1), 90, 90)
STARTS = {"input_start": 90, "output_start": 15}
USES = {}


def use(function):
    USES[function.__name__] = function
    return function


def three():
    return fb.precision_synthesis(LOG, 3, **STARTS)


def five():
    return fb.precision_synthesis(POWER, 5)


def figures(value):
    """Return a result as a flat list of numbers and words. A design stands for its main figures."""
    if isinstance(value, fb.Design):
        linkage, starts = value.linkage, (value.input_start, value.output_start)
        return figures([*linkage.lengths, linkage.branch, *starts, len(value.defects)])
    if isinstance(value, str):
        return [value]
    if np.iterable(value):
        return [figure for part in value for figure in figures(part)]
    return [float(f"{value:.7g}") if np.isfinite(value) else str(value)]


@use
def gather_into_a_list():
    mine = held = []
    mine += three()
    mine += five()
    mine.sort(key=lambda design: design.max_error)
    return held


@use
def extend_a_list():
    mine = [three()[0]]
    mine.extend(five())
    return mine, [*five()], sorted(five(), key=lambda design: design.link_ratio)


@use
def change_a_slice():
    found = five()
    part = held = found[:2]
    part.append(three()[0])
    part.reverse()
    part += three()
    return held, found, found[1:] + [found[0]], isinstance(part, list)


@use
def put_other_things_in_a_slice():
    padded = five()[:2] + [None]
    return [item is None for item in padded[1:]]


@use
def fill_an_empty_slice():
    none = fb.position_synthesis([0, 30, 60], [0, 30, 60])[:]
    none += three()
    return none, getattr(none, "reason", "")


@use
def search_from_a_place():
    found = five()
    return found.index(found[1], start=1), found.index(found[1], 0, None)


@use
def leave_arguments_at_none():
    unset = dict.fromkeys(["positions", "points", "fixed", "history"])
    return replace(three()[0], **unset).max_error, bool(fb.Solutions([], None).reason)


@use
def design_with_the_output_mocked():
    with mock.patch("sys.stdout"):
        return five(), len(five()[0].remarks), len(fb.Solutions([], "why"))


@use
def import_everything():
    names = {}
    exec("from fourbar.errors import *", names)
    return names["InputError"].__name__, names.get("positive")(2, "two")


@use
def join_solutions():
    first = both = three()
    both += five()
    joined = three() + five()
    return first, both, joined, joined.reason, [first[0]] + five(), (first[0],) + five()


@use
def read_solutions():
    found = five()
    best, *rest = found
    facts = [bool(found), best in found, found.index(rest[0]), found.count(best), found.reason]
    return facts, reversed(found), found[-1], isinstance(found, Sequence), {found: 1}[found]


@use
def rank_designs():
    return fb.Solutions(list(five())[::-1]), fb.Solutions([], "why").reason


@use
def compare_solutions():
    found = five()
    return found == list(found), found == five(), found != three(), found[5:].reason != ""


@use
def copy_and_pickle():
    return copy.copy(five()), copy.deepcopy(three()), pickle.loads(pickle.dumps(five()))


@use
def find_none():
    found = fb.position_synthesis([0, 30, 60], [0, 30, 60])
    try:
        return found[0]
    except IndexError as error:
        return len(found), found.reason in str(error)


@use
def analyse_a_linkage():
    linkage, theta = fb.Linkage(120, 46.7, 116, 73.9, -1), [10, 130, 250]
    methods = linkage.output_angle, linkage.joints, linkage.transmission_angle
    facts = linkage.grashof, linkage.coefficients, linkage.min_transmission(20, 200)
    return [method(theta) for method in methods], linkage.velocity_ratio(30), facts


@use
def meet_a_dead_centre():
    linkage = fb.Linkage(4, 3, 2, 2.5)
    limits = linkage.input_limits, linkage.dead_centres, linkage.min_transmission(0, 170)
    return limits, linkage.output_angle([0, 180])


@use
def find_rates():
    linkage = fb.Linkage(150, 40, 150, 80)
    rates = linkage.rates(60), linkage.rates(60, 10, 2), linkage.rates(60, acceleration=3)
    return rates, linkage.limit_positions, linkage.swing, linkage.time_ratio


@use
def judge_a_design():
    design, x = fb.Design(fb.Linkage(1, 0.97, 2.25, 1.19), 90, 15, LOG), [1, 1.4, 2]
    worst = design.max_error, design.max_error_percent, design.min_transmission
    return design.error(x), design.generated(x), design.residual(x), worst, design.travel


@use
def change_a_design():
    design = three()[0]
    return replace(design, output_start=16).max_error, design == three()[0], len({design, design})


@use
def scale_a_design():
    return three()[0].scaled(shortest=5), three()[0].scaled(ground=100).signed_lengths


@use
def state_a_task():
    tasks = [POWER, fb.Task(np.exp, (0, 1), -80, 70), replace(LOG, input_range=45)]
    tasks.append(fb.Task.from_table(([0, 1, 2, 3], [0, 1, 4, 9]), 90, 60))
    return [(t.y(1), t.output_turn(1), t.x_at(20), t.y_at(20), t.y_range) for t in tasks]


@use
def design_exactly():
    points = fb.precision_synthesis(LOG, 4, start_offset=-75)
    pairs = fb.position_synthesis([45, 71, 97], [0, 29.4, 51.4])
    return points, pairs, fb.velocity_synthesis(60, 90, (3, -1), (2, 0))


@use
def design_approximately():
    squares = fb.least_squares_synthesis(LOG, **STARTS)
    levelled = fb.extreme_point_synthesis(LOG, **STARTS)
    return squares, levelled, fb.respace(three()[0]), fb.remez(three()[0])


@use
def design_by_drawing():
    from fourbar.synthesis.inversion import three_positions

    return three_positions([0, 25, 45], [0, 45, 75], rocker=0.5, output_start=250).design


@use
def design_a_crank_rocker():
    found = fb.crank_rocker_synthesis(80, 10 / 9, ground=120)
    return [np.round(design.linkage.lengths, 1) for design in found]


@use
def optimise():
    best = fb.optimal_synthesis(LOG)[0]
    return round(best.max_error, 3), round(best.min_transmission), round(best.link_ratio)


@use
def sweep_the_starts():
    from fourbar.synthesis.sweep import sweep

    grid = sweep(LOG, [80, 90], [15, 25])
    return grid.max_error, grid.min_transmission, grid.feasible, grid.at(90, 15)


@use
def add_tolerances():
    from fourbar.tolerance import monte_carlo, structural_error

    design = three()[0]
    estimate = fb.mechanical_error(design, [100, 140], 0.002)
    builds = monte_carlo(design.linkage, 100, builds=3, seed=1)
    return estimate.worst_case, estimate.rss, builds.errors, structural_error(design, 1.5)


@use
def cut_the_parts():
    import ezdxf

    from fourbar.files.dxf import save_dxf

    found = []
    for size in ({}, {"ground": 80}):
        with tempfile.TemporaryDirectory() as folder:
            drawing = ezdxf.readfile(save_dxf(three()[0], f"{folder}/log.dxf", **size))
        one, other = (hole.dxf.center for hole in drawing.query('CIRCLE[layer=="COUPLER"]'))
        found.append(one.distance(other))
    return found


@use
def open_a_widget_beyond_its_last_step():
    from fourbar.display import Motion
    from fourbar.display.widgets.drawing_board import DrawingBoard

    return Motion(three()[0], 150).travel.value, DrawingBoard(step=99).step.value


@use
def answer_an_exercise():
    sheet = course.start(5, "ann")
    try:
        return sheet.check(1, (1, 2, 3))
    except course.NotYet:
        return repr(sheet.given(1))


@use
def import_by_a_first_path():
    import fourbar.display.layout
    from fourbar.display.design_view import design_scene

    from fourbar.display import svg
    from fourbar.errors import positive

    drawn = svg.render(fourbar.display.layout.layout(design_scene(three()[0])))
    return "fb-crank" in drawn, positive(2, "two")


@use
def run_an_installed_script():
    script = "import sys; from fourbar.course.cli import main; sys.exit(main())"
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [sys.executable, "-c", script, "lab", folder, "--copy-only"], stdout=subprocess.DEVNULL
        )
        return Path(folder, "notebooks/00_start_here.ipynb").exists()


if __name__ == "__main__":
    lines = []
    for name, function in USES.items():
        with suppress(AttributeError, TypeError):
            lines.append(f'"{name}": {json.dumps(figures(function()))}')
    print("{\n" + ",\n".join(lines) + "\n}")
