"""The static site, opened from disk."""

from pathlib import Path
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

import pytest
from playwright.sync_api import expect

from fourbar.display import DrawingBoard, controls
from fourbar.display.explorer import Explorer
from fourbar.display.scene import Label, Panel, Scene
from tests.browser.lab import assert_shows
from tests.browser.site import PHONE, work_every_bar
from tools import website

LESSON = "notebooks/02_graphical_inversion.html"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The site, with films in one lesson. The slow tests run them all."""
    folder = tmp_path_factory.mktemp("site")
    website.build(folder, moving=[2])
    return folder


def test_pages_show_mathematics_and_pictures_offline_and_link_up(browser, site):
    page, requests = browser.new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    pages = sorted(site.rglob("*.html"))
    lessons = len(list(website.ROOT.glob("notebooks/[0-9]*.ipynb")))
    assert len(pages) == 3 + lessons + (lessons - 1)  # with the contents, revision and glossary
    texts = {path: path.read_text(encoding="utf-8") for path in pages}
    for path in pages:
        page.goto(path.as_uri())
        page.evaluate("MathJax.startup.promise")
        page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
        assert page.locator("[data-mjx-error], mjx-container [fill=red]").count() == 0, path.name
        assert "$" not in "".join(page.locator(".text_cell").all_inner_texts()), path.name
        for address in page.evaluate("[...document.links].map(a => a.href)"):
            target, section = Path(url2pathname(urlparse(address).path)), urlparse(address).fragment
            assert target.exists(), address
            assert not section or f'id="{unquote(section)}"' in texts[target], address
        if path.parent.name == "notebooks" and path.stem[0].isdigit():
            assert page.locator("mjx-container svg").count() > 0
            assert page.locator("figure:has(figcaption) :is(img, .drawing)").count() > 0
    page.close()
    assert all(url.startswith(("file:", "data:")) for url in requests)


def test_a_lesson_plays_and_steps_on_a_phone(browser, site):
    with browser.new_context(**PHONE) as phone:
        page = phone.new_page()
        assert work_every_bar(page, site / LESSON) == 8
        canvas, board = page.locator(".fourbar").nth(2), DrawingBoard(3)
        board.step.value, board.travel.value = 4, 63
        for label, text in (("step", "4"), ("travel", "63")):
            canvas.get_by_role("spinbutton", name=label).fill(text)
            page.keyboard.press("Enter")
        assert_shows(canvas, board.canvas.frame)


def test_without_scripts_a_widget_is_its_still_picture(browser, site):
    with browser.new_context(java_script_enabled=False) as plain:
        page = plain.new_page()
        page.goto((site / LESSON).as_uri())
        expect(page.locator("figure:has(.film) img:visible")).to_have_count(5)
        assert page.locator("button, input").count() == 0


def test_text_in_a_film_stays_text(browser, site):
    words = "</script><!--<b>$x$ & y"

    class Worded(Explorer):
        def __init__(self):
            self.step = controls.slider(words, 0, 0, 1)
            super().__init__(steps=self.step)

        def draw(self):
            text = f"{words} {self.step.value:g}"
            return Scene([Panel([Label((0, 0), text)])], text, [text])

    data = {"text/plain": "<Widget: a>", "image/png": "", website.FILM: Worded().film()}
    path = site / "worded.htm"
    website._write(path, "", website._picture(data, {}), [], "")
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(path.as_uri())
        page.get_by_role("button", name="Next").click()
        expect(page.locator(".drawing text, .caption")).to_have_text([f"{words} 1"] * 2)
        assert page.locator("b").count() == 0
