"""A twin's warnings, for a host that passes each on once."""

from twin.sim.limits import Finding, Watcher
from twin.sim.twin import Twin


class NewWarnings:
    """Watches `twin` from now on. `seen` may be carried over from an earlier twin's."""

    def __init__(self, twin: Twin, seen: set[tuple[str, str]] | None = None) -> None:
        self.watcher = Watcher(twin)
        self.seen = set() if seen is None else seen

    def take(self) -> list[Finding]:
        """The limits first broken since the last call, also those that are still being broken."""
        fresh = []
        for finding in self.watcher.warnings:
            name = finding.limit or finding.message
            keys = {(chip, name) for chip in finding.chip.split(" and ")}
            if not keys <= self.seen:
                self.seen |= keys
                fresh.append(finding)
        return fresh
