import json

import pytest

from twin import InputError, Twin
from twin.conformance import Bench, TwinDevice
from twin.sim.scenarios import Clear, Inject, Scenario, Set, dump_scenario
from twin.sim.stimuli import (
    HIGH,
    LOW,
    OPEN,
    Clock,
    Level,
    Pulses,
    Ramp,
    read_stimulus,
    write_stimulus,
)

BOARD = "a80604-boost"
TYPED = {"VIN": Ramp(12.0, 1_000_000), "EN": HIGH, "PWM": Clock(300.0, 0.25), "TJ": OPEN}
WRITTEN = {
    "VIN": {"to": 12.0, "over": 0.001},
    "EN": True,
    "PWM": {"frequency": 300.0, "duty": 0.25},
    "TJ": "auto",
}


@pytest.mark.parametrize(
    "stimulus", [LOW, HIGH, Level(0.9), Clock(300.0, 0.25), Pulses(3, 7, 1001), Ramp(1.0, 123)]
)
def test_a_written_stimulus_reads_back(stimulus):
    port = Twin(BOARD).ports["PWM"]
    assert read_stimulus(port, json.loads(json.dumps(write_stimulus(stimulus))), True) == stimulus
    assert read_stimulus(port, stimulus, True) == stimulus


@pytest.mark.parametrize(
    ("pin", "stimulus"),
    [("VIN", Clock(1.0, 0.5)), ("VIN", Level(-1.0)), ("VIN", OPEN), ("PWM", Clock(0.0, 0.5))],
)
def test_a_typed_stimulus_is_checked_like_a_written_one(pin, stimulus):
    with pytest.raises(InputError):
        Twin(BOARD).set({pin: stimulus})


def test_typed_stimuli_are_saved_as_plain_data():
    typed, written = (Scenario("s", BOARD, steps=[Set(0, pins)]) for pins in (TYPED, WRITTEN))
    assert dump_scenario(typed) == dump_scenario(written)


def test_steps_act_alike_on_a_twin_and_on_a_device():
    twin, device, site = Twin(BOARD), TwinDevice(BOARD), {"channel": 2}
    for step in Set(0, TYPED), Inject(0, "string_open", site), Clear(0, "string_open", site):
        step.apply(twin)
        step.apply(device)
        twin.advance("2 ms")
        device.advance(twin.now_ns)
        assert twin.values() == device.twin.values()
        assert bool(twin.active_faults) == (step.verb == "inject")


def test_the_monitor_takes_a_train_of_no_pulses_as_a_high_level():
    def verdict(level):
        twin = Twin(BOARD, record=True)
        step = Set(0, {"VIN": 12, "EN": 1, "PWM": level})
        step.apply(twin)
        twin.advance("20 ms")
        outputs = [name for name, port in twin.ports.items() if port.direction == "output"]
        monitor = Bench(BOARD).monitor([name * (name in outputs) for name in twin.columns])
        monitor.apply(step)
        monitor.feed(zip(twin.trace.times, twin.trace.rows, strict=True))
        return monitor.finish()

    assert verdict({"pulses": 0, "low": "15 ms", "high": "1 ms"}) == verdict(1)
