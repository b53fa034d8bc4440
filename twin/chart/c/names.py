"""The C name of each element of a chart."""

from collections import defaultdict

from twin.chart.c.text import Identifiers
from twin.chart.layout import SlotLayout
from twin.chart.model import Transition

_FUNCTIONS = ("default_settings", "set_corner", "init", "step", "advance", "next_deadline")
_TYPES = ("chip", "settings", "params", "parts", "readings", "inputs", "outputs", "comparators")


class CNames:
    """Every name that other files can see starts with `prefix`."""

    def __init__(self, layout: SlotLayout, prefix: str) -> None:
        self.layout, self.prefix = layout, prefix
        edges = {(each.name, each.member): each for each in layout.clocks if each.op == "since"}
        self.timed_edges = list(edges.values())
        self._globals = Identifiers()
        self._members: defaultdict[str, Identifiers] = defaultdict(Identifiers)
        for fixed in (*_FUNCTIONS, *_TYPES):
            self._globals(f"{prefix}_{fixed}")
        self.channels = self._globals(f"{prefix}_CHANNELS".upper())
        self._globals(f"{prefix}_H".upper())

    def member(self, struct: str, name: str) -> str:
        """A member of one of the chip's structs."""
        return self._members[struct](name)

    def private(self, kind: str, name: str) -> str:
        """A static function or table."""
        return self._globals(f"{kind}_{name}", (kind, name))

    def public(self, *words: str, kind: str = "") -> str:
        """A type or a function."""
        return self._globals("_".join((self.prefix, *words)), (kind, words))

    def constant(self, kind: str, *words: str) -> str:
        """A member of an enum."""
        spelled = "".join(c if c.isascii() and c.isalnum() else "_" for c in "_".join(words))
        return self._globals(f"{self.prefix}_{spelled}".upper(), (kind, words))

    def state(self, region: str, leaf: str) -> str:
        return self.constant("state", region, leaf)

    def state_type(self, region: str) -> str:
        return self.public(region, "state", kind="type")

    def state_namer(self, region: str) -> str:
        return self.public(region, "name", kind="namer")

    def state_test(self, region: str, state: str) -> str:
        return self.public("in", region, state, kind="test")

    def transition(self, transition: Transition) -> str:
        return self._globals("T_" + transition.id.replace(".", "_"), transition.id)

    def is_in(self, region: str, state: str, leaf: str) -> str:
        """The condition that `leaf`, a C expression, is the state or is inside it."""
        if self.layout.chart.regions[region].by_name[state].states:
            return f"{self.state_test(region, state)}({leaf})"
        return f"{leaf} == {self.state(region, state)}"
