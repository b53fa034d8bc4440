import copy
import json

import pytest
import transitions
from chart_host import Host
from hypothesis import given
from hypothesis import strategies as st

from twin.chart import Runner, chart_from_data, load_chart, parse_chart
from twin.errors import InputError, SimulationError

CHART = parse_chart("""
chip: Toy
readings: {uvp: {choices: [latch, retry]}}
params:
  t_EN_OFF: {min: 10 ms, typ: 16 ms, max: 22 ms}
  T_SD: {min: 155 °C, typ: 170 °C, aliases: [T_TSD]}
parts: {RISET: {unit: Ω}, RDAC: {unit: Ω, default: open, aliases: [R2]}}
pins:
  EN: {kind: logic, low: 0.4 V, clock_timeout: t_EN_OFF / 2}
  VDAC: {kind: voltage, needs: RDAC}
senses: {A: {unit: V}, B: {unit: V}}
comparators:
  window: 1 V < A < 2 V
  apart: {sets: A - 2 * B >= 3 V, clears: A < -1 V}
outputs: {lamp: {}}
circuit: {conductance: 1 / RISET}
regions:
  r:
    states:
      dark: {transitions: [{to: light, if: EN, why: "EN rose with A at {A}"}]}
      light: {outputs: {lamp: true}, transitions: [{to: dark, if: not EN}]}
""")
PARTS = {"RISET": "10k"}


def test_a_corner_with_no_figure_uses_typ():
    assert Runner(CHART, parts=PARTS, corner="max").params == {"t_EN_OFF": 0.022, "T_SD": 170}


def test_overrides_take_any_spelling():
    params, parts = {"tEN(OFF)": "Min", "t tsd": "160 °C"}, {"riset": 500, "r2": "1k"}
    runner = Runner(CHART, params=params, parts=parts, readings={"UVP": "Retry"})
    assert runner.params == {"t_EN_OFF": 0.01, "T_SD": 160}
    assert (runner.readings, runner.circuit) == ({"uvp": "retry"}, {"conductance": 0.002})
    assert runner.pin_settings["EN"].clock_timeout == 5_000_000
    assert runner.pin_settings["VDAC"].fitted
    assert not Runner(CHART, parts=PARTS).pin_settings["VDAC"].fitted
    assert runner.constant("t_EN_OFF * 2") == 0.02
    assert not runner.notices


def test_a_param_out_of_range_runs_with_a_notice():
    (notice,) = Runner(CHART, parts=PARTS, params={"t_EN_OFF": "30 ms"}).notices
    assert "t_EN_OFF = 30 ms is outside" in notice and "max 22 ms" in notice


def test_every_wrong_override_is_reported_at_once():
    wrong = {"params": {"t_EN_OF": 1, "T_SD": "3 V"}, "parts": {"RISET": -1}}
    with pytest.raises(InputError) as caught:
        Runner(CHART, readings={"uvp": "lach"}, **wrong)
    said = ["did you mean t_EN_OFF?", "T_SD: expected", "cannot be negative", "did you mean latch?"]
    assert all(text in str(each) for text, each in zip(said, caught.value.problems, strict=True))


def test_a_missing_part_or_sense_is_named():
    with pytest.raises(InputError, match="needs a value for RISET"):
        Runner(CHART)
    with pytest.raises(InputError, match="the circuit has no 'B'"):
        Runner(CHART, parts=PARTS, sense_slots={"A": 0})


def test_step_returns_when_outputs_change_and_records_why():
    runner = Runner(CHART, parts=PARTS, sense_slots={"A": 2, "B": 0}, label="U2")
    before, senses = runner.outputs, [0.0, 0.0, 0.5]
    assert not runner.step(0, senses) and runner.outputs is before
    runner.pins[runner.pin_slots["EN"]] = True
    assert runner.step(7, senses) and runner.outputs == (True,)
    senses[2] = 0.9
    assert not runner.step(7, senses)
    (change,) = runner.changes
    assert change[:5] == (7, "r", None, "dark", "light")
    assert (change.why, change.chip) == ("EN rose with A at 500 mV", "U2")


def test_the_transitions_library_executes_each_change(monkeypatch):
    executed, real = [], transitions.Transition.execute

    def spy(self, event_data):
        executed.append((self.source, self.dest))
        return real(self, event_data)

    monkeypatch.setattr(transitions.Transition, "execute", spy)
    host = Host(CHART, parts=PARTS)
    host.set({"EN": True})
    host.set({"EN": False})
    assert executed == [("dark", "light"), ("light", "dark")]


def test_runners_of_one_chart_share_no_state():
    first, second = Host(CHART, parts=PARTS), Host(CHART, parts=PARTS)
    first.set({"EN": True})
    second.settle()
    assert (first.runner.leaves, second.runner.leaves) == (("light",), ("dark",))


volts = st.floats(-6, 6) | st.sampled_from([-1.0, 0.0, 1.0, 2.0, 3.0])


@given(volts, volts, volts, volts, st.integers(1, 400))
def test_first_crossing_is_the_first_nanosecond_that_changes_a_comparator(a0, a1, b0, b1, length):
    def senses_at(ns):
        return [a0 + (a1 - a0) * ns / length, b0 + (b1 - b0) * ns / length]

    def changes(times):
        runner, seen = Runner(CHART, parts=PARTS), {}
        runner.step(0, senses_at(0))
        for now in times(runner):
            before = list(runner.memory.level)
            runner.step(now, senses_at(now))
            if runner.memory.level != before:
                seen[now] = list(runner.memory.level)
        return seen

    def crossings(runner, now=0):
        while (now := runner.first_crossing(now, length, senses_at)) is not None:
            yield now

    assert changes(crossings) == changes(lambda runner: range(1, length + 1))


def test_first_crossing_finds_a_window_that_both_ends_miss_in_few_probes():
    runner, looks = Runner(CHART, parts=PARTS), []
    runner.step(0, [0.0, 9.0])

    def senses_at(ns):
        looks.append(ns)
        return [ns / 1e12, 9.0]

    assert runner.first_crossing(0, 10**11, senses_at) is None and len(looks) == 1
    assert runner.first_crossing(0, 3 * 10**12, senses_at) == 10**12 + 1 and len(looks) < 8


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("regions: {r: {states: {a: {transitions: [{to: b}]}, b: {transitions: [{to: a}]}}}}",
         "r: a -> b"),
        ("outputs: {x: {default: not x}}\nregions: {r: {states: {a: {}}}}", "output x"),
    ],
)  # fmt: skip
def test_chatter_is_an_error_that_names_its_cause(text, named):
    with pytest.raises(SimulationError, match=named):
        Host(parse_chart(text)).settle()


def test_many_stimuli_at_one_instant_are_not_chatter():
    host = Host(CHART, parts=PARTS)
    for n in range(3000):
        host.set({"EN": n % 2 == 0})
    assert len(host.drain()) == 3000


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        ({"version": 3}, "version 3"),
        ({"chip": "Other"}, "of the Other"),
        ({"comparators": []}, "does not fit"),
        ({"states": {"r": "gone"}}, "does not fit"),
        ({"last_step": {"time_ns": None}}, "does not fit"),
    ],
)
def test_a_snapshot_that_does_not_fit_changes_nothing(damage, said):
    host = Host(CHART, parts=PARTS)
    saved = json.loads(json.dumps(host.runner.snapshot()))
    host.set({"EN": True})
    before = host.runner.snapshot()
    with pytest.raises(InputError, match=said):
        host.runner.restore(saved | damage)
    assert host.runner.snapshot() == before


def test_a_chart_rebuilt_from_its_data_is_the_same_and_can_be_edited():
    chart = load_chart("A80604-1")
    assert load_chart("a80604-1") is chart
    data = copy.deepcopy(chart.data)
    assert chart_from_data(data, chart.path).regions == chart.regions
    place = data
    for key in chart.transitions["thermal.normal.1"].data_path:
        place = place[key]
    place["if"] = False
    assert chart_from_data(data).transitions["thermal.normal.1"].guard.text == "false"
