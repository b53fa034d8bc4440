"""The released import path of `twin.mutate`."""

from twin.mutate import Mutation, Outcome, Score

__all__ = ["Mutation", "Outcome", "Score"]
