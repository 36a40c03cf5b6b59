"""The exercises' side of the course: each student's numbers, and the checks."""

from fourbar import _released
from fourbar.course.sheet import Sheet, start
from fourbar.course.verdicts import NotYet

__all__ = ["NotYet", "Sheet", "start"]

_released.keep_modules(__name__)
