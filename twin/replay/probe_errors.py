"""What the wiring of the bench adds, where it can be read straight off the capture."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twin.captures.model import Capture
from twin.replay import edges
from twin.replay.corner_search import CornerSearch
from twin.replay.envelope import Envelope, OutputBand
from twin.replay.probes import Probe, logic_levels
from twin.replay.simulator import PartSimulator
from twin.sim.twin import Twin
from twin.units import format_quantity

# A share of the channel's largest value, and a fixed amount.
_MAX_OFFSET = {"A": (0.05, 3e-3), "V": (0.03, 0.1)}
_LEAST_SAMPLES = 10
_RAIL_SHARE = 0.12


class Estimate(NamedTuple):
    """Something that is not the chip's doing: its name, what it is, and how far it may go."""

    name: str
    value: str
    bounds: str

    def __str__(self) -> str:
        return f"{self.name}: {self.value}" + (f" ({self.bounds})" if self.bounds else "")


def without_offsets(search: CornerSearch) -> tuple[PartSimulator, list[Estimate]]:
    """Each probe's offset is what it reads while every part's signal is zero."""
    captured, estimates = [], []
    for band in search.envelope.bands.values():
        each = band.captured
        share, fixed = _MAX_OFFSET.get(each.unit, (0, 0))
        most, offset = share * each.size + fixed, _reading_at_zero(band)
        if not each.logic_bounds and 0 < abs(offset) <= most:
            each = replace(each, series=replace(each.series, values=each.series.values - offset))
            value, bound = (format_quantity(v, each.unit, 2) for v in (offset, most))
            estimates.append(Estimate(f"offset of the {each.signal} probe", value, f"±{bound}"))
        captured.append(each)
    return replace(search.simulator, captured=captured), estimates


def _reading_at_zero(band: OutputBand) -> float:
    captured = band.captured
    values = captured.series.resample(band.times)
    is_zero = (np.maximum(band.outer[1], -band.low) < captured.floor / 4) & np.isfinite(values)
    if is_zero.sum() < _LEAST_SAMPLES:
        return 0.0
    values, weights = values[is_zero], band.durations[is_zero]
    near = np.abs(values - np.median(values)) <= 4 * captured.series.noise + captured.floor
    if not weights[near].sum() > weights.sum() / 2:
        return 0.0
    offset = float(np.average(values[near], weights=weights[near]))
    least = max(captured.floor / 2, 4 * captured.series.noise / near.sum() ** 0.5)
    return offset if abs(offset) > least else 0.0


def with_pull_up(
    search: CornerSearch, probes: Mapping[str, Probe]
) -> tuple[PartSimulator, list[Estimate]]:
    """FAULT may be pulled up to one of the board's rails, and is then low while that is off."""
    simulator, band = search.simulator, search.envelope.bands.get("FAULT")
    if not band or not band.excursions():
        return simulator, []
    probe, signals = probes["FAULT"], search.runs[0].outputs
    ends = edges.rails(probe.channel, logic_levels(probe, simulator.nominal))
    is_measured = probe.channel.unit == "V" and not probe.inverted
    for rail in (name for name in ("VDD", "VIN") if name in signals):
        volts = signals[rail].values.max()
        if ends and is_measured and abs(ends[1] - volts) > _RAIL_SHARE * volts:
            continue
        runs = [run.pulled_up_to(rail) for run in search.runs]
        wired = Envelope([band.captured], runs, 0, search.end_ns)
        if (
            ends
            and wired.misfit() < band.misfit()
            and wired.fits_until() >= band.excursions()[0][0]
        ):
            estimate = Estimate("pull-up of FAULT", f"to {rail}, so low while {rail} is off", "")
            return replace(simulator, pull_up=rail), [estimate]
    return simulator, []


def rise_times(capture: Capture, twin: Twin, probes: Mapping[str, Probe]) -> list[Estimate]:
    """The RC with which each logic output rises, where it is slow enough to matter."""
    estimates = []
    for name, probe in probes.items():
        port = twin.ports.get(name)
        if not port or (port.direction, port.kind) != ("output", "logic"):
            continue
        if probe.channel.kind == "analog" and not probe.inverted:
            seconds = edges.rise_time_constant(probe.channel, logic_levels(probe, twin))
            if seconds and max(capture.sample_period / 4, 1e-7) < seconds <= edges.MAX_RISE_SECONDS:
                value, most = (
                    format_quantity(v, "s", 2) for v in (seconds, edges.MAX_RISE_SECONDS)
                )
                estimates.append(Estimate(f"RC of the rise of {name}", value, f"up to {most}"))
    return estimates
