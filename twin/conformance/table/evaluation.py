"""Running a table's generated lines as a logic simulator would: only those whose inputs changed."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from functools import lru_cache
from itertools import compress, count
from operator import ne
from typing import Any, NamedTuple

from twin.conformance.table.code import RUNTIME, CodeBuilder
from twin.conformance.table.temporal import MonitorClock

Function = Callable[..., Any]
_NAME = re.compile(r"\b(?:([xm])(\d+)|v\[(\d+)\])")


def _indexed(name: re.Match[str]) -> str:
    return {"x": f"x[{name[2]}]", "m": f"m[{name[2]}].update"}.get(name[1], name[0])


@lru_cache(maxsize=1 << 15)
def _line(code: str) -> tuple[Function, tuple[int, ...], tuple[int, ...]]:
    """A line as a function, with the variables and the slots that it reads.

    The variants of a board have nearly all their lines in common.
    """
    names = _NAME.findall(code)
    return (
        eval(f"lambda x, v, m: {_NAME.sub(_indexed, code)}", RUNTIME),
        tuple({int(number) for kind, number, _ in names if kind == "x"}),
        tuple({int(slot) for *_, slot in names if slot}),
    )


@lru_cache(maxsize=4096)
def _function(lines: tuple[str, ...]) -> Function:
    local = {line.partition(" ")[0] for line in lines}
    body = _NAME.sub(lambda name: name[0] if name[0] in local else _indexed(name), "; ".join(lines))
    defined: dict[str, Function] = {}
    exec(f"def function(x, v): {body}", RUNTIME, defined)
    return defined["function"]


def continuous_function(code: CodeBuilder, results: Iterable[str]) -> Function:
    """A function of the variables and the slots, that works the continuous variables out anew."""
    result = f"return [{', '.join(results)}]"
    return _function((*code.lines_for(result), result))


class Comparison(NamedTuple):
    """A `function` for a continuous comparison's result and margins, and the `slots` it reads."""

    function: Function
    slots: set[int]

    @classmethod
    def of(cls, code: CodeBuilder, source: str) -> "Comparison":
        """One of `code.comparisons`."""
        names = _NAME.findall(" ".join([source, *code.lines_for(source)]))
        function = continuous_function(code, [source, *code.comparisons[source]])
        return cls(function, {int(slot) for *_, slot in names if slot})


class Netlist:
    """Each variable's line, and who reads what. A line reads only the variables before its own.

    `carried` gives the code for the next value of each variable that has no line.
    `outputs` become the last lines.
    """

    def __init__(
        self, code: CodeBuilder, carried: Mapping[str, str], outputs: Sequence[str]
    ) -> None:
        sources = [*(code.lines.get(name, name) for name in code.variables), *carried.values()]
        self.carried = [(int(name[1:]), at) for at, name in enumerate(carried, len(code.variables))]
        self.first_output = len(sources)
        self.operators = list(code.temporal)
        self.lines: list[Function] = []
        self.readers: list[list[int]] = []
        self.slot_readers: list[list[int]] = [[] for _ in code.slots.indexes]
        for at, source in enumerate([*sources, *outputs]):
            self.readers.append([])
            function, variables, slots = _line(source)
            self.lines.append(function)
            for variable in variables:
                self.readers[variable].append(at)
            for slot in slots:
                self.slot_readers[slot].append(at)


class Evaluation:
    """The variables `x` and the temporal operators of one run."""

    def __init__(self, netlist: Netlist, clock: MonitorClock) -> None:
        self._netlist, self.clock = netlist, clock
        self.x: list[Any] = [None] * len(netlist.lines)
        for variable, _ in netlist.carried:
            self.x[variable] = clock.at_start
        self._operators = [make(clock, line) for line, make in netlist.operators]
        self._slots: list[Any] = [None] * len(netlist.slot_readers)
        clock.stale[:] = b"\1" * len(self.x)

    def copy(self) -> "Evaluation":
        """The same evaluation, which goes on by itself."""
        other = copy(self)
        other.x, other.clock = self.x.copy(), self.clock.copy()
        other._operators = [each.copy(other.clock) for each in self._operators]
        return other

    def step(self, v: list[float]) -> list[int]:
        """Make one pass with these slot values, and give the outputs."""
        netlist, x, m, stale = self._netlist, self.x, self._operators, self.clock.stale
        lines, readers, find = netlist.lines, netlist.readers, stale.find
        for slot in compress(count(), map(ne, v, self._slots)):
            for reader in netlist.slot_readers[slot]:
                stale[reader] = 1
        self._slots = v.copy()
        at = find(1)
        while at >= 0:
            stale[at] = 0
            value = lines[at](x, v, m)
            if value != x[at]:
                x[at] = value
                for reader in readers[at]:
                    stale[reader] = 1
            at = find(1, at + 1)
        for variable, following in netlist.carried:
            if x[variable] != x[following]:
                x[variable], self.clock.unsettled = x[following], True
                for reader in readers[variable]:
                    stale[reader] = 1
        return x[netlist.first_output :]

    def value_of(self, code: str) -> Any:
        """What some code comes to after the last pass."""
        return _line(code)[0](self.x, self._slots, self._operators)
