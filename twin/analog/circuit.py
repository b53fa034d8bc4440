"""A board's circuit through time.

It moves along one straight segment at a time, and plans anew only at a segment's end or when a
command, an input or a fault changes. So no result depends on how often it is looked at.
"""

import math
from typing import Any

from twin.analog import heat
from twin.analog.course import Course
from twin.analog.curves import Curve
from twin.analog.faults import Faults, Site
from twin.analog.hardware import Drive, Hardware
from twin.analog.network import Network
from twin.analog.segments import Segment, plan
from twin.analog.slots import TJ, TJ_GOAL, VOUT, lay_out
from twin.analog.surroundings import Surroundings

_MAX_NETWORKS_KEPT = 64
_FIRST_TEMPERATURE = 25.0


class Circuit:
    """`values` holds every quantity at `now`, laid out as `slots` says."""

    def __init__(self, hardware: Hardware, drives: tuple[Drive, ...]) -> None:
        self.hardware, self.drives = hardware, drives
        self.slots = lay_out(len(hardware.chips), hardware.chips[0].channels)
        self.faults: Faults = {}
        self.now = 0
        self._surroundings = Surroundings(hardware)
        self._surroundings.start(drives)
        self._pulled_low = False
        self._wound = False
        self._networks: dict[tuple[Drive, ...], Network] = {}
        self._first_slots = [own["TJ"] for own in self.slots.chips]
        self._planned: Segment | None = None
        self._guess = 0
        self.values = [0.0] * len(self.slots.names)
        for first in self._first_slots:
            self.values[first + TJ] = _FIRST_TEMPERATURE
        self._solve()

    @property
    def segment(self) -> Segment:
        """The line that the circuit is on. It is planned only when asked for."""
        if self._planned is None:
            self._planned = plan(self._course, self.slots.slack, self._guess)
        return self._planned

    def move_to(self, ns: int) -> None:
        """Go along the segment, no further than its end."""
        if ns != self.now:
            self.values = self.segment.at(ns)
            self.now = ns

    def turn_corner(self) -> None:
        """Start the next segment, if this one ends now."""
        if self._planned is not None and self._planned.end_ns == self.now:
            self._solve(self._planned.next_length)

    def command(self, drives: tuple[Drive, ...]) -> None:
        if drives != self.drives:
            self._surroundings.follow(self.now, self.values[VOUT], self.drives, drives)
            self.drives = drives
            self._solve()

    def set_input(self, name: str, curve: Curve) -> None:
        """Set VIN, VBAT or TA."""
        if curve != self._surroundings.inputs[name]:
            self._surroundings.inputs[name] = curve
            self._solve()

    def force_temperature(self, chip: int, curve: Curve | None) -> None:
        """Force a die's temperature, or let it go from where it is."""
        if curve != self._surroundings.forced[chip]:
            self.values, self._planned = self._state(), None
            self._surroundings.forced[chip] = curve
            self._solve()

    def pull_fault_line(self, low: bool) -> None:
        if low != self._pulled_low:
            self._pulled_low = low
            self._rewire()

    def set_fault(self, site: Site, size: float | None) -> None:
        """Apply a fault, or take it away with None."""
        if size == self.faults.get(site):
            return
        faults = {other: value for other, value in self.faults.items() if other != site}
        self.faults = faults if size is None else {**faults, site: size}
        self._rewire()

    def snapshot(self) -> dict[str, Any]:
        start_ns, start, end_ns, end, next_length = self.segment
        return {
            "faults": [[*site, size] for site, size in self.faults.items()],
            "surroundings": self._surroundings.snapshot(),
            "pulled_low": self._pulled_low,
            "wound": self._wound,
            "start_ns": start_ns,
            "end_ns": end_ns,
            "next_length": next_length,
            "values": {n: [a, b] for n, a, b in zip(self.slots.names, start, end, strict=True)},
        }

    def restore(self, data: dict[str, Any], now: int, drives: tuple[Drive, ...]) -> None:
        start, end = ([float(data["values"][n][side]) for n in self.slots.names] for side in (0, 1))
        if not all(map(math.isfinite, start + end)):
            raise ValueError("a value is not finite")
        self._planned = Segment(data["start_ns"], start, data["end_ns"], end, data["next_length"])
        self.faults = {Site(kind, chip, pin): size for kind, chip, pin, size in data["faults"]}
        self._surroundings.restore(data["surroundings"])
        self._pulled_low, self._wound = data["pulled_low"], data["wound"]
        self._networks.clear()
        self.now, self.drives, self.values = now, drives, self._planned.at(now)

    def _rewire(self) -> None:
        self._networks.clear()
        self._solve()

    def _network(self) -> Network:
        network = self._networks.get(self.drives)
        if network is None:
            if len(self._networks) >= _MAX_NETWORKS_KEPT:
                self._networks.clear()
            network = Network(self.hardware, self.slots, self.drives, self.faults, self._pulled_low)
            self._networks[self.drives] = network
        return network

    def _solve(self, guess: int = 0) -> None:
        before = self._state()
        self._course = Course(self._network(), self._surroundings, self.now, before, self._wound)
        self._wound, self.values = self._course.wound, self._course.start
        self._planned, self._guess = None, guess

    def _state(self) -> list[float]:
        """The values now, with each die on its true curve: under PWM a chord's error adds up."""
        segment, values = self._planned, self.values
        if segment is None or segment.end_ns in (None, self.now) or segment.start_ns == self.now:
            return values
        values, seconds = list(values), (self.now - segment.start_ns) * 1e-9
        for first, forced in zip(self._first_slots, self._surroundings.forced, strict=True):
            if not forced:
                goals = segment.start[first + TJ_GOAL], values[first + TJ_GOAL]
                values[first + TJ] = heat.warmed(segment.start[first + TJ], *goals, seconds)
        return values
