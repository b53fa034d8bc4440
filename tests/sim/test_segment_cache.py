"""A segment that one twin worked out is right for any other that has the same key."""

from collections import defaultdict

from hypothesis import given, settings
from random_runs import play, runs

from twin import Twin
from twin.analog import segment_cache
from twin.analog.segment_cache import SEGMENTS, SegmentCache

ON = {"VIN": 12, "EN": 1, "PWM": 1}


def one_thing_changed():
    """Runs that meet in the same state, and differ in one of the things that a key must hold."""
    shared = [(("set", ON, {}), 12_000_000)]
    changes = [{"TA": 60}, {"VIN": 9}, {"ADIM": "1 V"}, {"PWM": 0}]
    changes += [{"VIN": {"to": 9, "over": time}} for time in ("1 ms", "2 ms")]
    steps = [("set", each, {}) for each in changes]
    steps += [("inject", "overload", {"resistance": ohms}) for ohms in (100, 200)]
    for step in steps:
        for wait in (0, 300_000):
            yield {}, [*shared, (("set", {}, {}), wait), (step, 3_000_000)]
    for options in ({"parts": {"COUT": "22u"}}, {"corner": "max"}, {"parts": {"RSUPPLY": 1}}):
        yield options, shared
    yield {}, [(("set", {}, {}), 1_234_567), *shared]
    yield {}, [*shared, *((("set", {"FAULT_EXT": level}, {}), 0) for level in (0, 1))]


def test_segments_with_one_key_are_the_same(monkeypatch):
    made = defaultdict(list)
    monkeypatch.setattr(SEGMENTS, "find", lambda key: None)
    monkeypatch.setattr(SEGMENTS, "add", lambda key, segment: made[key].append(segment))

    @settings(max_examples=15)
    @given(runs())
    def make_more(run):
        play(Twin(run[0], **run[1]), run[2])

    make_more()
    for options, steps in one_thing_changed():
        play(Twin("a80604-boost", **options), steps)
    assert sum(len(each) > 1 for each in made.values()) > 100
    for segments in made.values():
        assert len({(*each.start, each.comp_wound_up) for each in segments}) == 1
        planned = [each for each in segments if each.is_planned]
        assert len({(*each.end, each.length, each.next_length) for each in planned}) <= 1


def test_a_segment_that_another_twin_left_unplanned_is_planned_from_ones_own_sources():
    def traced(after_another):
        SEGMENTS.clear()
        ramp = {"to": 9, "over": "1 ms"}
        if after_another:
            other = Twin("a80604-boost")
            other.set(VIN=ramp)
            other.set(VIN=30)
        twin = Twin("a80604-boost", record=True)
        twin.set(VIN=ramp)
        twin.advance("2 ms")
        return twin.trace.rows

    assert traced(after_another=True) == traced(after_another=False)


def test_the_cache_forgets_what_is_not_used_again(monkeypatch):
    monkeypatch.setattr(segment_cache, "_PER_GENERATION", 4)
    cache = SegmentCache()
    for key in range(20):
        cache.add(key, f"segment {key}")
        assert cache.find(0) == "segment 0"
    assert [key for key in range(1, 12) if cache.find(key)] == []
