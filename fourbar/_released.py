"""The import paths that a release offered, and where each leads now."""

import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pkgutil import resolve_name

# A row is a whole module that has gone, or one "module:name" that has left a module. A module that
# has lost a name ends with `__getattr__ = _released.names(__name__)`.
MOVED = {
    "fourbar.course.cli": "fourbar.cli",  # which installed scripts call
    "fourbar.display.axes": "fourbar.display._canvas.axes",
    "fourbar.display.construction_view": "fourbar.display.figures.construction",
    "fourbar.display.design_view": "fourbar.display.figures.design",
    "fourbar.display.labels": "fourbar.display._canvas.labels",
    "fourbar.display.layout": "fourbar.display._canvas.layout",
    "fourbar.display.marks": "fourbar.display._canvas.marks",
    "fourbar.display.png": "fourbar.display._canvas.png",
    "fourbar.display.svg": "fourbar.display._canvas.svg",
    "fourbar.errors:Array": "fourbar._checks:Array",
    "fourbar.errors:array": "fourbar._checks:array",
    "fourbar.errors:number": "fourbar._checks:number",
    "fourbar.errors:numbers": "fourbar._checks:numbers",
    "fourbar.errors:positive": "fourbar._checks:positive",
    "fourbar.errors:whole": "fourbar._checks:whole",
}


def names(module: str) -> Callable[[str], object]:
    """Return the `__getattr__` of a module that has lost names."""
    return partial(_find, module)


def keep_modules(package: str) -> None:
    """Stand in for each module that a package has lost. Its successor loads when it is used."""
    for old in MOVED:
        parent, _, child = old.rpartition(".")
        if parent == package and ":" not in child:
            stand_in = sys.modules[old] = module_from_spec(ModuleSpec(old, None))
            vars(stand_in)["__getattr__"] = names(old)
            setattr(sys.modules[package], child, stand_in)


def _find(module: str, name: str) -> object:
    if home := MOVED.get(f"{module}:{name}"):
        return resolve_name(home)
    if name == "__all__":  # for `import *`
        kept = vars(import_module(MOVED.get(module, module)))
        lost = [old.partition(":")[2] for old in MOVED if old.startswith(f"{module}:")]
        return [each for each in (*kept, *lost) if each[0] != "_"]
    if module in MOVED and name[0] != "_":
        return getattr(import_module(MOVED[module]), name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")
