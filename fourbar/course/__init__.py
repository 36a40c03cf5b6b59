"""The exercises' side of the course: each student's numbers, and the checks."""

from fourbar import _lazy, _released
from fourbar.course.sheet import Sheet, start
from fourbar.course.verdicts import NotYet

# The revision paper loads four sets, which a student who is doing one should not wait for.
__getattr__, __dir__, _names = _lazy.attach(__name__, {".paper": "problem"})
__all__ = ["NotYet", "Sheet", "start"]
__all__ += _names

_released.keep_modules(__name__)
