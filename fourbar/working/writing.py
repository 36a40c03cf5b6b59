"""Formulas and prose in two forms: Markdown with TeX for Jupyter, and plain text."""

import re
import textwrap

from fourbar._text import printable
from fourbar.working.terms import Term

_GREEK = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi"
_LETTER = re.compile(rf"({_GREEK.replace(' ', '|')}|chi|psi|omega|Delta|[A-Za-z])(\d*)(?:_(\w+))?")
# How tightly each binds. A minus sign is loose, so that a negative number gets brackets.
_RANK = {"+": 1, "-": 1, "neg": 1, "*": 2, "/": 2, "^": 3}
_TEX_RANK = _RANK | {"/": 3, "degrees": 2, "radians": 2, "sum": 1.5}
_TEX = {
    "/": r"\frac{{{}}}{{{}}}",
    "at": "{{{}}}_{{{}}}",
    "sqrt": r"\sqrt{{{}}}",
    "abs": r"\left|{}\right|",
}
_CONVERSIONS = {"degrees": r"\frac{180^\circ}{\pi}", "radians": r"\frac{\pi}{180^\circ}"}
# A product has a × where, without one, two numbers or two words would run together.
_NUMBER_FIRST = re.compile(r"(\\left[(|]-?)?\d|\\frac")
_WORD = re.compile(r"(?<!_\{)(?<!,)\\mathrm")


def plain(term: Term) -> str:
    """Return a term as a line of text."""

    def part(n: int, least: float) -> str:
        inner = term.parts[n]
        return f"({plain(inner)})" if _RANK.get(inner.op, 4) < least else plain(inner)

    match term.op:
        case "+" | "-":
            return f"{part(0, 1)} {term.op} {part(1, 2)}"
        case "*" | "/":
            return f"{part(0, 2)} {term.op} {part(1, 3)}"
        case "^":
            return f"{part(0, 4)}^{part(1, 4)}"
        case "neg":
            return f"-{part(0, 2)}"
        case "at":
            return f"{part(0, 4)}_{part(1, 4)}"
    inside = ", ".join(map(plain, term.parts))
    return f"[{inside}]" if term.op == "list" else f"{term.op}({inside})" if inside else term.op


def _symbol(name: str) -> str:
    if name in ("d_theta", "d_phi"):  # differentials
        return "d" + _symbol(name[2:])
    if letter := _LETTER.fullmatch(name):
        head, number, word = letter.groups("")
        below = ",".join(filter(None, [number, word and _symbol(word)]))
        return "\\" * (len(head) > 1) + head + f"_{{{below}}}" * bool(below)
    if name.isidentifier():
        return r"\mathrm{" + name.replace("_", r"\_") + "}"
    figures = re.sub(r"e\+?(-?)0*(\d+)", r"{\\times}10^{\1\2}", name)
    return f"{{{figures[:-1]}}}^\\circ" if name.endswith("°") else figures.replace("...", r"\dots")


def tex(term: Term, upright: bool = True) -> str:
    """Return a term as TeX. A list stands `upright`, as a column, or else lies along the line."""

    def part(n: int, least: float) -> str:
        inner = term.parts[n]
        loose = _TEX_RANK.get(inner.op, 4) < least or (least == 4 and "10^" in tex(inner))
        return rf"\left({tex(inner)}\right)" if loose else tex(inner)

    inside = [tex(each, upright) for each in term.parts]
    match term.op:
        case "+" | "-":
            return f"{part(0, 1)} {term.op} {part(1, 1.5)}"
        case "*":
            left, right = part(0, 2), part(1, 2)
            apart = _NUMBER_FIRST.match(right) or _WORD.search(left + right)
            return left + (r" \times " if apart else r"\,") + right
        case "^":
            return f"{{{part(0, 4)}}}^{{{inside[1]}}}"
        case "neg":
            return f"-{part(0, 1.5)}"
        case "sum":
            return rf"\sum {part(0, 2)}"
        case "degrees" | "radians":
            return rf"{part(0, 2)} \times {_CONVERSIONS[term.op]}"
        case "list" if upright:
            rows = (row.parts if row.op == "list" else [row] for row in term.parts)
            lines = r" \\ ".join(" & ".join(map(tex, row)) for row in rows)
            return rf"\begin{{bmatrix}} {lines} \end{{bmatrix}}"
        case "list":
            return "[" + r",\ ".join(f"{{{item}}}" for item in inside) + "]"
        case "at" if not term.parts[0].parts and "_{" in inside[0]:
            return f"{inside[0][:-1]},{inside[1]}}}"  # or N1[2] would look like N12
        case op if op in _TEX:
            return _TEX[op].format(*inside)
        case op if inside:
            name = op.replace("_", r"\_")
            return rf"\operatorname{{{name}}}\!\left({', '.join(inside)}\right)"
    return _symbol(term.op)


def equation(sides: list[Term], unit: str, typeset: bool) -> str:
    """Return a chain of equal terms, in which none comes twice. It may break at each `=`."""
    texts = list(dict.fromkeys(map(tex if typeset else plain, sides)))
    unit = unit if unit in ("", "°") else f" {unit}"
    if typeset:
        pieces = [" = ".join(texts[:2]), *(f"{{}}= {text}" for text in texts[2:])]
        return " ".join(rf"$\displaystyle {piece}$" for piece in pieces) + unit
    if len(line := " = ".join(texts)) < 88:
        return line + unit
    margin = " " * len(texts[0])
    chain = f"\n{margin} = ".join(_folded(text, f"{margin}    ") for text in texts[1:])
    return f"{texts[0]} = {chain}{unit}"


def _folded(text: str, indent: str) -> str:
    """Return a long formula on several lines. It breaks after a comma, or else before a plus."""
    lines = [""]
    for piece in re.split("(?<=,) " if "," in text else r" (?=\+ )", text):
        if lines[-1] and len(f"{indent}{lines[-1]} {piece}") > 88:
            lines.append("")
        lines[-1] = f"{lines[-1]} {piece}".lstrip()
    return f"\n{indent}".join(lines)


def prose(text: str, typeset: bool) -> str:
    """Return a paragraph. Only `code` is markup in it, so a user's own words stay words."""
    if not typeset:
        whole = re.sub("`[^`]+`", lambda code: code[0].replace(" ", "\0"), " ".join(text.split()))
        lines = textwrap.fill(whole, 92, break_on_hyphens=False, break_long_words=False)
        return lines.replace("\0", " ")
    return re.sub(r"(`[^`$]+`)|[][\\*_<>&#|~!`$]", _as_text, " ".join(text.split()))


def _as_text(special: re.Match[str]) -> str:
    # An entity hides a sign from Markdown, and an element of its own hides it from MathJax.
    entity = f"&#{ord(special[0][0])};"
    return special[1] or (f"<span>{entity}</span>" if special[0] in "$\\" else entity)


def numbered(items: list[list[str]], typeset: bool) -> str:
    """Return a numbered list, each item of which has some paragraphs."""
    gap = "\n\n" if typeset else "\n"
    texts = (textwrap.indent(gap.join(item), "    ")[4:] for item in items)
    return gap.join(f"{f'{n}.':4}{text}" for n, text in enumerate(texts, 1))


class Shown:
    """Something that shows itself: typeset in Jupyter, and plain anywhere else."""

    def paragraphs(self, typeset: bool) -> list[str]:
        """Return the text, in one of its two forms."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return printable("\n\n".join(filter(None, self.paragraphs(False))))

    def _repr_markdown_(self) -> str:
        return "\n\n".join(filter(None, self.paragraphs(True)))
