"""A real JupyterLab on the loopback address, driven by headless Chromium."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[2]
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = os.environ.get("FOURBAR_CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), "")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none", "maxNumberOutputs": 1000},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
}
PANEL = "window.jupyterapp.shell.currentWidget"


class Lab:
    """One browser page. `folder` holds the copies of the notebooks that it can open."""

    def __init__(self, page, url, token, folder):
        self.page, self.url, self.token, self.folder = page, url, token, folder
        self.sent = []  # the page's messages to the server, once `listen` has been called
        self.received = 0

    def listen(self):
        def record(socket):
            socket.on("framesent", lambda message: self.sent.append(message))
            socket.on("framereceived", lambda _: setattr(self, "received", self.received + 1))

        self.page.on("websocket", record)

    def open(self, path):
        """Open a notebook, given by its path inside `folder`, without running it."""
        if self.page.url.startswith(self.url):
            self.page.evaluate(f"{PANEL}.sessionContext.shutdown()")
        space = secrets.token_hex(4)
        self.page.goto(f"{self.url}lab/workspaces/{space}/tree/{path}?token={self.token}")
        self.page.wait_for_selector(".jp-Notebook .jp-Cell")
        self._wait_until_idle()

    def run_all(self):
        self.page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
        self._wait_until_idle()

    def _wait_until_idle(self):
        self.page.wait_for_function(f"{PANEL}?.sessionContext?.session?.kernel?.status === 'idle'")

    def canvas(self, number=0):
        """Return a live canvas, scrolled into view."""
        canvas = self.page.locator(".fourbar").nth(number)
        canvas.locator(".drawing path").first.wait_for(state="attached")
        self.widget(canvas).evaluate("e => e.scrollIntoView({block: 'center'})")
        self.page.wait_for_timeout(200)
        return canvas

    def widget(self, canvas):
        """Return the whole widget that a canvas is part of, with its controls."""
        return canvas.locator("xpath=ancestor::*[contains(@class, 'jp-OutputArea-output')][1]")

    def slider(self, canvas, label):
        """Return the knob of the slider, or the scrub bar, with this label."""
        rows = self.widget(canvas).locator(".widget-slider, .bar", has_text=label)
        return rows.locator(".noUi-handle, [type=range]")

    def nudge(self, canvas):
        """Move a widget's first slider or bar, or else a handle, and wait for the redraw."""
        knob = self.widget(canvas).locator(".noUi-handle, [type=range]").first
        at_top = "e => (e.ariaValueNow ?? e.value) === (e.ariaValueMax ?? e.max)"
        with self.redraws(canvas):
            if knob.count():
                knob.press("ArrowLeft" if knob.evaluate(at_top) else "ArrowRight")
            else:
                self.drag(canvas.locator(".handle").first, 30, 20)

    def settle(self):
        """Wait until the kernel has sent nothing for a while, so that a film is whole."""
        count = None
        while count != self.received:
            count = self.received
            self.page.wait_for_timeout(900)

    def drag(self, target, dx, dy):
        box = target.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + dx, y + dy, steps=8)
        self.page.mouse.up()

    @contextmanager
    def redraws(self, canvas):
        """Fail unless the drawing changes because of what is done inside."""
        drawing = canvas.locator(".drawing").element_handle()
        before = drawing.evaluate("e => e.innerHTML")
        yield
        self.page.wait_for_function("([e, old]) => e.innerHTML !== old", arg=[drawing, before])

    def troubles(self):
        """Return the text of every traceback, warning, dead widget and broken formula on show."""
        bad = (
            '[data-mime-type="application/vnd.jupyter.stderr"], .jupyter-widgets-error-widget, '
            ".jupyter-widgets-disconnected, mjx-merror, [data-mjx-error]"
        )
        dead = self.page.locator(".jp-OutputArea-output", has_text="Error displaying widget")
        return self.page.locator(bad).all_inner_texts() + dead.all_inner_texts()

    def screenshots(self, prefix):
        """Save the whole notebook, a window at a time, and return the files' names."""
        scroller, names = self.page.locator(".jp-WindowedPanel-outer").last, []
        height, step = scroller.evaluate("e => [e.scrollHeight, e.clientHeight - 60]")
        for top in range(0, max(height - step, 0) + step // 2, step):
            scroller.evaluate("(e, top) => e.scrollTo(0, top)", top)
            self.page.wait_for_timeout(400)
            names.append(f"{prefix}{len(names):02}.png")
            scroller.screenshot(path=names[-1])
        return names


def assert_shows(canvas, frame):
    """Wait until a canvas shows exactly this frame of Python's."""
    same = """([canvas, frame]) => {
        const wanted = document.createElementNS("http://www.w3.org/2000/svg", "g");
        wanted.innerHTML = frame.svg;
        const layers = canvas.querySelectorAll(".drawing > g > svg");
        return layers.length === wanted.children.length
            && [...layers].every((layer, n) => layer.isEqualNode(wanted.children[n]))
            && canvas.querySelector(".caption").textContent === frame.caption.join("\\n");
    }"""
    canvas.page.wait_for_function(same, arg=[canvas.element_handle(), frame], timeout=30_000)


@contextmanager
def browser_page(size=(1280, 800)):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        page = browser.new_page(viewport={"width": size[0], "height": size[1]})
        page.set_default_timeout(120_000)
        yield page
        browser.close()


@contextmanager
def jupyterlab(dark=False, size=(1280, 800)):
    """Yield a Lab that serves a scratch copy of the course, with none of the user's settings."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        home, token = Path(scratch), secrets.token_hex(16)
        (home / "course").mkdir()
        for name in ("notebooks", "exercises"):
            if (ROOT / name).exists():
                shutil.copytree(ROOT / name, home / "course" / name)
        theme = {"theme": f"JupyterLab {'Dark' if dark else 'Light'}"}
        for plugin, values in (SETTINGS | {"apputils-extension/themes": theme}).items():
            file = home / "config/lab/user-settings/@jupyterlab" / f"{plugin}.jupyterlab-settings"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(values))
        places = {f"JUPYTER_{k.upper()}_DIR": str(home / k) for k in ("config", "data", "runtime")}
        options = "--no-browser --allow-root --expose-app-in-browser --ip=127.0.0.1 --port=0"
        command = [sys.executable, "-m", "jupyterlab", *options.split()]
        command.append("--LabApp.extension_manager=readonly")
        with open(home / "log", "w") as log:
            environment = os.environ | places | {"JUPYTER_TOKEN": token}
            server = subprocess.Popen(
                command, cwd=home / "course", env=environment, stdout=log, stderr=log
            )
        try:
            url = _address(server, home)
            with browser_page(size) as page:
                yield Lab(page, url, token, home / "course")
        finally:
            server.terminate()
            server.wait(60)


def _address(server, home):
    deadline = time.monotonic() + 120
    while server.poll() is None and time.monotonic() < deadline:
        with suppress(StopIteration, ValueError):  # not there yet, or half written
            return json.loads(next(home.glob("runtime/jpserver-*.json")).read_text())["url"]
        time.sleep(0.1)
    raise RuntimeError("JupyterLab did not start:\n" + (home / "log").read_text())
