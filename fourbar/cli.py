"""The `fourbar` command."""

import argparse
import io
import math
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from pathlib import Path

from fourbar.course import workspace
from fourbar.errors import InputError


def _positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"give a number greater than zero, not {text!r}")


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"give a whole number from 1 up, not {text!r}")
    return int(text)


def _grade(arguments: argparse.Namespace) -> int:
    if missing := [name for name in ("nbgrader", "psutil") if not find_spec(name)]:
        raise InputError(
            f"Marking needs {' and '.join(missing)}, from the instructor's extra. In the "
            "course's folder (the one that holds pyproject.toml), run:\n\n"
            f'    "{sys.executable}" -m pip install -e ".[instructor]"\n\n'
            "If the course was installed from a wheel or from git, run:\n\n"
            f'    "{sys.executable}" -m pip install "nbgrader>=0.9.5" psutil'
        )
    from fourbar.marking.command import explain, grade

    if arguments.explain is not None:
        return explain(arguments.set, arguments.out, arguments.explain)
    names = ("source", "roster", "id_column", "column", "timeout", "memory")
    given = {name: value for name in names if (value := getattr(arguments, name)) is not None}
    how = {"jobs": arguments.jobs, "force": arguments.force, "confine": not arguments.no_confine}
    return grade(arguments.set, arguments.submissions, arguments.out, given, **how)


def _add_grade(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=_grade)
    parser.description = (
        "Mark a class with nbgrader, and write the marks, a file of them for your platform and a "
        "feedback page for each student. Run it again to carry on after an interruption, to add "
        "late work, or to take in what you have typed in the sheet."
    )
    parser.epilog = (
        "Submissions are programs. On Linux each is confined to its own folder; elsewhere they "
        "run with your rights, and the run says so. See docs/marking.md."
    )
    add = parser.add_argument
    add("set", help="the exercise set: 5, 05 or its full name")
    add("submissions", nargs="?", type=Path, help="a folder or zip; not needed on a later run")
    add("--out", type=Path, default="marking", metavar="FOLDER", help="work folder (marking)")
    add("--jobs", type=_count, metavar="N", help="notebooks to run at once (one for each core)")
    add("--force", action="store_true", help="mark everyone again; marks given by hand are kept")
    add("--explain", metavar="ID", help="print one student's history, and mark nothing")
    add("--no-confine", action="store_true", help="run the notebooks with your own rights")
    add = parser.add_argument_group("options that are remembered for the set").add_argument
    add("--source", metavar="FOLDER", help="folder of solutions (./solutions, or the course's)")
    add("--roster", metavar="FILE", help="class list, or the platform's gradebook export")
    add("--id-column", metavar="HEADING", help="the roster's column of student IDs")
    add("--column", metavar="HEADING", help="the roster's column for this set's marks")
    add("--timeout", type=_positive, metavar="SECONDS", help="time allowed for a cell (30)")
    add("--memory", type=_positive, metavar="MB", help="memory allowed for a notebook (2000)")


def _lab(arguments: argparse.Namespace) -> int:
    folder = arguments.folder.expanduser().resolve()
    added = workspace.fill(folder)
    print(f"The course is in {folder}. Files added: {len(added)}; none was changed.")
    return 0 if arguments.copy_only else workspace.open_lab(folder, arguments.passed_on)


def _add_lab(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=_lab)
    parser.description = (
        "Copy the lessons and exercises to a folder, and open JupyterLab there. Run again, it "
        "adds what is missing and never overwrites a file. Options after -- go to JupyterLab."
    )
    add = parser.add_argument
    add("folder", nargs="?", type=Path, default="fourbar-course", help="(fourbar-course)")
    add("--copy-only", action="store_true", help="do not open JupyterLab")


@contextmanager
def _as_a_command() -> Iterator[None]:
    """Print any name, and stop tidily when told to. A program that calls `main` gets all back."""
    with ExitStack() as undo:
        if isinstance(out := sys.stdout, io.TextIOWrapper):
            undo.callback(out.reconfigure, errors=out.errors, line_buffering=out.line_buffering)
            out.reconfigure(errors="backslashreplace", line_buffering=True)
        if threading.current_thread() is threading.main_thread():
            handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
            undo.callback(signal.signal, signal.SIGTERM, handler)
        yield


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return the exit code."""
    parser = argparse.ArgumentParser(prog="fourbar", description="Tools for the four-bar course.")
    commands = parser.add_subparsers(title="commands", dest="command", required=True)
    _add_lab(commands.add_parser("lab", help="copy the course to a folder, and open it"))
    _add_grade(commands.add_parser("grade", help="mark a class's submissions for one set"))
    words = list(sys.argv[1:] if argv is None else argv)
    cut = words.index("--") if words[:1] == ["lab"] and "--" in words else len(words)
    arguments = parser.parse_args(words[:cut], argparse.Namespace(passed_on=words[cut + 1 :]))

    try:
        with _as_a_command():
            return arguments.run(arguments)
    except (InputError, OSError) as error:
        print(f"fourbar {arguments.command}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Interrupted. Run the same command again to carry on.", file=sys.stderr)
        return 130
