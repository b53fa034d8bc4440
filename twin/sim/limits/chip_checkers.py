"""One chip's checkers, grouped by what makes them run."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import chain

from twin.chart import Chart, compile_expression
from twin.chart.formulas import Formula
from twin.expr.tree import Expression, Node
from twin.sim.limits.checkers import (
    ChangeChecker,
    ClockChecker,
    Context,
    LevelChecker,
    LimitChecker,
    PulseChecker,
    Senses,
)
from twin.sim.limits.findings import Finding
from twin.sim.limits.model import Limit, board_facts, limits_of
from twin.sim.limits.skipping import Stateful
from twin.sim.limits.undetected import UndetectedFaultChecker

_EXACT_BITS = 52  # expressions work in floats

EdgeListener = Callable[[int, bool], None]
_Timer = PulseChecker | ClockChecker | ChangeChecker
_TIMERS: dict[str, type[_Timer]] = {
    "pulse": PulseChecker,
    "frequency": ClockChecker,
    "change": ChangeChecker,
}


class ChipCheckers:
    """Sets of levels, and of conditions, are held as bits, so a quiet event costs two calls."""

    def __init__(self, context: Context) -> None:
        self.runner = runner = context.runner
        self._facts = context.facts
        self.reads: list[LimitChecker] = []
        self.undetected: list[UndetectedFaultChecker] = []
        self.pin_checkers: dict[str, list[LevelChecker]] = {}
        self._levels: list[list[LevelChecker]] = []
        self._active = self._waiting = 0  # in an excursion; and with only its end to wait for
        self._timers: list[_Timer] = []
        self._listeners: dict[Node, list[EdgeListener]] = {}
        pretests = []
        for limit, pretest in _pretests(runner.chart):
            if pretest:
                channels = range(1, runner.chart.channels + 1) if limit.per_channel else [None]
                self._levels.append([LevelChecker(limit, context, n) for n in channels])
                pretests.append(pretest.expression.node)
                if limit.pin:
                    self.pin_checkers.setdefault(limit.pin, []).extend(self._levels[-1])
            else:
                self._add(limit, context)
        self._triggered = _as_bits(pretests, context)
        self._holding = _as_bits(list(self._listeners), context)
        self._held = self._holding(None)
        self._by_bit = list(self._listeners.values())

    def _add(self, limit: Limit, context: Context) -> None:
        match limit.measure:
            case "read":
                self.reads.append(LimitChecker(limit, context))
            case "unflagged":
                self.undetected.append(UndetectedFaultChecker(limit, context))
            case "pulse" | "frequency" | "change":
                checker = _TIMERS[limit.measure](limit, context)
                self._timers.append(checker)
                if isinstance(checker, ChangeChecker):
                    self._listen(limit.formulas["since"], checker.since_edge)
                self._listen(limit.formulas["subject"], checker.edge)

    def parts(self) -> Iterator[Stateful]:
        """All that holds state."""
        yield from self._timers
        for number in _set_bits(self._active):
            for checker in self._levels[number]:
                yield from filter(None, (checker, checker.excursion))
        for undetected in self.undetected:
            yield from undetected.faults.values()

    def conditions(self, senses: Sequence[float], present: Sequence[float]) -> Hashable:
        """The limits that would take these senses otherwise than the `present` ones."""
        moved = {slot for slot, value in enumerate(senses) if value != present[slot]}
        return tuple(
            checker
            for checker, slots in self._slots_read
            if moved & slots and checker.conditions(senses) != checker.conditions(present)
        )

    @cached_property
    def _slots_read(self) -> list[tuple[LimitChecker, set[int]]]:
        chart, first = self.runner.chart, self.runner.sense_slots
        widths = {name: chart.channels for name, each in chart.senses.items() if each.per_channel}
        return [
            (each, {first[n] + k for n in each.limit._continuous for k in range(widths.get(n, 1))})
            for each in (*chain(*self._levels), *self._timers, *self.undetected)
        ]

    def _listen(self, condition: Formula, listener: EdgeListener) -> None:
        self._listeners.setdefault(condition.expression.node, []).append(listener)

    def sample(self, now_ns: int, senses: Senses, last_ns: int, last: Senses) -> None:
        triggered = self._triggered(senses)
        if not (due := (triggered | self._active) & ~(triggered & self._waiting)):
            return
        self._active &= ~due
        self._waiting &= ~due
        for number in _set_bits(due):
            for checker in self._levels[number]:
                checker.sample(now_ns, senses, last_ns, last)
                self._active |= checker.is_active << number
                self._waiting |= checker.only_waits << number

    def detect_edges(self, now_ns: int) -> None:
        held = self._holding(None)
        changed, self._held = held ^ self._held, held
        for number in _set_bits(changed) if changed else ():
            for listener in self._by_bit[number]:
                listener(now_ns, bool(held >> number & 1))

    def pending(self, now_ns: int, senses: Senses) -> Iterator[Finding]:
        for number in _set_bits(self._active):
            yield from filter(None, (each.pending(now_ns) for each in self._levels[number]))
        for checker in self.undetected:
            yield from checker.pending(senses)


def _set_bits(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def _as_bits(conditions: Sequence[Node], context: Context) -> Callable[[Senses], int]:
    """A function of the senses whose bit n says whether condition n holds."""
    terms = tuple(
        Node("if", (each, Node("number", number=2.0**n), Node("number")))
        for n, each in enumerate(conditions[:_EXACT_BITS])
    )
    total = Formula(Expression("", Node("+", (Node("number"), *terms)), ""))
    bound, facts = total.bind(context.runner), context.facts
    if len(conditions) <= _EXACT_BITS:
        return lambda senses: int(bound(None, senses, facts))
    rest = _as_bits(conditions[_EXACT_BITS:], context)
    return lambda senses: int(bound(None, senses, facts)) | rest(senses) << _EXACT_BITS


@lru_cache(maxsize=32)
def _pretests(chart: Chart) -> list[tuple[Limit, Formula | None]]:
    """Each limit and, for a level, a cheap test that lets its checkers be skipped while false."""
    return [(limit, _pretest(chart, limit)) for limit in limits_of(chart)]


def _pretest(chart: Chart, limit: Limit) -> Formula | None:
    text = {key: f"({formula.expression})" for key, formula in limit.formulas.items()}
    value = text.get("subject", "")
    if limit.measure == "when":
        test = value
    elif limit.measure == "peak":
        test = f"{value} > {text['min']}"
    elif limit.measure == "trough":
        test = f"{value} < {text['max']}"
    elif limit.measure != "value":
        return None
    elif limit.kind == "spread":
        test = f"{value} > {text['min']} and {value} < {text['max']}"
    else:
        signs = {"min": "<", "max": ">"}
        test = " or ".join(
            f"{value} {sign} {text[key]}" for key, sign in signs.items() if key in text
        )
    test = f"{text['while']} and ({test})" if "while" in text else test
    test = f"any({test})" if limit.per_channel else test
    return compile_expression(chart, test, None, extra=board_facts(chart))
