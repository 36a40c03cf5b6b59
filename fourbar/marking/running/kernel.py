"""One student's Jupyter kernel, held to a time limit and a memory limit."""

import json
import os
import signal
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

from fourbar.marking.running.sweep import VARIABLE, sweep

TIMED_OUT, OUT_OF_MEMORY, DIED = "timed out", "out of memory", "kernel died"
_GRACE = 2  # seconds to obey an interrupt
_MOST_TEXT, _MOST_OUTPUT = 20_000, 5_000_000  # characters kept from a cell
_ENVIRONMENT = {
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


class Launcher:
    """Starts kernels, by way of `kernel_main`. The sweep of `scratch` ends whatever is left."""

    def __init__(self, scratch: Path, forks: bool = sys.platform == "linux") -> None:
        self.environment = os.environ | _ENVIRONMENT | {VARIABLE: str(scratch / "launcher")}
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
            start_new_session=True,  # out of reach of Ctrl+C
        )

    def preload(self, modules: list[str]) -> None:
        """Have later kernels start with these modules imported."""
        if self.server:
            with self.lock:
                self.server.stdin.write(json.dumps(modules).encode() + b"\n")
                self.server.stdin.flush()

    def start(self, folder: Path, environment: dict[str, str], connection: str) -> psutil.Process:
        request = {"folder": str(folder), "environment": environment, "connection": connection}
        if not self.server:
            return self._python(environment, json.dumps(request))
        with self.lock:
            try:
                self.server.stdin.write(json.dumps(request).encode() + b"\n")
                self.server.stdin.flush()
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
    scratch: Path
    cancel: Event
    launcher: Launcher | None = None  # without one, each kernel starts from nothing
    lead: bool = False  # have later kernels start with the libraries that this one imports


@dataclass
class Outcome:
    outputs: list[NotebookNode] = field(default_factory=list)
    error: NotebookNode | None = None
    stopped: str = ""  # TIMED_OUT, OUT_OF_MEMORY or DIED
    text: int = 0
    size: int = 0

    def keep(self, message: dict) -> None:
        """Keep a message's output, unless the cell has already written too much."""
        kind, content = message["msg_type"], message["content"]
        if kind == "stream" and self.text < _MOST_TEXT:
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


class Kernel:
    """A fresh kernel in `folder`. Closing it ends every process that it started."""

    def __init__(self, folder: Path, limits: Limits) -> None:
        self.limits = limits
        own = Path(tempfile.mkdtemp(dir=limits.scratch))
        self.token = str(own) + os.sep
        self.client = BlockingKernelClient(connection_file=str(own / "kernel.json"))
        self.client.session.key = os.urandom(16).hex().encode()
        if os.name == "posix" and len(os.fsencode(own)) < 90:  # a socket's path must be short
            self.client.transport, self.client.ip = "ipc", str(own / "k")
        self.client.write_connection_file()
        self.client.context.setsockopt(zmq.RECONNECT_IVL, 10)  # ms, until the kernel listens
        environment = {VARIABLE: self.token, "IPYTHONDIR": str(own)}
        launcher = limits.launcher or Launcher(limits.scratch, forks=False)
        self.family = [launcher.start(folder, environment, self.client.connection_file)]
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

    def _megabytes(self) -> float:
        with suppress(psutil.Error):
            self.family = [self.family[0], *self.family[0].children(recursive=True)]
        total = 0
        for process in self.family:
            with suppress(psutil.Error):
                memory = process.memory_info()
                total += getattr(memory, "private", memory.rss)
        return total / 1e6

    def _read(self, request: str, outcome: Outcome) -> bool:
        """Take in one message, if one comes soon. Return whether the request is finished."""
        with suppress(Empty):
            message = self.client.get_iopub_msg(timeout=0.05)
            if message["parent_header"].get("msg_id") == request:
                outcome.keep(message)
                return message["content"].get("execution_state") == "idle"
        return False

    def _reply(self, request: str) -> dict | None:
        with suppress(Empty):
            message = self.client.get_shell_msg(timeout=0.05)
            if message["parent_header"].get("msg_id") == request:
                return message["content"]
        return None

    def run(self, code: str) -> Outcome:
        """Run some code. If it has to be stopped by force, the kernel is closed."""
        outcome, idle, reply = Outcome(), False, None
        request = self.client.execute(
            code, store_history=False, allow_stdin=False, stop_on_error=False
        )
        start = looked = time.monotonic()
        while reply is None:
            if self.limits.cancel.is_set():
                raise Cancelled
            idle = idle or self._read(request, outcome)
            reply = self._reply(request) if idle else None
            if reply is not None or time.monotonic() - looked < 0.1:
                continue
            looked = time.monotonic()
            overdue = looked - start - self.limits.seconds
            if not self._running():
                outcome.stopped = outcome.stopped or DIED
            elif self._megabytes() > self.limits.megabytes:
                outcome.stopped = OUT_OF_MEMORY
            elif overdue < _GRACE or not outcome.stopped:
                if overdue > 0 and not outcome.stopped:
                    outcome.stopped = TIMED_OUT
                    self._signal("SIGINT")  # this way, the student's variables survive
                continue
            self.close()
            return outcome

        if reply["status"] != "ok":
            name, text = str(reply.get("ename", "Error")), str(reply.get("evalue", ""))
            outcome.error = error_output(name, text[:2000])
            if name.endswith("MemoryError"):
                outcome.stopped = OUT_OF_MEMORY
        if self._megabytes() > self.limits.megabytes:  # or the next cell would take the blame
            outcome.stopped = OUT_OF_MEMORY
            self.close()
        return outcome

    def close(self) -> None:
        if not self.alive:
            return
        self.alive = False
        self._megabytes()
        self._signal("SIGKILL")
        for process in self.family:
            with suppress(psutil.Error):
                process.kill()
        self.client.stop_channels()
        sweep(self.token)
