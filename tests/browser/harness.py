"""A dashboard server on loopback and a real Chromium to look at it."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TIMEOUT_MS = 120_000
DROP_ZONE = '[data-testid="stFileUploaderDropzoneInput"][multiple]'
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_IDLE = """() => {
  const app = document.querySelector('[data-testid="stApp"]');
  return app?.getAttribute('data-test-script-state') === 'notRunning'
    && app.getAttribute('data-test-connection-state') === 'CONNECTED'
    && document.querySelector('h1')
    && !document.querySelector('[data-testid="stSkeleton"], [data-stale="true"]')
    && [...document.querySelectorAll('[data-testid="stPlotlyChart"]')]
      .every(chart => !chart.offsetParent || chart.querySelector('.main-svg'));
}"""


def find_chromium():
    names = (
        os.environ.get("HELIOVANE_CHROMIUM", ""),
        "chromium",
        "chromium-browser",
        "google-chrome",
    )
    return next(filter(None, map(shutil.which, names)), None)


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log_path: Path

    def log(self):
        return self.log_path.read_text()


@contextmanager
def serve(command=(sys.executable, "-m", "streamlit", "run", "app.py"), cwd=ROOT):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = ["--server.address=127.0.0.1", f"--server.port={port}", "--server.headless=true"]
    with tempfile.NamedTemporaryFile(suffix=".log") as log:
        process = subprocess.Popen([*command, *options], cwd=cwd, stdout=log, stderr=log)
        server = Server(f"http://127.0.0.1:{port}", process, Path(log.name))
        try:
            _wait_until_up(server)
            yield server
        finally:
            process.kill()
            process.wait()


def _wait_until_up(server):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + TIMEOUT_MS / 1000
    while server.process.poll() is None and time.monotonic() < deadline:
        try:
            direct.open(f"{server.url}/_stcore/health", timeout=5).close()
            return
        except OSError:
            time.sleep(0.05)
    raise RuntimeError(f"The server did not start:\n{server.log()}")


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


def new_tab(browser, width=1366, height=900, dark=False):
    """A new visitor. `tab.problems` collects the errors in their console."""
    scheme = "dark" if dark else "light"
    context = browser.new_context(viewport={"width": width, "height": height}, color_scheme=scheme)
    tab = context.new_page()
    tab.set_default_timeout(TIMEOUT_MS)
    tab.problems = []

    def record(message):
        # On a deep link, Streamlit's own client first looks for the server under the page's path.
        if message.type == "error" and "/_stcore/" not in message.location.get("url", ""):
            tab.problems.append(message.text)

    tab.on("console", record)
    tab.on("pageerror", lambda error: tab.problems.append(str(error)))
    return tab


def settle(tab, quiet_ms=400):
    """Wait until the script has finished, every chart is drawn, and it stays that way."""
    while True:
        # Asking at every frame would keep the browser drawing, on cores that the server needs.
        tab.wait_for_function(_IDLE, polling=50)
        tab.wait_for_timeout(quiet_ms)
        if tab.evaluate(f"() => Boolean(({_IDLE})())"):
            return


def visit(tab, url):
    tab.goto(url)
    settle(tab)


def start_going(tab, address):
    """What the menu does on a click: another page in the same session, without a reload."""
    tab.evaluate(
        "to => { history.pushState(null, '', to); dispatchEvent(new PopStateEvent('popstate')); }",
        f"/{address}",
    )


def go(tab, address, title):
    start_going(tab, address)
    arrive(tab, title)


def follow(tab, title):
    """Take a link in the page's body, and press Run if its page asks for that."""
    tab.get_by_test_id("stMain").get_by_role("link", name=title).first.click()
    arrive(tab, title)


def arrive(tab, title):
    tab.wait_for_function("title => document.querySelector('h1')?.innerText === title", arg=title)
    settle(tab)
    if (run := tab.locator(".st-key-run button")).count():
        run.click()
        settle(tab, 1000)


def download(tab, label, folder):
    with tab.expect_download() as started:
        tab.get_by_role("button", name=label).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def type_into(tab, label, text):
    field = tab.get_by_label(label, exact=True)
    field.fill(text)
    field.press("Enter")
    settle(tab)


def upload(tab, *paths):
    tab.locator(DROP_ZONE).first.set_input_files(paths)
    settle(tab, 1000)


def open_tab(tab, title, quiet_ms=400):
    tab.get_by_role("tab", name=title, exact=True).click()
    # A tab's body comes from the server, so an empty one is still on its way.
    tab.get_by_role("tabpanel", name=title).get_by_test_id("stElementContainer").first.wait_for(
        state="attached"
    )
    settle(tab, quiet_ms)


def screenshot(tab, path):
    """The whole page, which scrolls inside the window and so needs a window as tall."""
    size = tab.viewport_size
    tall = tab.evaluate("document.querySelector('[data-testid=stMain]').scrollHeight")
    tab.set_viewport_size({"width": size["width"], "height": max(tall, size["height"])})
    settle(tab)
    tab.screenshot(path=path)
    tab.set_viewport_size(size)
