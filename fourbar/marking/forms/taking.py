"""Enter in the ledger what has been typed in any form."""

from fourbar.marking.folder import Folder
from fourbar.marking.forms import gradebook, sheet
from fourbar.marking.forms.rows import Reading
from fourbar.marking.intake.roster import Roster
from fourbar.marking.ledger import Ledger
from fourbar.marking.standing import Class


def take_decisions(folder: Folder, ledger: Ledger, roster: Roster | None) -> Reading:
    """Enter all of them or, if one cannot stand, none. The sheet's come last, and so win."""
    group = Class(ledger)
    in_formgrader, on_sheet = Reading(group, roster), Reading(group, roster)
    in_formgrader.read(gradebook.read(folder))
    for path in sheet.files(folder):
        on_sheet.read(sheet.read(path))
    ledger.add(*in_formgrader.facts, *on_sheet.facts)
    on_sheet.notices += in_formgrader.notices
    return on_sheet
