"""Checks a running twin against its datasheet's limits."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from typing import Any

from twin.names import fold
from twin.sim.limits.checkers import Context
from twin.sim.limits.chip_checkers import ChipCheckers
from twin.sim.limits.circuit_checkers import CircuitCheckers
from twin.sim.limits.facts import BoardFacts
from twin.sim.limits.findings import Finding, Tally, merge_into
from twin.sim.limits.skipping import Stateful, WatcherSkipper
from twin.sim.twin import Twin
from twin.units import parse_level


class Watcher:
    """Checks `twin` against its datasheet's limits from now on. It changes nothing in the run.

    `on_warning` is called with a `Finding` the first time that each limit is known to be broken.
    """

    def __init__(self, twin: Twin, on_warning: Callable[[Finding], object] | None = None) -> None:
        self._twin, self._on_warning = twin, on_warning
        self._found: dict[tuple[str, str], Tally] = {}
        self._reset()
        twin.observe(
            change=lambda change: self._circuit.take(change),
            stimulus=self._on_stimulus,
            due=self._on_advance,
            settled=self._on_settled,
            skip=WatcherSkipper(lambda: twin.now_ns, self._parts, self._conditions, self._resume),
        )
        twin._observers.around_restore.append(self._restoring)

    @property
    def warnings(self) -> list[Finding]:
        """One finding for each limit broken so far, or being broken now, in order of time."""
        under_way = self._under_way()
        found = {key: tally.finding for key, tally in self._found.items()}
        for finding in under_way:
            merge_into(found, finding)
        notices = [Finding("notice", "", text) for text in self._twin.notices]
        return notices + sorted(_merge_across_chips(found), key=lambda each: each.first_ns)

    def read(self, signal: str) -> None:
        """Say that firmware reads `signal`, such as "FAULT", now. It warns if that is too early."""
        for chip in self._chips:
            for checker in chip.reads:
                if fold(checker.limit.subject) == fold(signal) and checker.get("while", True):
                    checker.report(checker.finding(self._twin.now_ns, checker.get("about")))

    def _under_way(self) -> list[Finding]:
        """What would be reported if the run ended now."""
        self._on_advance(self._twin.now_ns)
        of_chips = (chip.pending(self._now_ns, self._senses) for chip in self._chips)
        return [*chain(*of_chips), *self._circuit.pending()]

    @contextmanager
    def _restoring(self) -> Iterator[None]:
        left_ns, under_way = self._twin.now_ns, self._under_way()
        yield
        if (now_ns := self._twin.now_ns) < left_ns:
            # What began since has not happened. What was under way then will be found again.
            self._found = {key: t for key, t in self._found.items() if t.worst.first_ns < now_ns}
        else:
            for finding in under_way:
                self._report(finding)
        self._reset()

    def _reset(self) -> None:
        twin = self._twin
        runners = list(twin.runners.values())
        self._facts = facts = BoardFacts(twin._circuit, runners[0])
        contexts = [Context(runner, facts.values, self._report) for runner in runners]
        self._chips = [ChipCheckers(context) for context in contexts]
        self._circuit = CircuitCheckers(twin._circuit, contexts, facts.switch_limit)
        self._now_ns, self._senses = twin.now_ns, twin.senses
        self._fault_column = twin.columns.index("FAULT") if "FAULT" in twin.ports else None
        self._on_stimulus(twin.now_ns, "inject", "", None)
        self._on_settled(twin.now_ns)

    def _parts(self) -> Iterator[Stateful]:
        yield from self._found.values()
        yield from self._circuit.parts()
        for chip in self._chips:
            yield from chip.parts()

    def _conditions(self, senses: Sequence[float]) -> Hashable:
        return tuple(chip.conditions(senses, self._twin._circuit.values) for chip in self._chips)

    def _resume(self) -> None:
        """Go on from the start of a later cycle."""
        self._now_ns, self._senses = self._twin._circuit.now, self._twin.senses
        self._circuit.before_event()

    def _report(self, finding: Finding) -> None:
        if tally := self._found.get(key := (finding.chip, finding.limit)):
            tally.add(finding)
            return
        self._found[key] = Tally(finding, finding.last_ns, finding.count)
        if self._on_warning:
            self._on_warning(finding)

    def _on_stimulus(self, now_ns: int, kind: str, name: str, value: object) -> None:
        self._facts.update()
        if kind == "set":
            is_ramp = isinstance(value, Mapping) and any(fold(key) == "to" for key in value)
            in_volts = is_ramp or (not isinstance(value, Mapping) and parse_level(value) is None)
            for chip in self._chips:
                for checker in chip.pin_checkers.get(name, ()):
                    checker.given_in_volts = in_volts
            return
        faults, first = self._twin.active_faults, self._chips[0].runner.label
        for chip in self._chips:
            own = [f for f in faults if f[1].get("chip", first) == chip.runner.label]
            for undetected in chip.undetected:
                undetected.set_faults(now_ns, [_fault_label(*fault) for fault in own])

    def _on_advance(self, now_ns: int) -> None:
        """Sample the end of the linear segment that led here, before any event changes it."""
        if now_ns > self._now_ns:
            self._sample(now_ns)
            self._circuit.before_event()

    def _on_settled(self, now_ns: int) -> None:
        if self._facts.values["supply_ramping"]:
            self._facts.update()
        self._sample(now_ns)
        for chip in self._chips:
            chip.detect_edges(now_ns)
        self._circuit.after_event()

    def _sample(self, now_ns: int) -> None:
        last_ns, last, senses = self._now_ns, self._senses, self._twin.senses
        self._now_ns, self._senses = now_ns, senses
        for chip in self._chips:
            chip.sample(now_ns, senses, last_ns, last)
            for checker in chip.undetected:
                if checker.is_active and self._fault_column is not None:
                    line = self._twin.values(play_edges=False)[self._fault_column]
                    checker.sample(now_ns - last_ns, senses, flagged=not line)


def _merge_across_chips(found: dict[tuple[str, str], Finding]) -> list[Finding]:
    """One finding for chips that share a pin, and so break its limits together."""
    chips_of: dict[Finding, list[str]] = {}
    for finding in found.values():
        chips_of.setdefault(replace(finding, chip=""), []).append(finding.chip)
    return [replace(finding, chip=" and ".join(chips)) for finding, chips in chips_of.items()]


def _fault_label(kind: str, arguments: dict[str, Any]) -> str:
    return f"{kind} on channel {arguments['channel']}" if "channel" in arguments else kind
