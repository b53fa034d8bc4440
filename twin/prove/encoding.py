"""Encoding a chart's expressions as BDDs."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial, reduce
from itertools import product

from twin.chart.elapsed import CLOCKS, reads_time, runs
from twin.chart.model import Chart, Output
from twin.expr.arithmetic import OPERATIONS, line_lookup, step_lookup
from twin.expr.tree import COMPARISONS, Node
from twin.prove.bdd import LEADING, Bdd
from twin.prove.terms import LONG, Origin, SymbolicNumber, Term, Unknown, apply
from twin.prove.variables import NOW, StateVariables, clock_name, label

MAX_CASES = 70_000  # of one operation; past that its result is unknown

_REDUCTIONS = {"sum": "+", "count": "+", "lowest": "min", "highest": "max"}


def lags(chart: Chart, output: Output) -> bool:
    """Whether an output reads a sense, a time or another output, and so needs a state bit."""
    states = (state for region in chart.regions.values() for state in region.by_name.values())
    settings = (state.outputs[output.name] for state in states if output.name in state.outputs)
    return any(
        each.names("output") or each.names("sense") or reads_time(each.node)
        for each in (output.default, *settings)
    )


def select(cases: Iterable[tuple[Bdd, SymbolicNumber]]) -> SymbolicNumber:
    """A multiplexer: the number that equals each case's number where its condition holds."""
    merged: SymbolicNumber = {}
    for place, number in cases:
        for term, where in number.items():
            if (both := place & where).satisfiable():
                merged[term] = merged[term] | both if term in merged else both
    return merged


@dataclass
class Encoder:
    """`states` (for regions and counters) and `levels` (pins and comparators) are NOW or NEXT."""

    variables: StateVariables
    states: int = NOW
    levels: int = NOW
    on_comparator: Callable[[str, int | None], None] = lambda name, channel: None
    counters: Mapping[tuple[str, int | None], SymbolicNumber] = field(default_factory=dict)
    is_settled: bool = False  # once settled, even a lagging output equals its expression

    def __post_init__(self) -> None:
        self.bdd, self.chart = self.variables.bdd, self.variables.chart
        self.channels = range(1, self.chart.channels + 1)

    def holds(self, node: Node, channel: int | None = None) -> Bdd:
        """Where a condition is true."""
        bdd, args = self.bdd, node.args
        match node.op:
            case "value":
                return self.holds(args[0], channel)
            case "at":
                return self.holds(args[0], int(node.number))
            case "not":
                return ~self.holds(args[0], channel)
            case "and" | "or":
                parts = [self.holds(arg, channel) for arg in args]
                return bdd.all(parts) if node.op == "and" else bdd.any(parts)
            case "all" | "any":
                parts = [self.holds(args[0], each) for each in self.channels]
                return bdd.all(parts) if node.op == "all" else bdd.any(parts)
            case "if":
                test, then, otherwise = (self.holds(arg, channel) for arg in args)
                return test.ite(then, otherwise)
            case "bit":
                values = self._apply("bit", *(self.number(arg, channel) for arg in args))
                return bdd.any(at & self._compare(">", term, 0.0) for term, at in values.items())
        if node.op not in COMPARISONS:
            return self._named_condition(node, channel if node.per_channel else None)
        if args[0].dimension is None:
            same = self.holds(args[0], channel).equiv(self.holds(args[1], channel))
            return same if node.op == "==" else ~same
        cases = product(*(self.number(arg, channel).items() for arg in args))
        compare = self._compare_times if any(map(runs, args)) else self._compare
        return bdd.any(x & y & compare(node.op, a, b) for (a, x), (b, y) in cases)

    def _named_condition(self, node: Node, channel: int | None) -> Bdd:
        variables, name = self.variables, node.name
        match node.op:
            case "reading":
                return variables.reading(name, node.member)
            case "state":
                return variables.active(name, node.member, channel, self.states)
            case "pin":
                return variables.flag("pin", _pin_key(node))[self.levels]
            case "comparator":
                self.on_comparator(name, channel)
                return variables.flag("comparator", name, channel)[self.levels]
            case "sense":
                sense = Unknown(label(name, channel), Origin.CIRCUIT, channel)
                return self._compare(">", sense, 0.0)
            case "output" if lags(self.chart, self.chart.outputs[name]):
                return variables.flag("output", name, channel).now
            case "output":
                return Encoder(variables).output_holds(name, channel)
        return self.bdd.constant(bool(node.number))

    def _compare(self, op: str, left: Term, right: Term) -> Bdd:
        def less(a: Term, b: Term) -> Bdd:
            return self.variables.comparisons.less(a, b)[self.levels]

        if op in ("==", "!="):
            differs = less(left, right) | less(right, left)
            return differs if op == "!=" else ~differs
        strictly = less(left, right) if op in ("<", ">=") else less(right, left)
        return strictly if op in ("<", ">") else ~strictly

    def _compare_times(self, op: str, left: Term, right: Term) -> Bdd:
        """As with a timer, a limit that depends on a part is taken to be above 0."""
        if 0.0 in (left, right):
            left, right = (
                1.0 if isinstance(term, Unknown) and term.origin == Origin.BOARD else term
                for term in (left, right)
            )
        return self._compare(op, left, right)

    def is_running(self, clock: Node, channel: int | None) -> Bdd:
        """Where a `time_in` or `since` may be above 0: it started before the present instant."""
        variables = self.variables
        aged = variables.flag("aged", clock_name(clock), channel)
        if clock.op == "since":
            return aged[self.levels]
        # Between the comparators' update and the transitions, the bit has yet to follow the tick.
        ticks = variables.tick if self.states != self.levels else self.bdd.false
        return (aged[self.states] | ticks) & self.holds(clock.args[0], channel)

    def number(self, node: Node, channel: int | None = None) -> SymbolicNumber:
        """The values of a quantity; those of a condition are 0 and 1."""
        op, args = node.op, node.args
        if node.dimension is None:
            true = self.holds(node, channel)
            return select([(self.bdd.true, {1.0: true, 0.0: ~true})])
        if not args:
            return self._named_number(node, channel if node.per_channel else None)
        if op in CLOCKS:
            own = channel if node.per_channel else None
            elapsed = Unknown(label(clock_name(node), own), Origin.PIN, own, LONG, timed=True)
            running = self.is_running(node, own)
            return select([(self.bdd.true, {elapsed: running, 0.0: ~running})])
        if op in ("value", "at"):
            return self.number(args[0], int(node.number) if op == "at" else channel)
        if op == "if":
            test = self.holds(args[0], channel)
            then, otherwise = (self.number(arg, channel) for arg in args[1:])
            return select([(test, then), (~test, otherwise)])
        if op in _REDUCTIONS:
            copies = (self.number(args[0], each) for each in self.channels)
            return reduce(partial(self._apply, _REDUCTIONS[op]), copies)
        numbers = [self.number(arg, channel) for arg in args]
        if op == "table":
            table = self.chart.tables[node.name]
            lookup = partial(line_lookup if table.interpolate else step_lookup, table.rows)
            return self._apply(f"table {node.name}", *numbers, function=lookup)
        return self._apply(op, *numbers)

    def _apply(
        self, name: str, *numbers: SymbolicNumber, function: Callable[..., float] | None = None
    ) -> SymbolicNumber:
        function = function or OPERATIONS[name]
        if math.prod(map(len, numbers)) > MAX_CASES:
            text = f"{name} #{next(self.variables.serial)}"
            return {Unknown(text, Origin.CIRCUIT): self.bdd.true}
        results = []
        for case in product(*(number.items() for number in numbers)):
            where = self.bdd.all(place for _, place in case)
            if where.satisfiable():
                results.append((where, {apply(name, function, [t for t, _ in case]): where}))
        return select(results)

    def _named_number(self, node: Node, channel: int | None) -> SymbolicNumber:
        name, known = node.name, self.variables.known
        term: Term = Unknown(label(name, channel), Origin.CIRCUIT, channel)
        match node.op:
            case "number":
                term = float(node.number)
            case "channel":
                term = float(channel or 1)
            case "param" if node.member:
                term = self.chart.params[name].at(node.member)
            case "param" | "part":
                term = float(known[name]) if name in known else Unknown(name, Origin.BOARD)
            case "pin":
                term = Unknown(_pin_key(node), Origin.PIN, unpowered=0.0)
            case "counter" if self.variables.is_tracked(self.chart.counters[name]):
                pending = self.counters.get((name, channel))
                return pending or self.variables.counter(name, channel, self.states)
            case "counter" if self.chart.counters[name] in self.variables.registers:
                term = Unknown(name, Origin.CIRCUIT, LEADING)
            case "output" if self.is_settled or not lags(self.chart, self.chart.outputs[name]):
                return Encoder(self.variables).output_number(name, channel)
        return {term: self.bdd.true}

    def _settings(self, name: str, channel: int | None) -> list[list[tuple[Bdd, Node, int | None]]]:
        """For each region that sets an output: where, to what, and on which channel."""
        variables, found = self.variables, []
        for _, region, own, _ in variables.layout.instances:
            settings = variables.layout.output_settings[region.name].get(name)
            if settings and (not channel or own in (None, channel)):
                leaf = partial(variables.equals, ("region", region.name, own), moment=self.states)
                found.append([(leaf(n), e.node, own or channel) for n, e in settings.items()])
        return found

    def output_holds(self, name: str, channel: int | None) -> Bdd:
        """Where a Boolean output would be committed as true."""
        output, bdd = self.chart.outputs[name], self.bdd
        cases = [case for region in self._settings(name, channel) for case in region]
        values = [(where, self.holds(node, on)) for where, node, on in cases]
        if output.combine == "all":
            combined = bdd.all(where.imp(value) for where, value in values)
        else:
            combined = bdd.any(where & value for where, value in values)
        is_set = bdd.any(where for where, _ in values)
        return is_set.ite(combined, self.holds(output.default.node, channel))

    def output_number(self, name: str, channel: int | None) -> SymbolicNumber:
        """The values that a numeric output would be committed as."""
        output = self.chart.outputs[name]
        so_far: SymbolicNumber = {}
        is_set = self.bdd.false
        for region in self._settings(name, channel):
            here = select((where, self.number(node, on)) for where, node, on in region)
            sets = self.bdd.any(where for where, _, _ in region)
            both = self._apply(output.combine or "min", so_far, here)
            so_far = select([(is_set & sets, both), (~sets, so_far), (~is_set, here)])
            is_set |= sets
        return select([(is_set, so_far), (~is_set, self.number(output.default.node, channel))])


def _pin_key(node: Node) -> str:
    return f"{node.name}.{node.member}" if node.member else node.name
