"""Which designs run well, and a list of them as a list."""

import copy
import pickle

import numpy as np
import pytest

import fourbar as fb
from fourbar import display
from tests import geometry

ROOT = fb.Task("sqrt(x)", (1, 3), 90, 91)


def test_the_most_accurate_design_is_still_first_but_is_said_to_jam():
    found = fb.precision_synthesis(ROOT, 5)
    assert (round(found[0].min_transmission, 3), round(found[0].link_ratio)) == (0.009, 12309)
    assert "It jams." in repr(found[0]) and "Sound" not in repr(found[0])
    assert display.compare({"first": found[0]}).rows[1][-1] == "jams"
    assert found[0] not in found.usable() and found[0] in found.usable(0, np.inf)


@pytest.mark.parametrize("seed", range(20))
def test_usable_and_the_verdict_against_geometry(seed):
    rng = np.random.default_rng(seed)
    starts = rng.uniform(0, 360, (30, 2))
    found = fb.Solutions(
        fb.precision_synthesis(ROOT, 3, input_start=p, output_start=q)[0] for p, q in starts
    )
    least, most, wanted = rng.uniform(7, 40), rng.uniform(3, 20), []
    for design in (design for design in found if not design.defects):
        lengths = design.linkage.lengths
        worst = geometry.transmission(lengths, np.linspace(*design.travel, 2001)).min()
        assert design.verdict == ("jams", "may jam", "sound")[np.digitize(worst, [5, 25])]
        if worst >= least and max(lengths) / min(lengths) <= most:
            wanted.append(design)
    assert found.usable(least, most) == wanted
    assert all((design.verdict == "defect") == bool(design.defects) for design in found)


def test_an_optimum_on_its_limits_is_usable():
    found = fb.optimal_synthesis(fb.Task("log10(x)", (1, 2), 60, 60), min_transmission=40)
    assert found[0].min_transmission == pytest.approx(40) and found[0] in found.usable(40)


def test_when_none_is_usable_the_reason_says_why():
    none = fb.precision_synthesis(ROOT, 5)[:1].usable()
    assert isinstance(none, fb.Solutions) and "[0] has a transmission angle of 0.00" in none.reason
    endless = fb.position_synthesis([0, 30, 60], [0, 30, 60])
    assert repr(endless.usable()) == repr(endless)


@pytest.mark.parametrize("limits", [(-1, 12), (91, 12), ("25", 12), (25, 0.5), (25, np.nan)])
def test_a_bad_limit_is_refused(limits):
    with pytest.raises(fb.InputError, match="min_transmission|max_link_ratio"):
        fb.Solutions().usable(*limits)


def test_the_reason_is_there_only_while_it_is_empty():
    found, design = (
        fb.position_synthesis([0, 30, 60], [0, 30, 60]),
        fb.precision_synthesis(ROOT, 5)[0],
    )
    why = found.reason
    found.append(design)
    assert not found.reason and "slice" in found[5:].reason and not found[5:].endless
    found.clear()
    assert (
        found.reason == why == copy.copy(found).reason == pickle.loads(pickle.dumps(found)).reason
    )


def test_with_other_things_in_it_it_prints_as_a_list():
    part = fb.precision_synthesis(ROOT, 5)[:1] + [None]
    assert repr(part) == repr(list(part)) and part._repr_html_() is None


@pytest.mark.parametrize("count", [0, 2])
def test_a_pickle_from_a_release_keeps_its_designs(count):
    designs = list(fb.precision_synthesis(fb.Task("x^1.5", (0, 1), 90, 90), 5))[:count]
    state = {"_designs": designs, "reason": "" if designs else "Why."}

    class AsReleased:
        def __reduce__(self):
            return fb.Solutions.__new__, (fb.Solutions,), state

    found = pickle.loads(pickle.dumps(AsReleased()))
    assert found == designs and repr(found) == repr(fb.Solutions(designs, "Why."))


def test_a_pickled_table_keeps_the_attributes_that_a_release_stored():
    table = fb.Task.from_table(([0, 1, 2], [0, 1, 4]), 60, 60).f
    assert set(vars(table)) == {"x", "y", "names", "_spline"}
