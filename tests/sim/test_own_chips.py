"""What a chart of the user's own can connect to the circuit, and what it is told when it cannot."""

import json

import pytest
import yaml

from twin import InputError, Twin
from twin.chart import load_chart
from twin.sim.connections import check_chart
from twin.sim.scenarios import Expect, Scenario, run_scenario

LINEAR = {
    "channels": 2,
    "pins": {"VCC": {"kind": "supply"}, "EN": {"kind": "logic"}, "SEL": {"kind": "logic"}},
    "outputs": {"sink_on": {"default": "EN", "each": "channel"}},
    "circuit": {"sink_current": "50 mA", "dropout_voltage": "0.25 V"},
    "regions": {"r": {"states": {"on": {}}}},
}
BOOST = {
    "outputs": {"BOOST": {"default": "EN", "traced": True}},
    "circuit": {
        "inductance": "10 uH",
        "output_capacitance": "2 uF",
        "leakage_resistance": "10 kΩ",
        "FSW": "1 MHz",
        "switch_limit": "2 A",
        "regulation_voltage": "0.5 V",
    },
}


@pytest.fixture
def board(tmp_path):
    """Writes a chart from changes to LINEAR, and a board whose strings drop 3 V an LED."""

    def write(*changes, stage="linear", strings=2):
        base = None
        for number, data in enumerate((LINEAR, *([BOOST] if stage == "boost" else []), *changes)):
            text = yaml.safe_dump({**data, **({"extends": base} if base else {})})
            (tmp_path / (base := f"chip{number}.yaml")).write_text(text, "utf-8")
        leds = {"series": 7 if stage == "boost" else 3, "vf": 3, "at": 0.05, "rd": 1}
        data = {"chip": base, "stage": stage, "strings": strings, "leds": leds}
        (tmp_path / "board.yaml").write_text(yaml.safe_dump(data), "utf-8")
        write.chart = tmp_path / base
        return tmp_path / "board.yaml"

    return write


def lit(path, **options):
    twin = Twin(path, **options)
    twin.set(VCC=12, EN=1)
    twin.advance("5 ms")
    return twin


def test_a_linear_stage_is_the_supply_and_its_sinks_take_the_rest(board):
    twin = lit(board({"circuit": {"thermal_resistance": "100 °C/W"}}), record=True)
    assert [twin[name] for name in ("VOUT", "VLED1", "IIN")] == pytest.approx([12, 3, 0.1])
    assert max(twin.trace.column("IIN")) == pytest.approx(0.1)
    twin.advance("3 s")
    assert twin["TJ"] == pytest.approx(25 + 100 * 0.3, abs=0.1)
    # Under its dropout a sink is 5 Ω, and the string is 8.85 V and 3 Ω.
    twin.set(VCC={"to": 9.05, "over": "1 ms"})
    twin.advance("2 ms")
    assert twin["ILED1"] == pytest.approx(0.2 / 8)
    assert twin._circuit.bottleneck() == "headroom"


def test_a_linear_stage_drops_in_its_supply_switch_and_diode(board):
    path = {"disconnect_resistance": "2 Ω", "diode_drop": "0.5 V"}
    switch = {"INPUT_SWITCH": {"default": "not SEL"}}
    twin = lit(board({"circuit": path, "outputs": switch}), parts={"RSUPPLY": 3})
    assert (twin["VSUPPLIED"], twin["VOUT"]) == pytest.approx((11.7, 11.0), abs=1e-3)
    twin.inject("vout_short")
    twin.advance("1 ms")
    assert twin["IIN"] == pytest.approx(11.5 / 5.02, rel=1e-3)
    twin.set(SEL=1)
    assert (twin["VOUT"], twin["ILED1"]) == (0, 0)


PER_CHANNEL = {
    "circuit": {"sink_current": None},
    "counters": {"n": {"each": "channel", "bits": 4, "traced": True}},
    "outputs": {
        "sink_on": {"traced": True},
        "sink_current": {"each": "channel", "unit": "A", "default": "n * 10 mA", "traced": True},
    },
    "regions": {"r": {"states": {"on": {"entry": "n = 2 * channel - 1"}}}},
}


def test_each_channel_has_its_own_current_and_its_own_signals(board):
    twin = lit(board(PER_CHANNEL))
    names = ("ILED1", "ILED2", "sink_current2", "n1", "n2", "sink_on2")
    assert [twin[name] for name in names] == pytest.approx([0.01, 0.03, 0.03, 1, 3, 1])
    assert twin.ports["sink_on1"].kind == "logic"


def test_paralleled_sinks_each_carry_their_own_current(board):
    twin = lit(board(PER_CHANNEL, strings=[{"pins": [1, 2]}]))
    assert (twin["ILED1"], twin["ILED2"], twin["IIN"]) == pytest.approx((0.01, 0.03, 0.04))


def test_a_feedback_pin_over_a_resistor_follows_its_reference(board):
    reference = {"unit": "V", "default": "0.1 V if SEL else 0.2 V"}
    change = {
        "channels": 1,
        "outputs": {"sink_on": None, "regulation_voltage": reference},
        "circuit": {"sink_current": None, "regulation_voltage": None, "steers": True}
        | {"bleeder_resistance": "2 Ω", "ramp_rate": "10 V/ms"},
    }
    twin = lit(board(change, stage="boost", strings=1))
    assert (twin["VLED1"], twin["ILED1"]) == pytest.approx((0.2, 0.1), rel=1e-3)
    twin.set(SEL=1)
    twin.advance("1 ms")
    assert twin["ILED1"] == pytest.approx(0.05, rel=1e-3)


@pytest.mark.parametrize("section", ["circuit", "outputs"])
@pytest.mark.parametrize("sinks", ["EN", "SEL"])
def test_with_no_pin_steering_the_boost_idles(board, section, sinks):
    ramp = "10 V/ms" if section == "circuit" else {"unit": "V/s", "default": "10 V/ms"}
    pins = {"steers": {"default": "SEL"}, "sink_on": {"default": sinks}}
    twin = lit(board({section: {"ramp_rate": ramp}}, {"outputs": pins}, stage="boost"))
    assert (twin["BOOST"], twin["VOUT"]) == pytest.approx((1, 12), abs=0.01)


def test_a_constant_ramp_begins_at_each_start_and_stops_at_what_the_strings_need(board):
    change = {"circuit": {"ramp_rate": "1 V/ms", "steers": True}}
    twin = Twin(board(change, {"outputs": {"sink_on": {"default": "SEL"}}}, stage="boost"))
    twin.set(VCC=12)
    twin.advance("1 s")
    twin.set(EN=1)
    twin.advance("4 ms")
    assert twin["VOUT"] == pytest.approx(16, abs=0.05)
    twin.advance("100 ms")
    assert twin["VOUT"] == pytest.approx(21.5, abs=0.05)


def test_of_two_supplies_one_must_say_that_it_feeds_the_stage(board):
    with pytest.raises(InputError, match="feeds: stage"):
        Twin(board({"pins": {"VIN": {"kind": "supply"}}}))
    powered = {"comparators": {"ok": "VCC > 4 V"}, "outputs": {"sink_on": {"default": "ok"}}}
    twin = Twin(board({"pins": {"VIN": {"kind": "supply", "feeds": "stage"}}}, powered))
    twin.set(VIN=12)
    assert (twin["VOUT"], twin["VCC"], twin["ILED1"]) == (12, 0, 0)
    twin.set(VCC=5)
    assert (twin["VIN"], twin["VCC"], twin["ILED1"]) == pytest.approx((12, 5, 0.05))


def test_a_board_has_only_the_faults_of_its_own_parts(board):
    strings = {"string_open", "pin_to_ground", "leds_shorted", "overload", "vout_short"}
    assert set(Twin(board()).faults) == strings
    twin = Twin(board({"senses": {"VOVP": {"unit": "V"}}}, stage="boost"))
    assert {"ovp_open", "diode_open"} <= set(twin.faults)
    for fault, sense in (("iset_short", "R_ISET_PIN"), ("fset_open", "R_FSET_PIN")):
        with pytest.raises(InputError, match=f"if it senses {sense}"):
            twin.inject(fault)


@pytest.mark.parametrize(
    "name", ["inductance", "output_capacitance", "FSW", "regulation_voltage", "sink_current"]
)
def test_what_a_stage_cannot_do_without_is_named(board, name):
    path = board({"circuit": {name: None}}, stage="boost")
    for check in (lambda: Twin(path), lambda: check_chart(load_chart(board.chart))):
        with pytest.raises(InputError, match=f"a boost stage needs {name}") as caught:
            check()
        assert "change the board" not in str(caught.value)
        assert "add it under" in str(caught.value)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"outputs": {"BOOST": {"default": False}}}, "needs BOOST .*, which is always false"),
        ({"senses": {"VGATE": {"unit": "V"}}}, "the sense VGATE needs gate_voltage"),
        ({"senses": {"TJ": {"unit": "°C"}}}, "the sense TJ needs thermal_resistance"),
        ({"senses": {"VFB": {"unit": "V"}}}, "the circuit has no 'VFB'"),
        ({"circuit": {"comp_capacitance": "1 nF"}}, "comp_capacitance needs comp_gain"),
        ({"circuit": {"inductance": "1 uF"}}, "inductance is in F, but must be in H"),
        ({"outputs": {"switch_limit": {"default": "EN"}}}, "add 'unit: A'"),
        ({"outputs": {"diode_drop": {"unit": "V"}}}, "cannot change during a run"),
        ({"outputs": {"BOOST": {"each": "channel"}}}, "cannot differ by channel"),
        ({"counters": {"ILED": {"bits": 1, "each": "channel", "traced": True}}}, "named ILED1"),
        ({"pins": {"VCC": None}}, "needs a supply pin"),
    ],
)
def test_lint_says_what_would_silently_do_nothing(board, change, message):
    board(change, stage="boost")
    with pytest.raises(InputError, match=message):
        check_chart(load_chart(board.chart))


def test_a_sense_that_can_never_move_gives_a_notice(board):
    twin = Twin(board({"senses": {"TJ": {"unit": "°C"}}}))
    assert "needs thermal_resistance" in twin.notices[0]


def test_a_command_that_is_always_0_runs_with_a_notice_as_a_mutant_must(board):
    twin = lit(board({"outputs": {"sink_on": {"default": False}}}))
    assert twin["ILED1"] == 0
    assert twin.notices[0].endswith("which is always false")


def test_a_word_is_played_by_pulse_width_and_survives_a_snapshot(board):
    twin = Twin(board(), record=True)
    twin.set(SEL=1)
    twin.advance("10 ns")
    twin.set(SEL={"send": "0b10", "bits": 2, "short": "1 ns", "long": "3 ns"})
    twin.advance("2 ns")
    twin.restore(json.loads(json.dumps(twin.snapshot())))
    levels = []
    for _ in range(9):
        levels.append(twin["SEL"])
        twin.advance("1 ns")
    assert levels == [1, 1, 0, 0, 0, 1, 0, 1, 1]
    with pytest.raises(InputError, match="from 0 to 3"):
        twin.set(SEL={"send": 4, "bits": 2, "short": "1 ns", "long": "3 ns"})


@pytest.mark.parametrize(
    ("step", "skips"),
    [
        ({"on": "SEL.rises", "do": "n = time_in(r.on) / 100 ms"}, False),
        (
            {"on": "SEL.rises", "if": "since(EN.rises) - since(SEL.rises) > 0.3 s", "do": "n = 3"},
            False,
        ),
        ({"on": "SEL.rises", "if": "since(EN.rises) > 0.3 s", "do": "n = 3"}, True),
        ({"on": "SEL.falls", "do": "n = since(SEL.rises) / 150 us"}, True),
    ],
)
def test_skipping_periods_misses_no_elapsed_time(board, step, skips):
    counts = {"n": {"max": 9, "traced": True}}
    twin = lit(
        board({"counters": counts, "regions": {"r": {"states": {"on": {"transitions": [step]}}}}})
    )
    twin.set(SEL={"frequency": "1 kHz", "duty": 0.5})
    seen = []
    twin.observe(row=lambda ns, row: seen.append((ns, row[twin.columns.index("n")])), skip=True)
    twin.advance("345 ms")
    assert twin["n"] == 3
    assert next(ns for ns, n in seen if n == 3) < 302_000_000
    assert bool(twin._engine.skipper.cycles_skipped) == skips


def test_expecting_on_a_counter_that_is_not_traced_says_how_to_trace_it(board):
    path = board({"counters": {"n": {"bits": 2}}})
    with pytest.raises(InputError, match="traced: true"):
        run_scenario(Scenario("s", path, steps=[Expect(0, {"n": 0})]))
