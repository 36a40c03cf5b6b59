"""The set-up files agree with each other, and the package keeps its shape."""

import ast
import subprocess
import sys
import tomllib
from pathlib import Path

import yaml
from packaging.requirements import Requirement

import fourbar

ROOT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_conda_environment_matches_the_project():
    *packages, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert packages == ["python" + PROJECT["requires-python"], *PROJECT["dependencies"], "pip"]
    assert pip == {"pip": ["-e ."]}


def test_every_dependency_has_a_pin_that_satisfies_it():
    pins = [Requirement(line) for line in (ROOT / "constraints.txt").read_text().splitlines()]
    for group in (PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()):
        for wanted in map(Requirement, group):
            versions = [str(pin.specifier)[2:] for pin in pins if pin.name == wanted.name]
            assert versions and all(version in wanted.specifier for version in versions), wanted


def test_the_package_knows_its_version():
    assert fourbar.__version__ == PROJECT["version"]


def test_import_loads_nothing_heavy():
    code = "import sys, fourbar; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=ROOT).split()
    assert not {"matplotlib", "sympy", "ipywidgets", "anywidget", "nbgrader"} & set(loaded)


LEVELS = {"cli": 6, "marking": 5, "course": 4, "display": 4, "files": 4, "synthesis": 3}
LEVELS |= {"design": 2, "solutions": 2, "tolerance": 2}  # any other module is of level 1
OLD_PATHS = {ROOT / "fourbar/course/cli.py", ROOT / "fourbar/course/grading.py"}


def imports(node, within=""):
    """Yield each module of the package that is imported, and the function that does it."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.ImportFrom | ast.Import):
            prefix = f"{child.module}." if isinstance(child, ast.ImportFrom) else ""
            for name in (prefix + alias.name for alias in child.names):
                if name.startswith("fourbar."):
                    yield name.split(".")[1], within
        yield from imports(child, child.name if isinstance(child, ast.FunctionDef) else within)


def test_imports_run_one_way():
    """Only a rich repr, and Task.from_table for its reader, may reach up, and only lazily."""
    for path in set((ROOT / "fourbar").rglob("*.py")) - OLD_PATHS:
        part = path.relative_to(ROOT / "fourbar").with_suffix("").parts[0]
        for other, function in imports(ast.parse(path.read_text(encoding="utf-8"))):
            allowed = part.startswith("__") or "_repr_" in function or function == "from_table"
            assert allowed or LEVELS.get(other, 1) <= LEVELS.get(part, 1), f"{path} uses {other}"
