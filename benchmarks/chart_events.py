"""Chart events a second: our Runner against Sismic and python-statemachine, in one run.

The chart has six parallel regions. Each is `idle`, or `active` and inside that `warming` or `hot`.
Each event moves one region round that cycle, and then the engine runs to completion.
"""

import time
from collections.abc import Callable

from sismic.interpreter import Interpreter
from sismic.model import BasicState, CompoundState, OrthogonalState, Statechart, Transition
from statemachine.io import create_machine_class_from_definition

from twin.chart import Runner, chart_from_data

REGIONS = [f"r{n}" for n in range(6)]
CYCLE = [("idle", "warming"), ("warming", "hot"), ("hot", "idle")]
ROUNDS = 7

Engine = tuple[Callable[[str], object], Callable[[], set[str]]]
"""A way to send a region its event, and a way to read the active states."""


def ours() -> Engine:
    def region(name: str) -> dict[str, object]:
        leaves = {a: {"transitions": [{"to": b, "on": f"go_{name}.rises"}]} for a, b in CYCLE}
        return {"states": {"idle": leaves.pop("idle"), "active": {"states": leaves}}}

    pins = {f"go_{name}": {"kind": "logic"} for name in REGIONS}
    runner = Runner(chart_from_data({"pins": pins, "regions": {n: region(n) for n in REGIONS}}))
    slots, last = {name: runner.pin_slots[f"go_{name}"] for name in REGIONS}, 0

    def send(name: str) -> None:
        nonlocal last
        runner.pins[last], runner.pins[slots[name]], last = False, True, slots[name]
        while runner.step(0, ()):
            pass
        runner.changes.clear()

    return send, lambda: {f"{r}_{leaf}" for r, leaf in zip(REGIONS, runner.leaves, strict=True)}


def sismic() -> Engine:
    chart = Statechart("benchmark")
    chart.add_state(OrthogonalState("root"), None)
    for name in REGIONS:
        chart.add_state(CompoundState(name, initial=f"{name}_idle"), "root")
        chart.add_state(BasicState(f"{name}_idle"), name)
        chart.add_state(CompoundState(f"{name}_active", initial=f"{name}_warming"), name)
        for leaf in ("warming", "hot"):
            chart.add_state(BasicState(f"{name}_{leaf}"), f"{name}_active")
        for source, target in CYCLE:
            chart.add_transition(Transition(f"{name}_{source}", f"{name}_{target}", event=name))
    interpreter = Interpreter(chart, ignore_contract=True)
    interpreter.execute()
    return lambda name: interpreter.queue(name).execute(), lambda: set(interpreter.configuration)


def python_statemachine() -> Engine:
    def region(name: str) -> dict[str, object]:
        idle, warming, hot = ({"on": {f"go_{name}": [{"target": f"{name}_{b}"}]}} for _, b in CYCLE)
        inner = {f"{name}_warming": warming | {"initial": True}, f"{name}_hot": hot}
        states = {f"{name}_idle": idle | {"initial": True}, f"{name}_active": {"states": inner}}
        return {"states": states}

    root = {"initial": True, "parallel": True, "states": {name: region(name) for name in REGIONS}}
    machine = create_machine_class_from_definition("Benchmark", states={"root": root})()
    return lambda name: machine.send(f"go_{name}"), lambda: set(machine.configuration_values)


def rate(engine: Engine, laps: int) -> float:
    """Events for each second of CPU, over whole laps of every region's cycle."""
    send, active = engine
    events = REGIONS * len(CYCLE) * laps
    start = time.process_time()
    for name in events:
        send(name)
    elapsed = time.process_time() - start
    for _, target in CYCLE:  # the engines must really do the same thing
        for name in REGIONS:
            send(name)
        assert active() >= {f"{name}_{target}" for name in REGIONS}
    return len(events) / elapsed


def measure() -> dict[str, float]:
    """Each engine's best rate. They take turns, so that a busy machine slows all alike."""
    engines = {
        "led-twin": (ours(), 1000),
        "Sismic": (sismic(), 50),
        "python-statemachine": (python_statemachine(), 50),
    }
    rounds = [{name: rate(*each) for name, each in engines.items()} for _ in range(ROUNDS)]
    return {name: max(each[name] for each in rounds) for name in engines}


def main() -> None:
    rates = measure()
    for name, value in rates.items():
        print(f"{name:20} {value:9,.0f} events/s")
    ratio = rates.pop("led-twin") / max(rates.values())
    print(f"{ratio:.1f} times the faster of the two")


if __name__ == "__main__":
    main()
