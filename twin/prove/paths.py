"""Shortest paths through the state space, told in the chart's words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from twin.prove.logic import Set, prefer
from twin.prove.results import Move, Step, Witness
from twin.prove.space import Space
from twin.prove.terms import Origin, spell
from twin.prove.variables import NEXT, NOW, label

_LONGEST_CYCLE = 64


def _within(point: Set, states: Set) -> bool:
    return (point & states).satisfiable()


class Paths:
    """`rings[n]` holds the states that are first reached after n microsteps."""

    def __init__(self, space: Space) -> None:
        self.space, self.logic, self.variables = space, space.logic, space.variables
        self.rings = space.rings(space.initial, self.logic.true)
        self.reachable = self.logic.any(self.rings)
        self._high_wires: set[Set] = set()  # along the path that is being told

    def distance(self, states: Set) -> int:
        """The fewest microsteps that reach `states`."""
        return next(n for n, ring in enumerate(self.rings) if _within(ring, states))

    def to(self, states: Set) -> Witness:
        """A shortest path to a set of states."""
        point, steps = self._walk(states)
        return self._witness(point, steps)

    def through(self, microsteps: Set) -> Witness:
        """A shortest path that ends with one of these microsteps."""
        point, steps = self._walk(self.space.able_to(microsteps & self.reachable))
        last, point = self._advance(point, microsteps)
        return self._witness(point, [*steps, last])

    def around(self, cycles: Set) -> Witness:
        """A shortest path to a cycle, given as states with the inputs that keep it going."""
        start, steps = self._walk(cycles.exists(self.space.inputs))
        inputs = prefer(cycles & start, (~each for each in self.logic.inputs))
        held = inputs.exists(self.logic.all(self.space.now))
        cycle: list[Step] = []
        point = start
        while len(cycle) < _LONGEST_CYCLE and (not cycle or point != start):
            step, point = self._advance(point, held)
            cycle.append(step)
        return self._witness(start, steps, cycle)

    def _walk(self, goal: Set) -> tuple[Set, list[Step]]:
        length = self.distance(goal)
        on_the_way = [goal & self.rings[length]]
        for ring in reversed(self.rings[:length]):
            on_the_way.append(ring & self.space.before(on_the_way[-1]))
        point = prefer(on_the_way.pop(), (~bit for bit in (*self.logic.fixed, *self.space.now)))
        steps = []
        self._high_wires.clear()
        while on_the_way:
            step, point = self._advance(point, self.space.as_next(on_the_way.pop()))
            steps.append(step)
        return point, steps

    def _advance(self, point: Set, among: Set) -> tuple[Step, Set]:
        """The quietest microstep from one state that is `among` those given."""
        space = self.space
        options = space.relation.apply(point & space.allowed & among, ())
        idle = (~choice.taken for choice in space.step.choices)
        unchanged = (bit.next.equiv(bit.now) for bit in (*space.pins, *self.logic.bits))
        wires = (each if each in self._high_wires else ~each for each in self.logic.wires)
        chosen = prefer(options, (*idle, *unchanged, *wires, *(~x for x in self.logic.inputs)))
        arrival = space.as_now(chosen.exists(self.logic.all(space.now) & space.inputs))
        step = Step(tuple(self._causes(chosen)), tuple(self._moves(chosen)), self._counts(chosen))
        self._high_wires = {each for each in self.logic.wires if _within(chosen, each)}
        return step, arrival

    def _causes(self, chosen: Set) -> Iterator[str]:
        for (kind, name, channel), bit in self.variables.flags.items():
            was = (
                self.logic.constant(bit.now in self._high_wires) if bit.now == bit.next else bit.now
            )
            if kind in ("pin", "comparator") and _within(chosen, was ^ bit.next):
                words = ("falls", "rises") if kind == "pin" else ("clears", "sets")
                yield f"{label(name, channel)} {words[_within(chosen, bit.next)]}"
            elif kind == "timer" and _within(chosen, ~bit.now & bit.next):
                yield f"{label(name, channel)} runs out"

    def _leaf(self, point: Set, region: str, channel: int | None, moment: int) -> str:
        names = self.variables.layout.leaves[region]
        active = self.variables.active
        return next(name for name in names if _within(point, active(region, name, channel, moment)))

    def _moves(self, chosen: Set) -> Iterator[Move]:
        for instance, transition, _, taken in self.space.step.choices:
            if _within(chosen, taken):
                source, target = (
                    self._leaf(chosen, transition.region, instance.channel, moment)
                    for moment in (NOW, NEXT)
                )
                yield Move(instance.name, source, target, transition.id, transition.label)

    def _counts(self, chosen: Set) -> tuple[str, ...]:
        return tuple(
            f"{label(name, channel)} = {value:g}"
            for (kind, name, channel), digits in self.variables.numbers.items()
            if kind == "counter" and any(_within(chosen, bit.now ^ bit.next) for bit in digits)
            for value, where in self.variables.counter(name, channel, NEXT).items()
            if _within(chosen, where)
        )

    def _given(self, point: Set) -> Iterator[str]:
        variables, comparisons = self.variables, self.variables.comparisons
        for name, reading in variables.chart.readings.items():
            for choice in (
                reading.choices[1:] if ("reading", name, None) in variables.numbers else ()
            ):
                if _within(point, variables.reading(name, choice)):
                    yield f"{name} == {choice}"
        for (left, right), bit in comparisons.bits.items():
            if comparisons.origins[left, right] == Origin.BOARD and _within(point, bit.now):
                yield f"{spell(left)} < {spell(right)}"

    def _witness(self, point: Set, steps: list[Step], cycle: Iterable[Step] = ()) -> Witness:
        ends_in = {
            name: leaf
            for name, region, channel, _ in self.variables.layout.instances
            if (leaf := self._leaf(point, region.name, channel, NOW)) != region.leaves[0].name
        }
        told = tuple(step for step in steps if step.causes or step.moves)
        return Witness(tuple(self._given(point)), told, ends_in, tuple(cycle))
