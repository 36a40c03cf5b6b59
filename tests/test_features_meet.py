"""Every kind of task, by every kind of design, by everything that takes one.

Each cell gives a right result, or an InputError that says what is missing. A public name joins the
table by the name of its first argument: `task`, `design`, `designs`, `linkage` or `construction`.
So does each member of a design. A result is judged by its type, with circles where it has numbers.
"""

import inspect
import pickle
import re
from dataclasses import replace
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import openpyxl
import pytest

import fourbar as fb
from fourbar import display
from fourbar.display._canvas import layout, svg
from fourbar.display.explorer import Explorer
from fourbar.display.scene import Scene
from fourbar.synthesis.sweep import Sweep
from fourbar.tolerance import Builds, MechanicalError, StructuralError
from tests import geometry

X = np.linspace(1, 2, 9)
TASKS = {
    "ranges": fb.Task("log10(x)", (1, 2), 60, 60),
    "stated angles": fb.Task.from_angles("log10(x)", (1, 2), (90, 150), (15, 75)),
    "one start, backwards": fb.Task("1/x", (1, 2), -60, 60, input_start=150),
    "table": fb.Task.from_table({"depth": X, "flow": np.log(X)}, 60, 60),
    "callable": fb.Task(np.log, (1, 2), 60, 60),
}
SIZE = 200
FREE = {"input_start": "free", "output_start": "free"}


def starts(task):
    return {"input_start": task.input_start or 90, "output_start": task.output_start or 15}


def three(task):
    return fb.precision_synthesis(task, 3, **starts(task))[0]


def turns(task, count):
    x = task.grid(count)
    return task.input_turn(x), task.output_turn(x)


def as_lists(task):
    pairs = np.transpose(turns(task, 4)).tolist()
    return fb.Design(fb.Linkage(100, 97, 225, 119), 90, 15, positions=pairs)


OF_A_TASK = {
    "three points": three,
    "four points": lambda task: fb.precision_synthesis(task, 4, **FREE | {"input_start": 90})[0],
    "five points": lambda task: fb.precision_synthesis(task, 5, **FREE)[0],
    "third order": lambda task: fb.precision_synthesis(task, [1.5] * 3, **starts(task))[0],
    "least squares": lambda task: fb.least_squares_synthesis(task, **starts(task))[0],
    "extreme points": lambda task: fb.extreme_point_synthesis(task, **starts(task))[0],
    "respaced": lambda task: fb.respace(three(task)),
    "exchanged": lambda task: fb.remez(three(task)),
    "optimal": lambda task: fb.optimal_synthesis(task)[0],
    "optimal once built": lambda task: fb.optimal_synthesis(task, size=SIZE, tolerance=0.05)[0],
    "optimal at a size": lambda task: fb.optimal_synthesis(task, size=SIZE)[0],
    "optimal crank-rocker": lambda task: fb.optimal_synthesis(task, grashof="crank-rocker")[0],
    "hand-made": lambda task: fb.Design(fb.Linkage(100, 97, 225, 119), 90, 15, task),
    "hand-made, locking": lambda task: fb.Design(fb.Linkage(4, 3, 2, 2.5), 60, 100, task),
}
LOG = TASKS["ranges"]
OF_NO_TASK = {
    "positions": lambda: fb.position_synthesis([90, 120, 150], [15, 50, 75])[0],
    "turns": lambda: fb.turn_synthesis(*turns(LOG, 5))[0],
    "velocity": lambda: fb.velocity_synthesis(60, 90, (3, -1), (2, 0))[0],
    "two positions": lambda: fb.two_positions([0, 40], [0, 30], **DRAWN, along=0.8).design,
    "three positions": lambda: CONSTRUCTION.design,
    "four positions": lambda: fb.four_positions([0, 20, 45, 70], [0, 15, 35, 60]).design,
    "overlay": lambda: fb.best_fit(*turns(LOG, 6)).design,
    "crank-rocker": lambda: fb.crank_rocker_synthesis(80, 10 / 9, ground=120)[0],
    "squaring": lambda: fb.squaring_linkage()[0],
    "tangent": lambda: fb.tangent_linkages()[0],
    "branch defect": lambda: fb.position_synthesis([45, 71, 97], [0, 29.4, 51.4])[0],
    "hand-made, in lists": lambda: as_lists(LOG),
}
DRAWN = {"rocker": 0.5, "output_start": 250}
CONSTRUCTION = fb.three_positions([0, 25, 45], [0, 45, 75], **DRAWN)
KINDS = [(task, kind) for task in TASKS for kind in OF_A_TASK] + [("", k) for k in OF_NO_TASK]


@cache
def made(task, kind):
    return OF_A_TASK[kind](TASKS[task]) if task else OF_NO_TASK[kind]()


PUBLIC = {
    f"{front.__name__}.{name}": getattr(front, name)
    for front in (fb, display)
    for name in front.__all__
}


def takers(*kinds):
    """Return the names of the public things whose first argument is one of these kinds."""
    plain = {name: each for name, each in PUBLIC.items() if not name.endswith(("Error", "Hint"))}
    first = {
        name: next(iter(inspect.signature(each).parameters), "") for name, each in plain.items()
    }
    return [name for name in first if first[name] in kinds]


def other_arguments(call, thing):
    """Return a value for each further argument that has no default. A new name needs one here."""
    task = thing if isinstance(thing, fb.Task) else getattr(thing, "task", None)
    travel = getattr(thing, "travel", (90, 150))
    suffix = {fb.save_dxf: "dxf", fb.save_template: "svg", fb.save_workbook: "xlsx"}.get(call)
    known = {
        "path": f"made.{suffix}",
        "x": np.mean(task.x_range) if task else 1,
        "points": 3
        + [getattr(task, "input_start", 0), getattr(task, "output_start", 0)].count(None),
        "input_angle": np.mean(travel),
        "input_angles": travel,
        "input_start": 90,
        "output_start": 15,
        "input_velocity": 3,
        "output_velocity": 2,
        "tolerance": 1e-4 * min(getattr(getattr(thing, "linkage", thing), "lengths", [1])),
    }
    _, *rest = inspect.signature(call).parameters.values()
    return {each.name: known[each.name] for each in rest if each.default is each.empty}


def by_circles(design, theta, lengths=None):
    lengths = design.linkage.lengths if lengths is None else lengths
    return geometry.output_angle(lengths, theta, design.branch_at(theta))


def misses(design, x):
    theta = design.input_start + design.task.input_turn(x)
    wanted = design.output_start + design.task.output_turn(x)
    return geometry.apart(by_circles(design, theta), wanted)


def check_design(design):
    assert "nan" not in repr(design).split()
    if design.task and design.can_travel:
        largest = np.nanmax(misses(design, design.task.grid(4001)))
        assert design.max_error == pytest.approx(largest, rel=1e-3, abs=1e-5)


def check_scene(scene):
    drawing = ElementTree.fromstring(f"<svg>{svg.render(layout.layout(scene))}</svg>")
    values = [value for node in drawing.iter() for key, value in node.items() if key != "href"]
    assert len(values) > 20 and not any("nan" in value or "inf" in value for value in values)
    assert not re.search(r"\b(nan|inf)\b", " ".join([*drawing.itertext(), *scene.caption]))


def check_file(path, design):
    if path.suffix == ".xlsx":  # tests/files has LibreOffice work its formulas out
        cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row)
        assert sum(cell.data_type == "f" for cell in cells) > 200
    elif path.suffix == ".svg":
        assert len(list(ElementTree.parse(path).iter())) > 100
    else:
        drawing, links = ezdxf.readfile(path), ("GROUND", "CRANK", "COUPLER", "ROCKER")
        holes = [[h.dxf.center for h in drawing.query(f'CIRCLE[layer=="{k}"]')] for k in links]
        scale = np.array([one.distance(other) for one, other in holes]) / design.linkage.lengths
        # Tolerances are lengths, so they hold at one size only.
        sized = max(design.linkage.lengths) == pytest.approx(SIZE)
        assert scale == pytest.approx(1 if sized else scale[0])


def check_estimate(estimate, design):
    """Its sensitivities are the slopes that the circles give, away from a dead centre."""
    lengths, theta = np.array(design.linkage.lengths), np.ravel(estimate.input_angle)
    clear, step = geometry.transmission(lengths, theta) > 10, 1e-5 * lengths.min()
    for n, change in enumerate(step * np.eye(4)):
        turn = by_circles(design, theta, lengths + change) - by_circles(
            design, theta, lengths - change
        )
        found = np.reshape(estimate.sensitivities, (-1, 5))[clear, n]
        assert found == pytest.approx(fb.wrap(turn)[clear] / (2 * step), rel=1e-3, abs=1e-12 / step)


def check(result, given):
    """Fail unless the result is right, as far as its type lets that be judged."""
    match result:
        case fb.Design():
            check_design(result)
        case fb.Solutions():
            assert result or result.reason
            for design in result:
                check_design(design)
        case Sweep():
            design = result.best
            check_design(design)
            assert result.max_error[result.feasible].min() == pytest.approx(design.max_error, 0.02)
        case Scene():
            check_scene(result)
        case Explorer():
            check_scene(result.scene)
            for slider in (control for control in result.controls if hasattr(control, "readout")):
                for end in (slider.min, slider.max):
                    slider.value = end
                    assert result.canvas.frame["caption"]
            result.close()
        case Path():
            check_file(result, given)
        case StructuralError():
            assert abs(result.degrees) == pytest.approx(
                misses(given, result.x), abs=1e-5, nan_ok=True
            )
        case MechanicalError():
            check_estimate(result, given)
        case Builds() if result.assembled.any():
            n, theta = result.assembled.argmax(), np.ravel(result.input_angle)
            turn = by_circles(given, theta, result.lengths[n]) - by_circles(given, theta)
            clear = geometry.transmission(given.linkage.lengths, theta) > 10
            assert np.ravel(result.errors[n])[clear] == pytest.approx(
                fb.wrap(turn)[clear], abs=1e-6
            )
        case Builds():
            assert given.verdict != "sound"
        case float():  # an error once built
            assert result >= given.max_error
        case display.Table():
            assert result.rows[1][-1] == given.verdict
        case _:
            assert result._repr_mimebundle_()  # a new type of result needs a case of its own


def cell(name, thing, design=None):
    """Judge one cell, and return its refusal if it is one."""
    call = PUBLIC[name]
    try:
        result = call(thing, **other_arguments(call, design or thing))
    except fb.InputError as error:
        return str(error)
    check(result, design or thing)
    return None


def may_be_refused(design, message):
    """Return whether the message names something that this design really lacks."""
    lacks = {
        r"task|function of x": design.task is None,
        r"travel|dead centre|joined|reach|defect": bool(design.defects),
        r"no dead centre": not design.linkage.dead_centres,
        r"crank-rocker": design.linkage.grashof != "crank-rocker",
        r"precision points|design points": len(set(design.points)) < max(3, len(design.points)),
        r"negative|half a turn": not any(design.flipped),
        r"shortest link|longest link": design.link_ratio > 12,
    }
    return any(lacking and re.search(words, message, re.I) for words, lacking in lacks.items())


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", [*takers("design", "designs", "linkage"), "fourbar.save_workbook"])
@pytest.mark.parametrize(("task", "kind"), KINDS)
def test_everything_takes_every_design(task, kind, name):
    design = thing = made(task, kind)
    first = next(iter(inspect.signature(PUBLIC[name]).parameters.values()))
    if first.name == "designs":
        thing = [design] if PUBLIC[name] is fb.Solutions else {"one": design}
    elif first.name == "linkage" and "Design" not in str(first.annotation):
        thing = design.linkage
    if PUBLIC[name] is not fb.Design and (refusal := cell(name, thing, design)):
        assert may_be_refused(design, refusal), refusal


@pytest.mark.parametrize(("task", "kind"), KINDS)
def test_every_member_of_every_design(task, kind):
    design = made(task, kind)
    check_design(design)
    for name in (name for name in dir(design) if name[0] != "_" and name != "scaled"):
        try:
            if inspect.ismethod(member := getattr(design, name)):
                member(**other_arguments(member.__func__, design))
        except fb.InputError as error:
            assert may_be_refused(design, str(error)), error
    bundle, _ = design._repr_mimebundle_()
    assert bundle["image/png"] and bundle["text/plain"] == repr(design)
    assert pickle.loads(pickle.dumps(design)).max_error == replace(design).max_error
    assert fb.Solutions([design])._repr_html_().count(design.verdict)

    bigger = design.scaled(longest=400)
    assert max(bigger.linkage.lengths) == pytest.approx(400) and type(bigger) is type(design)
    assert bigger.max_error == pytest.approx(design.max_error, abs=1e-6)
    assert (bigger.verdict, bigger.travel) == (design.verdict, design.travel)


@pytest.mark.filterwarnings("ignore:The task states")
@pytest.mark.parametrize("name", takers("task"))
@pytest.mark.parametrize("task", TASKS)
def test_everything_takes_every_task_and_keeps_its_start_angles(task, name):
    call, task = PUBLIC[name], TASKS[task]
    result = call(task, **other_arguments(call, task))
    check(result, task)
    if isinstance(result, Sweep):  # which tries every angle, and must say so
        assert len(result.remarks) == 2 - [task.input_start, task.output_start].count(None)
    for design in result if isinstance(result, list) else []:
        for start, flipped in zip(("input_start", "output_start"), design.flipped, strict=True):
            if (stated := getattr(task, start)) is not None:
                assert geometry.apart(getattr(design, start), stated + 180 * flipped) < 1e-9


WRONG = {
    "a task": LOG,
    "solutions": fb.precision_synthesis(LOG, 5),
    "no solutions": fb.Solutions(reason="None."),
    "a design": three(LOG),
    "a linkage": fb.Linkage(120, 46.7, 116, 73.9),
    "a construction": CONSTRUCTION,
    "text": "log10(x)",
}


@pytest.mark.parametrize("name", takers("task", "design", "designs", "linkage", "construction"))
@pytest.mark.parametrize("thing", WRONG)
def test_one_kind_in_place_of_another_works_or_is_explained(thing, name):
    call = PUBLIC[name]
    try:
        result = call(WRONG[thing], **other_arguments(call, WRONG[thing]))
    except fb.InputError as error:
        assert re.search("task|design|linkage|construction|input_angle", str(error), re.I)
    else:
        assert thing != "text" and repr(result)
