"""Shapes of YAML data: each can tidy what a file holds, and describe itself as JSON Schema.

Tidying keeps all that is sound and reports the rest, so that one pass over a chart finds a wrong
key and a wrong unit alike. It also keeps `null` and `key+`, which merging gives a meaning.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from twin.documents import INVALID, Text
from twin.errors import Location, Problem, quoted
from twin.names import match, suggest
from twin.units import parse_level

Json = dict[str, Any]
UNSOUND = INVALID


def locate(data: object, otherwise: Location | None = None) -> Location | None:
    """Where a scalar is, or where a list or mapping begins."""
    while isinstance(data, dict | list) and data:
        data = next(iter(data))
    return getattr(data, "location", None) or otherwise


def respell(text: str, like: object) -> str:
    """`text`, at the place of `like`."""
    location = locate(like)
    return Text(text, location) if location else text


def _mismatch(data: object, wanted: str, key: str, problems: list[Problem]) -> object:
    found = {"dict": "a mapping", "list": "a list"}.get(type(data).__name__, quoted(data))
    hint = "quote a text that begins with { or [" if wanted == "one value" else None
    message = f"'{key}' takes {wanted}, not {'nothing' if data is None else found}"
    problems.append(Problem(message, locate(data, locate(key)), hint))
    return UNSOUND


@dataclass(frozen=True)
class Scalar:
    """One value. It stays text; `kind` says what the text must spell."""

    kind: str
    choices: tuple[str, ...] = ()

    def tidy(self, data: object, key: str, problems: list[Problem]) -> Any:
        """The text, with a choice or a flag in its usual spelling."""
        if isinstance(data, bool | int | float):  # from data edited in Python
            data = respell(str(data).lower(), key)
        if not isinstance(data, str):
            return _mismatch(data, "one value", key, problems)
        if self.choices:
            if choice := match(data, self.choices):
                return respell(choice, data)
            message = f"'{key}' cannot be '{data}'"
            problems.append(Problem(message, locate(data), suggest(data, self.choices)))
            return UNSOUND
        if self.kind == "flag":
            level = {"yes": True, "no": False}.get(data.lower(), parse_level(data))
            if level is None:
                return _mismatch(data, "true or false", key, problems)
            return respell(str(level).lower(), data)
        if self.kind == "integer" and not re.fullmatch(r"[-+]?[0-9]{1,15}", data.strip()):
            return _mismatch(data, "a whole number", key, problems)
        return data

    def schema(self, definitions: Json) -> Json:
        """Its JSON Schema, for YAML as an editor types it."""
        if self.choices:
            return {"enum": [*self.choices, None]}
        types = {"flag": ["boolean"], "integer": ["integer"], "quantity": ["string", "number"]}
        return {"type": [*types.get(self.kind, ["string", "number", "boolean"]), "null"]}


@dataclass(frozen=True)
class Raw:
    """Data that another part of the program defines."""

    def tidy(self, data: object, key: str, problems: list[Problem]) -> Any:
        """The data as it is."""
        return data

    def schema(self, definitions: Json) -> Json:
        """A schema that takes anything."""
        return {}


@dataclass(frozen=True)
class ListOf:
    """A list. A single text stands for a list of one."""

    item: Scalar | Record

    def tidy(self, data: object, key: str, problems: list[Problem]) -> Any:
        """The sound items."""
        if isinstance(data, str) and isinstance(self.item, Scalar):
            data = [data]
        if not isinstance(data, list | tuple):
            return _mismatch(data, "a list, each item after '- '", key, problems)
        items = [self.item.tidy(item, key, problems) for item in data]
        return [item for item in items if item is not UNSOUND]

    def schema(self, definitions: Json) -> Json:
        """Its JSON Schema."""
        single = ["string"] if isinstance(self.item, Scalar) else []
        return {"type": ["array", *single, "null"], "items": self.item.schema(definitions)}


@dataclass(frozen=True)
class MapOf:
    """Things under names of the author's choosing."""

    item: Scalar | Record

    def tidy(self, data: object, key: str, problems: list[Problem]) -> Any:
        """Every name; one whose definition is unsound keeps UNSOUND, so that its uses pass."""
        if not isinstance(data, Mapping):
            return _mismatch(data, "a mapping of names", key, problems)
        return {
            name if isinstance(name, str) else str(name): (
                None if item is None else self.item.tidy(item, name, problems)
            )
            for name, item in data.items()
        }

    def schema(self, definitions: Json) -> Json:
        """Its JSON Schema."""
        return {"type": ["object", "null"], "additionalProperties": self.item.schema(definitions)}


class Key(NamedTuple):
    """One key of a record."""

    shape: Shape
    about: str


@dataclass(frozen=True, eq=False)
class Record:
    """A mapping with fixed keys. A scalar in its place is the value of the key `shorthand`."""

    name: str
    keys: dict[str, Key]
    shorthand: str | None = None

    def tidy(self, data: object, key: str, problems: list[Problem]) -> Any:
        """The known keys in their usual spelling."""
        if self.shorthand and isinstance(data, str | int | float):
            data = {respell(self.shorthand, data): data}
        if not isinstance(data, Mapping):
            return _mismatch(data, f"the keys of a {self.name}", key, problems)
        tidied: Json = {}
        for written, item in data.items():
            name = written if written in self.keys else self._known(written, item, problems)
            if name in tidied:
                problems.append(Problem(f"'{name}' is given twice", locate(written)))
            elif name:
                shape = self.keys[name.rstrip("+")].shape
                tidied[name] = None if item is None else shape.tidy(item, name, problems)
        return tidied

    def _known(self, written: str, item: object, problems: list[Problem]) -> str | None:
        appends = "+" if str(written).endswith("+") else ""
        name = match(str(written).rstrip("+"), list(self.keys))
        if name and (not appends or isinstance(self.keys[name].shape, ListOf | Raw)):
            return respell(name + appends, written)
        hint = suggest(str(written), list(self.keys))
        if name:
            hint = f"only a list takes '+'; write '{name}'"
        elif item is None and not hint.startswith("did you mean"):
            hint = "inside { }, a comma ends the value: quote a text that has one"
        problems.append(Problem(f"a {self.name} has no key '{written}'", locate(written), hint))
        return None

    def schema(self, definitions: Json) -> Json:
        """A reference to its JSON Schema, which it adds to `definitions`."""
        if self.name not in definitions:
            properties: Json = {}
            short = ["string", "number", "boolean"] if self.shorthand else []
            definitions[self.name] = {
                "type": ["object", *short, "null"],
                "properties": properties,
                "additionalProperties": False,
            }
            for name, (shape, about) in self.keys.items():
                properties[name] = {"description": about, **shape.schema(definitions)}
                if isinstance(shape, ListOf | Raw):
                    appended = f"Added to the inherited '{name}'."
                    properties[f"{name}+"] = properties[name] | {"description": appended}
        return {"$ref": f"#/$defs/{self.name}"}


Shape = Scalar | Raw | ListOf | MapOf | Record
