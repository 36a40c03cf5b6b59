"""What a reader finds in a stored lesson, before running it."""

import shutil
from pathlib import Path

import nbformat
import pytest

from tools import refresh

LESSONS = sorted(refresh.ROOT.glob("notebooks/[0-9][0-9]_*.ipynb"))


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_stored_lesson_has_pictures_and_no_dead_widget(path):
    notebook = nbformat.read(path, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    outputs = [output for cell in code for output in cell.outputs]
    bundles = [output.data for output in outputs if "data" in output]
    stills = [data for data in bundles if data["text/plain"].startswith("<Widget")]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert "widgets" not in notebook.metadata
    assert not any(refresh.WIDGET_VIEW in data for data in bundles)
    assert stills and all("image/png" in data for data in stills)
    assert not any(o.output_type == "error" or o.get("name") == "stderr" for o in outputs)


def test_a_second_refresh_changes_nothing(tmp_path):
    copy = Path(shutil.copy(LESSONS[0], tmp_path))
    refresh.refresh(copy)
    before = copy.read_bytes()
    assert not refresh.refresh(copy)
    assert copy.read_bytes() == before


def test_a_failing_notebook_is_left_alone(tmp_path):
    path = tmp_path / "bad.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("1/0")]), path)
    before = path.read_bytes()
    assert refresh.main([str(path)]) == 1
    assert path.read_bytes() == before
