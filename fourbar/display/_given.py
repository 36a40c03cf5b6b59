"""Checks on what a figure is given, so that a slip gets a sentence and no half-drawn picture."""

from collections.abc import Mapping
from contextlib import suppress
from typing import TypeVar

import numpy as np

from fourbar._checks import Array, array
from fourbar.design import Design, checked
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


def by_name(given: Mapping[str, Kind], what: str, least: int = 0) -> dict[str, Kind]:
    """Return at least so many things by their names, which may have been given as numbers."""
    if not hasattr(given, "items") or len(things := dict(given.items())) < least:
        raise InputError(f'Give each {what} by name, in a dict such as {{"mine": {what}}}.')
    return {str(name): thing for name, thing in things.items()}


def some(given: object, name: str) -> list[float]:
    """Return one number or more as a list, for a figure that has a panel for each."""
    if not (values := array(given, name)).size:
        raise InputError(f"{name} is empty, so there is nothing to draw.")
    return values.ravel().tolist()


def plottable(given: object, name: str, shape: tuple[int, ...] = (-1,)) -> Array:
    """Return numbers in this shape, where −1 stands for any length. NaN may be among them."""
    with suppress(TypeError, ValueError):
        values = np.asarray(given, dtype=float)
        if given is not None and values.reshape(shape).squeeze().shape == values.squeeze().shape:
            return values.reshape(shape)
    size = " × ".join(map(str, shape)).replace("-1", "n")
    raise InputError(f"{name} must be an array of {size} numbers, but it is {given!r:.60}.")
