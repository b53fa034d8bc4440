import math
import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from twin.chart import Runner, compile_expression, compile_text, parse_chart
from twin.chart.layout import SlotLayout
from twin.chart.python.expressions import ExpressionEmitter
from twin.errors import InputError

CHART = parse_chart("""
channels: 2
readings: {mode: {choices: [pass, fail]}}
params:
  V_TH: {min: 1 V, typ: 2 V, aliases: [V_REF]}
  share: {typ: 93 %}
  t: 5 us
parts: {R: {unit: ohm, default: 10k}, RX: {unit: Ω, default: open}, R0: {unit: Ω, default: 0}}
pins: {EN: {kind: logic}}
senses: {V: {unit: V, each: channel}}
values: {current: V_TH / R}
tables: {steps: {rows: {0: 1 V, 1: 2 V}}}
regions: {lambda: {states: {import: {}, class: {}}}}
""")
RUNNER = Runner(CHART)


def evaluate(text, **options):
    return compile_expression(CHART, text, **options).bind(RUNNER)()


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("current", 2e-4, "A"),
        ("V_TH.min + V_TH.max + V_REF", 5, "V"),
        ("4k7 * 1 Ω + 10.2 kΩ", 14900, "Ω"),
        ("1 / t", 2e5, "Hz"),
        ("5 V/us * t", 25, "V"),
        ("5 V/t", 1e6, "V/s"),
        ("50 % * 2 if not EN else 0", 1, ""),
        ("-2 ** 2", -4, ""),
        ("sqrt(V_TH ** 2)", 2, "V"),
        ("R * 1 nF", 1e-5, "s"),
        ("clamp(V_TH, 0, 1.5V)", 1.5, "V"),
        ("floor(0.3 / 0.1)", 3, ""),
        ("mod(-1, 16)", 15, ""),
        ("170 °C - 20°C", 150, "°C"),
        ("0 V / R0", 0, "A"),
        ("sqrt(-1)", 0, ""),
        ("1 V / R0 > 1e9 A", True, None),
        ("1 V < V_TH <= 2 V", True, None),
        ("MAX(v_th.MIN, 1V) > 0 AND NOT en and Mode == PASS and Lambda.Import", True, None),
        ("RX >= open", True, None),
        ("mode == pass and mode != fail", True, None),
        ("lambda.import and not lambda.class", True, None),
    ],
)
def test_value_and_unit(text, value, unit):
    assert compile_expression(CHART, text).unit == unit
    assert evaluate(text) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("V_TH + t", "one side is in V and another is in s"),
        ("V_TH > 2", "a number other than 0 needs its unit"),
        ("V_TH and EN", "'and' takes a condition, but 'V_TH' is in V"),
        ("V_THH", "did you mean V_TH?"),
        ("VTH", "did you mean V_TH?"),
        ("import", "did you mean lambda.import?"),
        ("lambda.imprt", "did you mean import?"),
        ("mode == pas", "did you mean pass?"),
        ("mode", "can only be compared with a choice"),
        ("EN.rises", "put it under 'on'"),
        ("EN.duty", "give the pin a clock_timeout"),
        ("EN && EN", "write 'and'"),
        ("EN = EN", "write '=='"),
        ("V > 1 V", "'V' differs by channel"),
        ("V[3]", "from 1 to 2"),
        ("any(EN)", "nothing in it differs by channel"),
        ("steps(t)", "must be a plain number"),
        ("min(V_TH", "brackets do not pair up"),
        ("1,5 V", "decimal point"),
        ("1e999", "not a finite number"),
        ("5 parsecs", "cannot read"),
        ("", "missing"),
        ("-" * 1500 + "t", "nested too deeply"),
        ("(" * 500 + "t" + ")" * 500, "cannot read"),
        ("t + " * 400 + "t", "nested too deeply"),
        ("t + " * 600 + "t", "characters long"),
    ],
    ids=lambda value: value[:24],
)
def test_a_mistake_is_named(text, said):
    with pytest.raises(InputError) as caught:
        evaluate(text)
    assert said in str(caught.value)


@pytest.mark.parametrize(
    "text",
    ["__import__('os')", "open(t)", "t.__class__", "[t for t in t]", "lambda: t", "min(*V)", "...",
     "t # comment", "(x := t)", "f'{t}'", "min(t, key=t)", "t; t", "max(**t)", "()", "t[t]"],
)  # fmt: skip
def test_the_rest_of_python_is_refused(text):
    with pytest.raises(InputError):
        evaluate(text)


def test_powers_cannot_hang_or_overflow():
    assert evaluate("9 ** 9 ** 9 ** 9") > 1e29
    assert evaluate("(-8) ** 0.5") == 0
    assert evaluate("floor(1e300 * 1e300)") == math.inf


def test_values_that_double_each_other_are_refused_quickly():
    doubling = "".join(f"  v{n + 1}: v{n} + v{n}\n" for n in range(200))
    with pytest.raises(InputError, match="too large"):
        parse_chart(f"values:\n  v0: 1\n{doubling}regions: {{r: {{states: {{a: }}}}}}")


def test_extra_names_channels_and_texts():
    formula = compile_expression(CHART, "V + R * load", "V", per_channel=True, extra={"load": "A"})
    bound = formula.bind(RUNNER)
    assert bound(senses=[1.0, 2.0], extra={"load": 1e-3}) == (11, 12)
    assert bound(2, [1.0, 2.0], {"load": 0}) == 2
    wording = compile_text(CHART, "{channel}: {share} of {V} in {t}, {EN}", per_channel=True)
    assert wording.bind(RUNNER)(2, [1.0, 0.25]) == "2: 93 % of 250 mV in 5 µs, false"


VOCABULARY = (
    "V_TH t R R0 EN V current steps mode pass lambda import channel open true min max abs clamp "
    "sqrt floor mod any all count sum and or not if else 0 1 2.5 1e308 3V 1k 5% typ "
    "+ - * / ** < >= == != ( ) ( ) [ ] , . ' \" _ __class__ : = \\ \n é ²"
)
WORDS = VOCABULARY.split(" ")
GENERATED = re.compile(
    r"(fixed|leaf|level|count|pin|sense|out|True|False|and|or|not|if|else|in|min|max|abs|clamp"
    r"|sqrt|floor|mod|power|step_lookup|e)"
)


def is_accepted(text):
    """Whatever the text, it is refused cleanly, or runs as code made of our own few words."""
    try:
        formula = compile_expression(CHART, text, per_channel=True)
    except InputError:
        return False
    source = ExpressionEmitter(SlotLayout(CHART), RUNNER.sense_slots)(formula.expression.node, 1)
    assert all(GENERATED.fullmatch(word) for word in re.findall(r"[^\W\d]\w*", source)), source
    assert isinstance(formula.bind(RUNNER)(1), bool | int | float)
    return True


@settings(max_examples=400)
@given(st.text(st.characters(), max_size=30))
def test_any_text_is_handled(text):
    is_accepted(text)


def test_any_run_of_tokens_is_handled():
    chance = random.Random(1)
    runs = (" ".join(chance.choices(WORDS, k=chance.randint(1, 7))) for _ in range(8000))
    assert sum(map(is_accepted, runs)) > 200


def arithmetic(chance, depth):
    """Text that means the same in Python."""
    if not depth:
        return chance.choice(["0.0", "1.0", "2.5", "7.0", "share"])
    a, b, c = (arithmetic(chance, chance.randrange(depth)) for _ in range(3))
    forms = [f"{a} + {b}", f"{a} - {b} * {c}", f"({a}) / 4.0", f"-{a}", f"abs({a})", f"({a})"]
    forms += [f"min({a}, {b})", f"({a} if not ({b}) < ({c}) <= 3.0 or ({a}) == 1.0 else {c})"]
    return chance.choice(forms)


def test_arithmetic_agrees_with_python():
    chance = random.Random(2)
    for text in (arithmetic(chance, 4) for _ in range(400)):
        assert evaluate(text) == eval(text, {"share": 0.93}), text
