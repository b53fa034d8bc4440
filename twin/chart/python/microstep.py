"""A chart's microstep as Python source: comparators, the choice of transitions, and outputs."""

import re
from collections.abc import Iterator, Mapping

from twin.chart.elapsed import reads_time
from twin.chart.layout import RegionInstance, SlotLayout
from twin.chart.model import (
    Assignment,
    Comparator,
    Output,
    State,
    Transition,
    Trigger,
    behaviour_expressions,
)
from twin.chart.python.expressions import ExpressionEmitter, in_leaves, tuple_of
from twin.expr.tree import COMPARISONS, OVER_CHANNELS, STEPPED, Expression, Node, Variation

_NEUTRAL = {"all": "True", "any": "False", "min": "inf", "max": "(-inf)"}

_READ = re.compile(r"\b(?:level|count|pin|sense|out)\[\d+\]")
_MAX_KNOWN_OUTPUTS = 64

_TEMPLATE = """\
def bind(fixed, memory):
    const = {constants}
    leaf, entered, level, since = memory.leaf, memory.entered, memory.level, memory.filter_start
    in_delay, count, pin, last_pin = memory.delayed_edges, memory.count, memory.pin, memory.last_pin
    deglitch, delay_line, reached = memory.deglitch, memory.delay_line, memory.reached
    def select_transitions(sense, out, raised):
        selected = []
{select_transitions}
        return selected
    known_outputs = {{}}
    def compute_outputs(sense, out):
        key = {outputs_key}
        outputs = known_outputs.get(key)
        if outputs is None:
            outputs = {outputs}
            if len(known_outputs) >= {max_known}:
                known_outputs.clear()
            if key is not None:
                known_outputs[key] = outputs
        return outputs
    def watch(sense, out):
        return {watched}
    def margins(sense, out):
        return {margins}
{actions}
    return select_transitions, compute_outputs, watch, margins, {action_names}
"""


def _key_of(source: str) -> str:
    """The source of all that an expression's value follows from; None if time is part of that."""
    reads = dict.fromkeys(_READ.findall(source))
    return "None" if "memory." in source else tuple_of(["*leaf", *reads])


def assignment_key(assignment: Assignment) -> tuple[str, str]:
    """Assignments with the same key share one generated function."""
    return assignment.counter, assignment.expression.text


class MicrostepGenerator:
    """Writes `bind`, which gives a runner its functions.

    - `select_transitions` updates the comparators. For each region with an enabled transition it
      returns that one's index in `transitions`, and the values for its `why`.
    - `compute_outputs` gives the outputs, and keeps those that PWM will ask for again.
    - `watch` gives conditions that each change at most once while the senses follow a straight
      line, and `margins` gives how far each is from changing.
    - The actions carry out assignments, and are numbered by `actions`.
    """

    def __init__(self, layout: SlotLayout, sense_slots: Mapping[str, int]) -> None:
        self.layout, self.chart = layout, layout.chart
        self.constants: dict[str, int] = {}
        self.emit = ExpressionEmitter(layout, sense_slots, self.constants)
        self.transitions: list[tuple[int, Transition]] = []
        self.actions: dict[tuple[tuple[str, str], int | None], int] = {}
        self.watched: dict[str, str] = {}
        triggers = (each.on for each in self.chart.transitions.values())
        self.edge_signals = dict.fromkeys(on.name for on in triggers if on and on.edge)
        self.edge_signals |= dict.fromkeys(name for name, _ in layout.edge_timers)

    def source(self) -> str:
        """The whole module."""
        select_transitions = list(self._save_levels())
        for pin in self.chart.pins:
            select_transitions += self._time_edges(pin)
        for comparator in self.chart.comparators.values():
            for channel in self.layout.channels(comparator.per_channel):
                select_transitions += self._comparator(comparator, channel)
            select_transitions += self._time_edges(comparator.name)
        for slot, instance in enumerate(self.layout.instances):
            select_transitions.append(f"here = leaf[{slot}]")
            select_transitions += self._priority_chain(slot, instance, (), instance.region.states)
        for _, expressions in behaviour_expressions(self.chart):
            for expression in filter(None, expressions):
                self._watch_steps(expression.node)
        outputs = tuple_of(map(self._output, self.chart.outputs.values()))
        actions = list(self._actions())
        return _TEMPLATE.format(
            select_transitions="\n".join(f"        {line}" for line in select_transitions),
            outputs=outputs,
            outputs_key=_key_of(outputs),
            max_known=_MAX_KNOWN_OUTPUTS,
            watched=tuple_of(self.watched),
            margins=tuple_of(self.watched.values()),
            actions="\n".join(f"    {line}" for line in actions),
            action_names=tuple_of(f"act{number}" for number in self.actions.values()),
            constants=tuple_of(self.constants),
        )

    def _signal_slots(self, name: str) -> tuple[str, range]:
        if name in self.chart.comparators:
            first = self.layout.comparators[name]
            copies = self.layout.channels(self.chart.comparators[name].per_channel)
            return "level", range(first, first + len(copies))
        return "pin", range(self.layout.pins[name], self.layout.pins[name] + 1)

    def _save_levels(self) -> Iterator[str]:
        for name in self.edge_signals:
            store, slots = self._signal_slots(name)
            for slot in slots:
                if store == "level":
                    yield f"was_level{slot} = level[{slot}]"
                else:
                    yield f"was_pin{slot} = last_pin[{slot}]; last_pin[{slot}] = pin[{slot}]"

    def _time_edges(self, name: str) -> Iterator[str]:
        for edge, sign in (("rises", ">"), ("falls", "<")):
            if (first := self.layout.edge_timers.get((name, edge))) is not None:
                store, slots = self._signal_slots(name)
                for timer, n in enumerate(slots, first):
                    yield f"if {store}[{n}] {sign} was_{store}{n}: entered[{timer}] = memory.now"

    def _comparator(self, item: Comparator, channel: int | None) -> Iterator[str]:
        offset = channel - 1 if channel else 0
        output = self.layout.comparators[item.name] + offset
        slot = self.layout.undelayed[item.name] + offset if item.delay else output
        level, sets = f"level[{slot}]", self.emit(item.sets.node, channel)
        self._watch(item.sets.node, channel)
        if item.clears:
            clears = self.emit(item.clears.node, channel)
            self._watch(item.clears.node, channel, only_if=f"{level} and ")
            sets = f"({sets} or ({level} and not {clears}))"
        if item.sets_for or item.clears_for:
            to_set, to_clear = (
                self._duration(t, channel) for t in (item.sets_for, item.clears_for)
            )
            yield f"if {sets} == {level}: since[{slot}] = None"
            yield f"else: deglitch({slot}, {to_clear} if {level} else {to_set})"
        else:
            yield f"{level} = {sets}"
        if item.delay:
            delay = self._duration(item.delay, channel)
            yield f"if in_delay[{output}] or level[{output}] != {level}:"
            yield f" delay_line({output}, {level}, {delay})"

    def _duration(self, duration: Expression | None, channel: int | None) -> str:
        return self.emit.duration(duration.node, channel) if duration else "0"

    def _watch(self, node: Node, channel: int | None, only_if: str = "") -> None:
        """Watch a condition whole if it can change only once along a line, else its comparisons."""
        found = list(self._continuous_comparisons(node, channel))
        whole = len(found) == 1 and not reads_time(node)
        for comparison, on in found:
            left, right = (self.emit(side, on) for side in comparison.args)
            watched = self.emit(node, channel) if whole else self.emit(comparison, on)
            self.watched[only_if + watched] = f"{left} - {right}"

    def _watch_steps(self, node: Node, only_if: str = "") -> None:
        """Watch each `stepped` sense, unless the board's parts rule out its branch."""
        if node.op == "floor" and node.name == STEPPED:
            self.watched[only_if + self.emit(node)] = "0.0"
        elif node.op == "if" and node.args[0].variation == Variation.CONSTANT:
            test = self.emit(node.args[0]) if not node.per_channel else None
            for branch, sign in zip(node.args[1:], ("", "not "), strict=True):
                self._watch_steps(branch, f"{only_if}{sign}{test} and " if test else only_if)
        elif node.variation > Variation.CONSTANT:
            for arg in node.args:
                self._watch_steps(arg, only_if)

    def _continuous_comparisons(
        self, node: Node, channel: int | None
    ) -> Iterator[tuple[Node, int | None]]:
        if node.variation < Variation.CONTINUOUS:
            return
        if node.op in COMPARISONS:
            yield node, channel
            return
        channels = self.layout.channels(True) if node.op in OVER_CHANNELS else [channel]
        for each in [int(node.number)] if node.op == "at" else channels:
            for arg in node.args:
                yield from self._continuous_comparisons(arg, each)

    def _priority_chain(
        self,
        slot: int,
        instance: RegionInstance,
        own: tuple[Transition, ...],
        inner: tuple[State, ...],
    ) -> list[str]:
        """One if/elif chain: a state's own transitions, then those of its active child."""
        branches = [(self._condition(instance, each), [self._select(slot, each)]) for each in own]
        for state in inner:
            span = self.layout.spans[instance.region.name][state.name]
            body = self._priority_chain(slot, instance, state.transitions, state.states)
            branches.append((f"here < {span.stop}", body or ["pass"]))
        lines: list[str] = []
        for condition, body in branches:
            lines.append(f"{'elif' if lines else 'if'} {condition}:")
            lines += [f" {line}" for line in body]
        return lines

    def _condition(self, instance: RegionInstance, transition: Transition) -> str:
        channel, terms = instance.channel, []
        if transition.on:
            terms.append(self._event(transition.on, channel))
        if transition.guard:
            terms.append(self.emit(transition.guard.node, channel))
        if transition.after:  # last, so that only a timer that matters sets a deadline
            timer = instance.first_timer + self.layout.timers[transition.region][transition.state]
            terms.append(f"reached(entered[{timer}] + {self._duration(transition.after, channel)})")
        return " and ".join(terms) or "True"

    def _event(self, on: Trigger, channel: int | None) -> str:
        if on.edge is None:
            event = self.layout.events[on.name]
            senders = (0, channel) if channel else (0, *self.layout.channels(True))
            return f"(raised and not raised.isdisjoint({tuple((event, n) for n in senders)!r}))"
        store, slots = self._signal_slots(on.name)
        if channel and len(slots) > 1:
            slots = slots[channel - 1 : channel]
        sign = ">" if on.edge == "rises" else "<"
        return f"({' or '.join(f'{store}[{n}] {sign} was_{store}{n}' for n in slots)})"

    def _select(self, slot: int, transition: Transition) -> str:
        channel = self.layout.instances[slot].channel
        shown = (part for part in transition.why_parts if isinstance(part, Expression))
        values = tuple_of(self.emit(part.node, channel) for part in shown)
        self.transitions.append((slot, transition))
        return f"selected.append(({len(self.transitions) - 1}, {values}))"

    def _output(self, output: Output) -> str:
        channels = self.layout.channels(output.per_channel)
        copies = [self._output_on(output, channel) for channel in channels]
        return tuple_of(copies) if output.per_channel else copies[0]

    def _output_on(self, output: Output, channel: int | None) -> str:
        default = self.emit(output.default.node, channel)
        otherwise = _NEUTRAL[output.combine] if output.combine else default
        terms, is_set = [], []
        for slot, instance in enumerate(self.layout.instances):
            settings = self.layout.output_settings[instance.region.name].get(output.name)
            if not settings or (channel and instance.channel not in (None, channel)):
                continue
            leaves_by_value: dict[str, list[int]] = {}
            for number, expression in settings.items():
                value = self.emit(expression.node, instance.channel or channel)
                leaves_by_value.setdefault(value, []).append(number)
            total = len(instance.region.leaves)
            cases = (
                f"{value} if {in_leaves(slot, leaves, total)} else "
                for value, leaves in leaves_by_value.items()
                if value != otherwise
            )
            terms.append(f"({''.join(cases)}{otherwise})")
            is_set.append(in_leaves(slot, list(settings), total))
        if not terms or not output.combine:
            return terms[0] if terms else default
        combined = f"{output.combine}({tuple_of(terms)})"
        if output.combine in ("all", "any"):
            combined = f"({(' and ' if output.combine == 'all' else ' or ').join(terms)})"
        if default == otherwise or "True" in is_set:
            return combined
        return f"({combined} if {' or '.join(is_set)} else {default})"

    def _actions(self) -> Iterator[str]:
        for instance in self.layout.instances:
            states = instance.region.by_name.values()
            lists = [each for state in states for each in (state.entry, state.exit)]
            lists += [each.do for each in instance.region.transitions]
            for assignment in (each for assignments in lists for each in assignments):
                key = assignment_key(assignment), instance.channel
                if key not in self.actions:
                    self.actions[key] = len(self.actions)
                    yield f"def act{self.actions[key]}(sense, out):"
                    yield f" {self._assignment(assignment, instance.channel)}"

    def _assignment(self, assignment: Assignment, channel: int | None) -> str:
        """From a region with one copy, a per-channel counter is given a value on each channel."""
        counter = self.chart.counters[assignment.counter]
        channels = [channel] if channel else self.layout.channels(counter.per_channel)
        first = self.layout.counters[counter.name]
        bounds = counter.min, counter.max, counter.wraps
        slots = (first + (each - 1 if each and counter.per_channel else 0) for each in channels)
        values = (self.emit(assignment.expression.node, each) for each in channels)
        if counter.unit:
            values = (f"nanoseconds({value})" for value in values)
        counted = (f"counted({value}, {', '.join(map(str, bounds))})" for value in values)
        return f"{tuple_of(f'count[{slot}]' for slot in slots)} = {tuple_of(counted)}"
