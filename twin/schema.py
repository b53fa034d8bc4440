"""The one validator: pydantic checks a document, and its errors are reworded with their lines."""

from collections.abc import Iterable, Iterator
from functools import cache
from types import UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails

from twin.documents import Document, locate
from twin.errors import InputError, Location, Problem, quoted
from twin.names import match, suggest

_EXPECTED = {
    "string_type": "a single value",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "float_type": "a number",
    "float_parsing": "a number",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "list_type": "a list",
    "tuple_type": "a list",
    "dict_type": "a mapping (key: value)",
    "model_type": "a mapping (key: value)",
}


def _known_version(version: int) -> int:
    if version != 1:
        hint = "upgrade led-twin" if version > 1 else "write version: 1"
        raise InputError(f"this led-twin reads version 1 of the format, not {version}", hint=hint)
    return version


Version = Annotated[int, AfterValidator(_known_version)]
"""The type of a format's `version: Version = 1` field."""


class Schema(BaseModel):
    """The base of every file format: unknown keys are refused, and keys match in any case."""

    model_config = ConfigDict(extra="forbid", defer_build=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _match_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = keys_of(cls)
        matched: dict[str, Any] = {}
        for key, value in data.items():
            name = key if key in known else _field_for(str(key), known)
            if name is None and cls.model_config.get("extra") == "forbid":
                problem = Problem(
                    f"unknown key {quoted(key)}", locate(key), suggest(str(key), known)
                )
                # Pydantic reports the extra key with its value, so the value carries the problem.
                value = problem
            elif name in matched:
                raise InputError(f"duplicate key {quoted(key)}", locate(key), "keep one")
            elif isinstance(value, str) and name and known[name]:
                value = match(value, known[name]) or value
            matched[name or key] = value
        return matched


@cache
def keys_of(schema: type[BaseModel]) -> dict[str, list[str]]:
    """A schema's keys as files spell them, each with its choices if it takes only certain words."""
    fields = schema.model_fields.items()
    return {field.alias or name: _words(field.annotation) for name, field in fields}


def _words(annotation: object) -> list[str]:
    """The words that a field of `Literal`s takes, which match in any case like keys."""
    if get_origin(annotation) is Literal:
        return [word for word in get_args(annotation) if isinstance(word, str)]
    is_union = get_origin(annotation) in (Union, UnionType)
    return [word for each in get_args(annotation) if is_union for word in _words(each)]


def _field_for(key: str, known: Iterable[str]) -> str | None:
    # A final + means "append" in a chart, so it is not mere punctuation.
    return None if key.endswith("+") else match(key, known)


SchemaT = TypeVar("SchemaT", bound=BaseModel)


def validate(schema: type[SchemaT], source: object, location: Location | None = None) -> SchemaT:
    """A `Document`, or data from one, as an instance of `schema`; else every problem, located."""
    data = source.data if isinstance(source, Document) else source
    fallback = source.location if isinstance(source, Document) else location
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        details = _root_causes(error.errors(include_url=False), data)
    problems = [problem for detail in details for problem in _problems(detail, data, fallback)]
    problems.sort(key=lambda problem: (problem.location and problem.location.line) or 0)
    raise InputError.of(problems)


def _data_path(data: Any, steps: tuple[int | str, ...]) -> tuple[int | str, ...]:
    """The steps that lead into the data, without the labels of union branches."""
    path: list[int | str] = []
    for step in steps:
        if isinstance(data, dict) and (key := match(str(step), map(str, data))) in data:
            step = str(key)
        elif not (isinstance(data, list) and isinstance(step, int) and step < len(data)):
            continue
        data = data[step]
        path.append(step)
    return tuple(path)


def _root_causes(details: list[ErrorDetails], data: object) -> list[ErrorDetails]:
    """Drop follow-on errors: a union's branches of the wrong shape, and keys missing by a typo."""
    paths = [_data_path(data, detail["loc"]) for detail in details]
    explained = {path[:length] for path in paths for length in range(len(path))}
    explained |= {p for p, d in zip(paths, details, strict=True) if d["type"] not in _EXPECTED}
    hints = " ".join(d["input"].hint or "" for d in details if isinstance(d["input"], Problem))
    kept = []
    for path, detail in zip(paths, details, strict=True):
        if detail["type"] in _EXPECTED:
            if path in explained:
                continue
            explained.add(path)
        if detail["type"] != "missing" or f"mean {detail['loc'][-1]}?" not in hints:
            kept.append(detail)
    return kept or details


def _problems(detail: ErrorDetails, data: object, fallback: Location | None) -> Iterator[Problem]:
    path = _data_path(data, detail["loc"])
    where = locate(data, *path) or fallback
    kind, value, context = detail["type"], detail["input"], detail.get("ctx", {})
    name = next((f"{step}: " for step in reversed(path) if isinstance(step, str)), "")
    if isinstance(value, Problem):
        yield Problem(value.message, value.location or where, value.hint)
    elif isinstance(cause := context.get("error"), InputError):
        yield from cause.at(where).problems
    elif kind == "missing":
        yield Problem(f"{name}missing key {quoted(detail['loc'][-1])}", where)
    elif kind in _EXPECTED or kind in ("literal_error", "enum"):
        expected = _EXPECTED.get(kind) or context["expected"]
        yield Problem(f"{name}expected {expected}, not {_describe(value)}", where)
    else:
        message = str(cause or detail["msg"]).removeprefix("Input ")
        yield Problem(f"{name}{message}", where)


def _describe(value: object) -> str:
    if isinstance(value, dict | list):
        return "a mapping" if isinstance(value, dict) else "a list"
    return "an empty value" if value is None else quoted(value)
