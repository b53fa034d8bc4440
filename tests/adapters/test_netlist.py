"""`twin netlist`, with each netlist run in plain ngspice."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from click.testing import CliRunner

from twin import Twin
from twin.adapters.spice import make_netlist
from twin.adapters.spice.netlist.deck import number
from twin.cli.main import main
from twin.sim.scenarios import Clear, Inject, Scenario, Set

LIT = 40_000_000
US = 1000
NEW_CHIP = Path(__file__).parents[2] / "examples" / "new_chip" / "board.yaml"


@pytest.fixture
def ngspice(tmp_path):
    if not shutil.which("ngspice"):
        pytest.skip("needs ngspice")

    def run(text):
        (path := tmp_path / "window.cir").write_text(text, encoding="ascii")
        done = subprocess.run(["ngspice", "-b", path], capture_output=True, text=True, check=True)
        assert not re.search("error|too small", done.stderr, re.IGNORECASE), done.stderr
        found = re.findall(r"^(\w+)\s*=\s*([-+.\de]+)", done.stdout, re.MULTILINE)
        return {name: float(value) for name, value in found}

    return run


def netlist(board, length_us, *steps, start=LIT, name="lit", **options):
    lit = Set(0, Twin(board).board.nominal)
    scenario = Scenario(name, board, options, 2 * LIT, [lit, *steps])
    return make_netlist(scenario, start * 1e-9, (start + length_us * US) * 1e-9)


def assert_agree(made, measured, names, share):
    for name in names:
        assert measured[name] == pytest.approx(made.twin_figures[name], rel=share), name


@pytest.mark.parametrize(
    "board",
    [
        *("a80604-boost", "a80604-sepic", "a80604-cascode", "a80604-1-pair"),
        *("a8507-example", "a8504-example", "a8500-example", NEW_CHIP),
    ],
)
def test_a_steady_window_agrees_with_the_twin(ngspice, board):
    made = netlist(board, 30e6 / lit_frequency(board))
    measured = ngspice(made.text)
    assert_agree(made, measured, ["vout_avg", "iled1_avg"], 0.005)
    assert_agree(made, measured, ["iin_avg", "il_peak"], 0.04)
    assert 0.005 < measured["vout_pp"] < 0.3


def lit_frequency(board):
    twin = Twin(board)
    twin.set(twin.board.nominal)
    twin.advance_to_ns(LIT)
    return twin._circuit.drives[0].FSW


def test_the_ripple_is_what_the_load_takes_from_the_capacitor_in_an_on_time(ngspice):
    duty = 1 - 12 / (23.17 + 0.4)
    expected = 4 * 0.1515 * duty / (2.108e6 * 4.7e-6)
    assert ngspice(netlist("a80604-boost", 3).text)["vout_pp"] == pytest.approx(expected, rel=0.15)


def test_the_loop_finds_the_operating_point_from_a_wrong_start(ngspice):
    made = netlist("a80604-boost", 150, parts={"RFSET": "20k", "L": "15u"})
    text = re.sub(r"vout0=\S+", "vout0=21", made.text)
    text = re.sub(r"vcomp0=\S+", "vcomp0=1.1", text).replace("tmeasure=0", "tmeasure=130u")
    assert_agree(made, ngspice(text), ["vout_avg", "iin_avg", "il_peak", "iled1_avg"], 0.02)


def test_editing_a_part_in_the_file_changes_the_result(ngspice):
    text = netlist("a80604-boost", 5).text
    halved = text.replace("cout=4.7u", "cout=2.35u")
    assert ngspice(halved)["vout_pp"] > 1.8 * ngspice(text)["vout_pp"]


def test_pwm_edges_are_replayed(ngspice):
    steps = Set(LIT + 2 * US, {"PWM": 0}), Set(LIT + 12 * US, {"PWM": 1})
    made = netlist("a80604-boost", 25, *steps)
    measured = ngspice(made.text)
    assert measured["iled1_avg"] == pytest.approx(0.1515 * 15 / 25, rel=0.01)
    assert_agree(made, measured, ["vout_avg"], 0.005)


def test_a_weak_supply_sags_and_limits(ngspice):
    parts = {"RSUPPLY": 0.5, "ISUPPLY": 1.5, "CIN": "2u"}
    made = netlist("a80604-boost", 20, Set(LIT, {"VIN": {"to": 9, "over": "5 us"}}), parts=parts)
    assert_agree(made, measured := ngspice(made.text), ["iin_avg", "vout_avg"], 0.1)
    assert measured["iin_avg"] <= 1.5


@pytest.mark.parametrize("fault", Twin("a80604-boost").faults)
def test_each_fault_runs_and_shows(ngspice, fault):
    known = {"channel": 1, "count": "all", "resistance": 20}
    given = {key: known[key] for key in Twin("a80604-boost").faults[fault]}
    where = {key: value for key, value in given.items() if key == "channel"}
    steps = Inject(LIT + US, fault, given), Clear(LIT + 21 * US, fault, where)
    made = netlist("a80604-sepic", 25, *steps)
    measured = ngspice(made.text)
    healthy = netlist("a80604-sepic", 25).twin_figures
    assert any(measured[n] != pytest.approx(healthy[n], rel=0.1) for n in ("iin_avg", "iled1_avg"))


def test_a_fault_from_before_the_window_is_there_and_an_unused_channel_reads_0(ngspice):
    made = netlist("a80604-boost", 5, Inject(LIT // 2, "string_open", {"channel": 2}), unused=[1])
    measured = ngspice(made.text)
    assert measured["iled1_avg"] == 0
    assert measured["iled2_avg"] == pytest.approx(0, abs=1e-6)
    assert measured["iled3_avg"] == pytest.approx(0.1515, rel=0.005)


def test_a_window_with_no_switching_has_the_inrush(ngspice):
    made = netlist("a80604-boost", 800, start=0)
    assert_agree(made, ngspice(made.text), ["vout_avg", "iin_avg"], 0.05)


def test_an_output_that_rests_on_the_supply_stays_at_rest(ngspice):
    made = netlist("a8507-example", 50, Set(0, {"EN": 0}))
    assert abs(ngspice(made.text)["iin_avg"]) < 3e-4


def test_cycles_are_skipped_once_the_supply_passes_the_output(ngspice):
    ramp = Set(LIT, {"VIN": {"to": 30, "over": "1 ms"}})
    made = netlist("a80604-boost", 20, ramp, start=LIT + 740 * US)
    one_pulse = 25 * 100e-9 / 6.8e-6
    assert ngspice(made.text)["il_peak"] < made.twin_figures["il_peak"] + 1.5 * one_pulse


def test_a_protection_in_the_window_is_said_to_be_replayed():
    made = netlist("a80604-boost", 100, Inject(LIT, "string_open", {"channel": 2}))
    assert "VOUT reached OVP" in made.notices[0]
    assert not netlist("a80604-boost", 100).notices


def test_a_scenario_name_cannot_add_commands():
    text = netlist("a80604-boost", 1, name="é\n.control\nquit\r.endc").text
    assert text.isascii()
    assert [line for line in text.splitlines() if ".control" in line] == text.splitlines()[:1]


@pytest.mark.parametrize(
    ("value", "text"), [(4.7e-6, "4.7u"), (2.108e6, "2.108Meg"), (0.4, "0.4"), (-0.02, "-20m")]
)
def test_numbers_are_written_as_spice_reads_them(value, text):
    assert number(value) == text


def test_the_command_writes_a_file_that_prints_the_five_figures(ngspice, tmp_path):
    path = tmp_path / "out.cir"
    arguments = ["netlist", "a8504-start-up", "--from", "1.2ms", "--to", "1.21 ms", "-o", str(path)]
    assert CliRunner().invoke(main, arguments).exit_code == 0
    figures = ngspice(path.read_text()).keys()
    assert figures >= {"vout_avg", "vout_pp", "iin_avg", "il_peak", "iled1_avg"}


@pytest.mark.parametrize(
    ("scenario", "start", "end", "cause"),
    [
        ("a8435-battery", "1ms", "2ms", "charge pump"),
        ("start-up", "2ms", "1ms", "is empty"),
        ("start-up", "2ms", "2ms", "is empty"),
        ("start-up", "-1ms", "1ms", "0 or later"),
        ("start-up", "1ms", "3 V", "--to"),
        ("start-up", "20", "21", "passes the scenario's end"),
        ("start-up", "1ms", "1.00001ms", "shorter than a switching cycle"),
        ("overheating", "0", "300ms", "switching cycles"),
    ],
)
def test_what_cannot_be_written_is_refused(tmp_path, scenario, start, end, cause):
    (path := tmp_path / "out.cir").write_text("kept")
    arguments = ["netlist", scenario, "--from", start, "--to", end, "-o", str(path)]
    result = CliRunner().invoke(main, arguments)
    assert (result.exit_code, path.read_text()) == (2, "kept")
    assert cause in result.stderr
