"""Write a whole file or nothing, and change nothing of an old one but its contents.

The data go into a draft beside the file, which then takes the file's name in one step.
"""

import errno
import os
import secrets
import shutil
import stat
from contextlib import suppress
from pathlib import Path

from fourbar.errors import InputError


def write_whole(path: Path, data: bytes, *, overwrite: bool) -> bool:
    """Write a file in one step, making its folder, and return whether anything was written.

    Nothing is, if the file holds `data` already, or if the name is taken and `overwrite` is
    False. A symbolic link is followed. An old file keeps its permissions, its owner and its
    other names; one that is read-only is refused, as is a folder, a device or a pipe.
    """
    if os.path.lexists(path) and not overwrite:
        return False
    file = Path(os.path.realpath(path))
    draft = file.parent / f".{secrets.token_hex(6)}.draft"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if overwrite and os.path.lexists(file):
            return _replace(file, draft, data)
        draft.write_bytes(data)
        if not overwrite:
            return _name_if_free(draft, path)
        draft.replace(file)
        return True
    except OSError as error:
        raise InputError(
            f"Cannot write {path} ({error.strerror}). Close it if a spreadsheet or another "
            "program has it open, or choose another name, in a folder that you can write in."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _replace(file: Path, draft: Path, data: bytes) -> bool:
    """Give an old file new contents, and return whether they differ."""
    old = file.stat()  # a loop of links fails here
    if not stat.S_ISREG(old.st_mode):
        raise OSError(errno.EINVAL, "it is a folder, a device or a pipe, and not a file")
    if old.st_size == len(data) and file.read_bytes() == data:
        return False
    if not os.access(file, os.W_OK):  # renaming asks only the folder's leave
        raise OSError(errno.EACCES, "it is read-only")
    # Private from its birth: whoever opened it now could read on after a later chmod.
    draft.touch(0o600, exist_ok=False)
    if old.st_nlink == 1 and _made_alike(draft, file):
        draft.write_bytes(data)
        draft.replace(file)
        return True
    # No draft can stand in for this file, so it is written in place, and put back on a failure.
    before = file.read_bytes()
    try:
        file.write_bytes(data)
    except BaseException:
        file.write_bytes(before)
        raise
    return True


def _made_alike(draft: Path, file: Path) -> bool:
    """Give the draft the file's owner, group and permissions, and return whether that worked."""
    old, new = file.stat(), draft.stat()
    with suppress(AttributeError, OSError):  # on Linux, an access list that came from the folder
        os.removexattr(draft, "system.posix_acl_access")
    try:
        if (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):  # never so on Windows
            os.chown(draft, old.st_uid, old.st_gid)
        shutil.copystat(file, draft)  # with its own access list; writing then renews the date
    except OSError:
        return False
    return True


def _name_if_free(draft: Path, path: Path) -> bool:
    """Give the draft its name, unless another program has taken that in the meantime."""
    with suppress(OSError):  # the name is taken, or the disk has no hard links, as a memory stick
        os.link(draft, path)
        return True
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        return False
    try:
        draft.replace(path)
    except OSError:
        path.unlink()
        raise
    return True
