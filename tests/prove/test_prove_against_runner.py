"""The search encodes a microstep by itself, so random charts check it against the Runner."""

import itertools
import random

import pytest

from twin.chart import Runner, chart_from_data
from twin.errors import SimulationError
from twin.prove.checks import endless_loops
from twin.prove.microstep import Microstep
from twin.prove.paths import PathFinder
from twin.prove.space import StateSpace
from twin.prove.traps import TrapSearch
from twin.prove.variables import StateVariables

LEAVES = ("a", "b1", "b2")


ELAPSED = (
    "time_in(x.b) >= 3 ns",
    "time_in(x.a) > 0",
    "any(time_in(y.b1) < 2 ns)",
    "since(P.rises) > 2 * since(Q.falls)",
    "since(Q.falls) <= (n + 1) * 1 ns",
)


def random_chart(rng, timed, elapsed=()):
    """Two pins, a counter, comparators, outputs, events, nesting and a per-channel region."""

    def condition(*more):
        atoms = [
            "P",
            "Q",
            "n > 1",
            "x.a",
            "x.b",
            "any(y.b2)",
            "all(y.a)",
            "lamp",
            "gain > 1",
            *elapsed,
            *more,
        ]
        terms = (rng.choice(["", "not "]) + rng.choice(atoms) for _ in range(2))
        return rng.choice([" and ", " and ", " or "]).join(terms)

    def state(*more):
        transitions = []
        for _ in range(rng.randint(1, 2)):
            each = {"to": rng.choice([*LEAVES, "b"]), "if": condition("c", "d", *more)}
            if timed and rng.random() < 0.5:
                each["after"] = rng.choice(["2 ns", "5 ns", "(n + 1) * 2 ns"])
            elif rng.random() < 0.8:
                each["on"] = rng.choice(["P.rises", "Q.falls", "Q.rises", "c.rises", "ping"])
            if rng.random() < 0.3:
                each["do"] = rng.choice(["n += 1", "n = 0", "n = n * 2 + P"])
            if rng.random() < 0.2:
                each["raise"] = "ping"
            transitions.append(each)
        outputs = {"lamp": rng.choice(["P", "true", "false"]), "gain": rng.choice("12n")}
        chosen = {name: value for name, value in outputs.items() if rng.random() < 0.4}
        entry = ["n += 1"] if rng.random() < 0.15 else []
        return {"transitions": transitions, "outputs": chosen, "entry": entry}

    def states(*more):
        inner = {"b1": state(*more), "b2": state(*more)}
        return {"a": state(*more), "b": state(*more) | {"states": inner}}

    comparators = {"c": {"sets": condition(), "clears": condition()}, "d": {"sets": condition("c")}}
    if timed:
        comparators["c"][rng.choice(["for", "clears_for", "delay"])] = "3 ns"
        comparators["d"]["sets"] += " or 1 V < S < 2 V"
    regions = {
        "x": {"states": states()},
        "y": {"each": "channel", "states": states("channel == 1")},
    }
    regions["x"]["states"]["a"]["transitions"][0]["raise"] = "ping"
    return chart_from_data(
        {
            "channels": 2,
            "pins": {"P": {"kind": "logic"}, "Q": {"kind": "logic"}},
            "senses": {"S": {"unit": "V"}},
            "counters": {"n": {"max": 2, "wraps": rng.random() < 0.5}},
            "comparators": comparators,
            "outputs": {
                "lamp": {"combine": rng.choice(["all", "any"])},
                "gain": {"unit": "", "combine": rng.choice(["min", "max"])},
            },
            "regions": regions,
        }
    )


def search(chart):
    variables = StateVariables(chart, {})
    for pin in "PQ":
        variables.flag("pin", pin)
    return PathFinder(StateSpace(Microstep(variables), {}))


def as_set(runner, paths):
    variables, bdd = paths.variables, paths.bdd
    instances = zip(variables.layout.instances, runner.leaves, strict=True)
    parts = [variables.active(each.region.name, leaf, each.channel) for each, leaf in instances]
    parts.append(variables.counter("n", None)[runner.memory.count[0]])
    levels = {("pin", name): runner.pins[runner.pin_slots[name]] for name in "PQ"}
    levels["comparator", "c"] = runner.memory.level[variables.layout.comparators["c"]]
    for key, level in levels.items():
        parts.append(variables.flag(*key).now.equiv(bdd.constant(level)))
    return bdd.all(parts)


def settle(runner, now, pins, sense=0.0):
    for name, level in zip("PQ", pins, strict=True):
        runner.pins[runner.pin_slots[name]] = level
    while runner.step(now, [sense]):
        pass


def settled(paths):
    return paths.reachable & paths.space.settled.exists(paths.space.inputs)


def has_deadlock(regions, states, edges):
    """Whether a region that can move at all has a state from which it never moves again."""
    for region in regions:
        live = {origin for origin, _, moved in edges if region in moved}
        while more := {origin for origin, end, _ in edges if end in live} - live:
            live |= more
        if live and states - live:
            return True
    return False


@pytest.fixture(autouse=True)
def quick_chatter(monkeypatch):
    monkeypatch.setattr("twin.chart.runner.MAX_MICROSTEPS", 110)


def test_without_timers_or_senses_the_search_is_exact():
    looping = stuck = states = 0
    for seed in range(50):
        chart = random_chart(random.Random(seed), timed=False)
        paths, runner = search(chart), Runner(chart)
        pending, seen, visited = [(None, runner.snapshot())], set(), paths.bdd.false
        edges, chatters = [], False
        while pending:
            origin, start = pending.pop()
            for pins in itertools.product((False, True), repeat=2):
                runner.restore(start)
                try:
                    settle(runner, 0, pins)
                except SimulationError:
                    chatters = True
                    continue
                key = runner.leaves, pins, *runner.memory.count, *runner.memory.level
                moved = {each.instance for each in runner.changes if each.source != each.target}
                edges.append((origin, key, moved))
                if key not in seen:
                    seen.add(key)
                    pending.append((key, runner.snapshot()))
                    visited |= as_set(runner, paths)
        assert paths.bdd.count(settled(paths)) == len(seen), seed
        assert not (settled(paths) & ~visited).satisfiable(), seed
        assert chatters == bool(list(endless_loops(paths))), seed
        if not chatters:
            is_stuck = has_deadlock(runner.region_names, seen, edges)
            assert is_stuck == bool(list(TrapSearch(paths).deadlocks())), seed
            stuck += is_stuck
        looping, states = looping + chatters, states + len(seen)
    assert 3 < looping < 40 and 3 < stuck < 47 - looping and states > 200


@pytest.mark.parametrize("elapsed", [(), ELAPSED], ids=["timers", "elapsed times"])
def test_with_timers_and_senses_the_search_covers_every_run(elapsed):
    checked = 0
    for seed in range(20):
        rng = random.Random(seed)
        chart = random_chart(rng, timed=True, elapsed=elapsed)
        paths, runner, now, pins = search(chart), Runner(chart), 0, (False, False)
        covered = settled(paths)
        try:
            for _ in range(100):
                if rng.random() < 0.5:
                    pins = rng.random() < 0.5, rng.random() < 0.5
                settle(runner, now, pins, rng.uniform(0, 3))
                assert (covered & as_set(runner, paths)).satisfiable(), seed
                now, checked = now + rng.randint(0, 1), checked + 1
        except SimulationError:
            assert list(endless_loops(paths)), seed
    assert checked > 600
