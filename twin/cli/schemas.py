"""The JSON Schemas for editors. `python -m twin.cli.schemas` writes them to spec/schemas."""

import json
from pkgutil import resolve_name
from typing import Any

from twin.cli.formats import FORMATS, FileFormat
from twin.files import write_text
from twin.library import data_path

_DIALECT = "https://json-schema.org/draft/2020-12/schema"


def _as_yaml_types(schema: Any) -> Any:
    """We read every scalar as text, but an editor takes `4` for a number and `true` for a flag."""
    if isinstance(schema, list):
        return [_as_yaml_types(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    if schema.get("type") == "string":
        return schema | {"type": ["string", "number", "boolean"]}
    return {key: _as_yaml_types(each) for key, each in schema.items()}


def _as_overlay(schema: Any) -> Any:
    """A file that builds on others may leave out any key, and delete one with `null`."""
    if isinstance(schema, list):
        return [_as_overlay(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    loose = {key: _as_overlay(each) for key, each in schema.items()}
    if isinstance(loose.get("required"), list):
        del loose["required"]
    if isinstance(kinds := loose.get("type"), str | list):
        loose["type"] = sorted({"null", *([kinds] if isinstance(kinds, str) else kinds)})
    return loose


def schema_text(kind: FileFormat) -> str:
    """The contents of a format's schema file."""
    model = resolve_name(kind.schema)
    schema = {"$schema": _DIALECT, **_as_yaml_types(model.model_json_schema())}
    if "include" in schema.get("properties", {}):
        schema = _as_overlay(schema) | {"type": "object"}
    schema["title"] = f"led-twin {kind.name}"
    return json.dumps(schema, indent=1, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    for kind in FORMATS:
        write_text(data_path("spec", "schemas", f"{kind.name}.json"), schema_text(kind))
