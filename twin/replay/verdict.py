"""What a replay found, as data, text and JSON."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from twin.captures.model import Capture
from twin.conformance import Violation
from twin.replay.diagnosis import Explanation
from twin.replay.envelope import Envelope
from twin.replay.figures import Figure
from twin.replay.outputs import Allowance
from twin.replay.probe_errors import Estimate
from twin.replay.typical_run import Divergence, Shape, TypicalRun
from twin.sim.limits import Finding
from twin.units import format_quantity

_MAX_SHOWN = 8


@dataclass
class Verdict:
    """The result of `replay`. Its times are in nanoseconds from the capture's first sample.

    `breaches` are timing limits that the stimulus broke, and `divergences` outputs that no legal
    part gives. `violations` are the fault table's rules that those break, and `explanations` the
    faults that would cause them. `witness` is the run of a typical part.

    `figures` are the datasheet's figures that measure outside their limits, and `measured` others
    that are within them. `estimates` are what the bench adds. `departures` from typical or assumed
    values, and `shapes` that differ from our model's, fail nothing. `would_pass` lists options
    that would each pass the outputs. `missing` says why there is too little for a verdict.
    """

    capture: Capture
    witness: TypicalRun
    envelope: Envelope
    allowance: Allowance
    inputs: Mapping[str, str]
    outputs: Mapping[str, str]
    assumed: Mapping[str, str]
    history: str
    parts_tried: int
    too_close: bool = False
    breaches: list[Finding] = field(default_factory=list)
    divergences: list[Divergence] = field(default_factory=list)
    violations: Sequence[Violation] = ()
    explanations: Sequence[Explanation] = ()
    warnings: list[str] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    measured: list[Figure] = field(default_factory=list)
    estimates: list[Estimate] = field(default_factory=list)
    departures: list[str] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    would_pass: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)

    @property
    def conforms(self) -> bool:
        """Whether enough was judged, and neither stimulus nor outputs break the datasheet."""
        return not (self.failures() or self.missing)

    @property
    def inconclusive(self) -> bool:
        """Whether nothing failed, but too little could be judged for a pass."""
        return bool(self.missing) and not self.failures()

    def seconds(self, time_ns: float) -> float:
        """A time in seconds on the capture's own axis."""
        return round(self.capture.start + time_ns / 1e9, 12)

    def when(self, time_ns: float) -> str:
        """A time on the capture's own axis, as text."""
        return format_quantity(self.seconds(time_ns), "s", 7)

    def retimed(self, finding: Finding) -> Finding:
        """A finding with its times on the capture's own axis."""
        first, last = (round(self.seconds(t) * 1e9) for t in (finding.first_ns, finding.last_ns))
        return replace(finding, first_ns=first, last_ns=last)

    def failures(self) -> list[tuple[int, str]]:
        """Each reason for not conforming, with its time."""
        found = [(each.first_ns, str(self.retimed(each))) for each in self.breaches]
        found += [(each.time_ns, f"at {self.when(each.time_ns)}: {each}") for each in self.figures]
        found += [(each.time_ns, self._divergence_text(each)) for each in self.divergences]
        return sorted(found, key=lambda each: each[0])

    def lines(self) -> Iterator[tuple[str, str]]:
        """The verdict as text: (style, line), where the style is plain, good or bad."""
        for label, named in (("driven", self.inputs), ("compared", self.outputs)):
            pairs = (n if text.endswith(n) else f"{n} from {text}" for n, text in named.items())
            yield "plain", f"  {label + ':':10}{', '.join(pairs) or 'nothing'}"
        if self.assumed:
            pairs = (f"{name} = {value}" for name, value in self.assumed.items())
            yield "plain", f"  assumed:  {', '.join(pairs)} (not captured; --set changes it)"
        yield "plain", f"  before:   {self.history}"
        slack = self.allowance.slack_ns / 1e9 + self.capture.sample_period
        allowed = f"{format_quantity(slack, 's')} in time, {self.allowance.tolerance:.1%} in value"
        yield "plain", f"  allowed:  {allowed}, and the noise"
        for label, entries in (("bench", self.estimates), ("chip", self.measured)):
            for index, each in enumerate(entries):
                yield "plain", f"  {'' if index else label + ':':10}{each}"
        if self.measured or self.departures or any("%" in each.value for each in self.estimates):
            caveat = "these fit, but a probe's gain, a part and a figure can pass for each other"
            yield "plain", f"{'':12}({caveat})"
        yield "plain", ""
        yield from self._stimulus_lines()
        yield from self._output_lines()
        if notes := [*self.departures, *map(self._shape_text, self.shapes)]:
            yield "plain", "These differ from what we assume, where the datasheet sets no limit:"
            yield from (("plain", f"  {each}") for each in notes)
        if self.would_pass:
            yield "plain", f"The outputs would pass with {', or with '.join(self.would_pass)}."
        yield from (("plain", f"Not judged: {each}.") for each in self.missing)
        if self.inconclusive:
            yield "bad", "\nINCONCLUSIVE"
        elif not self.conforms:
            yield "bad", "\nDOES NOT CONFORM"
        else:
            yield "good", "\nconforms" if self.outputs else "\nthe stimulus conforms"

    def _stimulus_lines(self) -> Iterator[tuple[str, str]]:
        if self.breaches:
            yield "bad", "The stimulus breaks the datasheet's timing limits:"
            yield from (("plain", f"  {self.retimed(each)}") for each in self.breaches)
        elif self.too_close:
            yield "plain", "The stimulus may break the timing limits; sample faster to be sure."
        elif self.inputs:
            yield "good", "The stimulus keeps the datasheet's timing limits."

    def _output_lines(self) -> Iterator[tuple[str, str]]:
        if not self.outputs:
            yield "plain", "No output was captured, so the chip is not judged."
        elif not (self.divergences or self.figures or self.missing):
            yield "good", "The outputs are those of a part within the datasheet's limits."
        if self.figures:
            yield "bad", "The chip is outside the datasheet's limits:"
        for figure in self.figures:
            yield "plain", f"  {self._figure_text(figure)}"
            yield from (("plain", f"    or else: {each}") for each in figure.rivals)
        if self.divergences:
            first, *later = self.divergences[: 1 if self.figures else None]
            yield "bad", "The outputs diverge from those of any part between min and max:"
            yield "plain", f"  {self._divergence_text(first)}"
            if not self.figures:
                states = ", ".join(f"{region} {leaf}" for region, leaf in first.states.items())
                yield "plain", f"    state: {states}"
            if first.rule and not self.figures:
                yield "plain", f"    rule:  {self._rule_text(first)}"
            yield from (
                ("plain", f"  {self._divergence_text(each)}") for each in later[:_MAX_SHOWN]
            )
            if rest := later[_MAX_SHOWN:]:
                yield "plain", f"  and later {', '.join(each.signal for each in rest)}"
        if self.violations:
            yield "bad", "They break these rules of the fault table:"
            yield from (
                ("plain", f"  {self._violation_text(v)}") for v in self.violations[:_MAX_SHOWN]
            )
        if self.explanations or (self.divergences and not (self.figures or self.would_pass)):
            yield from (("plain", line) for line in self.explanation_lines())

    def explanation_lines(self) -> list[str]:
        """The faults that fit, with those of one kind and one time on one line."""
        if not self.explanations:
            return ["No single fault was found to explain the whole capture."]
        groups: dict[tuple[str, str], list[Explanation]] = {}
        for each in self.explanations:
            groups.setdefault((each.fault, each.name.partition(" (")[0]), []).append(each)
        lines = ["Any one of these faults would explain the capture:"]
        for (_, name), group in groups.items():
            first = group[0]
            counts = [str(each.arguments["count"]) for each in group if "count" in each.arguments]
            size = f" (count {', '.join(counts)})" if counts else ""
            since = "the start" if first.since_ns is None else f"about {self.when(first.since_ns)}"
            until = "" if first.until_ns is None else f", gone by {self.when(first.until_ns)}"
            lines.append(f"  {name}{size}, from {since}{until}")
        return lines

    def _divergence_text(self, each: Divergence) -> str:
        fact = f"{each.signal} is {each.captured}, but should be {each.allowed}"
        return f"at {self.when(each.time_ns)}: {fact}"

    def _figure_text(self, each: Figure) -> str:
        return str(each) if self.divergences else f"at {self.when(each.time_ns)}: {each}"

    def _shape_text(self, each: Shape) -> str:
        fact = f"{each.signal} is {each.captured}, and our model has {each.modelled}"
        more = f" (the largest of {each.count} such differences)" if each.count > 1 else ""
        return f"at {self.when(each.time_ns)}: {fact}{more}"

    def _rule_text(self, each: Divergence) -> str:
        if each.moment_ns is None:
            return each.rule
        when = "before the capture" if each.moment_ns < 0 else f"at {self.when(each.moment_ns)}"
        return f"{when} in a typical part, {each.rule} ({each.source})"

    def _violation_text(self, each: Violation) -> str:
        return f"at {self.when(each.time_ns)}: {each.title}: {each.demand} ({each.source})"

    def as_json(self) -> dict[str, Any]:
        """The verdict as `twin replay --json` prints it, with times in seconds."""

        def time(time_ns: int | None) -> float | None:
            return None if time_ns is None else self.seconds(time_ns)

        return {
            "version": 1,
            "conforms": self.conforms,
            "inconclusive": self.inconclusive,
            "inputs": self.inputs,
            "outputs": self.outputs,
            "assumed": self.assumed,
            "history": self.history,
            "sample_period": self.capture.sample_period,
            "parts_tried": self.parts_tried,
            "breaches": [self.retimed(each).as_json() for each in self.breaches],
            "divergences": [
                {"time": time(each.time_ns), "signal": each.signal, "captured": each.captured}
                | {"allowed": each.allowed, "states": each.states, "rule": self._rule_text(each)}
                for each in self.divergences
            ],
            "violations": [
                {"time": time(each.time_ns), "row": each.row, "text": self._violation_text(each)}
                for each in self.violations
            ],
            "explanations": [
                {"fault": each.fault, **each.arguments, "from": time(each.since_ns)}
                | {"to": time(each.until_ns), "fits_until": time(each.fits_until_ns)}
                for each in self.explanations
            ],
            "figures": [
                {"time": time(each.time_ns), "signal": each.signal, **each.as_json()}
                for each in self.figures
            ],
            "measured": [each.as_json() for each in self.measured],
            "estimates": [each._asdict() for each in self.estimates],
            "differences": [*self.departures, *map(self._shape_text, self.shapes)],
            "would_pass": self.would_pass,
            "missing": self.missing,
            "warnings": self.warnings,
        }
