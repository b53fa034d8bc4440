"""A failing device's outputs against the twin's, for a broken rule that blames no signal."""

from twin.conformance.checking.dut import DeviceUnderTest
from twin.conformance.checking.experiment import Experiment
from twin.conformance.devices.device import Device, TwinDevice
from twin.units import format_quantity

_MARGIN = 0.005
_MAX_SIGNALS = 2


def reference_ranges(dut: DeviceUnderTest, experiment: Experiment, at_ns: int) -> dict[str, str]:
    """The twin's range over its corners at `at_ns`, for the outputs that deviate most from it."""
    bench = dut.bench
    seen = _outputs(dut.device(experiment.options), experiment, at_ns)
    options = bench.merged(experiment.options)
    options.pop("params", None)
    good = [
        _outputs(TwinDevice(bench.board, **options | {"corner": corner}), experiment, at_ns)
        for corner in ("min", "typ", "max")
    ]
    deviations = []
    for name in seen.keys() & good[0].keys():
        if bench.twin.ports[name].kind == "logic":
            continue
        low, high = min(each[name] for each in good), max(each[name] for each in good)
        size = max(abs(low), abs(high), abs(seen[name]), 1e-3)
        low, high = low - _MARGIN * size, high + _MARGIN * size
        if (beyond := max(low - seen[name], seen[name] - high) / size) > 0:
            unit = bench.twin.ports[name].unit
            ends = " .. ".join(format_quantity(end, unit, 5) for end in (low, high))
            deviations.append((-beyond, name, ends))
    return {name: ends for _, name, ends in sorted(deviations)[:_MAX_SIGNALS]}


def _outputs(device: Device, experiment: Experiment, at_ns: int) -> dict[str, float]:
    device.reset()
    now = 0
    for step in (each for each in experiment.stimuli if each.at_ns < at_ns):
        if step.at_ns > now:
            device.advance(now := step.at_ns)
        step.apply(device)
    *_, (_, row) = device.advance(at_ns)
    pairs = zip(device.signals, row, strict=True)
    return {name: float(value) for name, value in pairs if value is not None}
