"""The board under test at one corner: its fault-free baseline, and a snapshot for each phase."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from statistics import fmean
from typing import Any, NamedTuple

from twin.sim.board import Board
from twin.sim.steps import Action, Inject, Set
from twin.sim.twin import Twin

PHASES = ("before_start", "soft_start", "running", "dimming")
MS = 1_000_000
PERIOD_NS = 5 * MS
DUTY = 0.5
FREQUENCIES = ("200 Hz", "20 kHz")
"""The first has PERIOD_NS. A chip that filters the duty into a level may need the second."""
SAMPLE_LIT_NS = PERIOD_NS * 9 // 20
"""Late in the high half of a dimming period. Periods begin at multiples of PERIOD_NS."""
LIT_SHARE = 0.5  # of the baseline current: above it a string is lit
DARK_SHARE = 0.02  # and below this, dark

_SAMPLE_DARK_NS = PERIOD_NS * 3 // 4
_BASELINE_NS = 300 * MS
_HICCUP_ROWS = 2000  # more trace rows mean hiccuping: a clean start-up makes about a hundred
_SETTLE_NS = 10 * MS
_PERIODS_BEFORE_FAULT = 2
_NEARLY_FULL = 0.9
_MIN_AMPS = 1e-4
_MAX_RESPONSE_NS = 20 * MS  # before the current begins to follow the duty
_MAX_FILTER_NS = 200 * MS
_SETTLED_RTOL = 0.002


class Baseline(NamedTuple):
    """Start-up with no fault or dimming. It `works` if it ends with all strings lit and FAULT high.

    The boost starts at `boost_ns`, and the strings reach 90 % of their `currents` at `lit_ns`.
    """

    boost_ns: int
    lit_ns: int
    currents: tuple[float, ...]
    vout: float
    iin: float
    works: bool


class Dimming(NamedTuple):
    """A way to dim: the inputs to start with, and the pins that then get a clock.

    `settle_ns` later the current has a `mean`, and is `lit` at SAMPLE_LIT_NS, as shares of the
    baseline. The defaults are those of a chip that chops the current.
    """

    inputs: Mapping[str, Any]
    pins: Sequence[str]
    frequency: str = FREQUENCIES[0]
    settle_ns: int = _PERIODS_BEFORE_FAULT * PERIOD_NS
    mean: float = DUTY
    lit: float = 1.0


class InjectionPhase(NamedTuple):
    """The stimuli before a fault that is injected at `at_ns`, and those just after it."""

    at_ns: int
    before: tuple[Set, ...]
    after: tuple[Set, ...]
    inputs: Mapping[str, Any]  # the levels and clocks from then on
    dimming: Dimming | None = None


class BoardUnderTest:
    """`options` are the keywords of `Twin`, and `inputs` are the pin values that light the board.

    For a corner or a sample, `typical` is the typical board, whose currents are the reference.
    """

    def __init__(
        self,
        board: Board,
        options: Mapping[str, Any],
        inputs: Mapping[str, Any],
        typical: BoardUnderTest | None = None,
    ) -> None:
        self.board, self.options, self._typical = board, options, typical
        twin = self.build()
        twin.check_set(inputs)
        self.inputs = dict(inputs)
        self.notices = list(twin.notices)
        self.has_fault_pin = "FAULT" in twin.ports
        logic = [name for name in inputs if twin.ports[name].kind == "logic"]
        self.enables = [
            name for name in logic if name in board.nominal and _is_high(twin, inputs, name)
        ]
        self.supplies = [n for n, pin in board.chart.pins.items() if pin.kind == "supply"]
        self.strings = {
            _label(chip, each.pins[0]): [_label(chip, f"ILED{pin}") for pin in each.pins]
            for chip in board.chips
            for each in board.fitted_strings()
        }
        """The signals that carry each string's current."""
        self._pins = [twin.ports[name] for name in board.chart.pins if name in twin.ports]
        self._starts: dict[str, tuple[InjectionPhase, dict[str, Any]]] = {}
        self.healthy_states: dict[tuple[str, int, bool], set[str]] = {}
        """The fault states in which a run with no fault ends, by its phase, watch and shortcut."""

    def build(self) -> Twin:
        """A new twin, unpowered."""
        return Twin(self.board, **self.options)

    def currents(self, twin: Twin) -> list[float]:
        return [sum(twin[name] for name in names) for names in self.strings.values()]

    def intact_shares(self, stimuli: Sequence[Action]) -> list[float]:
        """For each string, the share of its LEDs that no fault has shorted."""
        shorted = {
            (each.args.get("chip", ""), each.args["channel"]): each.args["count"]
            for each in stimuli
            if isinstance(each, Inject) and "count" in each.args
        }
        counts = (
            (shorted.get((chip, string.pins[0]), 0), string.series)
            for chip in self.board.chips
            for string in self.board.fitted_strings()
        )
        return [0.0 if count == "all" else 1 - count / series for count, series in counts]

    @cached_property
    def baseline(self) -> Baseline:
        twin = self.build()
        seen: list[tuple[int, Sequence[Any]]] = []
        twin.observe(row=lambda time_ns, values: seen.append((time_ns, values)), skip=True)
        twin.set(self.inputs)
        while twin.now_ns < _BASELINE_NS and len(seen) < _HICCUP_ROWS:
            twin.advance_to_ns(twin.now_ns + PERIOD_NS)
        twin.flush()
        currents = self.currents(twin)
        leds = [twin.columns.index(name) for names in self.strings.values() for name in names]
        boost = twin.columns.index("BOOST") if "BOOST" in twin.columns else leds[0]
        full = sum(currents)
        boost_ns = next((ns for ns, row in seen if row[boost]), 0)
        lit_ns = next(ns for ns, row in seen if sum(row[n] for n in leds) >= _NEARLY_FULL * full)
        wanted = self._typical.baseline.currents if self._typical else [0.0] * len(currents)
        works = all(
            amps > max(LIT_SHARE * want, _MIN_AMPS)
            for amps, want in zip(currents, wanted, strict=True)
        )
        works &= twin.now_ns == _BASELINE_NS and (not self.has_fault_pin or twin["FAULT"] == 1)
        if self._typical and not works:
            return self._typical.baseline._replace(works=False)
        return Baseline(boost_ns, lit_ns, tuple(currents), twin["VOUT"], twin["IIN"], works)

    @cached_property
    def dimming(self) -> Dimming | None:
        """The first way that chops the current or lowers it."""
        if self._typical:
            return self._typical.dimming
        for way in self._ways_to_dim():
            levels = (self._as_level(way._replace(frequency=each)) for each in FREQUENCIES)
            if found := way if self._chops(way) else next(filter(None, levels), None):
                return found
        return None

    def phase(self, name: str) -> InjectionPhase:
        baseline, start = self.baseline, (Set(0, self.inputs),)
        if name == "before_start":
            return InjectionPhase(0, (), start, self.inputs)
        if name == "soft_start":
            middle_ns = round((baseline.boost_ns + baseline.lit_ns) // 2, -3)
            return InjectionPhase(middle_ns, start, (), self.inputs)
        if name == "running":
            return InjectionPhase(self._settled_ns, start, (), self.inputs)
        assert self.dimming
        return self._dimmed(self.dimming)

    def start(self, name: str) -> tuple[Twin, InjectionPhase]:
        """A new twin at a phase's injection time. The lead-up is simulated once, then restored."""
        twin = self.build()
        if name not in self._starts:
            phase = self.phase(name)
            play(twin, phase.before, phase.at_ns)
            self._starts[name] = phase, twin.snapshot()
        phase, snapshot = self._starts[name]
        twin.restore(snapshot)
        return twin, phase

    @property
    def _settled_ns(self) -> int:
        return round_up(self.baseline.lit_ns + _SETTLE_NS)

    def _dimmed(self, way: Dimming) -> InjectionPhase:
        clocks = {
            pin: {"frequency": way.frequency, "duty": f"{100 * DUTY:g} %"} for pin in way.pins
        }
        at_ns = self._settled_ns + way.settle_ns + _SAMPLE_DARK_NS
        before = (Set(0, way.inputs), Set(self._settled_ns, clocks))
        return InjectionPhase(at_ns, before, (), {**way.inputs, **clocks}, way)

    def _ways_to_dim(self) -> Iterator[Dimming]:
        if any(pin.name == "PWM" for pin in self._pins):
            yield Dimming({**self.inputs, "PWM": 1}, ["PWM"])
            yield Dimming({**self.inputs, **dict.fromkeys(self.enables, 0), "PWM": 1}, ["PWM"])
        others = [pin for pin in self._pins if pin.name != "PWM" and [pin.name] != self.enables]
        yield from [Dimming(self.inputs, [pin.name]) for pin in others if pin.clockable]
        yield Dimming(self.inputs, self.enables)
        for pin in others:
            if pin.kind == "logic" and not pin.clockable:
                yield Dimming(self.inputs, [pin.name])

    def _chops(self, way: Dimming) -> bool:
        twin, phase, full = self.build(), self._dimmed(way), sum(self.baseline.currents)
        play(twin, phase.before, phase.at_ns)
        dark = sum(self.currents(twin))
        twin.advance_to_ns(round_up(twin.now_ns) + SAMPLE_LIT_NS)
        return dark < DARK_SHARE * full and sum(self.currents(twin)) > LIT_SHARE * full

    def _as_level(self, way: Dimming) -> Dimming | None:
        """The way with its measured level, if the chip turns the duty into a steady current."""
        twin, full = self.build(), sum(self.baseline.currents)
        play(twin, self._dimmed(way).before)
        previous = 0.0
        for settle_ns in range(0, _MAX_FILTER_NS, PERIOD_NS):
            shares = {}
            for offset_ns in range(0, PERIOD_NS, PERIOD_NS // 20):
                twin.advance_to_ns(self._settled_ns + settle_ns + offset_ns)
                shares[offset_ns] = sum(self.currents(twin)) / full
            mean = fmean(shares.values())
            is_level = min(shares.values()) > DARK_SHARE and mean < _NEARLY_FULL
            if math.isclose(mean, previous, rel_tol=_SETTLED_RTOL, abs_tol=1e-9):
                if is_level:
                    return way._replace(settle_ns=settle_ns, mean=mean, lit=shares[SAMPLE_LIT_NS])
                if settle_ns >= _MAX_RESPONSE_NS:
                    break
            previous = mean
        return None


def play(twin: Twin, stimuli: Sequence[Action], until_ns: int = 0) -> None:
    """Apply stimuli at their times, and go on to `until_ns` if that is later."""
    for each in stimuli:
        twin.advance_to_ns(each.at_ns)
        each.apply(twin)
    twin.advance_to_ns(max(until_ns, twin.now_ns))


def round_up(time_ns: int, period_ns: int = PERIOD_NS) -> int:
    """The first multiple of a period, by default the dimming period, at or after a time."""
    return -(-time_ns // period_ns) * period_ns


def _label(chip: str, name: object) -> str:
    return f"{chip}.{name}" if chip else str(name)


def _is_high(twin: Twin, inputs: Mapping[str, Any], name: str) -> bool:
    twin.set({name: inputs[name]})
    return bool(twin[name])
