"""The list of designs that every synthesis returns."""

import math
from collections.abc import Iterable
from typing import Any, SupportsIndex, overload

from fourbar._checks import number
from fourbar._hints import door
from fourbar._text import printable
from fourbar.design import GOOD_LINK_RATIO, GOOD_TRANSMISSION, Design, checked
from fourbar.errors import InputError


class Solutions(list[Design]):
    """A list of designs, the most accurate first: what every method of synthesis returns.

    The first need not run well: `usable` leaves only those that do.
    A slice of it is `Solutions` too. When it is empty, `reason` says why and what to try.

    Parameters
    ----------
    designs : iterable of Design, optional
        The designs. They are sorted: those with no defect by error, then the others.
    reason : str, optional
        Why there are none.
    ranked : bool, default False
        Whether to keep them in the order given.
    endless : bool, default False
        Whether there are none to list because there are infinitely many.

    Examples
    --------
    >>> import fourbar as fb
    >>> found = fb.precision_synthesis(fb.Task("x^1.5", (0, 1), 90, 90), 5)
    >>> [round(design.max_error, 3) for design in found[:2]]
    [0.035, 0.338]
    """

    endless = _is_slice = False

    def __init__(
        self,
        designs: Iterable[Design] = (),
        reason: str = "",
        *,
        ranked: bool = False,
        endless: bool = False,
    ) -> None:
        if not isinstance(designs, Iterable):
            raise InputError(f"Solutions takes a list, not this {type(designs).__name__}.")
        super().__init__(map(checked, designs))
        if not ranked and len(self) > 1:  # one design needs no analysis yet
            self.sort(key=lambda design: (bool(design.defects), design.max_error))
        self.reason = "" if self else reason
        self.endless = endless and not self

    @property
    def reason(self) -> str:
        """Why there are no designs, and what to try. It is empty while there are some."""
        return "" if self else printable(str(self._reason or ""))

    @reason.setter
    def reason(self, text: str) -> None:
        self._reason = text

    @door
    def usable(
        self, min_transmission: float = GOOD_TRANSMISSION, max_link_ratio: float = GOOD_LINK_RATIO
    ) -> "Solutions":
        """Return the designs that have no defect and keep within two limits.

        Parameters
        ----------
        min_transmission : float, default 25
            The least transmission angle to allow over the travel, in degrees.
        max_link_ratio : float, default 12
            The most that the longest link may be, in lengths of the shortest.

        Returns
        -------
        Solutions
            In the same order. If none is left, its `reason` says what each design lacks.

        Examples
        --------
        >>> import fourbar as fb
        >>> found = fb.precision_synthesis(fb.Task("sqrt(x)", (1, 3), 90, 91), 5)
        >>> print(found[0].verdict)
        jams
        >>> found[0] in found.usable()
        False
        """
        least, most = checked_limits(min_transmission, max_link_ratio)
        lacks = [_lack(design, least, most) for design in self]
        kept = [design for design, lack in zip(self, lacks, strict=True) if not lack]
        listed = "; ".join(f"[{n}] has {lack}" for n, lack in enumerate(lacks))
        reason = (
            f"None is free of defects with a transmission angle of {least:g}° or more and a link "
            f"ratio of {most:g} or less: {listed}. Ease a limit, change the ranges or the start "
            "angles, or let optimal_synthesis search within the limits."
        )
        return self._holding(kept, reason)

    def index(
        self, value: Design, start: SupportsIndex = 0, stop: SupportsIndex | None = None
    ) -> int:
        """Return a design's place, as a list does, but with keywords allowed.

        Parameters
        ----------
        value : Design
            The one to find.
        start, stop : int, optional
            The part to search, as in a slice.

        Returns
        -------
        int
            Its first place, from 0.
        """
        return super().index(value, start, len(self) if stop is None else stop)

    @overload
    def __getitem__(self, index: SupportsIndex) -> Design: ...
    @overload
    def __getitem__(self, index: slice) -> "Solutions": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "Design | Solutions":
        if isinstance(index, slice):
            reason = f"The slice takes none of the {len(self)} designs."
            part = self._holding(super().__getitem__(index), reason)
            part._is_slice = True
            return part
        try:
            return super().__getitem__(index)
        except IndexError:
            if not self:
                lack = "single solution" if self.endless else "solution"
                raise IndexError(f"There is no {lack}. {self.reason}") from None
            last = len(self) - 1
            raise IndexError(f"There is no solution {index}: the last is number {last}.") from None

    def __add__(self, other: Iterable[Design]) -> "Solutions":  # type: ignore[override]
        return self._holding([*self, *other])

    def __radd__(self, other: Iterable[Design]) -> "Solutions":
        # Python asks here before it asks a list, and `mine += solutions` must extend that list.
        if isinstance(other, list):
            return NotImplemented
        return self._holding([*other, *self])

    def __iadd__(self, other: Iterable[Design]) -> "Solutions":  # type: ignore[override]
        # What a method returned stays as it is for others that hold it. A slice is the caller's.
        return super().__iadd__(other) if self._is_slice else self + other

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(design.linkage for design in self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle from 0.1.0 or 0.2.0 has its designs here, and would load as an empty list.
        self.extend(state.pop("_designs", ()))
        for name, value in state.items():
            setattr(self, name, value)

    def __repr__(self) -> str:
        from fourbar.display.tables import solutions_text

        return solutions_text(self) if self._all_designs() else super().__repr__()

    def _repr_html_(self) -> str | None:
        from fourbar.display.tables import solutions_html

        return solutions_html(self) if self._all_designs() else None

    def _all_designs(self) -> bool:
        return all(isinstance(item, Design) for item in self)

    def _holding(self, items: list[Design], reason: str = "") -> "Solutions":
        """Return these in their order, unchecked: like any list, it holds what is put in it."""
        made = Solutions(reason=self.reason or reason, endless=self.endless and not (self or items))
        made.extend(items)
        return made


def checked_limits(min_transmission: float, max_link_ratio: float) -> tuple[float, float]:
    """Return the two limits as floats, after checking that they make sense."""
    angle = number(min_transmission, "min_transmission")
    unlimited = isinstance(max_link_ratio, float) and max_link_ratio == math.inf
    ratio = math.inf if unlimited else number(max_link_ratio, "max_link_ratio")
    if not 0 <= angle <= 90:
        raise InputError(
            f"min_transmission must be from 0 to 90 degrees, but it is {angle:g}. The angle is "
            "folded into that range, so 25 allows anything from 25° to 155°."
        )
    if ratio < 1:
        raise InputError(
            f"max_link_ratio is the longest link over the shortest, so it cannot be {ratio:g}, "
            "which is below 1. Try 12."
        )
    return angle, ratio


def _lack(design: Design, least: float, most: float) -> str:
    """Return what keeps a design from being usable. An optimum is on its limits, to rounding."""
    if design.defects:
        return "a defect"
    if design.min_transmission < least - 1e-6:
        return f"a transmission angle of {design.min_transmission:.4g}°"
    return f"a link ratio of {design.link_ratio:.5g}" if design.link_ratio > most + 1e-6 else ""
