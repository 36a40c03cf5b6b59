"""One student's Jupyter kernel, confined, and held to limits of time, memory and disk."""

import json
import math
import os
import signal
import site
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from queue import Empty
from threading import Event, Lock

import psutil
import zmq
from jupyter_client.blocking import BlockingKernelClient
from nbformat import NotebookNode, v4

from fourbar.marking.names import folder_name, same
from fourbar.marking.running.confinement import MOST_WRITTEN
from fourbar.marking.running.sweep import VARIABLE, sweep

TIMED_OUT, OUT_OF_MEMORY, DIED = "timed out", "out of memory", "kernel died"
OUT_OF_SPACE = "out of space"
_BLOCK = 4096  # bytes that even an empty file is taken to need
_GRACE = 2  # seconds to obey an interrupt
_MOST_TEXT, _MOST_OUTPUT = 20_000, 5_000_000  # characters kept from a cell
_INHERITED = ("PATH", "PYTHONPATH", "PYTHONHOME", "LD_LIBRARY_PATH", "LANG", "LC_ALL", "TZ")
_ENVIRONMENT = {
    "PYTHONHASHSEED": "0",  # a set keeps its order from run to run
    "PYTHONUSERBASE": site.getuserbase(),  # packages may be installed in the real home
    "NBGRADER_EXECUTION": "autograde",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "PIP_NO_INDEX": "1",  # a leftover %pip cell should not change the instructor's packages
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
}


class Cancelled(Exception):
    """The instructor has interrupted the run."""


@dataclass(frozen=True)
class Desk:
    """What a notebook is run with."""

    student: str  # whose numbers
    set_name: str
    files: dict[str, bytes]

    def lay_out(self, home: Path) -> Path:
        """Make the working folder. As in nbgrader, its path tells a set whose numbers to use."""
        name = folder_name(self.student) if self.student else "\u3000"  # this is read as no ID
        folder = home / "autograded" / name / self.set_name
        folder.mkdir(parents=True)
        for name, data in self.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
        return folder


class Launcher:
    """Starts kernels, by way of `kernel_main`. The sweep of `scratch` ends whatever is left.

    Given a list of `private` paths it confines them, and those paths stay closed even if they lie
    among the installed packages.
    """

    def __init__(
        self, scratch: Path, private: list[Path] | None, forks: bool = sys.platform == "linux"
    ) -> None:
        self.scratch = scratch
        self.private = None if private is None else [str(p.resolve()) for p in (scratch, *private)]
        self.environment = dict(os.environ)
        if self.private:  # from the start, for a fork would still have the rest in its memory
            self.environment = {name: os.environ[name] for name in _INHERITED if name in os.environ}
            self.environment |= {"HOME": str(scratch), "USER": "student"}
            self.environment["MPL_IGNORE_SYSTEM_FONTS"] = "1"  # or each new home lists them again
        self.environment |= _ENVIRONMENT | {VARIABLE: str(scratch / "launcher")}
        self.lock = Lock()
        self.server = self._python({}) if forks else None

    def _python(self, environment: dict[str, str], *arguments: str) -> psutil.Popen:
        """Use this Python, whatever is on PATH and whichever kernels the user has installed."""
        pipe = subprocess.DEVNULL if arguments else subprocess.PIPE
        return psutil.Popen(
            [sys.executable, "-P", Path(__file__).with_name("kernel_main.py"), *arguments],
            env=self.environment | environment,
            stdin=pipe,
            stdout=pipe,
            stderr=subprocess.DEVNULL,
            text=True,
            start_new_session=True,  # out of reach of Ctrl+C
        )

    def preload(self, modules: list[str]) -> None:
        """Have later kernels start with these modules imported."""
        if self.server:
            with self.lock:
                print(json.dumps(modules), file=self.server.stdin, flush=True)

    def start(self, folder: Path, connection: Path, seed: str) -> psutil.Process:
        home = str(connection.parent)
        environment = {VARIABLE: home + os.sep, "IPYTHONDIR": home, "FOURBAR_FOLDER": str(folder)}
        if self.private:
            environment |= {"HOME": home, "TMPDIR": home}
        request = {
            "folder": str(folder),
            "environment": environment,
            "connection": str(connection),
            "seed": seed,
            "private": self.private,
        }
        if not self.server:
            return self._python(environment, json.dumps(request))
        with self.lock:
            try:
                print(json.dumps(request), file=self.server.stdin, flush=True)
                return psutil.Process(int(self.server.stdout.readline()))
            except (OSError, ValueError, psutil.Error):
                self.close()  # a notebook may have ended it
                self.server = self._python({})
                raise RuntimeError("the Jupyter kernel did not start") from None

    def close(self) -> None:
        if self.server:
            with suppress(psutil.Error):
                self.server.kill()
            self.server.communicate()


@dataclass(frozen=True)
class Limits:
    seconds: float
    megabytes: float
    cancel: Event
    launcher: Launcher
    lead: bool = False  # have later kernels start with the libraries that this one imports


@dataclass
class Outcome:
    outputs: list[NotebookNode] = field(default_factory=list)
    error: NotebookNode | None = None
    stopped: str = ""  # TIMED_OUT, OUT_OF_MEMORY, OUT_OF_SPACE or DIED
    value: float | None = None  # the number that the cell ended on
    refused: str = ""  # the first file that it was not let read
    text: int = 0
    size: int = 0

    def keep(self, message: dict) -> None:
        """Keep what a message tells, but no output once the cell has written too much."""
        kind, content = message["msg_type"], message["content"]
        if kind == "value":
            self.value = float(content["text"])
        elif kind == "execute_reply" and content["status"] != "ok":
            name = str(content.get("ename", "Error"))
            self.error = error_output(name, str(content.get("evalue", ""))[:2000])
            if name.endswith("MemoryError"):
                self.stopped = OUT_OF_MEMORY
        elif kind == "refused":
            self.refused = self.refused or str(content["text"])
        elif kind == "stream" and self.text < _MOST_TEXT:
            text = content["text"][: _MOST_TEXT - self.text]
            self.text += len(text)
            # nbgrader would fail a right answer for a warning on stderr.
            self.outputs.append(v4.new_output("stream", name="stdout", text=text))
        elif kind in ("display_data", "execute_result"):
            self.size += len(json.dumps(content["data"], default=str)) + 10_000
            if self.size < _MOST_OUTPUT:
                with suppress(Exception):  # a student's object may display itself wrongly
                    self.outputs.append(v4.output_from_msg(message))


def error_output(name: str, text: str) -> NotebookNode:
    return v4.new_output("error", ename=name, evalue=text, traceback=[f"{name}: {text}"])


def _space(folder: Path, most: float) -> float:
    """Return the bytes that a folder takes. Counting stops at `most`."""
    total, waiting = 0, [str(folder)]
    while waiting and total < most:
        try:
            with os.scandir(waiting.pop()) as entries:
                for entry in entries:
                    total += _BLOCK + entry.stat(follow_symlinks=False).st_size
                    waiting += [entry.path] if entry.is_dir(follow_symlinks=False) else []
        except (FileNotFoundError, NotADirectoryError):  # it has just been deleted
            continue
        except OSError:  # what cannot be measured could be any size
            return most
    return total


class Kernel:
    """A fresh kernel in a fresh folder. Closing it removes that, and every process it started."""

    def __init__(self, desk: Desk, limits: Limits) -> None:
        self.limits = limits
        self.home = tempfile.TemporaryDirectory(
            dir=limits.launcher.scratch, ignore_cleanup_errors=True
        )
        own = Path(self.home.name)
        self.folder = desk.lay_out(own)
        self.room = _space(own, math.inf) + MOST_WRITTEN
        self.client = BlockingKernelClient(connection_file=str(own / "kernel.json"))
        self.client.session.key = os.urandom(16).hex().encode()
        if os.name == "posix" and len(os.fsencode(own)) < 90:  # a socket's path must be short
            self.client.transport, self.client.ip = "ipc", str(own / "k")
        self.client.write_connection_file()
        self.client.context.setsockopt(zmq.RECONNECT_IVL, 10)  # ms, until the kernel listens
        self.family = [limits.launcher.start(self.folder, own / "kernel.json", same(desk.student))]
        self.alive = True
        try:
            self.client.start_channels(stdin=False, hb=False, control=False)
            self._wait_until_ready()
        except BaseException:
            self.close()
            raise

    def _wait_until_ready(self) -> None:
        """Ask until a reply is broadcast, for what is sent before that would be missed."""
        deadline = time.monotonic() + 120
        while time.monotonic() < deadline and self._running():
            if self.limits.cancel.is_set():
                raise Cancelled
            self.client.kernel_info()
            with suppress(Empty):
                self.client.get_shell_msg(timeout=1)
                self.client.get_iopub_msg(timeout=0.2)
                return
        raise RuntimeError("the Jupyter kernel did not start")

    def _running(self) -> bool:
        with suppress(psutil.Error):
            return self.family[0].is_running() and self.family[0].status() != psutil.STATUS_ZOMBIE
        return False

    def _signal(self, name: str) -> None:
        """Signal the kernel's process group. Windows has none, and there a slow cell is killed."""
        with suppress(OSError, AttributeError):
            os.killpg(self.family[0].pid, getattr(signal, name))

    def _find_family(self) -> None:
        with suppress(psutil.Error):
            self.family = [self.family[0], *self.family[0].children(recursive=True)]

    def _outgrown(self) -> str:
        """Return the limit on memory or disk that has been passed, if any."""
        self._find_family()
        memory = 0
        deleted: dict[int, int] = {}
        for process in self.family:
            with suppress(psutil.Error, OSError):
                used = process.memory_info()
                memory += getattr(used, "private", used.rss)
                # A temporary file has no name, so it is found only among those that are open.
                opened = map(os.stat, Path(f"/proc/{process.pid}/fd").iterdir())
                deleted |= {file.st_ino: file.st_size for file in opened if not file.st_nlink}
        if memory > self.limits.megabytes * 1e6:
            return OUT_OF_MEMORY
        room = self.room - sum(deleted.values())
        full = self.limits.launcher.private and _space(Path(self.home.name), room) >= room
        return OUT_OF_SPACE if full else ""

    def run(self, code: str) -> Outcome:
        """Run some code. If it has to be stopped by force, the kernel is closed."""
        outcome, receive = Outcome(), self.client.get_iopub_msg
        request = self.client.execute(
            code, store_history=False, allow_stdin=False, stop_on_error=False
        )
        start = looked = time.monotonic()
        while True:
            if self.limits.cancel.is_set():
                raise Cancelled
            with suppress(Empty):
                message = receive(timeout=0.05)
                if message["parent_header"].get("msg_id") == request:
                    outcome.keep(message)
                    if message["msg_type"] == "execute_reply":
                        break
                    if message["content"].get("execution_state") == "idle":  # no more output
                        receive = self.client.get_shell_msg
            if time.monotonic() - looked < 0.1:
                continue
            looked = time.monotonic()
            overdue = looked - start - self.limits.seconds
            if not self._running():
                outcome.stopped = outcome.stopped or DIED
            elif outgrown := self._outgrown():
                outcome.stopped = outgrown
            elif overdue < _GRACE or not outcome.stopped:
                if overdue > 0 and not outcome.stopped:
                    outcome.stopped = TIMED_OUT
                    self._signal("SIGINT")  # this way, the student's variables survive
                continue
            self.close()
            return outcome

        if outgrown := self._outgrown():  # or the next cell would take the blame
            outcome.stopped = outgrown
            self.close()
        return outcome

    def close(self) -> None:
        if not self.alive:
            return
        self.alive = False
        self._find_family()
        self._signal("SIGKILL")
        for process in self.family:
            with suppress(psutil.Error):
                process.kill()
        self.client.stop_channels()
        sweep(self.home.name + os.sep)
        self.home.cleanup()
