"""A region as C functions: choose a transition, report it, do its actions, enter its target."""

from collections.abc import Callable, Iterable, Iterator

from twin.chart.c.expressions import CExpressions, function_body
from twin.chart.c.text import comment, notes, string
from twin.chart.model import Assignment, Region, State, Transition, Trigger
from twin.expr.tree import Expression


class CRegion:
    """`functions` gives the definitions of `choose`, `report`, `act` and `enter`."""

    def __init__(self, region: Region, emit: CExpressions) -> None:
        self.region, self.emit, self.names = region, emit, emit.names
        self.layout, self.chart = emit.names.layout, emit.chart
        self.leaf = emit.field("state", region.name, region.per_channel)
        self._channel = ["ch"] * region.per_channel

    def call(self, verb: str, *arguments: str) -> str:
        """A call of one of the functions."""
        given = ", ".join(("chip", *self._channel, *arguments))
        return f"{self.names.private(verb, self.region.name)}({given})"

    def functions(self) -> Iterator[str]:
        region = self.region
        yield notes(region, f"The region {region.name}")
        yield from self._function("int", "choose", [*self._choices(region.states), "return STAY;"])
        for verb, case in (("report", self._report), ("act", self._act), ("enter", self._enter)):
            yield from self._function("void", verb, self._switch(case), "transition")

    def start(self) -> Iterator[str]:
        """The entry lists of the initial states."""
        states = self.region.lineage(self.region.leaves[0].name)
        lines = list(self._assign(each for state in states for each in state.entry))
        yield from self.emit.each_channel(self.region.per_channel and bool(lines), lines)

    def _function(self, result: str, verb: str, body: Iterable[str], *more: str) -> Iterator[str]:
        numbers = [*self._channel, *more]
        arguments = [f"{self.names.prefix}_chip *chip", *(f"int {each}" for each in numbers)]
        name = self.names.private(verb, self.region.name)
        yield f"static {result} {name}({', '.join(arguments)})"
        yield from function_body(body, "chip", *numbers)

    def _choices(self, states: Iterable[State]) -> Iterator[str]:
        """A state's own transitions go before those of its active child."""
        opening = "if"
        for state in states:
            if any(each.transitions for each in state.walk()):
                test = self.emit.is_in(self.region.name, state.name)
                yield f"{opening} ({test}) {{ {notes(state)}"
                opening = "} else if"
                for transition in state.transitions:
                    target = f"To {transition.to}" if transition.to else "Stay"
                    yield notes(transition, f"{target}, {transition.label}")
                    chosen = f"return {self.names.transition(transition)};"
                    condition = self._condition(transition)
                    yield f"if ({condition}) {chosen}" if condition else chosen
                yield from self._choices(state.states)
        if opening != "if":
            yield "}"

    def _condition(self, transition: Transition) -> str:
        terms = [self._event(transition.on)] if transition.on else []
        if transition.guard:
            is_alone = not transition.on and not transition.after
            terms.append((self.emit if is_alone else self.emit.operand)(transition.guard.node))
        if transition.after:  # last, so that only a timer that matters sets a deadline
            entered = self.emit.entry_time(self.region.name, transition.state)
            due = f"{entered} + {self.emit.duration(transition.after.node)}"
            terms.append(f"twin_reached(&chip->time, {due})")
        return " && ".join(terms)

    def _event(self, on: Trigger) -> str:
        if on.edge is None:
            listener = "ch" if self.region.per_channel else -1
            return f"twin_heard({self.emit.field('raised', on.name)}, {listener})"
        channels = ["ch"] if self.region.per_channel else map(str, range(self.chart.channels))
        edges = dict.fromkeys(self.emit.has_edge(on.name, on.edge, each) for each in channels)
        return f"({' || '.join(edges)})" if len(edges) > 1 else "".join(edges)

    def _switch(self, case: Callable[[Transition], Iterable[str]]) -> Iterator[str]:
        yield "switch (transition) {"
        for transition in self.region.transitions:
            if lines := list(case(transition)):
                yield from (f"case {self.names.transition(transition)}:", *lines, "break;")
        yield "}"

    def _report(self, transition: Transition) -> Iterator[str]:
        region, namer = self.region, self.names.state_namer(self.region.name)
        source = f"{namer}({self.leaf})"
        target = transition.to and string(region.by_name[transition.to].initial_leaf.name)
        shown = [part for part in transition.why_parts if isinstance(part, Expression)]
        why = "".join(
            part if isinstance(part, str) else f"{{}} {part.unit or ''}".rstrip()
            for part in transition.why_parts
        )
        values = f"(const double[]){{{', '.join(self.emit(each.node) for each in shown)}}}"
        channel = "ch + 1" if region.per_channel else "0"
        yield f"report(chip, {string(transition.id)}, {string(region.name)}, {channel},"
        yield f"{source}, {target or source},"
        yield f"{string(why or transition.label)},"
        yield f"{values if shown else 'NULL'}, {len(shown)});"

    def _act(self, transition: Transition) -> Iterator[str]:
        region, name = self.region, self.region.name
        own = region.by_name[transition.state]
        routes = [region.route(each.name, transition) for each in own.walk() if not each.states]
        left = {state.name: state for exited, _ in routes for state in exited if state.exit}
        for state in sorted(left.values(), key=lambda each: -len(each.path)):
            if state.name in own.path:
                yield from self._assign(state.exit)
            else:
                yield f"if ({self.emit.is_in(name, state.name)}) {{"
                yield from self._assign(state.exit)
                yield "}"
        entered = routes[0][1]
        yield from self._assign((*transition.do, *(each for s in entered for each in s.entry)))
        for event in transition.raises:
            mark = "channels |= UINT64_C(1) << ch" if region.per_channel else "everywhere = true"
            yield f"{self.emit.field('raised', event)}.{mark};"

    def _enter(self, transition: Transition) -> Iterator[str]:
        region, name = self.region, self.region.name
        _, entered = region.route(region.by_name[transition.state].initial_leaf.name, transition)
        if entered:
            yield f"{self.leaf} = {self.names.state(name, entered[-1].name)};"
        for state in entered:
            if state.name in self.layout.timers[name]:
                yield f"{self.emit.entry_time(name, state.name)} = chip->time.now;"

    def _assign(self, assignments: Iterable[Assignment]) -> Iterator[str]:
        for assignment in assignments:
            counter = self.chart.counters[assignment.counter]
            bounds = f"{counter.min}, {counter.max}, {str(counter.wraps).lower()}"
            node = assignment.expression.node
            given = f"(double){self.emit.duration(node)}" if counter.unit else self.emit(node)
            value = f"twin_counted({given}, {bounds})"
            target = self.emit.field("counter", counter.name, counter.per_channel)
            yield comment(str(assignment))
            if counter.per_channel and not self.region.per_channel:
                # Each channel's value is worked out before any is stored.
                yield from ("{", f"int64_t counts[{self.names.channels}];")
                yield from self.emit.each_channel(True, [f"counts[ch] = {value};"])
                yield from self.emit.each_channel(True, [f"{target} = counts[ch];"])
                yield "}"
            else:
                yield f"{target} = {value};"
