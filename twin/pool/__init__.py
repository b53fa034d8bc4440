"""Independent runs spread over workers, with each result journalled to disk as it finishes."""

from twin.pool.journal import Journal
from twin.pool.scheduling import Pool

__all__ = ["Journal", "Pool"]
