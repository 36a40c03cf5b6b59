"""The reference cases in data/cases.json, and the check that a call gives just their solutions."""

import pytest

import fourbar as fb
from tests.geometry import apart, reference


def cases(call):
    """Return the cases for one function, as parameters for a test."""
    found = [case for case in reference("cases.json") if case["call"] == call]
    return [pytest.param(case, id=case["id"]) for case in found]


def check_case(case):
    task = [fb.Task(**case["task"])] if "task" in case else []
    solutions = getattr(fb, case["call"])(*task, **case["args"])
    assert len(solutions) == len(case["solutions"])
    for design, expected in zip(solutions, case["solutions"], strict=True):
        assert design.linkage.lengths == pytest.approx(expected["lengths"], rel=1e-5)
        assert apart(design.input_start, expected["input_start"]) < 1e-3
        assert apart(design.output_start, expected["output_start"]) < 1e-3
        assert (not design.defects) == expected["sound"]
        if "max_error" in expected:
            assert design.linkage.branch == expected["branch"]
            assert design.max_error == pytest.approx(expected["max_error"], rel=1e-4, abs=1e-5)
            assert design.min_transmission == pytest.approx(expected["min_transmission"], abs=0.006)
