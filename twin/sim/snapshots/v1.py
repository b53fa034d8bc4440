"""Version 1 of a twin's snapshot held its solver's segment, and lists by position."""

from collections.abc import Mapping
from typing import Any

# These are version 1's orders, whatever the classes become.
_WAVEFORM = ("start_ns", "start", "end_ns", "end", "exponential")
_FAULT = ("kind", "chip", "channel", "size")
_STIMULI = {
    "Level": ("value", "high"),
    "Clock": ("frequency", "duty"),
    "Pulses": ("count", "low_ns", "high_ns"),
    "Ramp": ("to", "over_ns"),
}
_PIN_KEYS = {
    "played": "edges_played",
    "held": "clock_held",
    "last_rise": "last_rise_ns",
    "last_fall": "last_fall_ns",
}
_CHIP_WAVEFORMS = {"forced": "forced_TJ", "gates": "VGATE", "levels": "dim_level"}
_STATE = {"VOUT": "VOUT", "inductor": "inductor_current", "comp_charge": "comp_capacitor_voltage"}


def upgrade(data: Mapping[str, Any]) -> dict[str, Any]:
    """The same snapshot as version 2. Each chart's part has a version of its own."""
    pins = {name.removeprefix("."): _pin(pin) for name, pin in data["pins"].items()}
    circuit = _circuit(data["circuit"], data["time_ns"], len(data["charts"]))
    return {**data, "version": 2, "pins": pins, "circuit": circuit}


def _named(keys: tuple[str, ...], values: list[Any]) -> dict[str, Any]:
    return dict(zip(keys, values, strict=True))


def _pin(pin: Mapping[str, Any]) -> dict[str, Any]:
    kind, *fields = pin["stimulus"]
    renamed = {_PIN_KEYS.get(key, key): value for key, value in pin.items()}
    return renamed | {"stimulus": {kind: _named(_STIMULI[kind], fields)}}


def _circuit(circuit: Mapping[str, Any], now: int, chips: int) -> dict[str, Any]:
    start_ns, end_ns, old = circuit["start_ns"], circuit["end_ns"], circuit["surroundings"]
    done = (now - start_ns) / (end_ns - start_ns) if end_ns else 0.0
    state = {"comp_wound_up": circuit["wound"]}
    for key, name in (_STATE | {f"{n}.TJ": f"TJ[{n + 1}]" for n in range(chips)}).items():
        start, end = circuit["values"][key]
        state[name] = start + (end - start) * done
    waveforms = {**old["inputs"], "input_switch": old["closed"]}
    for key, name in _CHIP_WAVEFORMS.items():
        waveforms |= {f"{name}[{chip}]": each for chip, each in enumerate(old[key], 1)}
    sources = {name: _named(_WAVEFORM, each) for name, each in waveforms.items() if each}
    sources["soft_start_origin"] = _named(("time_ns", "VOUT"), old["ramp_origin"])
    faults = [_named(_FAULT, each) for each in circuit["faults"]]
    return {"state": state, "faults": faults, "sources": sources}
