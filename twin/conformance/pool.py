"""The released import path of `twin.pool`."""

from twin.pool import Journal, Pool

__all__ = ["Journal", "Pool"]
