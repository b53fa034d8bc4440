"""Faults as users name them, turned into sites in the circuit and back."""

from collections.abc import Mapping
from typing import Any

from twin.analog.faults import KINDS, SEEN_THROUGH, FaultSite, applicable_faults
from twin.analog.hardware import Hardware, LedString
from twin.documents import locate
from twin.errors import InputError
from twin.names import match, require
from twin.sim.values import bounded, whole_number
from twin.units import OPEN_OHMS

_EXAMPLES = {"channel": "channel: 2", "count": "count: 2, or all", "resistance": "resistance: 50 Ω"}


class Injector:
    """`kinds` has the faults that the board can have, each with its arguments' names."""

    def __init__(self, hardware: Hardware, labels: tuple[str, ...]) -> None:
        self._hardware, self._labels = hardware, labels
        self.kinds = {kind: KINDS[kind].arguments for kind in applicable_faults(hardware)}

    def read(
        self, fault: str, written: Mapping[str, Any], clearing: bool
    ) -> tuple[FaultSite, float]:
        """Where a fault is, and its size. To clear one, the size need not be given."""
        kind = self._kind(fault)
        allowed = (*self.kinds[kind], *(["chip"] if self._labels[0] else []))
        given = {
            require(key, allowed, f"argument of {kind}"): item for key, item in written.items()
        }
        for name in self.kinds[kind]:
            if given.get(name) is None and (name == "channel" or not clearing):
                raise InputError(
                    f"{kind} needs a {name}", locate(fault), f"as in {_EXAMPLES[name]}"
                )
        chip = channel = 0
        if given.get("chip") is not None:
            chip = self._labels.index(require(given["chip"], self._labels, "chip"))
        if "channel" in given:
            channels = self._hardware.chips[chip].channels
            channel = whole_number(given["channel"], "channel", 1, channels)
        site = FaultSite(kind, chip if KINDS[kind].per_chip else 0, channel)
        return site, 0.0 if clearing else self._size(site, given)

    def arguments(self, site: FaultSite, size: float | None = None) -> dict[str, Any]:
        """The arguments that name a site, and with a size those that inject the fault."""
        kind = KINDS[site.kind]
        values = {"channel": site.channel, "count": size and int(size), "resistance": size}
        named: dict[str, Any] = {n: values[n] for n in kind.arguments if values[n] is not None}
        if self._labels[0] and kind.per_chip:
            named["chip"] = self._labels[site.chip]
        return named

    def has_no_effect(self, site: FaultSite) -> bool:
        """Whether it breaks a string on a channel that has none."""
        return site.kind in ("string_open", "leds_shorted") and self._string(site) is None

    def _string(self, site: FaultSite) -> LedString | None:
        strings = self._hardware.chips[site.chip].strings
        return next((string for string in strings if site.channel in string.pins), None)

    def _kind(self, fault: str) -> str:
        kind = match(str(fault), KINDS)
        if kind and kind not in self.kinds:
            hint = f"its faults are {', '.join(self.kinds)}"
            if kind in SEEN_THROUGH:
                hint = f"a chart has that pin if it senses {SEEN_THROUGH[kind]}; {hint}"
            raise InputError(f"this board lacks the part that {kind} breaks", locate(fault), hint)
        return kind or require(fault, self.kinds, "fault")

    def _size(self, site: FaultSite, given: Mapping[str, Any]) -> float:
        if "resistance" in given:
            return bounded(given["resistance"], "resistance", "Ω", 0.0, OPEN_OHMS)
        if "count" not in given:
            return 0.0
        strings = self._hardware.chips[site.chip].strings
        string = self._string(site)
        series = string.series if string else max((each.series for each in strings), default=1)
        if str(given["count"]).strip().lower() == "all":
            return series
        return whole_number(given["count"], "count (or all)", 1, series)
