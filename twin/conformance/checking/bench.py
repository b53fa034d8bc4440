"""The test bench: a board and its fault table, which judge traces and devices."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from twin.conformance.checking.experiment import Experiment
from twin.conformance.checking.trials import Planner
from twin.conformance.devices.device import Device, DeviceError
from twin.conformance.monitor.monitor import Monitor
from twin.conformance.monitor.verdict import Recording, Verdict
from twin.conformance.table.leniency import STRICT, Leniency
from twin.conformance.table.model import IgnoredPart, Table, load_table
from twin.conformance.table.program import Program
from twin.conformance.table.wiring import LedString, Wiring
from twin.digests import code_digest, digest
from twin.documents import Text
from twin.errors import InputError
from twin.files import PathLike
from twin.library import builtin
from twin.names import match
from twin.sim.board import Board, load_board, merged_options
from twin.sim.steps import Action
from twin.sim.supply_parts import SUPPLY_PARTS
from twin.sim.trace import Trace
from twin.sim.twin import Twin
from twin.units import OPEN_OHMS

_MAX_PROGRAMS = 64
_FIRST_STRIDE_NS = 1_000_000
_programs: dict[tuple[int, str, frozenset[str], Leniency], Program] = {}


class Bench:
    """A board and the fault table of its chip. `options` are the keywords of `Twin`.

    Of the options only parts, LEDs, unused channels and readings reach the table. A corner or a
    parameter changes the part under test, never the limits that it is held to.
    """

    def __init__(
        self, board: PathLike | Board, table: Table | PathLike | None = None, **options: Any
    ) -> None:
        self.board = board if isinstance(board, Board) else load_board(board)
        self.options = options
        self.table = (
            table if isinstance(table, Table) else load_table(table or _find_table(self.board))
        )
        if not self.table.table:
            raise InputError(
                f"{table} is a fragment of a fault table", hint="name its chip under `table`"
            )
        self.twin = Twin(self.board, **options)
        self.wiring = _wiring(self.twin, options)
        self.leniency = STRICT
        self.ignored_parts = _ignored_parts(self.table, self.twin)

    def variant(self, options: Mapping[str, Any]) -> "Bench":
        """The same bench with more keywords of `Twin`."""
        varied = Bench(self.board, self.table, **self.merged(options)) if options else self
        return varied.forgiving(self.leniency)

    def forgiving(self, leniency: Leniency) -> "Bench":
        """The same bench, with another leniency."""
        if leniency == self.leniency:
            return self
        other = copy(self)
        other.leniency = leniency
        return other

    def datasheet_only(self) -> "Bench":
        """The same bench, making none of the demands that are ours and not the datasheet's."""
        return self.forgiving(self.leniency.waiving(*self.table.assumptions))

    def merged(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """This bench's options with others on top."""
        return merged_options(self.options, options)

    def fingerprint(self) -> str:
        """A digest of the code, chart, board, table, options and leniency."""
        names = [each.name for each in fields(Board) if each.name not in ("chart", "path")]
        board = [self.board.chart.data, *(getattr(self.board, name) for name in names)]
        options = sorted((name, value) for name, value in self.options.items() if value)
        return digest(code_digest(), board, self.table, options, self.leniency)

    def trials(self) -> list[Experiment]:
        """The table's directed trials, with this board's values and times."""
        program = self.program()
        if program.trials is None:
            program.trials = Planner(self.table, self.wiring).trials()
        return list(program.trials)

    def program(self, columns: Iterable[str] | None = None) -> Program:
        """The table compiled for a trace with these columns, by default every output."""
        outputs = self.wiring.outputs
        shown = outputs if columns is None else outputs.intersection(columns)
        leniency = replace(self.leniency, slack_ns=0)
        key = (id(self.table), repr(self.wiring), shown, leniency)
        program = _programs.pop(key, None) or Program(self.table, self.wiring, shown, leniency)
        if len(_programs) >= _MAX_PROGRAMS:
            del _programs[next(iter(_programs))]  # the one that was used longest ago
        _programs[key] = program
        return program

    def monitor(
        self,
        columns: Sequence[str],
        *,
        slack_ns: int = 0,
        known_start: bool = True,
        faults_known: bool = True,
    ) -> Monitor:
        """A monitor for rows with these columns. `Monitor` explains the keywords."""
        monitor = Monitor(
            self.program(columns),
            columns,
            slack_ns=slack_ns + self.leniency.slack_ns,
            known_start=known_start,
            faults_known=faults_known,
        )
        monitor.verdict.unfit = bool(self.ignored_parts)
        return monitor

    def judge(self, trace: Trace, stimuli: Iterable[Action] = (), **options: Any) -> Verdict:
        """Judge a `Trace`, or any other object with `columns`, `times` in nanoseconds and `rows`.

        `stimuli` give the faults and any inputs that it lacks. `options` are as for `monitor`.
        """
        steps = sorted(stimuli, key=lambda each: each.at_ns)
        rows = list(zip(trace.times, trace.rows, strict=True))
        return self.judge_recording(Recording(trace.columns, steps, rows), **options)

    def judge_recording(self, recording: Recording, **options: Any) -> Verdict:
        """Judge what another monitor was given. `options` are as for `monitor`."""
        monitor = self.monitor(recording.columns, **options)
        for step in recording.stimuli:
            monitor.apply(step)
        monitor.feed(recording.rows)
        monitor.verdict.recording = recording
        return monitor.finish()

    def watch(self, device: Device) -> Monitor:
        """Reset a device and give a monitor for it, which reads only its outputs."""
        device.reset()
        if not self.wiring.outputs.intersection(device.signals):
            known = ", ".join(sorted(self.wiring.outputs))
            raise DeviceError(f"the device shows none of the board's outputs ({known})")
        columns = [name * (name in self.wiring.outputs) for name in device.signals]
        monitor = self.monitor(columns)
        monitor.record(columns)
        return monitor

    def run(self, device: Device, experiment: Experiment, *, stop_early: bool = False) -> Verdict:
        """Apply an experiment to a device from reset, and judge all that it does."""
        monitor = self.watch(device)
        now = 0
        for step in experiment.stimuli:
            if step.at_ns > now:
                now = advance_monitored(device, monitor, now, step.at_ns)
                if stop_early and monitor.verdict.violations:
                    return monitor.verdict
            monitor.apply(step)
            step.apply(device)
        advance_monitored(device, monitor, now, experiment.end_ns)
        return monitor.finish()


def advance_monitored(device: Device, monitor: Monitor, now: int, to_ns: int) -> int:
    """Advance a device to `to_ns`, feeding its rows to a monitor, and give that time."""
    for stop in strides(monitor, now, to_ns):
        if monitor.verdict.unfit:
            break
        monitor.feed(device.advance(stop))
    return to_ns


def strides(monitor: Monitor, now: int, to_ns: int) -> Iterator[int]:
    """The times to stop at. An unfit board hiccups, which is slow, so it is best noticed early."""
    stride = _FIRST_STRIDE_NS if monitor.program.unfit.fixed is None else to_ns
    while (now := now + stride) < to_ns:
        yield now
        stride = stride * 5 // 4
    yield to_ns


def _find_table(board: Board) -> Path:
    """The table that lies beside a user's chart, or else the built-in one of its chip."""
    chart = board.chart.path or Path(board.chart.name)
    beside = chart.with_name(f"{chart.stem}.table.yaml")
    if beside.is_file():
        return beside
    tables = builtin("table")
    if name := match(board.chart.name, tables):
        return tables[name]
    hint = f"write {beside.name} beside its chart, or name a table with --table"
    raise InputError(f"there is no fault table for the chip {board.chart.name}", hint=hint)


def _ignored_parts(table: Table, twin: Twin) -> dict[str, IgnoredPart]:
    """The fitted parts that the table cannot allow for, named as `parts` names them."""
    fitted = dict(twin.parts) if len(twin.runners) == 1 else {}
    fitted |= {name: twin.parts[name] for name in SUPPLY_PARTS if name in twin.parts}
    for chip, runner in twin.runners.items():
        fitted |= {f"{chip}.{name}": value for name, value in runner.parts.items() if chip}
    found: dict[str, IgnoredPart] = {}
    for name, value in fitted.items():
        if part := table.ignored_parts.get(Text(name.rpartition(".")[2])):
            absent = value >= OPEN_OHMS if part.value in ("open", "none") else not value
            found |= {} if absent else {name: part}
    return found


def _wiring(twin: Twin, options: Mapping[str, Any]) -> Wiring:
    board = twin.board
    strings = {
        (chip, pin): LedString(
            min(each.pins), len(each.pins), each.series, each.vf, each.at, each.rd
        )
        for chip in twin.runners
        for each in board.fitted_strings(options.get("leds"), options.get("unused"))
        for pin in each.pins
    }
    ports = twin.ports.items()
    return Wiring(
        name=board.name,
        stage=board.stage,
        chips=tuple(twin.runners),
        channels=board.chart.channels,
        strings=strings,
        parts={chip: dict(runner.parts) for chip, runner in twin.runners.items()},
        readings=dict(twin.readings),
        inputs=frozenset(name for name, port in ports if port.direction == "input"),
        outputs=frozenset(n for n, port in ports if port.direction == "output"),
        faults=frozenset(twin.faults),
        wired=frozenset(map(str, board.wires)),
        straps=dict(board.straps),
        nominal=dict(board.nominal),
    )
