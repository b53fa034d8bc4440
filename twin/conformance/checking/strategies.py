"""Hypothesis strategies for stimuli that cluster around a table's thresholds and timers."""

import itertools
from typing import Any

from hypothesis import strategies as st

from twin.conformance.checking.bench import Bench
from twin.conformance.checking.trials import Planner
from twin.conformance.devices.device import Device, can_take
from twin.conformance.table.model import Step
from twin.conformance.table.slots import FAULT_SIZES, FAULTS
from twin.documents import Text
from twin.sim.steps import Action

Fault = tuple[str, dict[str, Any]]
MAX_OVERLAPPING_FAULTS = 3
SITE_ARGUMENTS = ("channel", "chip")
_ROUND_WAITS_NS = (1_000_000, 100_000, 1_000, 5_000_000)
_LIMIT_OFFSET = 0.02


class Strategies:
    """Strategies for a bench's board, limited to what `device` accepts. Simple ones come first."""

    def __init__(self, bench: Bench, device: Device | None = None) -> None:
        wiring, random = bench.wiring, bench.table.random
        planner = Planner(bench.table, wiring)

        def accepts(name: str) -> bool:
            return device is None or device.accepts(name)

        self.values = {
            str(pin): [planner.value(each) for each in values]
            for pin, values in random.set.items()
            if accepts(pin)
        }
        self.faults: dict[str, list[dict[str, Any]]] = {
            name: sites
            for name in FAULTS
            if name in wiring.faults and accepts(name)
            if (sites := _sites(planner, name))
        }
        starts = [planner.expand([Step(do=name)], {}, wiring.chips[0]) for name in random.starts]
        self.starts = [
            start for start in starts if not device or all(can_take(device, s) for s in start[0])
        ]
        self.limits = [planner.times(text) for text in random.waits]
        edges = {
            round(limit * factor)
            for limits in self.limits
            for limit in limits
            for factor in (1 - _LIMIT_OFFSET, 1 + _LIMIT_OFFSET)
        }
        self.near_limits = [*_ROUND_WAITS_NS, *sorted(edges - {0})]

    def start(self) -> st.SearchStrategy[tuple[list[Action], int]]:
        """A way to power up: its steps, and the time that it takes in ns."""
        return st.sampled_from([*self.starts, ([], 0)])

    def setting(self) -> st.SearchStrategy[dict[str, Any]]:
        """An input and a value for it, as `{pin: value}`."""
        by_pin = [[{pin: value} for value in values] for pin, values in self.values.items()]
        return st.one_of([st.sampled_from(settings) for settings in by_pin])

    def fault(self) -> st.SearchStrategy[Fault]:
        """A fault's name and arguments. A string fault is four times as likely as any other."""
        kinds = [name for name in self.faults for _ in range(4 if FAULTS[name] == "channel" else 1)]
        return st.sampled_from(kinds).flatmap(
            lambda name: st.tuples(st.just(name), st.sampled_from(self.faults[name]))
        )

    def wait(self) -> st.SearchStrategy[int]:
        """A time in ns: mostly just inside or outside a limit, sometimes anywhere near."""
        near_limits = st.sampled_from(self.near_limits)
        anywhere = [st.integers(max(low // 2, 1), max(high * 2, 1)) for low, high in self.limits]
        return st.one_of(
            near_limits, st.sampled_from(anywhere or [near_limits]).flatmap(lambda s: s)
        )


def _sites(planner: Planner, name: str) -> list[dict[str, Any]]:
    """The arguments that a fault can have on this board."""
    wiring = planner.wiring
    sizes = planner.table.random.faults.get(Text(name), {})
    if name in FAULT_SIZES and not sizes:
        return []
    places = [*wiring.strings] if FAULTS[name] == "channel" else [(c, 1) for c in wiring.chips]
    sites = []
    for chip, channel in places:
        for values in itertools.product(*sizes.values()):
            written = {Text("fault"): Text(name), Text("channel"): Text(str(channel))}
            args = planner.fault(written | dict(zip(sizes, values, strict=True)), chip)[1]
            count = args.get("count")
            too_many = isinstance(count, int) and count > wiring.strings[chip, channel].series
            if args not in sites and not too_many:
                sites.append(args)
    return sites
