"""Why strings get less than their current: what binds, with its numbers and a likely mend."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from twin.analog.faults import Faults, FaultSite
from twin.analog.network import Network, SourceValues
from twin.analog.slots import VOUT, VSUPPLIED
from twin.analog.strings import Branch
from twin.chart import Runner
from twin.units import format_quantity

_GROUNDED_SIEMENS = 1.0  # a bleeder is far under this, and a short far over
_JUST_ABOVE = 1.02
_SUPPLY_OFF_VOLTS = 1.0
_SUPPLY_SEARCH_ROUNDS = 16


class Witness(NamedTuple):
    """The board at an instant at which strings were short of current."""

    network: Network
    inputs: SourceValues
    values: Sequence[float]
    faults: Faults
    leaves: tuple[str, ...]


class Cause(NamedTuple):
    name: str
    text: str


def can_light(branch: Branch) -> bool:
    """Whether it is a whole string whose current goes through its sinks."""
    return branch.has_leds and branch.conducts and branch.shunt < _GROUNDED_SIEMENS


def needed_vout(network: Network, levels: Sequence[float]) -> float:
    """The VOUT that regulates every whole string in use, in the loop or out of it."""
    needs = (
        each.vout_for(each.headroom, each.set_current * levels[each.chip])
        for each, _, _ in network.load.groups
        if each.set_current and can_light(each)
    )
    return max(needs, default=0.0)


def faults_in(faults: Faults) -> str:
    """A clause that names the faults, or nothing."""
    names = [f"{s.kind} on channel {s.channel}" if s.channel else s.kind for s in faults]
    return f" with {' and '.join(names)} in the circuit" if names else ""


def pin_names(channels: Iterable[int]) -> str:
    numbers = sorted(set(channels))
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"LED{numbers[0]} to LED{numbers[-1]}"
    *others, last = (f"LED{number}" for number in numbers)
    return f"{', '.join(others)} and {last}" if others else last


def ovp_cause(need: float, ovp: float) -> Cause:
    text = (
        f"OVP binds. The strings need {_volts(need)}, but it trips at {_volts(ovp)}; raise the "
        "OVP level, or use fewer LEDs in series"
    )
    return Cause("ovp", text)


def bottleneck(witness: Witness) -> tuple[str | None, float]:
    """What binds in the steady state, and at which VOUT."""
    network, inputs = witness.network, witness.inputs
    volts = needed_vout(network, inputs.levels)
    if witness.values[VOUT] >= volts and network.setpoint(inputs.levels) > volts:
        volts = witness.values[VOUT] * _JUST_ABOVE  # the loop is after a pin that never rises
    return network.bottleneck_at(volts, inputs) if volts else None, volts


def has_collapsed(witness: Witness) -> bool:
    """Whether a supply that could carry the load is stuck low, where the stage cannot use it."""
    network, inputs = witness.network, witness.inputs
    name, volts = bottleneck(witness)
    if name or not volts or not network.supply or not network.stage.running:
        return False
    sagged = network.at_supplied(inputs, witness.values[VSUPPLIED])
    amps = max(network.load.current(volts, inputs.levels), network.load.set_current(inputs.levels))
    return network.stage.bottleneck(volts, sagged.feed, amps) is not None


def diagnose(witness: Witness, runner: Runner, ovp: float, pulsed: bool, held_back: bool) -> Cause:
    """`ovp` is the VOUT at which OVP last tripped, or infinite. `pulsed`: the light comes in
    pulses. `held_back`: the chip commands less than was asked for.
    """
    network, inputs = witness.network, witness.inputs
    need = needed_vout(network, inputs.levels)
    if need > ovp:
        return ovp_cause(need, ovp)
    if inputs.source < _SUPPLY_OFF_VOLTS:
        return Cause("supply", f"the stage's supply is off, at {_volts(inputs.source)}; turn it on")
    if FaultSite("vout_short") in witness.faults:
        return Cause("short", f"the short holds VOUT at {_volts(witness.values[VOUT])}")
    if has_collapsed(witness):
        text = (
            f"the supply has collapsed. {_volts(inputs.source)} with {supply_limits(network)} "
            "could carry the steady load, but a start or a dip pulled it down to "
            f"{_volts(witness.values[VSUPPLIED])} at the board, and the converter holds it there "
            "by drawing all that it can; use a supply with more in reserve"
        )
        return Cause("supply", text)
    name, volts = bottleneck(witness)
    states = _limiting_states(runner, witness.leaves)
    if name is None or (name == "broken_stage" and not network.stage.running):
        return _without_bottleneck(witness, need, states, pulsed, held_back)
    text = _BindingLimit(witness, volts, held_back).describe(name)
    if volts > need:
        text = f"a pin with no current sends the loop towards OVP, out of reach, as {text}"
    return Cause(name, text + (f". The chip is still in {states}" if held_back and states else ""))


def _without_bottleneck(
    witness: Witness, need: float, states: str, pulsed: bool, held_back: bool
) -> Cause:
    network, vout = witness.network, _volts(witness.values[VOUT])
    target = network.setpoint(witness.inputs.levels)
    gap = f"VOUT is at {vout} where the strings need {_volts(need)}"
    if held_back:
        text = f"the chip holds its sinks back in {states or 'its present state'}"
        if target == math.inf:
            text += ", while VOUT climbs to OVP after a pin with no current"
        if pulsed:
            text += ". It does so in every pulse; lengthen them"
        return Cause("soft_start", text)
    if not network.stage.running:
        return Cause("stopped", f"the chip does not run its converter, so {gap}")
    if target < need:
        text = f"they are out of the loop, which serves only the others, so {gap}; restart the chip"
        return Cause("out_of_loop", text)
    if pulsed:
        text = f"the pulses are too short for the stage to refill COUT, so {gap}; lengthen them"
        return Cause("short_pulses", text)
    return Cause("loop", f"the loop does not raise the output: {gap}")


class _BindingLimit:
    """Words for each limit that `Network.bottleneck_at` can name."""

    def __init__(self, witness: Witness, volts: float, held_back: bool) -> None:
        self._network, self._inputs, self._values = witness.network, witness.inputs, witness.values
        self._need, self._held_back = volts, held_back
        self._amps = self._network.load.current(volts, self._inputs.levels)

    def describe(self, name: str) -> str:
        drive, parts = self._network.drive, self._network.parts
        source, amps = _volts(self._inputs.source), format_quantity(self._amps, "A")
        limit = format_quantity(drive.switch_limit, "A")
        load = f"the load needs {amps} at {_volts(self._need)}"
        gets = f"VOUT is only {_volts(self._values[VOUT])}"
        match name:
            case "duty_limit":
                duty = max(1 - parts.min_off_time * drive.FSW, 0)
                return (
                    f"the duty limit binds. A minimum off-time of "
                    f"{format_quantity(parts.min_off_time, 's')} at "
                    f"{format_quantity(drive.FSW, 'Hz')} allows {duty * 100:.1f} %, so from "
                    f"{source} {gets} where {_volts(self._need)} is needed; lower the switching "
                    f"frequency{self._or_more_input()}"
                )
            case "switch_limit":
                return (
                    f"the switch current limit binds. From {source} {load}, more than peaks of "
                    f"{limit} can give, and {gets}; lighten the load, raise the "
                    f"inductance or any adjustable limit{self._or_more_input()}"
                )
            case "losses":
                return (
                    f"the stage's losses bind. From {source} {load}, more than its resistances "
                    f"let through, and {gets}; lighten the load{self._or_more_input()}"
                )
            case "supply":
                return self._supply()
            case "breakdown":
                return (
                    f"the switch breaks down at {_volts(parts.breakdown_voltage)}, before VOUT "
                    f"reaches {_volts(self._need)}; use fewer LEDs in series"
                )
            case "pump_limit":
                return f"the pump's current limit of {limit} binds, as {load}, and {gets}"
            case "pump_headroom":
                ohms = format_quantity(drive.pump_resistance, "Ω")
                return (
                    f"the pump's headroom binds. At {drive.PUMP:g}× from {source} through {ohms} "
                    f"{gets}, but {load}; lower the current or the LEDs' forward voltage"
                    f"{self._or_more_input()}"
                )
            case "headroom":
                return (
                    f"the supply leaves too little headroom. From {source} {gets}, but {load}; "
                    f"use fewer LEDs in series{self._or_more_input()}"
                )
            case "clamp":
                return f"OVP binds. The chip clamps its output, so {gets}, but {load}"
        return f"the stage cannot convert, so {gets}, but {load}"

    def _supply(self) -> str:
        source, supplied = self._inputs.source, self._values[VSUPPLIED]
        watts = format_quantity(self._need * self._amps, "W")
        sag = f": it sags to {_volts(supplied)} at the board" * (supplied * _JUST_ABOVE < source)
        return (
            f"the supply binds. The load needs {watts} and the stage its losses, which "
            f"{_volts(source)} with {supply_limits(self._network)} cannot give{sag}; use a "
            "stronger supply, or less LED current"
        )

    def _or_more_input(self) -> str:
        """The least input voltage at which nothing binds, as a further mend."""
        low, is_boost = self._inputs.source, self._network.hardware.stage == "boost"
        high = self._need if is_boost else 2 * max(self._need, low)
        if self._binds_from(high):
            return ""
        for _ in range(_SUPPLY_SEARCH_ROUNDS):
            middle = (low + high) / 2
            low, high = (middle, high) if self._binds_from(middle) else (low, middle)
        # Soft start's load is light, so getting through it is not yet enough.
        how_far = "well above" if self._held_back else "to"
        return f", or raise the input {how_far} {_volts(math.ceil(high * 20) / 20)}"

    def _binds_from(self, volts: float) -> bool:
        inputs = self._network.at_supplied(self._inputs, volts)._replace(source=volts)
        return self._network.bottleneck_at(self._need, inputs) is not None


def supply_limits(network: Network) -> str:
    supply, limits = network.hardware.supply, []
    if supply.resistance > 0:
        limits.append(f"RSUPPLY = {format_quantity(supply.resistance, 'Ω')}")
    if supply.current_limit < math.inf:
        limits.append(f"ISUPPLY = {format_quantity(supply.current_limit, 'A')}")
    return " and ".join(limits)


def _limiting_states(runner: Runner, leaves: Sequence[str]) -> str:
    """The active state of each region that sets the sinks' current or runs a ramp."""

    def names() -> Iterator[str]:
        for instance, leaf in zip(runner.region_names, leaves, strict=True):
            region = runner.chart.regions.get(instance)
            states = region.by_name.values() if region else ()
            if any(s.outputs.keys() & {"sink_current", "ramp_rate"} for s in states):
                yield f"{instance}.{leaf}"

    return " and ".join(names())


def _volts(volts: float) -> str:
    return format_quantity(round(volts, 3), "V")
