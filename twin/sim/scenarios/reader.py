"""Reading scenario files. Pins, faults and signals are checked later, against a board."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from twin.documents import Document, Text, locate, read_documents
from twin.errors import InputError, Location, Problem, collecting, map_collecting, quoted
from twin.files import PathLike
from twin.library import builtin, find
from twin.names import fold, match
from twin.schema import validate
from twin.sim.scenarios.model import OPTIONS, Expect, Scenario, Step
from twin.sim.scenarios.schema import ScenarioSchema, StepSchema
from twin.sim.steps import Clear, Inject, Set
from twin.units import parse_time

_ACTIONS = ("set", "inject", "clear", "expect")
_CONTROL_CHARACTERS = re.compile("[\x00-\x1f\x7f-\x9f]")


def load_scenarios(name_or_path: PathLike) -> list[Scenario]:
    """The scenarios in a file or under a built-in name, or an InputError with every problem."""
    path = find("scenario", name_or_path)
    documents = read_documents(path)
    names = [f"{path.stem} {n + 1}" for n in range(len(documents))]
    named = zip(documents, names if len(names) > 1 else [path.stem], strict=True)
    return map_collecting(lambda each: _scenario(path, *each), named)


def _scenario(path: Path, document: Document, default_name: str) -> Scenario:
    written = validate(ScenarioSchema, document)
    problems: list[Problem] = []
    board: str | Path = written.board
    duration_ns = None
    steps: list[Step] = []
    with collecting(problems):
        found = find("board", written.board, relative_to=path)
        board = found.stem if builtin("board").get(found.stem) == found else found
    if written.duration is not None:
        with collecting(problems):
            duration_ns = _time(written.duration)
    for step, data in zip(written.steps, document.data[match("steps", document.data)], strict=True):
        where = locate(data) or document.location
        with collecting(problems, where):
            steps.extend(_steps(step, data, where))
    if problems:
        raise InputError.of(problems)
    options = {key: value for key in OPTIONS if (value := getattr(written, key)) is not None}
    name = _CONTROL_CHARACTERS.sub("\ufffd", " ".join((written.name or default_name).split()))
    patterns = _patterns(written.warns), _patterns(written.never_warns)
    where = document.location
    return Scenario(name, board, options, duration_ns, steps, written.about, where, *patterns)


def _patterns(written: list[Text] | Text | None) -> tuple[str, ...]:
    return (written,) if isinstance(written, str) else tuple(written or ())


def _steps(step: StepSchema, data: Mapping[str, Any], where: Location) -> Iterator[Step]:
    actions = [fold(key) for key in data if fold(key) in _ACTIONS]
    if not actions:
        raise InputError("this step does nothing", hint="give it set, inject, clear or expect")
    at_ns, to_ns = _span(step)
    if to_ns is not None and actions != ["expect"]:
        hint = "give set, inject and clear a step of their own, with `at`"
        raise InputError("only an expectation takes `from` and `to`", hint=hint)
    for action in actions:
        value = getattr(step, action)
        if not value:
            raise InputError(f"`{action}` is empty", locate(data, action))
        if action == "set":
            yield Set(at_ns, value, where)
        elif action == "expect":
            yield Expect(at_ns, value, to_ns, where)
        else:
            yield (Inject if action == "inject" else Clear)(at_ns, *_fault(value), where)


def _span(step: StepSchema) -> tuple[int, int | None]:
    if step.at is not None and step.start is None and step.to is None:
        return _time(step.at), None
    if step.at is None and step.start is not None and step.to is not None:
        return _time(step.start), _time(step.to)
    raise InputError("a step needs either `at`, or both `from` and `to`")


def _time(text: Text) -> int:
    try:
        ns = parse_time(text)
    except InputError as error:
        raise error.at(text.location) from None
    if ns < 0:
        raise InputError(f"the time {quoted(text)} is negative", text.location)
    return ns


def _fault(value: Text | dict[Text, Text]) -> tuple[str, dict[str, Any]]:
    if isinstance(value, str):
        return value, {}
    key = match("fault", value)
    if key is None:
        hint = "write {fault: string_open, channel: 2}"
        raise InputError("missing key 'fault'", locate(value), hint)
    return value[Text(key)], {name: item for name, item in value.items() if name != key}
