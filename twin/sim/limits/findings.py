"""A warning from a `Watcher`: all violations of one limit, as one finding."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar

from twin.names import channel_list
from twin.units import format_quantity


@dataclass(frozen=True)
class Finding:
    """The limit named `limit` was broken `count` times, from `first_ns` to `last_ns`.

    `kind` is absolute, operating, timing, spread, starved, stress, undetected, note, notice or
    sweep; the last two have no time. `message` describes the worst violation, which passed its
    bound by `excess`, in the limit's unit. `source` cites the datasheet, and `chip` is a label on a
    board with several. `channels` are those that broke a limit which each channel has.
    """

    kind: str
    limit: str
    message: str
    source: str = ""
    chip: str = ""
    first_ns: int = 0
    last_ns: int = 0
    count: int = 1
    excess: float = 0.0
    channels: tuple[int, ...] = ()

    def merged(self, other: "Finding") -> "Finding":
        """This finding and another of the same limit, as one."""
        return replace(
            other if other.excess > self.excess * (1 + 1e-6) else self,
            first_ns=min(self.first_ns, other.first_ns),
            last_ns=max(self.last_ns, other.last_ns),
            count=self.count + other.count,
            channels=tuple(sorted({*self.channels, *other.channels})),
        )

    def as_json(self) -> dict[str, Any]:
        """The finding as plain data, with times in seconds."""
        fields = ("kind", "limit", "chip", "message", "source", "count")
        times = {"time": self.first_ns / 1e9, "last": self.last_ns / 1e9}
        return times | {name: getattr(self, name) for name in fields} | {"text": str(self)}

    def __str__(self) -> str:
        if self.kind in ("notice", "sweep"):
            return f"{self.message} ({self.source})" if self.source else self.message
        first, last = (format_quantity(ns / 1e9, "s", 6) for ns in (self.first_ns, self.last_ns))
        when = f"at {first}" if first == last else f"{self.count:,} times from {first} to {last}"
        chip = f" on {self.chip}" if self.chip else ""
        if len(self.channels) > 1:  # the message names only the worst
            chip += f" on channels {channel_list(self.channels)}"
        return f"{when}{chip}: {self.message} ({self.source})"


@dataclass
class Tally:
    """A limit's finding so far, in a form that a jump over cycles can add to."""

    FIXED: ClassVar[tuple[str, ...]] = ()
    MOVING: ClassVar[tuple[str, ...]] = ("last_ns", "count")

    worst: Finding
    last_ns: int
    count: int

    @property
    def finding(self) -> Finding:
        return replace(self.worst, last_ns=self.last_ns, count=self.count)

    def add(self, finding: Finding) -> None:
        self.worst = self.finding.merged(finding)
        self.last_ns, self.count = self.worst.last_ns, self.worst.count


def merge_into(found: dict[tuple[str, str], Finding], finding: Finding) -> None:
    """Keep one finding for each chip and limit."""
    key = (finding.chip, finding.limit)
    found[key] = found[key].merged(finding) if key in found else finding
