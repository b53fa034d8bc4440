"""A whole table compiled into the obligations that a monitor checks."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from twin.conformance.table.code import FALSE, VARIABLE, Condition
from twin.conformance.table.compiler import Compiler
from twin.conformance.table.evaluation import Comparison, Netlist, continuous_function
from twin.conformance.table.leniency import STRICT, Leniency
from twin.conformance.table.model import FaultRow, Rule, Table
from twin.conformance.table.operations import latch
from twin.conformance.table.scope import Place
from twin.conformance.table.temporal import NO, YES
from twin.conformance.table.wiring import Wiring
from twin.documents import Text
from twin.errors import InputError, Problem, collecting
from twin.names import require

ACTIVE = 4
"""An obligation's state is this plus its `expect` if its `when` is true, and else that `when`."""


@dataclass(frozen=True)
class Obligation:
    """One requirement of a row at one place: after `when` for `within_ns`, `expect`."""

    row: str
    rule: str
    place: Place
    when: Condition
    expect: Condition
    within_ns: int


class Program:
    """A table compiled for one board and one set of shown signals. Monitors share it.

    The outputs of the `netlist` are the obligations' states. `signs` works out all the continuous
    comparisons, `comparison` gives one by its index, and `flows` each `buildup`'s rate and stock.
    """

    def __init__(
        self, table: Table, wiring: Wiring, shown: Collection[str], leniency: Leniency = STRICT
    ) -> None:
        self.table, self.wiring, self.leniency = table, wiring, leniency
        self._compiler = Compiler(table, wiring, frozenset(shown), leniency)
        self.code, self.slots = self._compiler.code, self._compiler.code.slots
        self.obligations: list[Obligation] = []
        problems: list[Problem] = []
        for name, row in table.rows.items():
            with collecting(problems, name.location):
                if not (row.assumed and name in leniency.waived):
                    self.obligations += self._of_row(name, row)
        if problems:
            raise InputError.of(problems)
        if silenced := list(self._silenced()):
            speaks = self.code.negate(self.code.join("or", silenced))
            self.obligations = [
                replace(each, when=self.code.join("and", (each.when, speaks)))
                for each in self.obligations
            ]
        unfit = table.unfit.when if table.unfit else None
        self.unfit = self._compiler.condition(unfit, Place(wiring.chips[0]), FALSE)
        first = Place(wiring.chips[0])
        self.handicaps = [
            (self._compiler.condition(h.when, first), h.because) for h in table.handicaps
        ]
        states = [
            f"{ACTIVE} + {each.expect.code} if {each.when.code} == {YES} else {each.when.code}"
            for each in self.obligations
        ]
        code, carried = self.code, self._carried()
        self.netlist = Netlist(code, carried, states)
        self.signs = continuous_function(code, code.comparisons)
        flows = (f"({rate}, {stock})" for rate, stock in self.slots.buildups.values())
        self.flows = continuous_function(code, flows)
        self.comparison = cache(lambda index: Comparison.of(code, [*code.comparisons][index]))
        # Where a pass leaves the signs, and what else they depend on.
        self.sign_lines = [int(code.store(each)[1:]) for each in code.comparisons]
        read = VARIABLE.findall(" ".join([*code.comparisons, *code.continuous.values()]))
        self.sign_inputs = [int(name[1:]) for name in set(read) - code.continuous.keys()]
        self.trials: list[Any] | None = None  # kept here so that every bench of a board shares them

    def out_of_reach(self, row: FaultRow | Rule) -> bool:
        """Whether the table says that no stimulus can exercise a row on this board."""
        place = Place(self.wiring.chips[0])
        return row.out_of_reach is not None and self._compiler.holds(row.out_of_reach, place)

    def _silenced(self) -> Iterator[Condition]:
        for name, silence in self.table.silences.items():
            if name in self.leniency.waived:
                for chip in self.wiring.chips:
                    began = self._compiler.condition(silence.when, Place(chip))
                    yield latch(self.code, began, FALSE)

    def _of_row(self, name: Text, row: FaultRow | Rule) -> list[Obligation]:
        self.out_of_reach(row)  # to report its mistakes with the others
        found: list[Obligation] = []
        for chip in map(Place, self.wiring.chips):
            for place in self._compiler.places(row.each, chip):
                if self._compiler.holds(row.applies, place):
                    found += self._at_place(name, row, place)
            if isinstance(row, FaultRow):
                found += self._recoveries(name, row, chip)
        return [each for each in found if each.when.fixed != NO]

    def _at_place(self, name: Text, row: FaultRow | Rule, place: Place) -> Iterator[Obligation]:
        condition, code = self._compiler.condition, self.code
        within = self._compiler.duration(row.within, place)[1]
        if isinstance(row, Rule):
            texts = (row.when, self.table.allowance(name).only_if)
            when = code.join("and", [condition(text, place) for text in texts])
            expect = condition(row.expect, place)
            yield Obligation(name, " ".join(row.expect.split()), place, when, expect, within)
            return
        active, always, slowest = condition(name, place), [], within
        for column, entry in row.response.items():
            cells = self.table.columns[Text(require(column, self.table.columns, "column"))]
            cell = cells[Text(require(entry, cells, f"entry for {column}"))]
            when = code.join("and", (active, condition(cell.when, place)))
            expect = condition(cell.expect, place)
            delay = within + self._compiler.duration(cell.within, place)[1]
            yield Obligation(name, f"{column} {entry}", place, when, expect, delay)
            if cell.when is None:
                always.append(expect)
                slowest = max(slowest, delay)
        if row.type == "latched":
            if not row.cleared_by:
                raise InputError("a latched row needs `cleared_by`")
            gone = code.join("and", (active, code.negate(self._compiler.cause(name, row, place))))
            yield Obligation(name, "stays latched", place, gone, code.join("and", always), slowest)

    def _recoveries(self, name: Text, row: FaultRow, chip: Place) -> Iterator[Obligation]:
        """That the chip works again: after each of the row's resets, or else by itself."""
        recovery, condition, code = self.table.recovery, self._compiler.condition, self.code
        if recovery is None or row.type == "ignored":
            return
        places = self._compiler.places(row.each, chip)
        active = code.join("or", (condition(name, place) for place in places))
        due, expect = condition(recovery.when, chip), condition(recovery.expect, chip)
        within = self._compiler.duration(recovery.within, chip)[1]
        pending = latch(code, active, due)
        ends = {
            f"cleared by {reset}": code.join("and", (condition(reset, chip), pending))
            for reset in row.cleared_by
        }
        for rule, end in (ends or {"restarts by itself": active}).items():
            ended = latch(code, end, code.recode(active, NO, YES) if ends else FALSE)
            yield Obligation(name, rule, chip, code.join("and", (ended, due)), expect, within)

    def _carried(self) -> dict[str, str]:
        """The code for the next value of each before(). Compiling one may bring in others."""
        compiler, updates = self._compiler, dict[str, str]()
        while waiting := [item for item in compiler.carried.items() if item[1] not in updates]:
            for (term, place), variable in waiting:
                updates[variable] = compiler.condition(Text(term), place).code
        return updates
