"""The manual's pictures of the run report and the review page. It needs Chromium."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

_IMAGES = Path(__file__).parents[1] / "docs" / "images"
_COMMANDS = {
    "run-report": ["run", "latch-reset", "-q", "--report"],
    "review-page": ["review", "A80604-1", "-o"],
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        for name, command in _COMMANDS.items():
            page = Path(folder, f"{name}.html")
            subprocess.run([sys.executable, "-m", "twin", *command, page], check=True)
            tab = browser.new_page(viewport={"width": 1280, "height": 860})
            tab.goto(page.as_uri())
            tab.screenshot(path=_IMAGES / f"{name}.png")


if __name__ == "__main__":
    main()
