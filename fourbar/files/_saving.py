"""Write a whole file or nothing, and never over another unasked."""

import os
import secrets
from pathlib import Path
from typing import Any

from fourbar.errors import InputError


def destination(path: Any, suffixes: tuple[str, ...], overwrite: bool) -> Path:
    """Return `path`, after checking its ending and that it is free."""
    if not isinstance(overwrite, bool):
        raise InputError(f"overwrite must be True or False, not {overwrite!r:.60}.")
    if not isinstance(path, str | os.PathLike) or Path(path).suffix.lower() not in suffixes:
        raise InputError(f"The file's name must end in {' or '.join(suffixes)}: not {path!r:.200}.")
    target = Path(path).expanduser()
    if os.path.lexists(target) and not overwrite:
        raise _taken(target)
    return target


def _taken(target: Path) -> InputError:
    return InputError(
        f"{target} is already there, and was left as it is. "
        "Choose another name, or replace it with overwrite=True."
    )


def write(target: Path, data: bytes, overwrite: bool) -> Path:
    """Write a draft beside `target`, and give it that name only once it is whole."""
    if not os.path.isdir(target.parent):
        raise InputError(f"There is no folder {target.parent}. Make it first, or choose another.")
    draft = target.with_name(f".{secrets.token_hex(6)}.draft")
    litter = [draft]
    try:
        draft.write_bytes(data)
        if not overwrite:
            target.touch(exist_ok=False)  # claims the name, even against another program
            litter.append(target)
        draft.replace(target)
        litter.clear()
    except FileExistsError:
        raise _taken(target) from None
    except OSError as error:
        raise InputError(
            f"{target} cannot be written: {error.strerror}. "
            "Close it if another program has it open, or choose another place."
        ) from None
    finally:
        for path in filter(os.path.exists, litter):
            path.unlink()
    return target
