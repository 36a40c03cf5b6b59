"""The work folder: a plain nbgrader course, with each set's ledger under state/."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbgrader.utils import rmtree

from fourbar._writing import write_whole
from fourbar.errors import InputError
from fourbar.marking.ledger import Ledger

FORMAT = 2
_CONFIG = b"""c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "fourbar"
c.ClearMarkScheme.enforce_metadata = False
"""


def read_json(path: Path) -> dict[str, Any]:
    try:
        stored = json.loads(path.read_bytes())
        newer = stored["format"] > FORMAT
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path} is damaged. Delete it, and give the options again.") from None
    if newer:
        raise InputError(f"{path} was written by a later release of fourbar. Use that release.")
    return stored


@dataclass(frozen=True)
class Folder:
    root: Path
    set_name: str

    def of(self, step: str, student: str = "") -> Path:
        """Return nbgrader's folder for a step: source, release, submitted, and so on."""
        return self.root / step / student / self.set_name

    def fill(self, step: str, student: str, files: dict[str, bytes]) -> None:
        """Make a step's folder hold these files and no others. With none, there is no folder."""
        folder = self.of(step, student)
        if folder.exists():
            rmtree(str(folder))
        for name, data in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
        with suppress(OSError):
            folder.parent.rmdir()  # if it is empty

    def sheet(self, kind: str, ending: str = "csv") -> Path:
        return self.root / f"{self.set_name}_{kind}.{ending}"

    def settings(self) -> dict[str, Any]:
        path = self.of("state") / "settings.json"
        return read_json(path) if path.exists() else {}

    def remember(self, **values: Any) -> None:
        text = json.dumps(self.settings() | values | {"format": FORMAT}, indent=1)
        write_whole(self.of("state") / "settings.json", text.encode(), overwrite=True)

    def ledger(self) -> closing[Ledger]:
        return closing(Ledger(self.of("state") / "ledger.db"))

    def all_sets(self) -> list["Folder"]:
        """Return every set that has been begun in this work folder."""
        begun = sorted(self.root.glob("state/*/settings.json"))
        return [Folder(self.root, path.parent.name) for path in begun]

    def roster_settings(self, own: dict[str, Any]) -> dict[str, Any]:
        """Return the settings that name its roster: its own, or the nearest set's before it."""
        others = [each for each in self.all_sets() if each != self]
        before = [each for each in others if each.set_name < self.set_name]
        choices = [own, *(each.settings() for each in [*reversed(before), *others])]
        return next((c for c in choices if c.get("roster") and not own.get("no_roster")), {})

    @contextmanager
    def opened(self) -> Iterator[None]:
        """Make the folder if need be, and keep other runs out of it."""
        state = self.root / "state"
        if self.root.exists() and not (state / "lock").exists():
            held = [path.name for path in self.root.iterdir() if not path.name.startswith(".")]
            if set(held) - {"state"}:
                raise InputError(
                    f"{self.root} holds other files, which might be overwritten. "
                    "Give --out a new or empty folder."
                )
        state.mkdir(parents=True, exist_ok=True)
        # SQLite's lock works on every system, and is let go however this process ends.
        with closing(sqlite3.connect(state / "lock", timeout=0)) as lock:
            try:
                lock.execute("BEGIN EXCLUSIVE")
            except sqlite3.OperationalError:
                raise InputError(f"Another run is using {self.root}. Let it finish.") from None
            for name, data in (("nbgrader_config.py", _CONFIG), (".gitignore", b"*\n")):
                write_whole(self.root / name, data, overwrite=False)
            yield
