"""What the exports share: the name of the file, and a user's words made fit to go into one."""

import os
from pathlib import Path

from fourbar._writing import write_whole
from fourbar.errors import InputError


def destination(path: str | Path, *suffixes: str) -> Path:
    """Return `path`, after checking its ending and its folder: a new folder is likely a slip."""
    named = isinstance(path, str | os.PathLike) and "\0" not in str(path)
    if not named or Path(path).suffix.lower() not in suffixes:
        raise InputError(f"The file's name must end in {' or '.join(suffixes)}: not {path!r:.200}.")
    target = Path(os.path.expanduser(path))
    if not os.path.isdir(target.parent):
        raise InputError(f"There is no folder {target.parent}. Make it first, or choose another.")
    return target


def write(target: Path, data: bytes, overwrite: bool) -> Path:
    """Write to a `destination`, but never over another file unasked."""
    if not isinstance(overwrite, bool):
        raise InputError(f"overwrite must be True or False, not {overwrite!r:.60}.")
    if not write_whole(target, data, overwrite=overwrite) and not overwrite:
        raise InputError(
            f"{target} is already there, and was left as it is. "
            "Choose another name, or replace it with overwrite=True."
        )
    return target


def one_line(text: str, most: int = 200) -> str:
    """Return a user's text as one line, with nothing that a file format forbids.

    A long one loses its middle, since the end is where a unit stands.
    """
    line = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    tail = most // 3
    return line if len(line) <= most else f"{line[: most - tail - 1]}…{line[-tail:]}"
