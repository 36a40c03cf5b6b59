"""The design studio: its figures, its uploads, and the files that its buttons write."""

from datetime import UTC, datetime
from pathlib import Path

import ezdxf
import ipywidgets
import numpy as np
import pytest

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


def test_the_error_once_built_is_that_of_the_worst_build():
    studio = DesignStudio()
    design, x = studio.design, np.linspace(1, 2, 201)
    theta, phi = design.input_start + 60 * (x - 1), design.output_start + 60 * np.log2(x)
    builds = (
        np.add(design.linkage.lengths, 0.2 * np.array(n) - 0.1) for n in np.ndindex(2, 2, 2, 2)
    )
    worst = max(
        geometry.apart(geometry.output_angle(lengths, theta, design.linkage.branch), phi).max()
        for lengths in builds
    )
    assert max(design.linkage.lengths) == pytest.approx(150)
    assert float(caption(studio).split("wrong by ")[1].split("°")[0]) == pytest.approx(worst, 0.01)


def test_an_upload_from_doubt_to_design_and_back():
    studio = DesignStudio()
    upload(studio, "gauge.csv", GAUGE.read_bytes())
    assert "gauge.csv: It is not clear" in caption(studio) and studio.design is None
    with studio.together():
        studio.x_column.value, studio.y_column.value = "1", "volume"
        studio.smoothing.value, studio.output_range.value = True, 100
        studio.min_transmission.value, studio.max_link_ratio.value = 40, 4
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
