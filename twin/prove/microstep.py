"""One microstep of a chart as a relation between the state before it and the state after."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from twin.chart.layout import Instance
from twin.chart.model import Assignment, Transition, Trigger
from twin.expr.arithmetic import counted, nanoseconds
from twin.expr.tree import Expression, Variation
from twin.prove.logic import Bit, Set
from twin.prove.terms import Number, Unknown
from twin.prove.translate import View, lags, select
from twin.prove.variables import NEXT, NOW, Variables, is_tracked


class Choice(NamedTuple):
    """One transition of one copy of a region: where it could be taken, and where it is."""

    instance: Instance
    transition: Transition
    enabled: Set
    taken: Set


class Write(NamedTuple):
    """Where a transition gives a counter a value."""

    choice: Choice
    assignment: Assignment
    channel: int | None
    where: Set


class Microstep:
    """`rules` together tie each bit's next value to the present ones and the free inputs.

    The input `tick` marks the first microstep of an instant. Only then may a pin change, or a
    timer run out; each has a free input that says whether it does.
    """

    def __init__(self, variables: Variables) -> None:
        self.variables, self.logic = variables, variables.logic
        self.chart, self.layout = variables.chart, variables.layout
        self.tick = self.logic.new_input()
        self.rules: list[Set] = []
        self.choices: list[Choice] = []
        self.writes: list[Write] = []
        self.waiting: list[Set] = []  # where a timer, filter or delay is still running
        self.view = View(variables, NOW, NEXT, self._comparator)
        self._defined: set[tuple[str, int | None]] = set()
        self._counters: dict[tuple[str, int | None], Number] = {}
        for instance in self.layout.instances:
            self._region(instance)
        for comparator in self.chart.comparators.values():
            for channel in self.layout.channels(comparator.per_channel):
                self._comparator(comparator.name, channel)
        self._commit()

    def _becomes(self, bit: Bit, value: Set) -> None:
        self.rules.append(bit.next.equiv(value))

    def _is_instant(self, duration: Expression | None, channel: int | None) -> Set:
        if duration is None:
            return self.logic.true
        times = self.view.number(duration.node, channel).items()
        return self.logic.any(at for t, at in times if isinstance(t, float) and not nanoseconds(t))

    def _runs_out(self, channel: int | None) -> Set:
        return self.tick & self.logic.new_input(channel)

    def _comparator(self, name: str, channel: int | None) -> None:
        if (name, channel) in self._defined:
            return
        self._defined.add((name, channel))
        item = self.chart.comparators[name]
        sets = self.view.holds(item.sets.node, channel)
        clears = self.view.holds(item.clears.node, channel) if item.clears else ~sets
        level = self.variables.flag("undelayed" if item.delay else "comparator", name, channel)
        if name in self.variables.memoryless:
            self._becomes(level, sets)
            return
        wanted = sets | (level.now & ~clears)
        follows = level.now.ite(
            *(self._is_instant(t, channel) for t in (item.clears_for, item.sets_for))
        )
        if not follows.valid():
            follows |= self._runs_out(channel)
            self.waiting.append(wanted ^ level.next)
        self._becomes(level, follows.ite(wanted, level.now))
        if item.delay:
            shown = self.variables.flag("comparator", name, channel)
            busy = self.variables.flag("in flight", name, channel)
            in_flight = busy.now | (level.now ^ level.next)
            # Any number of edges may be on their way, so any level may arrive until none is left.
            some_arrive = self.tick & busy.now & self.logic.new_input(channel)
            drains = self._runs_out(channel) | self._is_instant(item.delay, channel)
            self._becomes(busy, in_flight & ~drains)
            self._becomes(shown, drains.ite(level.next, shown.now ^ some_arrive))
            self.waiting.append(busy.now)

    def _event(self, on: Trigger, channel: int | None) -> Set:
        if on.edge is None:
            raisers = {
                instance.channel
                for instance in self.layout.instances
                if any(on.name in each.raises for each in instance.region.transitions)
            }
            heard = sorted(each or 0 for each in raisers if not channel or each in (None, channel))
            return self.logic.any(
                self.variables.flag("event", on.name, n or None).now for n in heard
            )
        if on.name in self.chart.pins:
            bits = [self.variables.flag("pin", on.name)]
        else:
            copies = self.layout.channels(self.chart.comparators[on.name].per_channel)
            copies = [channel] if channel in copies else copies
            for each in copies:
                self._comparator(on.name, each)
            bits = [self.variables.flag("comparator", on.name, each) for each in copies]
        rises = on.edge == "rises"
        return self.logic.any(~bit.now & bit.next if rises else bit.now & ~bit.next for bit in bits)

    def _region(self, instance: Instance) -> None:
        region, channel, variables = instance.region, instance.channel, self.variables
        digits = variables.digits("region", region.name, channel)
        timers = self._timers(instance)
        choices, outranked = [], self.logic.false
        for transition in region.transitions:
            enabled = variables.active(region.name, transition.state, channel)
            if transition.on:
                enabled &= self._event(transition.on, channel)
            if transition.guard:
                enabled &= self.view.holds(transition.guard.node, channel)
            if transition.after:
                enabled &= timers[transition.state, transition.after.text][1]
            choices.append(Choice(instance, transition, enabled, enabled & ~outranked))
            outranked |= enabled
        self.choices += choices
        rule, moves = self.logic.true, self.logic.false
        entering = dict.fromkeys(region.by_name, self.logic.false)
        for choice in choices:
            for number in self.layout.spans[region.name][choice.transition.state]:
                where = choice.taken & variables.equals(("region", region.name, channel), number)
                left, entered = region.route(region.leaves[number].name, choice.transition)
                for state in entered:
                    entering[state.name] |= where
                lists = [*(s.exit for s in left), choice.transition.do, *(s.entry for s in entered)]
                for assignment in (each for assignments in lists for each in assignments):
                    self._assign(choice, assignment, where)
            if choice.transition.to:
                target = region.by_name[choice.transition.to].initial_leaf.name
                rule &= choice.taken.imp(variables.active(region.name, target, channel, NEXT))
                moves |= choice.taken
        self.rules.append(
            rule & (moves | self.logic.all(bit.next.equiv(bit.now) for bit in digits))
        )
        for (name, _), (bit, _, kept) in timers.items():
            stays = variables.active(region.name, name, channel, NEXT) & ~entering[name]
            self._becomes(bit, kept & stays)

    def _timers(self, instance: Instance) -> dict[tuple[str, str], tuple[Bit, Set, Set]]:
        """For each state and duration: its bit, where it has run out, and what the bit keeps."""
        region, channel = instance.region, instance.channel
        afters = {(t.state, t.after.text): t.after for t in region.transitions if t.after}
        lengths = {key: next(iter(self.view.number(e.node, channel))) for key, e in afters.items()}
        timers: dict[tuple[str, str], tuple[Bit, Set, Set]] = {}
        exact: list[tuple[str, float, Set]] = []
        for key in sorted(
            afters, key=lambda key: -n if isinstance(n := lengths[key], float) else 0
        ):
            state, after, length = key[0], afters[key], lengths[key]
            bit = self.variables.flag("timer", f"{region.name}.{state} after {after}", channel)
            if after.node.variation == Variation.CONSTANT:
                kept = over = bit.now | self._runs_out(channel)
                if isinstance(length, float) and len(self.view.number(after.node, channel)) == 1:
                    # Of one state's timers, a shorter one has run out if a longer one has.
                    longer = (o for name, n, o in exact if name == state and n >= length)
                    kept = over = over | self.logic.any(longer)
                    exact.append((state, length, over))
            else:  # the duration may grow and shrink, so only "some time has passed" is kept
                kept = bit.now | self.tick
                over = kept & self.logic.new_input(channel)
            over |= self._is_instant(after, channel)
            timers[key] = bit, over, kept
            self.waiting.append(self.variables.active(region.name, state, channel) & ~over)
        return timers

    def _assign(self, choice: Choice, assignment: Assignment, where: Set) -> None:
        counter, own = self.chart.counters[assignment.counter], choice.instance.channel
        view, changed = replace(self.view, counters=self._counters), {}
        for on in [own] if own else self.layout.channels(counter.per_channel):
            channel = on if counter.per_channel else None
            self.writes.append(Write(choice, assignment, channel, where))
            if is_tracked(counter):
                key = counter.name, channel
                old = self._counters.get(key) or self.variables.counter(*key)
                new = stored(view, assignment, on)
                changed[key] = select([(where, new), (~where, old)])
        self._counters |= changed

    def _commit(self) -> None:
        variables, logic = self.variables, self.logic
        for counter in filter(is_tracked, self.chart.counters.values()):
            for channel in self.layout.channels(counter.per_channel):
                key = counter.name, channel
                then = variables.counter(*key, NEXT)
                values = self._counters.get(key) or variables.counter(*key)
                self.rules.append(logic.any(where & then[term] for term, where in values.items()))
        committing = View(variables, NEXT, NEXT)
        for output in self.chart.outputs.values():
            if output.unit is None and lags(self.chart, output):
                for channel in self.layout.channels(output.per_channel):
                    value = committing.output_holds(output.name, channel)
                    self._becomes(variables.flag("output", output.name, channel), value)
        for (kind, name, channel), bit in variables.flags.items():
            if kind == "event":
                raising = (c for c in self.choices if name in c.transition.raises)
                self._becomes(
                    bit, logic.any(c.taken for c in raising if c.instance.channel == channel)
                )


def stored(view: View, assignment: Assignment, channel: int | None) -> Number:
    """What a counter holds after an assignment; any value, if it is given an unknown."""
    counter, logic = view.chart.counters[assignment.counter], view.logic
    cases: list[tuple[Set, Number]] = []
    for term, where in view.number(assignment.expression.node, channel).items():
        if isinstance(term, Unknown):
            span = counter.max - counter.min
            digits = [logic.new_input(channel) for _ in range(span.bit_length())]
            for n in range(1 << len(digits)):
                cases.append((where, {float(counter.min + min(n, span)): logic.spells(digits, n)}))
        else:
            value = counted(term, counter.min, counter.max, counter.wraps)
            cases.append((where, {float(value): logic.true}))
    return select(cases)
