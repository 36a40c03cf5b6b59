"""Checks on what a figure is given, so that a slip gets a sentence and no half-drawn picture."""

from collections.abc import Iterator, Mapping, Set, ValuesView
from contextlib import suppress
from typing import TypeVar

import numpy as np

from fourbar._checks import Array, array
from fourbar.design import Design, checked
from fourbar.display.tables import named
from fourbar.errors import InputError
from fourbar.linkage import Linkage

Kind = TypeVar("Kind")


def instance(given: object, kind: type[Kind], cure: str) -> Kind:
    """Return what was given, if it is of this kind. `cure` says where to get one."""
    if not isinstance(given, kind):
        raise InputError(f"A {kind.__name__} is needed, not this {type(given).__name__}. {cure}")
    return given


def linkage_of(given: Linkage | Design) -> Linkage:
    """Return the linkage itself, or that of a design."""
    if isinstance(given, Design | list):
        return checked(given).linkage
    return instance(given, Linkage, "Make one: fb.Linkage(ground, crank, coupler, rocker).")


def words(text: object) -> str:
    """Return a name or a title, which may have been given as a number, or as None for none."""
    return "" if text is None else str(text)


def by_name(given: Mapping[str, Kind] | None, what: str) -> list[tuple[str, Kind]]:
    """Return each thing with its name, from a dict or a data frame. None or [] holds nothing."""
    if given is None or isinstance(given, list | tuple) and not given:
        return []
    if not hasattr(given, "items"):
        raise InputError(f'Give each {what} by name, in a dict such as {{"mine": {what}}}.')
    return [(words(name), thing) for name, thing in given.items()]


def designs_by_name(given: object) -> dict[object, Design]:
    """Return one design or more by name, from whatever `compare` takes."""
    if not (designs := named(dict(given.items()) if hasattr(given, "items") else given)):
        raise InputError(f"There is no design to draw. {getattr(given, 'reason', '')}".strip())
    return designs


def listed(given: Kind) -> Kind | list:
    """Return a set, a generator or a dict's values as a list: NumPy takes each for one object."""
    return list(given) if isinstance(given, Iterator | Set | ValuesView) else given


def some(given: object, name: str) -> list[float]:
    """Return one number or more as a list, for a figure that has a panel for each."""
    if not (values := array(listed(given), name)).size:
        raise InputError(f"{name} is empty, so there is nothing to draw.")
    return values.ravel().tolist()


def plottable(given: object, name: str, shape: tuple[int, ...] = (-1,)) -> Array:
    """Return numbers in this shape, where −1 stands for any length. NaN may be among them."""
    found: tuple[int, ...] = ()
    with suppress(TypeError, ValueError):
        values = np.asarray(listed(given), dtype=float)
        found = values.shape
        # Rows may come in stacks, or a list as a column, but no reshaping may mix the numbers up.
        kept = values.reshape(shape).squeeze().shape == values.squeeze().shape
        if given is not None and (kept or values.shape[-1:] == shape[1:]):
            return values.reshape(shape)
    size, actual = (" × ".join(map(str, each)).replace("-1", "n") for each in (shape, found))
    fault = f"its shape is {actual}" if len(found) > 1 else f"it is {given!r:.60}"
    raise InputError(f"{name} must be an array of {size} numbers, but {fault}.")
