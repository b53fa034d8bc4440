"""The changes of mode that the search finds: on a chart small enough to know, and on real runs."""

import random
from itertools import pairwise

import pytest

from twin import Twin
from twin.chart import Runner, load_chart
from twin.chart.load import parse_chart
from twin.errors import InputError
from twin.library import builtin
from twin.prove.mode_graph import mode_graph
from twin.prove.modes import read_modes

LAMP = """
chip: lamp
channels: 2
pins:
  VIN: {kind: supply}
  EN: {kind: logic, low: 0.4 V, high: 1.5 V}
senses:
  VLED: {unit: V, each: channel}
comparators:
  supplied: VIN > 4 V
  high: {each: channel, sets: VLED > 5 V}
outputs:
  BOOST: {default: false, combine: all}
regions:
  power:
    states:
      down: {transitions: [{to: up, if: supplied}]}
      up: {transitions: [{to: down, if: not supplied}]}
  run:
    states:
      idle: {transitions: [{to: starting, if: power.up and EN}]}
      active:
        outputs: {BOOST: true}
        transitions: [{to: idle, if: power.down}]
        states:
          starting: {transitions: [{to: lit, after: 1 ms}]}
          lit: {transitions: [{to: starting, if: run.idle}]}
  string:
    each: channel
    states:
      good: {transitions: [{to: bad, if: run.lit and power.up and high}]}
      bad: {kind: latched, outputs: {BOOST: false}, transitions: [{to: good, if: power.down}]}
"""


def graph_of(chart):
    params = {name: each.typ for name, each in chart.params.items()}
    return mode_graph(chart, params, {n: each.choices[0] for n, each in chart.readings.items()})


def causes(graph):
    return {pair: [each.label for each in found] for pair, found in graph.changes.items()}


def test_a_chart_with_no_modes_has_its_sequence_and_its_faults():
    graph = graph_of(parse_chart(LAMP))
    assert list(graph.modes) == ["power.down", "string.bad", "run.idle", "run.starting", "run.lit"]
    bad = graph.modes["string.bad"]
    assert (bad.kind, bad.outputs) == ("latched", {"BOOST": False})
    assert causes(graph) == {
        ("power.down", "run.idle"): ["if supplied"],
        ("run.idle", "run.starting"): ["if power.up and EN"],
        ("run.starting", "run.lit"): ["after 1 ms"],
        ("run.lit", "string.bad"): ["if run.lit and power.up and high"],
        **{(name, "power.down"): ["if not supplied"] for name in list(graph.modes)[1:]},
    }


def test_a_cause_is_traced_through_the_regions_that_only_follow():
    graph = graph_of(parse_chart(LAMP + "modes: {bad: any(string.bad), fine: 'true'}"))
    assert causes(graph)["bad", "fine"] == ["if not supplied"]


def test_what_the_named_modes_leave_out_is_not_hidden():
    graph = graph_of(parse_chart(LAMP + "modes: {lit: run.lit, never: run.lit and run.idle}"))
    assert list(graph.modes) == ["string.bad", "lit", "(other)"]


def test_a_mode_may_be_a_condition_on_pins_and_outputs():
    graph = graph_of(parse_chart(LAMP + "modes: {switching: BOOST, asked: EN}"))
    assert {("(other)", "asked"), ("asked", "switching")} <= set(graph.changes)


@pytest.mark.parametrize(
    ("modes", "message"),
    [
        ("{a: run.lt}", "lit"),
        ("{a: {title: A}}", "needs 'when'"),
        ("{a: string.bad}", "differs by channel"),
        ("{a: any(VLED > 1 V)}", "comparator"),
        ("{a: {when: EN, before: c}, b: BOOST}", "mode"),
    ],
)
def test_bad_modes(modes, message):
    with pytest.raises(InputError, match=message):
        read_modes(parse_chart(f"{LAMP}modes: {modes}"))


def test_a_variant_may_remove_a_state_that_a_built_in_mode_names():
    chart = parse_chart("chip: X\nextends: A8435\nregions: {overvoltage_clamp: null}")
    assert "overvoltage" not in {mode.name for mode in read_modes(chart)}


def holds(node, states, channels, channel=""):
    if node.op == "state":
        return (node.name + channel * node.per_channel, node.member) in states
    if node.op == "any":
        return any(holds(node.args[0], states, channels, str(n + 1)) for n in range(channels))
    values = [holds(arg, states, channels, channel) for arg in node.args]
    return {"or": any, "and": all, "value": all, "bool": lambda _: node.number}[node.op](values)


FAULTS = ("string_open", "leds_shorted", "pin_to_ground", "ovp_open", "iset_short")


def upset(twin, rng):
    faults = [kind for kind in twin.faults if kind in FAULTS]
    match rng.randrange(8):
        case 0 | 1:
            kind = rng.choice(faults)
            values = {"channel": rng.randint(1, 2), "count": "all"}
            twin.inject(kind, **{key: values[key] for key in twin.faults[kind] if key in values})
        case 2:
            twin.set(rng.choice([{"TJ": 200}, {"VIN": 2}]))
        case 3:
            twin.set({rng.choice([pin for pin in twin.board.nominal if pin[0] != "V"]): 0})
        case _:
            for kind, args in twin.active_faults:
                twin.clear(kind, **{key: args[key] for key in args if key == "channel"})
            twin.set(twin.board.nominal, TJ=25)


@pytest.mark.parametrize("chip", sorted(builtin("chip")))
def test_every_change_of_a_running_twin_is_in_the_graph(chip, monkeypatch):
    chart = load_chart(chip)
    graph, microstep, seen = graph_of(chart), Runner._take_transitions, []
    assert [mode.name for mode in read_modes(chart)]
    assert set(chart.data["modes"]) ^ set(graph.modes) <= {"undervoltage"}  # only if UVP retries

    def recording(runner, selected):
        microstep(runner, selected)
        seen.append((runner.memory.now, dict(runner.states)))

    def mode_of(leaves):
        states = {(instance, name) for instance, leaf in leaves.items() for name in leaf.split(".")}
        fits = (
            n for n, m in graph.modes.items() if holds(m.mode.when.node, states, chart.channels)
        )
        return next(fits, None)

    monkeypatch.setattr(Runner, "_take_transitions", recording)
    twin = Twin(
        next(name for name in builtin("board") if name in (f"{chip}-boost", f"{chip}-example"))
    )
    twin.set(twin.board.nominal)
    rng = random.Random(1)
    for _ in range(60):
        twin.advance(rng.choice([0.0005, 0.003, 0.003, 0.025]))
        upset(twin, rng)
    present, taken = "unpowered", set()
    for (time_ns, leaves), (next_ns, _) in pairwise(seen):
        mode = mode_of(leaves)
        if (present, mode) in graph.changes:
            taken.add((present, mode))
            present = mode
        else:
            is_passed_over = time_ns == next_ns and (mode is None or graph.modes[mode].kind)
            assert mode == present or is_passed_over, f"{present} to {mode} at {time_ns} ns"
    assert len(taken) >= 10
