"""A student's own folder of lessons and exercises, and JupyterLab opened on it."""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from fourbar._writing import write_whole

_PACKAGE = Path(__file__).resolve().parent.parent
_FIRST_LESSON = "notebooks/00_start_here.ipynb"


def _material() -> Path:
    """Return where the course's files are: inside an installed package, or beside a checkout's."""
    return _PACKAGE / "material" if (_PACKAGE / "material").is_dir() else _PACKAGE.parent


def fill(folder: Path) -> list[Path]:
    """Copy in each lesson, data file and exercise that `folder` lacks, and return those added.

    A file that is there already is never touched, whatever is in it.
    """
    source, added = _material(), []
    for file in sorted([*source.glob("notebooks/**/*"), *source.glob("exercises/**/*")]):
        name = file.relative_to(source)
        target = folder / name
        hidden = any(part.startswith((".", "__")) for part in name.parts)
        if hidden or not file.is_file() or os.path.lexists(target):
            continue
        if write_whole(target, file.read_bytes(), overwrite=False):
            added.append(name)
    return added


def open_lab(folder: Path, options: Sequence[str] = ()) -> int:
    """Run JupyterLab in `folder`, at the first lesson, and return its exit status."""
    command = [sys.executable, "-m", "jupyterlab", _FIRST_LESSON, "--ServerApp.root_dir=."]
    command.append(f"--LabApp.default_url=/lab/tree/{_FIRST_LESSON}")  # for the printed address
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    with subprocess.Popen([*command, *options], cwd=folder) as lab, ExitStack() as afterwards:
        # Ctrl+C reaches JupyterLab too, and is for it to answer. A request to end is passed on.
        handlers = {signal.SIGINT: lambda *_: None, signal.SIGTERM: lambda *_: lab.terminate()}
        # Only the main thread may set a handler, and one set outside Python cannot be put back.
        may_set = threading.current_thread() is threading.main_thread()
        for number, handler in handlers.items():
            if may_set and signal.getsignal(number) is not None:
                afterwards.callback(signal.signal, number, signal.signal(number, handler))
        return lab.wait()
