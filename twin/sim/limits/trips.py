"""A chip that turns the light off by itself, on a board with nothing broken.

The chart's own transitions tell which protection it is: OVP is one into a fault state as the
output rises, and UVLO one that is taken as the supply falls.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import ClassVar, NamedTuple

from twin.analog.circuit import Circuit
from twin.analog.network import Network
from twin.analog.slots import SOURCE, VBAT, VIN, VOUT, VSUPPLIED
from twin.chart import Change, Chart
from twin.chart.formulas import Formula
from twin.chart.model import Transition
from twin.expr.tree import Expression, Node, Variation
from twin.sim.limits.checkers import Context
from twin.sim.limits.diagnosis import needed_vout, ovp_cause, pin_names, supply_limits
from twin.sim.limits.findings import Finding
from twin.units import format_quantity

_AFTERMATH_NS = 10_000_000  # a fault that was just cleared may still trip a protection
_SAME_SOURCE = 1.02
_MIN_UVLO_CYCLES = 2  # an inrush may cause one


class _Threshold(NamedTuple):
    """A transition wants `condition` to be `wanted`, as it is once `name` has risen or fallen."""

    name: str
    rises: bool
    condition: Node
    wanted: bool


class TripChecker:
    """Follows one chip's transitions. `ovp_volts` is the VOUT at which OVP last tripped."""

    FIXED: ClassVar[tuple[str, ...]] = ("_cycles",)
    MOVING: ClassVar[tuple[str, ...]] = ("_first_dropout_ns",)

    def __init__(self, circuit: Circuit, context: Context) -> None:
        self._circuit = circuit
        self._runner, _, self._report = context
        self._thresholds = _thresholds_of(self._runner.chart)
        rail = VIN if circuit.hardware.rail == "VIN" else VBAT
        sagging = (name for name, slot in self._runner.sense_slots.items() if slot == rail)
        self._sagging = set() if circuit.hardware.supply.is_ideal else set(sagging)
        self.ovp_volts = math.inf
        self.last_fault_ns: int | None = None
        self._dropout: tuple[float, float] | None = None
        self._first_dropout_ns = self._cycles = 0

    def take(self, change: Change, before: Network) -> None:
        """`before` is the circuit as it was until this instant."""
        transition = change.transition
        if not (thresholds := self._thresholds.get(transition.id)):
            return
        region = self._runner.chart.regions[change.region]
        if region.is_fault(change.target) and not region.is_fault(change.source):
            is_latched = any(state.kind == "latched" for state in region.lineage(change.target))
            self._trip(change, thresholds, before, is_latched)
        for each in thresholds:
            if each.name in self._sagging and self._holds(each, change.channel):
                self._supply_crossed(change, each.rises)

    def _holds(self, threshold: _Threshold, channel: int | None) -> bool:
        formula = Formula(Expression("", threshold.condition, None)).bind(self._runner)
        return bool(formula(channel) == threshold.wanted)

    def _trip(
        self, change: Change, thresholds: list[_Threshold], before: Network, is_latched: bool
    ) -> None:
        circuit, source = self._circuit, change.transition.source or "the chart"
        rising = {each.name for each in thresholds if each.rises}
        if rising & {"VOUT", "VOVP"}:
            self.ovp_volts, levels = circuit.values[VOUT], circuit.source_values().levels
            if (need := needed_vout(before, levels)) > self.ovp_volts:
                cause = ovp_cause(need, self.ovp_volts)
                text = f"the LEDs cannot be held at their set current: {cause.text}"
                # As one limit, the strings that drop out together give one warning.
                self._tell("starved", f"starved.{cause.name}", text, source, change.time_ns)
                return
            if not is_latched:
                return
        since_ns = math.inf if self.last_fault_ns is None else change.time_ns - self.last_fault_ns
        if circuit.faults or since_ns < _AFTERMATH_NS:
            return
        leds = pin_names([change.channel]) if change.channel else "the LEDs"
        text = (
            f"a protection {'latches' if is_latched else 'turns'} {leds} off, with no fault in "
            f"the circuit: {change.instance} goes to {change.target}, as {change.why}"
        )
        # A die this hot has broken a rating of its own.
        kind = "note" if "TJ" in rising else "starved"
        self._tell(kind, f"tripped.{change.instance}.{change.target}", text, source, change.time_ns)

    def _supply_crossed(self, change: Change, rose: bool) -> None:
        source, supplied = self._circuit.values[SOURCE], self._circuit.values[VSUPPLIED]
        if not rose:
            if self._dropout is None and source > supplied:
                self._dropout = source, supplied
                self._first_dropout_ns = self._first_dropout_ns if self._cycles else change.time_ns
            return
        dropout, self._dropout = self._dropout, None
        if dropout is None:
            return
        if source > _SAME_SOURCE * dropout[0]:
            self._cycles = 0  # the source came back; this was no rebound
            return
        self._cycles = min(self._cycles + 1, _MIN_UVLO_CYCLES + 1)
        if self._cycles < _MIN_UVLO_CYCLES:
            return
        set_to, sagged = (format_quantity(volts, "V") for volts in dropout)
        text = (
            f"the chip cycles through UVLO, so the LEDs flicker or stay dark: the supply binds. "
            f"With {supply_limits(self._circuit.network)} its {set_to} sag to {sagged} at the "
            "board, the chip stops, and the supply recovers; use a stronger supply, or less LED "
            "current"
        )
        cited = change.transition.source or "the chart"
        if self._cycles == _MIN_UVLO_CYCLES:
            self._tell("starved", "starved.uvlo", text, cited, self._first_dropout_ns)
        self._tell("starved", "starved.uvlo", text, cited, change.time_ns)

    def _tell(self, kind: str, name: str, text: str, source: str, ns: int) -> None:
        self._report(Finding(kind, name, text, source, self._runner.label, ns, ns))


@lru_cache(maxsize=32)
def _thresholds_of(chart: Chart) -> dict[str, list[_Threshold]]:
    """The analog thresholds of each transition that enters a fault state or reads a supply."""
    found = {}
    for name, each in chart.transitions.items():
        thresholds = [
            t for node, wanted in _conditions(chart, each) for t in _walk(chart, node, wanted)
        ]
        region = chart.regions[each.region]
        to_fault = each.to and region.is_fault(region.by_name[each.to].initial_leaf.name)
        if to_fault or any(threshold.name in chart.pins for threshold in thresholds):
            found[name] = thresholds
    return found


def _conditions(chart: Chart, transition: Transition) -> Iterator[tuple[Node, bool]]:
    if transition.guard:
        yield transition.guard.node, True
    if (on := transition.on) and on.edge and on.name in chart.comparators:
        per_channel = chart.comparators[on.name].per_channel
        yield Node("comparator", name=on.name, per_channel=per_channel), on.edge == "rises"


def _walk(chart: Chart, node: Node, wanted: bool) -> Iterator[_Threshold]:
    if node.op == "comparator":
        for each in _walk(chart, chart.comparators[node.name].sets.node, wanted):
            # The comparator, with its hysteresis and filter, stands for its bare comparison.
            is_bare = each.condition.op != "comparator"
            yield each._replace(condition=node, wanted=wanted) if is_bare else each
    elif node.op in ("<", "<=", ">", ">="):
        for side, is_left in zip(node.args, (True, False), strict=True):
            for leaf in side.walk():
                if leaf.op in ("sense", "pin") and leaf.variation == Variation.CONTINUOUS:
                    rises = (node.op.startswith(">") == is_left) == wanted
                    yield _Threshold(leaf.name, rises, node, wanted)
    else:
        for argument in node.args:
            yield from _walk(chart, argument, wanted != (node.op == "not"))
