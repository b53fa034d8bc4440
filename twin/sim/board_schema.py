"""Every key of a board file."""

from typing import Any, Literal

from pydantic import Field

from twin.documents import Text
from twin.schema import Schema, Version


class Leds(Schema):
    """The LEDs of a string. Each drops vf + rd × (I − at)."""

    series: Text | None = Field(None, description="LEDs in a string")
    vf: Text | None = Field(None, description="one LED's drop at the current `at`")
    at: Text | None = Field(None, description="the current at which vf holds")
    rd: Text | None = Field(None, description="one LED's slope resistance")


class StringEntry(Leds):
    """One string, where strings differ or sinks are paralleled."""

    pins: list[Text] = Field(description="the channels whose sinks carry it", min_length=1)


class BoardFile(Schema):
    """A chip in its circuit."""

    version: Version = 1
    board: Text | None = Field(None, description="its name; the file's name if absent")
    extends: Text | None = Field(None, description="a board to start from")
    title: Text | None = None
    source: Text | None = Field(None, description="where the design comes from")
    chip: Text | None = Field(None, description="a built-in chip, or a chart's path")
    chips: list[Text] | None = Field(None, description="labels; the first drives the stage")
    stage: Literal["boost", "sepic", "pump", "linear"] | None = None
    strings: Text | list[StringEntry] | None = Field(None, description="a count, or a list")
    leds: Leds = Field(default_factory=lambda: Leds.model_construct())
    parts: dict[Text, Text] = Field({}, description="values for the chart's parts")
    unused: list[Text] | None = Field(None, description="channels terminated as unused")
    straps: dict[Text, Any] = Field({}, description="inputs that the board ties")
    nominal: dict[Text, Any] = Field({}, description="the inputs that light it")
    wires: dict[Text, Text] = Field({}, description="a chip's pin: the output that drives it")
    assumed: dict[Text, Text] = Field({}, description="values that the source does not give")
    design: dict[Text, Any] = Field({}, description="ranges for `twin board`")
