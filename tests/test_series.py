import subprocess
import sys

import numpy as np

from twin.series import Series

TIMES, VALUES = [0, 10, 20, 20, 30, 40], [0.0, 1.0, 1.0, 3.0, 3.0, 3.0]
LISTS = Series(TIMES, VALUES, "VOUT")
ARRAYS = Series(np.array(TIMES, dtype=float), np.array(VALUES))


def test_a_value_is_interpolated_taken_after_a_step_and_held_beyond_the_ends():
    for series in (LISTS, ARRAYS):
        assert [series.at(time) for time in (-5, 5, 20, 40, 50)] == [0, 0.5, 3, 3, 3]
        assert series.resample(np.array([-5.0, 5, 50])).tolist() == [0, 0.5, 3]


def test_levels_states_and_gaps_hold():
    for values in ([0, 1], ["off", "on"], [2.0, None]):
        assert Series([0, 10], values).at(5) == values[0]


def test_a_window_keeps_one_point_beyond_each_end():
    window = LISTS.window(15, 25)
    assert (window.name, window.times, window.values) == ("VOUT", TIMES[1:5], VALUES[1:5])


def test_corners_drop_the_inside_of_flat_stretches():
    assert LISTS.corners().times == [0, 10, 20, 20, 40]
    assert Series([0, 1, 2], [1, float("nan"), None]).corners().values == [1.0, None, None]


def test_a_step_at_the_first_instant_is_no_movement():
    assert LISTS.moves
    assert not Series([0, 0, 5], [0, 1, 1]).moves


def test_the_extent_skips_gaps():
    assert Series([0, 1, 2], [2.0, None, -1.0]).extent == (-1, 2)


def test_the_range_around_a_time_includes_a_spike_between_its_ends():
    spike = Series(np.array([0.0, 9, 10, 11, 20]), np.array([0.0, 0, 5, 0, 0]))
    low, high = spike.range_around(np.array([3.0, 10]), 2)
    assert (low.tolist(), high.tolist()) == ([0, 0], [0, 5])


def test_the_nearest_time_in_a_range_of_values():
    assert ARRAYS.nearest_time(30, 0.2, 0.5) == 5
    assert ARRAYS.nearest_time(30, 4, 5) is None


def test_lists_need_no_numpy():
    code = "import sys, twin.series as s; s.Series([0], [1]).at(0); exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
