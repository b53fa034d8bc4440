"""A set of legal parts on one bench, and the envelope of their outputs."""

from dataclasses import replace

from twin.replay.envelope import Envelope
from twin.replay.prehistory import Prehistory
from twin.replay.simulator import Parameters, PartSimulator, Response
from twin.replay.unknowns import chip_unknowns


class CornerSearch:
    """A typical part, or one that was `fitted` to the capture, and those at min and at max."""

    def __init__(
        self, simulator: PartSimulator, prehistory: Prehistory, fitted: Parameters | None = None
    ) -> None:
        """`simulator` already has the prehistory's steps."""
        own = {key: value for key, value in (fitted or {}).items() if ":" not in key}
        bench = {key: value for key, value in (fitted or {}).items() if key not in own}
        self.simulator = simulator = replace(simulator, bench=bench)
        self.prehistory, self.end_ns, self.fitted = prehistory, simulator.end_ns, fitted or {}
        figures = chip_unknowns(simulator.board.chart, simulator.options)
        limited = [each.param for each in figures if each.param and each.kind == "published"]
        self.parts: list[Parameters] = [own]
        self.runs: list[Response] = [simulator.run(own, self.end_ns)]
        for corner in ("min", "max", "typ") if limited else ():
            part = own | {each.name: each.at(corner) for each in limited}
            is_new = corner != "typ" or any(each.name in own for each in limited)
            if is_new and (run := simulator.try_run(part, self.end_ns)):
                self.parts.append(part)
                self.runs.append(run)
        self.envelope = Envelope(simulator.captured, self.runs, 0, self.end_ns)
