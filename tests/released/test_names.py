"""A program written against a release still finds every name and argument that it used.

Each line of VERSION/names.txt is a module of that version and its names. `f(a,*,b=1,c=)` has the
argument a, and two keywords with defaults, of which the second is too long to be recorded.
"""

import inspect
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

RELEASED = {
    (path.parent.name, module): entries
    for path in sorted(Path(__file__).parent.glob("*/names.txt"))
    for module, *entries in map(str.split, path.read_text(encoding="utf-8").splitlines())
}


def check_arguments(function, arguments):
    """Fail unless every call that fitted these arguments fits the function, and means the same."""
    signature = inspect.signature(function)
    now = {name: each for name, each in signature.parameters.items() if name != "self"}
    signature = signature.replace(parameters=now.values())
    by_place, required = True, {}
    for place, argument in enumerate(arguments):
        name, optional, default = argument.partition("=")
        if name.startswith("*"):
            by_place = False
            assert name == "*" or any(
                str(each).rfind("*") == name.rfind("*") for each in now.values()
            )
            continue
        signature.bind_partial(**{name: None})
        if by_place:
            assert list(signature.bind_partial(*[None] * (place + 1)).arguments)[-1] == name
        if not optional:
            required[name] = None
        elif default and name in now and now[name].default is not None:  # None: worked out inside
            assert repr(now[name].default).removesuffix(".0") == default.removesuffix(".0"), name
    signature.bind(**required)


@pytest.mark.parametrize(("version", "module"), RELEASED)
def test_names_and_arguments(version, module):
    broken = []
    for entry in RELEASED[version, module]:
        name, _, arguments = entry.removesuffix(")").partition("(")
        try:
            found = reduce(getattr, name.split("."), import_module(module))
            if entry.endswith(")"):
                check_arguments(found, arguments.split(",") if arguments else [])
        except (AssertionError, AttributeError, TypeError) as error:
            broken.append(f"{entry}: {error}")
    assert import_module(module) and not broken, "\n".join(broken)


@pytest.mark.parametrize("released", ["b,a", "a,c=", "a,b=2", "", "a,b=1,*more", "a,b=1,k=3"])
def test_a_changed_argument_is_noticed(released):
    def today(a, b=1, *, k=3): ...

    check_arguments(today, ["a", "b=1", "*", "k=3"])
    with pytest.raises((AssertionError, TypeError)):
        check_arguments(today, released.split(",") if released else [])
