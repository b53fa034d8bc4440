"""A charge pump: a gain, an output resistance and a current limit."""

from twin.analog.hardware import SHORT_OHMS, Components, Drive
from twin.analog.stage import StageCurrents, StageFeed


class Pump:
    def __init__(self, parts: Components, drive: Drive) -> None:
        self._gain = drive.PUMP
        self._limit = drive.switch_limit
        self._resistance = max(drive.pump_resistance, SHORT_OHMS)
        self.running = drive.PUMP > 0
        self.max_output = parts.breakdown_voltage

    def at_command(
        self, vout: float, feed: StageFeed, command: float, inductor: float, seconds: float
    ) -> StageCurrents:
        return self._currents(vout, feed, min(command, self._max_current(vout, feed)))

    def for_output(self, vout: float, feed: StageFeed, output: float) -> StageCurrents | None:
        return (
            self._currents(vout, feed, output)
            if 0 <= output <= self._max_current(vout, feed)
            else None
        )

    def _max_current(self, vout: float, feed: StageFeed) -> float:
        return min(max(self._gain * feed.volts - vout, 0.0) / self._resistance, self._limit)

    def _currents(self, vout: float, feed: StageFeed, output: float) -> StageCurrents:
        drawn = self._gain * output
        return StageCurrents(output, drawn, drawn, 0.0, output, drawn * feed.volts - output * vout)
