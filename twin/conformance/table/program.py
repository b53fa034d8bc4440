"""A whole table compiled into the duties that a monitor watches."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from twin.conformance.table import functions
from twin.conformance.table.code import FALSE, Truth
from twin.conformance.table.compiler import Compiler
from twin.conformance.table.memory import NO, YES
from twin.conformance.table.model import FaultRow, Rule, Table
from twin.conformance.table.names import Place
from twin.conformance.table.wiring import Wiring
from twin.documents import Text
from twin.errors import InputError, Problem
from twin.names import require


@dataclass(frozen=True)
class Duty:
    """One demand of a row at one place: after `when` for `within_ns`, `expect`."""

    row: str
    rule: str
    place: Place
    when: Truth
    expect: Truth
    within_ns: int


class Program:
    """A table for one board and one set of shown signals. Monitors share it."""

    def __init__(self, table: Table, wiring: Wiring, shown: Collection[str]) -> None:
        self.table, self.wiring = table, wiring
        self.compiler = Compiler(table, wiring, frozenset(shown))
        self.duties: list[Duty] = []
        problems: list[Problem] = []
        for name, row in table.rows.items():
            try:
                self.duties += self._duties_of(name, row)
            except InputError as error:
                problems += error.at(name.location).problems
        if problems:
            raise InputError.of(problems)
        unfit = table.unfit.when if table.unfit else None
        self.unfit = self.compiler.truth(unfit, Place(wiring.chips[0]), FALSE)
        self.source = self._write()
        self.bytecode = compile(self.source, f"<fault table {table.table!r}>", "exec")
        self.code = self.compiler.code
        self.slots = self.compiler.outside.slots
        self.trials: list[Any] | None = None  # kept here so that every bench of a board shares them

    def out_of_reach(self, row: FaultRow | Rule) -> bool:
        """Whether the table says that no stimulus can exercise a row on this board."""
        place = Place(self.wiring.chips[0])
        return row.out_of_reach is not None and self.compiler.holds(row.out_of_reach, place)

    def _duties_of(self, name: Text, row: FaultRow | Rule) -> list[Duty]:
        self.out_of_reach(row)
        duties: list[Duty] = []
        for chip in map(Place, self.wiring.chips):
            for place in self.compiler.places(row.each, chip):
                if self.compiler.holds(row.applies, place):
                    duties += self._duties_at(name, row, place)
            if isinstance(row, FaultRow):
                duties += self._recoveries(name, row, chip)
        return [duty for duty in duties if duty.when.fixed != NO]

    def _duties_at(self, name: Text, row: FaultRow | Rule, place: Place) -> Iterator[Duty]:
        truth, code = self.compiler.truth, self.compiler.code
        within = self._time(row.within, place)
        if isinstance(row, Rule):
            when, expect = truth(row.when, place), truth(row.expect, place)
            yield Duty(name, " ".join(row.expect.split()), place, when, expect, within)
            return
        active, plain = truth(name, place), []
        for column, entry in row.response.items():
            known = require(column, self.table.columns, "column", column.location)
            cells = self.table.columns[Text(known)]
            cell = cells[Text(require(entry, cells, f"entry for {column}", entry.location))]
            when = code.join("and", (active, truth(cell.when, place)))
            expect = truth(cell.expect, place)
            delay = within + self._time(cell.within, place)
            yield Duty(name, f"{column} {entry}", place, when, expect, delay)
            if cell.when is None:
                plain.append(expect)
        if row.type == "latched":
            if not row.cleared_by:
                raise InputError("a latched row needs `cleared_by`")
            gone = code.join("and", (active, code.negate(truth(row.cause, place))))
            yield Duty(name, "stays latched", place, gone, code.join("and", plain), within)

    def _recoveries(self, name: Text, row: FaultRow, chip: Place) -> Iterator[Duty]:
        """That the chip comes back: after each of the row's resets, or else by itself."""
        recovery, truth, code = self.table.recovery, self.compiler.truth, self.compiler.code
        if recovery is None or row.type == "ignored":
            return
        places = self.compiler.places(row.each, chip)
        active = code.join("or", (truth(name, place) for place in places))
        due, expect = truth(recovery.when, chip), truth(recovery.expect, chip)
        within = self._time(recovery.within, chip)
        pending = functions.latch(code, active, due)
        ends = {
            f"cleared by {reset}": code.join("and", (truth(reset, chip), pending))
            for reset in row.cleared_by
        }
        for rule, end in (ends or {"restarts by itself": active}).items():
            ended = functions.latch(code, end, code.recode(active, NO, YES) if ends else FALSE)
            yield Duty(name, rule, chip, code.join("and", (ended, due)), expect, within)

    def _time(self, text: Text | None, place: Place) -> int:
        if text is None:
            return 0
        limits = functions.nanoseconds(self.compiler.code, self.compiler.fixed(text, place))
        return int(limits[1])

    def _write(self) -> str:
        compiler, code = self.compiler, self.compiler.code
        carries: dict[str, str] = {}
        while waiting := [item for item in compiler.carried.items() if item[1] not in carries]:
            for (term, place), variable in waiting:
                carries[variable] = compiler.truth(Text(term), place).code
        self.carried = list(carries)
        lines = ["def step(v):", f"global {', '.join(['_', *code.variables])}", *code.lines]
        for variable, value in carries.items():
            lines.append(f"if {variable} != {value}: {variable} = {value}; clock.unsettled = True")
        verdicts = (f"{duty.when.code} == 3 and 4 + {duty.expect.code}" for duty in self.duties)
        lines.append(f"return [{', '.join(verdicts)}]")
        lists = {
            "signs": code.comparisons,
            "margins": (f"({a}, {b})" for a, b in code.comparisons.values()),
            "flows": (f"({a}, {b})" for a, b in compiler.outside.slots.buildups.values()),
        }
        bodies = [lines]
        for name, items in lists.items():
            result = f"return [{', '.join(items)}]"
            bodies.append([f"def {name}(v):", *code.lines_for(result), result])
        return "\n".join("\n    ".join(body) for body in bodies)
