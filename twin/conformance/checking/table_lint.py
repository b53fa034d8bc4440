"""Checking a fault table on its own, with no board, for `twin lint`."""

import itertools
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from twin.conformance.checking.bench import Bench
from twin.conformance.checking.trials import Planner
from twin.conformance.table.compiler import STAGES, Compiler
from twin.conformance.table.leniency import STRICT
from twin.conformance.table.model import Step, Table, load_table
from twin.conformance.table.program import Program
from twin.conformance.table.scope import Place
from twin.conformance.table.slots import FAULTS
from twin.conformance.table.wiring import LedString, Wiring
from twin.errors import InputError, Problem, collecting
from twin.files import PathLike
from twin.library import builtin
from twin.names import match, require
from twin.sim.board import load_board

_CHANNELS = 4
_TYPICAL = {"Ω": 1e4, "F": 1e-6, "H": 1e-5}


def lint_table(path: PathLike) -> Table:
    """Load a table and compile all of it. A fragment, which names no chip, is only read."""
    table = load_table(path)
    if not table.table:
        return table
    problems = [
        Problem(f"{name} cites no source", name.location, "add `source`, or `assumed` and why")
        for name, figure in table.figures.items()
        if not figure.source and not figure.assumed
    ]
    ports = table.pins | table.signals
    sections = [[*table.figures], [*table.terms], [*table.faults], [*table.parts], [*ports]]
    for one, other in itertools.combinations(sections, 2):
        problems += [
            Problem(f"{name} is defined twice", name.location) for name in one if name in other
        ]
    wiring = _sample_wiring(table)
    for check in _checks(table, wiring):
        with collecting(problems):
            check()
    if problems:
        raise InputError.of(problems)
    return table


def _checks(table: Table, wiring: Wiring) -> list[Callable[[], object]]:
    compiler, planner = Compiler(table, wiring, wiring.outputs), Planner(table, wiring)
    # The readings go through their choices side by side, as each program takes long to compile.
    readings = [
        {str(name): str(choices[n % len(choices)]) for name, choices in table.readings.items()}
        for n in range(max(map(len, table.readings.values()), default=1))
    ]
    place = Place(wiring.chips[0], 1)
    return [
        *(partial(compiler.compile, name, place) for name in (*table.figures, *table.terms)),
        *(
            partial(Program, table, replace(wiring, readings=each), wiring.outputs)
            for each in readings
        ),
        partial(Program, table, wiring, ()),
        partial(Program, table, wiring, wiring.outputs, STRICT.waiving(*table.assumptions)),
        planner.trials,
        *(partial(planner.expand, [Step(do=name)], {}, "") for name in table.random.starts),
        *(partial(planner.value, values) for values in table.random.set.values()),
        *(
            partial(require, name, table.trials, "trial", name.location)
            for name in table.random.boards
        ),
        *(partial(planner.pin, pin) for pin in table.random.set),
        *(partial(planner.times, wait) for wait in table.random.waits),
    ]


def _sample_wiring(table: Table) -> Wiring:
    """A built-in board of the table's chip, or else a made-up one that has every signal."""
    needed = {name: part.unit for name in table.parts if not (part := table.part(name)).default}
    for board in map(load_board, builtin("board").values()):
        if match(board.chart.name, [table.table]) and board.chart.parts.keys() >= needed.keys():
            return Bench(board, table).wiring
    channels = range(1, _CHANNELS + 1)
    return Wiring(
        name="sample",
        stage=STAGES[0],
        chips=("",),
        channels=_CHANNELS,
        strings={("", pin): LedString(pin, 1, 4, 3.2, 0.02, 1.0) for pin in channels},
        parts={"": {name: _TYPICAL.get(unit, 1.0) for name, unit in needed.items()}},
        readings={},
        inputs=frozenset(table.pins),
        outputs=frozenset(
            f"{name}{pin if signal.each else ''}"
            for name, signal in table.signals.items()
            for pin in channels
        ),
        faults=frozenset(FAULTS),
        nominal=dict.fromkeys(table.pins, 1),
    )
