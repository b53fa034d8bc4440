import csv
import json
import re
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner
from vcd.reader import TokenKind, tokenize

from twin.cli.main import main
from twin.sim.scenarios import load_scenarios, run_scenario

ON = "board: a80604-boost\nsteps:\n- {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}\n"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def twin(*arguments, scenario=None):
    if scenario:
        Path("case.yaml").write_text(scenario, "utf-8")
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def vcd_changes(path):
    """The kind of each variable, and its (time, value) changes."""
    kinds, names, changes, time = {}, {}, {}, 0
    with Path(path).open("rb") as file:
        for token in tokenize(file):
            if token.kind is TokenKind.VAR:
                names[token.data.id_code] = token.data.reference
                kinds[token.data.reference] = token.data.type_.value
            elif token.kind is TokenKind.CHANGE_TIME:
                time = token.data
            elif token.kind.name.startswith("CHANGE_"):
                changes.setdefault(names[token.data.id_code], []).append((time, token.data.value))
    return kinds, changes


def test_the_exit_status_tells_pass_from_failure_from_bad_input():
    codes = [
        twin("run", "case.yaml", scenario=ON + f"- {{at: 1 ms, expect: {{{check}}}}}").exit_code
        for check in ("FAULT: 1", "FAULT: 0", "FALT: 0")
    ]
    assert codes == [0, 1, 2]


def test_all_bad_steps_are_named_before_anything_runs():
    steps = "- {at: 1 s, set: {ENN: 1}}\n- {at: 2 s, inject: {fault: string_open, channel: 9}}\n"
    done = twin("run", "open-string", "case.yaml", "--csv", "t.csv", scenario=ON + steps)
    assert re.findall(r"case.yaml:(\d)", done.stderr) == ["4", "5"]
    assert (done.stdout, Path("t.csv").exists()) == ("", False)


def test_a_warning_goes_to_stderr_and_fails_only_with_strict():
    done = twin("run", "case.yaml", scenario=ON + "- {at: 1 ms, set: {TA: 130}}")
    assert done.exit_code == 0
    assert "above the absolute maximum of 125 °C" in done.stderr
    assert "absolute maximum" not in done.stdout
    assert twin("run", "case.yaml", "--strict").exit_code == 1
    assert twin("run", "open-string", "--strict").exit_code == 0


def test_a_parameter_out_of_range_runs_with_a_warning():
    done = twin("run", "case.yaml", "--param", "tEN(OFF)=50ms", scenario=ON)
    assert (done.exit_code, "outside the datasheet's range" in done.stderr) == (0, True)


def test_a_sweep_names_the_parameter_that_decides():
    done = twin(
        "run", "case.yaml", "--sweep", scenario=ON + "- {at: 9.5 ms, expect: {ILED1: 140 mA ..}}"
    )
    assert "with t_SSRU at its max of 20.5 ms, ILED1 140 mA .. (at 9.5 ms) fails" in done.stderr
    assert "t_EN_OFF" not in done.stderr


def test_the_csv_is_the_trace_and_later_scenarios_are_numbered():
    twin("run", "open-string", "--csv", "t.csv")
    for path, scenario in zip(("t.csv", "t-2.csv"), load_scenarios("open-string"), strict=True):
        trace = run_scenario(scenario).trace
        rows = list(csv.DictReader(Path(path).read_text().splitlines()))
        assert list(rows[0]) == ["time", *trace.columns]
        assert [int(row["time"].replace(".", "")) for row in rows] == trace.times
        assert [float(row["VOUT"]) for row in rows] == pytest.approx(trace.column("VOUT"))
        assert (rows[-1]["FAULT"], rows[-1]["SYNC"], rows[-1]["state.string2"]) == ("0", "", "open")


def test_the_vcd_holds_edges_ramps_and_states():
    twin("run", "open-string", "-k", "carries", "--vcd", "a.vcd", "--digital-vcd", "d.vcd")
    trace = run_scenario(load_scenarios("open-string")[0]).trace
    fell = trace.times[trace.column("FAULT").index(0)]
    kinds, changes = vcd_changes("a.vcd")
    assert changes["FAULT"] == [(0, "1"), (fell, "0")]
    assert changes["string2"][-1] == (fell, "open")
    assert changes["SYNC"] == [(0, "z")]
    ramp = [(time, volts) for time, volts in changes["VOUT"] if 2e6 < time < 8e6]
    assert max(b[1] - a[1] for a, b in pairwise(ramp)) < 0.3
    assert all(volts == pytest.approx(trace.at("VOUT", time), 1e-4) for time, volts in ramp)
    kinds, changes = vcd_changes("d.vcd")
    assert set(kinds.values()) == {"wire"}
    assert [level for _, level in changes["ILED2_on"]] == ["0", "1", "0"]
    assert Path("d.vcd").read_text().endswith("#40000000\n")


def test_json_and_junit_carry_a_failure_and_keep_text_as_text():
    name = 'a <b> & "c" $x^$ \\x01'
    scenario = f'name: "{name.replace(chr(34), chr(39))}"\n{ON}- {{at: 1 ms, expect: {{FAULT: 0}}}}'
    arguments = ("--json", "--junit", "j.xml", "--plot", "p.svg")
    done = twin("run", "case.yaml", *arguments, scenario=scenario)
    report = json.loads(done.stdout)
    (case,) = report["scenarios"]
    assert (done.exit_code, report["passed"], case["final"]["FAULT"]) == (1, False, 1)
    assert (case["expectations"][0]["seen"], case["expectations"][0]["at"]) == ("1", 0.001)
    junit = ElementTree.parse("j.xml").getroot()
    assert junit.find(".//testcase").get("name") == "a <b> & 'c' $x^$ \ufffd"
    assert junit.find(".//failure").get("message") == "at 1 ms: expected FAULT 0, saw 1"
    assert junit.get("failures") == "1"
    assert ElementTree.parse("p.svg").getroot().tag.endswith("svg")


def test_a_run_of_no_length_can_be_drawn():
    assert twin("run", "case.yaml", "--plot", "p.png", scenario=ON).exit_code == 0
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "options",
    [
        ("--csv", "case.yaml"),
        ("--csv", "x", "--vcd", "x"),
        ("--plot", "p.bmp"),
        ("-k", "no such"),
        ("--csv", "-"),
    ],
)
def test_outputs_that_would_lose_something_are_refused(options):
    assert twin("run", "case.yaml", *options, scenario=ON).exit_code == 2
    assert [path.name for path in Path().iterdir()] == ["case.yaml"]
    assert Path("case.yaml").read_text() == ON


def test_a_scenario_runs_on_another_board():
    done = twin("run", "open-string", "-k", "carries", "--board", "a80604-1-boost", "-q")
    assert (done.exit_code, "expected BOOST 1, saw 0" in done.stdout) == (1, True)


def test_lint_checks_a_scenario_against_its_board():
    done = twin("lint", "case.yaml", scenario=ON + "- {at: 1 ms, expect: {ILED5: 0}}")
    assert (done.exit_code, "case.yaml:4:" in done.stdout) == (2, True)


def test_list_names_what_is_built_in():
    text = twin("list").stdout
    for name in ("A80604-1", "a8435-example", "open-string", "leds_shorted", "latch | retry"):
        assert name in text
    assert list(json.loads(twin("list", "faults", "--json").stdout)) == ["version", "faults"]


def test_a_report_counts_no_note_as_a_warning(tmp_path):
    story, page = tmp_path / "story.yaml", tmp_path / "page.html"
    story.write_text(
        "board: a8504-example\nduration: 2 ms\nsteps:\n"
        "  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: 1}}\n"
        "  - {at: 1 ms, inject: {fault: string_open, channel: 1}}\n"
    )
    CliRunner().invoke(main, ["run", str(story), "--report", str(page)])
    assert "<h3>Notes</h3>" in page.read_text("utf-8")
    assert "<h3>Warnings</h3>" not in page.read_text("utf-8")
