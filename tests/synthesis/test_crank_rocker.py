"""Swing and time ratio, judged by turning the crank and crossing circles."""

import re

import numpy as np
import pytest

import fourbar as fb
from fourbar import crank_rocker_synthesis
from tests import geometry

TURN = np.arange(0, 360, 0.02)

#: Swing, time ratio, link ratio allowed, and the best angle found by a search apart from this one.
BEST_KNOWN = [
    (80, 10 / 9, 12, 37.73),
    (90, 1, 5, 43.81),
    (45, 1.25, 12, 41.81),
    (80, 1.33, 12, 29.49),
]


def measured(linkage):
    """Return the swing, the time ratio and the least transmission angle."""
    phi = geometry.output_angle(linkage.lengths, TURN, linkage.branch)
    stroke = (TURN[phi.argmax()] - TURN[phi.argmin()]) % 360
    ratio = max(stroke, 360 - stroke) / min(stroke, 360 - stroke)
    return np.ptp(phi), ratio, geometry.transmission(linkage.lengths, TURN).min()


def best_by_drawing(swing, ratio, longest):
    """Try crank pivots all round both circles, and return the best least transmission angle."""
    alpha = np.pi * (ratio - 1) / (ratio + 1)
    b1, b2 = np.exp(1j * np.radians([-swing / 2, swing / 2]))
    rim = b1.imag / np.sin(alpha) * np.exp(1j * np.linspace(0, 2 * np.pi, 20_000))
    o = np.concatenate([b1.real + way * b1.imag / np.tan(alpha) + rim for way in (1, -1)])
    o = o[np.isclose(abs(np.angle((b1 - o) / (b2 - o))), alpha)]
    o = o[(b1 / o).imag * (b2 / o).imag > 0]  # both limits on one side of the ground line
    near, far = np.sort([abs(b1 - o), abs(b2 - o)], axis=0)
    lengths = np.array([abs(o), (far - near) / 2, (far + near) / 2, np.ones(len(o))])
    lengths = lengths[:, lengths.max(axis=0) <= longest * lengths[1]]
    return np.nanmax(geometry.transmission(lengths, np.array([[0], [180]])).min(axis=0), initial=0)


@pytest.mark.parametrize(("swing", "ratio", "longest", "best"), BEST_KNOWN)
def test_it_reaches_the_best_known_angles(swing, ratio, longest, best):
    linkage = crank_rocker_synthesis(swing, ratio, max_link_ratio=longest)[0].linkage
    assert measured(linkage) == pytest.approx((swing, ratio, best), abs=0.01)
    assert linkage.link_ratio <= longest


@pytest.mark.parametrize("seed", range(40))
def test_every_solution_does_the_job_and_none_is_better(seed):
    rng = np.random.default_rng(seed)
    swing, ratio, longest = rng.uniform(5, 175), 1 + 4 * rng.random() ** 3, rng.uniform(1.5, 15)
    found = crank_rocker_synthesis(swing, ratio, max_link_ratio=longest, ground=70)
    angles = [design.min_transmission for design in found]
    assert angles == sorted(angles, reverse=True)
    assert max(angles, default=0) >= best_by_drawing(swing, ratio, longest) - 1e-6
    assert found or found.reason
    for design in found:
        wanted = swing, ratio, design.min_transmission
        assert measured(design.linkage) == pytest.approx(wanted, rel=2e-3)
        assert design.linkage.ground == 70 and design.link_ratio <= longest
        assert not design.defects and design.max_error < 1e-6


def test_each_circle_gives_a_solution():
    first, second = crank_rocker_synthesis(45, 1.25)
    assert [first.positions[1], second.positions[1]] == [(200, 45), (160, 45)]


@pytest.mark.parametrize("ratio", [1, 1 + 1e-12, 1.0001])
def test_equal_strokes_use_all_the_link_ratio_allowed(ratio):
    found = crank_rocker_synthesis(60, ratio)
    assert measured(found[0].linkage)[:2] == pytest.approx((60, ratio), abs=1e-3)
    assert found[0].link_ratio == pytest.approx(12)
    assert len(found) == (1 if ratio == 1 else 2)


def test_no_limit_on_the_links_approaches_the_bound_for_equal_strokes():
    best = crank_rocker_synthesis(60, 1, max_link_ratio=1e300)[0]
    assert best.min_transmission == pytest.approx(90 - 60 / 2, abs=1e-3)


def test_the_circle_may_pass_through_the_rocker_pivot():
    linkage = crank_rocker_synthesis(36, 1.5)[0].linkage
    assert measured(linkage)[:2] == pytest.approx((36, 1.5), abs=1e-3)


@pytest.mark.parametrize(
    ("swing", "ratio", "words"),
    [
        (180, 1.2, "less than 180°"),
        (60, 5, "less than 5,"),
        (60, 1e308, "less than 5,"),
        (60, 5 - 1e-13, "change-point"),
        (8, 1.1, "more than 14.34 times"),
    ],
)
def test_what_is_impossible_has_a_reason(swing, ratio, words):
    found = crank_rocker_synthesis(swing, ratio)
    assert not found and words in found.reason


def test_a_swing_in_radians_gets_a_hint():
    with pytest.warns(fb.UnitsHint, match="is 90°"):
        assert not crank_rocker_synthesis(np.pi / 2, 1.1)


def test_the_limits_are_no_tighter_than_they_need_be():
    assert best_by_drawing(60, 5.01, 1000) == 0 < best_by_drawing(60, 4.99, 1000)
    assert crank_rocker_synthesis(60, 4.99)
    assert crank_rocker_synthesis(8, 1.1, max_link_ratio=14.4)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"swing": -40}, "swing must be greater than zero"),
        ({"swing": "wide"}, "swing must be a number"),
        ({"time_ratio": 0.8}, "give 1.25"),
        ({"time_ratio": np.nan}, "finite"),
        ({"max_link_ratio": 1}, "more than 1"),
        ({"ground": 0}, "ground must be greater than zero"),
        ({"rocker": -1}, "rocker must be greater than zero"),
        ({"crank": 0.3, "coupler": 1}, "only one of crank and coupler"),
        ({"crank": 0.3, "max_link_ratio": 5}, "only one of crank and max_link_ratio"),
    ],
)
def test_bad_input_is_named(change, words):
    with pytest.raises(fb.InputError, match=words):
        crank_rocker_synthesis(**{"swing": 60, "time_ratio": 1.2} | change)


def limits(lengths):
    """Return the swing and the time ratio, from where crank and coupler are in line."""
    ground, crank, coupler, rocker = lengths
    reach = np.array([coupler + crank, coupler - crank])
    x = (reach**2 - rocker**2 + ground**2) / (2 * ground)  # where two circles cross
    pins = x + 1j * np.sqrt(reach**2 - x**2)
    kappa = np.ptp(np.angle(pins, deg=True))
    return np.ptp(np.angle(pins - ground, deg=True)), (180 + kappa) / (180 - kappa)


def random_crank_rocker(rng, equal_strokes):
    while True:
        ground, coupler, rocker = 1 + 10 ** rng.uniform(-1.5, 1.3, 3)
        if equal_strokes:
            ground = np.sqrt(coupler**2 + rocker**2 - 1)
        if 2 * (1 + max(ground, coupler, rocker)) < 1 + ground + coupler + rocker - 1e-3:
            return np.array([ground, 1, coupler, rocker]) * rng.uniform(1, 100)


@pytest.mark.parametrize("link", ["crank", "coupler", "rocker"])
def test_a_given_link_leads_back_to_the_linkage(link):
    rng, n, kinds = np.random.default_rng(0), 1 + ["crank", "coupler", "rocker"].index(link), set()
    for trial in range(400):
        lengths = random_crank_rocker(rng, equal_strokes=trial % 5 == 0)
        swing, ratio = limits(lengths)
        found = crank_rocker_synthesis(swing, ratio, ground=lengths[0], **{link: lengths[n]})
        same = [each for each in found if np.allclose(each.linkage.lengths, lengths, rtol=1e-6)]
        assert len(same) == 1
        kinds.add((np.sign(same[0].positions[1][0] - 180), swing > 120))
        for design in found:
            assert limits(design.linkage.lengths) == pytest.approx((swing, ratio))
            assert design.linkage.lengths[::n][:2] == pytest.approx(lengths[::n][:2])
            assert not design.defects and design.max_error < 1e-6
    assert len(kinds) == 6  # each sign of the imbalance, and none; with small swings and large


def test_both_linkages_with_a_given_crank():
    found = crank_rocker_synthesis(80, 10 / 9, ground=120, crank=60)
    wanted = [(103.197, 93.965, 35.04), (91.340, 93.762, 26.97)]
    for design, (coupler, rocker, angle) in zip(found, wanted, strict=True):
        assert design.linkage.lengths == pytest.approx((120, 60, coupler, rocker), abs=5e-4)
        assert measured(design.linkage) == pytest.approx((80, 10 / 9, angle), abs=5e-3)


@pytest.mark.parametrize("link", ["crank", "coupler", "rocker"])
def test_the_reason_gives_the_lengths_that_would_do(link):
    reason = crank_rocker_synthesis(80, 10 / 9, ground=120, **{link: 500}).reason
    spans = np.array(re.findall(r"between ([\d.]+) and ([\d.]*\d)", reason), float)
    assert len(spans) == 2
    for length in np.outer(spans, [0.999, 1.001]).ravel():
        found = crank_rocker_synthesis(80, 10 / 9, ground=120, **{link: length})
        assert len(found) == sum(low < length < high for low, high in spans)


@pytest.mark.parametrize(("swing", "link", "length"), [(60, "crank", 50), (120, "rocker", 100)])
def test_a_link_that_a_whole_circle_shares(swing, link, length):
    found = crank_rocker_synthesis(swing, 2, ground=100, **{link: length})
    assert not found and found.endless
    other = crank_rocker_synthesis(swing, 2, ground=100, **{link: 500})
    assert not other.endless and f"exactly {length}" in other.reason


def test_a_rocker_that_was_meant_to_set_only_the_size():
    assert "design.scaled(rocker=100)" in crank_rocker_synthesis(50, 1.5, rocker=100).reason
