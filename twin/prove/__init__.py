"""Symbolic model checking of a chart's discrete state space."""

from twin.prove.results import Proof
from twin.prove.search import prove

__all__ = ["Proof", "prove"]
