"""Tell whose each file is, from the names that learning platforms give to files and folders."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime

from fourbar.marking.intake.archive import Entry, Unreadable
from fourbar.marking.intake.stamps import read_receipt, read_stamp
from fourbar.marking.names import same
from fourbar.marking.notebooks import parse, typed_id

_MOODLE = re.compile(r"(?P<name>.+?)_(?P<number>\d+)_assignsubmission_[a-z]+_?(?P<rest>.*)")
_BLACKBOARD = re.compile(
    r"(?P<title>.+)_(?P<name>[^_]+)_attempt_(?P<date>\d{4}(-\d\d){5})_?(?P<rest>.*)"
)
_BRIGHTSPACE = re.compile(
    r"(?P<number>\d+)-\d+ - (?P<name>.+?) - (?P<date>[^-]*\d{4}.*?)( - (?P<rest>.*))?"
)
# No date begins as these names do, and no number of Canvas's has a leading zero.
_CANVAS = re.compile(
    r"(?P<name>\D[^ ]*?|\d+[^\W\d_][^\W_]*|\d{5,})_(?P<late>(?i:late)_)?(?P<number>[1-9]\d*)"
    r"_(?P<order>[1-9]\d*|text|link)[_.](?P<rest>.*)"
)
_ANONYMOUS = re.compile(
    r"(?P<late>(?i:late)_)?(?P<name>anon_[^\W_]{5})_(?P<order>\d+|text|link)[_.](?P<rest>.*)"
)
_PLATFORMS = {
    _MOODLE: "Moodle",
    _BLACKBOARD: "Blackboard",
    _BRIGHTSPACE: "Brightspace",
    _ANONYMOUS: "Canvas",
    _CANVAS: "Canvas",
}
_COURSE = {"exercises", "solutions"}
_COPY = re.compile(r"( ?\(\d+\)|[ -]+copy ?\d*)+$", re.IGNORECASE)
_WORK = re.compile(r"\.(pdf|py|html?|docx?|json|zip|rar|7z|tar|gz)$", re.IGNORECASE)


@dataclass(frozen=True)
class Upload:
    """A file of one student's, with its path as the student named it."""

    entry: Entry
    path: tuple[str, ...]
    attempt: int = 0  # Canvas's number for the file: greater was uploaded later
    late: bool = False
    stamp: datetime | None = None  # when the platform or the hub says that it was handed in
    unread: bool = False  # its name has that time, in a form that is not understood


@dataclass
class Owner:
    """A student as the export names them. `number` is the platform's own, if it gives one."""

    name: str
    number: str = ""
    uploads: list[Upload] = field(default_factory=list)
    platform: str = ""  # that named the files, going by the whole export


def _usernames(entries: list[Entry]) -> dict[str, str]:
    """Read Blackboard's receipts: only they say where a username with a '_' in it begins."""
    found = {}
    for entry in entries:
        match = _BLACKBOARD.fullmatch(entry.parts[-1])
        if match and match["rest"] == ".txt" and entry.opener:
            with suppress(Unreadable):
                line = entry.read().decode(errors="replace").partition("\n")[0]
                whole = f"{match['title']}_{match['name']}"
                for name in re.findall(r"\(([^()]+)\)", line):
                    if whole.endswith("_" + name):
                        found[whole] = name
    return found


def _named(shown: str) -> re.Match[str] | None:
    """Match the outermost part of a path that a platform has named."""
    parts = shown.split("/")
    for depth, part in enumerate(parts, 1):
        # Canvas makes no folders, and a class's folder may well be named as it names files.
        is_file = part.lower().endswith(".zip") or (depth == len(parts) and "." in part)
        for pattern, platform in _PLATFORMS.items():
            if (is_file or platform != "Canvas") and (match := pattern.fullmatch(part)):
                return match
    return None


def platform_of(shown: str) -> str:
    """Return the platform that gave a file this path in its export, or ''."""
    return _PLATFORMS[match.re] if (match := _named(shown)) else ""


def reply_name(shown: str, ending: str) -> str:
    """Return the name by which Canvas or Moodle knows whom a file is for, or else ''."""
    match = _named(shown)
    if match and match.re is _MOODLE:
        return f"{match['name']}_{match['number']}_assignsubmission_file_{ending}"
    if match and _PLATFORMS[match.re] == "Canvas":
        return f"{match.string[: match.end('order')]}_{ending}"
    return ""


def _lookalikes(matches: dict[Entry, re.Match[str]], others: bool) -> set[Entry]:
    """Return the files that people have named as Canvas would, such as ann_5_2_final.ipynb.

    Canvas gives each student one number, and each file another. A small one, or a year, is
    believed only if several students' files all bear that out, and there are no `others`.
    """
    canvas = {entry: match for entry, match in matches.items() if match.re is _CANVAS}
    numbered, files = defaultdict(list), defaultdict(set)
    for entry, match in canvas.items():
        numbered[match["number"]].append(entry)
        files[match["order"]].add(match["number"])
    shared = any(len(numbers) > 1 for order, numbers in files.items() if order.isdigit())
    found = set()
    for group in numbered.values():
        if len({canvas[entry]["name"] for entry in group}) > 1:
            typed = {typed_in(entry) for entry in group if entry.is_notebook}
            if len(typed) != 1 or "" in typed:  # or else one student has changed their name
                found.update(group)
    if found or shared or others or len(numbered) < 2:
        small = re.compile(r"\d+_\d\d?|\d\d?_20\d\d")
        found |= {e for e, m in canvas.items() if small.fullmatch(f"{m['number']}_{m['order']}")}
    return found


def _by_platform(
    entry: Entry, match: re.Match[str], usernames: dict[str, str]
) -> tuple[str, str, Upload]:
    fields, depth = match.groupdict(""), entry.shown.split("/").index(match.string)
    name = usernames.get(f"{fields.get('title')}_{match['name']}", match["name"])
    is_zip = entry.parts[depth] != match.string  # and so has lost its ending
    rest = fields["rest"][:-4] if is_zip else fields["rest"]
    path = tuple(filter(None, (rest, *entry.parts[depth + 1 :])))
    stamp, serial = read_stamp(fields.get("date", "")), re.sub(r"\D", "", fields.get("order", ""))
    unread = "date" in fields and not stamp
    upload = Upload(entry, path, int(serial or 0), bool(fields.get("late")), stamp, unread)
    return name, fields.get("number", ""), upload


def _stem(file_name: str) -> str:
    return _WORK.sub("", re.sub(r"\.ipynb.*", "", file_name, flags=re.IGNORECASE))


def name_in(file_name: str, set_name: str) -> str:
    """Return what is left of a file's name without the set's name, the ending and any '(1)'."""
    rest = re.sub(re.escape(set_name) + r"(-\d$)?", "", _stem(file_name), flags=re.IGNORECASE)
    return _COPY.sub("", rest).strip(" _-")


def typed_in(notebook: Entry) -> str:
    """Return the ID typed in a notebook, in the form for comparing, or ''."""
    try:
        return same(typed_id(parse(notebook.read())))
    except Unreadable:
        return ""


def _is_wrapper(entries: list[Entry], depth: int, set_name: str) -> bool:
    """Is everything in one folder that holds the class, as opposed to one student's work?"""
    inside = [entry for entry in entries if len(entry.parts) > depth + 1]
    tops = {e.parts[depth] for e in entries if len(e.parts) > depth and not _is_stray(e, depth)}
    if len(tops) != 1 or not inside:
        return False
    notebooks = [entry for entry in inside if entry.is_notebook]
    names = {same(name_in(entry.parts[depth + 1], set_name)) for entry in inside}
    if names & _COURSE or same(min(tops)) in map(typed_in, notebooks[:3]):
        return False
    if "" in names:  # the set's own file name: one student's, unless several IDs say otherwise
        return len(names) > 2 and len({typed_in(entry) for entry in notebooks} - {""}) > 1
    if len(notebooks) == 1 and len(notebooks[0].parts) == depth + 2:
        return typed_in(notebooks[0]) in names
    return bool(notebooks)


def _is_stray(entry: Entry, depth: int) -> bool:
    """Is this a loose file that is nobody's work, such as an index or a class list?"""
    if not entry.opener or len(entry.parts) > depth + 1 or entry.is_notebook:
        return False
    return entry.parts[-1].lower() == "index.html" or not _WORK.search(entry.parts[-1])


def _hub_times(entries: list[Entry], set_name: str) -> dict[tuple[str, ...], datetime]:
    """Return, by folder, the times that nbgrader has recorded in ID/SET/timestamp.txt."""
    times = {}
    for entry in entries:
        if entry.opener and entry.parts[-2:] == (set_name, "timestamp.txt"):
            with suppress(Unreadable, ValueError, OverflowError):
                times[entry.parts[:-1]] = read_receipt(entry.read().decode("utf-8-sig"))
    return times


def owners(entries: list[Entry], set_name: str) -> tuple[list[Owner], list[str]]:
    """Divide an export among its students. Also return the files that are nobody's."""
    found: dict[tuple[str, str], Owner] = {}

    def add(name: str, number: str, upload: Upload, platform: str = "") -> None:
        owner = found.setdefault((same(name), number), Owner(name, number, platform=platform))
        owner.uploads.append(upload)

    usernames, times = _usernames(entries), _hub_times(entries, set_name)
    matches = {entry: match for entry in entries if (match := _named(entry.shown))}
    false = _lookalikes(matches, any(e.is_notebook and e not in matches for e in entries))
    wrappers: set[tuple[str, ...]] = set()
    others, strays = [], []
    for entry in entries:
        if (match := matches.get(entry)) and entry not in false:
            add(*_by_platform(entry, match, usernames), _PLATFORMS[match.re])
            wrappers.update(entry.parts[:n] for n in range(1, len(entry.parts)))
        else:
            others.append(entry)

    depth = 0
    while _is_wrapper(entries, depth, set_name):
        depth += 1
    for entry in others:
        start = depth
        while start < len(entry.parts) and entry.parts[: start + 1] in wrappers:
            start += 1
        path = entry.parts[start:]
        if _is_stray(entry, start):
            strays.append(entry.shown)
        elif path:
            loose = entry.opener and len(path) == 1
            name = name_in(path[0], set_name) or _stem(path[0]) or path[0]
            stamp = times.get(entry.parts[: start + 2])
            add(name, "", Upload(entry, path if loose else path[1:], stamp=stamp))
    return list(found.values()), strays
