"""The design studio: its figures, its uploads, and the files that its buttons write."""

from datetime import UTC, datetime
from pathlib import Path

import ezdxf
import ipywidgets
import numpy as np
import openpyxl
import pytest

import fourbar as fb
from fourbar.display.widgets.studio import DesignStudio
from tests import geometry

GAUGE = Path(__file__).parents[2] / "notebooks/data/float_gauge.csv"


def caption(studio):
    return " ".join(studio.canvas.frame["caption"])


def upload(studio, name, data):
    file = {"name": name, "type": "", "size": len(data), "last_modified": datetime.now(UTC)}
    studio.upload.value = [file | {"content": memoryview(data)}]


def press(studio, label):
    buttons = [each for each in studio.controls if isinstance(each, ipywidgets.Button)]
    next(button for button in buttons if label in button.description).click()


def table(studio):
    """Return the rows of the comparison, without its headings."""
    texts = [item.text for item in studio.scene.panels[-1].items if hasattr(item, "text")]
    return np.reshape(texts, (-1, 6))[1:].tolist()


def test_the_error_once_built_is_that_of_the_worst_build():
    studio = DesignStudio()
    studio.clearance.value = 0.02
    design, x = studio.design, np.linspace(1, 2, 201)
    theta, phi = design.input_start + 60 * (x - 1), design.output_start + 60 * np.log2(x)
    most = np.array([0.1, 0.1, 0.1 + 4 * 0.02, 0.1])  # four loose pins lengthen the coupler
    builds = (design.linkage.lengths + most * (2 * np.array(n) - 1) for n in np.ndindex(2, 2, 2, 2))
    worst = max(
        geometry.apart(geometry.output_angle(lengths, theta, design.linkage.branch), phi).max()
        for lengths in builds
    )
    assert max(design.linkage.lengths) == pytest.approx(150)
    assert float(caption(studio).split("wrong by ")[1].split("°")[0]) == pytest.approx(worst, 0.01)


@pytest.mark.parametrize("stack", ["worst_case", "rss"])
def test_methods_within_the_limits_come_first_by_their_error_once_built(stack):
    studio = DesignStudio()
    studio.stack.value = stack
    rows = table(studio)
    ranks = [(row[-1] != "within limits", float(row[1].removesuffix("°"))) for row in rows]
    assert ranks == sorted(ranks) and len(rows) == 8
    assert rows[0][0] == "once-built optimum" and ranks[0] < ranks[1]


def test_a_motor_needs_the_transmission_angle_over_a_whole_turn():
    studio = DesignStudio()
    studio.grashof.value = "crank-rocker"
    a1, a2, a3, a4 = studio.design.linkage.lengths
    diagonals = np.array([a1 - a2, a1 + a2])
    assert abs(a3**2 + a4**2 - diagonals**2).max() / (2 * a3 * a4) <= np.cos(np.radians(30)) + 1e-9
    assert {row[0]: row[-1] for row in table(studio)}["Remez"] == "not a crank-rocker"


def test_every_method_and_the_workbook_use_the_ranges_chosen(tmp_path):
    studio = DesignStudio(tmp_path)
    with studio.together():
        studio.output_leeway.value, studio.either_way.value = 20, True
    chosen = studio.design.task.output_range
    assert chosen != 60 and 40 <= abs(chosen) <= 80 and studio.design.task.input_range == 60
    studio.method.value = "three points"
    sheet = openpyxl.load_workbook(studio.save(".xlsx")).active
    saved = {row[0]: row[1] for row in sheet.values}
    assert saved["Output range Δφ (°)"] == pytest.approx(chosen)
    assert saved["Coupler a3"] == pytest.approx(studio.design.linkage.coupler)
    studio.output_leeway.value = 60
    assert "less than 60°" in caption(studio) and studio.design is None


def test_an_upload_from_doubt_to_design_and_back():
    studio = DesignStudio()
    upload(studio, "gauge.csv", GAUGE.read_bytes())
    assert "gauge.csv: It is not clear" in caption(studio) and studio.design is None
    with studio.together():
        studio.x_column.value, studio.y_column.value = "1", "volume"
        studio.smoothing.value, studio.output_range.value = True, 100
        studio.min_transmission.value, studio.max_link_ratio.value = 40, 4
        studio.method.value = "constrained optimum"
    assert "31 rows read" in caption(studio) and "Largest error 0.0766°" in caption(studio)
    upload(studio, "bad.csv", b"1,2\n2,3\n3,oops\n4,9\n")
    assert "bad.csv: Row 3" in caption(studio) and studio.design is None
    studio.source.value = "a formula"
    assert "log10(x)" in caption(studio)


def test_only_a_button_writes_and_never_over_a_file(tmp_path):
    folder = tmp_path / "mine"
    studio = DesignStudio(folder)
    studio.formula.value = "nonsense"
    press(studio, "DXF")
    assert "Not saved" in caption(studio) and not folder.exists()
    studio.formula.value = "log10(x)"
    folder.mkdir()
    (folder / "design_1.dxf").write_text("mine")
    press(studio, "DXF")
    assert "design_2.dxf" in caption(studio) and (folder / "design_1.dxf").read_text() == "mine"
    one, other = ezdxf.readfile(folder / "design_2.dxf").query('CIRCLE[layer=="CRANK"]')
    assert one.dxf.center.distance(other.dxf.center) == pytest.approx(studio.design.linkage.crank)


def test_every_method_is_cut_at_the_size_on_show(tmp_path):
    studio = DesignStudio(tmp_path)
    studio.longest.value = 200
    for studio.method.value in ("once-built optimum", "five points"):
        holes = ezdxf.readfile(studio.save(".dxf")).query('CIRCLE[layer=="COUPLER"]')
        cut = holes[0].dxf.center.distance(holes[1].dxf.center)
        assert cut == pytest.approx(studio.design.linkage.coupler)
        assert max(studio.design.linkage.lengths) == pytest.approx(200)


def test_a_folder_in_the_home_is_made_there_and_only_for_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    studio = DesignStudio("~/mine")
    with pytest.raises(fb.InputError, match="suffix must be"):
        studio.save("pdf")
    assert not list(tmp_path.iterdir())
    assert [studio.save(".svg").name for _ in "12"] == ["design_1.svg", "design_2.svg"]
    assert list(tmp_path.iterdir()) == [tmp_path / "mine"]
