"""A twin's whole state, by name, as data that survives JSON."""

from collections.abc import Mapping, Sequence
from typing import Any

from twin.errors import InputError
from twin.names import fold
from twin.sim.engine import Engine
from twin.sim.snapshots import v1
from twin.sim.trace import Trace

VERSION = 2


def describe(board: str, options: Mapping[str, Any]) -> dict[str, Any]:
    """What a twin was built from. The chart's own figures stay out, as a release may mend them."""
    setup: dict[str, Any] = {"board": board, "corner": fold(options.get("corner") or "typ")}
    for key in ("parts", "leds", "params", "readings"):
        setup[key] = {fold(str(name)): str(item) for name, item in (options[key] or {}).items()}
    unused = options["unused"]
    return setup | {"unused": None if unused is None else sorted(map(str, unused))}


def save(engine: Engine, setup: Mapping[str, Any]) -> dict[str, Any]:
    return {"version": VERSION, "setup": dict(setup), **engine.snapshot()}


def is_present(engine: Engine, setup: Mapping[str, Any], data: object) -> bool:
    """Whether a snapshot is of the twin just as it is now."""
    is_now = isinstance(data, Mapping) and data.get("time_ns") == engine.now
    return is_now and data == save(engine, setup)


def restore(engine: Engine, setup: Mapping[str, Any], data: object) -> None:
    """Go to a snapshot of any version, or raise InputError and stay as before."""
    if not isinstance(data, Mapping) or not isinstance(data.get("setup"), Mapping):
        raise InputError("this is not a snapshot of a twin", hint="pass what snapshot() gave")
    if (version := data.get("version", 1)) not in range(1, VERSION + 1):
        message = f"this led-twin reads snapshots up to version {VERSION}, not version {version}"
        raise InputError(message, hint="upgrade led-twin")
    for key, ours in setup.items():
        if (theirs := data["setup"].get(key)) != ours:
            message = f"the snapshot is of a twin with {key} {theirs}, but this one has {ours}"
            raise InputError(message, hint="restore it into a twin that was built the same way")
    before = engine.snapshot()
    try:
        engine.restore(v1.upgrade(data) if version == 1 else data)
        engine.next_event()
    except InputError:
        engine.restore(before)
        raise
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        engine.restore(before)
        raise InputError(f"the snapshot is damaged or of another chart: {error!r}") from None


def upgrade_trace(trace: Trace, columns: Sequence[str], rail: str) -> Trace:
    """A copy of a pickled trace with today's columns. Before VSUPPLIED, supplies were ideal."""
    upgraded = trace.copy()
    if trace.columns != tuple(columns):
        places = [trace.columns.index(rail if name == "VSUPPLIED" else name) for name in columns]
        upgraded.columns = tuple(columns)
        upgraded.rows = [tuple(row[place] for place in places) for row in trace.rows]
    return upgraded
