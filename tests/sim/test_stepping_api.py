"""What a host needs of `Twin`."""

import copy
import gc
import json
import pickle
import threading
import time

import pytest

from twin import InputError, SimulationError, Twin
from twin.analog.segment_cache import SEGMENTS
from twin.library import builtin

CLOCK = {"frequency": "1 kHz", "duty": "30 %"}
NAN = float("nan")


def lit(board="a80604-boost"):
    twin = Twin(board)
    twin.set(twin.board.nominal)
    twin.advance("25 ms")
    return twin


@pytest.mark.parametrize("board", builtin("board"))
def test_every_port_is_described_and_can_be_read(board):
    twin = lit(board)
    for name, port in twin.ports.items():
        assert port.name == name and port.direction in ("input", "output")
        if port.kind == "logic":
            assert twin[name] in (0, 1, None) and port.unit == ""
        else:
            assert isinstance(twin[name], float) or port.may_float
            assert port.unit or name == "PUMP"


def test_advancing_until_a_change_stops_on_the_nanosecond_of_the_edge():
    twin, edges = lit(), []
    twin.inject("string_open", channel=2)
    other = copy.deepcopy(twin)
    other.on_change("FAULT", lambda time, level: edges.append((round(time * 1e9), level)))
    other.advance("5 ms")
    assert twin.advance_until_change("5 ms", ["FAULT"]) == ["FAULT"]
    assert edges == [(twin.now_ns, 0)]
    assert twin.advance_until_change("1 ms", ["FAULT"]) == []
    assert twin.now_ns == edges[0][0] + 1_000_000


def test_nothing_steps_before_the_next_event_and_the_events_run_out():
    twin = Twin("a80604-boost")
    twin.set(twin.board.nominal)
    for _ in range(1000):
        if (due := twin.next_event_ns()) is None:
            break
        before = twin.states
        assert due > twin.now_ns and twin.next_event() == due / 1e9
        twin.advance_to_ns(due - 1)
        assert twin.states == before
        twin.advance_to(twin.next_event())
        assert twin.now_ns == due
    assert twin.next_event() is None and twin.states["sequence"] == "normal"


def test_a_callback_may_drive_pins_and_be_cancelled_but_not_move_time():
    twin = lit()
    cancel = twin.on_change("FAULT", lambda _, level: twin.set(EN=level))
    twin.inject("string_open", channel=1)
    twin.advance("1 ms")
    assert twin["EN"] == 0
    cancel()
    twin.on_change("FAULT", lambda *_: twin.advance("1 ms"))
    with pytest.raises(SimulationError, match="cannot move"):
        twin.advance("30 ms")
    twin.advance("1 ms")
    assert (twin["FAULT"], twin["EN"]) == (1, 0)


@pytest.mark.parametrize("board", builtin("board"))
def test_a_snapshot_and_a_pickle_carry_on_as_the_original(board):
    twin = lit(board)
    twin.set({"PWM" if "PWM" in twin.ports else "EN1": CLOCK, "TA": {"to": 80, "over": "4 ms"}})
    twin.inject("string_open", channel=1)
    twin.advance("1.01 ms")
    restored = Twin(board)
    restored.restore(json.loads(json.dumps(twin.snapshot(), allow_nan=False)))
    twins = [twin, restored, pickle.loads(pickle.dumps(twin))]
    for each in twins:
        each.advance("4.1 ms")
    assert twins[1].snapshot() == twins[2].snapshot() == twin.snapshot()


def test_twins_in_one_process_do_not_touch_each_other():
    def play(twins):
        for step in range(30):
            for channel, twin in twins.items():
                if step == channel:
                    twin.inject("leds_shorted", channel=channel, count=channel)
                    twin.set(PWM=CLOCK)
                twin.advance("130 us")
        return {channel: twin.values() for channel, twin in twins.items()}

    together = play({channel: lit() for channel in (1, 2, 3)})
    assert together == {channel: play({channel: lit()})[channel] for channel in (1, 2, 3)}
    assert len(set(together.values())) == 3


def test_no_thread_and_no_wall_clock(monkeypatch):
    twin = lit()
    for name in ("time", "time_ns", "monotonic", "perf_counter", "sleep"):
        monkeypatch.setattr(time, name, None)
    monkeypatch.setattr(threading.Thread, "start", None)
    twin.set(EN=0)
    twin.advance(3600)
    monkeypatch.undo()
    assert twin.states["power"] == "sleep"


def test_memory_is_bounded_when_nothing_is_recorded():
    twin = lit()
    twin.set(PWM=CLOCK)

    def held_after_more_periods():
        for period in range(150):
            twin.set(VIN=12 + twin.now + period * 1e-6)
            twin.advance("1 ms")
        SEGMENTS.clear()  # it has a bound of its own
        gc.collect()
        return len(gc.get_objects())

    held_after_more_periods()
    first = held_after_more_periods()
    assert held_after_more_periods() - first < 75


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda twin: twin.advance_to("1 ms"), "cannot go back"),
        (lambda twin: twin.advance(-1e-3), "negative|cannot go back"),
        (lambda twin: twin.advance(NAN), "(?i)nan"),
        (lambda twin: twin.advance_to(float("inf")), "inf"),
        (lambda twin: twin.advance_to_ns(3e7), "whole nanoseconds"),
        (lambda twin: twin.advance_until_change("1 ms", ["FALT"]), "did you mean FAULT"),
        (lambda twin: twin.set(EN=0, PMW=1), "unknown input"),
        (lambda twin: twin.set(EN=0, VIN=NAN), "VIN"),
        (lambda twin: twin.set(EN=NAN), "EN"),
        (lambda twin: twin.set(EN=0, PWM={"frequency": NAN, "duty": 0.5}), "frequency"),
        (lambda twin: twin.set(EN=0, VOUT=3), "is an output"),
        (lambda twin: twin.inject("overload", resistance=NAN), "resistance"),
        (lambda twin: twin.inject("string_open", channel=5), "from 1 to 4"),
        (lambda twin: twin["ILED9"], "unknown signal"),
        (lambda twin: twin.on_change("FALT", print), "unknown signal"),
        (lambda twin: twin.restore(Twin("a8504-example").snapshot()), "a8504-example"),
        (lambda twin: twin.restore({**twin.snapshot(), "circuit": {}}), "damaged"),
    ],
)
def test_a_bad_call_is_refused_and_changes_nothing(call, message):
    twin = lit()
    before = twin.snapshot()
    with pytest.raises(InputError, match=message):
        call(twin)
    assert twin.snapshot() == before
