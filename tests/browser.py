"""Headless Chromium, for the tests of pages.

    from tests.browser import chromium, visit  # in the conftest.py of the folder

    def test_page(visit):
        page = visit("http://127.0.0.1:8080/", PHONE)  # or the Path of a file
        assert overflowing(page) == []

The test fails if a page logs an error, throws, opens a dialog, or asks for anything outside its origin.
"""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

DESKTOP = {"width": 1280, "height": 800}
PHONE = {"width": 360, "height": 740}
both_widths = pytest.mark.parametrize("screen", [DESKTOP, PHONE], ids=["desktop", "phone"])

_NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "headless_shell"]
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

_OVERFLOWING = """() => {
    const root = document.documentElement, edge = root.clientWidth + 1;
    const scrolls = (box) => box && box !== document.body && box !== root
        && (['auto', 'scroll'].includes(getComputedStyle(box).overflowX) || scrolls(box.parentElement));
    const out = [...document.querySelectorAll('body *:not(svg *)')]
        .filter((box) => box.getBoundingClientRect().right > edge && !scrolls(box.parentElement))
        .map((box) => box.outerHTML.slice(0, 80));
    return root.scrollWidth > edge ? [`the page is ${root.scrollWidth} px wide`, ...out] : out;
}"""


def overflowing(page):
    """What sticks out to the right of the screen. The inside of a box that scrolls by itself may."""
    return page.evaluate(_OVERFLOWING)


@contextmanager
def launched():
    names = [os.environ["CHROMIUM"]] if os.environ.get("CHROMIUM") else _NAMES
    path = next(filter(None, map(shutil.which, names)), None)
    assert path, "no Chromium was found: run `make test`, or set CHROMIUM to its path"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


class Visitor:
    """Opens pages, and notes in `faults` all that a sound page would not do."""

    def __init__(self, browser):
        self.faults = []
        self._browser = browser
        self._contexts = []

    def __call__(self, address, screen=DESKTOP, **options):
        """The loaded page. `options` are those of playwright's `new_context`, such as `http_credentials`."""
        url = address.resolve().as_uri() if isinstance(address, Path) else address
        self._contexts.append(context := self._browser.new_context(viewport=screen, **options))
        context.route("**/*", lambda route: self._let_through(route, url))
        page = context.new_page()
        page.on("console", lambda line: line.type == "error" and self.faults.append(f"logged {line.text}"))
        page.on("pageerror", lambda error: self.faults.append(f"threw {error}"))
        page.on("dialog", self._dismiss)
        page.goto(url)
        return page

    def close(self):
        for context in self._contexts:
            context.close()

    def _let_through(self, route, home):
        asked, home = urlsplit(route.request.url), urlsplit(home)
        # A file's origin is that file alone.
        parts = 3 if home.scheme == "file" else 2
        if asked[:parts] == home[:parts]:
            route.continue_()
        else:
            self.faults.append(f"asked for {route.request.url}")
            route.abort()

    def _dismiss(self, dialog):
        self.faults.append(f"opened a dialog: {dialog.message}")
        dialog.dismiss()


# Not for the session: playwright holds the thread's event loop, which other tests need.
@pytest.fixture(scope="module")
def chromium():
    with launched() as browser:
        yield browser


@pytest.fixture
def visit(chromium):
    visitor = Visitor(chromium)
    yield visitor
    visitor.close()
    assert visitor.faults == []
