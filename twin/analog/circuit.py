"""A board's circuit through time.

It moves along one straight segment at a time, and plans anew only at a segment's end or when a
command, an input or a fault changes. So no result depends on how often it is looked at. No segment
depends on a temperature: the ambient's and the dies' follow along in closed form.
"""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from twin.analog import heat
from twin.analog.faults import Faults, FaultSite
from twin.analog.hardware import Drive, Hardware
from twin.analog.network import Network, SourceValues
from twin.analog.segment_cache import SEGMENTS
from twin.analog.segments import Segment
from twin.analog.slots import COMP_CHARGE, INDUCTOR, TA, TJ_FINAL, VOUT, VSUPPLIED, lay_out
from twin.analog.sources import ROOM_AIR, Sources
from twin.analog.trajectory import LinearTrajectory, Trajectory
from twin.analog.waveforms import Waveform
from twin.units import NEVER

_MAX_NETWORKS_CACHED = 64
_ELECTRICAL_STATE = (VOUT, INDUCTOR, COMP_CHARGE, VSUPPLIED)


class Circuit:
    """`values` holds every quantity at `now`, laid out as `slots` says."""

    _segment: Segment
    _trajectory: Trajectory | None  # None if the segment was known already
    _start_ns: int
    _start: list[float]
    _bend_ns: int | None  # None until the segment is planned
    _ahead: tuple[int, list[float]]  # the last result of `at`, where time usually goes next
    _before: tuple[list[float], bool]  # the values and COMP's state that the segment follows from

    def __init__(self, hardware: Hardware, drives: tuple[Drive, ...]) -> None:
        self.hardware, self.drives = hardware, drives
        self.slots = lay_out(len(hardware.chips), hardware.chips[0].channels)
        self.faults: Faults = {}
        self.now = 0
        self._sources = Sources(hardware)
        self._sources.start(drives)
        self._air = self._sources.inputs["TA"]
        self._moved_ns = 0
        self._new_trajectory = LinearTrajectory if hardware.stage == "linear" else Trajectory
        self._pulled_low = False
        self._comp_wound_up = False
        self._networks: dict[tuple[Drive, ...], Network] = {}
        self.tj_slots = [own["TJ"] for own in self.slots.chips]
        self.values = [0.0] * len(self.slots.tolerances)
        for slot in self.tj_slots:
            self.values[slot] = heat.ROOM
        self._rebuild_networks()

    def next_bend(self) -> int:
        """Until when every value follows a straight line; NEVER if nothing moves."""
        if self._bend_ns is None:
            if not self._segment.is_planned:
                trajectory = self._trajectory or self._trajectory_from(self._start_ns)
                self._segment.plan(trajectory, self.slots.tolerances, self._length_hint)
            self._bend_ns = self._bend_after(self._start_ns, self._start)
        return self._bend_ns

    def at(self, ns: int) -> list[float]:
        """The values at a time up to `next_bend`."""
        if ns == self._ahead[0]:
            return self._ahead[1]
        elapsed, start = ns - self._start_ns, self._start
        values = self._segment.at(elapsed)
        if self._air is not ROOM_AIR:
            self._add_ambient(values, ns)
        for chip, slot in enumerate(self.tj_slots):
            if forced := self._sources.forced[chip]:
                values[slot] = forced.at(ns)
            else:
                final = slot + TJ_FINAL
                values[slot] = heat.temperature_after(
                    start[slot], start[final], values[final], elapsed * 1e-9
                )
        self._ahead = ns, values
        return values

    def source_values(self) -> SourceValues:
        """The supplies as they are set, the gates, dimming and soft start's ramp, now."""
        return self._sources.at(self.now, self.drives[0])

    def move_to(self, ns: int) -> None:
        """Go on, no further than `next_bend`."""
        if ns != self.now:
            self.next_bend()
            self.values, self.now = self.at(ns), ns

    def pass_bend(self) -> None:
        """Start the next straight line, if this one ends now."""
        if self._bend_ns == self.now:
            if self.now - self._start_ns == self._segment.length:
                self._solve(self._segment.next_length)
            elif self.now == self._air.end_ns:
                self._solve()
            else:
                self._bend_ns = self._bend_after(self.now, self.values)

    def command(self, drives: tuple[Drive, ...]) -> None:
        if drives != self.drives:
            self._sources.follow(self.now, self.values[VOUT], self.drives, drives)
            self.drives = drives
            self._select_network()
            self._solve()

    def set_input(self, name: str, waveform: Waveform) -> None:
        """Set VIN, VBAT or TA."""
        if waveform != self._sources.inputs[name]:
            self._sources.set_input(name, waveform)
            self._air = self._sources.inputs["TA"]
            self._solve()

    def force_temperature(self, chip: int, waveform: Waveform | None) -> None:
        """Force a die's temperature, or let it go from where it is."""
        if waveform != self._sources.forced[chip]:
            self._sources.forced[chip] = waveform
            self._solve()

    def pull_fault_line(self, low: bool) -> None:
        if low != self._pulled_low:
            self._pulled_low = low
            self._rebuild_networks()

    def set_fault(self, site: FaultSite, size: float | None) -> None:
        """Apply a fault, or take it away with None."""
        if size == self.faults.get(site):
            return
        faults = {other: value for other, value in self.faults.items() if other != site}
        self.faults = faults if size is None else {**faults, site: size}
        self._rebuild_networks()

    def bottleneck(self) -> str | None:
        """What keeps the stage from holding VOUT where the sinks need it, if anything does.

        It is supply, duty_limit, switch_limit, losses, breakdown, broken_stage, pump_limit,
        pump_headroom, headroom (of a linear stage) or clamp. The load is that of the strings in the
        loop, with their sinks on.
        """
        return self._network.bottleneck(self.source_values())

    @property
    def network(self) -> Network:
        """The circuit under the present commands and faults."""
        return self._network

    @property
    def supply_is_ramping(self) -> bool:
        inputs = self._sources.inputs
        return max(inputs["VIN"].end_ns, inputs["VBAT"].end_ns) > self.now

    def ambient_ramp(self) -> tuple[float, int]:
        """How fast the ambient moves, in °C a nanosecond, and until when."""
        start_ns, start, end_ns, end, _ = self._air
        if end_ns <= self._start_ns:  # a segment starts where the ramp ends
            return 0.0, NEVER
        return (end - start) / (end_ns - start_ns), end_ns

    def follows_ambient(self, die: int) -> bool:
        return not self._sources.forced[die]

    def sources_repeat_since(self, ns: int) -> bool:
        """Whether no source is still on a course that it took before a time."""
        return self._sources.restart_or_rest_since(ns, self.drives[0])

    def coasts_since(self, ns: int) -> bool:
        """Whether one segment has run since a time, with no change in what heats the dies."""
        if self._start_ns >= ns:
            return False
        self.next_bend()
        start, end = self._segment.start, self._segment.end
        return all(start[slot + TJ_FINAL] == end[slot + TJ_FINAL] for slot in self.tj_slots)

    def state(self, is_coasting: bool) -> tuple[Hashable, list[float]]:
        """What the electrical future follows from: its discrete part, and its quantities."""
        points = (self._start if is_coasting else self.values, self._start)
        states = (each[slot] for each in points for slot in _ELECTRICAL_STATE)
        return (self._comp_wound_up, self._length_hint), [*states, *self._sources.shapes()]

    def times(self) -> list[int]:
        return [self._start_ns, *self._sources.times()]

    def set_times(self, times: Sequence[int]) -> None:
        """Move the segment and the sources. `jump` must follow."""
        self._moved_ns, self._start_ns = times[0] - self._start_ns, times[0]
        self._sources.set_times(times[1:])

    def jump(self, ns: int, rises: Sequence[float]) -> None:
        """Go to the same point of a later cycle.

        There the dies are warmer by `rises`, and by as much as the ambient has risen.
        """
        if self._moved_ns:
            before = self._warmer(self._before[0], rises, ns - self._start_ns)
            warmer_air = self._air.at(self._start_ns) - self._start[TA]
            for slot in self.tj_slots:
                before[slot] += warmer_air
            self._before = before, self._before[1]
            self._set_start()
        self._bend_ns, self._ahead = None, (self._start_ns, self._start)
        self._resume(ns)
        self.values = self.at(ns)

    def repeats_until_ns(self, period_ns: int) -> int:
        """A segment that started before the last cycle is no part of it, and has an end."""
        return self.next_bend() if self._start_ns < self.now - period_ns else NEVER

    def last_bend_if_warmer(self, rises: Sequence[float]) -> int | None:
        """When this segment would first have bent for a die that is now warmer by `rises`."""
        if self._start_ns == self.now:
            return None
        start = self._warmer(self._start, rises, self.now - self._start_ns)
        bend = self._bend_after(self._start_ns, start)
        return bend if bend <= self.now else None

    def snapshot(self) -> dict[str, Any]:
        """The physical state by name, and the same at the start of the present segment."""
        return {
            "state": self._named_state(self.values, self._comp_wound_up),
            "faults": [{**site._asdict(), "size": size} for site, size in self.faults.items()],
            "sources": self._sources.snapshot(),
            "segment": {
                "start_ns": self._start_ns,
                "length_hint_ns": self._length_hint,
                "state": self._named_state(*self._before),
            },
        }

    def restore(
        self, data: Mapping[str, Any], now: int, drives: tuple[Drive, ...], pulled_low: bool
    ) -> None:
        """Go to a snapshot.

        Planning its segment again continues the run exactly. If that does not lead to the saved
        state, as under other physics, a new segment starts from the state itself.
        """
        self.faults = {
            FaultSite(each["kind"], each["chip"], each["channel"]): each["size"]
            for each in data["faults"]
        }
        self._sources.restore(data["sources"])
        self._air = self._sources.inputs["TA"]
        self.drives, self._pulled_low = drives, pulled_low
        self._networks.clear()
        self._select_network()
        if segment := data.get("segment"):
            self._start_from(segment["state"], segment["start_ns"], segment["length_hint_ns"])
            if self._resume(now) and self.snapshot()["state"] == data["state"]:
                return
        self._start_from(data["state"], now)

    def _named_state(self, values: list[float], comp_wound_up: bool) -> dict[str, Any]:
        named = {name: values[slot] for name, slot in self.slots.state.items()}
        return named | {"comp_wound_up": comp_wound_up}

    def _start_from(self, state: Mapping[str, Any], now: int, length_hint: int = 0) -> None:
        values = [0.0] * len(self.slots.tolerances)
        for name, slot in self.slots.state.items():
            values[slot] = float(state.get(name, 0.0) if name == "VSUPPLIED" else state[name])
        if not all(map(math.isfinite, values)):
            raise ValueError("a value is not finite")
        self.now, self.values = now, values
        self._comp_wound_up = bool(state["comp_wound_up"])
        self._solve(length_hint)

    def _warmer(self, values: list[float], rises: Sequence[float], ns_later: int) -> list[float]:
        """The values that lead to dies which are warmer by `rises` some time later."""
        values = values.copy()
        for slot, rise in zip(self.tj_slots, rises, strict=True):
            values[slot] += rise and rise * math.exp(min(ns_later * 1e-9 / heat.TIME_CONSTANT, 50))
        return values

    def _resume(self, ns: int) -> bool:
        """Go along a segment that has just started, unless it does not reach that time."""
        self.next_bend()
        if not 0 <= ns - self._start_ns <= self._segment.length:
            return False
        while self.next_bend() <= ns and self.next_bend() - self._start_ns < self._segment.length:
            self._bend_ns = self._bend_after(self.next_bend(), self.at(self.next_bend()))
        self.move_to(ns)
        return True

    def _rebuild_networks(self) -> None:
        self._networks.clear()
        self._select_network()
        self._solve()

    def _select_network(self) -> None:
        network = self._networks.get(self.drives)
        if network is None:
            if len(self._networks) >= _MAX_NETWORKS_CACHED:
                self._networks.clear()
            network = Network(self.hardware, self.slots, self.drives, self.faults, self._pulled_low)
            self._networks[self.drives] = network
        self._network = network

    def _solve(self, length_hint: int = 0) -> None:
        """Start a segment from the state now."""
        before, now, wound_up = self.values, self.now, self._comp_wound_up
        self._before, self._length_hint = (before, wound_up), length_hint
        state = before[VOUT], before[INDUCTOR], before[COMP_CHARGE], before[VSUPPLIED]
        course = self._sources.course(now, self.drives[0])
        key = (self._network.identity, course, state, wound_up, length_hint)
        segment, self._trajectory = SEGMENTS.find(key), None
        if segment is None:
            self._trajectory = self._trajectory_from(now)
            SEGMENTS.add(key, segment := Segment(self._trajectory))
        self._segment, self._comp_wound_up, self._start_ns = segment, segment.comp_wound_up, now
        self._set_start()
        self.values, self._bend_ns, self._ahead = self._start, None, (now, self._start)

    def _set_start(self) -> None:
        """The segment's first values, with the temperatures that it starts from."""
        self._start = values = self._segment.start.copy()
        if self._air is not ROOM_AIR:
            self._add_ambient(values, self._start_ns)
        for chip, slot in enumerate(self.tj_slots):
            forced = self._sources.forced[chip]
            values[slot] = forced.at(self._start_ns) if forced else self._before[0][slot]

    def _add_ambient(self, values: list[float], ns: int) -> None:
        values[TA] = ambient = self._air.at(ns)
        for slot in self.tj_slots:
            values[slot + TJ_FINAL] += ambient - heat.ROOM

    def _trajectory_from(self, ns: int) -> Trajectory:
        return self._new_trajectory(self._network, self._sources, ns, *self._before)

    def _bend_after(self, ns: int, values: Sequence[float]) -> int:
        """The segment's end, or sooner if a temperature would stray from a line."""
        length = self._segment.length
        bend = self._start_ns + length
        if ns < self._air.end_ns < bend:
            bend = self._air.end_ns
        if length < heat.ALWAYS_STRAIGHT_NS and not any(self._sources.forced):
            return bend
        bend = min(bend, NEVER)
        for slot, forced in zip(self.tj_slots, self._sources.forced, strict=True):
            if forced:
                bend = min(bend, forced.next_breakpoint(ns) or NEVER)
            elif (seconds := self._warms_straight_for(slot, values)) < math.inf:
                bend = min(bend, ns + math.ceil(seconds * 1e9))
        return bend

    def _warms_straight_for(self, slot: int, values: Sequence[float]) -> float:
        segment, final = self._segment, slot + TJ_FINAL
        slope = (segment.end[final] - segment.start[final]) / (segment.length * 1e-9)
        slope += self.ambient_ramp()[0] * 1e9
        return heat.linear_for(values[slot], values[final], slope)
