"""Many independent runs: spread over workers, and kept on disk as they finish."""

from twin.pool.journal import Journal
from twin.pool.scheduling import Pool

__all__ = ["Journal", "Pool"]
