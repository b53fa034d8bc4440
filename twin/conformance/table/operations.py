"""The three-valued back end: the code for each operation of a checked expression."""

from collections.abc import Callable
from functools import partial, reduce
from typing import Any

from twin.conformance.table import temporal
from twin.conformance.table.code import (
    FALSE,
    VARIABLE,
    CodeBuilder,
    Condition,
    Interval,
    Operand,
    constant,
)
from twin.conformance.table.intervals import UNBOUNDED
from twin.conformance.table.temporal import MAYBE, NO, YES
from twin.errors import InputError
from twin.expr import arithmetic
from twin.expr.arithmetic import HUGE
from twin.expr.tree import BITWISE


def latch(
    code: CodeBuilder, sets: Condition, resets: Condition, ruled_out: Condition = FALSE
) -> Condition:
    """True from one condition until another."""
    if sets.fixed == NO:
        return sets
    name = code.stateful("latch", temporal.Latch, sets.code, resets.code, ruled_out.code)
    return Condition(name, sets.needs | resets.needs)


def wraps_a_count(modulus: Operand) -> bool:
    """Whether `mod` takes its dividend for a whole number: with a constant modulus from 1 up."""
    return isinstance(modulus.fixed, tuple) and modulus.fixed[0] >= 1


def _nanoseconds(code: CodeBuilder, time: Interval) -> list[str]:
    if time.fixed:
        return [str(round(end * 1e9)) for end in time.fixed]
    return [code.store(f"{end} * 1e9") for end in (time.low, time.high)]


def _held(code: CodeBuilder, x: Condition, time: Interval, from_true: bool = False) -> Condition:
    if x.fixed == NO or (from_true and x.fixed == YES):
        return x
    make = partial(temporal.Held, from_true=from_true)
    name = code.stateful(f"held{from_true}", make, x.code, *_nanoseconds(code, time))
    return Condition(name, x.needs | time.needs)


def _delayed(code: CodeBuilder, x: Condition, time: Interval) -> Condition:
    name = code.stateful("delayed", temporal.Delayed, x.code, *_nanoseconds(code, time))
    return Condition(name, x.needs | time.needs)


def _edge(code: CodeBuilder, x: Condition, falling: bool = False) -> Condition:
    if x.fixed == NO:
        return x
    make, level = partial(temporal.Rose, from_true=falling), code.negate(x) if falling else x
    return Condition(code.stateful(f"rose{falling}", make, level.code), x.needs)


def _changes(code: CodeBuilder, x: Interval) -> Condition:
    if x.fixed:
        return Condition(str(NO if x.fixed[0] == x.fixed[1] else MAYBE), x.needs)
    return Condition(code.stateful("changes", temporal.Changes, x.low, x.high), x.needs)


def _count_rises(code: CodeBuilder, x: Condition, resets: Condition) -> Interval:
    pair = code.stateful("count", temporal.RiseCounter, x.code, resets.code)
    return Interval(f"{pair}[0]", f"{pair}[1]", needs=x.needs | resets.needs)


def _sample(
    code: CodeBuilder, x: Interval, event: Condition, first: Interval | None = None
) -> Interval:
    initial = first.fixed if first else UNBOUNDED
    if initial is None:
        raise InputError("the first value of a sample must be a constant")
    make = partial(temporal.SampleAndHold, initial=initial)
    pair = code.stateful(f"sample{initial}", make, event.code, x.low, x.high)
    return Interval(f"{pair}[0]", f"{pair}[1]", needs=x.needs | event.needs)


def _buildup(code: CodeBuilder, rate: Interval, stock: Interval) -> Interval:
    if needs := rate.needs | stock.needs:
        return constant(0, HUGE, needs)
    used = " ".join([rate.low, stock.low, *code.lines_for(f"{rate.low} {stock.low}")])
    if not code.continuous.keys() >= set(VARIABLE.findall(used)):
        raise InputError("buildup() takes only signals, pins and constants")
    read = code.slots.buildup(rate.low, stock.low)
    return Interval(read, read, continuous=True)


def _neither(code: CodeBuilder, *conditions: Condition) -> Condition:
    return code.negate(code.join("or", conditions))


def _equal(code: CodeBuilder, a: Any, b: Any) -> Condition:
    if isinstance(a, Condition):
        return code.join("or", (code.join("and", (a, b)), _neither(code, a, b)))
    return _neither(code, code.exceeds(a, b), code.exceeds(b, a))


def _within(code: CodeBuilder, x: Interval, limits: Interval) -> Condition:
    low, high = (code.interval(end, end, limits) for end in (limits.low, limits.high))
    return _neither(code, code.exceeds(low, x), code.exceeds(x, high))


def _choose(code: CodeBuilder, test: Condition, a: Any, b: Any) -> Operand:
    """`a if test else b`, and what holds for both while the test is in doubt."""
    if test.fixed in (YES, NO):
        chosen: Operand = a if test.fixed else b
        return chosen
    if isinstance(a, Condition):
        cases = ((a, b), (test, a), (code.negate(test), b))
        return code.join("or", [code.join("and", case) for case in cases])
    low, high = (
        f"{x} if {test.code} == {YES} else {which}({x}, {y}) if {test.code} else {y}"
        for which, x, y in (("min", a.low, b.low), ("max", a.high, b.high))
    )
    return code.interval(low, high, test, a, b)


def _add(code: CodeBuilder, a: Interval, b: Interval) -> Interval:
    return code.interval(f"{a.low} + {b.low}", f"{a.high} + {b.high}", a, b)


def _negative(code: CodeBuilder, x: Interval) -> Interval:
    return code.interval(f"-{x.high}", f"-{x.low}", x)


def _multiply(code: CodeBuilder, a: Interval, b: Interval) -> Interval:
    if a.low == a.high and b.low == b.high:
        return code.interval(f"{a.low} * {b.low}", f"{a.low} * {b.low}", a, b)
    for scale, x in ((a, b), (b, a)):
        if scale.fixed and scale.fixed[0] == scale.fixed[1] >= 0:
            return code.interval(f"{scale.low} * {x.low}", f"{scale.low} * {x.high}", a, b)
    return code.call("product", a, b)


def _divide(code: CodeBuilder, a: Interval, b: Interval) -> Interval:
    if b.fixed and b.fixed[0] == b.fixed[1] > 0:
        return code.interval(f"{a.low} / {b.low}", f"{a.high} / {b.low}", a, b)
    return code.call("quotient", a, b)


def _abs(code: CodeBuilder, x: Interval) -> Interval:
    return code.interval(f"max({x.low}, -{x.high}, 0.0)", f"max(-{x.low}, {x.high})", x)


def _mod(code: CodeBuilder, x: Interval, modulus: Interval) -> Interval:
    if wraps_a_count(modulus):
        return code.call("wrapped_count", x, modulus)
    return code.call("remainder", x, modulus)


def _call(function: str, code: CodeBuilder, *args: Interval) -> Interval:
    return code.call(function, *args)


def _extreme(which: str, code: CodeBuilder, *args: Interval) -> Interval:
    if len(args) == 1:
        return args[0]
    lows, highs = ", ".join(x.low for x in args), ", ".join(x.high for x in args)
    return code.interval(f"{which}({lows})", f"{which}({highs})", *args)


def _sum(code: CodeBuilder, *args: Any) -> Any:
    return reduce(partial(_add, code), args)


_ONE, _ZERO = constant(1, 1), constant(0, 0)

# By `Node.op`. An operation over channels has one argument for each channel.
OPERATIONS: dict[str, Callable[..., Operand]] = {
    "not": CodeBuilder.negate,
    **dict.fromkeys(("and", "all"), lambda code, *args: code.join("and", args)),
    **dict.fromkeys(("or", "any"), lambda code, *args: code.join("or", args)),
    ">": CodeBuilder.exceeds,
    "<": lambda code, a, b: code.exceeds(b, a),
    ">=": lambda code, a, b: code.negate(code.exceeds(b, a)),
    "<=": lambda code, a, b: code.negate(code.exceeds(a, b)),
    "==": _equal,
    "!=": lambda code, a, b: code.negate(_equal(code, a, b)),
    "in": _within,
    "if": _choose,
    "at": lambda code, x: x,
    **dict.fromkeys(("+", "sum"), _sum),
    "-": lambda code, a, b: _add(code, a, _negative(code, b)),
    "neg": _negative,
    "*": _multiply,
    "/": _divide,
    "**": partial(_call, "power"),
    **{name: partial(_call, name) for name in ("sqrt", "floor", "clamp")},
    **dict.fromkeys(("min", "lowest"), partial(_extreme, "min")),
    **dict.fromkeys(("max", "highest"), partial(_extreme, "max")),
    **{op: partial(_call, arithmetic.OPERATIONS[op].__name__) for op in BITWISE - {"bit"}},
    "bit": lambda code, *args: code.exceeds(code.call("bit", *args), _ZERO),
    "abs": _abs,
    "mod": _mod,
    "count": lambda code, *args: _sum(code, *(_choose(code, x, _ONE, _ZERO) for x in args)),
    ".min": lambda code, x: code.interval(x.low, x.low, x),
    ".max": lambda code, x: code.interval(x.high, x.high, x),
    "between": lambda code, a, b: code.interval(a.low, b.high, a, b),
    "surely": lambda code, x: code.recode(x, NO, YES),
    "possibly": lambda code, x: code.recode(x, YES, YES),
    "maybe": lambda code, x: code.recode(x, MAYBE, MAYBE),
    "doubted": lambda code, x, y: code.join("and", (x, code.negate(code.recode(y, MAYBE, MAYBE)))),
    "held": _held,
    "recently": lambda code, x, time: code.negate(_held(code, code.negate(x), time, True)),
    "delayed": _delayed,
    "latch": latch,
    "rose": _edge,
    "fell": partial(_edge, falling=True),
    "changes": _changes,
    "count_rises": _count_rises,
    "sample": _sample,
    "buildup": _buildup,
}
