"""The drawings are read back, measured, and put together by independent geometry."""

import errno
import re
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pypdf
import pytest

import fourbar as fb
from fourbar.files.dxf import save_dxf
from fourbar.files.template import preview, save_template
from fourbar.files.workbook import save_workbook
from fourbar.linkage import LINKS
from tests import geometry

MM = 25.4 / 72
JOINTS = {"ground": "OQ", "crank": "OA", "coupler": "AB", "rocker": "QB"}
COLOURS = {"crank": "#0072b2", "rocker": "#d55e00"}


def three_point(f, x_range, ranges, theta, phi):
    task = fb.Task(f, x_range, *ranges)
    return fb.precision_synthesis(task, 3, input_start=theta, output_start=phi)[0]


LOG = three_point("log10(x)", (1, 2), (60, 60), 90, 15)
DESIGNS = {
    "logarithm": LOG,
    "both flipped, clockwise": three_point("log10(x)", (1, 2), (-60, -60), 90, 165),
    "falling": three_point("1/x", (1, 2), (90, 90), 32, 302),
    **{
        f"{case['task']['f']} {n}": fb.Design(
            fb.Linkage(*case["lengths"], case["branch"]),
            case["input_start"],
            case["output_start"],
            fb.Task(**case["task"]),
        )
        for n, case in enumerate(geometry.reference("best_known.json"))
        if n in (0, 1, 5, 9, 13)
    },
}


def svg_parts(path):
    """Return each group's holes, lines and texts, with y up."""
    parts = {}
    for group in ElementTree.parse(path).getroot():
        part = parts[group.get("id")] = {"holes": {}, "lines": [], "texts": []}
        for node in group:
            if node.get("cx"):
                at = complex(float(node.get("cx")), -float(node.get("cy")))
                part["holes"][node.get("class")] = at
            elif node.get("points"):
                xy = np.array(re.split("[ ,]", node.get("points")), float)
                part["lines"].append((node.get("stroke"), xy[::2] - 1j * xy[1::2]))
            else:
                x, y = map(float, re.findall(r"-?[\d.]+", node.get("transform"))[:2])
                part["texts"].append((node.get("fill"), complex(x, -y), node.text))
    return parts


def printed_dial(base, link):
    """Return the radius of a dial, and the direction of the tick under each of its numbers."""
    centre = base["holes"][JOINTS[link][0]]
    ticks = np.array(
        [z[0] for colour, z in base["lines"] if colour == COLOURS[link] and len(z) == 2]
    )
    numbers = [
        (float(text.replace("−", "-")), ticks[abs(ticks - at).argmin()] - centre)
        for colour, at, text in base["texts"]
        if colour == COLOURS[link] and text not in "xy"
    ]
    values, ways = map(np.array, zip(*numbers, strict=True))
    return abs(ways).mean(), values, np.unwrap(np.angle(ways)), ticks


def pointer(part, link):
    """Return where the tip of a link is, as a multiple of the way from its pivot to its pin."""
    pivot, pin = (part["holes"][name] for name in JOINTS[link])
    outline = part["lines"][0][1][:-1]
    bends = abs(np.angle((np.roll(outline, -1) - outline) / (outline - np.roll(outline, 1))))
    return (outline[bends.argmax()] - pivot) / (pin - pivot)


@pytest.mark.parametrize("name", DESIGNS)
def test_the_cut_parts_assemble_and_read_the_function(name, tmp_path):
    design = DESIGNS[name]
    parts = svg_parts(save_template(design, tmp_path / "a.svg"))
    lengths = [abs(np.subtract(*parts[link]["holes"].values())) for link in LINKS]
    assert np.divide(lengths, lengths[0]) == pytest.approx(design.linkage.lengths, abs=1e-4)
    assert max(lengths) == pytest.approx(150, abs=6)

    sketch = {text: at for _, at, text in parts["instructions"]["texts"]}
    bars = {c: z for c, z in parts["instructions"]["lines"] if len(z) == 2}  # the last of a colour
    (a, b), (q, _) = bars["#008a64"], bars[COLOURS["rocker"]]
    assert abs(sketch["A"] - a) < 5 and abs(sketch["B"] - b) < 5
    branch = np.sign((np.conj(b - a) * (b - q)).imag)

    x_radius, xs, x_ways, x_ticks = printed_dial(parts["ground"], "crank")
    y_radius, ys, y_ways, y_ticks = printed_dial(parts["ground"], "rocker")
    x_tip, y_tip = pointer(parts["crank"], "crank"), pointer(parts["rocker"], "rocker")
    assert [abs(x_tip) * lengths[1], abs(y_tip) * lengths[3]] == pytest.approx(
        [x_radius, y_radius], abs=0.01
    )
    assert abs(x_ticks[:, None] - y_ticks).min() > 4

    x = design.task.grid(201)
    theta = np.degrees(np.polyval(np.polyfit(xs, x_ways, 1), x) - np.angle(x_tip))
    words = " ".join(text for *_, text in parts["instructions"]["texts"])
    order = re.search(r"from the bottom: (.*?)\.", words)[1].replace("base", "ground").split(", ")
    a, b = geometry.pins(lengths, theta, branch)
    pins = {"O": 0 * a, "A": a, "B": b, "Q": lengths[0] + 0 * a}
    for name, at in pins.items():  # a pin misses every link between the two that it joins
        low, high = (n for n, link in enumerate(order) if name in JOINTS[link])
        for link in order[low + 1 : high]:
            one, other = JOINTS[link]
            holes, outline = parts[link]["holes"], parts[link]["lines"][0][1]
            turn = (holes[other] - holes[one]) / (pins[other] - pins[one])
            on_link = holes[one] + (at - pins[one]) * turn
            beside = abs(on_link.imag - holes[one].imag) > 6 + 1.5
            beyond = (on_link.real < outline.real.min()) | (on_link.real > outline.real.max())
            assert (beside | beyond).all(), (name, link)
    way = np.radians(geometry.output_angle(lengths, theta, branch)) + np.angle(y_tip)
    way = y_ways.mean() + np.angle(np.exp(1j * (way - y_ways.mean())))
    read = np.polyval(np.polyfit(y_ways, ys, 1), way)
    missed = abs(read - design.task.y(x)) * abs(design.task.output_scale)
    assert missed.max() < design.max_error + 0.02
    tips = parts["ground"]["holes"]["Q"] + y_radius * np.exp(1j * way)
    assert abs(tips[:, None] - y_ticks).min(axis=1).max() < 1.5  # never off the end of the dial


def test_the_designs_cover_every_kind():
    assert {design.linkage.branch for design in DESIGNS.values()} == {1, -1}
    assert DESIGNS["both flipped, clockwise"].flipped == (True, True)
    assert not any(design.defects for design in DESIGNS.values())


def test_svg_is_full_size_and_keeps_a_heading_as_text(tmp_path):
    x = LOG.task.grid(11)
    task = fb.Task.from_table({"<b>&$\\a$": x, "容积\x00": np.log10(x)}, 60, 60)
    design = fb.precision_synthesis(task, 3, input_start=90, output_start=15)[0]
    path = save_template(design, tmp_path / "a.svg", ground=80)
    root, base = ElementTree.parse(path).getroot(), svg_parts(path)["ground"]
    assert [root.get("width"), root.get("height")] == [
        n + "mm" for n in root.get("viewBox").split()[2:]
    ]
    assert base["holes"]["Q"] - base["holes"]["O"] == pytest.approx(80)
    assert {"<b>&$\\a$", "容积"} <= {text for *_, text in base["texts"]}
    pdf = pypdf.PdfReader(save_template(design, tmp_path / "a.pdf"))
    assert "<b>&$\\a$" in pdf.pages[0].extract_text()


def pdf_pieces(path):
    """Return what is inside each clipping window: hole centres, dashed boxes, colours and lines."""
    pieces = {}
    for number, page in enumerate(pypdf.PdfReader(path).pages):
        window, points, curved, dashed, colour = None, [], False, False, ()
        for values, operator in page.get_contents().operations:
            if operator == b"re":
                window = (number, *(float(v) * MM for v in values))
            elif operator in (b"m", b"l", b"c"):
                points.append(complex(*map(float, values[-2:])) * MM)
                curved |= operator == b"c"
            elif operator == b"d":
                dashed = bool(values[0])
            elif operator in (b"RG", b"G"):
                colour = "#" + "".join(f"{round(255 * v):02x}" for v in (values * 3)[:3])
            elif operator in (b"S", b"f", b"B", b"n"):
                if operator == b"S" and window:
                    piece = pieces.setdefault(window, {"holes": [], "boxes": [], "lines": []})
                    z = np.array(points)
                    if curved:
                        piece["holes"].append(z[1:].mean())
                    elif dashed and colour == "#8c8c8c":
                        piece["boxes"].append(z)
                    else:
                        piece["lines"].append((colour, z))
                points, curved = [], False
    return pieces


@pytest.mark.parametrize(("ground", "paper"), [(60, "A4"), (250, "Letter")])
def test_pdf_holes_are_the_right_distance_apart_once_the_pieces_are_joined(ground, paper, tmp_path):
    path = save_template(LOG, tmp_path / "a.pdf", ground=ground, paper=paper)
    width, height = (float(n) * MM for n in pypdf.PdfReader(path).pages[0].mediabox[2:])
    assert (width, height) == pytest.approx({"A4": (210, 297), "Letter": (215.9, 279.4)}[paper])
    pieces = pdf_pieces(path)
    bars = [z for piece in pieces.values() for _, z in piece["lines"] if len(z) == 2]
    assert sum(abs(z[1] - z[0] - 100) < 1e-3 for z in bars) == 1 + max(w[0] for w in pieces)

    text = "".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    assert ("coupler, piece 3 of 3" in text) == (ground == 250)
    for colour, length in zip(
        ("#0072b2", "#008a64", "#d55e00"), LOG.linkage.lengths[1:], strict=True
    ):
        holes, joined = [], 0
        for (_, left, bottom, wide, high), piece in sorted(pieces.items()):
            if piece["lines"][0][0] != colour:
                continue
            assert min(left, bottom, width - left - wide, height - bottom - high) > 9.9
            low, top = complex(left, bottom), bottom + high
            for box in piece["boxes"]:  # glue its lower dashes on the last piece's upper ones
                low, top = box[0], box[2].imag
            holes += [z - low + joined for z in piece["holes"] if low.imag <= z.imag < top]
            joined += 1j * (top - low.imag)
        assert len(holes) == 2 and abs(holes[1] - holes[0]) == pytest.approx(
            ground * length, abs=0.01
        )
    if ground == 60:
        base = next(p for p in pieces.values() if p["holes"] and p["lines"][0][0] == "#555555")
        assert abs(np.subtract(*base["holes"])) == pytest.approx(60, abs=0.01)


@pytest.mark.parametrize(("ground", "paper", "divided"), [(40, "A3", False), (250, "A4", True)])
def test_joining_is_a_numbered_step_just_when_a_part_is_in_pieces(ground, paper, divided, tmp_path):
    pages = pypdf.PdfReader(
        save_template(LOG, tmp_path / "a.pdf", ground=ground, paper=paper)
    ).pages
    first, *rest = (" ".join(page.extract_text().split()) for page in pages)
    in_pieces = set(re.findall(r"(\w+), piece \d", " ".join([first, *rest])))
    step = re.search(r"2\. ?Join the pieces (.*?)\.", first)
    assert bool(in_pieces) == divided
    assert set(re.findall(r"of the (\w+)", step[1] if step else "")) == in_pieces
    assert "paper fastener" in first and not re.search(r"\bpins?\b", first)


def test_the_dials_and_the_steps_keep_the_units(tmp_path):
    labels = "angle (°)", "the volume of fuel that is left in the tank (L)"
    parts = svg_parts(save_template(LOG, tmp_path / "a.svg", labels=labels))
    for part, times in (("ground", 1), ("instructions", 2)):
        words = " ".join(text for *_, text in parts[part]["texts"])
        assert words.count("angle (°)") == words.count("tank (L)") == times


def test_dxf(tmp_path):
    document = ezdxf.readfile(save_dxf(LOG, tmp_path / "a.dxf", ground=70, hole=4))
    assert document.units == ezdxf.units.MM and not document.audit().has_errors
    for link, length in zip(LINKS, LOG.linkage.lengths, strict=True):
        outline, one, other = document.modelspace().query(f'*[layer=="{link.upper()}"]')
        assert outline.closed and one.dxf.radius == other.dxf.radius == 2
        assert one.dxf.center.distance(other.dxf.center) == pytest.approx(70 * length)


def test_a_design_through_given_positions_has_dials_in_degrees(tmp_path):
    design = fb.position_synthesis([45, 71, 97], [0, 29.4, 51.4], ground=3)[0]
    parts = svg_parts(save_template(design, tmp_path / "a.svg", ground=50))
    words = " ".join(text for *_, text in parts["instructions"]["texts"])
    assert re.search(r"71\.0+ on the dial “θ \(°\)”.* 29\.40* on the dial “φ \(°\)”", words)
    assert preview(design).data.startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("design", "options", "words"),
    [
        (LOG, {"ground": 1}, "crank has no room.*from 8.3 to 444.3 mm"),
        (LOG, {"ground": 5000}, "coupler is over 1000 mm"),
        (LOG, {"ground": "80"}, "must be a number"),
        (LOG, {"hole": 30}, "0.5 to 12"),
        (LOG, {"paper": "B9"}, "A4, A3, Letter"),
        (LOG, {"labels": "xy"}, "a name for each dial"),
        (LOG, {"overwrite": "no"}, "True or False"),
        (fb.Solutions([LOG]), {}, r"solutions\[0\]"),
        (three_point("1/x", (1, 2), (60, 60), 90, 15), {}, "cannot travel"),
    ],
)
def test_bad_input_writes_nothing(design, options, words, tmp_path):
    with pytest.raises(fb.InputError, match=words):
        save_template(design, tmp_path / "a.pdf", **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("save", "subject", "name"),
    [(save_template, LOG, "a.svg"), (save_dxf, LOG, "a.dxf"), (save_workbook, LOG.task, "a.xlsx")],
)
def test_no_file_is_overwritten_unasked_or_left_half_written(
    save, subject, name, tmp_path, monkeypatch
):
    path = tmp_path / name
    path.write_bytes(b"mine")
    for bad, words in (
        (path, "already there"),
        (path.stem, "must end in"),
        (tmp_path / "no" / name, "no folder"),
    ):
        with pytest.raises(fb.InputError, match=words):
            save(subject, bad)

    def full_disk(self, data):
        self.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(fb.InputError, match="No space"):
        patch.setattr(Path, "write_bytes", full_disk)
        save(subject, path, overwrite=True)
    assert path.read_bytes() == b"mine"
    assert save(subject, path, overwrite=True).stat().st_size > 1000
    assert list(tmp_path.iterdir()) == [path]


def cut_lengths(design, folder, **options):
    """Return the distances between each part's holes, after checking that SVG and DXF agree."""
    parts = svg_parts(save_template(design, folder / "a.svg", overwrite=True, **options))
    lengths = [abs(np.subtract(*parts[link]["holes"].values())) for link in LINKS]
    space = ezdxf.readfile(
        save_dxf(design, folder / "a.dxf", overwrite=True, **options)
    ).modelspace()
    for link, length in zip(LINKS, lengths, strict=True):
        one, other = space.query(f'CIRCLE[layer=="{link.upper()}"]')
        assert one.dxf.center.distance(other.dxf.center) == pytest.approx(length, abs=1e-3)
    return lengths


def test_only_a_design_optimised_for_a_size_has_one_of_its_own(tmp_path):
    task = LOG.task.with_starts(90, 15)
    best = fb.optimal_synthesis(task, size=200, tolerance=0.1)[0]
    assert cut_lengths(best, tmp_path) == pytest.approx(best.linkage.lengths, abs=1e-3)
    assert max(cut_lengths(best.scaled(longest=120), tmp_path)) == pytest.approx(120, abs=1e-3)
    assert preview(best).data == preview(best, ground=best.linkage.ground).data
    with pytest.warns(fb.UnitsHint, match="is cut at ground=30.*does not hold") as hints:
        assert cut_lengths(best, tmp_path, ground=30)[0] == pytest.approx(30, abs=1e-3)
    assert [hint.filename for hint in hints if hint.category is fb.UnitsHint] == [__file__] * 2
    for longest in (8, 1500):  # in inches, say; or a machine, of which this is a model
        with pytest.warns(fb.UnitsHint, match="does not hold"):
            lengths = cut_lengths(best.scaled(longest=longest), tmp_path)
        assert max(lengths) == pytest.approx(150, abs=6)
    plain = fb.optimal_synthesis(task, size=200)[0]
    assert max(cut_lengths(plain, tmp_path)) == pytest.approx(200, abs=1e-3)
    for shape in (LOG.scaled(ground=100), fb.optimal_synthesis(task, ground=100)[0]):
        assert max(cut_lengths(shape, tmp_path)) == pytest.approx(150, abs=6)


def test_a_size_that_cannot_be_cut_is_not_changed_in_silence(tmp_path):
    huge = fb.optimal_synthesis(fb.Task("log10(x)", (1, 2), 60, 60), size=3000)[0]
    with pytest.warns(fb.UnitsHint, match="is cut at ground="):
        fb.save_dxf(huge, tmp_path / "huge.dxf")
