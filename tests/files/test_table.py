"""Tables as people save them give the clean file's numbers, or a message that names the row."""

import io
import itertools
import pickle
import zipfile

import numpy as np
import openpyxl
import pytest

import fourbar as fb
from fourbar.files import _cells
from fourbar.files.table import read_table

X, Y = [0, 0.5, 1.25, 2, 3], [-1.5, 0.125, 2, 1250.5, 1300]
PAIRS = list(zip(X, Y, strict=True))


def lines(form="{},{}", pairs=PAIRS):
    return "".join(form.format(*pair) + "\n" for pair in pairs)


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def read(source, **options):
    table = read_table(source.encode() if isinstance(source, str) else source, **options)
    return sorted(zip(table.x.tolist(), table.y.tolist(), strict=True))


CLEAN = "x,y\n" + lines()
GERMAN = "Öffnung;Durchfluß\n" + lines("{};{}").replace(".", ",")
SAME = {
    "clean": CLEAN,
    **{name: GERMAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    **{name: GERMAN.encode(name) for name in ("cp1252", "mac-roman", "cp850")},
    **{repr(end): CLEAN.replace("\n", end) for end in ("\r", "\r\n", "\r\r\n", "\n\n", "\n,\n")},
    **{repr(gap): CLEAN.replace(",", gap) for gap in ("\t", ";", "|", "   ", " , ", ",,")},
    "no header": lines(),
    "no header, decimal commas": lines("{};{}").replace(".", ","),
    "spaces and decimal commas": lines("{} {}").replace(".", ","),
    "quoted decimal commas": lines('"{}","{}"').replace(".", ","),
    "title": "Run 2 of 3\nRange,0,3\nTemperature,20\n\n" + CLEAN,
    "title and no header": "2nd run, bench A\n" + lines(),
    "numbered headings": "Sensor 1,Sensor 2\n" + lines(),
    "numbers out of step": "Input 1,Output 1\n" + lines(),
    "subscripts": "theta2,phi4\n" + lines(),
    "headings that end in other numbers": "angle at 20,flow at 9000\n" + lines(),
    "a title that ends in a number": "Calibration of gauge 7\n" + lines("{} {}"),
    "sums beside the headings": workbook(A=[["x", "y", None, 1.35, 510], *PAIRS]),
    "units row": "x,y\nmm,-\n" + lines(),
    "separator line": "sep=;\n" + GERMAN,
    "numpy": "# x y\n" + lines("{:.6e} {:.6e}"),
    "falling": lines(pairs=PAIRS[::-1]),
    "y first": "Y (L),X (mm)\n" + lines("{1},{0}"),
    "index": ",x,y\n" + lines("7,{},{}"),
    "notes and dates": "when,a,note,b\n" + lines('2024-03-01,{},"two\nlines",{}'),
    "thousands": GERMAN.replace("1250", "1.250").replace("1300", "1.300"),
    "typeset": CLEAN.replace("-", "−").replace("1250", "1\u202f250").replace("1.25,", "1.25°,"),
    "workbook": workbook(
        About=[["words"]], Data=[["Title"], [], [None, "a", "b"]] + [[None, *p] for p in PAIRS]
    ),
    "numbers as text": workbook(A=[[str(x).replace(".", ","), y] for x, y in PAIRS]),
    "pair": (X, Y),
    "rows": np.array(PAIRS),
    "zip": PAIRS,
    "dict": {"note": list("abcde"), "y": Y, "x": X, "z": X},
}


@pytest.mark.parametrize("name", SAME)
def test_gives_the_clean_result(name):
    assert read(SAME[name]) == PAIRS


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])
def test_columns_by_heading_in_any_code_page_or_by_number(encoding):
    data = ("№;Объём (л);угол\n" + lines("9;{1};{0}")).encode(encoding)
    assert read(data, x="УГОЛ", y="объём") == read(data, x=3, y=2) == PAIRS


@pytest.mark.parametrize(
    "bad", ["", "n/a", "#DIV/0!", "1O", "5 mm", "NaN", "1e999", "(4)", "2024-03-01"]
)
@pytest.mark.parametrize("top", [[], [["x", "y"]], [["A title"], [], ["x", "y"]]])
def test_a_bad_cell_is_named_wherever_it_is(bad, top):
    for n in range(len(PAIRS)):
        for column in (0, 1):
            rows = [list(pair) for pair in PAIRS]
            rows[n][column] = bad
            for gap in ",;\t":
                text = "\n".join(gap.join(map(str, row)) for row in top + rows)
                with pytest.raises(fb.InputError, match=rf"Row {len(top) + n + 1}\b"):
                    read(text)


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ("x,y\nn/a,n/a\n" + lines(), {}, "Row 2, column 1"),
        ("x,y\n0;1\n" + lines(), {}, "Row 2, column 1"),
        (CLEAN + "Total,12\n", {}, "Row 7.*'Total'"),
        (lines("A,{},{}") + "Mean,1.35,510\n", {}, r"Row 6 \(Mean\) seems to sum up"),
        (lines("A,{},{}") + "Summe,6.75,2551.125\n", {}, "Row 6 .* seems to sum up"),
        (CLEAN + "4,5,6,5\n", {}, "Row 7 has 4 cells.*comma inside"),
        ("1 2 3\n2 4\n3 5 6\n4 6 7\n", {"x": 1, "y": 2}, "Row 2 has 2 cells"),
        ('x,y,note\n1,2,a\n2,3,"\n3,4,"\n4,5,b\n', {}, "Row 3 has a quotation mark"),
        ("1\t250\n2\t1.500\n3\t2.750\n", {}, "Row 2: '1.500' could mean 1.5 or 1500"),
        ('1,"1,250"\n2,"1,500"\n3,"2,750"\n', {}, "Row 1.*decimal="),
        ("a,b,c\n" + lines("1,{},{}"), {}, "1 'a', 2 'b', 3 'c'"),
        ("a,b,c\n" + lines("1,{},{} L"), {}, "not clear which"),
        (CLEAN, {"y": "volume"}, "matches no column"),
        (CLEAN, {"x": 0}, "number from 1"),
        (CLEAN, {"x": 1, "y": "x"}, "same column"),
        (CLEAN, {"decimal": ","}, "Row 2, column 2"),
        ("", {}, "No row holds two numbers"),
        (b"PK\x03\x04 broken", {}, "damaged"),
        (b"\xd0\xcf\x11\xe0", {}, "old .xls"),
        (workbook(A=PAIRS, B=PAIRS), {}, "Several sheets"),
        (workbook(A=PAIRS), {"sheet": "B"}, "no sheet 'B'"),
        (workbook(A=[*PAIRS, ["=A5+1", "=B5+1"]]), {}, "Row 6.*never calculated"),
        (workbook(A=[["=1", "=2"], *PAIRS]), {}, "Row 1.*never calculated"),
        ((X, Y[1:]), {}, "5 values but y has 4"),
        ((X, [1, 2, np.nan, 4, 5]), {}, "Row 3, column 2"),
        ((X, np.ma.masked_greater(Y, 2)), {}, "Row 4, column 2"),
        (",,-1\n" + lines(), {}, "Row 1"),
        ("x,y0,-2\n" + lines(), {}, "Row 1"),
        ("x 0,y -1.5\n" + lines(pairs=PAIRS[1:]), {}, "Row 1 .* both headings and a row"),
        (workbook(A=[["x\n0", "y\n-1.5"], *PAIRS[1:]]), {}, "Row 1 .* both headings"),
        ("x,y\nabout 0,about -1.5\n" + lines(pairs=PAIRS[1:]), {}, "Row 2"),
        ("x,y\n0 mm\n" + lines(pairs=PAIRS[1:]), {}, "Row 2"),
        ("x;y\n1;2\n2;3;3;5\n4;6\n5;8\n", {}, "Row 3 has 4 cells"),
        (X, {}, "pair of lists"),
        ([(1, 2), (2,), (3, 4)], {}, "pair of lists"),
        ("x,1,2,3\ny,2,4,7\n", {}, "across the page"),
        (None, {}, "pair of lists"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_doubt_is_a_message(source, options, words):
    with pytest.raises(fb.InputError, match=words):
        read(source, **options)


@pytest.mark.parametrize("gap", [",", ";", "\t", " ", "   "])
def test_a_header_that_runs_into_the_first_row_is_refused(gap):
    layouts = [("x,y", "{},{}"), ("x,y,note", "{},{},a"), ("run,x,y", "A,{},{}")]
    layouts += [("x,y,z", "{},{},3"), ("x (mm),y (L)", "{},{}")]
    for (header, form), joint, title, options in itertools.product(
        layouts, ["", " ", ",", "\v", "\u2028"], ["", "Title\n"], [{}, {"x": "x", "y": "y"}]
    ):
        text = (title + header + joint + lines(form)).replace(",", gap)
        with pytest.raises(fb.InputError, match=f"Row {1 + bool(title)} .* both headings"):
            read(text, **options)


def test_options_settle_the_doubt():
    text = "1\t250\n2\t1.500\n3\t2.750\n"
    assert read(text, decimal=",")[1] == (2, 1500) and read(text, decimal=".")[1] == (2, 1.5)
    assert read(workbook(A=[[1, 2]] * 3, B=PAIRS), sheet="B") == PAIRS


def test_past_a_limit_nothing_is_parsed(monkeypatch, tmp_path):
    monkeypatch.setattr(_cells, "_collect", lambda rows: pytest.fail("it began to read"))
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(_cells.MOST_BYTES + 1)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(_cells.MOST_BYTES + 1))
    many = np.arange(_cells.MOST_ROWS + 1)
    for source in (tmp_path / "huge.csv", packed.getvalue(), b"1,2\n" * len(many), (many, many)):
        with pytest.raises(fb.InputError, match="too large.*200,000 rows"):
            read_table(source)


def test_a_table_designs_the_same_linkage_as_its_formula(tmp_path):
    x = np.linspace(2, 1, 21)
    np.savetxt(tmp_path / "log.csv", np.column_stack([x, np.log10(x)]), delimiter=",")
    task = pickle.loads(pickle.dumps(fb.Task.from_table(tmp_path / "log.csv", 60, 60)))
    ours, exact = (
        fb.precision_synthesis(each, 3, input_start=90, output_start=15)[0]
        for each in (task, fb.Task("log10(x)", (1, 2), 60, 60))
    )
    assert ours.linkage.lengths == pytest.approx(exact.linkage.lengths, rel=1e-4)
    assert ours.max_error == pytest.approx(exact.max_error, rel=1e-3)
    with pytest.raises(fb.InputError, match="missing.csv.* cannot be read"):
        fb.Task.from_table(tmp_path / "missing.csv", 60, 60)


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("n x (mm) y (mm)", "7 {} {}"),
        ("x (mm) y [V] z (s)", "{} {} 7"),
        ("y (m) x (s)", "{1} {0}"),
        ("x y", "a {} {}"),
        ("y x", "a {1} {0}"),
        ("distance x height y", "{} {}"),
    ],
)
def test_spaced_headings_name_their_own_columns(header, form):
    found = read_table(f"{header}\n{lines(form)}".encode())
    assert (found.x.tolist(), found.y.tolist()) == (X, Y)


@pytest.mark.parametrize(
    ("top", "form", "message"),
    [
        ("x y", "7 {} {}", "not clear which columns"),
        ("height y distance x", "{1} {0}", "do not line up"),
        ("x,y\nπ/6,½", "{},{}", "Row 2, column 1"),
    ],
)
def test_a_doubtful_top_is_refused(top, form, message):
    with pytest.raises(fb.InputError, match=message):
        read_table(f"{top}\n{lines(form)}".encode())


NAMED = {"x": "volts", "y": "speed"}
OURS = [["Volts (V)", "speed"], *map(list, PAIRS)]
OTHERS = {
    "wider": [["a0", "a1", "a2"], [-9.4, -5.8, 35.3]],
    "as wide, and longer": [["time", "load"], *([n, n * n] for n in range(40))],
    "narrower": [["gain"], [3.5], [4.5]],
    "with one of the headings": [["volts", "amps"], [1, 2], [2, 3], [3, 5]],
    "with a title": [["Second test"], ["run", "a", "b", "c"], ["A", 1, 2, 3], ["B", 4, 5, 6]],
    "of settings": [["temperature", 20], ["pressure", 1013]],
    "of words": [["operator", "Ann"], ["bench", "B"]],
}


def beside(left, right, gap=1):
    """Set two tables side by side, with every row as wide, as a spreadsheet saves them."""
    a, b = max(map(len, left)) + gap, max(map(len, right))
    pairs = itertools.zip_longest(left, right, fillvalue=[])
    return [(one + [None] * a)[:a] + (other + [None] * b)[:b] for one, other in pairs]


def saved(rows, gaps=",;\t"):
    for gap in gaps:
        yield "\n".join(gap.join("" if c is None else str(c) for c in row) for row in rows)
    yield workbook(Before=OTHERS["as wide, and longer"], Data=rows, After=OTHERS["wider"])


@pytest.mark.parametrize("name", OTHERS)
def test_named_headings_find_their_table_anywhere(name):
    other = OTHERS[name]
    stacked = [[*other, [], *OURS], [*other, *OURS], [*OURS, [], *other]]
    stacked.append([*other, [], [], *OURS[:3], [], *OURS[3:], [], *other])
    abreast = [beside(other, OURS), beside(OURS, other), beside(other, [[], [], *OURS])]
    abreast.append(beside(OURS, [[], [], *other]))
    if "volts" not in other[0]:  # or else nothing would tell which table that heading is of
        abreast += [beside(other, OURS, 0), beside(OURS, other, 0)]
    abreast.append(beside([*OURS, [], *other], OTHERS["as wide, and longer"]))
    for rows in stacked + abreast:
        for data in saved(rows, ",;\t " if rows in stacked else ",;\t"):
            assert read(data, **NAMED) == PAIRS, data


def test_one_name_is_enough_between_other_tables():
    for data in saved([*OTHERS["wider"], [], *OURS, [], *OTHERS["with a title"]]):
        assert read(data, y="speed") == PAIRS


def test_a_column_that_stands_alone_is_no_table():
    assert read("x,y (raw),,y\n" + lines("{},7,,{}"), x="x", y="y") == PAIRS


def test_a_table_under_its_coefficients():
    text = "a0,a1,a2\n-9.4,-5.8,35.3\n\nvolts,speed\n1.5,1.2\n1.7,4.4\n1.9,10.3\n2.1,20.7"
    table = read_table(text.encode(), **NAMED)
    assert (table.y.tolist(), table.rows.tolist()) == ([1.2, 4.4, 10.3, 20.7], [5, 6, 7, 8])
    assert table.names == ("volts", "speed")


def test_headings_far_down_reveal_the_code_page():
    text = "a;b\n" + "1000;2000\n" * 3000 + "\nугол;объём\n" + lines("{};{}")
    assert read(text.encode("cp1251"), x="угол", y="объём") == PAIRS


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([*OURS, [], *OURS], "Several tables.*row 1, column 1.*row 8, column 1"),
        ([*OURS, [], *OURS[:2]], "Several tables"),
        (beside(OURS, OURS), "Several tables.*column 4"),
        (beside(OURS, [[], *OURS]), "Several tables"),
        ([*OURS, [], ["second run"], [9, 9], [10, 11]], "Row 8"),
        ([*OURS, [], ["paused", "resumed"], [4, 1400], [5, 1450]], "Row 8"),
        ([*OURS, [], ["n/a", "n/a"], [9, 9]], "Row 8"),
        ([*OURS, [], ["overload", "overload"], [9, 9]], "Row 8"),
        ([*OURS, [], ["(V)", "(rpm)"], [9, 9]], "Row 8"),
        ([*OURS, [], ["O.5", 3]], "Row 8"),
        ([*OURS, [], ["O.5", 3], ["l2", 4]], "Row 8"),
        ([*OURS, [], ["sensor", "changed"], [None, 9, 9]], "Row [89]"),
        ([*OURS, [None, None, 4, 1400]], "Row 7"),
        ([*OURS, ["time", "load"], [9, 9]], "Row 7"),
        (beside([[None]] * 6 + [["Total"]], [*OURS, [1, 2]], 2), "Row 7 .Total"),
    ],
)
def test_no_point_under_named_headings_is_lost_in_silence(rows, words):
    for data in saved(rows):
        with pytest.raises(fb.InputError, match=words):
            read(data, **NAMED)


@pytest.mark.parametrize("top", [[OURS[0]], [OURS[0], ["V", "rpm"]], [["volts", "amps"]]])
@pytest.mark.parametrize("title", [[], [["Second test"]]])
def test_headings_with_no_data_do_not_take_the_next_table(top, title):
    below = ["time", "load" if "speed" in top[0] else "speed"]
    for data in saved([*top, [], *title, below, *PAIRS], ",;\t "):
        sheet = {"sheet": "Data"} if isinstance(data, bytes) else {}
        for names in (NAMED, {"x": "volts"}):
            with pytest.raises(fb.InputError, match="other headings in row .*not include 'volts'"):
                read(data, **names, **sheet)


@pytest.mark.parametrize(
    "top",
    [
        [OURS[0], []],
        [OURS[0], ["V", "rpm"], []],
        [OURS[0], [], ["(V)", "[rpm]"]],
        [OURS[0], [], ["mm", "mm"]],
        [OURS[0], [], ["Second test"]],
        [["speed", "volts"], [], ["volts (V)", "speed (rpm)"]],
        [["plotted", "volts"], OURS[0]],
    ],
)
def test_named_headings_keep_their_data_past_units_and_titles(top):
    for data in saved([*top, *PAIRS]):
        assert read(data, **NAMED) == PAIRS


def test_the_columns_are_called_by_the_row_that_was_named():
    for top in ("Rig,B\nvolts,speed\n", "Rig,B\nvolts,speed,,gain\n", "volts,speed\nV,rpm\n"):
        assert read_table((top + lines()).encode(), **NAMED).names == ("volts", "speed")


def test_a_name_without_its_unit_is_found_beside_a_numbered_heading():
    assert read("volts (V),speed (rpm),20\n" + lines("{},{},7"), **NAMED) == PAIRS


def test_a_unit_is_not_taken_for_the_heading_that_is_spelt_like_it():
    assert read("t,s,v\ns,m,m/s\n" + lines("7,{},{}"), x="s", y="v") == PAIRS


def test_the_blank_rows_of_a_double_spaced_file_end_nothing():
    text = "volts,speed\nV,rpm\n" + lines()
    assert read(text.replace("\n", "\n\n"), **NAMED) == PAIRS
    with pytest.raises(fb.InputError, match="Row 15"):
        read((text + "sensor,fault\n1,7\n").replace("\n", "\n\n"), **NAMED)


def test_the_same_headings_on_two_sheets_need_a_choice():
    data = workbook(A=OURS[:4], B=OURS)
    with pytest.raises(fb.InputError, match="sheet 'B'.*sheet 'A'|sheet 'A'.*sheet 'B'"):
        read(data, **NAMED)
    assert read(data, sheet="B", **NAMED) == PAIRS


def test_spaced_headings_that_may_be_a_column_out_get_a_hint():
    data = b"volts speed note\n1 1.5 1.2 a\n2 1.7 4.4 b\n3 1.9 10.3 c"
    with pytest.warns(fb.UnitsHint, match="'volts' over column 1") as hints:
        fb.Task.from_table(data, 90, 60, x="volts", y="speed")
    assert hints[0].filename == __file__
