"""A chart's whole discrete state space, and the ways to move through it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace

from twin.prove.logic import Set, depends_on
from twin.prove.microstep import Microstep, stored
from twin.prove.relation import Relation
from twin.prove.terms import Number, Origin
from twin.prove.translate import View
from twin.prove.variables import NEXT, NOW, is_tracked


class Space:
    """Make it once every expression is translated, since that is what creates variables.

    `settled` and `at_rest` are over states and inputs: a microstep would change nothing, and
    besides that, no timer is running.
    """

    def __init__(self, step: Microstep, readings: Mapping[str, str]) -> None:
        self.step, self.variables, self.logic = step, step.variables, step.logic
        variables, logic, comparisons = self.variables, self.logic, self.variables.comparisons
        started = variables.flag("started", "")
        self.initial = self._initial(readings)
        self.pins = [bit for key, bit in variables.flags.items() if key[0] == "pin"]
        self.pins += comparisons.held()
        self.now, self.next = ([bit[moment] for bit in logic.bits] for moment in (NOW, NEXT))
        self._to_now = Set.make_substitution(zip(_numbers(self.next), self.now, strict=True))
        self._to_next = Set.make_substitution(zip(_numbers(self.now), self.next, strict=True))
        self.passing = [*logic.inputs, *logic.wires]
        self.inputs = logic.all(self.passing)

        keep = [step.tick | bit.next.equiv(bit.now) for bit in self.pins]
        real = comparisons.consistency(NEXT, Origin.PIN, Origin.CIRCUIT)
        rules = [started.next, *keep, *real, *step.rules]
        self.relation = Relation(logic, rules)
        quiet = [~step.tick, *(~choice.taken for choice in step.choices), *rules]
        self.settled = logic.all(map(self.as_now, quiet))
        self.at_rest = self.settled & ~logic.any(map(self.as_now, step.waiting))
        self.may_tick = self.settled.exists(self.inputs) | ~started.now
        self.allowed = step.tick.imp(self.may_tick)
        self.unpowered = comparisons.unpowered().exists(self.inputs) & self._pins_at_zero()

    def _pins_at_zero(self) -> Set:
        layout, flags = self.variables.layout, self.variables.flags.items()
        return self.logic.all(
            bit.now if layout.pin_defaults[layout.pins[name]] else ~bit.now
            for (kind, name, _), bit in flags
            if kind == "pin"
        )

    def _initial(self, readings: Mapping[str, str]) -> Set:
        variables, logic, chart = self.variables, self.logic, self.variables.chart
        parts = [self._initial_counters()]
        for name, reading in chart.readings.items():
            if ("reading", name, None) in variables.numbers:
                choices = [readings[name]] if name in readings else reading.choices
                parts.append(logic.any(variables.reading(name, choice) for choice in choices))
        parts += [variables.equals(key, 0) for key in variables.numbers if key[0] == "region"]
        # An output that lags may start either way.
        flags = [(key, bit) for key, bit in variables.flags.items() if bit.now != bit.next]
        parts += [~bit.now for key, bit in flags if key[0] not in ("pin", "output")]
        parts += variables.comparisons.consistency(NOW, Origin.BOARD, Origin.PIN)
        parts += [variables.comparisons.unpowered(), self._pins_at_zero()]
        return logic.all(parts).exists(logic.all(logic.inputs))

    def _initial_counters(self) -> Set:
        variables, logic, layout = self.variables, self.logic, self.variables.layout
        values: dict[tuple[str, int | None], Number] = {
            (counter.name, channel): {float(counter.initial): logic.true}
            for counter in filter(is_tracked, variables.chart.counters.values())
            for channel in layout.channels(counter.per_channel)
        }
        view = replace(View(variables), counters=values)
        for _, region, own, _ in layout.instances:
            for each in (a for state in region.lineage(region.leaves[0].name) for a in state.entry):
                counter = variables.chart.counters[each.counter]
                channels = [own] if own else layout.channels(counter.per_channel)
                values |= {
                    (counter.name, on if counter.per_channel else None): stored(view, each, on)
                    for on in channels
                    if is_tracked(counter)
                }
        return logic.all(
            logic.any(where & variables.counter(*key)[term] for term, where in number.items())
            for key, number in values.items()
        )

    def as_now(self, states: Set) -> Set:
        """A set over next values, as one over present values."""
        return states.substitute(self._to_now)

    def as_next(self, states: Set) -> Set:
        """A set over present values, as one over next values."""
        return states.substitute(self._to_next)

    def after(self, states: Set) -> Set:
        """Where one microstep can lead."""
        hidden = [*self.now, *self.passing]
        return self.as_now(self.relation.apply(states & self.allowed, hidden))

    def unprompted(self, states_and_inputs: Set) -> Set:
        """Where a microstep leads, keeping the inputs as they are."""
        hidden = [*self.now, *self.logic.wires]
        return self.as_now(self.relation.apply(states_and_inputs, hidden))

    def before(self, states: Set) -> Set:
        """From where one microstep can lead into `states`."""
        return self.able_to(self.as_next(states))

    def able_to(self, steps: Set) -> Set:
        """The states that have a microstep among `steps`, a set over now, inputs and next."""
        with_tick = [*self.next, *(each for each in self.passing if each != self.step.tick)]
        return (self.relation.apply(steps, with_tick) & self.allowed).exists(self.step.tick)

    def steps_from(self, states: Set, about: Iterable[Set]) -> Set:
        """The microsteps from `states`, over just the variables that matter to `about`."""
        sets, every = list(about), [*self.now, *self.next, *self.passing, *self.logic.fixed]
        hidden = [each for each in every if not any(depends_on(one, each) for one in sets)]
        return self.relation.apply(states & self.allowed, hidden)

    def rings(self, start: Set, within: Set) -> list[Set]:
        """The states first reached after 0, 1, 2... microsteps, never leaving `within`."""
        rings, seen = [start], start
        while (fresh := self.after(rings[-1]) & within & ~seen).satisfiable():
            rings.append(fresh)
            seen |= fresh
        return rings


def _numbers(variables: Iterable[Set]) -> list[int]:
    return [variable.node_var() or 0 for variable in variables]
