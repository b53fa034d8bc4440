"""The fault table: what a chip must do, as data."""

from functools import lru_cache
from itertools import compress
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from twin.documents import MergeRules, Text, read_documents
from twin.errors import InputError, Location
from twin.files import PathLike
from twin.library import data_path, find
from twin.schema import Schema, Version, validate

_PARTIAL_IN_FRAGMENTS = ("recovery", "signals")
# The parts of an allowance that belong to each key of its row.
_QUALIFIERS = {
    "when": ("only_if",),
    "cause": ("only_if", "also"),
    "armed": ("only_if",),
    "until": ("also_ends",),
}


class Figure(Schema):
    """A number from the datasheet. A limit that is not given lies `margin` from `typ`.

    Such a limit is ours. So are both if the figure is `assumed`, unless that says "the minimum" or
    "the maximum". `widest` is the range that another's device is allowed in place of ours.
    """

    min: Text | None = None
    typ: Text | None = None
    max: Text | None = None
    margin: Text | None = None
    widest: Text | None = None
    source: str = ""
    assumed: str = ""

    @property
    def ours(self) -> tuple[bool, bool]:
        """Whether the lower limit is our choice and not the datasheet's, and the upper one."""
        return (
            self.min is None or self.assumed not in ("", "the maximum"),
            self.max is None or self.assumed not in ("", "the minimum"),
        )


class Part(Schema):
    """A part of the board. `default` stands in where the chart has no such part."""

    unit: Text
    default: Text | None = None


class IgnoredPart(Schema):
    """A part that the table can judge only at the `value` that leaves it without effect."""

    value: Literal["0", "open", "none"]
    because: str


class Pin(Schema):
    """An input. With `low` and `high` it is a logic pin, in doubt between them."""

    unit: Text = Text("V")
    low: Text | None = None
    high: Text | None = None
    default: Text = Text("0")
    clockable: bool = False


class Signal(Schema):
    """An output. Without a unit it is a logic level. `unseen` bounds it if it is not shown."""

    unit: Text | None = None
    each: Literal["channel"] | None = None
    unseen: Text | None = None


class Term(Schema):
    """A named expression. If it is `assumed`, another's device may take it to be false."""

    is_: Text = Field(alias="is")
    each: Literal["channel"] | None = None
    about: str = ""
    source: str = ""
    assumed: str = ""


class Cell(Schema):
    """What an entry in a column of the fault table demands while its row is active."""

    expect: Text
    when: Text | None = None
    within: Text | None = None


class _Row(Schema):
    title: str
    source: str
    about: str = ""
    assumed: str = ""
    applies: Text | None = None
    out_of_reach: Text | None = None
    because: str = ""
    each: Literal["channel"] | None = None


class FaultRow(_Row):
    """A row of the datasheet's fault table. Its name is a term: true while it is active."""

    type: Literal["latched", "auto_restart", "ignored"]
    cause: Text
    armed: Text | None = None
    until: Text | None = None
    cleared_by: list[Text] = Field(default_factory=list)
    ruled_out_by: Text | None = None
    within: Text
    response: dict[Text, Text]


class Rule(_Row):
    """Once `when` has been true for `within`, `expect` holds for as long as it stays true."""

    when: Text
    within: Text | None = None
    expect: Text


class Allowance(Schema):
    """What a row must allow for beyond the datasheet's words, mostly where faults overlap.

    It binds `only_if`, its cause is `also` another, and it `also_ends` on another condition.
    """

    because: str = ""
    only_if: Text | None = None
    also: Text | None = None
    also_ends: Text | None = None
    ruled_out_by: Text | None = None


class Silence(Schema):
    """Where the datasheet says nothing. From `when` on, all that a run demands is ours."""

    when: Text
    assumed: str


class Unfit(Schema):
    """When a board shows that it cannot work with this part. The run is judged no further."""

    when: Text
    because: str


class Handicap(Schema):
    """A constant condition under which a board keeps rows from being judged, and why."""

    when: Text
    because: str


class Step(Schema):
    """A step of a trial. Its keys act in the order in which they are listed here."""

    do: Text | None = None
    set: dict[Text, Text | dict[Text, Text]] = Field(default_factory=dict)
    inject: Text | dict[Text, Text] | None = None
    clear: Text | dict[Text, Text] | None = None
    wait: Text | None = None


class Trial(Schema):
    """Stimuli aimed at some rows. It expects nothing itself: the whole table judges it."""

    shows: list[Text] = Field(default_factory=list)
    applies: Text | None = None
    for_: dict[Text, list[Text | list[Text]]] = Field(default_factory=dict, alias="for")
    board: dict[Text, Any] = Field(default_factory=dict)
    steps: list[Step]


class Random(Schema):
    """What the random runs draw from. `boards` names the trials whose parts they may fit too."""

    starts: list[Text] = Field(default_factory=list)
    set: dict[Text, list[Text | dict[Text, Text]]] = Field(default_factory=dict)
    faults: dict[Text, dict[Text, list[Text]]] = Field(default_factory=dict)
    waits: list[Text] = Field(default_factory=list)
    boards: list[Text] = Field(default_factory=list)


class Table(Schema):
    """A chip's fault table, with its rules and the stimuli that exercise them.

    `table` names the chip. A file without it is a fragment, for tables to include.
    """

    version: Version = 1
    table: str = ""
    title: str = ""
    datasheet: str = ""
    include: list[Text] = Field(default_factory=list)
    readings: dict[Text, list[Text]] = Field(default_factory=dict)
    parts: dict[Text, Text | Part] = Field(default_factory=dict)
    ignored_parts: dict[Text, IgnoredPart] = Field(default_factory=dict)
    pins: dict[Text, Pin] = Field(default_factory=dict)
    signals: dict[Text, Signal] = Field(default_factory=dict)
    figures: dict[Text, Figure] = Field(default_factory=dict)
    terms: dict[Text, Text | Term] = Field(default_factory=dict)
    words: dict[Text, str] = Field(default_factory=dict)
    columns: dict[Text, dict[Text, Cell]] = Field(default_factory=dict)
    recovery: Cell | None = None
    unfit: Unfit | None = None
    handicaps: list[Handicap] = Field(default_factory=list)
    faults: dict[Text, FaultRow] = Field(default_factory=dict)
    rules: dict[Text, Rule] = Field(default_factory=dict)
    allowances: dict[Text, Allowance] = Field(default_factory=dict)
    silences: dict[Text, Silence] = Field(default_factory=dict)
    sequences: dict[Text, list[Step]] = Field(default_factory=dict)
    trials: dict[Text, Trial] = Field(default_factory=dict)
    random: Random = Random()

    @property
    def rows(self) -> dict[Text, FaultRow | Rule]:
        """The fault rows and then the rules, by id."""
        return {**self.faults, **self.rules}

    @property
    def assumptions(self) -> dict[str, str]:
        """Each row, silence, term and figure that is ours in whole or part, with the reason."""
        entries = [*self.rows.items(), *self.silences.items(), *self.terms.items()]
        found = {str(name): why for name, each in entries if (why := getattr(each, "assumed", ""))}
        for name, figure in self.figures.items():
            if any(figure.ours):
                sides = " or ".join(compress(("minimum", "maximum"), figure.ours))
                whole = figure.assumed and all(figure.ours)
                found[str(name)] = figure.assumed if whole else f"no {sides} is published"
        return found

    def allowance(self, row: str) -> Allowance:
        """What a row allows for, which may be nothing."""
        return self.allowances.get(Text(row)) or Allowance()

    def part(self, name: str) -> Part:
        """A part, however it was written."""
        part = self.parts[Text(name)]
        return part if isinstance(part, Part) else Part(unit=part)


def load_table(name_or_path: PathLike, relative_to: PathLike | None = None) -> Table:
    """Read a fault table with all that it includes, or raise InputError.

    `name_or_path` is a file, or a chip's name for its built-in table. A relative path is looked
    for beside the file `relative_to`.
    """
    path = find("table", name_or_path, relative_to)
    if path.parent == data_path("properties"):
        return _load_builtin(path)
    return _load(path)


def _load(path: Path) -> Table:
    data = _gather(path, ())
    if "table" not in data:
        # A fragment may amend entries of the table that includes it, so these can be incomplete.
        data = {key: value for key, value in data.items() if key not in _PARTIAL_IN_FRAGMENTS}
    return validate(Table, data, Location(str(path), 1))


_load_builtin = lru_cache(maxsize=None)(_load)


def _gather(path: Path, including: tuple[Path, ...]) -> dict[str, Any]:
    """A file's data, merged over that of the files which it includes."""
    document, *others = read_documents(path)
    if others or not isinstance(document.data, dict):
        where = (others[0] if others else document).location
        raise InputError("a fault table is one YAML mapping", where)
    own: dict[str, Any] = {
        Text(key.lower(), key.location): value for key, value in document.data.items()
    }
    includes = own.pop("include", None) or []
    merged: dict[str, Any] = {}
    for name in includes if isinstance(includes, list) else [includes]:
        if not isinstance(name, Text):
            raise InputError("include takes names or paths", document.locate("include"))
        shipped = data_path("properties", f"{name}.yaml")
        other = shipped if shipped.is_file() else find("table", name, path)
        if other.resolve() in (*including, path.resolve()):
            raise InputError(f"{name} includes itself", name.location)
        merged = MergeRules().merge(merged, _gather(other, (*including, path.resolve())))
    _drop_stale_allowances(merged, own)
    return MergeRules().merge(merged, own)


def _drop_stale_allowances(base: dict[str, Any], layer: dict[str, Any]) -> None:
    """A file that rewrites an inherited row's condition means just what it writes."""

    def mapping(data: object, key: str) -> dict[str, Any]:
        found = data.get(key) if isinstance(data, dict) else None
        return found if isinstance(found, dict) else {}

    for section in ("faults", "rules"):
        for row in mapping(layer, section).keys() & mapping(base, section).keys():
            rewritten = mapping(layer[section], row).keys() & mapping(base[section], row).keys()
            for qualifier in (each for key in rewritten for each in _QUALIFIERS.get(key, ())):
                mapping(mapping(base, "allowances"), row).pop(qualifier, None)
