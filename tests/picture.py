"""Draws the README's picture from the report that the README's own command writes."""

import re
from contextlib import chdir
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from browser import BROWSERS, find_browser, launched
from pages import follow, text

from support import ROOT

PICTURE, DIGEST = ROOT / "docs/report.png", ROOT / "docs/report.sha256"
REPORT = Path("report.html")


def digest_of_report():
    """The run is exact, so only the name of its saved input can depend on the machine."""
    page = re.sub(r"-[0-9a-f]{8}\.json", ".json", REPORT.read_text(encoding="utf-8"))
    return sha256(page.encode()).hexdigest() + "\n"


def draw():
    if not find_browser():
        raise SystemExit(f"The picture needs one of {', '.join(BROWSERS)} on PATH.")
    with TemporaryDirectory() as folder, chdir(folder), launched() as browser:
        follow(text("README.md"))
        page = browser.new_page(viewport={"width": 900, "height": 400}, offline=True)
        page.goto(REPORT.resolve().as_uri())
        failures = page.locator("#failures").bounding_box()
        top = {"x": 0, "y": 0, "width": 900, "height": failures["y"] + failures["height"] + 16}
        page.screenshot(path=PICTURE, clip=top, full_page=True)
        DIGEST.write_text(digest_of_report())


if __name__ == "__main__":
    draw()
