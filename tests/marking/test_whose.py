"""Which file is marked, and whose it is. No kernel is started here."""

import io
import json
from datetime import datetime

import pytest
from babel.dates import format_date

from fourbar.marking.intake.stamps import read_stamp
from fourbar.marking.notebooks import Cell, parse, start_call
from fourbar.marking.running import doubts
from tests.marking.classes import NOTEBOOK, SET, handed_in, received, write_zip

SEPTEMBER, OCTOBER = (2025, 9, 1, 9, 0, 0), (2025, 10, 1, 9, 0, 0)
CLASS = "name,student_id,seat number\nWei Li,s1,12\nAnn Lee,s2,13\nBo Day,s3,14\n"
LOGINS = "name,student_id,login,email\nWei Li,s1,liwei,weili@example.org\n"


def statuses(record):
    return {status for status, _ in record.remarks} - {"", "note"}


@pytest.fixture
def take(tiny, tmp_path):
    """Take in files, each given as its bytes or as the ID typed in it."""

    def take(files, roster=None):
        files = {n: handed_in(tiny, f) if isinstance(f, str) else f for n, f in files.items()}
        listed = tmp_path / "roster.csv" if roster else None
        if listed:
            listed.write_text(roster, encoding="utf-8")
        return received(tiny, write_zip(tmp_path / "all.zip", files), tmp_path / "out", listed)

    return take


def moodle(name, number):
    return f"{name}_{number}_assignsubmission_file/{NOTEBOOK}"


@pytest.mark.parametrize("copy", ["-Copy1", " (1)", "-2"])
def test_a_files_date_counts_for_more_than_its_copy_number(take, tiny, copy):
    old = handed_in(tiny, "s1", a3="area = 0")
    files = {(f"s1/{SET}{copy}.ipynb", SEPTEMBER): old, (f"s1/{NOTEBOOK}", OCTOBER): "s1"}
    record = take(files)["s1"]
    assert record.work.file == f"s1/{NOTEBOOK}" and not statuses(record)


def test_a_choice_that_dates_cannot_settle_is_checked(take, tiny):
    other, less = handed_in(tiny, "s1", a3="area = 0"), handed_in(tiny, "s2", drop=["a3"])
    files = {(f"s1/{SET} (1).ipynb", OCTOBER): other, (f"s1/{NOTEBOOK}", OCTOBER): "s1"}
    files |= {("s2/new.ipynb", OCTOBER): less, ("s2/old.ipynb", SEPTEMBER): "s2"}
    files |= {("s3/a.ipynb", OCTOBER): "s3", ("s3/b.ipynb", OCTOBER): "s3"}
    assert [statuses(record) for record in take(files).values()] == [{"check"}, {"check"}, set()]


@pytest.mark.parametrize("language", ["en", "nl", "de", "fr", "es", "pt", "sv", "tr", "ja", "ko"])
@pytest.mark.parametrize("form", ["medium", "long"])
def test_a_date_is_read_in_the_platforms_language(language, form):
    for month in range(1, 13):
        day = format_date(datetime(2025, month, 9), form, locale=language).replace("/", "-")
        assert read_stamp(f"{day} 0905") == datetime(2025, month, 9, 9, 5), day


def test_times_of_day_and_dates_in_doubt():
    assert read_stamp("Oct 9, 2025 1205 AM") == datetime(2025, 10, 9, 0, 5)
    assert read_stamp("Oct 9, 2025 105 p.m.") == datetime(2025, 10, 9, 13, 5)
    assert read_stamp("9 octobre 2025 13 h 05") == datetime(2025, 10, 9, 13, 5)
    assert read_stamp("2025-10-09-13-05-59") == datetime(2025, 10, 9, 13, 5, 59)
    assert read_stamp("9-10-2025 0905") is read_stamp("9 lokakuuta 2025 0905") is None


def test_the_later_attempt_is_marked_even_if_an_earlier_one_is_given_afterwards(take, tiny):
    name = "7-8 - Ann Lee - {} oktober 2025 {}/a.ipynb".format
    files = {name(12, 1305): "later", name(9, "0905"): handed_in(tiny, "later", a3="0")}
    assert take(files)["Ann Lee"].work.file == name(12, 1305)
    record = take({name(10, 1000): handed_in(tiny, "later", a3="1")})["Ann Lee"]
    assert record.work.file == name(12, 1305) and not statuses(record)


def test_a_later_attempt_with_no_notebook_is_checked_but_an_earlier_one_is_not(take):
    name = "Set 7_{}_attempt_2025-02-0{}-08-00-00_work.{}".format
    files = {name("s1", 1, "ipynb"): "s1", name("s1", 2, "pdf"): b"%PDF"}
    files |= {name("s2", 2, "ipynb"): "s2", name("s2", 1, "pdf"): b"%PDF"}
    assert [statuses(record) for record in take(files).values()] == [{"check"}, set()]


@pytest.mark.parametrize(("worked", "status"), [(True, set()), (False, {"blank", "check"})])
def test_a_zip_of_the_whole_course_has_its_exercise_marked(take, tiny, worked, status):
    own = handed_in(tiny, "s1") if worked else json.dumps(tiny.release)
    course = {(f"course/exercises/{SET}/{NOTEBOOK}", SEPTEMBER): own}
    course[f"course/solutions/{SET}/{NOTEBOOK}", OCTOBER] = json.dumps(tiny.solution)
    records = take({"s1.zip": write_zip(io.BytesIO(), course).getvalue(), "s2.ipynb": "s2"})
    assert list(records) == ["s1", "s2"] and "/exercises/" in records["s1"].work.file
    assert statuses(records["s1"]) == status


@pytest.mark.parametrize(
    ("call", "key"),
    [
        ("course.start(7, STUDENT_ID)", ""),
        ("course.start(7, student_id='s1')  # not key='x'", ""),
        ("course.start(7, STUDENT_ID, key='a, b')", "a, b"),
        ('course.start(7, str(STUDENT_ID), "spring")', "spring"),
        ('course.start(\n    7,\n    STUDENT_ID,\n    key="spring",\n)', "spring"),
        ('KEY = "spring"\ncourse.start(7, STUDENT_ID, key=KEY)', "spring"),
    ],
)
def test_the_key_of_a_private_set(tiny, call, key):
    cells = [Cell("code", f"import course\n{call}")]
    assert start_call(cells) == ("7", key)
    assert bool(list(doubts.other_key(cells, tiny))) == bool(key)
    assert not list(doubts.other_key(parse(handed_in(tiny, "s1")), tiny))


@pytest.mark.parametrize(
    "file",
    [
        moodle("Cy New", 12),
        moodle("Li Wei", 77),
        moodle("Wei", 78),
        "12/a.ipynb",
        "weili_120_900_a.ipynb",
    ],
)
@pytest.mark.parametrize("roster", [CLASS, CLASS.replace("Wei Li", '"Li, Wei"'), LOGINS])
def test_an_unlisted_student_is_not_filed_under_a_listed_one(take, file, roster):
    ((student, record),) = take({file: "s9"}, roster).items()
    assert student != "s1" and statuses(record) == {"not in roster"}


def test_a_reversed_name_fits_if_the_typed_id_agrees(take):
    assert statuses(take({moodle("Li Wei", 77): "S1"}, CLASS)["s1"]) == set()


def test_of_two_namesakes_the_listed_one_is_who_typed_the_id(take):
    records = take({moodle("Wei Li", 1): "s9", moodle("Wei Li", 2): "s1"}, CLASS)
    assert {s: record.work.number for s, record in records.items()} == {
        "s1": "2",
        "Wei Li (1)": "1",
    }


def test_one_platforms_numbers_are_not_anothers(take):
    canvas = 'Student,ID,SIS User ID,Section\n"Li, Wei",501,s1,A\n'
    files = {moodle("Cy New", 501): "s9", "liwei_777_900_a.ipynb": "s8"}
    assert "s1" not in take(files, canvas)


@pytest.mark.parametrize(
    "names",
    [
        ["export/submission_9001/a.ipynb", "export/submission_9002/a.ipynb"],
        [f"set7-octo/{NOTEBOOK}", f"set7-cat/{NOTEBOOK}"],
        [f"anon_Ab3Xy_90001_{NOTEBOOK}", f"anon_Zq9Lk_90002_{NOTEBOOK}"],
        ["set7.ipynb", "set7(1).ipynb"],
        [f"class/{NOTEBOOK}", f"class/{SET} (1).ipynb"],
        ["A/one/a.ipynb", "A/two/a.ipynb", "B/three/a.ipynb"],
    ],
)
def test_where_names_say_nothing_the_typed_id_is_used_with_a_status(take, names):
    files = {name: f"s{n}" for n, name in enumerate(names, 1)}
    for _ in range(2):  # the same export again adds nobody
        records = take(
            files | {"export/submission_metadata.yml": b""} if "export" in names[0] else files,
            CLASS,
        )
        assert {record.work.file: student for student, record in records.items()} == files
        assert all(statuses(record) == {"id from notebook"} for record in records.values())


def test_an_id_that_two_files_claim_goes_to_neither_on_a_guess(take, tiny):
    files = {"set7.ipynb": "s1", "set7(1).ipynb": handed_in(tiny, "s1", q4="Mine.")}
    records = take(files | {"s2.ipynb": "s2", "x.ipynb": "s2", "set7(2).ipynb": b"{"}, CLASS)
    assert len(records) == 5 and "s1" not in records and records["s2"].work.file == "s2.ipynb"
    assert all(statuses(record) & {"check", "unreadable"} for record in records.values())


@pytest.mark.parametrize("roster", [CLASS, None])
def test_a_later_file_of_the_same_name_replaces_only_its_own_students(take, tiny, roster):
    take({"set7.ipynb": "s1"}, roster)
    take({"set7.ipynb": "s2"}, roster)
    records = take({"set7 (3).ipynb": handed_in(tiny, "s1", q4="Better.")}, roster)
    assert {s: r.work.file for s, r in records.items()} == {
        "s1": "set7 (3).ipynb",
        "s2": "set7.ipynb",
    }


def test_a_changed_surname_and_an_empty_sis_id_are_matched_by_canvass_number(take, tiny):
    canvas = 'Student,ID,SIS User ID\n"Fox, Ann",41,s1\n"Li, Bo",42,\n'
    take({"leeann_41_901_w.ipynb": "s1", "libo_42_902_w.ipynb": "s2"}, canvas)
    records = take({"foxann_41_903_w.ipynb": handed_in(tiny, "s1", q4="Better.")}, canvas)
    assert {student: record.work.file for student, record in records.items()} == {
        "s1": "foxann_41_903_w.ipynb",
        "Li, Bo (no ID, 42)": "libo_42_902_w.ipynb",
    }


def test_files_that_only_look_like_canvass_do_not_replace_each_other(take):
    take({"ann_7_2_final.ipynb": "s1"}, CLASS)
    assert set(take({"bob_7_3_final.ipynb": "s2"}, CLASS)) == {"s1", "s2"}


def test_moodles_states_count_only_on_this_assignments_worksheet(take):
    worksheet = "Identifier,Full name,Email address,Status\nParticipant {},Ann Lee,s1@x.org,{}"
    files, state = {moodle("Ann Lee", 7): "s1"}, "Draft (not submitted) - 2 days late"
    assert statuses(take(files, worksheet.format(7, state))["s1"]) == {"check", "late"}
    assert statuses(take(files, worksheet.format(99, state))["s1"]) == set()


def test_a_files_date_does_not_outweigh_canvass_number(take, tiny):
    """As when an older download is unpacked into the folder of a newer one."""
    old, name = handed_in(tiny, "s1", a3="area = 0"), "liwei_41_{}_w.ipynb".format
    record = take({(name(901), OCTOBER): old, (name(902), SEPTEMBER): "s1"}, CLASS)["s1"]
    assert record.work.file == name(902) and statuses(record) == {"check"}


def test_an_archive_that_cannot_be_opened_may_hold_the_later_work(take):
    files = {("s1/old.ipynb", SEPTEMBER): "s1", ("s1/final.rar", OCTOBER): b"Rar!"}
    assert statuses(take(files, CLASS)["s1"]) == {"check"}
