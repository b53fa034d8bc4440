"""A chart's `modes` section: the few conditions that a datasheet's flowchart would tell apart."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from twin.chart.entries import PLACEHOLDER, ChartEntry
from twin.chart.model import Chart, Element, Region, State
from twin.chart.scope import Scope
from twin.errors import InputError, Location, Problem
from twin.expr.tree import Expression
from twin.library import data_path
from twin.names import require


@dataclass(frozen=True, kw_only=True)
class Mode(Element):
    """The chip is in the first mode whose `when` holds."""

    name: str
    title: str
    when: Expression


def read_modes(chart: Chart) -> list[Mode]:
    """The modes that the chart names, in order, or InputError with all that is wrong with them.

    A built-in mode is left out if the chart that inherits it has removed a state that it reads.
    """
    problems: list[Problem] = []
    top = ChartEntry(chart.name, dict(chart.data), (), None, Scope.of(chart), problems)
    entries = top.named("modes")
    modes: dict[str, Mode] = {}
    for entry in entries:
        with entry.reporting():
            if mode := _mode(entry):
                modes[mode.name] = mode
    order = list(modes)
    for entry in entries:
        if entry.name in modes and (before := entry.get("before")):
            with entry.reporting(before):
                later = require(before, [name for name in order if name != entry.name], "mode")
                order.remove(entry.name)
                order.insert(order.index(later), entry.name)
    if own := [each for each in problems if not is_built_in(each.location)]:
        raise InputError.of(own)
    return [modes[name] for name in order]


def is_built_in(location: Location | None) -> bool:
    """Whether something was written in one of the built-in fragments."""
    return location is not None and Path(location.file).parent == data_path("spec", "parts")


def _mode(entry: ChartEntry) -> Mode | None:
    when = entry.expression(entry.need("when"), None)
    if when is None or when is PLACEHOLDER:
        return None
    if senses := when.names("sense"):
        message = f"a mode speaks of the chart's state, not of '{senses[0]}'"
        raise InputError(message, when.location, "use a comparator")
    title = str(entry.get("title") or _spoken(entry.name))
    return Mode(title=title, when=when, **entry.common_fields())


def states_named(mode: Mode) -> Iterator[tuple[str, str]]:
    """The region and state of each state that puts the chip in a mode, as against keeps it out."""
    pending = [(mode.when.node, True)]
    while pending:
        node, positive = pending.pop()
        if node.op == "state" and positive:
            yield node.name, node.member
        pending += [(arg, positive != (node.op == "not")) for arg in node.args]


def state_mode(chart: Chart, region: Region, state: State) -> Mode:
    """The mode of one state being active, on any channel."""
    name = f"{region.name}.{state.name}"
    when = Scope.of(chart).check(f"any({name})" if region.per_channel else name, None)
    title = _spoken(state.name if region is main_region(chart) else f"{region.name}: {state.name}")
    return Mode(name=name, title=title, when=when, about=state.about, location=state.location)


def other_mode(chart: Chart) -> Mode:
    """The last mode, for whatever the others leave."""
    when = Scope.of(chart).check("true", None)
    return Mode(name="(other)", title="In none of the other modes", when=when)


def unnamed_faults(chart: Chart, named: Sequence[Mode]) -> list[Mode]:
    """A mode for each fault state that no mode names, the latched ones first."""
    taken = {state for mode in named for state in states_named(mode)}

    def outermost(region: Region, states: Sequence[State]) -> Iterator[tuple[Region, State]]:
        for state in states:
            inside = [(region.name, each.name) in taken for each in state.walk()]
            if region.is_fault(state.name) and not any(inside):
                yield region, state
            elif not (inside[0] and region.is_fault(state.name)):
                yield from outermost(region, state.states)

    found = [pair for each in chart.regions.values() for pair in outermost(each, each.states)]
    found.sort(key=lambda pair: pair[1].kind != "latched")
    return [state_mode(chart, *pair) for pair in found]


def fault_title(chart: Chart, leaves: Iterable[tuple[str, str]]) -> str:
    """The title of the gravest mode among some fault states, each a region and a leaf.

    If the mode covers several states, those that were given follow in brackets.
    """
    regions, named = chart.regions, read_modes(chart)
    paths = ((name, state) for name, leaf in leaves for state in regions[name].by_name[leaf].path)
    faults = {(name, state) for name, state in paths if regions[name].is_fault(state)}
    for mode in (*named, *unnamed_faults(chart, named)):
        own = set(states_named(mode))
        if given := sorted({state.replace("_", " ") for _, state in own & faults}):
            is_one = len({state for _, state in own}) == 1
            return mode.title if is_one else f"{mode.title} ({', '.join(given)})"
    return ""


def main_region(chart: Chart) -> Region:
    """The region that most looks like the chip's sequence: it switches the most outputs."""

    def weight(region: Region) -> tuple[bool, int, int]:
        normal = [state for state in region.by_name.values() if not region.is_fault(state.name)]
        return not region.per_channel, sum(len(each.outputs) for each in normal), len(normal)

    return max(chart.regions.values(), key=weight)


def _spoken(name: str) -> str:
    return (name[:1].upper() + name[1:]).replace("_", " ").strip()
