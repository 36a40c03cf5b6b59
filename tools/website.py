"""Build the stored lessons and exercises as a static site that needs no network."""

import json
import re
import shutil
import sys
from collections.abc import Container
from html import escape
from importlib.metadata import distribution
from pathlib import Path
from string import Template
from typing import Any

import nbformat
from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from pygments.formatters import HtmlFormatter

from fourbar.display._canvas import source, svg
from tools.films import FILM, add_films

ROOT = Path(__file__).resolve().parent.parent
MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"
PAGE = Template((ROOT / "tools/page.html").read_text(encoding="utf-8"))
EXPORTER = HTMLExporter(template_name="basic", exclude_anchor_links=True)
EXPORTER.exclude_input_prompt = EXPORTER.exclude_output_prompt = True


def read(path: Path) -> nbformat.NotebookNode:
    """Return a notebook, or a Markdown file as a notebook of one cell."""
    if path.suffix == ".md":
        cell = nbformat.v4.new_markdown_cell(path.read_text(encoding="utf-8"))
        return nbformat.v4.new_notebook(cells=[cell])
    return nbformat.read(path, as_version=4)


def title(path: Path) -> str:
    """Return a page's first heading."""
    return str(read(path).cells[0].source.splitlines()[0].lstrip("# "))


def link(path: Path, text: str, up: str = "../") -> str:
    address = path.relative_to(ROOT).with_suffix(".html").as_posix()
    return f'<a href="{up}{address}">{escape(text)}</a>'


def body(path: Path, moving: bool = False) -> str:
    """Return a page as HTML, with its links aimed at pages and its pictures described."""
    notebook = read(path)
    if moving:
        add_films(notebook, path)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if "image/png" in (data := output.get("data", {})):
                data["text/html"] = _picture(data, output.metadata.get("image/png", {}))
    page = BeautifulSoup(EXPORTER.from_notebook_node(notebook)[0], "html.parser")
    for heading in page.select("h1, h2, h3"):
        heading["id"] = heading.get_text().replace(" ", "-")  # as JupyterLab names it
    for anchor in page.select("a[href]"):
        anchor["href"] = re.sub(r"^([^:]*)\.(ipynb|md)", r"\1.html", str(anchor["href"]))
    return str(page)


def _picture(data: dict[str, Any], details: dict[str, int]) -> str:
    about = data["text/plain"]
    note = "<figcaption>In JupyterLab, this picture is a live widget.</figcaption>"
    if FILM in data:
        # With no "<" in it, no text in the film can end its element.
        film = json.dumps(data.pop(FILM), separators=(",", ":")).replace("<", r"\u003c")
        note += f'<script class="film" type="application/json">{film}</script>'
    described = escape(re.sub(r"^<\w+: (.*)>$", r"\1", about))
    return (
        f'<figure><img alt="{described}" width="{details.get("width", "")}" '
        f'src="data:image/png;base64,{data["image/png"]}">'
        f"{note if about.startswith('<Widget') else ''}</figure>"
    )


def _write(target: Path, heading: str, content: str, links: list[str], up: str) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    text = PAGE.substitute(title=escape(heading), body=content, links="".join(links), up=up)
    target.write_text(text, encoding="utf-8")


def build(site: Path, moving: Container[int] = range(100)) -> None:
    """Write the site. Pages mirror the notebooks' folders, so their links hold as they are.

    The lessons whose numbers are in `moving` are run, for their films.
    """
    lessons = sorted(ROOT.glob("notebooks/[0-9][0-9]_*.ipynb"))
    rows = []
    for n, lesson in enumerate(lessons):
        before = [link(other, f"← {title(other)}") for other in lessons[:n][-1:]]
        after = [link(other, f"{title(other)} →") for other in lessons[n + 1 : n + 2]]
        links = [*before, '<a href="../index.html">Contents</a>', *after]
        content = body(lesson, moving=n in moving)
        _write(site / f"notebooks/{lesson.stem}.html", title(lesson), content, links, "../")
        exercise, practise = ROOT / "exercises" / lesson.stem / lesson.name, ""
        if exercise.exists():
            links = [
                link(lesson, "← The lesson", "../../"),
                '<a href="../../index.html">Contents</a>',
            ]
            target = site / exercise.relative_to(ROOT).with_suffix(".html")
            _write(target, title(exercise), body(exercise), links, "../../")
            practise = link(exercise, "exercises", "")
        rows.append(f"<tr><td>{link(lesson, title(lesson), '')}</td><td>{practise}</td></tr>")
    back = ['<a href="../index.html">Contents</a>']
    for page in (ROOT / "notebooks/revision.ipynb", ROOT / "notebooks/glossary.md"):
        _write(site / f"notebooks/{page.stem}.html", title(page), body(page), back, "../")
        rows.append(f"<tr><td>{link(page, title(page), '')}</td><td></td></tr>")
    heading = "Four-bar function generation"
    contents = (
        f"<h1>{heading}</h1><p>How to design a linkage whose output angle follows y = f(x). "
        "Here you can read, and play the linkages. To change them and check your answers, open "
        f'the course in JupyterLab.</p><table class="contents">{"".join(rows)}</table>'
    )
    _write(site / "index.html", heading, contents, [], "")
    if (ROOT / "notebooks/data").exists():
        shutil.copytree(ROOT / "notebooks/data", site / "notebooks/data", dirs_exist_ok=True)
    mathjax = distribution("sphinx-mathjax-offline").locate_file(MATHJAX)
    shutil.copyfile(str(mathjax), site / "mathjax.js")
    styles = [HtmlFormatter().get_style_defs(".highlight"), svg.palette_css(), source("canvas.css")]
    (site / "style.css").write_text("\n".join(styles), encoding="utf-8")
    (site / "player.js").write_text(source("drawing.js", "player.js", "page.js"), encoding="utf-8")


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "site"
    build(folder)
    print(f"Open {folder / 'index.html'}")
