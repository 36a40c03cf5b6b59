"""Exports and rosters, read into facts for the ledger."""
