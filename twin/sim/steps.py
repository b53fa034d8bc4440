"""The timed steps that act on a board: set inputs, inject a fault, clear a fault."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol

from twin.errors import Location
from twin.sim.stimuli import Stimulus, write_stimulus
from twin.sim.twin import Twin


class Drivable(Protocol):
    """What a step needs of a target that is not a `Twin`."""

    def set(self, pins: Mapping[str, Any]) -> None:
        """Drive inputs together, now. The values are those of a scenario's `set`."""

    def inject(self, fault: str, args: Mapping[str, Any]) -> None:
        """Put a fault into the circuit, now. `args` are the keywords of `Twin.inject`."""

    def clear(self, fault: str, args: Mapping[str, Any]) -> None:
        """Take a fault out of the circuit, now. `args` are the keywords of `Twin.clear`."""


@dataclass(frozen=True)
class Set:
    """Drive inputs together at `at_ns` nanoseconds. `pins` is as for `Twin.set`."""

    verb: ClassVar[str] = "set"
    at_ns: int
    pins: Mapping[str, Any]
    location: Location | None = field(default=None, compare=False, repr=False)

    @property
    def written(self) -> dict[str, Any]:
        """`pins` as a scenario file holds them, with any typed stimulus as plain data."""
        return {
            name: write_stimulus(value, forceable=name.upper().endswith("TJ"))
            if isinstance(value, Stimulus)
            else value
            for name, value in self.pins.items()
        }

    def apply(self, target: Twin | Drivable) -> None:
        """Drive the inputs of a twin or a device, at its present time."""
        target.set(self.pins if isinstance(target, Twin) else self.written)


@dataclass(frozen=True)
class _FaultStep:
    verb: ClassVar[str]
    at_ns: int
    fault: str
    args: Mapping[str, Any] = field(default_factory=dict)
    location: Location | None = field(default=None, compare=False, repr=False)

    def apply(self, target: Twin | Drivable) -> None:
        """Change the fault on a twin or a device, at its present time."""
        change = getattr(target, self.verb)
        if isinstance(target, Twin):
            change(self.fault, **self.args)
        else:
            change(self.fault, self.args)


@dataclass(frozen=True)
class Inject(_FaultStep):
    """Put `fault` into the circuit at `at_ns` nanoseconds. `args` are as for `Twin.inject`."""

    verb: ClassVar[str] = "inject"


@dataclass(frozen=True)
class Clear(_FaultStep):
    """Take `fault` out of the circuit at `at_ns` nanoseconds. `args` are as for `Twin.clear`."""

    verb: ClassVar[str] = "clear"


Action = Set | Inject | Clear
