"""End the processes that a run started, known by a token in the environment that they inherit.

Run as a script, this waits for its input to close and then sweeps. The input closes however the
grader ends, so even a grader that is killed outright leaves nothing running.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

VARIABLE = "FOURBAR_MARKING_RUN"


def sweep(token: str) -> None:
    """Kill each process whose token begins with this one, and its children."""
    for _ in range(100):  # again, in case one was starting another
        found = []
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError):
                if process.environ().get(VARIABLE, "").startswith(token):
                    found += [process, *process.children(recursive=True)]
        if not found:
            return
        for process in found:
            with suppress(psutil.Error):
                process.kill()
        time.sleep(0.02)


@contextmanager
def guarded() -> Iterator[Path]:
    """Give a scratch folder, whose path is the run's token, and clear up after the run."""
    # A confined kernel has no network, so it needs a socket here, whose path must be short.
    too_long = sys.platform == "linux" and len(os.fsencode(tempfile.gettempdir())) > 60
    scratch = Path(tempfile.mkdtemp(prefix="fourbar-", dir="/tmp" if too_long else None))
    with subprocess.Popen(
        [sys.executable, "-P", __file__, str(scratch)],
        stdin=subprocess.PIPE,
        start_new_session=True,  # out of reach of Ctrl+C
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    ):
        yield scratch


if __name__ == "__main__":
    sys.stdin.read()
    sweep(sys.argv[1] + os.sep)
    shutil.rmtree(sys.argv[1], ignore_errors=True)
