"""The fault matrix: what a chip does about each fault, measured on its twin, beside its table."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from twin.campaign.campaign import Campaign
from twin.campaign.dut import LIT_SHARE, MS, BoardUnderTest, play
from twin.campaign.probes import PROBES, Probe, Upset
from twin.campaign.recovery import LONG_POWER_CYCLE, find_recoveries
from twin.chart import Change
from twin.conformance.checking.bench import Bench
from twin.conformance.table.model import FaultRow
from twin.prove.modes import fault_title
from twin.sim.board import Board
from twin.sim.twin import Twin

COLUMNS = ("type", "FAULT", "boost", "input switch", "sinks", "reset", "lit")

_SETTLE_NS = 50 * MS  # longer than a start-up, and shorter than the die takes to overheat
_WATCH_NS = 20 * MS
_STARVED, _OVERDRIVEN = 0.9, 1.2  # of the current with no fault
_SIGNALS = {"FAULT": "FAULT", "boost": "BOOST", "input switch": "INPUT_SWITCH"}
_CORNERS = {"min": "minimum", "typ": "typical", "max": "maximum"}
_RESETS = {"power cycle": "UVLO", LONG_POWER_CYCLE: "UVLO"}
_TYPES = {"auto_restart": "auto-restart", "ignored": "none"}
# For an entry in a fault table's column: how the matrix words it, and what else agrees with it.
_ENTRIES = {
    ("boost", "stops"): ("stops", "off", "cycling"),
    ("boost", "limited"): ("limited",),
    ("boost", "steps_up"): ("1.5×",),
    ("boost", "on"): ("on", "1×", "1.5×"),
    ("sinks", "this_off"): ("that one off",),
    ("sinks", "this_stays_on"): ("on",),
    ("sinks", "others_on"): ("others on", "on", "that one off"),
}
_TABLE_COLUMNS = {"pump": "boost", "input_switch": "input switch"}


class Cell(NamedTuple):
    """What the twin did and what the table says; either is empty if there is nothing to give."""

    measured: str = ""
    expected: str = ""
    differs: bool = False


@dataclass(frozen=True)
class MatrixRow:
    """A fault. `stimulus` is what was done to the twin: empty for a table's row with no probe."""

    title: str
    stimulus: str
    table_rows: tuple[str, ...]  # the ids of the table's rows that it is compared with
    source: str
    cells: Mapping[str, Cell]
    is_assumed: bool = False  # the table's rows are ours, and not the datasheet's
    caught_as: str = ""  # the title of the gravest fault mode that the chart entered
    remark: str = ""  # the `about` of the table's rows, such as where they leave the datasheet


@dataclass(frozen=True)
class FaultMatrix:
    """A chip's rows, on the board that was measured. `columns` are those that the chip has."""

    chip: str
    board: str
    conditions: str  # the corner and other options, in words
    columns: tuple[str, ...]
    rows: tuple[MatrixRow, ...]
    has_table: bool
    readings: str = ""  # a sentence that states them

    @property
    def differences(self) -> list[tuple[MatrixRow, str]]:
        """Each row and column in which the twin departs from the table."""
        return [
            (row, name) for row in self.rows for name, cell in row.cells.items() if cell.differs
        ]


def fault_matrix(board: Board, bench: Bench | None = None, **options: Any) -> FaultMatrix:
    """Measure each fault on a board's first chip. `options` are the keywords of `Twin`.

    With `bench`, which has the same board and options, each is compared with the fault table.
    """
    corner = options.pop("corner", "typ")
    given = [f"{name} = {value}" for each in options.values() for name, value in each.items()]
    conditions = ", ".join([f"{_CORNERS[corner]} values", *given])
    dut = Campaign(board, phases=["running"], **options).rig(corner)
    expected = _applicable_rows(bench) if bench else {}
    rows = []
    for probe in PROBES:
        if trial := _measure(dut, probe):
            named = {name: expected[name] for name in probe.rows if name in expected}
            caught_as = fault_title(board.chart, trial.faults)
            measured = trial.upset.text, trial.columns()
            row = _row(probe.title, *measured, named, bench)
            # The table may say that this board cannot be relied on to show a row.
            if bench and any(cell.differs for cell in row.cells.values()):
                named = {n: r for n, r in named.items() if not bench.program().out_of_reach(r)}
                row = _row(probe.title, *measured, named, bench)
            rows.append(replace(row, caught_as=caught_as))
            expected = {name: each for name, each in expected.items() if name not in named}
    rows += [_row(row.title, "", {}, {name: row}, bench) for name, row in expected.items()]
    columns = tuple(name for name in COLUMNS if any(row.cells[name].measured for row in rows))
    return FaultMatrix(
        board.chart.name, board.name, conditions, columns, tuple(rows), bench is not None
    )


def _applicable_rows(bench: Bench) -> dict[str, FaultRow]:
    applies = {each.row for each in bench.program().obligations}
    return {str(name): row for name, row in bench.table.faults.items() if name in applies}


def _row(
    title: str,
    stimulus: str,
    measured: Mapping[str, str],
    named: Mapping[str, FaultRow],
    bench: Bench | None,
) -> MatrixRow:
    expected: dict[str, Sequence[str]] = {}
    for name, row in named.items():
        # Where a table has two rows for one fault, the latched one decides how it ends.
        ends = _ending(name, row, bench) if row.type == "latched" or not expected else {}
        expected = dict(_response(row)) | expected | ends
    cells = {}
    for column in COLUMNS:
        found, accepted = measured.get(column, ""), expected.get(column, ("",))
        cells[column] = Cell(
            found, accepted[0], bool(found and accepted[0]) and found not in accepted
        )
    is_assumed = bool(named) and all(row.assumed for row in named.values())
    source = next((row.source for row in named.values()), "")
    remark = " ".join(dict.fromkeys(row.about for row in named.values() if row.about))
    return MatrixRow(title, stimulus, tuple(named), source, cells, is_assumed, remark=remark)


def _response(row: FaultRow) -> Iterator[tuple[str, Sequence[str]]]:
    for written, entry in row.response.items():
        column = _TABLE_COLUMNS.get(written, str(written))
        yield column, _ENTRIES.get((column, entry), (entry.replace("_", " "),))


def _ending(name: str, row: FaultRow, bench: Bench | None) -> dict[str, Sequence[str]]:
    kind = _TYPES.get(row.type, row.type)
    if row.type != "latched":
        ends = ("by itself", "PWM pulse") if row.type == "auto_restart" else ("",)
        return {"type": (kind,), "reset": ends}
    # A reset that the readings rule out leaves no obligation behind.
    demanded = (
        {each.rule for each in bench.program().obligations if each.row == name} if bench else ()
    )
    resets = [each for each in row.cleared_by if f"cleared by {each}" in demanded] or row.cleared_by
    words = [each.replace("VIN_low", "UVLO").replace("_", " ") for each in resets]
    if not all(each.endswith("_low") for each in resets):
        return {"type": (kind,), "reset": ("",)}  # only `twin check` can tell what they mean
    return {"type": (kind,), "reset": (", ".join(sorted(words)),)}


def _measure(dut: BoardUnderTest, probe: Probe) -> "_Trial | None":
    """The trial of the mildest upset that the chip notices."""
    upsets = list(probe.upsets(dut))
    for upset in upsets:
        trial = _Trial(dut, probe, upset)
        if trial.is_noticed or len(upsets) == 1:
            return trial
    return None


class _Trial:
    """One upset, watched once the response has settled."""

    def __init__(self, dut: BoardUnderTest, probe: Probe, upset: Upset) -> None:
        self._dut, self.upset = dut, upset
        twin, self._phase = dut.start(probe.phase)
        self._twin = twin
        self.faults: set[tuple[str, str]] = set()  # each region and fault state that was entered
        self._levels: dict[str, set[Any]] = {}
        self._sinks: set[tuple[bool, ...]] = set()
        self._gain = dut.start("running")[0]["PUMP"] if "PUMP" in twin.ports else None
        twin.observe(change=self._on_change)
        play(twin, upset.stimuli(twin.now_ns) + list(self._phase.after), twin.now_ns + _SETTLE_NS)
        end_ns = twin.now_ns + _WATCH_NS
        while twin.now_ns < end_ns:
            self._sample(twin)
            twin.advance_to_ns(min(twin.next_event_ns() or end_ns, end_ns))
        self._is_starved = sum(dut.currents(twin)) < _STARVED * sum(dut.baseline.currents)

    @property
    def is_noticed(self) -> bool:
        return bool(self.faults) or self._is_starved

    def _on_change(self, change: Change) -> None:
        if self._twin.board.chart.regions[change.region].is_fault(change.target):
            self.faults.add((change.region, change.target))

    def _sample(self, twin: Twin) -> None:
        chip, runner = next(iter(twin.runners.items()))
        outputs = dict(zip(runner.output_names, runner.outputs, strict=True))
        for column, name in _SIGNALS.items():
            port = name if name in twin.ports else f"{chip}.{name}"
            if port in twin.ports:
                self._levels.setdefault(column, set()).add(bool(twin[port]))
        if isinstance(sinks := outputs.get("sink_on"), tuple):
            self._sinks.add(tuple(sinks[each.pins[0] - 1] for each in twin.board.fitted_strings()))

    def columns(self) -> dict[str, str]:
        found = {}
        for column, levels in self._levels.items():
            words = ("low", "high", "pulsing") if column == "FAULT" else ("off", "on", "cycling")
            found[column] = words[2 if len(levels) > 1 else max(levels)]
        if self._sinks:
            found["sinks"] = self._sinks_word()
        is_as_before = {*found.values()} <= {"on", "high"}
        if self._gain is not None and found.get("boost") == "on":
            found["boost"] = f"{self._twin['PUMP']:g}×"
            is_as_before &= self._gain == self._twin["PUMP"]
        if self.upset.is_load and self._is_starved and self._levels.get("boost") == {True}:
            found["boost"], is_as_before = "limited", False
        if self.upset.is_pull:
            is_as_before = {level for name, level in found.items() if name != "FAULT"} <= {"on"}
        found["lit"] = self._lit()
        found["reset"] = self._reset()
        if found["reset"] not in ("by itself", "PWM pulse"):
            return found | {"type": "latched"}
        if is_as_before and not self.faults:
            return found | {"type": "none", "reset": "–"}
        return found | {"type": "auto-restart"}

    def _lit(self) -> str:
        dut = self._dut
        intact = dut.intact_shares(self.upset.stimuli(0))
        strings = zip(dut.currents(self._twin), dut.baseline.currents, intact, strict=True)
        shares = [amps / full for amps, full, has_leds in strings if has_leds]
        mark = "!" if max(shares, default=0) > _OVERDRIVEN else ""
        return f"{sum(share >= LIT_SHARE for share in shares)}/{len(intact)}{mark}"

    def _sinks_word(self) -> str:
        if len(self._sinks) > 1:
            return "cycling"
        (sinks,) = self._sinks
        if all(sinks) or not any(sinks):
            return "on" if all(sinks) else "off"
        return "that one off" if not sinks[0] and all(sinks[1:]) else "some off"

    def _reset(self) -> str:
        play(self._twin, self.upset.undoing(self._twin.now_ns))
        phase = self._phase._replace(inputs=self._dut.inputs)
        names = [each.name for each in find_recoveries(self._dut, phase, (), self._twin)]
        if names[:1] in (["removal"], ["PWM pulses"]):
            return "by itself" if names[0] == "removal" else "PWM pulse"
        return ", ".join(sorted(_RESETS.get(name, name) for name in names)) or "nothing"
