"""The inside of `fourbar grade`. The command and its files are public; these modules are not.

There is one record, the `ledger`, whose facts are appended and never changed. `command` has the
steps in order:

1. `forms`: what the instructor has typed becomes facts.
2. `intake`: exports and rosters become facts.
3. `running`: each notebook that the present checks have not seen is run, which is a fact.
4. `standing` works out every mark and status from the facts alone, with `identity` for whose a
   file is, `latest` for which of a student's counts, and `decisions` for the instructor's word.
5. `forms` and `views` are written afresh from the standing.
"""
