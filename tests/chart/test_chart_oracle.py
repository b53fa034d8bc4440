"""Random charts, run by us and by Sismic, on the subset where the two semantics agree.

Sismic lets the innermost state go first and we the outermost, so here each depth has its own
events, and only one depth has timers. Sismic orders the regions' actions its own way, so each
region writes only its own counter. That counter is a hash of every exit, action and entry.
"""

import random

import pytest
from chart_host import Host
from sismic.interpreter import Interpreter
from sismic.model import BasicState, CompoundState, OrthogonalState, Statechart, Transition

from twin.chart import chart_from_data

DEPTHS = 3
EVENTS = [[f"E{depth}{n}" for n in range(2)] for depth in range(DEPTHS)]
SECOND = 10**9


class RandomChart:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.regions = [f"r{n}" for n in range(self.random.randint(1, 3))]
        self.timed_depth = self.random.randrange(DEPTHS)
        preamble = "; ".join(f"h_{region} = 0" for region in self.regions)
        self.theirs = Statechart("random", preamble=preamble)
        self.theirs.add_state(OrthogonalState("root"), None)
        self.states = {}  # name: (region, depth, our data)
        regions = {}
        for region in self.regions:
            self.theirs.add_state(CompoundState(region, initial=f"{region}_0"), "root")
            regions[region] = {"states": self.children(region, region, 0)}
        for name in self.states:
            for rank in range(self.random.randint(0, 3)):
                self.add_transition(name, rank)
        pins = {event: {"kind": "logic"} for events in EVENTS for event in events}
        counters = {f"h_{region}": {"max": 10006} for region in self.regions}
        self.ours = chart_from_data({"pins": pins, "counters": counters, "regions": regions})

    def action(self, region):
        total = f"h_{region} * 31 + {self.random.randint(1, 999)}"
        return f"h_{region} = mod({total}, 10007)", f"h_{region} = ({total}) % 10007"

    def children(self, region, parent, depth):
        made = {}
        for n in range(self.random.randint(1 if depth else 2, 3)):
            name, entry, exit_ = f"{parent}_{n}", self.action(region), self.action(region)
            made[name] = data = {"entry": entry[0], "exit": exit_[0], "transitions": []}
            self.states[name] = region, depth, data
            actions = {"on_entry": entry[1], "on_exit": exit_[1]}
            if depth + 1 < DEPTHS and self.random.random() < 0.5:
                self.theirs.add_state(CompoundState(name, initial=f"{name}_0", **actions), parent)
                data["states"] = self.children(region, name, depth + 1)
            else:
                self.theirs.add_state(BasicState(name, **actions), parent)
        return made

    def guard(self):
        other = self.random.choice(list(self.states))
        region = self.states[other][0]
        return self.random.choice(
            [
                ("true", "True"),
                (f"{region}.{other}", f"active('{other}')"),
                (f"not {region}.{other}", f"not active('{other}')"),
                (f"mod(h_{region}, 3) > 0", f"h_{region} % 3 > 0"),
            ]
        )

    def add_transition(self, source, rank):
        region, depth, data = self.states[source]
        target = self.random.choice([name for name, at in self.states.items() if at[0] == region])
        (our_guard, guard), (our_action, action) = self.guard(), self.action(region)
        ours, event = {"if": our_guard, "do": our_action}, None
        if depth == self.timed_depth and self.random.random() < 0.4:
            seconds = self.random.randint(1, 4)
            ours["after"], guard = f"{seconds} s", f"after({seconds}) and {guard}"
        else:
            event = self.random.choice(EVENTS[depth])
            ours["on"] = f"{event}.rises"
            target = None if self.random.random() < 0.15 else target
        data["transitions"].append(ours | {"to": target})
        self.theirs.add_transition(Transition(source, target, event, guard, action, -rank))


def compare(seed):
    """Run one random chart both ways, and count the transitions taken."""
    chart = RandomChart(seed)
    host, oracle = Host(chart.ours), Interpreter(chart.theirs)
    host.settle()
    oracle.execute()
    for _ in range(60):
        if chart.random.random() < 0.3:
            host.advance_to(host.now + SECOND)
            oracle.clock.time += 1
        else:
            event = chart.random.choice(chart.random.choice(EVENTS))
            host.set({event: True})
            host.set({event: False})
            oracle.queue(event)
        oracle.execute()
        active = {name for path in host.runner.states.values() for name in path.split(".")}
        assert active == set(oracle.configuration) - {"root", *chart.regions}
        assert host.runner.memory.count == [oracle.context[f"h_{r}"] for r in chart.regions]
    return len(host.drain())


@pytest.mark.parametrize("first_seed", range(0, 100, 50))
def test_random_charts_agree_with_sismic(first_seed):
    taken = sum(compare(seed) for seed in range(first_seed, first_seed + 50))
    assert taken > 500, "the charts hardly moved, so they show little"
