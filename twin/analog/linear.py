"""A linear driver's stage: no converter, so the strings hang on the supply."""

from twin.analog.hardware import Components, Drive
from twin.analog.pump import Pump
from twin.analog.stage import StageCurrents, StageFeed


class Linear(Pump):
    """A `Stage` that is only a path: an input switch and a diode, if the board has them."""

    def __init__(self, parts: Components, drive: Drive) -> None:
        super().__init__(parts, drive)
        self.running = False
        self.resistance, self._drop = parts.disconnect_resistance, parts.diode_drop

    def unloaded(self, feed: StageFeed) -> float:
        """VOUT while nothing flows."""
        return max(feed.volts * feed.closed - self._drop, 0.0)

    def bottleneck(self, vout: float, feed: StageFeed, output: float) -> str | None:
        return "headroom" if vout > self.unloaded(feed) - self.resistance * output else None

    def _currents(self, vout: float, feed: StageFeed, output: float) -> StageCurrents:
        return StageCurrents(output, output, output)
