"""Enter in the ledger what has been typed in any form."""

from collections.abc import Sequence

from fourbar.errors import InputError
from fourbar.marking.folder import Folder
from fourbar.marking.forms import gradebook, sheet
from fourbar.marking.forms.rows import Form, Reading
from fourbar.marking.intake.roster import Roster
from fourbar.marking.ledger import Ledger
from fourbar.marking.standing import Class


def read_forms(folder: Folder) -> list[Form]:
    """Return the formgrader's rows, and then those of the sheet's two files."""
    return [gradebook.read(folder), *map(sheet.read, sheet.files(folder))]


def take_decisions(
    forms: list[Form], ledger: Ledger, roster: Roster | None, seen: Sequence[Form] = ()
) -> Reading:
    """Enter all of them or, if one cannot stand, none.

    A form that this run has `seen` lacks what it took from the others, and is not old for that.
    """
    reading = Reading(Class(ledger), roster, seen)
    ledger.add(*reading.read(forms))
    return reading


def untaken(folder: Folder, group: Class) -> set[str]:
    """Return the IDs whose rows have been typed in since a set's last run: all, if in doubt."""
    try:
        keys = {fact.key for fact in Reading(group, group.roster).read(read_forms(folder))}
    except InputError:
        return {each.student for each in group.students}
    return {each.student for each in group.students if keys & {*each.keys.values()}}
