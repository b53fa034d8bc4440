"""The JSON Schemas for editors. `python -m twin.cli.schemas` writes them to spec/schemas."""

import json

from twin.cli.formats import FORMATS, Format
from twin.files import write_text
from twin.library import data_path

_DIALECT = "https://json-schema.org/draft/2020-12/schema"


def schema_text(kind: Format) -> str:
    """The contents of a format's schema file."""
    schema = {"$schema": _DIALECT, **kind.schema_class().model_json_schema()}
    schema["title"] = f"led-twin {kind.name}"
    return json.dumps(schema, indent=1, ensure_ascii=False) + "\n"


def main() -> None:
    """Write every schema file."""
    for kind in FORMATS:
        write_text(data_path("spec", "schemas", f"{kind.name}.json"), schema_text(kind))


if __name__ == "__main__":
    main()
