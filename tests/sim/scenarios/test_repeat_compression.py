from typing import NamedTuple

from hypothesis import given
from hypothesis import strategies as st

from twin.sim.scenarios.entries import MAX_PERIOD_ITEMS, MIN_PERIODS, Repeat, RepeatCompressor


class Item(NamedTuple):
    time_ns: int
    key: object


def compressed(keys):
    out = []
    compressor = RepeatCompressor(out.append)
    for time, key in enumerate(keys):
        compressor.add(Item(time, key))
    compressor.close()
    return out


def keys_of(items):
    return [item.key for item in items]


def test_a_period_is_kept_once_with_its_count_and_interval():
    before, run, *after = compressed("x" + "abc" * 50 + "ay")
    assert (before.key, keys_of(after)) == ("x", ["a", "y"])
    assert (keys_of(run.first), run.periods, run.shortest_ns, run.longest_ns) == (
        list("abc"),
        50,
        3,
        3,
    )
    assert run.last[-1].time_ns == 150


def test_a_few_periods_are_left_as_they_are():
    keys = "ab" * (MIN_PERIODS - 1)
    assert keys_of(compressed(keys)) == list(keys)


def test_no_more_than_a_window_is_held():
    out = []
    compressor = RepeatCompressor(out.append)
    for time in range(1000):
        compressor.add(Item(time, time))
    assert len(out) > 1000 - MIN_PERIODS * MAX_PERIOD_ITEMS


@given(st.lists(st.tuples(st.text("abc", min_size=1, max_size=4), st.integers(1, 7))))
def test_compression_loses_nothing(bursts):
    keys = "".join(period * count for period, count in bursts)
    expanded = ""
    for item in compressed(keys):
        expanded += (
            "".join(keys_of(item.first)) * item.periods if isinstance(item, Repeat) else item.key
        )
    assert expanded == keys
