"""How a check says no."""

import textwrap
from collections.abc import Callable
from typing import Any

from fourbar._text import printable


class NotYet(AssertionError):
    """An answer is missing or wrong. The message is a hint, shown without a traceback."""

    #: An input that shows the fault. A hidden check leaves it out.
    example = ""
    #: Draws the fault.
    picture: Callable[[], Any] | None = None
    #: The arguments for which a function failed.
    arguments: tuple[Any, ...] | None = None
    #: Where to turn next.
    way_on = ""
    #: Whether only the answer's form is wrong. That message is documented, so `str` adds nothing.
    of_form = False

    def at(self, arguments: tuple[Any, ...]) -> "NotYet":
        """Return this verdict, as one on a function's result for these arguments."""
        self.arguments = arguments
        return self

    def showing(self, example: str = "", picture: Callable[[], Any] | None = None) -> "NotYet":
        """Return this verdict, with the evidence for it."""
        self.example, self.picture = example, picture
        return self

    def __str__(self) -> str:
        way_on = "" if self.of_form else self.way_on
        return printable("\n".join(filter(None, [super().__str__(), self.example, way_on])))

    def _render_traceback_(self) -> list[str]:
        # The example is to be pasted, so its lines are left whole.
        hint = textwrap.wrap(f"Not yet. {super().__str__()}", 96, break_on_hyphens=False)
        way_on = textwrap.wrap(self.way_on, 96, break_on_hyphens=False)
        return [printable(line) for line in hint + self.example.splitlines() + way_on]


class Blank(NotYet):
    """The answer is still as it was handed out."""


def unanswered(answer: object) -> bool:
    """Return whether an answer is still, wholly or in part, the blank that was handed out."""
    if isinstance(answer, list | tuple):
        return any(map(unanswered, answer))
    return answer is None or answer is Ellipsis
