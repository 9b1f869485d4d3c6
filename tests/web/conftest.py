import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.server import Server

NAMES = (os.environ.get("DEFLECTDB_TEST_BROWSER", ""), "chromium", "chromium-browser", "google-chrome")
BROWSER = next(filter(None, map(shutil.which, NAMES)), None)
expect.set_options(timeout=30_000)


@pytest.fixture
def backend():
    return "sqlite"


@pytest.fixture(scope="module")
def browser():
    if not BROWSER and not os.environ.get("CI"):
        pytest.skip("browser tests need Chromium on PATH, or its path in DEFLECTDB_TEST_BROWSER")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=["--disable-quic", "--disable-gpu"])


@pytest.fixture
def page(browser, database_url):
    """On a seeded service. A test fails on a console error, or a request to another host, that it does not clear."""
    with Server(database_url) as server, browser.new_context(base_url=server.url) as context:
        page = context.new_page()
        page.faults = []
        page.on("console", lambda message: message.type == "error" and page.faults.append(message.text))
        page.on("pageerror", lambda error: page.faults.append(str(error)))
        page.on(
            "request", lambda sent: sent.url.startswith((server.url, "data:", "blob:")) or page.faults.append(sent.url)
        )
        yield page
        assert page.faults == []
        assert not page.locator("#failure").is_visible()
