"""The script that a student's kernel starts from.

Most of a notebook's time would go in importing. So on Linux one copy of this script does the
imports and then forks a kernel for each request on its input. It never runs a student's code, so
each kernel starts clean. Elsewhere, forking is missing or unsafe: the request is the argument.
"""

import gc
import importlib
import json
import multiprocessing.synchronize
import os
import random
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from numbers import Number
from pathlib import Path
from typing import Any

import numpy as np
from ipykernel.kernelapp import IPKernelApp

from fourbar.marking.running.confinement import confine

# Where libraries look for settings, and do without them if they are refused.
_PROBED = re.compile(r"/(etc|sys|dev|run|usr|var/cache|var/lib)(/|$)|/proc/\D")


def _carry_on_after_errors(shell: Any) -> None:
    """Let a statement that fails cost only itself. The cell still reports its first error.

    An import or a call to input() may have worked for the student, and the answer is below it.
    """
    run_code = shell.run_code

    async def run_statement(code: Any, result: Any = None, **options: Any) -> bool:
        first = result and result.error_in_exec
        failed = await run_code(code, result, **options)
        error = result and result.error_in_exec
        if failed and isinstance(error, Exception) and not isinstance(error, MemoryError):
            result.error_in_exec = first or error
            return False
        return failed

    shell.run_code = run_statement


def _seed(student: str) -> None:
    """Have a notebook draw the same numbers whenever it is run."""
    random.seed(student)
    source = random.Random(f"NumPy {student}")
    np.random.seed(source.getrandbits(32))  # noqa: NPY002
    # Every NumPy generator that is given no seed, and so SciPy's too, takes one from here.
    vars(np.random.bit_generator)["randbits"] = source.getrandbits


def _report_values(shell: Any, tell: Callable[[str, str], None]) -> None:
    """Tell the grader of the number that a cell ends on. Its printed form is no guide to it."""

    def report(outcome: Any) -> None:
        value = outcome.result
        for each in value if isinstance(value, list | tuple) else [value]:
            if each is False or each is np.False_ or type(each).__name__ == "BooleanFalse":
                value = 0  # the last of those is SymPy's
        if isinstance(value, np.ndarray) and value.dtype == bool:
            value = value.all()
        if isinstance(value, np.ndarray | np.generic) and value.size == 1:
            value = value.item()
        if value is not True and (isinstance(value, Number) or getattr(value, "is_number", False)):
            try:
                tell("value", str(float(value)))
            except (TypeError, ValueError, OverflowError):
                tell("value", "nan")

    shell.events.register("post_run_cell", report)
    # A notebook may ask to see the value of every line, or of none.
    shell.events.register(
        "pre_run_cell", lambda _: shell.set_trait("ast_node_interactivity", "last_expr")
    )


def _report_refusals(private: list[Path], tell: Callable[[str, str], None]) -> None:
    """Tell the grader of each file that Python is refused, even if the error is then caught."""
    seen: set[str] = set()

    def watch(event: str, arguments: tuple) -> None:
        if event not in ("open", "os.listdir", "os.scandir"):
            return
        with suppress(OSError, TypeError, ValueError):
            path = os.path.abspath(os.fsdecode(arguments[0]))
            if path in seen:
                return
            seen.add(path)  # first, as the trial below is itself an event
            try:
                os.close(os.open(path, os.O_RDONLY | os.O_NONBLOCK))
            except PermissionError:
                if not _PROBED.match(path) or any(map(Path(path).is_relative_to, private)):
                    tell("refused", path)

    sys.addaudithook(watch)


def _refuse_lock(*arguments: Any, **options: Any) -> None:
    """Stand in for a lock of `multiprocessing`, whose own refusal names no cause."""
    raise PermissionError("multiprocessing cannot be used while notebooks are confined")


def _be_kernel(
    folder: str, environment: dict[str, str], connection: str, seed: str, private: list[str] | None
) -> None:
    os.chdir(folder)
    os.environ.update(environment)
    tempfile.tempdir = None  # it has changed with the environment
    closed = [Path(each).resolve() for each in private or ()]
    if private is not None:
        confine(Path(connection).parent, closed)
    app = IPKernelApp.instance()
    app.initialize(["-f", connection, "--HistoryManager.enabled=False", "--xmode=Minimal"])
    shell: Any = app.shell
    shell.ask_exit = lambda: None
    shell.register_magic_function(lambda line: None, magic_name="matplotlib")  # there is no screen
    _carry_on_after_errors(shell)

    def tell(kind: str, text: str) -> None:
        app.kernel.send_response(app.iopub_socket, kind, {"text": text})

    _report_values(shell, tell)
    if private is not None:
        _report_refusals(closed, tell)
        # IPython runs a `!command` in a terminal, which a confined kernel cannot open.
        shell.system = lambda line: print(subprocess.getoutput(shell.var_expand(line, depth=1)))
        multiprocessing.synchronize.SemLock.__init__ = _refuse_lock  # type: ignore[method-assign]
    _seed(seed)
    # Files beside the notebook can be imported, but cannot stand in for an installed package.
    sys.path[:] = [*filter(None, sys.path), folder]
    app.start()


def _serve() -> None:
    """Answer a list of modules by importing them, and any other request with a kernel's PID."""
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so that an ended kernel leaves no zombie
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    for request in map(json.loads, sys.stdin):
        if isinstance(request, list):
            for name in request:
                with suppress(Exception):
                    importlib.import_module(name)
            continue
        gc.freeze()  # or each kernel would copy all of memory by looking through it
        if pid := os.fork():
            print(pid, file=answers, flush=True)
            continue
        try:
            os.setsid()
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            answers.close()
            os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
            _be_kernel(**request)
        finally:
            os._exit(1)


if __name__ == "__main__":
    if sys.argv[1:]:
        _be_kernel(**json.loads(sys.argv[1]))
    else:
        importlib.import_module("ipykernel.debugger")
        _serve()
