"""What `twin check` needs of an implementation, and the twin as one."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

from twin.chart import Change
from twin.sim.board import Board
from twin.sim.steps import Action, Drivable, Set
from twin.sim.twin import Twin

Row = tuple[int, Sequence[Any]]


class DeviceError(Exception):
    """The device crashed, stalled or broke the protocol, so there is no verdict."""


@runtime_checkable
class Device(Drivable, Protocol):
    """A board under test: a chip, or a model of one, in its circuit.

    It is driven by `set(pins)`, `inject(fault, args)` and `clear(fault, args)`, which act at
    its present time and take the values of a scenario's steps.
    """

    @property
    def signals(self) -> Sequence[str]:
        """The outputs that it shows, in the order of a row's values. Any subset will do."""

    def accepts(self, name: str) -> bool:
        """Whether it has this input or can have this fault. It is sent no others."""

    def reset(self) -> None:
        """Go back to time 0: unpowered, discharged and free of faults."""

    def advance(self, to_ns: int) -> Iterable[Row]:
        """Run to `to_ns` nanoseconds, and give the rows since the last call as (ns, values).

        Straight lines between rows are the waveform, so a step is two rows at one time.
        The first row after a reset is at 0, and the last row of each call is at `to_ns`.
        """


def can_take(device: Device, step: Action) -> bool:
    """Whether a device accepts every input or fault that a step names."""
    return all(map(device.accepts, step.pins if isinstance(step, Set) else [step.fault]))


class TwinDevice:
    """The twin as a `Device`. `options` are the keywords of `Twin`.

    It also counts the states entered and the transitions taken, over all resets.
    `changes` lists the transitions since the last one.
    """

    def __init__(self, board: str | Path | Board, **options: Any) -> None:
        self.board = board
        self.options = options
        self.leaves: Counter[tuple[str, str]] = Counter()
        self.transitions: Counter[str] = Counter()
        self.reset()

    @property
    def signals(self) -> Sequence[str]:
        """Every output of the board."""
        return self._signals

    def accepts(self, name: str) -> bool:
        """Whether the board has this input or fault."""
        return name in self.twin.ports or name in self.twin.faults

    def reset(self) -> None:
        """Build a new twin."""
        self.twin = Twin(self.board, **self.options)
        ports = self.twin.ports
        shown = [
            (index, name)
            for index, name in enumerate(self.twin.columns)
            if name in ports and ports[name].direction == "output"
        ]
        self._indexes = [index for index, _ in shown]
        self._signals = tuple(name for _, name in shown)
        self._rows: list[Row] = []
        self.changes: list[Change] = []
        self.twin.observe(row=self._keep_row, change=self._count, skip=True)
        self.twin.flush()
        regions = self.twin.board.chart.regions.values()
        self.leaves.update((region.name, region.leaves[0].name) for region in regions)

    def set(self, pins: Mapping[str, Any]) -> None:
        """Drive inputs, as `Twin.set` does."""
        self.twin.set(pins)

    def inject(self, fault: str, args: Mapping[str, Any]) -> None:
        """Inject a fault. `args` are the keywords of `Twin.inject`."""
        self.twin.inject(fault, **args)

    def clear(self, fault: str, args: Mapping[str, Any]) -> None:
        """Clear a fault. `args` are the keywords of `Twin.clear`."""
        self.twin.clear(fault, **args)

    def advance(self, to_ns: int) -> Iterable[Row]:
        """Run to `to_ns` nanoseconds, and give the new rows."""
        self.twin.advance_to_ns(to_ns)
        self.twin.flush(play_edges=False)
        rows, self._rows = self._rows, []
        return rows

    def _keep_row(self, time_ns: int, values: Sequence[Any]) -> None:
        self._rows.append((time_ns, [values[index] for index in self._indexes]))

    def _count(self, change: Change) -> None:
        self.changes.append(change)
        self.transitions[change.transition.id] += 1
        self.leaves[change.region, change.target] += change.transition.to is not None
