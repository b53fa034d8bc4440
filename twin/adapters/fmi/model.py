"""A twin in FMI's terms: numbered variables, parameters fixed at the start, and steps."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from twin.adapters.fmi.resources import load_resource
from twin.adapters.fmi.variables import (
    NO_CURRENT_LIMIT,
    FaultLocation,
    Value,
    Variable,
    variables_of,
)
from twin.adapters.pwm_timers import PwmTimers
from twin.adapters.warnings import NewWarnings
from twin.chart import Change
from twin.errors import InputError
from twin.sim.board import overlaid
from twin.sim.repetition import Repetition, SkipHandler
from twin.sim.stimuli import Clock
from twin.sim.twin import Twin

_STATE_VERSION = 1
_SETTINGS = ("parts", "params", "readings")
_ROUNDING = 1e-6  # by which a duty, a frequency or a supply may be beyond its range


class FmuModel:
    """Inputs that the host has set take effect together, at the start of the next step."""

    def __init__(self, resource: str) -> None:
        self._board, self._options, names = load_resource(resource)
        twin = Twin(self._board, **self._options)
        offered = {each.name: each for each in variables_of(twin, self._options)}
        if lost := [name for name in names if name not in offered]:
            raise InputError(f"this led-twin has no {lost[0]} for the FMU", hint="export it again")
        self.variables = [offered[name] for name in names]
        self.start_time = 0.0  # the host's; only `TwinSlave` needs it
        self._values = {name: each.start for name, each in offered.items()}
        self._defaults = dict(self._values)
        self._started = self._needs_rebuild = False
        self._changed: dict[str, Variable] = {}
        self._means: dict[str, float] = {}
        self._row: Sequence[Any] | None = None
        self.transitions: list[Change] | None = None
        """While it is a list, it gets each transition, except in periods that are skipped."""
        self._warnings: NewWarnings | None
        self._timers: PwmTimers
        self._warned: set[tuple[str, str]] = set()
        self._attach(twin)

    @property
    def now_ns(self) -> int:
        """The time from the start."""
        return self._twin.now_ns

    def get(self, references: Iterable[int], kind: str) -> list[Any]:
        """The values of variables of one FMI type."""
        if self._needs_rebuild:
            self._rebuild()
        if self._row is None:
            self._row = self._twin.values(play_edges=False)
        values: list[Any] = []
        for variable in self._find(references, kind):
            if variable.role == "mean" and self._means:
                values.append(self._means[variable.target])
            elif variable.role in ("signal", "mean", "state"):
                values.append(self._row[self._columns[variable.target]])
            else:
                values.append(self._values[variable.name])
        return values

    def set(self, references: Iterable[int], values: Iterable[Value], kind: str) -> None:
        """Give values to inputs, or before the start to parameters."""
        for variable, value in zip(self._find(references, kind), values, strict=True):
            if variable.causality not in ("input", "parameter"):
                raise InputError(f"{variable.name} is no input, so it cannot be set")
            if value == self._values[variable.name]:
                continue
            if isinstance(value, float) and not math.isfinite(value):
                raise InputError(f"{variable.name} cannot be {value}")
            if variable.name.endswith(".duty") and abs(float(value) - 0.5) > 0.5 + _ROUNDING:
                raise InputError(f"{variable.name} must be from 0 to 1, not {value:g}")
            if variable.causality == "parameter" and self._started:
                raise InputError(f"{variable.name} can be set only before the simulation starts")
            self._values[variable.name] = value
            self._changed[variable.name] = variable
            self._needs_rebuild = not self._started

    def start(self) -> None:
        """End the initialisation."""
        if self._needs_rebuild:
            self._rebuild()
        self._started = True

    def step(self, begin_ns: int, end_ns: int) -> None:
        """Run to `begin_ns` as before, apply the inputs, and run to `end_ns`."""
        twin = self._twin
        self._row = None
        if begin_ns > twin.now_ns:
            self._timers.advance_to_ns(begin_ns)
        self._apply(self._changed.values())
        self._averager.begin(twin.now_ns)
        self._timers.advance_to_ns(end_ns)
        twin.flush(play_edges=False)
        self._means = self._averager.means()

    def take_warnings(self) -> list[str]:
        """The twin's warnings that have not been taken yet."""
        return [str(each) for each in self._warnings.take()] if self._warnings else []

    def snapshot(self) -> dict[str, Any]:
        """The whole state, as data that survives JSON."""
        if self._needs_rebuild:
            self._rebuild()
        return {
            "version": _STATE_VERSION,
            "twin": self._twin.snapshot(),
            "timers": self._timers.snapshot(),
            "values": dict(self._values),
            "changed": list(self._changed),
            "means": self._means,
            "start": [self._started, self.start_time],
        }

    def restore(self, data: Mapping[str, Any]) -> None:
        """Go to a snapshot, which may be of another instance with other parameters."""
        if data.get("version", 1) > _STATE_VERSION:
            raise InputError("this FMU state is from a newer led-twin", hint="upgrade led-twin")
        before, self._values = self._values, self._defaults | data["values"]
        parameters = (each.name for each in self.variables if each.causality == "parameter")
        if self._needs_rebuild or any(before[n] != self._values[n] for n in parameters):
            self._rebuild(watched=False)  # its inputs at time 0 are no part of the run
        self._twin.restore(data["twin"])
        self._warnings = self._warnings or NewWarnings(self._twin, self._warned)
        self._twin.flush(play_edges=False)
        self._timers.restore(data["timers"])
        changed = set(data["changed"])
        self._changed = {each.name: each for each in self.variables if each.name in changed}
        self._means, self._row = data["means"], None
        self._started, self.start_time = data["start"]

    def _find(self, references: Iterable[int], kind: str) -> list[Variable]:
        for reference in references:
            if not 0 <= reference < len(self.variables) or self.variables[reference].type != kind:
                raise InputError(f"no {kind} has the value reference {reference}")
        return [self.variables[reference] for reference in references]

    def _attach(self, twin: Twin, watched: bool = True) -> None:
        self._twin = twin
        self._warnings = NewWarnings(twin, self._warned) if watched else None
        self._columns = {name: index for index, name in enumerate(twin.columns)}
        self._timers = PwmTimers(twin, buffered=bool(self._values["buffered_pwm"]))
        currents = (each.target for each in self.variables if each.role == "mean")
        self._averager = _CurrentAverager({name: self._columns[name] for name in currents})
        twin.observe(row=self._averager.add, change=self._on_change, skip=self._averager)
        self._changed, self._means, self._row = {}, {}, None

    def _on_change(self, change: Change) -> None:
        if self.transitions is not None:
            self.transitions.append(change)

    def _rebuild(self, watched: bool = True) -> None:
        """A new twin with the parameters and the inputs as the host has set them."""
        differing = [v for v in self.variables if self._values[v.name] != self._defaults[v.name]]
        corner = self._values["corner"]
        options = {**self._options, "corner": corner}
        for role in _SETTINGS:
            given = {v.target: self._values[v.name] for v in differing if v.role == role}
            given = {name: corner if value == "" else value for name, value in given.items()}
            if given.get("ISUPPLY") == NO_CURRENT_LIMIT:
                given["ISUPPLY"] = "none"
            options[role] = overlaid(options.get(role) or {}, given)
        self._attach(Twin(self._board, **options), watched)
        self._apply(differing)
        self._needs_rebuild = False

    def _apply(self, changed: Iterable[Variable]) -> None:
        variables = list(changed)
        if not variables:
            return
        pins = {v.target: self._stimulus(v.target) for v in variables if v.role == "pin"}
        self._timers.set(pins)
        for location in dict.fromkeys(each.target for each in variables if each.role == "fault"):
            self._apply_fault(location)
        self._changed = {}

    def _stimulus(self, pin: str) -> object:
        values = self._values
        if f"{pin}.forced" in values:
            return values[f"{pin}.value"] if values[f"{pin}.forced"] else "auto"
        if abs(hertz := float(values.get(f"{pin}.frequency", 0))) >= _ROUNDING:
            clock = Clock(hertz, float(values[f"{pin}.duty"]))
            # A pulse that is under a nanosecond long is a rounded 0 or 1.
            has_no_pulse = 0 < hertz <= 5e8 and not 0 < clock.edge(1) < int(1e9 / hertz)
            return clock.duty > 0.5 if has_no_pulse else clock
        if values.get(f"{pin}.open"):
            return "open"
        return 0.0 if -_ROUNDING < float(values[pin]) < 0 else values[pin]

    def _apply_fault(self, location: FaultLocation) -> None:
        twin, where, value = self._twin, dict(location.where), self._values[location.name]
        if value:
            sizes = {"count": value, "resistance": self._values.get(f"{location.name}.resistance")}
            size = {key: sizes[key] for key in twin.faults.get(location.fault, ()) if key in sizes}
            twin.inject(location.fault, **where, **size)
        elif any(f == location.fault and where.items() <= a.items() for f, a in twin.active_faults):
            twin.clear(location.fault, **where)


class _CurrentAverager(SkipHandler):
    """Averages currents over a step, by the trapezoidal rule on the twin's rows."""

    def __init__(self, columns: dict[str, int]) -> None:
        self._columns = columns
        self._time_ns = self._start_ns = 0
        self._last = self._sums = [0.0] * len(columns)

    def begin(self, time_ns: int) -> None:
        self._time_ns = self._start_ns = time_ns
        self._sums = [0.0] * len(self._columns)

    def add(self, time_ns: int, row: Sequence[Any]) -> None:
        now, half = [row[index] for index in self._columns.values()], (time_ns - self._time_ns) / 2
        if half > 0:
            spans = zip(self._sums, self._last, now, strict=True)
            self._sums = [total + (first + last) * half for total, first, last in spans]
        self._time_ns, self._last = time_ns, now

    def skip(self, repetition: Repetition) -> None:
        # An area starts at a cycle's last row, so the first cycle leads up to that.
        for row in (first := repetition.rows(0)):
            self.add(*row)
        if first and repetition.count > 1:
            rest = repetition.part(1, repetition.count - 1)
            totals = zip(self._sums, self._columns.values(), strict=True)
            self._sums = [total + rest.area(column) for total, column in totals]
            self._time_ns, values = rest.rows(rest.count - 1)[-1]
            self._last = [values[column] for column in self._columns.values()]

    def means(self) -> dict[str, float]:
        span = self._time_ns - self._start_ns
        means = [total / span for total in self._sums] if span else self._last
        return dict(zip(self._columns, means, strict=True))
