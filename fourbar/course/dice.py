"""Random choices that come out the same on every machine and in every release."""

import random
from collections.abc import Callable, Iterable, Sequence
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

    def several(self, *ranges: tuple[float, float], step: float = 1) -> list[float]:
        """Return a number from each (low, high), as `between` does."""
        return [self.between(low, high, step) for low, high in ranges]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        """Return the items in any order."""
        return sorted(items, key=lambda _: self._next())


def draw(numbers: Callable[[Dice], T | None], dice: Dice) -> T:
    """Return the first draw that is not turned down."""
    for _ in range(5000):
        if (found := numbers(dice)) is not None:
            return found
    raise RuntimeError("This question turns down every set of numbers that it draws.")
