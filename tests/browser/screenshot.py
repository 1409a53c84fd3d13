"""Save screenshots of pages: `python -m tests.browser.screenshot sky --tabs --out DIR`."""

import argparse
import re
from pathlib import Path

from tests.browser import harness


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="+", help="Such as home, sky or 'sky?sample=greensboro'.")
    parser.add_argument("--out", type=Path, default=Path("out"))
    parser.add_argument("--tabs", action="store_true", help="Also each tab.")
    parser.add_argument("--upload", nargs="+", default=[], help="Files to drop on each page.")
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--phone", action="store_true")
    given = parser.parse_args()
    with harness.serve() as server, harness.chromium() as browser:
        for address in given.pages:
            tab = harness.new_tab(browser, 390 if given.phone else 1366, dark=given.dark)
            harness.visit(tab, f"{server.url}/{'' if address == 'home' else address}")
            if given.upload:
                harness.upload(tab, *given.upload)
            stem = re.sub(r"\W+", "-", address)
            harness.screenshot(tab, given.out / f"{stem}.png")
            for title in tab.get_by_role("tab").all_inner_texts()[1:] if given.tabs else []:
                harness.open_tab(tab, title)
                name = re.sub(r"\W+", "-", title.lower())
                tab.set_viewport_size({"width": tab.viewport_size["width"], "height": 4000})
                harness.settle(tab)
                tab.get_by_test_id("stTabs").first.screenshot(path=given.out / f"{stem}.{name}.png")
            print(address, "console errors:", tab.problems)
            tab.close()
        print(server.log(), *sorted(given.out.glob("*.png")), sep="\n")


if __name__ == "__main__":
    main()
