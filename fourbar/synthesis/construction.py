"""The record of what was drawn with ruler, compass and protractor.

The point (x, y) is the complex number x + iy. Angles are in degrees.
"""

from dataclasses import dataclass, field
from typing import Literal

from fourbar._text import plain, printable
from fourbar.design import Design

#: What a stroke is for, which decides how it is drawn: an aid, or one of the four links.
Aid = Literal["guide", "ray", "bisector", "compass", "swing", "angle", "gap"]
Role = Aid | Literal["ground", "crank", "coupler", "rocker"]


@dataclass(frozen=True)
class Rule:
    """A straight line."""

    start: complex
    end: complex
    role: Role = "guide"
    text: str = ""


@dataclass(frozen=True)
class Arc:
    """An arc between two directions."""

    centre: complex
    radius: float
    start: float = 0
    end: float = 360
    role: Role = "guide"
    text: str = ""


@dataclass(frozen=True)
class Step:
    """What to do, and the points and strokes that it adds, on a `new_sheet` or the old one."""

    caption: str
    points: dict[str, complex] = field(default_factory=dict)
    strokes: tuple[Rule | Arc, ...] = ()
    new_sheet: bool = False

    def __post_init__(self) -> None:
        vars(self)["caption"] = printable(self.caption)

    def __repr__(self) -> str:
        return f"<Step: {self.caption}>"


@dataclass(frozen=True, repr=False)
class Construction:
    """The steps of a drawing, and its design. If it has none, the last step says why."""

    steps: tuple[Step, ...]
    design: Design | None = None

    @property
    def points(self) -> dict[str, complex]:
        """Every labelled point, by its name."""
        return {name: at for step in self.steps for name, at in step.points.items()}

    @property
    def reason(self) -> str:
        """Why there is no design, and what to try. Empty if there is one."""
        return "" if self.design else self.steps[-1].caption

    def __repr__(self) -> str:
        lines = [f"{n}. {step.caption}" for n, step in enumerate(self.steps, 1)]
        return plain("\n".join([*lines, repr(self.design)] if self.design else lines))

    def _repr_mimebundle_(self, **_: object) -> object:
        from fourbar.display.figures.construction import storyboard

        bundle, metadata = storyboard(self)._repr_mimebundle_()
        return bundle | {"text/plain": repr(self)}, metadata
