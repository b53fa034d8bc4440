import json
from dataclasses import replace

import numpy as np
import pytest
from bench_captures import BOARD, ON, record, scenario_of, scope, with_edge_moved
from click.testing import CliRunner

from twin import InputError
from twin.captures import read_capture
from twin.cli.main import main
from twin.library import builtin
from twin.replay import judge, replay
from twin.sim.scenarios import Inject, load_scenarios

# The bench scenarios repeat the others' behaviours with other parts.
NAMES = [name for name in builtin("scenario") if not name.endswith("-bench")]
SCENARIOS = [each for name in NAMES for each in load_scenarios(name)]
SLEEP = scenario_of("45 ms", (0, ON), ("15 ms", {"EN": 0}))
DIMMED = scenario_of("40 ms", (0, ON), ("15 ms", {"PWM": {"frequency": "200 Hz", "duty": "30 %"}}))


@pytest.fixture
def corners_only(monkeypatch):
    """Leaves out the fit and the search for faults, which is most of what a divergence takes."""
    monkeypatch.setattr(judge.Fit, "search", lambda *_: None)
    monkeypatch.setattr(judge, "explain", lambda *_: ([], []))


def table(tmp_path, text):
    (tmp_path / "bench.csv").write_text(text)
    return read_capture(tmp_path / "bench.csv")


def in_each_form():
    """Every scenario, and every form of capture on every board."""
    forms = ["scope.csv", "own.vcd", "own.csv"]
    for board in dict.fromkeys(str(each.board) for each in SCENARIOS):
        own = [each for each in SCENARIOS if str(each.board) == board]
        for n in range(max(len(own), len(forms))):
            scenario, form = own[n % len(own)], forms[n % len(forms)]
            yield pytest.param(scenario, form, id=f"{scenario.name}-{form}")


@pytest.mark.slow
@pytest.mark.usefixtures("corners_only")
@pytest.mark.parametrize(("scenario", "form"), list(in_each_form()))
def test_every_built_in_scenario_conforms_to_itself(tmp_path, scenario, form):
    result, path = record(scenario, tmp_path, only=form), tmp_path / form
    capture = read_capture(path) if path.exists() else scope(result, path)
    verdict = replay(capture, scenario.board, scenario=scenario)
    assert verdict.failures() == []
    assert {"VOUT", "IIN"} <= verdict.outputs.keys()


@pytest.mark.usefixtures("corners_only")
@pytest.mark.parametrize(
    ("low_time", "conforms"), [(9.9, False), (10.1, True), (21.9, True), (22.1, False)]
)
def test_an_edge_may_lie_anywhere_between_min_and_max(tmp_path, low_time, conforms):
    record(SLEEP, tmp_path)
    capture = read_capture(tmp_path / "digital.vcd")
    verdict = replay(with_edge_moved(capture, "INPUT_SWITCH", -1, f"{15 + low_time} ms"), BOARD)
    assert verdict.conforms == conforms
    for divergence in verdict.divergences:
        assert divergence.time_ns / 1e6 == pytest.approx(15 + min(low_time, 22), abs=0.01)
        assert (divergence.signal, "tEN(OFF)" in divergence.rule) == ("INPUT_SWITCH", True)


def test_a_part_beyond_the_three_corners_is_found(tmp_path):
    record(SLEEP, tmp_path, params={"t_SSRU": "min", "t_EN_OFF": "20 ms", "I_OVP_TH": "max"})
    capture = read_capture(tmp_path / "own.csv")
    probed = tuple(map(capture.channel, ("EN", "VOUT", "INPUT_SWITCH")))
    verdict = replay(replace(capture, channels=probed), BOARD)
    measured = {each.param.name: each.value for each in verdict.measured}
    assert (verdict.conforms, measured["t_EN_OFF"]) == (True, pytest.approx(0.02, rel=1e-3))


@pytest.mark.usefixtures("corners_only")
def test_a_wrong_current_shows_through_noise_of_its_own_size(tmp_path):
    result = record(scenario_of("30 ms", (0, ON)), tmp_path, parts={"RISET": "11k"})
    capture = scope(result, tmp_path / "scope.csv", names=["ILED1"], noise=0.04)
    assert [each.signal for each in replay(capture, BOARD).divergences] == ["ILED1"]
    assert replay(capture, BOARD, parts={"RISET": "11k"}).conforms


@pytest.mark.usefixtures("corners_only")
@pytest.mark.parametrize(
    ("scenario", "start", "history"),
    [
        (DIMMED, "5 ms", "power came on"),
        (DIMMED, "18 ms", "running"),
        (SLEEP, "28 ms", "was running until"),
    ],
)
def test_a_capture_may_begin_at_any_time(tmp_path, scenario, start, history):
    names = ["EN", "PWM", "FAULT", "VOUT", "ILED1", "INPUT_SWITCH"]
    capture = scope(record(scenario, tmp_path), tmp_path / "scope.csv", names=names, start=start)
    verdict = replay(capture, BOARD)
    assert (verdict.failures(), history in verdict.history) == ([], True)


@pytest.mark.usefixtures("corners_only")
def test_no_transition_from_before_the_capture_is_blamed(tmp_path):
    broken = scenario_of("25 ms", (0, ON), Inject(20_000_000, "string_open", {"channel": 3}))
    result = record(broken, tmp_path)
    capture = scope(result, tmp_path / "s.csv", names=["ILED3"], start="15 ms")
    (divergence,) = replay(capture, BOARD).divergences
    assert divergence.rule == "nothing in the captured inputs moves ILED3"


def test_the_fault_that_explains_a_capture_is_named(tmp_path):
    broken = scenario_of("25 ms", (0, ON), Inject(20_000_000, "string_open", {"channel": 3}))
    capture = scope(record(broken, tmp_path), tmp_path / "s.csv", names=["FAULT", "ILED3", "VOUT"])
    explanations = replay(capture, BOARD, corner="typ").explanations
    (found,) = [each for each in explanations if each.until_ns is None]
    assert (found.fault, found.arguments) == ("string_open", {"channel": 3})
    assert found.since_ns == pytest.approx(20e6, rel=0.005)


PULSES = "Time [s],PWM\n0,1\n0.02,0\n0.021,1\n{},0\n0.022,1\n0.023000001,1\n"


def test_a_short_pulse_breaches_the_limits_unless_sampling_could_hide_that(tmp_path):
    capture = table(tmp_path, PULSES.format(0.0210002))
    (breach,) = replay(capture, BOARD).breaches
    assert (breach.limit, breach.first_ns) == ("t_PWMH", 21_000_000)
    coarse = replay(replace(capture, sample_period=250e-9, period_is_guess=False), BOARD)
    assert (coarse.conforms, "too long to be sure" in coarse.warnings[0]) == (True, True)
    assert replay(table(tmp_path, PULSES.format(0.0210005)), BOARD).conforms


def test_round_times_in_a_list_of_changes_excuse_no_breach(tmp_path):
    pulses = "".join(f"{n * 2e-4:.9f},1\n{n * 2e-4 + 250e-9:.9f},0\n" for n in range(1, 9))
    assert replay(table(tmp_path, "Time [s],PWM\n0,0\n" + pulses), BOARD).breaches[0].count >= 7


def test_a_chip_that_is_enabled_at_the_first_sample_was_running(tmp_path):
    train = "0.0001,0\n0.00011,1\n0.00012,0\n0.00013,1\n0.002000001,1\n"
    assert replay(table(tmp_path, "Time [s],EN\n0,1\n" + train), "a8500-example").conforms
    too_soon = table(tmp_path, "Time [s],EN\n-0.001,0\n0,1\n" + train)
    assert "tHI(init)" in replay(too_soon, "a8500-example").breaches[0].message


def test_noise_between_the_thresholds_makes_no_edges(tmp_path):
    volts = np.interp(np.arange(4000), [0, 1000, 3000], [3.3, 3.3, 0])
    volts += np.random.default_rng(0).normal(0, 0.12, 4000)
    rows = "".join(f"{n * 1e-6:.6f},{v:.3f}\n" for n, v in enumerate(volts))
    verdict = replay(table(tmp_path, "Time (s),CH1 (V)\n" + rows), BOARD, mappings={"PWM": "CH1"})
    assert np.count_nonzero(np.diff(verdict.witness.trace.column("PWM"))) == 1


@pytest.mark.usefixtures("corners_only")
def test_sampled_clocks_are_taken_at_their_mean(tmp_path):
    times = np.arange(30_000) * 1e-7
    adim, clock_out = times * 97e3 % 1 < 0.25, times * 2.1e6 % 1 < 0.5
    rows = "".join(
        f"{t:.7f},{a:d},{c:d},0.1137\n" for t, a, c in zip(times, adim, clock_out, strict=True)
    )
    capture = table(tmp_path, "Time (s),ADIM,CLKOUT,ILED1\n" + rows)
    verdict = replay(capture, BOARD)
    assert verdict.failures() == []
    assert verdict.witness.trace.at("ADIM.frequency", 10**6) == pytest.approx(97e3, rel=1e-3)
    slower = replay(capture, BOARD, parts={"RFSET": "15k"})
    assert [each.signal for each in slower.divergences] == ["CLKOUT"]


PROBED = "Time (s),D0,CH-1 (V),CH2 (mV),CH3 (V)\n0,0,1.2,515.1,1.0\n0.001,0,1.2,515.1,1.0\n"


@pytest.mark.parametrize(
    "mapping",
    [{"VIN": "CH1"}, {"VIN": "CH1-128"}, {"VIN": "-CH1"}, {"EN": "CH1"}, {"BOOST": "CH1"}],
)
def test_counts_need_a_scale(tmp_path, mapping):
    capture = table(tmp_path, "Time (s),CH1 (counts),PWM\n0,248,0\n0.001,248,1\n0.002,248,1\n")
    with pytest.raises(InputError, match="CH1 is in ADC counts"):
        replay(capture, BOARD, mappings=mapping)


def test_scaled_counts_are_replayed(tmp_path):
    capture = table(tmp_path, "Time (s),CH1 (counts),EN\n0,248,0\n0.001,248,1\n0.002,248,1\n")
    verdict = replay(capture, BOARD, mappings={"VIN": "CH1-128*0.1"})
    assert verdict.witness.trace.at("VIN", 1) == pytest.approx(12)


def test_channels_are_inverted_scaled_and_offset(tmp_path):
    mappings = {"en": "~D0", "VIN": "CH-1*10", "ILED1": "CH2-0.5/0.1"}
    verdict = replay(table(tmp_path, PROBED), BOARD, mappings=mappings, settings={"TA": "40 °C"})
    assert (verdict.failures(), verdict.assumed) == ([], {"PWM": "1"})
    assert [verdict.witness.trace.at(name, 1) for name in ("EN", "VIN", "TA")] == [1, 12, 40]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({}, "no channel is named like a pin"),
        ({"mappings": {"PWN": "D0"}}, "did you mean PWM"),
        ({"mappings": {"PWM": "D7"}}, "no channel 'D7'"),
        ({"mappings": {"ILED1": "CH2"}}, "ILED1 is in A, but CH2 is in V"),
        ({"mappings": {"EN": "CH3"}}, "between VIL and VIH"),
        ({"mappings": {"VOUT": "~CH3"}}, "cannot be inverted"),
        ({"mappings": {"VOUT": "CH3/0"}}, "scales by zero"),
        ({"mappings": {"EN": "D0"}, "settings": {"EN": 1}}, "cannot also be set"),
    ],
)
def test_a_mapping_that_cannot_be_meant_is_refused(tmp_path, given, cause):
    with pytest.raises(InputError, match=cause):
        replay(table(tmp_path, PROBED), BOARD, **given)


@pytest.mark.usefixtures("corners_only")
def test_the_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    record(load_scenarios("open-string")[0], tmp_path)
    twin = ["replay", "digital.vcd", "--board", BOARD]
    assert CliRunner().invoke(main, [*twin, "--scenario", "open-string"]).exit_code == 0
    result = CliRunner().invoke(main, [*twin, "--json", "--plot", "p.svg", "--report", "r.html"])
    first = json.loads(result.stdout)["divergences"][0]
    assert (result.exit_code, first["signal"], first["states"]["string2"]) == (1, "ILED2", "lit")
    assert "ILED2 is 0" in (tmp_path / "p.svg").read_text("utf-8")
    assert "ILED2 is 0" in (tmp_path / "r.html").read_text("utf-8")
    assert CliRunner().invoke(main, [*twin, "--report", "digital.vcd"]).exit_code == 2


def test_an_option_that_needs_a_scenario_says_so():
    result = CliRunner().invoke(main, ["replay", "none.csv", "-k", "x", "--scenario-at", "1ms"])
    assert result.stderr.count("does nothing without --scenario") == 2
