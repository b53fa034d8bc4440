"""Everything wrong with a chart file, including what does not stop it from running."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from twin.chart import model
from twin.chart.build import ChartBuilder
from twin.chart.load import in_file_order
from twin.chart.sources import ChartFiles
from twin.errors import InputError, Problem
from twin.expr.tree import Expression
from twin.units import OPEN_OHMS

_CITE = "add 'source' with the datasheet's section, or 'assumed' with the reason"


class LintResult(NamedTuple):
    """`chart` is None for a file that does not load, and for a shared part."""

    chart: model.Chart | None
    problems: list[Problem]
    is_part: bool = False


def lint_chart(path: Path) -> LintResult:
    """Check a chart, or as much of a shared part as makes sense without one."""
    sources = ChartFiles()
    try:
        sources.add_file(path)
    except InputError as error:
        return LintResult(None, in_file_order([*sources.problems, *error.problems]))
    file_problems = list(sources.problems)
    chart = ChartBuilder(sources, path).build()
    is_named = "chip" in sources.data or "extends" in sources.data
    if not is_named and ("regions" not in sources.data or path.resolve().parent.name == "parts"):
        return LintResult(None, in_file_order([*file_problems, *_unsourced(chart)]), is_part=True)
    found = [*sources.problems, *_unsourced(chart)]
    for region in chart.regions.values():
        if _is_intact(region, file_problems):
            found += [*_unreachable(region), *_dead_ends(region)]
    return LintResult(None if sources.problems else chart, in_file_order(found))


def _is_intact(region: model.Region, file_problems: list[Problem]) -> bool:
    """False after a mistyped target or key, so that the states it cuts off are not reported too."""
    if any(each.to is not None and each.to not in region.by_name for each in region.transitions):
        return False
    if len(region.by_name) < sum(1 for top in region.states for _ in top.walk()):
        return False
    keys = ("to", "transitions", "states")
    hints = {f"did you mean {key}?" for key in keys}
    starts = tuple(f"'{key}' takes" for key in keys)
    return not any(each.hint in hints or each.message.startswith(starts) for each in file_problems)


def _successors(region: model.Region, leaf: model.State) -> Iterator[model.State]:
    """The leaves that its transitions lead to, up to the first that is always taken."""
    for state in region.lineage(leaf.name):
        for transition in state.transitions:
            if transition.to:
                yield region.by_name[transition.to].initial_leaf
            if not (transition.on or transition.guard or transition.after):
                return


def _unreachable(region: model.Region) -> Iterator[Problem]:
    reached, pending = set[str](), [region.leaves[0]]
    while pending:
        leaf = pending.pop()
        if leaf.name not in reached:
            reached.update(leaf.path)
            pending += _successors(region, leaf)
    for state in region.by_name.values():
        if state.name not in reached and reached.issuperset(state.path[:-1]):
            message = f"the state '{region.name}.{state.name}' cannot be reached"
            yield Problem(message, state.location, "add a transition to it, or delete it")


def _dead_ends(region: model.Region) -> Iterator[Problem]:
    for leaf in region.leaves if len(region.leaves) > 1 else ():
        is_final = any(state.final for state in region.lineage(leaf.name))
        if not is_final and all(target is leaf for target in _successors(region, leaf)):
            message = f"the state '{region.name}.{leaf.name}' has no way out"
            hint = "add a transition, here or on a state around it; or say 'final: true'"
            yield Problem(message, leaf.location, hint)


def _unsourced(chart: model.Chart) -> Iterator[Problem]:
    fitted = [part for part in chart.parts.values() if part.default not in (None, 0, OPEN_OHMS)]
    numbers: list[model.Param | model.Part | model.Table] = [
        *chart.params.values(),
        *fitted,
        *chart.tables.values(),
    ]
    for item in numbers:
        if not _is_cited(item):
            yield Problem(f"'{item.name}' has no source", item.location, _CITE)
    for element, expressions in _expressions(chart):
        for expression in () if _is_cited(element) else expressions:
            if expression and _has_number(expression):
                message = f"a number in '{expression}' has no source"
                yield Problem(message, expression.location, f"make it a param, or {_CITE}")


def _is_cited(element: model.Element) -> bool:
    return bool(element.source.strip() or element.assumed.strip())


def _has_number(expression: Expression) -> bool:
    """0, a plain 1 and an exponent are arithmetic; any other literal is a claim about the chip."""
    nodes = list(expression.node.walk(into_values=False))
    exponents = {id(node.args[1]) for node in nodes if node.op == "**"}
    return any(
        node.number != 0 and node.name != "open" and (abs(node.number) != 1 or node.name != "")
        for node in nodes
        if node.op == "number" and id(node) not in exponents
    )


def _expressions(chart: model.Chart) -> Iterator[tuple[model.Element, Iterable[Expression | None]]]:
    for pin in chart.pins.values():
        yield pin, (pin.low, pin.high, pin.clock_timeout)
    for value in (*chart.values.values(), *chart.circuit.values()):
        yield value, (value.expression,)
    yield from model.behaviour_expressions(chart)
