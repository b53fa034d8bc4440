"""A control pin: it plays its stimulus, judges the voltage, and recognises a clock.

A declared clock plays real edges until it is recognised, and is then held as a frequency and a
duty. So it gives the same result as that clock fed edge by edge, at the cost of a steady level.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from twin.chart.settings import PinSettings
from twin.sim.stimuli import HIGH, HIGH_VOLTS, LOW, Clock, Level, Pulses, Ramp, Stimulus, Word
from twin.units import NEVER

_RAMP_SAMPLES = {"voltage": 256, "logic": 16}
_JITTER_NS = 1
_STIMULI: dict[str, Any] = {kind.__name__: kind for kind in (Level, Clock, Pulses, Word, Ramp)}
_TRAINS = (Pulses, Word)
_SAVED = (
    *("volts", "high", "open", "clocked", "frequency", "duty", "steady", "timeout_ns"),
    *("_start_ns", "_start_volts", "_edges_played"),
    *("_clock_held", "_last_rise_ns", "_last_fall_ns"),
)


class InputPin:
    """It writes its readings into `cells`, at the `slots` of `name` and `name.*`."""

    def __init__(
        self, name: str, settings: PinSettings, cells: list[Any], slots: Mapping[str, int]
    ) -> None:
        self._settings, self._cells = settings, cells
        self._is_logic, self._is_clockable = settings.kind == "logic", bool(settings.clock_timeout)
        self._published = [
            (slot, key.partition(".")[2] or ("high" if self._is_logic else "volts"))
            for key, slot in slots.items()
            if key.partition(".")[0] == name
        ]
        self.stimulus: Stimulus = LOW
        self.volts = self.frequency = self.duty = self._start_volts = 0.0
        self.high = self.open = self.clocked = self._clock_held = False
        self.steady = True
        self.next_edge_ns = self.timeout_ns = NEVER
        self._start_ns = self._edges_played = 0
        self._last_rise_ns: int | None = None
        self._last_fall_ns: int | None = None
        self._ramp_times: list[int] = []
        self._publish()

    def tie(self, stimulus: Stimulus) -> None:
        """Set the pin before time begins, so that a level makes no edge."""
        self.set(0, stimulus)
        if isinstance(stimulus, Level):
            self.steady, self.timeout_ns, self._last_rise_ns = True, NEVER, None
            self._publish()

    def set(self, now: int, stimulus: Stimulus) -> None:
        if self._clock_held and isinstance(self.stimulus, Clock):
            self._catch_up(now, self.stimulus)
        self._start_volts = self._ramp_at(now, self.stimulus)
        self.stimulus, self._start_ns, self._edges_played = stimulus, now, 0
        self._ramp_times = self._sample_times()
        self.play_edge(now)

    def play_edge(self, now: int) -> None:
        """Play the stimulus's next step, which is due now."""
        stimulus, index = self.stimulus, self._edges_played
        if isinstance(stimulus, Level):
            self._drive(now, stimulus)
        elif isinstance(stimulus, Ramp):
            self._drive(now, Level(self._ramp_at(now, stimulus)))
        else:
            self._drive(now, HIGH if index % 2 != isinstance(stimulus, Clock) else LOW)
        self._edges_played += 1
        self._schedule()
        self._publish()

    def time_out(self) -> None:
        """The pin has not moved for its clock timeout."""
        self.clocked, self.frequency, self.duty, self.steady = False, 0.0, 0.0, True
        self._last_rise_ns = self._last_fall_ns = None
        self.timeout_ns = NEVER
        self._publish()

    def shown(self, now: int) -> float | None:
        """The level as a trace has it: None while open, or under a clock that is shown apart."""
        if self.open or (self._is_clockable and isinstance(self.stimulus, Clock)):
            return None
        if self._is_logic:
            return 1 if self.high else 0
        return self._ramp_at(now, self.stimulus)

    @property
    def cycle_ns(self) -> int:
        """The time after which the stimulus repeats, or 0."""
        return self.stimulus.cycle_ns if isinstance(self.stimulus, Clock | Pulses) else 0

    @property
    def is_ramping(self) -> bool:
        return isinstance(self.stimulus, Ramp) and self.next_edge_ns < NEVER

    def repeats_until_ns(self, in_cycle: bool) -> int:
        """When it next does something new, if its edges are a part of each cycle or are not."""
        if not in_cycle:
            return min(self.next_edge_ns, self.timeout_ns)
        if isinstance(self.stimulus, Pulses):
            return self._start_ns + self.stimulus.edge(2 * self.stimulus.count - 2)
        return NEVER

    def times(self) -> list[int]:
        """The number of edges played, and the times that go with them."""
        times = (self._last_rise_ns, self._last_fall_ns, self.timeout_ns)
        return [self._edges_played, self._start_ns, *(ns for ns in times if ns is not None)]

    def set_times(self, times: Sequence[int]) -> None:
        self._edges_played, self._start_ns, *edges, self.timeout_ns = times
        if self._last_fall_ns is not None:
            self._last_fall_ns = edges.pop()
        if self._last_rise_ns is not None:
            self._last_rise_ns = edges.pop()
        self._schedule()

    def snapshot(self) -> dict[str, Any]:
        data = {name.lstrip("_"): getattr(self, name) for name in _SAVED}
        data["timeout_ns"] = None if self.timeout_ns == NEVER else self.timeout_ns
        fields = {name: getattr(self.stimulus, name) for name in self.stimulus.__slots__}
        return data | {"stimulus": {type(self.stimulus).__name__: fields}}

    def restore(self, data: Mapping[str, Any]) -> None:
        for name in _SAVED:
            setattr(self, name, data[name.lstrip("_")])
        self.timeout_ns = data["timeout_ns"] or NEVER
        ((kind, fields),) = data["stimulus"].items()
        self.stimulus = _STIMULI[kind](**fields)
        self._ramp_times = self._sample_times()
        self._schedule()
        self._publish()

    def _publish(self) -> None:
        for slot, reading in self._published:
            self._cells[slot] = getattr(self, reading)

    def _schedule(self) -> None:
        stimulus, index = self.stimulus, self._edges_played
        self.next_edge_ns = NEVER
        if isinstance(stimulus, Clock):
            if not self._clock_held:
                self.next_edge_ns = self._start_ns + stimulus.edge(index)
        elif isinstance(stimulus, _TRAINS):
            if index < 2 * stimulus.count:
                self.next_edge_ns = self._start_ns + stimulus.edge(index)
        elif index < len(self._ramp_times):
            self.next_edge_ns = self._start_ns + self._ramp_times[index]

    def _drive(self, now: int, level: Level) -> None:
        was_high, was_open = self.high, self.open
        self.volts, self.open = level.value or 0.0, level.value is None
        self.high = self._logic_level(level)
        timeout = self._settings.clock_timeout
        if not timeout or (self.high, self.open) == (was_high, was_open):
            return
        self.steady, self.timeout_ns = False, now + timeout
        if self.high:
            self._rose(now, timeout)
        elif was_high:
            self._last_fall_ns = now

    def _logic_level(self, level: Level) -> bool:
        """Between VIL and VIH the pin keeps its level, so noise makes no edges."""
        low, high = self._settings.low, self._settings.high
        if level.high is not None or level.value is None:
            return bool(level.high)
        if low is None or high is None:
            return level.value > HIGH_VOLTS / 2
        return level.value >= high or (self.high and level.value > low)

    def _rose(self, now: int, timeout: int) -> None:
        last_rise, last_fall, clock = self._last_rise_ns, self._last_fall_ns, self.stimulus
        self._last_rise_ns = now
        if last_rise is None or last_fall is None or now == last_rise:
            return
        self.clocked = True
        period, high = now - last_rise, last_fall - last_rise
        if isinstance(clock, Clock) and self._edges_played and last_rise >= self._start_ns:
            self.frequency, self.duty = clock.frequency, clock.duty
            if max(high, math.ceil(1e9 / clock.frequency) - high) < timeout:
                self._clock_held, self.timeout_ns = True, NEVER
            return
        # Edges fall on whole nanoseconds, so a steady clock's period wobbles by one.
        known = 1e9 / self.frequency if self.frequency else 0.0
        if max(abs(period - known), abs(high - known * self.duty)) > _JITTER_NS * 1.001:
            self.frequency, self.duty = 1e9 / period, high / period

    def _catch_up(self, now: int, clock: Clock) -> None:
        """Work out where a held clock's edges have got to, short of any at `now`."""
        elapsed = now - self._start_ns
        index = 2 * int(elapsed * clock.frequency * 1e-9) + 3
        while index >= self._edges_played and clock.edge(index) >= elapsed:
            index -= 1
        self._last_rise_ns = self._start_ns + clock.edge(index - index % 2)
        self._last_fall_ns = self._start_ns + clock.edge(index - 1 + index % 2)
        self.high, self._clock_held = index % 2 == 0, False
        self.volts = HIGH_VOLTS if self.high else 0.0
        last_edge = max(self._last_rise_ns, self._last_fall_ns)
        self.timeout_ns = last_edge + (self._settings.clock_timeout or 0)

    def _ramp_at(self, now: int, ramp: Stimulus) -> float:
        if not isinstance(ramp, Ramp):
            return self.volts
        done = (now - self._start_ns) / ramp.over_ns
        return ramp.to if done >= 1 else self._start_volts + (ramp.to - self._start_volts) * done

    def _sample_times(self) -> list[int]:
        """A chart reads a pin in steps: even ones, and the moments of crossing VIL and VIH."""
        ramp, settings = self.stimulus, self._settings
        if not isinstance(ramp, Ramp):
            return []
        count, span = _RAMP_SAMPLES[settings.kind], ramp.to - self._start_volts
        times = {ramp.over_ns * step // count for step in range(count + 1)}
        for threshold in (settings.low, settings.high):
            if threshold is not None and span and 0 < (threshold - self._start_volts) / span < 1:
                times.add(int((threshold - self._start_volts) / span * ramp.over_ns + 1e-3) + 1)
        return sorted(times)
