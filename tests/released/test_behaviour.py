"""A program written against a release still gives the results that it gave there."""

import doctest
import json
from pathlib import Path

import pytest

from tests.released.uses import USES, figures

VERSIONS = sorted(Path(__file__).parent.glob("[0-9]*"))
RESULTS = {
    (version.name, name): result
    for version in VERSIONS
    for name, result in json.loads((version / "results.json").read_text()).items()
}
EXAMPLES = {
    (version.name, page.partition("\n")[0]): page
    for version in VERSIONS
    for page in (version / "examples.txt").read_text(encoding="utf-8").split("\n## ")[1:]
}


@pytest.mark.parametrize(("version", "use"), RESULTS)
def test_an_everyday_use(version, use):
    for now, then in zip(figures(USES[use]()), RESULTS[version, use], strict=True):
        assert now == (then if isinstance(then, str) else pytest.approx(then, rel=1e-5, abs=1e-9))


def test_every_use_ran_in_a_release():
    assert {use for _, use in RESULTS} == set(USES)


@pytest.mark.parametrize(("version", "page"), EXAMPLES)
def test_a_documented_example(version, page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(EXAMPLES[version, page], {}, page, None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert tried and not failed
