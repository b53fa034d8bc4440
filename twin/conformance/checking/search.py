"""The random half of a check: rounds of Hypothesis runs, each guided by the rounds before it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace

import hypothesis

from twin.conformance.checking.dut import DeviceUnderTest, Run
from twin.conformance.checking.experiment import Experiment
from twin.conformance.checking.guide import Guide
from twin.conformance.checking.plans import Bearings, runs
from twin.conformance.checking.repertoire import Repertoire

_RUNS_PER_ROUND = 10
# Hypothesis spends the first tenth of its examples on tiny ones and the second half on hill
# climbing. A round is over before that takes all its runs.
_EXAMPLES_PER_ROUND = 18
_MAX_SHRINK_RUNS = 60


class _Fails(Exception):
    """Tells Hypothesis to shrink."""


class _Over(BaseException):
    """Leaves Hypothesis at once. It would take an `Exception` for a failure, and run it again."""


def search(dut: DeviceUnderTest, examples: int, seed: int, on_run: Callable[[Run], None]) -> None:
    """Make `examples` different random runs, or as many as there are, and hand each to `on_run`."""
    repertoire = Repertoire(dut)
    guide = Guide(repertoire, None if dut.external else dut.bench.board.chart)
    seen: set[str] = set()

    def novelty(experiment: Experiment) -> int:
        if repr(experiment) in seen:
            return 0
        seen.add(repr(experiment))
        run = dut.observe(experiment)
        on_run(run)
        return guide.learn(experiment, run.verdict, run.changes)

    def is_over() -> bool:
        return len(seen) >= min(before + _RUNS_PER_ROUND, examples)

    before = -1
    while before < len(seen) < examples:
        before = len(seen)
        _Round(repertoire, guide.bearings(), f"{seed} {before}").explore(novelty, is_over)


@dataclass(frozen=True)
class _Round:
    """One call of Hypothesis. It keeps each run's `target`, to repeat itself with no device."""

    repertoire: Repertoire
    bearings: Bearings
    seed: str
    targets: dict[str, int] = field(default_factory=dict)

    def explore(self, novelty: Callable[[Experiment], int], is_over: Callable[[], bool]) -> None:
        errors: list[Exception] = []

        def test(experiment: Experiment) -> None:
            key = repr(experiment)
            if key not in self.targets:
                self.targets[key] = 0
                try:
                    self.targets[key] = novelty(replace(experiment, shrinker=self.shrunk))
                except Exception as error:
                    errors.append(error)
            if errors or is_over():
                raise _Over
            self._aim(key)

        self._run(test)
        if errors:
            raise errors[0]

    def shrunk(self, failed: Experiment, fails: Callable[[Experiment], bool]) -> Experiment:
        """Repeat the round up to the run that `failed`, and have Hypothesis shrink that."""
        verdicts: dict[str, bool] = {}
        smallest = [failed]

        def test(experiment: Experiment) -> None:
            key = repr(experiment)
            if not verdicts and experiment != failed:
                self._aim(key)
                return
            if key not in verdicts:
                if len(verdicts) >= _MAX_SHRINK_RUNS:
                    raise _Over
                verdicts[key] = fails(experiment)
            if verdicts[key]:
                smallest.append(experiment)
                raise _Fails

        with suppress(_Fails):
            self._run(test)
        return min(reversed(smallest), key=lambda each: len(each.stimuli))

    def _aim(self, key: str) -> None:
        if news := self.targets.get(key):  # with nothing new, there is no hill to climb
            hypothesis.target(news, label="transitions and rules reached for the first time")

    def _run(self, test: Callable[[Experiment], None]) -> None:
        phase = hypothesis.Phase
        settings = hypothesis.settings(
            hypothesis.settings.get_profile("default"),
            max_examples=_EXAMPLES_PER_ROUND,
            phases=[phase.generate, phase.target, phase.shrink],
            database=None,
            deadline=None,
            derandomize=False,
            report_multiple_bugs=False,
            suppress_health_check=list(hypothesis.HealthCheck),
            verbosity=hypothesis.Verbosity.quiet,
        )

        @hypothesis.seed(self.seed)
        @settings
        @hypothesis.given(runs(self.repertoire, self.bearings))
        def random_run(experiment: Experiment) -> None:
            test(experiment)

        with suppress(_Over):
            random_run()
