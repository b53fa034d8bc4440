"""The monitor: judges every moment of a trace against a fault table."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from itertools import compress, count
from operator import ne
from typing import Any

from twin.conformance.devices.device import Row
from twin.conformance.monitor.crossings import first_crossing
from twin.conformance.monitor.inputs import NAN, Inputs
from twin.conformance.monitor.verdict import Recording, Verdict, Violation, blame
from twin.conformance.table.code import Condition
from twin.conformance.table.evaluation import Evaluation
from twin.conformance.table.program import ACTIVE, Program
from twin.conformance.table.slots import Slot
from twin.conformance.table.temporal import MAYBE, NO, YES, MonitorClock
from twin.documents import Text
from twin.errors import InputError
from twin.sim.steps import Action
from twin.sim.stimuli import HIGH_VOLTS
from twin.units import NEVER

_VIOLATED, _MET = ACTIVE + NO, ACTIVE + YES
# How an obligation has been counted since its condition last became true.
_UNCOUNTED, _TRIGGERED, _VERIFIED, _REPORTED = range(4)
# Edge times are rounded to the nanosecond, here and in the device.
_ROUNDING_NS = 3
MAX_VIOLATIONS = 1000
_MAX_PASSES = 50


class Monitor:
    """Judges one run. Give it stimuli before the rows that follow them, then `finish`.

    `program` comes from `Bench.program`.
    `columns` name the values of a row. An input among them is read from the rows, and any other
    from the stimuli. Every time limit is eased by `slack_ns`. Without `known_start` the chip may
    begin in any state, and without `faults_known` the circuit may have any fault.
    """

    def __init__(
        self,
        program: Program,
        columns: Sequence[str],
        *,
        slack_ns: int = 0,
        known_start: bool = True,
        faults_known: bool = True,
    ) -> None:
        self.program = program
        self.verdict = Verdict()
        self._evaluation = Evaluation(program.netlist, MonitorClock(slack_ns, known_start))

        slots, position = program.slots.indexes, {name: i for i, name in enumerate(columns)}
        self._signals = [(i, position[s.name]) for s, i in slots.items() if s.kind == "signal"]
        self._from_rows = [
            (index, reader)
            for slot, index in slots.items()
            if slot.kind == "pin" and (reader := _pin_reader(program, slot, position))
        ]
        from_rows = {index for index, _ in self._from_rows}
        driven = {slot: index for slot, index in slots.items() if index not in from_rows}
        self._inputs = Inputs(program, driven, known_start, faults_known)

        self._now: int | None = None
        self._values = [0.0] * len(slots)
        self._after: list[float] = []
        self._last_signs: list[int] = []
        self._due = NEVER
        self._states = [0] * len(program.obligations)
        self._active_since = [0] * len(program.obligations)
        self._counted = [_UNCOUNTED] * len(program.obligations)
        self._deadlines: dict[int, int] = {}

    def record(self, columns: Sequence[str]) -> None:
        """Keep what is applied and fed from now on in the verdict, so it can be judged again."""
        self.verdict.recording = Recording(columns, [], [])

    def copy(self) -> "Monitor":
        """A monitor that has been given all that this one has, and goes on by itself."""
        other = copy(self)
        other.verdict, other._inputs = self.verdict.copy(), self._inputs.copy()
        other._evaluation = self._evaluation.copy()
        other._values, other._deadlines = self._values.copy(), self._deadlines.copy()
        other._states = self._states.copy()
        other._active_since, other._counted = self._active_since.copy(), self._counted.copy()
        return other

    def apply(self, stimulus: Action) -> None:
        """Take a `Set`, `Inject` or `Clear`. They must come in the order of their `at_ns`."""
        if self.verdict.recording:
            self.verdict.recording.stimuli.append(stimulus)
        self._inputs.add(stimulus)

    def feed(self, rows: Iterable[Row]) -> None:
        """Judge more rows, each (time in ns, values in SI units and °C). None is unknown."""
        inputs = self._inputs
        if self.verdict.recording:
            self.verdict.recording.rows.extend(rows := list(rows))
        for time, row in rows:
            if self.verdict.unfit:
                return
            if self._now is None:
                self._now, self._values[0] = time, time * 1e-9
                inputs.next_change = time
            if time < self._now:
                raise InputError(f"the trace goes back in time, from {self._now} ns to {time} ns")
            if time > self._now:
                self._finish_instant()
                while (corner := inputs.next_change) < time:
                    share = (corner - self._now) / (time - self._now)
                    self._advance(corner, _between(self._values, self._read(time, row), share))
                    self._after = self._values.copy()
                    self._finish_instant()
                self._advance(time, self._read(time, row))
                self._after = self._values
            else:
                self._after = self._read(time, row)

    def finish(self) -> Verdict:
        """End the trace and give the verdict."""
        if self._now is not None:
            self._finish_instant()
            for index, state in enumerate(self._states):
                self._count(index, state, self._now)
        return self.verdict

    def _is_true(self, condition: Condition) -> bool:
        return bool(self._evaluation.value_of(condition.code) == YES)

    def _read(self, time: int, row: Sequence[Any]) -> list[float]:
        values = self._values.copy()
        values[0] = time * 1e-9
        for index, column in self._signals:
            value = row[column]
            values[index] = NAN if value is None else value
        for index, reader in self._from_rows:
            values[index] = reader(row)
        self._inputs.follow_ramps(time, values)
        return values

    def _finish_instant(self) -> None:
        """Judge the present instant once all of its rows and stimuli are in."""
        assert self._now is not None
        values = self._after
        if self._inputs.next_change <= self._now:
            if self._inputs.ramps:  # how far a ramp got must be seen before a step undoes it
                self._judge(self._now, self._values)
            while self._inputs.next_change <= self._now:
                values = values.copy()
                self._inputs.reach(self._now, values)
                self._judge(self._now, values)
        elif values != self._values and self._signs(values) != self._last_signs:
            self._judge(self._now, values)
        self._values = self._after = values

    def _advance(self, end: int, target: list[float]) -> None:
        """Follow straight lines to the next row, stopping at each crossing and deadline."""
        assert self._now is not None
        self._inputs.follow_ramps(end, target)
        self._integrate(end - self._now, target)
        signs, signs_for, x = self._last_signs, None, self._evaluation.x
        chased: dict[int, int] = {}
        while self._now < end:
            if (inputs := self._variables(self.program.sign_inputs)) != signs_for:
                signs, signs_for = self._signs(target), inputs
            start, before, crossings = self._now, self._last_signs, {}
            for index in _differing(signs, before):
                comparison = self.program.comparison(index)
                after = first_crossing(comparison, x, self._values, target, end - start)
                crossings[index] = min(start + max(after, chased.get(index, 0)), end)
            stop = min([self._due, *crossings.values()])
            if stop > end:
                break
            stop = max(stop, self._now + 1)
            share = (stop - self._now) / (end - self._now)
            values = target if stop == end else _between(self._values, target, share)
            self._now, self._values = stop, values
            self._judge(stop, values)
            # A sample in doubt widens at each look, and so undoes the crossing that was looked at.
            # Looking twice as late each time ends the chase.
            undone = crossings.items() if self._last_signs == before else ()
            chased = {index: 2 * (stop - start) for index, at in undone if at == stop}
        self._now, self._values = end, target

    def _signs(self, values: list[float]) -> list[int]:
        signs: list[int] = self.program.signs(self._evaluation.x, values)
        return signs

    def _variables(self, lines: list[int]) -> list[Any]:
        return list(map(self._evaluation.x.__getitem__, lines))

    def _integrate(self, span_ns: int, target: list[float]) -> None:
        if buildups := self.program.slots.buildups:
            values = (self._values, _between(self._values, target, 0.5), target)
            points = (self.program.flows(self._evaluation.x, v) for v in values)
            for index, first, middle, last in zip(buildups, *points, strict=True):
                gain = (first[0] + 4 * middle[0] + last[0]) / 6 * span_ns * 1e-9
                target[index] = max(0.0, self._values[index] + gain + last[1] - first[1])

    def _judge(self, now: int, values: list[float]) -> None:
        clock = self._evaluation.clock
        clock.now = now
        for _ in range(_MAX_PASSES):
            clock.unsettled, clock.due = False, NEVER
            states = self._evaluation.step(values)
            if not clock.unsettled:
                break
            # A condition that lapses for an instant restarts its obligation's timer.
            for index in _differing(states, self._states):
                if states[index] < min(self._states[index], ACTIVE):
                    self._change(index, states[index], now)
        else:
            raise InputError("the terms of the fault table chase each other and never settle")
        self._last_signs = self._variables(self.program.sign_lines)
        if self.program.unfit.fixed is None:
            self.verdict.unfit |= self._is_true(self.program.unfit)
        for index in _differing(states, self._states):
            self._change(index, states[index], now)
        self._due = clock.due
        for index, due in list(self._deadlines.items()):
            if due <= now:
                del self._deadlines[index]
                self._report(index, now)
            else:
                self._due = min(self._due, due)

    def _change(self, index: int, new: int, now: int) -> None:
        old, self._states[index] = self._states[index], new
        self._count(index, old, now)
        if old < ACTIVE or new < ACTIVE:
            self._active_since[index], self._counted[index] = now, _UNCOUNTED
        self._deadlines.pop(index, None)
        if new == _VIOLATED:
            deadline = self._active_since[index] + self.program.obligations[index].within_ns
            slack = self._evaluation.clock.slack
            self._deadlines[index] = max(deadline, now) + slack + _ROUNDING_NS

    def _count(self, index: int, state: int, now: int) -> None:
        """Count an obligation as triggered and as verified, once each time that it is active."""
        obligation = self.program.obligations[index]
        if state and now > self._active_since[index] + obligation.within_ns:
            key = (obligation.row, obligation.rule)
            if state == MAYBE:
                self.verdict.doubted.add(key)
            elif self._counted[index] == _UNCOUNTED:
                self._counted[index] = _TRIGGERED
                self.verdict.triggered[key] += 1
            if state == _MET and self._counted[index] == _TRIGGERED:
                self._counted[index] = _VERIFIED
                self.verdict.verified[key] += 1

    def _report(self, index: int, now: int) -> None:
        obligation = self.program.obligations[index]
        self._count(index, _VIOLATED, now)
        enough = self.verdict.unfit or len(self.verdict.violations) >= MAX_VIOLATIONS
        if self._counted[index] == _REPORTED or enough:
            return
        was_met = self._counted[index] == _VERIFIED
        self.verdict.verified[obligation.row, obligation.rule] -= was_met
        self._counted[index] = _REPORTED
        row = self.program.table.rows[Text(obligation.row)]
        blamed = [*blame(obligation.expect, YES, self._evaluation.value_of)]
        violation = Violation(
            time_ns=now,
            row=str(obligation.row),
            title=row.title,
            rule=obligation.rule,
            source=row.source,
            since_ns=self._active_since[index],
            chip=obligation.place.chip,
            channel=obligation.place.channel or None,
            expected={each.name: each.wanted for each in blamed if each.is_signal},
            seen={each.name: each.seen for each in blamed if each.is_signal},
            derived=tuple(str(each) for each in blamed if not each.is_signal),
            assumed=row.assumed,
            was_met=was_met,
        )
        self.verdict.violations.append(violation)


def _differing(a: list[int], b: list[int]) -> Iterable[int]:
    return compress(count(), map(ne, a, b)) if a != b else ()


def _between(start: list[float], end: list[float], share: float) -> list[float]:
    return [a + (b - a) * share for a, b in zip(start, end, strict=True)]


def _pin_reader(
    program: Program, slot: Slot, position: dict[str, int]
) -> Callable[[Sequence[Any]], float] | None:
    """How to read an input's slot from a row, if the rows hold that input."""
    bare = Text(slot.name.rpartition(".")[2])
    level, clock = position.get(slot.name), position.get(f"{slot.name}.frequency")
    if level is None or bare in program.table.signals:
        return None
    column = level if slot.member == "value" else position.get(f"{slot.name}.{slot.member}")
    one = HIGH_VOLTS if program.table.pins[bare].high else 1.0
    if slot.member == "value":
        return lambda row: NAN if row[level] is None else one if row[level] == 1 else row[level]
    if slot.member == "open":
        return lambda row: float(row[level] is None and (clock is None or not row[clock]))
    if slot.member == "slope":
        return lambda row: NAN
    return lambda row: 0.0 if column is None else row[column] or 0.0
