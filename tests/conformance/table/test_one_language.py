"""A fault table reads an expression as a chart does, and still reads what release 0.1.0 did."""

import pytest
from hypothesis import assume, given, seed, settings
from hypothesis import strategies as st

from twin.chart import Runner, compile_expression, parse_chart
from twin.conformance.checking.trials import Planner
from twin.conformance.table.code import RUNTIME, Condition
from twin.conformance.table.compiler import Compiler
from twin.conformance.table.model import Table
from twin.conformance.table.scope import Place
from twin.conformance.table.temporal import MAYBE, NO, YES
from twin.conformance.table.wiring import Wiring
from twin.documents import Text
from twin.errors import InputError
from twin.expr.dimensions import unit_of

CHART = parse_chart("""
channels: 2
readings: {mode: {choices: [auto_retry, latch]}}
parts: {RSET: {unit: Ω, default: 4k7}}
senses: {VOUT: {unit: V}, ILED: {unit: A, each: channel}, HOT: {}, COLD: {}}
regions: {only: {states: {idle: {}}}}
""")
RUNNER = Runner(CHART)
SIGNALS = {"VOUT": 12.5, "ILED1": 0.02, "ILED2": 0.05, "HOT": 1.0, "COLD": 0.0}
TABLE = Table.model_validate(
    {
        "readings": {"mode": ["auto_retry", "latch"]},
        "parts": {"RSET": "Ω", "ABSENT": "Ω"},
        "signals": {
            "VOUT": {"unit": "V"},
            "ILED": {"unit": "A", "each": "channel"},
            "HOT": {},
            "COLD": {},
        },
        "figures": {"V_TH": {"typ": "10 kOhm * 1 mA", "margin": "2 * .05"}},
        "terms": {"nothing": "0", "IF": "20 mA", "IN": "3", "mW": "2", "Level": "1", "LEVEL": "2"},
    }
)
NONE = frozenset()
WIRING = Wiring("", "boost", ("",), 2, {}, {"": {"RSET": 4700.0}}, {}, NONE, NONE, NONE)


def in_a_chart(text):
    formula = compile_expression(CHART, text)
    return formula.bind(RUNNER)(senses=list(SIGNALS.values())), formula.unit


def in_a_table(text):
    """A condition's value or a number's two ends, and the unit."""
    compiler = Compiler(TABLE, WIRING, SIGNALS)
    node = compiler.compile(Text(text), Place(""))
    operand = compiler.board.emit(node)
    names = RUNTIME | {"v": [SIGNALS.get(slot.name) for slot in compiler.code.slots.indexes]}
    exec("\n".join(map(" = ".join, compiler.code.lines.items())), names)
    if isinstance(operand, Condition):
        return {NO: False, MAYBE: None, YES: True}[eval(operand.code, names)], None
    return eval(f"{operand.low}, {operand.high}", names), unit_of(node.dimension)


def one_of(words):
    return st.sampled_from(words.split(", "))


# These leave out where a table is more lenient, as the tests of release 0.1.0's forms show.
TESTS = one_of("HOT, cold, not HOT, VOUT > 3 V, ILED[1] >= iled[2]")
LEAVES = {
    "plain": one_of(
        "2, .5, 3., 10k, 4k7, 40 %, 1e-2, count(ILED > 30 mA), sum(channel), (HOT + 1)"
    ),
    "volts": one_of(
        ".5 V, 3V3, 250mV, Vout, (3 V/ms * 2 ms), (10 kOhm * ILED[2]), (rset * sum(ILED)), "
        "(open * 1 pA), (min(ILED) * 1 kΩ), MAX(ILED * RSET)"
    ),
    "condition": TESTS | one_of("true, OFF, any(ILED > 30 mA), all(ILED > 30 mA), (MODE != Latch)"),
}
MISTAKES = one_of(
    "1 parsec, 1 Hz, VOUT[1], ILED[3], sum(VOUT), min(2), abs(1 2), 2 ^ 3, HOT && HOT"
)
NUMERIC = (
    "({a} + {b})", "({a} - {b})", "(-{a})", "(+{a})", "({a} * {k})", "({a} / {k})", "({a} * {c})",
    "abs({a})", "Min({a}, {b})", "max({a}, {b}, 0)", "clamp({a}, {b}, {d})", "sqrt({a} * {b})",
    "({a} if {t} else {b})", "({a} If {t} ELSE 0)", "({a} ** 2 / {b})",
)  # fmt: skip
PLAIN = (
    "floor({a})",
    "mod({a}, {b})",
    "({a} << 2 | {b})",
    "({a} >> 1 & 0x7)",
    "xor({a}, bits({b}, 3, 1))",
    "({v} / {w})",
    "({a} ** -1)",
    "(2 ** ({c}))",
)
LOGICAL = (
    "({v} < {w})", "({v} <= {v})", "({j} > {k})", "({j} >= {k} > 0)", "({v} == {w})",
    "({j} != {k})", "({a} and {b})", "({a} OR {b})", "(not {a})", "(({a}) == ({b}))",
    "({a} if {t} else {b})", "bit({j}, 1)",
)  # fmt: skip


@st.composite
def expressions(draw, kind, depth):
    """Mostly of the kind asked for, and now and then wrong."""
    chance = draw(st.integers(0, 39))
    if chance == 39:
        return draw(MISTAKES | st.one_of(*LEAVES.values()))
    if not depth or chance < 8:
        return draw(LEAVES[kind])
    choices = {"plain": NUMERIC + PLAIN, "volts": NUMERIC, "condition": LOGICAL}[kind]
    template = draw(st.sampled_from(choices))
    kinds = {"c": "condition", "j": "plain", "k": "plain", "v": "volts", "w": "volts"}
    parts = {
        letter: draw(TESTS if letter == "t" else expressions(kinds.get(letter, kind), depth - 1))
        for letter in "abcdjktvw"
        if f"{{{letter}}}" in template
    }
    return template.format(**parts)


@seed(1)
@settings(max_examples=400, deadline=None, database=None)
@given(st.sampled_from(list(LEAVES)).flatmap(lambda kind: expressions(kind, 3)))
def test_a_chart_and_a_table_agree(text):
    try:
        value, unit = in_a_chart(text)
    except InputError as refusal:
        assume("at 'mod'" not in str(refusal))
        with pytest.raises(InputError) as caught:
            in_a_table(text)
        assert str(caught.value) == str(refusal)
        return
    found, found_unit = in_a_table(text)
    assert found_unit == unit
    if unit is None:
        assume(found is not None)  # a quotient by 0 was compared
        assert found == value
    else:
        assume(found[0] == found[1] and abs(value) < 1e20)
        assert found[0] == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("between(-2, 3) ** 2", (0, 9)),
        ("between(2, 4) ** -1", (0.25, 0.5)),
        ("sqrt(between(-1, 9))", (0, 3)),
        ("floor(between(0.5, 2.5))", (0, 2)),
        ("clamp(between(0, 9), 1, between(4, 5))", (1, 5)),
        ("mod(between(0.4, 0.6), 0.5)", (0, 0.5)),
        ("6 / between(2, 3)", (2, 3)),
        ("1 / 0", (-1e30, 1e30)),
        ("49 / 49", (1, 1)),
        ("2 * (VOUT > between(1 V, 20 V))", (0, 2)),
    ],
)
def test_an_interval_holds_every_result(text, ends):
    assert in_a_table(text)[0] == ends


@pytest.mark.parametrize(
    "text",
    [
        "total(ILED) == sum(ILED) and lowest(ILED) == 20 mA and highest(ILED) == 50 mA",
        "total(1) == 2 and any(HOT) and all(HOT)",
        "VOUT > nothing and 0 * RSET + VOUT > 1 V and (0 if HOT else 0) < 1 A",
        "(ABSENT if stage == sepic else 1 V) == 1 V",
        "mod(VOUT, 2) == 0.5 and mod(VOUT, 2 V) == 0.5 and mod(VOUT, 2 V) == .5 V",
        "mod(between(15, 16), 16).max == 15",
        "1_000 + 0x10 + 0b11 == 1019 and 1e999 > 1  # a comment",
        "mode == 'auto_retry' and mode == auto-retry and stage != \"sepic\"",
        "IF > 1 mA and IN in between(1, 4) and 4 V/mW == 2 V",
        "Level == 1 and LEVEL == 2",
        "10.5 V in V_TH and (V_TH + 1 V).min > 9.9 V and V_TH.typ == 10 V",
    ],
)
def test_a_form_of_release_0_1_0_keeps_its_meaning(text):
    assert in_a_table(text) == (True, None)


def test_count_of_two_conditions_counts_rises():
    compiler = Compiler(TABLE, WIRING, SIGNALS)
    texts = ("count(HOT, COLD)", "count_rises(HOT, COLD)")
    old, new = (compiler.board.emit(compiler.compile(Text(text), Place(""))) for text in texts)
    assert old == new


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("10k", 10_000),
        ("4n7", 4.7e-9),
        ("10 kOhm", "10 kΩ"),
        ("3 V/ms * .5 ms", "1.5 V"),
        ("0.5", "50 %"),
        ("0 * RSET * RSET", 0),
        ("on", 1),
    ],
)
def test_a_trial_takes_any_constant(text, value):
    assert Planner(TABLE, WIRING).value(Text(text)) == value
