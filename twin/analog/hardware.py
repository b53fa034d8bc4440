"""What a circuit is built from, and what a chip tells it to do. All in base SI units."""

import math
from typing import NamedTuple

from twin.analog.supply import Supply
from twin.units import OPEN_OHMS

SHORT_OHMS = 0.02


class Components(NamedTuple):
    """The fixed values around one chip. On a shared stage the first chip's values build it."""

    inductance: float = 0.0
    inductor_resistance: float = 0.0
    output_capacitance: float = 0.0
    leakage_resistance: float = OPEN_OHMS
    diode_drop: float = 0.0
    switch_resistance: float = 0.0
    switch_on_die: float = 0.0
    switching_time: float = 0.0
    breakdown_voltage: float = 200.0
    min_on_time: float = 0.0
    min_off_time: float = 0.0
    disconnect_resistance: float = 0.0
    gate_capacitance: float = 0.0
    gate_current: float = 0.0
    gate_voltage: float = 0.0
    comp_capacitance: float = 0.0
    comp_resistance: float = 0.0
    comp_source: float = 0.0
    comp_sink: float = 0.0
    comp_gain: float = 0.0
    comp_offset: float = 0.0
    comp_ceiling: float = 0.0
    comp_transconductance: float = 0.0
    slope_per_volt: float = 0.0
    slope_floor: float = 0.0
    slope_ceiling: float = 0.0
    cascode_rail: float = 0.0
    unused_resistance: float = 0.0
    unused_tied_high: float = 0.0
    bleeder_resistance: float = OPEN_OHMS
    iset_resistance: float = OPEN_OHMS
    fset_resistance: float = OPEN_OHMS
    thermal_resistance: float = 0.0
    flag_low_voltage: float = 0.4
    flag_high_voltage: float = 1.5


class Drive(NamedTuple):
    """One chip's commands. The capitals are also signals that users see."""

    sink_on: tuple[bool, ...]
    steers: tuple[bool, ...]
    sink_current: tuple[float, ...]
    BOOST: bool = False
    INPUT_SWITCH: bool = False
    FSW: float = 0.0
    VDD: float = 0.0
    PUMP: float = 0.0
    flag: bool = False
    regulation_voltage: float = 0.0
    dropout_voltage: float = 0.0
    dim_level: float = 1.0
    dim_time_constant: float = 0.0
    dim_slew: float = 0.0
    probe_current: float = 0.0
    switch_limit: float = math.inf
    ramp_rate: float = 0.0
    ramps_unloaded: bool = True
    comp_runs: bool = True
    comp_reset: bool = False
    supply_current: float = 0.0
    pump_resistance: float = 0.0
    regulates: bool = True
    output_clamp: float = 0.0
    pre_boost: float = 0.0


class LedString(NamedTuple):
    """LEDs in series from VOUT to one or more pins. Each drops `vf + rd * (I - at)`."""

    pins: tuple[int, ...]
    series: int
    vf: float
    at: float
    rd: float


class ChipHardware(NamedTuple):
    """A chip and its strings. A pin with no string is terminated as unused."""

    components: Components
    channels: int
    strings: tuple[LedString, ...]


class Hardware(NamedTuple):
    """A whole board. `rail` names the supply that feeds the stage: VIN or VBAT."""

    stage: str
    rail: str
    chips: tuple[ChipHardware, ...]
    supply: Supply
    senses: frozenset[str]
    """What the chips measure. A pin that they do not measure cannot have a fault."""
