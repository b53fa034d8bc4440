"""LED strings with their sinks: the load on VOUT, and the voltage that they need."""

import math
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

from twin.analog.faults import Faults, FaultSite, output_shunt
from twin.analog.hardware import SHORT_OHMS, ChipHardware, Drive, LedString
from twin.units import OPEN_OHMS

_UNLIT_SHARE_OF_VF = 0.75
_PROBE_COMPLIANCE = 1.0
CASCODE_THRESHOLD = 2.0
_MIN_DROPOUT = 1e-3


class Branch(NamedTuple):
    """One string and the pins that it ends on. Currents are those at full brightness."""

    chip: int
    conducts: bool
    has_leds: bool
    knee: float
    resistance: float
    unlit_drop: float
    shunt: float
    sinking: float
    set_current: float
    steers: bool
    headroom: float
    dropout: float
    probed_volts: float
    pin_ceiling: float

    def solve(self, vout: float, level: float) -> tuple[float, float, float]:
        """The string's current, the voltage on its pin, and the sinks' current."""
        sink, above_knee = self.sinking * level, vout - self.knee
        idle_volts = 0.0 if sink > 0 else self.probed_volts
        if not self.conducts:
            return 0.0, idle_volts, 0.0
        if sink <= 0 and not self.shunt:
            volts = vout - self.unlit_drop
            return 0.0, volts if volts > idle_volts else idle_volts, 0.0
        if above_knee <= 0:
            return 0.0, idle_volts, 0.0
        resistance, shunt = self.resistance, self.shunt
        volts = (above_knee - resistance * sink) / (1 + resistance * shunt)
        if volts < self.dropout:
            volts = above_knee / (1 + resistance * (shunt + sink / self.dropout))
            sink *= volts / self.dropout
        return sink + shunt * volts, volts if volts > idle_volts else idle_volts, sink

    def vout_for(self, volts: float, sink: float) -> float:
        """The VOUT at which the pin is at `volts` while the sinks take `sink`."""
        if not self.conducts:
            return math.inf
        return self.knee + self.resistance * (sink + self.shunt * volts) + volts


class Tap(NamedTuple):
    """A pin's place on a branch, and its shares of the string's and the sinks' currents."""

    chip: int
    channel: int
    string_share: float
    sink_share: float


class Load:
    """Everything on VOUT. Equal strings are solved once. `levels` are the chips' dim levels."""

    def __init__(
        self, chips: Sequence[ChipHardware], drives: Sequence[Drive], faults: Faults
    ) -> None:
        taps: dict[Branch, list[Tap]] = {}
        counts: dict[Branch, int] = {}
        for index, (chip, drive) in enumerate(zip(chips, drives, strict=True)):
            for string in all_strings(chip):
                branch = _branch(index, chip, string, drive, faults)
                taps.setdefault(branch, []).extend(_taps(index, string, drive, faults))
                counts[branch] = counts.get(branch, 0) + 1
        self.groups = [(branch, counts[branch], taps[branch]) for branch in taps]
        self._drawing = [(b, n) for b, n in counts.items() if b.conducts and (b.sinking or b.shunt)]
        self._steering = [branch for branch in counts if branch.steers]
        self.awaits_sinks = any(branch.set_current > 0 for branch in self._steering) and not any(
            branch.sinking > 0 for branch in counts
        )
        leakage = max(chips[0].components.leakage_resistance, SHORT_OHMS)
        self.conductance = output_shunt(faults) + (1 / leakage if leakage < OPEN_OHMS else 0.0)

    def current(self, vout: float, levels: Sequence[float]) -> float:
        total = vout * self.conductance
        for branch, count in self._drawing:
            total += count * branch.solve(vout, levels[branch.chip])[0]
        return total

    def required_vout(self, levels: Sequence[float]) -> float:
        """The VOUT that brings the lowest steering pin to regulation; 0 if none steers."""
        required_vout = 0.0
        for branch in self._steering:
            required_vout = max(
                required_vout,
                branch.vout_for(branch.headroom, branch.set_current * levels[branch.chip]),
            )
        return required_vout

    def set_current(self, levels: Sequence[float]) -> float:
        """What the sinks in the loop take once they are on."""
        strings = ((branch, count) for branch, count, _ in self.groups if branch.conducts)
        return sum(count * each.set_current * levels[each.chip] for each, count in strings)

    def load_knees(self, levels: Sequence[float]) -> Iterator[float]:
        """The values of VOUT at which a current or a pin's voltage bends."""
        for branch, _, _ in self.groups:
            if branch.conducts and (branch.sinking or branch.shunt):
                yield branch.knee
                yield branch.vout_for(branch.dropout, branch.sinking * levels[branch.chip])
            elif branch.conducts:
                yield branch.unlit_drop + branch.probed_volts


def dropout_voltage(drive: Drive) -> float:
    """The pin voltage under which a sink is a resistor."""
    return max(drive.dropout_voltage or drive.regulation_voltage / 2, _MIN_DROPOUT)


def all_strings(chip: ChipHardware) -> list[LedString]:
    """The strings, and one of no LEDs for each unused pin."""
    used = {pin for string in chip.strings for pin in string.pins}
    unused = [pin for pin in range(1, chip.channels + 1) if pin not in used]
    return [*chip.strings, *(LedString((pin,), 0, 0.0, 0.0, 0.0) for pin in unused)]


def _branch(
    index: int, chip: ChipHardware, string: LedString, drive: Drive, faults: Faults
) -> Branch:
    def sizes(kind: str) -> list[float]:
        sites = (FaultSite(kind, index, pin) for pin in string.pins)
        return [faults[site] for site in sites if site in faults]

    parts, has_leds = chip.components, string.series > 0
    shorted = sum(sizes("leds_shorted"))
    leds = max(string.series - shorted, 0)
    knee = leds * max(string.vf - string.rd * string.at, 0.0)
    if has_leds:
        conducts, to_ground = not sizes("string_open"), parts.bleeder_resistance
    else:
        conducts = bool(parts.unused_tied_high)
        to_ground = OPEN_OHMS if conducts else parts.unused_resistance
    shunt = 1 / max(to_ground, SHORT_OHMS) if to_ground < OPEN_OHMS else 0.0
    shunt += len(sizes("pin_to_ground")) / SHORT_OHMS
    sinking = [drive.sink_on[pin - 1] for pin in string.pins]
    steering = [drive.steers[pin - 1] for pin in string.pins]
    probe = drive.probe_current * len(string.pins)
    currents = [max(drive.sink_current[pin - 1], 0.0) for pin in string.pins]
    has_cascode = has_leds and parts.cascode_rail > 0
    return Branch(
        chip=index,
        conducts=conducts,
        has_leds=has_leds,
        knee=knee,
        resistance=leds * string.rd + (SHORT_OHMS if shorted or not has_leds else 0.0),
        unlit_drop=min(leds * _UNLIT_SHARE_OF_VF * string.vf, knee),
        shunt=shunt,
        sinking=sum(compress(currents, sinking)),
        set_current=sum(compress(currents, map(max, sinking, steering))),
        steers=any(steering),
        headroom=drive.regulation_voltage or drive.dropout_voltage,
        dropout=dropout_voltage(drive),
        probed_volts=min(probe / shunt if shunt else math.inf, _PROBE_COMPLIANCE) if probe else 0.0,
        pin_ceiling=max(parts.cascode_rail - CASCODE_THRESHOLD, 0.0) if has_cascode else math.inf,
    )


def _taps(index: int, string: LedString, drive: Drive, faults: Faults) -> Iterator[Tap]:
    on = (pin for pin in string.pins if drive.sink_on[pin - 1])
    sinking = {pin: amps for pin in on if (amps := drive.sink_current[pin - 1]) > 0}
    grounded = [pin for pin in string.pins if FaultSite("pin_to_ground", index, pin) in faults]
    carrying = dict.fromkeys(grounded, 1.0) or sinking or dict.fromkeys(string.pins, 1.0)
    for pin in string.pins:
        yield Tap(index, pin, _share(pin, carrying if string.series else {}), _share(pin, sinking))


def _share(pin: int, weights: dict[int, float]) -> float:
    return weights[pin] / sum(weights.values()) if pin in weights else 0.0
