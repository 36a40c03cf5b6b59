"""A stand-in for the kernels, so that a test of the record can afford hundreds of runs."""

import json

from fourbar.marking.running import recording
from fourbar.marking.running.run import Result


def _mark_all(jobs, assignment, **_):
    """Score the tiny set by reading it: q3 is right unless its area is 0."""
    for job in jobs:
        data = job.files()[assignment.notebook]
        typed = {cell["id"]: cell["source"] for cell in json.loads(data)["cells"]}
        wrong = typed["a3"] == "area = 0"
        work = {
            f"q{n}": {"hint": "", "mistake": "", "answer": "", "pictures": [], "cells": []}
            for n in range(1, 5)
        }
        for question, cell in (("q1", "a1"), ("q2", "a2"), ("q3", "a3"), ("q4", "q4")):
            work[question]["cells"] = [{"source": typed[cell], "error": "", "pictures": []}]
        work["q3"]["hint"] = work["q3"]["mistake"] = "Use the <width>." * wrong
        work["q4"]["answer"] = typed["q4"]
        scores = {"q1": 1.0, "q2": 2.0, "q3": 0.0 if wrong else 4.0, "q4": None}
        yield job, Result(scores, [], work, data, False)


def pretend(patch):
    patch.setattr(recording, "mark_all", _mark_all)
