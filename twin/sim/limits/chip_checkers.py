"""One chip's checkers, grouped by what makes them run."""

from collections.abc import Callable, Hashable, Iterator
from functools import lru_cache

from twin.chart import Chart, compile_expression
from twin.chart.formulas import BoundFormula, Formula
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

EdgeListener = Callable[[int, bool], None]
_Timer = PulseChecker | ClockChecker | ChangeChecker
_TIMERS: dict[str, type[_Timer]] = {
    "pulse": PulseChecker,
    "frequency": ClockChecker,
    "change": ChangeChecker,
}


class ChipCheckers:
    def __init__(self, context: Context) -> None:
        self.runner = runner = context.runner
        self._facts = context.facts
        self.reads: list[LimitChecker] = []
        self.undetected: list[UndetectedFaultChecker] = []
        self.pin_checkers: dict[str, list[LevelChecker]] = {}
        self._by_pretest: list[tuple[Formula, list[LevelChecker]]] = []
        self._bound_pretests: list[BoundFormula] = []
        self._active: set[int] = set()
        self._timers: list[_Timer] = []
        self._by_condition: dict[str, tuple[BoundFormula, list[EdgeListener]]] = {}
        pretests, any_pretest = _pretests(runner.chart)
        self._any_pretest = any_pretest.bind(runner)
        for limit, pretest in pretests:
            if pretest:
                channels = range(1, runner.chart.channels + 1) if limit.per_channel else [None]
                checkers = [LevelChecker(limit, context, channel) for channel in channels]
                self._by_pretest.append((pretest, checkers))
                if limit.pin:
                    self.pin_checkers.setdefault(limit.pin, []).extend(checkers)
            else:
                self._add(limit, context)
        self._conditions = [holds for holds, _ in self._by_condition.values()]
        self._last_levels = [holds(None, None, self._facts) for holds in self._conditions]
        levels = (checker for _, checkers in self._by_pretest for checker in checkers)
        everyone = (*levels, *self._timers, *self.undetected)
        self._reading_heat = [each for each in everyone if each.limit.reads("TJ")]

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
        for number in sorted(self._active):
            for checker in self._by_pretest[number][1]:
                yield from filter(None, (checker, checker.excursion))
        for undetected in self.undetected:
            yield from undetected.faults.values()

    def conditions(self, senses: Senses) -> Hashable:
        """What the limits make of the die's temperature."""
        return tuple(checker.conditions(senses) for checker in self._reading_heat)

    def _listen(self, condition: Formula, listener: EdgeListener) -> None:
        text = condition.expression.text
        self._by_condition.setdefault(text, (condition.bind(self.runner), []))[1].append(listener)

    def sample(self, now_ns: int, senses: Senses, last_ns: int, last: Senses) -> None:
        to_sample, facts = self._active, self._facts
        if self._any_pretest(None, senses, facts):
            if not self._bound_pretests:
                self._bound_pretests = [test.bind(self.runner) for test, _ in self._by_pretest]
            tests = enumerate(self._bound_pretests)
            to_sample = to_sample | {number for number, test in tests if test(None, senses, facts)}
        if to_sample:
            self._active = set()
            for number in sorted(to_sample):
                for checker in self._by_pretest[number][1]:
                    checker.sample(now_ns, senses, last_ns, last)
                    if checker.is_active:
                        self._active.add(number)

    def detect_edges(self, now_ns: int) -> None:
        facts = self._facts
        levels = [holds(None, None, facts) for holds in self._conditions]
        if levels != self._last_levels:
            changes = zip(self._by_condition.values(), self._last_levels, levels, strict=True)
            for (_, listeners), old, new in changes:
                for listener in listeners if old != new else ():
                    listener(now_ns, bool(new))
            self._last_levels = levels

    def pending(self, now_ns: int, senses: Senses) -> Iterator[Finding]:
        for number in sorted(self._active):
            _, checkers = self._by_pretest[number]
            yield from filter(None, (each.pending(now_ns) for each in checkers))
        for checker in self.undetected:
            yield from checker.pending(senses)


@lru_cache(maxsize=32)
def _pretests(chart: Chart) -> tuple[list[tuple[Limit, Formula | None]], Formula]:
    """Each limit and, for a level, a cheap test that lets its checkers be skipped while false.

    The second result is whether any test holds, which is all that a healthy run evaluates.
    """
    pretests = [(limit, _pretest(chart, limit)) for limit in limits_of(chart)]
    nodes = tuple(test.expression.node for _, test in pretests if test)
    return pretests, Formula(Expression("", Node("or", (Node("bool"), *nodes)), None))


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
