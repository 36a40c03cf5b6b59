"""Random choices that come out the same on every machine and in every release."""

import random
from collections.abc import Sequence
from typing import TypeVar

T = TypeVar("T")


class Dice:
    """Choices fixed by some words. Only `random()` is used: Python promises not to change it."""

    def __init__(self, *words: object) -> None:
        self._next = random.Random("\n".join(map(str, words))).random

    def uniform(self, low: float, high: float) -> float:
        """Return any number from low to high."""
        return low + (high - low) * self._next()

    def pick(self, options: Sequence[T]) -> T:
        """Return one of the options."""
        return options[int(len(options) * self._next())]

    def between(self, low: float, high: float, step: float = 1) -> float:
        """Return one of low, low + step, ..., high: a number that is easy to write down."""
        return round(low + step * self.pick(range(round((high - low) / step) + 1)), 10)
