"""The text of a netlist as it grows, with its parameters and its replayed signals."""

import textwrap
import unicodedata
from collections.abc import Callable
from itertools import pairwise

from twin.adapters.spice.netlist.window import Sample, Window
from twin.adapters.spice.pwl import with_edges
from twin.analog.faults import FaultSite
from twin.analog.hardware import SHORT_OHMS

_WIDTH = 100
_SUFFIXES = {-12: "p", -9: "n", -6: "u", -3: "m", 0: "", 3: "k", 6: "Meg", 9: "G"}
_SPELLED_OUT = str.maketrans({"µ": "u", "Ω": "ohm", "°": "deg", "±": "+/-", "×": "x", "−": "-"})
_ON_THE_LINE = 1e-6


def number(value: float) -> str:
    """A value as SPICE engineers write it, such as 4.7u."""
    digits, exponent = f"{value:.6e}".split("e")
    power = 0 if 0.1 <= abs(value) < 1 else int(exponent) // 3 * 3
    if power not in _SUFFIXES:
        return f"{value:.7g}"
    return f"{float(digits) * 10 ** (int(exponent) - power):.7g}{_SUFFIXES[power]}"


def one_line(text: str) -> str:
    """Users' text as printable ASCII. A line break in it would start a SPICE command."""
    plain = unicodedata.normalize("NFKD", " ".join(text.translate(_SPELLED_OUT).split()))
    kept = (each for each in plain if not unicodedata.combining(each))
    return "".join(each if " " <= each <= "~" else "?" for each in kept)


def comment(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(
        one_line(text), _WIDTH, initial_indent=f"* {indent}", subsequent_indent=f"* {indent * 2}"
    )


def heading(title: str) -> list[str]:
    return ["", f"* ---- {title} ".ljust(_WIDTH, "-")]


class Deck:
    """Each list holds the lines of one part of the file."""

    def __init__(self, window: Window) -> None:
        self.window = window
        self.given: list[str] = []
        self.assumed: list[str] = []
        self.initial: list[str] = []
        self.replayed: list[str] = []
        self.circuit: list[str] = []
        self.measured: dict[str, str] = {}
        self._signals: dict[str, str] = {}

    def section(self, title: str) -> None:
        self.circuit += heading(title)

    def add(self, about: str, *lines: str) -> None:
        self.circuit += [*comment(about), *lines]

    def param(self, name: str, value: float, about: str, into: list[str] | None = None) -> None:
        """Add a parameter: one of the board's and chart's, unless `into` is another list."""
        lines = self.given if into is None else into
        lines.append(f".param {name}={number(value)}".ljust(31) + f" ; {about}")

    def ever(self, condition: Callable[[Sample], object]) -> bool:
        return any(map(condition, self.window.samples))

    def replay(self, name: str, read: Callable[[Sample], float], about: str) -> str:
        """A signal for use in a formula: a parameter if it holds still, and else a PWL source."""
        if name not in self._signals:
            points = [(each.time_ns, float(read(each))) for each in self.window.samples]
            self._signals[name] = self._source(name, points, about)
        return self._signals[name]

    def derive(self, name: str, formula: str, about: str) -> str:
        """A parameter that follows from others; or just the formula, if that reads a node."""
        if "v(" in formula:
            return f"({formula})"
        if name not in self._signals:
            self.add("", f".param {name}={{{formula}}} ; {about}")
        return self._signals.setdefault(name, name)

    def fault(self, kind: str) -> str:
        """A signal that is 1 while the stage has this fault."""
        return self.replay(kind, lambda each: FaultSite(kind) in each.faults, "1 while injected")

    def short(self, kind: str, node: str, other: str = "0") -> None:
        """A short between two nodes, if the window has this fault."""
        if self.window.has_fault(kind):
            amps = f"{self.fault(kind)}*v({node},{other})/{number(SHORT_OHMS)}"
            self.add(f"Fault: {kind}", f"B{kind} {node} {other} I = {amps}")

    def broken(self, kind: str, node: str) -> str:
        """The node beyond a break in the wire from `node`, if the window has this fault."""
        if not self.window.has_fault(kind):
            return node
        amps = f"v({node},{kind}_end)*(1k*(1-{self.fault(kind)})+10n)"
        self.add(f"Fault: {kind}", f"B{kind} {node} {kind}_end I = {amps}")
        return f"{kind}_end"

    def _source(self, name: str, points: list[tuple[int, float]], about: str) -> str:
        if len({value for _, value in points}) == 1:
            self.param(name, points[0][1], about, self.replayed)
            return name
        corners = _corners(list(with_edges(points)))
        pairs = [f"{time / 1e3:.12g}u~{number(value)}" for time, value in corners]
        lines = textwrap.wrap(
            f"V{name} {name} 0 PWL({'  '.join(pairs)})",
            _WIDTH,
            subsequent_indent="+ ",
            break_on_hyphens=False,
        )
        self.replayed += [*comment(f"{name}: {about}"), *(line.replace("~", " ") for line in lines)]
        self.replayed.append(f".ic v({name})={number(points[0][1])}")
        return f"v({name})"


def _corners(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """Without the points that lie on a straight line between their neighbours."""
    kept = points[:1]
    for (time, value), (next_time, next_value) in pairwise(points[1:]):
        last_time, last_value = kept[-1]
        share = (time - last_time) / (next_time - last_time)
        if abs(last_value + (next_value - last_value) * share - value) > _ON_THE_LINE * abs(value):
            kept.append((time, value))
    return [*kept, points[-1]]
