"""A formula as a tree, so that one text of it can be worked out, typeset and got wrong on purpose.

It is written as in Python, with three differences that make it read as on paper: angles are in
degrees, `x[1]` is the first of a list, and arithmetic on a list is done to each of its numbers.
"""

import ast
from collections.abc import Callable, Iterator, Mapping
from functools import cache, reduce
from typing import Any, NamedTuple

import numpy as np

#: Numbers and arrays by name, and any function that a calculation brings of its own.
Values = Mapping[str, Any]

#: Those that work on each number of a list by itself.
ON_EACH: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "neg": np.negative,
    "abs": np.abs,
    "sign": np.sign,
    "sqrt": np.sqrt,
    "log": np.log,
    "degrees": np.degrees,
    "radians": np.radians,
    "sin": lambda angle: np.sin(np.radians(angle)),
    "cos": lambda angle: np.cos(np.radians(angle)),
    "tan": lambda angle: np.tan(np.radians(angle)),
    "arcsin": lambda x: np.degrees(np.arcsin(x)),
    "arccos": lambda x: np.degrees(np.arccos(x)),
    "arctan": lambda x: np.degrees(np.arctan(x)),
    "arctan2": lambda y, x: np.degrees(np.arctan2(y, x)),
    "wrap": lambda angle: (angle + 180) % 360 - 180,
    "bearing": lambda angle: angle - 360 * ((angle + 1e-4) // 360),  # a hair below 0° stays there
}
_ON_LISTS: dict[str, Callable[..., Any]] = {
    "list": lambda *parts: np.hstack(parts),
    "at": lambda numbers, j: numbers[int(j) - 1],
    "reversed": np.flip,
    "sum": lambda numbers: np.sum(numbers, axis=-1),  # of a table, along each row
    "mean": lambda numbers: np.mean(numbers, axis=-1),
    "max": lambda *parts: np.hstack(parts).max(),
    "min": lambda *parts: np.hstack(parts).min(),
    "columns": lambda *parts: np.column_stack(np.broadcast_arrays(*parts)),
    "solve": np.linalg.solve,
    "det": np.linalg.det,
}
_FUNCTIONS = ON_EACH | _ON_LISTS
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
TRIGONOMETRY = ("sin", "cos", "tan")
_LONGEST = 12  # numbers of a list that are written out


class Term(NamedTuple):
    """An operation and what it works on. With no parts, it is a name or a number."""

    op: str
    parts: tuple["Term", ...] = ()

    def within(self, op: str, *others: "Term") -> "Term":
        """Return an operation on this term, and on any others after it."""
        return Term(op, (self, *others))

    def walk(self) -> Iterator["Term"]:
        """Yield this term, and every one inside it."""
        yield self
        for part in self.parts:
            yield from part.walk()


@cache
def parse(formula: str | Term) -> Term:
    """Return the tree of one of the package's own formulas."""
    return formula if isinstance(formula, Term) else _term(ast.parse(formula, mode="eval").body)


def _term(node: ast.expr) -> Term:
    match node:
        case ast.Name() | ast.Constant():
            return Term(ast.unparse(node))
        case ast.UnaryOp(ast.USub(), operand):
            return _term(operand).within("neg")
        case ast.BinOp(left, op, right):
            first, sign = _term(left), _SIGNS[type(op)]
            if first.op == "neg" and sign in "*/":  # on paper, the minus is the whole product's
                return first.parts[0].within(sign, _term(right)).within("neg")
            return first.within(sign, _term(right))
        case ast.Call(ast.Name(function), arguments):
            return Term(function, tuple(map(_term, arguments)))
        case ast.List(items):
            return Term("list", tuple(map(_term, items)))
        case ast.Subscript(numbers, j):
            return _term(numbers).within("at", _term(j))
    raise SyntaxError(f"A formula cannot hold {ast.unparse(node)}.")


def evaluate(term: Term, values: Values) -> Any:
    """Return a term's value."""
    if not term.parts:
        return values[term.op] if term.op.isidentifier() else float(term.op)
    function = _FUNCTIONS.get(term.op) or values[term.op]
    return function(*(evaluate(part, values) for part in term.parts))


def written_out(value: Any, unit: str = "") -> Term:
    """Return a number to six figures, or a list or table of them."""
    if np.ndim(value):
        return Term("list", _some(len(value), lambda j: written_out(value[j], unit)) or (Term(""),))
    if abs(value) < 1e-13:  # such as the cosine of 90°
        return Term("0" + unit)
    figures = Term(f"{abs(value):.6g}{unit}")
    return figures.within("neg") if np.real(value) < 0 else figures


def _some(count: int, item: Callable[[int], Term]) -> tuple[Term, ...]:
    if count <= _LONGEST:
        return tuple(map(item, range(count)))
    return item(0), item(1), item(2), Term("..."), item(count - 1)


def with_numbers(term: Term, values: Values, j: int | None = None, unit: str = "") -> Term:
    """Return a term with its names replaced by their values: by number `j` of each list, if given.

    A sum is written term by term, and arithmetic on a list as a list of sums.
    """
    value = evaluate(term, values)
    if term.op in ON_EACH:
        if np.ndim(value) == 1 and len(value) and j is None:
            return Term("list", _some(len(value), lambda n: with_numbers(term, values, n)))
        unit = "°" if term.op in TRIGONOMETRY else unit * (term.op in ("+", "-", "neg"))
        return Term(term.op, tuple(with_numbers(part, values, j, unit) for part in term.parts))
    if j is not None or not term.parts or term.op == "at":
        return written_out(value[j] if j is not None and np.ndim(value) else value, unit)
    parts = tuple(with_numbers(part, values) for part in term.parts)
    if term.op in ("sum", "mean") and np.ndim(value) == 0 and parts[0].op == "list":
        total = reduce(lambda so_far, item: so_far.within("+", item), parts[0].parts)
        count = np.size(evaluate(term.parts[0], values))
        return total if term.op == "sum" else total.within("/", Term(str(count)))
    if term.op in ("list", "max", "min"):
        parts = tuple(item for p in parts for item in (p.parts if p.op == "list" else [p]))
    return Term(term.op, parts)
