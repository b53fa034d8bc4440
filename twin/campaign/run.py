"""One run of a campaign: inject the fault, record the response, classify it, try to recover."""

from collections.abc import Iterator
from dataclasses import replace

from twin.campaign.cases import FaultCase
from twin.campaign.dut import LIT_SHARE, MS, BoardUnderTest, play
from twin.campaign.recovery import find_recoveries
from twin.campaign.response import ResponseRecorder
from twin.campaign.row import Row
from twin.sim.limits import Watcher
from twin.units import format_quantity

_MAX_OVERDRIVE_NS = 1 * MS
_MAX_OVERLOAD_NS = 10 * MS  # inrush and a climb to OVP are shorter
_DIGITS = 5
_FAILS_ANYWAY = "the board fails with no fault too, so this says little of the fault"


class FaultRun:
    """Simulates a case as it is constructed. `twin` is left at the end of the watch time."""

    def __init__(self, dut: BoardUnderTest, case: FaultCase, watch_ns: int, shortcut: bool) -> None:
        self.dut, self.case = dut, case
        self.twin, self.phase = twin, phase = dut.start(case.phase)
        self._response, limits = ResponseRecorder(twin, dut), Watcher(twin)
        self.stimuli = case.stimuli(phase)
        play(twin, self.stimuli)
        if shortcut and not dut.baseline.works:
            self._response.run_briefly(watch_ns)
        else:
            self._response.run(watch_ns, shortcut)
        self.last_window = self._response.windows[-1]
        self._ratings = [each for each in limits.warnings if each.kind == "absolute"]
        self._fails_anyway = self._response.flagged_before or not dut.baseline.works
        self._can_recover = bool(case.faults) and dut.baseline.works
        self._end_states = self._fault_states()
        if self._can_recover and self._end_states and not dut.has_fault_pin:
            # These states alone decide the verdict, and an empty channel is in one with no fault.
            if (key := (case.phase, watch_ns, shortcut)) not in dut.healthy_states:
                healthy = FaultRun(dut, case._replace(faults=()), watch_ns, shortcut)
                dut.healthy_states[key] = set(healthy._end_states)
            for state in dut.healthy_states[key]:
                self._end_states.pop(state, None)
        self.recoveries = (
            find_recoveries(dut, phase, case.faults, twin) if self._can_recover else []
        )

    def row(self) -> Row:
        dut, case, response, start_ns = self.dut, self.case, self._response, self.phase.at_ns
        windows, baseline = response.windows, dut.baseline
        duty = self.phase.dimming.mean if self.phase.dimming else 1.0
        intact_shares = dut.intact_shares(self.stimuli)
        # Mean currents, so that a string that only flashes during retries does not count as lit.
        strings = list(zip(self.last_window.mean, baseline.currents, intact_shares, strict=True))
        shares = [amps / full / duty if intact else 0 for amps, full, intact in strings]
        light = sum(amps * intact for amps, _, intact in strings) / sum(baseline.currents) / duty
        detected = bool(response.falls) and not response.flagged_before
        reaction_ns, reaction = response.reactions[0] if response.reactions else (0, "")
        actions = [each.name for each in self.recoveries] or ["nothing"]
        row = Row(
            **case.labels,
            verdict="",
            detected=detected,
            latency=(response.falls[0] - start_ns) / 1e9 if detected else None,
            fault_line=self._fault_line(),
            reaction=reaction,
            reaction_time=(reaction_ns - start_ns) / 1e9 if reaction else None,
            end_state=self._end_state(),
            lit=[n for n, share in zip(dut.strings, shares, strict=True) if share >= LIT_SHARE],
            strings=len(shares),
            light=round(light, 3),
            peak_vout=_rounded(max(each.vout for each in windows)),
            peak_iled=_rounded(max(max(each.highest) for each in windows)),
            peak_iin=_rounded(max(each.iin for each in windows)),
            peak_tj=round(max(response.extrapolated_tj or -273, *(s.tj for s in windows)), 1),
            ratings=[f"{each.chip} {each.message}".strip() for each in self._ratings],
            hazards=list(self._hazards()),
            recovery=actions if self._can_recover else [],
            injected=start_ns / 1e9,
            simulated=(self.twin.now_ns - start_ns) / 1e9,
            extrapolated=response.extrapolated_tj is not None,
            note=_FAILS_ANYWAY if case.faults and self._fails_anyway else "",
        )
        return replace(row, verdict=self._verdict(row))

    def _verdict(self, row: Row) -> str:
        tripped = row.fault_line not in ("high", "no pin")
        misbehaved = tripped or self._response.reactions or len(row.lit) < row.strings
        if not self.case.faults and (misbehaved or self._fails_anyway):
            return "false_trip"
        if row.dangers:
            return "dangerous"
        if not self.case.faults:
            return "healthy"
        if self._fails_anyway:
            return "false_trip"
        if row.protected:
            return "protected"
        if not tripped:
            return "undetected"
        return "brief" if row.fault_line == "released" else "detected"

    def _recurs(self, times: list[int]) -> bool:
        """Whether an event repeated, and was still recurring in the second half of the run."""
        return len(times) > 1 and 2 * times[-1] > self.phase.at_ns + self.twin.now_ns

    def _fault_line(self) -> str:
        if not self.dut.has_fault_pin:
            return "no pin"
        if self._recurs(self._response.falls):
            return "pulsing"
        if not self.twin["FAULT"]:
            return "low"
        return "released" if self._response.falls else "high"

    def _end_state(self) -> str:
        states = sorted(self._end_states.items())
        return ", ".join(f"{state} ({how})" for state, how in states) or "normal"

    def _fault_states(self) -> dict[str, str]:
        """The fault states that are active at the end, and those that keep being re-entered."""
        entries: dict[str, list[int]] = {}
        for time_ns, state in self._response.reactions:
            entries.setdefault(state, []).append(time_ns)
        states = {state: "cycling" for state, times in entries.items() if self._recurs(times)}
        for instance, leaf in self.twin.states.items():
            regions, name = self.dut.board.chart.regions, instance.rpartition(".")[2]
            region = regions.get(name) or regions[name.rstrip("0123456789")]
            if kinds := [state.kind for state in region.lineage(leaf) if state.kind]:
                states.setdefault(f"{instance}.{leaf}", kinds[-1].replace("_", "-"))
        return states

    def _hazards(self) -> Iterator[str]:
        """Harm to the board, which the chip's own ratings do not cover."""
        response = self._response
        if over := [n for n, ns in response.overdriven_ns.items() if ns > _MAX_OVERDRIVE_NS]:
            peak = max(each.highest[n] for each in response.windows for n in over)
            names = ", ".join(name for n, name in enumerate(self.dut.strings) if n in over)
            which = f"string {names} is" if len(over) == 1 else f"strings {names} are"
            yield f"{which} overdriven, at up to {format_quantity(peak, 'A', 3)}"
        if response.overloaded_ns > _MAX_OVERLOAD_NS:
            later = response.windows[1:] or response.windows
            amps = format_quantity(max(each.iin for each in later), "A", 3)
            yield f"the supply is overloaded, at up to {amps}"


def _rounded(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")
