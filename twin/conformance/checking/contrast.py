"""How a failing device's outputs differ from a good part's, for rules that name no one signal."""

from __future__ import annotations

from twin.conformance.checking.subject import Subject
from twin.conformance.devices.device import Device, TwinDevice, apply
from twin.conformance.devices.experiment import Experiment
from twin.units import format_quantity

_MARGIN = 0.005
_MAX_SIGNALS = 2


def good_ranges(subject: Subject, experiment: Experiment, at_ns: int) -> dict[str, str]:
    """For the outputs that stray furthest at a time, what the twin gives between its corners."""
    bench = subject.bench
    seen = _outputs(subject.device(experiment.options), experiment, at_ns)
    options = bench.merged(experiment.options)
    options.pop("params", None)
    good = [
        _outputs(TwinDevice(bench.board, **options | {"corner": corner}), experiment, at_ns)
        for corner in ("min", "typ", "max")
    ]
    strays = []
    for name in seen.keys() & good[0].keys():
        if bench.twin.ports[name].kind == "logic":
            continue
        low, high = min(each[name] for each in good), max(each[name] for each in good)
        size = max(abs(low), abs(high), abs(seen[name]), 1e-3)
        low, high = low - _MARGIN * size, high + _MARGIN * size
        if (beyond := max(low - seen[name], seen[name] - high) / size) > 0:
            unit = bench.twin.ports[name].unit
            ends = " .. ".join(format_quantity(end, unit, 5) for end in (low, high))
            strays.append((-beyond, name, ends))
    return {name: ends for _, name, ends in sorted(strays)[:_MAX_SIGNALS]}


def _outputs(device: Device, experiment: Experiment, at_ns: int) -> dict[str, float]:
    device.reset()
    now = 0
    for stimulus in (each for each in experiment.stimuli if each.at_ns < at_ns):
        if stimulus.at_ns > now:
            device.advance(now := stimulus.at_ns)
        apply(device, stimulus)
    *_, (_, row) = device.advance(at_ns)
    pairs = zip(device.signals, row, strict=True)
    return {name: float(value) for name, value in pairs if value is not None}
