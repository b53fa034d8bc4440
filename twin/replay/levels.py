"""How the steady levels of a capture compare with a run's, whatever their edges do."""

from collections.abc import Sequence

import numpy as np

from twin.replay.envelope import Envelope
from twin.replay.outputs import CapturedOutput
from twin.replay.simulator import Response

_OFF, _STEADY = 0.015, 0.1
_FAR_OFF = 0.2  # more than the probe, the parts and the chip may add up to
_MISSED = 1 / 3
_LEAST_SAMPLES = 10


def is_off_level(captured: Sequence[CapturedOutput], typical: Response) -> bool:
    """Whether VOUT or an LED current is steadily off typical, if only within the allowance."""
    for each in captured:
        if (each.signal == "VOUT" and not each.logic_bounds) or _is_led_current(each):
            wanted = typical.outputs[each.signal].resample(each.series.times)
            settled = max(0.99 * np.percentile(wanted, 90), each.size / 2)
            high = (wanted > settled) & np.isfinite(each.series.values)
            ratios = each.series.values[high] / wanted[high]
            if high.any() and abs(np.percentile(ratios, [25, 50, 75]).mean() - 1) > _OFF:
                return True
    return False


def light_ratio(captured: Sequence[CapturedOutput], run: Response) -> tuple[str, float] | None:
    """An LED current, and its ratio to the run's while both are lit, if it is steadily far off."""
    for each in filter(_is_led_current, captured):
        values, wanted = each.series.values, run.outputs[each.signal].resample(each.series.times)
        lit = (wanted > 0.9 * wanted.max()) & (values > each.size / 2)
        if lit.sum() >= _LEAST_SAMPLES:
            low, ratio, high = np.percentile(values[lit] / wanted[lit], [25, 50, 75])
            if abs(ratio - 1) > _FAR_OFF and high - low < _STEADY * ratio:
                return each.signal, float(ratio)
    return None


def misses_the_light(envelope: Envelope) -> bool:
    """Whether an LED current is unlike the model's for much of the time that it flows.

    Any level passes on a late edge or in a starved string, and a fit can make every pulse that.
    """
    for band in envelope.bands.values():
        if _is_led_current(band.captured):
            lit = band.durations * (band.captured_low > band.captured.size / 2)
            if lit[band.outside(inner=True)].sum() > _MISSED * lit.sum():
                return True
    return False


def _is_led_current(output: CapturedOutput) -> bool:
    return "ILED" in output.signal and not output.logic_bounds
