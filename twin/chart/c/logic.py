"""A chart's comparators and outputs as C."""

from collections.abc import Iterator

from twin.chart.c.expressions import CExpressions, c_type, function_body
from twin.chart.c.text import notes
from twin.chart.model import Comparator, Output, Region

_COMBINED = {
    "all": ("true", "value && {}"),
    "any": ("false", "value || {}"),
    "min": ("HUGE_VAL", "twin_min(value, {})"),
    "max": ("-HUGE_VAL", "twin_max(value, {})"),
}


def update_comparators(emit: CExpressions) -> Iterator[str]:
    """The statements that bring the comparators, and the times of edges, up to date."""
    for pin in emit.chart.pins:
        yield from _time_edges(pin, emit)
    for item in emit.chart.comparators.values():
        yield notes(item, item.name)
        yield from emit.each_channel(item.per_channel, _comparator(item, emit))
        yield from _time_edges(item.name, emit)


def _time_edges(signal: str, emit: CExpressions) -> Iterator[str]:
    for since in emit.names.timed_edges:
        if since.name == signal:
            stamp = f"if ({emit.has_edge(signal, since.member)}) {emit.edge_time(since)}"
            yield from emit.each_channel(since.per_channel, [f"{stamp} = chip->time.now;"])


def _comparator(item: Comparator, emit: CExpressions) -> Iterator[str]:
    output, line, filter_ = (
        emit.field(struct, item.name, item.per_channel)
        for struct in ("comparator", "delay", "filter")
    )
    level = f"{line}.input" if item.delay else output
    holds = emit(item.sets.node)
    if item.clears:
        holds = f"{emit.operand(item.sets.node)} || ({level} && !({emit(item.clears.node)}))"
    if item.sets_for or item.clears_for:
        to_set, to_clear = (
            emit.duration(each.node) if each else "0" for each in (item.sets_for, item.clears_for)
        )
        yield f"if (({holds}) == {level}) {{"
        yield f"{filter_}.running = false;"
        yield "} else {"
        yield f"twin_deglitch(&chip->time, &{filter_}, &{level},"
        yield f"{level} ? {to_clear} : {to_set});"
        yield "}"
    else:
        yield f"{level} = {holds};"
    if item.delay:
        yield f"if ({line}.count || {output} != {level}) {{"
        yield f"twin_delay_line(&chip->time, &{line}, &{output}, {emit.duration(item.delay.node)});"
        yield "}"


def output_function(output: Output, emit: CExpressions) -> Iterator[str]:
    """The function that gives an output's next value."""
    names, default = emit.names, emit(output.default.node)
    regions = [
        region
        for region in emit.chart.regions.values()
        if output.name in names.layout.output_settings[region.name]
    ]
    combines = output.combine and regions
    body = []
    if output.combine and regions:
        body += [
            f"{c_type(output.unit)} value = {_COMBINED[output.combine][0]};",
            "bool set = false;",
        ]
    for region in regions:
        lines = _settings(output, region, emit)
        body += emit.each_channel(region.per_channel and not output.per_channel, lines)
    body.append(f"return set ? value : ({default});" if combines else f"return {default};")
    arguments = f"{names.prefix}_chip *chip" + ", int ch" * output.per_channel
    yield notes(output)
    yield f"static {c_type(output.unit)} {names.private('output', output.name)}({arguments})"
    yield from function_body(body, "chip", *["ch"] * output.per_channel)


def _settings(output: Output, region: Region, emit: CExpressions) -> Iterator[str]:
    """One if/else chain. The innermost state that sets the output decides, so it comes first."""
    setters = [each for each in region.by_name.values() if output.name in each.outputs]
    for number, state in enumerate(sorted(setters, key=lambda each: -len(each.path))):
        yield f"{'} else if' if number else 'if'} ({emit.is_in(region.name, state.name)}) {{"
        node = state.outputs[output.name].node
        if output.combine:
            yield f"value = {_COMBINED[output.combine][1].format(emit.operand(node))};"
            yield "set = true;"
        else:
            yield f"return {emit(node)};"
    yield "}"
