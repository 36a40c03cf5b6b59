"""Tables and summaries, as HTML and as plain text. Every cell is shown as text."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape

import numpy as np

from fourbar._text import plain
from fourbar.design import Design, Verdict, checked
from fourbar.linkage import LINKS, wrap
from fourbar.solutions import Solutions

_OPENINGS = {
    Verdict.SOUND: "Sound. ",
    Verdict.MAY_JAM: "It may jam. ",
    Verdict.JAMS: "It jams. ",
    Verdict.DEFECT: "",  # each defect has a sentence of its own
}


def fixed(value: float, decimals: int = 3) -> str:
    """Return a number to so many decimals, with a true minus sign and never as −0."""
    if not np.isfinite(value):
        return "—" if np.isnan(value) else "∞" if value > 0 else "−∞"
    return f"{value:z.{decimals}f}".replace("-", "−")


class Table:
    """Named columns, shown as a table.

    Parameters
    ----------
    columns : dict
        The cells under each heading. The columns are of equal length.
    decimals : int or sequence of int, default 3
        The decimals to show of a float: one count for all the columns, or one for each.

    Examples
    --------
    >>> from fourbar.display import Table
    >>> Table({"x": [1, 2], "1/x": [1.0, 0.5]}, decimals=2)
    x   1/x
    1  1.00
    2  0.50
    """

    def __init__(
        self, columns: Mapping[str, Iterable[object]], decimals: int | Sequence[int] = 3
    ) -> None:
        counts = [decimals] * len(columns) if isinstance(decimals, int) else decimals
        cells = [
            [fixed(float(v), count) if isinstance(v, float | np.floating) else str(v) for v in c]
            for c, count in zip(columns.values(), counts, strict=True)
        ]
        self.rows = [tuple(columns), *zip(*cells, strict=True)]

    def __repr__(self) -> str:
        rows = [[plain(cell) for cell in row] for row in self.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)

    def _repr_html_(self) -> str:
        head, *body = (
            "<tr>" + "".join(f"<{tag}>{_html(cell)}</{tag}>" for cell in row) + "</tr>"
            for row, tag in zip(self.rows, ["th", *["td"] * len(self.rows)], strict=False)
        )
        return f"<table><thead>{head}</thead><tbody>{''.join(body)}</tbody></table>"


def _html(text: str) -> str:
    return escape(text).replace("$", "<span>$</span>")  # a pair of $ would be typeset


def degrees(error: float) -> str:
    """Return an error to three figures, but no finer than a millionth of a degree."""
    if not 5e-7 <= abs(error) < np.inf:
        return "∞" if np.isinf(error) else "0°"
    return fixed(error, int(np.clip(2 - np.floor(np.log10(abs(error))), 0, 6))) + "°"


def _position(design: Design, theta: float, wanted: float) -> str:
    """Return an end of the travel, with the rocker's true angle if a defect keeps it far off."""
    miss = wrap(design.output_angle(theta) - wanted) if design.defects else 0  # NaN out of reach
    phi = f"{fixed(wanted, 2)}°"
    if abs(miss) > 1:
        phi = f"{fixed(wanted + miss, 2)}° ({phi} is wanted)"
    return f"θ = {fixed(theta, 2)}°, φ = {phi}"


def verdict(design: Design) -> list[str]:
    """Return a design's figures, defects and remarks, as sentences."""
    lengths = zip(LINKS, design.linkage.lengths, strict=True)
    first, last = (
        _position(design, *pair) for pair in zip(design.travel, design.output_travel, strict=True)
    )
    sentences = [
        ", ".join(f"{link} {length:.4g}" for link, length in lengths).capitalize()
        + f"; starts at {first} on branch {design.linkage.branch:+d}".replace("-", "−")
        + (f", ends at {last}." if last != first else ".")
    ]
    if design.can_travel:
        share = f" ({design.max_error_percent:.2f}% of the output range)"
        sentences.append(
            f"{_OPENINGS[design.verdict]}Largest error {degrees(design.max_error)}"
            f"{share if design.task else ' at the given positions'}; "
            f"least transmission angle {design.min_transmission:.1f}°; "
            f"link ratio {design.link_ratio:.1f}."
        )
    return [*sentences, *design.defects, *design.remarks]


def design_text(design: Design) -> str:
    """Return a design as a few lines of text."""
    purpose = design.task.title if design.task else "given positions"
    return plain("\n".join([f"Design for {purpose}", *verdict(design)]))


def named(designs: object) -> dict[object, Design]:
    """Return designs by name, checked. They may come in a dict, in a list or alone."""
    if not isinstance(designs, Mapping):
        designs = dict(enumerate(designs if isinstance(designs, list | tuple) else [designs]))
    return {name: checked(design) for name, design in designs.items()}


def compare(designs: Mapping[str, Design] | Solutions, heading: str = "") -> Table:
    """Return a table with a row for each named design.

    Parameters
    ----------
    designs : dict or Solutions
        Each `Design`, by the name to show for it. Those in a list are numbered.
    heading : str, optional
        The heading over the names.

    Returns
    -------
    Table
        Lengths, where each link starts and ends, the largest error and the least transmission
        angle in degrees, the link ratio and the verdict.

    Examples
    --------
    >>> import fourbar as fb
    >>> from fourbar.display import compare
    >>> task = fb.Task.from_angles("log10(x)", (1, 2), (90, 150), (15, 75))
    >>> compare({"three points": fb.precision_synthesis(task, 3)[0]}).rows[1][-4:]
    ('0.0608°', '32.1°', '2.3', 'sound')
    """
    by_name = named(designs)
    rows = by_name.values()
    columns: dict[str, Iterable[object]] = {heading: by_name}
    columns |= {link: [getattr(design.linkage, link) for design in rows] for link in LINKS}
    columns |= {
        "θ start": [fixed(design.travel[0], 2) + "°" for design in rows],
        "θ end": [fixed(design.travel[1], 2) + "°" for design in rows],
        "φ start": [fixed(design.output_travel[0], 2) + "°" for design in rows],
        "φ end": [fixed(design.output_travel[1], 2) + "°" for design in rows],
        "max error": [degrees(design.max_error) for design in rows],
    }
    tasks = [design.task for design in rows if design.task]
    if len(tasks) == len(rows) and len({abs(task.output_range) for task in tasks}) > 1:
        columns["% of range"] = [fixed(design.max_error_percent, 3) for design in rows]
    if rows and all(getattr(design, "has_tolerances", False) for design in rows):
        columns["once built"] = [degrees(design.built_error) for design in rows]  # type: ignore[attr-defined]
    columns |= {
        "min μ": [f"{design.min_transmission:.1f}°" for design in rows],
        "link ratio": [f"{design.link_ratio:.1f}" for design in rows],
        "verdict": [design.verdict for design in rows],
    }
    return Table(columns, 4)


def _parts(solutions: Solutions) -> tuple[list[Table], list[str]]:
    if not solutions:
        lack = "single solution" if solutions.endless else "solution"
        return [], [f"No {lack}. {solutions.reason}"]
    notes = [f"[{n}] {text}" for n, d in enumerate(solutions) for text in (*d.defects, *d.remarks)]
    return [compare(solutions)], notes


def solutions_text(solutions: Solutions) -> str:
    """Return the table of solutions and its footnotes as text."""
    tables, notes = _parts(solutions)
    return "\n".join([*map(repr, tables), *map(plain, notes)])


def solutions_html(solutions: Solutions) -> str:
    """Return the table of solutions and its footnotes as HTML."""
    tables, notes = _parts(solutions)
    footnotes = "<p>" + "<br>".join(map(_html, notes)) + "</p>" if notes else ""
    return "".join(table._repr_html_() for table in tables) + footnotes
