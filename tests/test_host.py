"""The package leaves the program that imports it as it was, and prints on any console."""

import os
import subprocess
import sys

WATCHED = """
import codecs, csv, os, signal, sys, warnings
import matplotlib, numpy as np

def state():
    streams = [(s.encoding, s.errors, s.line_buffering) for s in (sys.stdout, sys.stderr)]
    signals = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]
    settings = np.geterr(), np.get_printoptions(), dict(dict.items(matplotlib.rcParams))
    process = os.getcwd(), dict(os.environ), list(sys.path), csv.field_size_limit()
    return streams, signals, settings, process

before, hooks = state(), (list(sys.meta_path), list(warnings.filters))
import fourbar as fb
assert hooks == (sys.meta_path, warnings.filters)
{}
assert state() == before
"""


def run(program, folder):
    """Run a program on a Windows-1252 console, check that it changes nothing, return its text."""
    env = os.environ | {"PYTHONIOENCODING": "cp1252"}
    words = [sys.executable, "-c", WATCHED.format(program)]
    done = subprocess.run(words, env=env, cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stderr.decode("cp1252")
    return done.stdout.decode("cp1252")


def test_everyday_work_changes_nothing(tmp_path):
    (tmp_path / "data.csv").write_text("x,y\n1,0\n1.5,0.176\n2,0.301\n")
    program = """
from fourbar import cli, display
design = fb.precision_synthesis(fb.Task.from_table("data.csv", 60, 60), 3, input_start=90,
                                output_start=15)[0]
display.Motion(design)._repr_mimebundle_()
fb.save_template(design, "a.pdf"), fb.save_dxf(design, "a.dxf"), fb.save_workbook(design, "a.xlsx")
cli.main(["lab", "курс", "--copy-only"])
"""
    assert "The course is in" in run(program, tmp_path)


def test_our_own_text_prints(tmp_path):
    program = """
from fourbar import course, display
found = fb.precision_synthesis(fb.Task("x^1.5", (0, 1), 90, 90), 5)
design = fb.precision_synthesis(fb.Task.from_angles("4cos x", (0, 2), (225, 330), (60, 90)), 3)[0]
drawing = fb.three_positions([0, 25, 45], [0, 45, 75], rocker=0.5, output_start=250)
print(found, found[2].defects, f"{found[2].defects[-1]}", "; ".join(design.remarks))
print(fb.four_positions([0, 20, 45, 70], [0, 20, 55, 70]).reason)
print(drawing, drawing.steps, *(step.caption for step in drawing.steps))
estimate = fb.mechanical_error(found[2])
print(estimate, estimate.remarks, fb.monte_carlo(design), fb.sweep(fb.Task("x^2", (0, 1), 60, 60)))
for scene in (display.notation(), display.half_turn(design), display.Motion(design).draw()):
    print(scene, *scene.caption)
for call in (lambda: fb.Task("y", (0, 1), 60, 60), lambda: fb.Task("√2x", (0, 1), 60, 60),
             lambda: course.start(1).check(2, lambda *_: 0), lambda: fb.tangent_linkages(1)[0]):
    try:
        call()
    except Exception as error:
        print(error, repr(error))
help(fb.Linkage)
"""
    text = run(program, tmp_path)
    for part in ("theta = ", "gives it as -0.7295 at 225.00°", "cross at B1", "x, t, theta or phi"):
        assert part in text
