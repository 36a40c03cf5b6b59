"""Imports run one way, through the layers that docs/contributing.md states."""

import ast
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
# From the top down. A part may import itself and those after it. A new part has to be placed.
LAYERS = """
    __main__ cli marking course display files synthesis tolerance solutions design
    task formula spacing _functions _steering _slider_crank linkage working
    _hints _writing _checks errors _text _lazy _released
"""
ORDER = LAYERS.split()
# The only functions that may reach up. Each imports when it is called.
REACH_UP = {"__repr__", "_repr_html_", "_repr_mimebundle_", "from_table", "working"}


def sources():
    """Return the text of each module, by its name within the package."""
    files = sorted(set((ROOT / "fourbar").rglob("*.py")) - {ROOT / "fourbar/__init__.py"})
    names = (".".join(file.relative_to(ROOT / "fourbar").with_suffix("").parts) for file in files)
    return {
        name.removesuffix(".__init__"): file.read_text(encoding="utf-8")
        for name, file in zip(names, files, strict=True)
    }


def imports(node):
    """Yield the full name of all that is imported from the package, however deep in the code."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.ImportFrom):
            assert not child.level, "Imports are absolute."
            yield from (f"{child.module}.{alias.name}" for alias in child.names)
        elif isinstance(child, ast.Import):
            yield from (alias.name for alias in child.names)
        elif getattr(child, "name", "") not in REACH_UP:
            yield from imports(child)


def faults(modules):
    graph, found = {name: set() for name in modules}, []
    for module, text in modules.items():
        part = module.partition(".")[0]
        for full in imports(ast.parse(text)):
            if full.partition(".")[0] != "fourbar" or full == "fourbar.__version__":
                continue
            name = full.partition(".")[2]
            source = name if name in modules else name.rpartition(".")[0]
            if source.partition(".")[0] not in ORDER[ORDER.index(part) :]:  # or the front door
                found.append(f"{module} imports {full}")
            graph[module].add(source)
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        found.append(f"a cycle: {error.args[1]}")
    return found


def test_imports_run_one_way():
    assert faults(sources()) == []


@pytest.mark.parametrize(
    ("module", "line"),
    [
        ("_functions.curve", "from fourbar.task import Task"),
        ("display.shapes", "import fourbar.course.dice"),
        ("files.dxf", "def f(): from fourbar.display import shapes"),
        ("synthesis.sweep", "from fourbar import files"),
        ("linkage", "import fourbar"),
        ("design", "from fourbar import sweep"),
        ("display.scene", "from fourbar.display.charts import plot"),
    ],
)
def test_a_wrong_import_is_noticed(module, line):
    modules = sources()
    modules[module] += line
    assert len(faults(modules)) > len(faults(sources()))


def test_import_loads_nothing_heavy():
    code = "import sys, fourbar; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=ROOT).split()
    heavy = {"matplotlib", "scipy", "sympy", "ipywidgets", "anywidget", "nbgrader"}
    assert not heavy & set(loaded)
