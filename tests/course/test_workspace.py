"""The wheel, and the folder that `fourbar lab` makes from it."""

import os
import signal
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest.mock import MagicMock

import pytest

import fourbar as fb
from fourbar import cli
from fourbar.course import workspace
from tools.refresh import ROOT


def test_the_wheel_carries_the_course_and_no_solutions(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", str(tmp_path)]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "installed")
        assert "fourbar/display/_canvas/canvas.js" in wheel.namelist()
        assert not any(b"BEGIN SOLUTION" in wheel.read(n) for n in wheel.namelist() if "ipynb" in n)
    code = (
        "from pathlib import Path; from fourbar.course import workspace; "
        "workspace.fill(Path('mine')); print(workspace.__file__)"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "installed")}
    used = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    assert b"installed" in used
    for pattern in ("notebooks/*.ipynb", "notebooks/data/*", "exercises/*/[0-9]*.ipynb"):
        names = [sorted(f.name for f in top.glob(pattern)) for top in (ROOT, tmp_path / "mine")]
        assert names[0] and names[0] == names[1]


def test_a_second_fill_adds_what_is_missing_and_keeps_all_work(tmp_path):
    first, second, *_ = workspace.fill(tmp_path)
    (tmp_path / first).write_text("my answers")
    (tmp_path / second).unlink()
    assert workspace.fill(tmp_path) == [second]
    assert (tmp_path / first).read_text() == "my answers"
    assert workspace.fill(tmp_path) == []


def test_a_file_in_place_of_the_folder_is_a_plain_error(tmp_path):
    (tmp_path / "file").write_text("keep")
    with pytest.raises(fb.InputError, match="Cannot write"):
        workspace.fill(Path(tmp_path / "file"))
    assert (tmp_path / "file").read_text() == "keep"


def test_the_command_fills_the_folder_and_passes_options_on(tmp_path, monkeypatch):
    opened = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(workspace, "open_lab", lambda *how: opened.append(how) or 0)
    assert cli.main(["lab", "mine", "--copy-only"]) == cli.main(["lab", "--", "--no-browser"]) == 0
    assert opened == [(tmp_path.resolve() / "fourbar-course", ["--no-browser"])]
    assert (tmp_path / "mine/notebooks/00_start_here.ipynb").is_file()


@pytest.fixture
def lab(monkeypatch):
    """Stand in for JupyterLab's process."""
    process = MagicMock()
    process.__enter__.return_value = process
    process.__exit__.return_value = False
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: process)
    return process


def handlers():
    return [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]


def test_the_lab_has_the_signals_only_while_it_runs(lab, tmp_path):
    def interrupted_and_then_ended():
        interrupt, end = handlers()
        interrupt(signal.SIGINT, None)
        assert not lab.terminate.called
        end(signal.SIGTERM, None)
        return 7

    before, lab.wait = handlers(), interrupted_and_then_ended
    assert workspace.open_lab(tmp_path) == 7
    assert lab.terminate.called and handlers() == before


def test_the_signals_are_given_back_after_an_error(lab, tmp_path):
    before, lab.wait.side_effect = handlers(), OSError
    with pytest.raises(OSError):
        workspace.open_lab(tmp_path)
    assert handlers() == before


def test_the_lab_opens_from_another_thread(lab, tmp_path):
    lab.wait.return_value = 7
    with ThreadPoolExecutor() as pool:
        assert pool.submit(workspace.open_lab, tmp_path).result() == 7
