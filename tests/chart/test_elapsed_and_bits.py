"""What the corpus cannot show of elapsed time, registers and open-drain pins."""

import random

import pytest
from chart_host import Host

from twin.chart import compile_expression, parse_chart
from twin.errors import InputError
from twin.prove import prove

HEAD = """
pins: {A: {kind: logic}, CLK: {kind: logic, clock_timeout: 1 us}, VIN: {kind: supply}}
parts: {T: {unit: s, default: 1 us}}
senses: {V: {unit: V}}
"""
IDLE = "regions: {r: {states: {a: {}}}}"


def chart(text):
    return parse_chart(HEAD + text + ("" if "regions" in text else f"\n{IDLE}"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("outputs: {x: {unit: s, default: time_in(r.a)}}", "acts only in steps"),
        ("comparators: {c: {sets: A, for: since(A.rises)}}", "acts only in steps"),
        ("comparators: {c: time_in(r.a) == 1 us}", "use >= or <"),
        ("comparators: {c: time_in(r.a) / since(A.rises) > 1}", "not linear"),
        ("comparators: {c: 'min(time_in(r.a), T) > 0'}", "not linear"),
        ("comparators: {c: V > time_in(r.a) * 1 V/ms}", "both elapsed time and a continuous"),
        ("comparators: {c: since(c.rises) > T}", "in a circle"),
        ("comparators: {c: since(A) > T}", "takes an edge"),
        ("comparators: {c: since(V.rises) > T}", "only a logic pin or a comparator"),
        ("comparators: {c: since(CLK.rises) > T}", "CLK.frequency"),
        ("comparators: {c: time_in(A) > T}", "takes a state"),
        ("circuit: {x: since(A.rises)}", "a constant is needed"),
        ("comparators: {c: A & CLK}", "write 'and'"),
        ("comparators: {c: V > 1 V | V < 0}", "between comparisons"),
        ("counters: {n: {bits: 8, max: 3}}", "'max' does not go with 'bits'"),
        ("counters: {n: {bits: 49}}", "from 1 to 48"),
        ("counters: {n: {unit: s, wraps: true}}", "'wraps' does not go with 'unit'"),
        ("counters: {n: {unit: s}}\nregions: {r: {states: {a: {entry: n = 3}}}}", "must be in s"),
    ],
)
def test_a_misuse_is_refused_with_its_line(text, message):
    with pytest.raises(InputError, match=message) as caught:
        chart(text)
    assert caught.value.problems[0].location.line >= 5


@pytest.mark.parametrize(
    ("pin", "rest", "message"),
    [
        ("kind: logic", "outputs: {ak: {}}", "unknown output 'ack'"),
        ("kind: logic", "outputs: {ack: {unit: V}}", "cannot pull a pin low"),
        ("kind: voltage", "outputs: {ack: {}}", "only a logic pin"),
        ("kind: logic", "outputs: {ack: {}, X_LINE: {}}", "already the line of the pin X"),
    ],
)
def test_a_wrong_open_drain_pin_is_refused(pin, rest, message):
    with pytest.raises(InputError, match=message):
        parse_chart(f"pins: {{X: {{{pin}, pulled_low_by: ack}}}}\n{rest}\n{IDLE}")


def test_a_limit_cannot_read_a_time_that_is_only_known_at_steps():
    with pytest.raises(InputError, match="cannot be read here"):
        compile_expression(chart(""), "time_in(r.a) > 1 us")


def test_a_comparison_fires_when_after_would():
    rng = random.Random(1)
    racing = chart("""
regions:
  r: {states: {a: {transitions: [{to: b, after: 3 * T}]}, b: {}}}
  s: {states: {a: {transitions: [{to: b, if: time_in(s.a) / 3 >= T}]}, b: {}}}
""")
    for _ in range(200):
        host = Host(racing, parts={"T": rng.randrange(1, 10 ** rng.randint(2, 12)) * 1e-9})
        host.settle()
        host.advance_to(10**13)
        first, second = host.drain()
        assert first.time_ns == second.time_ns


def test_a_sense_that_crosses_after_the_time_has_passed_is_seen():
    host = Host(chart("comparators: {c: V > 1 V and time_in(r.a) > 100 ns}"))
    host.settle()
    assert host.runner.first_crossing(0, 1000, lambda ns: [ns / 500, 0.0]) == 501


BLINKS = """
outputs: {blanked: {default: r.a and time_in(r.a) < T}}
regions:
  r:
    states:
      a: {transitions: [{to: b, if: time_in(r.a) >= 2 * T and A}]}
      b: {transitions: [{to: a, if: %s}]}
"""


def test_the_search_knows_that_time_starts_at_0_and_runs_out():
    claims = "invariants: {ends: {at_rest: not blanked}, never: {holds: not blanked}}"
    proof = prove(chart(BLINKS % "time_in(r.b) > 1 us" + claims))
    assert proof.invariants == {"ends": True, "never": False}
    assert len(proof.defects) == 1


def test_the_search_finds_a_loop_that_a_time_does_not_break():
    looping = "regions: {r: {states: {a: {transitions: [{to: a, if: time_in(r.a) < 1 us}]}}}}"
    assert "endless loop" in prove(chart(looping)).defects[0].message


def test_a_register_is_followed_only_if_something_depends_on_it():
    text = """
counters: {word: {bits: 8}, copy: {bits: 8}}
regions:
  r: {states: {a: {transitions: [{on: A.rises, do: [word = word << 1 | 1, copy = word]}]}}}
"""
    assert "word, copy" in prove(chart(text)).abstractions[-1]
    claims = "invariants: {ones: 'copy & (copy + 1) == 0', small: copy < 255}"
    assert prove(chart(text + claims)).invariants == {"ones": True, "small": False}
    looping = prove(chart(text.replace("on: A.rises", "if: A")))
    assert "endless loop" in looping.defects[0].message
