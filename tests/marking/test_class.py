"""One synthetic class, with every kind of bad submission in it, is marked once."""

import io
import json
import shutil
import subprocess
import sys
from contextlib import closing
from threading import Event
from types import SimpleNamespace

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from nbgrader.api import Gradebook

from fourbar.marking.running.kernel import Desk, Kernel, Launcher, Limits
from fourbar.marking.running.sweep import guarded
from tests.marking import classes
from tests.marking.classes import NOTEBOOK, SET, altered, handed_in, page, write_zip

STUBBORN = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\nwhile True: pass"
HOG = "import time\nheap = []\nfor _ in range(60):\n    heap.append(b'x' * 10**7)\ntime.sleep(60)"
CHILD = """import subprocess, sys
code = 'import time; time.sleep(300)'
subprocess.Popen([sys.executable, '-c', code], start_new_session=True)
"""
ELSEWHERE = """import a_missing_package
%matplotlib widget
%load_ext missing
name = input("Name? ")
open("C:/Users/me/notes.txt")
def double(x): return 2 * x"""
PIXEL = "R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw=="
FORMULA = "=1+1<img src=x>"


def submissions(tiny):
    def one(name, **changes):
        return {f"{name}/{NOTEBOOK}": handed_in(tiny, name, **changes)}

    stripped = json.loads(handed_in(tiny, "stripped"))
    for cell in stripped["cells"]:
        cell["metadata"] = {}
        del cell["id"]
    inner = {"work/mine.ipynb": handed_in(tiny, "zipped", a3="from helper import area")}
    inner |= {"work/helper.py": "area = 12", "work/course.py": "start = None"}
    noisy = "import sys\ndef double(x):\n    print('x is', x, file=sys.stderr)\n    return "
    other_set = handed_in(tiny, "other", drop=["intro", "text-1", "text-2"])
    below = handed_in(tiny, "below", a1="letters, width = None, 4", a3="", q4="YOUR ANSWER HERE")
    below = altered(below, "q1", below=new_code_cell("letters = 5"))
    below = altered(below, "q3", source="area = 12\nsheet.check(3, area)")
    below = altered(below, "text-4", source="## 4. Explain\nSay why. It is long.")
    picture = handed_in(tiny, "picture", q4="![a](attachment:image.png)")
    picture = altered(picture, "q4", attachments={"image.png": {"image/gif": PIXEL}})
    picture = altered(picture, "q4", new_markdown_cell(f"![b](data:image/png;base64,{PIXEL})"))
    lost = handed_in(tiny, "lost", a1="", a2="from absent import double", a3="area = 3 * width")
    lost = altered(lost, "q1", execution_count=4)
    lost = altered(lost, "q4", below=new_code_cell("width = 4"))
    unseen = handed_in(
        tiny, "unseen", a2="def double(x): return 2 * x\nNow test it", a3="mine = 12"
    )
    twice = handed_in(tiny, "twice", a1="letters = None", a3="area = 12")
    twice = altered(twice, "q1", below=new_code_cell("letters = 5\nNow test it"))
    twice = altered(twice, "a3", below=new_code_cell("area = 0  # trying something"))
    return {
        f"twice/{NOTEBOOK}": twice,
        f"unseen/{NOTEBOOK}": altered(unseen, "q3", source="sheet.check(3, mine)"),
        **one("photo", a2="def double(x): return (", q4="YOUR ANSWER HERE"),
        "photo/page.JPG": "a photograph",
        **one("elsewhere", a2=ELSEWHERE),
        f"below/{NOTEBOOK}": below,
        f"picture/{NOTEBOOK}": picture,
        f"lost/{NOTEBOOK}": lost,
        **one("private", **{"set-up": "import course\nsheet = course.start(7, 'x', key='spring')"}),
        "right/timestamp.txt": "2025-10-09 09:05:00 UTC",
        **one("right", a2=noisy + "2 * x"),
        f"renamed/{SET} (1).ipynb": handed_in(tiny, "renamed"),
        f"renamed/{NOTEBOOK}": json.dumps(tiny.release),
        f"Zoe\u0308 Nu\u0301n\u0303ez/{NOTEBOOK}": handed_in(tiny, "zoë núñez"),
        **one("edited", a3="area = 0", q3="pass"),
        **one("deleted", a3="area = 0", drop=["set-up", "student-id", "q1", "q3"]),
        f"stripped/{NOTEBOOK}": json.dumps(stripped),
        **one("hard-coded", a2=noisy + "4", q4="<script>alert(1)</script>"),
        f"copied/{NOTEBOOK}": handed_in(tiny, "right"),
        f"blank/{NOTEBOOK}": json.dumps(tiny.release),
        **one("loop", a2="def double(x):\n    while True: print('again' * 100)"),
        **one("stubborn", a2=STUBBORN),
        **one("hog", a2=HOG),
        **one("crash", a2=CHILD + "import os\ndef double(x): return 4 if x == 2 else os._exit(1)"),
        **one("leaver", a2=CHILD + "def double(x): return 2 * x\nexit()\ninput()"),
        **one(FORMULA, q4="=2+2"),
        "zipped.zip": write_zip(io.BytesIO(), inner).getvalue(),
        f"../../../escaped/{NOTEBOOK}": handed_in(tiny, "escaped"),
        "/escaped/../../escaped.txt": "out",
        f"corrupt/{NOTEBOOK}": handed_in(tiny, "corrupt")[:300],
        f"empty/{NOTEBOOK}": "",
        "badzip/work.zip": "PK",
        "pdf/answers.pdf": "%PDF",
        f"other/{NOTEBOOK}": other_set.replace(b"start(7", b"start(8"),
        f"__MACOSX/right/._{NOTEBOOK}": "junk",
        f"right/.ipynb_checkpoints/{SET}-checkpoint.ipynb": "junk",
    }


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    home = tmp_path_factory.mktemp("class") / "a [b] 100%"
    export = write_zip(home.with_name("all.zip"), submissions(classes.write_set(home / "source")))
    before = export.read_bytes()
    process = classes.launch(home, export, "--timeout=4", "--memory=400")
    output = process.communicate(timeout=600)[0]
    assert process.returncode == 0, output
    return SimpleNamespace(
        home=home,
        output=output,
        left=classes.still_running(home),
        rows=classes.marks(home),
        unchanged=export.read_bytes() == before,
    )


@pytest.mark.parametrize(
    ("student", "scores", "status"),
    [
        ("right", "1 2 4 waiting", "waiting"),
        ("elsewhere", "1 2 4 waiting", "waiting"),
        ("below", "1 2 4 waiting", "waiting"),
        ("picture", "1 2 4 waiting", "waiting"),
        ("lost", "0 0 0 waiting", "check; waiting"),
        ("unseen", "1 0 0 waiting", "check; waiting"),
        ("private", "1 2 4 waiting", "check; waiting"),
        ("renamed", "1 2 4 waiting", "waiting"),
        ("Zoë Núñez", "1 2 4 waiting", "waiting"),
        ("edited", "1 2 0 waiting", "waiting"),
        ("deleted", "1 2 0 waiting", "id differs; waiting"),
        ("stripped", "1 2 4 waiting", "waiting"),
        ("hard-coded", "1 0 4 waiting", "waiting"),
        ("copied", "0 2 4 waiting", "id differs; waiting"),
        ("blank", "0 0 0 0", "blank; id differs"),
        ("loop", "1 0 4 waiting", "timed out; waiting"),
        ("stubborn", "1 0 4 waiting", "timed out; waiting"),
        ("hog", "1 0 4 waiting", "out of memory; waiting"),
        ("crash", "1 0 4 waiting", "kernel died; waiting"),
        ("leaver", "1 2 4 waiting", "waiting"),
        ("'" + FORMULA, "1 2 4 waiting", "waiting"),
        ("zipped", "1 2 4 waiting", "waiting"),
        ("escaped", "1 2 4 waiting", "waiting"),
        ("corrupt", "", "unreadable"),
        ("empty", "", "unreadable"),
        ("badzip", "", "unreadable"),
        ("pdf", "", "no notebook"),
        ("other", "", "wrong notebook"),
    ],
)
def test_each_student_has_the_right_marks_or_a_stated_status(run, student, scores, status):
    row = run.rows[student]
    assert [row[f"q{n}"] for n in range(1, 5) if row[f"q{n}"]] == scores.split(), row
    assert row["status"] == status
    assert row["total"] == ("0" if student == "blank" else "")
    assert row["notes"] or status == "waiting"


def test_progress_counts_everyone_and_junk_is_nobody(run):
    assert "[1/25]" in run.output and "[25/25]" in run.output
    assert len(run.rows) == 30


def test_no_process_is_left_behind(run):
    assert run.left == []


def test_nothing_outside_the_work_folder_is_touched(run):
    assert run.unchanged
    assert {path.name for path in run.home.iterdir()} == {"source", "out"}
    assert {path.name for path in run.home.parent.iterdir()} == {"all.zip", run.home.name}


def test_mended_cells_and_the_choice_of_file_are_reported(run):
    assert "q3 was edited" in run.rows["edited"]["notes"]
    assert "set-up was missing" in run.rows["deleted"]["notes"]
    assert run.rows["renamed"]["file"] == f"renamed/{SET} (1).ipynb"
    assert "A cell in q2 was stopped after 4 seconds" in run.rows["loop"]["notes"]


def test_a_mark_lost_to_an_accident_says_why(run):
    notes = run.rows["lost"]["notes"]
    assert "q1 has no mark, but the saved notebook shows its check as passed" in notes
    assert "q2 has no mark, but its code met ModuleNotFoundError" in notes
    assert "q3 has no mark, but width is undefined" in notes
    assert "it has the key 'spring', and is marked with no key" in run.rows["private"]["notes"]
    assert "not final" in page(run.home, "lost") and "not final" not in page(run.home, "right")


def test_an_answer_that_the_check_never_saw_is_pointed_out(run):
    notes = run.rows["unseen"]["notes"]
    assert "the cell that defines double was not run, for SyntaxError" in notes
    assert "own call to its check gave no error: sheet.check(3, mine)" in notes
    notes = run.rows["twice"]["notes"]
    assert "the cell that defines letters was not run" in notes
    assert "area is defined in more than one cell" in notes
    photo = run.rows["photo"]  # the syntax error here is in the answer itself
    assert photo["status"] == "check"
    assert (
        photo["notes"] == "q4 is empty, but its answer may be in page.JPG, which was handed in too."
    )


def test_misplaced_answers_and_pictures_reach_the_sheet_and_the_page(run):
    rows = {row["student"]: row for row in classes.table(run.home, "written")}
    assert rows["below"]["answer"] == "It is long."
    assert rows["below"]["rubric"] == "secret model answer\n\nsecret rubric"
    assert "has a picture" in rows["picture"]["note"]
    assert page(run.home, "picture").count(f';base64,{PIXEL}" alt=') == 2
    assert (run.home / "out/feedback/right" / SET / "timestamp.txt").exists()


def test_a_kernel_also_starts_where_there_is_no_forking():
    with guarded() as scratch:
        limits = Limits(60, 2000, Event(), Launcher(scratch, None, forks=False))
        with closing(Kernel(Desk("ann", SET, {}), limits)) as one:
            outcome = one.run("import absent\nprint(6 * 7)")
    assert (outcome.error.ename, outcome.outputs[0].text[:2]) == ("ModuleNotFoundError", "42")


def test_a_page_gives_the_hint_and_the_difference_of_ids(run):
    text = page(run.home, "copied")
    assert "Count the &lt;letters&gt; again." in text
    assert "has the ID right, but was handed in by copied" in text
    assert "6 of 7" in text and "waiting for your instructor" in text
    assert run.rows["copied"]["typed_id"] == "right"
    assert "could not be read" in page(run.home, "corrupt")


def test_hidden_tests_and_rubrics_are_withheld(run):
    assert "not the further checks" in page(run.home, "hard-coded")
    out = run.home / "out"
    files = [*out.glob("feedback/*/*/*.html"), *out.glob("autograded/*/*/*.ipynb")]
    assert len(files) == 30 + 25
    for path in files:
        text = path.read_text(encoding="utf-8")
        for secret in ("Twice 987654", "x is 987654", "hidden=True", "HIDDEN", "secret"):
            assert secret not in text, path
        assert len(text) < 100_000


def test_what_students_write_stays_text(run):
    for path in (run.home / "out").glob("feedback/*/*/*.html"):
        text = path.read_text(encoding="utf-8")
        assert "<script" not in text and "<img src=x" not in text
    assert "&lt;script&gt;" in page(run.home, "hard-coded")
    rows = classes.table(run.home) + classes.table(run.home, "written")
    assert not [cell for row in rows for cell in row.values() if cell.startswith("=")]
    assert "'=2+2" in [row.get("answer") for row in rows]


def test_the_folder_is_a_plain_nbgrader_course(run, monkeypatch):
    monkeypatch.chdir(run.home / "out")
    for path in (run.home / "out").glob("autograded/*/*/*.ipynb"):
        nbformat.validate(json.loads(path.read_bytes()))
    with Gradebook("sqlite:///gradebook.db") as book:
        submission = book.find_submission(SET, "edited")
        assert (submission.score, submission.max_score) == (3, 10)
        assert submission.needs_manual_grade


def test_nbgrader_writes_its_own_feedback_from_the_folder(run, tmp_path):
    course = tmp_path / "course"  # nbgrader cannot work in a folder with brackets in its name
    shutil.copytree(run.home / "out", course, ignore=lambda *_: ["feedback"])
    command = [sys.executable, "-m", "nbgrader", "generate_feedback", SET, "--student=edited"]
    subprocess.run(command, cwd=course, check=True, capture_output=True)
    text = (course / "feedback/edited" / SET / f"{SET}.html").read_text(encoding="utf-8")
    assert "3.0 / 10.0" in text and "HIDDEN" not in text
