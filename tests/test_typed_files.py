"""Whole charts, boards and scenarios give one result however they were typed and saved."""

import pytest

from twin import InputError, Twin
from twin.library import builtin
from twin.sim.scenarios import load_scenarios, run_scenario

BOARD = """\
chip: chip.yaml
stage: boost
strings: 4
leds: {series: 7, vf: 3.2 V, at: 150 mA, rd: 1.5 ohm}
parts: {RISET: 14.3k, RFSET: 10k, ROVP: 154k, RCS: 47m, L: 6.8 µH, COUT: 4.7u}
straps: {ADIM: 4.25 V}
nominal: {VIN: 12 V, EN: 1, PWM: 1}
board: mine
"""
CHART = "chip: Mine\nextends: A80604\nparams:\n  t_UVLO: {typ: 60 µs, source: a test}\n"
SCENARIO = """\
name: typed
board: board.yaml
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 15 ms, inject: {fault: string_open, channel: 2}}
  - {at: 18 ms, expect: {FAULT: 0, ILED1: 101 mA ± 1 %}}
"""
RETYPED = {
    "14.3k": "14k3",
    "47m": "0R047",
    "4.7u": "4U7",
    "stage: boost": "Stage: BOOST",
    "EN: 1, PWM: 1": "en: High, pwm: ON",
    "FAULT: 0": "fault: low",
    "string_open": "String-Open",
    "extends: A80604": "Extends: a80604",
    "15 ms": "1.5e-2",
}


def retyped(text):
    for old, new in RETYPED.items():
        text = text.replace(old, new)
    return text.encode()


SAVED_AS = {
    "BOM and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "one pasted byte": lambda text: text.encode() + b"# 25 \xb0C\n",
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "retyped": retyped,
}


def outcome(folder, save):
    folder.mkdir()
    for name, text in {"chip": CHART, "board": BOARD, "scenario": SCENARIO}.items():
        (folder / f"{name}.yaml").write_bytes(save(text))
    result = run_scenario(load_scenarios(folder / "scenario.yaml")[0])
    return result.passed, result.twin.params["t_UVLO"], result.trace.rows


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return outcome(tmp_path_factory.mktemp("typed") / "plain", str.encode)


@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_the_result_is_the_same(tmp_path, plain, saved_as):
    assert plain[:2] == (True, 60e-6)
    assert outcome(tmp_path / "other", SAVED_AS[saved_as]) == plain


def test_another_code_page_is_named_as_the_likely_cause(tmp_path):
    text = builtin("board")["a80604-boost"].read_text("utf-8")
    (tmp_path / "board.yaml").write_bytes(text.encode("cp1253"))
    with pytest.raises(InputError, match="code page"):
        Twin(tmp_path / "board.yaml")
