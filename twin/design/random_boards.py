"""Seeded random boards that keep their datasheet's rules, for testing away from the examples.

A board is drawn as an engineer would design it: choose LEDs, a supply, a current and a frequency,
and size the other parts by the chart's design procedure. It is kept if `twin board` passes it, with
no warning that the board it derives from does not have too.
"""

import math
import random
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import cycle
from typing import Any

from twin.design.operating_points import supply_rail
from twin.design.report import DesignReport, check_design
from twin.errors import InputError
from twin.files import PathLike
from twin.sim.board import Board, load_board, overlaid
from twin.sim.twin import Twin

_MAX_DRAWS = 200
_MAX_SIZING_ROUNDS = 6
_SUPPLY_TOLERANCE, _VF_TOLERANCE = 0.12, 0.03
_CHANCE_OF_UNUSED = 0.25
# Ranges of factors. These apply to the original board's values, by their role in the circuit...
_SUPPLY, _SERIES, _VF, _RD = (0.7, 1.35), (0.6, 1.25), (0.9, 1.06), (0.6, 1.6)
_CHOSEN = {
    "iset_resistance": (0.85, 2.0),
    "fset_resistance": (0.5, 3.5),
    "output_capacitance": (0.6, 2.5),
    "gate_capacitance": (0.7, 2.0),
}
# ...and these to the procedure's figure `<part>_needed`, on the side that is safe.
_SIZED = {
    "ROVP": (1.0, 1.2),
    "L": (0.9, 2.2),
    "RCS": (0.6, 0.9),
    "RSC": (0.7, 0.95),
    "RADJ": (0.3, 0.9),
}


@dataclass(frozen=True)
class SoundBoard:
    """`Twin(base, **options)` builds it, and the inputs `nominal` light it.

    `design` has the ranges over which it was checked, as in a board file.
    """

    base: PathLike
    seed: int
    options: Mapping[str, Any]
    nominal: Mapping[str, Any]
    design: Mapping[str, str]

    @property
    def board(self) -> Board:
        """The same as a `Board`, which needs no options. It is in no file."""
        base = load_board(self.base)
        return replace(
            base,
            name=f"{base.name}-{self.seed}",
            title=f"A random variation of {base.name}",
            path=None,
            parts=overlaid(base.parts, self.options["parts"]),
            strings=base.fitted_strings(self.options["leds"], ()),
            unused=tuple(self.options["unused"]),
            nominal=self.nominal,
            design=self.design,
        )


def sound_board(base: PathLike, seed: int) -> SoundBoard:
    """A random variation of a built-in board or a board file. One seed gives one board."""
    original = load_board(base)
    excused = _unheeded_advice(check_design(original))
    rng = random.Random(f"{original.name} {seed}")
    for _ in range(_MAX_DRAWS):
        options, nominal, design = _draw(original, rng)
        sized, report = _size_parts(SoundBoard(base, seed, options, nominal, design), rng)
        if report.passed and _unheeded_advice(report) <= excused:
            return sized
    raise InputError(f"none of {_MAX_DRAWS} variations of {original.name} keeps the design rules")


def sound_boards(bases: Iterable[PathLike], count: int, seed: int = 0) -> Iterator[SoundBoard]:
    """`count` variations, of each of `bases` in turn, with the seeds from `seed` on."""
    for offset, base in zip(range(count), cycle(bases)):
        yield sound_board(base, seed + offset)


def _draw(
    original: Board, rng: random.Random
) -> tuple[dict[str, Any], dict[str, Any], dict[str, str]]:
    twin, string, rail = Twin(original), original.strings[0], supply_rail(original)
    twin.set(original.nominal)
    supply = _rounded(twin[rail] * _factor(rng, _SUPPLY))
    leds = {
        "series": max(round(string.series * _factor(rng, _SERIES)), 1),
        "vf": round(string.vf * _factor(rng, _VF), 2),
        "rd": _rounded(string.rd * _factor(rng, _RD)),
    }
    parts = {}
    for role, factors in _CHOSEN.items():
        given = original.chart.circuit.get(role)
        if given and (part := str(given.expression)) in twin.parts:
            parts[part] = _rounded(twin.parts[part] * _factor(rng, factors))
    unused = list(original.unused)
    if rng.random() < _CHANCE_OF_UNUSED and len(original.fitted_strings()) > 2:
        unused += original.fitted_strings()[-1].pins
    design = {"supply": _range(supply, _SUPPLY_TOLERANCE), "vf": _range(leds["vf"], _VF_TOLERANCE)}
    options = {"parts": parts, "leds": leds, "unused": unused}
    return options, overlaid(original.nominal, {rail: supply}), design


def _size_parts(drawn: SoundBoard, rng: random.Random) -> tuple[SoundBoard, DesignReport]:
    """One part's need depends on another's value, so this goes round until none changes."""
    factors = {part: _factor(rng, span) for part, span in _SIZED.items()}
    report = check_design(drawn.board)
    for _ in range(_MAX_SIZING_ROUNDS):
        figures = {f.term.name: f.fitted for sheet in report.worksheets for f in sheet.figures}
        needs = {part: figures.get(f"{part}_needed") for part in factors}
        sized = {p: _rounded(need * factors[p]) for p, need in needs.items() if need is not None}
        parts = {**drawn.options["parts"], **sized}
        if parts == drawn.options["parts"] or sized.get("L") == 0:
            break
        drawn = replace(drawn, options={**drawn.options, "parts": parts})
        report = check_design(drawn.board)
    return drawn, report


def _unheeded_advice(report: DesignReport) -> set[str]:
    return {rule.name for rule in report.findings if rule.status == "warn"}


def _factor(rng: random.Random, span: tuple[float, float]) -> float:
    return math.exp(rng.uniform(*map(math.log, span)))


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


def _range(volts: float, tolerance: float) -> str:
    return f"{volts * (1 - tolerance):.3g} V .. {volts * (1 + tolerance):.3g} V"
