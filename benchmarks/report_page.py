"""How the run report copes with a long run, against a short one. Needs chromium and playwright."""

import shutil
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from twin.draw.pages.report import write_report
from twin.sim.scenarios import Scenario, Set, run_scenario

# Each returns milliseconds, up to the moment at which the plots are drawn and the page laid out.
TIMED = """async (key) => {
  const times = [];
  for (let round = 0; round < 21; round++) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    player.press(key, false);
    await Promise.resolve();
    document.body.offsetHeight;
    times.push(performance.now() - start);
  }
  return times;
}"""


def dimmed(periods: int) -> Scenario:
    """Each PWM period gives three events."""
    clock = {"frequency": "1 kHz", "duty": "20 %"}
    steps = [Set(0, {"VIN": 12, "EN": 1, "PWM": 1}), Set(20_000_000, {"PWM": clock})]
    return Scenario("dimmed", "a80604-boost", {}, (20 + periods) * 1_000_000, steps)


def main() -> None:
    print("events     rows  file MB  write s  open s  step ms  redraw all ms")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        for periods in (333, 33_333):
            result, path = run_scenario(dimmed(periods)), Path(folder, f"{periods}.html")
            start = time.process_time()
            write_report([result], path)
            writing = time.process_time() - start
            tab = browser.new_page(viewport={"width": 1500, "height": 920})
            tab.goto(path.as_uri())
            tab.wait_for_selector("body[data-ready]", timeout=120_000)
            opening = tab.evaluate("performance.now()") / 1000
            step, redraw = (statistics.median(tab.evaluate(TIMED, k)) for k in ("ArrowLeft", "0"))
            trace = result.twin.trace
            print(
                f"{len(trace.changes):6} {len(trace.times):8} {path.stat().st_size / 1e6:8.2f}"
                f" {writing:8.1f} {opening:7.1f} {step:8.1f} {redraw:14.1f}"
            )


if __name__ == "__main__":
    main()
