"""Mutation testing: plant bugs in a chart, and count how many its fault table catches."""

from twin.mutate.mutation import Mutation
from twin.mutate.score import Outcome, Score

__all__ = ["Mutation", "Outcome", "Score"]
