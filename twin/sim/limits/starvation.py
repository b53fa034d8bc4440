"""Strings that should be lit, and stay well under their set current.

Every start is short of current for a while, and a dimmed one for long. So time counts against a
board only while it is *stalled*: neither VOUT nor COMP sets a new record that could help.
"""

import math
from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from twin.analog.circuit import Circuit
from twin.analog.network import Network
from twin.analog.slots import VCOMP, VOUT
from twin.sim.limits.checkers import Context, LimitChecker
from twin.sim.limits.diagnosis import (
    Witness,
    bottleneck,
    can_light,
    diagnose,
    faults_in,
    has_collapsed,
    pin_names,
)
from twin.sim.limits.findings import Finding
from twin.sim.limits.model import limits_of
from twin.sim.limits.trips import TripChecker
from twin.units import format_quantity

_ENOUGH = 0.9  # of the set current; the A8435's datasheet calls 10 % less "dropout"
_STALL_NS, _STALL_PULSES = 2_000_000, 3
_RECOVERED_NS = 2_000_000
_SWITCHED_OFF_NS = 250_000_000  # a longer gap is no dimming
_SLOW_START_NS = 50_000_000
_OVERDUE_NS = 10_000_000  # for a steady start that climbs towards a limit
# What counts as a new record. Against a limit that binds, creeping up is no progress.
_VOUT_GAIN, _VOUT_GAIN_PER_NS, _COMP_GAIN_VOLTS = 1e-3, 5e-9, 1e-5
_FRESH_START = 0.98  # a pulse that starts this far under all before has a new climb ahead
_MAX_NETWORKS_CACHED = 64
_SOURCE = "assumed: a tenth under the set current, for 2 ms or three pulses"


class _Sink(NamedTuple):
    """Strings that are alike, by one of their sinks and the amperes commanded in it."""

    slot: int
    amps: float
    channels: tuple[int, ...]


class Light(NamedTuple):
    """One end of a segment. `share` is of the asked current, in the string that gets least."""

    ns: int
    values: Sequence[float]
    share: float
    amps: float = 0.0
    sinks: Sequence[_Sink] = ()
    witness: Witness | None = None
    """Only while the share is too low."""

    @property
    def is_held_back(self) -> bool:
        return any(sink.amps < _ENOUGH * self.amps for sink in self.sinks)


class StarvationChecker:
    """Follows one chip's strings. Its state is a few numbers, so a shallow copy can run ahead."""

    FIXED: ClassVar[tuple[str, ...]] = (
        *("_good_pulses", "_bad_pulses", "_stalled_pulses", "_recovered_ns", "_last_pulse_ns"),
        "_records",
    )
    MOVING: ClassVar[tuple[str, ...]] = (
        *("_short_since_ns", "_stalled_since_ns", "_last_short_ns"),
        *("_pulse_ns", "_pulse_lost_ns", "_lit_ns", "_short_ns", "_lost_ns"),
    )

    def __init__(self, circuit: Circuit, index: int, context: Context, trips: TripChecker) -> None:
        self._circuit, self._index, self._trips = circuit, index, trips
        self._runner, _, self.report = context
        limits = limits_of(self._runner.chart)
        self._asked = [LimitChecker(each, context) for each in limits if each.measure == "asked"]
        self._sinks: dict[Network, list[_Sink]] = {}
        self._pulse_ns = self._pulse_lost_ns = 0.0
        self._last_pulse_ns = math.inf
        self._lowest_start = (0.0, 0.0)
        self._short_since_ns: int | None = None
        self._last_short_ns = self._stalled_since_ns = 0
        # Each counts up to a few: good ones in a row; bad ones in the shortage, and in its stall.
        self._good_pulses = self._bad_pulses = self._stalled_pulses = 0
        self._lit_ns = self._short_ns = self._lost_ns = self._recovered_ns = 0.0
        self._vout_record = self._comp_record = 0.0
        self._worst: Light | None = None
        self._latest: Light | None = None

    @property
    def _records(self) -> tuple[float, float]:
        return round(self._vout_record, 9), round(self._comp_record, 9)

    def read(self) -> Light | None:
        """The light now, or None while none is asked for."""
        circuit, asked = self._circuit, 0.0
        if self._asked:
            applying = (each for each in self._asked if each.get("while", True))
            if not (asked := max((each.get("subject") for each in applying), default=0.0)) > 0:
                return None
        network, values = circuit.network, circuit.values
        if (sinks := self._sinks.get(network)) is None:
            sinks = self._find_sinks(network)
        level = network.drives[self._index].dim_level
        if not sinks or level <= 0:
            return None
        least = min([values[slot] / (asked or amps) for slot, amps, _ in sinks])
        if least >= _ENOUGH * level:
            return Light(circuit.now, values, min(least / level, 1.0))
        inputs = circuit.source_values()
        level = inputs.levels[self._index]  # it may still be on its way
        if least >= _ENOUGH * level:
            return Light(circuit.now, values, 1.0)
        witness = Witness(network, inputs, values, circuit.faults, self._runner.leaves)
        low = [s for s in sinks if values[s.slot] < _ENOUGH * level * (asked or s.amps)]
        amps = asked or max(sink.amps for sink in low)
        return Light(circuit.now, values, least / level, amps, low, witness)

    def _find_sinks(self, network: Network) -> list[_Sink]:
        """The sinks that are on or, where the chart says what is asked for, those in use."""
        if len(self._sinks) >= _MAX_NETWORKS_CACHED:
            self._sinks.clear()
        groups = [(b, taps) for b, _, taps in network.load.groups if b.chip == self._index]
        if not self._asked:
            groups = [(b, taps) for b, taps in groups if b.sinking]
        elif any(b.sinking or b.steers for b, _ in groups):
            groups = [(b, taps) for b, taps in groups if b.sinking or b.steers]
        first_slot, sinks = self._circuit.slots.chips[self._index]["ISINK"] - 1, []
        for branch, taps in groups:
            if can_light(branch):
                tap = max(taps, key=lambda each: each.sink_share)
                channels = tuple(each.channel for each in taps)
                sinks.append(
                    _Sink(first_slot + tap.channel, branch.sinking * tap.sink_share, channels)
                )
        self._sinks[network] = sinks
        return sinks

    def advance(self, start: Light | None, end: Light | None) -> None:
        """Take a straight segment, or with None a time in which no light was asked for."""
        if start is None or end is None:
            if self._pulse_ns:
                self._end_pulse()
            return
        if not (length_ns := end.ns - start.ns):
            return
        if not self._pulse_ns:
            self._begin_pulse(start)
        self._pulse_ns += length_ns
        if start.witness or end.witness:
            self._advance_short(start, end)
        elif self._short_since_ns is not None:
            self._recovered_ns += length_ns
            if self._recovered_ns >= _RECOVERED_NS:
                self.close()

    def _begin_pulse(self, start: Light) -> None:
        vout, comp = start.values[VOUT], start.values[VCOMP]
        if self._short_since_ns is not None:
            if start.ns - self._last_short_ns > _SWITCHED_OFF_NS:
                self.close()
            if vout < _FRESH_START * self._lowest_start[0]:
                self._vout_record = vout
            if comp < _FRESH_START * self._lowest_start[1]:
                self._comp_record = comp
        if self._short_since_ns is not None:
            vout, comp = min(vout, self._lowest_start[0]), min(comp, self._lowest_start[1])
        self._lowest_start = vout, comp

    def _end_pulse(self) -> None:
        """One good pulse is no recovery: a flicker has good and bad ones in turn."""
        is_good = self._pulse_lost_ns <= (1 - _ENOUGH) * self._pulse_ns
        self._last_pulse_ns, self._pulse_ns, self._pulse_lost_ns = self._pulse_ns, 0.0, 0.0
        self._good_pulses = min(self._good_pulses + 1, _STALL_PULSES) if is_good else 0
        if self._good_pulses == _STALL_PULSES:
            self.close()
        elif not is_good:
            self._bad_pulses = min(self._bad_pulses + 1, _STALL_PULSES)
            self._stalled_pulses = min(self._stalled_pulses + 1, _STALL_PULSES)

    def _advance_short(self, start: Light, end: Light) -> None:
        from_ns, to_ns, low = start.ns, end.ns, start if end.share > start.share else end
        if not (start.witness and end.witness):
            part = (_ENOUGH - start.share) / (end.share - start.share)
            crossing_ns = from_ns + round((to_ns - from_ns) * part)
            from_ns, to_ns = (from_ns, crossing_ns) if start.witness else (crossing_ns, to_ns)
        mean = (min(start.share, _ENOUGH) + min(end.share, _ENOUGH)) / 2
        lost_ns = (to_ns - from_ns) * (1 - mean)
        self._pulse_lost_ns += lost_ns
        if self._short_since_ns is None:
            self._short_since_ns, self._bad_pulses = from_ns, 0
            self._lowest_start = start.values[VOUT], start.values[VCOMP]
            self._vout_record, self._comp_record = start.values[VOUT], start.values[VCOMP]
            self._begin_stall(from_ns)
        if self._makes_progress(end.values, low, to_ns - from_ns):
            self._report_stall()
            self._begin_stall(to_ns)
        else:
            self._lit_ns += self._recovered_ns + to_ns - max(start.ns, self._stalled_since_ns)
            self._short_ns += to_ns - from_ns
            self._lost_ns += lost_ns
            if self._worst is None or _telling(low) >= _telling(self._worst):
                self._worst = low
        self._last_short_ns, self._recovered_ns, self._latest = to_ns, float(end.ns - to_ns), low

    def _makes_progress(self, values: Sequence[float], low: Light, length_ns: int) -> bool:
        gain = values[VOUT] / max(self._vout_record, _VOUT_GAIN) - 1
        comp_rose = values[VCOMP] > self._comp_record + _COMP_GAIN_VOLTS
        if gain <= _VOUT_GAIN and not comp_rose:
            return False
        self._comp_record = max(self._comp_record, values[VCOMP])
        if gain > _VOUT_GAIN:
            self._vout_record = values[VOUT]
        if gain > max(_VOUT_GAIN, _VOUT_GAIN_PER_NS * length_ns):
            return True
        return low.witness is not None and bottleneck(low.witness)[0] is None

    def _begin_stall(self, ns: int) -> None:
        self._stalled_since_ns, self._stalled_pulses, self._worst = ns, 0, None
        self._lit_ns = self._short_ns = self._lost_ns = self._recovered_ns = 0.0

    def close(self, at_end: bool = False) -> None:
        """End the shortage, and report it if it was one. `at_end`: the run ends, and it has not."""
        since_ns, latest = self._short_since_ns, self._latest
        if since_ns is not None and latest and latest.witness and not self._report_stall():
            lasted_ns = self._last_short_ns - since_ns
            is_steady = self._pulse_seconds() == math.inf and not self._circuit.supply_is_ramping
            is_overdue = at_end and lasted_ns >= (_OVERDUE_NS if is_steady else _SLOW_START_NS)
            if is_overdue and not self._recovered_ns and bottleneck(latest.witness)[0]:
                self._report(latest, since_ns, "is still only", latest.share)
            elif lasted_ns >= _SLOW_START_NS:
                self._note_slow_start(since_ns, latest)
        self._short_since_ns = None

    def _report_stall(self) -> bool:
        lasted_ns = self._last_short_ns - self._stalled_since_ns
        is_dimmed = self._stalled_pulses >= _STALL_PULSES
        is_long = self._short_ns >= _STALL_NS or (is_dimmed and lasted_ns >= _STALL_NS)
        if not (self._worst and is_long and self._lost_ns > (1 - _ENOUGH) * self._lit_ns):
            return False
        share = 1 - self._lost_ns / self._lit_ns
        # A collapse outlasts the dip that began it, and is then what the user has to mend.
        last = None if self._recovered_ns else self._latest
        telling = last if last and last.witness and has_collapsed(last.witness) else self._worst
        self._report(telling, self._stalled_since_ns, "averages", share)
        self._short_since_ns = self._last_short_ns  # what came before is no slow start
        return True

    def _report(self, light: Light, since_ns: int, verb: str, share: float) -> None:
        witness, lasted_ns = light.witness, self._last_short_ns - since_ns
        assert witness
        pulse = self._pulse_seconds()
        ovp, pulsed = self._trips.ovp_volts, pulse < math.inf
        cause = diagnose(witness, self._runner, ovp, pulsed, light.is_held_back)
        asked = light.amps * witness.inputs.levels[self._index]
        pulses = f", in pulses of {format_quantity(pulse, 's')}," if pulsed else ""
        message = (
            f"the current in {pin_names(n for sink in light.sinks for n in sink.channels)} {verb} "
            f"{format_quantity(round(asked * share, 5), 'A', 3)} of the "
            f"{format_quantity(asked, 'A')} that is set{pulses} over "
            f"{format_quantity(lasted_ns / 1e9, 's')}{faults_in(witness.faults)}: {cause.text}"
        )
        found = message, _SOURCE, self._runner.label, since_ns, since_ns, 1, lasted_ns * (1 - share)
        self.report(Finding("starved", f"starved.{cause.name}", *found))

    def _pulse_seconds(self) -> float:
        """How long the pulses of light last; infinite if it is steady."""
        is_steady = self._pulse_ns > 2 * self._last_pulse_ns or self._bad_pulses < _STALL_PULSES
        return math.inf if is_steady else self._last_pulse_ns / 1e9

    def _note_slow_start(self, since_ns: int, latest: Light) -> None:
        lasted_ns = self._last_short_ns - since_ns
        message = (
            f"the LEDs are under their set current for {format_quantity(lasted_ns / 1e9, 's')} "
            f"while the output climbs, so far to {format_quantity(latest.values[VOUT], 'V')}"
        )
        if (pulse := self._pulse_seconds()) < math.inf:
            message += f": each pulse lasts {format_quantity(pulse, 's')}; start at a higher duty"
        found = message, "assumed: a start of over 50 ms is slow", self._runner.label
        self.report(Finding("note", "slow_start", *found, since_ns, since_ns, 1, lasted_ns))


def _telling(light: Light) -> tuple[bool, bool, float]:
    """What binds shows best with the full current commanded, the stage running, and least light."""
    running = bool(light.witness and light.witness.network.stage.running)
    return not light.is_held_back, running, -round(light.share, 3)
