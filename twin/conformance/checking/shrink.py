"""Cutting a failing experiment down to the few stimuli that matter."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from twin.conformance.checking.experiment import Experiment
from twin.conformance.monitor.verdict import Verdict, Violation
from twin.sim.steps import Set

MAX_RUNS = 300
_TAIL_NS = 1_000


def shrink(
    experiment: Experiment, violation: Violation, run: Callable[[Experiment], Verdict]
) -> tuple[Experiment, Violation]:
    """A shorter experiment that breaks the same row, and its violation.

    Hypothesis shrinks a random run first. What follows is what it cannot do: shrink a directed
    trial or a run's lead, end at the violation, and split the steps of a start or a move.
    """
    if experiment.shrinker:
        broken = {repr(experiment): violation}

        def fails(candidate: Experiment) -> bool:
            same = [each for each in run(candidate).violations if each.row == violation.row]
            broken.update({repr(candidate): each for each in same[:1]})
            return bool(same)

        experiment = experiment.shrinker(experiment, fails)
        violation = broken[repr(experiment)]
    experiment = _truncate(experiment, violation)
    runs, improved = 0, True
    while improved:
        improved = False
        for candidate in _candidates(experiment):
            if (runs := runs + 1) > MAX_RUNS:
                break
            found = next((v for v in run(candidate).violations if v.row == violation.row), None)
            if found:
                experiment, violation, improved = _truncate(candidate, found), found, True
                break
    return experiment, violation


def _truncate(experiment: Experiment, violation: Violation) -> Experiment:
    kept = tuple(each for each in experiment.stimuli if each.at_ns <= violation.time_ns)
    return replace(experiment, stimuli=kept, end_ns=violation.time_ns + _TAIL_NS)


def _candidates(experiment: Experiment) -> Iterator[Experiment]:
    stimuli = experiment.stimuli
    times = [*(each.at_ns for each in stimuli), experiment.end_ns]
    for length in sorted({len(stimuli) // 2, len(stimuli) // 4, 2, 1} - {0}, reverse=True):
        for start in range(len(stimuli) - length, -1, -1 if length < 3 else -length):
            stop = start + length
            if gap := times[stop] - times[start]:
                moved = tuple(replace(each, at_ns=each.at_ns - gap) for each in stimuli[stop:])
                yield replace(experiment, stimuli=stimuli[:start] + moved, end_ns=times[-1] - gap)
            yield replace(experiment, stimuli=stimuli[:start] + stimuli[stop:])
    if experiment.options:
        yield replace(experiment, options={})
    for index, each in enumerate(stimuli):
        if isinstance(each, Set) and len(each.pins) > 1:
            for pin in each.pins:
                fewer = replace(each, pins={k: v for k, v in each.pins.items() if k != pin})
                yield replace(experiment, stimuli=(*stimuli[:index], fewer, *stimuli[index + 1 :]))
