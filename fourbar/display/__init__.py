"""Every picture, table and widget of the course. End a notebook cell on one to show it.

A name in lower case returns a still picture. One with capitals is a live widget, or `Table`.
Angles are in degrees.

Examples
--------
>>> from fourbar.display import plot
>>> plot([0, 1, 2], {"square": [0, 1, 4]}, "x", "y")
<Figure: y against x>
"""

from fourbar import _lazy, _released
from fourbar.display.charts import chart, figure, plot
from fourbar.display.tables import Table, compare

_released.keep_modules(__name__)

# Each module is loaded when one of its names is first used, so that printing a design stays quick.
_MODULES = {
    "..files.template": "preview",
    ".figures.basics": "notation branches dead_centres transmission grashof_classes "
    "mobility cross_product limit_positions",
    ".figures.constrained": "cell_map error_bound",
    ".figures.construction": "storyboard",
    ".figures.crank_rocker": "crank_rocker_limits imbalance_angle inscribed_angle "
    "crank_rocker_steps wrong_arc equal_strokes feeder",
    ".figures.exact": "instant landscape side_by_side start_vectors offset_test snapshots",
    ".figures.graphical": "chair shallow_crossing scatter two_dials gap_and_error mirror_positions",
    ".figures.least_squares": "same_gap",
    ".figures.project": "float_gauge shaft_layouts",
    ".figures.slider_crank": "slider_notation slider_branches slider_positions slider_limits",
    ".figures.spacing": "scales polygon",
    ".figures.steering": "ackermann trapezoid",
    ".figures.three_point": "three_positions half_turn both_branches",
    ".figures.tolerance": "five_slips histogram pin_play",
    ".figures.vectors": "vector_loop velocity_polygon centre_lines dyad relative_pole",
    ".widgets.coupler_curve": "CouplerCurve",
    ".widgets.crank_pivot": "CrankPivotExplorer",
    ".widgets.determinant": "DeterminantExplorer",
    ".widgets.drawing_board": "DrawingBoard",
    ".widgets.exchange_stepper": "ExchangeStepper",
    ".widgets.landscape": "LandscapeExplorer",
    ".widgets.least_squares_map": "LeastSquaresMap",
    ".widgets.linkage_explorer": "LinkageExplorer",
    ".widgets.merging": "MergingExplorer",
    ".widgets.motion": "Motion",
    ".widgets.quick_return": "QuickReturn",
    ".widgets.slider_crank": "SliderCrankExplorer",
    ".widgets.spacing_explorer": "SpacingExplorer",
    ".widgets.steering": "SteeringExplorer",
    ".widgets.studio": "DesignStudio",
    ".widgets.sweep_map": "SweepMap",
    ".widgets.three_point": "ThreePointDesigner",
    ".widgets.tolerance_band": "ToleranceBand",
    ".widgets.tracing_table": "TracingTable",
    ".widgets.two_views": "TwoViews",
}

__getattr__, __dir__, _names = _lazy.attach(__name__, _MODULES)
__all__ = ["Table", "chart", "compare", "figure", "plot"]
__all__ += _names
