"""What several widgets ask of synthesis, and say about the answer."""

from functools import lru_cache

from fourbar.design import Design
from fourbar.errors import InputError
from fourbar.linkage import Linkage
from fourbar.solutions import Solutions
from fourbar.task import Task

#: Reading a formula takes longer than drawing a frame, and most redraws keep the formula.
typed_task = lru_cache(maxsize=8)(Task)


def logarithm_task() -> Task:
    """Return the course's first task."""
    return Task("log10(x)", (1, 2), input_range=60, output_range=60)


def first(solutions: Solutions) -> Design:
    """Return the best design. If there is none, the widget shows why in place of its drawing."""
    if not solutions:
        raise InputError(solutions.reason)
    return solutions[0]


def millimetres(linkage: Linkage) -> str:
    """Return the four lengths, to begin a sentence."""
    lengths = linkage.lengths._asdict().items()
    return ", ".join(f"{link} {length:.1f}" for link, length in lengths).capitalize() + " mm"
