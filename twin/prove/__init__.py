"""Exhaustive search of a chart's discrete state space. docs/guide/prove.md says what it covers."""

from twin.prove.results import Proof
from twin.prove.search import prove

__all__ = ["Proof", "prove"]
