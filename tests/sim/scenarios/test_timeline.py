import gc
import re
import tracemalloc

from twin.sim.scenarios import Expect, Scenario, Set, load_scenarios, run_scenario
from twin.sim.scenarios.running import ScenarioRun

MS = 10**6
DIMMED = Set(0, {"VIN": "12 V", "EN": 1, "PWM": {"frequency": "1 kHz", "duty": "50 %"}})


def dimmed(ms, *steps):
    return Scenario("dimmed", "a80604-boost", {}, ms * MS, [DIMMED, *steps])


def test_the_demo_tells_what_changed_and_why():
    carries_on, latches = (run_scenario(each).story for each in load_scenarios("open-string"))
    line = r"30\.0\d+ ms  string 2: lit → open, VOUT reached OVP at 25.6 V with LED2 out of"
    assert re.search(line + " regulation; Table 6", carries_on)
    assert "30 ms  inject string_open (channel 2)" in carries_on
    assert "string 1–4: unknown → lit" in carries_on
    assert "FAULT: low" in carries_on
    assert "latch: clear → open_string" in latches
    assert "latch:" not in carries_on


def test_pwm_periods_fold_so_a_longer_run_reads_no_longer():
    short, long = (run_scenario(dimmed(ms), record=False).story for ms in (40, 140))
    assert short.count("\n") == long.count("\n")
    periods = [int(re.findall(r"(\d+) times, every 1 ms", story)[-1]) for story in (short, long)]
    assert periods[1] - periods[0] == 100


def test_without_folding_every_period_is_there():
    story = ScenarioRun(dimmed(20), {}, record=False, fold=False).finish().story
    assert story.count("light → dark") == 20


def test_what_a_chip_counts_is_never_folded_away():
    train = Set(5 * MS, {"EN1": {"pulses": 10, "low": "50 us", "high": "50 us"}})
    steps = [Set(0, {"VIN": 3.6, "CTRL": 0, "EN1": 1}), train]
    story = run_scenario(Scenario("x", "a8435-example", {}, 7 * MS, steps)).story
    assert all(f" {level} %" in story for level in (90, 70, 40, 20, 5))


def test_events_nanoseconds_apart_keep_their_times():
    steps = [Set(30 * MS + 100, {"EN": 1}), Set(30 * MS + 300, {"EN": 0})]
    story = run_scenario(Scenario("x", "a80604-boost", steps=steps)).story
    assert story.splitlines() == ["30.0001 ms  set EN = 1", "30.0003 ms  set EN = 0"]


def test_memory_is_flat_when_no_trace_is_kept():
    def kept(ms):
        gc.collect()
        tracemalloc.start()
        result = run_scenario(dimmed(ms, Expect(0, {"FAULT": 1}, ms * MS)), record=False)
        gc.collect()
        size = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        assert result.passed
        return size

    kept(30)
    assert kept(180) - kept(30) < 50_000  # a trace of 150 periods takes over 500 kB
