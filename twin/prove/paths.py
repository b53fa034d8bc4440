"""Reachability, and shortest counterexamples in terms of the chart's pins and states."""

from collections.abc import Iterable, Iterator

from twin.prove.bdd import Bdd, prefer
from twin.prove.results import Counterexample, PathMove, PathStep
from twin.prove.space import StateSpace
from twin.prove.terms import Origin, term_text
from twin.prove.variables import NEXT, NOW, label

_MAX_CYCLE_STEPS = 64


def _overlap(point: Bdd, states: Bdd) -> bool:
    return (point & states).satisfiable()


class PathFinder:
    """A breadth-first search. `layers[n]` holds the states first reached after n microsteps."""

    def __init__(self, space: StateSpace) -> None:
        self.space, self.bdd, self.variables = space, space.bdd, space.variables
        self.layers = space.layers(space.initial, self.bdd.true)
        self.reachable = self.bdd.any(self.layers)
        self._high_wires: set[Bdd] = set()  # at the last step of the path being built

    def distance(self, states: Bdd) -> int:
        """The fewest microsteps that reach `states`."""
        return next(n for n, layer in enumerate(self.layers) if _overlap(layer, states))

    def to(self, states: Bdd) -> Counterexample:
        """A shortest path to a set of states."""
        point, steps = self._walk(states)
        return self._counterexample(point, steps)

    def through(self, microsteps: Bdd) -> Counterexample:
        """A shortest path that ends with one of these microsteps."""
        point, steps = self._walk(self.space.sources_of(microsteps & self.reachable))
        last, point = self._advance(point, microsteps)
        return self._counterexample(point, [*steps, last])

    def around(self, cycles: Bdd) -> Counterexample:
        """A shortest path to a cycle, given as states with the inputs that keep it going."""
        start, steps = self._walk(cycles.exists(self.space.inputs))
        inputs = prefer(cycles & start, (~each for each in self.bdd.inputs))
        held = inputs.exists(self.bdd.all(self.space.now))
        cycle: list[PathStep] = []
        point = start
        while len(cycle) < _MAX_CYCLE_STEPS and (not cycle or point != start):
            step, point = self._advance(point, held)
            cycle.append(step)
        return self._counterexample(start, steps, cycle)

    def _walk(self, goal: Bdd) -> tuple[Bdd, list[PathStep]]:
        length = self.distance(goal)
        waypoints = [goal & self.layers[length]]
        for layer in reversed(self.layers[:length]):
            waypoints.append(layer & self.space.preimage(waypoints[-1]))
        point = prefer(waypoints.pop(), (~bit for bit in (*self.bdd.fixed, *self.space.now)))
        steps = []
        self._high_wires.clear()
        while waypoints:
            step, point = self._advance(point, self.space.as_next(waypoints.pop()))
            steps.append(step)
        return point, steps

    def _advance(self, point: Bdd, among: Bdd) -> tuple[PathStep, Bdd]:
        """Take one of the microsteps `among` from `point`, choosing the one that changes least."""
        space = self.space
        options = space.relation.apply(point & space.allowed & among, ())
        idle = (~choice.taken for choice in space.step.choices)
        unchanged = (bit.next.equiv(bit.now) for bit in (*space.pins, *self.bdd.bits))
        wires = (each if each in self._high_wires else ~each for each in self.bdd.wires)
        chosen = prefer(options, (*idle, *unchanged, *wires, *(~x for x in self.bdd.inputs)))
        arrival = space.as_now(chosen.exists(self.bdd.all(space.now) & space.inputs))
        causes, moves = tuple(self._causes(chosen)), tuple(self._moves(chosen))
        self._high_wires = {each for each in self.bdd.wires if _overlap(chosen, each)}
        return PathStep(causes, moves, self._counters(chosen)), arrival

    def _causes(self, chosen: Bdd) -> Iterator[str]:
        for (kind, name, channel), bit in self.variables.flags.items():
            was = self.bdd.constant(bit.now in self._high_wires) if bit.now == bit.next else bit.now
            if kind in ("pin", "comparator") and _overlap(chosen, was ^ bit.next):
                words = ("falls", "rises") if kind == "pin" else ("clears", "sets")
                yield f"{label(name, channel)} {words[_overlap(chosen, bit.next)]}"
            elif kind == "timer" and _overlap(chosen, ~bit.now & bit.next):
                yield f"{label(name, channel)} runs out"

    def _leaf(self, point: Bdd, region: str, channel: int | None, moment: int) -> str:
        names, active = self.variables.layout.leaves[region], self.variables.active
        return next(n for n in names if _overlap(point, active(region, n, channel, moment)))

    def _moves(self, chosen: Bdd) -> Iterator[PathMove]:
        for instance, transition, _, taken in self.space.step.choices:
            if _overlap(chosen, taken):
                source, target = (
                    self._leaf(chosen, transition.region, instance.channel, moment)
                    for moment in (NOW, NEXT)
                )
                yield PathMove(instance.name, source, target, transition.id, transition.label)

    def _counters(self, chosen: Bdd) -> tuple[str, ...]:
        return tuple(
            f"{label(name, channel)} = {value:g}"
            for (kind, name, channel), digits in self.variables.numbers.items()
            if kind == "counter" and any(_overlap(chosen, bit.now ^ bit.next) for bit in digits)
            for value, where in self.variables.counter(name, channel, NEXT).items()
            if _overlap(chosen, where)
        )

    def _given(self, point: Bdd) -> Iterator[str]:
        variables, comparisons = self.variables, self.variables.comparisons
        for name, reading in variables.chart.readings.items():
            is_read = ("reading", name, None) in variables.numbers
            for choice in reading.choices[1:]:
                if is_read and _overlap(point, variables.reading(name, choice)):
                    yield f"{name} == {choice}"
        for (left, right), bit in comparisons.bits.items():
            if comparisons.origins[left, right] == Origin.BOARD and _overlap(point, bit.now):
                yield f"{term_text(left)} < {term_text(right)}"

    def _counterexample(
        self, point: Bdd, steps: list[PathStep], cycle: Iterable[PathStep] = ()
    ) -> Counterexample:
        ends_in = {
            name: leaf
            for name, region, channel, _ in self.variables.layout.instances
            if (leaf := self._leaf(point, region.name, channel, NOW)) != region.leaves[0].name
        }
        eventful = tuple(step for step in steps if step.causes or step.moves)
        return Counterexample(tuple(self._given(point)), eventful, ends_in, tuple(cycle))
