"""A chart's symbolic state space: its initial states, images and preimages."""

from collections.abc import Iterable, Mapping

from twin.prove.bdd import Bdd, depends_on
from twin.prove.encoding import Encoder
from twin.prove.microstep import Microstep, assigned_value
from twin.prove.relation import PartitionedRelation
from twin.prove.terms import Origin, SymbolicNumber
from twin.prove.variables import NEXT, NOW


class StateSpace:
    """Build it only after every expression is encoded, since encoding allocates variables.

    `settled` is the states and inputs for which a microstep changes nothing. `at_rest` is those of
    them in which no timer is running either.
    """

    def __init__(self, step: Microstep, readings: Mapping[str, str]) -> None:
        self.step, self.variables, self.bdd = step, step.variables, step.bdd
        variables, bdd, comparisons = self.variables, self.bdd, self.variables.comparisons
        started = variables.flag("started", "")
        self.initial = self._initial(readings)
        self.pins = [bit for key, bit in variables.flags.items() if key[0] == "pin"]
        self.pins += comparisons.held()
        self.now, self.next = ([bit[moment] for bit in bdd.bits] for moment in (NOW, NEXT))
        self._to_now = Bdd.make_substitution((b.next.node_var() or 0, b.now) for b in bdd.bits)
        self._to_next = Bdd.make_substitution((b.now.node_var() or 0, b.next) for b in bdd.bits)
        self.transient = [*bdd.inputs, *bdd.wires]
        self.inputs = bdd.all(self.transient)

        pins_held = [step.tick | bit.next.equiv(bit.now) for bit in self.pins]
        consistent = comparisons.consistency(NEXT, Origin.PIN, Origin.CIRCUIT)
        rules = [started.next, *pins_held, *consistent, *step.rules]
        self.relation = PartitionedRelation(bdd, rules)
        idle = [~step.tick, *(~choice.taken for choice in step.choices), *rules]
        self.settled = bdd.all(map(self.as_now, idle))
        self.at_rest = self.settled & ~bdd.any(map(self.as_now, step.waiting))
        self.at_rest &= comparisons.timed_out()
        self.may_tick = self.settled.exists(self.inputs) | ~started.now
        self.allowed = step.tick.imp(self.may_tick)
        self.unpowered = comparisons.unpowered().exists(self.inputs) & self._pins_at_zero()

    def _pins_at_zero(self) -> Bdd:
        layout, flags = self.variables.layout, self.variables.flags.items()
        return self.bdd.all(
            bit.now if layout.pin_defaults[layout.pins[name]] else ~bit.now
            for (kind, name, _), bit in flags
            if kind == "pin"
        )

    def _initial(self, readings: Mapping[str, str]) -> Bdd:
        variables, bdd, chart = self.variables, self.bdd, self.variables.chart
        conditions = [self._initial_counters()]
        for name, reading in chart.readings.items():
            if ("reading", name, None) in variables.numbers:
                choices = [readings[name]] if name in readings else reading.choices
                conditions.append(bdd.any(variables.reading(name, choice) for choice in choices))
        conditions += [variables.equals(key, 0) for key in variables.numbers if key[0] == "region"]
        # A lagging output may start at either level.
        flags = [(key, bit) for key, bit in variables.flags.items() if bit.now != bit.next]
        conditions += [~bit.now for key, bit in flags if key[0] not in ("pin", "output")]
        conditions += variables.comparisons.consistency(NOW, Origin.BOARD, Origin.PIN)
        conditions += [variables.comparisons.unpowered(), self._pins_at_zero()]
        return bdd.all(conditions).exists(bdd.all(bdd.inputs))

    def _initial_counters(self) -> Bdd:
        variables, bdd, layout = self.variables, self.bdd, self.variables.layout
        values: dict[tuple[str, int | None], SymbolicNumber] = {
            (counter.name, channel): {float(counter.initial): bdd.true}
            for counter in filter(self.variables.is_tracked, variables.chart.counters.values())
            for channel in layout.channels(counter.per_channel)
        }
        encoder = Encoder(variables, counters=values)
        for _, region, own, _ in layout.instances:
            for each in (a for state in region.lineage(region.leaves[0].name) for a in state.entry):
                counter = variables.chart.counters[each.counter]
                channels = [own] if own else layout.channels(counter.per_channel)
                new = {
                    n: assigned_value(encoder, each, n)
                    for n in channels
                    if self.variables.is_tracked(counter)
                }
                for channel, value in new.items():
                    values[counter.name, channel if counter.per_channel else None] = value
        return bdd.all(
            bdd.any(where & variables.counter(*key)[term] for term, where in number.items())
            for key, number in values.items()
        )

    def as_now(self, states: Bdd) -> Bdd:
        """A set over next values, as one over present values."""
        return states.substitute(self._to_now)

    def as_next(self, states: Bdd) -> Bdd:
        """A set over present values, as one over next values."""
        return states.substitute(self._to_next)

    def image(self, states: Bdd) -> Bdd:
        """The states one microstep after `states`."""
        hidden = [*self.now, *self.transient]
        return self.as_now(self.relation.apply(states & self.allowed, hidden))

    def image_holding_inputs(self, states_and_inputs: Bdd) -> Bdd:
        """The states one microstep later, each with the inputs that led to it."""
        hidden = [*self.now, *self.bdd.wires]
        return self.as_now(self.relation.apply(states_and_inputs, hidden))

    def preimage(self, states: Bdd) -> Bdd:
        """The states one microstep before `states`."""
        return self.sources_of(self.as_next(states))

    def sources_of(self, steps: Bdd) -> Bdd:
        """The states that can take one of `steps`, a set over state, inputs and next state."""
        with_tick = [*self.next, *(each for each in self.transient if each != self.step.tick)]
        return (self.relation.apply(steps, with_tick) & self.allowed).exists(self.step.tick)

    def steps_from(self, states: Bdd, about: Iterable[Bdd]) -> Bdd:
        """The microsteps from `states`, projected onto the variables that `about` depends on."""
        sets, every = list(about), [*self.now, *self.next, *self.transient, *self.bdd.fixed]
        hidden = [each for each in every if not any(depends_on(one, each) for one in sets)]
        return self.relation.apply(states & self.allowed, hidden)

    def layers(self, start: Bdd, within: Bdd) -> list[Bdd]:
        """The states first reached after 0, 1, 2... microsteps, never leaving `within`."""
        layers, seen = [start], start
        while (fresh := self.image(layers[-1]) & within & ~seen).satisfiable():
            layers.append(fresh)
            seen |= fresh
        return layers
