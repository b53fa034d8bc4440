"""Currents that a real board would not survive, or that only an ideal supply could give."""

from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple

from twin.analog.circuit import Circuit
from twin.analog.faults import Faults
from twin.analog.slots import AVALANCHE, INDUCTOR, ISENSE, ISWITCH, VOUT
from twin.sim.limits.checkers import Reporter
from twin.sim.limits.diagnosis import faults_in
from twin.sim.limits.facts import OVERCURRENT_FACTOR
from twin.sim.limits.findings import Finding
from twin.units import format_quantity

_MIN_OVERCURRENT, _UNLIMITED_OVERCURRENT = 1.0, 10.0  # amperes; the second with no switch limit
_OVERCURRENT_NS = 500_000  # an inrush into the output capacitor is over sooner
_SURGE_AMPS, _SURGE_NS = 100.0, 1000
_AVALANCHE_WATTS = 0.05
_BYPASSED_AMPS = 1e-3


class Point(NamedTuple):
    """The circuit at one end of a straight segment."""

    ns: int
    values: Sequence[float]
    faults: Faults


class StressChecker:
    """Reports each time that a quantity stays above `threshold` for `min_ns` or longer."""

    FIXED: ClassVar[tuple[str, ...]] = ()
    MOVING: ClassVar[tuple[str, ...]] = ("_since_ns", "_until_ns")

    min_ns = 1
    _since_ns: int | None = None
    _until_ns = 0
    _peak: Point

    def __init__(self, circuit: Circuit, name: str, threshold: float, report: Reporter) -> None:
        self.hardware, self.name, self.threshold = circuit.hardware, name, threshold
        self.report, self.chip = report, ""

    def measure(self, values: Sequence[float]) -> float:
        raise NotImplementedError

    def describe(self, peak: Point, duration: str) -> tuple[str, str]:
        """The message and its source."""
        raise NotImplementedError

    def advance(self, start: Point, end: Point) -> None:
        first = self.measure(start.values) - self.threshold
        last = self.measure(end.values) - self.threshold
        if first <= 0:
            self.close()
            if last <= 0:
                return
        crossing_ns = start.ns
        if (first > 0) != (last > 0):
            crossing_ns += round((end.ns - start.ns) * first / (first - last))
        higher = start if first >= last else end
        if self._since_ns is None:
            self._since_ns, self._peak = start.ns if first > 0 else crossing_ns, higher
        elif self.measure(higher.values) > self.measure(self._peak.values):
            self._peak = higher
        self._until_ns = end.ns if last > 0 else crossing_ns
        if last <= 0:
            self.close()

    def close(self) -> None:
        since_ns, self._since_ns = self._since_ns, None
        if since_ns is not None and (lasted_ns := self._until_ns - since_ns) >= self.min_ns:
            told = self.describe(self._peak, format_quantity(lasted_ns / 1e9, "s"))
            excess = self.measure(self._peak.values) - self.threshold
            self.report(
                Finding("stress", self.name, *told, self.chip, since_ns, since_ns, 1, excess)
            )


class _Overcurrent(StressChecker):
    min_ns = _OVERCURRENT_NS

    def measure(self, values: Sequence[float]) -> float:
        # Not IIN: the source also fills CIN, in a spike that harms nothing.
        return max(abs(values[ISENSE]), abs(values[INDUCTOR]), values[ISWITCH])

    def describe(self, peak: Point, duration: str) -> tuple[str, str]:
        amps, over = (format_quantity(a, "A") for a in (self.measure(peak.values), self.threshold))
        message = (
            f"the current in the power stage reaches {amps}{faults_in(peak.faults)}, and stays "
            f"above {over} for {duration}: the chip does not stop it, so a real board needs a "
            "fuse or an input disconnect switch to survive"
        )
        if self.hardware.supply.is_ideal:
            message += ". The twin's supply is ideal; RSUPPLY and ISUPPLY make it a real one"
        return message, "assumed: the stage's parts are sized for 1.5 times its switch limit"


class _Surge(_Overcurrent):
    """A current that is cut off in time, but too large to be believed."""

    min_ns = _SURGE_NS

    def close(self) -> None:
        if self._since_ns is not None and self._until_ns - self._since_ns >= _OVERCURRENT_NS:
            self._since_ns = None  # it is told as an overcurrent
        super().close()

    def describe(self, peak: Point, duration: str) -> tuple[str, str]:
        amps = format_quantity(self.measure(peak.values), "A")
        message = (
            f"the current in the power stage surges to {amps}{faults_in(peak.faults)}, for "
            f"{duration}: only a supply and leads with next to no impedance could give that, so "
            "a real peak is lower; check the parts' surge ratings"
        )
        return message, "assumed: no real supply gives 100 A"


class _Avalanche(StressChecker):
    def measure(self, values: Sequence[float]) -> float:
        return values[AVALANCHE]

    def describe(self, peak: Point, duration: str) -> tuple[str, str]:
        volts = format_quantity(self.hardware.chips[0].components.breakdown_voltage, "V")
        watts, vout = peak.values[AVALANCHE], peak.values[VOUT]
        message = (
            f"the switch breaks down at {volts} in each cycle{faults_in(peak.faults)}, and takes "
            f"up to {format_quantity(watts, 'W')} in avalanche for {duration}, with VOUT at "
            f"{format_quantity(vout, 'V')}: nothing stops the converter, and a real "
            "switch would soon fail"
        )
        return message, "assumed: the switch is not rated for repeated avalanche"


class _BypassedSink(StressChecker):
    def __init__(self, circuit: Circuit, chip: int, channel: int, report: Reporter) -> None:
        super().__init__(circuit, f"bypassed_sink.{channel}", _BYPASSED_AMPS, report)
        self._channel, self._slot = channel, circuit.slots.chips[chip]["ILED"] + channel - 1

    def measure(self, values: Sequence[float]) -> float:
        return values[self._slot]

    def describe(self, peak: Point, duration: str) -> tuple[str, str]:
        message = (
            f"the string on LED{self._channel} carries up to "
            f"{format_quantity(self.measure(peak.values), 'A')}, and is lit for {duration} with "
            "no sink to limit or dim it: its pin is shorted to ground, so only VOUT sets its "
            "current, and it is too bright"
        )
        return message, "assumed: LEDs are rated for little more than their set current"


def stage_checkers(
    circuit: Circuit, switch_limit: float, report: Reporter
) -> tuple[list[StressChecker], Callable[[Sequence[float]], bool]]:
    """The checkers of a board's stage, and one cheap test of whether any has something to see."""
    amps = max(OVERCURRENT_FACTOR * switch_limit, _MIN_OVERCURRENT)
    amps = amps if amps < _SURGE_AMPS else _UNLIMITED_OVERCURRENT
    checkers = [
        _Overcurrent(circuit, "overcurrent", amps, report),
        _Surge(circuit, "surge", _SURGE_AMPS, report),
        _Avalanche(circuit, "avalanche", _AVALANCHE_WATTS, report),
    ]

    def is_stressed(values: Sequence[float]) -> bool:
        return (
            not -amps <= values[ISENSE] <= amps
            or not -amps <= values[INDUCTOR] <= amps
            or values[ISWITCH] > amps
            or values[AVALANCHE] > _AVALANCHE_WATTS
        )

    return checkers, is_stressed


def bypass_checker(
    circuit: Circuit, chip: int, label: str, channel: int, report: Reporter
) -> StressChecker:
    """The checker for a string whose pin is shorted to ground."""
    checker = _BypassedSink(circuit, chip, channel, report)
    checker.chip = label
    return checker
