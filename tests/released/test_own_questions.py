"""An instructor's own questions, written as the releases took them: with results, not workings."""

import pytest

from fourbar.course import NotYet
from fourbar.course.dice import Dice
from fourbar.course.questions import Given, function, value


def test_a_value():
    asked = value(
        lambda dice: Given(x=dice.between(3, 9)),
        lambda given: [given.x**2, 1],
        {"That is twice x.": lambda given: [2 * given.x, 1]},
        0.01,
        otherwise="Square it.",
    )
    given = asked.numbers(Dice("one"))
    asked.judge([given.x**2, 1], given, Dice("two"))
    for answer, hint in (([2 * given.x, 1], "That is twice x."), ([123.4, 5], "Square it.")):
        with pytest.raises(NotYet, match=hint):
            asked.judge(answer, given, Dice("two"))


def test_a_function():
    asked = function(
        lambda dice: (dice.between(3, 9),),
        lambda x: x**2,
        {"That is twice x.": lambda x: 2 * x},
        otherwise="Square it.",
    )
    asked.judge(lambda x: x * x, None, Dice("one"))
    for answer, hint in ((lambda x: x + x, "That is twice x."), (lambda x: x + 70, "Square it.")):
        with pytest.raises(NotYet, match=hint):
            asked.judge(answer, None, Dice("one"))
