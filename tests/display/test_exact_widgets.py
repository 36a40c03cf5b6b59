"""The widgets of lessons 6 to 8 say what the lessons say they do."""

import pytest

from fourbar.display.widgets.determinant import DeterminantExplorer
from fourbar.display.widgets.landscape import LandscapeExplorer
from fourbar.display.widgets.merging import MergingExplorer


@pytest.mark.parametrize(
    ("input_start", "output_start", "words"),
    [(37, 110, "may jam"), (65.5, 110, "cannot travel"), (50, 110, "Slide"), (50, 105, "never")],
)
def test_the_determinant_has_its_zeros_at_the_solutions(input_start, output_start, words):
    widget = DeterminantExplorer()
    widget.input_start.value, widget.output_start.value = input_start, output_start
    assert words in " ".join(widget.scene.caption)


@pytest.mark.parametrize(("guess", "reached"), [((60, 30), 2), ((120, 80), 0), ((150, 30), 1)])
def test_each_linkage_has_a_guess_that_finds_it(guess, reached):
    widget = LandscapeExplorer()
    widget.drag("the guess", *guess)
    assert widget.reached == reached


@pytest.mark.parametrize("count", [3, 4, 5])
def test_the_points_merge_into_a_sound_linkage(count):
    widget = MergingExplorer()
    widget.count.value, widget.spread.value = count, 0
    pattern, _ = widget.scene.caption
    assert pattern.startswith("P" * count + " at")
