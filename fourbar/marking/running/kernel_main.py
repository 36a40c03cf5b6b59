"""The script that a student's kernel starts from.

Most of a notebook's time would go in importing. So on Linux one copy of this script does the
imports and then forks a kernel for each request on its input. It never runs a student's code, so
each kernel starts clean. Elsewhere, forking is missing or unsafe: the request is the argument.
"""

import gc
import importlib
import json
import os
import signal
import sys
from contextlib import suppress
from typing import Any

from ipykernel.kernelapp import IPKernelApp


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


def _be_kernel(folder: str, environment: dict[str, str], connection: str) -> None:
    os.chdir(folder)
    os.environ.update(environment)
    app = IPKernelApp.instance()
    app.initialize(["-f", connection, "--HistoryManager.enabled=False", "--xmode=Minimal"])
    shell: Any = app.shell
    shell.ask_exit = lambda: None
    shell.register_magic_function(lambda line: None, magic_name="matplotlib")  # there is no screen
    _carry_on_after_errors(shell)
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
