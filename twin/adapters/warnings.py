"""A twin's warnings, for a host that passes each on once."""

import warnings

from twin.errors import TwinWarning
from twin.sim.limits import Finding, Watcher
from twin.sim.twin import Twin


class NewWarnings:
    """Watches `twin` from now on. `seen` may be carried over from an earlier twin's."""

    def __init__(self, twin: Twin, seen: set[tuple[str, str]] | None = None) -> None:
        self.watcher = Watcher(twin)
        # A host asks at any moment, also while the chip is on its way to flagging a fault.
        checkers = (each for chip in self.watcher._chips for each in chip.undetected)
        self._ns_to_detect = max((each.get("for", 0) * 1e9 for each in checkers), default=0)
        self.seen = set() if seen is None else seen

    def take(self) -> list[Finding]:
        """The limits first broken since the last call, also those that are still being broken."""
        fresh = []
        for finding in self.watcher.warnings:
            if finding.kind == "undetected" and finding.excess <= self._ns_to_detect:
                continue
            name = finding.limit or finding.message
            keys = {(chip, name) for chip in finding.chip.split(" and ")}
            if not keys <= self.seen:
                self.seen |= keys
                fresh.append(finding)
        return fresh

    def after_restore(self) -> None:
        """Call this when the twin has gone to a snapshot. What was undone can be found again."""
        earlier, self.seen = self.seen, set()
        self.take()
        self.seen &= earlier

    def warn(self, stacklevel: int = 1) -> None:
        """Raise the new ones as Python warnings. `stacklevel` counts from the caller."""
        for finding in self.take():
            warnings.warn(labelled(finding), TwinWarning, stacklevel=stacklevel + 1)


def labelled(finding: Finding) -> str:
    """Its text after its kind, as a scenario's `warns` sees it."""
    return f"{finding.kind}: {finding}"
