import subprocess
import sys

import pytest
from playwright.sync_api import expect

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The whole library, built as a user would, in a folder whose name needs escaping in an address."""
    root = tmp_path_factory.mktemp("library") / "Getriebe #1 ä"
    run = subprocess.run([sys.executable, "-m", "cyclo_cad", "library", "-o", root], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return root


@pytest.fixture
def visit(browser, site):
    """Opens a page. The test fails on any error in the console, and on any request that leaves the site."""
    faults, pages = [], []

    def open_page(path, base=None, width=1280, script=""):
        base = base or site.as_uri()
        page = browser.new_page(viewport={"width": width, "height": 800})
        pages.append(page)
        page.add_init_script(script)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: request.url.startswith(f"{base}/") or faults.append(request.url))
        page.goto(f"{base}/{path}")
        return page

    yield open_page
    for page in pages:
        page.close()
    assert faults == []
