"""What holds on every board, whatever is done to it."""

import json
import math
import pickle
from itertools import pairwise
from random import Random

from hypothesis import example, given, settings
from random_runs import play, runs, take

from twin import Twin

POWER_UP = (("set", {"VIN": 12, "EN": 1, "PWM": 1}, {}), 25_000_000)
ALL_OPEN = [(("inject", "string_open", {"channel": n}), 500_000) for n in range(1, 5)]


def story(twin):
    trace = twin.trace
    return trace.times, trace.rows, [(c.time_ns, c.instance, c.target) for c in trace.changes]


@settings(max_examples=80)
@given(runs())
@example(("a80604-boost", {}, [POWER_UP, *ALL_OPEN]))
@example(("a80604-boost", {"parts": {"ROVP": 0}}, [POWER_UP]))
@example(("a80604-boost", {"unused": [1, 2, 3, 4]}, [POWER_UP]))
@example(("a80604-boost", {}, [POWER_UP, (("set", {"VIN": 0}, {}), 10**12)]))
@example(("a80604-sepic", {}, [(("set", {"EN": 1, "PWM": 1}, {}), 10**9)]))
def test_a_run_ends_with_finite_values_and_gives_no_more_energy_than_it_took(run):
    board, options, steps = run
    twin = play(Twin(board, record=True, **options), steps)
    trace = twin.trace
    assert all(math.isfinite(v) for row in trace.rows for v in row if isinstance(v, float))
    assert trace.times == sorted(trace.times)
    assert min(trace.column("VOUT")) >= 0

    def energy(volts, amps):
        points = zip(trace.times, trace.column(volts), trace.column(amps), strict=True)
        return sum(
            (t1 - t0) * 1e-9 * (2 * v0 * i0 + v0 * i1 + v1 * i0 + 2 * v1 * i1) / 6
            for (t0, v0, i0), (t1, v1, i1) in pairwise(points)
        )

    given_out = sum(energy("VOUT", name) for name in twin.ports if "ILED" in name)
    stored = twin.parts["COUT"] * twin["VOUT"] ** 2 / 2
    taken = energy("VBAT" if "VBAT" in twin.ports else "VIN", "IIN")
    assert given_out + stored <= 1.02 * taken + 1e-6


def chance_for(run):
    """Drawn apart, the cuts would make Hypothesis repeat one run many times."""
    return Random(repr(run))


@settings(max_examples=30)
@given(runs())
def test_slicing_time_changes_nothing(run):
    random = chance_for(run)
    board, options, steps = run
    whole, sliced = (Twin(board, record=True, **options) for _ in range(2))
    play(whole, steps)
    for step, wait in steps:
        take(sliced, step)
        end = sliced.now_ns + wait
        for cut in sorted(random.randint(sliced.now_ns, end) for _ in range(5)):
            sliced.advance_to_ns(cut)
        sliced.advance_to_ns(end)
    assert story(sliced) == story(whole)


@settings(max_examples=30)
@given(runs())
def test_going_from_event_to_event_changes_nothing(run):
    board, options, steps = run
    whole, stepped = (play(Twin(board, **options), steps) for _ in range(2))
    end = whole.now_ns + 3_000_000
    whole.advance_to_ns(end)
    while (event := stepped.next_event_ns()) is not None and event < end:
        assert event > stepped.now_ns
        stepped.advance_to_ns(event)
    stepped.advance_to_ns(end)
    assert stepped.values() == whole.values()


@settings(max_examples=25)
@given(runs())
def test_a_snapshot_is_exact_through_json_and_through_pickle(run):
    board, options, steps = run
    cut = chance_for(run).randint(1, len(steps))
    rest = [*steps[cut:], (("set", {}, {}), 18_000_000)]
    first = play(Twin(board, **options), steps[:cut])
    saved = json.dumps(first.snapshot(), allow_nan=False)
    copy = pickle.loads(pickle.dumps(first))
    expected = play(first, rest).snapshot()
    for other in (first, Twin(board, **options)):
        other.restore(json.loads(saved))
        assert play(other, rest).snapshot() == expected
    assert play(copy, rest).snapshot() == expected
