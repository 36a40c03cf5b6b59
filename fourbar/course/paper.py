"""The revision paper: problems for a calculator, with fresh numbers on demand.

Their wording is in notebooks/revision.ipynb. Half are the by-hand questions of the sets.
"""

from collections.abc import Callable

from fourbar._checks import whole
from fourbar.course.by_hand import ByHand
from fourbar.course.dice import Dice, draw
from fourbar.course.practice import Twin
from fourbar.course.questions import Given, Numbers, Question, value
from fourbar.course.sets import set_01, set_14, set_15, set_16
from fourbar.linkage import Linkage
from fourbar.solutions import Solutions
from fourbar.synthesis.position import position_synthesis
from fourbar.synthesis.precision import precision_synthesis
from fourbar.synthesis.velocity import velocity_synthesis
from fourbar.task import Task
from fourbar.working import Working


def _crank_rocker(dice: Dice) -> Given | None:
    a1, a2, a3, a4 = dice.several((80, 140), (25, 50), (60, 140), (60, 120), step=5)
    turns_well = Linkage(a1, a2, a3, a4).min_transmission() > 20
    return Given(lengths=(a1, a2, a3, a4)) if turns_well else None


def _transmission(given: Given) -> Working:
    a1, a2, a3, a4 = given.lengths
    w = Working("Here a1 to a4 are the four `lengths`.", a1=a1, a2=a2, a3=a3, a4=a4)
    why = "The crank is the shortest link. Add it to the longest."
    w.step("extremes", "a2 + max(a1, a3, a4)", why, "mm")
    w.step("others", "a1 + a2 + a3 + a4 - extremes", "Add the other two.", "mm")
    why = "This is positive, so by Grashof's rule the shortest link turns all the way round."
    w.step("margin", "others - extremes", why, "mm")
    why = "The diagonal AQ is shortest and longest with the crank along the ground."
    w.step("d", "[a1 - a2, a1 + a2]", why, "mm")
    why = "For each, the cosine rule gives the angle between coupler and rocker."
    w.step("angle", "arccos((a3**2 + a4**2 - d**2) / (2 * a3 * a4))", why, "°")
    why = "The transmission angle is the acute one, so this is its least value."
    w.step("mu", "min(angle[1], 180 - angle[2])", why, "°")
    return w.giving("[margin, angle[1], angle[2]]")


_FOLDED = {
    "The greatest angle is asked for as it is, from 0° to 180°: not 180° minus it.": (
        {"answer": "[margin, angle[1], 180 - angle[2]]"}
    )
}


def _synthesis(numbers: Numbers, solve: Callable[[Given], Solutions]) -> Question:
    """Return a question that asks for the signed lengths of a linkage that could be built."""

    def right(given: Given) -> Working:
        return solve(given)[0].scaled(ground=given.ground).working().giving("[a2, a3, a4]")

    def suitable(dice: Dice) -> Given | None:
        given = draw(numbers, dice)
        given.ground = dice.between(50, 150, 10)
        usable = solve(given).usable(min_transmission=30, max_link_ratio=5)
        # With a smaller determinant, five decimals on a calculator would not be enough.
        return given if usable and abs(right(given)["determinant"]) > 0.02 else None

    return value(suitable, right, {}, 0, relative=0.01)


def _pairs(dice: Dice) -> Given:
    theta, phi = dice.several((20, 120), (30, 150), step=5)
    p, q = dice.several((25, 45), (15, 40), step=5)
    last = phi + 2 * q + dice.pick([-10, -5, 5, 10])
    return Given(theta=(theta, theta + p, theta + 2 * p), phi=(phi, phi + q, last))


def _function(dice: Dice) -> Given:
    theta, phi, p, q = dice.several((15, 150), (15, 165), (60, 105), (45, 90), step=15)
    return Given(
        f=dice.pick(["sqrt(x)", "log10(x)", "x^1.5", "x^2", "1/x"]),
        x_range=(1, dice.between(2, 4)),
        input_angles=(theta, theta + p),
        output_angles=(phi, phi + q),
    )


def _generator(g: Given) -> Solutions:
    return precision_synthesis(Task.from_angles(g.f, g.x_range, g.input_angles, g.output_angles), 3)


def _rates(dice: Dice) -> Given:
    theta, phi = dice.several((30, 150), (60, 130), step=5)
    omega2, alpha2, omega4, alpha4 = dice.several((4, 10), (-5, 5), (1, 3), (-12, 12))
    return Given(theta=theta, phi=phi, input_rates=(omega2, alpha2), output_rates=(omega4, alpha4))


_PROBLEMS = [
    set_01.QUESTIONS[1],
    value(_crank_rocker, _transmission, {}, 0.1, also=_FOLDED),
    set_14.QUESTIONS[1],
    set_16.QUESTIONS[1],
    _synthesis(_pairs, lambda g: position_synthesis(g.theta, g.phi)),
    _synthesis(_function, _generator),
    _synthesis(_rates, lambda g: velocity_synthesis(g.theta, g.phi, g.input_rates, g.output_rates)),
    set_15.QUESTIONS[1],
]


class Problem(Twin):
    """A problem of the paper. It shows its numbers, and in Jupyter its working in a fold-out."""

    def __repr__(self) -> str:
        return f"Paper {self.variant}, problem {self.question}:\n{self.given!r}"

    def _repr_markdown_(self) -> str:
        title, *numbers = repr(self).splitlines()
        listed = "\n".join(f"- `{line}`" for line in numbers)
        fold_out = "<details><summary>Working</summary>", self.working()._repr_markdown_()
        return "\n\n".join([title, listed, *fold_out, "</details>"])


def problem(number: int, paper: int = 1) -> Problem:
    """Return one of the eight problems. Each `paper`, from 1 up, has numbers of its own."""
    number = whole(number, "The problem's number", 1, len(_PROBLEMS))
    paper = whole(paper, "The paper's number", 1, 10**15)
    asked = _PROBLEMS[number - 1]
    assert asked.numbers and isinstance(asked.judge, ByHand)
    return Problem(number, paper, asked.judge, draw(asked.numbers, Dice("revision", number, paper)))
