"""Watches any twin as it runs, and folds what it finds."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from twin.chart import Chart, Runner, compile_expression
from twin.chart.formulas import Formula
from twin.names import fold
from twin.sim.limits.findings import Finding
from twin.sim.limits.gauges import ClockGauge, Gauge, LevelGauge, PulseGauge, Report, Senses
from twin.sim.limits.model import Limit, limits_of
from twin.sim.limits.unflagged import UnflaggedGauge
from twin.units import parse_level

if TYPE_CHECKING:
    from twin.sim.twin import Twin


class Watcher:
    """Checks a twin against its datasheet's limits from now on. It changes nothing in the run.

    `on_warning` is called when each limit is first known to have been broken.
    """

    def __init__(self, twin: Twin, on_warning: Callable[[Finding], object] | None = None) -> None:
        self._twin, self._on_warning = twin, on_warning
        self._found: dict[tuple[str, str], Finding] = {}
        self._start()
        twin.observe(due=self._arrive, settled=self._settled, stimulus=self._stimulus)

    @property
    def warnings(self) -> list[Finding]:
        """One finding for each limit broken so far, or being broken now, in order of time."""
        self._arrive(self._twin.now_ns)
        found = dict(self._found)
        for chip in self._chips:
            for finding in chip.pending(self._now_ns, self._senses):
                _fold_into(found, finding)
        notices = [Finding("notice", "", text) for text in self._twin.notices]
        return notices + sorted(_once_for_the_board(found), key=lambda each: each.first_ns)

    def read(self, signal: str) -> None:
        """Say that firmware samples a signal now, which may be too early to mean anything."""
        for chip in self._chips:
            for gauge in chip.reads:
                if fold(gauge.limit.subject) == fold(signal) and gauge.get("while", True):
                    gauge.report(gauge.finding(self._twin.now_ns, gauge.get("about")))

    def _start(self) -> None:
        twin = self._twin
        self._chips = [_Chip(runner, self._report) for runner in twin.runners.values()]
        self._now_ns, self._senses = twin.now_ns, twin.senses
        self._fault_column = twin.columns.index("FAULT") if "FAULT" in twin.ports else None
        self._stimulus(twin.now_ns, "inject", "", None)
        self._settled(twin.now_ns)

    def _report(self, finding: Finding) -> None:
        is_new = (finding.chip, finding.limit) not in self._found
        _fold_into(self._found, finding)
        if is_new and self._on_warning:
            self._on_warning(finding)

    def _stimulus(self, now_ns: int, kind: str, name: str, value: object) -> None:
        if kind == "set":
            is_ramp = isinstance(value, Mapping) and any(fold(key) == "to" for key in value)
            in_volts = is_ramp or (not isinstance(value, Mapping) and parse_level(value) is None)
            for chip in self._chips:
                for gauge in chip.pin_gauges.get(name, ()):
                    gauge.given_in_volts = in_volts
            return
        faults, first = self._twin.active_faults, self._chips[0].runner.label
        for chip in self._chips:
            own = [f for f in faults if f[1].get("chip", first) == chip.runner.label]
            for unflagged in chip.unflagged:
                unflagged.present(now_ns, [_named(*fault) for fault in own])

    def _arrive(self, now_ns: int) -> None:
        """Take the end of the straight line that led here."""
        if now_ns < self._now_ns:
            # A snapshot was restored: what was found after it has not happened.
            self._found = {key: f for key, f in self._found.items() if f.first_ns < now_ns}
            self._start()
        elif now_ns > self._now_ns:
            self._sample(now_ns)

    def _settled(self, now_ns: int) -> None:
        self._sample(now_ns)
        for chip in self._chips:
            chip.look_for_edges(now_ns)

    def _sample(self, now_ns: int) -> None:
        then_ns, before, senses = self._now_ns, self._senses, self._twin.senses
        self._now_ns, self._senses = now_ns, senses
        for chip in self._chips:
            chip.sample(now_ns, senses, then_ns, before)
            for gauge in chip.unflagged:
                if gauge.is_open and self._fault_column is not None:
                    line = self._twin.values(play_edges=False)[self._fault_column]
                    gauge.sample(now_ns - then_ns, senses, flagged=not line)


class _Chip:
    """One chip's gauges."""

    def __init__(self, runner: Runner, report: Report) -> None:
        self.runner = runner
        self.reads: list[Gauge] = []
        self.unflagged: list[UnflaggedGauge] = []
        self._levels: list[tuple[Callable[..., Any], list[LevelGauge]]] = []
        self.pin_gauges: dict[str, list[LevelGauge]] = {}
        self._open: set[int] = set()
        timed: dict[str, tuple[Callable[..., Any], list[PulseGauge | ClockGauge]]] = {}
        for limit, alarm in _alarms(runner.chart):
            if alarm:
                channels = range(1, runner.chart.channels + 1) if limit.per_channel else [None]
                gauges = [LevelGauge(limit, runner, report, channel) for channel in channels]
                self._levels.append((alarm.bind(runner), gauges))
                if limit.pin:
                    self.pin_gauges.setdefault(limit.pin, []).extend(gauges)
            elif limit.measure == "read":
                self.reads.append(Gauge(limit, runner, report))
            elif limit.measure == "unflagged":
                self.unflagged.append(UnflaggedGauge(limit, runner, report))
            else:
                subject, kind = limit.formulas["subject"], _TIMERS[limit.measure]
                _, timers = timed.setdefault(subject.expression.text, (subject.bind(runner), []))
                timers.append(kind(limit, runner, report))
        self._timed = list(timed.values())
        self._conditions = [bool(holds()) for holds, _ in self._timed]

    def sample(self, now_ns: int, senses: Senses, then_ns: int, before: Senses) -> None:
        alarmed = {n for n, (alarm, _) in enumerate(self._levels) if alarm(None, senses)}
        if alarmed or self._open:
            awake, self._open = alarmed | self._open, set()
            for number in sorted(awake):
                for gauge in self._levels[number][1]:
                    gauge.sample(now_ns, senses, then_ns, before)
                    if gauge.is_open:
                        self._open.add(number)

    def look_for_edges(self, now_ns: int) -> None:
        conditions = [bool(holds()) for holds, _ in self._timed]
        if conditions != self._conditions:
            for (_, timers), old, new in zip(
                self._timed, self._conditions, conditions, strict=True
            ):
                for timer in timers if old != new else ():
                    timer.edge(now_ns, new)
            self._conditions = conditions

    def pending(self, now_ns: int, senses: Senses) -> Iterator[Finding]:
        for number in sorted(self._open):
            yield from filter(None, (gauge.pending(now_ns) for gauge in self._levels[number][1]))
        for gauge in self.unflagged:
            yield from gauge.pending(senses)


_TIMERS: dict[str, type[PulseGauge | ClockGauge]] = {"pulse": PulseGauge, "frequency": ClockGauge}


@lru_cache(maxsize=32)
def _alarms(chart: Chart) -> list[tuple[Limit, Formula | None]]:
    """Each level limit with one quick test, so that its gauges can sleep while all is well."""
    return [(limit, _alarm(chart, limit)) for limit in limits_of(chart)]


def _alarm(chart: Chart, limit: Limit) -> Formula | None:
    text = {key: f"({formula.expression})" for key, formula in limit.formulas.items()}
    value = text.get("subject", "")
    if limit.measure == "when":
        test = value
    elif limit.measure == "peak":
        test = f"{value} > {text['min']}"
    elif limit.measure == "trough":
        test = f"{value} < {text['max']}"
    elif limit.measure != "value":
        return None
    elif limit.kind == "spread":
        test = f"{value} > {text['min']} and {value} < {text['max']}"
    else:
        signs = {"min": "<", "max": ">"}
        test = " or ".join(
            f"{value} {sign} {text[key]}" for key, sign in signs.items() if key in text
        )
    test = f"{text['while']} and ({test})" if "while" in text else test
    return compile_expression(chart, f"any({test})" if limit.per_channel else test, None)


def _fold_into(found: dict[tuple[str, str], Finding], finding: Finding) -> None:
    key = (finding.chip, finding.limit)
    found[key] = found[key].merged(finding) if key in found else finding


def _once_for_the_board(found: dict[tuple[str, str], Finding]) -> list[Finding]:
    """Chips that share a pin break its limits together."""
    alike: dict[Finding, list[str]] = {}
    for finding in found.values():
        alike.setdefault(replace(finding, chip=""), []).append(finding.chip)
    return [replace(finding, chip=" and ".join(chips)) for finding, chips in alike.items()]


def _named(kind: str, arguments: dict[str, Any]) -> str:
    return f"{kind} on channel {arguments['channel']}" if "channel" in arguments else kind
