"""One flat `transitions` Machine for each region, with nested states flattened in advance."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from transitions import EventData, Machine

from twin.chart.layout import RegionInstance, SlotLayout
from twin.chart.memory import RunnerMemory
from twin.chart.model import Assignment, Region, Transition
from twin.chart.python.microstep import assignment_key

ActionNumbers = Mapping[tuple[tuple[str, str], int | None], int]


class RegionModel:
    """The model of a Machine: one copy of a region in one runner."""

    __slots__ = ("action_numbers", "event_data", "instance", "memory", "state")

    def __init__(
        self,
        instance: RegionInstance,
        machine: Machine,
        memory: RunnerMemory,
        action_numbers: ActionNumbers,
    ) -> None:
        self.event_data = EventData(None, None, machine, self, (self,), {})
        self.instance, self.memory, self.action_numbers = instance, memory, action_numbers
        self.state = instance.region.leaves[0].name

    def assign(self, assignments: Iterable[Assignment]) -> None:
        """Carry out assignments, in order."""
        memory = self.memory
        for assignment in assignments:
            number = self.action_numbers[assignment_key(assignment), self.instance.channel]
            memory.actions[number](memory.senses, memory.outputs)


class _TransitionEffect(NamedTuple):
    """What one transition does from one leaf, besides changing the state."""

    assignments: tuple[Assignment, ...]  # exit, do, entry
    timers: tuple[int, ...]
    events: tuple[int, ...]

    def apply(self, model: RegionModel) -> None:
        memory, instance = model.memory, model.instance
        model.assign(self.assignments)
        for timer in self.timers:
            memory.restarted.append(instance.first_timer + timer)
        for event in self.events:
            memory.raised.add((event, instance.channel or 0))


def build_machine(region: Region, layout: SlotLayout) -> Machine:
    """A Machine whose states are the region's leaves and whose events are its transitions' ids.

    It has no model of its own, so every channel of every runner shares it.
    """
    leaves = [leaf.name for leaf in region.leaves]
    machine = Machine(model=[], states=leaves, initial=leaves[0], auto_transitions=False)
    for transition in region.transitions:
        target = region.by_name[transition.to].initial_leaf.name if transition.to else None
        for number in layout.spans[region.name][transition.state]:
            effect = _effect(region, leaves[number], transition, layout)
            after = effect.apply if any(effect) else None
            machine.add_transition(transition.id, leaves[number], target, after=after)
    return machine


def _effect(
    region: Region, leaf: str, transition: Transition, layout: SlotLayout
) -> _TransitionEffect:
    _, entered = region.route(leaf, transition)
    timers = layout.timers[region.name]
    return _TransitionEffect(
        region.assignments(leaf, transition),
        tuple(timers[state.name] for state in entered if state.name in timers),
        tuple(layout.events[name] for name in transition.raises),
    )
