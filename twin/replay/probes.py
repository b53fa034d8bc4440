"""Which channel stands for which signal of the board, and how it is scaled."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from twin.captures.model import Capture, Channel
from twin.captures.tables.labels import COUNTS
from twin.chart.settings import PinSettings
from twin.errors import InputError, Location, quoted
from twin.names import require
from twin.replay.conditioning import digitize
from twin.sim.twin import Twin
from twin.units import read_quantity

_INVERTED = re.compile(r"(?:[!~]|not )\s*(.+)", re.I)
_ARITHMETIC = re.compile(r"(.+?)\s*([-+*/])\s*(-?[0-9.][^-+*/]*(?:[eE]-[0-9]+)?)")
_MAX_MAPPING_LENGTH = 300
_CMOS = (0.8, 1.5)


@dataclass(frozen=True)
class Probe:
    """A channel, already scaled, on a signal. `written` is how the verdict names it."""

    signal: str
    channel: Channel
    written: str
    inverted: bool = False


def connect(capture: Capture, twin: Twin, mappings: Mapping[str, str]) -> dict[str, Probe]:
    """The probes that `mappings` name, and those whose channel is named like a signal."""
    signals = [name for name in twin.columns if not name.startswith("state.")]
    given = {require(name, signals, "signal"): text for name, text in mappings.items()}
    probes = {
        name: _probe(capture, name, text) for name, text in given.items() if text.lower() != "none"
    }
    taken = {probe.channel.name for probe in probes.values()}
    for name in signals:
        channel = None if name in given else _channel_named(capture, name)
        if channel and channel.name not in taken:
            probes[name] = Probe(name, channel, channel.name)
    if not probes:
        names = ", ".join(channel.name for channel in capture.channels[:12])
        hint = f"give --map PIN=CHANNEL; the capture has {names}"
        raise InputError(
            "no channel is named like a pin of the board", Location(capture.file), hint
        )
    for probe in probes.values():
        _check(probe, twin, capture)
    return {name: probes[name] for name in signals if name in probes}


def pin_settings(twin: Twin, signal: str) -> PinSettings | None:
    return next(iter(twin.runners.values())).pin_settings.get(signal)


def thresholds(twin: Twin, signal: str) -> tuple[float, float]:
    """VIL and VIH of a pin; for any other signal, levels that suit 1.8 V logic and above."""
    pin = pin_settings(twin, signal)
    return (pin.low, pin.high) if pin and pin.low is not None and pin.high is not None else _CMOS


def logic_levels(probe: Probe, twin: Twin) -> Channel:
    """A probe's levels, inverted if so asked."""
    channel = digitize(probe.channel, *thresholds(twin, probe.signal))
    flipped = np.where(np.isfinite(channel.values), 1 - channel.values, channel.values)
    return replace(channel, values=flipped) if probe.inverted else channel


def _channel_named(capture: Capture, signal: str) -> Channel | None:
    """The channel of that name in the outermost scope. `ILED1_on` is a digital VCD's ILED1."""
    found = capture.named(signal) or capture.named(f"{signal}_on")
    depth = min((channel.name.count(".") for channel in found), default=0)
    outermost = [channel for channel in found if channel.name.count(".") == depth]
    if len(outermost) > 1:
        hint = f"choose one, as in --map {signal}={outermost[0].name}"
        raise InputError(f"several channels are named {signal}", Location(capture.file), hint)
    return outermost[0] if outermost else None


def _probe(capture: Capture, signal: str, written: str) -> Probe:
    if len(written) > _MAX_MAPPING_LENGTH:
        raise InputError(f"the mapping of {signal} is too long: {quoted(written)}")
    is_name = any(channel.name == written for channel in capture.channels)
    inverted = None if is_name else _INVERTED.fullmatch(written)
    channel = _evaluate(capture, inverted[1] if inverted else written)
    return Probe(signal, channel, written, bool(inverted))


def _evaluate(capture: Capture, text: str) -> Channel:
    """A channel with any number of `*k`, `/k`, `+k` and `-k`, worked from left to right."""
    is_name = any(channel.name.casefold() == text.casefold() for channel in capture.channels)
    if not is_name and (parts := _ARITHMETIC.fullmatch(text)):
        channel, number = _evaluate(capture, parts[1]), read_quantity(parts[3])[0]
        if parts[2] in "*/" and not number:
            raise InputError(f"{quoted(text)} scales by zero")
        operation = {"*": np.multiply, "/": np.divide, "+": np.add, "-": np.subtract}[parts[2]]
        values = operation(channel.values, number)
        # An offset or a change of sign does not say how large a count is.
        is_counts = channel.unit == COUNTS and (parts[2] in "+-" or number == -1)
        unit = COUNTS if is_counts else "scaled"
        return replace(channel, kind="analog", values=values, unit=unit)
    if not is_name and text.startswith("-"):
        return _evaluate(capture, f"{text[1:]}*-1")
    return capture.channel(text)


def _check(probe: Probe, twin: Twin, capture: Capture) -> None:
    port, channel, where = twin.ports.get(probe.signal), probe.channel, Location(capture.file)
    example = f"--map {probe.signal}={channel.name}"
    if channel.unit == COUNTS:
        message = f"{channel.name} is in ADC counts, and {probe.signal} is given no scale for them"
        hint = f"give the count at zero and the size of a count, as in {example}-128*0.04"
        raise InputError(message, where, hint)
    if port is None:
        return
    is_level = port.kind == "logic" or channel.kind == "digital" or port.clockable
    if probe.inverted and not is_level:
        hint = f"to change its sign, write {example}*-1"
        raise InputError(f"{probe.signal} is analog, so it cannot be inverted", where, hint)
    is_supply = port.direction == "input" and port.kind == "analog" and not port.clockable
    if is_supply and channel.kind == "digital" and np.any(channel.values == 1):
        hint = f"say what a 1 stands for, as in {example}*12"
        raise InputError(f"{probe.signal} needs a value, but its channel is digital", where, hint)
    wanted = "V" if port.kind == "logic" or port.unit == "Hz" else port.unit
    if wanted and channel.unit not in ("", "scaled", wanted, port.unit):
        message = f"{probe.signal} is in {wanted}, but {channel.name} is in {channel.unit}"
        raise InputError(message, where, f"scale it, as in {example}/0.1 for a 0.1 Ω shunt")
