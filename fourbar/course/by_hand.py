"""The judge of an answer that is worked out by hand: a number, or several in order."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from fourbar._checks import Array, Floats
from fourbar.course.answers import Mistakes, Slip, as_numbers, gaps, last_digit, read
from fourbar.course.dice import Dice
from fourbar.course.slips import Changed, fitting, in_words, outcome
from fourbar.course.verdicts import NotYet
from fourbar.working import Working

ROUNDED = "You are very close: do not round on the way, and give more digits."


def precision(found: Array) -> Array:
    """Return how far a student's numbers may be from what their own method gives exactly."""
    return np.minimum(last_digit(found), 0.05 * abs(found)) + 2e-3 * abs(found)


def not_finite(found: Array) -> str:
    """Return what to say of some numbers that hold nan or inf."""
    if np.isnan(found).any():
        return "holds nan. Look for a root or an arccos that is out of range."
    return "holds inf. Look for a division by zero."


@dataclass(frozen=True)
class ByHand:
    """`questions.value` says what the fields mean."""

    right: Callable[..., Working]
    mistakes: Mistakes
    tolerance: Floats
    relative: float
    angles: bool
    tidy: Callable[[Array], Array] | None
    if_near: str
    otherwise: str

    def __call__(self, answer: Any, given: Any, dice: Dice | None = None) -> None:
        working = self.right(given)
        wanted = self.tidied(working.answer)
        form = "one number" if wanted.size == 1 else f"a list of {wanted.size} numbers"
        typed = read(answer, wanted.size, f"The answer should be {form}, without quotes or units.")
        if self.passes(typed, working):
            return
        if not np.isfinite(typed).all():
            raise NotYet(f"The answer {not_finite(typed)}{self._so_far(typed, working)}")
        digits = precision(found := self.tidied(typed))
        # One number alone is easily hit by chance, so the more digits it has, the more must agree.
        alone = np.minimum(digits, 100 * last_digit(found) + 1e-6 * abs(found))

        def fits(slip: Slip | Changed, is_general: bool) -> bool:
            slipped = as_numbers(outcome(slip, (given,), working))
            if slipped is None or slipped.size != wanted.size or not np.isfinite(slipped).all():
                return False
            allowed = self.allowed(slipped)
            changed = self.out_by(slipped, wanted) > self.allowed(wanted)
            if is_general:  # of hundreds, one may land near by chance, so it has to land nearer
                scaled = allowed * np.maximum(1, abs(slipped) / np.maximum(abs(wanted), 1e-9))
                near = digits * changed.sum() if changed.sum() > 1 else alone
                allowed = np.where(changed, np.minimum(scaled, near), allowed)
            return bool(changed.any() and (self.out_by(typed, slipped) <= allowed).all())

        fit = fitting(fits, self.mistakes, working)
        # A wrong idea can land near the answer too, so this covers only what rounding explains.
        rounding = np.maximum(4 * self.allowed(wanted), last_digit(typed) / 2 * (typed != 0))
        explained = fit and (last_digit(typed) < 1e-6 * abs(typed)).all()
        if (self.out_by(typed, wanted) <= rounding).all() and not explained:
            fit += [self.if_near] * ("very close" not in "".join(fit))
        unexplained = self.otherwise or "No single common slip gives this answer."
        raise NotYet(in_words(fit) or unexplained + self._so_far(typed, working))

    def passes(self, answer: Any, working: Working) -> bool:
        """Return whether an answer is within the tolerance of a working's."""
        wanted = self.tidied(working.answer)
        if np.size(answer) != wanted.size:
            return False
        return bool((self.out_by(answer, wanted) <= self.allowed(wanted)).all())

    def tidied(self, answer: Any) -> Array:
        """Return an answer's numbers, in the one form that is compared."""
        numbers = np.array(answer, float).ravel()
        return self.tidy(numbers) if self.tidy else numbers

    def allowed(self, wanted: Array) -> Array:
        """Return how far each number may be out."""
        return self.tolerance + self.relative * abs(wanted)

    def out_by(self, one: Any, other: Any) -> Array:
        """Return how far apart two answers are, number by number."""
        return gaps(self.tidied(one), self.tidied(other), 360 if self.angles else None)

    def _so_far(self, typed: Array, working: Working) -> str:
        """Say which numbers are right, and the earliest step that none of those rests on."""
        wanted = np.ravel(working.answer)
        # Each is tried alone among the right ones, since `tidy` may change their order.
        alone = (np.where(place, typed, wanted) for place in np.eye(wanted.size, dtype=bool))
        good = [self.passes(each, working) for each in alone]
        if not any(good):
            return ""
        right = " and number ".join(str(n + 1) for n in np.flatnonzero(good))
        said = f" Right so far: number {right} in your list."
        parts = working.answer_parts
        if len(parts) != len(good):
            return said
        names = [part.op for part, is_good in zip(parts, good, strict=True) if is_good]
        sound = {step for name in names for step in [name, *working.needed_for(name)]}
        rest = [step for step in working if step.name not in sound]
        return said + "".join(f" Look next at `{step.name}`. {step.reason}" for step in rest[:1])
