"""The circuit under one set of commands and faults, and every value in it at one instant."""

import math
from collections.abc import Hashable
from functools import lru_cache
from typing import Any, NamedTuple

from twin.analog.faults import Faults, FaultSite, setting_resistance
from twin.analog.hardware import ChipHardware, Drive, Hardware
from twin.analog.heat import ROOM
from twin.analog.inductive import InductiveStage
from twin.analog.linear import Linear
from twin.analog.pump import Pump
from twin.analog.slots import (
    AVALANCHE,
    COMP_CHARGE,
    FAULT,
    INDUCTOR,
    SOURCE,
    VIN,
    VOUT,
    VSUPPLIED,
    Slots,
)
from twin.analog.stage import Stage, StageCurrents, StageFeed
from twin.analog.strings import Load, Tap

_REGULATOR_DROPOUT = 0.1
_CHIP_DRAWS_FROM_VOLTS = 0.1
_SAG_ROUNDS = 8
_NETWORKS_REMEMBERED = 512


class SourceValues(NamedTuple):
    """The sources at one instant. The lists have an item for each chip."""

    vin: float
    vbat: float
    feed: StageFeed
    gates: list[float]
    levels: list[float]
    ramp: float
    source: float
    """What the stage's supply is set to. `feed` has what reaches the board."""


def vdd(drive: Drive, vin: float) -> float:
    """VDD, which follows VIN down when the regulator drops out."""
    return max(min(drive.VDD, vin - _REGULATOR_DROPOUT), 0.0)


class Network:
    def __init__(
        self,
        hardware: Hardware,
        slots: Slots,
        drives: tuple[Drive, ...],
        faults: Faults,
        pulled_low: bool,
    ) -> None:
        self.hardware, self.drives = hardware, drives
        self.parts, self.drive = hardware.chips[0].components, drives[0]
        sized_faults = frozenset(faults.items())
        self.identity = _identity(hardware, drives, sized_faults, pulled_low)
        """One object for all equal networks, which is quicker to hash than they are."""
        self.load = _shared_load(hardware.chips, drives, sized_faults)
        self.supply = None if hardware.supply.is_ideal else hardware.supply
        self._on_vin = hardware.rail == "VIN"
        self.stage: Stage
        if hardware.stage == "pump":
            self.stage = Pump(self.parts, self.drive)
        elif hardware.stage == "linear":
            self.stage = Linear(self.parts, self.drive)
        else:
            self.stage = InductiveStage(self.parts, self.drive, faults, hardware.stage == "sepic")
        clamp = self.drive.output_clamp
        self._max_output = min(self.stage.max_output, clamp if clamp > 0 else math.inf)
        # With every sink off no LED pin can regulate, so a soft-start ramp runs on.
        runs_on = self.drive.ramp_rate > 0 and self.drive.ramps_unloaded and self.load.awaits_sinks
        self._follows_pins = self.drive.regulates and not runs_on
        flags = sum(drive.flag for drive in drives) + pulled_low
        self._supply_current = sum(drive.supply_current for drive in drives)
        self._slots, self._fixed = slots.chips, [0.0] * len(slots.tolerances)
        self._fixed[FAULT] = 0.0 if flags else 1.0
        self._ovp_slots: list[int] = []
        self._dies: list[tuple[int, float]] = []  # each final temperature's slot, and RθJA
        for index, (chip, drive) in enumerate(zip(hardware.chips, drives, strict=True)):
            own, parts = slots.chips[index], chip.components
            for pin, ohms in (("iset", parts.iset_resistance), ("fset", parts.fset_resistance)):
                slot = own[f"R_{pin.upper()}_PIN"]
                self._fixed[slot] = setting_resistance(pin, index, ohms, faults)
            self._fixed[own["FAULT_PULLED"]] = float(flags > drive.flag)
            self._ovp_slots += [] if FaultSite("ovp_open", index) in faults else [own["VOVP"]]
            self._dies.append((own["tj_final"], parts.thermal_resistance))
        # What was last worked out from the sources, and from which.
        self._blank, self._setpoint, self._knees = self._fixed, 0.0, list[float]()
        self._blank_inputs: SourceValues | None = None
        self._levels: list[float] | None = None
        self.target_inputs: SourceValues | None = None
        self.target: Any = None  # the loop's
        self._groups = [
            (branch, count, [_placed(tap, slots) for tap in taps])
            for branch, count, taps in self.load.groups
        ]

    def setpoint(self, levels: list[float]) -> float:
        """The VOUT that the loop works towards once soft start has ended."""
        if levels is not self._levels:
            self._use_levels(levels)
        return self._setpoint

    def load_knees(self, levels: list[float]) -> list[float]:
        """The values of VOUT at which a current or a pin's voltage bends."""
        if levels is not self._levels:
            self._use_levels(levels)
        if not self._knees:
            self._knees = list(self.load.load_knees(levels))
        return self._knees

    def _use_levels(self, levels: list[float]) -> None:
        self._levels, self._setpoint, self._knees = levels, self._find_setpoint(levels), []

    def _find_setpoint(self, levels: list[float]) -> float:
        if not self._follows_pins:
            return self._max_output
        volts = self.load.required_vout(levels)
        if seconds := self.drive.pre_boost:
            # Short pulses do not use up a pre-emptive boost's charge, so the loop cuts it back.
            volts += self.load.set_current(levels) * seconds / self.parts.output_capacitance
        return min(volts, self._max_output)

    def bottleneck(self, inputs: SourceValues) -> str | None:
        """The first limit that steady regulation would meet. `inputs` are the sources' own."""
        vout = self.load.required_vout(inputs.levels)
        return self.bottleneck_at(vout, inputs) if 0 < vout < math.inf else None

    def bottleneck_at(self, vout: float, inputs: SourceValues) -> str | None:
        """What keeps the stage from holding `vout` against the load, if anything does."""
        if vout > self._max_output:
            return "clamp"
        output = max(self.load.current(vout, inputs.levels), self.load.set_current(inputs.levels))
        limit = self.stage.bottleneck(vout, inputs.feed, output)
        if limit or not self.supply:
            return limit
        # Each sag asks for more current, which sags the supply further.
        for _ in range(_SAG_ROUNDS):
            currents = self.stage.for_output(vout, inputs.feed, output) or StageCurrents(
                input=output
            )
            watts = self.drawn(inputs, currents) * inputs.feed.volts
            if (volts := self.supply.steady_voltage(inputs.source, watts)) is None:
                return "supply"
            inputs = self.at_supplied(inputs, volts)
            if self.stage.bottleneck(vout, inputs.feed, output):
                return "supply"
        return None

    def at_supplied(self, inputs: SourceValues, volts: float) -> SourceValues:
        """The inputs as the board sees them, with `volts` on its input capacitor."""
        vin, vbat = (volts, inputs.vbat) if self._on_vin else (inputs.vin, volts)
        feed = StageFeed(volts, inputs.feed.closed, vdd(self.drive, vin))
        return SourceValues(vin, vbat, feed, *inputs[3:])

    def drawn(self, inputs: SourceValues, currents: StageCurrents) -> float:
        """What the board takes from the stage's supply."""
        if not self._on_vin:
            return currents.input
        vin = inputs.vin
        powered = 1.0 if vin >= _CHIP_DRAWS_FROM_VOLTS else max(vin, 0.0) / _CHIP_DRAWS_FROM_VOLTS
        return currents.input + (self._supply_current + currents.from_vdd) * powered

    def values(
        self,
        inputs: SourceValues,
        vout: float,
        currents: StageCurrents,
        comp_charge: float,
        comp_pin: float,
    ) -> list[float]:
        """Every slot but the die temperatures, at room temperature. The circuit adds the heat."""
        if inputs is not self._blank_inputs:
            self._blank_inputs, self._blank = inputs, self._from_sources(inputs)
        values, levels = self._blank.copy(), inputs.levels
        if self.supply:
            given = self.supply.current(inputs.source, inputs.feed.volts)
        else:
            given = self.drawn(inputs, currents)
        values[VOUT:FAULT] = vout, given, currents.sensed, currents.peak, comp_pin
        values[AVALANCHE], values[INDUCTOR] = currents.avalanche, currents.inductor
        values[COMP_CHARGE] = comp_charge
        for slot in self._ovp_slots:
            values[slot] = vout
        final, ohms = self._dies[0]
        values[final] += ohms * (currents.heat + (inputs.vin - inputs.feed.vdd) * currents.from_vdd)
        for branch, count, taps in self._groups:
            string, volts, sink = branch.solve(vout, levels[branch.chip])
            if volts > branch.pin_ceiling:
                volts = branch.pin_ceiling
            final, ohms = self._dies[branch.chip]
            values[final] += ohms * count * volts * sink
            for vled, isink, iled, sink_share, string_share in taps:
                values[vled] = volts
                values[isink] = sink * sink_share
                values[iled] = string * string_share
        return values

    def _from_sources(self, inputs: SourceValues) -> list[float]:
        """The slots that follow from the sources alone, and zeros."""
        values, vin = self._fixed.copy(), inputs.vin
        values[VIN:VOUT] = vin, inputs.vbat, ROOM
        values[VSUPPLIED], values[SOURCE] = inputs.feed.volts, inputs.source
        for chip, (final, ohms) in enumerate(self._dies):
            drive, own = self.drives[chip], self._slots[chip]
            values[own["VDD"]], values[own["VGATE"]] = vdd(drive, vin), inputs.gates[chip]
            values[final] = ROOM + ohms * vin * drive.supply_current
        return values


@lru_cache(maxsize=_NETWORKS_REMEMBERED)
def _identity(*_description: Hashable) -> object:
    return object()


@lru_cache(maxsize=_NETWORKS_REMEMBERED)
def _shared_load(
    chips: tuple[ChipHardware, ...],
    drives: tuple[Drive, ...],
    faults: frozenset[tuple[FaultSite, float]],
) -> Load:
    return Load(chips, drives, dict(faults))


def _placed(tap: Tap, slots: Slots) -> tuple[int, int, int, float, float]:
    vled, isink, iled = (
        slots.chips[tap.chip][name] + tap.channel - 1 for name in ("VLED", "ISINK", "ILED")
    )
    return vled, isink, iled, tap.sink_share, tap.string_share
