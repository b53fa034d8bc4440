"""A board's circuit through time.

It moves along one straight segment at a time, and plans anew only at a segment's end or when a
command, an input or a fault changes. So no result depends on how often it is looked at.
"""

import math
from collections.abc import Mapping
from typing import Any

from twin.analog import heat
from twin.analog.faults import Faults, FaultSite
from twin.analog.hardware import Drive, Hardware
from twin.analog.network import Network, SourceValues
from twin.analog.segments import Segment, plan
from twin.analog.slots import TJ, TJ_FINAL, VOUT, lay_out
from twin.analog.sources import Sources
from twin.analog.trajectory import Trajectory
from twin.analog.waveforms import Waveform

_MAX_NETWORKS_CACHED = 64
_INITIAL_TEMPERATURE = 25.0


class Circuit:
    """`values` holds every quantity at `now`, laid out as `slots` says."""

    def __init__(self, hardware: Hardware, drives: tuple[Drive, ...]) -> None:
        self.hardware, self.drives = hardware, drives
        self.slots = lay_out(len(hardware.chips), hardware.chips[0].channels)
        self.faults: Faults = {}
        self.now = 0
        self._sources = Sources(hardware)
        self._sources.start(drives)
        self._pulled_low = False
        self._comp_wound_up = False
        self._networks: dict[tuple[Drive, ...], Network] = {}
        self.tj_slots = [own["TJ"] for own in self.slots.chips]
        self._planned: Segment | None = None
        self._length_hint = 0
        self.values = [0.0] * len(self.slots.tolerances)
        for first in self.tj_slots:
            self.values[first + TJ] = _INITIAL_TEMPERATURE
        self._solve()

    @property
    def segment(self) -> Segment:
        """The line that the circuit is on. It is planned only when asked for."""
        if self._planned is None:
            self._planned = plan(self._trajectory, self.slots.tolerances, self._length_hint)
        return self._planned

    def source_values(self) -> SourceValues:
        """The supplies as they are set, the gates, dimming and soft start's ramp, now."""
        return self._sources.at(self.now, self.drives[0])

    def move_to(self, ns: int) -> None:
        """Go along the segment, no further than its end."""
        if ns != self.now:
            self.values = self.segment.at(ns)
            self.now = ns

    def start_next_segment(self) -> None:
        """Start the next segment, if this one ends now."""
        if self._planned is not None and self._planned.end_ns == self.now:
            self._solve(self._planned.next_length)

    def command(self, drives: tuple[Drive, ...]) -> None:
        if drives != self.drives:
            self._sources.follow(self.now, self.values[VOUT], self.drives, drives)
            self.drives = drives
            self._solve()

    def set_input(self, name: str, waveform: Waveform) -> None:
        """Set VIN, VBAT or TA."""
        if waveform != self._sources.inputs[name]:
            self._sources.inputs[name] = waveform
            self._solve()

    def force_temperature(self, chip: int, waveform: Waveform | None) -> None:
        """Force a die's temperature, or let it go from where it is."""
        if waveform != self._sources.forced[chip]:
            self.values, self._planned = self._state(), None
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
        pump_headroom or clamp. The load is that of the strings in the loop, with their sinks on.
        """
        network = self._network()
        return network.bottleneck(self._sources.at(self.now, network.drive))

    def snapshot(self) -> dict[str, Any]:
        """The physical state by name, and the same at the start of the present segment."""
        start_ns, before, comp_wound_up = self._origin
        return {
            "state": self._named_state(self.values, self._comp_wound_up),
            "faults": [{**site._asdict(), "size": size} for site, size in self.faults.items()],
            "sources": self._sources.snapshot(),
            "segment": {
                "start_ns": start_ns,
                "length_hint_ns": self._length_hint,
                "state": self._named_state(before, comp_wound_up),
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
        self.drives, self._pulled_low = drives, pulled_low
        self._networks.clear()
        if segment := data.get("segment"):
            self._start_from(segment["state"], segment["start_ns"], segment["length_hint_ns"])
            if self.now <= now <= (self.segment.end_ns or now):
                self.move_to(now)
                if self._named_state(self.values, self._comp_wound_up) == data["state"]:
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
        self.now, self.values, self._planned = now, values, None
        self._comp_wound_up = bool(state["comp_wound_up"])
        self._solve(length_hint)

    def _rebuild_networks(self) -> None:
        self._networks.clear()
        self._solve()

    def _network(self) -> Network:
        network = self._networks.get(self.drives)
        if network is None:
            if len(self._networks) >= _MAX_NETWORKS_CACHED:
                self._networks.clear()
            network = Network(self.hardware, self.slots, self.drives, self.faults, self._pulled_low)
            self._networks[self.drives] = network
        return network

    def _solve(self, length_hint: int = 0) -> None:
        before = self._state()
        self._origin = self.now, before, self._comp_wound_up
        self._trajectory = Trajectory(
            self._network(), self._sources, self.now, before, self._comp_wound_up
        )
        self._comp_wound_up, self.values = self._trajectory.comp_wound_up, self._trajectory.start
        self._planned, self._length_hint = None, length_hint

    def _state(self) -> list[float]:
        """The values now, with each die on its exponential: under PWM a line's error adds up."""
        segment, values = self._planned, self.values
        if segment is None or segment.end_ns in (None, self.now) or segment.start_ns == self.now:
            return values
        values, seconds = list(values), (self.now - segment.start_ns) * 1e-9
        for first, forced in zip(self.tj_slots, self._sources.forced, strict=True):
            if not forced:
                finals = segment.start[first + TJ_FINAL], values[first + TJ_FINAL]
                values[first + TJ] = heat.temperature_after(
                    segment.start[first + TJ], *finals, seconds
                )
        return values
