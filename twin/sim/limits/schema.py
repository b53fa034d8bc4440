"""The shape of a chart's `limits` section. docs/reference/limits.md explains it."""

from typing import Annotated, Literal

from pydantic import Field

from twin.documents import Text
from twin.schema import Schema


class LimitSchema(Schema):
    """One limit: what is measured, when, and between which bounds."""

    kind: Literal[
        "absolute", "operating", "timing", "spread", "undetected", "starved", "stress", "note"
    ]
    about: Text
    source: str = ""
    assumed: str = ""
    then: Text | None = None
    pins: list[Text] | None = None
    driven: bool = False

    value: Text | None = None
    peak: Text | None = None
    trough: Text | None = None
    pulse: Text | None = None
    frequency: Text | None = None
    change: Text | None = None
    when: Text | None = None
    read: Text | None = None
    unflagged: Text | None = None
    asked: Text | None = None

    min: Text | None = None
    max: Text | None = None
    condition: Annotated[Text | None, Field(alias="while")] = None
    held: Annotated[Text | None, Field(alias="for")] = None
    ignore_under: Text | None = None
    ignore_over: Text | None = None
    gap_under: Text | None = None
    gap_over: Text | None = None
    periods: Text | None = None
    since: Text | None = None
