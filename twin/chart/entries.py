"""Access to validated and merged chart data, which records each problem and carries on."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from twin.chart.elapsed import TimeUse, check_time_use
from twin.chart.model import DataPath
from twin.chart.scope import AlreadyReportedError, Scope
from twin.documents import INVALID, Data, locate, located
from twin.errors import InputError, Location, Problem, collecting
from twin.expr.checker import ANY_TYPE, require_linear
from twin.expr.dimensions import tidy_unit
from twin.expr.syntax import KEYWORDS
from twin.expr.tree import Expression, Node, Variation
from twin.names import as_declared

_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]{0,99}")

PLACEHOLDER = Expression("?", Node("bool"), None)
"""Takes the place of an expression that was reported. A chart that holds one is never run."""


@dataclass
class ChartEntry:
    """One element of the chart as written."""

    name: str
    data: Data
    path: DataPath
    location: Location | None
    scope: Scope
    problems: list[Problem]
    is_valid: bool = True

    def _locate(self, at: object) -> Location | None:
        return getattr(at, "location", None) or locate(at) or self.location

    def report(self, message: str, at: object = None, hint: str | None = None) -> None:
        """Record a problem at the text `at`, or else at this entry."""
        self.problems.append(Problem(message, self._locate(at), hint))

    @contextmanager
    def reporting(self, at: object = None) -> Iterator[None]:
        """Record any InputError of the block instead of raising it."""
        with suppress(AlreadyReportedError), collecting(self.problems, self._locate(at)):
            yield

    def get(self, key: str, default: Any = None) -> Any:
        """The value of `key`, if it is given and valid."""
        item = self.data.get(key)
        return default if item is None or item is INVALID else item

    def reference(self, key: str, known: Collection[str]) -> str | None:
        """The name under `key`, in the case in which it was declared."""
        name = self.get(key)
        return None if name is None else located(str(as_declared(name, known)), name)

    def need(self, key: str, hint: str | None = None) -> Any:
        """The value of `key`, which one of the merged files must give."""
        if not self.is_valid or self.data.get(key) is INVALID:
            raise AlreadyReportedError
        if self.get(key) in (None, {}, []):
            raise InputError(f"'{self.name}' needs '{key}'", self.location, hint)
        return self.data[key]

    def flag(self, key: str) -> bool:
        """Whether `key` is given as true."""
        return bool(self.get(key) == "true")

    def texts(self, key: str) -> tuple[str, ...]:
        """The list under `key` as plain strings."""
        return tuple(map(str, self.get(key, ())))

    @property
    def per_channel(self) -> bool:
        """Whether it says `each: channel`."""
        return self.data.get("each") is not None

    def unit(self) -> str | None:
        """Its `unit`, or None."""
        written = self.get("unit")
        try:
            return None if written is None else tidy_unit(written)
        except InputError as error:
            raise error.at(locate(written)) from None

    def notes(self) -> dict[str, Any]:
        """The fields that every Element has."""
        notes = {key: str(self.get(key, "")) for key in ("about", "source", "assumed")}
        return {**notes, "location": self.location, "data_path": self.path}

    def common_fields(self) -> dict[str, Any]:
        """The fields that every Element with a name has."""
        return {"name": self.name, **self.notes()}

    def check_name(self, name: str) -> None:
        """Report a name that an expression could not spell."""
        if not _NAME.fullmatch(name) or name.lower() in KEYWORDS:
            hint = "use letters, digits and _, begin with a letter, and avoid and/or/not/if/else"
            self.report(f"'{name}' cannot be a name", name, hint)

    def named(self, key: str) -> list["ChartEntry"]:
        """The entries of the mapping under `key`."""
        found = []
        for name, item in self.get(key, {}).items():
            self.check_name(name)
            data = item if isinstance(item, dict) else {}
            place = (*self.path, key, str(name)), self._locate(name)
            valid = item is not INVALID
            found.append(ChartEntry(str(name), data, *place, self.scope, self.problems, valid))
        return found

    def listed(self, key: str) -> list["ChartEntry"]:
        """The entries of the list under `key`."""
        shared = self.scope, self.problems
        return [
            ChartEntry(self.name, item, (*self.path, key, n), self._locate(item), *shared)
            for n, item in enumerate(self.get(key, ()))
        ]

    def expression(
        self,
        text: str | None,
        unit: str | None = ANY_TYPE,
        up_to: Variation = Variation.STEPPED,
        per_channel: bool = False,
        linear: bool = False,
        time: TimeUse = TimeUse.COMPARED,
    ) -> Expression | None:
        """`text` checked for its unit and for how much it may vary; PLACEHOLDER if it fails."""
        if text is None:
            return None
        with self.reporting(text):
            checked = self.scope.check(text, unit, self._locate(text))
            check_context(checked, up_to, per_channel, time)
            if linear:
                require_linear(checked.node)
            return checked
        return PLACEHOLDER


def check_context(
    expression: Expression, up_to: Variation, per_channel: bool, time: TimeUse = TimeUse.NONE
) -> None:
    """Refuse an expression that varies more, in time or by channel, than its place allows."""
    node = expression.node
    if node.variation > up_to:
        while node.args:
            node = next(arg for arg in node.args if arg.variation > up_to)
        if up_to == Variation.CONSTANT:
            message = f"'{node.name}' changes during a run, but a constant is needed here"
            raise InputError(message, expression.location, "use params, parts and readings")
        message = f"'{node.name}' is continuous, so only a comparator or a 'why' may read it"
        raise InputError(message, expression.location, "judge it in a comparator, and use that")
    if node.per_channel and not per_channel:
        while node.args:
            node = next(arg for arg in node.args if arg.per_channel)
        hint = "use any(), all() or count(), or add 'each: channel'"
        raise InputError(f"'{node.name or node.op}' differs by channel", expression.location, hint)
    try:
        check_time_use(node, time)
    except InputError as error:
        raise error.at(expression.location) from None


def split_text(text: str) -> list[str]:
    """Literal text and {expressions} alternately, beginning and ending with literal text."""
    pieces = re.split(r"\{([^{}]*)\}", text)
    if any("{" in words or "}" in words for words in pieces[::2]):
        raise InputError("the braces of this text do not pair up", locate(text))
    return pieces
