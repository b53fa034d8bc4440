"""What the random runs have reached so far, and where that suggests going next."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from twin.chart import Change, Chart
from twin.chart.model import Transition
from twin.conformance.checking.experiment import Experiment
from twin.conformance.checking.plans import Bearings, Lead
from twin.conformance.checking.repertoire import Repertoire, kind_of
from twin.conformance.monitor.verdict import Verdict
from twin.sim.steps import Action, Set

_FOOTHOLDS_PER_STATE = 3
_MAX_STIMULI = 14  # in a lead, so that runs built on runs stay short
_LINGER_NS = 200_000
_MAX_HINTS = 4
_RARE = 3  # a transition or a rule is sought until this many runs have reached it
_State = tuple[str, str]


class Guide:
    """Steers towards the table's unverified rules and, given a `chart`, its untaken transitions."""

    def __init__(self, repertoire: Repertoire, chart: Chart | None) -> None:
        self._repertoire, self._chart = repertoire, chart
        self._runs = 0
        self._reached: Counter[Hashable] = Counter()
        self._used: Counter[str] = Counter()
        self._footholds: dict[_State, list[Experiment]] = defaultdict(list)
        self._causes: dict[str, Counter[tuple[str, int]]] = defaultdict(Counter)
        self._rule_leads: dict[Hashable, Lead] = {}

    def learn(self, run: Experiment, verdict: Verdict, changes: Sequence[Change]) -> int:
        """Take in a run, and count the transitions and rules that it was first to reach."""
        rules = sorted(rule for rule, count in verdict.verified.items() if count)
        reached = [*rules, *{each.transition.id for each in changes}]
        news = sum(each not in self._reached for each in reached)
        self._runs += 1
        self._reached.update(reached)
        self._used.update({kind_of(each) for each in run.stimuli})
        if verdict.unfit:
            return news
        if len(run.stimuli) <= _MAX_STIMULI:
            for rule in rules:
                self._rule_leads.setdefault(rule, Lead(run))
        for state, time_ns in _visits(changes, run.end_ns).items():
            kept = tuple(each for each in run.stimuli if each.at_ns < time_ns)
            known, cut = self._footholds[state], replace(run, stimuli=kept, end_ns=time_ns)
            if len(kept) <= _MAX_STIMULI and cut not in known:
                known[:] = sorted([*known, cut], key=lambda r: len(r.stimuli))[
                    :_FOOTHOLDS_PER_STATE
                ]
        for name, time_ns in {each.transition.id: each.time_ns for each in changes[::-1]}.items():
            latest = [each for each in run.stimuli if each.at_ns <= time_ns][-2:]
            self._causes[name].update(filter(None, map(self._place_of, latest)))
        return news

    def bearings(self) -> Bearings:
        """The leads to follow next. The less often a goal was reached, the more its leads weigh."""
        leads: list[tuple[Lead, float]] = []
        for goal in self._chart.transitions.values() if self._chart else ():
            if (count := self._reached[goal.id]) < _RARE and (runs := self._runs_ending_at(goal)):
                hints, weight = self._hints(goal), 1 / len(runs) / (1 + count) ** 2
                leads += [(Lead(run, hints), weight) for run in runs]
        rare = [lead for rule, lead in self._rule_leads.items() if self._reached[rule] < _RARE]
        leads += [(lead, 1 / len(rare)) for lead in rare]
        return Bearings(self._runs, leads, dict(self._used))

    def _runs_ending_at(self, goal: Transition) -> list[Experiment]:
        """The runs that stop in the state that a transition leaves."""
        assert self._chart
        inside = self._chart.regions[goal.region].by_name[goal.state].walk()
        return [run for state in inside for run in self._footholds[goal.region, state.name]]

    def _hints(self, goal: Transition) -> tuple[Action, ...]:
        """The steps that most often came just before transitions that wait for the same things."""
        assert self._chart
        wanted, votes = _awaited(goal), defaultdict[tuple[str, int], float](float)
        for name, causes in self._causes.items():
            other = self._chart.transitions[name]
            theirs = _awaited(other) | {f"{other.region}.{other.to}"}
            likeness = len(wanted & theirs) / len(wanted | theirs)
            for place, count in causes.items():
                votes[place] += likeness**2 * count / causes.total()
        best = sorted(votes, key=lambda place: (-round(votes[place], 9), place))[:_MAX_HINTS]
        return tuple(self._repertoire.steps[kind][n] for kind, n in best if votes[kind, n])

    def _place_of(self, step: Action) -> tuple[str, int] | None:
        """Where a step is in the repertoire, unless it only starts or restores something."""
        choices, timeless = self._repertoire.steps.get(kind_of(step), []), replace(step, at_ns=0)
        if isinstance(step, Set) and len(step.pins) > 1:
            return None
        return (kind_of(step), choices.index(timeless)) if timeless in choices else None


def _visits(changes: Sequence[Change], end_ns: int) -> dict[_State, int]:
    """For each leaf state that lasted, a time early in the first visit to it."""
    visits: dict[_State, int] = {}
    left: dict[Hashable, int] = {}
    for each in reversed(changes):
        copy = each.chip, each.region, each.channel
        if (stay_ns := left.get(copy, end_ns) - each.time_ns) > 1:
            visits[each.region, each.target] = each.time_ns + min(stay_ns // 2, _LINGER_NS)
        left[copy] = each.time_ns
    return visits


def _awaited(transition: Transition) -> set[str]:
    """The comparators, pins and states that a transition reads."""

    def names() -> Iterator[str]:
        yield from [transition.on.name] if transition.on else []
        for node in transition.guard.node.walk(into_values=False) if transition.guard else ():
            if node.op in ("comparator", "pin", "value"):
                yield node.name
            elif node.op == "state":
                yield f"{node.name}.{node.member}"

    return set(names())
