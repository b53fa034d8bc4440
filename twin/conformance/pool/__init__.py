"""Many independent runs: spread over workers, and kept on disk as they finish."""

from twin.conformance.pool.journal import Journal
from twin.conformance.pool.scheduling import Pool

__all__ = ["Journal", "Pool"]
