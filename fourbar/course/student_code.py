"""Calling a student's function: quietly, on copies, and watching that it does its own work."""

import contextlib
import copy
import gc
import io
import linecache
import sys
import textwrap
import traceback
import warnings
from collections.abc import Callable, Collection, Iterator
from types import FrameType
from typing import Any

import numpy as np

from fourbar.course.python_errors import advice_on
from fourbar.course.verdicts import NotYet
from fourbar.linkage import Linkage

#: What a student's function is called with: numbers, arrays, lists and linkages.
Arguments = tuple[Any, ...]
_DOOR = "_hints"  # the module of `door`, whose frame stands before each function of an angle


class Stopped(NotYet):
    """The function raised an error."""


def typed(value: object) -> str:
    """Return an argument as a student could type it, to its last digit."""
    if isinstance(value, np.ndarray):
        return f"np.array({value.tolist()})".replace("nan", "np.nan")
    if isinstance(value, Linkage):
        return f"fb.Linkage{(*value.lengths, value.branch)}"
    if isinstance(value, list | tuple):
        items = ", ".join(map(typed, value))
        return f"[{items}]" if isinstance(value, list) else f"({items})"
    return repr(value.item() if isinstance(value, np.generic) else value)


def show(arguments: Arguments) -> str:
    """Return the brackets of a call with these arguments."""
    return typed(arguments)


def call_text(function: object, arguments: Arguments) -> str:
    """Return a call that can be pasted into a cell, on a line of its own."""
    name = getattr(function, "__name__", "")
    return f"    {name if name.isidentifier() else 'your_function'}{show(arguments)}"


def _module(frame: FrameType | None) -> str | None:
    """Return the frame's module within the package, or None if it is outside."""
    package, _, module = str(frame and frame.f_globals.get("__name__")).partition(".")
    return module if package == "fourbar" else None


def _own_line(frame: FrameType | None) -> str:
    """Return the line that a frame has reached, if the frame is the student's."""
    if frame is None or _module(frame):
        return ""
    return linecache.getline(frame.f_code.co_filename, frame.f_lineno)


def _at(line: str | None) -> str:
    return f" at `{line.strip()}`" if line else ""


def call(function: Callable[..., Any], arguments: Arguments, may_use: Collection[str]) -> Any:
    """Return `function(*arguments)`. Raise NotYet if it fails, or leans on the package."""
    borrowed: list[str] = []  # the student's lines that call the package
    inside: list[FrameType] = []  # the outermost frame of the package that is running

    def watch(frame: FrameType, event: str, _: object) -> None:
        if event == "return" and inside == [frame]:
            inside.clear()
        elif event == "call" and not inside and (module := _module(frame)) is not None:
            caller = frame.f_back
            at_door = _module(caller) == _DOOR
            if module == _DOOR and not at_door:
                return  # it is the function behind the door that counts
            inside.append(frame)
            if module not in (*may_use, _DOOR):
                borrowed.append(_own_line(caller.f_back if caller and at_door else caller))

    copies = [copy.deepcopy(a) if isinstance(a, list | np.ndarray) else a for a in arguments]
    failure, result, before = None, None, sys.getprofile()
    collecting = gc.isenabled()
    hush = io.StringIO()  # a warning in a check's cell would cost its marks
    with (
        warnings.catch_warnings(),
        np.errstate(all="ignore"),
        contextlib.redirect_stderr(hush),
        contextlib.redirect_stdout(hush),
    ):
        warnings.simplefilter("ignore")
        gc.disable()  # a collection runs the package's finalisers, as if the student had
        sys.setprofile(watch)
        try:
            result = function(*copies)
            result = list(result) if isinstance(result, Iterator) else result
        except NotImplementedError:
            pass
        except (Exception, SystemExit) as error:
            failure = error
        finally:
            sys.setprofile(before)
            if collecting:
                gc.enable()
    if borrowed:
        tools = "NumPy and the linkage's own methods" if may_use else "NumPy"
        raise NotYet(
            f"Your function calls the package{_at(borrowed[0])}. "
            f"This question asks you to write the method yourself, with {tools}."
        )
    if failure is not None:
        steps = traceback.extract_tb(failure.__traceback__)[1:]
        own = [step.line for step in steps if step.filename == steps[0].filename]
        reason = textwrap.shorten(str(failure), 300, placeholder=" …")
        raise Stopped(
            f"Your function stopped{_at(own[-1] if own else '')} with {type(failure).__name__}. "
            f"{advice_on(failure)}".rstrip()
        ).showing(f"Try\n{call_text(function, arguments)}\nPython says: {reason}")
    return result
