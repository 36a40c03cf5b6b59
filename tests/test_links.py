"""Every link in the lessons, the exercises and the docs leads somewhere."""

import re
from urllib.parse import unquote

import nbformat
import pytest

from tools.refresh import ROOT

PATTERNS = ("README.md", "docs/**/*.md", "notebooks/[0-9]*.ipynb", "*/[0-9][0-9]_*/[0-9]*.ipynb")
PAGES = sorted(path for pattern in PATTERNS for path in ROOT.glob(pattern))
LESSONS = [page for page in PAGES if page.parent.name == "notebooks"]


def prose(path):
    if path.suffix == ".md":
        return re.sub(r"```.*?```", "", path.read_text(encoding="utf-8"), flags=re.S)
    cells = nbformat.read(path, as_version=4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def links(path):
    return re.findall(r"\]\(([^)\s]+)\)", re.sub(r"\$[^$]*\$|`[^`]*`", "x", prose(path)))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for link in links(page):
        name, _, section = unquote(link).partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if section:
            headings = re.findall(r"^#+ (.*)", prose(target), flags=re.M)
            slugs = [re.sub(r"[^\w -]", "", text).replace(" ", "-").lower() for text in headings]
            assert section.lower() in slugs, link


def test_each_lesson_leads_to_its_exercises_and_the_next():
    assert [int(lesson.name[:2]) for lesson in LESSONS] == list(range(14))
    for lesson, following in zip(LESSONS, LESSONS[1:], strict=False):
        assert following.name in links(lesson)
        assert f"../exercises/{following.stem}/{following.name}" in links(following)
        assert f"notebooks/{following.name}" in links(ROOT / "README.md")
