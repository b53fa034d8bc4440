"""The released import path of `twin.replay`."""

from twin.replay import Verdict, replay

__all__ = ["Verdict", "replay"]
