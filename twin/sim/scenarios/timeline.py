"""The event log of a run: when, what changed, and why. Repeating periods are kept once."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace

from twin.chart import Change
from twin.names import channel_list
from twin.sim.repetition import Repetition, SkipHandler
from twin.sim.scenarios import entries
from twin.sim.twin import Twin
from twin.units import format_time

_MAX_CAUSES = 10
# More than are shown, as a failure may be found some entries after it happened.
_RECENT_ENTRIES = 8


class Timeline(SkipHandler):
    """Logs a twin's events; with `fold`, repeats are compressed. `close` gives the items."""

    def __init__(self, twin: Twin, fold: bool = True) -> None:
        self._twin = twin
        self._items: list[entries.TimelineItem] = []
        self._recent: dict[str, deque[tuple[int, entries.TimelineEntry]]] = {}
        self._count = 0
        self._pending: list[tuple[Change, entries.TimelineEntry]] = []
        # Two levels, since a period may itself hold a burst.
        outer = entries.RepeatCompressor(self._items.append)
        inner = entries.RepeatCompressor(outer.add)
        self._compressors = (inner, outer)
        self._emit = inner.add if fold else self._items.append
        twin.observe(change=self._state_changed, skip=self)
        if "FAULT" in twin.ports:
            twin.on_change("FAULT", self._fault_pin_changed)

    def stimulus(self, verb: str, what: str) -> None:
        """Note what is about to be done to the twin."""
        self._flush_pending()
        self._add(entries.TimelineEntry(self._twin.now_ns, "stimulus", verb, what))

    def causes(self, time_ns: int) -> list[entries.TimelineEntry]:
        """The latest entries of each region up to a time, and any fault state still in force."""
        self._flush_pending()
        known = [[p for p in pairs if p[1].time_ns <= time_ns] for pairs in self._recent.values()]
        faults = [pairs[-1] for pairs in known if pairs and pairs[-1][1].kind == "fault"]
        latest = sorted(pair for pairs in known for pair in pairs[-2:])[-_MAX_CAUSES:]
        return [entry for _, entry in sorted(dict(latest + faults).items())]

    def close(self) -> list[entries.TimelineItem]:
        self._flush_pending()
        for compressor in self._compressors:
            compressor.close()
        return self._items

    def skip(self, repetition: Repetition) -> None:
        """Log cycles until they only lengthen a repeat, then count all but the last few."""
        inner, number = self._compressors[0], 0
        while number < repetition.count:
            before, count = inner.progress, self._count + len(self._pending)
            for each in repetition.cycle(number):
                if isinstance(each, Change):
                    self._state_changed(each)
            number, after = number + 1, inner.progress
            if count == self._count + len(self._pending):
                return
            cycles = repetition.count - number - _RECENT_ENTRIES
            if cycles > 0 and before and after and before[::2] == after[::2]:
                ns = cycles * repetition.period_ns
                inner.jump(cycles * (after[1] - before[1]), ns)
                self._pending = [(c, replace(e, time_ns=e.time_ns + ns)) for c, e in self._pending]
                number += cycles

    def _state_changed(self, change: Change) -> None:
        taken = change.transition
        if taken.to is None and not taken.why:
            return
        region = self._twin.runners[change.chip].chart.regions[taken.region]
        is_fault = taken.to and region.is_fault(change.target)
        entry = entries.TimelineEntry(
            change.time_ns,
            "fault" if is_fault else "state",
            f"{change.chip} {taken.region}".strip().replace("_", " "),
            f"{change.source} → {change.target}" if taken.to else change.source,
            str(change.why),
            taken.source,
        )
        if self._pending and not _same_on_other_channel(self._pending[0], (change, entry)):
            self._flush_pending()
        if region.per_channel:
            self._pending.append((change, entry))
        else:
            self._add(entry)

    def _fault_pin_changed(self, _time: float, level: object) -> None:
        self._flush_pending()
        self._add(
            entries.TimelineEntry(self._twin.now_ns, "pin", "FAULT", "high" if level else "low")
        )

    def _flush_pending(self) -> None:
        """Channels that did the same thing at the same time share a line."""
        if not self._pending:
            return
        (first, entry), channels = self._pending[0], [change.channel for change, _ in self._pending]
        numbers = channel_list([channel for channel in channels if channel is not None])
        same = all(other.why == entry.why for _, other in self._pending)
        why = entry.why if same else _with_channels(entry.why, first.channel, numbers)
        self._pending = []
        self._add(replace(entry, subject=f"{entry.subject} {numbers}", why=why))

    def _add(self, entry: entries.TimelineEntry) -> None:
        self._count += 1
        recent = self._recent.setdefault(entry.subject, deque(maxlen=_RECENT_ENTRIES))
        recent.append((self._count, entry))
        self._emit(entry)


def lines(items: Sequence[entries.TimelineItem]) -> list[tuple[str, str]]:
    """Each line of the timeline, with the kind of its entry ("repeat" for a heading)."""
    rows = list(_rows(items, ""))
    times = [time for time, _, _ in rows]
    labels = []
    for index, time in enumerate(times):
        neighbours = times[max(index - 1, 0) : index + 2]
        crowded = any(0 < abs(time - other) < 1000 for other in neighbours)
        labels.append(format_time(time if crowded else entries.to_microseconds(time)))
    # Equal times must read alike, though only the outermost of them has the close neighbour.
    exact = {
        time: label for time, label in zip(times, labels, strict=True) if label == format_time(time)
    }
    labels = [exact.get(time, label) for time, label in zip(times, labels, strict=True)]
    width = max(map(len, labels), default=0)
    return [
        (kind, f"{label:>{width}}  {text}")
        for label, (_, kind, text) in zip(labels, rows, strict=True)
    ]


def _rows(items: Sequence[entries.TimelineItem], indent: str) -> Iterator[tuple[int, str, str]]:
    for item in items:
        if isinstance(item, entries.TimelineEntry):
            yield item.time_ns, item.kind, indent + item.text
            continue
        yield item.time_ns, "repeat", f"{indent}{item.text}:"
        yield from _rows(item.first, indent + "│ ")
        changed = [new for old, new in zip(item.first, item.last, strict=True) if _differ(old, new)]
        if changed:
            yield changed[0].time_ns, "repeat", f"{indent}and in the last period:"
            yield from _rows(changed, indent + "│ ")


def _differ(old: entries.TimelineItem, new: entries.TimelineItem) -> bool:
    if isinstance(old, entries.Repeat) and isinstance(new, entries.Repeat):
        return old.periods != new.periods
    return old.text != new.text


def _same_on_other_channel(
    one: tuple[Change, entries.TimelineEntry], other: tuple[Change, entries.TimelineEntry]
) -> bool:
    """Whether two channels took one transition together, for reasons that differ only by pin."""
    (first, a), (second, b) = one, other
    if first.transition is not second.transition or first.channel == second.channel:
        return False
    renamed = _with_channels(b.why, second.channel, str(first.channel))
    return a in (b, replace(b, why=renamed))


def _with_channels(why: str, channel: int | None, numbers: str) -> str:
    """`why` with a pin name such as LED2 made to name other channels."""
    return re.sub(rf"(?<=[A-Za-z]){channel}\b", numbers, why) if channel else why
