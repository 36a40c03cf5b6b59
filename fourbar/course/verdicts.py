"""How a check says no."""

import textwrap
from typing import Any


class NotYet(AssertionError):
    """An answer is missing or wrong. The message is a hint, shown without a traceback."""

    def _render_traceback_(self) -> list[str]:
        return textwrap.wrap(f"Not yet. {self}", 96)


def unanswered(answer: Any) -> bool:
    """Return whether an answer is still, wholly or in part, the blank that was handed out."""
    if isinstance(answer, list | tuple):
        return any(map(unanswered, answer))
    return answer is None or answer is Ellipsis
