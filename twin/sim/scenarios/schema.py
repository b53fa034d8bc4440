"""The shape of a scenario document. `reader` gives the values their meaning."""

from typing import Any

from pydantic import Field

from twin.documents import Text
from twin.schema import Schema, Version


class StepSchema(Schema):
    """What happens, or is expected, at one time or over a span."""

    at: Text | None = Field(None, description="When, such as 30 ms.")
    start: Text | None = Field(
        None, alias="from", description="When an expectation begins to hold."
    )
    to: Text | None = Field(None, description="When it ends.")
    set: dict[Text, Any] | None = Field(
        None,
        description="Inputs and their values: a level, a quantity, {frequency or period, duty},"
        " {pulses, low, high}, {send, bits, short, long} or {to, over}.",
    )
    inject: dict[Text, Text] | Text | None = Field(
        None, description="A fault: {fault: string_open, channel: 2}."
    )
    clear: dict[Text, Text] | Text | None = Field(None, description="A fault to take away.")
    expect: dict[Text, Text] | None = Field(
        None,
        description="Signals, or mean, min, max, rises or falls of one, and x, x ± tol or a .. b.",
    )


class ScenarioSchema(Schema):
    """A scenario: a board, what is done to it, and what is expected of it."""

    version: Version = 1
    name: str | None = Field(None, description="Shown in reports; the file's name if absent.")
    about: str = Field("", description="What it shows, and the datasheet section.")
    board: Text = Field(description="A built-in board, or a path from this file.")
    parts: dict[Text, Text] | None = Field(None, description="Other parts on the board.")
    leds: dict[Text, Text] | None = Field(None, description="Other LEDs: series, vf, at, rd.")
    unused: list[Text] | None = Field(None, description="Channels terminated as unused.")
    corner: Text | None = Field(None, description="Every parameter at min, typ or max.")
    params: dict[Text, Text] | None = Field(
        None, description="Parameters: min, typ, max or a value."
    )
    readings: dict[Text, Text] | None = Field(None, description="Readings of contradictions.")
    duration: Text | None = Field(None, description="How long to run; else the last time named.")
    warns: list[Text] | Text | None = Field(
        None,
        description="Warnings that the run must give: regular expressions, sought in KIND: TEXT."
        " `none` allows only notes.",
    )
    never_warns: list[Text] | Text | None = Field(None, description="Warnings that it must not.")
    steps: list[StepSchema] = Field(description="In any order; equal times apply as written.")
