"""Student IDs: when two are the same, and how one becomes the name of a folder."""

import re
import unicodedata
from functools import cache

# `nbgrader collect` leaves these, and `nbgrader release_feedback` needs them beside the page.
RECEIPTS = ("timestamp.txt", "submission_secret.txt")
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_UNSAFE = re.compile(r'[<>:"/\\|?*\[\]{}]|^\.|\.$')


def printable(text: str) -> str:
    """Replace what a terminal would obey, or a UTF-8 file cannot hold."""
    unfit = ("Cc", "Cs")
    return "".join("\ufffd" if unicodedata.category(c) in unfit else c for c in text)


def plain(text: str) -> str:
    """Return an ID as it is shown. This also undoes `folder_name`."""
    return printable(unicodedata.normalize("NFKC", text).strip())


@cache
def same(text: str) -> str:
    """Return the form in which IDs are compared."""
    return plain(text).casefold()


@cache
def letters(text: str) -> str:
    """Drop case, accents, spaces and punctuation, as platforms do in file names."""
    return "".join(c for c in unicodedata.normalize("NFKD", same(text)) if c.isalnum())


def _wide(character: str) -> str:
    return chr(ord(character) + 0xFEE0) if character.isascii() else character


def folder_name(name: str) -> str:
    """Return a name that is safe on every system.

    A forbidden character becomes its full-width twin, which NFKC turns back. So a student whose
    ID is ENG/24/007 is still marked with the numbers for that ID.
    """
    safe = _UNSAFE.sub(lambda match: _wide(match[0]), plain(name)) or "_"
    if _RESERVED.match(safe):
        safe = _wide(safe[0]) + safe[1:]
    return safe.encode()[:200].decode(errors="ignore").strip()


def figure(value: float | None) -> str:
    return "" if value is None else f"{value:g}"
