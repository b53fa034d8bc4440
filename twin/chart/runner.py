"""One chip running its chart. docs/reference/semantics.md gives the rules."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from twin.chart import snapshots
from twin.chart.changes import Change
from twin.chart.formulas import compile_expression
from twin.chart.memory import Outputs, RunnerMemory
from twin.chart.model import Chart
from twin.chart.python.machines import RegionModel
from twin.chart.python.program import CompiledChart
from twin.chart.settings import ChipSettings, Overrides, PinSettings
from twin.errors import InputError, SimulationError
from twin.expr.arithmetic import nanoseconds
from twin.expr.tree import Variation
from twin.names import suggest
from twin.units import NEVER, format_time

MAX_MICROSTEPS = 1000
_REPORTED_MICROSTEPS = 100  # a chatter error describes this many, the last before the limit

Senses = Sequence[float]


class Runner:
    """Runs a chart. The host fills `pins`, calls `step` until it gives False, and reads `changes`.

    It must step again at `next_deadline`, at `first_crossing`, and whenever it changes a pin or
    a stepped sense. Times are in nanoseconds, and quantities in SI units.

    `corner` is min, typ or max. `params`, `parts` and `readings` override the chart's, by name.
    `sense_slots` gives the index in the host's list of each sense and supply pin. `label` names the
    chip in `changes`.
    """

    def __init__(
        self,
        chart: Chart,
        *,
        corner: str = "typ",
        params: Overrides = None,
        parts: Overrides = None,
        readings: Overrides = None,
        sense_slots: Mapping[str, int] | None = None,
        label: str = "",
    ) -> None:
        program = CompiledChart.of(chart)
        settings = ChipSettings(chart, corner, params, parts, readings)
        self.chart, self.label, self.corner = chart, label, settings.corner
        self.params, self.parts, self.readings = settings.params, settings.parts, settings.readings
        self.notices = settings.notices
        self.fixed = settings.fixed()
        self._layout = layout = program.layout
        self.sense_slots = self._needed_slots(sense_slots)
        self.pin_slots = dict(layout.pins)
        self.output_names = tuple(chart.outputs)
        self.region_names = tuple(instance.name for instance in layout.instances)
        self.changes: list[Change] = []
        self._evaluate_constants(program, settings)

        widths = {name: chart.channels for name, each in chart.senses.items() if each.per_channel}
        ends = (n + widths.get(name, 1) for name, n in self.sense_slots.items())
        self.memory = memory = RunnerMemory(layout, max(ends, default=0))
        self.pins = memory.pin
        code = program.code(self.sense_slots)
        self._transitions = code.transitions
        functions = code.bind(self.fixed, memory)
        self._select, self._outputs_for, self._watch, self._margins, memory.actions = functions
        self._models = [
            RegionModel(each, program.machines[each.region.name], memory, code.action_numbers)
            for each in layout.instances
        ]
        for model in self._models:
            for state in model.instance.region.lineage(model.state):
                model.assign(state.entry)
        self.outputs: Outputs = self._outputs_for(memory.senses, memory.outputs)
        memory.outputs = self.outputs
        self._watched: tuple[bool, ...] | None = None
        self._leaves: tuple[str, ...] | None = None
        self._microsteps = 0
        self._gained: snapshots.Gained | None = None
        self._chattering: dict[str, None] = {}

    def _needed_slots(self, offered: Mapping[str, int] | None) -> dict[str, int]:
        needed = self._layout.sense_names
        if offered is None:
            return self._layout.packed_senses()
        for name in needed:
            if name not in offered:
                where = (self.chart.senses.get(name) or self.chart.pins[name]).location
                raise InputError(f"the circuit has no '{name}'", where, suggest(name, offered))
        return {name: int(offered[name]) for name in needed}

    def _evaluate_constants(self, program: CompiledChart, settings: ChipSettings) -> None:
        circuit, pins = program.constants(self.fixed)
        self.circuit: dict[str, float] = dict(zip(self.chart.circuit, circuit, strict=True))
        self.pin_settings: dict[str, PinSettings] = {}
        for pin, (low, high, timeout) in zip(self.chart.pins.values(), pins, strict=True):
            timeout_ns = None if timeout is None else nanoseconds(timeout)
            fitted = settings.is_fitted(pin.needs)
            self.pin_settings[pin.name] = PinSettings(
                pin.kind, low, high, pin.default, pin.may_float, timeout_ns, fitted
            )

    def constant(self, text: str) -> float:
        """The value of an expression over params, parts and readings."""
        return float(compile_expression(self.chart, text, up_to=Variation.CONSTANT).bind(self)())

    def step(self, now_ns: int, senses: Senses) -> bool:
        """Run microsteps at `now_ns`. True if outputs changed: solve the circuit and call again."""
        memory, outputs = self.memory, self.outputs
        if now_ns != memory.now:
            memory.now = now_ns
            self._microsteps = 0
        memory.senses = list(senses)
        self._watched = None
        if self._gained:
            snapshots.fill_gained(
                memory, self._gained, partial(self._select, senses, outputs, set())
            )
            self._gained = None
        while True:
            memory.next_deadline = NEVER
            if raised := memory.raised:
                memory.raised = set()
            selected = self._select(senses, outputs, raised)
            if selected:
                self._take_transitions(selected)
            new_outputs = self._outputs_for(senses, outputs)
            changed = new_outputs is not outputs and new_outputs != outputs
            if not changed and not selected:
                self._microsteps = 0
                return False
            self._microsteps += 1
            if self._microsteps > MAX_MICROSTEPS - _REPORTED_MICROSTEPS:
                self._record_chatter(len(selected), new_outputs)
            if changed:
                self.outputs = memory.outputs = new_outputs
                return True

    def rests(self, now_ns: int, senses: Senses) -> bool:
        """Stand in for a `step` that would do nothing. No pin or stepped sense has changed."""
        memory = self.memory
        if now_ns >= memory.next_deadline or self._watched != self._watch(senses, self.outputs):
            return False
        memory.now, memory.senses = now_ns, list(senses)
        return True

    def _take_transitions(self, selected: list[tuple[int, tuple[float, ...]]]) -> None:
        memory = self.memory
        now, arrivals = memory.now, []
        for index, values in selected:
            slot, moves, transition, channel, leaf_numbers = self._transitions[index]
            model = self._models[slot]
            source = model.state
            moves[source].execute(model.event_data)
            target = model.state
            arrivals.append((slot, leaf_numbers[target]))
            self.changes.append(
                Change(
                    now, transition.region, channel, source, target, transition, values, self.label
                )
            )
        # Updated last, so that assignments read the states and times from before the microstep.
        for slot, number in arrivals:
            memory.leaf[slot] = number
        while memory.restarted:
            memory.entered[memory.restarted.pop()] = now
        self._leaves = None

    def _record_chatter(self, taken: int, new_outputs: Outputs) -> None:
        if self._microsteps == MAX_MICROSTEPS - _REPORTED_MICROSTEPS + 1:
            self._chattering.clear()
        for change in self.changes[len(self.changes) - taken :]:
            self._chattering[f"{change.instance}: {change.source} -> {change.target}"] = None
        for name, old, new in zip(self.output_names, self.outputs, new_outputs, strict=True):
            if old != new:
                self._chattering[f"output {name}"] = None
        if self._microsteps >= MAX_MICROSTEPS:
            self._microsteps = 0
            chip = f"{self.label} ({self.chart.name})" if self.label else self.chart.name
            raise SimulationError(
                f"{chip} chatters at {format_time(self.memory.now)}, with no time passing: "
                f"{'; '.join(self._chattering)}. Give the loop a delay, a filter or hysteresis."
            )

    def next_deadline(self) -> int | None:
        """The time in nanoseconds when the next timer, filter or delay runs out."""
        due = self.memory.next_deadline
        return None if due == NEVER else due

    def conditions(self, senses: Senses) -> tuple[bool, ...]:
        """How the comparisons of continuous senses would come out now, with these senses."""
        conditions: tuple[bool, ...] = self._watch(senses, self.outputs)
        return conditions

    def first_crossing(
        self, start_ns: int, end_ns: int, senses_at: Callable[[int], Senses]
    ) -> int | None:
        """The first time in (start, end] at which a comparison differs from the last step.

        `senses_at(time_ns)` gives the senses, which must follow straight lines from start to end.
        """
        watch, outputs, before = self._watch, self.outputs, self._watched
        if before is None:
            before = self._watched = watch(self.memory.senses, outputs)
        senses = senses_at(end_ns)
        after = watch(senses, outputs)
        if after == before or end_ns <= start_ns:
            return None
        last = self._margins(senses, outputs)
        first = self._margins(senses_at(start_ns), outputs)
        crossings = zip(before, after, first, last, strict=True)
        fractions = [a / (a - b) for old, new, a, b in crossings if old != new and a != b]
        fraction = min((each for each in fractions if 0 <= each <= 1), default=0.0)
        guess = start_ns + int(fraction * (end_ns - start_ns))
        # Interpolation is nearly always right to the nanosecond; bisection does the rest.
        same, differs, probes = start_ns, end_ns, [guess + 2, guess - 1, guess + 1, guess]
        while differs - same > 1:
            probe = probes.pop() if probes else (same + differs) // 2
            if same < probe < differs:
                if watch(senses_at(probe), outputs) == before:
                    same = probe
                else:
                    differs = probe
        return differs

    @property
    def leaves(self) -> tuple[str, ...]:
        """The active leaf of each region, in the order of `region_names`."""
        if self._leaves is None:
            self._leaves = tuple([model.state for model in self._models])
        return self._leaves

    @property
    def states(self) -> dict[str, str]:
        """The dotted path of each region's active leaf."""
        return {
            model.instance.name: ".".join(model.instance.region.by_name[model.state].path)
            for model in self._models
        }

    def snapshot(self) -> dict[str, Any]:
        """All that `restore` needs, by name, as data that survives JSON."""
        return snapshots.save(self.memory, self._layout, self.sense_slots)

    def restore(self, data: Mapping[str, Any]) -> None:
        """Go back to a snapshot of a runner built the same way. Its chart may have grown."""
        gained = snapshots.restore(self.memory, self._layout, self.sense_slots, data)
        self._gained = gained if any(gained) else None
        if gained.outputs:
            saved = self.memory.outputs
            fresh = self._outputs_for(self.memory.senses, saved)
            self.memory.outputs = tuple(
                (fresh if slot in gained.outputs else saved)[slot] for slot in range(len(saved))
            )
        for model, number in zip(self._models, self.memory.leaf, strict=True):
            model.state = model.instance.region.leaves[number].name
        self.outputs = self.memory.outputs
        self._watched = self._leaves = None
        self._microsteps = 0
        self.changes.clear()

    def __getstate__(self) -> tuple[Any, ...]:
        names = ("corner", "params", "parts", "readings", "sense_slots", "label")
        options = {name: getattr(self, name) for name in names}
        return self.chart, options, self.snapshot(), self.changes, self.notices

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        chart, options, snapshot, changes, notices = state
        Runner.__init__(self, chart, **options)
        self.restore(snapshot)
        self.changes, self.notices = list(changes), list(notices)
