"""A table's trials and sequences, worked out into stimuli for one board."""

import itertools
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from twin.conformance.checking.experiment import Experiment
from twin.conformance.table.compiler import Compiler
from twin.conformance.table.legacy import fits_any_unit
from twin.conformance.table.model import Step, Table, Trial
from twin.conformance.table.scope import Place
from twin.conformance.table.slots import FAULTS
from twin.conformance.table.wiring import Wiring
from twin.documents import Text
from twin.errors import InputError
from twin.expr.dimensions import PLAIN, unit_of
from twin.names import require
from twin.sim.steps import Action, Clear, Inject, Set
from twin.units import format_quantity

_WORDS = ("open", "auto", "all")
_PREFIXED = re.compile(r"[\d.]+ ?[^\W\deE]\d*")  # 10n or 4u7, in the unit of what it sets
_BOARD_OPTIONS = ("parts", "leds", "unused")
_MAX_NESTING = 8
_MAX_VARIANTS = 1000


class Planner:
    """Works out the values and times that a table's stimuli name."""

    def __init__(self, table: Table, wiring: Wiring) -> None:
        self.table, self.wiring = table, wiring
        self._compiler = Compiler(table, wiring, wiring.outputs)
        self._place = Place(wiring.chips[0])

    def trials(self) -> list[Experiment]:
        """Every trial that applies to the board, once for each choice of its variables."""
        experiments: list[Experiment] = []
        for name, trial in self.table.trials.items():
            if not self._compiler.holds(trial.applies, self._place):
                continue
            for choice in _choices(trial):
                # On a board with several chips, the trials inject faults into each in turn.
                chip = self.wiring.chips[len(experiments) % len(self.wiring.chips)]
                stimuli, end = self.expand(trial.steps, choice, chip)
                title = f"{name} ({', '.join(choice.values())})" if choice else str(name)
                options = {
                    require(key, _BOARD_OPTIONS, "board option", key.location): self.value(
                        _substitute(value, choice)
                    )
                    for key, value in trial.board.items()
                }
                shows = tuple(map(str, trial.shows))
                experiments.append(Experiment(title, tuple(stimuli), end, options, shows))
        return experiments

    def expand(
        self, steps: Iterable[Step], choice: Mapping[str, str], chip: str
    ) -> tuple[list[Action], int]:
        """The stimuli of some steps that start at time 0, and the time at which they end."""
        stimuli: list[Action] = []
        now = 0
        for step in self._flatten(steps, choice, 0):
            if written := _substitute(step.set, choice):
                stimuli.append(Set(now, {self.pin(k): self.value(v) for k, v in written.items()}))
            if step.inject:
                stimuli.append(Inject(now, *self.fault(_substitute(step.inject, choice), chip)))
            if step.clear:
                stimuli.append(Clear(now, *self.fault(_substitute(step.clear, choice), chip)))
            if step.wait:
                now += self.times(_substitute(step.wait, choice))[1]
        return stimuli, now

    def pin(self, written: Text) -> str:
        """The name of an input, or of an output that can be forced."""
        return str(require(written, {*self.table.pins, "TJ"}, "pin", written.location))

    def times(self, text: Text) -> tuple[int, int]:
        """The two ends of a duration, in ns."""
        low, high = self._compiler.duration(text, self._place)
        if low < 0:
            raise InputError(f"'{text}' is a negative time", text.location)
        return low, high

    def value(self, written: Any) -> Any:
        """A value, or a clock, ramp or list of them, as a scenario would hold it."""
        if isinstance(written, dict):
            return {str(key): self.value(each) for key, each in written.items()}
        if isinstance(written, list):
            return [self.value(each) for each in written]
        if written in _WORDS:
            return str(written)
        node = self._compiler.compile(written or Text(""), self._place)
        if node.dimension is None:
            return int(self._compiler.holds(written, self._place))
        middle = sum(self._compiler.bounds(node, written)) / 2
        if node.dimension != PLAIN and (middle or not fits_any_unit(node)):
            return format_quantity(middle, unit_of(node.dimension), 6)
        if middle.is_integer():
            return int(middle)
        return middle if _PREFIXED.fullmatch(written) else format_quantity(middle * 100, "%", 6)

    def fault(self, written: Text | Mapping[Text, Text], chip: str) -> tuple[str, dict[str, Any]]:
        """A fault's name and arguments. A channel is left out where the fault has none."""
        given = dict(written) if isinstance(written, Mapping) else {Text("fault"): written}
        text = given.pop(Text("fault"), Text(""))
        name = require(text, FAULTS, "fault", text.location)
        args = {str(key): self.value(value) for key, value in given.items()}
        channel = args.pop("channel", 1)
        if FAULTS[name] == "channel":
            args = {"channel": channel, **args}
        if chip and FAULTS[name] != "board":
            args["chip"] = chip
        return name, args

    def _flatten(
        self, steps: Iterable[Step], choice: Mapping[str, str], depth: int
    ) -> Iterator[Step]:
        for step in steps:
            if step.do:
                if depth > _MAX_NESTING:
                    raise InputError(f"the sequence {step.do} calls itself", step.do.location)
                known = self.table.sequences
                name = require(_substitute(step.do, choice), known, "sequence", step.do.location)
                yield from self._flatten(known[Text(name)], choice, depth + 1)
            yield step


def _choices(trial: Trial) -> Iterator[dict[str, str]]:
    """Each combination of a trial's variables. A key such as `a, b` takes pairs."""
    groups = []
    for key, values in trial.for_.items():
        names = [name.strip() for name in key.split(",")]
        rows = [value if isinstance(value, list) else [value] for value in values]
        if any(len(row) != len(names) for row in rows):
            raise InputError(f"each entry needs {len(names)} value(s), for {key}", key.location)
        groups.append([dict(zip(names, row, strict=True)) for row in rows])
    for parts in itertools.islice(itertools.product(*groups), _MAX_VARIANTS):
        yield {name: value for part in parts for name, value in part.items()}


def _substitute(written: Any, choice: Mapping[str, str]) -> Any:
    """Text or a structure of it, with each $name replaced."""
    if isinstance(written, dict):
        return {
            _substitute(key, choice): _substitute(value, choice) for key, value in written.items()
        }
    if isinstance(written, list):
        return [_substitute(each, choice) for each in written]
    if not isinstance(written, Text) or "$" not in written:
        return written
    filled = re.sub(
        r"\$(\w+)", lambda m: choice[require(m[1], choice, "variable", written.location)], written
    )
    return Text(filled, written.location)
