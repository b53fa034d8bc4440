"""One run of a campaign: inject, watch, judge, and try to recover."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from twin.campaign import recovery
from twin.campaign.cases import Case
from twin.campaign.rig import DUTY, LIT_SHARE, MS, Rig, play
from twin.campaign.row import Row
from twin.campaign.watch import Watch
from twin.sim.limits import Watcher
from twin.units import format_quantity

_LONGEST_OVERDRIVE_NS = 1 * MS
_LONGEST_OVERLOAD_NS = 10 * MS  # inrush and a climb to OVP are shorter
_DIGITS = 5


class Run:
    """A case that has been simulated. `twin` stands at the end of the watch."""

    def __init__(self, rig: Rig, case: Case, watch_ns: int, shortcut: bool) -> None:
        self.rig, self.case = rig, case
        self.twin, self.phase = twin, phase = rig.start(case.phase)
        self._watch, limits = Watch(twin, rig), Watcher(twin)
        self.stimuli = case.stimuli(phase)
        play(twin, self.stimuli)
        if shortcut and not rig.healthy.works:
            self._watch.glance(watch_ns)
        else:
            self._watch.run(watch_ns, shortcut)
        self.last_stretch = self._watch.stretches[-1]
        self._ratings = [each for each in limits.warnings if each.kind == "absolute"]
        self._fails_anyway = self._watch.flagged_before or not rig.healthy.works
        self._can_recover = bool(case.faults) and rig.healthy.works
        self.remedies = (
            recovery.remedies(rig, phase, case.faults, twin) if self._can_recover else []
        )

    def row(self) -> Row:
        rig, case, watch, start_ns = self.rig, self.case, self._watch, self.phase.at_ns
        stretches, healthy = watch.stretches, rig.healthy
        last = self.last_stretch
        duty = DUTY if case.phase == "dimming" else 1.0
        # By the mean, so that a string that only flashes as it is retried does not count as lit.
        strings = list(
            zip(last.mean, healthy.currents, rig.intact_shares(self.stimuli), strict=True)
        )
        shares = [amps / full / duty if intact else 0 for amps, full, intact in strings]
        light = sum(amps * intact for amps, _, intact in strings) / sum(healthy.currents) / duty
        detected = bool(watch.falls) and not watch.flagged_before
        fields: dict[str, Any] = {
            "detected": detected,
            "latency": (watch.falls[0] - start_ns) / 1e9 if detected else None,
            "fault_line": self._fault_line(),
            "reaction": watch.reactions[0][1] if watch.reactions else "",
            "reaction_time": (watch.reactions[0][0] - start_ns) / 1e9 if watch.reactions else None,
            "end_state": self._end_state(),
            "lit": [n for n, share in zip(rig.strings, shares, strict=True) if share >= LIT_SHARE],
            "strings": len(shares),
            "light": round(light, 3),
            "peak_vout": _rounded(max(each.vout for each in stretches)),
            "peak_iled": _rounded(max(max(each.highest) for each in stretches)),
            "peak_iin": _rounded(max(each.iin for each in stretches)),
            "peak_tj": round(max(watch.extrapolated_tj or -273, *(s.tj for s in stretches)), 1),
            "ratings": [f"{each.chip} {each.message}".strip() for each in self._ratings],
            "hazards": list(self._hazards()),
            "recovery": [each.name for each in self.remedies] or [recovery.NOTHING],
            "injected": start_ns / 1e9,
            "simulated": (self.twin.now_ns - start_ns) / 1e9,
            "extrapolated": watch.extrapolated_tj is not None,
        }
        if not self._can_recover:
            fields["recovery"] = []
        if case.faults and self._fails_anyway:
            fields["note"] = "the board fails with no fault too, so this says little of the fault"
        return Row(**case.labels, verdict=self._verdict(fields), **fields)

    def _verdict(self, fields: dict[str, Any]) -> str:
        tripped = fields["fault_line"] not in ("high", "no pin")
        amiss = tripped or self._watch.reactions or len(fields["lit"]) < fields["strings"]
        if not self.case.faults and (amiss or self._fails_anyway):
            return "false_trip"
        if fields["ratings"] or fields["hazards"]:
            return "dangerous"
        if not self.case.faults:
            return "healthy"
        if self._fails_anyway:
            return "false_trip"
        if not tripped:
            return "undetected"
        return "brief" if fields["fault_line"] == "released" else "detected"

    def _late(self, times: list[int]) -> bool:
        """Whether something happened again and again, into the second half of the watch."""
        return len(times) > 1 and 2 * times[-1] > self.phase.at_ns + self.twin.now_ns

    def _fault_line(self) -> str:
        if not self.rig.has_fault_pin:
            return "no pin"
        if self._late(self._watch.falls):
            return "pulsing"
        if not self.twin["FAULT"]:
            return "low"
        return "released" if self._watch.falls else "high"

    def _end_state(self) -> str:
        """The fault states that hold at the end, and those that keep coming back."""
        entries: dict[str, list[int]] = {}
        for time_ns, state in self._watch.reactions:
            entries.setdefault(state, []).append(time_ns)
        states = {state: "cycling" for state, times in entries.items() if self._late(times)}
        for instance, leaf in self.twin.states.items():
            regions, name = self.rig.board.chart.regions, instance.rpartition(".")[2]
            region = regions.get(name) or regions[name.rstrip("0123456789")]
            if kinds := [state.kind for state in region.lineage(leaf) if state.kind]:
                states.setdefault(f"{instance}.{leaf}", kinds[-1].replace("_", "-"))
        return ", ".join(f"{state} ({how})" for state, how in sorted(states.items())) or "normal"

    def _hazards(self) -> Iterator[str]:
        """Harm to the board, which the chip's own ratings do not cover."""
        watch = self._watch
        strings = enumerate(self.rig.strings)
        if over := {
            n: name for n, name in strings if watch.overdriven_ns[n] > _LONGEST_OVERDRIVE_NS
        }:
            amps = format_quantity(max(s.highest[n] for s in watch.stretches for n in over), "A", 3)
            which = "string {} is" if len(over) == 1 else "strings {} are"
            yield f"{which.format(', '.join(over.values()))} overdriven, at up to {amps}"
        if watch.overloaded_ns > _LONGEST_OVERLOAD_NS:
            later = watch.stretches[1:] or watch.stretches
            amps = format_quantity(max(each.iin for each in later), "A", 3)
            yield f"the supply is overloaded, at up to {amps}"


def _rounded(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")
