"""A tiny exercise set, synthetic submissions for it, and ways to run `fourbar grade` on them."""

import csv
import json
import os
import subprocess
import sys
import zipfile
from contextlib import ExitStack, suppress

import nbformat
import psutil
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from fourbar.cli import main
from fourbar.marking.assignment import load
from fourbar.marking.folder import Folder
from fourbar.marking.intake import archive, layouts
from fourbar.marking.intake.taking import Listing, take_in
from fourbar.marking.standing import Class, roster_of

SET = "07_tiny"
NOTEBOOK = f"{SET}.ipynb"
CHECKS = """
import os, pathlib, unicodedata

class Hint(AssertionError):
    pass

class Sheet:
    def check(self, question, answer, hidden=False):
        if question == 1 and answer != len(self.student):
            raise Hint("Count the <letters> again.")
        x = 987654 if hidden else 2
        if question == 2 and answer(x) != 2 * x:
            raise Hint(f"Twice {x} is not that.")
        if question == 3 and answer != 12:
            raise Hint("Use the width from question 1.")

def start(number, typed, key=""):
    sheet = Sheet()
    assert os.environ["NBGRADER_EXECUTION"] == "autograde"
    sheet.student = unicodedata.normalize("NFKC", pathlib.Path.cwd().parent.name)
    return sheet
"""


def cell(make, name, source, points=None, solution=False):
    flags = {"grade": points is not None, "solution": solution, "locked": not solution}
    flags |= {"grade_id": name, "schema_version": 3, "task": False}
    if points is not None:
        flags["points"] = points
    return make(source, id=name, metadata={"nbgrader": flags})


def answer(name, code):
    source = f"### BEGIN SOLUTION\n{code}\n### END SOLUTION"
    return cell(new_code_cell, name, source, solution=True)


def write_set(source, q3="area = 3 * width", name=SET):
    """Write the set's source: 1, 2 and 4 automatic points, and 3 for a written answer."""
    hidden = "### BEGIN HIDDEN TESTS\nsheet.check(2, double, hidden=True)\n### END HIDDEN TESTS"
    rubric = "Say why.\nBEGIN MARK SCHEME\nsecret rubric\nEND MARK SCHEME"
    cells = [
        cell(new_markdown_cell, "intro", "# A tiny set"),
        new_code_cell('STUDENT_ID = ""', id="student-id"),
        cell(new_code_cell, "set-up", "import course\nsheet = course.start(7, STUDENT_ID)"),
        cell(new_markdown_cell, "text-1", "## 1. Letters"),
        answer("a1", "letters, width = len(sheet.student), 4"),
        cell(new_code_cell, "q1", "sheet.check(1, letters)", 1),
        cell(new_markdown_cell, "text-2", "## 2. Double"),
        answer("a2", "def double(x): return 2 * x"),
        cell(new_code_cell, "q2", f"sheet.check(2, double)\n{hidden}", 2),
        cell(new_markdown_cell, "text-3", "## 3. Area"),
        answer("a3", q3),
        cell(new_code_cell, "q3", "sheet.check(3, area)", 4),
        cell(new_markdown_cell, "text-4", f"## 4. Explain\n{rubric}"),
        cell(new_markdown_cell, "q4", "secret model answer", 3, solution=True),
    ]
    (source / name).mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=cells), source / name / f"{name}.ipynb")
    (source / name / "course.py").write_text(CHECKS)
    return load(source / name)


def handed_in(assignment, typed, drop=(), **changes):
    """Return the bytes of a notebook with right answers, but for the cells changed or dropped."""
    answers = {
        "student-id": f"STUDENT_ID = {typed!r}",
        "a1": f"letters, width = {len(typed)}, 4",
        "a2": "def double(x): return x + x",
        "a3": "area = 3 * width",
        "q4": "Because it is.",
    }
    notebook = json.loads(json.dumps(assignment.release))
    notebook["cells"] = [each for each in notebook["cells"] if each["id"] not in drop]
    for each in notebook["cells"]:
        each["source"] = (answers | changes).get(each["id"], each["source"])
    return json.dumps(notebook).encode()


def altered(data, name, below=None, **fields):
    """Return a notebook with other fields in one cell, or with a new cell below that one."""
    notebook = json.loads(data)
    index = [each["id"] for each in notebook["cells"]].index(name)
    notebook["cells"][index] |= fields
    notebook["cells"][index + 1 : index + 1] = [below] if below else []
    return json.dumps(notebook).encode()


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, data in files.items():
            packed.writestr(zipfile.ZipInfo(*name) if isinstance(name, tuple) else name, data)
    return path


def write_folder(path, files):
    for name, data in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_bytes(data)
    return path


def arguments(home, *more):
    return ["grade", "7", *map(str, more), f"--source={home / 'source'}", f"--out={home / 'out'}"]


def grade(home, *more):
    return main(arguments(home, *more))


def launch(home, *more):
    """Start the command in a process of its own, tagged so that its descendants can be found."""
    path = os.pathsep.join([os.defpath, str(home)])  # a confined kernel inherits little else
    return subprocess.Popen(
        [sys.executable, "-m", "fourbar", *arguments(home, *more)],
        env=os.environ | {"PYTHONUTF8": "1", "PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


def still_running(home):
    found = []
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            if process.environ().get("PATH", "").endswith(str(home)):
                found.append(process)
    return found


def table(home, kind="marks", name=SET):
    with (home / "out" / f"{name}_{kind}.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def marks(home, name=SET):
    return {row["student"]: row for row in table(home, name=name)}


def fill_in(home, student, delimiter=",", encoding="utf-8", only=None, **cells):
    """Type in a student's row of the CSV for written answers, or with `question` add a row.

    Of several rows, it is the first, or the one with the answer `only`.
    """
    rows = table(home, "written")
    if "question" in cells:
        rows.append({"student": student} | cells)
    else:
        theirs = [row for row in rows if row["student"] == student and row["question"] == "q4"]
        next(row for row in theirs if only in (None, row["answer"])).update(cells)
    path = home / f"out/{SET}_written.csv"
    with path.open("w", encoding=encoding, errors="replace", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0] | cells), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)


def received(assignment, export, out, roster=None):
    """Take an export in without marking it, and return how everyone in the exports stands.

    `roster` is a class list's path. Each has its `work`, and the `statuses` that intake gives.
    """
    with ExitStack() as stack, Folder(out, SET).ledger() as ledger:
        owners, _ = layouts.owners(archive.entries(export, stack), SET)
        if roster:
            Listing(roster, "", set(), inherited=False).enter(ledger)
        take_in(owners, assignment, ledger, roster_of(ledger), force=False)
        students = [each for each in Class(ledger).students if each.handed_in]
    for each in students:
        each.remarks = [
            pair for pair in each.remarks if pair[0] not in ("not marked", "id differs")
        ]
    return {each.student: each for each in students}


def page(home, student, name=SET):
    return (home / "out/feedback" / student / name / f"{name}.html").read_text(encoding="utf-8")
