"""A diagram with every kind of arrow among nested states."""

import pytest

from twin.draw.diagram.model import Arrow, Diagram, RegionView, StateView


@pytest.fixture
def nested():
    def state(name, *inner, initial=False):
        return StateView(name, name, initial=initial, states=inner)

    high = state("high", state("first", initial=True), state("last"))
    states = state("on", state("low", initial=True), high, initial=True), state("off")
    ends = "on-off off-on on-low on-last last-on on-on low-high low-high last-last last-last"
    ends += " off-first high-on on-high"
    arrows = tuple(
        Arrow("", *pair.split("-"), f"when {n:02}") for n, pair in enumerate(ends.split())
    )
    return Diagram("nested", "", (RegionView("main", "", 1, states, arrows),))
