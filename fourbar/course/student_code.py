"""Calling a student's function: quietly, on copies, and watching that it does its own work."""

import contextlib
import copy
import io
import sys
import traceback
import warnings
from collections.abc import Callable, Collection
from types import FrameType
from typing import Any

import numpy as np

from fourbar.course.verdicts import NotYet


def show(arguments: tuple[Any, ...]) -> str:
    """Return arguments as a student could type them."""
    plain = (a.round(6).tolist() if isinstance(a, np.ndarray) else a for a in arguments)
    return "(" + ", ".join(getattr(a, "__name__", None) or f"{a!r:.200}" for a in plain) + ")"


def _module(frame: FrameType) -> str | None:
    """Return the frame's module within the package, or None if it is outside."""
    package, _, module = str(frame.f_globals.get("__name__")).partition(".")
    return module if package == "fourbar" else None


def call(function: Callable[..., Any], arguments: tuple[Any, ...], may_use: Collection[str]) -> Any:
    """Return `function(*arguments)`. Raise NotYet if it fails, or leans on the package."""
    handed_in = {getattr(argument, "__code__", None) for argument in arguments}
    borrowed: list[str] = []
    inside: list[FrameType] = []  # the outermost frame of the package that is running

    def watch(frame: FrameType, event: str, _: Any) -> None:
        if event == "return" and inside == [frame]:
            inside.clear()
        elif event == "call" and not inside and (module := _module(frame)) is not None:
            inside.append(frame)
            if module not in may_use and frame.f_code not in handed_in:
                borrowed.append(frame.f_code.co_qualname.partition(".")[0])

    copies = [copy.deepcopy(a) if isinstance(a, list | np.ndarray) else a for a in arguments]
    failure, result, before = None, None, sys.getprofile()
    hush = io.StringIO()  # a warning in a check's cell would cost its marks
    with (
        warnings.catch_warnings(),
        contextlib.redirect_stderr(hush),
        contextlib.redirect_stdout(hush),
    ):
        warnings.simplefilter("ignore")
        sys.setprofile(watch)
        try:
            result = function(*copies)
        except NotImplementedError:
            pass
        except (Exception, SystemExit) as error:
            failure = error
        finally:
            sys.setprofile(before)
    if borrowed:
        raise NotYet(
            f"Your function calls the package ({borrowed[0]}) to do the work. "
            "This question asks you to write the method yourself, with NumPy."
        )
    if failure is not None:
        lines = [step.line for step in traceback.extract_tb(failure.__traceback__)[1:2]]
        where = f" at `{lines[0]}`" if lines and lines[0] else ""
        raise NotYet(
            f"Called with {show(arguments)}, your function stopped{where} with "
            f"{type(failure).__name__}: {failure}"
        )
    return result
