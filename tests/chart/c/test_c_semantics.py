"""The generated C against the Runner: the corpus, random charts, arithmetic and awkward charts."""

import math
import random
import runpy
import sys
from itertools import islice
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lockstep import CLOCK, OPEN, OpenLoop, level

from twin import SimulationError
from twin.adapters.c.chip import CChip
from twin.chart import Runner, chart_from_data, parse_chart
from twin.documents import read_documents
from twin.expr.arithmetic import OPERATIONS
from twin.sim.stimuli import Clock, Level
from twin.units import format_time, parse_time, read_quantity

pytestmark = pytest.mark.needs(program="cc")
CHART_TESTS = Path(__file__).parents[1]


def start(chart):
    chip = CChip(chart)
    host = OpenLoop(Runner(chart), chip)
    return chip, host, host.set({})


def stimulus(chart, name, text):
    if isinstance(text, list):
        return [read_quantity(each)[0] for each in text]
    number, kind = read_quantity(text)[0], chart.pins[name].kind if name in chart.pins else None
    return level(number) if kind == "logic" else Level(number) if kind == "voltage" else number


@pytest.mark.parametrize("path", sorted(CHART_TESTS.glob("corpus/*.yaml")), ids=lambda p: p.stem)
def test_the_c_follows_the_corpus(path, compiled):
    written, script = read_documents(path)
    chip, host, changes = start(chart := chart_from_data(written.data))
    for line in script.data:
        changes += host.advance_to(parse_time(line["at"]))
        changes += host.set({n: stimulus(chart, n, v) for n, v in line.get("set", {}).items()})
        moves = [f"{format_time(c.time_ns)} {c.instance}.{c.target}" for c in changes]
        assert moves == line.get("moves", [])
        changes = []
    host.script.check(compiled(chip, path.stem))


@pytest.mark.needs(module="sismic")
@pytest.mark.parametrize("seed", range(4))
def test_random_nested_charts_agree(seed, compiled, monkeypatch):
    monkeypatch.syspath_prepend(CHART_TESTS)
    chart = runpy.run_path(str(CHART_TESTS / "test_chart_oracle.py"))["RandomChart"](seed).ours
    (chip, host, changes), chance = start(chart), random.Random(seed)
    for _ in range(300):
        changes += host.advance_to(host.now + chance.choice([0, 1, 10**9]), chance.random() < 0.5)
        changes += host.set({chance.choice(list(chart.pins)): level(chance.random() < 0.5)})
    assert changes
    host.script.check(compiled(chip, f"random{seed}"))


PINS = """
pins:
  A: {kind: logic, low: 0.4 V, high: 1.5 V, clock_timeout: 5 us, may_float: true, default: open}
  B: {kind: logic}
comparators: {held: {sets: B, for: 2 us}}
outputs:
  level: {unit: "", default: A + 2 * A.open + 4 * A.clocked + 8 * A.steady + 16 * B}
  volts: {unit: V, default: A.volts}
  hertz: {unit: Hz, default: A.frequency}
  duty: {unit: "", default: A.duty}
regions:
  r: {states: {s: {transitions: [{on: held.rises}, {on: A.rises}, {on: B.falls}]}}}
"""
DRIVES = st.booleans().map(level) | st.sampled_from([0.4, 0.5, 1.4, 1.5, 1.7]).map(Level)
DRIVES |= st.builds(Clock, st.sampled_from([1e5, 3e5, 1e6]), st.sampled_from([0.2, 0.5]))
PIN_STEPS = st.tuples(
    st.sampled_from([0, 500, 1000, 1001, 2000, 5000, 11_000]),
    st.booleans(),
    st.fixed_dictionaries({}, optional={"A": DRIVES | st.just(Level(None)), "B": DRIVES}),
)


@pytest.fixture(scope="module")
def pins():
    return CChip(parse_chart(PINS))


@settings(max_examples=20)
@given(steps=st.lists(PIN_STEPS, min_size=60, max_size=60))
def test_pins_agree_on_thresholds_clocks_and_ties(pins, compiled, steps):
    host = OpenLoop(Runner(pins.chart), pins)
    host.set({})
    for wait, tell, drives in steps:
        host.advance_to(host.now + wait, tell)
        host.set(drives)
    host.script.check(compiled(pins, "pins"))


def test_a_clock_fed_edge_by_edge_may_wobble_by_a_nanosecond(pins, compiled):
    host, seen = OpenLoop(Runner(pins.chart), pins), set()
    host.set({})
    for number, (time_ns, high) in enumerate(islice(Clock(3e6, 0.5).edges(), 20)):
        host.advance_to(time_ns + 5 * (number > 15))
        host.set({"A": level(high)})
        seen.add(host.runner.outputs[2])
    assert seen == {0, 1e9 / 333, 1e9 / 339}
    host.script.check(compiled(pins, "pins"))


# MinGW's pow and sqrt work in 80 bits, and so may round the last bit differently from Python's.
OF_LIBM = [
    f"0 + ({each} > 2.5)" if sys.platform == "win32" else each
    for each in ("a ** b", "-a ** 2", "sqrt(a)")
]
FORMULAS = [
    *("a + b * c - (a - b)", "a / b", "a / 3 * (b / c)", "-(-a) - -2", *OF_LIBM),
    *("min(a, b, c)", "max(a, b)", "abs(a)", "clamp(a, b, c)", "floor(a)", "mod(a, b)"),
    *("steps(a)", "lines(a)", "a if b < c else b if a >= c else c", "(a > b) + 2 * (a == c)"),
    *("1 if (a <= b) == (not b != c) or a > 0 and c > 0 else 0", "sum(v) * count(v > a)"),
    *("a << b", "a >> b", "a & b", "a | b", "xor(a, b)", "0 + bit(a, b)", "bits(a, b, c)"),
    *("min(v) - max(v * channel)", "v[2] if any(v > 0) and not all(v > 0) else 0"),
]
ARITHMETIC = {
    "channels": 2,
    "pins": {"GO": {"kind": "logic"}},
    "senses": {name: {"unit": "", "stepped": True} for name in "abc"}
    | {"v": {"unit": "", "stepped": True, "each": "channel"}},
    "tables": {
        "steps": {"rows": {"-1": "7", "0.3": "1", "2": "5"}},
        "lines": {"rows": {"-1": "7", "0.3": "1", "2": "5"}, "interpolate": True},
    },
    "counters": {"stops": {"min": -3, "max": 9}, "wraps": {"min": -3, "max": 9, "wraps": True}},
    "outputs": {f"y{n}": {"unit": "", "default": text} for n, text in enumerate(FORMULAS)},
    "regions": {
        "r": {
            "states": {"s": {"transitions": [{"on": "GO.rises", "do": ["stops = a", "wraps = a"]}]}}
        }
    },
}
NUMBERS = st.sampled_from([0, -0.5, 0.1 * 3, 0.3, -1, 2, 3 - 1e-12, 1e30, -1e29, 2.0**53])
NUMBERS |= st.integers(-70, 70) | st.floats(-1e40, 1e40)


@pytest.fixture(scope="module")
def arithmetic():
    return CChip(chart_from_data(ARITHMETIC))


@settings(max_examples=25)
@given(rows=st.lists(st.tuples(*[NUMBERS] * 5), min_size=20, max_size=20))
def test_arithmetic_agrees_to_the_bit(arithmetic, compiled, rows):
    host = OpenLoop(Runner(arithmetic.chart), arithmetic)
    for a, b, c, *v in ([float(each) for each in row] for row in rows):
        host.set({"a": a, "b": b, "c": c, "v": v, "GO": level(1)})
        host.set({"GO": level(0)})
    host.script.check(compiled(arithmetic, "arithmetic"))


def test_the_arithmetic_chart_has_every_operation(arithmetic):
    nodes = (each.default.node.walk() for each in arithmetic.chart.outputs.values())
    assert OPERATIONS.keys() <= {node.op for walk in nodes for node in walk}


AWKWARD = r"""
chip: "1st */ #error Ω"
title: "ends a comment */ and starts one /* ??/"
channels: 64
readings: {default: {choices: [int, "a-b", "a b"], source: "*\\\n/ #error"}}
params: {NAN: {typ: 2, source: "*/ #error"}, _Bool: {typ: 3, about: "µ 日本"}, INT64_MAX: 4}
pins: {EOF: {kind: logic}, linux: {kind: voltage}}
senses: {errno: {each: channel}}
counters: {double: {max: 99, each: channel}, double_: {max: 99}}
values:
  {step: NAN + _Bool + INT64_MAX, chip: channel * step, ch: any(errno), t: 3 * time_in(a.name)}
comparators: {bool: {sets: errno, for: 1 us, delay: 2 us, each: channel}}
outputs: {switch: {unit: "", default: chip, each: channel}, NULL_: {default: default == int}}
regions:
  a_b:
    states:
      c: {transitions: [{to: void, on: EOF.rises, do: "double = double[1] + channel"}]}
      void: {transitions: [{to: c, on: struct, why: '"%s%n" \ ??/ {step} */ Ω {ch}'}]}
  a:
    each: channel
    states:
      b_c: {transitions: [{to: name, on: bool.rises, raise: struct, do: double_ += 1}]}
      name: {transitions: [{to: b_c, if: t > 2 us}]}
"""


def test_a_charts_names_and_texts_stay_out_of_the_code(compiled):
    chip, host, _ = start(parse_chart(AWKWARD))
    host.set({"EOF": level(1), "errno": [0] * 63 + [1]})
    assert [each.target for each in host.advance_to(9000)] == ["name", "c", "b_c"]
    host.script.check(compiled(chip, "awkward"))


TROUBLE = """
parts: {R: {unit: Ω, default: 1}}
pins: {A: {kind: logic}, LOOP: {kind: logic}, VIN: {kind: supply}}
comparators: {late: {sets: A, delay: 1 ms}}
regions:
  r: {states: {x: {transitions: [{to: y, if: LOOP}]}, y: {transitions: [{to: x}]}}}
"""


@pytest.mark.parametrize(
    ("commands", "status"),
    [
        ([("r", 5), ("r", 4)], 2),
        ([("a", 2**63 - 1)], 2),
        ([("v", 0, 0, math.nan), ("r", 1)], 3),
        ([("p", 0, OPEN), ("r", 1)], 3),
        ([("p", 0, CLOCK, 0, 1e3, 1.5), ("r", 1)], 3),
        ([("p", 0, CLOCK, 0, 1e8, 0.01), ("r", 1)], 3),
        ([("f", 0, 0, -1), ("i",), ("r", 1)], 3),
        ([("p", 1, 1), ("r", 1), ("p", 1, 0), ("r", 2)], 4),
        ([("p", 0, CLOCK, 0, 1e6, 0.5), ("r", 0), ("a", 10**6)], 5),
    ],
)
def test_trouble_has_a_status(commands, status, compiled):
    chip, host, _ = start(parse_chart(TROUBLE))
    for command in commands:
        host.script.send(*command)
    assert host.script.run(compiled(chip, "trouble"))[-1].startswith(f"status={status} ")


def test_both_give_up_on_chatter_after_as_many_transitions(compiled):
    chip, host, _ = start(parse_chart(TROUBLE))
    with pytest.raises(SimulationError):
        host.set({"LOOP": level(1)})
    host.script.send("r", 0)
    printed = host.script.run(compiled(chip, "trouble"))
    assert sum(line.startswith("0 r.") for line in printed) == len(host.runner.changes)
