import json
import os
import shutil
import signal
from dataclasses import dataclass

import pytest
from hypothesis import settings

from cyclo_cad.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

# A shell starts background jobs deaf to Ctrl-C, and the commands under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capfd, monkeypatch):
    """Runs `cyclo-cad` in this process. An internal fault raises, so it cannot pass for a refusal."""
    monkeypatch.setenv("CYCLO_CAD_DEBUG", "1")

    def run(*words):
        capfd.readouterr()
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capfd.readouterr())

    return run


@pytest.fixture(scope="module")
def browser():
    """A playwright Browser on the Chromium or Chrome that is installed. Open a page with `browser.new_page()`."""
    from playwright.sync_api import sync_playwright

    named = os.environ.get("CYCLO_CAD_BROWSER")
    names = [named] if named else ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"]
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.fail(f"found no {' or '.join(names)}: install Chromium, or name a browser in CYCLO_CAD_BROWSER")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-pings"]
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=program, args=quiet)
        yield launched
        launched.close()
