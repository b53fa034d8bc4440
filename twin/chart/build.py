"""Build a Chart from merged data, and check its names, units and references."""

from collections.abc import Callable, Mapping
from functools import partial
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import TypeVar

from twin.chart import declarations
from twin.chart.entries import ChartEntry
from twin.chart.model import Chart, Comparator, Output, Region, Value
from twin.chart.regions import RegionBuilder, raised_events, state_entries
from twin.chart.scope import Scope
from twin.chart.sources import ChartFiles
from twin.errors import InputError, Location, Problem

MAX_CHANNELS = 64
_MAX_VALUE_CHAIN = 40
_NAMED_SECTIONS = (
    "readings", "params", "parts", "pins", "senses", "tables", "counters", "values", "comparators",
    "outputs",
)  # fmt: skip

T = TypeVar("T")


class ChartBuilder:
    """Adds what is wrong to `sources.problems`. The chart may be run only if that stays empty."""

    def __init__(self, sources: ChartFiles, path: Path | None) -> None:
        self.sources, self.path, self.problems = sources, path, sources.problems
        self.scope = Scope()
        start = Location(str(path), 1, 1) if path else None
        name = sources.data.get("chip")
        name = str(name) if isinstance(name, str) else path.stem if path else "chart"
        self.root = ChartEntry(name, sources.data, (), start, self.scope, self.problems)
        self.entries = {section: self.root.named(section) for section in _NAMED_SECTIONS}
        self.values: dict[str, Value] = {}
        self.value_stack: list[str] = []

    def build(self) -> Chart:
        root = self.root
        self._read_channels()
        self._check_names()
        readings = self._declare("readings", declarations.build_reading)
        params = self._declare("params", declarations.build_param)
        parts = self._declare("parts", declarations.build_part)
        senses = self._declare("senses", declarations.build_sense)
        tables = self._declare("tables", declarations.build_table)
        counters = self._declare("counters", declarations.build_counter)
        self._declare("pins", declarations.pin_declaration)
        region_entries = root.named("regions")
        output_units = self._declare_ahead(region_entries)
        for entry in self.entries["values"]:
            self.scope.pending[entry.name] = partial(self._define_value, entry)
        for entry in self.entries["values"]:
            self._define_value(entry)
        pins = self._build_each(self.entries["pins"], declarations.build_pin)
        comparators = {
            p.line: declarations.line_comparator(p) for p in pins.values() if p.pulled_low_by
        }
        comparators |= self._build_each(self.entries["comparators"], declarations.build_comparator)
        outputs = self._build_each(self.entries["outputs"], declarations.build_output)
        events = raised_events(region_entries)
        regions = self._build_each(
            region_entries, lambda entry: RegionBuilder(entry, events, output_units).build()
        )
        self._check_regions(regions, outputs)
        names = (entry.name for entry in self.entries["values"])
        return Chart(
            name=root.name,
            title=str(root.get("title", "")),
            datasheet=str(root.get("datasheet", "")),
            channels=self.scope.channels,
            readings=readings,
            params=params,
            parts=parts,
            pins=pins,
            senses=senses,
            values={name: self.values[name] for name in names if name in self.values},
            tables=tables,
            counters=counters,
            comparators=self._in_dependency_order(comparators),
            outputs=outputs,
            circuit=self._build_each(root.named("circuit"), declarations.build_circuit_constant),
            regions=regions,
            data={key: item for key, item in root.data.items() if key != "extends"},
            path=self.path,
            files=tuple(self.sources.files),
            extends=str(root.get("extends", "")) or None,
        )

    def _read_channels(self) -> None:
        written = self.root.get("channels", "1")
        self.scope.channels = min(max(int(written), 1), MAX_CHANNELS)
        if self.scope.channels != int(written):
            self.root.report(f"channels must be from 1 to {MAX_CHANNELS}", written)

    def _check_names(self) -> None:
        """Everything that an expression can name shares one namespace."""
        taken: dict[str, tuple[str, ChartEntry]] = {}
        for section, entries in self.entries.items():
            for entry in entries:
                for name in (entry.name, *entry.get("aliases", ())):
                    first_section, first = taken.setdefault(name, (section, entry))
                    if first is not entry:
                        message = f"'{name}' is already a name under {first_section}"
                        entry.report(message, name, f"the other is at {first.location}")
                    elif name.lower() in ("true", "false") or name.lower() == "channel":
                        entry.report(f"'{name}' is a word of the language", name)
        for entry in self.entries["pins"]:
            if entry.get("pulled_low_by") and (clash := taken.get(f"{entry.name}_LINE")):
                clash[1].report(f"'{clash[1].name}' is already the line of the pin {entry.name}")
        for entry in self.root.named("regions"):
            # Only these two are also followed by a dot.
            if entry.name in taken and taken[entry.name][0] in ("params", "pins"):
                entry.report(f"'{entry.name}' is already a name under {taken[entry.name][0]}")

    def _build_each(
        self, entries: list[ChartEntry], make: Callable[[ChartEntry], T]
    ) -> dict[str, T]:
        made = {}
        for entry in entries:
            with entry.reporting():
                made[entry.name] = make(entry)
        return made

    def _declare(self, section: str, make: Callable[[ChartEntry], T]) -> dict[str, T]:
        made = self._build_each(self.entries[section], make)
        for item in made.values():
            self.scope.add(item)
        self.scope.broken |= {entry.name for entry in self.entries[section]} - set(made)
        return made

    def _declare_ahead(self, regions: list[ChartEntry]) -> dict[str, str | None]:
        """Put what may be read before its definition into scope, and give the outputs' units."""
        for entry in self.entries["comparators"]:
            self.scope.add_signal("comparator", entry.name, None, entry.per_channel)
        units = self._build_each(self.entries["outputs"], ChartEntry.unit)
        for entry in self.entries["outputs"]:
            if entry.name in units:
                self.scope.add_signal("output", entry.name, units[entry.name], entry.per_channel)
            else:
                self.scope.broken.add(entry.name)
        for entry in regions:
            states = [state.name for state in state_entries(entry)]
            self.scope.add_region(entry.name, states, entry.per_channel)
        return units

    def _define_value(self, entry: ChartEntry) -> None:
        if entry.name in self.value_stack:
            circle = [*self.value_stack[self.value_stack.index(entry.name) :], entry.name]
            raise InputError(f"values depend on each other in a circle: {' -> '.join(circle)}")
        if len(self.value_stack) > _MAX_VALUE_CHAIN:
            raise InputError(f"values depend on each other more than {_MAX_VALUE_CHAIN} deep")
        if entry.name not in self.scope.pending:
            return
        self.value_stack.append(entry.name)
        try:
            made = self._build_each([entry], declarations.build_value)
        finally:
            self.value_stack.pop()
        del self.scope.pending[entry.name]
        self.values |= made
        if made:
            self.scope.add(made[entry.name])
        else:
            self.scope.broken.add(entry.name)

    def _in_dependency_order(self, comparators: dict[str, Comparator]) -> dict[str, Comparator]:
        """As written, except that each comes after those that it reads."""
        reads = {
            name: [other for each in item.expressions for other in each.names("comparator")]
            for name, item in comparators.items()
        }
        try:
            order = list(TopologicalSorter(reads).static_order())
        except CycleError as error:
            circle = error.args[1][::-1]
            message = f"comparators read each other in a circle: {' -> '.join(circle)}"
            hint = "give a comparator 'clears' for hysteresis, or use a region for memory"
            self.problems.append(Problem(message, comparators[circle[0]].location, hint))
            return comparators
        place = {name: float(index) for index, name in enumerate(comparators)}
        for name in filter(comparators.__contains__, order):
            place[name] = max([place[name], *(place.get(other, 0) + 1e-6 for other in reads[name])])
        return dict(sorted(comparators.items(), key=lambda item: place[item[0]]))

    def _check_regions(self, regions: Mapping[str, Region], outputs: Mapping[str, Output]) -> None:
        if not self.root.data.get("regions"):
            self.root.report("a chart needs 'regions'")
        for region in regions.values():
            copies = range(1, self.scope.channels + 1) if region.per_channel else ()
            for name in (f"{region.name}{n}" for n in copies):
                if name in regions:
                    message = f"'{name}' is also the name of one channel's '{region.name}'"
                    self.problems.append(Problem(message, regions[name].location))
        for entry in self.entries["outputs"]:
            if entry.name in outputs and entry.is_valid and entry.data.get("combine") is None:
                self._check_single_driver(outputs[entry.name], regions)

    def _check_single_driver(self, output: Output, regions: Mapping[str, Region]) -> None:
        drivers = [
            region
            for region in regions.values()
            if any(output.name in state.outputs for state in region.by_name.values())
        ]
        if len(drivers) > 1:
            who = " and ".join(region.name for region in drivers)
        elif drivers and drivers[0].per_channel and not output.per_channel:
            who = f"each channel's {drivers[0].name}"
        else:
            return
        hint = f"add combine: {'all or any' if output.unit is None else 'min or max'}"
        message = f"'{output.name}' is set by {who}, so it needs 'combine'"
        self.problems.append(Problem(message, output.location, hint))
