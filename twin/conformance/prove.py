"""The released import path of `twin.prove`."""

from twin.prove import Proof, prove

__all__ = ["Proof", "prove"]
