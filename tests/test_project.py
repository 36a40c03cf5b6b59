"""The set-up files agree with each other."""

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
