"""The slips that anyone may make in any calculation, tried on every part of every step.

Each is a hint, and the change to the working that it names. None is said unless that change gives
the student's own numbers.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import permutations, product
from typing import Any

from fourbar.course import hints
from fourbar.course.answers import Mistakes, Slip, close, quietly, slips
from fourbar.working import Working
from fourbar.working.steps import Change
from fourbar.working.terms import TRIGONOMETRY, Term, parse
from fourbar.working.writing import plain

Changed = dict[str, Term]
#: Yields each way to get one term wrong, with what to say of it.
Rule = Callable[[Term], Iterable[tuple[str, Term]]]

_MOST = 5  # slips worth reading through
_HALF_TURN, _ONE = Term("180"), Term("1")
_INVERSES = ("arcsin", "arccos", "arctan", "arctan2")
_SIZES = {"large": "*", "small": "/"}
_UNSIGNED = "seems to have lost its minus sign"
_RADIANS_OUT = "an angle seems to have been left in radians"
_LEFT_OUT = {
    "sqrt": "a square root seems to have been missed",
    "abs": "a size seems to have kept its sign, where `abs` should take it away",
    "degrees": _RADIANS_OUT,
    "radians": "an angle seems to have been left in degrees, where radians are needed",
    "wrap": "an angle does not seem to have been brought between −180° and 180°",
    "neg": "a minus sign seems to have been lost",
}
_DEGREES_IN = "degrees seem to have gone into a sine, cosine or tangent that takes radians"
_RADIANS_IN = "radians seem to have been taken for degrees, on the way into sin, cos or tan"
_MISTAKEN = {
    "sum": ("mean", "a mean seems to have been taken for the sum"),
    "mean": ("sum", "a sum seems to have been taken for the mean"),
    "max": ("min", "the least seems to have been taken for the greatest"),
    "min": ("max", "the greatest seems to have been taken for the least"),
    "sin": ("cos", "a cosine seems to stand for a sine"),
    "cos": ("sin", "a sine seems to stand for a cosine"),
    "arccos": ("arcsin", "an arcsin seems to stand for an arccos"),
    "degrees": ("radians", "an angle seems to have been converted the wrong way"),
    "radians": ("degrees", "an angle seems to have been converted the wrong way"),
}


def _of_a_sum(term: Term) -> Iterator[tuple[str, Term]]:
    if term.op not in ("+", "-"):
        return
    left, right = term.parts
    flipped = left.within("+" if term.op == "-" else "-", right)
    ways = [(right, flipped, left)]
    if left.op not in ("+", "-", "neg"):
        alone = right if term.op == "+" else right.within("neg")
        ways.append((left, left.within("neg").within(term.op, right), alone))
    for part, wrong_sign, without in ways:
        yield f"the term `{plain(part)}` seems to have the wrong sign", wrong_sign
        yield f"the term `{plain(part)}` seems to have been left out", without
    if term.op == "-":
        yield f"`{plain(term)}` seems to be the wrong way round", right.within("-", left)


def _of_a_product(term: Term) -> Iterator[tuple[str, Term]]:
    if term.op not in ("*", "/"):
        return
    left, right = term.parts
    if term.op == "/":
        yield f"`{plain(term)}` seems to be upside down", right.within("/", left)
        yield (
            f"you seem to have multiplied by `{plain(right)}`, not divided",
            left.within("*", right),
        )
    for factor, rest in [(right, left)] + [(left, right)] * (term.op == "*"):
        if not factor.parts or factor.op in TRIGONOMETRY:
            what = "factor" if term.op == "*" else "division by"
            yield f"the {what} `{plain(factor)}` seems to have been left out", rest


def _of_a_function(term: Term) -> Iterator[tuple[str, Term]]:
    if term.op in _LEFT_OUT:
        yield _LEFT_OUT[term.op], term.parts[0]
    if term.op in _MISTAKEN:
        yield _MISTAKEN[term.op][1], Term(_MISTAKEN[term.op][0], term.parts)
    if term.op == "^":
        power = "square" if term.parts[1].op == "2" else "power"
        yield f"a {power} seems to have been missed", term.parts[0]
    if term.op in ("sum", "mean") and term.parts[0].op == "^":
        base, exponent = term.parts[0].parts
        squared = base.within(term.op).within("^", exponent)
        yield f"you seem to have squared the {term.op}, where each term is squared first", squared
    if term.op == "max" and [part.op for part in term.parts] == ["abs"]:
        late = term.parts[0].parts[0].within("max").within("abs")
        yield "`abs` seems to come too late: take each size first, and then the largest", late
    if term.op == "arctan2":
        y, x = term.parts
        yield "a plain arctan seems to have lost half a turn", y.within("/", x).within("arctan")
        yield "the arguments of arctan2 seem to have changed places", x.within("arctan2", y)


def _in_radians(term: Term) -> Iterator[tuple[str, Term]]:
    if term.op in TRIGONOMETRY:
        yield _DEGREES_IN, term.parts[0].within("degrees").within(term.op)
        yield _RADIANS_IN, term.parts[0].within("radians").within(term.op)
    if term.op in _INVERSES:
        yield _RADIANS_OUT, term.within("radians")


def _of_a_part(term: Term) -> Iterator[tuple[str, Term]]:
    for rule in (_of_a_sum, _of_a_product, _of_a_function, _in_radians):
        yield from rule(term)
    if not term.parts and term.op.isidentifier():
        yield f"`{term.op}` {_UNSIGNED}", term.within("abs")


def _of_a_value(term: Term, unit: str) -> Iterator[tuple[str, Term]]:
    """Yield what may befall a whole number, however it was found."""
    yield _UNSIGNED, term.within("abs")
    yield "seems to have the wrong sign", term.within("neg")
    yield "seems to be upside down: it is the reciprocal", _ONE.within("/", term)
    if unit != "°":  # an angle's square, less whole turns, is too easily hit by chance
        yield "seems to be the square of what it should be", term.within("^", Term("2"))
        yield "seems to be the square root of what it should be", term.within("sqrt")
    else:
        yield "seems to be in radians, and should be in degrees", term.within("radians")
        yield "seems to have been turned into degrees twice", term.within("degrees")
        yield "seems to be half a turn out", term.within("+", _HALF_TURN)
        yield "seems to be half a turn out", term.within("-", _HALF_TURN)
        yield "seems to be 180° minus what it should be", _HALF_TURN.within("-", term)


def _once(term: Term, rule: Rule) -> Iterator[tuple[str, Term]]:
    """Yield a term with the rule used at each place in turn."""
    yield from rule(term)
    for n, part in enumerate(term.parts[: 1 if term.op == "at" else None]):
        for words, wrong in _once(part, rule):
            yield words, Term(term.op, (*term.parts[:n], wrong, *term.parts[n + 1 :]))


def _always(term: Term, *habits: str) -> Term:
    """Return a term in which some slips, named by their words, are made wherever they can be."""
    term = Term(term.op, tuple(_always(part, *habits) for part in term.parts))
    return next((wrong for words, wrong in _of_a_part(term) if words in habits), term)


def _in_steps(working: Working) -> Iterator[tuple[str, Changed]]:
    """Yield the slips inside formulas: made once, all through a step, and all through."""
    habits: dict[str, Changed] = defaultdict(dict)
    for step in working:
        found = list(_once(step.term, _of_a_part))
        if {term.op for term in step.term.walk() if term.parts} <= {"*", "/", "neg"}:
            found = [way for way in found if _UNSIGNED not in way[0]]  # it is the product's sign
        for words, count in Counter(words for words, _ in found).items():
            habit = dict(found)[words] if count == 1 else _always(step.term, words)
            found += [(words, habit)] * (count > 1)
            habits[words][step.name] = habit
        yield from ((f"In `{step.name}`, {words}.", {step.name: wrong}) for words, wrong in found)
    for words, change in habits.items():
        if len(change) > 1:
            where = f"In each of {listed([f'`{name}`' for name in change])}"
            # A lost sign may leave some of those steps right, so they are not named.
            yield f"{'All through' if _UNSIGNED in words else where}, {words}.", change
    yield hints.RADIAN_MODE, {s.name: _always(s.term, _DEGREES_IN, _RADIANS_OUT) for s in working}


def _of_steps(working: Working) -> Iterator[tuple[str, Changed]]:
    for step in working:
        for words, wrong in _of_a_value(step.term, step.unit):
            yield f"`{step.name}` {words}.", {step.name: wrong}


def _in_the_answer(working: Working) -> Iterator[tuple[str, Changed]]:
    """Yield the slips that come after the last step, in what is handed in."""
    result, units = working.result, {step.name: step.unit for step in working}
    parts = working.answer_parts
    spoilt = [list(_of_a_value(part, units.get(part.op, ""))) for part in parts]
    for n, part in enumerate(parts):
        for words, wrong in spoilt[n]:
            answer = Term("list", (*parts[:n], wrong, *parts[n + 1 :]))
            yield f"`{plain(part)}` {words}.", {"answer": answer}
    for words in dict(way for ways in spoilt for way in ways):
        every = [dict(ways).get(words, part) for ways, part in zip(spoilt, parts, strict=True)]
        names = [f"`{plain(p)}`" for p, now in zip(parts, every, strict=True) if p != now]
        if len(names) > 1:
            whose = "Each negative number" if words == _UNSIGNED else f"Each of {listed(names)}"
            yield f"{whose} {words}.", {"answer": Term("list", tuple(every))}
    for factor, size in product(("10", "100", "1000"), _SIZES):
        hint = f"The answer seems to be {factor} times too {size}. Check its unit."
        yield hint, {"answer": result.within(_SIZES[size], Term(factor))}
    for order in permutations(parts) if 1 < len(parts) < 7 else ():
        hint = "The numbers are right, but in another order than the one asked for."
        yield hint, {"answer": Term("list", order)}
    if len(parts) == 1:
        yield "The numbers are right, but in reverse order.", {"answer": result.within("reversed")}


def general(working: Working) -> list[tuple[str, Changed]]:
    """Return every slip that could be made in a working. Those that say most come first."""
    return [*_in_steps(working), *_of_steps(working), *_in_the_answer(working)]


@dataclass(frozen=True)
class Altered:
    """The mistake of someone who follows a working, but for one change."""

    right: Callable[..., Working]
    change: Changed

    def __call__(self, *arguments: Any) -> Any:
        return self.right(*arguments).but(self.change).answer


def worked(right: Callable[..., Any]) -> Callable[..., Working]:
    """Return `right`, with a bare result made into a working of no steps."""

    def working(*arguments: Any) -> Working:
        result = right(*arguments)
        return result if isinstance(result, Working) else Working(it=result).giving("it")

    return working


def as_functions(mistakes: Mistakes, right: Callable[..., Working]) -> dict[str, list[Slip]]:
    """Return the mistakes with each change to the working made into a function."""

    def function(way: Slip | Change) -> Slip:
        return way if callable(way) else Altered(right, {k: parse(v) for k, v in way.items()})

    return {
        hint: [function(way) for _, way in slips({hint: ways})] for hint, ways in mistakes.items()
    }


def fitting(
    fits: Callable[[Slip | Changed, bool], bool], own: Mistakes, like: Working
) -> list[str]:
    """Return the hint of every slip that `fits`, which is told if it is a general one.

    One slip is named once: in a question's `own` words if it has some, and else in the most
    exact ones. `like` is any of the question's workings.
    """
    found: dict[str, list[Working]] = defaultdict(list)
    for hint, slip in slips(own):
        if fits(way := slip.change if isinstance(slip, Altered) else slip, False):
            found[hint] += [] if callable(way) else [like.but(way)]
    named = [*found]
    for hint, change in general(like):
        if fits(change, True):
            found[hint].append(like.but(change))
    own_count, hints_found = len(named), [*found]
    for n, hint in enumerate(hints_found[own_count:], own_count):
        # Slips inside one formula are told apart. "a3 has the wrong sign" adds nothing to either.
        same = _same_formulas if hint.startswith("In `") else _same_values
        earlier = (way for other in hints_found[:n] for way in found[other])
        twice = any(same(a, b) for a in earlier for b in found[hint])
        if not twice and not any(name.endswith(hint) for name in named):
            named.append(hint)
    # Where many fit, what can be seen in the answer itself is the most use, and it was found last.
    return named if len(named) <= _MOST else named[:own_count] + named[own_count:][::-1]


def _same_formulas(one: Working, other: Working) -> bool:
    return [step.term for step in one] == [step.term for step in other]


def _same_values(one: Working, other: Working) -> bool:
    a, b = ([*(step.value for step in each), each.answer] for each in (one, other))
    return close(a, b, 0, 1e-9)


def outcome(slip: Slip | Changed, arguments: tuple[Any, ...], working: Working) -> Any:
    """Return the answer that a slip leads to, or None if it leads to an error."""
    return (
        quietly(slip, *arguments) if callable(slip) else quietly(lambda: working.but(slip).answer)
    )


def in_words(fit: list[str]) -> str:
    """Return one hint for all the slips that fit: none, if none does."""
    if len(fit) < 2:
        return "".join(fit)
    each = " ".join(f"({n}) {hint}" for n, hint in enumerate(fit[:_MOST], 1))
    rest = " Others give it too, so check every step." * (len(fit) > _MOST)
    return f"More than one slip gives this, and you need have made only one. {each}{rest}"


def listed(words: list[str]) -> str:
    """Return "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
