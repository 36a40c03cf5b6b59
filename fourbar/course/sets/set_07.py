"""Five-point synthesis."""

from functools import partial
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from fourbar.course import hints
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, Question, as_numbers, function, value
from fourbar.course.sets._angles import all_solutions
from fourbar.course.specification import specification
from fourbar.course.verdicts import NotYet
from fourbar.design import Design
from fourbar.linkage import Linkage
from fourbar.synthesis.equation import system
from fourbar.task import Task


def _arrows(dice: Dice) -> Given:
    """The offset is acute, so that both lengths come out positive."""
    theta = dice.between(100, 130)
    u, v = (
        dice.between(*sizes, 0.05) * np.exp(1j * np.radians(angle))
        for sizes, angle in (((1.6, 2.2), theta + dice.between(25, 45)), ((0.9, 1.3), theta))
    )
    parts = {"u1": u.real, "u2": u.imag, "v1": v.real, "v2": v.imag}
    return Given(
        **{name: round(float(part), 3) for name, part in parts.items()},
        K3=dice.between(0.4, 0.9, 0.05),
        ground=dice.between(40, 80, 10),
    )


def _parts(g: Given, on_arrows: int = 1, on_k3: int = 1) -> Any:
    """Read off a linkage. The last two are the powers of cos γ that are put back."""
    u, v = complex(g.u1, g.u2), complex(g.v1, g.v2)
    cosine = np.cos(np.angle(u / v))
    crank, rocker = g.ground / (np.abs([u, v]) * cosine**on_arrows)
    k3 = g.K3 * cosine**on_k3
    coupler = np.sqrt(g.ground**2 + crank**2 + rocker**2 - 2 * crank * rocker * k3)
    return np.array([*np.angle([v, u], deg=True), crank, coupler, rocker])


def _turns(dice: Dice) -> tuple[Any, Any]:
    p = np.cumsum([dice.between(0, 10), *(dice.between(15, 25) for _ in range(4))])
    q = np.cumsum([dice.between(0, 10), *(dice.between(8, 30) for _ in range(4))])
    return p, q


def _guess(dice: Dice) -> tuple[Any, ...] | None:
    p, q = _turns(dice)
    theta, phi = dice.between(0, 175, 5), dice.between(0, 175, 5)
    matrix, _ = system(theta + p, phi + q)
    return (p, q, theta, phi) if abs(np.linalg.det(matrix[::2])) > 0.01 else None


def _misses(p: Any, q: Any, theta: float, phi: float) -> Any:
    matrix, right = system(theta + p, phi + q)
    return (matrix @ np.linalg.solve(matrix[::2], right[::2]) - right)[1::2]


def _roots(p: Any, q: Any, unit: Any = np.radians) -> tuple[Any, Any]:
    """Return the cubic's roots, and for each the length of the shorter arrow."""
    p, q = unit(p), unit(q)
    matrix = np.column_stack([np.cos(q), -np.sin(q), -np.cos(p), np.sin(p), np.ones(5)])
    solved = np.linalg.solve(matrix, np.column_stack([np.cos(q - p), -np.sin(q - p)]))
    u1, u2, v1, v2 = map(Polynomial, solved[:4])
    t = (Polynomial([0, 1]) * (u1 * v1 + u2 * v2) - (u2 * v1 - u1 * v2)).roots()
    return t, np.minimum(np.hypot(u1(t.real), u2(t.real)), np.hypot(v1(t.real), v2(t.real)))


def _offsets(p: Any, q: Any, unit: Any = np.radians, shortest: float = 1e-6) -> Any:
    t, arrow = _roots(p, q, unit)
    return np.degrees(np.arctan(t[np.isreal(t) & (arrow >= shortest)].real))


def _with_complex_roots(p: Any, q: Any) -> Any:
    t, arrow = _roots(p, q)
    return np.degrees(np.arctan(t[arrow >= 1e-6].real))


def _job(count: int, dice: Dice) -> tuple[Any, ...] | None:
    """Draw turns with so many linkages, well clear of any doubtful root."""
    p, q = _turns(dice)
    if count == 2:  # a lag that is the same from either end makes one arrow vanish
        p = dice.between(18, 26) * np.arange(5)
        lag = dice.between(12, 18)
        q = p - [0, lag, lag + dice.between(3, 7), lag, 0]
    theta, phi = np.radians([p, q])
    columns = [np.cos(phi), np.sin(phi), np.cos(theta), np.sin(theta), np.ones(5)]
    if abs(np.linalg.det(columns)) < 1e-5:
        return None
    t, arrow = _roots(p, q)
    if len(t) < 3 or not 0.02 < abs(t).min() <= abs(t).max() < 20:
        return None
    clear = abs(t - np.roll(t, 1)).min() > 0.05 and ((arrow > 0.01) | (arrow < 1e-9)).all()
    return (p, q) if clear and len(_offsets(p, q)) == count else None


def _meter(dice: Dice) -> Given:
    top, least = dice.pick([(2.5, 44), (3, 38), (3.5, 34)])
    return Given(
        x_range=(1, top),
        output_range=dice.between(88, 100, 3),
        max_error=0.02,
        min_transmission=least,
        max_link_ratio=2.5,
    )


def _judge_meter(answer: Any, given: Given, dice: Dice) -> None:
    """The crank's swing is part of the answer. The rest of the job is the question's own."""
    if isinstance(answer, Design) and answer.task is not None:
        answer = answer.linkage, answer.input_start, answer.output_start, answer.task.input_range
    linkage, *rest = answer if isinstance(answer, list | tuple) and answer else [None]
    angles = as_numbers(rest)
    if not isinstance(linkage, Linkage) or angles is None or angles.size != 3:
        raise NotYet(
            "Hand in one design, as in solutions[0], "
            "or (fb.Linkage(...), input_start, output_start, input_range)."
        )
    if not 40 <= abs(angles[2]) <= 120:
        raise NotYet(f"The crank swings {abs(angles[2]):g}°, and it must be from 40° to 120°.")
    task = Task("sqrt(x)", given.x_range, angles[2], given.output_range)
    specification(_meter).judge((linkage, *angles[:2]), Given(task=task, **vars(given)), dice)


QUESTIONS = {
    1: value(
        _arrows,
        _parts,
        {
            "The whole equation was divided by cos γ. That has to be undone.": (
                lambda g: _parts(g, 0, 0)
            ),
            "K3 was divided by cos γ too, along with the arrows.": lambda g: _parts(g, 1, 0),
            "To undo a division by cos γ, multiply by it.": lambda g: _parts(g, -1, -1),
            hints.SWAPPED: lambda g: _parts(g)[[0, 1, 4, 3, 2]],
            "The start angles have changed places. Which angle does K1 go with in the equation?": (
                lambda g: _parts(g)[[1, 0, 2, 3, 4]]
            ),
            "Both links point the opposite way. A plain arctan cannot tell; sketch the arrows.": (
                lambda g: _parts(g) - [180, 180, 0, 0, 0]
            ),
        },
        0.1,
        angles=True,
        otherwise="Is the order θ0, φ0, crank, coupler, rocker, in degrees and millimetres?",
    ),
    2: function(
        _guess,
        lambda *guess: np.hypot(*_misses(*guess)),
        {
            hints.SQUARE_OF_SUM: lambda *guess: abs(_misses(*guess).sum()),
            "That is Δ squared. It has the right zeros, but Δ itself is wanted.": (
                lambda *guess: (_misses(*guess) ** 2).sum()
            ),
            "Adding the sizes gives the right zeros, but it is not the Δ of the lesson.": (
                lambda *guess: abs(_misses(*guess)).sum()
            ),
        },
        otherwise="Solve points 1, 3 and 5, and measure how far points 2 and 4 miss.",
    ),
    3: all_solutions(
        [partial(_job, count) for count in (3, 1, 2)],
        _offsets,
        {
            hints.DEGREES: lambda p, q: _offsets(p, q, np.asarray),
            hints.RADIANS_OUT: lambda p, q: np.radians(_offsets(p, q)),
            "Those are the roots t. The offsets are the angles that have those tangents.": (
                lambda p, q: np.tan(np.radians(_offsets(p, q)))
            ),
            "One of your roots is no linkage. How long are its two arrows?": (
                lambda p, q: _offsets(p, q, shortest=0)
            ),
            "The real part of a complex root is not a solution. Leave such roots out.": (
                _with_complex_roots
            ),
        },
        otherwise="Check the sign of each column, and of the cross product.",
    ),
    4: Question(_judge_meter, _meter),
}
