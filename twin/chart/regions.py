"""Build regions, their states and their transitions."""

import re
from collections.abc import Iterator

from twin.chart.elapsed import TimeUse
from twin.chart.entries import PLACEHOLDER, ChartEntry, split_text
from twin.chart.model import Assignment, Region, State, Transition, Trigger
from twin.chart.scope import has_edges
from twin.documents import INVALID, located
from twin.expr.checker import ANY_TYPE
from twin.expr.dimensions import SECONDS
from twin.expr.tree import Expression, Variation
from twin.names import as_declared, suggest

_ASSIGNMENT = re.compile(r"\s*(\w+)\s*([-+&|]|<<|>>|)=(?!=)(.*)", re.DOTALL)


def state_entries(owner: ChartEntry) -> Iterator[ChartEntry]:
    """The states at any depth under a region or a state."""
    for entry in owner.named("states"):
        yield entry
        yield from state_entries(entry)


def raised_events(regions: list[ChartEntry]) -> list[str]:
    """Every event that some transition raises."""
    states = (state for region in regions for state in state_entries(region))
    transitions = (each for state in states for each in state.listed("transitions"))
    return list(dict.fromkeys(name for each in transitions for name in each.texts("raise")))


class RegionBuilder:
    """Builds one region. All names are already in its entry's scope."""

    def __init__(self, entry: ChartEntry, events: list[str], output_units: dict[str, str | None]):
        self.entry, self.events, self.output_units = entry, events, output_units
        self.scope = entry.scope
        self.per_channel = entry.per_channel
        nodes = self.scope.nodes.items()
        self.counters = [name for name, node in nodes if node.op == "counter"]
        self.signals = [name for name, node in nodes if has_edges(node)]
        self.seen: dict[str, ChartEntry] = {}

    def build(self) -> Region:
        self.entry.need("states")
        states = self._children(self.entry, ())
        return Region(states=states, per_channel=self.per_channel, **self.entry.common_fields())

    def _children(self, owner: ChartEntry, path: tuple[str, ...]) -> tuple[State, ...]:
        entries = owner.named("states")
        names = [entry.name for entry in entries]
        if (initial := owner.reference("initial", names)) is not None:
            if initial not in names:
                message = f"'{initial}' is not directly inside '{owner.name}'"
                owner.report(message, initial, suggest(initial, names))
            entries.sort(key=lambda entry: entry.name != initial)
        return tuple(self._state(entry, (*path, entry.name)) for entry in entries)

    def _state(self, entry: ChartEntry, path: tuple[str, ...]) -> State:
        if (first := self.seen.setdefault(entry.name, entry)) is not entry:
            message = f"the region '{self.entry.name}' has two states named '{entry.name}'"
            entry.report(message, hint=f"the other is at {first.location}")
        kind, listed = entry.get("kind"), entry.listed("transitions")
        return State(
            path=path,
            kind=None if kind is None else str(kind),
            final=entry.flag("final"),
            outputs=self._outputs(entry),
            entry=self._assignments(entry, "entry"),
            exit=self._assignments(entry, "exit"),
            transitions=tuple(self._transition(each, n) for n, each in enumerate(listed, 1)),
            states=self._children(entry, path),
            **entry.common_fields(),
        )

    def _outputs(self, entry: ChartEntry) -> dict[str, Expression]:
        outputs: dict[str, Expression] = {}
        for written, text in entry.get("outputs", {}).items():
            name = located(str(as_declared(written, self.output_units)), written)
            if text is INVALID or name in self.scope.broken:
                continue
            if name not in self.output_units:
                entry.report(f"unknown output '{name}'", name, suggest(name, self.output_units))
            elif name in outputs:
                entry.report(f"the output '{name}' is set twice", name)
            elif text is None:
                entry.report(f"the output '{name}' needs a value", name)
            else:
                each = self.per_channel or self.scope.nodes[name].per_channel
                checked = entry.expression(text, self.output_units[name], per_channel=each)
                outputs[str(name)] = checked or PLACEHOLDER
        return outputs

    def _assignments(self, entry: ChartEntry, key: str) -> tuple[Assignment, ...]:
        assignments = []
        for text in entry.get(key, ()):
            found = _ASSIGNMENT.fullmatch(text)
            if not found:
                entry.report(f"'{text}' is not an assignment", text, "write 'counter = expression'")
            elif (name := as_declared(found[1], self.counters)) in self.counters:
                source = f"{name} {found[2]} ({found[3].strip()})" if found[2] else found[3].strip()
                counter = self.scope.nodes[name]
                checked = entry.expression(
                    located(source, text),
                    "s" if counter.dimension == SECONDS else "",
                    per_channel=self.per_channel or counter.per_channel,
                    time=TimeUse.SAMPLED,
                )
                assignments.append(Assignment(name, checked or PLACEHOLDER))
            elif name not in self.scope.broken:
                entry.report(f"unknown counter '{name}'", text, suggest(name, self.counters))
        return tuple(assignments)

    def _transition(self, entry: ChartEntry, number: int) -> Transition:
        region = self.entry.name
        target = entry.reference("to", self.scope.states[region])
        if target is not None and target not in self.scope.states[region]:
            hint = suggest(target, self.scope.states[region])
            entry.report(f"the region '{region}' has no state '{target}'", target, hint)
        if target is None and entry.data.get("to") is not INVALID:
            self._check_internal(entry)
        for name in entry.get("raise", ()):
            entry.check_name(name)
        time = TimeUse.COMPARED if entry.get("on") is None else TimeUse.SAMPLED
        return Transition(
            id=f"{region}.{entry.name}.{number}",
            region=region,
            state=entry.name,
            to=None if target is None else str(target),
            on=self._trigger(entry),
            guard=entry.expression(entry.get("if"), None, per_channel=self.per_channel, time=time),
            after=entry.expression(entry.get("after"), "s", per_channel=self.per_channel),
            do=self._assignments(entry, "do"),
            raises=entry.texts("raise"),
            why=str(entry.get("why", "")),
            why_parts=self._why(entry),
            **entry.notes(),
        )

    def _check_internal(self, entry: ChartEntry) -> None:
        if entry.get("on") is None and entry.get("if") is None:
            hint = f"add 'to'; 'to: {entry.name}' starts this state's timer again"
            entry.report("a transition with no 'to', 'on' or 'if' would fire for ever", hint=hint)

    def _trigger(self, entry: ChartEntry) -> Trigger | None:
        if (text := entry.get("on")) is None:
            return None
        name, dot, edge = str(text).strip().partition(".")
        signals, edge = self.signals, edge.lower()
        name = as_declared(name, signals if dot else self.events)
        known = name in signals and edge in ("rises", "falls") if dot else name in self.events
        if not known and name not in self.scope.broken:
            edges = [f"{each}.{edge}" for each in signals for edge in ("rises", "falls")]
            hint = suggest(text, [*self.events, *edges])
            if not dot and name in signals:
                hint = f"write 'on: {name}.rises' for its edge, or 'if: {name}' for its level"
            entry.report(f"nothing raises the event '{text}'", text, hint)
        return Trigger(self.scope.nodes[name].name if known and dot else name, edge or None)

    def _why(self, entry: ChartEntry) -> tuple[str | Expression, ...]:
        text = entry.get("why", "")
        parts: list[str | Expression] = []
        with entry.reporting(text):
            for index, piece in enumerate(split_text(text)):
                if index % 2:
                    context = Variation.CONTINUOUS, self.per_channel
                    checked = entry.expression(
                        located(piece, text), ANY_TYPE, *context, time=TimeUse.SAMPLED
                    )
                    parts.append(checked or PLACEHOLDER)
                elif piece:
                    parts.append(str(piece))
        return tuple(parts)
