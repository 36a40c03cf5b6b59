"""The overlay's gaps and its automatic fit, judged by crossed circles."""

from dataclasses import replace

import numpy as np
import pytest

import fourbar as fb
from fourbar.synthesis.overlay import Overlay, best_fit
from tests import geometry

METER = [0, 9.6, 21.4, 35.4, 51.4, 69.6, 90], [0, 15, 30, 45, 60, 75, 90]


def test_the_design_has_the_gaps_of_the_sheets():
    rng, built = np.random.default_rng(3), 0
    for _ in range(200):
        overlay = Overlay(*METER, *rng.uniform(30, 120, 3), rng.normal(0, 60, 2), rng.normal(0, 99))
        if design := overlay.design:
            lengths, built = design.linkage.lengths, built + 1
            angles = np.add(METER, [[design.input_start], [design.output_start]])
            gaps = geometry.coupler_gap(lengths, *angles) * max(lengths)
            assert abs(overlay.gaps) == pytest.approx(gaps, abs=1e-8)
            assert overlay.misfit == pytest.approx(
                np.degrees(np.sqrt(np.mean(gaps**2)) / lengths[3])
            )
    assert built > 150


def test_best_fit_recovers_the_motion_of_a_real_linkage():
    rng, tried = np.random.default_rng(5), 0
    while tried < 4:
        lengths, start = geometry.random_lengths(rng), rng.uniform(0, 360)
        p = np.linspace(0, rng.choice([-80, 80]), rng.choice([6, 9, 30]))
        if not geometry.transmission(lengths, start + np.linspace(0, p[-1])).min() > 30:
            continue
        q = np.unwrap(geometry.output_angle(lengths, start + p, 1), period=360)
        design, tried = best_fit(p, q).design, tried + 1
        linkage = design.linkage
        phi = geometry.output_angle(linkage.lengths, design.input_start + p, linkage.branch)
        assert geometry.apart(phi, design.output_start + q - q[0]).max() < 2e-3


def test_best_fit_keeps_its_limits_and_no_nudge_within_them_helps():
    best = best_fit(*METER, crank=50, min_transmission=35, max_link_ratio=2.5)

    def allowed(design):
        mu = geometry.transmission(design.linkage.lengths, np.linspace(*design.travel, 400))
        return mu.min() >= 35 and design.link_ratio <= 2.5

    assert allowed(best.design) and not best.design.defects and best.crank == 50
    rivals = [
        replace(best, coupler=best.coupler + a, rocker=best.rocker + b, at=best.at + np.array(xy))
        for a, b, *xy in np.random.default_rng(0).normal(0, 0.1, (200, 4))
    ]
    assert min(rival.misfit for rival in rivals if allowed(rival.design)) > best.misfit


def test_best_fit_is_sized_by_the_ground_instead_and_prefers_a_sound_linkage():
    design = best_fit([0, 99.5, 199], [0, -131.5, -186], ground=70).design
    assert design.linkage.ground == pytest.approx(70) and not design.defects


def test_a_placing_with_no_linkage_says_why():
    for at, words in (((0, 0), "ground has no length"), ((900, 0), "cannot move")):
        overlay = Overlay(*METER, 50, 100, 60, at, 0)
        assert overlay.design is None and words in overlay.construction.reason


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Overlay(*METER, 50, 100, 60, (1, 2, 3), 0), r"\(x, y\)"),
        (lambda: Overlay(*METER, 50, 0, 60, (1, 2), 0), "greater than zero"),
        (lambda: best_fit(*METER, crank=1, ground=2), "only one"),
        (lambda: best_fit([0], [0]), "2 to 1000 positions"),
        (lambda: best_fit(*METER, min_transmission=91), "0 to 90"),
        (lambda: best_fit(*METER, max_link_ratio=0.9), "below 1"),
        (lambda: best_fit(*METER, min_transmission=90), "No linkage was found"),
        (lambda: best_fit(*METER, min_transmission=89, max_link_ratio=1.1), "No linkage was found"),
    ],
)
def test_bad_input_is_explained(call, words):
    with pytest.raises(fb.InputError, match=words):
        call()
