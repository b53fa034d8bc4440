"""Random boards and stimuli, legal or not, for the tests that hold on every run."""

from functools import cache

from hypothesis import strategies as st

from twin import Twin
from twin.library import builtin

WAITS_NS = [0, 1, 300, 2_000, 30_000, 250_000, 1_000_000, 2_500_000, 9_000_000, 23_000_000]
PART_SCALES = [0.1, 0.5, 3, 10]
SUPPLIES = [{}, {}, {}, {"RSUPPLY": 1}, {"ISUPPLY": 0.8, "CIN": 100e-6}]


@cache
def _sample(board):
    return Twin(board)


def _values(port):
    if port.unit == "°C":
        levels = st.sampled_from([-40, 25, 140, 160, 200])
    elif port.name in ("VIN", "VBAT"):
        levels = st.sampled_from([0, 0.3, 2.5, 3.6, 4.4, 5, 6, 12, 24, 30, 45])
    else:
        levels = st.sampled_from([0, 1, 1, "0.9 V", "5 V"])
    times = st.sampled_from(["1 us", "40 us", "3 ms"])
    choices = [levels, levels, st.fixed_dictionaries({"to": levels, "over": times})]
    if port.forceable or port.may_float:
        choices.append(st.just("auto" if port.forceable else "open"))
    if port.unit != "°C" and port.name not in ("VIN", "VBAT"):
        rates = st.sampled_from([200, 1000] + [1e6] * port.clockable)
        duties = st.sampled_from([0.01, 0.5, 0.9])
        choices.append(st.fixed_dictionaries({"frequency": rates, "duty": duties}))
        train = {"pulses": st.integers(1, 5), "low": times, "high": times}
        choices.append(st.fixed_dictionaries(train))
    return st.one_of(choices)


@st.composite
def _step(draw, sample):
    kind = draw(st.sampled_from(["set", "set", "inject", "inject", "clear"]))
    if kind == "set":
        ports = [p for p in sample.ports.values() if p.direction == "input" or p.forceable]
        port = draw(st.sampled_from(ports))
        return "set", {port.name: draw(_values(port))}, {}
    fault = draw(st.sampled_from(list(sample.faults)))
    options = {
        "channel": st.integers(1, sample.board.chart.channels),
        "count": st.sampled_from([1, "all"]),
        "resistance": st.sampled_from([0, 2, 18, 100, 5000]),
    }
    arguments = {name: draw(options[name]) for name in sample.faults[fault]}
    if sample.board.chips[0]:
        arguments["chip"] = draw(st.sampled_from(sample.board.chips))
    return kind, fault, arguments


@st.composite
def runs(draw):
    """A board, the options of its twin, and steps, each with the wait that follows it."""
    board = draw(st.sampled_from(list(builtin("board"))))
    sample = _sample(board)
    options = {"corner": draw(st.sampled_from(["typ", "min", "max"])), "parts": {}}
    for part in draw(st.lists(st.sampled_from(list(sample.board.parts)), max_size=2)):
        may_be_zero = sample.board.chart.parts[part].unit == "Ω"
        scale = draw(st.sampled_from(PART_SCALES + [0] * may_be_zero))
        options["parts"][str(part)] = sample.parts[part] * scale
    options["parts"] |= draw(st.sampled_from(SUPPLIES))
    timed = st.tuples(_step(sample), st.sampled_from(WAITS_NS))
    power_up = (("set", dict(sample.board.nominal), {}), draw(st.sampled_from(WAITS_NS[::-1])))
    return board, options, [power_up, *draw(st.lists(timed, max_size=6))]


def take(twin, step):
    kind, subject, arguments = step
    getattr(twin, kind)(subject, **arguments)


def play(twin, steps):
    for step, wait in steps:
        take(twin, step)
        twin.advance_to_ns(twin.now_ns + wait)
    return twin
