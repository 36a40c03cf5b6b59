"""Pictures, tables and widgets. The lessons' own are in `figures` and `widgets`."""

from fourbar.display.charts import chart, figure, plot
from fourbar.display.tables import Table, compare
from fourbar.display.widgets.motion import Motion

__all__ = ["Motion", "Table", "chart", "compare", "figure", "plot"]
