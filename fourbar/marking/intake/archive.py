"""List the files in a folder or zip, and in the zips inside it. Nothing is unpacked to disk."""

import io
import os
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache, partial
from pathlib import Path
from typing import IO

from fourbar.errors import InputError
from fourbar.marking.names import plain

LARGEST = 100_000_000  # bytes in one file
_DEEPEST = 3  # zips within zips
_JUNK = re.compile(r"__MACOSX|__pycache__|Thumbs\.db|desktop\.ini|\.(?!ipynb$).*|~\$.*", re.I)


class Unreadable(Exception):
    """A submitted file cannot be read. The message says why."""


@dataclass(frozen=True)
class Entry:
    """A file, or with no `opener` a folder. A zip counts as a folder, without its '.zip'."""

    parts: tuple[str, ...]
    shown: str
    time: datetime
    opener: Callable[[], IO[bytes]] | None

    @property
    def is_notebook(self) -> bool:
        """Browsers and mail programs sometimes add a second ending."""
        named = re.search(r"\.ipynb( ?\(\d+\))?(\.txt|\.json)?$", self.parts[-1], re.I)
        return bool(self.opener and named)

    def read(self) -> bytes:
        assert self.opener
        try:
            with self.opener() as file:
                data = file.read(LARGEST + 1)
        except Exception as error:  # every compression method has errors of its own
            raise Unreadable(f"it cannot be opened ({error})") from None
        if len(data) > LARGEST:
            raise Unreadable(f"it is larger than {LARGEST // 10**6} MB")
        return data


def _parts(name: str) -> tuple[str, ...]:
    pieces = (plain(piece) for piece in re.split(r"[/\\]", name))
    return tuple(piece for piece in pieces if piece not in ("", ".", ".."))


def _wanted(parts: tuple[str, ...]) -> bool:
    return bool(parts) and not any(_JUNK.fullmatch(part) for part in parts)


def _open_file(path: Path) -> IO[bytes]:
    if path.is_symlink() or not path.is_file():
        raise OSError("it is a link, not a file")
    return path.open("rb")


def _in_folder(root: Path) -> Iterator[Entry]:
    for folder, folders, files in os.walk(root):
        folders[:] = sorted(name for name in folders if _wanted((name,)))
        for name in folders + sorted(files):
            path = Path(folder, name)
            parts = _parts(str(path.relative_to(root)))
            if _wanted(parts):
                opener = None if name in folders else partial(_open_file, path)
                time = datetime.fromtimestamp(max(path.lstat().st_mtime, 86400))
                yield Entry(parts, "/".join(parts), time, opener)


def _in_zip(archive: zipfile.ZipFile) -> Iterator[Entry]:
    for member in archive.infolist():
        name, time = member.filename, datetime.min
        if not member.flag_bits & 0x800:  # macOS writes UTF-8 without saying so
            with suppress(UnicodeError):
                name = name.encode("cp437").decode()
        with suppress(ValueError):
            time = datetime(*member.date_time)
        if _wanted(parts := _parts(name)):
            opener = None if name.endswith(("/", "\\")) else partial(archive.open, member)
            yield Entry(parts, "/".join(parts), time, opener)


@lru_cache(maxsize=_DEEPEST + 1)  # a whole class's zips might not fit in memory
def _members(inner_zip: Entry) -> list[Entry]:
    return list(_in_zip(zipfile.ZipFile(io.BytesIO(inner_zip.read()))))


def _open_member(inner_zip: Entry, index: int) -> IO[bytes]:
    opener = _members(inner_zip)[index].opener
    assert opener
    return opener()


def _expand(entry: Entry, depth: int) -> Iterator[Entry]:
    if not (entry.opener and entry.parts[-1].lower().endswith(".zip") and depth < _DEEPEST):
        yield entry
        return
    try:
        members = _members(entry)
    except (Unreadable, zipfile.BadZipFile, ValueError, NotImplementedError):
        yield entry
        return
    base = (*entry.parts[:-1], entry.parts[-1][:-4])
    yield replace(entry, parts=base, opener=None)
    for index, member in enumerate(members):
        opener = partial(_open_member, entry, index) if member.opener else None
        shown = f"{entry.shown}/{member.shown}"
        yield from _expand(Entry(base + member.parts, shown, member.time, opener), depth + 1)


def entries(path: Path, stack: ExitStack) -> list[Entry]:
    """Return all that an export holds. The entries can be read until `stack` is closed."""
    stack.callback(_members.cache_clear)
    if path.is_dir():
        found = _in_folder(path)
    elif not path.exists():
        raise InputError(f"There is no folder or zip at {path}.")
    elif path.suffix.lower() == ".ipynb":
        name = plain(path.name)
        time = datetime.fromtimestamp(max(path.stat().st_mtime, 86400))
        return [Entry((name,), name, time, lambda: path.open("rb"))]
    else:
        try:
            found = _in_zip(stack.enter_context(zipfile.ZipFile(path)))
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            raise InputError(
                f"{path} is not a zip that can be read. Download it again, or unpack it "
                "yourself and give the folder."
            ) from None
    return [inner for entry in found for inner in _expand(entry, 0)]
