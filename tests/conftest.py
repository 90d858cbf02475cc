import base64
import json
import os
import shutil
import signal
from dataclasses import dataclass
from pathlib import Path
from typing import Any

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


def installed(product, names, variable):
    if named := os.environ.get(variable):
        names = [named]
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.fail(f"found no {' or '.join(names)}: install {product}, or name it in {variable}")
    return program


@pytest.fixture(scope="module")
def browser():
    """A playwright Browser on the Chromium or Chrome that is installed. Open a page with `browser.new_page()`."""
    from playwright.sync_api import sync_playwright

    names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"]
    program = installed("Chromium", names, "CYCLO_CAD_BROWSER")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-pings"]
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=program, args=quiet)
        yield launched
        launched.close()


# The driver's profile already turns off updates, telemetry, portal checks and safe browsing. These close the rest.
QUIET_FIREFOX = {
    "app.normandy.enabled": False,
    "browser.newtabpage.enabled": False,
    "browser.urlbar.quicksuggest.enabled": False,
    "media.gmp-provider.enabled": False,
    "network.dns.disabled": True,
    "network.prefetch-next": False,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "toolkit.telemetry.unified": False,
}
CHOOSE_TO_SAVE = """
const asking = [...Services.wm.getEnumerator(null)].find((window) => window.location.href.includes("unknownContent"));
const dialog = asking?.document.querySelector("dialog");
if (asking?.document.readyState !== "complete" || !asking.document.getElementById("location").value) return false;
asking.document.getElementById("save").click();
dialog.getButton("accept").disabled = false;  // as it is a moment after the dialog gets the focus
dialog.acceptDialog();
return true;
"""


@dataclass
class Firefox:
    """A headless Firefox with one tab. Elements are named by CSS selectors, and are waited for."""

    driver: Any  # a marionette_driver Marionette
    downloads: Path

    def open(self, path, fragment=""):
        self.driver.navigate("about:blank")  # or a new fragment alone would not load the page afresh
        self.driver.navigate(Path(path).as_uri() + fragment)

    def find(self, selector):
        element = self.driver.find_element("css selector", selector)
        self.wait_until(element.is_displayed, f"{selector} stays hidden")
        return element

    def click(self, selector):
        self.find(selector).click()

    def type(self, selector, text):
        self.find(selector).send_keys(text)

    def run(self, script, *arguments):
        """Runs the body of a function in the page, and returns what it returns."""
        return self.driver.execute_script(script, script_args=arguments, sandbox=None)

    def pdf(self):
        """The page as printed on A4."""
        options = {"page": {"width": 21.0, "height": 29.7}, "background": True}
        return base64.b64decode(self.driver._send_message("WebDriver:Print", options, key="value"))

    def download(self, selector, asks=False):
        """Clicks the element, and returns the path of the saved file. With `asks`, Firefox's dialog is answered."""
        for earlier in self.downloads.iterdir():
            earlier.unlink()
        self.click(selector)
        if asks:
            with self.driver.using_context("chrome"):
                self.wait_until(lambda: self.driver.execute_script(CHOOSE_TO_SAVE), "Firefox did not ask")

        def finished():
            files = list(self.downloads.iterdir())
            return len(files) == 1 and files[0].suffix != ".part" and files[0].stat().st_size > 0

        self.wait_until(finished, f"a click on {selector} saved no file")
        return next(self.downloads.iterdir())

    def wait_until(self, condition, complaint):
        from marionette_driver import Wait

        wait = Wait(self.driver, timeout=60, ignored_exceptions=FileNotFoundError)
        wait.until(lambda _: condition(), message=complaint)


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    """The Firefox that is installed, with a fresh profile. It looks up no host name."""
    from marionette_driver.marionette import Marionette

    program = installed("Firefox", ["firefox-esr", "firefox"], "CYCLO_CAD_FIREFOX")
    workspace, downloads = tmp_path_factory.mktemp("firefox"), tmp_path_factory.mktemp("downloads")
    saving = {
        "browser.download.folderList": 2,
        "browser.download.dir": str(downloads),
        "browser.download.alwaysOpenPanel": False,
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MOZ_DISABLE_NONLOCAL_CONNECTIONS", "1")  # without it, a release build ignores some test settings
        driver = Marionette(
            bin=program,
            app="fxdesktop",
            port=0,
            headless=True,
            prefs=QUIET_FIREFOX | saving,
            workspace=str(workspace),
            gecko_log=str(workspace / "gecko.log"),
        )
    try:
        driver.start_session()
        driver.timeout.implicit = 60
        driver.set_window_rect(width=1366, height=768)
        yield Firefox(driver, downloads)
    finally:
        driver.cleanup()
        driver.instance = None  # its profile cannot tidy up once Python is shutting down
