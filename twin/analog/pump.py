"""A charge pump: a gain, an output resistance and a current limit."""

from twin.analog.hardware import SHORT_OHMS, Components, Drive
from twin.analog.stage import Feed, Flow


class Pump:
    def __init__(self, parts: Components, drive: Drive) -> None:
        self._gain = drive.PUMP
        self._limit = drive.switch_limit
        self._resistance = max(drive.pump_resistance, SHORT_OHMS)
        self.running = drive.PUMP > 0
        self.highest_output = parts.breakdown_voltage

    def free(
        self, vout: float, feed: Feed, command: float, inductor: float, seconds: float
    ) -> Flow:
        return self._flow(vout, feed, min(command, self._most(vout, feed)))

    def held(self, vout: float, feed: Feed, output: float) -> Flow | None:
        return self._flow(vout, feed, output) if 0 <= output <= self._most(vout, feed) else None

    def _most(self, vout: float, feed: Feed) -> float:
        return min(max(self._gain * feed.volts - vout, 0.0) / self._resistance, self._limit)

    def _flow(self, vout: float, feed: Feed, output: float) -> Flow:
        drawn = self._gain * output
        return Flow(output, drawn, drawn, 0.0, output, drawn * feed.volts - output * vout)
