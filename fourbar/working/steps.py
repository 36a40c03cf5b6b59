"""A calculation as a student would write it out."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fourbar.errors import InputError
from fourbar.working import writing
from fourbar.working.terms import Term, Values, evaluate, parse, with_numbers, written_out

#: Other formulas for some steps, by name. The name "answer" stands for what is handed in.
Change = Mapping[str, str | Term]


def _python(value: Any) -> Any:
    return np.asarray(value).tolist()


@dataclass(frozen=True, repr=False, eq=False)
class Step(writing.Shown):
    """One line of a calculation.

    Attributes
    ----------
    name, reason, unit : str
        What it finds, why, and in what unit.
    formula, substituted : str
        Its formula, and the same with the numbers in. Angles are in degrees.
    value : float or list of float
        What it comes to, unrounded.
    """

    name: str
    term: Term
    reason: str
    unit: str
    _values: Values = field(default_factory=dict)

    @property
    def formula(self) -> str:
        return writing.plain(self.term)

    @property
    def substituted(self) -> str:
        return writing.plain(self._with_numbers())

    @property
    def value(self) -> Any:
        return _python(self._values[self.name])

    def paragraphs(self, typeset: bool, numbers: bool = True) -> list[str]:
        sides = [Term(self.name), self.term]
        sides += [self._with_numbers(), written_out(self.value)] if numbers else []
        line = writing.equation(sides, self.unit * numbers, typeset)
        return [writing.prose(self.reason, typeset)] * bool(self.reason) + [line]

    def _with_numbers(self) -> Term:
        with np.errstate(all="ignore"):
            return with_numbers(self.term, self._values)


class Working(writing.Shown, Sequence[Step]):
    """A calculation that keeps its steps. It is typeset in Jupyter, and plain in a terminal.

    It is a sequence of `Step`, and `working["K1"]` is the value of the step with that name.

    Parameters
    ----------
    title : str, optional
        A sentence to stand above it.
    **given
        The numbers, and lists of them, that the formulas start from. A function may be given too.

    Examples
    --------
    >>> from fourbar.working import Working
    >>> working = Working(a1=100, K1=-2.5)
    >>> working.step("a2", "a1 / K1", "K1 is the ground over the crank.", "mm")
    -40.0
    >>> working.giving("abs(a2)").answer
    40.0
    >>> working[0]
    K1 is the ground over the crank.
    <BLANKLINE>
    a2 = a1 / K1 = 100 / (-2.5) = -40 mm
    """

    def __init__(self, title: str = "", /, **given: Any) -> None:
        self.title = title
        self.given = {k: v if callable(v) else np.asarray(v, float) for k, v in given.items()}
        self.remarks: list[str] = []  # paragraphs to stand below it
        self.result = Term("")
        self._steps: list[Step] = []
        self.values = dict(self.given)  # with those of the steps so far

    def step(self, name: str, formula: str | Term, reason: str = "", unit: str = "") -> Any:
        """Add a step, and return its value. It is the answer until another is named."""
        assert name not in self.values, f"{name} has a value already."
        self._add(name, parse(formula), reason, unit)
        self.result = Term(name)
        return self[name]

    def giving(self, answer: str | Term) -> "Working":
        """Say what the answer is, such as "[a2, a3, a4]", and return this working."""
        self.result = parse(answer)
        return self

    @property
    def answer(self) -> Any:
        """What it comes to: a number, or a list of them."""
        return _python(self.value_of(self.result))

    @property
    def answer_parts(self) -> tuple[Term, ...]:
        """The terms that the answer lists, or the one term that it is."""
        return self.result.parts if self.result.op == "list" else (self.result,)

    @property
    def answer_text(self) -> str:
        """The answer as it could be typed."""
        return writing.plain(written_out(self.answer))

    def value_of(self, term: Term) -> Any:
        """Return what a term comes to, with the values so far."""
        with np.errstate(all="ignore"):
            return evaluate(term, self.values)

    def needed_for(self, name: str) -> list[str]:
        """Return the earlier steps that a step rests on, in order."""
        needed = {name}
        for step in reversed(self._steps):
            needed |= {term.op for term in step.term.walk() if step.name in needed}
        return [step.name for step in self if step.name in needed - {name}]

    def but(self, change: Change) -> "Working":
        """Return the calculation done again, with other formulas for some of its steps."""
        other = copy.copy(self)
        same = next((n for n, step in enumerate(self) if step.name in change), len(self))
        other._steps, other.values = self._steps[:same], dict(self.values)
        for step in self._steps[same:]:
            other._add(step.name, parse(change.get(step.name, step.term)), step.reason, step.unit)
        return other.giving(change.get("answer", self.result))

    def _add(self, name: str, term: Term, reason: str, unit: str) -> None:
        self.values[name] = self.value_of(term)
        self._steps.append(Step(name, term, reason, unit, self.values))

    def __len__(self) -> int:
        return len(self._steps)

    def __iter__(self) -> Iterator[Step]:
        return iter(self._steps)

    def __contains__(self, step: object) -> bool:
        return step in self.values if isinstance(step, str) else step in self._steps

    def __getitem__(self, which: Any) -> Any:
        if not isinstance(which, str):
            return self._steps[which]
        if which not in self.values:
            names = ", ".join(step.name for step in self)
            raise NoSuchStep(f"No step is called {which!r}. The steps are {names}.")
        return _python(self.values[which])

    def paragraphs(self, typeset: bool) -> list[str]:
        given = [_equal(k, v, typeset) for k, v in self.given.items() if not callable(v)]
        listed = f"Given: {', '.join(given)}." * bool(given)
        return [
            writing.prose(self.title, typeset),
            listed if typeset else writing.prose(listed, False),
            writing.numbered([step.paragraphs(typeset) for step in self], typeset),
            *(writing.prose(remark, typeset) for remark in self.remarks),
        ]


class NoSuchStep(InputError, KeyError):
    """A name that a working lacks. It is a KeyError too, as from a dict."""

    def __str__(self) -> str:
        return str(InputError(*self.args))  # without KeyError's quotes


def _equal(name: str, value: Any, typeset: bool) -> str:
    if typeset:
        numbers = writing.tex(written_out(value), upright=np.ndim(value) > 1)
        return f"${writing.tex(Term(name))} = {numbers}$"
    return f"{name} = {writing.plain(written_out(value))}"
