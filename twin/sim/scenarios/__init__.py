"""Scenarios: read, write and run them."""

from twin.sim.scenarios.model import Clear, Expect, Inject, Scenario, Set, Step

__all__ = ["Clear", "Expect", "Inject", "Scenario", "Set", "Step"]
