"""Enter in the ledger what an export holds, and what a roster says."""

import json
from dataclasses import asdict, replace
from pathlib import Path

from fourbar.errors import InputError
from fourbar.marking.assignment import Assignment
from fourbar.marking.identity import person, recognise
from fourbar.marking.intake.choice import submissions
from fourbar.marking.intake.layouts import Owner
from fourbar.marking.intake.roster import Roster, read_roster
from fourbar.marking.ledger import Enrolled, HandedIn, Ledger, sha
from fourbar.marking.standing import Class


def take_in(
    owners: list[Owner], assignment: Assignment, ledger: Ledger, roster: Roster | None, force: bool
) -> list[str]:
    """Enter each submission that is not there yet. Return a line for each that does not count."""
    arrived = []
    for owner in owners:  # one at a time, as a whole class's files might not fit in memory
        for each, files in submissions(owner, assignment, roster):
            arrived.append(each)
            if files:
                ledger.keep_files(files, each.digest)
    arrived = recognise(arrived, ledger.every(HandedIn), assignment.name)
    for each in arrived:
        ledger.add(each, once=sha(json.dumps(asdict(each)).encode()))

    counted = {person(old): each.work for each in Class(ledger).students for old in each.handed_in}
    digests = {each.digest for each in arrived}
    older = [
        each for each in arrived if each.digest and counted[person(each)].digest not in digests
    ]
    if force:
        ledger.add(*(replace(each, forced=True) for each in older))
        return []
    return [
        f"{each.file} is not the latest file, which stands. --force goes back." for each in older
    ]


class Listing:
    """A roster's file, read. `typed` is the IDs that the class has typed."""

    def __init__(self, path: Path, id_column: str, typed: set[str], inherited: bool) -> None:
        if not path.is_file():
            raise InputError(
                f'There is no roster at {path}. Give its path, or --roster "" for none.'
            )
        self.name, self.data, self.inherited = path.name, path.read_bytes(), inherited
        self.roster = read_roster(self.data, path.name, id_column, typed - {""})

    def enter(self, ledger: Ledger) -> None:
        ledger.update(
            Enrolled(self.name, ledger.keep(self.data), self.roster.column, self.inherited)
        )
