"""Enter in the ledger what has been typed in any form."""

from fourbar.errors import InputError
from fourbar.marking.folder import Folder
from fourbar.marking.forms import gradebook, sheet
from fourbar.marking.forms.rows import Reading
from fourbar.marking.intake.roster import Roster
from fourbar.marking.ledger import Ledger
from fourbar.marking.standing import Class


def _read(folder: Folder, group: Class, roster: Roster | None) -> tuple[Reading, Reading]:
    in_formgrader, on_sheet = Reading(group, roster), Reading(group, roster)
    in_formgrader.read(gradebook.read(folder))
    for path in sheet.files(folder):
        on_sheet.read(sheet.read(path))
    return in_formgrader, on_sheet


def take_decisions(folder: Folder, ledger: Ledger, roster: Roster | None) -> Reading:
    """Enter all of them or, if one cannot stand, none. The sheet's come last, and so win."""
    in_formgrader, on_sheet = _read(folder, Class(ledger), roster)
    ledger.add(*in_formgrader.facts, *on_sheet.facts)
    on_sheet.notices += in_formgrader.notices
    return on_sheet


def untaken(folder: Folder, group: Class) -> set[str]:
    """Return the IDs whose rows have been typed in since a set's last run: all, if in doubt."""
    try:
        readings = _read(folder, group, group.roster)
    except InputError:
        return {each.student for each in group.students}
    keys = {fact.key for reading in readings for fact in reading.facts}
    return {each.student for each in group.students if keys & {*each.keys.values()}}
