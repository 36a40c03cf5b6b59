"""The one record of a set's marking: facts that are appended, and never changed.

It is an SQLite file, so a fact is there whole or not at all, however the run ends. Files are kept
in it too, each once, under its digest.
"""

import hashlib
import json
import sqlite3
from dataclasses import asdict, dataclass, field, fields
from datetime import datetime
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar

from fourbar.errors import InputError

#: [status, note] pairs. A status of "" is only a note, and "note" is one that students do not see.
Remarks = list[list[str]]


@dataclass(frozen=True, kw_only=True)
class Fact:
    n: int = field(default=0, compare=False)  # its place in the ledger, from 1
    at: str = field(default="", compare=False)  # when it was entered


@dataclass(frozen=True)
class Checks(Fact):
    """From here on, the set is marked with these."""

    edition: str  # a digest of the set's source and of the package's code
    questions: list[dict[str, Any]]  # the fields of each Question
    limits: list[float]  # seconds and megabytes


@dataclass(frozen=True)
class Enrolled(Fact):
    """From here on, this is the class list. With no digest there is none."""

    file: str = ""
    digest: str = ""
    id_column: str = ""
    inherited: bool = False  # it was given for another set


@dataclass(frozen=True)
class HandedIn(Fact):
    """What one export held under one name."""

    name: str  # as in the export
    number: str = ""  # the platform's; or, if `unnamed`, what tells such files apart
    unnamed: bool = False  # `name` identifies nobody
    upload: str = ""  # any one of the files, for when no notebook could be used
    remarks: Remarks = field(default_factory=list)
    file: str = ""  # the notebook to mark
    digest: str = ""  # of that and the files beside it; empty if there is nothing to run
    typed_id: str = ""
    time: str = ""  # the platform's
    attempt: int = 0  # the platform's number for the file: greater is later
    dated: str = ""  # the file's own date, kept only if the platform gives neither
    forced: bool = False  # the instructor has asked for this one, whichever is later
    replaced: list[str] = field(default_factory=list)  # earlier digests, known to format 1


@dataclass(frozen=True)
class Ran(Fact):
    """A notebook was run. With no scores, the grader failed on it."""

    digest: str
    numbers: str  # the ID whose numbers it was given, as `same` has it
    edition: str
    remarks: Remarks
    scores: dict[str, float | None] = field(default_factory=dict)
    limits: list[float] = field(default_factory=list)  # in force, if a cell had to be stopped
    answers: dict[str, dict[str, str]] = field(default_factory=dict)  # what the forms show
    work: str = ""  # the digest of what its page shows
    notebook: str = ""  # and of the notebook, as it was run


@dataclass(frozen=True)
class Decided(Fact):
    """The instructor changed one cell of a form."""

    key: str  # names the answer or the file that the row is about
    column: str
    value: str
    row: dict[str, str]  # its student, question and answer, as the form showed them
    added: str = ""  # for a row that was added by hand, its form's edition and its cells


@dataclass(frozen=True)
class Renamed(Fact):
    """Forms of format 1 have other keys for these rows."""

    keys: dict[str, str]


@dataclass(frozen=True)
class Shown(Fact):
    """An export of the platform's gradebook had these marks in the set's column."""

    file: str
    dated: float
    scale: float
    marks: dict[str, str]


@dataclass(frozen=True)
class Uploaded(Fact):
    """These marks were written for upload, on the platform's scale."""

    marks: dict[str, str]


@dataclass(frozen=True)
class Told(Fact):
    """The instructor was given these final marks. The next run says which have changed."""

    finals: dict[str, float | None]


Kind = TypeVar("Kind", bound=Fact)
_KINDS = {kind.__name__: kind for kind in Fact.__subclasses__()}
_TABLES = """
CREATE TABLE IF NOT EXISTS facts (
    n INTEGER PRIMARY KEY, at TEXT, kind TEXT, body TEXT, once TEXT UNIQUE);
CREATE TABLE IF NOT EXISTS files (digest TEXT PRIMARY KEY, data BLOB);
CREATE TRIGGER IF NOT EXISTS never_changed BEFORE UPDATE ON facts
    BEGIN SELECT RAISE(ABORT, 'A fact is never changed.'); END;
CREATE TRIGGER IF NOT EXISTS never_removed BEFORE DELETE ON facts
    BEGIN SELECT RAISE(ABORT, 'A fact is never removed.'); END;
"""


def sha(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class Ledger:
    """A set's facts, in the order that they were entered."""

    def __init__(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        self._db = sqlite3.connect(path, check_same_thread=False)
        self._lock = Lock()  # the workers fetch their own files
        try:
            self._db.executescript(_TABLES)
            rows = self._db.execute("SELECT n, at, kind, body FROM facts ORDER BY n")
            self.facts = [
                _KINDS[kind](**json.loads(body), n=n, at=at) for n, at, kind, body in rows
            ]
        except (sqlite3.DatabaseError, ValueError, KeyError, TypeError) as error:
            self.close()
            raise InputError(f"{path} is damaged ({error}). Put back a copy of it.") from None

    def every(self, kind: type[Kind]) -> list[Kind]:
        return [fact for fact in self.facts if isinstance(fact, kind)]

    def last(self, kind: type[Kind]) -> Kind | None:
        return next((fact for fact in reversed(self.facts) if isinstance(fact, kind)), None)

    def add(self, *facts: Fact, once: str | None = None) -> None:
        """Append facts, all or none, with any files kept since. A second with one `once` is not."""
        at, entered = f"{datetime.now():%Y-%m-%d %H:%M}", []
        with self._lock, self._db:
            for fact in facts:
                body = {name: value for name, value in asdict(fact).items() if name not in _OWN}
                row = at, type(fact).__name__, json.dumps(body), once
                done = self._db.execute("INSERT OR IGNORE INTO facts VALUES (NULL,?,?,?,?)", row)
                if done.rowcount:
                    entered.append(type(fact)(**body, n=done.lastrowid or 0, at=at))
        self.facts += entered

    def update(self, fact: Fact) -> None:
        """Append a fact, unless the last of its kind says the same."""
        self.add(*[fact] * (fact != self.last(type(fact))))

    def keep(self, data: bytes, digest: str = "") -> str:
        """Store a file with the next fact, and return its digest."""
        digest = digest or sha(data)
        with self._lock:
            self._db.execute("INSERT OR IGNORE INTO files VALUES (?, ?)", (digest, data))
        return digest

    def file(self, digest: str) -> bytes:
        with self._lock:
            query = self._db.execute("SELECT data FROM files WHERE digest = ?", (digest,))
            return query.fetchone()[0]

    def keep_files(self, files: dict[str, bytes], digest: str) -> None:
        self.keep(
            json.dumps({name: self.keep(data) for name, data in files.items()}).encode(), digest
        )

    def files(self, digest: str) -> dict[str, bytes]:
        return {name: self.file(each) for name, each in json.loads(self.file(digest)).items()}

    def close(self) -> None:
        self._db.close()


_OWN = {each.name for each in fields(Fact)}
