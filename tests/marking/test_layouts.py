"""What the names in an export say, before anyone is identified."""

import io
import json
import os
import subprocess
import sys
from datetime import datetime

import pytest

from fourbar.marking.intake.archive import Entry
from fourbar.marking.intake.layouts import owners, reply_name

SET = "07_tiny"


def notebook(typed):
    cell = {"cell_type": "code", "source": f"STUDENT_ID = {typed!r}", "metadata": {}}
    return json.dumps({"cells": [cell], "nbformat": 4, "metadata": {}})


def divide(files):
    """Divide files, given by name with their text, or as names of different students' notebooks."""
    if isinstance(files, list):
        files = {name: notebook(f"s{n}") for n, name in enumerate(files)}
    entries = [
        Entry(tuple(name.split("/")), name, datetime.min, lambda t=text: io.BytesIO(t.encode()))
        for name, text in files.items()
    ]
    return owners(entries, SET)[0]


@pytest.mark.parametrize(
    ("file", "name", "number"),
    [
        ("LATE_anon_Ab3Xy_90001_w.ipynb", "anon_Ab3Xy", ""),
        ("LATE_anon_12345_90001_w.ipynb", "anon_12345", ""),
        ("anon_Ab3Xy_text.html", "anon_Ab3Xy", ""),
        ("2pacshakur_4101_90001_w.ipynb", "2pacshakur", "4101"),
        ("20261201_LATE_4101_90001_w.ipynb", "20261201", "4101"),
        ("leeann_7_90001_05_w.ipynb", "leeann", "7"),
    ],
)
def test_every_name_that_canvas_gives(file, name, number):
    (owner,) = divide([file])
    assert (owner.name, owner.number, owner.platform) == (name, number, "Canvas")
    assert owner.uploads[0].late == ("LATE" in file)
    assert file.startswith(reply_name(file, "?")[:-2])


def test_a_new_canvas_has_small_numbers():
    found = divide(["leeann_7_42_w.ipynb", "libo_LATE_8_43_w.ipynb"])
    assert [(owner.name, owner.number) for owner in found] == [("leeann", "7"), ("libo", "8")]


@pytest.mark.parametrize(
    "files",
    [
        ["ann_7_2_final.ipynb"],
        ["ann_7_2026_final.ipynb"],
        ["ann_7_2_final.ipynb", "bob_7_1_final.ipynb"],
        ["ann_7_2_final.ipynb", "bob_8_1_final.ipynb", "cy.ipynb"],
        ["set7_20261201_2.ipynb", "set7_20261202_2.ipynb"],
        ["ann_2026_101_w.ipynb", "bob_2026_102_w.ipynb"],
        ["ann_07_01_w.ipynb", "bob_08_02_w.ipynb"],
        ["2026_10_11_ann.ipynb", "2026_11_12_bob.ipynb"],
        ["07_tiny_20261201_1009_w.ipynb"],
        ["20261201_20261009_1305_w.ipynb", "20261202_20261009_1410_w.ipynb"],
    ],
)
def test_names_that_only_look_like_canvass(files):
    assert [(owner.number, owner.platform) for owner in divide(files)] == [("", "")] * len(files)


def test_a_changed_surname_keeps_its_number():
    files = dict.fromkeys(["leeann_41_901_w.ipynb", "foxann_41_902_w.ipynb"], notebook("s1"))
    assert [owner.number for owner in divide(files)] == ["41", "41"]


@pytest.mark.parametrize(
    ("text", "stamp"),
    [
        ("2026-10-09 13:05:59.250000 UTC\n", datetime(2026, 10, 9, 13, 5, 59, 250000)),
        ("2026-10-09T13:05:59+00:00", datetime(2026, 10, 9, 13, 5, 59)),
        ("2026-10-09T13:05:59+02:00", datetime(2026, 10, 9, 11, 5, 59)),
        ("2026-10-09 13:05:59.000000 -0330", datetime(2026, 10, 9, 16, 35, 59)),
        ("2026-10-09 13:05:59 +03", datetime(2026, 10, 9, 10, 5, 59)),
        ("2026-10-25 02:30:00.000000 CEST", datetime(2026, 10, 25, 0, 30)),
        ("2026-10-25 02:10:00.000000 CET", datetime(2026, 10, 25, 1, 10)),
        ("2026-11-01 01:30:00.000000 CDT", datetime(2026, 11, 1, 6, 30)),
        ("2026-11-01 01:10:00.000000 CST", datetime(2026, 11, 1, 7, 10)),
        ("2026-10-09 13:05:59", datetime(2026, 10, 9, 13, 5, 59)),
        ("yesterday", None),
        ("", None),
    ],
)
def test_the_hubs_time_is_for_that_student_and_set(text, stamp):
    files = {f"submitted/{student}/{SET}/{SET}.ipynb": notebook(student) for student in "ab"}
    files[f"submitted/a/{SET}/timestamp.txt"] = text
    files["submitted/b/08_next/timestamp.txt"] = text
    stamps = {owner.name: {upload.stamp for upload in owner.uploads} for owner in divide(files)}
    assert stamps == {"a": {stamp}, "b": {None}}


@pytest.mark.skipif(sys.platform == "win32", reason="Windows takes no zone from the environment.")
def test_an_abbreviation_means_what_it_does_on_this_computer():
    code = (
        "from fourbar.marking.intake.stamps import *; print(read_receipt('2026-07-01 12:00 IST'))"
    )
    for zone, hour in (("Europe/Dublin", "11:00"), ("Asia/Kolkata", "06:30")):
        said = subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"TZ": zone})
        assert hour in said.decode()
