"""The rows of the fault table that a diverging capture breaks.

The table knows nothing of probe error and noise, so it gets the logic outputs only, and has to
assume the rest. That is why it explains a verdict and does not give one.
"""

from dataclasses import replace

import numpy as np

from twin.conformance import Bench, Violation
from twin.conformance.checking.explain import in_words
from twin.errors import InputError
from twin.replay.simulator import PartSimulator


def violations(simulator: PartSimulator) -> list[Violation]:
    """The datasheet's rules that the capture breaks; none if the chip has no fault table."""
    logic = [each for each in simulator.captured if each.is_logic]
    if not logic:
        return []
    try:
        bench = Bench(simulator.board, **simulator.options).datasheet_only()
    except InputError:
        return []
    lead, end_ns = simulator.lead_ns, simulator.end_ns
    slack = round(max(each.slack_ns for each in logic))
    monitor = bench.monitor([each.signal for each in logic], slack_ns=slack)
    for step in simulator.steps:
        monitor.apply(replace(step, at_ns=step.at_ns + lead))
    times = np.unique(np.concatenate([each.series.times for each in logic]))
    sides = np.clip(np.column_stack([times - 0.25, times + 0.25]).ravel(), 0.25, end_ns - 0.25)
    rows = np.column_stack([each.series.resample(sides) for each in logic]).tolist()
    unknown = [None] * len(logic)
    monitor.feed([(0, unknown), (lead, unknown)] if lead else [])
    monitor.feed(zip((np.repeat(times, 2) + lead).astype(np.int64).tolist(), rows, strict=True))
    found = [in_words(bench, each) for each in monitor.finish().violations]
    return [replace(each, time_ns=each.time_ns - lead) for each in found if each.time_ns >= lead]
