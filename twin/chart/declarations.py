"""Build each kind of element that is declared ahead of the regions."""

import math
from dataclasses import replace

from twin.chart import model
from twin.chart.elapsed import TimeUse
from twin.chart.entries import PLACEHOLDER, ChartEntry
from twin.chart.scope import AlreadyReportedError, leaf
from twin.documents import locate
from twin.errors import InputError
from twin.expr.arithmetic import nanoseconds
from twin.expr.dimensions import dimension_of
from twin.expr.tree import Expression, Node, Variation
from twin.names import suggest
from twin.units import parse_level, parse_quantity, read_quantity

_MAX_BITS = 48  # a float then holds it exactly, with room to shift


def _in_one_unit(entry: ChartEntry, texts: list[str]) -> tuple[list[float], str]:
    """Quantities that share a unit, which only 0 may leave out."""
    read = []
    for text in texts:
        with entry.reporting(text):
            is_open = text.lower() == "open"
            read.append((parse_quantity(text, "Ω"), "Ω") if is_open else read_quantity(text))
    if len(read) < len(texts):
        raise AlreadyReportedError
    unit = next((unit for _, unit in read if unit), "")
    for text, (number, found) in zip(texts, read, strict=True):
        if found != unit and (found or number):
            message = f"units do not match in '{entry.name}': '{text}' is not in {unit}"
            raise InputError(message, locate(text))
    dimension_of(unit)
    return [number for number, _ in read], unit


def build_reading(entry: ChartEntry) -> model.Reading:
    entry.need("choices")
    choices = entry.texts("choices")
    if len(set(choices)) < max(len(choices), 2):
        entry.report(f"the reading '{entry.name}' needs two or more different choices")
    return model.Reading(choices=choices, **entry.common_fields())


def build_param(entry: ChartEntry) -> model.Param:
    typical = entry.need("typ", "where only a limit is published, give typ and say it is assumed")
    given = [corner for corner in model.CORNERS if entry.get(corner) is not None]
    numbers, unit = _in_one_unit(entry, [entry.get(corner) for corner in given])
    if numbers != sorted(numbers):
        entry.report(f"'{entry.name}' must have min <= typ <= max", typical)
    corners = dict(zip(given, numbers, strict=True))
    return model.Param(
        unit=unit,
        typ=corners["typ"],
        min=corners.get("min"),
        max=corners.get("max"),
        percent=typical.rstrip().endswith("%"),
        aliases=entry.texts("aliases"),
        **entry.common_fields(),
    )


def build_part(entry: ChartEntry) -> model.Part:
    entry.need("unit", 'write unit: "" for a plain number')
    unit, default = entry.unit() or "", None
    if (written := entry.get("default")) is not None:
        with entry.reporting(written):
            default = parse_quantity(written, unit)
    return model.Part(
        unit=unit, default=default, aliases=entry.texts("aliases"), **entry.common_fields()
    )


def pin_declaration(entry: ChartEntry) -> model.Pin:
    """As much of a pin as expressions need to know, before its own expressions can be checked."""
    return model.Pin(
        name=entry.name,
        kind=str(entry.need("kind", "choose from supply, logic, voltage")),
        may_float=entry.flag("may_float"),
        clock_timeout=None if entry.get("clock_timeout") is None else PLACEHOLDER,
        pulled_low_by=entry.get("pulled_low_by"),
    )


def build_pin(entry: ChartEntry) -> model.Pin:
    parts = [name for name, node in entry.scope.nodes.items() if node.op == "part"]
    declared, needs = pin_declaration(entry), entry.reference("needs", parts)
    default = entry.get("default")
    if needs and needs in parts:
        needs = entry.scope.nodes[needs].name
    elif needs is not None and needs not in entry.scope.broken:
        entry.report(f"unknown part '{needs}'", needs, suggest(needs, parts))
    if default is not None and default.lower() == "open":
        if not declared.may_float:
            entry.report(f"'{entry.name}' cannot be open", default, "add may_float: true")
    elif default is not None and parse_level(default) is None:
        with entry.reporting(default):
            parse_quantity(default, "V")
    if (feeds := entry.get("feeds")) and declared.kind != "supply":
        entry.report("only a supply pin can feed the stage", feeds)
    return replace(
        declared,
        feeds=feeds and str(feeds),
        pulled_low_by=_pulling_output(entry, declared),
        low=entry.expression(entry.get("low"), "V", Variation.CONSTANT),
        high=entry.expression(entry.get("high"), "V", Variation.CONSTANT),
        default=None if default is None else str(default),
        needs=needs,
        clock_timeout=entry.expression(entry.get("clock_timeout"), "s", Variation.CONSTANT),
        **entry.notes(),
    )


def _pulling_output(entry: ChartEntry, pin: model.Pin) -> str | None:
    outputs = {name: node for name, node in entry.scope.nodes.items() if node.op == "output"}
    name = entry.reference("pulled_low_by", outputs)
    if name is None or name in entry.scope.broken:
        return None
    if name not in outputs:
        entry.report(f"unknown output '{name}'", name, suggest(name, outputs))
    elif outputs[name].dimension is not None or outputs[name].per_channel:
        entry.report(f"'{name}' cannot pull a pin low", name, "give it no 'unit' and no 'each'")
    elif pin.kind != "logic" or pin.clock_timeout:
        entry.report("only a logic pin with no clock_timeout can be pulled low", name)
    else:
        return str(name)
    return None


def line_comparator(pin: model.Pin) -> model.Comparator:
    """The wired AND of what the board does to an open-drain pin and what the chip does."""

    def logic(op: str, *args: Node) -> Node:
        return Node(op, args, variation=Variation.STEPPED)

    released = logic("not", leaf("output", str(pin.pulled_low_by), None))
    high = logic("and", leaf("pin", pin.name, None), released)
    return model.Comparator(
        name=pin.line,
        sets=Expression(f"{pin.name} and not {pin.pulled_low_by}", high, None, pin.location),
        about=f"the level on {pin.name}, which the chip can pull low",
        source=pin.source,
        location=pin.location,
        data_path=pin.data_path,
    )


def build_sense(entry: ChartEntry) -> model.Sense:
    unit = entry.unit()
    stepped = entry.flag("stepped") or unit is None
    return model.Sense(
        unit=unit, per_channel=entry.per_channel, stepped=stepped, **entry.common_fields()
    )


def build_table(entry: ChartEntry) -> model.Table:
    rows = entry.need("rows")
    for key, item in rows.items():
        if not isinstance(item, str):
            raise InputError(f"the row '{key}' needs a value", locate(key))
    keys, key_unit = _in_one_unit(entry, list(rows))
    values, unit = _in_one_unit(entry, list(rows.values()))
    if len(set(keys)) < len(keys):
        entry.report(f"two rows of '{entry.name}' have the same key")
    return model.Table(
        rows=tuple(sorted(zip(keys, values, strict=True))),
        key_unit=key_unit,
        unit=unit,
        interpolate=entry.flag("interpolate"),
        **entry.common_fields(),
    )


def _counter_range(entry: ChartEntry) -> tuple[int, int]:
    excluded = {"unit": ("bits", "min", "max", "wraps", "initial"), "bits": ("min", "max", "wraps")}
    for key, others in excluded.items():
        for other in others if entry.get(key) else ():
            if entry.get(other) is not None:
                raise InputError(f"'{other}' does not go with '{key}'", locate(entry.get(other)))
    if entry.get("unit"):
        return 0, nanoseconds(math.inf)
    if (width := entry.get("bits")) is None:
        hint = "or give 'bits' for a register, or 'unit: s' for a time"
        return int(entry.get("min", 0)), int(entry.need("max", hint))
    if not 1 <= int(width) <= _MAX_BITS:
        raise InputError(f"bits must be from 1 to {_MAX_BITS}", locate(width))
    return 0, (1 << int(width)) - 1


def build_counter(entry: ChartEntry) -> model.Counter:
    low, high = _counter_range(entry)
    initial = int(entry.get("initial", low))
    if not low <= initial <= high:
        entry.report(f"'{entry.name}' must have min <= initial <= max")
    return model.Counter(
        initial=initial,
        min=low,
        max=high,
        wraps=entry.flag("wraps") or entry.get("bits") is not None,
        unit=str(entry.get("unit", "")),
        traced=entry.flag("traced"),
        per_channel=entry.per_channel,
        **entry.common_fields(),
    )


def build_value(entry: ChartEntry) -> model.Value:
    expression = entry.expression(
        entry.need("is"), up_to=Variation.CONTINUOUS, per_channel=True, time=TimeUse.SAMPLED
    )
    if expression is None or expression is PLACEHOLDER:
        raise AlreadyReportedError
    return model.Value(expression=expression, **entry.common_fields())


def build_circuit_constant(entry: ChartEntry) -> model.Value:
    expression = entry.expression(entry.need("is"), up_to=Variation.CONSTANT)
    return model.Value(expression=expression or PLACEHOLDER, **entry.common_fields())


def build_comparator(entry: ChartEntry) -> model.Comparator:
    each = entry.per_channel
    sets, clears = (
        entry.expression(text, None, Variation.CONTINUOUS, each, linear=True)
        for text in (entry.need("sets"), entry.get("clears"))
    )
    return model.Comparator(
        sets=sets or PLACEHOLDER,
        clears=clears,
        sets_for=entry.expression(entry.get("for"), "s", per_channel=each),
        clears_for=entry.expression(entry.get("clears_for"), "s", per_channel=each),
        delay=entry.expression(entry.get("delay"), "s", per_channel=each),
        per_channel=each,
        **entry.common_fields(),
    )


def build_output(entry: ChartEntry) -> model.Output:
    unit, combine = entry.unit(), entry.get("combine")
    if combine and (unit is None) != (combine in ("all", "any")):
        hint = "conditions combine by all or any, quantities by min or max"
        entry.report(f"'{entry.name}' cannot combine by {combine}", combine, hint)
    default = entry.expression(entry.get("default", "0"), unit, per_channel=entry.per_channel)
    return model.Output(
        unit=unit,
        default=default or PLACEHOLDER,
        per_channel=entry.per_channel,
        traced=entry.flag("traced"),
        combine=None if combine is None else str(combine),
        **entry.common_fields(),
    )
