"""The hub's settings for nbgrader, on an exchange of the test's own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.marking.classes import SET, write_folder

HUB = Path(__file__).resolve().parents[2] / "hub"


@pytest.mark.skipif(os.name != "posix", reason="nbgrader has no exchange on Windows")
def test_feedback_is_released_to_all_who_can_fetch_it(tmp_path):
    shutil.copy(HUB / "nbgrader_config.py", tmp_path)
    (tmp_path / "exchange/fourbar").mkdir(parents=True)
    receipts = {
        "ann": ["timestamp.txt", "submission_secret.txt"],
        "bob": ["submission_secret.txt"],
        "emailed": [],
    }
    for student, names in receipts.items():
        files = dict.fromkeys([f"{SET}.html", *names], student.encode())
        write_folder(tmp_path / "feedback" / student / SET, files)
    command = [sys.executable, "-m", "nbgrader", "release_feedback", SET]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    pages = (tmp_path / "exchange/fourbar/feedback").iterdir()
    assert sorted(page.read_text() for page in pages) == ["ann", "bob"]
    assert f"emailed/{SET} yourself" in done.stderr
