"""The lanes that every plot shares."""

from twin.draw.plots.lanes import lanes_of
from twin.sim.scenarios import load_scenarios, run_scenario
from twin.sim.signals import signals_of


def test_a_bare_trace_gets_the_lanes_of_its_twin():
    twin = run_scenario(load_scenarios("open-string")[0]).twin
    bare, known = (
        {lane.label: (lane.unit, [each.name for each in lane.series]) for lane in lanes}
        for lanes in (lanes_of(twin.trace), lanes_of(twin.trace, signals_of(twin)))
    )
    assert bare["FAULT"] == ("", ["FAULT"])
    assert bare["LED current"] == ("A", ["ILED1", "ILED2", "ILED3", "ILED4"])
    assert known.pop("VDD") == ("V", ["VDD"])
    assert bare == known
