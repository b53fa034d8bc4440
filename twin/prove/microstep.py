"""A chart's transition relation: how one microstep ties the next state to the present one."""

from dataclasses import replace
from typing import NamedTuple

from twin.chart.layout import RegionInstance
from twin.chart.model import Assignment, Transition, Trigger
from twin.expr.arithmetic import counted, nanoseconds
from twin.expr.tree import Expression, Node, Variation
from twin.prove.bdd import Bdd, StateBit
from twin.prove.encoding import Encoder, lags, select
from twin.prove.terms import SymbolicNumber, Unknown
from twin.prove.variables import NEXT, NOW, StateVariables, clock_name


class EncodedTransition(NamedTuple):
    """One transition of one region instance: where it is enabled, and where it wins."""

    instance: RegionInstance
    transition: Transition
    enabled: Bdd
    taken: Bdd


class CounterWrite(NamedTuple):
    """An assignment to a counter, and where it is executed."""

    choice: EncodedTransition
    assignment: Assignment
    channel: int | None
    where: Bdd


class Microstep:
    """The conjunction of `rules` defines each bit's next value from the state and the inputs.

    The input `tick` marks the first microstep of an instant. Only then may a pin change or a timer
    expire; each has a free input that says whether it does.
    """

    def __init__(self, variables: StateVariables) -> None:
        self.variables, self.bdd = variables, variables.bdd
        self.chart, self.layout = variables.chart, variables.layout
        self.tick = variables.tick
        self.rules: list[Bdd] = []
        self.choices: list[EncodedTransition] = []
        self.writes: list[CounterWrite] = []
        self.waiting: list[Bdd] = []  # where a timer, filter or delay is still running
        self.encoder = Encoder(variables, NOW, NEXT, self._comparator)
        self._defined: set[tuple[str, int | None]] = set()
        self._counters: dict[tuple[str, int | None], SymbolicNumber] = {}
        for instance in self.layout.instances:
            self._region(instance)
        for comparator in self.chart.comparators.values():
            for channel in self.layout.channels(comparator.per_channel):
                self._comparator(comparator.name, channel)
        for clock in (each for each in self.layout.clocks if each.op == "since"):
            for channel in self.layout.channels(clock.per_channel):
                edge = self._event(Trigger(clock.name, clock.member), channel)
                self._age(clock, channel, self.bdd.true, ~edge)
        self._commit()

    def _define_next(self, bit: StateBit, value: Bdd) -> None:
        self.rules.append(bit.next.equiv(value))

    def _is_instant(self, duration: Expression | None, channel: int | None) -> Bdd:
        if duration is None:
            return self.bdd.true
        times = self.encoder.number(duration.node, channel).items()
        return self.bdd.any(at for t, at in times if isinstance(t, float) and not nanoseconds(t))

    def _may_expire(self, channel: int | None) -> Bdd:
        return self.tick & self.bdd.new_input(channel)

    def _age(self, clock: Node, channel: int | None, counts: Bdd, goes_on: Bdd) -> None:
        """Keep whether an elapsed time has begun to run. In the instant that starts it, it is 0."""
        aged = self.variables.flag("aged", clock_name(clock), channel)
        self._define_next(aged, (aged.now | self.tick) & goes_on)
        self.waiting.append(counts & ~aged.now)

    def _comparator(self, name: str, channel: int | None) -> None:
        if (name, channel) in self._defined:
            return
        self._defined.add((name, channel))
        item = self.chart.comparators[name]
        sets = self.encoder.holds(item.sets.node, channel)
        clears = self.encoder.holds(item.clears.node, channel) if item.clears else ~sets
        level = self.variables.flag("undelayed" if item.delay else "comparator", name, channel)
        if name in self.variables.memoryless:
            self._define_next(level, sets)
            return
        wanted = sets | (level.now & ~clears)
        follows = level.now.ite(
            *(self._is_instant(t, channel) for t in (item.clears_for, item.sets_for))
        )
        if not follows.valid():
            follows |= self._may_expire(channel)
            self.waiting.append(wanted ^ level.next)
        self._define_next(level, follows.ite(wanted, level.now))
        if item.delay:
            shown = self.variables.flag("comparator", name, channel)
            busy = self.variables.flag("in flight", name, channel)
            in_flight = busy.now | (level.now ^ level.next)
            # The delay line may hold any number of edges, so its output is free until it drains.
            some_arrive = self.tick & busy.now & self.bdd.new_input(channel)
            drains = self._may_expire(channel) | self._is_instant(item.delay, channel)
            self._define_next(busy, in_flight & ~drains)
            self._define_next(shown, drains.ite(level.next, shown.now ^ some_arrive))
            self.waiting.append(busy.now)

    def _event(self, on: Trigger, channel: int | None) -> Bdd:
        if on.edge is None:
            raisers = {
                instance.channel or 0
                for instance in self.layout.instances
                if not channel or instance.channel in (None, channel)
                if any(on.name in each.raises for each in instance.region.transitions)
            }
            events = (self.variables.flag("event", on.name, n or None) for n in sorted(raisers))
            return self.bdd.any(bit.now for bit in events)
        if on.name in self.chart.pins:
            bits = [self.variables.flag("pin", on.name)]
        else:
            copies = self.layout.channels(self.chart.comparators[on.name].per_channel)
            copies = [channel] if channel in copies else copies
            for each in copies:
                self._comparator(on.name, each)
            bits = [self.variables.flag("comparator", on.name, each) for each in copies]
        rises = on.edge == "rises"
        return self.bdd.any(~bit.now & bit.next if rises else bit.now & ~bit.next for bit in bits)

    def _region(self, instance: RegionInstance) -> None:
        region, channel, variables = instance.region, instance.channel, self.variables
        digits = variables.digits("region", region.name, channel)
        timers = self._timers(instance)
        choices, outranked = [], self.bdd.false
        for transition in region.transitions:
            enabled = variables.active(region.name, transition.state, channel)
            if transition.on:
                enabled &= self._event(transition.on, channel)
            if transition.guard:
                enabled &= self.encoder.holds(transition.guard.node, channel)
            if transition.after:
                enabled &= timers[transition.state, transition.after.text][1]
            choices.append(EncodedTransition(instance, transition, enabled, enabled & ~outranked))
            outranked |= enabled
        self.choices += choices
        rule, moves = self.bdd.true, self.bdd.false
        entering = dict.fromkeys(region.by_name, self.bdd.false)
        for choice in choices:
            for number in self.layout.spans[region.name][choice.transition.state]:
                where = choice.taken & variables.equals(("region", region.name, channel), number)
                leaf = region.leaves[number].name
                for state in region.route(leaf, choice.transition)[1]:
                    entering[state.name] |= where
                for assignment in region.assignments(leaf, choice.transition):
                    self._assign(choice, assignment, where)
            if choice.transition.to:
                target = region.by_name[choice.transition.to].initial_leaf.name
                rule &= choice.taken.imp(variables.active(region.name, target, channel, NEXT))
                moves |= choice.taken
        self.rules.append(rule & (moves | self.bdd.all(bit.next.equiv(bit.now) for bit in digits)))
        for (name, _), (bit, _, kept) in timers.items():
            stays = variables.active(region.name, name, channel, NEXT) & ~entering[name]
            self._define_next(bit, kept & stays)
        for clock in self.layout.clocks:
            if (clock.op, clock.name) == ("time_in", region.name):
                name = clock.args[0].member
                now, then = (variables.active(region.name, name, channel, at) for at in (NOW, NEXT))
                self._age(clock, channel, now, then & ~entering[name])

    def _timers(self, instance: RegionInstance) -> dict[tuple[str, str], tuple[StateBit, Bdd, Bdd]]:
        """By state and duration: the timer's bit, where it has expired, and its next value."""
        region, channel = instance.region, instance.channel
        afters = {(t.state, t.after.text): t.after for t in region.transitions if t.after}
        values = {key: list(self.encoder.number(e.node, channel)) for key, e in afters.items()}
        timers: dict[tuple[str, str], tuple[StateBit, Bdd, Bdd]] = {}
        exact: list[tuple[str, float, Bdd]] = []
        for key in sorted(afters, key=lambda k: -n if isinstance(n := values[k][0], float) else 0):
            state, after, length = key[0], afters[key], values[key][0]
            bit = self.variables.flag("timer", f"{region.name}.{state} after {after}", channel)
            if after.node.variation == Variation.CONSTANT:
                kept = expired = bit.now | self._may_expire(channel)
                if isinstance(length, float) and len(values[key]) == 1:
                    # Of one state's timers, a shorter one has expired if a longer one has.
                    longer = (o for name, n, o in exact if name == state and n >= length)
                    kept = expired = expired | self.bdd.any(longer)
                    exact.append((state, length, expired))
            else:  # the duration may grow and shrink, so only "some time has passed" is kept
                kept = bit.now | self.tick
                expired = kept & self.bdd.new_input(channel)
            expired |= self._is_instant(after, channel)
            timers[key] = bit, expired, kept
            self.waiting.append(self.variables.active(region.name, state, channel) & ~expired)
        return timers

    def _assign(self, choice: EncodedTransition, assignment: Assignment, where: Bdd) -> None:
        counter, own = self.chart.counters[assignment.counter], choice.instance.channel
        encoder, changed = replace(self.encoder, counters=self._counters), {}
        for on in [own] if own else self.layout.channels(counter.per_channel):
            channel = on if counter.per_channel else None
            self.writes.append(CounterWrite(choice, assignment, channel, where))
            if self.variables.is_tracked(counter):
                key = counter.name, channel
                old = self._counters.get(key) or self.variables.counter(*key)
                new = assigned_value(encoder, assignment, on)
                changed[key] = select([(where, new), (~where, old)])
        self._counters |= changed

    def _commit(self) -> None:
        variables, bdd = self.variables, self.bdd
        for counter in filter(self.variables.is_tracked, self.chart.counters.values()):
            for channel in self.layout.channels(counter.per_channel):
                key = counter.name, channel
                then = variables.counter(*key, NEXT)
                values = self._counters.get(key) or variables.counter(*key)
                self.rules.append(bdd.any(where & then[term] for term, where in values.items()))
        committing = Encoder(variables, NEXT, NEXT)
        for output in self.chart.outputs.values():
            if output.unit is None and lags(self.chart, output):
                for channel in self.layout.channels(output.per_channel):
                    value = committing.output_holds(output.name, channel)
                    self._define_next(variables.flag("output", output.name, channel), value)
        for (kind, name, channel), bit in variables.flags.items():
            if kind == "event":
                own = (c for c in self.choices if c.instance.channel == channel)
                self._define_next(bit, bdd.any(c.taken for c in own if name in c.transition.raises))


def assigned_value(encoder: Encoder, assignment: Assignment, channel: int | None) -> SymbolicNumber:
    """What a counter holds after an assignment. An unknown gives any value in its range."""
    counter, bdd = encoder.chart.counters[assignment.counter], encoder.bdd
    cases: list[tuple[Bdd, SymbolicNumber]] = []
    for term, where in encoder.number(assignment.expression.node, channel).items():
        if isinstance(term, Unknown):
            span = counter.max - counter.min
            digits = [bdd.new_input(channel) for _ in range(span.bit_length())]
            for n in range(1 << len(digits)):
                cases.append((where, {float(counter.min + min(n, span)): bdd.encodes(digits, n)}))
        else:
            value = counted(term, counter.min, counter.max, counter.wraps)
            cases.append((where, {float(value): bdd.true}))
    return select(cases)
