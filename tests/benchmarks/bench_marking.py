"""A synthetic class of 30 on set 5: `fourbar grade` against plain `nbgrader autograde`.

Each is timed as a whole command. nbgrader's time leaves out generating the assignment and
writing feedback and a CSV, all of which `fourbar grade` does within its own. nbgrader, which
takes over a minute, is run once; our time is the median of three runs.

A class of 300 is then marked once, for its time and for the peak memory of the grader's own
process, without the kernels.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import nbformat
import psutil
from nbgrader.api import Gradebook

from fourbar.marking.running.run import why_unconfined

ROOT = Path(__file__).resolve().parents[2]
SET = "05_three_point_synthesis"
STUDENTS, MANY, ROUNDS = 30, 300, 3


def write_class(folder, size):
    """Two students in three answer everything. The third leaves one question out."""
    solution = nbformat.read(ROOT / "solutions" / SET / f"{SET}.ipynb", as_version=4)
    answers = {c.id: c.source for c in solution.cells if c.id.endswith("-answer")}
    for n in range(size):
        notebook = nbformat.read(ROOT / "exercises" / SET / f"{SET}.ipynb", as_version=4)
        own = answers | {"student-id": f'STUDENT_ID = "s{n:03}"'}
        if n % 3 == 0:
            del own[list(answers)[n % len(answers)]]
        for cell in notebook.cells:
            cell.source = own.get(cell.id, cell.source)
        (folder / f"s{n:03}" / SET).mkdir(parents=True)
        nbformat.write(notebook, folder / f"s{n:03}" / SET / f"{SET}.ipynb")


def measured(folder, *command):
    """Return a command's seconds, and the most MB that its first process was seen to hold."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(
        [sys.executable, "-m", *command],
        cwd=folder,
        env=os.environ | {"PATH": path},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, process.memory_info().rss)
        time.sleep(0.02)
    assert process.returncode == 0, command
    return time.perf_counter() - start, peak / 1e6


def grade(submitted, out):
    return measured(ROOT, "fourbar", "grade", SET, submitted, "--out", out, "--jobs=2")


def scores(folder):
    with Gradebook(f"sqlite:///{folder / 'gradebook.db'}") as book:
        return {each.student_id: each.score for each in book.assignment_submissions(SET)}


def main():
    with tempfile.TemporaryDirectory() as scratch:
        plain, runs = Path(scratch, "plain"), []
        write_class(plain / "submitted", STUDENTS)
        shutil.copytree(ROOT / "solutions" / SET, plain / "source" / SET)
        measured(plain, "nbgrader", "generate_assignment", SET)
        slow, _ = measured(plain, "nbgrader", "autograde", SET)
        for ours in (Path(scratch, f"ours{n}") for n in range(ROUNDS)):
            runs.append(grade(plain / "submitted", ours))
            assert scores(ours) == scores(plain) and len(scores(ours)) == STUDENTS
            assert len(set(scores(ours).values())) > 1
        write_class(Path(scratch, "many"), MANY)
        long, most = grade(Path(scratch, "many"), ours := Path(scratch, "large"))
        assert scores(ours).items() >= scores(plain).items() and len(scores(ours)) == MANY
    fast, peak = map(median, zip(*runs, strict=True))
    print(why_unconfined() or "The kernels are confined.")
    print(f"nbgrader autograde, {STUDENTS} {slow:6.1f} s")
    ratio = f"{fast / slow:.2f} of the time, with the same marks"
    print(f"fourbar grade, {STUDENTS}      {fast:6.1f} s {peak:4.0f} MB  {ratio}")
    ratio = f"{long / fast:.1f} times as long"
    print(f"fourbar grade, {MANY}     {long:6.1f} s {most:4.0f} MB  {ratio}")
