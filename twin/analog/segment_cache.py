"""The segments that this process has worked out lately, for any circuit that needs one again.

Under PWM the same state comes back. And a check, a campaign or a replay runs one board many times,
with runs that are the same until a fault or a parameter first acts. A key holds everything that
its segment follows from, so no result depends on what is kept.
"""

from collections.abc import Hashable

from twin.analog.segments import Segment

_PER_GENERATION = 4000  # of about 2 kB each


class SegmentCache:
    """When the young generation is full the old one goes, but for those that were used again."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self._young: dict[Hashable, Segment] = {}
        self._old: dict[Hashable, Segment] = {}

    def find(self, key: Hashable) -> Segment | None:
        segment = self._young.get(key)
        if segment is None and (segment := self._old.get(key)):
            self.add(key, segment)
        return segment

    def add(self, key: Hashable, segment: Segment) -> None:
        if len(self._young) >= _PER_GENERATION:
            self._old, self._young = self._young, {}
        self._young[key] = segment


SEGMENTS = SegmentCache()
