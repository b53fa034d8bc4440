"""A charge pump: a gain, an output resistance and a current limit."""

from twin.analog.hardware import SHORT_OHMS, Components, Drive
from twin.analog.stage import RESPONSE_TIME, InductorState, StageCurrents, StageFeed

_NO_INDUCTOR = InductorState()


class Pump:
    """A `Stage` whose command is its output current."""

    def __init__(self, parts: Components, drive: Drive) -> None:
        self._gain = drive.PUMP
        self._limit = drive.switch_limit
        self._resistance = max(drive.pump_resistance, SHORT_OHMS)
        self.running = drive.PUMP > 0
        self.max_output = parts.breakdown_voltage

    def inductor_state(
        self, vout: float, feed: StageFeed, command: float, current: float
    ) -> InductorState:
        return _NO_INDUCTOR

    def at_command(
        self, vout: float, feed: StageFeed, command: float, start: InductorState, seconds: float
    ) -> StageCurrents:
        return self._currents(vout, feed, self.output_at(vout, feed, command, start, seconds))

    def output_at(
        self, vout: float, feed: StageFeed, command: float, start: InductorState, seconds: float
    ) -> float:
        return min(command, self._open_loop(vout, feed), self._limit)

    def for_output(self, vout: float, feed: StageFeed, output: float) -> StageCurrents | None:
        if output < 0 or self.bottleneck(vout, feed, output):
            return None
        return self._currents(vout, feed, output)

    def min_output(self, vout: float, feed: StageFeed) -> float:
        return 0.0

    def can_follow(
        self, vout: float, feed: StageFeed, before: float, after: float, seconds: float
    ) -> bool:
        return True

    def response_time(self, vout: float, feed: StageFeed, output: float) -> float:
        return RESPONSE_TIME

    def bottleneck(self, vout: float, feed: StageFeed, output: float) -> str | None:
        if output > self._limit:
            return "pump_limit"
        return "pump_headroom" if output > self._open_loop(vout, feed) else None

    def _open_loop(self, vout: float, feed: StageFeed) -> float:
        return max(self._gain * feed.volts - vout, 0.0) / self._resistance

    def _currents(self, vout: float, feed: StageFeed, output: float) -> StageCurrents:
        drawn = self._gain * output
        return StageCurrents(output, drawn, drawn, 0.0, output, drawn * feed.volts - output * vout)
