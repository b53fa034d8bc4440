"""YAML as plain data in which every scalar is text that knows where it was written.

The schema types the values (see `twin.schema`), so `on`, `no` and `010` stay as typed.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Self

import yaml

from twin.errors import InputError, Location, Problem, quoted
from twin.files import PathLike, read_text
from twin.names import fold, match, suggest

MAX_NESTING = 64
MAX_VALUES = 500_000

Data = dict[str, Any]
INVALID = object()
"""Replaces a value whose error has been reported, so that its uses raise no further errors."""

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
# Word, PDFs and web pages leave these behind; YAML would take them for letters.
_ODD_SPACE = re.compile("[\u00a0\u2002\u2003\u2007\u2009\u202f\u3000]")
_ZERO_WIDTH = re.compile("[\u200b\u2060\ufeff]")
_NULLS = ("", "~", "null", "Null", "NULL")


class Text(str):
    """A scalar or key from a file."""

    location: Location | None

    def __new__(cls, value: str = "", location: Location | None = None) -> Self:
        text = str.__new__(cls, value)
        text.location = location
        return text

    @classmethod
    def __get_pydantic_core_schema__(cls, source: object, handler: object) -> Any:
        """A field of this type keeps its location, which a `str` field loses."""
        from pydantic_core import core_schema

        return core_schema.no_info_wrap_validator_function(
            lambda value, check: value if isinstance(value, cls) else cls(check(value)),
            core_schema.str_schema(coerce_numbers_to_str=True),
        )


@dataclass(frozen=True)
class Document:
    """One YAML document: dicts, lists, `Text` and None."""

    data: Any
    location: Location

    def locate(self, *path: str | int) -> Location:
        """Where the value at `path` is, or else the nearest thing around it."""
        return locate(self.data, *path) or self.location


def locate(data: object, *path: str | int) -> Location | None:
    """Where the value at `path` in `data` was written. Steps that lead nowhere are skipped."""
    found = _start(data)
    for step in path:
        if isinstance(data, dict) and (key := match(str(step), map(_as_text, data))) in data:
            data = data[key]
            found = _start(data if isinstance(data, Text) else key) or found
        elif isinstance(data, list) and isinstance(step, int) and step < len(data):
            data = data[step]
            found = _start(data) or found
    return found


def _as_text(key: object) -> str:
    return key if isinstance(key, str) else str(key)


def _start(data: object) -> Location | None:
    if isinstance(data, dict | list):
        return next(filter(None, map(_start, data)), None)
    return data.location if isinstance(data, Text) else None


def located(text: str, like: object) -> str:
    """`text`, with the location of `like` if that has one."""
    location = _start(like)
    return Text(text, location) if location else text


class MergeRules(NamedTuple):
    """How one file format lays a file over those that it extends or includes.

    `names` says when a key overrides an inherited one:

    - "exact": only in the same spelling.
    - "inherit": in any spelling. The inherited spelling and position stay.
    - "replace": in any spelling. The inherited entry goes whole, and null is an ordinary value.

    With `appends`, `key+` adds to the inherited list `key`.
    """

    names: Literal["exact", "inherit", "replace"] = "exact"
    appends: bool = False

    def merge(
        self,
        base: Mapping[str, Any] | None,
        layer: Mapping[str, Any],
        problems: list[Problem] | None = None,
    ) -> Data:
        """`layer` over `base`: mappings merge, null deletes, and anything else replaces.

        A null with no `base` is kept. Deletions and appends that fail are added to `problems`.
        """
        problems = [] if problems is None else problems
        merged = dict(base or {})
        if self.names == "replace":
            replaced = {fold(str(key)) for key in layer}
            return {key: merged[key] for key in merged if fold(key) not in replaced} | dict(layer)
        if self.names == "inherit" and merged:
            layer = _in_inherited_spelling(layer, merged)
            # Keep the layer's key objects, so that messages point at the overriding file.
            keys = {key: key for key in layer}
            merged = {keys.get(key, key): item for key, item in merged.items()}
        for key, item in layer.items():
            if self.appends and key.endswith("+"):
                _append(merged, located(key[:-1], key), item, problems)
            elif isinstance(item, dict):
                old = merged.get(key)
                merged[key] = self.merge(old if isinstance(old, dict) else None, item, problems)
            elif item is not None or base is None:
                merged[key] = item
            elif key in merged:
                del merged[key]
            else:
                hint = f"write {{}} to add an empty one, or {suggest(key, base)}"
                problems.append(Problem(f"there is no '{key}' to delete", locate(key), hint))
        return merged


def _in_inherited_spelling(layer: Mapping[str, Any], base: Data) -> Data:
    """`tEN(OFF)` overrides `t_EN_OFF`: as a new name beside it, it would change nothing."""
    unclaimed = [key for key in base if key.isidentifier() and key not in layer]
    respelt: Data = {}
    for key, item in layer.items():
        meant = None if key in base or key.endswith("+") else match(key, unclaimed)
        respelt[located(str(meant), key) if meant and meant not in respelt else key] = item
    return respelt


def _append(merged: Data, key: str, items: object, problems: list[Problem]) -> None:
    old = merged.get(key) or []
    if isinstance(old, list) and isinstance(items, list):
        merged[key] = old + items
    elif items is not None and INVALID not in (old, items):
        problems.append(Problem(f"'{key}+' adds a list to a list", locate(key)))


def read_documents(path: PathLike, duplicates: list[Problem] | None = None) -> list[Document]:
    """The documents in a file, less the empty ones. There is at least one.

    Duplicate keys are an error, unless the caller gives a list to collect them in.
    """
    return parse_documents(read_text(path), str(path), duplicates)


def parse_documents(
    text: str, file: str = "<text>", duplicates: list[Problem] | None = None
) -> list[Document]:
    """The documents in `text`, less the empty ones. There is at least one."""
    text = _ZERO_WIDTH.sub("", _ODD_SPACE.sub(" ", text))
    try:
        documents = _Composer(text, file).documents(duplicates)
    except (yaml.YAMLError, UnicodeError) as error:
        raise _syntax_error(error, text, file) from None
    if not documents:
        raise InputError("the file is empty", Location(file, 1))
    return documents


class _Composer:
    """Builds from parser events: libyaml's own composer recurses in C with no depth limit."""

    def __init__(self, text: str, file: str) -> None:
        self.text, self.file = text, file
        self.events: Iterator[Any] = yaml.parse(text, _Loader)
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.values = 0
        self.deepest = 0
        self.duplicates: list[Problem] = []

    def documents(self, duplicates: list[Problem] | None) -> list[Document]:
        documents = []
        for event in self.events:
            if isinstance(event, yaml.NodeEvent) and (data := self.value(event, 0)) is not None:
                documents.append(Document(data, self.where(event)))
        if duplicates is not None:
            duplicates += self.duplicates
        elif self.duplicates:
            raise InputError.of(self.duplicates)
        return documents

    def where(self, event: Any) -> Location:
        mark = event.start_mark
        return Location(self.file, mark.line + 1, mark.column + 1)

    def value(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self.alias(event, depth)
        if event.tag:
            hint = "tags are not used here; put a value that starts with ! in quotes"
            raise InputError(f"unexpected tag {quoted(event.tag)}", self.where(event), hint)
        values_before, deepest_before, self.deepest = self.values, self.deepest, 0
        self.count(event, 1, depth)
        data: Any
        if isinstance(event, yaml.ScalarEvent):
            is_null = not event.style and event.value in _NULLS
            data = None if is_null else Text(event.value, self.where(event))
        elif isinstance(event, yaml.SequenceStartEvent):
            data = [self.value(item, depth + 1) for item in self.children()]
        else:
            data = self.mapping(depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = (data, self.values - values_before, self.deepest - depth)
        self.deepest = max(self.deepest, deepest_before)
        return data

    def alias(self, event: Any, depth: int) -> Any:
        if event.anchor not in self.anchors:
            hint = "an alias must come after the whole of the value that it repeats"
            raise InputError(f"unknown alias {quoted(event.anchor)}", self.where(event), hint)
        data, values, height = self.anchors[event.anchor]
        self.count(event, values, depth + height)
        return _copy(data)

    def count(self, event: Any, values: int, depth: int) -> None:
        self.values += values
        self.deepest = max(self.deepest, depth)
        if depth > MAX_NESTING:
            raise InputError(f"nested more than {MAX_NESTING} deep", self.where(event))
        if self.values > MAX_VALUES:
            message = f"more than {MAX_VALUES:,} values, counting those that aliases repeat"
            raise InputError(message, self.where(event))

    def children(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def mapping(self, depth: int) -> dict[Text, Any]:
        data: dict[Text, Any] = {}
        merged: dict[Text, Any] = {}
        lines: dict[Text, int] = {}
        for event in self.children():
            key, value = self.value(event, depth), self.value(next(self.events), depth)
            if not isinstance(key, Text):
                hint = "look for a stray { [ or :"
                raise InputError("a key must be a name", self.where(event), hint)
            if key[:1].isdigit():
                self.refuse_decimal_comma(event, value)
            if key in lines:
                hint = f"it is also on line {lines[key]}; keep one"
                message = f"duplicate key {quoted(key)}"
                self.duplicates.append(Problem(message, self.where(event), hint))
            lines[key] = event.start_mark.line + 1
            if key != "<<":
                data[key] = value
                continue
            for source in value if isinstance(value, list) else [value]:
                if not isinstance(source, dict):
                    raise InputError("<< merges mappings only", self.where(event))
                merged |= {name: item for name, item in source.items() if name not in merged}
        return {name: item for name, item in merged.items() if name not in data} | data

    def refuse_decimal_comma(self, key: Any, value: Any) -> None:
        """YAML reads `{VIN: 1,5 V}` as VIN: 1 and a key `5 V` with no value."""
        start = key.start_mark.index
        before = re.search(r"[0-9]+,$", self.text[max(start - 20, 0) : start])
        if before and value is None:
            message = f"the comma in {quoted(before[0] + key.value)} ends the value"
            raise InputError(message, self.where(key), "write a decimal point, not a comma")


def _copy(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _copy(value) for key, value in data.items()}
    return [_copy(item) for item in data] if isinstance(data, list) else data


def _syntax_error(error: Exception, text: str, file: str) -> InputError:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        bad = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line = text.count("\n", 0, bad.start()) + 1 if bad else None
        what = f"the control character {bad[0]!r}" if bad else "a character"
        return InputError(f"{what} is not allowed in YAML", Location(file, line))
    mark, problem, context = error.problem_mark, error.problem or "", error.context or ""
    lines = text.split("\n")
    written = lines[min(mark.line, len(lines) - 1)]
    opened = error.context_mark.line + 1 if error.context_mark else mark.line + 1
    if "\t" in written:
        problem, hint = "found a tab", "indent with spaces"
    elif "nesting depth" in problem:
        problem, hint = f"nested more than {MAX_NESTING} deep", "look for unclosed brackets"
    elif "flow" in context or "quoted" in context:
        hint = f"is the bracket or quote on line {opened} closed, with commas between the items?"
    elif "mapping values" in problem:
        hint = "check the indentation, and put text that holds ': ' in quotes"
    elif "simple key" in context:
        mark, hint = error.context_mark or mark, "a key needs a colon and a space after it"
    else:
        hint = "check the indentation, and put text that starts with punctuation in quotes"
    where = Location(file, min(mark.line + 1, len(lines)), mark.column + 1)
    return InputError(f"not valid YAML: {problem}", where, hint)
