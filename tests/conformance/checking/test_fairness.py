"""Only the datasheet can fail another's device, and too little evidence passes nothing."""

import json
import random
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from twin.cli.main import main
from twin.conformance import Bench, TwinDevice, check, load_table
from twin.conformance.checking.experiment import Experiment
from twin.conformance.checking.explain import explain
from twin.conformance.checking.summary import as_junit, as_text
from twin.sim.scenarios import Clear, Inject, Set, run_scenario

BOOST = "a80604-boost"


class AtThePins(TwinDevice):
    """The twin as a bench sees it: no inner signals, and analog values with noise."""

    def __init__(self, board, noise=0.0, **options):
        self.noise, self.random = noise, random.Random(1)
        super().__init__(board, **options)

    @property
    def signals(self):
        hidden = ("BOOST", "INPUT_SWITCH", "FSW", "TJ")
        return [name * (name not in hidden) for name in super().signals]

    def advance(self, to_ns):
        for time, row in super().advance(to_ns):
            error = 1 + self.random.uniform(-self.noise, self.noise)
            yield (
                time,
                [v * error if n != "FAULT" else v for n, v in zip(self.signals, row, strict=True)],
            )


class Dim(TwinDevice):
    """LED currents 10 % low, with only VOUT and FAULT besides."""

    @property
    def signals(self):
        return [name * name.startswith(("ILED", "VOUT", "FAULT")) for name in super().signals]

    def advance(self, to_ns):
        gains = [0.9 if name.startswith("ILED") else 1 for name in self.signals]
        for time, row in super().advance(to_ns):
            yield time, [v and v * gain for v, gain in zip(row, gains, strict=True)]


class LateToMend(TwinDevice):
    """The currents answer a mended string a microsecond late."""

    def reset(self):
        super().reset()
        self.now, self.mended = 0, None

    def clear(self, *fault):
        self.mended = fault

    def advance(self, to_ns):
        rows = []
        if self.mended:
            rows += super().advance(self.now + 1000)
            super().clear(*self.mended)
        self.now, self.mended = to_ns, None
        return [*rows, *super().advance(to_ns)]


class Idle:
    """FAULT stays high, and nothing else is shown."""

    signals = ("FAULT",)

    def accepts(self, name):
        return name in ("VIN", "EN", "PWM")

    def advance(self, to_ns):
        start, self.now = self.now, to_ns
        return [(start, [1]), (to_ns, [1])]

    def reset(self):
        self.now = 0

    def set(self, pins):
        pass


def checked(board, device, *trials, **options):
    """A check with only these trials, and only the first choice of their variables."""
    table = Bench(board).table
    kept = {
        name: trial.model_copy(update={"for_": {k: v[:1] for k, v in trial.for_.items()}})
        for name, trial in table.trials.items()
        if name in trials
    }
    assert len(kept) == len(trials)
    return check(
        board, device, table=table.model_copy(update={"trials": kept}), examples=0, **options
    )


def test_a_device_that_does_nothing_is_inconclusive_and_told_what_it_lacks():
    report = checked(BOOST, Idle(), "start-up", "an open string", "standby and sleep")
    assert (report.verdict, report.passed) == ("INCONCLUSIVE", False)
    assert all(word in " ".join(report.lacking) for word in ("ILED", "string_open", "respond"))
    assert ElementTree.fromstring(as_junit(report)).find(".//failure") is not None


@pytest.mark.parametrize(
    ("trial", "params", "row"),
    [
        ("start-up", {"t_SSRU": "0.1 ms"}, "soft_start_time"),
        ("an open string", {"I_OVP_TH": "185 uA"}, None),
        ("standby and sleep", {"t_EN_OFF": "26 ms"}, None),
    ],
)
def test_a_part_outside_a_published_limit_fails_at_its_pins(trial, params, row):
    report = checked(BOOST, AtThePins(BOOST, 0.005, params=params), trial, tolerance="1 %")
    (failure,) = report.failures
    assert not failure.violation.assumed
    assert row in (None, failure.violation.row)
    assert "not your device" in failure.replay_note or not run_scenario(failure.scenario).passed


@pytest.mark.parametrize(
    ("board", "trial", "params", "assumption"),
    [
        (BOOST, "thermal shutdown at its limits", {"T_SD": "200 °C"}, "T_TSD"),
        (BOOST, "undervoltage lockout at its limits", {"V_UVLO_FALL": "3.5 V"}, "V_UVLO_FALL"),
        ("a8435-example", "three levels", {"t_SS": "4 ms"}, "t_SS"),
    ],
)
def test_a_side_that_is_not_published_fails_no_device(board, trial, params, assumption):
    device = TwinDevice(board, params=params)
    report = checked(board, device, trial)
    assert not report.failures
    assert any(assumption in each.violation.assumed for each in report.differences)
    assert "differs from these assumptions of ours" in as_text(report)


def test_a_strict_check_fails_on_an_assumption_and_says_that_it_is_one():
    device = TwinDevice("a8435-example", params={"t_SS": "4 ms"})
    (failure,) = checked("a8435-example", device, "three levels", strict=True).failures
    assert "ours, not the datasheet's" in str(failure.violation)


@pytest.mark.parametrize(
    ("trial", "params"),
    [("a shorted diode", {"t_CSDELAY": 0}), ("standby and sleep", {"I_SLEEP": 0})],
)
def test_at_once_and_nothing_are_not_even_differences(trial, params):
    assert not checked(BOOST, TwinDevice(BOOST, params=params), trial, strict=True).failures


def test_a_bench_that_cannot_cool_the_die_still_gets_a_load_dump_and_a_short():
    class Uncooled(AtThePins):
        def accepts(self, name):
            return name != "TJ"

    report = checked(BOOST, Uncooled(BOOST), "a load dump", "a shorted input switch")
    rows = {row.id: row for row in report.rows}
    assert not report.failures
    assert rows["overvoltage"].triggered
    assert rows["input_overcurrent"].rules["cleared by EN_low"][1]


def test_a_response_that_never_comes_is_not_excused_as_a_slow_one():
    class Deaf(TwinDevice):
        def inject(self, fault, args):
            pass

    (failure,) = checked(BOOST, Deaf(BOOST), "a shorted input switch").failures
    assert failure.violation.row == "input_overcurrent"


def test_a_current_out_of_limits_is_not_excused_by_our_deadlines_or_by_a_typical_ovp():
    report = checked("a8507-example", Dim("a8507-example"), "start-up")
    assert [each.violation.row for each in report.failures] == ["led_current"]


def test_a_difference_that_leaves_the_demand_unverified_says_so():
    report = checked("a8504-example", Dim("a8504-example"), "start-up")
    (row,) = (each for each in report.rows if each.id == "led_current")
    assert row.status == "differs" and "no run showed" in row.note


def test_a_demand_that_fails_is_not_also_called_no_fault():
    class Leaky(TwinDevice):
        def advance(self, to_ns):
            leaks = [2e-4 * name.startswith("ILED") for name in self.signals]
            for time, row in super().advance(to_ns):
                yield time, [v + leak if leak else v for v, leak in zip(row, leaks, strict=True)]

    trials = ("thermal shutdown at its limits", "thermal hysteresis")
    report = checked("a8435-example", Leaky("a8435-example"), *trials)
    assert report.failures[0].violation.row == "overtemperature"
    assert all(each.violation.row != "overtemperature" for each in report.differences)


@pytest.mark.parametrize(
    ("board", "trial"),
    [("a8435-example", "an open LED"), ("a8507-example", "a pin grounded at start-up")],
)
def test_a_current_may_take_a_microsecond_to_follow_a_mended_string(board, trial):
    assert not checked(board, LateToMend(board), trial).failures


def test_a_released_fault_line_may_take_a_microsecond_to_rise_after_a_restart():
    ms, bench = 1_000_000, Bench(BOOST)
    steps = [
        Set(0, {"VIN": 12, "EN": 1, "PWM": 1}),
        Inject(27 * ms, "leds_shorted", {"channel": 1, "count": 3}),
        Clear(35 * ms, "leds_shorted", {"channel": 1}),
        Set(40 * ms, {"PWM": 0}),
        Set(50 * ms - 20_000, {"PWM": 1}),
        Set(77 * ms, {"EN": 0}),
        Set(87 * ms - 20_000, {"EN": 1}),
        Set(114 * ms, {"FAULT_EXT": 0}),
    ]
    late, asked = (Set(115 * ms + delay, {"FAULT_EXT": 1}) for delay in (1000, 0))
    run = Experiment("late", (*steps, late), 116 * ms)
    recording = bench.run(TwinDevice(BOOST), run).recording
    verdict = bench.judge_recording(recording._replace(stimuli=[*steps, asked]))
    assert verdict.passed and verdict.verified["partial_short", "restarts by itself"]


def test_the_report_states_what_was_forgiven_and_that_nothing_was_run():
    report = check("a8435-example", trials=False, examples=0, tolerance="2 %", slack=2)
    assert "Forgiven: 2 % in every analog output, and 2 s in every time." in as_text(report)
    assert report.lacking[0].startswith("Nothing was run")


@pytest.mark.slow
def test_the_allowance_or_the_reading_that_would_pass_is_named():
    noisy = AtThePins(BOOST, 0.04)
    assert checked(BOOST, noisy, "start-up").failures[0].would_pass_with
    assert not checked(BOOST, noisy, "start-up", tolerance="5 %").failures
    retrying = TwinDevice(BOOST, readings={"uvp": "retry"})
    (failure,) = checked(BOOST, retrying, "an open OVP resistor").failures
    assert failure.would_pass_with == ("--reading uvp=retry",)


def test_keep_going_reports_each_broken_row_with_a_scenario_that_fails():
    params = {"V_UVLO": "2.1 V", "t_SHDN": "3.5 ms"}
    trials = ("undervoltage lockout at its limits", "a level across a stop")
    report = checked("a8435-example", None, *trials, params=params, keep_going=True)
    assert {"uvlo", "shutdown"} <= {each.violation.row for each in report.failures}
    assert not any(run_scenario(each.scenario).passed for each in report.failures)


@pytest.mark.parametrize("parts", [{"RSUPPLY": 1}, {"ISUPPLY": 0.5}, {"RNTC": "47k"}])
def test_a_part_that_the_table_cannot_allow_for_is_named_and_accuses_no_one(parts):
    (name,) = parts
    own = checked(BOOST, None, "start-up", parts=parts)
    assert not own.failures
    assert {row.id: row.status for row in own.rows}["led_current"] == "verified"
    assert name in own.notes[0]
    other = checked(BOOST, TwinDevice(BOOST, parts=parts), "start-up", parts=parts)
    assert other.verdict == "INCONCLUSIVE"
    assert f"--part {name}=" in other.lacking[0]


@pytest.mark.parametrize(
    ("board", "trial", "parts"),
    [
        (BOOST, "PWM dimming", {"RPT": "200k"}),
        ("a8504-example", "an open string", {"DZ": 5, "ROVP": 0}),
        ("a8507-example", "an open string", {"DZ": 5}),
    ],
)
def test_optional_parts_move_the_limits(board, trial, parts):
    assert not checked(board, None, trial, parts=parts).failures


def test_a_row_that_was_always_in_doubt_is_not_called_never_exercised(tmp_path):
    table = tmp_path / "table.yaml"
    table.write_text(
        "table: A8435\ninclude: [a8435]\nrules:\n"
        "  unsure: {title: a, source: b, when: maybe(EN1), expect: BOOST}\n"
        "  unmet: {title: a, source: b, when: EN1, expect: maybe(true)}\n"
        "  unasked: {title: a, source: b, when: VIN > 99 V, expect: BOOST}\n"
    )
    rows = {row.id: row for row in check("a8435-example", table=table, examples=0).rows}
    assert rows["unasked"].status == "never exercised"
    for name in ("unsure", "unmet"):
        assert rows[name].status == "not judged"
        assert "always in doubt" in rows[name].note


def test_a_rewritten_row_loses_the_allowance_for_its_old_condition(tmp_path):
    table = tmp_path / "table.yaml"
    table.write_text("table: A8435\ninclude: [a8435]\nrules: {steps_up: {when: EN1}}\n")
    assert load_table(table).allowance("steps_up").only_if is None
    assert load_table("a8435").allowance("steps_up").only_if


def test_a_row_is_explained_with_the_numbers_of_the_board():
    arguments = ["check", BOOST, "--explain", "input_overcurrent", "--part", "RSC=9m"]
    said = " ".join(CliRunner().invoke(main, arguments).stdout.split())
    assert "IIN is above 9.67 A to 12 A for 0 s to 3 µs" in said
    assert "until EN is low for 10 ms to 22 ms" in said
    assert "ours: no delay of the FAULT line is published" in said


@pytest.mark.parametrize(
    "board", [BOOST, "a80604-1-pair", "a8507-example", "a8500-example", "a8435-example"]
)
def test_every_row_has_words_and_is_short(board):
    bench = Bench(board)
    for name, row in bench.table.rows.items():
        assert row.title in explain(bench, name)
        assert len(getattr(row, "cause", None) or row.when) <= 80, name


@pytest.mark.parametrize(
    "flags",
    [["--explain", "sleap"], ["--tolerance", "120%"], ["--slack", "-1us"], ["--slack", "1V"]],
)
def test_bad_flags_are_no_verdict(flags):
    result = CliRunner().invoke(main, ["check", BOOST, *flags])
    assert (result.exit_code, "error:" in result.stderr) == (2, True)


def test_json_gives_the_verdict_and_the_differences():
    arguments = ["check", "a8435-example", "--examples", "0", "--param", "t_SS=3ms", "--json"]
    result = CliRunner().invoke(main, arguments)
    report = json.loads(result.stdout)
    assert (result.exit_code, report["verdict"]) == (0, "PASSED")
    assert "t_SS" in report["differences"][0]["assumed"]
