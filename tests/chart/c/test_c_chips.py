"""Hypothesis drives each chip in Python and in C. They must take the same transitions at the same
nanosecond, and agree to the bit on outputs, comparators, counters and the next deadline.
"""

from functools import cache
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from lockstep import OpenLoop, Script, deadline_of, level

from twin import Twin
from twin.adapters.c.chip import CChip
from twin.chart import Runner
from twin.library import builtin
from twin.sim.engine import Engine
from twin.sim.stimuli import OPEN, Clock, Level, Ramp

pytestmark = pytest.mark.needs(program="cc")
EXAMPLES = Path(__file__).parents[3] / "examples"
BOARDS = ["a80604-boost", "a80604-1-boost", "a8507-example", "a8504-example", "a8500-example"]
BOARDS += ["a8435-example", *sorted(EXAMPLES.glob("*/board.yaml"))]
BOARDS.remove(EXAMPLES / "spice" / "board.yaml")  # its chip is a built-in one
each_board = pytest.mark.parametrize(
    "board", BOARDS, ids=lambda board: board if isinstance(board, str) else board.parent.name
)
examples = settings(max_examples=max(settings().max_examples // 8, 12))
chip_of = cache(CChip)

WAITS = st.sampled_from([0, 1, 500, 2000, 5000, 50_000, 300_000, 2 * 10**6, 25 * 10**6])
WAITS |= st.integers(0, 10**5) | st.integers(0, 10**7)
SENSES = {
    "V": st.sampled_from([0, 0.3, 0.9, 3.6, 5, 12, 26, 45]) | st.floats(0, 60),
    "A": st.sampled_from([0, 0.1]) | st.floats(0, 30),
    "°C": st.sampled_from([25, 160, 190]),
    "Ω": st.sampled_from([0.02, 1e3, 1e4, 5e4, 1e12]),
    None: st.booleans(),
}


def options_of(chart):
    readings = {name: st.sampled_from(each.choices) for name, each in chart.readings.items()}
    fitted = {pin.needs: st.just("100k") for pin in chart.pins.values() if pin.needs}
    return st.fixed_dictionaries(
        {
            "corner": st.sampled_from(["typ", "min", "max"]),
            "readings": st.fixed_dictionaries(readings),
            "parts": st.fixed_dictionaries({}, optional=fitted),
        }
    )


def stimuli_of(pin):
    hertz = [1e4, 1.9e4, 3.3e5, 2e6] if pin.clock_timeout else [200, 1e3]
    clocks = st.builds(Clock, st.sampled_from(hertz), st.sampled_from([0.5, 0.02, 0.9]))
    kinds = [st.booleans().map(level), st.floats(0, 5).map(Level), clocks]
    return st.one_of(kinds + [st.just(OPEN)] * pin.may_float)


def test_every_chip_is_among_the_boards():
    assert {chip_of(board).chart.path for board in BOARDS} >= set(builtin("chip").values())


@pytest.mark.slow
@each_board
@examples
@given(data=st.data())
def test_with_any_pins_and_senses(board, compiled, data):
    chip = chip_of(board)
    chart, options = chip.chart, data.draw(options_of(chip.chart))
    options["parts"] = {**chip.runners[0].parts, **options["parts"]}
    host = OpenLoop(Runner(chart, **options), chip)
    inputs = {name: stimuli_of(chart.pins[name]) for name in host.pins}
    inputs |= dict.fromkeys(chip.program.layout.supplies, SENSES["V"])
    for name, sense in chart.senses.items():
        value = SENSES.get(sense.unit, st.floats(0, 10))
        each = st.lists(value, min_size=chart.channels, max_size=chart.channels)
        inputs[name] = (
            each | value.map(lambda v: [v] * chart.channels) if sense.per_channel else value
        )
    fitted = {name: host.runner.circuit[part] for name, part in chip.fitted_senses.items()}
    host.set(fitted | {n: s if n in host.pins else s.value for n, s in chip.nominal.items()})
    for _ in range(data.draw(st.integers(10, 40))):
        # An event just before, at or after a deadline is where two back ends would part.
        due, wait = deadline_of(host.runner, host.pins.values()), data.draw(WAITS)
        if due < host.now + 10**8 and data.draw(st.booleans()):
            wait = max(due - host.now + data.draw(st.integers(-1, 1)), 0)
        names = data.draw(st.lists(st.sampled_from(list(inputs)), max_size=3))
        host.advance_to(host.now + wait, tell=not set(names) <= host.pins.keys())
        host.set({name: data.draw(inputs[name], name) for name in names})
    host.script.check(compiled(chip, board))


def follow(chip, scripts):
    """Make a chip's runner write a script of each step that it takes in its circuit."""
    runner, pins, step = chip.runner, chip.pins, chip.runner.step
    scripts.append(script := Script(runner))

    def plays_itself(name):
        return isinstance(pins[name].stimulus, Clock) and runner.pin_settings[name].clock_timeout

    def present(name, pin):
        if isinstance(pin.stimulus, Level) or plays_itself(name):
            return pin.stimulus
        return Level(pin.volts) if isinstance(pin.stimulus, Ramp) else level(pin.high)

    def stepped(now, senses):
        clocks = [pin for name, pin in pins.items() if plays_itself(name)]
        # The C would play this edge in the same call, and the twin does so in its next.
        assume(all(pin.next_edge_ns != now for pin in clocks))
        script.give({name: present(name, pin) for name, pin in pins.items()}, senses)
        script.send("s", now)
        changed = step(now, senses)
        timeouts = (pin.timeout_ns for pin in pins.values())
        script.expect(runner.changes, min(deadline_of(runner, clocks), *timeouts), int(changed))
        return changed

    runner.step = stepped


def actions_on(twin):
    chart, actions = twin.board.chart, []
    for name, port in twin.ports.items():
        if name in chart.pins and chart.pins[name].kind != "supply":
            width = st.sampled_from([1e-6, 1e-5, 1e-4])
            pulses = st.fixed_dictionaries(
                {"pulses": st.integers(1, 18), "low": width, "high": width}
            )
            actions.append(st.tuples(st.just(name), stimuli_of(chart.pins[name]) | pulses))
        elif name in chart.pins or port.forceable:
            ramps = st.builds(Ramp, SENSES[port.unit], st.just(10**6))
            actions.append(st.tuples(st.just(name), SENSES[port.unit] | ramps))
    sizes = {"channel": st.integers(1, 2), "count": st.sampled_from([1, "all"])}
    sizes["resistance"] = st.sampled_from([5, 50])
    faults = [
        st.tuples(
            st.just(fault), st.fixed_dictionaries({key: sizes[key] for key in keys if key in sizes})
        )
        for fault, keys in twin.faults.items()
    ]
    return st.one_of(actions) | st.sampled_from(faults).flatmap(lambda each: each) | st.none()


@each_board
@examples
@given(data=st.data())
def test_in_the_circuit_with_faults(board, compiled, data):
    chip, scripts, start = chip_of(board), [], Engine.start
    with patch.object(Engine, "start", lambda e: (follow(e.chips[0], scripts), start(e))):
        twin = Twin(chip.board, **data.draw(options_of(chip.chart)))
    twin.observe(settled=lambda _: None)  # so that no period is skipped
    twin.set(twin.board.nominal)
    twin.advance(data.draw(st.sampled_from(["20 ms", "0 ms", "3 ms"])))
    for action in data.draw(st.lists(actions_on(twin), min_size=3, max_size=10)):
        if action is None:
            for fault, where in twin.active_faults:
                twin.clear(fault, **{key: where[key] for key in where.keys() & {"channel"}})
            twin.set(twin.board.nominal)
        elif action[0] in twin.faults:
            twin.inject(action[0], **action[1])
        elif action[1] != scripts[0].sent.get(action[0]):  # `set` would restart a clock, unlike C
            twin.set(dict([action]))
        twin.advance_to_ns(twin.now_ns + data.draw(WAITS))
    scripts[0].check(compiled(chip, board))
