"""The circuit under one set of commands and faults, and every value in it at one instant."""

import math
from typing import NamedTuple

from twin.analog.faults import Faults, FaultSite, setting_resistance
from twin.analog.hardware import Drive, Hardware
from twin.analog.inductive import InductiveStage
from twin.analog.pump import Pump
from twin.analog.slots import TJ_FINAL, Slots
from twin.analog.stage import Stage, StageCurrents, StageFeed
from twin.analog.strings import Load, Tap

_REGULATOR_DROPOUT = 0.1


class SourceValues(NamedTuple):
    """The sources at one instant. The lists have an item for each chip."""

    vin: float
    vbat: float
    ambient: float
    feed: StageFeed
    gates: list[float]
    levels: list[float]
    ramp: float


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
        self.load = Load(hardware.chips, drives, faults)
        self.stage: Stage
        if hardware.stage == "pump":
            self.stage = Pump(self.parts, self.drive)
        else:
            self.stage = InductiveStage(self.parts, self.drive, faults, hardware.stage == "sepic")
        clamp = self.drive.output_clamp
        self._max_output = min(self.stage.max_output, clamp if clamp > 0 else math.inf)
        # With every sink off no LED pin can regulate, so a soft-start ramp runs on.
        ramps_unloaded = self.drive.ramp_rate > 0 and not self.load.any_sinking
        self._follows_pins = self.drive.regulates and not ramps_unloaded
        flags = sum(drive.flag for drive in drives) + pulled_low
        self._fault_line = 0.0 if flags else 1.0
        self._supply_current = sum(drive.supply_current for drive in drives)
        self.tj_slots = [own["TJ"] for own in slots.chips]
        self._chips = []
        for index, (chip, drive) in enumerate(zip(hardware.chips, drives, strict=True)):
            settings = [
                setting_resistance("iset", index, chip.components.iset_resistance, faults),
                setting_resistance("fset", index, chip.components.fset_resistance, faults),
                float(flags > drive.flag),
                *[0.0] * (3 * chip.channels),
            ]
            self._chips.append((drive, FaultSite("ovp_open", index) not in faults, settings))
        self._groups = [
            (branch, count, [_placed(tap, slots) for tap in taps])
            for branch, count, taps in self.load.groups
        ]

    def setpoint(self, levels: list[float]) -> float:
        """The VOUT that the loop works towards once soft start has ended."""
        return (
            min(self.load.required_vout(levels), self._max_output)
            if self._follows_pins
            else self._max_output
        )

    def values(
        self,
        inputs: SourceValues,
        vout: float,
        currents: StageCurrents,
        comp_charge: float,
        comp_pin: float,
    ) -> list[float]:
        """Every slot but the die temperatures, which the trajectory integrates."""
        vin, levels = inputs.vin, inputs.levels
        chip_current = self._supply_current + currents.from_vdd if vin > 0 else 0.0
        drawn = currents.input + (chip_current if self.hardware.rail == "VIN" else 0.0)
        values = [vin, inputs.vbat, inputs.ambient, vout, drawn, currents.sensed, currents.peak]
        values += (comp_pin, self._fault_line, currents.inductor, comp_charge)
        watts = []
        for (drive, senses_output, settings), gate in zip(self._chips, inputs.gates, strict=True):
            values += (0.0, 0.0, vdd(drive, vin), vout if senses_output else 0.0, gate, *settings)
            watts.append(vin * drive.supply_current)
        watts[0] += currents.heat + (vin - inputs.feed.vdd) * currents.from_vdd
        for branch, count, taps in self._groups:
            string, volts, sink = branch.solve(vout, levels[branch.chip])
            volts = min(volts, branch.pin_ceiling)
            watts[branch.chip] += count * volts * sink
            for vled, isink, iled, sink_share, string_share in taps:
                values[vled] = volts
                values[isink] = sink * sink_share
                values[iled] = string * string_share
        for first, chip, power in zip(self.tj_slots, self.hardware.chips, watts, strict=True):
            values[first + TJ_FINAL] = inputs.ambient + chip.components.thermal_resistance * power
        return values


def _placed(tap: Tap, slots: Slots) -> tuple[int, int, int, float, float]:
    vled, isink, iled = (
        slots.chips[tap.chip][name] + tap.channel - 1 for name in ("VLED", "ISINK", "ILED")
    )
    return vled, isink, iled, tap.sink_share, tap.string_share
