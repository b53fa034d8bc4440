"""The meanings of the names and terms that a sheet's labels have used."""

from enum import Enum, auto

from twin.chart.model import Value
from twin.draw.diagram.labels import LabelFormatter
from twin.draw.diagram.model import TextRow
from twin.draw.diagram.terms import COMMON_MEANINGS, guards_of
from twin.draw.diagram.wording import NBSP, quantity

_ATTRIBUTES = {
    "clocked": "a clock drives the pin, with edges less than {} apart",
    "steady": "the pin has had no edge for {}",
    "open": "nothing drives the pin",
    "volts": "the pin's voltage",
    "frequency": "the frequency of the clock on the pin",
    "duty": "the share of the time for which the clock on the pin is high",
}
_PLAIN = (".volts", ".frequency", ".duty", ".open")  # attributes of a pin that explain themselves
_MAX_FORMULA = 40


class Depth(Enum):
    """How much a glossary says."""

    SUMMARY = auto()
    """As the overview, but a phrase that only a definition uses must speak for itself."""
    OVERVIEW = auto()
    """Not the terms that say all there is to say; and a long formula gives way to its source."""
    DETAIL = auto()
    """Everything, with each term's name in the chart."""


def definitions(formatter: LabelFormatter, depth: Depth) -> list[TextRow]:
    """What the formatter has mentioned so far, and what those meanings mention, sorted by term."""
    wording = formatter.wording
    # A phrase may use the term of a level or a time, as "EN low for tSHDN" does.
    for name, value in formatter.config.chart.values.items():
        is_said = any(f" {wording.term(name)} " in f" {phrase} " for phrase in wording.said)
        if is_said and value.expression.unit and name in wording.terms:
            wording.mention(name, "value")
    on_sheet, meanings = set(wording.mentioned), dict[str, str]()
    while pending := [name for name in wording.mentioned if name not in meanings]:
        for name in pending:
            section = wording.mentioned[name]
            is_plain = _speaks_for_itself(formatter, section, name, depth, name in on_sheet)
            meanings[name] = "" if is_plain else meaning(formatter, section, name, depth)
    rows = [_row(formatter, name, text, depth) for name, text in meanings.items() if text]
    return sorted(rows, key=lambda row: (row.term.lower(), row.text))


def _speaks_for_itself(
    formatter: LabelFormatter, section: str, name: str, depth: Depth, is_on_sheet: bool
) -> bool:
    chart, has_term = formatter.config.chart, name in formatter.wording.terms
    if depth is Depth.DETAIL:
        return False
    if name.endswith(_PLAIN) or (has_term and section in ("state", "output")):
        return True
    if depth is Depth.OVERVIEW:
        return False
    if has_term and section == "value" and chart.values[name].expression.unit is None:
        nodes = formatter.config.fold(chart.values[name].expression).walk()
        terms = formatter.wording.terms
        told = (n.op == "number" or (n.op == "comparator" and n.name not in terms) for n in nodes)
        return not (is_on_sheet and any(told))
    return not is_on_sheet and (section == "pin" or (has_term and section == "comparator"))


def _row(formatter: LabelFormatter, name: str, text: str, depth: Depth) -> TextRow:
    wording = formatter.wording
    phrases, section = wording.terms.get(name, ()), wording.mentioned[name]
    said = [each for each in phrases if each in wording.said]
    if not said:
        term = name.replace(".", " ") if section == "pin" else wording.term(name)
    elif said[1:] and said[1].replace("not ", "") != said[0]:
        term = f"{said[0]} (else {said[1]})"
    else:
        term = said[0]
    if depth is Depth.DETAIL and phrases and section != "state":
        text += f" [{name}]"
    return TextRow(text, term=term, is_aside=section in ("sense", "part", "state", "output"))


def meaning(formatter: LabelFormatter, section: str, name: str, depth: Depth = Depth.DETAIL) -> str:
    """What a name stands for; empty if the chart does not say."""
    chart = formatter.config.chart
    match section:
        case "comparator":
            return formatter.comparator(chart.comparators[name])
        case "value":
            return _formula(formatter, chart.values[name], depth)
        case "condition":
            return formatter.condition(guards_of(chart)[name])
        case "table":
            table = chart.tables[name]
            return ", ".join(
                f"{quantity(key, table.key_unit)}{NBSP}→{NBSP}{quantity(value, table.unit)}"
                for key, value in table.rows
            )
        case "counter":
            counter = chart.counters[name]
            if counter.unit:
                return counter.about or "holds a time"
            wraps = ", wrapping round" if counter.wraps else ""
            about = f"{counter.about}; " if counter.about and formatter.max_inline else ""
            return f"{about}counts from {counter.min} to {counter.max}{wraps}"
        case "part":
            return chart.parts[name].about or "a part on the board"
        case "pin":
            pin, _, attribute = name.partition(".")
            timeout = chart.pins[pin].clock_timeout
            return _ATTRIBUTES.get(attribute, "").format(
                formatter.expression(timeout) if timeout else "a while"
            )
        case "state":
            region, _, state = name.partition(".")
            about = chart.regions[region].by_name[state].about
            return f"the state {state} in {region}{about and f' ({about})'}"
        case "event":
            raising = [each for each in chart.transitions.values() if name in each.raises]
            places = dict.fromkeys(f"{each.state} in {each.region}" for each in raising)
            return f"an event, raised on leaving {' or '.join(places)}"
        case "channel":
            return "the LED pin's number"
        case "sense":
            about = chart.senses[name].about
            return about or COMMON_MEANINGS.get(name, "measured in the circuit")
    return chart.outputs[name].about or COMMON_MEANINGS.get(name, "an output of the chart")


def _formula(formatter: LabelFormatter, value: Value, depth: Depth) -> str:
    if depth is not Depth.DETAIL and value.name in formatter.wording.terms and value.source:
        scratch = LabelFormatter(formatter.config, formatter.max_inline)
        if len(scratch.expression(value.expression)) > _MAX_FORMULA:
            return f"{value.about} ({value.source})" if value.about else f"see {value.source}"
    return formatter.expression(value.expression)
