"""Every link in the lessons, the exercises and the docs leads somewhere."""

import re
from urllib.parse import unquote

import nbformat
import pytest

from tools.refresh import ROOT

PATTERNS = ("README.md", "docs/**/*.md", "notebooks/*.ipynb", "*/[0-9][0-9]_*/[0-9]*.ipynb")
GLOSSARY = ROOT / "notebooks/glossary.md"
PAGES = sorted([GLOSSARY, *(path for pattern in PATTERNS for path in ROOT.glob(pattern))])
LESSONS = sorted(ROOT.glob("notebooks/[0-9]*.ipynb"))


def prose(path):
    if path.suffix == ".md":
        return re.sub(r"```.*?```", "", path.read_text(encoding="utf-8"), flags=re.S)
    cells = nbformat.read(path, as_version=4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def links(path):
    return re.findall(r"\]\(([^)\s]+)\)", re.sub(r"\$[^$]*\$|`[^`]*`", "x", prose(path)))


def anchors(path):
    """JupyterLab keeps a heading's capitals and punctuation, and GitHub drops them."""
    headings = re.findall(r"^#+ (.*)", prose(path), flags=re.M)
    if path != GLOSSARY and path.suffix == ".md":
        headings = [re.sub(r"[^\w -]", "", text).lower() for text in headings]
    return [text.replace(" ", "-") for text in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for link in links(page):
        name, _, section = unquote(link).partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if page.suffix == ".ipynb" and "solutions" not in page.relative_to(ROOT).parts:
            assert target.resolve().relative_to(ROOT).parts[0] in ("notebooks", "exercises"), link
        if section:
            assert section in anchors(target), link


def test_each_lesson_leads_to_its_exercises_and_the_next():
    assert [int(lesson.name[:2]) for lesson in LESSONS] == list(range(17))
    for lesson, following in zip(LESSONS, LESSONS[1:], strict=False):
        assert following.name in links(lesson)
        assert f"../exercises/{following.stem}/{following.name}" in links(following)
        assert f"notebooks/{following.name}" in links(ROOT / "README.md")
