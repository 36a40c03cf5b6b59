import pytest

from fourbar.display.widgets.exchange_stepper import ExchangeStepper
from fourbar.display.widgets.least_squares_map import LeastSquaresMap


@pytest.mark.parametrize(
    ("start", "bottom"), [((60, 45), (29.32, 19.52)), ((150, 100), (138.17, 72.01))]
)
def test_rolling_downhill_reaches_each_minimum(start, bottom):
    widget = LeastSquaresMap()
    widget.drag("start angles", *start)
    widget.roll()
    assert (widget.input_start.value, widget.output_start.value) == pytest.approx(bottom, abs=0.02)


@pytest.mark.parametrize("method", ["Remez exchange", "respacing"])
def test_the_last_step_is_level(method):
    widget = ExchangeStepper()
    widget.method.value = method
    widget.step.value = widget.step.max
    assert "from 0.0485° to 0.0485°" in widget.scene.caption[0]
    widget.function.value = "x²"  # whose history may be shorter
    assert "from 0.0926° to 0.0926°" in widget.scene.caption[0]
