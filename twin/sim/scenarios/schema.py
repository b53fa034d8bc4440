"""The shape of a scenario document. `reader` gives the values their meaning."""

from typing import Annotated, Any

from pydantic import Field

from twin.documents import Text
from twin.schema import Schema, Version


def _field(description: str, alias: str | None = None) -> Any:
    return Field(description=description, alias=alias)


class StepSchema(Schema):
    """What happens, or is expected, at one time or over a span."""

    at: Annotated[Text | None, _field("When, such as 30 ms.")] = None
    start: Annotated[Text | None, _field("When an expectation begins to hold.", "from")] = None
    to: Annotated[Text | None, _field("When it ends.")] = None
    set: Annotated[
        dict[Text, Any] | None,
        _field(
            "Inputs and their values: a level, a quantity, {frequency, duty},"
            " {pulses, low, high} or {to, over}."
        ),
    ] = None
    inject: Annotated[
        dict[Text, Text] | Text | None, _field("A fault: {fault: string_open, channel: 2}.")
    ] = None
    clear: Annotated[dict[Text, Text] | Text | None, _field("A fault to take away.")] = None
    expect: Annotated[
        dict[Text, Text] | None,
        _field("Signals, or mean, min, max, rises or falls of one, and x, x ± tol or a .. b."),
    ] = None


class ScenarioSchema(Schema):
    """A scenario: a board, what is done to it, and what is expected of it."""

    version: Version = 1
    name: Annotated[str | None, _field("Shown in reports; the file's name if absent.")] = None
    about: Annotated[str, _field("What it shows, and the datasheet section.")] = ""
    board: Annotated[Text, _field("A built-in board, or a path from this file.")]
    parts: Annotated[dict[Text, Text] | None, _field("Other parts on the board.")] = None
    leds: Annotated[dict[Text, Text] | None, _field("Other LEDs: series, vf, at, rd.")] = None
    unused: Annotated[list[Text] | None, _field("Channels terminated as unused.")] = None
    corner: Annotated[Text | None, _field("Every parameter at min, typ or max.")] = None
    params: Annotated[dict[Text, Text] | None, _field("Parameters: min, typ, max or a value.")] = (
        None
    )
    readings: Annotated[dict[Text, Text] | None, _field("Readings of contradictions.")] = None
    duration: Annotated[Text | None, _field("How long to run; else the last time named.")] = None
    steps: Annotated[list[StepSchema], _field("In any order; equal times apply as written.")]
