"""The pydantic types of which the chart's schema is made.

A chart's files are merged after validation, and one pass must find a wrong key and a wrong unit
alike. So these types give back plain located data rather than instances, keep `null` and `key+`,
and leave each error in the place of its value rather than raise it.
"""

import re
from collections.abc import Callable, Mapping
from typing import Annotated, Any, ClassVar, NamedTuple, TypeVar, get_origin

from pydantic import ConfigDict, Field, GetPydanticSchema, WithJsonSchema, model_validator
from pydantic_core import core_schema

from twin.documents import INVALID, Data, locate, located
from twin.errors import Problem, quoted
from twin.names import match, suggest
from twin.schema import Schema, keys_of
from twin.units import parse_level

Handler = Callable[[Any], Any]
T = TypeVar("T")
NOTES = ("about", "source", "assumed")  # every element takes these, so hints list them last


class _Mismatch(NamedTuple):
    """A value of the wrong type. Its key is not known until the errors are collected."""

    expected: str
    value: object

    def problem(self, key: str) -> Problem:
        kinds = {dict: "a mapping", list: "a list", type(None): "nothing"}
        found = kinds.get(type(self.value)) or quoted(self.value)
        message = f"'{key}' takes {self.expected}, not {found}"
        hint = "quote a text that begins with { or [" if self.expected == "one value" else None
        return Problem(message, locate(self.value) or locate(key), hint)


def _wrap(validator: Callable[[Any, Handler], object]) -> GetPydanticSchema:
    # WrapValidator would inspect the function's signature for every field, at each start-up.
    return GetPydanticSchema(
        lambda source, build: core_schema.no_info_wrap_validator_function(validator, build(source))
    )


def _scalar(value: object, _: object = None) -> str | _Mismatch:
    if isinstance(value, str):
        return value
    if isinstance(value, bool | int | float):  # from data edited in Python
        return str(value).lower()
    return _Mismatch("one value", value)


def _flag(value: object, _: Handler) -> object:
    if not isinstance(text := _scalar(value), str):
        return text
    level = {"yes": True, "no": False}.get(text.lower(), parse_level(text))
    return _Mismatch("true or false", text) if level is None else located(str(level).lower(), text)


def _integer(value: object, _: Handler) -> object:
    text = _scalar(value)
    if isinstance(text, str) and re.fullmatch(r"0x[0-9a-f]{1,12}|0b[01]{1,48}", text, re.I):
        return located(str(int(text, 0)), text)
    if isinstance(text, str) and not re.fullmatch(r"[-+]?[0-9]{1,15}", text.strip()):
        return _Mismatch("a whole number", text)
    return text


def _list(value: object, handler: Handler) -> object:
    if not isinstance(value, list | tuple):
        return _Mismatch("a list, each item after '- '", value)
    return handler(value)


def _one_or_list(value: object, handler: Handler) -> object:
    return _list([value] if isinstance(value, str) else value, handler)


def _named(value: object, handler: Handler) -> object:
    if not isinstance(value, Mapping):
        return _Mismatch("a mapping of names", value)
    valid = handler({name: item for name, item in value.items() if item is not None})
    return {name if isinstance(name, str) else str(name): valid.get(name) for name in value}


Scalar = Annotated[str, _wrap(_scalar)]
Flag = Annotated[bool, _wrap(_flag)]
Integer = Annotated[int, _wrap(_integer)]
_ONE_OR_LIST = {"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]}
Scalars = Annotated[list[Scalar], _wrap(_one_or_list), WithJsonSchema(_ONE_OR_LIST)]
ListOf = Annotated[list[T], _wrap(_list)]
Named = Annotated[dict[Any, T], _wrap(_named)]


def key(description: str, alias: str | None = None) -> Any:
    """A key. All are optional, since any may be inherited; the builder asks for those it needs."""
    return Field(None, description=description, alias=alias)


def _for_editors(schema: Data, model: type["Record"]) -> None:
    """Add to the JSON Schema the forms that the validators accept."""
    if model.shorthand:
        schema["type"] = ["object", "string", "number", "boolean"]
    for name, field in list(schema["properties"].items()):
        del field["default"], field["title"]
        if "enum" in field or "const" in field:
            field["enum"] = [*keys_of(model)[name], None]
            field.pop("const", None)
        if field.get("items", {}).get("type") == "string":
            field["type"] = ["array", "string"]
        if model.takes_append(name):
            appended = {"description": f"Added to the inherited '{name}'."}
            schema["properties"][f"{name}+"] = field | appended


class Record(Schema):
    """A mapping with fixed keys. A scalar in its place is the value of the key `shorthand`."""

    model_config = ConfigDict(json_schema_extra=_for_editors)
    shorthand: ClassVar[str | None] = None

    @classmethod
    def noun(cls) -> str:
        """What messages call it."""
        return cls.__name__.removesuffix("Schema").lower()

    @classmethod
    def takes_append(cls, name: str) -> bool:
        """Whether the key may be written `name+`."""
        field = next(f for attr, f in cls.model_fields.items() if (f.alias or attr) == name)
        return field.annotation is Any or get_origin(field.annotation) is list

    @model_validator(mode="wrap")
    @classmethod
    def _match_keys(cls, data: Any, handler: Handler) -> Any:
        if cls.shorthand and isinstance(data, str | int | float):
            data = {located(cls.shorthand, data): data}
        if not isinstance(data, Mapping):
            return _Mismatch(f"the keys of a {cls.noun()}", data)
        known = keys_of(cls)
        result: dict[Any, Any] = {}
        pending = {}
        for written, value in data.items():
            name = written if written in known else cls._key_for(written, value)
            if name in result:
                name = Problem(f"'{name}' is given twice", locate(written))
            if isinstance(name, Problem) or value is None:
                result[name] = None
            elif name.endswith("+"):
                result[name] = _by_key(handler({name[:-1]: value}))[name[:-1]]
            elif known[name]:
                result[name] = _choice(name, value, known[name])
            else:
                result[name] = pending[name] = value
        valid = _by_key(handler(pending))
        return result | {name: valid[name] for name in pending}

    @classmethod
    def _key_for(cls, written: object, value: object) -> str | Problem:
        text, known = str(written), keys_of(cls)
        appends = "+" if text.endswith("+") else ""
        name = match(text.rstrip("+"), known)
        if name and (not appends or cls.takes_append(name)):
            return located(name + appends, written)
        hint = suggest(text, sorted(known, key=NOTES.__contains__))
        if name:
            hint = f"only a list takes '+'; write '{name}'"
        elif value is None and not hint.startswith("did you mean"):
            hint = "inside { }, a comma ends the value: quote a text that has one"
        return Problem(f"a {cls.noun()} has no key '{text}'", locate(written), hint)


def _by_key(record: Record) -> Data:
    return dict(zip(keys_of(type(record)), vars(record).values(), strict=True))


def _choice(name: str, value: object, choices: list[str]) -> object:
    if not isinstance(text := _scalar(value), str):
        return text
    if choice := match(text, choices):
        return located(choice, text)
    return Problem(f"'{name}' cannot be '{text}'", locate(text), suggest(text, choices))


def validate_layer(schema: type[Record], data: Data, problems: list[Problem]) -> Data:
    """One file's data in its usual spelling. What is wrong goes to `problems`."""
    layer: Data = _without_errors(schema.model_validate(data), schema.noun(), problems)
    return layer


def _without_errors(data: Any, name: str, problems: list[Problem]) -> Any:
    """Bad keys and list items are dropped. A bad value becomes INVALID, so its name stays known."""
    if isinstance(data, _Mismatch | Problem):
        problems.append(data if isinstance(data, Problem) else data.problem(name))
        return INVALID
    if isinstance(data, list):
        items = (_without_errors(item, name, problems) for item in data)
        return [item for item in items if item is not INVALID]
    if not isinstance(data, dict):
        return data
    problems += (each for each in data if isinstance(each, Problem))
    return {
        each: item if isinstance(item, str) else _without_errors(item, each, problems)
        for each, item in data.items()
        if not isinstance(each, Problem)
    }
