"""Class lists and forms, in the ways that people, platforms and spreadsheets save them."""

import csv
import io

import openpyxl
import pytest

from fourbar.errors import InputError
from fourbar.marking.intake.roster import read_roster
from fourbar.marking.tables import csv_bytes, read_tables

CLASS = "name,student_id,mark\nZoë Weiß,20261201,7\nAnn Lee,20261202,8\nBo,20261203,\n"
NAMES = {"20261201": "Zoë Weiß", "20261202": "Ann Lee", "20261203": "Bo"}
GERMAN = """ID,Vollständiger Name,Matrikelnummer,E-Mail-Adresse,Status,Bewertung,Bestwertung
Teilnehmer/in501,Jörg Weiß,0071234,j@example.org,Abgegeben,,"10,00"
Teilnehmer/in502,Ann Lee,0071235,a@example.org,Abgegeben,,"10,00"
"""
MOODLE = """Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed
Participant 7,Ann Lee,alee@example.org,{},,10.00,Yes
Participant 8,Bo Li,bli@example.org,No submission,,10.00,Yes
"""


def read(text, **options):
    """Read a roster, and see that its bytes and the name of its column are enough to restore it."""
    data = text.encode() if isinstance(text, str) else text
    roster = read_roster(data, "list", **options)
    assert read_roster(data, "list", roster.column) == roster
    return roster


def workbook(formats=(), **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell, form in formats:
            sheet[cell].number_format = form
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("text", "name", "number"),
    [
        ('Student,ID,SIS User ID\nPoints Possible,,\n"Núñez, Zoë",4101,007', "nunezzoe", "4101"),
        ("Student,ID,SIS User ID\nWu Li,4101,007\nWu Li,4102,008", "wuli", "4101"),
        ("Student,ID,SIS User ID\nWu Li,4101.0,007", "newnamewu", "4101"),
        ("Student,ID,SIS User ID,SIS Login ID\nWu Li,41,,007", "liwu", "41"),
        ("Identifier,Full name,ID number\nParticipant 501,,007", "Participant", "501"),
        ("Last Name\tFirst Name\tUsername\tStudent ID\nLee\tAnn\talee\t007", "ALee", ""),
        ("OrgDefinedId,Last Name,First Name\n#007,van Dyk,Ann Mary", "Ann Mary van Dyk", "701"),
        ("Class list\n\nemail;student_id\nann@example.org; 007 \n;\n", "ann", ""),
        ('first name,last name,id\nNan,Null,="007"', "Nan Null", ""),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_rosters_as_platforms_and_spreadsheets_save_them(text, name, number, encoding):
    roster = read(text.encode(encoding))
    assert roster.find(name, number) == roster.find("007", "") == "007"
    assert roster.find("nobody", "9") is None


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\r\n" + CLASS.replace(",", ";").replace("\n", "\r\r\n") + "\x1a",
        "Course,Mechanisms\nID,4432\n\n" + CLASS + CLASS,
        CLASS.replace(",", " | ").replace("mark\n", "mark\n---|---|---\n"),
        f"```\n{CLASS}```\n",
        CLASS.replace("01,", "01.0,").replace("20261202", '"20,261,202.00"'),
    ],
)
def test_the_same_class_saved_another_way(text):
    assert read(text).names == NAMES


@pytest.mark.parametrize(
    "row",
    [
        "Total,60783606,15",
        "Class average,,7.5",
        "Total: 3,,",
        ",Total,15",
        ",3,15",
        ",,points",
        "Összesen,3,15",
        "Std dev,0.8,",
        "Sum of marks,,15",
        ",Page 1 of 1,",
        "(text),(8 digits),(points)",
        "text,number,points",
        ",#DIV/0!,#DIV/0!",
        "Section B,,",
        "Exported on 1 May 2026,,",
        "Printed:,2026-05-01,",
    ],
)
def test_a_row_that_is_no_student_is_left_out_and_mentioned(row):
    for text, line in ((CLASS + row, 5), (CLASS.replace("mark\n", f"mark\n{row}\n"), 2)):
        roster = read(text)
        assert roster.names == NAMES and len(roster.ids) == 4
        assert [f"row {line} (" in notice for notice in roster.notices] == [True]


@pytest.mark.parametrize(
    "row", ["Max,20261204", "Wai Sum,20261204", ",20261204", "Cy Day,guest", "Cy (pronouns: he),s4"]
)
def test_an_unusual_student_is_kept(row):
    roster = read(CLASS + row)
    assert list(roster.students) == [*NAMES, row.split(",")[1]] and not roster.notices


@pytest.mark.parametrize("blank", ["", "#DIV/0!", "#N/A", "#REF!", "####", "-", "nan", "TBD", "0"])
def test_students_with_no_id_are_kept_apart_and_mentioned(blank):
    roster = read(f"{CLASS}Cy Day,{blank}\nDi Fox,{blank}\nAnn Lee,{blank}")
    assert len(roster.students) == 6 and len(roster.notices) == 3
    assert roster.find("Cy Day", "") == "Cy Day (no ID)"
    assert roster.find("Ann Lee", "") is None
    assert roster.find("Ann Lee", "", typed="20261202") == "20261202"


def test_an_id_with_dots_is_spelt_as_the_class_spells_it():
    text = "name,id\nAnn Lee,21.345.678\nBo Li,9.876.543\n"
    assert list(read(text).students) == ["21.345.678", "9.876.543"]
    assert list(read(text, typed={"21.345.678"}).students) == ["21.345.678", "9.876.543"]
    assert list(read(text, typed={"21345678"}).students) == ["21345678", "9876543"]


def test_a_student_in_two_sections_is_one_student():
    roster = read('name,id,section\nAnn Lee,s1,A\nBo Li,s2,A\n"LEE, Ann",S1,B')
    assert roster.ids == ["s1", "s2", "s1"] and len(roster.students) == 2


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"name,email\nAnn,a", "--id-column"),
        (b"name,id\nAnn,", "no IDs"),
        (b"name,id\n", "no students"),
        (b"name,id\nAnn,2.02E+11", "row 2: a spreadsheet"),
        (b"name,id\nLee, Ann,s1", "row 2, has more cells"),
        (b'name,id\n"Ann,s1\nBo,s2', "row 2, has a quotation mark"),
        (b'name,id\n"Ann,s1\nBo,s2\n"Cy",s3', "row 2, has a quotation mark"),
        (b"name,id\nAnn Lee,s1\nBo Li,S1", "row 3 has the ID s1, and so has someone else in row 2"),
        (b"name,id,email\nWu Li,s1,a@x.org\nWu Li,s1,b@x.org", "someone else"),
        (b"Student,ID,SIS User ID\nWu Li,41,s1\nWu Li,42,s1", "someone else"),
        (b"naam,nummer,code\nAnn,1001,2001\nBo,1002,2002", "from: 'nummer', 'code'"),
        (b"name,id,id\nAnn,1001,2001", "from: 'column 2', 'column 3'"),
        (b"Ann Lee,s1001\nBo Li,s1002", "needs a row of headings"),
        (b"PK\x03\x04", "list: .* workbook"),
    ],
)
def test_a_roster_that_could_be_misread_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_a_column_that_is_not_there_is_refused():
    with pytest.raises(InputError, match="'login' must name one column of list, from: 'name'"):
        read(CLASS, id_column="login")


@pytest.mark.parametrize(
    "text",
    [
        GERMAN,
        GERMAN + "Summe,,,,,,\n",
        GERMAN.replace("Matrikelnummer", ""),
        GERMAN.replace("Teilnehmer/in", "参加者 ").replace(
            "ID,Vollständiger Name,Matr", "識別,氏名,学"
        ),
        "Liste, Gruppe 2\n\nPlatz;Name;Vorname;Matrikel\n1;Weiß;Jörg;0071234\n2;Lee;Ann;0071235\n",
    ],
)
def test_the_id_column_is_found_by_what_it_holds(text):
    roster = read(text)
    assert roster.names == {"0071234": "Jörg Weiß", "0071235": "Ann Lee"}
    assert roster.find("Jörg Weiß", "501", "Moodle") == "0071234"


def test_what_the_class_typed_outweighs_a_heading_but_one_student_does_not():
    text = "ID,login\n1,ann\n2,bo\n3,cy\n"
    assert read(text, typed={"ann", "bo", "cy", "oops"}).column == "login"
    assert read(text, typed={"ann"}).column == "ID"


def test_moodles_default_worksheet_takes_its_ids_from_the_email():
    for typed in ((), {"alee"}, {"20261201"}):
        roster = read(MOODLE, typed=typed)
        assert (
            roster.find("Ann Lee", "7", "Moodle") == "alee" and "up to its @" in roster.notices[0]
        )
    assert read(MOODLE, typed={"alee@example.org"}).listed("BLI@example.org")
    assert read(MOODLE.replace("bli@example", "alee@other")).listed("alee@other.org")


@pytest.mark.parametrize(
    ("status", "wanted"),
    [
        ("Submitted for grading - Graded - ", []),
        ("Submitted for grading - 2 days 3 hours late - Graded - ", ["late"]),
        ("Draft (not submitted) - ", ["check"]),
        ("Brouillon (non remis) - 5 min", ["check", "late"]),
        ("草稿（尚未繳交）", ["check"]),
        ("Submitted for grading - Extension granted until: 3 May 2026", []),
        ("No submission - Assignment is overdue by: 2 days", []),
    ],
)
def test_moodles_drafts_and_late_work(status, wanted):
    students = read(MOODLE.format(status)).students
    assert [remark[0] for remark in students["alee"].remarks] == wanted
    assert not students["bli"].remarks


def test_a_roster_in_a_workbook_or_in_windows_1252():
    rows = [["Class list"], ["name", "id"], ["Zoë", 123], ["Bo", 202512345678, "a note"]]
    book = read(workbook([("B3", "00000")], old=[["id"], ["s1"]], new=rows))
    text = read("name;id\nZoë;00123\nBo;202512345678".encode("cp1252"))
    assert book.names == text.names == {"00123": "Zoë", "202512345678": "Bo"}
    assert "'old' is not read" in book.notices[0] and "Windows-1252" in text.notices[0]


def test_a_form_keeps_long_answers_and_formulas():
    answer = '1, 2, "3";\n4\t5\n' * 2000
    rows = [["answer", "mark"], [answer, "=1+1"], ["", "2"]]
    one, two = read_tables(workbook(one=rows, two=rows), "form", lambda row: "mark" in row, "")
    (text,) = read_tables(csv_bytes(rows), "form", lambda row: "mark" in row, "")
    for table in (one, two, text):
        assert [number for number, _ in table.rows] == [2, 3]
        assert table.rows[0][1][0] == answer and table.column(1) == ["=1+1", "2"]


def test_reading_leaves_the_limit_of_the_csv_module_alone():
    before = csv.field_size_limit(200_000)
    try:
        read(CLASS)
    finally:
        assert csv.field_size_limit(before) == 200_000


def test_moodles_status_is_found_under_a_heading_in_any_language():
    text = MOODLE.replace("Identifier", "IDナンバー").replace("Status", "ステータス")
    roster = read(text.format("下書き (未提出) - 2 日 遅く"))
    assert [status for status, _ in roster.students["alee"].remarks] == ["check", "late"]


def test_states_that_are_not_understood_are_mentioned():
    def mentions(text):
        return " ".join(notice for notice in read(text).notices if "draft" in notice)

    other = MOODLE.replace("Identifier", "Tunniste").replace("Status", "Tila")
    assert "'Luonnos' (1)" in mentions(other.format("Luonnos - "))
    assert "Status" in mentions(other.replace("10.00", "a scale").format("Luonnos"))
    assert not mentions(other.format("Luonnos (ei palautettu)"))
    assert not mentions(MOODLE.format("Submitted for grading - Graded"))


def test_a_partners_name_in_a_row_does_not_take_their_work():
    roster = read("name,id,lab partner\nAnn Lee,s1,Bo Li\nBo Li,s2,Ann Lee\nCy Day,s3,Di Fox")
    assert roster.find("Bo Li", "", typed="s1") == "s2"
    assert roster.find("libo", "41", "Canvas", typed="s1") == "s2"
    assert roster.find("Di Fox", "", typed="s4") is None


def test_one_id_for_two_people_is_refused_whatever_the_names_are_headed():
    text = "Etunimi,Sukunimi,ID\nAnn,Lee,1001\n{},1001\nCy,Day,1002"
    assert read(text.format("Ann,Lee")).ids == ["1001", "1001", "1002"]
    with pytest.raises(InputError, match="someone else"):
        read(text.format("Bo,Li"))


def test_a_student_is_not_taken_for_a_header_that_has_a_gap():
    text = ",Nachname,Vorname,Fach,Matrikel\n0,Lee,Ann,MB,20261201\n1,Li,Bo,MB,20261202\n"
    assert read(text).names == {"20261201": "Ann Lee", "20261202": "Bo Li"}


@pytest.mark.parametrize("prefix", ["ENG/ME/", "MECH-", "Student0"])
def test_ids_that_begin_alike_are_not_moodles_participants(prefix):
    roster = read(f"ID,Name\n{prefix}101,Ann Lee\n{prefix}102,Bo Li")
    assert (roster.platform, roster.ids) == ("", [f"{prefix}101", f"{prefix}102"])
