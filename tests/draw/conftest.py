"""A small chart whose every text is awkward, a browser, and the command line."""

import json
import shutil

import pytest
from click.testing import CliRunner

from twin.cli.main import main

AWKWARD = (
    """<script>window.ran=1</script> "q" 'a' a&amp;b \\N\\ --> %% #35; **b** 温度 Ωμέγα שלום"""
)

CHART = """\
chip: {chip}
title: {text}
channels: 2
readings:
  heat: {{choices: [latch, retry], about: {text}, source: {text}}}
params:
  t_wait: {{min: 1 ms, typ: 2 ms, max: 3 ms, source: {text}}}
  t_same: {{typ: 2 ms, assumed: {text}}}
  V_on: {{typ: 4.35 V, source: Supply}}
parts:
  R: {{unit: Ω, about: {braces}}}
pins:
  VIN: {{kind: supply}}
  EN: {{kind: logic, low: 0.4 V, high: 1.5 V, source: Logic}}
senses:
  VLED: {{unit: V, each: channel}}
comparators:
  supplied: {{sets: VIN > V_on, clears: VIN < V_on - 0.4 V, clears_for: 50 us, source: Supply}}
  high: {{each: channel, sets: VLED > 100 uA * R, source: Pins}}
outputs:
  BOOST: {{default: false}}
regions:
  power:
    about: {braces}
    states:
      end:
        about: {text}
        transitions:
          - {{to: note, if: supplied, why: {text}, source: {text}}}
      note:
        outputs: {{BOOST: true}}
        transitions:
          - {{to: end, if: not supplied, source: Supply}}
          - {{to: tripped, if: heat == latch and any(high), source: Heat}}
          - {{to: cooling, if: heat == retry and any(high), source: Heat}}
        states:
          graph:
            transitions:
              - {{to: resting, after: t_wait, if: not EN, source: Timer}}
          resting:
            transitions:
              - {{to: note, on: EN.rises, source: Timer}}
      tripped: {{kind: latched, final: true}}
      cooling:
        kind: auto_restart
        transitions:
          - {{to: graph, after: 7 ms, source: Heat}}
  string:
    each: channel
    states:
      lit:
        transitions:
          - {{to: dark, if: high, source: Pins}}
      dark: {{final: true}}
"""


@pytest.fixture(scope="session")
def awkward():
    return AWKWARD


@pytest.fixture(scope="session")
def small_text():
    texts = {"chip": 'X"<b>1', "text": AWKWARD, "braces": "{a} }} [b] |c| `d` direction LR\nend"}
    return CHART.format(
        **{key: json.dumps(text, ensure_ascii=False) for key, text in texts.items()}
    )


@pytest.fixture
def small(tmp_path, small_text):
    path = tmp_path / "small.yaml"
    path.write_text(small_text, encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def twin():
    def run(*args, status=0):
        result = CliRunner().invoke(main, list(map(str, args)), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or pytest.skip("needs the program chromium")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=["--disable-gpu"])


@pytest.fixture(scope="module")
def watched_tab(browser):
    """One for a module, since a new tab starts several processes."""
    page, trouble = browser.new_page(viewport={"width": 1400, "height": 900}, offline=True), []
    page.on("pageerror", trouble.append)
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("request", lambda sent: sent.is_navigation_request() or trouble.append(sent.url))
    return page, trouble


@pytest.fixture
def tab(watched_tab):
    """A page that fails its test on a script error, or if it asks for anything but its own file."""
    page, trouble = watched_tab
    trouble.clear()
    yield page
    assert trouble == []
