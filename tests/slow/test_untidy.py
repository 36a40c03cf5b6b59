"""Forty honest but untidy notebooks for set 5: each gets its mark, and hardly any is held."""

import json
from pathlib import Path

from nbformat.v4 import new_code_cell, new_markdown_cell

from fourbar.cli import main
from tests.marking import classes
from tests.marking.honest import ANSWERS

ROOT = Path(__file__).resolve().parents[2]
FIVE = "05_three_point_synthesis"
POINTS = {1: 2, 2: 2, 3: 2, 4: 3}
A1, A2, A3, A4 = (ANSWERS[f"q{n}-answer"] for n in POINTS)
WRONG1, WRONG2 = A1.replace("+ 180", ""), A2.replace("np.deg2rad", "np.array")
WRONG4 = "design = (fb.Linkage(4, 2, 4.5, 3), 40, 60)"
CRASH, ENDLESS = "import os\nos._exit(1)", "n = 0\nwhile n != 0.5:\n    n += 1"
SET_UP = "import numpy as np\nimport fourbar as fb\nfrom fourbar import course\n"
PLOT = "import matplotlib.pyplot as plt\nplt.plot([1, 2])\n"

# The questions that each should lose, and its changes: a cell's new text, None to delete it or
# ... to leave it as handed out. "+cell" adds code below that cell, and "#cell" adds text.
CLASS = [
    ([], {"+set-up": "%pip install numpy"}),
    ([], {"+set-up": "from google.colab import drive\ndrive.mount('/content/drive')"}),
    ([], {"+set-up": "%matplotlib widget\n%load_ext autoreload\n%autoreload 2"}),
    ([], {"+set-up": "import os\nos.chdir('C:/Users/me/Desktop')"}),
    ([], {"+set-up": "import sys\nsys.path.append('..')\n!ls\n%pwd"}),
    ([], {"+set-up": "name = input('Your name? ')"}),
    ([], {"+q1": SET_UP + "sheet = course.start(5, STUDENT_ID)"}),
    ([], {"+q1": "Now for the next one"}),
    ([], {"+q1": "print(undefined)", "+q2": "1 / 0"}),
    ([], {"+q2": ENDLESS}),
    ([], {"+q3": CRASH}),
    ([], {"+q3": "huge = np.ones((10**6, 10**6))"}),
    ([], {"+q4": PLOT + "plt.savefig('mine.png')"}),
    ([], {"+q4": "np.savetxt('parts.csv', parts)\nnp.loadtxt('parts.csv')"}),
    ([], {"+q4": "for n in range(20000): print(n)"}),
    ([], {"+q4": "exit()"}),
    ([], {"+summary": "help(fb.Linkage)\nfb.precision_synthesis?"}),
    ([], {"q1-answer": "import pandas_extra\n" + A1}),
    ([], {"q1-answer": ..., "+q1": A1}),
    ([], {"q2-answer": ..., "+q2-answer": A2}),
    ([], {"q2-answer": WRONG2, "+q2-answer": A2}),
    ([], {"q3-answer": None, "q3": A3 + "\nsheet.check(3, largest_error)"}),
    ([], {"q1": None, "q2": None, "summary": None}),
    ([], {"q4": "# sheet.check(4, design)", "q2-text": None}),
    ([], {"q4-answer": "%%time\n" + A4}),
    ([], {"q2-answer": A2.replace("    ", "\t"), "#q2": "I used the inverse."}),
    ([], {"q5": ..., "#q5": ANSWERS["q5"]}),
    ([], {"q1-answer": "import warnings\nwarnings.warn('hm')\n" + A1 + "\nparts"}),
    ([1], {"q1-answer": WRONG1}),
    ([1], {"q1-answer": WRONG1, "+q3": ENDLESS}),
    ([1], {"q1-answer": WRONG1, "+q2": "import seaborn_extra"}),
    ([2], {"q2-answer": WRONG2, "#q2": "I could not find the slip."}),
    ([2], {"q2-answer": "def three_point(theta, phi):\n    return ("}),
    ([2], {"q2-answer": WRONG2, "+q2-answer": WRONG2 + "  # second try"}),
    ([3], {"q3-answer": ..., "+set-up": "%pip install scipy"}),
    ([3, 4], {"q3-answer": ..., "q4-answer": ..., "+q1": CRASH}),
    ([4], {"q4-answer": WRONG4, "+q4": PLOT}),
    ([4], {"q4-answer": "design = desing"}),
    ([4], {"q4-answer": ..., "#q4-answer": "I ran out of time."}),
    ([1, 2, 3, 4], {f"q{n}-answer": ... for n in POINTS}),
]


def untidy(student, changes):
    notebook = json.loads((ROOT / "exercises" / FIVE / f"{FIVE}.ipynb").read_bytes())
    own, cells = ANSWERS | {"student-id": f"STUDENT_ID = {student!r}"} | changes, []
    for cell in notebook["cells"]:
        if (source := own.get(cell["id"], ...)) is not None:
            cells.append(cell if source is ... else cell | {"source": source})
        for sign, make in (("+", new_code_cell), ("#", new_markdown_cell)):
            if added := own.get(sign + cell["id"]):
                cells.append(make(added))
    return json.dumps(notebook | {"cells": cells}).encode()


def test_every_mark_is_right_and_at_most_two_are_held(tmp_path):
    files = {f"s{n}.ipynb": untidy(f"s{n}", changes) for n, (_, changes) in enumerate(CLASS)}
    export = classes.write_folder(tmp_path / "in", files)
    places = [f"--source={ROOT / 'solutions'}", f"--out={tmp_path / 'out'}"]
    assert main(["grade", "5", str(export), *places, "--timeout=20"]) == 0

    rows = classes.marks(tmp_path, FIVE)
    assert len(rows) == 40
    for n, (lost, _) in enumerate(CLASS):
        right = [0 if question in lost else points for question, points in POINTS.items()]
        assert [float(rows[f"s{n}"][f"q{question}"]) for question in POINTS] == right, rows[f"s{n}"]
    held = {name: row["notes"] for name, row in rows.items() if row["status"] != "waiting"}
    assert len(held) <= 2, held
